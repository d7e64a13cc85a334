"""`terms`, `check` and `schema` as a user runs them."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner

from regolario.cli import main
from regolario.cli.finding_list import FAULTS, NOT_UNDERSTOOD
from regolario.extract import pipeline
from regolario.schema import Finding, FindingKind

DRAFT = Path(__file__).resolve().parents[1] / "docs" / "examples" / "draft.md"
FAMILY = """\
# Regolamento unico di gestione

## Art. 1 - Denominazione

Sono istituiti i fondi comuni aperti denominati "Libeccio Reddito" e "Libeccio Azioni".
Ciascun fondo emette quote di Classe A e di Classe B.

## Art. 2 - Spese a carico dei fondi

| Commissione di gestione annua | Classe A | Classe B |
| --- | --- | --- |
| Libeccio Reddito | 0,90% | 0,90% |
| Libeccio Azioni | 2,10% | 1,05% |

## Art. 3 - Rimborso delle quote

1. Le domande di rimborso pervenute entro le ore 12:00 valgono per il giorno stesso.
2. Il pagamento del rimborso avviene entro 15 giorni dalla ricezione della domanda.
3. Il pagamento del rimborso avviene entro 10 giorni dalla ricezione della domanda.
"""


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def squeezed(text):
    return re.sub(" +", " ", text)


@pytest.fixture
def family(tmp_path):
    path = tmp_path / "family.md"
    path.write_text(FAMILY, encoding="utf-8")
    return path


def test_json_has_a_row_for_each_fund_class_and_term(family):
    result = run("terms", family, "--json", "--force")
    rows = [row for row in json.loads(result.stdout) if row["term"] == "management_fee_pct"]
    assert {(row["fund"], row["share_class"]): row["value"] for row in rows} == {
        ("Libeccio Reddito", "A"): "0.90",
        ("Libeccio Reddito", "B"): "0.90",
        ("Libeccio Azioni", "A"): "2.10",
        ("Libeccio Azioni", "B"): "1.05",
    }
    assert all(row["clause"] == "art. 2" and row["page"] is None and "%" in row["quote"] for row in rows)
    assert re.fullmatch(r"Warning: \d+ items to review; .*\n", result.stderr)


def test_the_listing_gives_shared_values_once_and_names_the_classes_that_differ(family):
    _, *sections = re.split(r"^== (.*) ==$", squeezed(run("terms", family, "--force").stdout), flags=re.M)
    common, income, equity, review = sections[1::2]
    assert sections[0:6:2] == ["Common to all funds", "Libeccio Reddito", "Libeccio Azioni"]
    assert "Redemption cut-off 12:00 art. 3.1" in common
    assert "cut-off" not in income + equity
    assert "Management fee 0.9% a year art. 2" in income
    assert "Management fee [A] 2.1% a year art. 2\n Management fee [B] 1.05% a year" in equity
    assert "in conflict: 15 days or 10 days art. 3.2; art. 3.3" in common
    assert "Conflicting values\n art. 3.2; art. 3.3: " in review
    assert "Depositary was not found" in review


def test_scanned_and_unread_pages_show(monkeypatch):
    read_document = pipeline.read_document
    pages = {"page_breaks": [(0, 1)], "page_count": 2, "ocr_pages": (1,), "unread_pages": (2,)}
    monkeypatch.setattr(
        pipeline,
        "read_document",
        lambda *file: replace(read_document(*file), **pages, unread_cause="page 2 is blank"),
    )
    listing = squeezed(run("terms", DRAFT).stdout)
    assert "Depositary fee 0.05% a year art. 4.2, p. 1 (OCR)" in listing
    assert "Unread pages\n Page 2 is blank" in listing
    warnings = run("terms", DRAFT, "--json").stderr
    assert "Page 2 is blank" in warnings
    assert "1 page read by OCR" in warnings


def test_an_inferred_value_is_marked_and_listed_for_review(monkeypatch):
    regulation = pipeline.read_regulation(DRAFT.read_bytes(), DRAFT.name)
    place = regulation.funds[0].classes[0].term("depositary_fee_pct").evidence
    doubt = Finding(kind="inferred_value", message="Confirm it", term="depositary_fee_pct", evidence=(place,))
    monkeypatch.setattr(pipeline, "extract", lambda _: regulation.model_copy(update={"findings": (doubt,)}))
    listing = squeezed(run("terms", DRAFT).stdout)
    assert re.findall(r".*\(inferred\)", listing) == [" Depositary fee 0.05% a year art. 4.2 (inferred)"]
    assert "Inferred values, to confirm\n art. 4.2: Confirm it" in listing


@pytest.mark.parametrize("command", ["terms", "check"])
@pytest.mark.parametrize("content", [None, b"", bytes(range(256)), b"Ricetta della torta di mele. " * 40])
def test_a_bad_file_gets_one_line_that_names_it(tmp_path, command, content):
    path = tmp_path / "cattivo.txt"
    if content is not None:
        path.write_bytes(content)
    result = run(command, path, "--json")
    assert (result.exit_code, result.stdout) == (1, "")
    assert re.fullmatch(r"Error: .*cattivo\.txt: .+\n", result.stderr)


def test_a_file_name_cannot_break_the_line_of_an_error():
    assert run("terms", "a\nb\x1b[2J.pdf").stderr == "Error: a b [2J.pdf: no such file\n"


def test_check_lists_the_faults_with_clauses_then_what_was_not_understood():
    result = run("check", DRAFT, "--json")
    findings = [(finding["kind"], finding["clauses"]) for finding in json.loads(result.stdout)]
    faults = [finding for finding in findings if finding[0] not in (*NOT_UNDERSTOOD, "conflict")]
    assert faults == [
        ("dangling_reference", ["art. 7.2"]),
        ("misdirected_reference", ["art. 6.2"]),
        ("duplicate_number", ["art. 6.2"]),
        ("name_variant", ["art. 1.1", "art. 6.2"]),
        ("digits_against_words", ["art. 4.1"]),
        ("table_gap", ["art. 5.1"]),
        ("missing_content", []),
    ]
    assert findings[-1][0] in NOT_UNDERSTOOD
    assert result.exit_code == 0


def test_check_has_a_heading_for_every_kind_of_finding():
    assert {*FAULTS, *NOT_UNDERSTOOD} == set(FindingKind)


def test_schema_prints_the_json_schema():
    assert "funds" in json.loads(run("schema").stdout)["required"]
