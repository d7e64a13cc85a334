"""The calculation commands as a person meets them: what they print, and how they say no."""

from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

from regolario.calc import Conventions

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
BUY = "subscribe 'pollino azionario' --nav 5,123 --off-premises"
SELL = "redeem 'Pollino Azionario' --nav 5 --received 2025-03-03"
SIMULATE = "simulate Sila --class Enti --net-assets 100000000"
YEAR = f"{SIMULATE} --return 4 --index-return 2 --from 2025-01-01 --years 1"


def example(name):
    return f"'{EXAMPLES / name}'"


def lines(result):
    assert result.exit_code == 0, result.stderr
    return [" ".join(line.split()) for line in result.stdout.splitlines()]


def test_an_order_reads_as_figures_then_steps_with_clauses_then_assumptions(corpus):
    printed = lines(corpus.run(f"{BUY} --amount 30000 --received 2025-03-03T10:00"))
    assert printed[0] == "Pollino Azionario Globale"
    assert printed.index("Units 5726.332") < printed.index("Steps") < printed.index("Assumptions")
    assert any(line.endswith("Entry fee: 2.2% × €30,000.00 = €660.00 [clause B.7.1]") for line in printed)
    assert "- Units are rounded down to 3 decimals. [unit_decimals]" in printed


def test_json_has_exact_figures_and_the_quote_behind_each_step(corpus):
    result = corpus.json(f"{SELL} --units 100")
    assert [result[key] for key in ("reference_day", "exit_fee", "net_amount", "pay_by")] == [
        "2025-03-03",
        "0.00",
        "497.00",
        "2025-03-13",
    ]
    (fee,) = (step for step in result["steps"] if step["term"] == "fixed_fee_redemption_eur")
    assert "3 euro" in fee["evidence"]["quote"]


@pytest.mark.parametrize(
    "typed",
    [
        "--amount 30.000,00 --received '03/03/2025 12.31'",
        "--amount '€ 30 000' --received '3 marzo 2025 ore 12,31'",
        "--amount 30,000.00 --received 2025-03-03T11:31Z",
    ],
)
def test_amounts_and_moments_typed_either_way(corpus, typed):
    assert corpus.json(f"{BUY} {typed}") == corpus.json(f"{BUY} --amount 30000 --received 2025-03-03T12:31")


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (f"{BUY} --amount 30.000 --received 2025-03-03", "'30.000' is ambiguous"),
        (f"{BUY} --amount 30000 --received 03/03/25", "write the year with four digits"),
        (f"{BUY} --amount 30000 --received 03/25/2025", "the day comes before the month"),
        (f"{BUY} --amount -5 --received 2025-03-03", "must be above zero"),
        (f"{BUY} --amount 1000,005 --received 2025-03-03", "fractions of a cent"),
        (f"{BUY} --amount 30000 --received 2101-03-03", "the calendar covers"),
        (f"{SELL} --units 1.000", "write 1000 or 1"),
        (f"{SELL} --units 10 --amount 50", "either a number of units or an amount"),
        (f"{SELL} --units 0,1", "does not cover the charges"),
        (f"{SELL} --units 10 --convention rounding=up", "convention rounding"),
        (f"{SELL} --units 10 --set exit_fee=molto", "'molto' is not a number"),
        ("fees Sila --net-assets 1000000", "Ordinaria"),
        ("fees Inesistente --net-assets 1000000", "no fund is called"),
        ("plan Brenta --instalment 100 --count 12", "--set plan_min_instalment_eur=VALUE"),
        (f"{SIMULATE} --return 4 --years 1", "measured against an index"),
        (f"{SIMULATE} --return 4", "either --to or --years"),
        (f"{SIMULATE} --returns absent.csv", "absent.csv"),
        (f"{SIMULATE} --returns {example('portfolio.csv')}", "portfolio.csv: no header row"),
        ("comply Sila", "give a portfolio"),
        ("comply Sila --figure azioni=30", "there is no measure 'azioni'"),
    ],
)
def test_what_cannot_be_done_ends_in_one_line_with_the_cause(corpus, command, cause):
    result = corpus.run(command)
    assert result.exit_code in (1, 2)
    assert result.stdout == ""
    assert result.stderr.splitlines()[-1].startswith("Error: ")
    assert cause in result.stderr.splitlines()[-1]


