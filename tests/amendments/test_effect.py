from datetime import date, time
from decimal import Decimal

import pytest
from amendments.texts import PAIRS, amendment, effect_of, pair_diff, regulation

from regolario import calc
from regolario.calc import amendment_verdicts
from regolario.calc.amendment import Sample, assess_amendment
from regolario.calc.amendment_verdicts import judge
from regolario.schema import CATALOGUE, ShareClass
from regolario.schema.diff import TermChange, diff_regulations
from regolario.schema.diff_funds import ClassPair

PUBLISHED = date(2026, 2, 2)


@pytest.fixture(scope="module")
def langhe():
    return assess_amendment(pair_diff("langhe"), published=PUBLISHED)


def verdict(term, old, new, *, before=None, after=None):
    one, other = (
        calc.FundClass(ShareClass()).assuming(**{term: value}, **rest or {}).share_class
        for value, rest in ((old, before), (new, after or before))
    )
    kind = "removed" if new is None else "added" if old is None else "changed"
    pair = ClassPair(None, None, one, other)
    return judge(TermChange("F", None, term, kind, one.term(term), other.term(term), pair), ()).verdict


@pytest.mark.parametrize(
    ("term", "better", "worse"),
    [
        ("management_fee_pct", 1, 2),
        ("performance_fee_pct", None, 10),
        ("management_fee_max_eur", 1000, None),
        ("depositary_fee_min_eur", None, 1000),
        ("performance_fee_spread_pct", 2, 1),
        ("performance_fee_needs_gain", True, False),
        ("performance_fee_crystallisation", "yearly", "monthly"),
        ("unquantified_costs", ("revisione",), ("revisione", "ricerca")),
        ("exit_fee_pct", (2, 1), (2, 1, 1)),
        ("min_initial_eur", 500, 1000),
        ("redemption_cutoff", time(15), time(13)),
        ("redemption_payment_days", 7, 15),
        ("redemption_payment_day_kind", "calendar", "working"),
        ("gate_pct", None, 5),
        ("gate_pct", 10, 5),
        ("nav_frequency", "daily", "weekly"),
        ("distribution_min_pct", 2, 1),
        ("amendment_notice_days", 90, 40),
        ("amendment_spares_holdings", True, None),
    ],
)
def test_a_change_that_hurts_helps_when_reversed(term, better, worse):
    assert (verdict(term, better, worse), verdict(term, worse, better)) == ("adverse", "favourable")


@pytest.mark.parametrize(
    ("term", "one", "other", "expected"),
    [
        ("manager", "Alfa SGR", "Beta SGR", "adverse"),
        ("equity_max_pct", 30, 50, "adverse"),
        ("performance_fee_model", "absolute_hwm", "benchmark", "adverse"),
        ("exit_fee_clock", "holding", "offer_end", "adverse"),
        ("depositary", "Banca Alfa", "Banca Beta", "neutral"),
        ("management_fee_paid", "monthly", "quarterly", "neutral"),
        ("end_date", 2050, 2060, "neutral"),
    ],
)
def test_some_changes_count_the_same_either_way(term, one, other, expected):
    assert verdict(term, one, other) == verdict(term, other, one) == expected


def test_extending_a_closed_fund_is_adverse():
    assert verdict("end_date", 2030, 2035, before={"fund_kind": "aif_closed"}) == "adverse"


def test_a_scale_is_adverse_if_anyone_pays_more():
    bands = {"entry_fee_bands_eur": (10_000,)}
    assert verdict("entry_fee_pct", (3, 1), (2, "1.5"), before=bands) == "adverse"
    assert (
        verdict("entry_fee_bands_eur", (10_000,), (5000,), before={"entry_fee_pct": (3, 1)}) == "favourable"
    )


def test_the_rules_name_only_terms_of_the_catalogue():
    rules = amendment_verdicts
    named = (
        *rules._UNBOUNDED_IF_ABSENT,
        *rules._CHARACTER,
        *rules._WORKINGS,
        *rules._ADVERSE_IF,
        *rules._FREQUENCIES,
    )
    assert [end for end in named if not any(name.endswith(end) for name in CATALOGUE)] == []


def test_an_adverse_change_waits_out_the_old_notice(langhe):
    timing = effect_of(langhe, "management_fee_pct").timing
    assert (timing.notice_days, timing.evidence.clause) == (60, "C.5")
    assert (timing.suspended_through, timing.earliest_day) == (date(2026, 4, 3), date(2026, 4, 4))
    assert effect_of(langhe, "entry_fee_pct").timing.earliest_day == PUBLISHED


def test_a_doubtful_change_gets_no_verdict_day_or_cost(langhe):
    effect = effect_of(langhe, "min_subsequent_eur")
    assert (effect.verdict, effect.timing.earliest_day, effect.cost) == ("undetermined", None, None)
    assert "60 days" in effect.timing.rule


def test_holdings_are_spared_by_the_old_text_and_from_investor_charges_only(langhe):
    # The clause that spares them comes with the amendment, so it protects from the next one only.
    assert effect_of(langhe, "fixed_fee_subscription_eur").holdings.spared is None
    undone = assess_amendment(diff_regulations(*map(regulation, reversed(PAIRS["langhe"]))))
    assert effect_of(undone, "entry_fee_pct").holdings.spared is True
    assert effect_of(undone, "redemption_cutoff").holdings.spared is False
    assert effect_of(langhe, "management_fee_pct").holdings.spared is False
    assert "wrong way round" in undone.warnings[0]


def test_the_cost_is_the_calculators(langhe):
    sample = {
        "amount": Decimal(10_000),
        "years": 5,
        "gross_return_pct": Decimal(4),
        "start": date(2026, 4, 15),
    }
    before, after = (
        calc.holding_cost(
            calc.FundClass.of(text, text.funds[0], text.funds[0].classes[0]), **sample
        ).total_cost
        for text in map(regulation, PAIRS["langhe"])
    )
    (total,) = langhe.totals
    assert (total.before, total.after) == (before, after)
    assert effect_of(langhe, "fixed_fee_redemption_eur").cost == Decimal("-2.50")


def test_the_cost_follows_the_sample():
    sample = Sample(amount=Decimal(100_000), years=Decimal(1), gross_return_pct=Decimal(0))
    effect = effect_of(assess_amendment(pair_diff("langhe"), sample=sample), "management_fee_pct")
    # 0.12% more on what is left after the entry fee, as it wastes over the year.
    assert 115 < effect.cost < 119


def test_days_run_from_the_approval_unless_publication_is_given():
    assessed = assess_amendment(pair_diff("langhe"))
    assert (assessed.published, assessed.published_given) == (date(2026, 1, 23), False)
    undated = amendment("langhe.md", {"1,28%": "1,50%"})
    timing = effect_of(undated, "management_fee_pct").timing
    assert (timing.notice_days, timing.earliest_day) == (60, None)


def test_a_text_that_applies_too_soon_is_pointed_out():
    (warning,) = assess_amendment(pair_diff("langhe"), published=date(2026, 4, 1)).warnings
    assert "may not apply before 1 June 2026" in warning


def test_closing_a_class_is_adverse_and_opening_one_is_neutral():
    assert [effect.verdict for effect in assess_amendment(pair_diff("iseo")).fund_effects] == ["neutral"] * 2
    closed = diff_regulations(*map(regulation, reversed(PAIRS["iseo"])))
    effect = assess_amendment(closed, published=PUBLISHED).fund_effects[-1]
    assert (effect.change.kind, effect.verdict, effect.timing.notice_days) == (
        "class_removed",
        "adverse",
        120,
    )
