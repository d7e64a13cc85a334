"""What a new reading of the same file changed. It compares rows, so the old reading need not still load."""

import sqlite3
from dataclasses import dataclass
from decimal import Decimal

from regolario.db.sql import Sql

_Terms = dict[tuple[int, str | None, str], sqlite3.Row]

_NOT_FOUND = "not found"
_NAME, _CLASS = "name", "share_class"


@dataclass(frozen=True)
class TermChange:
    """`old` and `new` are as people read them. A `corrected` term keeps its correction regardless."""

    fund: str
    share_class: str | None
    term: str
    old: str
    new: str
    corrected: bool


def stored_terms(sql: Sql, document_id: int) -> _Terms:
    """The document's terms, and its funds and classes themselves as the terms "name" and "share_class"."""
    rows = sql.rows(
        """
        SELECT l.fund_id, l.name AS fund, c.name AS share_class, t.term, t.state, t.value, t.shown,
            x.status = 'applied' AS corrected
        FROM share_classes c JOIN fund_listings l ON l.id = c.listing_id
        JOIN terms t ON t.share_class_id = c.id
        LEFT JOIN correction_effects x ON x.share_class_id = c.id AND x.term = t.term
        WHERE c.document_id = :id
        UNION ALL
        SELECT fund_id, name, NULL, :name, 'stated', name, name, 0 FROM fund_listings WHERE document_id = :id
        UNION ALL
        SELECT l.fund_id, l.name, c.name, :class, 'stated', c.name, coalesce(c.name, 'single class'), 0
        FROM share_classes c JOIN fund_listings l ON l.id = c.listing_id WHERE c.document_id = :id
        """,
        {"id": document_id, "name": _NAME, "class": _CLASS},
    )
    return {(row["fund_id"], row["share_class"], row["term"]): row for row in rows}


def _same(old: sqlite3.Row, new: sqlite3.Row) -> bool:
    if old["shown"] == new["shown"]:
        return True
    # A release may word a value differently, or keep another number of decimals.
    if old["state"] != new["state"] or old["value"] is None:
        return {old["state"], new["state"]} == {"not_applicable"}
    try:
        return Decimal(old["value"]) == Decimal(new["value"])
    except ArithmeticError:
        return bool(old["value"] == new["value"])


def changes_between(before: _Terms, after: _Terms) -> list[TermChange]:
    """A fund or a class that only one reading has is one change, not one for each of its terms."""
    changes = []
    in_both = before.keys() & after.keys()
    for key, row in (before | after).items():
        old, new = before.get(key), after.get(key)
        fund_id, share_class, term = key
        owner = (fund_id, None, _NAME) if term == _CLASS else (fund_id, share_class, _CLASS)
        if (term == _NAME or owner in in_both) and not (old and new and _same(old, new)):
            shown = [side["shown"] if side else _NOT_FOUND for side in (old, new)]
            changes.append(
                TermChange(row["fund"], share_class, term, shown[0], shown[1], bool(row["corrected"]))
            )
    return changes
