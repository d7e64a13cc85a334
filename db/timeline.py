"""The order of a regulation's versions, and which is in force on a day."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime
from typing import NamedTuple

from regolario.db.loading import document_row
from regolario.db.records import StoredFile, Version
from regolario.db.sql import Sql
from regolario.schema.typed import ITALY


class _Dated(NamedTuple):
    """In sorting order: undated first; on one day, by approval and then by arrival."""

    day: str
    approved: str
    version_id: int
    source: str | None
    document: sqlite3.Row


def today() -> date:
    return datetime.now(ITALY).date()


def as_date(text: str | None) -> date | None:
    return date.fromisoformat(text) if text else None


def documents_of(sql: Sql, regulation_id: int) -> list[sqlite3.Row]:
    return sql.rows(
        "SELECT d.*, v.given_date, v.number, v.effective_date AS version_date FROM versions v "
        "JOIN documents d ON d.version_id = v.id WHERE v.regulation_id = ? ORDER BY v.number, d.id",
        (regulation_id,),
    )


def _by_version(sql: Sql, regulation_id: int) -> dict[int, list[sqlite3.Row]]:
    grouped = defaultdict(list)
    for document in documents_of(sql, regulation_id):
        grouped[document["version_id"]].append(document)
    return grouped


def _dated(version_id: int, documents: list[sqlite3.Row]) -> _Dated:
    documents.sort(
        key=lambda d: (len(json.loads(d["unread_pages"])), len(json.loads(d["ocr_pages"])), d["id"])
    )
    columns = {"given": "given_date", "stated": "effective_date", "approval": "approval_date"}
    days = {
        source: day
        for source, column in columns.items()
        if (day := next(filter(None, (document[column] for document in documents)), None))
    }
    source = next(iter(days), None)
    return _Dated(days.get(source or "", ""), days.get("approval", ""), version_id, source, documents[0])


def order_versions(sql: Sql, regulation_id: int) -> None:
    """Number and date the versions, and name the regulation and its funds as the latest one does."""
    ordered = sorted(_dated(*version) for version in _by_version(sql, regulation_id).items())
    for number, version in enumerate(ordered, 1):
        # A text followed by an undated one is never in force.
        replaced_on = (ordered[number].day or str(date.min)) if number < len(ordered) else None
        sql.update(
            "versions",
            version.version_id,
            number=number,
            effective_date=version.day or None,
            date_source=version.source,
            replaced_on=replaced_on,
            document_id=version.document["id"],
        )
    manager = next(filter(None, (version.document["manager"] for version in reversed(ordered))), None)
    sql.update("regulations", regulation_id, title=ordered[-1].document["title"], manager=manager)
    sql.run(
        "UPDATE funds SET name = coalesce((SELECT l.name FROM fund_listings l "
        "JOIN documents d ON d.id = l.document_id JOIN versions v ON v.id = d.version_id "
        "WHERE l.fund_id = funds.id ORDER BY v.number DESC, v.document_id = d.id DESC LIMIT 1), name) "
        "WHERE regulation_id = ?",
        (regulation_id,),
    )


def versions_of(sql: Sql, regulation_id: int) -> list[Version]:
    documents = _by_version(sql, regulation_id)
    return [
        Version(
            regulation_id=regulation_id,
            number=row["number"],
            title=row["title"],
            manager=row["manager"],
            effective_date=as_date(row["effective_date"]),
            date_source=row["date_source"],
            replaced_on=as_date(row["replaced_on"]),
            document_id=row["document_id"],
            file_name=row["name"],
            files=tuple(map(stored_file, documents[row["id"]])),
        )
        for row in sql.rows(
            "SELECT v.*, d.title, d.manager, d.name FROM versions v JOIN documents d ON d.id = v.document_id "
            "WHERE v.regulation_id = ? ORDER BY v.number",
            (regulation_id,),
        )
    ]


def stored_file(row: sqlite3.Row) -> StoredFile:
    ingested_at = datetime.fromisoformat(row["ingested_at"])
    unread = tuple(json.loads(row["unread_pages"]))
    return StoredFile(row["id"], row["name"], row["size_bytes"], row["sha256"], ingested_at, unread)


def version_of(sql: Sql, document_id: int) -> Version:
    versions = versions_of(sql, document_row(sql, document_id)["regulation_id"])
    return next(v for v in versions if any(file.document_id == document_id for file in v.files))


def in_force(versions: Sequence[Version], day: date) -> Version:
    """The version in force on the day; before the first, the first."""
    day = max(day, versions[0].effective_date or day)
    return next(version for version in versions if version.replaced_on is None or version.replaced_on > day)


def dating_warnings(versions: Sequence[Version], version: Version) -> list[str]:
    """What is uncertain in this version's place among the others."""
    warnings = []
    remedy = "ingest that file again with --effective DATE"
    for other in versions:
        if other is not version and other.effective_date == version.effective_date:
            unused, used = sorted((other, version), key=lambda v: v.number)
            warnings.append(
                f"{unused.file_name} and {used.file_name} differ but bear the same date; "
                f"{used.file_name} is used: remove one, or ingest it again with --effective DATE"
            )
        elif len(versions) > 1 and other.effective_date is None:
            warnings.append(f"{other.file_name} has no date and is taken as the oldest version; {remedy}")
    if len(versions) > 1 and version.date_source == "approval":
        warnings.append(
            f"{version.file_name} states no effective date, so its approval date "
            f"({version.effective_date}) is used; to change it, {remedy}"
        )
    return warnings
