"""Finds the tables in plain text, and reads those laid out with spaces."""

import re
from collections.abc import Callable
from itertools import pairwise, takewhile
from typing import NamedTuple

from regolario.extract.readers.builder import Cell
from regolario.extract.readers.delimited_tables import RULE, VALUE, Grid, piped_table, tabbed_table
from regolario.extract.readers.markdown import plain_words

_LEADING_MARKER = re.compile(
    r"\s*(?:[-–•*·▪]|\(?\w{1,4}[.)]|(?i:art\w{0,5}\.? ?)?[A-Z\d]{1,4}(?:\.\d{1,2}){0,4}\.?)\s+"
)
_SPACED_CELL = re.compile(r"\S+(?: \S+)*")
_LEADER = re.compile(r"(?: ?[.…\ufffd]){4,}")
_SPREAD_AMOUNT = re.compile(r"(?<=  )(€|[Ee]uro|EUR)( +)(?=\d)")
_OPEN_TITLE = re.compile(r"\b(?:di|del|della|dei|per|il|in|a|e|nel|dopo|durante)$")
_WIDEST_LINE = 400
_PROSE = 42


class _Piece(NamedTuple):
    left: int
    right: int
    text: str


def _unmarked(line: str) -> str:
    """The line with its clause number or bullet blanked: the gap after one is no column break."""
    marker = _LEADING_MARKER.match(line)
    if not marker or VALUE.match(line, marker.end()) or len(line) - marker.end() < 12:
        return line
    return " " * marker.end() + line[marker.end() :]


def _pieces(line: str) -> list[_Piece]:
    line = _LEADER.sub(lambda leader: " " * len(leader[0]), line)
    line = _SPREAD_AMOUNT.sub(lambda amount: f"{amount[2][1:]}{amount[1]} ", line)
    return [_Piece(*found.span(), found[0]) for found in _SPACED_CELL.finditer(line)]


def _is_spaced_row(line: str) -> bool:
    if len(line) > _WIDEST_LINE or not ("  " in line.strip() or _LEADER.search(line)):
        return False
    pieces = _pieces(_unmarked(line))
    gaps = [right.left - left.right for left, right in pairwise(pieces)]
    return bool(gaps) and (max(gaps) >= 3 or any(VALUE.fullmatch(piece.text) for piece in pieces[1:]))


def _spaced_extent(lines: list[str], first: int) -> int:
    """One past the table's last line. A line of one piece stays if it keeps within a column."""
    end = position = first + 1
    second_column = _pieces(lines[first])[1].left
    while position < len(lines) and position - end < 3:
        line = lines[position]
        if _is_spaced_row(line):
            if position > end and not lines[position - 1].strip() and not _aligned(lines[first:end], line):
                break
            end, second_column = position + 1, _pieces(line)[1].left
        elif line.strip() and not RULE.fullmatch(line):
            pieces = _pieces(line)
            indented = bool(pieces) and pieces[0].left >= second_column - 2
            if not pieces or not (indented or pieces[-1].right < second_column):
                break
            if position == end and (indented or pieces[0].text[0].islower()):
                end += 1
            elif not lines[position - 1].strip() and _LEADING_MARKER.match(line):
                break
        position += 1
    return end


def _aligned(above: list[str], line: str) -> bool:
    """Whether a row after a blank line goes on in the columns of the rows above it."""
    pieces, rows = _pieces(line), [_pieces(row) for row in above[-8:] if row.strip()]
    if len(rows) <= 2 and not any(VALUE.fullmatch(piece.text) for row in rows for piece in row):
        return True
    return any(
        pieces[1].left == other.left or pieces[1].right == other.right for row in rows for other in row[1:]
    )


def _columns(rows: list[list[_Piece]]) -> list[tuple[int, int]]:
    width = max(map(len, rows))
    full = [row for row in rows if len(row) == width]
    return [(min(row[n].left for row in full), max(row[n].right for row in full)) for n in range(width)]


def _placed(row: list[_Piece], columns: list[tuple[int, int]]) -> list[Cell]:
    if len(row) == len(columns):
        return [Cell(piece.text) for piece in row]
    cells = [Cell("") for _ in columns]
    for piece in row:
        overlaps = [min(piece.right, right) - max(piece.left, left) for left, right in columns]
        covered = [n for n, overlap in enumerate(overlaps) if overlap > 1] or [overlaps.index(max(overlaps))]
        cell = Cell(f"{cells[covered[0]].text} {piece.text}".strip())
        for n in covered:
            cells[n] = cell
    return cells


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _continues(row: list[Cell], above: list[Cell], in_header: bool, set_apart: bool) -> bool:
    """Whether a line holds the wrapped ends of the cells above it."""
    pairs = [(upper.text, lower.text) for upper, lower in zip(above, row, strict=True) if lower.text]
    if any(VALUE.fullmatch(upper) and VALUE.fullmatch(lower) for upper, lower in pairs):
        return False
    label = row[0].text
    if label and len(pairs) == 1 and _OPEN_TITLE.search(above[0].text):
        return True
    if in_header:
        wrapped = all(upper and not _has_digit(lower) for upper, lower in pairs)
        return wrapped and len(set(above)) == len(above) and (not label or label[0].islower())
    if len(row) == 2 and len(above[1].text) > _PROSE:
        if set_apart:
            return True
        if row[1].text[:1].islower() and not label[:1].isupper():
            return not above[1].text.endswith((".", ";"))
    if len(row) > 2 and sum(_has_digit(lower) for _, lower in pairs) == len(row) - 1:
        return False
    if label[:1].islower():
        return len(pairs) < len(row) or not _has_digit(row[-1].text[:12])
    return not label


