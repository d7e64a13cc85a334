"""The terms that a fund should have: always, given its other terms, or because the text speaks of them."""

from collections.abc import Iterable, Iterator
from typing import Any

from regolario.extract.binding.passage import Passage
from regolario.extract.mentions.folding import word_set
from regolario.extract.mentions.mention import DATE, MONEY, PERCENT, TIME
from regolario.extract.rules.reading import ORDERS
from regolario.schema import CATALOGUE, Fund, ShareClass, State, Term

_ONLY_IN_OPEN_FUNDS = ("subscription_cutoff", "redemption_cutoff", "redemption_payment_days", "exit_fee_pct")
_ONLY_CAPPED = (
    "derivatives",
    "borrowing",
    "unlisted",
    "emerging",
    "foreign_currency",
    "sub_investment_grade",
)
# A sentence that has one concept of each group speaks of the term.
_SIGNS: dict[str, tuple[tuple[str, ...], ...]] = {
    "manager_register_no": (("register",), ("manager", "register_section")),
    "depositary_register_no": (("register",), ("depositary",)),
    "min_subsequent_eur": (("later",), ("subscription",), (MONEY,), ("at_least", "below")),
    "plan_min_instalment_eur": (("instalment", "plan"), (MONEY,), ("at_least", "below")),
    "fixed_fee_plan_instalment_eur": (("instalment", "after_first"), (MONEY,), ("fixed_fee", "fee", "paid")),
    "certificate_fee_eur": (("certificate",), (MONEY,)),
    "switch_cutoff": (("switch",), (TIME, "same_time", "received", "notice")),
    "fee_cap_pct": (
        ("fee_cap", "together"),
        ("performance_fee", "fee_cap", "for_management_fee"),
        ("at_most", "above", "fee_cap"),
    ),
    "management_fee_offer_period_pct": (("management_fee",), ("offer_period",), (PERCENT,)),
    "depositary_fee_min_eur": (("depositary",), ("at_least", "below"), (MONEY,)),
    "nav_fee_pct": (("nav_calculation",), (PERCENT,)),
    "performance_fee_pct": (("performance_fee",), (PERCENT,)),
    "performance_reference_years": (("underperformance",), ("performance_fee", "index", "hurdle")),
    "suspension_threshold_pct": (("suspension",), ("redemption",), (PERCENT,)),
    "large_redemption_pct": (("large",), ("redemption", "order"), (PERCENT,)),
    "large_redemption_eur": (("large",), ("redemption", "order"), (MONEY,)),
    "switch_notice_days": (("switch",), ("notice",)),
    "initial_unit_value": (("initial_value",), (MONEY,)),
    "approval_date": (("approved",), (DATE,)),
    "offer_end_date": (("offer_period",), (DATE,)),
    "distribution_min_pct": (("coupon",), ("initial_value",), (PERCENT,)),
    "benchmark_weights_pct": (("index",), ("index_word", "index_name"), (PERCENT,)),
    **{f"fixed_fee_{order}_eur": (("fixed_fee",), (order,), (MONEY,)) for order in ORDERS},
    **{f"{asset}_max_pct": ((asset,), (PERCENT,)) for asset in _ONLY_CAPPED},
    **{
        f"{asset}_max_pct": ((asset,), (PERCENT,), ("at_most", "above"))
        for asset in ("equity", "bond", "funds")
    },
    **{f"{asset}_min_pct": ((asset,), (PERCENT,), ("at_least",)) for asset in ("equity", "bond")},
    "duration_max_years": (("duration",), ("at_most", "above", "below")),
}
# A class that has the first term needs the second.
_COMPANIONS = (
    ("performance_fee_pct", "performance_fee_model"),
    ("performance_fee_model", "performance_fee_pct"),
    ("management_fee_pct", "management_fee_paid"),
    ("placement_fee_pct", "placement_amortisation_years"),
)
_NEEDED_BY_MODEL = {
    "benchmark": ("benchmark_weights_pct", "performance_fee_needs_gain"),
    "relative_hwm": ("benchmark_weights_pct", "performance_fee_needs_gain"),
    "hurdle": ("performance_fee_spread_pct",),
}
_SHARED = word_set(
    """initial_unit_value fixed_fee_switch_eur
    performance_fee_pct depositary_fee_min_eur nav_fee_pct certificate_fee_eur
    fixed_fee_subscription_eur fixed_fee_redemption_eur min_subsequent_eur switch_cutoff
    derivatives_max_pct borrowing_max_pct suspension_threshold_pct"""
)
_OF_ANY_PERFORMANCE_FEE = ("performance_reference_years", "performance_fee_max_pct", "fee_cap_pct")


def _any_has(sentences: Iterable[frozenset[str]], groups: tuple[tuple[str, ...], ...]) -> bool:
    for group in groups:
        sentences = [tags for tags in sentences if not tags.isdisjoint(group)]
    return any(sentences)


def terms_spoken_of(passages: list[Passage], funds: tuple[Fund, ...]) -> set[str]:
    """The terms that the text speaks of and no class was given, and those that seldom hold for only some."""
    found = {name for fund in funds for share_class in fund.classes for name, _ in share_class.found_terms()}
    sentences = {passage.tags for passage in passages if not passage.aside}
    return found.intersection((*_SHARED, *_OF_ANY_PERFORMANCE_FEE)) | {
        name for name, groups in _SIGNS.items() if name not in found and _any_has(sentences, groups)
    }


def _is_given(term: Term[Any]) -> bool:
    return bool(term.value) or term.state is State.CONFLICT


def _expected(share_class: ShareClass, spoken_of: set[str]) -> Iterator[str]:
    closed = share_class.identity.kind.value == "aif_closed"
    charged = bool(share_class.performance_fee.pct.value)
    for name, spec in CATALOGUE.items():
        relevant = name in spoken_of and (charged or name not in _OF_ANY_PERFORMANCE_FEE)
        if relevant or (spec.expected and not (closed and name in _ONLY_IN_OPEN_FUNDS)):
            yield name
    yield from (needed for name, needed in _COMPANIONS if _is_given(share_class.term(name)))
    yield from _NEEDED_BY_MODEL.get(share_class.performance_fee.model.value or "", ())
    entry = share_class.term("entry_fee_pct")
    if entry.state is State.CONFLICT or len(entry.value or ()) > 1:
        yield "entry_fee_bands_eur"


def lacking_terms(fund: Fund, spoken_of: set[str]) -> Iterator[str]:
    for share_class in fund.classes:
        yield from (
            name
            for name in _expected(share_class, spoken_of)
            if share_class.term(name).state is State.NOT_FOUND
        )
