"""Every mechanism on the sample regulations: from the text alone, through the store and the commands."""

import shlex
from datetime import timedelta
from decimal import Decimal

import pytest

from regolario.db import Store

OFANTO = "Ofanto --class D"
EQUITY = "'Pollino Azionario'"
BONDS = "'Pollino Obbligazionario'"

OFANTO_BUY = f"subscribe {OFANTO} --amount 5000 --nav 10 --received"
OFANTO_SELL = f"redeem {OFANTO} --units 1000 --nav 10.5 --received"
POLLINO_BUY = f"subscribe {EQUITY} --nav 5.123 --received 2025-03-03T10:00 --amount"
POLLINO_PLAN = f"plan {EQUITY} --from 2025-03-03 --off-premises"
POLLINO_WITHDRAW = f"withdraw {EQUITY} --units 100 --nav 5 --from 2025-03-03 --count 6 --amount"
POLLINO_REBALANCE = f"rebalance {EQUITY} --units 1000 --from 2025-03-03 --nav 5 --nav"
SILA_BUY = "subscribe Sila --class Ordinaria --nav 100 --received"
SILA_SELL = (
    "redeem Sila --class Ordinaria --nav 100 --received 2025-12-23T12:01 --net-assets 100000000 --units"
)
ASSETS = "--net-assets 108000000 --average-assets 104000000"
FALLING = "--unit-return -2 --index-return -6 --net-assets 98000000 --average-assets 99000000"

