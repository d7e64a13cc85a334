"""Rows back into models. Terms and findings that only a later release knows are passed over."""

import json
import sqlite3
from collections import defaultdict
from typing import Any

from pydantic import ValidationError

from regolario.db.errors import NotFound, StoreError
from regolario.db.sql import EACH, Sql, as_json
from regolario.db.values import evidence_from, from_text
from regolario.schema import (
    CATALOGUE,
    Clause,
    Evidence,
    Finding,
    FindingKind,
    Fund,
    Regulation,
    Review,
    ShareClass,
    Term,
)

KNOWN_KINDS = frozenset(kind.value for kind in FindingKind)


def document_row(sql: Sql, document_id: int) -> sqlite3.Row:
    rows = sql.rows(
        "SELECT d.*, v.regulation_id FROM documents d JOIN versions v ON v.id = d.version_id "
        "WHERE d.id = CAST(? AS INTEGER)",
        (str(document_id),),
    )
    if not rows:
        raise NotFound(f"no stored document has the number {document_id}")
    return rows[0]


def load_clauses(sql: Sql, document_id: int, index: int | None = None) -> tuple[Clause, ...]:
    rows = sql.rows(
        'SELECT position AS "index", citation, number, heading, topic, parent_position AS parent, page, '
        "start_offset AS start, text FROM clauses "
        "WHERE document_id = :document AND (:index IS NULL OR position = :index) ORDER BY id",
        {"document": document_id, "index": index},
    )
    return tuple(Clause(**row) for row in rows)


def load_findings(sql: Sql, document_id: int) -> list[tuple[sqlite3.Row, Finding]]:
    cited = defaultdict(list)
    for row in sql.rows(
        "SELECT c.finding_id, e.* FROM findings f JOIN finding_evidence c ON c.finding_id = f.id "
        "JOIN evidence e ON e.id = c.evidence_id WHERE f.document_id = ? ORDER BY c.id",
        (document_id,),
    ):
        cited[row["finding_id"]].append(evidence_from(row))
    return [
        (
            row,
            Finding(
                kind=row["kind"],
                message=row["message"],
                evidence=tuple(cited[row["id"]]),
                term=row["term"],
                funds=json.loads(row["funds"]),
            ),
        )
        for row in sql.rows("SELECT * FROM findings WHERE document_id = ? ORDER BY id", (document_id,))
        if row["kind"] in KNOWN_KINDS
    ]


def reviewed_term(correction: sqlite3.Row, evidence: Evidence) -> Term[Any]:
    """The term that a row of `corrections` puts in place of the machine's."""
    name = correction["term"]
    return CATALOGUE[name].model(
        state=correction["state"],
        value=from_text(name, correction["value"]),
        evidence=evidence,
        review=Review(
            by=correction["reviewer"],
            at=correction["reviewed_at"],
            note=correction["note"],
            confirmed=correction["action"] == "confirmed",
        ),
    )


def _load_terms(sql: Sql, class_ids: str, evidence: dict[int, Evidence]) -> dict[int, dict[str, Term[Any]]]:
    candidates = defaultdict(list)
    for class_id, name, value, evidence_id in sql.rows(
        "SELECT share_class_id, term, value, evidence_id FROM conflicting_readings "
        f"WHERE share_class_id IN {EACH} ORDER BY id",
        (class_ids,),
    ):
        candidates[class_id, name].append((value, evidence_id))

    terms: dict[int, dict[str, Term[Any]]] = defaultdict(dict)
    # Most terms govern many classes, and are validated once for all of them.
    built: dict[tuple[Any, ...], Term[Any]] = {}
    for class_id, name, state, value, evidence_id in sql.rows(
        f"SELECT share_class_id, term, state, value, evidence_id FROM terms WHERE share_class_id IN {EACH}",
        (class_ids,),
    ):
        if name not in CATALOGUE:
            continue
        readings = candidates.get((class_id, name), ())
        key = (name, state, value, evidence_id, *readings)
        if key not in built:
            built[key] = CATALOGUE[name].model.model_validate(
                {
                    "state": state,
                    "value": from_text(name, value),
                    "evidence": evidence.get(evidence_id),
                    "candidates": [
                        {"value": from_text(name, v), "evidence": evidence[e]} for v, e in readings
                    ],
                }
            )
        terms[class_id][name] = built[key]
    return terms


