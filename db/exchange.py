"""Corrections and dismissals as a JSON file, which names documents by their content and not by row."""

import json
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from typing import Any, Literal, Self

from pydantic import AwareDatetime, Field, ValidationError, model_validator

from regolario.db.carrying import cause_of
from regolario.db.corrections import logged_term
from regolario.db.derivation import derive
from regolario.db.entry import signed
from regolario.db.errors import InvalidCorrection
from regolario.db.lookup import regulation_of
from regolario.db.names import company_key, fund_key
from regolario.db.sql import EACH, Sql, as_json
from regolario.db.values import to_text
from regolario.schema import CATALOGUE
from regolario.schema.evidence import Frozen

_FORMAT = 1
_MARK = "regolario_corrections"
_CLOCK_DRIFT = timedelta(minutes=5)


@dataclass(frozen=True)
class Imported:
    """`waiting` counts the added entries whose document is not stored; they apply once it is ingested."""

    added: int
    already_present: int
    waiting: int


class _Entry(Frozen):
    reviewer: str
    reviewed_at: AwareDatetime
    note: str = ""
    document_sha256: str

    def columns(self) -> dict[str, Any]:
        # Times are compared as text, so they are all written alike.
        at = self.reviewed_at.astimezone(UTC).isoformat(timespec="microseconds")
        return self.model_dump(mode="json") | signed(self.reviewer, self.note) | {"reviewed_at": at}

    @model_validator(mode="after")
    def _is_past(self) -> Self:
        # The latest entry wins: one from the future could never be overruled.
        if not self.reviewed_at.year > 1900 or self.reviewed_at > datetime.now(UTC) + _CLOCK_DRIFT:
            raise ValueError("its time is not a past one")
        return self


class _Dismissal(_Entry):
    finding: str
    action: Literal["dismissed", "restored"]
    finding_fingerprint: str


class _Correction(_Entry):
    fund: str
    share_class: str | None
    manager: str | None
    effective_date: date | None
    term: str
    action: Literal["confirmed", "corrected", "supplied", "withdrawn"]
    state: Literal["stated", "not_applicable", "not_found"]
    value: str | None
    machine_reading: str
    clause: str
    quote: str
    quote_offset: int = Field(ge=0, lt=2**31)
    clause_text: str
    clause_fingerprint: str

    def columns(self) -> dict[str, Any]:
        return super().columns() | {"value": to_text(logged_term(self.term, self.state, self.value).value)}

    @model_validator(mode="after")
    def _value_fits_term(self) -> Self:
        if self.term not in CATALOGUE:
            raise ValueError(f"this release has no term '{self.term}'")
        logged_term(self.term, self.state, self.value)
        return self


_LOGS: dict[str, type[_Entry]] = {"corrections": _Correction, "dismissals": _Dismissal}


def export_reviews(sql: Sql) -> str:
    logs = {
        table: list(map(dict, sql.rows(f"SELECT {', '.join(model.model_fields)} FROM {table} ORDER BY id")))
        for table, model in _LOGS.items()
    }
    # ASCII, so that the file survives an editor or a shell that changes its encoding.
    return json.dumps({_MARK: _FORMAT, **logs}, indent=2) + "\n"


def _parse(data: bytes, name: str) -> list[tuple[str, dict[str, Any]]]:
    try:
        content = json.loads(data)
    except UnicodeDecodeError:
        raise InvalidCorrection(f"{name}: not a file of corrections: it is not UTF-8 text") from None
    except (ValueError, RecursionError) as error:
        raise InvalidCorrection(f"{name}: not a file of corrections: its JSON is broken ({error})") from None
    if not isinstance(content, dict) or not isinstance(content.get(_MARK), int):
        raise InvalidCorrection(f"{name}: not a file written by `regolario corrections export`")
    if content[_MARK] > _FORMAT:
        raise InvalidCorrection(f"{name}: written by a newer release of Regolario; upgrade to import it")
    entries = []
    for table, model in _LOGS.items():
        if not isinstance(listed := content.get(table), list):
            raise InvalidCorrection(f"{name}: its list of {table} is missing")
        for number, entry in enumerate(listed, 1):
            try:
                entries.append((table, model.model_validate_json(json.dumps(entry)).columns()))
            except ValidationError as error:
                field = "".join(f", {part}" for part in error.errors()[0]["loc"][:1])
                raise InvalidCorrection(
                    f"{name}: {table}, entry {number}{field}: {cause_of(error)}"
                ) from None
            except InvalidCorrection as error:
                raise InvalidCorrection(f"{name}: {table}, entry {number}: {error}") from None
    return entries


def _fund_of(sql: Sql, correction: dict[str, Any]) -> int | None:
    """The fund of that name in that very file, or else the manager's only fund of that name."""
    rows = sql.rows(
        "SELECT l.fund_id, d.sha256, s.manager_key FROM fund_names n "
        "JOIN fund_listings l ON l.id = n.listing_id JOIN documents d ON d.id = l.document_id "
        "JOIN document_signatures s ON s.document_id = d.id "
        "WHERE n.search_key = ? AND n.kind != 'alias'",
        (fund_key(correction["fund"]),),
    )
    manager = company_key(correction["manager"])
    found = {row["fund_id"] for row in rows if row["sha256"] == correction["document_sha256"]} or {
        row["fund_id"] for row in rows if manager and row["manager_key"] == manager
    }
    return found.pop() if len(found) == 1 else None


def attach_waiting(sql: Sql, document_id: int | None = None) -> set[int]:
    """Give their fund to the corrections that have none, or to those that name a fund of this document."""
    names = sql.column("SELECT name FROM fund_listings WHERE document_id = ?", (document_id,))
    touched = set()
    for row in sql.rows(
        f"SELECT * FROM corrections WHERE fund_id IS NULL AND (? OR fund IN {EACH})",
        (document_id is None, as_json(names)),
    ):
        if fund_id := _fund_of(sql, dict(row)):
            sql.update("corrections", row["id"], fund_id=fund_id)
            touched.add(regulation_of(sql, fund_id))
    return touched


def _attach_dismissals(sql: Sql) -> set[int]:
    """By their file, never by the finding alone: other managers' texts hold the same standard clauses."""
    rows = sql.rows(
        "SELECT x.id, v.regulation_id FROM dismissals x JOIN documents d ON d.sha256 = x.document_sha256 "
        "JOIN versions v ON v.id = d.version_id WHERE x.regulation_id IS NULL"
    )
    for dismissal_id, regulation_id in rows:
        sql.update("dismissals", dismissal_id, regulation_id=regulation_id)
    return {row["regulation_id"] for row in rows}


def import_reviews(sql: Sql, data: bytes, name: str) -> Imported:
    entries = _parse(data, name)
    added: dict[str, set[int]] = {table: set() for table in _LOGS}
    for table, columns in entries:
        same = " AND ".join(f"{column} IS :{column}" for column in columns)
        if not sql.value(f"SELECT 1 FROM {table} WHERE {same}", columns):
            added[table].add(sql.insert(table, **columns))
    for regulation_id in attach_waiting(sql) | _attach_dismissals(sql):
        derive(sql, regulation_id)
    waiting = sum(
        len(added[table].intersection(sql.column(f"SELECT id FROM {table} WHERE {owner} IS NULL")))
        for table, owner in (("corrections", "fund_id"), ("dismissals", "regulation_id"))
    )
    total = sum(map(len, added.values()))
    return Imported(total, len(entries) - total, waiting)
