"""Tables with vertical rules. pdfplumber finds the cells, from rules that PDFium reads far faster."""

from bisect import bisect_right
from itertools import pairwise
from typing import Any

from regolario.extract.readers.pdf.model import Area, Item, Page, Rect, Table, fragments_in, lines_of
from regolario.extract.readers.wording import FIGURE, is_cut_figure, is_prose

_SNAP = 3.5
_SLIVER = 7.5
# pdfplumber's search grows faster than the number of crossings; past this many, it is a chart.
_MOST_CROSSINGS = 6_000

_Edge = dict[str, Any]


def with_ruled_tables(page: Page, items: list[Item]) -> list[Item]:
    """The page's items, those inside a grid replaced by its table."""
    known = [item for item in items if isinstance(item, Table)]
    walls = [wall for wall in page.verticals if not any(_is_within(wall, table) for table in known)]
    if not walls or not page.horizontals:
        return items
    grids = [
        cells for edges in _connected(_merged_edges(page.horizontals, walls)) if (cells := _cells(edges))
    ]
    # A nested table is made first, and becomes an item of the cell around it.
    for cells in sorted(grids, key=lambda cells: sum((c.right - c.left) * (c.bottom - c.top) for c in cells)):
        items = _fill(cells, items, page.number)
    return items


def _is_within(wall: Rect, table: Table) -> bool:
    return (
        table.left < wall.left < table.right
        and table.top - 8 < (wall.top + wall.bottom) / 2 < table.bottom + 8
    )


def _edge(rect: Rect, orientation: str) -> _Edge:
    left, top, right, bottom = rect
    if orientation == "h":
        top = bottom = (top + bottom) / 2
    else:
        left = right = (left + right) / 2
    return {
        "object_type": "line",
        "orientation": orientation,
        "x0": left,
        "x1": right,
        "top": top,
        "bottom": bottom,
        "doctop": top,
        "width": right - left,
        "height": bottom - top,
    }


def _merged_edges(horizontals: list[Rect], verticals: list[Rect]) -> list[_Edge]:
    from pdfplumber.table import merge_edges

    edges = [_edge(rule, "h") for rule in horizontals] + [_edge(rule, "v") for rule in verticals]
    merged = merge_edges(edges, _SNAP, _SNAP, _SNAP, _SNAP)
    return [edge for edge in merged if max(edge["width"], edge["height"]) > 2 * _SNAP]


def _connected(edges: list[_Edge]) -> list[list[_Edge]]:
    """Groups of rules that touch one another."""
    across = [edge for edge in edges if edge["orientation"] == "h"]
    down = [edge for edge in edges if edge["orientation"] == "v"]
    if len(across) * len(down) > 10 * _MOST_CROSSINGS:
        return []
    groups: list[tuple[set[int], list[_Edge]]] = []
    for wall in down:
        touched = {
            index
            for index, rule in enumerate(across)
            if rule["x0"] - _SNAP <= wall["x0"] <= rule["x1"] + _SNAP
            and wall["top"] - _SNAP <= rule["top"] <= wall["bottom"] + _SNAP
        }
        joined = [group for group in groups if group[0] & touched]
        groups = [group for group in groups if not group[0] & touched]
        groups.append(
            (
                touched.union(*(rules for rules, _ in joined)),
                [wall, *(w for _, walls in joined for w in walls)],
            )
        )
    return [
        walls + [across[index] for index in rules]
        for rules, walls in groups
        if 0 < len(rules) * len(walls) <= _MOST_CROSSINGS
    ]


def _cells(edges: list[_Edge]) -> list[Rect]:
    from pdfplumber.table import edges_to_intersections, intersections_to_cells, merge_edges

    left, right = min(edge["x0"] for edge in edges), max(edge["x1"] for edge in edges)
    top, bottom = min(edge["top"] for edge in edges), max(edge["bottom"] for edge in edges)
    if not any(edge["orientation"] == "v" and left + _SNAP < edge["x0"] < right - _SNAP for edge in edges):
        return []
    # A row cut by the page has no rule on that side, and many designs have no outer rules at all.
    border = [_edge(Rect(left, y, right, y), "h") for y in (top, bottom)]
    border += [_edge(Rect(x, top, x, bottom), "v") for x in (left, right)]
    closed = merge_edges(edges + border, _SNAP, _SNAP, _SNAP, _SNAP)
    return [Rect(*cell) for cell in intersections_to_cells(edges_to_intersections(closed, _SNAP, _SNAP))]


