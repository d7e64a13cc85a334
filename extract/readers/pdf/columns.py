"""Cuts pages into regions, in reading order.

Columns and tables both leave a white channel. Columns are told by full lines of prose on both sides
of it, and by the drawing order: a column is drawn whole, a table row by row.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby
from statistics import median

from regolario.extract.readers.pdf.model import Fragment, Item, Page, Region, extent, fragments_in
from regolario.extract.readers.wording import is_prose

_NEARBY_PAGES = 2


def page_regions(pages: Sequence[Page], contents: Sequence[list[Item]]) -> Iterator[list[Region]]:
    """The regions of each page. Where a page has too little text to show its columns, its neighbours do."""
    gutters = [_gutters(items, page) for page, items in zip(pages, contents, strict=True)]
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
        known = next((gutters[other] for other in nearby if gutters[other]), [])
        left, _, right, _ = extent(items)
        if sum(item.right > right - 12 for item in items) < 3:
            right = max(right, page.width - left, median(extent(contents[other]).right for other in nearby))
        yield list(_split(items, known, left, right))


def _gutters(items: list[Item], page: Page) -> list[float]:
    """Where columns other than the first begin."""
    prose = [fragment for fragment in fragments_in(items) if is_prose(fragment.text)]
    if len(prose) < 8:
        return []
    margin = min(fragment.left for fragment in prose)
    starts = Counter(round(item.left) for item in items if 0.3 < item.left / page.width < 0.72)
    gutters: list[float] = []
    for start in sorted(starts):
        x = start - 1.5
        left = gutters[-1] if gutters else margin
        if x - left > 0.2 * page.width and _parts_columns(items, left, x, page.width - margin):
            gutters.append(x)
    return gutters


def _parts_columns(items: list[Item], left: float, x: float, right: float) -> bool:
    share = (x - left) / (right - left)
    for crossing, band in _bands([item for item in items if item.left >= left - 1.5], x):
        if crossing:
            continue
        pieces = _pieces(band)
        # Text drawn line by line across the page, as OCR gives it, has no order to go by.
        for piece in [band] if max(map(len, pieces)) <= 6 else pieces:
            before, after = _sides(piece, x)
            full = _full_lines(before, x - left)
            if not after or full < 0.4 * len(before):
                continue
            opposite = _full_lines(after, min(x - left, right - x))
            is_even = 0.44 < share < 0.6 or 0.31 < share < 0.38
            if min(full, opposite) >= (4 if 0.44 < share < 0.6 else 12) or (is_even and full >= 20):
                return True
    return False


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


def _split(items: list[Item], gutters: list[float], left: float, right: float) -> Iterator[Region]:
    if not gutters:
        yield Region(items, left, right)
        return
    x = gutters[0]
    stretches = [
        stretch
        for crossing, band in _bands(items, x)
        for stretch in ([(False, band)] if crossing else _stretches(band, x, x - left))
    ]
    for is_columns, group in groupby(stretches, key=lambda stretch: stretch[0]):
        parts = [part for _, part in group]
        if not is_columns:
            whole = [item for part in parts for item in part]
            before, after = _sides(whole, x)
            is_narrow = not after and all(item.right <= x + 1 for item in before)
            yield Region(whole, left, _column_edge(items, x) if is_narrow else right)
            continue
        for part in parts:
            before, after = _sides(part, x)
            yield Region(before, left, _column_edge(items, x))
            edge = gutters[1] if gutters[1:] else right
            yield from _split(after, gutters[1:], x + 1.5, right if gutters[1:] else edge)


def _column_edge(items: list[Item], x: float) -> float:
    return max((item.right for item in items if 0.8 * x < item.right <= x + 1), default=x - 15)


def _stretches(band: list[Item], x: float, width: float) -> list[tuple[bool, list[Item]]]:
    """Parts of a band that nothing crosses, each with whether it is set in columns."""
    pieces = _pieces(band)
    before, after = _sides(band, x)
    if max(map(len, pieces)) <= 6 and after:
        full = _full_lines(before, width)
        if full >= max(2, 0.3 * len(before)) and _full_lines(after, width) >= 0.3 * len(after):
            return [(True, band)]
    stretches: list[tuple[bool, list[Item]]] = []
    for piece in pieces:
        before, after = _sides(piece, x)
        if not before and stretches and stretches[-1][0]:
            stretches[-1][1].extend(after)
        else:
            stretches.append((_reads_as_columns(before, after, x, width), piece))
    return stretches


def _reads_as_columns(before: list[Item], after: list[Item], x: float, width: float) -> bool:
    if not before or not after:
        return False
    if len(before) >= 6 or not all(isinstance(item, Fragment) for item in before + after):
        return True
    box = extent(after)
    is_aligned = box.left < x + 4 or _full_lines(after, width) > 0
    return len(before) >= 2 and is_aligned and abs(box.top - extent(before).top) < 15
