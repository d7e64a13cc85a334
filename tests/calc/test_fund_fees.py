"""Recurring fees, performance fees and coupons, for one period and day by day."""

from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import pytest

from regolario import calc
from regolario.calc import Conventions, MissingTerm, Series
from regolario.schema.typed import InvalidInput

YEAR = {"start": date(2025, 1, 1), "end": date(2025, 12, 31)}
BENCHMARK = {"management_fee_pct": None, "performance_fee_pct": 20, "performance_fee_model": "benchmark"}
ESMA = [5, 0, -5, 3, 2, 5, 5, -10, 2, 2, 2, 0, 2, -6, 2, 2, -4, 0, 5]
ESMA_TO_RECOVER = [0, 0, 5, 2, 0, 0, 0, 10, 8, 6, 4, 0, 0, 6, 4, 2, 6, 4, 0]
ESMA_PAID = [1, 6, 7, 13, 19]
FLOORS = {
    "management_fee_max_eur": 700000,
    "depositary_fee_pct": "0.03",
    "depositary_fee_parts_pct": ("0.02", "0.01"),
    "depositary_fee_min_eur": 45000,
    "nav_fee_pct": "0.01",
    "nav_fee_min_eur": 20000,
    "nav_fee_extra_class_eur": 1500,
}
COUPONS = {
    "income": "distribution",
    "initial_unit_value": 5,
    "distribution_min_pct": 1,
    "distribution_max_pct": 3,
    "distribution_first_year": 2025,
    "distribution_last_year": 2026,
}


def run(fund, **inputs):
    return calc.simulate(fund, **{"net_assets": D(100_000_000), "gross": D(0), **YEAR} | inputs)


def by_year(returns):
    """A path that makes each year's whole move on its last day."""
    days = [date(2001 + n, 12, 31) for n in range(len(returns))]
    return {"gross": Series.of_returns(zip(days, map(D, returns), strict=True)), "start": None, "end": None}


@pytest.mark.parametrize("year", [2024, 2025])
@pytest.mark.parametrize("frequency", ["daily", "weekly", "yearly"])
def test_floors_and_ceilings_are_met_to_the_cent(make, year, frequency):
    fund = replace(make(**FLOORS, nav_frequency=frequency), class_count=3)
    (simulated,) = run(fund, start=date(year, 1, 1), end=date(year, 12, 31)).years
    for result in (simulated, calc.yearly_fees(fund, net_assets=D(100_000_000))):
        assert (result.management_fee, result.depositary_fee, result.nav_fee) == (700000, 45000, 23000)


def test_who_bears_a_floor(make):
    fees = {"net_assets": D(100_000_000)}
    last_part = Conventions(depositary_floor="last_part")
    assert calc.yearly_fees(make(**FLOORS), conventions=last_part, **fees).depositary_fee == 65000
    assert calc.yearly_fees(make(**FLOORS), fund_assets=D(125_000_000), **fees).depositary_fee == 36000


def test_weekends_accrue_on_the_next_valuation_by_the_day_count(make):
    week = {"start": date(2024, 5, 4), "end": date(2024, 5, 7)}
    assert run(make(), **week).ledger[0].management_fee == D("8196.72")
    assert run(make(), conventions=Conventions(day_count="actual/360"), **week).ledger[0].management_fee == D(
        "8333.33"
    )


@pytest.mark.parametrize(
    ("paid", "day", "kind", "days"),
    [
        ("quarterly", 1, "working", ["2025-04-01", "2025-07-01", "2025-10-01"]),
        ("monthly", 15, "calendar", ["2025-02-17", "2025-03-17", "2025-04-15"]),
        ("monthly", 5, "working", ["2025-02-07", "2025-03-07", "2025-04-07"]),
    ],
)
def test_payment_days(make, paid, day, kind, days):
    fund = make(
        management_fee_paid=paid, management_fee_payment_day=day, management_fee_payment_day_kind=kind
    )
    assert [str(row.day) for row in run(fund).ledger if row.fees_paid][:3] == days


