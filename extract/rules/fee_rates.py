"""Sends a percentage, an amount or a "non prevista" to the fee it is about."""

import re

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import CLASS, FUND, MONEY, PERCENT
from regolario.extract.rules import fund_fees, investor_fees, performance
from regolario.extract.rules.fee_subject import fee_of, fees_in
from regolario.extract.rules.fixed_fees import fixed_fee_claims
from regolario.extract.rules.reading import Claims, recognised

_LARGEST_RATE = 10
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
    r"(?:operazion|richiest|rimbors|sottoscrizion|passagg|switch|conversion|import|dipendent|versament|part[ei]\b|quota\b|quote (?!di class|della class|del fond|dei fond))"
)
_OTHER_SUBJECT = re.compile(
    r"\b(?:tal[ei]|dett\w|quest\w|il|la) (?:condizion|requisit|limit|recuper|vincol|regola\b|tett|obblig|meccanism)"
)


def _is_a_discount(site: Site) -> bool:
    """A rate "che i collocatori possono ridurre" is the full one."""
    word = site.own("discount")
    afterthought = word and "," in site.passage.source.folded[site.mention.end : word.start]
    return bool(word) and not afterthought and not site.own("raised", "offer_period")


def fee_percentage(site: Site) -> Claims:
    fee = fee_of(site)
    if fee is None:
        return
    share_of_fee = re.match(
        r" +de\w{0,3} +(?:\w+ +)?(?:commission|provvigion|compens|carried|suo ammontare|loro ammontare)",
        site.text_after(50),
    )
    if (
        site.own("borne_by_manager")
        or site.preceded_by("linked_funds")
        or site.preceded_by("other_cost", within=20)
        or (share_of_fee and not site.passage.under("plan"))
        or _is_a_discount(site)
    ):
        yield recognised(site)
    elif fee == "performance_fee":
        yield from performance.rate(site)
    elif fee == "entry_fee" and (site.value <= _LARGEST_RATE or site.passage.under("plan")):
        yield from investor_fees.entry_rate(site)
    elif site.value > _LARGEST_RATE:
        return
    elif fee in fund_fees.RECURRING:
        yield from fund_fees.recurring_rate(site, fee)
    elif fee == "placement_fee":
        yield from fund_fees.placement_rate(site)
    elif fee == "exit_fee":
        yield from investor_fees.exit_rate(site)
    elif fee == "switch_fee":
        yield Claim("switch_fee_pct", site.value, site)


def fee_amount(site: Site) -> Claims:
    fee = fee_of(site)
    if fee in fund_fees.RECURRING:
        yield from fund_fees.recurring_amount(site, fee)
    elif (
        fee == "performance_fee" and "max" in (s.bound for s in (site, *site.previous)) and site.value >= 1000
    ):
        yield Claim("performance_fee_max_eur", site.value, site)
    elif fee == "entry_fee" and site.passage.is_cell:
        yield recognised(site)


def _denied(site: Site) -> list[str]:
    """The fees that a "non sono previste" or "nessuna" speaks of."""
    passage = site.passage
    stop = next((m.start for m in site.after if m.is_a("except", "condition")), passage.end)
    after = [m for m in site.after if m.start < stop]
    near = next((m for m in after if m.is_a("named_fee", "fixed_fee")), None)
    if near and near.start - site.mention.end < 60:
        return fees_in(passage, after)
    if before := fees_in(passage, site.before):
        return (
            before
            if re.search(
                r"\b(?:sono|vengono|applicano)\b",
                passage.source.folded[site.mention.start : site.mention.end],
            )
            else before[:1]
        )
    if site.followed_by("fee", within=25):
        orders = {"subscription": "entry_fee", "redemption": "exit_fee", "switch": "switch_fee"}
        if found := [fee for order, fee in orders.items() if site.own(order) and not passage.is_cell]:
            return found if site.mention.start - passage.start < 130 else []
    elif site.followed_by(
        "hurdle", "index", "high_water_mark", "at_most", "at_least", "limit_word", "fee_cap", within=12
    ):
        return []
    elif len(re.split("[,.;]", site.text_after())[0].split()) > 3 and not site.followed_by(
        FUND, CLASS, "offer_period", within=45
    ):
        return []
    if _OTHER_SUBJECT.search(site.text_before()) and not passage.is_cell:
        return []
    return list(filter(None, [fee_of(site)]))


def no_fee(site: Site) -> Claims:
    passage = site.passage
    if site.own("electronic") and site.position and fee_of(site.previous[0]) == "fixed_fee":
        yield from fixed_fee_claims(site, None)
        return
    fees = [] if site.preceded_by("not", within=3) else _denied(site)
    if site.mention.is_a("blank_amount"):
        fees = [fee for fee in fees if fee == "fixed_fee"]
    under_a_cap = (
        passage.is_cell and passage.has("fee_cap", "limit_word") and passage.has("fee_cap", "together")
    )
    if not fees or under_a_cap or (passage.is_cell and not passage.headers):
        return
    in_table = passage.is_cell and passage.end - passage.start < 40
    beside_rates = len(site.siblings) > 1 and passage.has(PERCENT)
    if fees == ["exit_fee"] and (in_table or beside_rates or passage.lead_in):
        found = [c for c in investor_fees.exit_rate(site) if c.part is not None]
        if found:
            yield from found
            return
    if fees == ["entry_fee"] and (in_table or beside_rates or passage.has(MONEY)):
        found = [c for c in investor_fees.entry_rate(site) if c.part is not None]
        if found:
            yield from found
            return
    if not in_table and any(m.is_a("condition") for m in site.later[:2]) and not site.after:
        return
    exception = site.followed_by("except")
    case = site.own(*_PARTICULAR_CASES)
    if not in_table and (
        (case and not (exception and case.start > exception.start)) or passage.has("linked_funds")
    ):
        return
    if "fixed_fee" in fees:
        yield from fixed_fee_claims(site, None)
    limited = (
        _LIMITED_TO.search(site.text_after())
        and not (site.followed_by(CLASS, FUND) and not site.followed_by("switch"))
    ) or site.own("#date", "#years", "#months", "after_offer")
    for fee in (fee for fee in fees if fee in _WAIVABLE):
        if site.own("offer_period") and fund_fees.in_offer_period(site):
            if fee == "management_fee":
                yield Claim("management_fee_offer_period_pct", None, site)
        elif in_table or not limited:
            yield Claim(f"{fee}_pct", None, site, Strength.WEAK)
