import json
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from regolario.cli import main
from regolario.corpus import DOCUMENTS
from regolario.evaluation import load_run

BASELINE = Path(__file__).resolve().parents[2] / "corpus" / "baseline.json"


def evaluate(*arguments):
    return CliRunner().invoke(main, ["evaluate", *map(str, arguments)], catch_exceptions=False)


def edit(name, old, new):
    text = Path(name).read_text("utf-8")
    assert old in text
    Path(name).write_text(text.replace(old, new), "utf-8")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("langhe.md", "langhe.toml"):
        shutil.copy(DOCUMENTS / name, name)


def test_the_corpus_has_lost_nothing_against_its_baseline():
    result = evaluate(DOCUMENTS, "--against", BASELINE, "--json")
    report = json.loads(result.stdout)
    assert report["losses"] == []
    assert report["documents"].keys() >= load_run(BASELINE).keys()
    assert result.exit_code == 0


def test_figures_by_term_and_document(folder):
    values = json.loads(evaluate(".", "--json").stdout)["documents"]["langhe.md"]["expected"]
    with Path("langhe.toml").open("a") as key:
        key.write("\n[[terms]]\nmanagement_fee_pct = 9\ngate_pct = 7\n")
    report = json.loads(evaluate(".", "--json").stdout)
    assert report["recall"] == pytest.approx(100 * (values - 1) / (values + 1))
    assert report["precision"] == pytest.approx(100 * (values - 1) / values)
    assert report["terms"]["management_fee_pct"]["precision"] == 0
    assert report["terms"]["manager"]["recall"] == 100
    listing = evaluate(".", "-v").stdout
    assert "gate_pct: key 7" in listing
    assert "Flagged for review: 0 of 1 missed value (0.0%)" in listing


def test_a_loss_fails_and_leaves_the_saved_run_alone(folder):
    assert evaluate(".", "--save", "run.json").exit_code == 0
    saved = Path("run.json").read_bytes()
    edit("langhe.toml", "management_fee_pct = ", "management_fee_pct = 9 # ")
    result = evaluate(".", "--against", "run.json", "--save", "run.json", "--overwrite")
    assert result.exit_code == 1
    assert "management_fee_pct: right -> wrong" in result.stdout
    assert result.stderr == "Error: 1 loss against run.json; this run was not saved\n"
    assert Path("run.json").read_bytes() == saved


def test_a_gain_passes(folder):
    edit("langhe.toml", "management_fee_pct = ", "management_fee_pct = 9 # ")
    evaluate(".", "--save", "run.json")
    edit("langhe.toml", "9 # ", "")
    result = evaluate(".", "--against", "run.json")
    assert (result.exit_code, "1 gain, 0 losses" in result.stdout) == (0, True)


def test_a_refused_document_misses_everything_and_the_rest_go_on(folder):
    Path("others").mkdir()
    Path("others/langhe.empty.pdf").touch()
    result = evaluate("others", ".", "--keys", ".", "--json")
    assert json.loads(result.stdout)["recall"] == 50
    assert "langhe.empty.pdf: " in result.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent"], "absent: cannot be read"),
        (["langhe.toml"], "no document with a key"),
        ([".", DOCUMENTS], "has the same name as langhe.md"),
        ([".", "--against", "langhe.toml"], "langhe.toml: not a run"),
        ([".", "--against", "other.json"], "other.json: that run has none of these documents"),
        ([".", "--save", "other.json"], "other.json exists"),
    ],
)
def test_bad_input_gets_one_line(folder, arguments, cause):
    Path("other.json").write_text('{"format": 1, "documents": {}}')
    result = evaluate(*arguments)
    assert (result.exit_code, result.stderr.count("\n")) == (1, 1)
    assert cause in result.stderr
