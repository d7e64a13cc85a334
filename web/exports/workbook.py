"""A comparison as an Excel workbook."""

import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, time
from decimal import Decimal
from textwrap import wrap
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import Cell as SheetCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from regolario.schema import TOPICS, RegolarioError, State, Unit
from regolario.web.exports.comparison import Cell, Comparison
from regolario.web.exports.text import looks_like_formula, printable

_MOST_CLASSES = 8000
_LONGEST_TEXT = 32_000
_FIRST_VALUE_COLUMN = 4
_LINE_HEIGHT, _TALLEST_ROW = 13, 409
# Excel reads _x0041_ as the letter A.
_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")

_TOP_LEFT = Alignment(horizontal="left", vertical="top", wrap_text=True)
_RULED = Border(bottom=Side("thin", color="D9D9D9"))
_BODY, _BOLD = Font(name="Calibri", size=10), Font(name="Calibri", size=10, bold=True)
_HEAD = Font(name="Calibri", size=10, bold=True, color="FFFFFF")
_QUIET = Font(name="Calibri", size=10, italic=True, color="666666")
_LINK = Font(name="Calibri", size=9, color="1F4E79")
_DARK, _BAND, _REVIEWED, _DOUBTFUL, _CONFLICT = (
    PatternFill("solid", fgColor=colour) for colour in ("1F3A5F", "E7ECF2", "E2F0D9", "FFF2CC", "F8D7DA")
)
_LEGEND = (
    "≠ marks a term on which the classes differ, or that was found in some of them only.",
    "“not found” is not zero: the text may be silent, or may say it in words that were not understood.",
    "Green: confirmed or corrected by a person. Yellow: read by OCR. Red: the text gives several values.",
    "Percentages are stored as printed: 1.5 stands for 1.5%.",
)


def _put(sheet: Worksheet, row: int, column: int, value: Any, font: Font = _BODY) -> SheetCell:
    cell = sheet.cell(row, column)
    assert isinstance(cell, SheetCell)
    if isinstance(value, str):
        text = _ESCAPE.sub("_x005F_", printable(value))[:_LONGEST_TEXT]
        cell.value, cell.data_type = text, "s"
        if looks_like_formula(text):
            cell.quotePrefix = True
    else:
        cell.value = value
    if isinstance(value, date):
        cell.number_format = "d mmmm yyyy"
    cell.font, cell.alignment, cell.border = font, _TOP_LEFT, _RULED
    return cell


def _lay_out(sheet: Worksheet, columns: Sequence[tuple[str, int]]) -> None:
    for place, (title, width) in enumerate(columns, 1):
        _put(sheet, 1, place, title, _HEAD).fill = _DARK
        sheet.column_dimensions[get_column_letter(place)].width = width
    sheet.sheet_view.showGridLines = False
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", 9
    sheet.page_setup.fitToHeight, sheet.page_setup.fitToWidth = (
        0,
        1 + sum(width for _, width in columns) // 280,
    )
    sheet.page_setup.fitToPage = True


def _fit_rows(sheet: Worksheet) -> None:
    """A spreadsheet does not always make room for wrapped text by itself."""
    widths = [sheet.column_dimensions[get_column_letter(n + 1)].width for n in range(sheet.max_column)]
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        texts = (
            (value, int(width)) for value, width in zip(row, widths, strict=True) if isinstance(value, str)
        )
        lines = max((len(wrap(text, width)) if len(text) > width else 1 for text, width in texts), default=1)
        sheet.row_dimensions[number].height = min(2 + _LINE_HEIGHT * lines, _TALLEST_ROW)


def _put_row(sheet: Worksheet, row: int, values: Iterable[Any]) -> None:
    for column, value in enumerate(values, 1):
        _put(sheet, row, column, value)


def _number_format(unit: Unit, value: Any, text: str) -> str | None:
    """How a value that can be sorted and summed is shown; None for one that stays text."""
    if isinstance(value, date | time):
        return "hh:mm" if isinstance(value, time) else "d mmmm yyyy"
    if isinstance(value, bool) or not isinstance(value, Decimal | int):
        return None
    if unit is Unit.EUR:
        return '"€"#,##0' if value == int(value) else '"€"#,##0.00##'
    suffix = text.lstrip("0123456789.")
    return f'General"{suffix}"' if suffix else "General"


