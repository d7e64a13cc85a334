"""The review queue: each doubt beside its clause, with the form that settles it."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

from datasette import Response

from regolario.db import ReviewItem, Store
from regolario.db.sql import Sql
from regolario.schema import CATALOGUE, Clause, Evidence, Regulation, ShareClass, State
from regolario.web import listing
from regolario.web.exports import Cell
from regolario.web.pages.deciding import Draft, Target, clause_choices
from regolario.web.sources import Source, cites, has_pictures, sources
from regolario.web.visit import Visit

_PAGE_SIZE = 15
_MOST_LISTED = 25
_CONTEXT = 260

GROUPS = {
    "conflict": "Conflicts",
    "inferred_value": "Inferred values, to confirm",
    "stale_correction": "Corrections to check again",
    "unread_page": "Unread pages",
    "term_not_found": "Terms not found",
    "unread_figure": "Unread figures",
    "drafting": "Drafting faults",
    "ocr": "Read by OCR",
}


@dataclass(frozen=True)
class Entry:
    """An item with its clauses. While it is open, `draft` is the correction that would settle it."""

    item: ReviewItem
    group: str
    sources: list[Source]
    draft: Draft | None


def _group_of(item: ReviewItem) -> str:
    return item.kind if item.kind in GROUPS else "drafting"


def _concerns(item: ReviewItem, fund_id: int, fund: str, share_class: ShareClass) -> bool:
    if item.classes:
        return (fund_id, share_class.name) in item.classes
    if item.term not in CATALOGUE or (item.funds and fund not in item.funds):
        return False
    term = share_class.term(item.term or "")
    if item.kind == "inferred_value":
        return not term.review and cites(item.evidence, term.evidence)
    if item.kind == "conflict":
        cited = {place.start for place in item.evidence}
        return bool(term.candidates) and {c.evidence.start for c in term.candidates} <= cited
    return item.kind == "term_not_found" and term.state is State.NOT_FOUND and not term.review


def _telling_words(clause: Clause, place: Evidence) -> str:
    """The quote, with as many of the words before it as tell it from an earlier twin in its clause."""
    start, end = place.start - clause.start, place.end - clause.start
    while start > 0 and clause.text.find(clause.text[start:end]) < start:
        start = clause.text.rfind(" ", 0, start - 1) + 1
    return " ".join(clause.text[start:end].split())


def _draft(item: ReviewItem, regulation: Regulation, fund_ids: list[int], cited: list[Source]) -> Draft:
    classes = [
        (fund_id, fund.name, share_class)
        for fund_id, fund in zip(fund_ids, regulation.funds, strict=True)
        for share_class in fund.classes
    ]
    concerned = [key for key in classes if _concerns(item, *key)]
    if concerned and item.term:
        targets = [Target(fund_id, fund, share_class.name, True) for fund_id, fund, share_class in concerned]
        return Draft(item.document_id, targets, item.term, Cell(item.term, concerned[0][2].term(item.term)))
    # Only a person can tell which classes the item bears on, unless there is no choice.
    named = [(i, c.name) for i, fund, c in classes if not item.funds or fund in item.funds]
    targets = [Target(i, fund, c.name, named == [(i, c.name)]) for i, fund, c in classes]
    # An unread figure's term is a guess, and an unread page may hold many terms.
    term = "" if item.kind == "unread_figure" else item.term or ""
    draft = Draft(
        item.document_id, targets, term, finding_id=None if item.kind == "unread_page" else item.finding_id
    )
    if len(item.evidence) != 1 or not cited:
        return draft
    return replace(
        draft, clause=cited[0].clause.index, quote=_telling_words(cited[0].clause, item.evidence[0])
    )


def _entries(visit: Visit, store: Store, sql: Sql, document_id: int) -> dict[str, Any]:
    closed, group = visit.query.flag("closed"), visit.query.choice("kind", GROUPS)
    everything = store.review(document_id, closed=True)
    pending = [item for item in everything if item.status == "open"]
    items = [item for item in everything if item.status != "open"] if closed else list(pending)
    items.sort(key=lambda item: list(GROUPS).index(_group_of(item)))
    chosen = [item for item in items if group in ("", _group_of(item))]
    paging = visit.paging(_PAGE_SIZE).of(len(chosen))
    regulation, fund_ids = store.load(document_id), store.fund_ids(document_id)
    clauses, pictures = {c.index: c for c in regulation.clauses}, has_pictures(sql, document_id)
    entries = []
    for number, item in enumerate(chosen[paging.offset :][: paging.size], 1):
        places = [place for place in item.evidence if place.clause_index in clauses]
        cited = sources(document_id, clauses.__getitem__, places, pictures=pictures, context=_CONTEXT)
        draft = None if closed else _draft(item, regulation, fund_ids, cited)
        back = f"{visit.url(f'/review/{document_id}', **visit.query.given)}#item-{number}"
        entries.append(Entry(item, _group_of(item), cited, draft and replace(draft, back=back)))
    return {
        "version": store.version(document_id),
        "entries": entries,
        "paging": paging,
        "tally": Counter(map(_group_of, pending)),
        "closed_count": len(everything) - len(pending),
        "document_id": document_id,
        "funds": listing.funds_of(sql, document_id),
        "clauses": clause_choices(sql, document_id) if visit.may_write else [],
    }


async def queue(visit: Visit, document_id: int | None = None) -> Response:
    def read(store: Store, sql: Sql) -> dict[str, Any]:
        counts = store.review_counts()
        typed = visit.query.text("find").casefold().split()
        listed = [c for c in counts if all(word in f"{c.title} {c.manager}".casefold() for word in typed)]
        shown = listed[0].document_id if document_id is None and listed else document_id
        return {
            "counts": counts,
            "listed": listed[:_MOST_LISTED],
            "unlisted": len(listed[_MOST_LISTED:]),
            **({"version": None} if shown is None else _entries(visit, store, sql, shown)),
        }

    return visit.page("review.html", GROUPS=GROUPS, **await visit.select(read))
