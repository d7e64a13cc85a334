"""Everything that follows from a regulation's readings and people's work, brought up to date."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from regolario.db.carrying import place_corrections
from regolario.db.loading import load_findings, load_regulation
from regolario.db.sql import Sql
from regolario.db.summaries import summarise
from regolario.db.timeline import documents_of, order_versions
from regolario.db.writing import OF_DOCUMENT
from regolario.schema import CATALOGUE, Finding, FindingKind, Regulation, State, Term
from regolario.schema.typed import InvalidInput, parse_number

_FIGURE = re.compile(r"\d(?:[\d.,]*\d)?")
_STATE_IN_QUESTION = {
    FindingKind.CONFLICT: State.CONFLICT,
    FindingKind.TERM_NOT_FOUND: State.NOT_FOUND,
    FindingKind.INFERRED_VALUE: State.STATED,
}
_OF_REGULATION = (
    "document_id IN (SELECT d.id FROM versions v JOIN documents d ON d.version_id = v.id "
    "WHERE v.regulation_id = :regulation)"
)


def derive(sql: Sql, regulation_id: int, fresh: Mapping[int, Regulation] | None = None) -> list[str]:
    """`fresh` holds the readings just written, by document. Returns warnings about them."""
    fresh = fresh or {}
    for document_id, regulation in fresh.items():
        summarise(sql, document_id, regulation)
    order_versions(sql, regulation_id)
    # A corrected date may reorder the versions, and their order decides where corrections carry.
    for _ in range(2):
        order = _order(sql, regulation_id)
        if not place_corrections(sql, regulation_id):
            break
        for document in documents_of(sql, regulation_id):
            corrected = load_regulation(sql, document["id"], corrected=True)
            summarise(sql, document["id"], corrected)
            for row, finding in load_findings(sql, document["id"]):
                sql.update(
                    "findings", row["id"], status="resolved" if _resolved(finding, corrected) else "open"
                )
        order_versions(sql, regulation_id)
        if order == _order(sql, regulation_id):
            break
    apply_dismissals(sql, regulation_id)
    return [
        f"the correction of {name} returns to review: {reason}"
        for document_id in fresh
        for name, reason in sql.rows(
            f"SELECT DISTINCT term, reason FROM correction_effects WHERE {OF_DOCUMENT} "
            "AND status = 'needs_review'",
            (document_id,),
        )
    ]


def _order(sql: Sql, regulation_id: int) -> list[int]:
    return sql.column("SELECT id FROM versions WHERE regulation_id = ? ORDER BY number", (regulation_id,))


def _resolved(finding: Finding, corrected: Regulation) -> bool:
    """Whether corrections have answered the finding for every class that it concerns."""
    classes = [c for f in corrected.funds if not finding.funds or f.name in finding.funds for c in f.classes]
    if finding.kind in _STATE_IN_QUESTION and finding.term in CATALOGUE:
        terms = [share_class.term(finding.term) for share_class in classes]
        waiting = any(_in_question(term, finding) for term in terms)
        return not waiting and any(term.review for term in terms)
    if finding.kind is not FindingKind.UNREAD_FIGURE or len(finding.evidence) != 1:
        return False
    place = finding.evidence[0]
    return (figure := _lone_figure(place.quote)) is not None and any(
        term.evidence.start < place.end
        and place.start < term.evidence.end
        and figure in (term.value if isinstance(term.value, tuple) else (term.value,))
        for share_class in classes
        for _, term in share_class.found_terms()
        if term.review and term.evidence
    )


def _in_question(term: Term[Any], finding: Finding) -> bool:
    if term.review or term.state is not _STATE_IN_QUESTION[finding.kind]:
        return False
    # Another class may take the same term from a clause that a rule did read.
    return not term.evidence or any(e.clause_index == term.evidence.clause_index for e in finding.evidence)


def _lone_figure(quote: str) -> Decimal | None:
    figures = _FIGURE.findall(quote)
    try:
        return parse_number(figures[0], mark=",") if len(figures) == 1 else None
    except InvalidInput:
        return None


def apply_dismissals(sql: Sql, regulation_id: int) -> None:
    log = sql.rows(
        "SELECT * FROM dismissals WHERE regulation_id = ? ORDER BY reviewed_at, id", (regulation_id,)
    )
    for mark, decision in {row["finding_fingerprint"]: row for row in log}.items():
        dismissed = decision["action"] == "dismissed"
        sql.run(
            "UPDATE findings SET status = iif(status = 'resolved', status, :status), "
            f"dismissal_id = :decision WHERE {_OF_REGULATION} AND fingerprint = :mark",
            {
                "status": "dismissed" if dismissed else "open",
                "decision": decision["id"] if dismissed else None,
                "regulation": regulation_id,
                "mark": mark,
            },
        )
