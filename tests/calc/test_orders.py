from datetime import date, datetime
from decimal import Decimal as D

import pytest

from regolario.calc import Conventions, MissingTerm, Refusal, redeem, subscribe, switch
from regolario.schema.typed import InvalidInput

MONDAY = datetime(2025, 5, 5, 10)
BANDS = {
    "entry_fee_pct": (3, 2, 1),
    "entry_fee_bands_eur": (5000, 25000),
    "entry_fee_band_starts_eur": (5001, 25000),
    "entry_fee_accumulation_right": True,
}
BY_HOLDING = {"exit_fee_pct": (2, 1), "exit_fee_period_months": (12, 24), "exit_fee_clock": "holding"}
BY_DATE = {
    "exit_fee_pct": (2, 1),
    "exit_fee_start_date": "2024-01-01",
    "exit_fee_period_ends": ("2024-12-31", "2025-12-31"),
}
FALLING = BY_DATE | {
    "exit_fee_falls_daily": True,
    "exit_fee_base": "initial_value",
    "initial_unit_value": 5,
    "placement_fee_pct": 2,
    "placement_amortisation_years": 2,
}


def buy(fund, amount=10000, **inputs):
    return subscribe(fund, **{"amount": D(amount), "nav": D("7.321"), "received": MONDAY} | inputs)


def sell(fund, **inputs):
    return redeem(fund, **{"units": D(1000), "nav": D(6), "received": MONDAY} | inputs)


@pytest.mark.parametrize(
    ("amount", "inputs", "fee"),
    [
        (5000, {}, "150.00"),
        ("5001.25", {}, "100.03"),
        ("5001.25", {"conventions": Conventions(rounding="half_even")}, "100.02"),
        (25000, {}, "500.00"),
        ("25000.01", {}, "250.00"),
        (4000, {"paid_before": D(30000), "redeemed_before": D(10000)}, "80.00"),
        ("5000.50", {"conventions": Conventions(band_gap="lower")}, "150.02"),
        ("5000.50", {"conventions": Conventions(band_gap="higher")}, "100.01"),
    ],
)
def test_entry_fee_bands(make, amount, inputs, fee):
    assert buy(make(**BANDS), amount, **inputs).entry_fee == D(fee)


def test_an_amount_between_bands_is_refused(make):
    with pytest.raises(Refusal, match="no entry-fee band covers"):
        buy(make(**BANDS), "5000.50")


def test_subscription_arithmetic_and_settlement(make):
    fund = make(entry_fee_pct=(2,), fixed_fee_subscription_eur=4, subscription_settlement_days=1)
    order = buy(fund, received=datetime(2025, 4, 24, 9))
    assert (order.net_amount, order.units, order.settlement_day) == (9796, D("1338.068"), date(2025, 4, 28))
    step = next(step for step in order.steps if step.term == "entry_fee_pct")
    assert (step.arithmetic, step.clause) == ("2% × €10,000.00 = €200.00", "of entry_fee_pct")


def test_channels(make):
    fund = make(
        entry_fee_pct=(2,),
        entry_fee_off_premises_only=True,
        fixed_fee_subscription_eur=4,
        fixed_fee_subscription_electronic_eur=None,
    )
    assert (buy(fund).entry_fee, buy(fund, off_premises=True).entry_fee) == (0, 200)
    assert (buy(fund).fixed_fee, buy(fund, electronic=True).fixed_fee) == (4, 0)


def test_value_date_and_off_premises_suspension_delay_pricing(make):
    assert buy(make(), value_date=date(2025, 5, 10)).reference_day == date(2025, 5, 12)
    assert buy(make(), value_date=date(2025, 5, 2)).reference_day == date(2025, 5, 5)
    assert buy(make(), signed=date(2025, 4, 30)).reference_day == date(2025, 5, 8)
    assert buy(make(), off_premises=True).reference_day == date(2025, 5, 13)


@pytest.mark.parametrize(
    ("terms", "inputs", "term"),
    [
        ({"min_initial_eur": 10001}, {}, "min_initial_eur"),
        ({"min_subsequent_eur": 20000}, {"later": True}, "min_subsequent_eur"),
        ({"min_non_professional_eur": 500000}, {"non_professional": True}, "min_non_professional_eur"),
        ({"offer_end_date": "2025-05-02"}, {}, "offer_end_date"),
        ({"offer_start_date": "2025-05-06"}, {}, "offer_start_date"),
        ({"end_date": 2024}, {}, "end_date"),
        ({"fund_kind": "aif_closed"}, {}, "fund_kind"),
    ],
)
def test_what_the_regulation_forbids_is_refused_with_its_clause(make, terms, inputs, term):
    with pytest.raises(Refusal, match=f"clause of {term}") as refusal:
        buy(make(**terms), **inputs)
    assert (type(refusal.value), refusal.value.term) == (Refusal, term)


