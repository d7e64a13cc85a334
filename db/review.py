"""What needs a person's eye: findings, values read by OCR, and corrections that no longer apply."""

import sqlite3
from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

from regolario.db.corrections import shown_value
from regolario.db.derivation import apply_dismissals
from regolario.db.entry import signed
from regolario.db.errors import NotFound
from regolario.db.loading import document_row, load_findings
from regolario.db.sql import Sql
from regolario.db.timeline import today
from regolario.db.values import evidence_from, now
from regolario.schema import Evidence, Review

_CLASSES = "FROM share_classes c JOIN fund_listings l ON l.id = c.listing_id"
_OCR_VALUES = f"""
    SELECT l.fund_id, l.name AS fund, c.name AS share_class, t.term, k.label, t.shown, e.* {_CLASSES}
    JOIN terms t ON t.share_class_id = c.id JOIN evidence e ON e.id = t.evidence_id
    JOIN term_catalogue k ON k.term = t.term
    WHERE c.document_id = ? AND e.ocr AND NOT EXISTS (
        SELECT 1 FROM correction_effects x WHERE x.share_class_id = c.id AND x.term = t.term
    ) ORDER BY e.start_offset, c.id
"""
_STALE_CORRECTIONS = f"""
    SELECT l.fund_id, l.name AS fund, c.name AS share_class, x.term, k.label, x.reason, r.state, r.value,
        r.reviewer, r.action, e.* {_CLASSES}
    JOIN correction_effects x ON x.share_class_id = c.id JOIN corrections r ON r.id = x.correction_id
    JOIN term_catalogue k ON k.term = x.term
    LEFT JOIN terms t ON t.share_class_id = c.id AND t.term = x.term
    LEFT JOIN evidence e ON e.id = t.evidence_id
    WHERE c.document_id = ? AND x.status = 'needs_review' ORDER BY c.id
"""


@dataclass(frozen=True)
class ReviewItem:
    """`kind` is a `FindingKind`, with a `finding_id` to dismiss; or `ocr` or `stale_correction`.

    Those two are closed by confirming or correcting `term` for each of `classes` (fund id, class name).
    No `funds` means the whole document.
    """

    kind: str
    message: str
    document_id: int
    term: str | None
    funds: tuple[str, ...]
    evidence: tuple[Evidence, ...]
    classes: tuple[tuple[int, str | None], ...] = ()
    finding_id: int | None = None
    status: Literal["open", "dismissed", "resolved"] = "open"
    dismissal: Review | None = None


@dataclass(frozen=True)
class ReviewCount:
    document_id: int
    regulation_id: int
    title: str
    manager: str | None
    items: int


def _about_terms(sql: Sql, document_id: int) -> list[ReviewItem]:
    """One item for all the classes that share the same words."""
    groups: dict[tuple[str, str, int | None], list[sqlite3.Row]] = defaultdict(list)
    for row in sql.rows(_STALE_CORRECTIONS, (document_id,)):
        message = (
            f"{row['label']}: {row['reviewer']} set it to {shown_value(row)}, "
            f"but that no longer applies: {row['reason']}"
        )
        groups["stale_correction", message, row["id"]].append(row)
    for row in sql.rows(_OCR_VALUES, (document_id,)):
        groups[
            "ocr", f"{row['label']}: {row['shown']} was read by OCR; check it on the page", row["id"]
        ].append(row)
    return [
        ReviewItem(
            kind=kind,
            message=message,
            document_id=document_id,
            term=rows[0]["term"],
            funds=tuple(dict.fromkeys(row["fund"] for row in rows)),
            evidence=(evidence_from(rows[0]),) if evidence_id else (),
            classes=tuple((row["fund_id"], row["share_class"]) for row in rows),
        )
        for (kind, message, evidence_id), rows in groups.items()
    ]


def _dismissal(sql: Sql, dismissal_id: int | None) -> Review | None:
    rows = sql.rows("SELECT * FROM dismissals WHERE id = ?", (dismissal_id,)) if dismissal_id else []
    return next((Review(by=row["reviewer"], at=row["reviewed_at"], note=row["note"]) for row in rows), None)


def items(sql: Sql, document_id: int, closed: bool) -> list[ReviewItem]:
    document_row(sql, document_id)
    findings = [
        ReviewItem(
            kind=finding.kind.value,
            message=finding.message,
            document_id=document_id,
            term=finding.term,
            funds=finding.funds,
            evidence=finding.evidence,
            finding_id=row["id"],
            status=row["status"],
            dismissal=_dismissal(sql, row["dismissal_id"]),
        )
        for row, finding in load_findings(sql, document_id)
        if closed or row["status"] == "open"
    ]
    urgency = {"stale_correction": 0, "unread_page": 1, "conflict": 2, "ocr": 4}
    return sorted([*findings, *_about_terms(sql, document_id)], key=lambda item: urgency.get(item.kind, 3))


def counts(sql: Sql) -> list[ReviewCount]:
    rows = sql.rows(
        """
        SELECT d.id, v.regulation_id, d.title, d.manager,
            (SELECT count(*) FROM findings WHERE document_id = d.id AND status = 'open') AS findings,
            d.ocr_pages != '[]' OR d.id IN (
                SELECT c.document_id FROM correction_effects x JOIN share_classes c ON c.id = x.share_class_id
                WHERE x.status = 'needs_review'
            ) AS has_more
        FROM versions v JOIN documents d ON d.id = v.document_id WHERE coalesce(v.replaced_on > ?, 1)
        """,
        (str(today()),),
    )
    found = [
        ReviewCount(row["id"], row["regulation_id"], row["title"], row["manager"], total)
        for row in rows
        if (total := row["findings"] + (len(_about_terms(sql, row["id"])) if row["has_more"] else 0))
    ]
    return sorted(found, key=lambda count: -count.items)


def decide(sql: Sql, finding_id: int, action: Literal["dismissed", "restored"], by: str, note: str) -> None:
    rows = sql.rows("SELECT * FROM findings WHERE id = CAST(? AS INTEGER)", (str(finding_id),))
    if not rows:
        raise NotFound(f"no finding has the number {finding_id}; its document may have been read again")
    document = document_row(sql, rows[0]["document_id"])
    sql.insert(
        "dismissals",
        finding=rows[0]["message"],
        action=action,
        reviewed_at=now(),
        finding_fingerprint=rows[0]["fingerprint"],
        document_sha256=document["sha256"],
        regulation_id=document["regulation_id"],
        **signed(by, note),
    )
    apply_dismissals(sql, document["regulation_id"])
