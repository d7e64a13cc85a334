"""Reads pages from their pictures, with Tesseract."""

import io
import os
import re
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby
from statistics import median

import pypdfium2 as pdfium
from lxml import etree
from PIL import Image

from regolario.extract.readers.builder import clean
from regolario.extract.readers.pdf.fragments import gather
from regolario.extract.readers.pdf.misreadings import mend, mend_marker, mend_names, parted
from regolario.extract.readers.pdf.model import Page, Word
from regolario.extract.readers.pdf.opening import open_pdf
from regolario.extract.readers.pdf.scan import prepare
from regolario.extract.readers.pdf.strips import Strips

_DOTS_PER_INCH = 300
_LONGEST_SIDE_PIXELS = 5_000
_SECONDS_A_PAGE = 180
_MOST_WORKERS = 4
_LEAST_CONFIDENCE = 60
_SIGNIFICANT = re.compile(r"[^\W_]|[-–•§€%/]")
_INSTALL = "install Tesseract with Italian (Debian and Ubuntu: apt install tesseract-ocr tesseract-ocr-ita)"


class _Unread(Exception):
    """Why a page stays unread."""


def recognise_pages(data: bytes, numbers: Sequence[int]) -> tuple[dict[int, Page], str]:
    """The pages that could be read, and a sentence on those that could not."""
    program = _tesseract()

    def attempt(number: int) -> Page | str:
        try:
            return _recognise(data, number, program)
        except _Unread as cause:
            return str(cause)

    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_WORKERS)) as pool:
        results = dict(zip(numbers, pool.map(attempt, numbers), strict=True))
    causes = dict.fromkeys(result for result in results.values() if isinstance(result, str))
    sentence = "; ".join(
        f"{_listed([n for n in numbers if results[n] == cause])} unread: {cause}" for cause in causes
    )
    pages = {number: page for number, page in results.items() if isinstance(page, Page)}
    mend_names([fragment for page in pages.values() for fragment in page.fragments])
    return pages, sentence


def _listed(numbers: list[int]) -> str:
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0])]
    ranges = ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
    return f"pages {ranges} are" if numbers[1:] else f"page {ranges} is"


def _tesseract() -> str | None:
    program = shutil.which("tesseract")
    if program is None:
        return None
    try:
        languages = subprocess.run([program, "--list-langs"], capture_output=True, timeout=_SECONDS_A_PAGE)
    except (OSError, subprocess.TimeoutExpired):
        return None
    return program if b"ita" in (languages.stdout + languages.stderr).split() else None


def _picture(data: bytes, number: int) -> tuple[Image.Image, float]:
    with open_pdf(data) as pdf:
        try:
            sheet = pdf[number - 1]
            scale = min(_DOTS_PER_INCH / 72, _LONGEST_SIDE_PIXELS / max(sheet.get_size()))
            bitmap = sheet.render(scale=scale, grayscale=True)
        except (pdfium.PdfiumError, ValueError):
            raise _Unread("the PDF is damaged there") from None
        picture = bitmap.to_pil().convert("L")
        bitmap.close()
    return picture, scale


def _recognise(data: bytes, number: int, program: str | None) -> Page:
    if program is None:
        raise _Unread(f"the text is in a picture, as in a scan; {_INSTALL}")
    picture, scale = _picture(data, number)
    # A sheet may have been fed sideways or upside down.
    for turns in (0, 1, 3, 2):
        scan = prepare(picture.rotate(90 * turns, expand=True), scale)
        page = Page(
            number, scan.picture.width / scale, scan.picture.height / scale, turns, ocr=True, skew=scan.skew
        )
        strips = Strips(scan.picture, scale)
        read = [] if scan.is_blank else list(_words(_run(program, strips.picture, scale), strips, scale))
        if not read or _is_legible(read):
            page.horizontals, page.verticals = scan.horizontals, scan.verticals
            page.fragments = gather((word for word, _ in read), page)
            if read or turns == 0:
                return page
    raise _Unread("the scan is too poor for OCR; ask for a better copy")


def _is_legible(read: list[tuple[Word, float]]) -> bool:
    """A page on its side yields lone letters, of which Tesseract may be quite sure."""
    sure = sum(len(w.text) for w, confidence in read if confidence >= _LEAST_CONFIDENCE and len(w.text) > 2)
    return sure >= 0.4 * sum(len(word.text) for word, _ in read)


def _run(program: str, picture: Image.Image, scale: float) -> bytes:
    image = io.BytesIO()
    picture.save(image, "PPM")
    options = ["-l", "ita", "--dpi", str(round(scale * 72)), "--psm", "6", "-c", "tessedit_create_hocr=1"]
    try:
        return subprocess.run(
            [program, "stdin", "stdout", *options],
            input=image.getvalue(),
            capture_output=True,
            check=True,
            timeout=_SECONDS_A_PAGE,
            # Its own threads make it slower; pages are read side by side instead.
            env=os.environ | {"OMP_THREAD_LIMIT": "1"},
        ).stdout
    except (OSError, subprocess.SubprocessError):
        raise _Unread("Tesseract failed or ran out of time") from None


def _numbers(element: etree._Element, name: str) -> list[float]:
    found = re.search(rf"\b{name} ([^;]+)", element.get("title", ""))
    return [float(number) for number in found[1].split()] if found else []


def _words(hocr: bytes, strips: Strips, scale: float) -> Iterator[tuple[Word, float]]:
    """Each word with Tesseract's confidence in it, from 0 to 100."""
    root = etree.fromstring(hocr, etree.XMLParser(recover=True, resolve_entities=False))
    lines = [line for line in root.iterfind(".//{*}span") if len(line) and _numbers(line, "baseline")]
    if not lines:
        return
    usual = median(_numbers(line, "x_size")[0] for line in lines)
    for line in lines:
        left, _, right, bottom = _numbers(line, "bbox")
        slope, offset = _numbers(line, "baseline")
        baseline = strips.height_on_page(bottom + offset + slope * (right - left) / 2)
        # The measure wavers with the letters in a line; only a clear difference is another size.
        size = _numbers(line, "x_size")[0]
        size = (size if not 0.8 < size / usual < 1.25 and len(line) > 2 else usual) * 1.08
        for text, start, end, confidence in _line_words(line, size):
            inset = 0.06 * size
            edges = (start + inset) / scale, (end - inset) / scale
            yield Word(text, *edges, baseline / scale, size / scale), confidence


def _line_words(line: etree._Element, size: float) -> Iterator[tuple[str, float, float, float]]:
    """Text, left, right and confidence."""
    texts = mend([clean("".join(map(str, word.itertext()))).replace(" ", "") for word in line])
    for index, (word, text) in enumerate(zip(line, texts, strict=True)):
        left, top, right, bottom = _numbers(word, "bbox")
        if index + 1 < len(line):
            gap = (_numbers(line[index + 1], "bbox")[0] - right) / size
            if index == 0 or left - _numbers(line[index - 1], "bbox")[2] > 1.5 * size > gap * size / 2:
                text = mend_marker(text, gap=gap, width=(right - left) / size, height=(bottom - top) / size)
        confidence = _numbers(word, "x_wconf")[0]
        is_speck = confidence < 50 and (len(text) < 3 if len(line) == 1 else not _SIGNIFICANT.search(text))
        if text and not is_speck:
            # The parts of a fused word share its width in proportion.
            step = (right - left) / len(text)
            for part in parted(text, is_first=index == 0):
                yield part, left, left + step * len(part), confidence
                left += step * len(part)
