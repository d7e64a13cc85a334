"""Amendments: the regulations that have them, and each one's changes, redline and memo."""

import asyncio
from typing import Any

from datasette import Response

from regolario.calc.amendment import Amendment, signed_euros
from regolario.db import NotFound, Store, Version
from regolario.db.sql import Sql
from regolario.schema.diff import evidence_of
from regolario.schema.typed import InvalidInput, parse_date
from regolario.web import exports
from regolario.web.exports import amendment_wording
from regolario.web.passages import blocks
from regolario.web.visit import Visit

_PAGE_SIZE = 50
_AMENDMENTS = """
    FROM versions v JOIN documents d ON d.id = v.document_id
    JOIN versions p ON p.regulation_id = v.regulation_id AND p.number = v.number - 1
    WHERE instr(lower(d.title || ' ' || coalesce(d.manager, '')), lower(?))
"""


async def amended(visit: Visit) -> Response:
    typed = visit.query.text("find")

    def read(_: Store, sql: Sql) -> dict[str, Any]:
        paging = visit.paging(_PAGE_SIZE).of(sql.value(f"SELECT count(*) {_AMENDMENTS}", (typed,)))
        rows = sql.rows(
            "SELECT d.id, d.title, d.manager, v.number, v.effective_date, p.effective_date AS earlier_date, "
            f"v.effective_date > date('now', 'localtime') AS pending {_AMENDMENTS} "
            "ORDER BY v.effective_date DESC, d.title LIMIT ? OFFSET ?",
            (typed, paging.size, paging.offset),
        )
        return {"paging": paging, "rows": rows}

    return visit.page("amendments.html", **await visit.select(read))


async def _assessed(visit: Visit, document_id: int) -> tuple[list[Version], Version, Version, Amendment]:
    """The timeline, and the amendment from the version in `?from=`, by default the one before."""
    published = visit.query.typed("published", "Published on", parse_date)

    def read(store: Store) -> tuple[list[Version], Version, Version, Amendment]:
        new = store.version(document_id)
        versions = store.versions(store.fund_ids(document_id)[0])
        earlier = {version.document_id: version for version in versions if version.number < new.number}
        if not earlier:
            raise NotFound(
                f"{new.file_name} is the first stored text of its regulation, so it amends nothing"
            )
        if not (old := earlier.get(visit.query.number("from") or list(earlier)[-1])):
            raise InvalidInput("'from' must be the number of an earlier text of the same regulation")
        return (
            versions,
            old,
            new,
            exports.stored_amendment(store, old.document_id, document_id, published=published),
        )

    return await visit.read(read)


async def amendment(visit: Visit, document_id: int) -> Response:
    versions, old, new, assessed = await _assessed(visit, document_id)
    whole = visit.query.flag("whole")
    return visit.page(
        "amendment.html",
        versions=versions,
        old=old,
        new=new,
        document_id=document_id,
        amendment=assessed,
        redline=[(c, blocks(c.segments if whole else c.excerpt())) for c in assessed.diff.clauses],
        say=amendment_wording,
        evidence_of=evidence_of,
        signed_euros=signed_euros,
    )


async def memo(visit: Visit, document_id: int) -> Response:
    _, old, new, assessed = await _assessed(visit, document_id)
    names = {"old_name": exports.version_label(old), "new_name": exports.version_label(new)}
    content = await asyncio.to_thread(exports.amendment_memo, assessed, **names)
    return visit.download(content, f"Amendment memo - {new.title[:80]}.docx", exports.DOCX_TYPE)
