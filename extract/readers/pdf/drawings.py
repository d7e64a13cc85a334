"""What a page draws besides text: rules, bullets and pictures."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, repeat
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from regolario.extract.readers.pdf.frame import Frame
from regolario.extract.readers.pdf.glyphs import unchecked
from regolario.extract.readers.pdf.model import Rect

_THICKEST_RULE = 3.2
_LARGEST_BULLET = 6.5
_DEEPEST_FORM = 8
_MOST_SEGMENTS = 4_000


_page_object = unchecked(raw.FPDFPage_GetObject, ctypes.c_void_p)
_form_object = unchecked(raw.FPDFFormObj_GetObject, ctypes.c_void_p)
_object_type = unchecked(raw.FPDFPageObj_GetType, takes=[ctypes.c_void_p])


@dataclass
class Drawings:
    horizontals: list[Rect] = field(default_factory=list)
    verticals: list[Rect] = field(default_factory=list)
    dots: list[Rect] = field(default_factory=list)
    pictures: list[Rect] = field(default_factory=list)
    # Pieces of curved outlines; thousands of them are text that was turned into shapes.
    curves: int = 0
    # The address of every object, in drawing order.
    objects: list[int] = field(default_factory=list)

    def add_rule(self, rect: Rect) -> None:
        width, height = rect.right - rect.left, rect.bottom - rect.top
        if min(width, height) <= _THICKEST_RULE < max(width, height):
            (self.horizontals if width > height else self.verticals).append(rect)


def read_drawings(sheet: pdfium.PdfPage, frame: Frame) -> Drawings:
    drawings = Drawings()
    count = raw.FPDFPage_CountObjects(sheet)
    handles = map(_page_object, repeat(sheet.raw), range(count))
    for kind, shape, outer in _shapes(handles, pdfium.PdfMatrix(), 0, drawings.objects):
        edges = [ctypes.c_float() for _ in range(4)]
        raw.FPDFPageObj_GetBounds(shape, *edges)
        bounds = frame.rect(*outer.on_rect(*(edge.value for edge in edges)))
        if _is_dot(bounds):
            drawings.dots.append(bounds)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            drawings.add_rule(bounds)
            drawings.pictures.append(bounds)
        else:
            _read_path(shape, outer, frame, bounds, drawings)
    return drawings


def _shapes(
    handles: Iterator[int], outer: Any, depth: int, seen: list[int]
) -> Iterator[tuple[int, Any, Any]]:
    """Paths and pictures, each with the matrix of the forms around it."""
    for handle in handles:
        seen.append(handle)
        kind = _object_type(handle)
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            continue
        shape = ctypes.cast(handle, raw.FPDF_PAGEOBJECT)
        if kind == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST_FORM:
            inner = map(_form_object, repeat(shape), range(raw.FPDFFormObj_CountObjects(shape)))
            yield from _shapes(inner, _matrix(shape).multiply(outer), depth + 1, seen)
        elif kind in (raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_IMAGE):
            yield kind, shape, outer


def _matrix(shape: Any) -> Any:
    matrix = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(shape, matrix)
    return pdfium.PdfMatrix.from_raw(matrix)


def _is_dot(rect: Rect) -> bool:
    width, height = rect.right - rect.left, rect.bottom - rect.top
    return 1.2 < width < _LARGEST_BULLET and abs(width - height) < 0.25 * width


def _read_path(shape: Any, outer: Any, frame: Frame, bounds: Rect, drawings: Drawings) -> None:
    filled, stroked = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(shape, filled, stroked)
    if min(bounds.right - bounds.left, bounds.bottom - bounds.top) <= _THICKEST_RULE:
        drawings.add_rule(bounds)
        return
    outlines = list(_outlines(shape, _matrix(shape).multiply(outer), frame, drawings))
    if stroked.value:
        for points in outlines:
            for start, end in pairwise(points):
                if min(abs(start[0] - end[0]), abs(start[1] - end[1])) < 0.5:
                    drawings.add_rule(_around([start, end]))
    elif filled.value:
        _read_fills([_around(points) for points in outlines if 4 <= len(points) <= 6], drawings)


def _read_fills(rects: list[Rect], drawings: Drawings) -> None:
    """Thin rectangles are rules, and so is the gap between two nested ones. Shading makes no table."""
    is_border = len(rects) == 2 and all(abs(a - b) <= _THICKEST_RULE for a, b in zip(*rects, strict=True))
    for rect in rects:
        if is_border:
            drawings.horizontals += [rect._replace(bottom=rect.top), rect._replace(top=rect.bottom)]
            drawings.verticals += [rect._replace(right=rect.left), rect._replace(left=rect.right)]
        else:
            drawings.add_rule(rect)


def _outlines(
    shape: Any, matrix: Any, frame: Frame, drawings: Drawings
) -> Iterator[list[tuple[float, float]]]:
    """The corners of each unbroken stroke of a path."""
    count = raw.FPDFPath_CountSegments(shape)
    if count > _MOST_SEGMENTS or drawings.curves > _MOST_SEGMENTS:
        drawings.curves += count
        return
    points: list[tuple[float, float]] = []
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(count):
        segment = raw.FPDFPath_GetPathSegment(shape, index)
        kind = raw.FPDFPathSegment_GetType(segment)
        if kind != raw.FPDF_SEGMENT_LINETO and points:
            yield points
            points = []
        drawings.curves += kind == raw.FPDF_SEGMENT_BEZIERTO
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        points.append(frame.point(*matrix.on_point(x.value, y.value)))
        if raw.FPDFPathSegment_GetClose(segment):
            points.append(points[0])
    if points:
        yield points


def _around(points: list[tuple[float, float]]) -> Rect:
    xs, ys = zip(*points, strict=True)
    return Rect(min(xs), min(ys), max(xs), max(ys))
