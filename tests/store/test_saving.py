import dataclasses
import sqlite3
from contextlib import closing
from datetime import date, time
from decimal import Decimal

import pytest
from store.drafts import FUND, draft, save, stated

from regolario.db import NoDatabase, NotFound, Store, StoreError, catalogue, migrations
from regolario.schema import CATALOGUE, Box, Candidate, NotARegulation, Regulation, State

PLACE = stated("manager", "x", draft().clauses[2], "commissione").evidence.model_copy(
    update={"page": 2, "ocr": True, "boxes": (Box(page=2, left=0.1, top=1 / 3, right=0.9, bottom=0.5),)}
)
EVERY_KIND = {
    "entry_fee_pct": (Decimal("2.50"), Decimal("1")),
    "entry_fee_bands_eur": (Decimal("10000.50"),),
    "exit_fee_pct": (Decimal("2"), Decimal("0.1000000000000000000001")),
    "exit_fee_period_ends": (date(2026, 1, 31), date(2027, 1, 31)),
    "end_date": 2050,
    "reserved": False,
    "redemption_cutoff": time(15, 30),
    "switch_cutoff": time(15, 30, 1),
    "redemption_payment_days": 15,
    "benchmark_indices": ('Indice "Uno"; d\'area', "[2]"),
    "depositary": "['; DROP TABLE terms; --",
    "income": "distribution",
    "performance_fee_pct": CATALOGUE["performance_fee_pct"].model(state=State.NOT_APPLICABLE, evidence=PLACE),
    "depositary_fee_pct": CATALOGUE["depositary_fee_pct"].model.model_validate(
        {
            "state": "conflict",
            "candidates": [dict(Candidate(value=v, evidence=PLACE)) for v in ("0.07", None)],
        }
    ),
}


def test_every_kind_of_value_loads_back_equal(store):
    regulation = draft(
        terms=EVERY_KIND, former={FUND: "Vecchio Nome"}, page_count=3, ocr_pages=(2,), unread_pages=(3,)
    )
    saved = store.save(regulation, b"\x00\xff", "città.pdf")
    assert store.load(saved.document_id).model_dump_json() == regulation.model_dump_json()
    assert store.load(saved.document_id, corrected=False) == regulation
    assert store.original(saved.document_id) == ("città.pdf", b"\x00\xff")
    assert store.clause(saved.document_id, 2) == regulation.clauses[2]


def test_saving_the_same_bytes_again_changes_nothing(store, db):
    store.save(draft(), b"same", "a.txt")
    with closing(sqlite3.connect(db)) as connection:
        before = list(connection.iterdump())
        assert store.save(draft(), b"same", "another name.txt").outcome == "unchanged"
        assert list(connection.iterdump()) == before


def test_wide_view_and_fee_tables_show_the_version_in_force(store, query):
    save(store, draft(day="2020-01-01", fee="1"))
    save(store, draft(day="2024-01-01", fee="2", classes=("A",), terms=EVERY_KIND))
    save(store, draft(day="2190-01-01", fee="3"))
    assert query(
        "SELECT fund, share_class, version, management_fee_pct, entry_fee_pct, highest_entry_fee_pct, "
        "performance_fee_pct, depositary_fee_pct, conflicting_terms, redemption_cutoff FROM classes_in_force"
    ) == [(FUND, "A", 2, 2.0, "2.50; 1", 2.5, 0.0, None, '["depositary_fee_pct"]', "15:30")]
    assert query("SELECT band, up_to_eur, fee_pct FROM entry_fee_bands") == [(1, 10000.5, 2.5), (2, None, 1)]
    assert query("SELECT until_date FROM exit_fee_periods") == [("2026-01-31",), ("2027-01-31",)]
    assert query("SELECT shown, clause FROM terms_in_force WHERE term = 'management_fee_pct'") == [
        ("2% a year", "art. 3")
    ]


def test_a_term_added_to_the_catalogue_gains_its_column(store, query, monkeypatch):
    save(store)
    added = dataclasses.replace(CATALOGUE["management_fee_pct"], name="later_pct")
    monkeypatch.setitem(CATALOGUE, "later_pct", added)
    monkeypatch.setitem(catalogue.SUMMARISED, "later_pct", added)
    save(store, draft(funds=("Valdombra Secondo",), classes=(None,)))
    assert query("SELECT later_pct FROM classes_in_force ORDER BY fund_id") == [(None,), (None,), (1.5,)]
    monkeypatch.undo()
    assert store.lookup("Secondo").share_class().management_fee.pct.value == Decimal("1.5")


