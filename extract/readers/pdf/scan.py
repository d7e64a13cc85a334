"""Prepares the picture of a page for OCR: straightens it and lifts its rules off, keeping their places."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter

from regolario.extract.readers.pdf.model import Rect

_Ink = NDArray[np.bool_]

_STEEPEST_DEGREES = 5
# In points: longer than any stroke of a letter.
_SHORTEST_HORIZONTAL = 30
_SHORTEST_VERTICAL = 20
_THICKEST_RULE = 3.0


class Scan(NamedTuple):
    picture: Image.Image
    skew: float
    horizontals: list[Rect]
    verticals: list[Rect]
    is_blank: bool


def prepare(picture: Image.Image, scale: float) -> Scan:
    """`scale` is pixels to the point; the rules come back in points."""
    paper = int(np.median(np.asarray(picture)[::8, ::8]))
    degrees = _skew(np.asarray(picture.reduce(3)) < 0.7 * paper)
    if abs(degrees) > 0.04:
        picture = picture.rotate(degrees, Image.Resampling.BICUBIC, fillcolor=paper)
    if _is_speckled(np.asarray(picture) < 0.6 * paper):
        picture = picture.filter(ImageFilter.MedianFilter(3))
    pixels = np.array(picture)
    _wipe_edges(pixels, paper)
    _turn_dark_bands(pixels, paper, scale)
    ink = pixels < 0.75 * paper
    across = list(_rules(ink, _SHORTEST_HORIZONTAL * scale, scale))
    down = [
        (top, left, bottom, right)
        for left, top, right, bottom in _rules(ink.T, _SHORTEST_VERTICAL * scale, scale)
    ]
    for left, top, right, bottom in across + down:
        pixels[max(top - 1, 0) : bottom + 1, max(left - 1, 0) : right + 1] = paper
    horizontals, verticals = (
        [Rect(*(edge / scale for edge in rule)) for rule in rules] for rules in (across, down)
    )
    is_blank = bool((pixels < 0.6 * paper).mean() < 0.0002) and paper > 128
    return Scan(Image.fromarray(pixels), math.radians(degrees), horizontals, verticals, is_blank)


def _wipe_edges(pixels: NDArray[np.uint8], paper: int) -> None:
    """The edges of the sheet cast shadows."""
    for view in (pixels, pixels[::-1], pixels.T, pixels.T[::-1]):
        shaded = np.flatnonzero((view[: len(view) // 22] < 0.6 * paper).mean(axis=1) > 0.3)
        view[: max(len(view) // 70, shaded[-1] + 8 if len(shaded) else 0)] = paper


def _turn_dark_bands(pixels: NDArray[np.uint8], paper: int, scale: float) -> None:
    """Makes white lettering on a dark header black on white, and leaves the band's edges as rules."""
    for left, top, right, bottom in _bars(pixels < 0.6 * paper, _SHORTEST_HORIZONTAL * scale):
        band = pixels[top + 3 : bottom - 3, left + 3 : right - 3]
        if 8 * scale < bottom - top < 80 * scale and (ground := float(np.median(band))) < 0.6 * paper:
            band[:] = np.clip((paper - band.astype(float)) * paper / (paper - ground), 0, paper)


def _skew(ink: _Ink) -> float:
    """The slope, in degrees, along which the ink falls into the sharpest lines."""
    height, width = ink.shape
    ys, xs = np.nonzero(ink[height // 20 : -height // 20, width // 20 : -width // 20])
    if len(ys) < 200:
        return 0.0

    def sharpness(degrees: float) -> float:
        rows = ys - xs * math.tan(math.radians(degrees)) + width
        return float((np.bincount(np.rint(rows).astype(np.intp)).astype(float) ** 2).sum())

    coarse = max(
        (step / 4 for step in range(-4 * _STEEPEST_DEGREES, 4 * _STEEPEST_DEGREES + 1)), key=sharpness
    )
    return max((coarse + step / 50 for step in range(-12, 13)), key=sharpness)


def _is_speckled(ink: _Ink) -> bool:
    lone = ink[1:-1, 1:-1] & ~ink[:-2, 1:-1] & ~ink[2:, 1:-1] & ~ink[1:-1, :-2] & ~ink[1:-1, 2:]
    return bool(lone.mean() > 0.0001)


def _rules(ink: _Ink, shortest: float, scale: float) -> Iterator[tuple[int, int, int, int]]:
    for left, top, right, bottom in _bars(ink, shortest):
        if bottom - top <= _THICKEST_RULE * scale and _is_clear(ink, left, top, right, bottom):
            yield left, top, right, bottom


def _bars(ink: _Ink, shortest: float) -> list[list[int]]:
    """Long runs of ink along the rows, as left, top, right and bottom in pixels."""
    # A rule that is not quite level steps from one row of pixels to the next.
    thick = ink.copy()
    thick[1:] |= ink[:-1]
    steps = np.diff(np.pad(thick, ((0, 0), (1, 1))).view(np.int8), axis=1)
    rows, starts = np.nonzero(steps == 1)
    ends = np.nonzero(steps == -1)[1]
    long = ends - starts >= shortest
    growing: list[list[int]] = []
    finished: list[list[int]] = []
    for row, start, end in zip(rows[long].tolist(), starts[long].tolist(), ends[long].tolist(), strict=True):
        finished += (rule for rule in growing if rule[3] < row)
        growing = [rule for rule in growing if rule[3] >= row]
        rule = next((rule for rule in growing if start < rule[2] and end > rule[0]), None)
        if rule:
            rule[:] = min(rule[0], start), rule[1], max(rule[2], end), row + 1
        else:
            growing.append([start, row, end, row + 1])
    return finished + growing


def _is_clear(ink: _Ink, left: int, top: int, right: int, bottom: int) -> bool:
    """The serifs of a bold word run together like a rule, but have letters all along one side."""
    sides = (ink[row, left:right] for row in (top - 3, bottom + 2) if 0 <= row < len(ink))
    return all(side.mean() < 0.2 for side in sides)
