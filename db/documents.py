"""Adding a document, reading it anew and removing it. Each runs in the caller's one transaction."""

import hashlib
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from regolario.db.derivation import derive
from regolario.db.errors import IdentityInDoubt
from regolario.db.exchange import attach_waiting
from regolario.db.identity import Arrival, identify, repeated_version
from regolario.db.lineage import match_funds, merge_regulations
from regolario.db.loading import document_row, fund_ids_of
from regolario.db.lookup import find_fund, regulation_of
from regolario.db.names import fund_key
from regolario.db.records import Saved
from regolario.db.sql import Sql
from regolario.db.timeline import dating_warnings, version_of, versions_of
from regolario.db.values import now, to_text
from regolario.db.writing import clear_reading, write_reading
from regolario.schema import NotARegulation


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def stored_as(sql: Sql, sha256: str) -> int | None:
    document_id: int | None = sql.value("SELECT id FROM documents WHERE sha256 = ?", (sha256,))
    return document_id


def _saved(sql: Sql, outcome: Any, document_id: int, warnings: Sequence[str] = ()) -> Saved:
    version = version_of(sql, document_id)
    if outcome != "unchanged":
        versions = versions_of(sql, version.regulation_id)
        warnings = [*warnings, *dating_warnings(versions, versions[version.number - 1])]
    return Saved(outcome, document_id, version, tuple(fund_ids_of(sql, document_id)), tuple(warnings))


def _set_effective_date(sql: Sql, document_id: int, day: date | None) -> Saved:
    document = document_row(sql, document_id)
    if day is None or version_of(sql, document_id).effective_date == day:
        return _saved(sql, "unchanged", document_id)
    sql.update("versions", document["version_id"], given_date=str(day))
    derive(sql, document["regulation_id"])
    return _saved(sql, "redated", document_id)


def restate(
    sql: Sql,
    document_id: int,
    day: date | None,
    version_of_fund: str | int | None,
    renamed: Mapping[str, str],
) -> Saved:
    """A stored file takes a new date; what would file it elsewhere is refused, not passed over."""
    document = document_row(sql, document_id)
    elsewhere = (
        version_of_fund is not None
        and regulation_of(sql, find_fund(sql, version_of_fund)) != document["regulation_id"]
    )
    if elsewhere or any(_bearers(sql, old).isdisjoint(_bearers(sql, new)) for old, new in renamed.items()):
        raise IdentityInDoubt(
            f"{document['name']}: it is already stored, and not as these options say; "
            f"run `regolario remove {document_id}` first"
        )
    return _set_effective_date(sql, document_id, day)


def _bearers(sql: Sql, name: str) -> set[int]:
    return set(
        sql.column(
            "SELECT l.fund_id FROM fund_names n JOIN fund_listings l ON l.id = n.listing_id "
            "WHERE n.search_key = ?",
            (fund_key(name),),
        )
    )


def _require_funds(arrival: Arrival) -> None:
    if not arrival.regulation.funds:
        raise NotARegulation(f"{arrival.name}: no fund is named in it, so there is nothing to store")


def _check_renames(sql: Sql, arrival: Arrival) -> None:
    own = {fund_key(fund.name) for fund in arrival.regulation.funds}
    for old, new in arrival.renamed.items():
        others = {fund_key(old), fund_key(new)} - own
        if len(others) == 2:
            raise IdentityInDoubt(f"{arrival.name}: --renamed: it has no fund called '{new}'")
        if others and not sql.value("SELECT 1 FROM fund_names WHERE search_key = ?", list(others)):
            raise IdentityInDoubt(f"{arrival.name}: --renamed: no stored fund is called '{others.pop()}'")


def _new_version(sql: Sql, arrival: Arrival, regulation_id: int) -> int:
    classes = (c for fund in arrival.regulation.funds for c in fund.classes)
    dated = arrival.effective_date or any(c.identity.approval_date.value for c in classes)
    if not dated and (stored := versions_of(sql, regulation_id)):
        raise IdentityInDoubt(
            f"{arrival.name}: it differs from {stored[-1].file_name} but states no effective date, "
            "so their order is unknown; give the date with --effective DATE"
        )
    return sql.insert("versions", regulation_id=regulation_id)