def test_placement_fee_is_amortised_after_the_offer_and_redeemers_take_their_part(make):
    fund = make(
        placement_fee_pct=2,
        placement_amortisation_years=2,
        offer_end_date="2024-12-31",
        management_fee_pct=None,
        initial_unit_value=5,
    )
    assert [year.placement_fee for year in run(fund, end=date(2027, 12, 31)).years] == [1000000, 1000000, 0]
    assert run(fund, start=date(2026, 1, 1), end=date(2026, 12, 31)).years[0].placement_fee == 1000000
    left = run(fund, end=date(2026, 12, 31), flows=[(date(2025, 7, 1), D(-50_000_000))])
    assert abs(left.years[-1].nav - D("4.9")) <= D("0.002")


def test_offer_rate_and_fixed_launch_value(make):
    fund = make(
        management_fee_offer_period_pct=None,
        offer_end_date="2025-01-31",
        initial_unit_value=5,
        initial_value_days=10,
    )
    ledger = run(fund, gross=D(20), launch=True).ledger
    assert min(row.day for row in ledger if row.management_fee) == date(2025, 2, 3)
    assert [row.nav == 5 for row in ledger[:11]] == [True] * 10 + [False]
    with pytest.raises(MissingTerm, match="offer_end_date"):
        run(make(management_fee_offer_period_pct=None))


def test_esma_table_year_by_year(make):
    fund = make(**BENCHMARK, performance_reference_years=5)
    results = [
        calc.performance_fee(
            fund,
            unit_return_pct=D(excess),
            index_return_pct=D(0),
            net_assets=D(100),
            earlier_excess_pct=ESMA[:n],
        )
        for n, excess in enumerate(ESMA)
    ]
    assert [result.still_to_recover_pct for result in results] == ESMA_TO_RECOVER
    assert [year for year, result in enumerate(results, 1) if result.fee] == ESMA_PAID


def test_esma_table_day_by_day(make):
    result = run(make(**BENCHMARK, performance_reference_years=5), index=D(0), **by_year(ESMA))
    assert [year.year - 2000 for year in result.years if year.performance_fee] == ESMA_PAID


@pytest.mark.parametrize(
    ("terms", "index", "fees"),
    [
        ({}, D(0), [2200000, 0, 1940400]),
        ({"performance_fee_model": "absolute_hwm"}, None, [2200000, 0, 0]),
        ({"performance_fee_model": "relative_hwm"}, D(0), [2200000, 0, 0]),
        ({"performance_fee_model": "hurdle", "performance_fee_spread_pct": 4}, None, [1320000, 0, 1173744]),
    ],
)
def test_models_after_a_rise_a_fall_and_a_partial_recovery(make, terms, index, fees):
    fund = make(**BENCHMARK | terms, performance_fee_base="net_assets")
    path = by_year(["10", "-18.181818181818", "10"])
    assert [round(year.performance_fee) for year in run(fund, index=index, **path).years] == fees


def test_a_provision_falls_back_unless_crystallised(make):
    path = Series.of_levels(
        [
            (date(2024, 12, 31), D(100)),
            (date(2025, 3, 3), D(110)),
            (date(2025, 9, 1), D(100)),
            (date(2025, 12, 31), D(100)),
        ]
    )
    yearly = run(make(**BENCHMARK), gross=path, index=D(0))
    assert max(row.performance_fee for row in yearly.ledger) > 0 == yearly.years[0].performance_fee
    daily = run(make(**BENCHMARK, performance_fee_crystallisation="daily"), gross=path, index=D(0))
    assert [row.day for row in daily.ledger if row.performance_fee] == [date(2025, 3, 3)]


def test_a_composite_benchmark_takes_the_weights_of_the_text(make):
    def jump(level):
        return Series.of_levels([(date(2024, 12, 31), D(100)), (date(2025, 12, 31), D(level))])

    fund = make(**BENCHMARK, benchmark_weights_pct=(75, 25), performance_fee_base="net_assets")
    assert run(fund, gross=jump(110), index=[jump(104), jump(120)]).years[0].performance_fee == 440000
    with pytest.raises(InvalidInput, match="give its return"):
        run(fund)
    with pytest.raises(InvalidInput, match="ends on 2025-12-31"):
        run(fund, gross=D(1), index=jump(104), end=date(2027, 6, 1))


