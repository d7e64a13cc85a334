"""Search of clauses."""

from dataclasses import replace
from typing import Any

from datasette import Response

from regolario.db import Store
from regolario.db.names import words
from regolario.db.sql import Sql
from regolario.web import listing
from regolario.web.visit import Visit

_PAGE_SIZE = 20
_MOST_FUNDS = 8


async def clauses(visit: Visit) -> Response:
    query, asked = visit.query, visit.paging(_PAGE_SIZE)
    typed, fund_id = query.text("q"), query.number("fund")

    def read(store: Store, sql: Sql) -> dict[str, Any]:
        results = store.search(
            typed,
            fund=fund_id,
            all_versions=query.flag("all_versions"),
            limit=asked.size,
            offset=asked.offset,
        )
        first_page = words(typed) and asked.number == 1 and fund_id is None
        starts = "SELECT start_offset FROM clauses WHERE document_id = ? AND position = ?"
        return {
            "results": results,
            "hits": [(hit, sql.value(starts, (hit.document_id, hit.clause_index))) for hit in results.hits],
            "paging": replace(asked, total=results.total),
            "within": fund_id and sql.value("SELECT name FROM funds WHERE id = ?", (fund_id,)),
            "funds": listing.named_like(sql, typed, _MOST_FUNDS) if first_page else [],
        }

    return visit.page("search.html", typed=typed, **await visit.select(read))
