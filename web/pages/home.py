"""The home page: funds by manager, and what needs review."""

import json
import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from datasette import Response

from regolario.db import Store
from regolario.db.sql import Sql
from regolario.schema import CATALOGUE, format_value
from regolario.schema.typed import parse_percent
from regolario.web import listing
from regolario.web.fields import Fields
from regolario.web.visit import Visit

_PAGE_SIZE = 60
_CHARGED = {"charged": True, "none": False}
# A term, and the column of the wide view that sums it up.
_RANGES = {
    "management_fee_pct": "management_fee_pct",
    "performance_fee_pct": "performance_fee_pct",
    "entry_fee_pct": "highest_entry_fee_pct",
    "min_initial_eur": "min_initial_eur",
}
_MARKS = {"conflicting_terms": "conflict", "ocr_terms": "ocr", "reviewed_terms": "reviewed"}


@dataclass(frozen=True)
class Range:
    """A term over a fund's classes. `marks` are the states, other than stated, in which some have it."""

    text: str
    marks: list[str]


def _range(name: str, classes: Sequence[sqlite3.Row]) -> Range:
    def marks_of(row: sqlite3.Row) -> list[str]:
        marks = [mark for column, mark in _MARKS.items() if name in json.loads(row[column] or "[]")]
        return marks if row[_RANGES[name]] is not None or "conflict" in marks else [*marks, "missing"]

    values = sorted({Decimal(str(value)) for row in classes if (value := row[_RANGES[name]]) is not None})
    if values == [0] and CATALOGUE[name].charge:
        text = "none"
    else:
        ends = dict.fromkeys(values[:1] + values[-1:])
        text = " – ".join(format_value(name, value).removesuffix(" a year") for value in ends)
    return Range(text, sorted({mark for row in classes for mark in marks_of(row)}))


def _filter(query: Fields) -> listing.Filter:
    terms: dict[str, str | bool] = {
        name: value
        for name in ("fund_kind", "income")
        if (value := query.choice(name, CATALOGUE[name].choices))
    }
    if charged := query.choice("performance_fee", _CHARGED):
        terms["performance_fee_pct"] = _CHARGED[charged]
    return listing.Filter(
        name=query.text("q"),
        manager_key=query.text("manager"),
        in_force=not query.flag("not_in_force"),
        terms=terms,
        highest_fee_pct=query.typed("fee", "Management fee", parse_percent),
    )


async def funds(visit: Visit) -> Response:
    wanted = _filter(visit.query)

    def read(store: Store, sql: Sql) -> dict[str, Any]:
        ids = listing.listing_ids(sql, wanted)
        paging = visit.paging(_PAGE_SIZE).of(len(ids))
        shown = ids[paging.offset :][: paging.size]
        classes = listing.class_summaries(sql, shown)
        groups: dict[str, list[sqlite3.Row]] = {}
        for fund in listing.listed_funds(sql, shown):
            groups.setdefault(fund["manager_key"], []).append(fund)
        return {
            "paging": paging,
            "groups": groups.values(),
            "classes": classes,
            "ranges": {key: {name: _range(name, rows) for name in _RANGES} for key, rows in classes.items()},
            "managers": listing.managers(sql),
            "to_review": store.review_counts(),
            "empty": not sql.value("SELECT 1 FROM funds LIMIT 1"),
        }

    served = visit.site.datasette.databases.values()
    beside = any(not database.is_memory and database is not visit.site.database for database in served)
    return visit.page("home.html", wanted=wanted, other_databases=beside, **await visit.select(read))
