"""A comparison as CSV: one row for each class and term, or openfunds columns with one row for each class."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from typing import Any

from regolario.schema import CATALOGUE, State, plain
from regolario.web.exports.comparison import Cell, Column, Comparison
from regolario.web.exports.text import looks_like_formula, printable

_HEADER = (
    *("fund", "share_class", "term", "label", "value", "unit", "text", "state", "clause", "page", "quote"),
    *("remark", "review_note", "version", "effective_date", "file"),
)


def _field(value: Any, italian: bool) -> str:
    if isinstance(value, tuple):
        value = "; ".join(_field(item, italian) for item in value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Decimal):
        return f"{value:f}".replace(".", "," if italian else ".")
    text = "" if value is None else printable(str(plain(value)))
    # The apostrophe is how a spreadsheet is told that a cell is text.
    return f"'{text}" if looks_like_formula(text) else text


def _written(rows: Iterable[Iterable[Any]], *, italian: bool, encoding: str) -> bytes:
    out = io.StringIO()
    # Quoted throughout, lest a spreadsheet that splits on the other delimiter cut text into a formula.
    writer = csv.writer(out, delimiter=";" if italian else ",", quoting=csv.QUOTE_ALL)
    writer.writerows([_field(value, italian) for value in row] for row in rows)
    return out.getvalue().encode(encoding)


def _term_rows(comparison: Comparison) -> Iterator[Iterable[Any]]:
    yield _HEADER
    for place, column in enumerate(comparison.columns):
        version = column.version
        for row in comparison.rows:
            cell, spec = row.cells[place], row.spec
            review, evidence = cell.term.review, cell.term.evidence
            yield (
                *(column.fund, column.share_class.name, spec.name, spec.label, cell.value, spec.unit.value),
                *(cell.text, cell.term.state.value, cell.clause, evidence and evidence.page),
                " | ".join(source.quote for source in cell.evidence),
                *(
                    cell.remark,
                    review and review.note,
                    version.number,
                    version.effective_date,
                    version.file_name,
                ),
            )


def comparison_csv(comparison: Comparison, *, italian: bool = False) -> bytes:
    """UTF-8 with the mark that Excel needs. `italian`: semicolons and decimal commas."""
    return _written(_term_rows(comparison), italian=italian, encoding="utf-8-sig")


def _highest_fraction(rates: Decimal | tuple[Decimal, ...]) -> Decimal:
    return (max(rates if isinstance(rates, tuple) else (rates,), default=Decimal(0)) / 100).normalize()


def _as_is(value: Any) -> Any:
    return value


_TO_FUND = "OFST451440"
_OPENFUNDS: dict[str, tuple[str, Callable[[Any], Any]]] = {
    "OFST001020": ("manager", _as_is),
    "OFST001400": ("depositary", _as_is),
    "OFST010410": ("currency", _as_is),
    "OFST010440": ("fiscal_year_end", _as_is),
    "OFST452010": ("management_fee_pct", _highest_fraction),
    "OFST451027": ("performance_fee_pct", bool),
    "OFST451030": ("performance_fee_pct", _highest_fraction),
    "OFST451155": ("performance_fee_model", lambda model: model.endswith("_hwm")),
    "OFST451320": ("entry_fee_pct", _highest_fraction),
    _TO_FUND: ("exit_fee_pct", _highest_fraction),
    "OFST400230": ("min_initial_eur", _as_is),
    "OFST400260": ("min_subsequent_eur", _as_is),
    "OFST410100": ("subscription_cutoff", _as_is),
    "OFST430100": ("redemption_cutoff", _as_is),
}


def _openfunds_row(column: Column) -> Iterable[Any]:
    values, notes = {}, []
    for field, (name, convert) in _OPENFUNDS.items():
        cell = Cell(name, column.share_class.term(name))
        values[field] = None if cell.value is None else convert(cell.value)
        if remark := cell.text if cell.term.state is State.CONFLICT else cell.remark:
            notes.append(f"{CATALOGUE[name].label}: {remark}")
    if values[_TO_FUND] and not column.share_class.exit_fee.to_fund.value:
        notes.append(f"Exit fee of up to {values[_TO_FUND]:f}, not stated to go to the fund")
        values[_TO_FUND] = None
    return (column.fund, column.share_class.name, *values.values(), "; ".join(dict.fromkeys(notes)))


def openfunds_csv(comparison: Comparison) -> bytes:
    """Rates are fractions and an empty field is unknown. A last column, `notes`, names reviewed values."""
    header = ("OFST010110", "OFST020050", *_OPENFUNDS, "notes")
    return _written([header, *map(_openfunds_row, comparison.columns)], italian=False, encoding="utf-8")
