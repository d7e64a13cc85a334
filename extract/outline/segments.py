"""Blocks cut at the clause numbers inside them, each with its marker and any heading."""

import re
from dataclasses import dataclass

from regolario.extract.document import Block, Document, Kind, Span
from regolario.extract.outline.numbering import Marker, Style, marker_of

_INLINE_CLAUSE = re.compile(
    r" (?=(?:(?P<article>(?:Art\.|ART\.|Articolo|ARTICOLO|§|PUNTO|Clausola|CLAUSOLA"
    r"|Norma) ?\d{1,2}(?: bis)?(?: ?[.)–—-] ?| \(| (?=[A-Z]{2})))"
    r"|(?P<dotted>(?:\d{1,2}|[A-C]|[IVX]{1,4})(?:\.(?:\d{1,2}|[IVX]{1,4})){1,3}[.)]? (?:[-–] )?)"
    r"|\(?(?P<number>\d{1,2})[.)] "
    r"|(?P<item>[IVX]{1,4}[.)] |\(?[a-z]\) )"
    r"|(?:PARTE|Parte|SEZIONE|Sezione|TITOLO|CAPO) [A-CIVX]{1,3}[ ):.–-]{1,3}"
    r"|[A-C][.)] (?=SCHEDA|CARATT|MODALI|Scheda|Caratt|Modali))"
    r" ?[A-ZÀ-Ý](?:[a-zà-ÿ'’ ]|[A-ZÀ-Ý]))"
)
_CITES = re.compile(
    r"(?i)(?:\b(?:artt?|n|nn|par|cfr|lett|pag)\.|\b(?:all|dell|nell|l)['’]"
    r"|\b(?:comma|punto|paragrafo|articolo|parte"
    r"|sezione|precedente|successivo|al|del|il|di|a|e|classe|alla|della|nella|ore))$|(?:parti|sezioni):$|;$"
)
_PART_TITLE = re.compile(
    r"(?i)scheda identificativa|caratteristiche d\w+ (?:prodott|fond)|modalit\S+ di funzionamento"
)
_HAS_FIGURE = re.compile(r"(?i)%|€|per ?cento|punti base|\d ?euro|euro \d|\bore \d|: \S")
_VERB = re.compile(
    r"(?i)(?<!\S)(?:è|e['’]|sono|può|possono|ha|hanno|viene|vengono|deve|devono|non|si|investe|prevede)(?!\S)"
)
_RUN_IN_LABEL = re.compile(
    r"\(([^()]{3,90})\)\.? |([A-ZÀ-Ý](?:[^.:;%]|\.(?! )){2,70}?)[.:] (?=\S)|([A-ZÀ-Ý][^.:;%]{2,70}?) [-–—] "
)
_UPPER_LABEL = re.compile(
    r"[A-ZÀ-Ý][A-ZÀ-Ý\d ,'’/&-]{3,150}[A-ZÀ-Ý\d](?= [A-ZÀ-Ý](?:[a-zà-ÿ]| [a-z]|['’][a-zA-Z]))"
)
_OPENERS = (
    r"(?:Il|Lo|La|Le|I|Gli|Alla|Al|Per|Ogni|Sono|Ciascun[ao]?|In|Nel|Nella|Sul|Sulle|Ai|Da|Si|Quando|Se)"
)
_OPENS_SENTENCE = re.compile(rf"{_OPENERS} |L['’ ]")
_UNCLOSED_LABEL = re.compile(
    rf"[A-ZÀ-Ý][^.,:;%()]{{3,70}}?(?<!Classe)(?<!classe)(?<!Parte)(?<! e)(?= (?:{_OPENERS} [A-Za-z]{{3}}"
    rf"|L['’ ][a-z]))"
)
_CAPTION = re.compile(r"(?i)(?:tavola|tabella|tab\.|prospetto) (?:n\. ?)?(?:\d+|[A-H]\b)(?: ?\(.*\))?$")
_FLATTENED = 400
_LONGEST_CLAUSE = 3000
_INDEFINITE_ARTICLE = re.compile(r" una? ")
_SHORT_LINE = 90


@dataclass(slots=True)
class Segment:
    """`heading` is all of a heading's words, or the label that runs in at the start of a paragraph."""

    block: Block
    start: int
    end: int
    marker: Marker | None = None
    heading: Span | None = None
    is_heading: bool = False

    @property
    def body_start(self) -> int:
        return self.start + (self.marker.length if self.marker else 0)

    @property
    def is_item(self) -> bool:
        return self.marker is not None and self.marker.style in (Style.BULLET, Style.LETTER)


def _is_in_sequence(text: str, gap: re.Match[str]) -> bool:
    """Whether "5." comes after a clause 4 or before a 5.1, or "5.1" after a "5."."""
    earlier = text[max(gap.start() - _LONGEST_CLAUSE, 0) : gap.start()]
    if number := gap["number"]:
        follows = re.search(rf"\s{int(number) - 1}\.\d? [A-Z]", earlier)
        return bool(follows) or f" {number}.1 " in text[gap.end() : gap.end() + 120]
    head, _, last = (gap["dotted"] or "").rstrip(" -–.)").rpartition(".")
    before = f"{head}.{int(last) - 1} " if last.isdigit() and last != "1" else f"{head}. "
    return bool(head) and before in earlier


