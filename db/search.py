"""Full-text search of clauses. Snippets are plain segments, never markup."""

import re
import sqlite3
from dataclasses import dataclass
from typing import NamedTuple

from regolario.db.query import match_expression
from regolario.db.sql import Sql

# Ranking costs time for each match, so a very common word is ranked among its newest matches only.
_MOST_RANKED = 1000
_BEFORE, _LENGTH = 90, 320
# Noncharacters, which no text holds.
_OPEN, _CLOSE = "\ufdd0", "\ufdd1"
_MARKED = re.compile(f"{_OPEN}([^{_OPEN}{_CLOSE}]*){_CLOSE}")


class Segment(NamedTuple):
    text: str
    matched: bool


@dataclass(frozen=True)
class SearchHit:
    """`matches` are (start, end) offsets in the clause's own text."""

    document_id: int
    regulation_id: int
    title: str
    manager: str | None
    version: int
    clause_index: int
    citation: str
    heading: str
    page: int | None
    snippet: tuple[Segment, ...]
    matches: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class SearchResults:
    """If `capped`, more than `total` clauses match, and only those ingested last were ranked."""

    hits: tuple[SearchHit, ...]
    total: int
    capped: bool = False


def _snippet(text: str, matches: list[tuple[int, int]]) -> tuple[Segment, ...]:
    """The stretch that shows the most different words, cut between words."""

    def variety(place: int) -> int:
        reach = matches[place][0] + _LENGTH - _BEFORE
        return len({text[a:b].lower() for a, b in matches[place : place + 20] if a < reach})

    first = matches[max(range(len(matches)), key=variety)][0] if matches else 0
    start = text.find(" ", first - _BEFORE, first) + 1 or first if first > _BEFORE else 0
    end = start + _LENGTH
    end = len(text) if end >= len(text) else max(text.rfind(" ", first, end), end - _BEFORE)
    segments, position = [Segment("… " if start else "", False)], start
    for a, b in matches:
        if start <= a < end:
            segments += [Segment(text[position:a], False), Segment(text[a:b], True)]
            position = b
    segments.append(Segment(text[position:end] + (" …" if max(position, end) < len(text) else ""), False))
    return tuple(segment for segment in segments if segment.text)


def _hit(row: sqlite3.Row) -> SearchHit:
    marks = enumerate(_MARKED.finditer(row["marked"]))
    matches = [(mark.start() - 2 * n, mark.end() - 2 * n - 2) for n, mark in marks]
    copied = ("document_id", "regulation_id", "title", "manager", "version", "citation", "heading", "page")
    return SearchHit(
        **{column: row[column] for column in copied},
        clause_index=row["position"],
        snippet=_snippet(row["text"], matches),
        matches=tuple(matches),
    )


def _ranked(sql: Sql, expression: str, regulation_id: int | None, all_versions: bool) -> list[sqlite3.Row]:
    versions = "versions" if all_versions else "versions_in_force"
    matching = (
        "SELECT f.rowid, bm25(clauses_fts, 3.0, 1.0) FROM clauses_fts f "
        f"CROSS JOIN clauses c ON c.id = f.rowid CROSS JOIN {versions} v ON v.document_id = c.document_id "
        "WHERE clauses_fts MATCH ?"
    )
    newest = f"ORDER BY f.rowid DESC LIMIT {_MOST_RANKED + 1}"
    if regulation_id is None:
        return sql.rows(f"{matching} {newest}", (expression,))
    # A document's clauses have consecutive ids, which the index can seek to.
    ranges = sql.rows(
        f"SELECT min(c.id), max(c.id) FROM {versions} v JOIN clauses c ON c.document_id = v.document_id "
        "WHERE v.regulation_id = ? GROUP BY v.id",
        (regulation_id,),
    )
    within = f"{matching} AND f.rowid BETWEEN ? AND ? {newest}"
    return [row for first, last in ranges for row in sql.rows(within, (expression, first, last))]


def search(
    sql: Sql, query: str, regulation_id: int | None, all_versions: bool, limit: int, offset: int
) -> SearchResults:
    if not (expression := match_expression(query)):
        return SearchResults((), 0)
    found = _ranked(sql, expression, regulation_id, all_versions)
    ranked = sorted(found[:_MOST_RANKED], key=lambda row: (row[1], row[0]))
    hits = [
        _hit(row)
        for clause_id, _ in ranked[max(offset, 0) :][: max(limit, 0)]
        for row in sql.rows(
            "SELECT c.*, d.title, d.manager, v.regulation_id, v.number AS version, "
            "highlight(clauses_fts, 1, ?, ?) AS marked FROM clauses_fts f "
            "CROSS JOIN clauses c ON c.id = f.rowid JOIN documents d ON d.id = c.document_id "
            "JOIN versions v ON v.id = d.version_id WHERE clauses_fts MATCH ? AND f.rowid = ?",
            (_OPEN, _CLOSE, expression, clause_id),
        )
    ]
    return SearchResults(tuple(hits), len(ranked), len(found) > _MOST_RANKED)
