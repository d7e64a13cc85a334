"""A clause in, flat terms out. The cases are the text files in cases/.

    @ Spese a carico del Fondo | classes      the heading, and the frame, of the cases below
    === a class has its own rate              the name of a case; its text follows
    -> management_fee_pct = 1.2               holds for every fund and class
    -> /I: management_fee_pct = 0.6           FUNDS/CLASSES; a later line overrides an earlier one
    -> Globale/: exit_fee_pct = 2, 1          a list; `1 or 2` is a conflict, and `none` is no value

As in an answer key, a core term that a case leaves out must have no value.
"""

import re
from decimal import Decimal
from pathlib import Path

import pytest

from regolario.evaluation.keys import CORE_TERMS
from regolario.schema import flat_rows

EXPECTATION = re.compile(r"^-> (?:([^/=]*)/([^:]*): )?(\w+) = (.*)\n", re.MULTILINE)


def cases_in(path):
    for section in re.split(r"^@ ", path.read_text("utf-8"), flags=re.MULTILINE)[1:]:
        setting, *cases = re.split(r"^=== ", section, flags=re.MULTILINE)
        heading, _, frame = (part.strip() for part in setting.partition("|"))
        for case in cases:
            name, _, body = case.partition("\n")
            text, lines = EXPECTATION.sub("", body), EXPECTATION.findall(body)
            yield pytest.param(heading, frame or "fund", text, lines, id=f"{path.stem}: {name}")


CASES = [case for path in sorted(Path(__file__).parent.glob("cases/*.txt")) for case in cases_in(path)]


def written(value):
    if isinstance(value, list):
        return ", ".join(map(written, value))
    if isinstance(value, bool):
        return str(value).lower()
    return f"{Decimal(value).normalize():f}" if re.fullmatch(r"\d+\.\d+", str(value)) else str(value)


def terms_read(regulation, judged):
    return {
        (row["fund"].split()[-1], row["share_class"], row["term"]): " or ".join(
            written(reading["value"]) for reading in row["candidates"] or [row]
        )
        for row in flat_rows(regulation)
        if row["term"] in judged and (row["value"] is not None or row["candidates"])
    }


def terms_expected(places, lines):
    expected = {
        (fund, share_class, term): value
        for funds, classes, term, value in lines
        for fund, share_class in places
        if (not funds or fund in funds.split()) and (not classes or share_class in classes.split())
    }
    return {place: value for place, value in expected.items() if value != "none"}


@pytest.mark.parametrize(("heading", "frame", "text", "lines"), CASES)
def test_clause(read_clause, heading, frame, text, lines):
    regulation = read_clause(heading, text, frame)
    places = [(fund.name.split()[-1], c.name) for fund in regulation.funds for c in fund.classes]
    bare = read_clause(heading, "", frame)
    assert places == [(fund.name.split()[-1], c.name) for fund in bare.funds for c in fund.classes]
    assert lines
    judged = CORE_TERMS | {term for _, _, term, _ in lines}
    assert terms_read(regulation, judged) == terms_expected(places, lines)


def test_every_core_term_has_a_case():
    stated = {term for case in CASES for _, _, term, value in case.values[-1] if value != "none"}
    assert CORE_TERMS - stated == set()
