import pytest
from store.drafts import FUND, draft, save, stated

from regolario.db import NotFound
from regolario.schema import Finding


def kinds(store, document_id=1, **options):
    return [item.kind for item in store.review(document_id, **options)]


def test_a_dismissal_is_signed_and_can_be_undone(store, query):
    save(store)
    finding_id = store.review(1)[0].finding_id
    store.dismiss(finding_id, by="reviewer", note="è un'imposta")
    assert kinds(store) == [finding.kind for finding in store.load(1).findings] == ["term_not_found"]
    item = store.review(1, closed=True)[0]
    assert (item.status, item.dismissal.by, item.dismissal.note) == ("dismissed", "reviewer", "è un'imposta")
    assert [count.items for count in store.review_counts()] == [1]
    store.restore(finding_id, by="second reviewer")
    assert kinds(store) == ["unread_figure", "term_not_found"]
    assert query("SELECT action FROM dismissals") == [("dismissed",), ("restored",)]


def test_a_dismissal_lasts_while_the_clause_does(store):
    save(store)
    for item in store.review(1):
        store.dismiss(item.finding_id, by="reviewer")
    store.replace_reading(1, draft())
    assert kinds(store) == []
    with pytest.raises(NotFound, match="read again"):
        store.restore(item.finding_id, by="reviewer")
    assert kinds(store, save(store, draft(day="2025-01-01", first=5)).document_id) == ["term_not_found"]
    assert len(kinds(store, save(store, draft(day="2026-01-01", fee="2")).document_id)) == 2


def test_corrections_resolve_findings_once_every_class_has_one(store):
    save(store)
    options = {"by": "reviewer", "clause": "4"}
    store.correct(FUND, "subscription_cutoff", "13", share_class="A", **options)
    assert "term_not_found" in kinds(store)
    store.correct(FUND, "subscription_cutoff", "13", share_class="B", **options)
    store.correct(FUND, "certificate_fee_eur", "2", by="reviewer", clause="3", all_classes=True)
    assert kinds(store) == store.review_counts() == []
    store.withdraw(FUND, "subscription_cutoff", by="reviewer", share_class="B")
    assert kinds(store) == ["term_not_found"]


def test_a_value_read_by_ocr_waits_for_confirmation(store):
    read = stated("gate_pct", 10, draft().clauses[2], "annuo")
    scanned = read.model_copy(update={"evidence": read.evidence.model_copy(update={"ocr": True})})
    save(store, draft(terms={"gate_pct": scanned}, page_count=1, ocr_pages=(1,)))
    item = store.review(1)[-1]
    assert (item.kind, item.classes, store.review_counts()[0].items) == ("ocr", ((1, "A"), (1, "B")), 3)
    store.confirm(FUND, item.term, by="reviewer", all_classes=True)
    assert "ocr" not in kinds(store)


def test_an_inferred_value_is_resolved_once_every_class_that_has_it_is_reviewed(store):
    regulation = draft()
    place = regulation.funds[0].classes[0].management_fee.pct.evidence
    inferred = Finding(
        kind="inferred_value", message="Inferred", term="management_fee_pct", evidence=(place,)
    )
    save(store, regulation.model_copy(update={"findings": (inferred,)}))
    store.confirm(FUND, "management_fee_pct", by="reviewer", share_class="A")
    assert kinds(store) == ["inferred_value"]
    store.correct(FUND, "management_fee_pct", "1", by="reviewer", share_class="B")
    assert kinds(store) == []