def _put_value(sheet: Worksheet, row: int, column: int, cell: Cell, unit: Unit) -> None:
    state, value = cell.term.state, cell.term.value
    value = value[0] if isinstance(value, tuple) and len(value) == 1 else value
    shown = _number_format(unit, value, cell.text)
    written = _put(
        sheet, row, column, value if shown else cell.text, _QUIET if state is State.NOT_FOUND else _BODY
    )
    written.number_format = shown or "@"
    if state is State.CONFLICT:
        written.fill = _CONFLICT
    elif cell.remark:
        written.fill = _REVIEWED if cell.term.review else _DOUBTFUL


def _clauses_sheet(sheet: Worksheet, comparison: Comparison) -> dict[tuple[int, str], int]:
    """Returns the row at which each class's term begins."""
    titles = ("Fund", "Class", "Term", "Value", "Clause", "Page", "Words of the regulation", "Remark")
    _lay_out(sheet, list(zip(titles, (28, 10, 30, 26, 18, 7, 70, 30), strict=True)))
    starts: dict[tuple[int, str], int] = {}
    line = 1
    for place, column in enumerate(comparison.columns):
        for row in comparison.rows:
            cell = row.cells[place]
            remark = ": ".join(filter(None, (cell.remark, cell.term.review.note if cell.term.review else "")))
            for source in cell.evidence:
                line += 1
                starts.setdefault((place, cell.name), line)
                names = (column.fund, column.share_class.name, row.spec.label)
                quote = " ".join(source.quote.split())
                _put_row(sheet, line, (*names, cell.text, source.clause, source.page, quote, remark or None))
    sheet.auto_filter.ref = f"A1:H{line}"
    return starts


def _comparison_sheet(sheet: Worksheet, comparison: Comparison, starts: dict[tuple[int, str], int]) -> None:
    pairs = [pair for column in comparison.columns for pair in ((column.label, 26), ("Clause", 18))]
    _lay_out(sheet, [("Term", 32), ("Termine", 32), ("≠", 3), *pairs])
    sheet.freeze_panes = "B2"
    sheet.print_title_cols = "A:A"
    line = 1
    for topic, rows in comparison.by_topic():
        line += 1
        for column, title in enumerate((*TOPICS[topic], *[None] * (len(pairs) + 1)), 1):
            _put(sheet, line, column, title, _BOLD).fill = _BAND
        for row in rows:
            line += 1
            _put_row(sheet, line, (row.spec.label, row.spec.label_it, "≠" if row.differs else None))
            for place, cell in enumerate(row.cells):
                column = _FIRST_VALUE_COLUMN + 2 * place
                _put_value(sheet, line, column, cell, row.spec.unit)
                source = "; ".join(filter(None, (cell.clause, cell.remark)))
                cited = _put(sheet, line, column + 1, source or None, _LINK)
                if start := starts.get((place, cell.name)):
                    cited.hyperlink = Hyperlink(cited.coordinate, location=f"Clauses!G{start}")


def _sources_sheet(sheet: Worksheet, comparison: Comparison) -> None:
    _lay_out(sheet, [("Fund", 60), ("Version", 9), ("In force from", 20), ("File", 40)])
    versions = dict.fromkeys((column.fund, column.version) for column in comparison.columns)
    for line, (fund, version) in enumerate(versions, 2):
        _put_row(sheet, line, (fund, version.number, version.effective_date or "undated", version.file_name))
    dated = [f"Versions in force on {comparison.as_of}."] if comparison.as_of else []
    for line, note in enumerate((*dated, *comparison.warnings, *_LEGEND), len(versions) + 3):
        _put(sheet, line, 1, note)


def write_workbook(comparison: Comparison) -> bytes:
    if len(comparison.columns) > _MOST_CLASSES:
        raise RegolarioError(
            f"a workbook holds at most {_MOST_CLASSES} classes side by side; export CSV instead"
        )
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "Regolario"
    side_by_side, clauses, sources = map(book.create_sheet, ("Comparison", "Clauses", "Sources"))
    _comparison_sheet(side_by_side, comparison, _clauses_sheet(clauses, comparison))
    _sources_sheet(sources, comparison)
    for sheet in book.worksheets:
        _fit_rows(sheet)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
