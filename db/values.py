"""Values and evidence to and from columns. A value is kept as exact text; its number only sorts."""

import json
import sqlite3
from datetime import UTC, datetime, time
from decimal import Decimal
from typing import Any

from regolario.db.sql import as_json
from regolario.schema import CATALOGUE, Box, Evidence, Term, effective_value, plain


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")


def to_text(value: Any) -> str | None:
    if value is None:
        return None
    if isinstance(value, tuple):
        return as_json(plain(value))
    if isinstance(value, time) and (value.second or value.microsecond):
        return value.isoformat()
    return json.dumps(value) if isinstance(value, bool) else str(plain(value))


def from_text(name: str, text: str | None) -> Any:
    """What the term's model validates back into the value."""
    return json.loads(text) if text is not None and CATALOGUE[name].is_list else text


def to_number(name: str, term: Term[Any]) -> float | None:
    """The largest item of a list; zero for a charge that is not made."""
    value = effective_value(name, term)
    items = value if isinstance(value, tuple) else (value,)
    return max((float(item) for item in items if isinstance(item, int | Decimal)), default=None)


def evidence_columns(evidence: Evidence) -> dict[str, Any]:
    boxes = [(box.page, box.left, box.top, box.right, box.bottom) for box in evidence.boxes]
    return {
        "clause": evidence.clause,
        "clause_position": evidence.clause_index,
        "page": evidence.page,
        "quote": evidence.quote,
        "start_offset": evidence.start,
        "end_offset": evidence.end,
        "ocr": evidence.ocr,
        "boxes": as_json(boxes) if boxes else None,
    }


def evidence_from(row: sqlite3.Row) -> Evidence:
    return Evidence(
        clause=row["clause"],
        clause_index=row["clause_position"],
        page=row["page"],
        quote=row["quote"],
        start=row["start_offset"],
        end=row["end_offset"],
        ocr=row["ocr"],
        boxes=tuple(
            Box(page=page, left=left, top=top, right=right, bottom=bottom)
            for page, left, top, right, bottom in json.loads(row["boxes"] or "[]")
        ),
    )
