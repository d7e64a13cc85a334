"""Side labels: short titles in a margin of their own, each beside the text that it heads."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise

from regolario.extract.readers.pdf.model import (
    Area,
    Fragment,
    Item,
    Rect,
    Region,
    Table,
    extent,
    fragments_in,
    lines_of,
    table_of,
)
from regolario.extract.readers.pdf.stacks import drawn_cells, is_drawn_by_cell, stack
from regolario.extract.readers.wording import is_prose


def with_side_labels(region: Region, rules: list[Rect], resumed: float | None) -> list[Item]:
    """The region's items, each run of labelled text replaced by a table of two columns.

    `resumed` is the left edge of labelled text that ran to the end of the region before.
    """
    lines = lines_of(region.items)
    if resumed is not None and any(item.left < resumed - 2.5 < item.right + 2 for item in lines[0]):
        resumed = None
    x = _text_margin(region) if resumed is None else resumed - 2.5
    if x is None:
        return region.items
    runs = [
        (crossing, [item for line in group for item in line])
        for crossing, group in groupby(lines, key=lambda line: any(i.left < x < i.right + 2 for i in line))
    ]
    if _is_table([item for crossing, run in runs if not crossing for item in run], x, rules):
        return region.items
    items: list[Item] = []
    for crossing, run in runs:
        items += (
            run if crossing else _labelled(run, x, region, rules, is_known=resumed is not None and not items)
        )
    return items


def _is_table(items: list[Item], x: float, rules: list[Rect]) -> bool:
    """Many labels with a line or two each are the rows of a table, whose edge may be ragged."""
    names = [fragment for fragment in fragments_in(items) if fragment.left < x]
    text = [item for item in items if item.left >= x]
    if len(fragments_in(text)) < len(text) or not names:
        return False
    labels = _labels(names, text, rules, x - extent(names).left, by_cell=is_drawn_by_cell(items))
    rows = sum(any(_is_beside(label, item) for item in text) for label in labels)
    return rows >= 5 and len(lines_of(text)) < 1.8 * rows


def _text_margin(region: Region) -> float | None:
    """The left edge of the text, if it is far enough in to leave room for labels."""
    width = region.right - region.left
    starts = Counter(
        round(fragment.left)
        for fragment in fragments_in(region.items)
        if max(0.12 * width, 4.5 * fragment.size) < fragment.left - region.left < 0.46 * width
        and fragment.right - fragment.left > 0.6 * (region.right - fragment.left)
        and is_prose(fragment.text)
    )
    starts.update(
        {
            round(item.left): 2
            for item in region.items
            if isinstance(item, Table) and item.left - region.left > 0.15 * width
        }
    )
    if starts.total() < 2:
        return None
    commonest = starts.most_common(1)[0][0]
    # Most of the lines may be those of an indented list.
    return min(start for start in starts if start > commonest - 45) - 2.5


def _labelled(run: list[Item], x: float, region: Region, rules: list[Rect], *, is_known: bool) -> list[Item]:
    margin = [item for item in run if item.left < x]
    text = [item for item in run if item.left >= x]
    names = fragments_in(margin)
    if not names or not text or len(names) < len(margin) or len(lines_of(names)) < len(names):
        return run
    by_cell = is_drawn_by_cell(run)
    labels = _labels(names, text, rules, x - region.left, by_cell=by_cell)
    # A short heading above or below the run lies in the margin too, but has nothing beside it.
    loose = [label for label in labels if not any(_is_beside(label, item) for item in text)]
    if not is_known and not _is_running_text([label for label in labels if label not in loose], text, region):
        return run
    return list(_tables(labels, loose, text, _row_tops(labels, text, rules, by_cell=by_cell), x, region))


def _labels(
    names: list[Fragment], text: list[Item], rules: list[Rect], width: float, *, by_cell: bool
) -> list[list[Fragment]]:
    if by_cell:
        return sorted(drawn_cells(names, rules), key=lambda label: label[0].top)
    return stack(names, rules, width=width, beside=fragments_in(text))


def _is_beside(label: list[Fragment], item: Item) -> bool:
    slack = 0.9 * label[0].size
    return item.top < label[-1].bottom + slack / 2 and item.bottom > label[0].top - slack / 2


def _is_running_text(labels: list[list[Fragment]], text: list[Item], region: Region) -> bool:
    """Tells it from a table of three columns or more, where most labels have several cells beside them."""
    lines = lines_of(text)
    edge = extent(text).left
    long = sum(line[-1].right - edge > 0.6 * (region.right - edge) and len(line) == 1 for line in lines)
    split = sum(
        any(a.right < b.left for a in beside for b in beside)
        for beside in ([item for item in text if _is_beside(label, item)] for label in labels)
    )
    is_one_column = split < len(labels) / 2 or long > 5 * len(labels)
    return bool(labels) and (long >= 2 or len(fragments_in(text)) < len(text)) and is_one_column


def _row_tops(
    labels: list[list[Fragment]], text: list[Item], rules: list[Rect], *, by_cell: bool
) -> list[float]:
    """Where each label's text begins: above the label itself, if that is centred on its row."""
    drawn = {item.order: item for item in text}
    tops: list[float] = []
    for previous, label in pairwise([[], *labels]):
        top = label[0].top - 0.5 * label[0].size
        floor = previous[-1].bottom if previous else 0
        first = drawn.get(label[-1].order + 1) if by_cell else None
        above = [
            r.top for r in rules if floor < r.top < label[0].baseline and r.left < label[0].right < r.right
        ]
        is_centred = (
            first is not None and floor - 2 < first.top < top and not _closes_row(first, label, drawn)
        )
        if first and is_centred:
            top = first.top - 1
        elif above and previous:
            top = min(top, max(above))
        elif not by_cell:
            top = _paragraph_top(text, floor, top, label[0].size)
        tops.append(top)
    return tops


