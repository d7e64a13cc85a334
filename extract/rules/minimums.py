"""Minimum payments."""

import re

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import CLASS, FUND
from regolario.extract.outline.topics import FEE_TOPICS
from regolario.extract.rules.reading import Claims, flag, recognised

_KINDS = ("first", "later", "after_first", "plan", "instalment", "withdrawal", "non_professional", "lump_sum")


def _is_minimum(site: Site) -> bool:
    passage = site.passage
    if (site.bound in ("max", "below") and not site.own("threshold")) or re.search(
        r"multipl\w di +$", site.text_before(16)
    ):
        return False
    if (
        site.bound == "min"
        or site.own("threshold")
        or re.match(r"(?: ciascun\w)? (?:o|e) (?:\w+ )?multipli", site.text_after(30))
    ):
        return True
    if (
        passage.has("reserved")
        and passage.has(CLASS)
        and (site.bound == "above" or site.mention.low is not None)
    ):
        return True
    if (
        passage.is_cell
        and passage.has("first", "later")
        and passage.has("subscription")
        and not passage.under("fee", "fixed_fee", "named_fee")
    ):
        return True
    if any(m.is_a("at_least", "threshold") for m in site.earlier) or any(
        s.bound == "min" for s in site.previous
    ):
        return True
    return any(
        lead_in.has("at_least", "threshold") or (lead_in.has("not") and lead_in.has("below"))
        for lead_in in passage.lead_ins()
    )


def _kinds(site: Site) -> set[str]:
    passage = site.passage
    headers = [m for frame in passage.headers for m in frame]
    earlier = [s.before + s.after for s in site.previous[:8]]
    folded = passage.source.folded
    for frame in (
        site.before + site.after + headers,
        *earlier,
        *(lead_in.mentions for lead_in in passage.lead_ins()),
    ):
        words = [
            m
            for m in frame
            if m.is_a(*_KINDS)
            and not (
                folded.startswith("seguent", m.start)
                and not re.search(r"(?:versament|sottoscrizion|quell)\w $", folded[m.start - 16 : m.start])
            )
            and not re.match(r" (?:art|punt|paragr|comma|sezion|tabell)", folded[m.end : m.end + 8])
        ]
        if words:
            return {tag for m in words for tag in m.tags}
    return set()


def _is_for_a_service(passage: Passage) -> bool:
    titled = any(m.is_a("service") for heading in passage.headings for m in heading)
    return titled or any(
        "servizio" in p.text for p in (passage, *passage.earlier(same_paragraph=True), *passage.lead_ins())
    )


def minimum_claims(site: Site, amount: object) -> Claims:
    passage, kinds = site.passage, _kinds(site)
    strength = Strength.WEAK if amount is None else Strength.FIRM
    in_plan = (
        kinds & {"plan", "instalment"}
        or (
            passage.in_paragraph("plan")
            and "lump_sum" not in kinds
            and not passage.has("lump_sum")
            and not passage.has("first")
            and not passage.is_cell
        )
        or passage.about("plan")
    )
    if site.own("raised") and site.position and not site.own(CLASS, FUND):
        yield recognised(site)
    elif "withdrawal" in kinds or passage.about("withdrawal") or passage.in_paragraph("withdrawal"):
        yield Claim("withdrawal_min_eur", amount, site)
    elif _is_for_a_service(passage) and not in_plan:
        yield Claim(
            "rebalancing_min_equity_eur" if site.followed_by("equity") else "rebalancing_min_total_eur",
            amount,
            site,
            part="service",
        )
    elif in_plan and "lump_sum" not in kinds:
        whole_plan = re.search(r"complessiv|nominale", site.text_before(70)) and not site.preceded_by(
            "instalment"
        )
        yield (
            recognised(site)
            if whole_plan or ("first" in kinds and not kinds & {"later", "instalment"})
            else Claim("plan_min_instalment_eur", amount, site)
        )
    elif "non_professional" in kinds:
        yield Claim("min_non_professional_eur", amount, site)
    elif site.own("redemption", "switch") and not site.own("subscription"):
        yield recognised(site)
    else:
        later = kinds & {"later", "after_first"}
        if later:
            yield Claim("min_subsequent_eur", amount, site, strength)
        if "first" in kinds and "after_first" not in kinds:
            yield Claim("min_initial_eur", amount, site, strength)
        elif not later:
            yield Claim("min_initial_eur", amount, site, Strength.WEAK)
            if re.search(
                r"\b(?:ciascun\w?|ogni) (?:singol\w )?(?:versamento|sottoscrizione)", site.text_before()
            ):
                yield Claim("min_subsequent_eur", amount, site, Strength.FALLBACK)


def minimum(site: Site) -> Claims:
    passage = site.passage
    about_paying = (
        passage.under("subscription", "plan", "instalment", "threshold", "withdrawal", "invests")
        or passage.about("subscription", "classes", "plan", "withdrawal")
        or passage.has(CLASS, "first", "later", "subscription")
    )
    whole_fund = re.search(
        r"(?:ammontare|patrimonio|dimensione|raccolta)(?: \w+){0,3} del fondo", site.text_before(140)
    ) and not site.own("subscription")
    if (
        about_paying
        and not whole_fund
        and not (passage.about(*FEE_TOPICS) and "minim" not in passage.text and not passage.has("reserved"))
        and _is_minimum(site)
        and not site.own("large", "nav_error", "refund")
        and not site.preceded_by("certificate")
        and not site.followed_by("certificate", within=40)
    ):
        yield from minimum_claims(site, site.value if site.mention.low is None else site.mention.low)


def no_minimum(site: Site) -> Claims:
    passage = site.passage
    said = re.search("minim", passage.source.folded[site.mention.start : site.mention.end + 30]) or (
        site.own("at_least") and len(site.text_after()) < 30
    )
    if (
        said
        and not site.own("named_fee", "fee", "fixed_fee", "condition")
        and not site.mention.is_a("dash")
        and passage.under("subscription")
    ):
        yield from minimum_claims(site, None)


def waivable(site: Site) -> Claims:
    if (
        re.search(r"sogli|minim", site.passage.text)
        and (site.passage.under("subscription") or site.passage.about("classes", "subscription"))
        and site.passage.has("may")
    ):
        yield flag("minimum_waivable", site)