def _fill(cells: list[Rect], items: list[Item], page: int) -> list[Item]:
    xs = sorted({x for cell in cells for x in (cell.left, cell.right)})
    ys = sorted({y for cell in cells for y in (cell.top, cell.bottom)})
    rows = [[Area(left, right) for left, right in pairwise(xs)] for _ in ys[1:]]
    for cell in cells:
        area = Area(cell.left, cell.right)
        first, last = xs.index(cell.left), xs.index(cell.right)
        for row in rows[ys.index(cell.top) : ys.index(cell.bottom)]:
            row[first:last] = [area] * (last - first)
    inside: list[Item] = []
    outside: list[Item] = []
    for item in items:
        x, y = (item.left + item.right) / 2, (item.top + item.bottom) / 2
        if isinstance(item, Table) and not item.rows:
            outside.append(item)
        elif xs[0] < x < xs[-1] and ys[0] < y < ys[-1] and item.right - item.left < xs[-1] - xs[0] + _SNAP:
            rows[bisect_right(ys, y) - 1][bisect_right(xs, x) - 1].items.append(item)
            inside.append(item)
        else:
            outside.append(item)
    if not fragments_in(inside) or _is_page_frame(rows):
        return items
    columns = _without_slivers([list(column) for column in zip(*rows, strict=True)], xs)
    rows = _without_slivers([list(row) for row in zip(*columns, strict=True)], ys)
    rows = [part for row in _straightened(rows) for part in _unruled_rows(row)]
    order = min(item.order for item in inside)
    return [*outside, Table(rows, xs[0], ys[0], xs[-1], ys[-1], page, order, ruled=True)]


def _without_slivers(tracks: list[list[Area]], edges: list[float]) -> list[list[Area]]:
    """Drops the rows or columns that only double borders or ill-aligned rules make."""
    widths = [end - start for start, end in pairwise(edges)]
    wide = {area for track, width in zip(tracks, widths, strict=True) if width > _SLIVER for area in track}
    return [
        track
        for track, width in zip(tracks, widths, strict=True)
        if width > _SLIVER or any(area.items and area not in wide for area in track)
    ]


def _straightened(rows: list[list[Area]]) -> list[list[Area]]:
    """Rows with the same number of cells share their columns, even if their rules are out of line."""
    cells = [list(dict.fromkeys(row)) for row in rows]
    width = min(map(len, cells))
    is_regular = width > 1 and not any(area.items for row in cells for area in row[width:])
    return [row[:width] for row in cells] if is_regular else rows


def _is_page_frame(rows: list[list[Area]]) -> bool:
    """A rule between two columns of text, meeting those of the header and the footer."""
    if len(rows) > 3 or len(rows[0]) > 3:
        return False
    tallest = max(rows, key=lambda row: sum(len(area.items) for area in row))
    widths = [area.right - area.left for area in tallest]
    prose = sum(is_prose(fragment.text) for fragment in fragments_in(tallest[0].items))
    return prose >= 15 and min(widths) > 0.8 * max(widths)


def _unruled_rows(row: list[Area]) -> list[list[Area]]:
    """Parts a band of several rows with no rules between them, which shows by a stack of figures."""
    stacks = [fragments_in(area.items) for area in row]
    figures = max(
        (stack for stack in stacks if sum(bool(FIGURE.fullmatch(f.text)) for f in stack) > len(stack) / 2),
        key=len,
        default=[],
    )
    tops = [line[0].top - 2 for line in lines_of(figures)]
    # The lines above the first figure are one header.
    first = min((figure.top for figure in figures if FIGURE.fullmatch(figure.text)), default=0)
    tops = tops[:1] + [top for top in tops[1:] if top > first - 4]
    labels = lines_of(row[0].items)
    lengths = [len(figure.text) for figure in figures]
    if len(tops) == 2 and (
        min(lengths) < max(lengths) / 3 or is_cut_figure(figures[0].text, figures[1].text)
    ):
        return [row]
    if (
        len(tops) < 2
        or len(labels) < len(tops)
        or (figures is stacks[0] and len(lines_of(row[-1].items)) < len(tops))
    ):
        return [row]
    parts = [[Area(area.left, area.right) for area in row] for _ in tops]
    for column, area in enumerate(row):
        if column and area is row[column - 1]:
            for part in parts:
                part[column] = part[column - 1]
            continue
        for item in area.items:
            parts[max(bisect_right(tops, (item.top + item.bottom) / 2) - 1, 0)][column].items.append(item)
    return parts if all(part[0].items for part in parts) else [row]
