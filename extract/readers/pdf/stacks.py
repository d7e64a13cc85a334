"""The lines of one column of a table without rules, stacked into cells."""

from collections.abc import Sequence
from itertools import pairwise

from regolario.extract.readers.pdf.model import Fragment, Item, Rect
from regolario.extract.readers.wording import FIGURE, NUMBERED, ends_open, ends_sentence, starts_lower

_WIDEST_LEADING = 1.65


def is_drawn_by_cell(items: Sequence[Item]) -> bool:
    """Whether each cell was drawn whole, which shows when the next one starts higher up on its right.

    The drawing order then says where cells end; otherwise only spacing and wording do.
    """
    drawn = sorted(items, key=lambda item: item.order)
    climbs = sum(b.top < a.top - 3 and b.left > a.right for a, b in pairwise(drawn))
    returns = sum(b.top > a.top + 3 and b.right < a.left for a, b in pairwise(drawn))
    return climbs > 0 and (returns > 0 or len(drawn) < 12)


def drawn_cells(fragments: Sequence[Fragment], rules: Sequence[Rect]) -> list[list[Fragment]]:
    drawn = sorted(fragments, key=lambda fragment: fragment.order)
    cells = [drawn[:1]]
    for above, below in pairwise(drawn):
        is_under = below.baseline > above.baseline and any(
            below.left < line.right and line.left < below.right for line in cells[-1][-3:]
        )
        if is_under and below.order == above.order + 1 and _may_continue(above, below, rules):
            cells[-1].append(below)
        else:
            cells.append([below])
    return cells


def stack(
    column: Sequence[Fragment],
    rules: Sequence[Rect],
    *,
    width: float,
    beside: Sequence[Fragment],
) -> list[list[Fragment]]:
    """`beside` holds the fragments of the other columns."""
    lines = sorted(column, key=lambda fragment: (round(fragment.baseline), fragment.left))
    steps = [(b.baseline - a.baseline) / a.size for a, b in pairwise(lines)]
    cells = [lines[:1]]
    for above, below in pairwise(lines):
        if below.baseline - above.baseline < 0.35 * above.size or (
            _may_continue(above, below, rules) and _continues(above, below, steps, width, beside)
        ):
            cells[-1].append(below)
        else:
            cells.append([below])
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


def _continues(
    above: Fragment, below: Fragment, steps: list[float], width: float, beside: Sequence[Fragment]
) -> bool:
    level = [other for other in beside if abs(other.baseline - below.baseline) < 0.35 * below.size]
    figures = [other for other in level if FIGURE.fullmatch(other.text)]
    if any(
        abs(other.baseline - above.baseline) < 0.35 * above.size
        and FIGURE.fullmatch(other.text)
        and any(other.left < figure.right and figure.left < other.right for figure in figures)
        for other in beside
    ):
        return False
    step = (below.baseline - above.baseline) / above.size
    if sum(step + 0.25 < other < 3 for other in steps) >= len(steps) / 3:
        # The rows are padded, so two lines that are closer than most share a cell.
        return True
    if ends_open(above.text):
        return True
    if NUMBERED.match(below.text) or FIGURE.fullmatch(below.text) or above.bold != below.bold:
        return False
    if starts_lower(below.text) or below.text.startswith("("):
        return (
            not level or not starts_lower(above.text) or not any(other.right < below.left for other in level)
        )
    wraps = above.right - above.left + below.edges[1] - below.edges[0] > width
    is_keyed = any(other.right < below.left or not starts_lower(other.text) for other in level)
    return wraps and not is_keyed and not (ends_sentence(above.text) and level)
