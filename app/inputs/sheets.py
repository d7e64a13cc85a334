"""A CSV or xlsx file as grids of cells."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from regolario.extract.readers import read_file
from regolario.extract.readers.decoding import decode
from regolario.extract.readers.limits import MAX_UNPACKED_BYTES, Refusal
from regolario.schema import UnreadableFile

MAX_ROWS = 200_000
MAX_COLUMNS = 200

_DELIMITERS = ";\t|,"
_SAMPLE_LINES = 200
_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff]")


class Number(NamedTuple):
    """A numeric cell of a workbook. One shown as a percentage has the value shown."""

    value: Decimal
    percent: bool = False

    def __str__(self) -> str:
        return f"{self.value:f}{'%' * self.percent}"


Cell = str | Number | date
Row = tuple[int, list[Cell]]


def read_sheets(path: Path) -> list[list[Row]]:
    """The rows that hold something, with their numbers, for each visible sheet. An empty cell is ""."""
    data = read_file(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise UnreadableFile(
            f"{path}: this is an old or password-protected Excel file; save it as .xlsx or CSV"
        )
    grids = _workbook(path, data) if data.startswith(b"PK\x03\x04") else [_csv(path, data)]
    if any(len(grid) > MAX_ROWS for grid in grids):
        raise UnreadableFile(f"{path}: more than the limit of {MAX_ROWS:,} rows")
    return [[(line, cells) for line, cells in grid if any(cells)] for grid in grids]


def _tidy(text: str) -> str:
    text = " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFC", text)).split())
    # Excel's ways of keeping a cell as text.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")


def _csv(path: Path, data: bytes) -> list[Row]:
    try:
        text = decode(data)
    except Refusal:
        raise UnreadableFile(f"{path}: this is a binary file, not CSV or xlsx") from None
    declared = re.match(r'"?sep=(.)"?\n', text)
    try:
        delimiter = declared[1] if declared else _delimiter(text)
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != " ")
        return [(reader.line_num, [_tidy(cell) for cell in cells]) for cells in islice(reader, MAX_ROWS + 1)]
    except (csv.Error, ValueError) as error:
        raise UnreadableFile(f"{path}: not readable as CSV ({error})") from None


def _delimiter(text: str) -> str:
    """The one that cuts most lines alike. A comma comes last, as it may be a decimal mark."""
    lines = [line for line in text.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES] if line.strip()]

    def agreement(delimiter: str) -> int:
        widths = Counter(len(cells) for cells in csv.reader(lines, delimiter=delimiter) if len(cells) > 1)
        return widths.total() if delimiter != "," else max(widths.values(), default=0)

    return max(_DELIMITERS, key=lambda d: agreement(d) * (1 if d == "," else 2))


def _workbook(path: Path, data: bytes) -> list[list[Row]]:
    import openpyxl  # Slow to import, and most files are CSV.

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MAX_UNPACKED_BYTES:
            raise UnreadableFile(f"{path}: unpacks to more than {MAX_UNPACKED_BYTES // 2**20} MB")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return [list(_rows(sheet)) for sheet in book.worksheets if sheet.sheet_state == "visible"]
    except UnreadableFile:
        raise
    except Exception:  # openpyxl has no error class of its own for a damaged file.
        raise UnreadableFile(f"{path}: damaged, or not an Excel workbook; save it as .xlsx or CSV") from None


def _rows(sheet: Any) -> Iterator[Row]:
    # Some programs record a wrong size for the sheet.
    sheet.reset_dimensions()
    for line, cells in enumerate(islice(sheet.iter_rows(), MAX_ROWS + 1), 1):
        yield line, [_cell(cell) for cell in cells[:MAX_COLUMNS]]


def _cell(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    if isinstance(value, int | float) and not isinstance(value, bool):
        number = Decimal(f"{value:.15g}")
        percent = "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
        return Number(number * 100 if percent else number, percent)
    return "" if value is None else _tidy(str(value))
