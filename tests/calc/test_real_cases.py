"""Worked cases on four published regulations: from the text alone, through the store and the commands."""

from decimal import Decimal

import pytest

SELLA = "'Bilanciato Internazionale 2027' --class"
SOPRARNO = "'Soprarno Orizzonte Equilibrio'"
FONDACO = "'Fondaco Multi-Asset Income' --class"
EQUITY = "'Intra Azionario Internazionale'"
SHORT_TERM = "'Intra Obbligazionario Euro Breve Termine'"

SELLA_BUY = f"subscribe {SELLA} D --nav 10.000 --amount"
SELLA_SELL = (
    f"redeem {SELLA} D --units 1000 --nav 10.500 --offer-end 2022-03-31 --received '2025-09-30 10:00'"
)
SOPRARNO_BUY = f"subscribe {SOPRARNO} --amount 1000 --nav 5 --received"
SOPRARNO_SELL = f"redeem {SOPRARNO} --units 1000 --nav 5.2 --received"
FONDACO_BUY = f"subscribe {FONDACO} 'Institutional A' --nav 100 --received"
FONDACO_SELL = f"redeem {FONDACO} 'Institutional A' --nav 100 --received 2025-12-23T13:01 --units"
RISING = "--unit-return 8 --index-return 5 --mark 1 --net-assets 108000000 --average-assets 104000000"
FALLING = "--unit-return -2 --index-return -6 --mark 0 --net-assets 98000000 --average-assets 99000000"
SOARING = "--unit-return 14 --index-return 5 --mark 0 --net-assets 108000000 --average-assets 104000000"
INTRA_BUY = f"subscribe {EQUITY} --nav 5.123 --received 2008-03-03T10:00 --amount"
INTRA_PLAN = f"plan {EQUITY} --from 2008-03-03 --off-premises"
INTRA_WITHDRAW = f"withdraw {EQUITY} --units 100 --nav 5 --from 2008-03-03 --count 6 --amount"
DYNAMIC = f"rebalance {EQUITY} --units 1000 --from 2008-03-03 --nav 5.000 --nav"

