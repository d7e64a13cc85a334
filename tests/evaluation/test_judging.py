import re
from pathlib import Path

import pytest

from regolario.evaluation.flagging import flagged
from regolario.evaluation.judging import Judgement, Verdict, judge
from regolario.evaluation.keys import CORE_TERMS, Key, Place, read_key
from regolario.evaluation.runs import changes, load_run, run_json
from regolario.schema import CATALOGUE, Finding, UnreadableFile

TEXT = "La commissione è pari a <b>quanto</b> segue."
FEE = Place("alfa", "a", "management_fee_pct")


def verdicts(term, expected, *read, quote="pari a quanto segue"):
    key = Key({} if expected is None else {FEE._replace(term=term): expected}, frozenset())
    rows = [
        {"fund": "Fondo ALFA", "share_class": "Classe A", "term": term, "value": value, "quote": quote}
        for value in read
    ]
    return [judgement.verdict for judgement in judge(rows, key, TEXT)]


@pytest.mark.parametrize(
    ("term", "expected", "read", "verdict"),
    [
        ("management_fee_pct", 1.2, "1.20", "right"),
        ("management_fee_pct", 1.2, "1.25", "wrong"),
        ("management_fee_pct", 1.2, None, "missed"),
        ("management_fee_pct", None, "1.2", "invented"),
        ("management_fee_pct", None, "0", None),
        ("performance_fee_pct", 0, None, "missed"),
        ("reserved", None, False, None),
        ("exit_fee_pct", [2, 1], ["0", "2", "1", "0"], "right"),
        ("exit_fee_pct", [2, 1], ["1", "2"], "wrong"),
        ("entry_fee_pct", 0, ["0"], "right"),
        ("end_date", 2050, 2050, "right"),
        ("end_date", "2050-12-31", 2050, "wrong"),
        ("manager", "Alfa SGR S.p.A.", "ALFA Società di Gestione del Risparmio SpA", "right"),
        ("depositary", "Banca Beta", "Banca Gamma", "wrong"),
        ("gate_pct", None, "5", None),
        ("gate_pct", 5, "4", "wrong"),
    ],
)
def test_the_verdict_on_a_value(term, expected, read, verdict):
    assert verdicts(term, expected, read) == ([verdict] if verdict else [])


@pytest.mark.parametrize("quote", [None, "parole che il testo non contiene affatto"])
def test_a_right_value_needs_its_quote(quote):
    assert verdicts("management_fee_pct", 1, "1", quote=quote) == ["unquoted"]


def test_a_value_given_twice_counts_once():
    assert verdicts("management_fee_pct", 1, "1", "1") == ["right", "wrong"]


def test_later_blocks_of_a_key_override_earlier_ones(tmp_path):
    path = tmp_path / "key.toml"
    text = """
        funds = { "Alfa" = ["A", "B"], "Beta Più" = [] }
        terms = [
            { management_fee_pct = 1 },
            { classes = ["B"], management_fee_pct = 2, end_date = 2050-12-31 },
            { funds = ["Beta Più"], unjudged = ["management_fee_pct"] },
        ]"""
    path.write_text(text, encoding="utf-8-sig", newline="\r\n")
    key = read_key(path)
    assert key.expected == {FEE: 1, FEE._replace(share_class="b"): 2, ("alfa", "b", "end_date"): "2050-12-31"}
    assert not key.judges(Place("beta piu", "", "management_fee_pct"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[funds", "not an answer key"),
        ("terms = []", "funds: Field required"),
        ("funds = {Alfa = []}\nterms = []", "gives no value"),
        ("funds = {Alfa = []}\nterms = [{fee = 1}]", "unknown term: fee"),
        ("funds = {Alfa = []}\nterms = [{funds = ['Beta']}]", "unknown fund: Beta"),
        ("funds = {Alfa = []}\nterms = [{classes = ['Z']}]", "unknown class: Z"),
        ("funds = {Alfa = []}\nterms = [{end_date = '31/12/2050'}]", "end_date is .* like 2050-12-31"),
        ("funds = {Alfa = []}\nterms = [{income = 'Accumulo'}]", "accumulation or distribution"),
        ("funds = {Alfa = []}\nterms = [{exit_fee_pct = [2, '1,5']}]", "like 1.25"),
    ],
)
def test_a_faulty_key_is_refused_with_the_cause(tmp_path, text, cause):
    (tmp_path / "key.toml").write_text(text)
    with pytest.raises(UnreadableFile, match=f"key.toml: .*{cause}"):
        read_key(tmp_path / "key.toml")


def test_the_core_terms_are_in_the_catalogue():
    assert set(CATALOGUE) >= CORE_TERMS


def test_the_core_terms_are_those_of_the_specification(shared):
    cells = re.findall(r"^\| (`[^|]*)", (shared / "TERMS.md").read_text("utf-8"), re.MULTILINE)
    assert set(re.findall(r"`(\w+)`", "".join(cells))) == CORE_TERMS


@pytest.mark.parametrize(
    ("finding", "shows"),
    [
        ({"kind": "unread_figure", "message": "1,20% is not used"}, True),
        ({"kind": "unread_figure", "message": "0,10% is not used"}, True),  # a monthly rate
        ({"kind": "unread_figure", "message": "1,30% is not used"}, False),
        ({"kind": "unread_figure", "message": "1,20 euro is not used"}, False),
        ({"kind": "unread_figure", "message": "1,20% is not used", "funds": ["Beta"]}, False),
        ({"kind": "conflict", "message": "", "term": FEE.term, "funds": ["Fondo Alfa"]}, True),
        ({"kind": "term_not_found", "message": "", "term": FEE.term}, True),
        ({"kind": "term_not_found", "message": "", "term": "nav_fee_pct"}, False),
    ],
)
def test_a_missed_value_is_flagged_only_by_a_finding_that_leads_to_it(finding, shows):
    assert (FEE in flagged([Judgement(FEE, Verdict.MISSED, 1.2)], [Finding(**finding)])) is shows


@pytest.mark.parametrize(
    ("before", "after", "losses"),
    [
        ("right", "missed", [True]),
        ("right", "unquoted", [True]),
        ("missed", "wrong", [True]),
        (None, "invented", [True]),
        ("wrong", "missed", [False]),
        ("invented", None, [False]),
        ("missed", "right", [False]),
        ("right", "right", []),
        ("right", None, []),
        (None, "missed", []),
    ],
)
def test_gains_and_losses(before, after, losses):
    runs = ({"a.txt": {FEE: Verdict(verdict)} if verdict else {}} for verdict in (before, after))
    assert [change.is_loss for change in changes(*runs)] == losses


def test_a_run_is_saved_in_a_stable_order_and_loads_back(tmp_path):
    found = {Place("beta", "", verdict): verdict for verdict in Verdict} | {FEE: Verdict.RIGHT}
    run = {"b.txt": found, "a.txt": {FEE: Verdict.MISSED}}
    assert run_json(run) == run_json({"a.txt": run["a.txt"], "b.txt": dict(reversed(found.items()))})
    Path(tmp_path, "run.json").write_text(run_json(run))
    assert load_run(tmp_path / "run.json") == run
