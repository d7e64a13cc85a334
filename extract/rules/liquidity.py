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
_PRICE_WORD = re.compile(r"valor|\bnav\b|prezz|quotazion")
_SINCE_SUBSCRIBING = re.compile(
    r"[^,;.]{0,25}?\b(?:da|successiv\w a|dopo l)\w{0,3} +(?:\w+ +){0,3}(?:sottoscrizion|acquist)"
)
_HELD_FOR = re.compile(r"(?:sottoscritt|acquistat|comprat|tenut)\w (?:ne\w+|da|meno)")
_LEAST_LARGE_REDEMPTION_EUR = 10_000


def _may_size_a_tool(site: Site) -> bool:
    passage = site.passage
    if not (passage.under("redemption", "swing", "dilution", "gate") or passage.about("redemption")):
        return False
    if passage.about("policy", "liquidation", *FEE_TOPICS) and not passage.has(*_TOOLS):
        return False
    if site.own(
        "unlisted",
        "entry_fee",
        "exit_fee",
        "management_fee",
        "fixed_fee",
        "other_cost",
        "markets",
        "withdrawal",
        "initial_value",
    ):
        return False
    return not passage.about("policy") or passage.has("redemption")


def _implies_large_redemption(site: Site) -> bool:
    """A floor beside the rule on quick redemptions, or one above which an order may be priced later."""
    passage = site.passage
    if site.bound not in ("above", "min"):
        return False
    if passage.in_paragraph("quick") and not site.behind("quick", within=90):
        return True
    return (
        passage.in_paragraph("redemption", "order")
        and passage.has("may")
        and bool(_PRICE_WORD.search(passage.text))
    )


def _tool(site: Site) -> str | None:
    if not _may_size_a_tool(site):
        return None
    suspends = site.passage.has("suspension")
    for tag in ("swing", "dilution", "gate"):
        if site.own(tag) or (site.passage.in_paragraph(tag) and not suspends):
            return _TOOLS[tag]
    if found := site.nearest(_TOOLS):
        if suspends and (len(site.siblings) == 1 or (found.is_a("large") and not site.own("large"))):
            return _TOOLS["suspension"]
        return tag_of(found, _TOOLS)
    return _TOOLS["large"] if _implies_large_redemption(site) else None


def size_threshold(site: Site) -> Claims:
    term = _tool(site)
    if term is None:
        return
    if site.mention.unit == MONEY:
        if site.preceded_by("quick") and any(other.mention.unit == MONEY for other in site.previous):
            yield recognised(site)
        elif term == "large_redemption_pct" and site.value >= _LEAST_LARGE_REDEMPTION_EUR:
            yield Claim("large_redemption_eur", site.value, site)
            if not site.passage.has(PERCENT):
                yield flag("large_redemption_inclusive", site, site.bound == "min")
    elif term in ("swing_factor_max_pct", "anti_dilution_levy_pct") and site.bound in ("above", "min"):
        yield recognised(site)
    else:
        yield Claim(term, site.value, site)
        if term == "large_redemption_pct":
            yield flag("large_redemption_inclusive", site, site.bound == "min")


def _is_short_holding(site: Site) -> bool:
    passage = site.passage
    if site.own("exit_fee") or site.preceded_by("payment"):
        return False
    since_subscribing = _SINCE_SUBSCRIBING.match(site.text_after(70)) or _HELD_FOR.search(
        site.text_before(40)
    )
    if site.mention.ordinal and not since_subscribing:
        return False
    return bool(
        (site.preceded_by("quick") and not site.preceded_by(YEARS, MONTHS))
        or (since_subscribing and (passage.in_paragraph("quick", "large") or passage.has("may")))
        or (site.followed_by("quick", within=70) and not site.followed_by("received"))
    )


def _delays_large_redemption(site: Site) -> bool:
    passage = site.passage
    after_large = passage.previous is not None and passage.previous.has("large")
    if not (passage.in_paragraph("large") or (after_large and "disinvestimenti" in site.text_before())):
        return False
    if site.preceded_by("notice", "payment") or site.followed_by("notice", "payment", within=30):
        return False
    return site.bound == "max" or passage.has("not")


def period(site: Site) -> Claims:
    passage, unit = site.passage, site.mention.unit
    redeeming = passage.under("redemption") or passage.about("redemption")
    if not redeeming or passage.about("amendments", "liquidation"):
        return
    if unit == DAYS and _is_short_holding(site):
        yield from day_count("short_holding_days", "short_holding_day_kind", site)
        inclusive = site.bound != "below" and "meno" not in site.text_before(16)
        yield flag("short_holding_inclusive", site, inclusive)
    elif site.preceded_by("suspension") and site.bound == "max" and not site.preceded_by("payment"):
        yield Claim("suspension_max_months", int(site.value), site) if unit == MONTHS else recognised(site)
    elif unit == DAYS and _delays_large_redemption(site):
        yield from day_count("large_redemption_delay_days", "large_redemption_delay_day_kind", site)