def _paragraph_top(text: list[Item], floor: float, top: float, size: float) -> float:
    """Climbs from a label's height to the start of the paragraph beside it, if extra space shows that."""
    heights = [line[0].top for line in lines_of(text)]
    steps = {below: below - above for above, below in pairwise(heights)}
    leading = min((step for step in steps.values() if step > size), default=0)
    level = next((height for height in heights if height > top + 1), top)
    starts = [h for h in heights if floor - 2 < h <= level and steps.get(h, math.inf) > leading + 0.2 * size]
    return min(top, starts[-1] - 1) if starts and level - starts[-1] < 4 * leading else top


def _closes_row(first: Item, label: list[Fragment], drawn: dict[int, Item]) -> bool:
    """Labels in frames may be drawn before the whole text; the line drawn next then belongs to none."""
    return label[0].order - 1 not in drawn and label[0].top - first.top > 12 * label[0].size


def _tables(
    labels: list[list[Fragment]],
    loose: list[list[Fragment]],
    text: list[Item],
    tops: list[float],
    x: float,
    region: Region,
) -> Iterator[Item]:
    contents: list[list[Item]] = [[] for _ in range(len(labels) + 1)]
    tops = sorted(tops)
    for item in text:
        contents[bisect_right(tops, item.top + 1)].append(item)
    yield from contents[0]
    edge = max(fragment.right for label in labels for fragment in label)
    right = max(extent(text).right, region.right - 12)
    pairs = zip(labels, contents[1:], strict=True)
    for is_loose, group in groupby(pairs, key=lambda pair: pair[0] in loose):
        rows = [[Area(region.left, edge, [*label]), Area(x + 2.5, right, body)] for label, body in group]
        if is_loose:
            # As a table of one cell, a label keeps the narrow width that made it wrap.
            for label, body in rows:
                yield from (table_of([[label]], label.items), *body.items)
        else:
            yield table_of(rows, [item for row in rows for area in row for item in area.items], labelled=True)