CASES = {
    # Offer period, placement fee, coupons.
    "in the offer": (
        f"{OFANTO_BUY} 2025-03-31T14:00",
        {"reference_day": "2025-03-31", "settlement_day": "2025-04-01", "fixed_fee": 6, "units": "499.400"},
    ),
    "before the offer": (
        f"{OFANTO_BUY} 2025-01-03T10:00 --as-of 2025-01-07",
        "the offer opens on 2025-01-07",
    ),
    "after the offer": (f"{OFANTO_BUY} 2025-03-31T14:01", "closed on 2025-03-31"),
    "offer extended": (f"{OFANTO_BUY} 2025-04-10T10:00 --offer-end 2025-04-30", {"net_amount": 4994}),
    "electronic confirmation": (f"{OFANTO_BUY} 2025-02-03T10:00 --electronic", {"fixed_fee": 2}),
    "value date": (f"{OFANTO_BUY} 2025-02-03T10:00 --value-date 2025-02-06", {"reference_day": "2025-02-06"}),
    "off-premises": (f"{OFANTO_BUY} 2025-02-04T10:00 --signed 2025-02-03", {"reference_day": "2025-02-11"}),
    # 2.5% x 913/1826 of the 10000 paid, under the table's 1.5%.
    "exit fee falls daily": (
        f"{OFANTO_SELL} 2027-09-30T10:00",
        {"exit_fee": 125, "net_amount": 10367, "pay_by": "2027-10-15"},
    ),
    "no exit fee in the offer": (f"{OFANTO_SELL} 2025-03-31T10:00", {"exit_fee": 0}),
    "no exit fee after the table": (f"{OFANTO_SELL} 2030-04-01T10:00", {"exit_fee": 0}),
    # Monday 4 October is a national holiday.
    "exactly large": (
        f"{OFANTO_SELL} 2027-09-30T10:00 --net-assets 350000",
        {"liquidity.may_be_priced_later": True, "liquidity.latest_reference_day": "2027-10-07"},
    ),
    "quick": (
        f"{OFANTO_SELL} 2025-03-11T10:00 --subscribed 2025-03-03",
        {"liquidity.may_be_priced_later": True},
    ),
    "just not quick": (
        f"{OFANTO_SELL} 2025-03-12T10:00 --subscribed 2025-03-03 --net-assets 350001",
        {"liquidity.may_be_priced_later": False},
    ),
    "lowest coupon": (f"coupon {OFANTO} --year 2025 --proposed 1", {"per_unit": "0.150"}),
    "highest coupon": (f"coupon {OFANTO} --year 2029 --proposed 5", {"per_unit": "0.350"}),
    "coupon paid": (
        f"coupon {OFANTO} --year 2026 --proposed 2 --units 1000",
        {"net_amount": 198.5, "latest_ex_date": "2027-02-01", "may_be_paid_in_units": False},
    ),
    "small electronic coupon": (
        f"coupon {OFANTO} --year 2026 --proposed 2 --units 70 --electronic",
        {"net_amount": 14, "may_be_paid_in_units": True},
    ),
    "coupon declined": (f"coupon {OFANTO} --year 2026 --declined", {"per_unit": 0}),
    "coupons are over": (f"coupon {OFANTO} --year 2030 --proposed 2", {"per_unit": 0}),
    "accumulating class": ("coupon Ofanto --class A --year 2026 --proposed 2", {"per_unit": 0}),
    "fixed coupon": ("coupon Brenta --year 2026 --units 4000", {"gross_amount": 650}),
    "coupon out of income": (
        "coupon 'Benaco Tesoro' --year 2024 --declared 0,12 --units 500",
        {"gross_amount": 60},
    ),
    "bounded coupon as an amount": (f"coupon {OFANTO} --year 2026 --declared 0,9", "give the rate"),
    # Exit fees.
    "exit fee by date, the text's own example": (
        "redeem Brenta --units 4000 --nav 5.3 --received 2026-03-10T10:00",
        {"exit_fee": 360, "reference_day": "2026-03-16"},
    ),
    "exit fee by holding period": (
        "redeem 'Dolomiti Misto' --class T --units 1000 --nav 6 --received 2007-03-05T10:00 "
        "--subscribed 2005-09-01",
        {"exit_fee": 111},
    ),
    # Entry fees and plans.
    "banded fee": (f"{POLLINO_BUY} 30000 --off-premises", {"entry_fee": 660, "units": "5726.332"}),
    "direct": (f"{POLLINO_BUY} 30000", {"entry_fee": 0, "net_amount": 29996}),
    "top of a band": (f"{POLLINO_BUY} 15000 --off-premises", {"entry_fee": 420}),
    "next band": (f"{POLLINO_BUY} 15000,01 --off-premises", {"entry_fee": 330}),
    "accumulation right": (
        f"{POLLINO_BUY} 10000 --off-premises --paid-before 40000 --redeemed-before 5000",
        {"entry_fee": 140},
    ),
    # 2.2% of 24000 is 528: 8 on each of the first 66.
    "plan loading": (
        f"{POLLINO_PLAN} --instalment 200 --count 120",
        {"entry_fee": 528, "instalments.65.entry_fee": 8, "instalments.66.entry_fee": 0, "fixed_fees": 96.25},
    ),
    "plan fee upfront": (
        "plan 'Aurora Azioni' --class A --instalment 200 --count 240 --at-opening 6 --from 2025-04-01",
        {"entry_fee": 1320, "instalments.0.entry_fee": 396, "instalments.0.amount": 1200},
    ),
    "small instalment": (f"{POLLINO_PLAN} --instalment 59 --count 120", "instalment of €60.00"),
    "long plan": (f"{POLLINO_PLAN} --instalment 200 --count 181", "over the limit of 15"),
    "scheduled redemptions run out": (
        f"{POLLINO_WITHDRAW} 300",
        {"net_amount": 297, "withdrawals.1.outcome": "not executed", "revoked_on": "2025-06-03"},
    ),
    "small scheduled redemption": (f"{POLLINO_WITHDRAW} 99", "redemption of €100.00"),
    "rebalancing up": (f"{POLLINO_REBALANCE} 5.5", {"transfers.0.to_bond_fund": 500, "fees": 24}),
    "rebalancing at the threshold": (f"{POLLINO_REBALANCE} 5.4", {"transfers": []}),
    "rebalancing down": (f"{POLLINO_REBALANCE} 4.5", {"transfers.0.to_bond_fund": -500}),
    "switch": (
        f"switch {EQUITY} --to {BONDS} --units 1000 --nav 6 --to-nav 5 --received 2025-04-24T11:00",
        {"reference_day": "2025-04-24", "target_reference_day": "2025-04-28", "target_units": "1199.600"},
    ),
    # Notice, minimums, size.
    "notice": (
        f"{SILA_BUY} 2025-04-14T16:00 --amount 200000",
        {"reference_day": "2025-04-17", "settlement_day": "2025-04-23"},
    ),
    "notice over Easter": (f"{SILA_BUY} 2025-04-14T16:01 --amount 200000", {"reference_day": "2025-04-22"}),
    "waivable minimum": (f"{SILA_BUY} 2025-04-14 --amount 150000", "under art. 3.3 the manager may waive it"),
    "later minimum": (f"{SILA_BUY} 2025-04-14 --amount 20000 --later", "later payment of €25,000.00"),
    "non-professional": (f"{SILA_BUY} 2025-04-14 --amount 300000 --non-professional", "of €500,000.00"),
    "large": (
        f"{SILA_SELL} 130000",
        {
            "reference_day": "2025-12-30",
            "pay_by": "2026-01-13",
            "liquidity.may_be_priced_later": True,
            "liquidity.may_be_suspended": False,
        },
    ),
    "gated": (
        f"{SILA_SELL} 400000",
        {"liquidity.may_be_suspended": True, "liquidity.units_if_gated": 200000},
    ),
    "conversion fee": (
        "switch Sila --class Enti --to-class Ordinaria --units 3000 --nav 100 --to-nav 100 "
        "--received 2025-05-05",
        {"switch_fee": 300, "reference_day": "2025-05-07"},
    ),
    # Fund fees.
    "ceiling": ("fees Sila --class Sostenitori --net-assets 1000000000", {"management_fee": 900000}),
    "floors": ("fees Sila --class Enti --net-assets 100000000", {"depositary_fee": 35000, "nav_fee": 48000}),
    "relative mark": (
        f"performance-fee Sila --class Ordinaria --unit-return 8 --index-return 5 --mark 1 {ASSETS}",
        {"fee": 249600, "new_mark_pct": 3},
    ),
    "performance fee ceiling": (
        f"performance-fee Sila --class Enti --unit-return 14 --index-return 5 {ASSETS}",
        {"fee": 416000, "before_ceilings": 748800},
    ),
    "falling market": (f"performance-fee Sila --class Enti {FALLING}", {"fee": 313600}),
    "falling market, needing a gain": (f"performance-fee Sila --class Sostenitori {FALLING}", {"fee": 0}),
    "daily margin": (
        f"performance-fee {OFANTO} --unit-return 3 --index-return 0.6 --days 100 --net-assets 10000000",
        {"excess_pct": 2, "fee": 24000},
    ),
    "absolute mark, the text's own example": (
        "performance-fee Brenta --unit-return 2 --net-assets 60000000",
        {"fee": 150000},
    ),
    "benchmark net of tax": (
        f"performance-fee {EQUITY} --unit-return 10 --index-return 8 --net-assets 50000000 "
        "--convention benchmark_tax_pct=12,5",
        {"fee": 270000},
    ),
    "benchmark needing a gain": (f"performance-fee {EQUITY} {FALLING}", {"fee": 0}),
    "recovery": (
        f"performance-fee {EQUITY} --unit-return 10 --index-return 6 --earlier-excess '-5; 2' "
        "--net-assets 50000000",
        {"fee": 90000},
    ),
    "no more than the management fee": (
        f"performance-fee {BONDS} --unit-return 8 --index-return 2 --net-assets 50000000",
        {"fee": 350000, "before_ceilings": 540000},
    ),
    "hurdle": (
        "performance-fee 'Pollino Ritorno' --unit-return 7 --index-return 3 --net-assets 50000000",
        {"fee": 312500},
    ),
    "a hurdle over an index needs that index": (
        "performance-fee 'Pollino Ritorno' --unit-return 7 --net-assets 50000000",
        "give the index's return",
    ),
    # Compliance.
    "limits": (
        "comply Sila --figure equity=41 --figure unlisted=16 --figure borrowing=9",
        {"breached": 3, "passed": 1, "not_judged": 3},
    ),
    "immaterial error": (f"nav-error {EQUITY} --published 5.005 --correct 5", {"material": False}),
    "material error": (
        f"nav-error {EQUITY} --published 9.989 --correct 10 --redeemed-units 2000",
        {"material": True, "owed_to_redeemer": 22, "redeemer_may_be_passed_over": True},
    ),
    "closed-end fund": ("fees Cervino --class A --net-assets 1000000", "closed-end fund"),
}


