"""Reads each page's text and rules, and tells the pages that have no usable text."""

import re

import pypdfium2 as pdfium

from regolario.extract.readers.pdf.drawings import Drawings, read_drawings
from regolario.extract.readers.pdf.fragments import gather
from regolario.extract.readers.pdf.glyphs import Glyphs
from regolario.extract.readers.pdf.model import Fragment, Page, Rect
from regolario.extract.readers.pdf.tags import Tags

_LETTER = re.compile(r"[A-Za-zÀ-ÿ]")
_VOWEL = re.compile(r"[aeiouAEIOUàèéìòù]")
_UNMAPPED = re.compile("[\0\ufffd\ue000-\uefff]")
_LEADERS = re.compile("\ufffd(?: ?\ufffd){12,}(?= ?\\d)")
_ANNOUNCEMENT = re.compile(r":$|\b(?:tabell|seguent|prospetto che|di seguito (?:indic|ripor))", re.IGNORECASE)
_OUTLINED_CURVES = 2_500
_LEAST_TEXT = 300


def read_page(pdf: pdfium.PdfDocument, number: int, tags: Tags) -> Page | None:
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
        page.horizontals, page.verticals = drawings.horizontals, drawings.verticals
        words = glyphs.in_cells(cells) if (cells := tags.cells(sheet)) else glyphs.words()
        page.fragments = gather(words, page, drawings.dots, glyphs.drawing_order(drawings.objects))
        page.ocr = bool(drawings.pictures) and glyphs.is_invisible()
        page.pictures = [picture for picture in drawings.pictures if _is_pasted_table(picture, page)]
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


def _is_pasted_table(picture: Rect, page: Page) -> bool:
    """A wide picture with no text on it, under words that announce it; logos and photographs have none."""
    if picture.right - picture.left < 0.25 * page.width or picture.bottom - picture.top < 25:
        return False
    level = [
        f for f in page.fragments if f.left < picture.right and f.right > picture.left - 0.3 * page.width
    ]
    above = " ".join(f.text for f in level if picture.top - 60 < f.baseline < picture.top + 2)
    is_bare = not any(picture.top < f.top < picture.bottom - f.size and f.right > picture.left for f in level)
    return is_bare and bool(_ANNOUNCEMENT.search(above))


def _hides_text(page: Page, drawings: Drawings) -> bool:
    """A scan, or text turned into outlines, with at most a stamp or a footer as real text."""
    body = sum(len(f.text) for f in page.fragments if 0.12 < f.baseline / page.height < 0.88)
    covered = sum(map(_area, drawings.pictures)) / (page.width * page.height)
    if drawings.curves > _OUTLINED_CURVES:
        return body < _LEAST_TEXT
    return covered > 0.2 and body < 20


def add_pictured_text(page: Page, recognised: Page) -> None:
    """Takes from the OCR of a page what lies in its pasted pictures."""
    for picture in page.pictures:

        def holds(box: Rect | Fragment, frame: Rect = picture) -> bool:
            x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
            return frame.left - 2 < x < frame.right + 2 and frame.top - 2 < y < frame.bottom + 2

        before = [
            f.order
            for f in page.fragments
            if picture.top - 60 < f.baseline < picture.top + 2 and f.left < picture.right
        ]
        place = max(before, default=-1) + 1
        page.fragments[place:place] = filter(holds, recognised.fragments)
        page.horizontals += filter(holds, recognised.horizontals)
        page.verticals += filter(holds, recognised.verticals)
        for order, fragment in enumerate(page.fragments):
            fragment.order = order
    page.ocr = True
