"""Large and quick redemptions, suspension, and the liquidity tools."""

import re

from regolario.extract.binding.claim import Claim
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import DAYS, MONEY, MONTHS, PERCENT, YEARS
from regolario.extract.outline.topics import FEE_TOPICS
from regolario.extract.rules.reading import Claims, day_count, flag, recognised, tag_of

_TOOLS = {
    "swing": "swing_factor_max_pct",
    "dilution": "anti_dilution_levy_pct",
    "gate": "gate_pct",
    "suspension": "suspension_threshold_pct",
    "large": "large_redemption_pct",
}


def _tool(site: Site) -> str | None:
    passage = site.passage
    if not (passage.under("redemption", "swing", "dilution", "gate") or passage.about("redemption")):
        return None
    if passage.about("policy", "liquidation", *FEE_TOPICS) and not passage.has(
        "swing", "dilution", "gate", "suspension", "large"
    ):
        return None
    if site.own("unlisted", "entry_fee", "exit_fee", "management_fee", "fixed_fee", "other_cost") or (
        passage.about("policy") and not passage.has("redemption")
    ):
        return None
    for tag in ("swing", "dilution", "gate"):
        if site.own(tag) or (passage.in_paragraph(tag) and not passage.has("suspension")):
            return _TOOLS[tag]
    if found := site.nearest(_TOOLS):
        return (
            _TOOLS["suspension"]
            if (passage.has("suspension") and found.is_a("large") and not site.own("large"))
            or (passage.has("suspension") and len(site.siblings) == 1)
            else tag_of(found, _TOOLS)
        )
    if (
        passage.in_paragraph("quick")
        and site.bound in ("above", "min")
        and not site.behind("quick", within=90)
    ):
        return _TOOLS["large"]
    priced_later = (
        passage.in_paragraph("redemption", "order")
        and passage.has("may")
        and re.search(r"valor|\bnav\b|prezz|quotazion", passage.text)
    )
    return _TOOLS["large"] if priced_later and site.bound in ("above", "min") else None


def size_threshold(site: Site) -> Claims:
    term = _tool(site)
    if term is None:
        return
    if site.mention.unit == MONEY:
        if site.preceded_by("quick") and any(other.mention.unit == MONEY for other in site.previous):
            yield recognised(site)
        elif term == "large_redemption_pct" and site.value >= 10_000:
            yield Claim("large_redemption_eur", site.value, site)
            if not site.passage.has(PERCENT):
                yield flag("large_redemption_inclusive", site, site.bound == "min")
    elif term in ("swing_factor_max_pct", "anti_dilution_levy_pct") and site.bound in ("above", "min"):
        yield recognised(site)
    else:
        yield Claim(term, site.value, site)
        if term == "large_redemption_pct":
            yield flag("large_redemption_inclusive", site, site.bound == "min")


def period(site: Site) -> Claims:
    passage, unit = site.passage, site.mention.unit
    if not (passage.under("redemption") or passage.about("redemption")) or passage.about(
        "amendments", "liquidation"
    ):
        return
    since_subscribing = re.match(
        r"[^,;.]{0,25}?\b(?:da|successiv\w a|dopo l)\w{0,3} +(?:\w+ +){0,3}(?:sottoscrizion|acquist)",
        site.text_after(70),
    ) or re.search(r"(?:sottoscritt|acquistat|comprat|tenut)\w (?:ne\w+|da|meno)", site.text_before(40))
    quick = (
        (site.preceded_by("quick") and not site.preceded_by(YEARS, MONTHS))
        or ((passage.in_paragraph("quick", "large") or passage.has("may")) and since_subscribing)
        or (site.followed_by("quick", within=70) and not site.followed_by("received"))
    )
    if (
        unit == DAYS
        and quick
        and (since_subscribing or not site.mention.ordinal)
        and not site.own("exit_fee")
        and not site.preceded_by("payment")
    ):
        yield from day_count("short_holding_days", "short_holding_day_kind", site)
        yield flag(
            "short_holding_inclusive", site, site.bound != "below" and "meno" not in site.text_before(16)
        )
    elif site.preceded_by("suspension") and site.bound == "max" and not site.preceded_by("payment"):
        yield Claim("suspension_max_months", int(site.value), site) if unit == MONTHS else recognised(site)
    elif (
        unit == DAYS
        and (
            passage.in_paragraph("large")
            or (
                passage.previous and passage.previous.has("large") and "disinvestimenti" in site.text_before()
            )
        )
        and not site.preceded_by("notice", "payment")
        and not site.followed_by("notice", "payment", within=30)
        and (site.bound == "max" or passage.has("not"))
    ):
        yield from day_count("large_redemption_delay_days", "large_redemption_delay_day_kind", site)
