import inspect
import json
import subprocess
import sys
from datetime import UTC, date, datetime
from decimal import Decimal
from pathlib import Path

import pytest
from amendments.texts import PAIRS, regulation, run, stored

import regolario
from regolario import CORPUS, Database, Fund, Refusal, RegolarioError, calc
from regolario.db import Store

ROOT = Path(__file__).resolve().parents[1]
EXAMPLES = ROOT / "docs" / "examples"
ORDER = {"received": "2026-06-03 10:00", "nav": "10"}


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    path = tmp_path_factory.mktemp("api") / "regolario.db"
    return Database(stored(path, *PAIRS["langhe"], "aurora.md", "pollino.txt", "ofanto.md"))


@pytest.fixture(scope="module")
def fund(db):
    return db.fund("roverella")


def printed(db, *arguments):
    return json.loads(run(*arguments, "--db", db.path, "--json").stdout)


def modules_after(script):
    command = [sys.executable, "-c", f"import sys, regolario\n{script}\nprint(*sys.modules)"]
    return set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())


def test_importing_the_package_loads_nothing_else():
    assert {name for name in modules_after("") if name.startswith(("regolario", "pydantic"))} == {"regolario"}


def test_no_name_loads_a_slow_library():
    slow = {"spacy", "pdfplumber", "pypdfium2", "datasette", "docx", "openpyxl"}
    assert modules_after("from regolario import *").isdisjoint(slow)


def test_the_declared_names_exist_and_are_documented():
    manual = (ROOT / "docs" / "api.md").read_text("utf-8")
    classes = (Database, Fund, regolario.Amendment, regolario.Comparison)
    members = [name for kind in classes for name in vars(kind) if not name.startswith("_")]
    assert all(getattr(regolario, name) for name in regolario.__all__)
    assert [name for name in (*regolario.__all__, *members) if f"`{name}" not in manual] == []
    assert not hasattr(regolario, "Store")


# Each method, its calculation, and the inputs that it takes in another form.
CALCULATIONS = {
    "subscribe": (calc.subscribe, ()),
    "redeem": (calc.redeem, ()),
    "switch": (calc.switch, ()),
    "plan": (calc.savings_plan, ()),
    "withdraw": (calc.withdrawal_plan, ()),
    "rebalance": (calc.rebalance, ()),
    "simulate": (calc.simulate, ("gross", "index")),
    "fees": (calc.yearly_fees, ()),
    "performance_fee": (calc.performance_fee, ()),
    "coupon": (calc.coupon, ()),
    "cost": (calc.holding_cost, ()),
    "comply": (calc.check_limits, ("positions",)),
    "nav_error": (calc.nav_error, ()),
}


@pytest.mark.parametrize("name", CALCULATIONS)
def test_a_method_offers_every_input_of_its_calculation(name):
    calculate, reshaped = CALCULATIONS[name]
    offered, taken = (set(inspect.signature(f).parameters) for f in (getattr(Fund, name), calculate))
    assert taken - offered == {"fund", "conventions", *reshaped}


@pytest.mark.parametrize(
    ("name", "share_class", "method", "inputs"),
    [
        ("roverella", None, "subscribe", {"amount": "10.000,50", **ORDER}),
        ("roverella", None, "redeem", {"units": "12,5", **ORDER}),
        ("roverella", None, "fees", {"net_assets": 5_000_000}),
        ("roverella", None, "nav_error", {"published": "10,02", "correct": 10, "redeemed_units": 500}),
        ("Ofanto", "D", "coupon", {"year": 2026, "units": 100, "proposed_pct": 2}),
    ],
)
def test_a_method_gives_what_its_command_prints(db, name, share_class, method, inputs):
    options = [f"--{key.removesuffix('_pct').replace('_', '-')}={value}" for key, value in inputs.items()]
    options += [f"--class={share_class}"] if share_class else []
    result = getattr(db.fund(name, share_class), method)(**inputs)
    assert result.as_json() == printed(db, method.replace("_", "-"), name, *options)


