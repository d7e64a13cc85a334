"""The tables for browsing: a wide row for each class, and its fee tables, with corrections applied."""

from decimal import Decimal
from typing import Any

from regolario.db.catalogue import SUMMARISED, column_type
from regolario.db.loading import class_ids_of
from regolario.db.signature import manager_of
from regolario.db.sql import Sql, as_json
from regolario.db.values import to_number, to_text
from regolario.db.writing import OF_DOCUMENT, SUMMARY_TABLES
from regolario.schema import Regulation, ShareClass, State, Term, effective_value, plain


def summarise(sql: Sql, document_id: int, regulation: Regulation) -> None:
    classes = [share_class for fund in regulation.funds for share_class in fund.classes]
    approved = max(filter(None, (c.identity.approval_date.value for c in classes)), default=None)
    sql.update(
        "documents",
        document_id,
        manager=manager_of(regulation),
        effective_date=to_text(regulation.effective_date),
        approval_date=to_text(approved),
    )
    for table in SUMMARY_TABLES:
        sql.run(f"DELETE FROM {table} WHERE {OF_DOCUMENT}", (document_id,))
    for class_id, share_class in zip(class_ids_of(sql, document_id), classes, strict=True):
        sql.insert("class_summaries", share_class_id=class_id, **_wide_row(share_class))
        sql.insert_all(
            "entry_fee_bands",
            "share_class_id band up_to_eur fee_pct",
            [
                (class_id, number, _real(band.up_to_eur), _real(band.pct))
                for number, band in enumerate(share_class.entry_fee.bands, 1)
            ],
        )
        sql.insert_all(
            "exit_fee_periods",
            "share_class_id period up_to_months until_date fee_pct",
            [
                (class_id, number, period.up_to_months, to_text(period.until), _real(period.pct))
                for number, period in enumerate(share_class.exit_fee.periods, 1)
            ],
        )


def _real(amount: Decimal | None) -> float | None:
    return None if amount is None else float(amount)


def _wide_row(share_class: ShareClass) -> dict[str, Any]:
    terms = dict(share_class.found_terms())
    marked = {
        "reviewed_terms": [name for name, term in terms.items() if term.review],
        "conflicting_terms": [name for name, term in terms.items() if term.state is State.CONFLICT],
        "ocr_terms": [
            n for n, term in terms.items() if term.evidence and term.evidence.ocr and not term.review
        ],
    }
    return {
        **{column: as_json(names) if names else None for column, names in marked.items()},
        "highest_entry_fee_pct": to_number("entry_fee_pct", share_class.entry_fee.pct),
        "highest_exit_fee_pct": to_number("exit_fee_pct", share_class.exit_fee.pct),
        **{name: _cell(name, terms[name]) if name in terms else None for name in SUMMARISED},
    }


def _cell(name: str, term: Term[Any]) -> str | float | None:
    if column_type(SUMMARISED[name]) is not str:
        return to_number(name, term)
    value = effective_value(name, term)
    return "; ".join(map(str, plain(value))) if isinstance(value, tuple) else to_text(value)
