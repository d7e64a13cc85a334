"""Which stored regulation a text belongs to, and which of its versions it may merely repeat."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import PurePath
from typing import Literal

from regolario.db.errors import IdentityInDoubt
from regolario.db.loading import load_clauses, load_regulation
from regolario.db.names import class_key, fund_key, is_generic, is_misspelling, words
from regolario.db.signature import Signature, likeness, spelled_out
from regolario.db.sql import EACH, Sql, as_json
from regolario.schema import Fund, Regulation, State, effective_value

# Shares of common wording. Managers follow one model text, so kinship alone never proves identity.
_KINDRED = 0.3
_AMENDED = 0.55
_REPRINTED = 0.75
_SCANNED = 0.5

_STORED = """
    SELECT d.*, s.manager_key, s.fingerprint, s.sketch, v.regulation_id, v.effective_date AS version_date,
        v.date_source
    FROM documents d JOIN document_signatures s ON s.document_id = d.id JOIN versions v ON v.id = d.version_id
"""

Verdict = Literal["same", "doubtful", "unrelated"]


@dataclass(frozen=True)
class Arrival:
    """A text being saved, with what the user said about it. `renamed` maps old names to new."""

    name: str
    regulation: Regulation
    signature: Signature
    given_date: date | None
    renamed: Mapping[str, str]

    def former_keys(self, fund: Fund) -> set[str]:
        """The fund's other names in time. A rename that the user gives may be read in either direction."""
        own = fund_key(fund.name)
        pairs = [{fund_key(old), fund_key(new)} for old, new in self.renamed.items()]
        return {
            *map(fund_key, fund.former_names),
            *(key for pair in pairs if own in pair for key in pair),
        } - {own}

    @cached_property
    def keys(self) -> list[set[str]]:
        return [{fund_key(fund.name), *self.former_keys(fund)} for fund in self.regulation.funds]

    @cached_property
    def text(self) -> str:
        return spelled_out(self.regulation.clauses)

    @property
    def effective_date(self) -> date | None:
        return self.given_date or self.regulation.effective_date

    def likeness_to(self, document: sqlite3.Row) -> float:
        return likeness(self.signature.sketch, json.loads(document["sketch"]))

    def is_dated_like(self, document: sqlite3.Row) -> bool:
        return str(self.effective_date) == str(document["version_date"])

    def either_scanned(self, document: sqlite3.Row) -> bool:
        return bool(self.regulation.ocr_pages) or document["ocr_pages"] != "[]"


def _shared_names(sql: Sql, arrival: Arrival) -> dict[int, set[str]]:
    """For each stored document, the names of its funds that the arrival bears too."""
    shared = defaultdict(set)
    names = "SELECT l.document_id, n.search_key FROM fund_names n JOIN fund_listings l ON l.id = n.listing_id"
    keys = set().union(*arrival.keys)
    for document_id, key in sql.rows(
        f"{names} WHERE n.search_key IN {EACH} AND n.kind != 'alias'", (as_json(keys),)
    ):
        shared[document_id].add(key)
    if not shared and arrival.signature.manager_key:
        # A scan may misspell every name.
        for document_id, stored in sql.rows(
            f"{names} JOIN documents d ON d.id = l.document_id "
            "JOIN document_signatures s ON s.document_id = d.id "
            "WHERE s.manager_key = ? AND n.kind = 'name' AND (? OR d.ocr_pages != '[]')",
            (arrival.signature.manager_key, bool(arrival.regulation.ocr_pages)),
        ):
            if close := {key for key in keys if is_misspelling(key, stored)}:
                shared[document_id] |= close
    return shared


def _judge(sql: Sql, arrival: Arrival, document: sqlite3.Row, shared: set[str]) -> Verdict:
    if not any(fund.evidence for fund in arrival.regulation.funds):
        # The name is a stand-in for one that was not found, so sharing it proves nothing.
        if document["fingerprint"] == arrival.signature.fingerprint:
            return "same"
        return "doubtful" if arrival.likeness_to(document) >= _AMENDED else "unrelated"
    stored_funds = sql.value("SELECT count(*) FROM fund_listings WHERE document_id = ?", (document["id"],))
    fewer, more = sorted((stored_funds, len(arrival.keys)))
    common = sum(bool(keys & shared) for keys in arrival.keys)
    same_title = words(document["title"]) == words(arrival.regulation.title)
    most_funds = 2 * common >= (fewer if same_title else more)
    distinctive = not all(map(is_generic, shared))
    alike = arrival.likeness_to(document)
    ours, theirs = arrival.signature.manager_key, document["manager_key"]

    if (
        ours
        and theirs
        and (ours == theirs or (arrival.either_scanned(document) and is_misspelling(ours, theirs)))
    ):
        return "same" if most_funds and (distinctive or same_title or common == more) else "doubtful"
    if not (ours and theirs):
        if most_funds and alike >= (_KINDRED if distinctive else _REPRINTED):
            return "same"
        return "doubtful" if distinctive or most_funds else "unrelated"

    # Another manager: a takeover, or a coincidence of names.
    if not distinctive and not most_funds:
        return "unrelated"
    succession = f" {theirs} " in arrival.text or (
        alike >= _KINDRED and f" {ours} " in spelled_out(load_clauses(sql, document["id"]))
    )
    amended = (succession and alike >= _KINDRED) or (distinctive and alike >= _AMENDED)
    if most_funds and amended and not arrival.is_dated_like(document):
        return "same"
    return "doubtful" if distinctive or succession or alike >= _AMENDED else "unrelated"