def _share_class(name: str | None, terms: dict[str, Term[Any]]) -> ShareClass:
    groups: dict[str, dict[str, Term[Any]]] = defaultdict(dict)
    for term_name, term in terms.items():
        spec = CATALOGUE[term_name]
        groups[spec.group][spec.field] = term
    return ShareClass.model_validate({"name": name, **groups})


def _load_funds(sql: Sql, document_id: int, fund_id: int | None, corrected: bool) -> tuple[Fund, ...]:
    listings = sql.rows(
        "SELECT * FROM fund_listings WHERE document_id = :document AND (:fund IS NULL OR fund_id = :fund) "
        "ORDER BY id",
        {"document": document_id, "fund": fund_id},
    )
    listing_ids = as_json(listing["id"] for listing in listings)
    classes = sql.rows(f"SELECT * FROM share_classes WHERE listing_id IN {EACH} ORDER BY id", (listing_ids,))
    class_ids = as_json(row["id"] for row in classes)
    evidence = {
        row["id"]: evidence_from(row)
        for row in sql.rows(
            "SELECT * FROM evidence WHERE id IN "
            f"(SELECT evidence_id FROM terms WHERE share_class_id IN {EACH} "
            f"UNION SELECT evidence_id FROM conflicting_readings WHERE share_class_id IN {EACH} "
            f"UNION SELECT evidence_id FROM fund_listings WHERE id IN {EACH})",
            (class_ids, class_ids, listing_ids),
        )
    }
    terms = _load_terms(sql, class_ids, evidence)
    if corrected:
        for row in sql.rows(
            "SELECT c.*, x.share_class_id, x.evidence FROM correction_effects x JOIN corrections c "
            f"ON c.id = x.correction_id WHERE x.share_class_id IN {EACH} AND x.status = 'applied'",
            (class_ids,),
        ):
            if row["term"] in CATALOGUE:
                place = Evidence.model_validate_json(row["evidence"])
                terms[row["share_class_id"]][row["term"]] = reviewed_term(row, place)

    members, names = defaultdict(list), defaultdict(list)
    for row in classes:
        members[row["listing_id"]].append(_share_class(row["name"], terms[row["id"]]))
    for row in sql.rows(f"SELECT * FROM fund_names WHERE listing_id IN {EACH} ORDER BY id", (listing_ids,)):
        names[row["listing_id"], row["kind"]].append(row["name"])
    return tuple(
        Fund(
            name=listing["name"],
            evidence=evidence.get(listing["evidence_id"]),
            former_names=tuple(names[listing["id"], "former"]),
            aliases=tuple(names[listing["id"], "alias"]),
            classes=tuple(members[listing["id"]]),
        )
        for listing in listings
    )


def load_regulation(
    sql: Sql, document_id: int, *, corrected: bool, only_fund: int | None = None
) -> Regulation:
    """With `only_fund`, the other funds and the clauses are left out."""
    document = document_row(sql, document_id)
    try:
        return Regulation(
            title=document["title"],
            funds=_load_funds(sql, document_id, only_fund, corrected),
            clauses=() if only_fund else load_clauses(sql, document_id),
            findings=tuple(
                finding
                for row, finding in load_findings(sql, document_id)
                if row["status"] == "open" or not corrected
            ),
            page_count=document["page_count"],
            ocr_pages=json.loads(document["ocr_pages"]),
            unread_pages=json.loads(document["unread_pages"]),
        )
    except ValidationError as error:
        raise StoreError(
            f"{document['name']}: its stored reading does not fit this release ({error.errors()[0]['msg']}); "
            "run `regolario reextract`"
        ) from error


def class_ids_of(sql: Sql, document_id: int) -> list[int]:
    """In the order of the regulation's funds and their classes."""
    return sql.column("SELECT id FROM share_classes WHERE document_id = ? ORDER BY id", (document_id,))


def fund_ids_of(sql: Sql, document_id: int) -> list[int]:
    """In the order of the regulation's funds."""
    return sql.column("SELECT fund_id FROM fund_listings WHERE document_id = ? ORDER BY id", (document_id,))