def _cuts(text: str, block: Block) -> list[int]:
    """Where a converter ran clauses together. A bare number must be the next of its sequence."""
    cuts: list[int] = []
    expected = 2 if text.startswith("1.", block.start) else 1
    flattened = block.end - block.start > _FLATTENED
    for gap in _INLINE_CLAUSE.finditer(text, block.start + 8, block.end) if flattened else ():
        before = text[max(gap.start() - 12, 0) : gap.start()]
        if _CITES.search(before) or (cuts and gap.start() - cuts[-1] < 9):
            continue
        closed = before[-1] in ".:%)" or _is_in_sequence(text, gap)
        if gap["number"]:
            if int(gap["number"]) != expected and not closed:
                continue
            expected = int(gap["number"]) + 1
        elif not closed and (gap["item"] or (before[-1].islower() and not (gap["dotted"] and cuts))):
            continue
        elif not gap["item"]:
            expected = 1
        cuts.append(gap.start())
    return cuts


def _is_numbered_title(words: str, marker: Marker | None) -> bool:
    if marker is None or marker.style is Style.LETTER:
        return False
    return (
        len(words) < 70 and words[0].isupper() and words[-1] not in ".;,:" and not _HAS_FIGURE.search(words)
    )


def _reads_as_prose(words: str) -> bool:
    starts_midway = words[0].islower() and not words[1:3].isupper()
    if len(words) > 180 or starts_midway or words[-1] in ";,":
        return True
    return bool(_HAS_FIGURE.search(words) or _VERB.search(words))


def _opens_sentence(words: str) -> bool:
    return bool(_OPENS_SENTENCE.match(words)) and words.count(" ") > 3


def _reads_as_heading(words: str, marker: Marker | None, hinted: bool) -> bool:
    if _CAPTION.match(words):
        return False
    if hinted:
        return len(words) < 250 and "%" not in words
    if not words:
        return True
    if marker and marker.style is Style.BULLET:
        return False
    if _is_numbered_title(words, marker):
        return ". " not in words
    if _reads_as_prose(words):
        return False
    if words[-1] in ".:":
        if marker is None or ". " in words or _opens_sentence(words):
            return False
        return words.isupper() or marker.style is not Style.LETTER
    return ". " not in words or len(words) < 60


def _label(text: str, start: int, end: int) -> Span | None:
    found = (
        _UPPER_LABEL.match(text, start, end)
        or _UNCLOSED_LABEL.match(text, start, end)
        or _RUN_IN_LABEL.match(text, start, end)
    )
    if not found:
        return None
    label = Span(*found.span(found.lastindex or 0))
    words = text[label.start : label.end]
    wordy = words.count(" ") > 7 and not words.isupper()
    is_sentence = wordy or _VERB.search(words) or _opens_sentence(words) or _INDEFINITE_ARTICLE.search(words)
    return None if is_sentence or _HAS_FIGURE.search(words) else label


def _segment(text: str, block: Block, start: int, end: int) -> Segment:
    marker = marker_of(text[start : min(start + 60, end)])
    segment = Segment(block, start, end, marker)
    body = segment.body_start
    words = text[body:end]
    if marker and marker.style is Style.LETTER and _PART_TITLE.match(words) and ";" not in words[:80]:
        segment.marker = marker = marker._replace(style=Style.PART, label=marker.label.upper())
    segment.is_heading = _reads_as_heading(words, marker, block.kind is Kind.HEADING)
    if marker and marker.style in (Style.ARTICLE, Style.PART, Style.DIVISION) and words[:2].islower():
        segment.marker, segment.is_heading = None, False
    elif segment.is_heading:
        bracketed = words.startswith("(") and words.rstrip(". ").endswith(")")
        segment.heading = Span(body + bracketed, body + len(words.rstrip(".: ")) - bracketed)
    else:
        segment.heading = _label(text, body, end)
    return segment


def _style(segment: Segment) -> Style | None:
    return segment.marker.style if segment.marker else None


def _is_short(segment: Segment | None) -> bool:
    return segment is not None and segment.end - segment.start < _SHORT_LINE


def _is_list_item(segment: Segment, above: Segment, below: Segment | None, text: str) -> bool:
    style = _style(segment)
    if style not in (None, Style.LETTER, Style.NUMBER):
        return False
    like_above, like_below = (
        other is not None and not other.block.rows and _style(other) is style for other in (above, below)
    )
    after_item = like_above and not above.is_heading and _is_short(above)
    if style is Style.LETTER:
        return like_below or after_item
    ending = text[above.end - 1]
    opens_list = ending == ":" and like_below and _is_short(below)
    return opens_list or (after_item and ending.isalnum())


def _demote_list_items(segments: list[Segment], text: str) -> None:
    """Short lines that follow a colon, or one another under the same kind of marker, are a list."""
    for above, segment, below in zip(segments, segments[1:], [*segments[2:], None], strict=False):
        guessed = segment.is_heading and segment.block.kind is not Kind.HEADING
        if guessed and _is_list_item(segment, above, below, text):
            segment.is_heading, segment.heading = False, None


def segments_of(document: Document) -> list[Segment]:
    text, segments = document.text, []
    for block in document.blocks:
        if block.kind in (Kind.TABLE, Kind.FOOTNOTE):
            segments.append(Segment(block, block.start, block.end))
            continue
        cuts = _cuts(text, block)
        for start, end in zip([block.start, *(cut + 1 for cut in cuts)], [*cuts, block.end], strict=True):
            segments.append(_segment(text, block, start, end))
    _demote_list_items(segments, text)
    return segments