@pytest.mark.parametrize(
    ("terms", "inputs", "fee"),
    [
        ({}, {}, 800),
        ({}, {"average_assets": D(90000)}, 720),
        ({"performance_fee_spread_pct": 1}, {}, 600),
        ({"performance_fee_daily_spread_pct": "0.01"}, {"days": 100}, 600),
        ({"performance_fee_model": "relative_hwm"}, {"mark_pct": D(3)}, 200),
        ({"performance_fee_model": "absolute_hwm"}, {"mark_pct": D(10)}, 0),
        ({"performance_fee_needs_gain": True}, {"unit_return_pct": D(-1), "index_return_pct": D(-9)}, 0),
        ({"benchmark_net_of_tax": True}, {"conventions": Conventions(benchmark_tax_pct=D("12.5"))}, 950),
        ({"performance_fee_max_pct": "0.5"}, {}, 500),
        ({"performance_fee_max_eur": 450}, {"already_charged": D(50)}, 400),
        ({"management_fee_pct": "0.3", "performance_fee_max_multiple": 2}, {}, 600),
        ({"management_fee_pct": "0.3", "fee_cap_multiple": 2}, {}, 300),
        ({"management_fee_pct": 1, "fee_cap_pct": "1.25"}, {}, 250),
    ],
)
def test_performance_fee_of_one_period(make, terms, inputs, fee):
    usual = {"unit_return_pct": D(10), "index_return_pct": D(6), "net_assets": D(100000)}
    assert calc.performance_fee(make(**BENCHMARK | terms), **usual | inputs).fee == fee


def test_coupons(make):
    fund = make(**COUPONS, fixed_fee_coupon_eur=1, distribution_ex_dates=("2026-02-28", "2027-02-28"))
    rates = [calc.coupon(fund, year=2025, proposed_pct=D(rate)).per_unit for rate in ("0.2", "1.99", "9")]
    assert rates == [D("0.05"), D("0.0995"), D("0.15")]
    paid = calc.coupon(fund, year=2025, proposed_pct=D(2), units=D(300))
    assert (paid.net_amount, paid.latest_ex_date) == (29, date(2026, 3, 2))
    assert calc.coupon(fund, year=2027).per_unit == calc.coupon(make(), year=2025).per_unit == 0
    with pytest.raises(MissingTerm, match="distribution_optional"):
        calc.coupon(fund, year=2025, declined=True)


def test_coupons_lower_the_unit_value_but_not_the_performance(make):
    terms = BENCHMARK | {"performance_fee_model": "absolute_hwm", "performance_fee_base": "net_assets"}
    result = run(make(**COUPONS | terms), coupon_pct=D(2), end=date(2028, 12, 31), gross=D(1))
    assert [year.distribution for year in result.years] == [0, 2000000, 2000000, 0]
    assert all(year.performance_fee > 190000 for year in result.years)


def test_cost_of_holding_against_the_closed_form(make):
    fund = make(
        entry_fee_pct=(2,),
        exit_fee_pct=(2, 1),
        exit_fee_period_months=(12, 24),
        fixed_fee_redemption_eur=5,
        unquantified_costs=("revisione",),
    )
    cost = calc.holding_cost(fund, amount=D(10000), years=3, gross_return_pct=D(4), start=date(2025, 3, 10))
    assert cost.value_without_costs == D("11248.64")
    assert abs(cost.take_home + 5 - 9800 * D("1.04") ** 3 * D("-0.03").exp()) < D("0.2")
    assert [round(point.fees["exit_fee"]) for point in cost.by_year] == [202, 104, 0]
    assert (cost.fees["entry_fee"], cost.total_cost) == (200, sum(cost.fees.values()))
    assert cost.unquantified == ("revisione",)
    assert "performance_fee_pct" in cost.not_stated


def test_a_refusal_spares_the_other_funds(make):
    funds = [make(fund_kind="aif_closed"), make(placement_fee_pct=3, placement_amortisation_years=5)]
    closed, placed = calc.compare_costs(
        funds, amount=D(1000), years=5, gross_return_pct=D(0), start=date(2025, 1, 1)
    )
    assert (closed.term, placed.fees["placement_fee"]) == ("fund_kind", 30)
    assert "offer_end_date" in {assumption.name for assumption in placed.assumptions}


def test_impossible_paths_are_refused(make):
    with pytest.raises(InvalidInput, match="runs out of assets"):
        run(make(**FLOORS), net_assets=D(1000))
    with pytest.raises(InvalidInput, match="would empty the class"):
        run(make(), flows=[(date(2025, 3, 3), D(-200_000_000))])
    with pytest.raises(InvalidInput, match="no valuation day"):
        run(make(), flows=[(date(2026, 3, 3), D(1))])
