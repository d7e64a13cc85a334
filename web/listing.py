"""Lists of funds, by manager. They are filtered and paged in SQL, to stay quick for the whole market."""

import sqlite3
from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from regolario.db.names import words
from regolario.db.sql import EACH, Sql, as_json

_MOST_WORDS = 12
_IN_FORCE = "l.document_id IN (SELECT document_id FROM versions_in_force)"
# A fund that was dropped, or is yet to begin, is listed as the latest text that has it.
_NOT_IN_FORCE = f"""
    l.fund_id NOT IN (SELECT fund_id FROM fund_listings l WHERE {_IN_FORCE}) AND l.document_id = (
        SELECT v.document_id FROM fund_listings o JOIN versions v ON v.document_id = o.document_id
        WHERE o.fund_id = l.fund_id ORDER BY v.number DESC LIMIT 1
    )
"""
_LISTINGS = "fund_listings l JOIN document_signatures g ON g.document_id = l.document_id"
_CLASSES = "share_classes c JOIN class_summaries s ON s.share_class_id = c.id"


@dataclass(frozen=True)
class Filter:
    """`terms` are values that one class must have together; for a rate, whether it is charged."""

    name: str = ""
    manager_key: str = ""
    in_force: bool = True
    terms: dict[str, str | bool] = field(default_factory=dict)
    highest_fee_pct: Decimal | None = None

    def condition(self) -> tuple[str, list[Any]]:
        tests: list[tuple[str, Any]] = [
            (
                "instr(g.manager_key || ' ' || (SELECT group_concat(search_key, ' ') FROM fund_names "
                "WHERE listing_id = l.id) || ' ' || lower(l.name), ?)",
                word,
            )
            for word in words(self.name)[:_MOST_WORDS]
        ]
        if self.manager_key:
            tests.append(("g.manager_key = ?", self.manager_key))
        of_class: list[tuple[str, Any]] = [
            (f"(s.{name} > 0) = ?" if isinstance(value, bool) else f"s.{name} = ?", value)
            for name, value in self.terms.items()
        ]
        if self.highest_fee_pct is not None:
            of_class.append(("s.management_fee_pct <= ?", float(self.highest_fee_pct)))
        parts = [_IN_FORCE if self.in_force else _NOT_IN_FORCE, *(test for test, _ in tests)]
        if of_class:
            wanted = " AND ".join(test for test, _ in of_class)
            parts.append(f"EXISTS (SELECT 1 FROM {_CLASSES} WHERE c.listing_id = l.id AND {wanted})")
        return " AND ".join(parts), [value for _, value in (*tests, *of_class)]


def listing_ids(sql: Sql, wanted: Filter) -> list[int]:
    condition, values = wanted.condition()
    order = "g.manager_key = '', g.manager_key, l.name COLLATE NOCASE"
    return sql.column(f"SELECT l.id FROM {_LISTINGS} WHERE {condition} ORDER BY {order}", values)


def listed_funds(sql: Sql, ids: list[int]) -> list[sqlite3.Row]:
    return sql.rows(
        "SELECT l.id, l.fund_id, l.name, l.document_id, d.manager, g.manager_key, v.effective_date, "
        f"v.replaced_on FROM json_each(?) j CROSS JOIN {_LISTINGS} JOIN documents d ON d.id = l.document_id "
        "JOIN versions v ON v.id = d.version_id WHERE l.id = j.value ORDER BY j.key",
        (as_json(ids),),
    )


def class_summaries(sql: Sql, ids: list[int]) -> dict[int, list[sqlite3.Row]]:
    """The wide rows of each listing's classes."""
    classes = defaultdict(list)
    for row in sql.rows(
        f"SELECT c.listing_id, c.name, s.* FROM {_CLASSES} WHERE c.listing_id IN {EACH} ORDER BY c.id",
        (as_json(ids),),
    ):
        classes[row["listing_id"]].append(row)
    return classes


def funds_of(sql: Sql, document_id: int) -> list[sqlite3.Row]:
    return sql.rows(
        "SELECT fund_id, name FROM fund_listings WHERE document_id = ? ORDER BY id", (document_id,)
    )


def classes_of(sql: Sql, document_id: int) -> list[sqlite3.Row]:
    """Each class of a document: its fund's id, its fund's name and its own."""
    return sql.rows(
        "SELECT l.fund_id, l.name, c.name FROM share_classes c JOIN fund_listings l ON l.id = c.listing_id "
        "WHERE c.document_id = ? ORDER BY c.id",
        (document_id,),
    )


def managers(sql: Sql) -> dict[str, str]:
    """One spelling of each manager's name, by the key that its spellings share."""
    rows = sql.rows(
        "SELECT g.manager_key, max(d.manager) FROM document_signatures g "
        "JOIN documents d ON d.id = g.document_id WHERE g.manager_key != '' GROUP BY 1 ORDER BY 1"
    )
    return {row[0]: row[1] for row in rows}


@dataclass(frozen=True)
class Choices:
    """The first of the funds that fit what was typed in a picker."""

    typed: str
    funds: list[sqlite3.Row]
    total: int


def choices(sql: Sql, typed: str, most: int = 60) -> Choices:
    ids = listing_ids(sql, Filter(name=typed))
    return Choices(typed, listed_funds(sql, ids[:most]), len(ids))


def named_like(sql: Sql, typed: str, most: int) -> list[sqlite3.Row]:
    """Funds that have or had a name with these words in this order; quicker than `choices`."""
    return sql.rows(
        "SELECT DISTINCT f.id, f.name FROM fund_names n JOIN fund_listings l ON l.id = n.listing_id "
        "JOIN funds f ON f.id = l.fund_id WHERE instr(' ' || n.search_key || ' ', ?) LIMIT ?",
        (f" {' '.join(words(typed))} ", most),
    )
