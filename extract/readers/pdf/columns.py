"""Cuts pages into regions, in reading order.

Columns and tables both leave a white channel. Columns are told by full lines of prose on both sides
of it, and by the drawing order: a column is drawn whole, a table row by row.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from statistics import median

from regolario.extract.readers.pdf.model import Item, Page, Region, extent, fragments_in, lines_of
from regolario.extract.readers.wording import is_prose

_NEARBY_PAGES = 6
_MOST_CANDIDATES = 12
# Points: a climb that only the start of a new column makes.
_TALL = 200


def page_regions(pages: Sequence[Page], contents: Sequence[list[Item]]) -> Iterator[list[Region]]:
    """The regions of each page. Where a page has too little text to show its columns, its neighbours do."""
    gutters = [_gutters(items, page) for page, items in zip(pages, contents, strict=True)]
    extents = {index: extent(items) for index, items in enumerate(contents) if items}
    for index, (page, items) in enumerate(zip(pages, contents, strict=True)):
        if not items:
            yield []
            continue
        nearby = [
            other
            for other in range(max(index - _NEARBY_PAGES, 0), min(index + _NEARBY_PAGES + 1, len(pages)))
            if contents[other] and abs(pages[other].width - page.width) < 5
        ]
        # Facing pages may have mirrored margins, so a page two away is the better guide.
        nearby.sort(key=lambda other: ((other - index) % 2, abs(other - index)))
        known = gutters[index] or next((gutters[other] for other in nearby if gutters[other]), [])
        known = max(
            [known, *(gutters[n] for n in nearby if gutters[n] and abs(gutters[n][0] - known[0]) < 3)],
            key=len,
        )
        left, right = _left_margin(index, {n: extents[n].left for n in nearby}), extents[index].right
        alike = [n for n in nearby if abs(extents[n].left - left) < 3]
        known = [_leftmost(x, [g for n in alike for g in gutters[n]], items) for x in known]
        if sum(item.right > right - 12 for item in items) < 3:
            right = max(right, page.width - left, median(extents[other].right for other in nearby))
        yield _split(items, known, left, right)


def _left_margin(index: int, lefts: dict[int, float]) -> float:
    """A page of indented text does not show its margin, but the pages around it do."""
    own = min(left for other, left in lefts.items() if (other - index) % 2 == 0)
    is_mirrored = len(lefts) >= 6 and 12 < own - min(lefts.values()) < 45
    return own if is_mirrored else min(lefts.values())


def _leftmost(x: float, others: list[float], items: list[Item]) -> float:
    """A column that holds only an indented list begins where it does on the pages around."""
    reach = max((item.right for item in items if item.right <= x), default=0)
    return min((other for other in others if max(x - 45, reach) < other < x), default=x)


def _gutters(items: list[Item], page: Page) -> list[float]:
    """Where columns other than the first begin."""
    if len(items) < 12:
        return []
    margin = extent(items).left
    starts = Counter(round(item.left) - 1.5 for item in items if 0.3 < item.left / page.width < 0.72)
    gutters: list[float] = []
    for x in sorted(x for x, _ in starts.most_common(_MOST_CANDIDATES)):
        left = gutters[-1] if gutters else margin
        rest = [item for item in items if item.left >= left - 1.5]
        if x - left > 0.2 * page.width and (after := _next_column(rest, left, x, page.width - margin)):
            gutters.append(extent(after).left - 1.5)
    return gutters


def _next_column(items: list[Item], left: float, x: float, right: float) -> list[Item]:
    """What stands to the right of `x`, if `x` parts two columns."""
    share = (x - left) / (right - left)
    is_half, is_third = 0.45 < share < 0.6, 0.32 < share < 0.38
    strays = _strays(items, x)
    column: list[Item] = []
    paired = 0
    for crossing, band in _bands([item for item in items if item not in strays], x):
        pieces = [] if crossing else _pieces(band)
        is_unordered = _is_drawn_by_line(pieces)
        for piece in [band] if is_unordered else pieces:
            before, after = _sides(piece, x)
            full = _full_lines(before, x - left)
            if not before or not after or not (is_unordered or _is_drawn_by_side(piece, x)):
                continue
            is_tall = extent(before).bottom - extent(before).top > _TALL and len(before) >= 12
            is_filled = full >= (0.5 * len(before) if is_unordered else 3 * (not is_half))
            if is_tall and is_filled and (is_half or (is_third and len(before) >= 25)):
                return after
            if full >= (max(4, 0.25 * len(before)) if is_unordered else 2):
                paired += min(full, _full_lines(after, min(x - left, right - x)))
                column += after
    return column if paired >= (3 if is_half else 14) else []


def _is_drawn_by_side(piece: list[Item], x: float) -> bool:
    sides = [item.left < x for item in sorted(piece, key=lambda item: item.order)]
    return sum(a != b for a, b in pairwise(sides)) <= 1 + len(piece) // 12


def _is_drawn_by_line(pieces: list[list[Item]]) -> bool:
    """Text drawn straight across the page, as OCR gives it, has no order to go by."""
    return bool(pieces) and not any(
        below.top < above.top - 8
        for piece in pieces
        for above, below in pairwise(sorted(piece, key=lambda item: item.order))
    )


def _strays(items: list[Item], x: float) -> set[Item]:
    """What sticks out of a column into the next, as a table that is too wide for it does."""
    drawn = sorted(items, key=lambda item: item.order)
    climbs = (
        n for n in range(1, len(drawn)) if drawn[n].left >= x and drawn[n - 1].top - drawn[n].top > _TALL
    )
    if (head := next(climbs, None)) is None:
        return set()
    start = next((n + 1 for n in reversed(range(head)) if drawn[n].bottom <= drawn[head].top), 0)
    wide = [item for item in drawn[start:head] if item.right > x + 1]
    is_table = not any(is_prose(fragment.text) for fragment in fragments_in(wide))
    return set(wide) if is_table and len(wide) < (head - start) / 2 else set()


def _full_lines(items: list[Item], width: float) -> int:
    return sum(f.right - f.left > 0.66 * width and is_prose(f.text) for f in fragments_in(items))


def _sides(items: list[Item], x: float) -> tuple[list[Item], list[Item]]:
    return [item for item in items if item.left < x], [item for item in items if item.left >= x]


def _bands(items: list[Item], x: float) -> Iterator[tuple[bool, list[Item]]]:
    """Stretches of the page, from the top, each with whether something in it crosses `x`."""
    for crossing, slices in groupby(_slices(items), lambda part: any(i.left < x < i.right - 1 for i in part)):
        yield crossing, [item for part in slices for item in part]


def _slices(items: list[Item]) -> Iterator[list[Item]]:
    part: list[Item] = []
    bottom = 0.0
    for item in sorted(items, key=lambda item: item.top):
        if part and item.top > bottom - 1:
            yield part
            part = []
        bottom = max(bottom, item.bottom) if part else item.bottom
        part.append(item)
    if part:
        yield part


def _pieces(band: list[Item]) -> list[list[Item]]:
    """Cuts a band wherever all that is above was drawn before all that is below."""
    slices = list(_slices(band))
    earliest = list(accumulate((min(item.order for item in part) for part in reversed(slices)), min))[::-1]
    pieces: list[list[Item]] = []
    latest = -1
    for part, first in zip(slices, earliest, strict=True):
        if first > latest:
            pieces.append([])
        pieces[-1] += part
        latest = max(latest, *(item.order for item in part))
    return pieces


def _split(items: list[Item], gutters: list[float], left: float, right: float) -> list[Region]:
    if not gutters:
        return [_measured(items, left, right)]
    x = gutters[0]
    strays = _strays(items, x)
    stretches = [
        stretch
        for crossing, band in _bands([item for item in items if item not in strays], x)
        for stretch in ([(False, band)] if crossing else _stretches(band, x, x - left))
    ]
    prose = (f.right for f in fragments_in(items) if 0.8 * x < f.right <= x + 1 and is_prose(f.text))
    edge = max(prose, default=x - 15)
    regions = []
    for is_columns, group in groupby(stretches, key=lambda stretch: stretch[0]):
        parts = [part for _, part in group]
        if is_columns:
            for before, after in (_sides(part, x) for part in parts):
                regions += [Region(before, left, edge), *_split(after, gutters[1:], x + 1.5, right)]
        else:
            whole = [item for part in parts for item in part]
            regions.append(_measured(whole, left, edge if extent(whole).right <= x + 1 else right))
    for stray in strays:
        min(
            regions,
            key=lambda region: min(
                abs(item.order - stray.order) + 50 * (item.left >= x) for item in region.items
            ),
        ).items.append(stray)
    return regions


def _measured(items: list[Item], left: float, right: float) -> Region:
    """Where there is enough prose it shows the right margin, which a wide table or a logo may pass."""
    ends = sorted(f.right for f in fragments_in(items) if is_prose(f.text) and f.text[-1].isalpha())
    return Region(items, left, ends[-1] if len(ends) >= 8 and ends[-4] > ends[-1] - 25 else right)


def _stretches(band: list[Item], x: float, width: float) -> list[tuple[bool, list[Item]]]:
    """Parts of a band that nothing crosses, each with whether it is set in columns."""
    pieces = _pieces(band)
    before, after = _sides(band, x)
    if _is_drawn_by_line(pieces) and after:
        full = _full_lines(before, width)
        if full >= max(2, 0.3 * len(before)) and _full_lines(after, width) >= 0.3 * len(after):
            return [(True, band)]
    stretches: list[tuple[bool, list[Item]]] = []
    for piece in pieces:
        before, after = _sides(piece, x)
        if not before and stretches and stretches[-1][0]:
            stretches[-1][1].extend(after)
        else:
            stretches.append((_reads_as_columns(piece, x - width, x), piece))
    return stretches


def _reads_as_columns(piece: list[Item], left: float, x: float) -> bool:
    """A short stretch may be a row of a table as wide as the page, which does not keep to the gutter."""
    before, after = _sides(piece, x)
    if not before or not after:
        return False
    if len(lines_of(before)) >= 6 or len(fragments_in(piece)) < len(piece):
        return True
    start = extent(after).left - x
    # No column of a table begins at the very point where the text's does.
    if abs(start - 1.5) < 0.6 and len(lines_of(after)) > 1:
        return True
    if _full_lines(before, x - left):
        return start < 12 or (start < 30 and len(before) > 1 and is_prose(fragments_in(after)[0].text))
    return len(before) > 1 and start < 20 and abs(extent(after).top - extent(before).top) < 15