def _perhaps_renamed(sql: Sql, arrival: Arrival) -> list[sqlite3.Row]:
    """The manager's like texts of which one names a fund of the other while introducing its own.

    That is how a rename looks when the extractor does not know its wording.
    """
    signature = arrival.signature
    distinctive = [f" {key} " for key in set().union(*arrival.keys) if not is_generic(key)]
    naming = sql.rows(
        "SELECT l.document_id, n.search_key FROM document_signatures s "
        "JOIN fund_listings l ON l.document_id = s.document_id JOIN fund_names n ON n.listing_id = l.id "
        "WHERE s.manager_key = ? AND n.kind = 'name' AND instr(?, ' ' || n.search_key || ' ')",
        (signature.manager_key, signature.introduction),
    )
    documents = sql.rows(
        f"{_STORED} WHERE s.manager_key = ? AND (d.id IN {EACH} "
        "OR EXISTS (SELECT 1 FROM json_each(?) WHERE instr(s.introduction, value)))",
        (
            signature.manager_key,
            as_json(document_id for document_id, key in naming if not is_generic(key)),
            as_json(distinctive),
        ),
    )
    return [
        document
        for document in documents
        if arrival.likeness_to(document) >= _AMENDED and not arrival.is_dated_like(document)
    ]


def identify(sql: Sql, arrival: Arrival) -> list[int]:
    """The regulation's id; none for a new one; several where this text's renames join them into one."""
    shared = _shared_names(sql, arrival)
    same: dict[int, set[str]] = defaultdict(set)
    suspects: dict[int, sqlite3.Row] = {}
    for document in sql.rows(f"{_STORED} WHERE d.id IN {EACH}", (as_json(shared),)):
        verdict = _judge(sql, arrival, document, shared[document["id"]])
        if verdict == "same":
            same[document["regulation_id"]] |= shared[document["id"]]
        if verdict != "unrelated":
            suspects[document["regulation_id"]] = document
    if not suspects:
        suspects = {document["regulation_id"]: document for document in _perhaps_renamed(sql, arrival)}
    links = list(same.values())
    one_chain = sum(map(len, links)) == len(set().union(*links)) and any(
        all(keys & link for link in links) for keys in arrival.keys
    )
    if not suspects or (len(same) == 1) or (same and one_chain):
        return sorted(same)
    options = []
    for regulation_id, document in list(suspects.items())[:3]:
        fund_id = sql.value("SELECT fund_id FROM fund_listings WHERE document_id = ?", (document["id"],))
        owner = document["manager"] or "manager not found"
        if not same or regulation_id in same:
            options.append(f"--version-of '#{fund_id}' if it is a version of {document['name']} ({owner})")
    raise IdentityInDoubt(
        f"{arrival.name}: it shares fund names with a stored regulation, but may be another one; "
        f"use {', '.join(options) or '--version-of FUND'}, or --new if it is a separate regulation"
    )


def repeated_version(sql: Sql, arrival: Arrival, regulation_id: int) -> int | None:
    """The id of the version that this text is, in another file or format."""
    for document in sql.rows(f"{_STORED} WHERE v.regulation_id = ? ORDER BY d.id DESC", (regulation_id,)):
        day = arrival.effective_date
        dated = day and document["date_source"] in ("stated", "given")
        known = [document["version_date"], *([] if arrival.given_date else [document["effective_date"]])]
        if dated and str(day) not in known:
            continue
        same_words = arrival.regulation.clauses and document["fingerprint"] == arrival.signature.fingerprint
        if same_words or _is_reprint(sql, arrival, document):
            return int(document["version_id"])
    return None


def _is_reprint(sql: Sql, arrival: Arrival, document: sqlite3.Row) -> bool:
    """Only a change of format or layout excuses small differences in the words."""
    scanned = arrival.either_scanned(document)
    reformatted = (
        PurePath(arrival.name).suffix.lower() != PurePath(document["name"]).suffix.lower()
        or arrival.regulation.page_count != document["page_count"]
    )
    return (
        (scanned or reformatted)
        and arrival.likeness_to(document) >= (_SCANNED if scanned else _REPRINTED)
        and _agree(arrival.regulation, load_regulation(sql, document["id"], corrected=False))
    )


def _agree(one: Regulation, other: Regulation) -> bool:
    """Whether they have the same funds and classes, and no figure that both read for certain differs."""
    ones, others = (
        [(fund_key(fund.name), c) for fund in regulation.funds for c in fund.classes]
        for regulation in (one, other)
    )
    if len(ones) != len(others):
        return False
    for (key, ours), (other_key, theirs) in zip(ones, others, strict=True):
        if not is_misspelling(key, other_key) or class_key(ours.name) != class_key(theirs.name):
            return False
        for name, term in ours.found_terms():
            pair = (term, theirs.term(name))
            if all(t.evidence and not t.evidence.ocr and t.state is not State.CONFLICT for t in pair):
                first, second = (effective_value(name, t) for t in pair)
                if first != second and words(str(first)) != words(str(second)):
                    return False
    return True
