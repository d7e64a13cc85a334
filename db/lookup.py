"""From a name as someone types it to the fund, in the version in force."""

import json
import re
import sqlite3
from collections.abc import Callable, Sequence
from datetime import date

from regolario.db.errors import Ambiguous, NotFound
from regolario.db.loading import fund_ids_of, load_regulation
from regolario.db.names import fund_key, is_misspelling, words
from regolario.db.records import FundEntry, FundVersion, Version
from regolario.db.sql import EACH, Sql, as_json
from regolario.db.timeline import as_date, dating_warnings, in_force, today, version_of, versions_of
from regolario.schema import CATALOGUE

_MOST_CHOICES = 12
_NAMES = """
    SELECT n.search_key, n.kind, f.id, f.name, r.manager FROM fund_names n
    JOIN fund_listings l ON l.id = n.listing_id JOIN funds f ON f.id = l.fund_id
    JOIN regulations r ON r.id = f.regulation_id
"""


def _begins(word: str, known: str) -> bool:
    # A short word or a number is never an abbreviation: "II" is not "III".
    return word == known or (len(word) > 3 and word.isalpha() and known.startswith(word))


def _having(rows: Sequence[sqlite3.Row], key: str, fits: Callable[[str, str], bool]) -> list[sqlite3.Row]:
    """The names that hold every word; failing that, those whose manager supplies the rest."""
    wanted = key.split()
    alone, with_manager = [], []
    for row in rows:
        own = row["search_key"].split()
        missing = [word for word in wanted if not any(fits(word, known) for known in own)]
        if not missing:
            alone.append(row)
        elif len(missing) < len(wanted) and set(missing) <= set(words(row["manager"] or "")):
            with_manager.append(row)
    whole = [row for row in with_manager if set(row["search_key"].split()) <= set(wanted)]
    return alone or whole or with_manager


def _matches(sql: Sql, name: str) -> list[sqlite3.Row]:
    key = fund_key(name)
    if exact := sql.rows(f"{_NAMES} WHERE n.search_key = ?", (key,)):
        return (
            [row for row in exact if fund_key(row["name"]) == key]
            or [row for row in exact if row["kind"] == "name"]
            or exact
        )
    if not words(name):
        return []
    rows = sql.rows(
        f"{_NAMES} WHERE EXISTS (SELECT 1 FROM json_each(?) WHERE instr(n.search_key, value)) "
        "OR replace(n.search_key, ' ', '') = ?",
        (as_json(key.split()), key.replace(" ", "")),
    )
    return (
        [row for row in rows if row["search_key"].replace(" ", "") == key.replace(" ", "")]
        or _having(rows, key, str.__eq__)
        or _having(rows, key, _begins)
        or _having(sql.rows(_NAMES), key, is_misspelling)
    )


def find_fund(sql: Sql, fund: str | int) -> int:
    """The id of the fund with this name, or with this number (an int, or typed as #12)."""
    if number := re.search(r"#(\d{1,18})$", f"#{fund}" if isinstance(fund, int) else fund.strip()):
        if fund_id := sql.value("SELECT fund_id FROM fund_listings WHERE fund_id = ?", (int(number[1]),)):
            return int(fund_id)
        raise NotFound(f"no fund has the number {number[1]}")
    name = " ".join(str(fund).encode(errors="replace").decode().split())[:300]
    found = {row["id"]: row for row in _matches(sql, name)}
    if len(found) == 1:
        return int(next(iter(found)))
    if not found:
        raise NotFound(f"no fund is called '{name}'; {_suggestion(sql, name)}")
    names = [row["name"] for row in found.values()]
    choices = sorted(
        f"{row['name']} ({row['manager'] or 'manager not found'}) #{row['id']}"
        if len(set(names)) < len(names)
        else row["name"]
        for row in found.values()
    )
    more = f"; and {len(choices) - _MOST_CHOICES} more" if len(choices) > _MOST_CHOICES else ""
    raise Ambiguous(
        f"'{name}' fits several funds: {'; '.join(choices[:_MOST_CHOICES])}{more}", tuple(choices)
    )


def _suggestion(sql: Sql, name: str) -> str:
    from rapidfuzz import process, utils

    names = sql.column("SELECT DISTINCT name FROM funds")
    close = process.extract(name, names, processor=utils.default_process, limit=3, score_cutoff=75)
    return f"did you mean {' or '.join(c[0] for c in close)}?" if close else "`regolario funds` lists them"