def add_document(
    sql: Sql, arrival: Arrival, data: bytes, version_of_fund: str | int | None, new: bool
) -> Saved:
    sha256 = digest(data)
    if document_id := stored_as(sql, sha256):
        return restate(sql, document_id, arrival.given_date, version_of_fund, arrival.renamed)
    _require_funds(arrival)
    _check_renames(sql, arrival)
    if version_of_fund is not None:
        related = [regulation_of(sql, find_fund(sql, version_of_fund))]
    else:
        related = [] if new else identify(sql, arrival)
    regulation_id = related[0] if related else sql.insert("regulations", title=arrival.regulation.title)
    for absorbed in related[1:]:
        merge_regulations(sql, absorbed, regulation_id)

    repeated = repeated_version(sql, arrival, regulation_id)
    version_id = repeated or _new_version(sql, arrival, regulation_id)
    if arrival.given_date:
        sql.update("versions", version_id, given_date=to_text(arrival.given_date))
    fund_ids, warnings = match_funds(sql, arrival, regulation_id, vouched=version_of_fund is not None)
    document_id = sql.insert(
        "documents",
        name=arrival.name,
        version_id=version_id,
        size_bytes=len(data),
        sha256=sha256,
        ingested_at=now(),
    )
    sql.insert("original_files", document_id=document_id, content=data)
    write_reading(sql, document_id, arrival.regulation, arrival.signature, fund_ids)
    _reclaim_reviews(sql, document_id, sha256, regulation_id)
    if pages := ", ".join(map(str, arrival.regulation.unread_pages)):
        warnings.append(f"{arrival.name} has unread pages ({pages}); `regolario check` on the file says why")
    warnings += derive(sql, regulation_id, {document_id: arrival.regulation})
    outcome = "copy" if repeated else "version" if related else "regulation"
    return _saved(sql, outcome, document_id, warnings)


def _reclaim_reviews(sql: Sql, document_id: int, sha256: str, regulation_id: int) -> None:
    """People's work on this file, or on its funds, that was imported before it or outlived its removal."""
    attach_waiting(sql, document_id)
    left = sql.column(
        "SELECT DISTINCT f.regulation_id FROM corrections c JOIN funds f ON f.id = c.fund_id "
        "WHERE c.document_sha256 = ? AND f.regulation_id != ?",
        (sha256, regulation_id),
    )
    sql.run(
        "UPDATE corrections SET fund_id = coalesce((SELECT fund_id FROM fund_listings "
        "WHERE document_id = ? AND name = corrections.fund), fund_id) WHERE document_sha256 = ?",
        (document_id, sha256),
    )
    sql.run("UPDATE dismissals SET regulation_id = ? WHERE document_sha256 = ?", (regulation_id, sha256))
    # The file had been filed under another regulation, which now loses its corrections.
    for other in left:
        derive(sql, other)


def replace_reading(sql: Sql, document_id: int, arrival: Arrival) -> None:
    _require_funds(arrival)
    document = document_row(sql, document_id)
    regulation_id = document["regulation_id"]
    fund_ids, _ = match_funds(sql, arrival, regulation_id, earlier=fund_ids_of(sql, document_id))
    clear_reading(sql, document_id)
    write_reading(sql, document_id, arrival.regulation, arrival.signature, fund_ids)
    _reclaim_reviews(sql, document_id, document["sha256"], regulation_id)
    _drop_unlisted_funds(sql, regulation_id)
    derive(sql, regulation_id, {document_id: arrival.regulation})


def remove_document(sql: Sql, document_id: int) -> None:
    document = document_row(sql, document_id)
    regulation_id, version_id = document["regulation_id"], document["version_id"]
    clear_reading(sql, document_id)
    sql.update("versions", version_id, document_id=None)
    sql.run("DELETE FROM original_files WHERE document_id = ?", (document_id,))
    sql.run("DELETE FROM documents WHERE id = ?", (document_id,))
    if not sql.value("SELECT 1 FROM documents WHERE version_id = ?", (version_id,)):
        sql.run("DELETE FROM versions WHERE id = ?", (version_id,))
    _drop_unlisted_funds(sql, regulation_id)
    if sql.value("SELECT 1 FROM versions WHERE regulation_id = ?", (regulation_id,)):
        derive(sql, regulation_id)
    else:
        sql.run("UPDATE dismissals SET regulation_id = NULL WHERE regulation_id = ?", (regulation_id,))
        sql.run("DELETE FROM regulations WHERE id = ?", (regulation_id,))


def _drop_unlisted_funds(sql: Sql, regulation_id: int) -> None:
    unlisted = (
        "(SELECT id FROM funds f WHERE regulation_id = ? "
        "AND NOT EXISTS (SELECT 1 FROM fund_listings WHERE fund_id = f.id))"
    )
    sql.run(f"UPDATE corrections SET fund_id = NULL WHERE fund_id IN {unlisted}", (regulation_id,))
    sql.run(f"DELETE FROM funds WHERE id IN {unlisted}", (regulation_id,))