CASES = [
    (
        f"{SELLA_BUY} 10000 --received 2025-04-24T15:30",
        {"reference_day": "2025-04-24", "fixed_fee": 5, "net_amount": 9995, "units": "999.500"},
    ),
    (f"{SELLA_BUY} 10000 --received '2025-04-24 15:31'", {"reference_day": "2025-04-28"}),
    (f"{SELLA_BUY} 499 --received 2025-04-24T15:30", "under the minimum first payment of €500.00"),
    (f"{SELLA_SELL} --paid-nav 10.000", {"exit_fee": 59.91, "net_amount": 10435.09, "pay_by": "2025-10-15"}),
    (f"redeem {SELLA} D --units 1000 --nav 10.5 --received 2025-09-30T10:00", "offer_end_date"),
    (f"coupon {SELLA} F --year 2022 --proposed 0.5", {"per_unit": "0.100"}),
    (f"coupon {SELLA} F --year 2024 --proposed 2", {"per_unit": "0.200"}),
    (f"coupon {SELLA} F --year 2026 --proposed 4", {"per_unit": "0.300"}),
    (f"coupon {SELLA} F --year 2024 --declined", {"per_unit": 0}),
    (f"coupon {SELLA} D --year 2024 --proposed 2", {"per_unit": 0}),
    (f"coupon {SELLA} F --year 2021 --proposed 2", {"per_unit": 0}),
    (f"coupon {SELLA} F --year 2027 --proposed 2", {"per_unit": 0}),
    (
        f"{SELLA_SELL} --net-assets 210000",
        {"liquidity.may_be_priced_later": True, "liquidity.latest_reference_day": "2025-10-05"},
    ),
    (f"{SELLA_SELL} --subscribed 2025-09-24", {"liquidity.may_be_priced_later": True}),
    (f"{SELLA_SELL} --subscribed 2025-09-23 --net-assets 210001", {"liquidity.may_be_priced_later": False}),
    (f"{SOPRARNO_SELL} 2022-01-31T12:00", {"exit_fee": 29.98}),
    (f"{SOPRARNO_SELL} 2018-01-31T12:00", {"exit_fee": 0}),
    (f"{SOPRARNO_SELL} 2023-02-01T12:00", {"exit_fee": 0}),
    (f"{SOPRARNO_BUY} 2018-02-01T10:00", "the offer closed on 2018-01-31"),
    (f"{SOPRARNO_BUY} 2018-02-01T10:00 --offer-end 2018-02-28", {"fixed_fee": 5}),
    (f"{SOPRARNO_BUY} 2018-01-15T10:00 --electronic", {"fixed_fee": 3}),
    (
        f"coupon {SOPRARNO} --year 2020 --units 1000",
        {"gross_amount": 50, "net_amount": 48, "latest_ex_date": "2021-03-01", "may_be_paid_in_units": False},
    ),
    (f"coupon {SOPRARNO} --year 2020 --units 1000 --electronic", {"net_amount": 50}),
    (f"coupon {SOPRARNO} --year 2020 --units 199", {"may_be_paid_in_units": True}),
    (
        f"performance-fee {SOPRARNO} --unit-return 3 --objective 1 --mark 0.5 --net-assets 10300000 "
        "--average-assets 10100000",
        {"fee": 22725, "new_mark_pct": 2},
    ),
    (
        f"performance-fee {SOPRARNO} --unit-return 3 --index-return 0.73 --days 100 --net-assets 10000000",
        {"excess_pct": 2, "fee": 30000},
    ),
    (f"{FONDACO_BUY} 2025-04-14T16:59 --amount 300000", {"reference_day": "2025-04-16"}),
    (f"{FONDACO_BUY} 2025-04-14T17:01 --amount 300000", {"reference_day": "2025-04-17"}),
    (f"{FONDACO_BUY} 2025-04-16T16:00 --amount 300000", {"reference_day": "2025-04-22"}),
    (f"{FONDACO_SELL} 1000", {"reference_day": "2025-12-29"}),
    (f"{FONDACO_BUY} 2025-04-14T10:00 --amount 200000", "of €250,000.00; under art. 8"),
    (f"{FONDACO_BUY} 2025-04-14T10:00 --amount 40000 --later", "later payment of €50,000.00"),
    (f"{FONDACO_BUY} 2025-04-14T10:00 --amount 300000 --non-professional", "of €500,000.00"),
    (
        f"fees {FONDACO} 'Classic A' --net-assets 3000000000",
        {"management_fee": 2700000, "depositary_fee": 510000},
    ),
    (f"fees {FONDACO} 'Classic A' --net-assets 100000000", {"nav_fee": 78000, "depositary_fee": 40000}),
    (
        f"fees {FONDACO} 'Classic A' --net-assets 100000000 --convention depositary_floor=last_part",
        {"depositary_fee": 50000},
    ),
    (
        f"simulate {FONDACO} 'Classic A' --net-assets 3000000000 --return 0 --index-return 0 "
        "--from 2025-01-01 --years 1",
        {"years.0.management_fee": 2700000},
    ),
    (
        f"simulate {FONDACO} 'Classic A' --net-assets 100000000 --return 0 --index-return 0 "
        "--from 2025-01-01 --years 1",
        {"years.0.nav_fee": 78000, "years.0.depositary_fee": 40000},
    ),
    (f"performance-fee {FONDACO} 'Institutional A' {RISING}", {"fee": 208000}),
    (f"performance-fee {FONDACO} 'Classic A' {RISING}", {"fee": 104000}),
    (f"performance-fee {FONDACO} 'Institutional A' {FALLING}", {"fee": 392000}),
    (f"performance-fee {FONDACO} 'Classic A' {FALLING}", {"fee": 0}),
    (f"performance-fee {FONDACO} 'Institutional A' {SOARING}", {"fee": 624000}),
    (f"performance-fee {FONDACO} 'Restricted A' {SOARING}", {"fee": 312000}),
    (
        f"{FONDACO_SELL} 160000 --net-assets 100000000",
        {"liquidity.may_be_priced_later": True, "liquidity.may_be_suspended": False},
    ),
    (f"{FONDACO_SELL} 310000 --net-assets 100000000", {"liquidity.may_be_suspended": True}),
    (f"{INTRA_BUY} 30000 --off-premises", {"entry_fee": 600, "fixed_fee": 5, "units": "5737.848"}),
    (f"{INTRA_BUY} 30000", {"entry_fee": 0, "fixed_fee": 5, "units": "5854.967"}),
    (f"{INTRA_BUY} 10000 --off-premises", {"entry_fee": "300.00"}),
    (f"{INTRA_BUY} 10001 --off-premises", {"entry_fee": "250.03"}),
    (f"{INTRA_BUY} 10000.50 --off-premises", "no entry-fee band covers €10,000.50"),
    (f"{INTRA_BUY} 20000 --off-premises --paid-before 40000 --redeemed-before 5000", {"entry_fee": 300}),
    (
        f"{INTRA_PLAN} --instalment 200 --count 120",
        {
            "entry_fee": 480,
            "instalments.0.entry_fee": 6,
            "instalments.79.entry_fee": 6,
            "instalments.80.entry_fee": 0,
            "instalments.0.fixed_fee": 5,
            "instalments.1.fixed_fee": 0.5,
        },
    ),
    (f"{INTRA_PLAN} --instalment 49 --count 120", "under the minimum plan instalment of €50.00"),
    (f"{INTRA_PLAN} --instalment 200 --count 241", "over the limit of 20"),
    (f"performance-fee {EQUITY} --unit-return 10 --index-return 6 --net-assets 50000000", {"fee": 400000}),
    (f"performance-fee {EQUITY} --unit-return -1 --index-return -6 --net-assets 50000000", {"fee": 0}),
    (
        f"performance-fee {SHORT_TERM} --unit-return 8 --index-return 2 --net-assets 50000000",
        {"fee": 400000, "before_ceilings": 600000},
    ),
    (
        "performance-fee 'Intra Assoluto' --unit-return 7 --index-return 3 --net-assets 50000000",
        {"fee": 300000},
    ),
    (f"{DYNAMIC} 5.600", {"transfers.0.to_bond_fund": 600, "activation_fee": 10, "transfers.0.fee": 10}),
    (f"{DYNAMIC} 5.400", {"transfers": []}),
    (f"{DYNAMIC} 4.400 --nav 5.000", {"transfers.0.to_bond_fund": -600, "transfers.1.fee": 0}),
    (
        f"{INTRA_WITHDRAW} 600",
        {"withdrawals.0.outcome": "not executed", "units_left": 100, "revoked_on": "2008-04-03"},
    ),
    (f"{INTRA_WITHDRAW} 49", "under the minimum scheduled redemption of €50.00"),
    (f"nav-error {EQUITY} --published 5.005 --correct 5.000", {"error_pct": 0.1, "material": False}),
    (
        f"nav-error {EQUITY} --published 9.989 --correct 10 --redeemed-units 1000",
        {"material": True, "owed_to_redeemer": 11, "redeemer_may_be_passed_over": True},
    ),
]


