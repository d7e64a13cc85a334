"""Files with a row for each day: returns, indices, unit values and flows. One file may hold several."""

from collections.abc import Collection
from datetime import date, datetime
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

from regolario.calc import Series
from regolario.inputs.sheets import Cell
from regolario.inputs.table import Table, is_blank, words
from regolario.schema import UnreadableFile
from regolario.schema.typed import DecimalMark, InvalidInput, parse_day_or_moment

_DATE = {"data", "date", "giorno", "day"}
_GROSS = {"lordo", "gross", "portafoglio", "portfolio"}
_RETURN = {
    "rendimento",
    "rendimenti",
    "rend",
    "return",
    "returns",
    "variazione",
    "var",
    "performance",
    "change",
}
_INDEX = {"indice", "index", "benchmark", "parametro"}
_UNIT_VALUE = {"quota", "nav", "unit"}
_FLOW = {"flusso", "flussi", "flow", "flows", "raccolta", "importo", "amount"}
_IN = {"sottoscrizione", "sottoscrizioni", "subscription", "subscriptions", "versamento", "versamenti"}
_OUT = {"rimborso", "rimborsi", "redemption", "redemptions", "riscatto", "riscatti"}
_OPERATION = {"tipo", "operazione", "causale", "type", "operation", "segno"}
_FRACTION = {"frazione", "fraction", "decimale", "decimal"}
_LEAP = 3


class _Dated:
    def __init__(self, path: Path, mark: DecimalMark | None) -> None:
        self.table = table = Table.read(
            Path(path),
            lambda cells: any(_DATE.intersection(words(cell)) for cell in cells),
            "a Data (or Date) column and a column of values",
            mark,
        )
        self.date_column = table.columns(_DATE)[0]
        self.days = [self._day(line, cells[self.date_column]) for line, cells in table.rows]

    def _day(self, line: int, cell: Cell) -> date:
        with self.table.at(line, self.date_column):
            day = cell if isinstance(cell, date) else parse_day_or_moment(str(cell))
        return day.date() if isinstance(day, datetime) else day

    def value_columns(self) -> list[int]:
        """Those, apart from dates and flows, in which some cell is a number."""
        taken = {self.date_column, *self.table.columns(_FLOW | _IN | _OUT)}
        return [
            column
            for column, title in enumerate(self.table.header)
            if title
            and column not in taken
            and any(str(cell).strip("%€() ")[-1:].isdigit() for cell in self.table.cells(column))
        ]

    def one_of(self, columns: list[int], what: str, *preferred: Collection[str]) -> int:
        for keywords in preferred:
            columns = [n for n in columns if n in self.table.columns(keywords)] or columns
        if len(columns) != 1:
            titles = ", ".join(self.table.header[n] for n in columns)
            cause = (
                f"several columns may hold {what} ({titles}); keep one"
                if columns
                else f"no column holds {what}"
            )
            raise UnreadableFile(f"{self.table.path}: {cause}")
        return columns[0]

    def series(self, column: int) -> Series:
        table, title = self.table, self.table.header[column]
        name = f"{table.path.name} ({title})"
        try:
            if table.in_percent(column) or _RETURN.intersection(words(title)) - _total_return(title):
                return self._returns(column, name)
            marked = all(is_blank(cell) or set(",.") & set(str(cell)) for cell in table.cells(column))
            levels = zip(self.days, table.numbers(column, small=marked), strict=True)
            series = Series.of_levels(((day, n) for day, n in levels if n is not None), name=name)
        except InvalidInput as error:
            raise UnreadableFile(f"{error}") from None
        for day, (before, after) in zip(series.days[1:], pairwise(series.levels), strict=True):
            if not before / _LEAP < after < before * _LEAP:
                raise UnreadableFile(
                    f"{name} leaps from {before} to {after} on {day}; for returns, put % in the header"
                )
        return series

    def _returns(self, column: int, name: str) -> Series:
        table = self.table
        if not table.in_percent(column) and _FRACTION.isdisjoint(words(table.header[column])):
            raise UnreadableFile(
                f"{name} is ambiguous, as 0.01 may mean 1% or 0.01%: add % or (frazione) to the header"
            )
        scale = 1 if table.in_percent(column) else 100
        rows = sorted(
            zip(self.days, table.rows, table.numbers(column, small=True), strict=True), key=lambda r: r[0]
        )
        returns = []
        for position, (day, (line, _), change) in enumerate(rows):
            # The first row may be the base day, which has no return.
            if change is None and position:
                raise table.error(line, f"{table.header[column]}: the return is missing")
            returns.append((day, (change or Decimal(0)) * scale))
        series = Series.of_returns(returns, name=name)
        return series if rows[0][2] is not None else Series(series.days[1:], series.levels[1:], name)


def _total_return(title: str) -> set[str]:
    """In an index's name, "Total Return" does not say that the column holds returns."""
    return {"return"} if {"total", "net"}.intersection(words(title)) else set()


def read_returns(path: Path, *, decimal: DecimalMark | None = None) -> Series:
    """The portfolio's gross path, from returns in percent or from levels."""
    file = _Dated(path, decimal)
    columns = file.value_columns()
    others = [n for n in columns if n not in file.table.columns(_INDEX)] or columns
    return file.series(file.one_of(others, "the gross returns", _GROSS, _RETURN))


def read_indices(path: Path, *, decimal: DecimalMark | None = None) -> list[Series]:
    """The columns headed as an index or benchmark; failing that, all but the portfolio's own."""
    file = _Dated(path, decimal)
    columns = file.value_columns()
    named = [n for n in columns if n in file.table.columns(_INDEX)]
    chosen = named or [n for n in columns if n not in file.table.columns(_GROSS)]
    if not chosen:
        raise UnreadableFile(f"{path}: no column holds an index")
    return [file.series(column) for column in chosen]


def read_unit_values(path: Path, *, decimal: DecimalMark | None = None) -> Series:
    file = _Dated(path, decimal)
    levels = [
        n
        for n in file.value_columns()
        if not file.table.in_percent(n) and n not in file.table.columns(_RETURN)
    ]
    return file.series(file.one_of(levels, "unit values", _UNIT_VALUE))


def read_flows(path: Path, *, decimal: DecimalMark | None = None) -> list[tuple[date, Decimal]]:
    """Subscriptions above zero and redemptions below: from signed amounts, two columns, or a type column."""
    file = _Dated(path, decimal)
    table = file.table
    ins, outs = table.columns(_IN), table.columns(_OUT)
    signs = {**dict.fromkeys(ins, 1), **dict.fromkeys(outs, -1), **dict.fromkeys(set(ins) & set(outs), 0)}
    if not signs:
        signs = {file.one_of(table.columns(_FLOW) or file.value_columns(), "the flows"): 0}
    flows = []
    for column, sign in signs.items():
        if table.in_percent(column):
            raise UnreadableFile(f"{path}: {table.header[column]} is in percent; flows are amounts in euros")
        for day, (line, cells), amount in zip(file.days, table.rows, table.numbers(column), strict=True):
            if amount:
                direction = sign or _direction(table, line, cells)
                signed = amount if direction == 0 or (direction > 0 > amount) else direction * abs(amount)
                flows.append((day, signed))
    return sorted(flows)


def _direction(table: Table, line: int, cells: list[Cell]) -> int:
    for column in table.columns(_OPERATION)[:1]:
        said = set(words(cells[column]))
        if bool(said & _IN) == bool(said & _OUT):
            raise table.error(line, f"{table.header[column]}: write sottoscrizione or rimborso")
        return 1 if said & _IN else -1
    return 0