@pytest.mark.parametrize(("command", "expected"), CASES.values(), ids=CASES)
def test_case(corpus, command, expected):
    corpus.check(command, expected)


def total(rows, column):
    return sum(Decimal(row[column]) for row in rows)


def test_a_target_date_fund_from_its_launch(corpus):
    ledger = corpus.json(
        f"simulate {OFANTO} --net-assets 100000000 --return 2 --index-return 2 "
        "--from 2025-01-07 --years 6 --launch"
    )["ledger"]
    assert [row["nav"] == "10.000" for row in ledger[:16]] == [True] * 15 + [False]
    assert total([row for row in ledger if row["day"] <= "2025-03-31"], "management_fee") == 0
    assert total(ledger, "placement_fee") == 2_500_000
    coupons = {row["day"]: row["distribution"] for row in ledger if Decimal(row["distribution"])}
    assert list(coupons) == ["2026-02-02", "2027-02-01", "2028-01-31", "2029-01-31", "2030-01-31"]
    assert set(coupons.values()) == {"1500000.00"}


def test_a_fee_charged_daily_stops_at_the_cap(corpus):
    result = corpus.json(
        "simulate Ofanto --class A --net-assets 10000000 --return 30 --index-return 0 "
        "--from 2026-01-01 --years 1"
    )
    (year,) = result["years"]
    charged = Decimal(year["management_fee"]) + Decimal(year["performance_fee"])
    assert round(charged / Decimal(year["average_assets"]) * 100, 4) == Decimal("1.9")
    assert all(row["performance_fee"] == row["crystallised"] for row in result["ledger"])


