"""Lines into paragraphs, across columns and pages."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from regolario.extract.readers.builder import BULLET
from regolario.extract.readers.pdf.flow import Placed
from regolario.extract.readers.pdf.model import Fragment, Page, Region, Table
from regolario.extract.readers.wording import (
    DIVISION,
    INDEX_LINE,
    NUMBERED,
    ends_open,
    ends_sentence,
    is_prose,
    starts_lower,
)

_UNIT = re.compile(r"(?:Euro|EUR|€|%)(?:[.,;)]|$| [a-z])")
_CAPTIONED = re.compile(r"[A-Z][^:.,;]{1,30}: \S")


@dataclass(frozen=True)
class Style:
    """How the body is set: its size in points, its leading in ems, and whether it is justified."""

    size: float
    leading: float
    justified: bool


@dataclass(slots=True)
class Line:
    words: Fragment
    region: Region

    @property
    def room(self) -> float:
        """How much more would have fitted on it."""
        before, after = self.words.left - self.region.left, self.region.right - self.words.right
        return after + before if abs(before - after) < 3 < after else after


Paragraph = list[Line]


def body_style(pages: Sequence[Page]) -> Style:
    sizes: Counter[float] = Counter()
    steps, flush = [], []
    for page in pages:
        for fragment in page.fragments:
            sizes[round(fragment.size, 1)] += len(fragment.text)
        for above, below in pairwise(page.fragments):
            step = (below.baseline - above.baseline) / above.size
            if (
                0.8 < step < 2.6
                and below.text[0].islower()
                and above.text[-1].isalpha()
                and is_prose(above.text)
            ):
                steps.append(step)
                if below.text[-1].isalpha():
                    flush.append(abs(above.right - below.right) < (2.5 if page.ocr else 1))
    return Style(
        size=max(sizes.most_common(1)[0][0], 0.1) if sizes else 10,
        leading=median(steps) if steps else 1.25,
        justified=sum(flush) > 0.6 * len(flush),
    )


def paragraphs(placed: Iterable[Placed], style: Style) -> Iterator[Paragraph | Table]:
    paragraph: Paragraph = []
    for line in _lines(placed):
        if paragraph and (isinstance(line, Table) or not _continues(paragraph, line, style)):
            yield paragraph
            paragraph = []
        if isinstance(line, Table):
            yield line
        else:
            paragraph.append(line)
    if paragraph:
        yield paragraph


def _lines(placed: Iterable[Placed]) -> Iterator[Line | Table]:
    line: Line | None = None
    for item, region in placed:
        if line and isinstance(item, Fragment) and region is line.region:
            words = line.words
            if (
                abs(item.baseline - words.baseline) < 0.4 * max(item.size, words.size)
                and item.left > words.left
            ):
                words.extend(item)
                continue
        if line:
            yield line
        line = Line(item, region) if isinstance(item, Fragment) else None
        if isinstance(item, Table):
            yield item
    if line:
        yield line


def _continues(paragraph: Paragraph, line: Line, style: Style) -> bool:
    last = paragraph[-1]
    above, below = last.words, line.words
    size = max(above.size, below.size)
    if abs(above.size - below.size) > 0.13 * size or INDEX_LINE.search(above.text) or below.opens_note:
        return False
    is_broken = above.page != below.page or below.baseline < above.baseline
    step = style.leading if is_broken else (below.baseline - above.baseline) / size
    if above.text[-1] == "-" and above.text[-2:-1].isalnum() and step < 2.6 and not BULLET.match(below.text):
        return True
    room = last.room
    if len(paragraph) > 1 and abs(paragraph[-2].words.right - above.right) < 0.5:
        room = 0
    is_full = room < below.edges[1] - below.edges[0] + 0.6 * size
    may_open = not below.text[0].islower() or _is_item(below)
    if may_open and (slack := _slack(above)) > below.edges[1] - below.edges[0] + 2 * size:
        room, is_full = slack, False
    # Before a small letter, a stop closes an abbreviation, and only a marker would open a list's next item.
    reads_on = is_full and starts_lower(below.text) and not NUMBERED.match(below.text)
    is_closed = ends_sentence(above.text) and not (
        reads_on and (above.text[-1] == "." or _is_item(paragraph[0].words))
    )
    if not is_closed and not style.justified and is_prose(above.text):
        # Where the margin is ragged, nothing shows exactly where it is.
        is_full |= room < below.edges[1] - below.edges[0] + 0.12 * (last.region.right - last.region.left)
    is_spaced = step > style.leading + 0.2
    # How far the line starts to the right of the paragraph's text.
    shift = (below.left - line.region.left) - (paragraph[0].words.indent - paragraph[0].region.left)
    if len(paragraph) > 1:
        shift = (below.left - line.region.left) - (above.left - last.region.left)
    if BULLET.match(below.text):
        is_dash = below.text[0] in "-–—+*" and (
            below.indent - below.edges[1] < 0.7 * size or below.text[0] == "–"
        )
        return is_dash and is_full and not is_closed and not is_spaced and _is_level(paragraph, shift, size)
    if NUMBERED.match(below.text):
        if is_spaced or is_closed or not is_full or above.bold != below.bold:
            return ends_open(above.text) and is_full and not is_spaced and above.text[-1] != ","
        return _is_level(paragraph, shift, size) and not _is_next_item(paragraph, below)
    if starts_lower(below.text) and not is_closed:
        is_near_full = is_full or room < 0.3 * (last.region.right - last.region.left)
        if is_spaced:
            is_long = len(paragraph) > 1 or len(above.text) > 40
            return step < 3.5 and is_long and (above.bold == below.bold or len(paragraph) > 2)
        return is_near_full or ends_open(above.text) or above.bold == below.bold
    if (
        _CAPTIONED.match(below.text)
        and _CAPTIONED.match(paragraph[0].words.text)
        and not ends_open(above.text)
    ):
        return False
    if above.text[-1].isdigit() and _UNIT.match(below.text) and not is_spaced and is_prose(above.text):
        return True
    if is_spaced:
        return step < style.leading + 0.5 and is_full and ends_open(above.text)
    if ends_open(above.text) and room < 0.3 * (last.region.right - last.region.left):
        return True
    is_flush = room < 0.25 * size
    if not is_full or (above.bold != below.bold and not is_flush and (above.bold or is_closed)):
        return False
    if not is_closed:
        # A title in capitals is a line of its own.
        return (
            is_flush
            or len(below.text) < 12
            or above.text.isupper() == below.text.isupper()
            or len(paragraph) > 1
        )
    if above.text[-1] == ";" and not starts_lower(below.text.replace("«", "", 1)) and not is_flush:
        return False
    if below.bold and not above.bold and is_broken:
        return False
    return (is_flush or not style.justified) and (
        abs(shift) < 0.6 * size
        or (len(paragraph) == 1 and ((shift < 0 and not _is_item(above)) or abs(below.left - above.left) < 1))
    )


def _slack(line: Fragment) -> float:
    """By how much its spaces were stretched: word processors justify even a line that ends in a break."""
    gaps = [start - end for end, start in zip(line.edges[1::2], line.edges[2::2], strict=False)]
    # The pitch of a typewriter's letters is also the width of its spaces.
    pitch = (line.right - line.left - sum(gaps)) / max(len(line.text) - len(gaps), 1)
    space = pitch if 0.59 < pitch / line.size < 0.61 else line.size / 3
    return len(gaps) * (median(gaps) - space) if gaps else 0


def _is_item(fragment: Fragment) -> bool:
    return fragment.indent > fragment.left


def _is_level(paragraph: Paragraph, shift: float, size: float) -> bool:
    """Whether a line starts where the paragraph's lines do, and not out where its marker hangs."""
    return abs(shift) < 0.5 * size or (len(paragraph) == 1 and not _is_item(paragraph[0].words))


def _is_next_item(paragraph: Paragraph, below: Fragment) -> bool:
    """A number after a full line with no stop: the next item, or a reference that wrapped?"""
    above = paragraph[-1].words
    last = above.text.rpartition(" ")[2]
    if ends_open(above.text) and last not in ("e", "o", "ovvero") and last[-1] != ",":
        return False
    if DIVISION.match(below.text):
        return below.bold and not above.bold
    first, marker = paragraph[0].words.text.partition(" ")[0], below.text.partition(" ")[0]
    return (
        _is_item(paragraph[0].words)
        and len(first) == len(marker)
        and first[-1] == marker[-1]
        and first < marker
    )
