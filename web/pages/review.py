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
from regolario.web.sources import Source, has_pictures, sources
from regolario.web.visit import Visit

_PAGE_SIZE = 15
_MOST_LISTED = 25
_CONTEXT = 260

GROUPS = {
    "conflict": "Conflicts",
    "stale_correction": "Corrections to check again",
    "unread_page": "Unread pages",
    "term_not_found": "Terms not found",
    "unread_figure": "Unread figures",
    "drafting": "Drafting faults",
    "ocr": "Read by OCR",
}


@dataclass(frozen=True)
class Entry:
    """An item with its clauses. It has a `draft` if giving a term a value can settle it."""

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


def _draft(
    item: ReviewItem, regulation: Regulation, fund_ids: list[int], cited: list[Source]
) -> Draft | None:
    classes = [
        (fund_id, fund.name, share_class)
        for fund_id, fund in zip(fund_ids, regulation.funds, strict=True)
        for share_class in fund.classes
    ]
    if item.kind == "unread_figure" and cited:
        # Only a person can tell which classes a loose figure is about, unless there is no choice.
        named = [key for key in classes if not item.funds or key[1] in item.funds]
        targets = [Target(i, f, c.name, len(named) == 1 and (i, f, c) in named) for i, f, c in classes]
        clause = cited[0].clause
        words = _telling_words(clause, item.evidence[0])
        return Draft(item.document_id, targets, clause=clause.index, quote=words, finding_id=item.finding_id)
    concerned = [key for key in classes if _concerns(item, *key)]
    if not (concerned and item.term):
        return None
    targets = [Target(fund_id, fund, share_class.name, True) for fund_id, fund, share_class in concerned]
    return Draft(item.document_id, targets, item.term, Cell(item.term, concerned[0][2].term(item.term)))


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
        cited = sources(document_id, clauses.__getitem__, item.evidence, pictures=pictures, context=_CONTEXT)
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
