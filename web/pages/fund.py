"""The fund sheet, and the page of one of its terms."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any

from datasette import Response

from regolario.db import FundVersion, NotFound, Store
from regolario.db.sql import Sql
from regolario.schema import CATALOGUE, TOPICS, ShareClass, TermSpec, format_euros, format_value
from regolario.schema.typed import parse_date
from regolario.web import exports, listing
from regolario.web.exports import Cell, Column, TermRow
from regolario.web.pages.deciding import Draft, Target, clause_choices
from regolario.web.sources import has_pictures, sources
from regolario.web.visit import Visit

_THEREAFTER = "afterwards"
# What is asked first comes first.
TOPIC_ORDER = list(dict.fromkeys(("fund_fees", "investor_fees", "dealing", "income", "limits", *TOPICS)))


@dataclass(frozen=True)
class FeeTable:
    """A fee's scale, which the classes of `columns` share."""

    name: str
    heading: str
    rows: tuple[tuple[str, str], ...]
    conditions: list[Cell]
    columns: list[Column]

    @property
    def cell(self) -> Cell:
        return Cell(self.name, self.columns[0].share_class.term(self.name))


def _entry_scale(share_class: ShareClass) -> Iterable[tuple[str, Any]]:
    low = None
    for high, rate in share_class.entry_fee.bands:
        ends = (("over", low), ("up to", high))
        yield ", ".join(f"{word} {format_euros(end)}" for word, end in ends if end is not None), rate
        low = high


def _exit_scale(share_class: ShareClass) -> Iterable[tuple[str, Any]]:
    for months, until, rate in share_class.exit_fee.periods:
        ends = (
            months and f"within {format_value('exit_fee_period_months', months)}",
            until and f"until {format_value('exit_fee_period_ends', until)}",
        )
        yield ", ".join(end for end in ends if end) or _THEREAFTER, rate


_SCALES: dict[str, tuple[str, Callable[[ShareClass], Iterable[tuple[str, Any]]]]] = {
    "entry_fee_pct": ("Amount paid", _entry_scale),
    "exit_fee_pct": ("Redeemed", _exit_scale),
}


def _conditions(name: str, share_class: ShareClass) -> list[Cell]:
    """The terms, other than the scale itself, that say when and on what the fee is charged."""
    return [
        Cell(other, term)
        for other, term in share_class.found_terms()
        if CATALOGUE[other].group == CATALOGUE[name].group and not CATALOGUE[other].is_list
    ]


def _fee_tables(columns: Sequence[Column]) -> list[FeeTable]:
    tables: dict[object, FeeTable] = {}
    for name, (heading, scale) in _SCALES.items():
        for column in columns:
            rows = tuple((band, format_value(name, rate)) for band, rate in scale(column.share_class))
            if len(rows) > 1 or (rows and rows[0][0] not in ("", _THEREAFTER)):
                conditions = _conditions(name, column.share_class)
                key = (name, rows, column.share_class.term(name).review, *(cell.text for cell in conditions))
                tables.setdefault(key, FeeTable(name, heading, rows, conditions, [])).columns.append(column)
    return list(tables.values())


def _may_fold(row: TermRow) -> bool:
    """A detail starts out of sight, unless it is in conflict or a person has had a say on it."""
    return row.spec.detail and not any(cell.term.candidates or cell.term.review for cell in row.cells)


def fund_version(store: Store, fund: int | str, as_of: date | None, document_id: int | None) -> FundVersion:
    """A copy stands for the file that its version is read from, into which every link then points."""
    if document_id is not None:
        document_id = store.version(document_id).document_id
    return store.lookup(fund, as_of=as_of, document_id=document_id, alone=True)


def _look_up(visit: Visit, store: Store, fund_id: int) -> FundVersion:
    as_of = visit.query.typed("as_of", "As of", parse_date)
    document_id = visit.query.number("document")
    try:
        return fund_version(store, fund_id, as_of, document_id)
    except NotFound:
        if as_of or document_id is not None:
            raise
        # Dropped from its regulation: the last text that has it.
        return store.lookup(
            fund_id, document_id=store.funds(ids=[store.fund_id(fund_id)])[0].document_id, alone=True
        )


async def sheet(visit: Visit, fund_id: int) -> Response:
    def read(store: Store, sql: Sql) -> dict[str, Any]:
        found = _look_up(visit, store, fund_id)
        document_id = found.version.document_id
        listed = "SELECT document_id FROM fund_listings WHERE fund_id = ?"
        in_force = "SELECT document_id FROM versions_in_force WHERE regulation_id = ?"
        return {
            "found": found,
            "versions": store.versions(fund_id),
            "listed_in": sql.column(listed, (fund_id,)),
            "in_force": sql.value(in_force, (found.version.regulation_id,)),
            "siblings": [row for row in listing.funds_of(sql, document_id) if row["fund_id"] != fund_id],
            "log": store.corrections(fund_id)[::-1],
            "to_review": len(store.review(document_id)),
        }

    context = await visit.select(read)
    columns = exports.columns_of(context["found"])
    comparison = exports.compare_classes(columns, details=True)
    shown = {row.spec.name for row in comparison.rows}
    absent: dict[str, list[TermSpec]] = {topic: [] for topic in TOPIC_ORDER}
    for spec in CATALOGUE.values():
        if spec.name not in shown:
            absent[spec.topic].append(spec)
    return visit.page(
        "fund.html",
        columns=columns,
        rows=dict(comparison.by_topic()),
        facts={row.spec.name: row for row in comparison.rows},
        absent=absent,
        folded={row.spec.name for row in comparison.rows if _may_fold(row)},
        fee_tables=_fee_tables(columns),
        **context,
    )


async def term(visit: Visit, fund_id: int, name: str) -> Response:
    if name not in CATALOGUE:
        raise NotFound(f"there is no term named '{name}'")

    def read(store: Store, sql: Sql) -> dict[str, Any]:
        found = _look_up(visit, store, fund_id)
        document_id = found.version.document_id
        columns = exports.columns_of(found)
        (column, *_) = exports.columns_of(found, visit.query.all("class"))
        cells = [Cell(name, other.share_class.term(name)) for other in columns]
        cell = Cell(name, column.share_class.term(name))
        targets = [
            Target(fund_id, other.fund, other.share_class.name, own.term == cell.term)
            for other, own in zip(columns, cells, strict=True)
        ]
        clause_at = partial(store.clause, document_id)
        return {
            "column": column,
            "cell": cell,
            "others": list(zip(columns, cells, strict=True)),
            "sources": sources(
                document_id, clause_at, cell.evidence, pictures=has_pictures(sql, document_id)
            ),
            "log": [entry for entry in reversed(store.corrections(fund_id)) if entry.term == name],
            "draft": Draft(document_id, targets, name, cell, back=visit.here()),
            "clauses": clause_choices(sql, document_id) if visit.may_write else [],
        }

    return visit.page("term.html", spec=CATALOGUE[name], **await visit.select(read))
