"""Restacks the picture of a page so that no two lines of text stand side by side at different heights.

Tesseract's own layout analysis loses list numbers and table cells. Told that a page is one block it
loses nothing, but garbles columns whose lines are not level; so these are moved under one another.
"""

from bisect import bisect_right
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from PIL import Image

_Ink = NDArray[np.bool_]

_DEEPEST_CUT = 4


class Strips:
    def __init__(self, picture: Image.Image, scale: float) -> None:
        pixels = np.asarray(picture)
        paper = int(np.median(pixels[::8, ::8]))
        ink = pixels < 0.6 * paper
        # Measured in narrow stripes, where lines of different columns cannot run together.
        runs = (run for stripe in np.array_split(ink, 6, axis=1) for run in _runs(stripe.sum(axis=1) > 1, 1))
        heights = [end - start for start, end in runs if end - start > 4 * scale]
        self._line = float(np.percentile(heights, 65)) if heights else 10 * scale
        margin = round(4 * scale)
        self._tops: list[int] = []
        self._shifts: list[int] = []
        strips = [np.full((margin, pixels.shape[1]), paper, np.uint8)]
        height = margin
        for left, top, right, bottom in self._pieces(ink, 0, 0, 0):
            top, bottom = max(top - 2, 0), min(bottom + 2, len(pixels))
            strip = np.full((bottom - top + margin, pixels.shape[1]), paper, np.uint8)
            strip[: bottom - top, left:right] = pixels[top:bottom, left:right]
            strips.append(strip)
            self._tops.append(height - margin // 2)
            self._shifts.append(top - height)
            height += len(strip)
        self.picture = Image.fromarray(np.vstack(strips))

    def height_on_page(self, y: float) -> float:
        return y + self._shifts[max(bisect_right(self._tops, y) - 1, 0)]

    def _pieces(self, ink: _Ink, x: int, y: int, depth: int) -> Iterator[tuple[int, int, int, int]]:
        # Accents stand a little above their line.
        for top, bottom in _runs(ink.sum(axis=1) > 1, 0.07 * self._line):
            if bottom - top < 0.3 * self._line and (
                depth == 0 or ink[top:bottom].any(axis=0).sum() < 0.3 * self._line
            ):
                continue
            band = ink[top:bottom]
            is_tall = bottom - top > 1.2 * self._line and depth < _DEEPEST_CUT
            parts = _runs(band.sum(axis=0) > 1, 1.1 * self._line) if is_tall else []
            if len(parts) < 2:
                yield x, y + top, x + ink.shape[1], y + bottom
                continue
            for left, right in parts:
                left, right = max(left - 6, 0), min(right + 6, ink.shape[1])
                yield from self._pieces(band[:, left:right], x + left, y + top, depth + 1)


def _runs(marked: _Ink, least_gap: float) -> list[tuple[int, int]]:
    """Stretches of marked places, with smaller gaps bridged."""
    places = np.flatnonzero(marked)
    if not len(places):
        return []
    gaps = np.flatnonzero(np.diff(places) > least_gap + 1)
    starts, ends = places[np.r_[0, gaps + 1]], places[np.r_[gaps, -1]] + 1
    return list(zip(starts.tolist(), ends.tolist(), strict=True))
