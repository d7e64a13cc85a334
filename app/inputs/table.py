"""A table under its header row, whose errors name the file, the line and the column."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from decimal import Decimal
from functools import cached_property
from pathlib import Path

from regolario.inputs.sheets import Cell, Number, Row, read_sheets
from regolario.schema import UnreadableFile
from regolario.schema.typed import DecimalMark, InvalidInput, decimal_mark, parse_number, parse_quantity

_HEADER_WITHIN = 30
_NO_VALUE = {"", "-", "–", "--", "n/a", "n.a.", "na", "n.d.", "nd", "n/d", "#n/a", "#n/d", "null"}
_DATE = re.compile(r"\d[-/.]\d\d?[-/.]\d\d")
_FIGURE = re.compile(r"(?=\D*\d)[-+\d.,%€ ]+")
_TOTAL = re.compile(r"(sub ?)?total[ei]( .*)?|sub ?total|grand total|total (assets|portfolio)|somma")
# These also name a listed company, so they mark a total only in a row that describes nothing.
_MAYBE_TOTAL = ("total", "tot")


def words(cell: Cell) -> list[str]:
    """Lower-case words without accents."""
    plain = unicodedata.normalize("NFKD", str(cell)).encode("ascii", "ignore").decode()
    return re.findall("[a-z]+|[0-9]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", plain).lower())


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _NO_VALUE


def _is_percent(cell: Cell) -> bool:
    return str(cell).endswith("%")


def _bare(text: str) -> str:
    """Without the percent sign, and with an accountant's (5) or 5- as -5."""
    text = text.removesuffix("%").strip()
    if text.startswith("(") and text.endswith(")"):
        return f"-{text[1:-1]}"
    return f"-{text[:-1]}" if text.endswith("-") else text


class Table:
    def __init__(
        self, path: Path, header: Sequence[Cell], rows: Sequence[Row], mark: DecimalMark | None
    ) -> None:
        self.path, self.header, self._mark = path, [str(cell) for cell in header], mark
        self.rows: list[Row] = []
        width = max(column for column, title in enumerate(self.header) if title) + 1
        for line, cells in rows:
            if any(cells[width:]):
                raise self.error(
                    line, "more cells than the header has; is a decimal comma splitting a number?"
                )
            if not _is_total(cells) and list(cells[:width]) != list(header[:width]):
                self.rows.append((line, [*cells, *[""] * len(header)][: len(header)]))
        # Notes under the table.
        while self.rows and _is_note(self.rows[-1][1]):
            self.rows.pop()
        if not self.rows:
            raise UnreadableFile(f"{path}: there are no rows under the header")

    @classmethod
    def read(
        cls, path: Path, is_header: Callable[[list[Cell]], bool], wanted: str, mark: DecimalMark | None
    ) -> "Table":
        """The table of the first sheet that has such a header, under any title rows."""
        for rows in read_sheets(path):
            for position, (_, cells) in enumerate(rows[:_HEADER_WITHIN]):
                titles = [cell for cell in cells if cell]
                if len(titles) > 1 and all(map(_is_title, titles)) and is_header(cells):
                    return cls(path, cells, rows[position + 1 :], mark)
        raise UnreadableFile(f"{path}: no header row was found; it needs {wanted}")

    def error(self, line: int, cause: str) -> UnreadableFile:
        return UnreadableFile(f"{self.path}, line {line}: {cause}")

    @contextmanager
    def at(self, line: int, column: int) -> Iterator[None]:
        try:
            yield
        except InvalidInput as error:
            raise self.error(line, f"{self.header[column]}: {error}") from None

    def columns(self, keywords: Collection[str]) -> list[int]:
        return [n for n, title in enumerate(self.header) if any(word in keywords for word in words(title))]

    def cells(self, column: int) -> list[Cell]:
        return [cells[column] for _, cells in self.rows]

    def in_percent(self, column: int) -> bool:
        title = self.header[column]
        named = "%" in title or not {"pct", "percent", "percentuale", "perc"}.isdisjoint(words(title))
        return named or any(map(_is_percent, self.cells(column)))

    def numbers(self, column: int, *, small: bool = False) -> list[Decimal | None]:
        """`small` numbers, such as rates and unit values, have no thousands: a lone mark is decimal."""
        marks = self._marks(column)
        mark = self._mark or (min(marks) if marks else None)
        if mark is None and not small and len(self._file_marks) == 1:
            (mark,) = self._file_marks
        numbers: list[Decimal | None] = []
        for line, cells in self.rows:
            cell = cells[column]
            with self.at(line, column):
                if isinstance(cell, Number) or is_blank(cell):
                    numbers.append(cell.value if isinstance(cell, Number) else None)
                else:
                    numbers.append(_number(_bare(str(cell)), mark, small))
        return numbers

    def _marks(self, column: int) -> set[DecimalMark]:
        marks = set()
        for cell in self.cells(column):
            with suppress(InvalidInput):
                if isinstance(cell, str) and (mark := decimal_mark(_bare(cell))):
                    marks.add(mark)
        return marks

    @cached_property
    def _file_marks(self) -> set[DecimalMark]:
        return set().union(*map(self._marks, range(len(self.header))))


def _is_title(cell: Cell) -> bool:
    return isinstance(cell, str) and not _DATE.search(cell) and not _FIGURE.fullmatch(cell)


def _is_figure(cell: Cell) -> bool:
    return bool(_FIGURE.fullmatch(str(cell))) and not _DATE.search(str(cell))


def _is_total(cells: Sequence[Cell]) -> bool:
    """By the first cell that is not a figure: after a date or a name, "totale" describes something."""
    filled = (cell for cell in cells if not is_blank(cell) and not _is_figure(cell))
    first, *others = [" ".join(words(cell)) for cell in filled] or [""]
    return bool(_TOTAL.fullmatch(first)) or (first in _MAYBE_TOTAL and not others)


def _is_note(cells: Sequence[Cell]) -> bool:
    first, *others = cells
    return isinstance(first, str) and len(words(first)) > 1 and not first[0].isdigit() and not any(others)


def _number(text: str, mark: DecimalMark | None, small: bool) -> Decimal:
    if scientific := re.fullmatch(r"([+-]?\d(?:[.,]\d{1,20})?)[eE]([+-]?\d\d?)", text):
        return parse_quantity(scientific[1]).scaleb(int(scientific[2]))
    if small and mark is None:
        return parse_quantity(text)
    try:
        return parse_number(text, mark=mark)
    except InvalidInput as error:
        hint = ", or name the file's decimal mark with --decimal" if "ambiguous" in str(error) else ""
        raise InvalidInput(f"{error}{hint}") from None
