"""A stored text: whole, clause by clause, as pictures of its pages, and as the file that was given."""

import asyncio
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from datasette import Response

from regolario.db import NotFound, Store
from regolario.db.sql import Sql
from regolario.db.values import evidence_from
from regolario.schema import Clause, Evidence, UnreadableFile
from regolario.schema.typed import InvalidInput
from regolario.web import listing
from regolario.web.passages import passage
from regolario.web.sources import has_pictures, source
from regolario.web.visit import Visit

_MOST_MARKS = 50
# PDFium must never be entered by two threads.
_PAINTER = ThreadPoolExecutor(1)


def _about(store: Store, sql: Sql, document_id: int) -> dict[str, Any]:
    return {
        "version": store.version(document_id),
        "document_id": document_id,
        "file": sql.rows("SELECT name FROM documents WHERE id = ?", (document_id,))[0],
        "funds": listing.funds_of(sql, document_id),
    }


async def whole(visit: Visit, document_id: int) -> Response:
    about, clauses = await visit.select(
        lambda store, sql: (_about(store, sql, document_id), store.clauses(document_id))
    )
    depths: dict[int | None, int] = {None: 0}
    for each in clauses:
        depths[each.index] = depths.get(each.parent, 0) + 1
    return visit.page("document.html", clauses=[(c, depths[c.index], passage(c)) for c in clauses], **about)


def _parts_of(whole: Clause, clauses: Iterable[Clause]) -> list[Clause]:
    """Its sub-clauses, at any depth."""
    parts: dict[int | None, Clause] = {}
    for each in clauses:
        if each.parent == whole.index or each.parent in parts:
            parts[each.index] = each
    return list(parts.values())


def _place(sql: Sql, document_id: int, cited: Clause, mark: str) -> Evidence:
    """The words between two offsets of the document, with their boxes if a value was read from them."""
    ends = mark.split("-")
    if len(ends) != 2 or not all(end.isascii() and end.isdigit() and len(end) < 10 for end in ends):
        raise InvalidInput(f"'mark' must be two offsets, like 120-135, not '{mark[:40]}'")
    start, end = map(int, ends)
    stored = sql.rows(
        "SELECT * FROM evidence WHERE document_id = ? AND start_offset = ? AND end_offset = ? LIMIT 1",
        (document_id, start, end),
    )
    if stored:
        return evidence_from(stored[0])
    return Evidence(
        clause=cited.citation, clause_index=cited.index, quote="", start=start, end=end, page=cited.page
    )


async def clause(visit: Visit, document_id: int, index: int) -> Response:
    def read(store: Store, sql: Sql) -> dict[str, Any]:
        cited = store.clause(document_id, index)
        places = [_place(sql, document_id, cited, mark) for mark in visit.query.all("mark")[:_MOST_MARKS]]
        everything: dict[int | None, Clause] = {each.index: each for each in store.clauses(document_id)}
        parts = _parts_of(cited, everything.values())
        return {
            "source": source(document_id, cited, places, pictures=has_pictures(sql, document_id)),
            "parts": [(part, passage(part)) for part in parts],
            "above": everything.get(cited.parent),
            "neighbours": [everything[i] for i in (index - 1, index + len(parts) + 1) if i in everything],
            **_about(store, sql, document_id),
        }

    return visit.page("clause.html", **await visit.select(read))


def _paint(data: bytes, number: int) -> bytes:
    from regolario.extract.readers.page_image import render_page  # Loads the PDF library.

    return render_page(data, number)


async def page_image(visit: Visit, document_id: int, number: int) -> Response:
    _, data = await visit.read(lambda store: store.original(document_id))
    try:
        picture = await asyncio.get_running_loop().run_in_executor(_PAINTER, _paint, data, number)
    except UnreadableFile as error:
        raise NotFound(str(error)) from None
    return Response(picture, content_type="image/png", headers={"cache-control": "private, max-age=3600"})


async def original(visit: Visit, document_id: int) -> Response:
    name, data = await visit.read(lambda store: store.original(document_id))
    # Never under its own type: a regulation saved as a web page must not run as one of these pages.
    return visit.download(data, name, "application/octet-stream")
