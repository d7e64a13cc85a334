"""Reads each page's text and rules, and tells the pages that have no usable text."""

import re

import pypdfium2 as pdfium

from regolario.extract.readers.pdf.drawings import Drawings, read_drawings
from regolario.extract.readers.pdf.fragments import gather
from regolario.extract.readers.pdf.glyphs import Glyphs
from regolario.extract.readers.pdf.model import Page, Rect

_LETTER = re.compile(r"[A-Za-zÀ-ÿ]")
_VOWEL = re.compile(r"[aeiouAEIOUàèéìòù]")
_UNMAPPED = re.compile("[\0\ufffd\ue000-\uefff]")
_LEADERS = re.compile("\ufffd(?: ?\ufffd){12,}(?= ?\\d)")
_OUTLINED_CURVES = 2_500
_LEAST_TEXT = 300


def read_page(pdf: pdfium.PdfDocument, number: int) -> Page | None:
    """Nothing, if the page has to be read from its picture."""
    try:
        sheet = pdf[number - 1]
    except pdfium.PdfiumError:
        return None
    try:
        glyphs = Glyphs(sheet)
        if _is_garbled(glyphs.text):
            return None
        drawings = read_drawings(sheet, glyphs.frame)
        page = Page(number, *glyphs.frame.size, turns=(sheet.get_rotation() // 90 - glyphs.frame.turns) % 4)
        page.horizontals, page.verticals, page.shades = (
            drawings.horizontals,
            drawings.verticals,
            drawings.shades,
        )
        page.fragments = gather(glyphs.words(), page, drawings.dots, glyphs.drawing_order(drawings.objects))
        page.ocr = bool(drawings.pictures) and glyphs.is_invisible()
        return None if _hides_text(page, drawings) else page
    except pdfium.PdfiumError:
        return None
    finally:
        sheet.close()


def _is_garbled(text: str) -> bool:
    """A font without a Unicode map gives control codes, or letters in the wrong places."""
    text = _LEADERS.sub("", text)
    visible = len(text) - text.count(" ") - 2 * text.count("\n")
    if visible > 20 and len(_UNMAPPED.findall(text)) > 0.2 * visible:
        return True
    sample = text[:1500]
    letters = len(_LETTER.findall(sample))
    return letters > 200 and len(_VOWEL.findall(sample)) < 0.2 * letters


def _area(rect: Rect) -> float:
    return (rect.right - rect.left) * (rect.bottom - rect.top)


def _hides_text(page: Page, drawings: Drawings) -> bool:
    """A scan, or text turned into outlines, with at most a stamp or a footer as real text."""
    body = sum(len(f.text) for f in page.fragments if 0.12 < f.baseline / page.height < 0.88)
    covered = sum(map(_area, drawings.pictures)) / (page.width * page.height)
    if drawings.curves > _OUTLINED_CURVES:
        return body < _LEAST_TEXT
    return covered > 0.2 and body < 20