def test_removal_leaves_no_row_behind(store, query):
    store.remove(save(store, draft(terms=EVERY_KIND)).document_id)
    tables = query("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB '*_fts*'")
    assert {name for (name,) in tables if query(f"SELECT 1 FROM {name}")} == {
        "term_catalogue",
        "sqlite_sequence",
    }
    assert store.search("commissione").total == 0
    with pytest.raises(NotFound):
        store.load(1)


def test_a_reading_without_funds_is_refused(store):
    with pytest.raises(NotARegulation, match=r"vuoto\.txt"):
        store.save(Regulation(title="Niente", funds=()), b"x", "vuoto.txt")


def test_a_borrowed_connection_keeps_its_settings_and_its_transaction(store, db):
    with closing(sqlite3.connect(db)) as connection:
        connection.execute("BEGIN")
        with Store(connection) as borrowed:
            save(borrowed)
            assert borrowed.lookup(FUND).fund.name == FUND
        connection.rollback()
        assert connection.row_factory is None
    assert store.funds() == []


def test_reading_needs_no_write_access(store, db):
    save(store)
    with closing(sqlite3.connect(f"{db.as_uri()}?mode=ro", uri=True)) as connection:
        reader = Store(connection)
        assert (
            reader.lookup(FUND).version.number == reader.search("bollo").total == len(reader.review_counts())
        )
        with pytest.raises(StoreError, match="read-only"):
            reader.remove(1)


def test_opening_creates_nothing(db):
    with pytest.raises(NoDatabase, match="regolario ingest"):
        Store(db)
    assert not list(db.parent.iterdir())


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("CREATE TABLE clienti (nome)", "not a Regolario database"),
        ("PRAGMA journal_mode = WAL; PRAGMA user_version = 1", "not a Regolario database"),
        (f"PRAGMA application_id = {migrations.APPLICATION_ID}; PRAGMA user_version = 99", "newer release"),
        (None, "not a Regolario database"),
    ],
)
def test_foreign_and_newer_databases_are_refused_untouched(db, script, cause):
    if script:
        with closing(sqlite3.connect(db)) as connection:
            connection.executescript(script)
    else:
        db.write_text("appunti " * 200)
    before = db.read_bytes()
    with pytest.raises(StoreError, match=cause):
        Store(db, create=True)
    assert db.read_bytes() == before
    assert list(db.parent.iterdir()) == [db]


def test_a_migration_runs_once_and_a_failing_one_changes_nothing(store, db, query, monkeypatch):
    save(store)

    def failing(database):
        database.table("funds").add_column("isin", str)
        raise RuntimeError

    first = list(migrations.MIGRATIONS)
    monkeypatch.setattr(migrations, "MIGRATIONS", [*first, failing])
    with pytest.raises(RuntimeError):
        Store(db)
    monkeypatch.setattr(
        migrations, "MIGRATIONS", [*first, lambda d: d.table("funds").add_column("isin", str)]
    )
    Store(db).close()
    Store(db).close()
    assert query("PRAGMA user_version") == [(len(first) + 1,)]
    assert query("SELECT name, isin FROM funds") == [(FUND, None)]


def test_a_fund_or_class_that_a_new_reading_adds_or_drops_is_one_change(store):
    document_id = save(store).document_id
    changes = store.replace_reading(
        document_id, draft(funds=(FUND, "Aquilone"), classes=("A", "C"), read_fee="2")
    )
    assert {(c.fund, c.share_class, c.term, c.old, c.new) for c in changes} == {
        (FUND, "A", "management_fee_pct", "1.5% a year", "2% a year"),
        (FUND, "B", "share_class", "B", "not found"),
        (FUND, "C", "share_class", "not found", "C"),
        ("Aquilone", None, "name", "not found", "Aquilone"),
    }


def test_one_fund_s_terms_are_found_without_reading_every_fund_s(store, query):
    plan = " ".join(
        row[-1] for row in query("EXPLAIN QUERY PLAN SELECT * FROM terms_in_force WHERE fund_id = 1")
    )
    assert "SEARCH t USING PRIMARY KEY" in plan
    assert "MATERIALIZE" not in plan
