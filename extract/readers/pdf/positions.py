"""From offsets in the text back to rectangles on the pages."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from regolario.extract.readers.pdf.frame import shown_box
from regolario.extract.readers.pdf.model import Fragment, Page, Rect
from regolario.schema import Box


class Anchor(NamedTuple):
    """A line, and where in the text it was written; a dropped hyphen makes it one character shorter."""

    start: int
    end: int
    line: Fragment


class Positions:
    def __init__(self, anchors: list[Anchor], pages: Sequence[Page]) -> None:
        self._anchors = sorted(anchors, key=lambda anchor: anchor.start)
        self._pages = {
            page.number: replace(page, fragments=[], horizontals=[], verticals=[]) for page in pages
        }

    def page_breaks(self) -> tuple[tuple[int, int], ...]:
        breaks: list[tuple[int, int]] = []
        for start, _, line in self._anchors:
            if not breaks or breaks[-1][1] != line.page:
                breaks.append((start, line.page))
        return tuple(breaks)

    def boxes(self, start: int, end: int) -> tuple[Box, ...]:
        """One box for each line that the span touches."""
        boxes = []
        for index in range(bisect_right(self._anchors, start, key=lambda a: a.end), len(self._anchors)):
            first, last, line = self._anchors[index]
            if first >= end or start >= end:
                break
            left, right = _x(line, max(start - first, 0)), _x(line, min(end, last) - first)
            boxes.append(shown_box(self._pages[line.page], Rect(left, line.top, right, line.bottom)))
        return tuple(boxes)


def _x(line: Fragment, position: int) -> float:
    """Words are placed exactly, and the letters inside one in proportion."""
    index = min(2 * line.text.count(" ", 0, position), len(line.edges) - 2)
    start = line.text.rfind(" ", 0, position) + 1
    length = len(line.text[start:].partition(" ")[0])
    left, right = line.edges[index : index + 2]
    return left + (right - left) * min((position - start) / max(length, 1), 1)
