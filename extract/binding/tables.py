"""Finds a table's headers, and gives each cell its labels and its unit."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from regolario.extract.binding.cell_units import give_units
from regolario.extract.binding.passage import Frame
from regolario.extract.document import Span
from regolario.extract.mentions.mention import (
    CLASS,
    DATE,
    DAYS,
    FUND,
    MONEY,
    NIL,
    NUMBER,
    PERCENT,
    TIME,
    Mention,
)
from regolario.extract.source import Source

Row = tuple[Span, ...]

_DASH = re.compile(r"-{1,3}|/|=|n\. ?[adp]\.?|n/a|no|non disponibile|non (?:emessa|istituita|attiva)")
_TICK = re.compile(r"x|si|[•●✓✔]")
_UNCHANGED = re.compile(
    r"\W?(?:invariat|immutat|identic|nessuna (?:modifica|variazione)|non modificat|confermat|idem)"
)
_BOUND = re.compile(r"(?:fino a|almeno|ma(?:x|ssimo)\.?|min(?:imo)?\.?|da|tra|[<>≤≥]) ?")
_SIGNED = re.compile(r"[+-] ?\d[\d,]* ?%")
_SHORT = 70
_VALUES = (PERCENT, MONEY, TIME, NIL, DAYS)
_YEAR = re.compile(r"(?:\b(?:il|del|nel|dal|al)|anno) 20\d\d$")
_RANGE_ENDS = {"da": "at_least", "a": "at_most"}


class LabelledCell(NamedTuple):
    span: Span
    mentions: Frame
    labels: list[Span]
    row: Frame
    quote: Span


def _empty(cell: Span) -> bool:
    return cell.start == cell.end


class Table:
    def __init__(self, source: Source, rows: tuple[Row, ...], above: "Table | None") -> None:
        """`above` is the table just before, whose header serves one that was cut off from it."""
        self._source = source
        self._mentions = {cell: self._read(cell) for row in rows for cell in row}
        count = self._header_count(rows)
        self.header, self._body = self._spread(rows[:count]), rows[count:]
        if not count and above and above.header and len(above.header[0]) == len(rows[0]):
            self.header = above.header
            self._mentions |= {cell: above._mentions[cell] for row in above.header for cell in row}
        self._own_header = rows[:count]
        self._old_text = {
            cell
            for column, title in enumerate(self.header[-1] if self.header else ())
            if any(m.is_a("superseded") for m in self._mentions[title])
            for cell in (title, *(row[column] for row in self._body))
        }
        self.is_side_by_side = bool(self._old_text)

    def mentions_in(self, cell: Span) -> Frame:
        return self._mentions[cell]

    def _read(self, cell: Span) -> Frame:
        if cell.end - cell.start < 20:
            if _DASH.fullmatch(self._source.folded, *cell):
                return [Mention(*cell, frozenset((NIL, "dash")))]
            if side := _RANGE_ENDS.get(self._source.folded[cell.start : cell.end]):
                return self._source.within(*cell) or [Mention(*cell, frozenset((side,)))]
            if _TICK.fullmatch(self._source.text[cell.start : cell.end].lower().replace("ì", "i")):
                return self._source.within(*cell) or [Mention(*cell, frozenset(("tick",)))]
        return self._source.within(*cell)

    def _holds_value(self, cell: Span, *units: str) -> bool:
        return any(
            m.is_a(*units) or (m.unit == NUMBER and not m.ordinal and self._fills(cell, m))
            for m in self._mentions[cell]
        )

    def _fills(self, cell: Span, number: Mention) -> bool:
        """Whether a cell is a bare number or a limit such as "fino a 10", which no amount of a band is."""
        bounded = number.value <= 100 and _BOUND.fullmatch(self._source.folded, cell.start, number.start)
        return number.end == cell.end and (number.start == cell.start or bool(bounded))

    def _is_year(self, number: Mention) -> bool:
        return bool(_YEAR.search(self._source.folded, max(number.start - 5, 0), number.end))

    def _is_bare_value(self, cell: Span) -> bool:
        return any((m.start, m.end) == cell and m.unit in (NUMBER, MONEY) for m in self._mentions[cell])

    def _header_count(self, rows: tuple[Row, ...]) -> int:
        count = 0
        for row, below in itertools.pairwise(rows):
            rates_below = any(self._holds_value(cell, PERCENT) for cell in below[1:])
            units = (
                (PERCENT, TIME, NIL)
                if rates_below and len(row) > 2
                else (PERCENT, TIME, NIL, MONEY, DATE, DAYS)
            )
            if any(self._holds_value(cell, *units) for cell in row[1:]):
                break
            if len(row) == 2 and row[0] != row[1] and row[1].end - row[1].start > _SHORT:
                break
            if count and not (
                _empty(row[0]) or row[0] == rows[count - 1][0] or self._is_grouped(rows[count - 1], row)
            ):
                break
            count += 1
        return count

    @staticmethod
    def _is_grouped(above: Row, row: Row) -> bool:
        merged = len(set(above[1:])) < len(above[1:]) or any(map(_empty, above[1:]))
        return merged and not any(map(_empty, row[1:])) and len(set(row)) > 1

    @staticmethod
    def _spread(header: tuple[Row, ...]) -> list[list[Span]]:
        """A group title stands once, over the first of its columns."""
        spread = [list(row) for row in header]
        if (
            len(spread) > 1
            and len(spread[0]) > 2
            and _empty(spread[0][1])
            and not any(map(_empty, spread[1][1:3]))
        ):
            # A centred title seems to stand over the second of its columns.
            spread[0][1] = spread[0][2]
        for row in spread[:-1] or spread:
            for column in range(1, len(row)):
                if _empty(row[column]) and (column > 1 or _empty(spread[-1][column])):
                    row[column] = row[column - 1]
        return spread

    def _give_units(self, cell: Span, labels: list[Span], lead_in: str) -> None:
        bare = [
            m for m in self._mentions[cell] if (m.unit == NUMBER and not self._is_year(m)) or m.is_a("dash")
        ]
        if not bare or cell.end - cell.start > _SHORT:
            return
        folded = self._source.folded
        texts = [folded[label.start : label.end] for label in labels]
        concepts = [m for label in labels for m in self._mentions[label]]
        give_units(bare, folded[cell.start : cell.end], texts, concepts, lead_in)

    @property
    def is_example(self) -> bool:
        """Titled as one, or made of returns with their signs."""
        titled = any(
            m.is_a("example") for row in self.header for cell in row[:1] for m in self._mentions[cell]
        )
        signed = [cell for row in self._body for cell in row if _SIGNED.fullmatch(self._source.folded, *cell)]
        columns = {row.index(cell) for row in self._body for cell in row if cell in signed[:20]}
        signs = {self._source.folded[cell.start] for cell in signed}
        return titled or (len(signed) > 2 and len(columns) > 1) or len(signs) > 1

    def _label_columns(self) -> int:
        """The leading columns, which say what a row is about rather than giving a value."""
        for column in range(1, min(len(self._body[0]), 3)):
            cells = [row[column] for row in self._body]
            if any(self._holds_value(c, *_VALUES) or c.end - c.start > 2 * _SHORT for c in cells):
                return column
        return min(len(self._body[0]) - 1, 3) or 1

    def cells(self, lead_in: str) -> Iterator[LabelledCell]:
        for row in self._own_header:
            for cell in dict.fromkeys(row):
                labels = [row[0]] if len(row) == 2 and cell != row[0] else []
                if cell != row[0] and any(m.unit == NUMBER and m.value > 999 for m in self._mentions[cell]):
                    self._give_units(cell, [title for line in self.header for title in line], lead_in)
                yield LabelledCell(cell, self._mentions[cell], labels, [], cell)
        if not self._body:
            return
        width = self._label_columns()
        carried: list[Span | None] = [None] * width
        section: list[Span] = []
        for row in self._body:
            filled = [cell for cell in dict.fromkeys(row) if not _empty(cell)]
            for column in range(width):
                if not _empty(row[column]) and row[column] != carried[column]:
                    carried[column:] = [row[column]] + [None] * (width - column - 1)
            if len(filled) == 1 and filled[0] == row[0] and len(row) > 1:
                section = filled
                yield LabelledCell(filled[0], self._mentions[filled[0]], [], [], filled[0])
                continue
            yield from self._row_cells(row, [cell for cell in carried if cell], section, lead_in)

    def _row_cells(
        self, row: Row, labels: list[Span], section: list[Span], lead_in: str
    ) -> Iterator[LabelledCell]:
        line_start = self._source.text.rfind("\n", 0, max(cell.start for cell in row)) + 1
        line = Span(line_start, max(cell.end for cell in row))
        naming = [c for c in row if c.end - c.start < _SHORT and self._only_names(c)]
        figures: Frame = []
        for column, cell in enumerate(row):
            if _empty(cell):
                continue
            # Old text that the new column calls unchanged is the text in force.
            kept = column + 1 < len(row) and _UNCHANGED.match(self._source.folded, *row[column + 1])
            above = [header[column + bool(kept)] for header in reversed(self.header)]
            left = [label for label in reversed(labels) if label.start < cell.start and label != cell]
            if not column and self._is_labelled_on_the_right(row):
                left = [row[1]]
            corner = [header[0] for header in self.header if column and header[0] not in above]
            self._give_units(cell, [*above, *left[-1:], *corner] if cell not in labels else above, lead_in)
            around = (*left, *(c for c in naming if c != cell), *section, *corner)
            spans = dict.fromkeys([*above, *(label for label in around if label not in self._old_text)])
            short = line.end - line.start < 500 and line.start <= cell.start
            yield LabelledCell(
                cell, self._mentions[cell], list(spans), list(figures), line if short else cell
            )
            if self._qualifies_its_row(cell):
                figures += [
                    m for m in self._mentions[cell] if m.unit not in ("", PERCENT) and m not in figures
                ]

    def _is_labelled_on_the_right(self, row: Row) -> bool:
        return len(row) == 2 and self._is_bare_value(row[0]) and not self._holds_value(row[1], *_VALUES)

    def _qualifies_its_row(self, cell: Span) -> bool:
        """Whether the cell's figures, such as a band or a period, bear on the cells to its right."""
        return (
            cell.end - cell.start <= 2 * _SHORT
            and cell not in self._old_text
            and not any(m.unit == PERCENT for m in self._mentions[cell])
        )

    def _only_names(self, cell: Span) -> bool:
        mentions = self._mentions[cell]
        return any(m.is_a(FUND, CLASS) for m in mentions) and not any(m.unit or m.is_a(NIL) for m in mentions)
