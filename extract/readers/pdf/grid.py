"""The rows and columns of a table without rules.

Both are tracks: stretches of one axis that hold cells. A cell that overlaps several tracks is merged.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from regolario.extract.readers.pdf.model import Area, Fragment, Rect, extent, fragments_in, lines_of
from regolario.extract.readers.pdf.stacks import drawn_cells, is_drawn_by_cell, stack
from regolario.extract.readers.wording import FIGURE, is_prose

_Track = tuple[float, float]


@dataclass(eq=False)
class _Cell:
    lines: list[Fragment]
    box: Rect
    columns: range
    rows: range = range(0)


def grid_of(fragments: list[Fragment], rules: Sequence[Rect]) -> list[list[Area]]:
    columns = _columns(fragments)
    fragments = [part for fragment in fragments for part in _parted(fragment, columns)]
    by_cell = is_drawn_by_cell(fragments)
    cells = []
    for lines in drawn_cells(fragments, rules) if by_cell else _stacked_cells(fragments, columns, rules):
        box = extent(lines)
        cells.append(_Cell(lines, box, _covered(columns, box.left, box.right)))
    height = (by_cell and _number_drawn_rows(cells)) or _number_level_rows(cells)
    _widen_headers(cells, columns)
    return _joined_paragraphs(_areas(cells, columns, height))


def _parted(fragment: Fragment, columns: list[_Track]) -> Iterator[Fragment]:
    """Cuts cells that stood too close to be told apart before the columns were known."""
    words, edges = fragment.text.split(" "), fragment.edges
    cuts = [
        word
        for word in range(1, len(words))
        if edges[2 * word] - edges[2 * word - 1] > 0.6 * fragment.size
        and _covered(columns, *edges[2 * word - 2 : 2 * word])[-1]
        < _covered(columns, *edges[2 * word : 2 * word + 2])[0]
    ]
    if not cuts:
        yield fragment
        return
    for start, end in pairwise([0, *cuts, len(words)]):
        own = edges[2 * start : 2 * end]
        yield replace(
            fragment, text=" ".join(words[start:end]), edges=own, left=own[0], indent=own[0], right=own[-1]
        )


def _stacked_cells(
    fragments: list[Fragment], columns: list[_Track], rules: Sequence[Rect]
) -> Iterator[list[Fragment]]:
    places: dict[range, list[Fragment]] = {}
    for fragment in fragments:
        places.setdefault(_covered(columns, fragment.left, fragment.right), []).append(fragment)
    for place, column in places.items():
        beside = [fragment for other, found in places.items() if other != place for fragment in found]
        yield from stack(column, rules, width=columns[place[-1]][1] - columns[place[0]][0], beside=beside)


def _number_drawn_rows(cells: list[_Cell]) -> int:
    """A row ends where the drawing turns back. Gives the number of rows, or zero if the order is erratic."""
    rows: list[list[_Cell]] = []
    for cell, following in zip(cells, [*cells[1:], None], strict=True):
        last = rows[-1][-1] if rows else None
        if (
            last
            and cell.columns[0] > last.columns[-1]
            and cell.box.top < max(c.box.bottom for c in rows[-1]) + _reach(cell, following)
        ):
            rows[-1].append(cell)
        elif (
            last
            and cell.columns == last.columns
            and min(cell.box.top, (following or cell).box.top) < last.box.bottom - 2
        ):
            # A further paragraph of the same cell.
            cell.rows = range(len(rows) - 1, len(rows))
        else:
            rows.append([cell])
    bottoms = [min(cell.box.bottom for cell in row) for row in rows]
    if bottoms != sorted(bottoms):
        return 0
    for number, row in enumerate(rows):
        top = min(cell.box.top for cell in row)
        for cell in row:
            end = number + 1
            # A merged cell reaches into the rows below, or is centred on them.
            reach = cell.box.bottom + (cell.box.top - top)
            while (
                end < len(rows)
                and _is_free(rows[end], cell)
                and bottoms[end] < reach + 0.8 * cell.lines[0].size
            ):
                end += 1
            cell.rows = range(number, end)
    return len(rows)


def _reach(cell: _Cell, following: _Cell | None) -> float:
    """How far below its row a cell may lie: a merged one is followed by a row that is no lower."""
    return (
        math.inf
        if following
        and following.box.top < cell.box.bottom + cell.lines[0].size / 2
        and following.columns[0] < cell.columns[0]
        else cell.lines[0].size / 2
    )


def _is_free(row: list[_Cell], cell: _Cell) -> bool:
    return not any(column in other.columns for other in row for column in cell.columns)


def _covered(tracks: list[_Track], start: float, end: float) -> range:
    """The tracks that a cell overlaps or, if it lies between two, both."""
    inside = [index for index, (low, high) in enumerate(tracks) if min(end, high) - max(start, low) > 0.5]
    if inside:
        return range(inside[0], inside[-1] + 1)
    after = sum(low < start for low, _ in tracks)
    return range(max(after - 1, 0), min(after + 1, len(tracks)))


def _columns(fragments: list[Fragment]) -> list[_Track]:
    """The fullest lines set the columns; the others widen them, unless they span several."""
    lines = [fragments_in(line) for line in lines_of(fragments)]
    lines.sort(key=lambda line: (-len(line), -sum(bool(FIGURE.fullmatch(f.text)) for f in line)))
    first_figure = min((f.top for f in fragments if FIGURE.fullmatch(f.text)), default=0.0)
    columns: list[_Track] = []
    for fragment in (fragment for line in lines for fragment in line):
        met = [column for column in columns if fragment.left < column[1] and fragment.right > column[0]]
        if len(met) == 1:
            columns[columns.index(met[0])] = (min(met[0][0], fragment.left), max(met[0][1], fragment.right))
        elif not met and not (fragment.bottom < first_figure and _is_between(fragment, columns, fragments)):
            columns = sorted([*columns, (fragment.left, fragment.right)])
    return _without_twins(_without_halves(columns, fragments), lines)


def _without_halves(columns: list[_Track], fragments: list[Fragment]) -> list[_Track]:
    """A centred header over short cells seems a column of its own, but no line has a cell in both."""
    places = [(fragment, _covered(columns, fragment.left, fragment.right)) for fragment in fragments]
    kept = columns[:1]
    for index, column in enumerate(columns[1:], 1):
        before = [fragment for fragment, place in places if place[-1] == index - 1]
        after = [fragment for fragment, place in places if place[0] == index]
        is_bridged = any(index - 1 in place and index in place for _, place in places)
        weights = [{fragment.bold for fragment in side} for side in (before, after)]
        is_header_alone = index > 1 and weights in ([{True}, {False}], [{False}, {True}])
        is_half = (is_bridged or is_header_alone) and not any(
            a.top < b.bottom and b.top < a.bottom for b in after for a in before
        )
        kept.append((kept.pop()[0], column[1]) if is_half else column)
    return kept


def _is_between(header: Fragment, columns: list[_Track], fragments: list[Fragment]) -> bool:
    """Whether a header is centred over two columns, rather than heading one that has not been met yet."""
    is_inside = bool(columns) and columns[0][1] < header.left and header.right < columns[-1][0]
    return (
        is_inside
        and not any(
            other.top > header.bottom + 2 * header.size
            and other.left < header.right
            and other.right > header.left
            for other in fragments
        )
        and any(
            other.top > header.bottom and not FIGURE.fullmatch(other.text) and other.left > columns[0][1]
            for other in fragments
        )
    )


def _without_twins(columns: list[_Track], lines: list[list[Fragment]]) -> list[_Track]:
    """A currency sign set at the far left of its cell, as spreadsheets do, is no column of its own."""
    kept: list[_Track] = []
    is_sign = False
    for column in columns:
        kept.append((kept.pop()[0], column[1]) if is_sign else column)
        texts = {f.text for line in lines[1:] for f in line if column[0] <= f.left and f.right <= column[1]}
        is_sign = texts == {"€"}
    return kept


def _number_level_rows(cells: list[_Cell]) -> int:
    """Each row is where its cells all overlap, whether they hang from its top or are centred on it."""
    rows: list[_Track] = []
    for cell in sorted(cells, key=lambda cell: cell.box.bottom - cell.box.top):
        inset = 0.25 * cell.lines[0].size
        top, bottom = cell.box.top + inset, cell.box.bottom - inset
        if not any(top < high and bottom > low for low, high in rows):
            rows.append((top, bottom))
    rows.sort()
    rows = [row for index, row in enumerate(rows) if not _is_straddling(index, rows, cells)]
    for cell in cells:
        cell.rows = _covered(rows, cell.box.top, cell.box.bottom)
    return len(rows)


def _is_straddling(index: int, rows: list[_Track], cells: list[_Cell]) -> bool:
    """A false row, made by a merged cell that is centred between the two rows it covers."""
    if not 0 < index < len(rows) - 1:
        return False
    near = [
        cell for cell in cells if cell.box.top < rows[index + 1][1] and cell.box.bottom > rows[index - 1][0]
    ]
    above, here, below = (
        {column for c in near if c.box.top < high and c.box.bottom > low for column in c.columns}
        for low, high in rows[index - 1 : index + 2]
    )
    size = cells[0].lines[0].size
    is_tight = rows[index + 1][0] - rows[index - 1][1] < 2.2 * size
    return is_tight and not here & (above | below)


def _widen_headers(cells: list[_Cell], columns: list[_Track]) -> None:
    """A header over others covers the free columns that it is centred on, or that follow it."""
    taken = {(row, column) for cell in cells for row in cell.rows for column in cell.columns}
    texts = {(cell.rows[0], cell.columns[0]): cell.lines[0].text for cell in cells}
    body = min((c.rows[0] for c in cells if FIGURE.fullmatch(c.lines[0].text)), default=0)
    for cell in sorted(cells, key=lambda cell: cell.box.left):
        row = cell.rows[-1]
        if row + 1 >= body or (row + 1, cell.columns[0]) not in taken:
            continue
        first, last = cell.columns[0], cell.columns[-1]
        while first > 0 and (row, first - 1) not in taken and (row + 1, first - 1) in taken:
            first -= 1
        while (row, last + 1) not in taken and (row + 1, last + 1) in taken:
            last += 1
        if abs(cell.box.left - columns[cell.columns[0]][0]) < 1 and _is_flush(cell, cells):
            cell.columns = range(cell.columns[0], last + 1)
        else:
            centre = cell.box.left + cell.box.right
            cell.columns = min(
                (
                    range(a, b + 1)
                    for a in range(first, cell.columns[0] + 1)
                    for b in range(cell.columns[-1], last + 1)
                ),
                # The headers under one header are all different.
                key=lambda span: (
                    len(span) - len({texts.get((row + 1, column), column) for column in span}),
                    abs(columns[span[0]][0] + columns[span[-1]][1] - centre) - 2 * len(span),
                ),
            )
        taken.update((row, column) for column in cell.columns)


def _is_flush(header: _Cell, cells: list[_Cell]) -> bool:
    return any(
        cell.box.top > header.box.bottom and abs(cell.box.left - header.box.left) < 1 for cell in cells
    )


def _areas(cells: list[_Cell], columns: list[_Track], height: int) -> list[list[Area]]:
    grid = [[Area(*column) for column in columns] for _ in range(height)]
    for cell in sorted(cells, key=lambda cell: (len(cell.rows) * len(cell.columns), cell.box.top)):
        places = [(row, column) for row in cell.rows for column in cell.columns]
        free = [(row, column) for row, column in places if not grid[row][column].items]
        if not free:
            grid[places[0][0]][places[0][1]].items += cell.lines
            continue
        area = Area(columns[cell.columns[0]][0], columns[cell.columns[-1]][1], [*cell.lines])
        for row, column in free:
            grid[row][column] = area
    return grid


def _joined_paragraphs(grid: list[list[Area]]) -> list[list[Area]]:
    """A row that holds nothing but more prose for the cell above is that cell's next paragraph."""
    rows = grid[:1]
    for row in grid[1:]:
        new = [column for column, area in enumerate(row) if area.items and area is not rows[-1][column]]
        above = rows[-1][new[0]] if len(new) == 1 and new[0] > 0 else None
        if above and len(above.items) > 1 and any(is_prose(f.text) for f in fragments_in(above.items)):
            above.items += row[new[0]].items
        elif new:
            rows.append(row)
    return rows
