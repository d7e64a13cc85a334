"""From PDF coordinates to those of the page as it is read, and on to the page as it is shown."""

import math
from typing import NamedTuple

from regolario.extract.readers.pdf.model import Page, Rect
from regolario.schema import Box


class Frame(NamedTuple):
    """The page's box in PDF space, and the anticlockwise quarter turns by which its text is rotated there."""

    left: float
    bottom: float
    right: float
    top: float
    turns: int

    @property
    def size(self) -> tuple[float, float]:
        width, height = self.right - self.left, self.top - self.bottom
        return (height, width) if self.turns % 2 else (width, height)

    def point(self, x: float, y: float) -> tuple[float, float]:
        if self.turns == 0:
            return x - self.left, self.top - y
        if self.turns == 1:
            return y - self.bottom, x - self.left
        if self.turns == 2:
            return self.right - x, y - self.bottom
        return self.top - y, self.right - x

    def rect(self, left: float, bottom: float, right: float, top: float) -> Rect:
        (x0, y0), (x1, y1) = self.point(left, bottom), self.point(right, top)
        return Rect(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))


def shown_box(page: Page, rect: Rect) -> Box:
    sine, cosine = math.sin(page.skew), math.cos(page.skew)
    xs, ys = [], []
    for x in (rect.left - page.width / 2, rect.right - page.width / 2):
        for y in (rect.top - page.height / 2, rect.bottom - page.height / 2):
            across = (x * cosine - y * sine) / page.width + 0.5
            down = (x * sine + y * cosine) / page.height + 0.5
            for _ in range(page.turns):
                across, down = 1 - down, across
            xs.append(round(min(max(across, 0), 1), 4))
            ys.append(round(min(max(down, 0), 1), 4))
    return Box(page=page.number, left=min(xs), top=min(ys), right=max(xs), bottom=max(ys))
