"""Each released format's database, as freeze_format.py wrote it then, opens whole today."""

import hashlib
import shutil
import sqlite3
from contextlib import closing
from datetime import date, time
from decimal import Decimal
from pathlib import Path

import pytest
from store.drafts import draft, save

from regolario.db import Store
from regolario.db.migrations import MIGRATIONS
from regolario.schema import State

FORMATS = Path(__file__).with_name("formats")


@pytest.fixture(params=range(1, len(MIGRATIONS) + 1))
def store(request, db):
    shutil.copy(FORMATS / f"{request.param}.db", db)
    with Store(db) as opened:
        yield opened


def structure(path):
    """Without the wide table, whose columns follow the catalogue."""
    with closing(sqlite3.connect(path)) as connection:
        return set(connection.execute("SELECT name, sql FROM sqlite_master WHERE name != 'class_summaries'"))


def test_it_ends_up_with_the_structure_of_a_new_database(store, db, query, tmp_path):
    """If this fails, a released format was edited: add a migration instead."""
    Store(tmp_path / "new.db", create=True).close()
    assert structure(db) == structure(tmp_path / "new.db")
    assert query("PRAGMA integrity_check") == [("ok",)]
    assert query("PRAGMA foreign_key_check") == []


def test_its_files_and_versions_are_all_there(store):
    for file in store.files():
        assert hashlib.sha256(store.original(file.document_id)[1]).hexdigest() == file.sha256
        assert len(store.load(file.document_id, corrected=False).clauses) == 4
    assert [fund.name for fund in store.funds()] == ["Aquilone", "Valdombra Cedola"]
    assert [(v.effective_date, [f.name for f in v.files]) for v in store.versions("Valdombra Reddito")] == [
        (date(2020, 1, 1), ["2020.txt"]),
        (date(2023, 1, 1), ["2023.txt", "2023 copy.txt"]),
    ]
    assert store.search("bollo", all_versions=True).total == 3


def test_every_kind_of_value_keeps_its_meaning(store):
    found = store.lookup("Aquilone")
    term = found.share_class().term
    assert (found.version.effective_date, found.version.date_source) == (date(2021, 6, 1), "given")
    assert (found.regulation.ocr_pages, found.regulation.unread_pages) == ((2,), (3,))
    values = {
        "entry_fee_pct": (Decimal("2.50"), Decimal("1")),
        "exit_fee_period_ends": (date(2026, 1, 31), date(2027, 1, 31)),
        "end_date": 2050,
        "reserved": False,
        "redemption_cutoff": time(15, 30),
        "redemption_payment_days": 15,
        "income": "distribution",
    }
    assert {name: term(name).value for name in values} == values
    assert [candidate.value for candidate in term("depositary_fee_pct").candidates] == [Decimal("0.07"), None]
    absent = term("performance_fee_pct")
    assert (absent.state, absent.evidence.ocr, absent.evidence.boxes[0].page) == (
        State.NOT_APPLICABLE,
        True,
        2,
    )


def test_people_s_work_is_all_there(store):
    assert [(c.term, c.action, c.status) for c in store.corrections()] == [
        ("management_fee_pct", "corrected", "needs_review"),
        ("management_fee_pct", "corrected", "needs_review"),
        ("subscription_cutoff", "supplied", "applied"),
        ("manager", "confirmed", "superseded"),
        ("manager", "withdrawn", "withdrawn"),
    ]
    fee = store.lookup("Cedola", as_of=date(2021, 1, 1)).share_class("A").management_fee.pct
    assert (fee.value, fee.review.by, fee.review.note) == (Decimal("1.50"), "Legal", "Misread")
    assert store.load(1, corrected=False).funds[0].classes[0].management_fee.pct.value == Decimal("1.05")
    assert [item.dismissal.note for item in store.review(1, closed=True) if item.dismissal] == ["A tax"]


def test_it_takes_a_new_version_and_carries_its_corrections_to_it(store):
    saved = save(store, draft(funds=("Valdombra Cedola",), day="2025-01-01", fee="2", first=9))
    assert saved.version.number == 3
    cutoff = store.lookup("Cedola").share_class("A").subscription.cutoff
    assert (cutoff.value, cutoff.evidence.clause, cutoff.review.by) == (time(13), "art. 12", "Legal")
