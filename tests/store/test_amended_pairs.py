"""Versions and corrections on the corpus's amended texts: renamed and renumbered, in Word, and in PDF."""

from datetime import date, time, timedelta
from decimal import Decimal
from functools import cache
from typing import NamedTuple

import pytest

from regolario.corpus import DOCUMENTS
from regolario.db import Store
from regolario.extract.pipeline import read_regulation


class Pair(NamedTuple):
    """The fees are those of `share_class`, before and from `amended_on`."""

    old: str
    new: str
    fund: str
    share_class: str | None
    amended_on: date
    fees: tuple[str, str]


PAIRS = [
    Pair("iseo.txt", "iseo-2026.txt", "Sebino Eventi Societari", "Alfa", date(2026, 6, 1), ("2", "1.8")),
    Pair("elba.md", "elba-2026.docx", "Elba Credito Selezione", "C", date(2026, 11, 16), ("1.28", "1.38")),
    Pair("langhe.md", "langhe-2026.pdf", "Roverella Bilanciato", None, date(2026, 4, 15), ("1.28", "1.40")),
]
pytestmark = pytest.mark.parametrize("pair", PAIRS, ids=lambda pair: pair.new)


@cache
def reading(name):
    return read_regulation((DOCUMENTS / name).read_bytes(), name)


def add(store, name):
    return store.save(reading(name), (DOCUMENTS / name).read_bytes(), "download")


def old_and_new(store, pair):
    days = (pair.amended_on - timedelta(1), pair.amended_on)
    return [store.lookup(pair.fund, as_of=day).share_class(pair.share_class) for day in days]


def correct(store, pair, term, value):
    eve = pair.amended_on - timedelta(1)
    store.correct(pair.fund, term, value, by="Legal", share_class=pair.share_class, as_of=eve)


@pytest.mark.parametrize("order", [1, -1])
def test_they_are_two_versions_whatever_their_order_and_names(store, pair, order):
    first, second = (add(store, name) for name in (pair.old, pair.new)[::order])
    assert (second.outcome, second.fund_ids, second.warnings) == ("version", first.fund_ids, ())
    assert [version.replaced_on for version in store.versions(pair.fund)] == [pair.amended_on, None]
    assert [c.management_fee.pct.value for c in old_and_new(store, pair)] == list(map(Decimal, pair.fees))
    assert store.load(second.document_id) == reading((pair.old, pair.new)[::order][1])


def test_a_correction_carries_over_only_while_its_clause_is_unchanged(store, pair):
    add(store, pair.old)
    correct(store, pair, "nav_error_threshold_pct", "0,33")
    correct(store, pair, "management_fee_pct", "0,99")
    amended = add(store, pair.new)
    old, new = old_and_new(store, pair)
    assert old.management_fee.pct.value == Decimal("0.99")
    assert (new.management_fee.pct.value, new.management_fee.pct.review) == (Decimal(pair.fees[1]), None)
    carried = new.term("nav_error_threshold_pct")
    assert (carried.value, carried.review.by) == (Decimal("0.33"), "Legal")
    assert carried.evidence.quote in store.clause(amended.document_id, carried.evidence.clause_index).text
    stale = [item.term for item in store.review(amended.document_id) if item.kind == "stale_correction"]
    assert stale == ["management_fee_pct"]


def test_corrections_survive_a_new_reading_and_a_move_to_another_database(store, pair, tmp_path):
    document_ids = {name: add(store, name).document_id for name in (pair.old, pair.new)}
    correct(store, pair, "subscription_cutoff", "9:45")
    before = old_and_new(store, pair)
    assert before[0].subscription.cutoff.value == time(9, 45)
    for name, document_id in document_ids.items():
        assert store.replace_reading(document_id, reading(name)) == []
    assert old_and_new(store, pair) == before
    with Store(tmp_path / "other.db", create=True) as other:
        other.import_corrections(store.export_corrections().encode(), "corrections.json")
        add(other, pair.new)
        add(other, pair.old)
        assert old_and_new(other, pair) == before
