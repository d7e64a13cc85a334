"""Fees that are said not to apply: "non sono previste commissioni di uscita"."""

import re

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import CLASS, DATE, FUND, MONEY, MONTHS, PERCENT, YEARS
from regolario.extract.rules import fund_fees, investor_fees
from regolario.extract.rules.fee_subject import ORDER_FEES, fee_of, fees_in
from regolario.extract.rules.fixed_fees import fixed_fee_claims
from regolario.extract.rules.reading import Claims, first_of, text_of

_WAIVABLE = ("management_fee", "performance_fee", "entry_fee", "exit_fee", "switch_fee", "placement_fee")
_PARTICULAR_CASES = (
    "condition",
    "linked_funds",
    "plan",
    "withdrawal",
    "rebalancing",
    "amortised",
    "amendment",
    "electronic",
    "distribution",
    "coupon",
    "income",
    "discount",
    "negative",
    "in_units",
    "underperformance",
    "may",
    "accumulation",
)
_LIMITED_TO = re.compile(
    r"\b(?:a\w{0,3}|su\w{0,3}|per|ne\w{0,3}) +(?:l[aeo]? +|i +|gli +|il +)?"
    r"(?:operazion|richiest|rimbors|sottoscrizion|passagg|switch|conversion|import|dipendent|versament|"
    r"part[ei]\b|quota\b|quote (?!di class|della class|del fond|dei fond))"
)
_OTHER_SUBJECT = re.compile(
    r"\b(?:tal[ei]|dett\w|quest\w|il|la) "
    r"(?:condizion|requisit|limit|recuper|vincol|regola\b|tett|obblig|meccanism)"
)
_PLURAL = re.compile(r"\b(?:sono|vengono|applicano)\b")
_PUNCTUATION = re.compile("[,.;]")
_FEATURES_OF_A_FEE = ("hurdle", "index", "high_water_mark", "at_most", "at_least", "limit_word", "fee_cap")


def _denies_something_else(site: Site) -> bool:
    """In "non è previsto alcun limite" the denial has an object of its own."""
    if site.followed_by(*_FEATURES_OF_A_FEE, within=12):
        return True
    if text_of(site).endswith(("comporta", "comportano")) and not site.followed_by(
        "fee", "named_fee", within=25
    ):
        return True
    goes_on = len(_PUNCTUATION.split(site.text_after())[0].split()) > 3
    return goes_on and not site.followed_by(FUND, CLASS, "offer_period", within=45)


def _denied(site: Site) -> list[str]:
    """The fees that a "non sono previste" or "nessuna" speaks of."""
    passage = site.passage
    stop = next((m.start for m in site.after if m.is_a("except", "condition")), passage.end)
    after = [m for m in site.after if m.start < stop]
    near = first_of(after, "named_fee", "fixed_fee")
    if near and near.start - site.mention.end < 60:
        return fees_in(passage, after)
    if before := fees_in(passage, site.before):
        return before if _PLURAL.search(text_of(site)) else before[:1]
    if site.followed_by("fee", within=25):
        if found := [fee for order, fee in ORDER_FEES.items() if site.own(order) and not passage.is_cell]:
            return found if site.mention.start - passage.start < 130 else []
    elif _denies_something_else(site):
        return []
    if _OTHER_SUBJECT.search(site.text_before()) and not passage.is_cell:
        return []
    return list(filter(None, [fee_of(site)]))


def _is_unreadable_cell(passage: Passage) -> bool:
    """A cell with no title, or one about a cap on the fees."""
    if not passage.is_cell:
        return False
    return (
        not passage.headers
        or passage.has("discount", "of_which", "negative", "positive")
        or (passage.has("fee_cap", "limit_word") and passage.has("fee_cap", "together"))
    )


def _zero_step(site: Site, fees: list[str], in_table: bool) -> list[Claim]:
    """The denial as one band or period of a scale of rates."""
    passage = site.passage
    in_scale = in_table or (len(site.siblings) > 1 and passage.has(PERCENT))
    if fees == ["exit_fee"] and (in_scale or passage.lead_in):
        claims = investor_fees.exit_rate(site)
    elif fees == ["entry_fee"] and (in_scale or passage.has(MONEY)):
        claims = investor_fees.entry_rate(site)
    else:
        return []
    return [claim for claim in claims if claim.part is not None]


def _is_a_particular_case(site: Site) -> bool:
    if not site.after and first_of(site.later[:2], "condition"):
        return True
    exception = site.followed_by("except")
    case = site.own(*_PARTICULAR_CASES)
    if case and not (exception and case.start > exception.start):
        return True
    return site.passage.has("linked_funds")


def _is_limited(site: Site) -> bool:
    """To some orders or to some time."""
    if _LIMITED_TO.search(site.text_after()):
        for_whole_class = site.followed_by(CLASS, FUND) and not site.followed_by("switch")
        if not for_whole_class:
            return True
    return bool(site.own(DATE, YEARS, MONTHS, "after_offer"))


def _waived(site: Site, fees: list[str], in_table: bool) -> Claims:
    if "fixed_fee" in fees:
        yield from fixed_fee_claims(site, None)
    if site.own("offer_period") and fund_fees.in_offer_period(site):
        if "management_fee" in fees:
            yield Claim("management_fee_offer_period_pct", None, site)
    elif in_table or not _is_limited(site):
        yield from (Claim(f"{fee}_pct", None, site, Strength.WEAK) for fee in fees if fee in _WAIVABLE)


def no_fee(site: Site) -> Claims:
    passage = site.passage
    if site.own("electronic") and site.position and fee_of(site.previous[0]) == "fixed_fee":
        yield from fixed_fee_claims(site, None)
        return
    fees = [] if site.preceded_by("not", within=3) else _denied(site)
    if site.mention.is_a("blank_amount"):
        fees = [fee for fee in fees if fee == "fixed_fee"]
    if not fees or _is_unreadable_cell(passage):
        return
    in_table = passage.is_cell and passage.end - passage.start < 40
    if step := _zero_step(site, fees, in_table):
        yield from step
    elif in_table or not _is_a_particular_case(site):
        yield from _waived(site, fees, in_table)
