"""Every place where the text seems to introduce a fund by name."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from regolario.extract.document import Span
from regolario.extract.names.proper import name_at
from regolario.extract.outline.segments import Segment
from regolario.extract.source import Source


class Origin(IntEnum):
    """How a name was met, the most trustworthy first."""

    DECLARED = 0
    TABLE = 1
    HEADING = 2
    TITLE = 3
    RECURRING = 4
    RUNNING = 5


class Candidate(NamedTuple):
    span: Span
    origin: Origin
    is_compartment: bool = False


_DECLARES = re.compile(
    r"\bdenominat[oaie]\b(?: rispettivamente)?:?|\bdenominazione(?: del (?:fondo|comparto))?(?::|\t| e\b| di\b)"
    r"|\b(?:fondi|comparti)\b(?:[^.:\n\t]|\.(?! )){0,160}:|\bnome del fondo[:\t]"
    r"|\b(?:due|tre|quattro|cinque|sei|seguenti) (?:fondi|comparti)(?: comuni)?,?"
    r"|\b(?:istitui(?:to|sce)|gestisce|disciplina) (?:il|i) (?:fond[oi]|fia|comparti)\b(?: [a-z]{2,14},?){0,12}?(?=  )"
)
_OTHER_NAMED_THING = re.compile(
    r"(?:class[ei]|servizi|indice|pian[oi]|strument|titoli|valut|sistema|linea|famiglia|categori|quote|conto)(?!.*(?:fond|compart|oicvm|fia))"
)
_NOUN = re.compile(r" ?(?:(?:il|lo|i) )?(?:fondo|comparto)(?: n\. ?\d{1,2}| \d{1,2})?(?: [-:])? ")
_AFTER_NOUN = re.compile(
    r"\b(fondo|comparto|fia|oicvm)(?: (?:comune|di|d|investimento|mobiliare|immobiliare|aperto|chiuso|riservato|alternativo|italiano|armonizzato|tipo|diritto|fondi)\b){0,9}[ ,\n]"
)
_LIST_GAP = re.compile(
    r"(?: ?\((?:[^()\n]|\([^()\n]{0,60}\)){0,200}\)){0,2}+"
    r"(?:,? (?:gia|già|ora|in breve|in forma abbreviata)[^,;•\n]{0,90}+)?+"
    r"(?: ?[,;](?: ed?)?| ed?|(?=[^•\n\t]{0,200}•)[^•]*• ?|(?=[^;.\n\t]{0,200};)[^;]*;(?: ed?)?|) "
)
_ITEM_MARK = re.compile(r" ?(?:•|\(?(?:\d{1,2}|[a-z]|[ivx]{2,4})\))? ?")
_GROUP_LABEL = re.compile(r"(?:linea|sistema|famiglia|gamma|area|fondi|comparti)\b[^:\n\t]{0,60}:? ?")
_COLUMN_TITLE = re.compile(
    r"(?:(?:denominazione|nome)(?: attuale)?(?: del| dei)? ?)?(fond[oi]|compart[oi])?(?: ?/ ?\w+)?"
)
_CAPITALISED = re.compile(r"\b[A-Z][a-zà-ÿ]{2,30}\b(?= [A-Z\d])")
_INSTITUTION = re.compile(
    r"(?i:sgr)|Societ|S\.G\.R|S\.p\.A|Banca|Bank|Water|Index|Testo|Borsa|Unione|Consiglio|Paes[ei]|Stat[oi]|Sole"
)
_HEAD_TOPICS = frozenset({"identity", "definitions", "other"})


def _name(source: Source, start: int, end: int) -> tuple[Span, int] | None:
    start += len(source.text[start : start + 3]) - len(source.text[start : start + 3].lstrip(" \t"))
    noun = _NOUN.match(source.folded, start, end)
    return (noun and name_at(source.text, noun.end(), end)) or name_at(source.text, start, end)


def _listed(source: Source, start: int, end: int) -> Iterator[Span]:
    """The names of a list that runs on within a line."""
    text, folded = source.text, source.folded
    while start < end:
        mark = _ITEM_MARK.match(text, start, end)
        start = mark.end() if mark else start
        if (group := _GROUP_LABEL.match(folded, start, end)) and ":" in group[0]:
            start = group.end()
            continue
        found = _name(source, start, end)
        if not found:
            return
        yield found[0]
        gap = _LIST_GAP.match(text, found[1], end)
        if not gap:
            return
        start = gap.end()


def _line_end(source: Source, start: int, end: int) -> int:
    return min((n for sign in "\n\t" if (n := source.text.find(sign, start + 1, end)) >= 0), default=end)


def _items_below(source: Source, segments: list[Segment], position: int) -> Iterator[Span]:
    for segment in segments[position + 1 : position + 200]:
        listed = segment.marker is not None and not segment.is_heading and len(segment.marker.path) == 1
        if segment.block.rows or not (listed or segment.end - segment.start < 120):
            return
        if segment.marker and segment.is_heading and not segment.is_item:
            return
        group = _GROUP_LABEL.match(source.folded, segment.body_start, segment.end)
        if group and group.end() == segment.end:
            continue
        names = list(_listed(source, segment.body_start, segment.end))
        if not names or (not listed and source.text[segment.end - 1] == ":"):
            return
        yield from names if group or segment.end - segment.start < 120 else names[:1]
        if source.text[segment.end - 1] == "." and not listed:
            return


def _declared(source: Source) -> Iterator[Candidate]:
    folded = source.folded
    pairs = list(source.segments())
    segments = [segment for _, segment in pairs]
    head_end = source.extent.start + max(2500, (source.extent.end - source.extent.start) // 8)
    for position, (node, segment) in enumerate(pairs):
        if node.topic != "identity" and not (segment.start < head_end and node.topic in _HEAD_TOPICS):
            continue
        for cue in _DECLARES.finditer(folded, segment.start, segment.end):
            before = folded[max(segment.start, cue.start() - 60) : cue.end()]
            if _OTHER_NAMED_THING.search(before[: -len(cue[0])]) and cue[0].startswith("denominat"):
                continue
            is_compartment = (
                before.rfind("compart") > before.rfind("fond") and "multicompart" not in before[-40:]
            )
            spans = list(_listed(source, cue.end(), _line_end(source, cue.end(), segment.end)))
            if cue.end() >= segment.end - 1 and not segment.block.rows:
                spans = list(_items_below(source, segments, position))
            yield from (Candidate(span, Origin.DECLARED, is_compartment) for span in spans)


def _tabled(source: Source, segment: Segment) -> Iterator[Candidate]:
    rows = segment.block.rows
    for lines in (list(zip(*rows, strict=True))[:3], rows[:1]):
        for line in lines:
            for place, cell in enumerate(line[:2]):
                title = _COLUMN_TITLE.fullmatch(source.folded, *cell)
                if not title or cell.start == cell.end:
                    continue
                cells = [other for other in line[place + 1 :] if other != cell and other.start < other.end]
                names = [_name(source, *other) for other in cells]
                whole = [
                    found[0]
                    for found, other in zip(names, cells, strict=True)
                    if found and source.text[found[1] : other.end].lstrip()[:1] in ("", "(", "*", "•", ",")
                ]
                if len(whole) > len(cells) / 2 and not any(
                    source.overlapping(*n) and _is_heading(source, n) for n in whole
                ):
                    is_compartment = "compart" in title[0]
                    yield from (Candidate(span, Origin.TABLE, is_compartment) for span in whole)
                    return


def _is_heading(source: Source, cell: Span) -> bool:
    return any(
        m.is_a("fee", "fee_noun", "named_fee", "index", "column_title", "weight")
        for m in source.within(*cell)
    )


def _after_nouns(source: Source) -> Iterator[Candidate]:
    for found in _AFTER_NOUN.finditer(source.folded):
        node = source.node_at(found.start())
        named = name_at(source.text, found.end(), found.end() + 120)
        if not named or node.topic == "index":
            continue
        heading = node.heading
        if heading and heading.start <= found.start() and heading.end - 2 <= named[1] <= heading.end + 1:
            opening = source.folded[heading.start : found.start()]
            origin = Origin.HEADING if not opening or opening.startswith("scheda") else Origin.TITLE
        else:
            origin = Origin.TITLE if found.start() < source.extent.start + 400 else Origin.RUNNING
        if origin is Origin.TITLE and found.start() > source.extent.start + 1000:
            origin = Origin.RUNNING
        if found[0][-1] == " " or (origin is Origin.TITLE and source.text[named[1] : named[1] + 1] == "\n"):
            yield Candidate(named[0], origin, found[1] == "comparto")


def _cover_lines(source: Source) -> Iterator[Candidate]:
    for _, segment in source.segments():
        if segment.end - segment.start > 200 or segment.start > source.extent.start + 1000:
            return
        found = _name(source, segment.body_start, segment.end)
        if found and found[1] == segment.end and (segment.marker is None or segment.is_item):
            yield Candidate(found[0], Origin.TITLE)


def recurring_names(source: Source, known_houses: set[str]) -> list[Candidate]:
    """Names that open with the house's word and keep coming back; with no house known, the commonest is taken."""
    text, places = source.text, defaultdict[str, list[Span]](list)
    common = set() if known_houses else set(re.findall(r"\b[a-zà-ÿ]{2,30}\b(?!\.\w)", text))
    opening = (
        re.compile(rf"\b(?:{'|'.join(map(re.escape, known_houses))})(?= [A-Z\d])")
        if known_houses
        else _CAPITALISED
    )
    reached = 0
    for word in opening.finditer(text, *source.extent):
        if (
            word.start() >= reached
            and word[0].lower() not in common
            and (found := name_at(text, word.start(), word.start() + 90))
        ):
            name, reached = text[found[0].start : found[0].end], found[1]
            if " " in name and not _INSTITUTION.search(text, found[0].start, found[1] + 9):
                places[name].append(found[0])
    houses = Counter[str]()
    for name, spans in places.items():
        houses[name.split()[0]] += len(spans) * (len(spans) > 2)
    house = max(houses, key=houses.__getitem__, default="")
    return [
        Candidate(spans[0], Origin.RECURRING)
        for name, spans in places.items()
        if name.split()[0] == house
        and houses[house]
        and len(spans) > 1
        and any(_introduces(source, span) for span in spans)
    ]


def _introduces(source: Source, name: Span) -> bool:
    """Whether a name stands where funds are listed, and not only in passing."""
    node = source.node_at(name.start)
    alone = source.text[name.start - 1] in "\n\t" and source.text[name.end] in "\n\t"
    in_passing = re.search(
        r"(?:gia|\bex|incorpora\w+|fusione)\b[^.;]{0,30}$",
        source.folded[max(name.start - 45, 0) : name.start],
    )
    return not in_passing and (
        alone
        or node.topic == "identity"
        or name.start < source.extent.start + 1500
        or (name.start == (node.heading or name)[0] and bool(node.heading))
    )


def fund_candidates(source: Source) -> list[Candidate]:
    tabled = (
        found for _, segment in source.segments() if segment.block.rows for found in _tabled(source, segment)
    )
    return [*_declared(source), *tabled, *_after_nouns(source), *_cover_lines(source)]