def _join_wrapped_bands(grid: Grid) -> Grid:
    """Titles such as "fino a / 40.000 / euro" fill several lines above the first labelled row."""
    titles = list(takewhile(lambda row: not row[0].text and len(set(row)) == len(row), grid))
    if len(titles) < 2 or not any(cell.text[:1].isdigit() and "%" not in cell.text for cell in titles[1]):
        return grid
    joined = [Cell(" ".join(cell.text for cell in column).strip()) for column in zip(*titles, strict=True)]
    return [joined, *grid[len(titles) :]]


def _join_wrapped_titles(grid: Grid, prose: Callable[[], str]) -> None:
    """A column title broken over two lines becomes one cell."""
    for upper, lower in pairwise(grid[:5]):
        if any(VALUE.fullmatch(cell.text) for cell in lower):
            return
        for column, (top, below) in enumerate(zip(upper, lower, strict=True)):
            if not top.text or top is below or not upper.count(top) == lower.count(below) == 1:
                continue
            wraps = (below.text[:1].islower() and not top.text[-1:].isdigit()) or _OPEN_TITLE.search(top.text)
            if wraps or (column and below.text and f"{top.text} {below.text}" in prose()):
                top.text, lower[column] = f"{top.text} {below.text}", top


def _join_wrapped_labels(grid: Grid, prose: Callable[[], str]) -> Grid:
    """A row's label broken over two lines is known by standing whole somewhere else in the text."""
    joined: Grid = grid[:1]
    for row in grid[1:]:
        above = joined[-1]
        filled = [line for line in (above, row) if any(cell.text for cell in line[1:])]
        label = f"{above[0].text} {row[0].text}"
        # Under a label with nothing beside it, the two halves already run together once.
        if above[0].text and row[0].text and len(filled) < 2 and prose().count(label) > (above not in filled):
            joined[-1] = [Cell(label), *(filled[0] if filled else above)[1:]]
        else:
            joined.append(row)
    return joined


def _spaced(lines: list[str], first: int, end: int, prose: Callable[[], str]) -> Grid:
    rows = [
        (n, pieces)
        for n in range(first, end)
        if not RULE.fullmatch(lines[n]) and (pieces := _pieces(lines[n]))
    ]
    columns = _columns([pieces for _, pieces in rows])
    # Where blank lines part the entries of a sheet, the lines between them are one row.
    set_apart = sum(not line.strip() for line in lines[first:end]) > 1
    grid: Grid = []
    for n, pieces in rows:
        row = _placed(pieces, columns)
        follows = bool(grid) and bool(lines[n - 1].strip()) and not RULE.fullmatch(lines[n - 1])
        in_header = len(columns) > 2 and not any(VALUE.fullmatch(c.text) for r in grid[:6] for c in r)
        if follows and _continues(row, grid[-1], in_header, set_apart):
            for cell, upper in dict(zip(row, grid[-1], strict=True)).items():
                upper.text = f"{upper.text} {cell.text}".strip()
        else:
            grid.append(row)
    grid = _join_wrapped_bands(grid)
    _join_wrapped_titles(grid, prose)
    return [[_without_markup(cell) for cell in row] for row in _join_wrapped_labels(grid, prose)]


def _without_markup(cell: Cell) -> Cell:
    cell.text = plain_words(cell.text)
    return cell


def table_at(lines: list[str], first: int, prose: Callable[[], str]) -> tuple[Grid, int] | None:
    """The table that starts on this line, and the line after it. `prose` gives the whole text on one line."""
    line = lines[first]
    following = lines[first + 1] if first + 1 < len(lines) else ""
    if "|" in line and (line.lstrip().startswith("|") or "|" in following):
        return piped_table(lines, first)
    if "\t" in _unmarked(line).strip() or (line.startswith("\t") and "\t" in following.strip()):
        return tabbed_table(lines, first, prose)
    if _is_spaced_row(line):
        end = _spaced_extent(lines, first)
        if end - first > 1:
            return _spaced(lines, first, end, prose), end
    return None