@pytest.fixture(scope="module")
def real(shared, ingested):
    return ingested(sorted((shared / "real").glob("*.txt")))


@pytest.mark.parametrize(("command", "expected"), CASES, ids=[command for command, _ in CASES])
def test_case(real, command, expected):
    real.check(command, expected)


def total(rows, column):
    return sum(Decimal(row[column]) for row in rows)


def test_offer_dates_that_are_not_in_the_text_are_said_to_be_assumed(real):
    result = real.json(f"{SELLA_BUY} 10000 --received 2025-04-24T15:30")
    assert "not in the text" in {a["name"]: a["text"] for a in result["assumptions"]}["offer_end_date"]
    assert all(step["clause"] for step in result["steps"] if step["term"])


def test_offer_period_then_management_and_placement_fees(real):
    result = real.json(
        f"simulate {SELLA} D --net-assets 100000000 --return 4 --from 2022-01-03 --to 2027-12-31 "
        "--offer-end 2022-03-31 --launch --set depositary_fee_pct=none --set nav_fee_pct=none"
    )
    ledger = result["ledger"]
    days = {row["day"]: row for row in ledger}
    assert total([row for row in ledger if row["day"] <= "2022-03-31"], "management_fee") == 0
    daily = Decimal(days["2022-05-04"]["fee_base"]) * Decimal("0.014") / 365
    assert abs(Decimal(days["2022-05-04"]["management_fee"]) - daily) <= Decimal("0.01")
    paid = [row["day"] for row in ledger if Decimal(row["fees_paid"])]
    assert paid[:4] == ["2022-04-01", "2022-07-01", "2022-10-03", "2023-01-02"]
    assert total(ledger, "placement_fee") == Decimal(days["2022-04-01"]["fees_paid"]) == 2_000_000
    assert max(row["day"] for row in ledger if Decimal(row["placement_fee"])) == "2027-03-31"
    assert [row["nav"] == "10.000" for row in ledger[:62]] == [True] * 61 + [False]