def test_a_calculation_uses_the_version_of_its_own_day(db, fund):
    def entry_fee(fund, received):
        return fund.subscribe(amount=10_000, received=received, nav=10).entry_fee

    assert (entry_fee(fund, "2025-06-03 09:00"), entry_fee(fund, "2026-06-03 09:00")) == (150, 100)
    assert entry_fee(db.fund("roverella", as_of="1/1/2025"), "2026-06-03 09:00") == 150


def test_a_moment_with_a_zone_is_turned_into_italian_time(fund):
    # The cut-off is 15:00, and Italy is two hours ahead in June.
    days = [
        fund.redeem(units=1, nav=10, received=datetime(2026, 6, 3, hour, 30, tzinfo=UTC)).reference_day
        for hour in (12, 13)
    ]
    assert days[0] < days[1]


@pytest.mark.parametrize("amount", [2500, "2500", "2.500,00", "€ 2,500.00", Decimal("2500.00")])
def test_an_amount_in_any_exact_form(fund, amount):
    assert fund.subscribe(amount=amount, **ORDER).units == Decimal("247.000")


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"amount": 2500.1}, "amount: 2500.1 is a float"),
        ({"amount": "2.500"}, "amount: '2.500' is ambiguous"),
        ({"amount": Decimal("NaN")}, "not a number"),
        ({"amount": True}, "not a number"),
        ({"amount": None}, "not a number"),
        ({"received": 20260603}, "received: 20260603 is not a date"),
        ({"off_premises": "no"}, "neither True nor False"),
    ],
)
def test_an_inexact_or_doubtful_argument_is_refused(fund, inputs, message):
    with pytest.raises(RegolarioError, match=message):
        fund.subscribe(**{"amount": 2500, **ORDER, **inputs})


def test_a_refusal_names_its_term(fund):
    with pytest.raises(Refusal) as refused:
        fund.subscribe(amount=100, **ORDER)
    assert refused.value.term == "min_initial_eur"


def test_terms_and_conventions_are_overridden_on_a_copy(fund):
    cheaper = fund.assuming(entry_fee_pct="0,5", fixed_fee_subscription_eur=None).with_conventions(
        unit_decimals=1
    )
    assert cheaper.subscribe(amount=2500, **ORDER).units == Decimal("248.7")
    assert (cheaper.term("entry_fee_pct").remark, fund.term("Entry fee").text) == ("supplied", "1%")
    for wrong in ({"management_fee_pct": 1.1}, {"management_fee_pct": 99}, {"no_such_term": 1}):
        with pytest.raises(RegolarioError):
            fund.assuming(**wrong)


def test_a_term_has_its_state_and_evidence(fund):
    fee = fund.term("management_fee_pct")
    assert (fee.value, fee.state, fee.clause, fee.page) == (Decimal("1.40"), "stated", "B.3.1", 2)
    assert fund.term("exit_fee_pct")[2:5] == ((0,), "not_applicable", "not charged")
    assert fund.term("min_subsequent_eur")[2:4] == (None, "not_found")


def test_series_come_from_files_or_pairs(db, fund):
    files = {"returns": EXAMPLES / "returns.csv", "flows": str(EXAMPLES / "flows.csv")}
    options = [f"--{name}={path}" for name, path in files.items()]
    simulated = fund.simulate(net_assets=10**8, **files)
    assert simulated.as_json() == printed(db, "simulate", "roverella", "--net-assets=100000000", *options)
    navs = [("2026-05-06", "10"), (date(2026, 6, 3), 20)]
    short = fund.assuming(plan_min_years=None)
    plan = short.plan(instalment=1000, count=2, start="2026-05-06", navs=navs)
    assert [row.nav for row in plan.instalments] == [10, 20]
    with pytest.raises(RegolarioError, match=r"navs: 10\.5 is a float"):
        fund.plan(instalment=1000, count=1, start="2026-05-06", navs=[("2026-05-06", 10.5)])
    with pytest.raises(RegolarioError, match="either gross_return_pct or returns"):
        fund.simulate(net_assets=10**8, start="2026-01-01", end="2026-12-31")


