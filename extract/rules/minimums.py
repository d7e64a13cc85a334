"""Minimum payments."""

import re

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import CLASS, FUND, Mention
from regolario.extract.outline.topics import FEE_TOPICS
from regolario.extract.rules.reading import Claims, flag, recognised

_KINDS = ("first", "later", "after_first", "plan", "instalment", "withdrawal", "non_professional", "lump_sum")
_MULTIPLE_OF = re.compile(r"multipl\w di +$")
_OR_MULTIPLES = re.compile(r"(?: ciascun\w)? (?:o|e) (?:\w+ )?multipli")
_PAYMENT_BEFORE = re.compile(r"(?:versament|sottoscrizion|quell)\w $")
_CROSS_REFERENCE = re.compile(r" (?:art|punt|paragr|comma|sezion|tabell)")
_PLAN_TOTAL = re.compile(r"complessiv|nominale")
_EACH_PAYMENT = re.compile(r"\b(?:ciascun\w?|ogni) (?:singol\w )?(?:versamento|sottoscrizione)")
_FUND_SIZE = re.compile(r"(?:ammontare|patrimonio|dimensione|raccolta)(?: \w+){0,3} del fondo")
_THRESHOLD_WORD = re.compile(r"sogli|minim")
# What the fund must raise, and the ceiling on cash.
_NO_PAYMENT_FLOOR = re.compile(r"\braccogl|\bin contanti\b")


def _is_in_table_of_payments(passage: Passage) -> bool:
    return (
        passage.is_cell
        and passage.has("first", "later")
        and passage.has("subscription")
        and not passage.under("fee", "fixed_fee", "named_fee")
    )


def _follows_a_minimum(site: Site) -> bool:
    return (
        any(m.is_a("at_least", "threshold") for m in site.earlier)
        or any(s.bound == "min" for s in site.previous)
        or any(
            lead_in.has("at_least", "threshold") or (lead_in.has("not") and lead_in.has("below"))
            for lead_in in site.passage.lead_ins()
        )
    )


def _is_minimum(site: Site) -> bool:
    passage = site.passage
    if site.bound in ("max", "below") and not site.own("threshold"):
        return False
    if _MULTIPLE_OF.search(site.text_before(16)):
        return False
    if site.preceded_by("initial_value"):
        return False
    if site.bound == "min" or site.own("threshold") or _OR_MULTIPLES.match(site.text_after(30)):
        return True
    if site.bound == "above" and "vieta" in site.text_before():
        return False
    has_floor = site.bound == "above" or site.mention.low is not None
    if has_floor and passage.has("reserved") and passage.has(CLASS):
        return True
    return _is_in_table_of_payments(passage) or _follows_a_minimum(site)


def _points_into_the_text(folded: str, word: Mention) -> bool:
    """As in "i seguenti importi" and "il successivo art. 5", which are not about later payments."""
    if folded.startswith("seguent", word.start) and not _PAYMENT_BEFORE.search(
        folded[word.start - 16 : word.start]
    ):
        return True
    return bool(_CROSS_REFERENCE.match(folded[word.end : word.end + 8]))


def _kinds(site: Site) -> set[str]:
    passage = site.passage
    headers = [m for frame in passage.headers for m in frame]
    earlier = [s.before + s.after for s in site.previous[:8]]
    lead_ins = [lead_in.mentions for lead_in in passage.lead_ins()]
    for frame in (site.before + site.after + headers, *earlier, *lead_ins):
        words = [m for m in frame if m.is_a(*_KINDS) and not _points_into_the_text(passage.source.folded, m)]
        if words:
            return {tag for m in words for tag in m.tags}
    return set()


def _is_for_a_service(passage: Passage) -> bool:
    titled = any(m.is_a("service") for heading in passage.headings for m in heading)
    return titled or any(
        "servizio" in p.text for p in (passage, *passage.earlier(same_paragraph=True), *passage.lead_ins())
    )