def test_average_rating_on_the_scale_of_the_appendix(corpus, tmp_path):
    (tmp_path / "p.csv").write_text("Titolo;Tipo;Peso %;Rating\nA;bond;70;BBB-\nB;bond;30;AAA\n")
    result = corpus.json(f"comply {BONDS} '{tmp_path / 'p.csv'}'")
    verdicts = {check["term"]: check["verdict"] for check in result["checks"]}
    assert (result["average_rating_score"], result["average_rating"]) == ("11.7", "BBB+")
    assert (verdicts["average_rating_min"], verdicts["duration_max_years"]) == (
        "breached",
        "cannot be judged",
    )


def test_the_cost_of_holding_names_what_it_leaves_out(corpus):
    costs = corpus.json(
        f"cost Ofanto:A Sila:Enti {EQUITY} --amount 10000 --years 3 --return 4 --from 2025-01-07"
    )
    assert all("spese di revisione" in cost["unquantified"] for cost in costs)


def test_every_open_class_can_be_bought_sold_held_and_simulated(corpus):
    refusals = []
    for fund in corpus.json("funds"):
        with Store(corpus.db) as store:
            classes = store.lookup(fund["name"]).fund.classes
        for terms in classes:
            if terms.term("fund_kind").value == "aif_closed":
                continue
            day = terms.term("effective_date").value + timedelta(10)
            later = day + timedelta(400)
            named = shlex.join([fund["name"], *(["--class", terms.name] if terms.name else [])])
            for command in (
                f"subscribe {named} --amount 60000000 --nav 5 --received {day}T10:00",
                f"redeem {named} --units 100 --nav 5 --received {later}T10:00 --subscribed {day}",
                f"cost {named} --amount 10000 --years 1 --return 4 --from {day}",
                f"simulate {named} --net-assets 50000000 --return 4 --index-return 2 --years 1 --from {day}",
            ):
                if (result := corpus.run(command)).exit_code:
                    refusals.append(result.stderr)
    assert refusals == []
