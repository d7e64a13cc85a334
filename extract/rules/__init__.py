"""The rules, in the order in which they are tried."""

from dataclasses import replace

from regolario.extract.binding.asides import in_force
from regolario.extract.binding.claim import Claim
from regolario.extract.binding.definitions import uses_of_definitions
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.binding.stretches import sites_in
from regolario.extract.mentions.calendar_figures import DAY_OF_YEAR
from regolario.extract.mentions.mention import (
    DATE,
    DAYS,
    MONEY,
    MONTHS,
    NIL,
    NUMBER,
    PERCENT,
    TIME,
    YEARS,
    Mention,
)
from regolario.extract.rules import (
    benchmark,
    companies,
    deadlines,
    degrees,
    fee_caps,
    fee_rates,
    fee_timing,
    fixed_fees,
    fund_fees,
    gain,
    identity,
    income,
    investor_fees,
    limits,
    liquidity,
    lists,
    minimums,
    no_fee,
    orders,
    performance,
    plans,
    valuation,
)
from regolario.extract.rules.echo import continues_a_list, echoed
from regolario.extract.rules.reading import (
    FREQUENCIES,
    NEXT_PERIODS,
    PERIOD_ADJECTIVES,
    Claims,
    Rule,
)

_LONG_PERIODS = (
    limits.duration,
    fund_fees.amortisation,
    performance.reference_period,
    plans.plan_length,
    liquidity.period,
)

# A figure goes to the first rule that makes something of it.
FIGURE_RULES: dict[str, tuple[Rule, ...]] = {
    PERCENT: (
        valuation.pricing_error,
        liquidity.size_threshold,
        benchmark.weight,
        performance.spread,
        fee_caps.ceiling,
        plans.rebalancing_threshold,
        fee_rates.fee_percentage,
        income.coupon_rate,
        limits.limit,
    ),
    MONEY: (
        valuation.pricing_error,
        valuation.launch_value,
        income.coupon_in_units,
        liquidity.size_threshold,
        fixed_fees.fixed_fee,
        fee_rates.fee_amount,
        minimums.minimum,
    ),
    NIL: (minimums.no_minimum, no_fee.no_fee),
    TIME: (orders.cutoff,),
    DAYS: (
        valuation.launch_value,
        limits.duration,
        orders.notice,
        liquidity.period,
        orders.payment_wait,
        identity.amendment_notice,
    ),
    MONTHS: _LONG_PERIODS,
    YEARS: _LONG_PERIODS,
    DATE: (income.ex_date, identity.dated),
    DAY_OF_YEAR: (identity.year_end,),
}

# Each rule runs at every mention of its concepts, in a passage that also has one of the second set, if any.
WORD_RULES: tuple[tuple[Rule, tuple[str, ...], tuple[str, ...]], ...] = (
    (identity.dated, (NUMBER,), ("life",)),
    (plans.plan_length, (NUMBER,), ("plan", "instalment")),
    (identity.kind, ("ucits", "aif", "closed_ended"), ()),
    (identity.reserved, ("reserved", "not_reserved"), ()),
    (identity.currency, ("currency",), ()),
    (identity.offer, ("offer_period",), ("only", "extend")),
    (identity.amendment_effects, ("at_once", "already_subscribed"), ()),
    (valuation.frequency, (*FREQUENCIES, *PERIOD_ADJECTIVES), ()),
    (valuation.frequency_by_days, ("weekday", DAY_OF_YEAR), ()),
    (income.policy, ("accumulation", "distribution"), ()),
    (income.schedule, ("distribution", "coupon"), ()),
    (
        fee_timing.payment_timing,
        ("paid", "accrued"),
        (*FREQUENCIES, *PERIOD_ADJECTIVES, *NEXT_PERIODS),
    ),
    (fee_timing.payment_column, (*FREQUENCIES, *PERIOD_ADJECTIVES), ("paid",)),
    (performance.model, performance.MODEL_WORDS, ()),
    (gain.needs_gain, ("positive", "negative"), ()),
    (gain.needs_gain_cell, ("tick", "dash"), ("positive", "negative")),
    (performance.mechanics, ("lower_of", "net_of_tax", "crystallised"), ()),
    (performance.mechanics, ("paid",), ("performance_fee", "crystallised", "accrued")),
    (fee_caps.multiple_ceiling, ("management_fee",), ("performance_fee",)),
    (benchmark.sole_index, ("index",), ("index_name", "index_word")),
    (benchmark.whole_index, ("index_word",), ()),
    (benchmark.objective_index, ("hurdle",), ("index_name", "index_word")),
    (investor_fees.entry_mechanics, ("accumulation_right", "off_premises"), ()),
    (
        investor_fees.exit_mechanics,
        (
            "falls_daily",
            "to_fund",
            "after_offer",
            "holding",
            "initial_value",
            "amount_paid",
            "redeemed_value",
        ),
        (),
    ),
    (minimums.waivable, ("waive",), ()),
    (orders.settlement, ("settlement", "payment"), ("following",)),
    (orders.pricing_conditions, ("off_premises", "value_date"), ("reference_day", "suspension", TIME)),
    (plans.withdrawal, ("withdrawal", "not_in_part", "as_far_as", "consecutive"), ()),
    (limits.up_to_net_assets, ("net_assets", "assets"), ("above", "at_most", "limit_word")),
    (limits.forbidden, ("equity",), ("except", "not")),
    (limits.average_rating, ("average_rating",), ()),
    (limits.rating_rounding, ("truncated",), ()),
)