def _is_in_plan(passage: Passage, kinds: set[str]) -> bool:
    if kinds & {"plan", "instalment"} or passage.about("plan"):
        return True
    single_payment = "lump_sum" in kinds or passage.has("lump_sum", "first")
    return not single_payment and not passage.is_cell and passage.in_paragraph("plan")


def _plan_minimum(site: Site, amount: object, kinds: set[str]) -> Claim:
    whole_plan = _PLAN_TOTAL.search(site.text_before(70)) and not site.preceded_by("instalment")
    opening_payment = "first" in kinds and not kinds & {"later", "instalment"}
    if whole_plan or opening_payment:
        return recognised(site)
    return Claim("plan_min_instalment_eur", amount, site)


def _subscription_minimums(site: Site, amount: object, kinds: set[str]) -> Claims:
    strength = Strength.WEAK if amount is None else Strength.FIRM
    later = kinds & {"later", "after_first"}
    if later:
        yield Claim("min_subsequent_eur", amount, site, strength)
    if "first" in kinds and "after_first" not in kinds:
        yield Claim("min_initial_eur", amount, site, strength)
    elif not later:
        yield Claim("min_initial_eur", amount, site, Strength.WEAK)
        if _EACH_PAYMENT.search(site.text_before()):
            yield Claim("min_subsequent_eur", amount, site, Strength.FALLBACK)


def minimum_claims(site: Site, amount: object) -> Claims:
    passage, kinds = site.passage, _kinds(site)
    in_plan = _is_in_plan(passage, kinds)
    if site.own("raised") and site.position and not site.own(CLASS, FUND):
        yield recognised(site)
    elif "withdrawal" in kinds or passage.about("withdrawal") or passage.in_paragraph("withdrawal"):
        yield Claim("withdrawal_min_eur", amount, site)
    elif _is_for_a_service(passage) and not in_plan:
        term = "rebalancing_min_equity_eur" if site.followed_by("equity") else "rebalancing_min_total_eur"
        yield Claim(term, amount, site, part="service")
    elif in_plan and "lump_sum" not in kinds:
        yield _plan_minimum(site, amount, kinds)
    elif "non_professional" in kinds:
        yield Claim("min_non_professional_eur", amount, site)
    elif site.own("redemption", "switch") and not site.own("subscription"):
        yield recognised(site)
    else:
        yield from _subscription_minimums(site, amount, kinds)


def _is_about_paying_in(passage: Passage) -> bool:
    if passage.about(*FEE_TOPICS) and "minim" not in passage.text and not passage.has("reserved"):
        return False
    return (
        passage.under("subscription", "plan", "instalment", "threshold", "withdrawal", "invests")
        or passage.about("subscription", "classes", "plan", "withdrawal")
        or passage.has(CLASS, "first", "later", "subscription")
    )


def _is_another_threshold(site: Site) -> bool:
    return bool(
        (_FUND_SIZE.search(site.text_before(140)) and not site.own("subscription"))
        or site.own("large", "nav_error", "refund")
        or site.preceded_by("certificate")
        or site.followed_by("certificate", within=40)
    )


def minimum(site: Site) -> Claims:
    if _NO_PAYMENT_FLOOR.search(site.text_before()):
        yield recognised(site)
    elif _is_about_paying_in(site.passage) and _is_minimum(site) and not _is_another_threshold(site):
        yield from minimum_claims(site, site.value if site.mention.low is None else site.mention.low)


def no_minimum(site: Site) -> Claims:
    passage, word = site.passage, site.mention
    named = "minim" in passage.source.folded[word.start : word.end + 30]
    if not (named or (site.own("at_least") and len(site.text_after()) < 30)):
        return
    if site.own("named_fee", "fee", "fixed_fee", "condition") or word.is_a("dash"):
        return
    if passage.under("subscription"):
        yield from minimum_claims(site, None)


def waivable(site: Site) -> Claims:
    if (
        _THRESHOLD_WORD.search(site.passage.text)
        and (site.passage.under("subscription") or site.passage.about("classes", "subscription"))
        and site.passage.has("may")
    ):
        yield flag("minimum_waivable", site)
