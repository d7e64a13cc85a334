"""The words of a page, from PDFium.

Each question to PDFium costs a foreign call, so a word is placed by its first and last letter.
Only a word that may hide something (a footnote mark, doubled letters, a jump) is read letter by letter.
"""

import ctypes
import math
import re
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from regolario.extract.readers.builder import clean
from regolario.extract.readers.pdf.frame import Frame
from regolario.extract.readers.pdf.model import CellTag, Word
from regolario.extract.readers.wording import SYMBOL_FONT

# PDFium writes this for a hyphen at the end of a line, and no line break after it.
_LINE_END_HYPHEN = "\ufffe"
_WORD = re.compile(r"[^\s\ufffe]+\ufffe?|\ufffe")
# Digits, doubled letters, and capitals between which kerning may have swallowed a space.
_SUSPECT = re.compile(r"\d|^(.)\1(?:(.)\2|$)|[^a-z][ALPTVY][ATVY]")
_UNMAPPED = re.compile("[\x01-\x08\x0e-\x1f\ud800-\udfff\uffff]")
_BOLD = re.compile(rb"bold|black|heavy|demi|-bd|cmbx", re.IGNORECASE)
_SYMBOLS = SYMBOL_FONT | {0x80: "€", 0x92: "’"}
_PRIVATE = re.compile("[\uf000-\uf0ff\x80\x92]")


def unchecked(
    function: Any, result: type = ctypes.c_int, takes: list[type] | None = None
) -> Callable[..., Any]:
    """A PDFium function without ctypes' argument conversion, which takes most of a call's time."""
    bare = type(function)(ctypes.cast(function, ctypes.c_void_p).value)
    bare.restype = result
    if takes:
        bare.argtypes = takes
    return bare  # type: ignore[no-any-return]


_get_origin = unchecked(raw.FPDFText_GetCharOrigin)
_get_box = unchecked(raw.FPDFText_GetLooseCharBox)
_get_object = unchecked(raw.FPDFText_GetTextObject, ctypes.c_void_p)
_get_mark = unchecked(raw.FPDFPageObj_GetMarkedContentID, takes=[ctypes.c_void_p])
_is_generated = unchecked(raw.FPDFText_IsGenerated)