_WORD_RULES_AT = {
    concept: [number for number, (_, others, _) in enumerate(WORD_RULES) if concept in others]
    for _, concepts, _ in WORD_RULES
    for concept in concepts
}


def _first_reading(site: Site, rules: tuple[Rule, ...]) -> list[Claim]:
    return next(filter(None, (list(rule(site)) for rule in rules)), [])


def _through_definitions(passages: list[Passage], claims: list[Claim]) -> Claims:
    understood = {claim.site.mention for claim in claims if claim.term}
    for defined, use in uses_of_definitions(passages):
        if defined.mention not in understood:
            for claim in in_force(use, _first_reading(use, FIGURE_RULES[use.mention.unit])):
                yield replace(claim, definition=defined, quote=defined.passage.quote, uses=[defined.mention])


def _as_spelt(figure: Mention, claims: list[Claim]) -> list[Claim]:
    """Where the words in brackets disagree with the digits, both are readings, and so a conflict."""
    if figure.in_words in (None, figure.value):
        return []
    return [
        replace(claim, value=type(claim.value)(figure.in_words))
        for claim in claims
        if claim.term and claim.value == figure.value and claim.part is None
    ]


def _read_figures(passage: Passage, read: list[Claim]) -> None:
    for unit, rules in FIGURE_RULES.items():
        if unit in passage.tags:
            for site in sites_in(passage, unit):
                varies = continues_a_list(site) and echoed(site, read)
                claims = varies or _first_reading(site, rules) or echoed(site, read)
                read += in_force(site, claims + _as_spelt(site.mention, claims))


def _read_words(passage: Passage) -> Claims:
    for number in sorted({number for tag in passage.tags for number in _WORD_RULES_AT.get(tag, ())}):
        rule, concepts, company = WORD_RULES[number]
        if not company or not passage.tags.isdisjoint(company):
            for site in sites_in(passage, *concepts):
                if claims := list(rule(site)):
                    yield from in_force(site, claims)
    live_cell = passage.is_cell and not passage.aside
    if live_cell and any(m.is_a("index") for frame in passage.headers[:2] for m in frame):
        whole = Site(passage, Mention(passage.start, passage.start, frozenset()), passage.start, passage.end)
        whole.siblings = [whole]
        yield from benchmark.sole_index_cell(whole)


def figure_claims(passages: list[Passage]) -> list[Claim]:
    claims: list[Claim] = []
    for passage in passages:
        _read_figures(passage, claims)
    return [*claims, *_through_definitions(passages, claims)]


def word_claims(passages: list[Passage], figures: list[Claim]) -> list[Claim]:
    """What is said in words. Where a performance fee's rate stands, the clause is about it under any name."""
    charged = {c.site.passage.node for c in figures if c.term == "performance_fee_pct" and c.value}
    for passage in passages:
        if passage.node in charged or (passage.node.parent in charged and not passage.node.heading):
            passage.node.topics |= {"performance"}
    return [
        *(claim for passage in passages for claim in _read_words(passage)),
        *companies.companies(passages),
        *deadlines.same_deadlines(passages, figures),
        *degrees.limits_by_degree(passages),
        *lists.rating_scale(passages),
        *lists.unquantified_costs(passages),
    ]
