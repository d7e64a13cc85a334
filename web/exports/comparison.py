"""Share classes side by side: the table behind the compare page, the command and the spreadsheets."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from regolario.db import FundVersion, Version
from regolario.schema import (
    CATALOGUE,
    TOPICS,
    Evidence,
    RegolarioError,
    ShareClass,
    State,
    Term,
    TermSpec,
    effective_value,
    format_term,
    plain,
)
from regolario.schema.diff import evidence_of, readings_of


@dataclass(frozen=True)
class Column:
    """One class of a stored fund."""

    found: FundVersion
    share_class: ShareClass

    @property
    def fund(self) -> str:
        return self.found.fund.name

    @property
    def version(self) -> Version:
        return self.found.version

    @property
    def label(self) -> str:
        return f"{self.fund}, class {self.share_class.name}" if self.share_class.name else self.fund


def columns_of(found: FundVersion, classes: Iterable[str] = ()) -> list[Column]:
    """These classes of the fund, matched forgivingly; by default all."""
    return [Column(found, c) for c in [found.share_class(name) for name in classes] or found.fund.classes]


@dataclass(frozen=True)
class Cell:
    name: str
    term: Term[Any]

    @property
    def value(self) -> Any:
        return effective_value(self.name, self.term)

    @property
    def text(self) -> str:
        return format_term(self.name, self.term)

    @property
    def evidence(self) -> tuple[Evidence, ...]:
        return evidence_of(self.term)

    @property
    def clause(self) -> str:
        return "; ".join(dict.fromkeys(place.clause for place in self.evidence))

    @property
    def ocr(self) -> bool:
        return any(place.ocr for place in self.evidence)

    @property
    def remark(self) -> str:
        """Who reviewed the value, or that it comes from a scan and nobody has."""
        if review := self.term.review:
            return (
                f"{'confirmed' if review.confirmed else 'corrected'} by {review.by} on {review.at:%Y-%m-%d}"
            )
        return "read by OCR" if self.ocr else ""

    def as_json(self) -> dict[str, Any]:
        place, review = self.term.evidence, self.term.review
        return {
            "value": plain(self.value),
            "text": self.text,
            "state": self.term.state.value,
            "clause": self.clause or None,
            "page": place and place.page,
            "quote": place and place.quote,
            "ocr": self.ocr,
            "candidates": [plain(candidate.value) for candidate in self.term.candidates],
            "review": review and review.model_dump(mode="json"),
        }


@dataclass(frozen=True)
class TermRow:
    """`differs` also where the term was found in some classes only."""

    spec: TermSpec
    cells: tuple[Cell, ...]
    differs: bool


@dataclass(frozen=True)
class Comparison:
    columns: tuple[Column, ...]
    rows: tuple[TermRow, ...]
    as_of: date | None = None

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(text for column in self.columns for text in column.found.warnings))

    def by_topic(self) -> list[tuple[str, list[TermRow]]]:
        """The keys of `TOPICS` that have rows, each with its rows."""
        topics = [(topic, [row for row in self.rows if row.spec.topic == topic]) for topic in TOPICS]
        return [(topic, rows) for topic, rows in topics if rows]

    def as_json(self) -> dict[str, Any]:
        return {
            "as_of": plain(self.as_of),
            "columns": [
                {
                    "fund": column.fund,
                    "share_class": column.share_class.name,
                    "version": column.version.number,
                    "effective_date": plain(column.version.effective_date),
                    "file": column.version.file_name,
                }
                for column in self.columns
            ],
            "terms": [
                {
                    "term": row.spec.name,
                    "label": row.spec.label,
                    "unit": row.spec.unit.value,
                    "differs": row.differs,
                    "values": [cell.as_json() for cell in row.cells],
                }
                for row in self.rows
            ],
            "warnings": list(self.warnings),
        }


def compare_classes(
    columns: Iterable[Column],
    *,
    terms: Sequence[str] = (),
    details: bool = False,
    only_differences: bool = False,
    as_of: date | None = None,
) -> Comparison:
    """The named `terms`, or all that are expected or found in some class. `as_of` only labels the result.

    Terms that merely qualify another are left out unless `details` is set or a person reviewed them.
    """
    chosen = tuple(
        {(c.found.fund_id, c.version.document_id, c.share_class.name): c for c in columns}.values()
    )
    if unknown := [name for name in terms if name not in CATALOGUE]:
        raise RegolarioError(
            f"there is no term named '{unknown[0]}'; `regolario compare --json` shows the names"
        )
    rows = []
    for name, spec in CATALOGUE.items():
        cells = tuple(Cell(name, column.share_class.term(name)) for column in chosen)
        found = spec.expected or any(cell.term.state is not State.NOT_FOUND for cell in cells)
        worth_showing = found and (details or not spec.detail or any(cell.term.review for cell in cells))
        if name in terms if terms else worth_showing:
            differs = len({readings_of(name, cell.term) for cell in cells}) > 1
            if differs or not only_differences:
                rows.append(TermRow(spec, cells, differs))
    return Comparison(chosen, tuple(rows), as_of)
