"""What must hold for any terms and any inputs."""

from datetime import date, datetime, timedelta
from decimal import Decimal as D
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from regolario import calc
from regolario.calc.days import is_open, roll

quick = settings(derandomize=True, deadline=None, max_examples=60)
slow = settings(quick, max_examples=25)

amounts = st.decimals(100, 10**9, places=2)
navs = st.decimals("0.5", 5000, places=3)
rates = st.decimals(0, 5, places=3)
moments = st.datetimes(datetime(2024, 1, 1), datetime(2026, 12, 31))
models = st.sampled_from(["absolute_hwm", "relative_hwm", "benchmark", "hurdle"])
crystallisations = st.sampled_from(["daily", "monthly", "yearly"])
moves = st.lists(st.decimals(-12, 15, places=2), min_size=6, max_size=24)
calendars = st.fixed_dictionaries(
    {
        "nav_frequency": st.sampled_from(
            ["daily", "weekly", "fortnightly", "monthly", "quarterly", "yearly"]
        ),
        "nav_weekday": st.sampled_from(["monday", "thursday", "friday"]),
        "nav_month_days": st.sampled_from([(1,), (15, 31), (25,), (31,)]),
        "nav_roll": st.sampled_from(["following", "preceding"]),
        "subscription_notice_days": st.integers(0, 30),
        "subscription_notice_day_kind": st.sampled_from(["working", "calendar"]),
    }
)
START = date(2025, 1, 1)
FEES = ("management_fee", "depositary_fee", "nav_fee", "placement_fee", "performance_fee")


def path(changes):
    return calc.Series.of_returns(
        (roll(START + timedelta(30 * n + 29)), change) for n, change in enumerate(changes)
    )


@quick
@given(amounts, navs, rates)
def test_a_subscription_conserves_money_and_never_rounds_units_up(make, amount, nav, rate):
    fund = make(entry_fee_pct=(rate,), fixed_fee_subscription_eur="2.5")
    order = calc.subscribe(fund, amount=amount, nav=nav, received=START)
    assert order.entry_fee + order.fixed_fee + order.net_amount == amount
    assert 0 <= Fraction(order.net_amount) / Fraction(nav) - Fraction(order.units) < Fraction(1, 1000)


@quick
@given(amounts, navs, rates)
def test_a_redemption_conserves_money_and_pays_no_more_than_asked(make, amount, nav, rate):
    fund = make(exit_fee_pct=(rate,), fixed_fee_redemption_eur=3)
    order = calc.redeem(fund, amount=amount, nav=nav, received=START)
    assert order.exit_fee + order.fixed_fee + order.net_amount == order.gross_amount <= amount
    assert order.units * nav <= amount


@settings(quick, max_examples=200)
@given(calendars, moments, st.timedeltas(timedelta(0), timedelta(10)))
def test_a_later_order_never_gets_an_earlier_price(make, terms, moment, delay):
    first, second = (
        calc.subscribe(make(**terms), amount=D(100), nav=D(5), received=received).reference_day
        for received in (moment, moment + delay)
    )
    assert moment.date() <= first <= second
    assert is_open(first)


@quick
@given(st.decimals(50, 5000, places=2), st.integers(1, 60), rates, st.sampled_from([..., 5]))
def test_a_plan_conserves_money_and_takes_no_more_than_its_fee(make, instalment, count, rate, withheld):
    fund = make(plan_min_instalment_eur=50, entry_fee_pct=(rate,), plan_fee_withheld_pct=withheld)
    plan = calc.savings_plan(fund, instalment=instalment, count=count, start=START)
    assert (
        sum(row.entry_fee + row.fixed_fee + row.net_amount for row in plan.instalments) == instalment * count
    )
    assert plan.entry_fee <= instalment * count * rate / 100 + D("0.005")


@slow
@given(models, crystallisations, moves, st.lists(st.decimals(-500000, 5000000, places=2), max_size=4))
def test_the_ledger_conserves_money(make, model, crystallisation, changes, flows):
    fund = make(
        performance_fee_pct=20,
        performance_fee_model=model,
        performance_fee_crystallisation=crystallisation,
        performance_fee_on_redemption=True,
        depositary_fee_pct="0.05",
        depositary_fee_min_eur=9000,
        placement_fee_pct=2,
        placement_amortisation_years=1,
        offer_end_date="2025-02-14",
        income="distribution",
        distribution_frequency="quarterly",
    )
    dated = [(START + timedelta(35 * n + 9), flow) for n, flow in enumerate(flows)]
    assets = D(10_000_000)
    result = calc.simulate(
        fund, net_assets=assets, gross=path(changes), index=D(2), flows=dated, coupon_pct=D(2)
    )
    for row in result.ledger:
        assets += row.gain + row.flow - row.distribution - sum(getattr(row, fee) for fee in FEES)
        assert assets == row.net_assets
        assert row.nav * row.units <= row.net_assets + abs(row.flow) / 1000
    assert sum(row.flow for row in result.ledger) == sum(flows)


@slow
@given(models, crystallisations, moves, st.decimals("0.5", 3, places=1))
def test_caps_are_never_passed(make, model, crystallisation, changes, cap):
    fund = make(
        management_fee_max_eur=90000,
        performance_fee_pct=30,
        performance_fee_model=model,
        performance_fee_crystallisation=crystallisation,
        performance_fee_max_eur=120000,
        fee_cap_pct=cap,
    )
    result = calc.simulate(fund, net_assets=D(10_000_000), gross=path(changes), index=D(0))
    for year in result.years:
        assert year.management_fee <= 90000
        assert 0 <= year.performance_fee <= 120000
        charged = assets = 0
        for count, row in enumerate((row for row in result.ledger if row.day.year == year.year), 1):
            charged += (today := row.management_fee + row.performance_fee)
            assets += row.fee_base
            assert today <= 0 or charged <= cap / 100 * assets / count


@slow
@given(st.sampled_from(["absolute_hwm", "relative_hwm"]), crystallisations, moves)
def test_no_gain_is_charged_twice(make, model, crystallisation, changes):
    fund = make(
        management_fee_pct=None,
        performance_fee_pct=20,
        performance_fee_model=model,
        performance_fee_crystallisation=crystallisation,
    )
    gross = path(changes)
    result = calc.simulate(fund, net_assets=D(10_000_000), gross=gross, index=D(0))
    # Fees awaiting payment stay invested, which moves the unit value a little off the path.
    slack, mark = D("0.005"), D(1)
    for row in result.ledger:
        if row.crystallised:
            level = gross.level(row.day)
            gain = level / mark - 1 if model == "absolute_hwm" else level - mark
            assert row.crystallised <= D("0.2") * (gain + slack) * (row.net_assets + row.crystallised)
            mark = max(mark, level)
