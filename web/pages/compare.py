"""Funds and classes side by side, what holding each costs, and the exports."""

import asyncio
import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import cache, partial
from typing import Any

from datasette import Response

from regolario import calc
from regolario.db import NotFound, Store
from regolario.db.sql import Sql
from regolario.schema.typed import InvalidInput, parse_amount, parse_date, parse_percent, parse_quantity
from regolario.web import charts, exports, listing
from regolario.web.exports import Column, Comparison
from regolario.web.fields import Fields
from regolario.web.pages.fund import TOPIC_ORDER, fund_version
from regolario.web.visit import Visit

_MOST_COSTED = 16
_MOST_CLASSES = 200
_REFERENCE = re.compile(
    r"(?:(?P<id>[0-9]{1,9})(?:@(?P<document>[0-9]{1,9}))?|(?P<name>[^:]*))(?::(?P<class>.*))?", re.S
)
_CSV = "text/csv; charset=utf-8"
_EXPORTS: dict[str, tuple[str, str, Callable[[Comparison], bytes]]] = {
    "xlsx": ("comparison.xlsx", exports.XLSX_TYPE, exports.comparison_xlsx),
    "csv": ("comparison.csv", _CSV, exports.comparison_csv),
    "csv-italian": ("comparison.csv", _CSV, partial(exports.comparison_csv, italian=True)),
    "openfunds": ("openfunds.csv", _CSV, exports.openfunds_csv),
}
# The holding that is costed: each field's label, reader and default.
HOLDING: dict[str, tuple[str, Callable[[str], Decimal], str]] = {
    "amount": ("Amount (€)", parse_amount, "10000"),
    "years": ("Years held", parse_quantity, "5"),
    "gross_return_pct": ("Yearly return before fees (%)", parse_percent, "4"),
    "index_return_pct": ("Yearly return of the index (%)", parse_percent, "3"),
}


def columns_named(store: Store, references: list[str], as_of: date | None = None) -> list[tuple[str, Column]]:
    """FUND, FUND@DOCUMENT or either with :CLASS, as classes, each with a reference to itself alone."""
    look_up = cache(partial(fund_version, store))
    named: dict[tuple[int, int, str | None], tuple[str, Column]] = {}
    for text in references:
        parts = _REFERENCE.fullmatch(text)
        assert parts
        document_id = int(parts["document"]) if parts["document"] else None
        found = look_up(int(parts["id"]) if parts["id"] else parts["name"], as_of, document_id)
        for column in exports.columns_of(found, filter(None, [parts["class"]])):
            name = column.share_class.name
            reference = (
                f"{found.fund_id}{f'@{document_id}' if document_id else ''}{f':{name}' if name else ''}"
            )
            named.setdefault((found.fund_id, found.version.document_id, name), (reference, column))
        if len(named) > _MOST_CLASSES:
            raise InvalidInput(f"at most {_MOST_CLASSES} classes can stand side by side; choose fewer funds")
    return list(named.values())


def fund_class(column: Column) -> calc.FundClass:
    found = column.found
    return calc.FundClass.of(found.regulation, found.fund, column.share_class, notes=found.warnings)


def _as_of(query: Fields) -> date | None:
    return query.typed("as_of", "As of", parse_date)


def _chosen(query: Fields, store: Store) -> dict[str, Column]:
    return dict(columns_named(store, query.all("fund"), _as_of(query)))


def _comparison(query: Fields, chosen: dict[str, Column]) -> Comparison:
    return exports.compare_classes(
        chosen.values(),
        details=query.flag("details"),
        only_differences=query.flag("differences"),
        as_of=_as_of(query),
    )


def _holding(query: Fields) -> dict[str, Any]:
    typed = Fields((name, query.text(name) or default) for name, (_, _, default) in HOLDING.items())
    return {name: typed.typed(name, label, parse) for name, (label, parse, _) in HOLDING.items()}


async def table(visit: Visit) -> Response:
    query = visit.query

    def read(store: Store, sql: Sql) -> tuple[dict[str, Column], listing.Choices | None]:
        picking = query.text("find") or not query.all("fund")
        return _chosen(query, store), listing.choices(sql, query.text("find")) if picking else None

    chosen, choices = await visit.select(read)
    comparison = _comparison(query, chosen)
    rows = dict(comparison.by_topic())
    return visit.page(
        "compare.html",
        chosen=chosen,
        choices=choices,
        comparison=comparison,
        topics=[(topic, rows[topic]) for topic in TOPIC_ORDER if topic in rows],
    )


async def _required(visit: Visit) -> dict[str, Column]:
    if not (chosen := await visit.read(partial(_chosen, visit.query))):
        raise InvalidInput("choose the funds to compare first")
    return chosen


async def cost(visit: Visit) -> Response:
    """A request of its own, which the comparison fetches: it simulates every class day by day."""
    chosen = await _required(visit)
    columns = list(chosen.values())[:_MOST_COSTED]
    context: dict[str, Any] = {
        "chosen": chosen,
        "HOLDING": HOLDING,
        "FEE_LABELS": calc.FEE_LABELS,
        "left_out": len(chosen) - len(columns),
    }
    try:
        holding: dict[str, Any] = _holding(visit.query) | {"start": _as_of(visit.query) or date.today()}
        results = await asyncio.to_thread(calc.compare_costs, map(fund_class, columns), **holding)
    except InvalidInput as error:
        return visit.page("cost.html", 400, error=error, **context)
    outcomes = list(zip(columns, results, strict=True))
    costs = [(column, result) for column, result in outcomes if isinstance(result, calc.HoldingCost)]
    bars = [(column.label, result.fees) for column, result in costs]
    return visit.page(
        "cost.html",
        error=None,
        costs=costs,
        refusals=[(column, result) for column, result in outcomes if isinstance(result, calc.Refusal)],
        chart=charts.stacked_bars(bars, calc.FEE_LABELS) if bars else None,
        **context,
    )


async def export(visit: Visit, name: str) -> Response:
    if name not in _EXPORTS:
        raise NotFound(f"there is no export named '{name}'; choose from {', '.join(_EXPORTS)}")
    file_name, kind, write = _EXPORTS[name]
    comparison = _comparison(visit.query, await _required(visit))
    return visit.download(await asyncio.to_thread(write, comparison), file_name, kind)