class Glyphs:
    def __init__(self, sheet: pdfium.PdfPage) -> None:
        self._text_page = sheet.get_textpage()
        self._handle = self._text_page.raw
        self._x, self._y, self._box = ctypes.c_double(), ctypes.c_double(), raw.FS_RECTF()
        self._pointers = ctypes.byref(self._x), ctypes.byref(self._y), ctypes.byref(self._box)
        self._matrix, self._font = raw.FS_MATRIX(), ctypes.create_string_buffer(128)
        self.text = self._characters()
        self.frame = Frame._make((*sheet.get_bbox(), self._turns()))

    def _characters(self) -> str:
        """One character for each of PDFium's, so that a position in the text is an index of theirs."""
        count = self._text_page.count_chars()
        text: str = self._text_page.get_text_range(errors="replace") if count > 0 else ""
        if len(text) != count:
            codes = (raw.FPDFText_GetUnicode(self._handle, index) for index in range(count))
            text = "".join(chr(min(code, 0x10FFFF)) for code in codes).replace("\x02", _LINE_END_HYPHEN)
        return _UNMAPPED.sub("\ufffd", text)

    def _samples(self) -> list[int]:
        step = max(len(self.text) // 24, 1)
        return [index for index in range(0, len(self.text), step) if not self.text[index].isspace()]

    def _turns(self) -> int:
        angles = Counter(round(self._placement(index)[0]) % 4 for index in self._samples())
        return angles.most_common(1)[0][0] if angles else 0

    def is_invisible(self) -> bool:
        """Whether the text is the hidden layer that a scanner's OCR puts over its picture."""
        objects = [raw.FPDFText_GetTextObject(self._handle, index) for index in self._samples()]
        hidden = sum(
            raw.FPDFTextObj_GetTextRenderMode(text) == raw.FPDF_TEXTRENDERMODE_INVISIBLE for text in objects
        )
        return bool(hidden > len(objects) / 2)

    def drawing_order(self, objects: list[int]) -> Callable[[Word], int]:
        """PDFium sorts what it meets on one line from left to right, which mixes up the cells of a table."""
        places = dict(zip(objects, range(len(objects)), strict=True))
        return lambda word: places.get(_get_object(self._handle, word.place), 0)

    def in_cells(self, cells: dict[int, CellTag]) -> Iterator[Word]:
        """The words, each with its cell; `cells` goes by the number of the marked content."""
        for word in self.words():
            cell = cells.get(_get_mark(_get_object(self._handle, word.place)))
            yield word._replace(cell=cell) if cell else word

    def _placement(self, index: int) -> tuple[float, float]:
        """A letter's direction, in quarter turns, and its size on the page."""
        matrix = self._matrix
        raw.FPDFText_GetMatrix(self._handle, index, matrix)
        size = raw.FPDFText_GetFontSize(self._handle, index)
        stretch = math.hypot(matrix.a, matrix.b) or 1
        scale = abs(matrix.a * matrix.d - matrix.b * matrix.c) / stretch
        return math.atan2(matrix.b, matrix.a) / (math.pi / 2) + (2 if size < 0 else 0), abs(size) * scale

    def _style(self, index: int) -> tuple[float, bool]:
        """Size and boldness; the size is zero for text that runs across the rest, like a watermark."""
        turns, size = self._placement(index)
        if 0.06 < (turns - self.frame.turns) % 4 < 3.94:
            return 0, False
        self._font[0] = b"\0"
        raw.FPDFText_GetFontInfo(self._handle, index, self._font, len(self._font), None)
        return size, bool(_BOLD.search(self._font.value))

    def _start(self, index: int) -> tuple[float, float]:
        _get_origin(self._handle, index, self._pointers[0], self._pointers[1])
        return self.frame.point(self._x.value, self._y.value)

    def _end(self, index: int) -> tuple[float, float, float]:
        """The right, top and bottom of a letter."""
        box = self._box
        _get_box(self._handle, index, self._pointers[2])
        if self.frame.turns:
            _, top, right, bottom = self.frame.rect(box.left, box.bottom, box.right, box.top)
            return right, top, bottom
        return box.right - self.frame.left, self.frame.top - box.top, self.frame.top - box.bottom

    def words(self) -> Iterator[Word]:
        """Line by line, much as they are drawn."""
        size, bold, last_height, last_baseline, last_right = 0.0, False, 0.0, 0.0, 0.0
        for match in _WORD.finditer(self.text):
            text, (start, end) = match[0], match.span()
            left, baseline = self._start(start)
            right, top, bottom = self._end(end - 1)
            gap = left - last_right
            if abs(bottom - top - last_height) > 0.01 or baseline != last_baseline or gap > size or bold:
                size, bold = self._style(start)
            last_height, last_baseline, last_right = bottom - top, baseline, right
            if not size:
                continue
            spaced = gap < 0.4 * size or (start > 0 and not _is_generated(self._handle, start - 1))
            is_whole = top < baseline <= bottom + 0.1 and 0.25 < (right - left) / size / len(text) < 1.1
            if len(text) > 1 and (not is_whole or _SUSPECT.search(text)):
                yield from self._spelled(start, end, bold, spaced)
            elif text := _tidy(text):
                yield Word(text, left, right, baseline, size, bold, spaced, start)

    def _spelled(self, start: int, end: int, bold: bool, spaced: bool) -> Iterator[Word]:
        """Cuts a word where it jumps or is raised, and drops letters printed twice to look bold."""
        letters: list[str] = []
        first = left = right = baseline = size = spacing = 0.0
        for index in range(start, end + 1):
            x, y = self._start(index) if index < end else (0.0, math.inf)
            letter = self.text[index : index + 1]
            widest = spacing + 0.1 * size if letter.isalpha() and len(letters) > 1 else 0.5 * size
            if letters and (abs(y - baseline) > 0.12 * size or not left - 0.2 * size < x < right + widest):
                if text := _tidy("".join(letters)):
                    yield Word(text, first, right, baseline, size, bold, spaced, index - 1)
                letters, spaced = [], False
            if index == end:
                return
            if not letters:
                first, baseline, size, right = x, y, self._placement(index)[1], x
            # The two letters of a ligature share one place exactly.
            elif letter == letters[-1] and abs(x - left) < 0.12 * size and (x != left or letter not in "ft"):
                bold = True
                continue
            letters.append(letter)
            left, right, spacing = x, self._end(index)[0], max(x - right, 0)


def _tidy(text: str) -> str:
    if text.isascii() and "\0" not in text:
        return text
    if _PRIVATE.search(text):
        text = text.translate(_SYMBOLS)
    if text[-1] in "\xad\ufffe":
        text = text[:-1] + "-"
    return clean(text).replace(" ", "")