@pytest.mark.parametrize(
    ("terms", "inputs", "fee"),
    [
        ({"exit_fee_pct": (1,)}, {}, "60"),
        (BY_HOLDING, {"subscribed": date(2024, 5, 5)}, "120"),
        (BY_HOLDING, {"subscribed": date(2024, 5, 4)}, "60"),
        (BY_HOLDING, {"subscribed": date(2023, 5, 4)}, "0"),
        (BY_HOLDING | {"exit_fee_pct": (2, 1, "0.5")}, {"subscribed": date(2020, 1, 1)}, "30"),
        (
            BY_HOLDING | {"exit_fee_base": "amount_paid"},
            {"subscribed": date(2025, 1, 2), "paid_nav": D(4)},
            "80",
        ),
        (BY_DATE, {}, "60"),
        (BY_DATE, {"received": date(2023, 12, 29)}, "0"),
        (BY_DATE, {"received": date(2026, 1, 2)}, "0"),
        (FALLING, {}, "32.83"),
        (FALLING | {"exit_fee_pct": (2, "0.5")}, {}, "25"),
    ],
)
def test_exit_fee(make, terms, inputs, fee):
    assert sell(make(**terms), **inputs).exit_fee == D(fee)


def test_a_fee_table_needs_its_bounds_and_its_clock(make):
    with pytest.raises(MissingTerm, match="exit_fee_period_months"):
        sell(make(exit_fee_pct=(2, 1)))
    with pytest.raises(MissingTerm, match="entry_fee_bands_eur"):
        buy(make(entry_fee_pct=(2, 1)))
    with pytest.raises(MissingTerm, match="offer_end_date"):
        sell(make(**BY_HOLDING | {"exit_fee_clock": "offer_end"}))
    with pytest.raises(InvalidInput, match="day the units were subscribed"):
        sell(make(**BY_HOLDING))


def test_redemption_by_amount_goes_as_far_as_the_holding(make):
    assert sell(make(), units=None, amount=D(1000)).units == D("166.666")
    assert sell(make(), units=None, amount=D(1000), holding=D(50)).net_amount == 300


def test_pay_by(make):
    assert sell(make()).pay_by == date(2025, 5, 20)
    assert sell(make(redemption_payment_day_kind="working")).pay_by == date(2025, 5, 26)
    monthly = sell(make(nav_frequency="monthly", nav_month_days=(31,)))
    assert (monthly.reference_day, monthly.pay_by) == (date(2025, 5, 30), date(2025, 6, 14))


def test_large_quick_suspended_and_gated(make):
    fund = make(
        large_redemption_pct=5,
        large_redemption_inclusive=True,
        large_redemption_delay_days=5,
        short_holding_days=5,
        short_holding_day_kind="working",
        suspension_threshold_pct=20,
        gate_pct=10,
    )
    old = date(2024, 1, 2)
    assert sell(fund).liquidity.may_be_priced_later is None
    assert sell(fund, subscribed=date(2025, 4, 28)).liquidity.latest_reference_day == date(2025, 5, 10)
    assert sell(fund, subscribed=old, net_assets=D(120000)).liquidity.may_be_priced_later is True
    assert sell(fund, subscribed=old, net_assets=D(120001)).liquidity.may_be_priced_later is False
    run = sell(fund, net_assets=D(100000), other_redemptions=D(19000)).liquidity
    assert (run.may_be_suspended, run.units_if_gated) == (True, 400)


def test_switch(make):
    source = make(switch_cutoff="09:00", switch_settlement_days=2, fixed_fee_switch_eur=3, exit_fee_pct=(1,))
    target = make(entry_fee_pct=(2,), fixed_fee_subscription_eur=9)
    order = {"units": D(1000), "nav": D(6), "target_nav": D(7), "received": MONDAY}
    moved = switch(source, target, **order)
    assert (moved.reference_day, moved.target_reference_day) == (date(2025, 5, 6), date(2025, 5, 8))
    assert (moved.net_amount, moved.target_units) == (5937, D("848.142"))
    assert switch(source, target, conventions=Conventions(switch_entry_fee=True), **order).entry_fee == D(
        "118.80"
    )
    with pytest.raises(Refusal, match="minimum first payment"):
        switch(source, make(min_initial_eur=10000), **order)


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"amount": 0}, "above zero"),
        ({"amount": "NaN"}, "between"),
        ({"amount": "10.001"}, "fractions of a cent"),
        ({"amount": 4}, "does not cover the charges"),
        ({"nav": D("1e-40")}, "between"),
        ({"received": date(2150, 1, 1)}, "calendar covers"),
    ],
)
def test_bad_input(make, inputs, cause):
    with pytest.raises(InvalidInput, match=cause):
        buy(make(fixed_fee_subscription_eur=5), **inputs)