def test_exit_fee_and_amortised_placement_fee_make_the_whole(real):
    steps = {s["what"]: s["arithmetic"] for s in real.json(f"{SOPRARNO_SELL} 2022-01-31T12:00")["steps"]}
    assert "= 0.599671%, under the table's 0.75%" in steps["Exit fee falls daily"]
    assert steps["Placement fee already borne"] == "3% − 0.599671% = 2.400329%"


def test_both_fees_stop_at_the_cap(real):
    result = real.json(
        f"simulate {SOPRARNO} --net-assets 10000000 --return 30 --index-return 0 --from 2019-01-01 --years 1"
    )
    (year,) = result["years"]
    charged = Decimal(year["management_fee"]) + Decimal(year["performance_fee"])
    assert round(charged / Decimal(year["average_assets"]) * 100, 4) == Decimal("1.7")
    assert all(row["performance_fee"] == row["crystallised"] for row in result["ledger"])
    assert total(result["ledger"][-20:], "management_fee") < total(result["ledger"][:20], "management_fee")


def test_accrued_daily_and_crystallised_yearly_and_on_redeemed_units(real, tmp_path):
    (tmp_path / "flows.csv").write_text("Data;Importo\n01/07/2025;-10000000\n")
    ledger = real.json(
        f"simulate {FONDACO} 'Institutional A' --net-assets 100000000 --return 8 --index-return 5 "
        f"--from 2025-01-01 --years 1 --flows '{tmp_path / 'flows.csv'}'"
    )["ledger"]
    assert [row["day"] for row in ledger if Decimal(row["crystallised"])] == ["2025-07-01", "2025-12-30"]
    assert all(Decimal(row["performance_fee"]) for row in ledger)


def test_three_breaches_each_with_its_clause(real):
    result = real.json("comply Fondaco --figure equity=36 --figure unlisted=21 --figure borrowing=11")
    breaches = {
        check["term"]: check["clause"] for check in result["checks"] if check["verdict"] == "breached"
    }
    assert list(breaches) == ["equity_max_pct", "unlisted_max_pct", "borrowing_max_pct"]
    assert len(set(breaches.values())) == 3


def test_average_rating_on_the_scale_of_the_appendix(real, tmp_path):
    (tmp_path / "p.csv").write_text("Titolo;Peso %;Rating\nA;30;BBB+\nB;70;AAA\n")
    real.check(
        f"comply {SHORT_TERM} '{tmp_path / 'p.csv'}'", {"average_rating": "AA-", "average_rating_score": 20.9}
    )


def test_every_class_has_a_cost_of_holding(real):
    costs = real.json(
        f"cost 'Bilanciato Internazionale' {SOPRARNO} Fondaco {EQUITY} 'Intra Flessibile' "
        "--amount 10000 --years 3 --return 4 --from 2025-01-01"
    )
    assert [cost.get("refusal") for cost in costs] == [None] * 15
    assert all(cost["unquantified"] and Decimal(cost["take_home"]) < Decimal("11248.64") for cost in costs)