def regulation_of(sql: Sql, fund_id: int) -> int:
    return int(sql.value("SELECT regulation_id FROM funds WHERE id = ?", (fund_id,)))


def _version_for(sql: Sql, fund_id: int, day: date) -> tuple[Version, list[str]]:
    name = sql.value("SELECT name FROM funds WHERE id = ?", (fund_id,))
    versions = versions_of(sql, regulation_of(sql, fund_id))
    listed = set(sql.column("SELECT document_id FROM fund_listings WHERE fund_id = ?", (fund_id,)))
    having = [version for version in versions if version.document_id in listed]
    version = in_force(versions, day)
    if having and version.number < having[0].number:
        version = having[0]
    if version not in having:
        earlier = [v for v in having if v.number < version.number]
        last = f"; it was last in {earlier[-1]}: use --as-of with a day of that version" if earlier else ""
        raise NotFound(f"{name} is not in {version} of its regulation{last}")
    warnings = dating_warnings(versions, version)
    if version.effective_date and day < version.effective_date:
        warnings.append(f"{day} is before the first stored text of {name}; {version} is used")
    if version.replaced_on and version.replaced_on > today():
        warnings.append(f"an amended text applies from {version.replaced_on}")
    return version, warnings


def look_up(
    sql: Sql, fund: str | int, *, as_of: date | None, document_id: int | None, alone: bool
) -> FundVersion:
    fund_id = find_fund(sql, fund)
    if document_id is None:
        version, warnings = _version_for(sql, fund_id, as_of or today())
        document_id = version.document_id
    else:
        version, warnings = version_of(sql, document_id), []
    fund_ids = fund_ids_of(sql, document_id)
    if fund_id not in fund_ids:
        raise NotFound(f"that fund is not in {version.file_name}")
    regulation = load_regulation(sql, document_id, corrected=True, only_fund=fund_id if alone else None)
    found = regulation.funds[0 if alone else fund_ids.index(fund_id)]
    if regulation.unread_pages:
        pages = ", ".join(map(str, regulation.unread_pages))
        warnings.append(f"{version.file_name} has unread pages ({pages}): a term not found may stand there")
    for name in sql.column(
        "SELECT DISTINCT x.term FROM fund_listings l JOIN share_classes c ON c.listing_id = l.id "
        "JOIN correction_effects x ON x.share_class_id = c.id "
        "WHERE l.fund_id = ? AND l.document_id = ? AND x.status = 'needs_review'",
        (fund_id, document_id),
    ):
        label = CATALOGUE[name].label if name in CATALOGUE else name
        warnings.append(f"{label}: an earlier correction no longer applies and needs review")
    return FundVersion(fund_id, found, regulation, version, tuple(warnings))


def list_funds(sql: Sql, day: date, fund_ids: Sequence[int] | None = None) -> list[FundEntry]:
    rows = sql.rows(
        f"""
        SELECT l.fund_id, l.name, d.manager, v.regulation_id, v.document_id, v.number, v.effective_date,
            (SELECT json_group_array(name) FROM share_classes WHERE listing_id = l.id) AS classes,
            coalesce(v.effective_date, '') <= ? AS begun, coalesce(v.replaced_on > ?, 1) AS lasts
        FROM fund_listings l JOIN versions v ON v.document_id = l.document_id
        JOIN documents d ON d.id = l.document_id
        {"" if fund_ids is None else f"WHERE l.fund_id IN {EACH}"} ORDER BY v.number
        """,
        (str(day), str(day), *(() if fund_ids is None else (as_json(fund_ids),))),
    )
    nearest: dict[int, sqlite3.Row] = {}
    for row in rows:
        if row["begun"] or row["fund_id"] not in nearest:
            nearest[row["fund_id"]] = row
    entries = [
        FundEntry(
            fund_id=row["fund_id"],
            name=row["name"],
            manager=row["manager"],
            classes=tuple(filter(None, json.loads(row["classes"]))),
            regulation_id=row["regulation_id"],
            document_id=row["document_id"],
            version=row["number"],
            effective_date=as_date(row["effective_date"]),
            in_force=bool(row["begun"] and row["lasts"]),
        )
        for row in nearest.values()
    ]
    return sorted(entries, key=lambda entry: ((entry.manager or "").casefold(), entry.name.casefold()))
