import csv
import io
import json
import zipfile
from contextlib import chdir
from datetime import time
from pathlib import Path

import openpyxl
import pytest
from amendments.texts import PAIRS, regulation, run, stored

from regolario.db import Store

ROVERELLA = "Roverella Bilanciato Solidale"


@pytest.fixture(autouse=True)
def folder(tmp_path):
    with chdir(tmp_path):
        stored("regolario.db", *PAIRS["langhe"], "elba.md")
        yield


def compare(*arguments, as_of="2026-05-01", fails=False):
    return run("compare", *arguments, "--as-of", as_of, fails=fails)


def printed_rows(*arguments, delimiter=",", **options):
    text = compare(*arguments, "-", **options).stdout_bytes.decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text, newline=""), delimiter=delimiter))


def workbook(*arguments):
    compare(*arguments, "--xlsx", "funds.xlsx")
    return openpyxl.load_workbook("funds.xlsx")


def line(output, label):
    return " ".join(next(line for line in output.splitlines() if line[2:].startswith(f"{label}  ")).split())


def test_classes_side_by_side_with_differences_marked():
    output = compare("Elba Credito", "--clauses").stdout
    assert (
        line(output, "Management fee") == "* Management fee 1.28% a year [Scheda 2] 1.34% a year [Scheda 2]"
    )
    assert line(output, "Entry fee").startswith("Entry fee 1.65%")
    assert "Entry fee" not in compare("Elba Credito", "--differences").stdout


@pytest.mark.parametrize(
    ("day", "fee"), [("2026-04-14", "1.28"), ("2026-04-15", "1.40"), ("2001-01-01", "1.28")]
)
def test_the_version_in_force(day, fee):
    result = compare("roverella", "--term", "Commissione di gestione", "--json", as_of=day)
    (row,) = json.loads(result.stdout)["terms"]
    assert row["values"][0]["value"] == fee
    assert ("before the first" in result.stderr) == day.startswith("2001")


def test_choosing_classes_or_everything():
    def columns(*arguments):
        return [c["share_class"] for c in json.loads(compare(*arguments, "--json").stdout)["columns"]]

    assert columns("Elba Credito:d", "roverella", "Elba Credito:D") == ["D", None]
    assert len(columns("--all")) == 6
    assert "its classes are C, D" in compare("Elba Credito:Z", fails=True).stderr
    assert "name the funds" in compare(fails=True).stderr


def test_the_workbook_holds_numbers_that_link_to_their_clauses():
    book = workbook("roverella", "Elba Credito:C")
    rows = {row[0].value: row for row in book["Comparison"].iter_rows()}
    _, italian, differs, fee, clause, *_ = rows["Management fee"]
    assert (italian.value, differs.value, fee.value, clause.value) == (
        "Commissione di gestione",
        "≠",
        1.4,
        "B.3.1",
    )
    assert "all'1,40%" in book["Clauses"][clause.hyperlink.location.removeprefix("Clauses!")].value
    assert rows["Redemption cut-off"][3].value == time(15)
    assert rows["Minimum later payment"][3].value == "not found"
    assert book["Sources"]["D2"].value == "langhe-2026.pdf"


def test_csv_tells_zero_from_not_found_and_speaks_italian():
    rows = {
        r["term"]: r for r in printed_rows("roverella", "Elba Piccole", "--csv") if r["fund"] == ROVERELLA
    }
    assert [rows["management_fee_pct"][key] for key in ("value", "clause", "page")] == ["1.40", "B.3.1", "2"]
    assert (rows["exit_fee_pct"]["value"], rows["exit_fee_pct"]["state"]) == ("0", "not_applicable")
    assert (rows["min_subsequent_eur"]["value"], rows["min_subsequent_eur"]["state"]) == ("", "not_found")
    (row,) = printed_rows("roverella", "--term", "management_fee_pct", "--italian", "--csv", delimiter=";")
    assert row["value"] == "1,40"


def test_openfunds_has_fractions_flags_and_blanks():
    plain, with_mark = printed_rows("roverella", "Elba Credito:C", "--openfunds")
    fields = ("010110", "020050", "452010", "451320", "400230", "400260", "430100")
    assert [plain[f"OFST{field}"] for field in fields] == [
        ROVERELLA,
        "",
        "0.014",
        "0.01",
        "1000.00",
        "",
        "15:00",
    ]
    assert [with_mark[f"OFST{field}"] for field in ("451027", "451030", "451155")] == ["yes", "0.11", "yes"]


def test_a_correction_is_used_and_shown_everywhere():
    with Store("regolario.db") as store:
        store.correct("Elba Piccole", "management_fee_pct", "1,11", by="Legal")
    assert "1.11% a year [corrected]" in compare("Elba Piccole").stdout
    (row,) = printed_rows("Elba Piccole", "--term", "management_fee_pct", "--csv")
    assert (row["value"], row["remark"][:18]) == ("1.11", "corrected by Legal")
    (row,) = printed_rows("Elba Piccole", "--openfunds")
    assert row["OFST452010"] == "0.0111"
    assert "corrected by Legal" in row["notes"]
    assert any(
        "corrected by Legal" in (cell.value or "") for cell in workbook("Elba Piccole")["Comparison"]["E"]
    )


@pytest.mark.parametrize("name", ["=1+1", "+Alfa", "-Alfa", "@Alfa", " =A1", "＝A1"])
def test_text_never_becomes_a_formula(name):
    text = regulation("iseo.txt")
    named = text.model_copy(update={"funds": (text.funds[0].model_copy(update={"name": f"{name} Sebino"}),)})
    with Store("regolario.db") as store:
        store.save(named, b"other", f"{name}\x07.txt")
    for option in ("--csv", "--openfunds"):
        assert next(iter(printed_rows("Sebino", option)[0].values())) == f"'{name} Sebino"
    cell = workbook("Sebino")["Sources"]["A2"]
    assert (cell.value, cell.data_type, cell.quotePrefix) == (f"{name} Sebino", "s", True)
    with zipfile.ZipFile("funds.xlsx") as book:
        assert not any(b"<f>" in book.read(part) for part in book.namelist())


def test_an_export_never_replaces_the_database():
    before = Path("regolario.db").read_bytes()
    compare("roverella", "--csv", "regolario.db", "--overwrite", fails=True)
    assert Path("regolario.db").read_bytes() == before
