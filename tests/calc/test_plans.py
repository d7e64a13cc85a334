from datetime import date
from decimal import Decimal as D

import pytest

from regolario.calc import MissingTerm, Refusal, Series, rebalance, savings_plan, withdrawal_plan
from regolario.schema.typed import InvalidInput

START = date(2025, 1, 2)
PAC = {
    "plan_min_instalment_eur": 50,
    "plan_max_years": 10,
    "plan_min_instalments": 12,
    "entry_fee_pct": (4, 2),
    "entry_fee_bands_eur": (2000,),
    "fixed_fee_subscription_eur": 6,
    "fixed_fee_plan_instalment_eur": 1,
}
SCHEDULE = {"withdrawal_offered": True, "withdrawal_partial": False, "withdrawal_revoked_after": 2}
SERVICE = {"rebalancing_threshold_pct": 10, "rebalancing_fee_eur": 8, "rebalancing_min_total_eur": 6000}


def save(fund, instalment=100, count=30, **inputs):
    return savings_plan(fund, instalment=D(instalment), count=count, start=START, **inputs)


@pytest.mark.parametrize(
    ("terms", "fees"),
    [
        ({"plan_fee_withheld_pct": 7}, [7] * 8 + [4] + [0] * 21),
        ({"plan_fee_upfront_pct": "27.5"}, [D("16.5")] + [D("1.5")] * 29),
        ({}, [2] * 30),
    ],
)
def test_the_entry_fee_is_that_of_the_nominal_value(make, terms, fees):
    plan = save(make(**PAC | terms))
    assert [row.entry_fee for row in plan.instalments] == fees
    assert (plan.entry_fee, plan.fixed_fees, plan.net_amount) == (60, 35, 2905)


def test_several_instalments_at_the_opening_bear_an_upfront_fee(make):
    fund = make(**PAC | {"plan_fee_upfront_pct": 50})
    with pytest.raises(InvalidInput, match="several instalments at the opening"):
        save(fund, count=120)
    plan = save(fund, count=120, at_opening=6)
    first = plan.instalments[0]
    assert (len(plan.instalments), first.amount, first.entry_fee, plan.fixed_fees) == (115, 600, 120, 120)


def test_instalments_are_priced_on_valuation_days(make):
    plan = save(make(**PAC), count=13, nav=D(10), yearly_return_pct=D(5))
    assert [str(row.reference_day) for row in plan.instalments[:2]] == ["2025-01-02", "2025-02-03"]
    assert (plan.instalments[0].units, plan.instalments[12].nav) == (9, D("10.5"))


@pytest.mark.parametrize(
    ("inputs", "term"),
    [
        ({"instalment": 49}, "plan_min_instalment_eur"),
        ({"count": 11}, "plan_min_instalments"),
        ({"count": 41, "every_months": 3}, "plan_max_years"),
    ],
)
def test_plan_limits(make, inputs, term):
    with pytest.raises(Refusal, match=term):
        save(make(**PAC), **inputs)


def test_a_fund_without_plans_is_refused(make):
    with pytest.raises(MissingTerm, match="no savings plan"):
        save(make())
    with pytest.raises(MissingTerm, match="withdrawal_offered"):
        withdrawal_plan(make(), units=D(1), amount=D(1), count=1, start=START)


@pytest.mark.parametrize(
    ("partial", "outcomes", "left", "revoked"),
    [
        (False, ["paid", "paid", "not executed", "not executed"], 20, date(2025, 4, 2)),
        (True, ["paid", "paid", "paid in part"], 0, None),
    ],
)
def test_an_amount_above_the_holding(make, partial, outcomes, left, revoked):
    fund = make(**SCHEDULE | {"withdrawal_partial": partial, "fixed_fee_redemption_eur": 2})
    plan = withdrawal_plan(fund, units=D(100), amount=D(200), nav=D(5), count=12, start=START)
    assert ([row.outcome for row in plan.withdrawals], plan.units_left, plan.revoked_on) == (
        outcomes,
        left,
        revoked,
    )
    assert plan.withdrawals[0].net_amount == 198


def test_withdrawing_a_share_of_the_gain(make):
    navs = Series.of_levels([(START, D(5)), (date(2025, 2, 3), D(8)), (date(2025, 3, 3), D(7))])
    plan = withdrawal_plan(make(**SCHEDULE), units=D(1000), gain_pct=D(50), nav=navs, count=3, start=START)
    assert [row.gross_amount for row in plan.withdrawals] == [0, 1500, 0]


def test_rebalancing_measures_from_the_last_transfer_and_charges_once_a_year(make):
    days = [date(2025, month, 3) for month in (2, 3, 4, 6)] + [date(2026, 2, 3)]
    navs = Series.of_levels(zip(days, map(D, ("10", "11", "12.5", "10", "8")), strict=True))
    result = rebalance(make(**SERVICE), units=D(1000), navs=navs, bond_value=D(1000))
    assert [(t.to_bond_fund, t.fee, t.equity_units) for t in result.transfers] == [
        (2500, 8, 800),
        (-2000, 0, 1000),
        (-1492, 8, D("1185.5")),
    ]
    assert (result.fees, result.bond_value) == (24, 0)
    with pytest.raises(Refusal, match="rebalancing_min_total_eur"):
        rebalance(make(**SERVICE), units=D(100), navs=navs, bond_value=D(1000))
