"""The lines of one column of a table without rules, stacked into cells."""

import re
from collections.abc import Sequence
from itertools import pairwise

from regolario.extract.readers.pdf.model import Fragment, Item, Rect, fragments_in, lines_of
from regolario.extract.readers.wording import FIGURE, NUMBERED, ends_open, is_prose, starts_lower

_WIDEST_LEADING = 1.65
_VALUE = re.compile(r"\d%?$")


def is_drawn_by_cell(items: Sequence[Item]) -> bool:
    """Whether each cell was drawn whole, which shows when the next one starts higher up on its right.

    The drawing order then says where cells end; otherwise only spacing and wording do.
    """
    drawn = sorted(items, key=lambda item: item.order)
    return any(after.top < before.top - 3 and after.left > before.right for before, after in pairwise(drawn))


def drawn_cells(fragments: Sequence[Fragment], rules: Sequence[Rect]) -> list[list[Fragment]]:
    drawn = sorted(fragments, key=lambda fragment: fragment.order)
    cells = [drawn[:1]]
    for above, below, following in zip(drawn, drawn[1:], [*drawn[2:], None], strict=False):
        is_under = below.baseline > above.baseline and any(
            below.left < line.right and line.left < below.right for line in cells[-1][-3:]
        )
        # A line that the next cell is level with opens a row, unless the cells all stand on that line.
        opens_row = (
            _is_level(below, following)
            and below.text[0].isupper()
            and not ends_open(above.text)
            and not (len(cells) > 1 and _is_level(below, cells[-2][-1]))
        )
        if (
            is_under
            and below.order == above.order + 1
            and not opens_row
            and _may_continue(above, below, rules)
        ):
            cells[-1].append(below)
        else:
            cells.append([below])
    return cells


def _is_level(line: Fragment, other: Fragment | None) -> bool:
    return other is not None and abs(other.baseline - line.baseline) < 0.1 * line.size


def stack(
    column: Sequence[Fragment], rules: Sequence[Rect], *, width: float, beside: Sequence[Fragment]
) -> list[list[Fragment]]:
    """By spacing and wording; `beside` holds the fragments of the other columns."""
    lines = [fragments_in(line) for line in lines_of(column)]
    heights = [fragments_in(line)[0].baseline for line in lines_of([*column, *beside])]
    steps = sorted(below - above for above, below in pairwise(heights))
    # Where rows are padded, two lines that are closer than most share a cell.
    usual = steps[len(steps) * 2 // 3] if len(steps) > 2 else 0
    level = [[f for f in beside if abs(f.baseline - line[0].baseline) < 0.35 * f.size] for line in lines]
    ruled_steps = sum(
        any(above < rule.top < below and rule.left < lines[0][0].right < rule.right - 4 for rule in rules)
        for above, below in pairwise(heights)
    )
    # Where a rule follows most rows, nothing else parts them.
    is_ruled = ruled_steps >= max(3, len(heights) / 3)
    cells = [lines[0]]
    for index, (above, below) in enumerate(pairwise(line[0] for line in lines)):
        is_close = is_ruled or below.baseline - above.baseline < usual - 0.25 * above.size
        if (
            _may_continue(above, below, rules)
            and not _have_figures(level[index], level[index + 1])
            and (is_close or _reads_on(above, below, level[index], level[index + 1], width))
        ):
            cells[-1] += lines[index + 1]
        else:
            cells.append(lines[index + 1])
    return cells


def _may_continue(above: Fragment, below: Fragment, rules: Sequence[Rect]) -> bool:
    if below.baseline - above.baseline > _WIDEST_LEADING * max(above.size, below.size):
        return False
    if FIGURE.fullmatch(above.text) and FIGURE.fullmatch(below.text):
        return False
    # An underline is as wide as its words; a rule between rows is wider.
    return not any(
        above.baseline < rule.top < below.baseline - 0.5 * below.size
        and rule.left < above.left + 1
        and rule.right > above.right - 1
        and rule.right - rule.left > above.right - above.left + 4
        for rule in rules
    )


def _have_figures(upper: list[Fragment], lower: list[Fragment]) -> bool:
    """Two lines with a figure each in the same column are two rows."""
    above, below = (
        [f for f in line if _VALUE.search(f.text) and len(f.text) < 25] for line in (upper, lower)
    )
    return any(a.left < b.right and b.left < a.right for a in above for b in below)


def _reads_on(
    above: Fragment, below: Fragment, upper: list[Fragment], lower: list[Fragment], width: float
) -> bool:
    """`upper` and `lower` are what stands beside the two lines."""
    if above.bold != below.bold or NUMBERED.match(below.text):
        return False
    if above.text.endswith(("uro", "€")) and FIGURE.fullmatch(below.text) and below.text[0].isdigit():
        return True
    line = sorted([below, *lower], key=lambda fragment: fragment.left)
    if lower and len(lower) >= len(upper):
        # A full line is a row, unless every cell of it is the rest of a phrase.
        first = min([above, *upper], key=lambda fragment: fragment.left)
        return all(starts_lower(f.text) or f.text[0] == "(" for f in line) and not starts_lower(first.text)
    if ends_open(above.text):
        return True
    if lower and line[0].text[0].isupper() and line[0].left < min(f.right for f in [above, *upper]):
        return False
    wraps = above.right - above.left + below.edges[1] - below.edges[0] > width
    is_phrase = is_prose(above.text) or (below is line[0] and not lower)
    return starts_lower(below.text) or below.text[0] == "(" or (wraps and is_phrase)
