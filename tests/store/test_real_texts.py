"""The store together with the real extractor."""

import re
from datetime import date
from decimal import Decimal

import pytest

from regolario.corpus import DOCUMENTS
from regolario.extract.pipeline import read_regulation
from regolario.ingestion import ingest, reextract

TEXT = (DOCUMENTS / "aurora.md").read_text("utf-8")
FUND = "Aurora Equilibrio"
BEFORE = date(2025, 6, 1)


def add(store, text, name):
    data = text.encode()
    return store.save(read_regulation(data, name), data, name)


def amended(*changes):
    text = TEXT
    for pattern, replacement in (("17 marzo 2025", "1 ottobre 2025"), *changes):
        text, count = re.subn(pattern, replacement, text)
        assert count, pattern
    return text


RENUMBERED = (r"\b([ABC])\.(\d)", lambda match: f"{match[1]}.{int(match[2]) + 1}")
NEW_MANAGER = ("Quarnesia Investimenti", "Roccaspina Gestioni")
RENAMED = ((FUND, "Aurora Armonia"), (r"\| Aurora Armonia \| A, R", f"| Aurora Armonia (già {FUND}) | A, R"))
CLASS_ADDED = (rf"\| {FUND} \| A, R", f"| {FUND} | A, I, R")


@pytest.mark.parametrize("changes", [[RENUMBERED], [NEW_MANAGER], RENAMED, [CLASS_ADDED]])
def test_an_amendment_keeps_funds_and_corrections(store, changes):
    first = add(store, TEXT, "aurora.md")
    store.correct(FUND, "redemption_payment_days", "9", by="reviewer", share_class="A")
    second = add(store, amended(*changes), "download (1).md")
    assert (second.outcome, second.fund_ids, second.warnings) == ("version", first.fund_ids, ())
    found = store.lookup(FUND)
    assert (found.version.number, store.lookup(FUND, as_of=BEFORE).version.number) == (2, 1)
    days = found.share_class("A").redemption.payment_days
    clause = found.regulation.clauses[days.evidence.clause_index]
    assert (days.value, days.review.by) == (9, "reviewer")
    assert clause.text[days.evidence.start - clause.start :].startswith(days.evidence.quote)


def test_renumbering_changes_no_clause(store):
    add(store, TEXT, "aurora.md")
    for term in ("management_fee_pct", "entry_fee_pct", "subscription_cutoff", "amendment_notice_days"):
        store.confirm(FUND, term, by="reviewer", all_classes=True)
    assert add(store, amended(RENUMBERED).replace("'", "’").replace("\n", "\r\n"), "b.md").warnings == ()


def test_ingest_and_reextract_with_real_workers(db):
    path = DOCUMENTS / "langhe.md"
    (result,) = ingest(path, db=db)
    assert result.saved.outcome == "regulation"
    assert [(r.changes, r.error) for r in reextract(db=db)] == [((), None)]


def test_real_regulations_load_back_equal_and_stay_apart(store, shared):
    for path in sorted((shared / "real").glob("*.txt")):
        regulation = read_regulation(path.read_bytes(), path.name)
        saved = store.save(regulation, path.read_bytes(), path.name)
        assert saved.outcome == "regulation"
        assert store.load(saved.document_id) == regulation
    assert len(store.funds()) == 9


def test_a_correction_holds_in_another_format(store, shared):
    word, pdf = (shared / "formats" / f"sella-2025.{kind}" for kind in ("word.docx", "columns.pdf"))
    first = store.save(read_regulation(word.read_bytes(), word.name), word.read_bytes(), word.name)
    store.correct(first.fund_ids[0], "management_fee_pct", "1,1", by="reviewer", all_classes=True)
    assert (
        store.save(read_regulation(pdf.read_bytes(), pdf.name), pdf.read_bytes(), pdf.name).outcome == "copy"
    )
    store.remove(first.document_id)
    assert store.lookup(first.fund_ids[0]).fund.classes[0].management_fee.pct.value == Decimal("1.1")
