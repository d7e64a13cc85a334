import json
import subprocess
import sys

import pytest
from store.drafts import FUND, as_bytes, draft, save

from regolario.extract import guarded

pytestmark = pytest.mark.usefixtures("scripted_extractor")


def test_a_bad_file_fails_alone_and_creates_no_database(cli, tmp_path, db):
    (tmp_path / "in").mkdir()
    assert "holds no" in cli("ingest", "in", status=1).stderr
    (tmp_path / "in/lettera.txt").write_text("Gentile cliente")
    assert cli("ingest", "in", status=1).output == "Error: in/lettera.txt: this is not a fund regulation\n"
    assert not db.exists()
    for name in ("buono.TXT", ".nascosto.txt", "~$aperto.docx", "chiave.toml"):
        (tmp_path / "in" / name).write_bytes(as_bytes(draft()))
    result = cli("ingest", "in", "manca.pdf", status=1)
    assert result.stdout.splitlines() == [
        "in/buono.TXT: new regulation, 1 fund, in force from 2024-01-01",
        "1 stored, 0 unchanged, 2 failed",
    ]
    assert "manca.pdf: no such file" in result.stderr


@pytest.mark.parametrize(
    "command",
    ["funds", "show x", "versions x", "remove 1", "reextract", "correct x manager y", "corrections export"],
)
def test_other_commands_never_create_a_database(cli, tmp_path, command):
    assert "no database here" in cli(*command.split(), status=1).stderr
    assert not list(tmp_path.iterdir())


def test_a_run_with_nothing_new_starts_no_worker_and_imports_no_extractor(store, tmp_path):
    store.save(draft(), b"stored", "a.txt")
    (tmp_path / "a.txt").write_bytes(b"stored")
    script = (
        "import subprocess, sys; subprocess.Popen.__init__ = None; from regolario.cli import main\n"
        "for command in ('ingest a.txt', 'show reddito', 'funds', 'versions reddito', 'corrections list'):\n"
        "    main(command.split(), standalone_mode=False)\n"
        "assert not {'spacy', 'pdfplumber', 'pypdfium2', 'sqlite_utils'} & set(sys.modules)"
    )
    result = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert "0 stored, 1 unchanged" in result.stdout


def test_versions_are_dated_listed_and_removed(cli, store, tmp_path):
    save(store)
    (tmp_path / "b.txt").write_bytes(as_bytes(draft(day=None, fee="2")))
    assert "--effective" in cli("ingest", "b.txt", status=1).stderr
    (result,) = json.loads(cli("ingest", "b.txt", "--effective", "1/3/2025", "--json").stdout)
    assert (result["outcome"], result["saved"]["version"]["effective_date"]) == ("version", "2025-03-01")
    assert "date changed" in cli("ingest", "b.txt", "--effective", "1/4/2025").stdout
    assert "2025-04-01 (given)" in cli("versions", "reddito").stdout
    assert "2% a year" in cli("show", "reddito").stdout
    early = cli("show", "reddito", "--as-of", "31/12/2019")
    assert "1.5% a year" in early.stdout
    assert "before the first" in early.stderr
    cli("remove", "b.txt")
    assert [fund["version"] for fund in json.loads(cli("funds", "--json").stdout)] == [1]


def test_correct_show_export_import_and_reextract(cli, store, monkeypatch):
    save(store)
    cli(
        "correct", "reddito", "Management fee", "1,25", "--class", "a", "--by", "reviewer", "--note", "refuso"
    )
    cli("correct", "reddito", "manager", status=2)
    assert "1.25% a year [A]  art. 3; corrected by reviewer" in cli("show", "reddito").stdout
    rows = json.loads(cli("show", "reddito", "--class", "A", "--json").stdout)["terms"]
    assert [(row["value"], row["review"]["note"]) for row in rows if row["review"]] == [("1.25", "refuso")]
    assert "refuso" in cli("corrections", "list", FUND).stdout
    assert "database itself" in cli("corrections", "export", "regolario.db", status=1).stderr
    cli("corrections", "export", "c.json")
    assert "0 added, 1 already present" in cli("corrections", "import", "c.json").stdout

    monkeypatch.setattr(guarded, "EXTRACTOR", "store.scripted:read_differently")
    store.save(draft(funds=("Aquilone",)), b"crash", "guasto.txt")
    result = cli("reextract", status=1)
    assert result.stdout.splitlines()[1:] == [
        f"  management_fee_pct: 1.5% a year -> 1.75% a year (its correction still applies)  [{FUND} A]",
        f"  management_fee_pct: 1.5% a year -> 1.75% a year  [{FUND} B]",
        "1 document read again, 1 changed by the extractor, 1 failed",
    ]
    assert "guasto.txt" in result.stderr
    assert "1.5% a year" in cli("show", "aquilone").stdout
    assert "1.25% a year [A]" in cli("show", "reddito").stdout
