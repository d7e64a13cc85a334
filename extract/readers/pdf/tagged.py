"""Tables as the file's tags declare them, whole across columns and pages.

Tags may be wrong, so a table whose cells do not stand where they say is left to be found by its looks.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from regolario.extract.readers.limits import MAX_TABLE_COLUMNS
from regolario.extract.readers.pdf.model import (
    Area,
    CellTag,
    Fragment,
    Item,
    Page,
    Table,
    TagPath,
    extent,
    fragments_in,
)

_Piece = list[tuple[CellTag, Fragment]]
_Grid = list[dict[int, "_Cell"]]

# Points by which neighbouring cells may overlap.
_SLACK = 3


@dataclass(eq=False)
class _Cell:
    tag: CellTag
    # The piece of the table in which it begins.
    piece: int
    parts: dict[int, Area] = field(default_factory=dict)
    column: int = 0

    @property
    def area(self) -> Area:
        return self.parts[self.piece]

    @property
    def end(self) -> int:
        return self.column + self.tag.columns


def with_tagged_tables(pages: Sequence[Page]) -> list[list[Item]]:
    """Each page's items. A table stands where it begins; past a break, one with no rows holds its place."""
    declared: dict[TagPath, _Piece] = defaultdict(list)
    for fragment in (fragment for page in pages for fragment in page.fragments):
        if fragment.cell:
            declared[fragment.cell.table].append((fragment.cell, fragment))
    # A table around another only arranges the page.
    outer = {path[:depth] for path in declared for depth in range(len(path))}
    replaced: dict[Fragment, Table | None] = {}
    for pieces in (list(_pieces(lines)) for path, lines in declared.items() if path not in outer):
        rows = _rows(pieces)
        for piece in pieces if rows else ():
            lines = [line for _, line in piece]
            replaced.update(dict.fromkeys(lines))
            replaced[lines[0]] = Table(
                rows, *extent(lines), lines[0].page, lines[0].order, ruled=True, whole=True
            )
            rows = []
    return [[item for f in page.fragments if (item := replaced.get(f, f))] for page in pages]


def _pieces(lines: _Piece) -> Iterator[_Piece]:
    """A table's lines, cut where the drawing turns back or climbs to the top of another column."""
    start, row_top = 0, lines[0][1].top
    for index, ((last, above), (tag, below)) in enumerate(pairwise(lines), 1):
        ceiling = above.top if tag == last else row_top if tag.row != last.row else 0
        is_cut = (
            below.page != above.page
            or (tag.row, tag.place) < (last.row, last.place)
            or below.bottom < ceiling - below.size
        )
        if is_cut:
            yield lines[start:index]
            start = index
        row_top = below.top if is_cut or tag.row != last.row else min(row_top, below.top)
    yield lines[start:]


def _rows(pieces: list[_Piece]) -> list[list[Area]]:
    cells: dict[CellTag, _Cell] = {}
    for number, piece in enumerate(pieces):
        for tag, line in piece:
            cell = cells.setdefault(tag, _Cell(tag, number))
            area = cell.parts.setdefault(number, Area(line.left, line.right))
            area.left, area.right = min(area.left, line.left), max(area.right, line.right)
            area.items.append(line)
    grid = _grid(list(cells.values()))
    if len(grid) < 2 or not all(map(_are_in_line, grid, [*grid[1:], {}])):
        return []
    widths: dict[tuple[int, int], float] = defaultdict(float)
    for cell in cells.values():
        widths[cell.column, cell.end] = max(widths[cell.column, cell.end], cell.area.right - cell.area.left)
    for cell in cells.values():
        for part in cell.parts.values():
            part.right = part.left + widths[cell.column, cell.end]
        cell.area.sequels = [part for part in list(cell.parts.values())[1:] if not _repeats(part, cell.area)]
    width = max(max(row) for row in grid) + 1
    return [[row[n].area if n in row else Area(0, 0) for n in range(width)] for row in grid]


def _repeats(part: Area, first: Area) -> bool:
    """A header is drawn again after every break, where the edge of the page may cut it short."""
    again, original = ("".join(f.text for f in fragments_in(area.items)) for area in (part, first))
    return again[:5] == original[:5] and len(again) <= len(original) < 200


def _grid(cells: list[_Cell]) -> _Grid:
    """Places cells as HTML does. Empty ones have no tag, so full rows show the others where to stand."""
    by_row: dict[TagPath, list[_Cell]] = defaultdict(list)
    for cell in sorted(cells, key=lambda cell: cell.tag):
        by_row[cell.tag.row].append(cell)
    rows = list(by_row.values())
    filled = [0] * len(rows)
    for number, row in enumerate(rows):
        for cell in row:
            for covered in range(number, min(number + cell.tag.rows, len(rows))):
                filled[covered] += cell.tag.columns
    width = max(filled)
    if not 2 <= width <= MAX_TABLE_COLUMNS or (min(filled) < width and not cells[0].tag.named):
        return []
    tracks: dict[int, dict[int, Area]] = defaultdict(dict)
    for row in (row for row in rows if sum(cell.tag.columns for cell in row) == width):
        column = 0
        for cell in row:
            for place in range(column, column + cell.tag.columns):
                if cell.tag.columns == 1 or place not in tracks[cell.piece]:
                    tracks[cell.piece][place] = cell.area
            column += cell.tag.columns
    grid: _Grid = [{} for _ in rows]
    for number, row in enumerate(rows):
        free, spare = [n for n in range(width) if n not in grid[number]], width - filled[number]
        for cell in row:
            skipped = _nearest(cell, free[: spare + 1], tracks[cell.piece]) if spare else 0
            if skipped is None:
                return []
            cell.column = free[skipped]
            if free[skipped : skipped + cell.tag.columns] != list(range(cell.column, cell.end)):
                return []
            free, spare = free[skipped + cell.tag.columns :], spare - skipped
            for covered_row in grid[number : number + cell.tag.rows]:
                covered_row.update(dict.fromkeys(range(cell.column, cell.end), cell))
    return grid


def _nearest(cell: _Cell, columns: list[int], tracks: dict[int, Area]) -> int | None:
    """Which of the columns a cell is flush with or centred on, if the full rows show them all."""
    if not all(column in tracks for column in columns):
        return None

    def distance(index: int) -> float:
        first = tracks[columns[index]]
        last = tracks.get(columns[index] + cell.tag.columns - 1, first)
        left, right = cell.area.left - first.left, cell.area.right - last.right
        return min(abs(left), abs(right), abs(left + right) / 2)

    return min(range(len(columns)), key=distance)


def _are_in_line(row: dict[int, _Cell], following: dict[int, _Cell]) -> bool:
    """Whether the cells of a row and of the next stand from left to right in the order of their columns."""
    cells = {*row.values(), *following.values()}
    return not any(
        a.end <= b.column and a.piece == b.piece and a.area.right > b.area.left + _SLACK
        for a in cells
        for b in cells
    )