def test_the_other_calculations(db, fund):
    equity = db.fund("Pollino Azionario")
    switched = equity.switch(db.fund("Pollino Obbligazionario"), units=500, target_nav=5, **ORDER)
    assert switched.target_units == switched.net_amount / 5
    withdrawn = equity.withdraw(units=1000, amount=500, count=2, start="2026-06-03", nav=10)
    assert withdrawn.units_left == 900
    balanced = equity.assuming(rebalancing_threshold_pct=10, rebalancing_fee_eur=None)
    assert balanced.rebalance(units=2000, navs=[("2026-06-03", 10), ("2026-06-04", 13)]).equity_units < 2000
    assert equity.performance_fee(unit_return_pct=1, index_return_pct=5, net_assets=10**7).fee == 0
    assert fund.comply(measured={"equity": 99}).breached == 1
    assert fund.comply(EXAMPLES / "portfolio.csv").checks
    cost = fund.cost(amount=10_000, years=1, gross_return_pct=0, start="2026-06-03")
    assert cost.total_cost + cost.take_home == 10_000


def test_explain_prints_the_steps(fund, capsys):
    regolario.explain(fund.subscribe(amount=2500, **ORDER))
    assert "B.3.2" in capsys.readouterr().out


def test_reading_a_file_gives_the_terms_of_the_command():
    path = CORPUS / "elba.md"
    assert regolario.read(str(path)) == regulation("elba.md")
    assert regolario.terms(path) == json.loads(run("terms", path, "--json").stdout)


def test_ingesting_warns_of_a_bad_file_and_stores_the_rest(tmp_path):
    db = Database(tmp_path / "new.db")
    with pytest.raises(RegolarioError):
        db.funds()
    with pytest.warns(UserWarning, match="missing.pdf"):
        failed, done = db.ingest(tmp_path / "missing.pdf", CORPUS / "iseo.txt")
    assert (bool(failed.error), done.error) == (True, None)
    assert [fund.share_class for fund in db.funds()] == ["Alfa", "Beta", "Fondatori"]


def test_a_diff_of_versions_or_of_files(db, tmp_path):
    amendment = db.diff("roverella", old=date(2025, 1, 1), new=2, published="2026-02-02")
    assert amendment.as_json() == printed(db, "diff", "roverella", "--published=2026-02-02")
    assert (
        regolario.diff(*map(regulation, PAIRS["langhe"]), published="2/2/2026").changes == amendment.changes
    )
    fee = next(change for change in amendment.changes if change.term == "management_fee_pct")
    assert (fee.old.value, fee.effect, fee.earliest_day) == (Decimal("1.28"), "adverse", date(2026, 4, 4))
    amendment.save_memo(tmp_path / "memo.docx")
    with pytest.raises(RegolarioError, match="exists"):
        amendment.save_memo(tmp_path / "memo.docx")


def test_a_comparison_and_its_exports(db, tmp_path):
    comparison = db.compare("roverella", "Ofanto:D", as_of="2026-01-01")
    assert comparison.as_json() == printed(db, "compare", "roverella", "Ofanto:D", "--as-of=2026-01-01")
    assert comparison.term("management_fee_pct")[0].value == Decimal("1.28")
    assert "manager" in comparison.differences
    assert db.compare().labels == tuple(fund.label for fund in db.funds())
    for kind in ("xlsx", "csv", "openfunds"):
        getattr(comparison, f"save_{kind}")(tmp_path / kind)
    assert b"OFST452010" in (tmp_path / "openfunds").read_bytes()
    assert b"management_fee_pct" in (tmp_path / "csv").read_bytes()
    assert (tmp_path / "xlsx").read_bytes().startswith(b"PK")


def test_a_notebook_shows_text_as_text(tmp_path):
    db = Database(stored(tmp_path / "markup.db", *PAIRS["langhe"]))
    with Store(db.path) as store:
        store.correct("roverella", "management_fee_pct", "2", by="<b>Legal</b>")
    for shown in (db.compare("roverella"), db.diff("roverella")):
        assert "&lt;b&gt;Legal" in shown._repr_html_()
        assert "<b>" not in shown._repr_html_()
