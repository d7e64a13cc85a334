import json
from contextlib import chdir
from pathlib import Path

import pytest
from amendments.texts import PAIRS, edited, run, stored

from regolario.corpus import DOCUMENTS
from regolario.db import Store

OLD, NEW = (DOCUMENTS / name for name in PAIRS["iseo"])


@pytest.fixture(autouse=True)
def folder(tmp_path):
    with chdir(tmp_path):
        stored("regolario.db", *reversed(PAIRS["langhe"]), *PAIRS["iseo"], "elba.md")
        yield


def changed(*arguments):
    rows = json.loads(run("diff", *arguments, "--json").stdout)["changes"]
    return {(row["share_class"], row["term"]): row for row in rows}


def test_two_files_as_json():
    row = changed(OLD, NEW, "--published", "02/02/2026")["Alfa", "management_fee_pct"]
    assert [row[key] for key in ("fund", "old", "new")] == ["Sebino Situazioni Speciali", "2", "1.8"]
    assert (row["effect"], row["earliest_day"]) == ("favourable", "2026-02-02")
    assert row["cost_eur"].startswith("-")


def test_stored_versions_give_what_their_files_give():
    assert changed("Sebino Eventi Societari") == changed(OLD, NEW)


@pytest.mark.parametrize(
    "versions", [(), ("--from", "1", "--to", "2"), ("--from", "1/1/2025", "--to", "2026-05-01")]
)
def test_versions_by_number_or_date(versions):
    output = run("diff", "roverella", *versions).stdout
    assert "Old: langhe.md (version 1)" in output
    assert "Management fee: 1.28% a year -> 1.4% a year  [adverse]" in output
    assert "[-sette-]{+cinque+}" in output


def test_a_day_before_the_first_version_warns():
    assert "before the first version" in run("diff", "roverella", "--from", "2001-01-01").stderr


def test_a_correction_settles_a_doubt_and_shows():
    with Store("regolario.db") as store:
        document_id = store.versions("roverella")[1].document_id
        store.correct(
            "roverella", "min_subsequent_eur", "250", by="Legal", clause="C.1.2", document_id=document_id
        )
    row = changed("roverella")[None, "min_subsequent_eur"]
    assert (row["new"], row["effect"], row["new_reviewed_by"]) == ("250", "adverse", "Legal")
    assert "€250 (corrected by Legal)" in run("diff", "roverella").stdout


def test_the_same_text_saved_by_windows_is_no_change():
    Path("copy.txt").write_bytes(OLD.read_text("utf-8").replace("\n", "\r\n").encode("utf-16"))
    assert "No term has changed, and no clause" in run("diff", OLD, "copy.txt").stdout


def test_a_document_cannot_steer_the_terminal():
    Path("new.txt").write_text(edited(OLD.name, {"Brescia, che": "\x1b]0;x\x07Milano, che"}), "utf-8")
    output = run("diff", OLD, "new.txt").stdout
    assert "Milano" in output
    assert "\x1b" not in output


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("Elba Piccole Imprese",), "ingest another first"),
        (("roverella", "--to", "3"), "there is no version 3"),
        (("roverella", "--amount", "10.000"), "ambiguous"),
        (("roverella", "--amount", "-5"), "the amount"),
        (("roverella", "--memo", "regolario.db", "--overwrite"), "made from that file"),
        (("roverella", "--memo", "nowhere/memo.docx"), "cannot be written"),
        (("roverella", "--memo", "-", "--json"), "only one result"),
        (("missing.pdf", NEW), "missing.pdf"),
        ((OLD,), "give two files"),
        ((OLD, NEW, "--from", "1"), "do not go with files"),
        ((OLD, NEW, "--renamed", "Sebino"), "OLD NAME=NEW NAME"),
    ],
)
def test_a_mistake_is_named(arguments, message):
    assert message in run("diff", *arguments, fails=True).stderr


def test_a_memo_replaces_a_file_only_when_told_to():
    Path("memo.docx").write_text("notes")
    assert "--overwrite" in run("diff", "roverella", "--memo", "memo.docx", fails=True).stderr
    assert Path("memo.docx").read_text() == "notes"
    run("diff", "roverella", "--memo", "memo.docx", "--overwrite")
    assert Path("memo.docx").read_bytes().startswith(b"PK")