def test_units_that_might_be_thousands_are_read_with_a_warning(corpus):
    result = corpus.run(f"{SELL} --units 1.500")
    assert "Gross amount €7.50" in lines(result)
    assert "for thousands, write 1500" in result.stderr
    assert corpus.run(f"{SELL} --units 1,500").stderr == ""


def test_a_supplied_term_and_a_chosen_convention_show(corpus):
    printed = lines(corpus.run(f"{SELL} --units 333 --set exit_fee_pct=0,75 --convention rounding=down"))
    assert any(line.endswith("0.75% × €1,665.00 = €12.48 [supplied]") for line in printed)
    assert "- Euro amounts are rounded to the cent: down. [rounding]" in printed


def test_a_simulation_from_files_covers_their_year_and_works_one_accrual(corpus):
    series = example("returns.csv")
    result = corpus.json(f"{SIMULATE} --returns {series} --index {series} --flows {example('flows.csv')}")
    (year,) = result["years"]
    assert (result["start"], result["end"]) == ("2025-01-01", "2025-12-31")
    assert (year["flow"], year["depositary_fee"]) == ("2050000.50", "35000.00")
    steps = {step["what"]: step["arithmetic"] for step in result["steps"]}
    assert steps["Management fee on 2025-01-02"] == "0.35% × €99,993,000.00 × 2/365 = €1,917.67"


def test_the_ledger_is_written_for_excel_and_never_over_another_file(corpus, tmp_path):
    text, book = tmp_path / "ledger.csv", tmp_path / "ledger.xlsx"
    last = corpus.json(f"{YEAR} --ledger '{text}'")["ledger"][-1]
    row = text.read_text("utf-8-sig").splitlines()[-1].split(";")
    assert (row[0], row[-1]) == ("30/12/2025", last["nav"].replace(".", ","))
    corpus.json(f"{YEAR} --ledger '{book}'")
    assert Decimal(str(list(openpyxl.load_workbook(book).active.values)[-1][-1])) == Decimal(last["nav"])
    text.write_text("mine")
    corpus.check(f"{YEAR} --ledger '{text}'", "add --overwrite")
    assert text.read_text() == "mine"
    text.write_text("Data;Importo\n03/02/2025;500\n")
    corpus.check(f"{YEAR} --flows '{text}' --ledger '{text}' --overwrite", "is made from that file")


def test_costs_stand_side_by_side_and_a_refusal_spares_the_others(corpus):
    command = (
        "cost 'Pollino Azionario' Sila:Enti Cervino:A --amount 10000 --years 1 --return 4 --from 2025-01-01"
    )
    printed = lines(corpus.run(command))
    assert printed[0] == "€10,000.00 for 1 year at 4% a year before fees"
    assert {"Entry fee €280.00 €0.00", "Placement fee not found not found"} <= set(printed)
    assert sum(line.startswith("Not calculated: Cervino") for line in printed) == 1
    assert printed.count("- Amounts are before any tax withheld. [tax]") == 1
    assert [cost.get("term") for cost in corpus.json(command)] == [None, None, "fund_kind"]


def test_a_breach_fails_the_command_only_on_request(corpus):
    command = f"comply Sila {example('portfolio.csv')}"
    assert "Breached 1" in lines(corpus.run(command))
    assert corpus.run(f"{command} --fail-on-breach").exit_code == 3


@pytest.mark.parametrize(
    ("command", "line"),
    [
        ("plan Roverella --instalment 100 --count 36 --from 2025-01-02", "Nominal value €3,600.00"),
        ("withdraw 'Pollino Azionario' --units 100 --amount 100 --count 2", "Net amount €194.00"),
        (
            "switch 'Benaco Brezza' --to Maestrale --units 900 --nav 6 --to-nav 5 --received 2025-03-03",
            "Fixed fee €4.00",
        ),
        ("coupon Ofanto --class D --year 2026 --proposed 2%", "On each unit 0.200"),
        ("fees Sila --class Enti --net-assets 100.000.000", "Management fee €350,000.00"),
        ("performance-fee Brenta --unit-return 2 --net-assets 60000000", "Fee €150,000.00"),
        ("nav-error Brenta --published 5,01 --correct 5", "Material yes"),
    ],
)
def test_every_command_prints_its_figures_and_steps(corpus, command, line):
    assert {line, "Steps"} <= set(lines(corpus.run(command)))


def test_every_convention_is_documented():
    page = (EXAMPLES.parent / "calculations.md").read_text("utf-8")
    assert [name for name in Conventions.model_fields if f"| `{name}` |" not in page] == []
