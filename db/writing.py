"""A document's machine reading, written to its tables and cleared from them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

from regolario.db.catalogue import publish_catalogue
from regolario.db.names import fund_key
from regolario.db.signature import Signature
from regolario.db.sql import Sql, as_json
from regolario.db.values import evidence_columns, now, to_number, to_text
from regolario.schema import (
    Evidence,
    Finding,
    Fund,
    Regulation,
    ShareClass,
    format_term,
)
from regolario.schema.fingerprint import canonical_text, fingerprint

OF_DOCUMENT = "share_class_id IN (SELECT id FROM share_classes WHERE document_id = ?)"
SUMMARY_TABLES = ("class_summaries", "entry_fee_bands", "exit_fee_periods")


@cache
def _release() -> str:
    from importlib.metadata import version

    return version("regolario")


class _Writer:
    def __init__(self, sql: Sql, document_id: int) -> None:
        self.sql = sql
        self.document_id = document_id
        self.evidence_ids: dict[Evidence, int] = {}

    def evidence(self, evidence: Evidence | None) -> int | None:
        """The row of this evidence, which all the classes that it governs share."""
        if evidence is None:
            return None
        if (row_id := self.evidence_ids.get(evidence)) is None:
            row_id = self.sql.insert("evidence", document_id=self.document_id, **evidence_columns(evidence))
            self.evidence_ids[evidence] = row_id
        return row_id

    def fund(self, fund: Fund, fund_id: int) -> None:
        listing_id = self.sql.insert(
            "fund_listings",
            name=fund.name,
            fund_id=fund_id,
            document_id=self.document_id,
            evidence_id=self.evidence(fund.evidence),
        )
        kinds = {"name": (fund.name,), "former": fund.former_names, "alias": fund.aliases}
        self.sql.insert_all(
            "fund_names",
            "listing_id name kind search_key",
            [(listing_id, name, kind, fund_key(name)) for kind, names in kinds.items() for name in names],
        )
        for share_class in fund.classes:
            self.share_class(share_class, listing_id)

    def share_class(self, share_class: ShareClass, listing_id: int) -> None:
        class_id = self.sql.insert(
            "share_classes", name=share_class.name, listing_id=listing_id, document_id=self.document_id
        )
        terms, candidates = [], []
        for name, term in share_class.found_terms():
            columns = (term.state.value, format_term(name, term), to_text(term.value), to_number(name, term))
            terms.append((class_id, name, *columns, self.evidence(term.evidence)))
            candidates += [
                (class_id, name, to_text(c.value), self.evidence(c.evidence)) for c in term.candidates
            ]
        self.sql.insert_all("terms", "share_class_id term state shown value number evidence_id", terms)
        self.sql.insert_all("conflicting_readings", "share_class_id term value evidence_id", candidates)

    def finding(self, finding: Finding, mark: str) -> None:
        finding_id = self.sql.insert(
            "findings",
            document_id=self.document_id,
            kind=finding.kind.value,
            message=finding.message,
            term=finding.term,
            funds=as_json(finding.funds),
            fingerprint=mark,
        )
        cited = [(finding_id, self.evidence(evidence)) for evidence in finding.evidence]
        self.sql.insert_all("finding_evidence", "finding_id evidence_id", cited)


def _finding_fingerprints(regulation: Regulation, signature: Signature) -> Iterator[str]:
    """Equal for the same finding in unchanged clauses; one that cites none belongs to this text alone."""
    seen: Counter[str] = Counter()
    for finding in regulation.findings:
        places = [
            f"{signature.clauses.get(evidence.clause_index)} {canonical_text(evidence.quote)}"
            for evidence in finding.evidence
        ] or [signature.fingerprint, *(finding.funds if finding.term else [finding.message])]
        what = as_json([finding.kind.value, finding.term, *places])
        seen[what] += 1
        yield fingerprint(f"{what} {seen[what]}")


def write_reading(
    sql: Sql, document_id: int, regulation: Regulation, signature: Signature, fund_ids: Sequence[int]
) -> None:
    publish_catalogue(sql)
    sql.update(
        "documents",
        document_id,
        title=regulation.title,
        page_count=regulation.page_count,
        ocr_pages=as_json(regulation.ocr_pages),
        unread_pages=as_json(regulation.unread_pages),
        read_at=now(),
        read_by_release=_release(),
    )
    sql.insert(
        "document_signatures",
        document_id=document_id,
        manager_key=signature.manager_key,
        fingerprint=signature.fingerprint,
        sketch=as_json(signature.sketch),
        introduction=signature.introduction,
    )
    # One statement: the search index writes a segment to disk after each.
    columns = "position, citation, number, heading, topic, parent_position, page, start_offset, text"
    cells = ", ".join(f"json_extract(value, '$[{place}]')" for place in range(columns.count(",") + 1))
    sql.run(
        f"INSERT INTO clauses (document_id, {columns}) SELECT ?, {cells} FROM json_each(?)",
        (
            document_id,
            as_json(
                (c.index, c.citation, c.number, c.heading, c.topic, c.parent, c.page, c.start, c.text)
                for c in regulation.clauses
            ),
        ),
    )
    writer = _Writer(sql, document_id)
    for fund, fund_id in zip(regulation.funds, fund_ids, strict=True):
        writer.fund(fund, fund_id)
    for finding, mark in zip(regulation.findings, _finding_fingerprints(regulation, signature), strict=True):
        writer.finding(finding, mark)


def clear_reading(sql: Sql, document_id: int) -> None:
    """Spelled out, since a borrowed connection may not enforce foreign keys and so would not cascade."""
    of_classes = (*SUMMARY_TABLES, "correction_effects", "conflicting_readings", "terms")
    own = ("findings", "share_classes", "fund_listings", "evidence", "clauses", "document_signatures")
    conditions = {
        **dict.fromkeys(of_classes, OF_DOCUMENT),
        "fund_names": "listing_id IN (SELECT id FROM fund_listings WHERE document_id = ?)",
        "finding_evidence": "finding_id IN (SELECT id FROM findings WHERE document_id = ?)",
        **dict.fromkeys(own, "document_id = ?"),
    }
    for table, condition in conditions.items():
        sql.run(f"DELETE FROM {table} WHERE {condition}", (document_id,))
