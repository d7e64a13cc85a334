"""The proper names that could be a fund's, and the places where each of them stands."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from regolario.extract.document import Span
from regolario.extract.mentions.folding import fold, words
from regolario.extract.names.proper import is_generic, name_at
from regolario.extract.outline.topics import DEALING_TOPICS, FEE_TOPICS
from regolario.extract.outline.tree import Node
from regolario.extract.source import Source

Key = tuple[str, ...]

KIND_WORDS = (
    r"(?:,? +(?:comun[ei]|di|d|a|investimento|mobiliar[ei]|immobiliar[ei]|apert[oi]|chius[oi]|riservat[oi]"
    r"|alternativ[oi]|italian[oi]|armonizzat[oi]|tipo|diritto|fondi|speculativ[oi]|multicomparto)\b){0,10}"
)
_NOUN = re.compile(
    rf"\b(?:fond[oi]|compart(?:iment)?[oi]|fia|oicvm)\b{KIND_WORDS}(?: (?:n\. ?)?\d\d? [-:])? "
)
_OPENING = re.compile(r"[“«\"‘]|(?<![\w'’/.-])(?:[A-ZÀ-Ý]|\d{1,2}[A-Za-z])|(?<=['’])[A-ZÀ-Ý]")
_NOT_A_FUND = re.compile(
    r"^(?:class[ei]|quot[ae]|serie|categori[ae]|e|(?:la )?societa|ucits|testo|sigla|aliquota|regolamento"
    r"|scheda|parte|indice|sommario|per|in|di|al|ai|nel|se|ogni|l(?! \w+ \w)"
    r"|caratteristiche|modalita|valido|fondi|comparti|durata|denominazione|tipologia|periodicita"
    r"|commission[ei]|provvigion[ei]|sede|via|viale|corso|piazza|gruppo|albo|direttiva|sezione|titolo|art"
    r"|gestore|partecipant[ei]|consiglio|periodo|giorno|data|ess[aeoi]|precedent[ei]|master|delibera"
    r"|identificativa|termine|ciclo|inizio|edizione|versione|notizie|allegato|schede|struttura|premessa"
    r"|istituzione|scadenza|definizioni|disposizioni|stampato|modulo|avvertenz[ae])\b"
    r"|\b(?:sgr|sgrpa|s g r|spa|s p a|banca|banque|bank|s c a|depositario|consob|nazionale di garanzia"
    r"|borsa italiana)\b"
)
_NEXT_WORD = re.compile(r"[^\w\t,;:]{1,4}([a-z0-9]+)")
_LINKS = frozenset(("e", "ed"))
_PART_BREAK = re.compile(r" (?:ed?|ED?|[-–—]) ")
_HEAD_TOPICS = frozenset({"identity", "definitions", "other", "manager"})
_BODY_TOPICS = FEE_TOPICS | DEALING_TOPICS | {"policy", "income"}
TITLE_LENGTH = 450
_MOST_CANDIDATES = 3000
_SHORT_LINE = 150
_CAPITALISED_PAIR = re.compile(r"([A-Z][a-z]{3,20}) (?=([A-Z][a-z]{2,20}))")
_LABEL = re.compile(r"(?:denominazione|nome|tipologia|natura)(?: del fondo)? - ")


class Place(NamedTuple):
    span: Span
    key: Key


def key_of(name: str) -> Key:
    found = words(name)
    named = found[:1] in (["fondo"], ["comparto"]) and not is_generic(name)
    return tuple(found[named:])


def introduces_funds(source: Source, node: Node, offset: int) -> bool:
    """Whether a place is on the cover or the identity sheet."""
    first, last = source.extent
    opening = offset < first + max(2500, (last - first) // 8)
    listed = (
        node.parent is not None and node.parent.topic == "identity" and node.segments[-1].end - offset < 90
    )
    return (
        node.topic == "identity"
        or listed
        or offset < first + TITLE_LENGTH
        or (opening and node.topic in _HEAD_TOPICS)
        or (offset < first + 2000 and node.topic not in _BODY_TOPICS)
    )


def _names_in(source: Source, start: int, end: int) -> Iterator[Span]:
    text = source.text
    while opening := _OPENING.search(text, start, end):
        start = opening.start()
        if label := _LABEL.match(source.folded, start, end):
            start = label.end()
            continue
        noun = _NOUN.match(source.folded, start + 3 * text.startswith(("Il ", "IL "), start), end)
        found = (noun and name_at(text, noun.end(), end)) or name_at(text, start, end)
        if found:
            yield found[0]
        start = found[1] if found else opening.end()


def _recurring_names(source: Source) -> Iterator[Span]:
    """Names that keep coming back and open with the same word as other such names."""
    text = source.text
    pairs = list(_CAPITALISED_PAIR.finditer(text, *source.extent))
    sequels = Counter(first for (first, _), count in Counter(p.groups() for p in pairs).items() if count > 2)
    spans = [
        found[0] for p in pairs if sequels[p[1]] > 1 and (found := name_at(text, p.start(), p.start() + 120))
    ]
    counts = Counter(text[slice(*span)] for span in spans)
    return (span for span in spans if counts[text[slice(*span)]] > 2)


def _sightings(source: Source) -> Iterator[Span]:
    """A fund is named at least once at the head of the text, in a heading or table, or after its noun."""
    for node, segment in source.segments():
        if introduces_funds(source, node, segment.start) or segment.end - segment.start < _SHORT_LINE:
            yield from _names_in(source, segment.body_start, segment.end)
        elif rows := segment.block.rows:
            for cell in dict.fromkeys((*rows[0], *(cell for row in rows for cell in row[:2]))):
                yield from _names_in(source, cell.start, min(cell.end, cell.start + _SHORT_LINE))
        elif segment.heading:
            yield from _names_in(source, *segment.heading)
    yield from _recurring_names(source)
    for noun in _NOUN.finditer(source.folded):
        if found := name_at(source.text, noun.end(), noun.end() + 120):
            yield found[0]


def _is_delimited(source: Source, span: Span) -> bool:
    """Whether quotes, or an item of its own, show where the name begins and ends."""
    before, after = source.text[max(span.start - 3, 0) : span.start], source.text[span.end : span.end + 2]
    if before.endswith(("\n- ", ") ")) and after.lstrip(";.").startswith("\n"):
        return not _PART_BREAK.search(source.text, *span)
    return before[-1:] in '“«"‘' and after[:1] in '”»"’'


def _is_made_of(key: Key, known: set[Key], houses: set[Key], whole: bool = True) -> bool:
    """Whether names that stand alone elsewhere were only run together here."""
    if not whole and key in known:
        return True
    for cut in range(1, len(key)):
        if key[:cut] not in known:
            continue
        linked = key[cut] in _LINKS
        may_part = linked or (1 < cut < len(key) - 1 and key[:cut] not in houses)
        if may_part and _is_made_of(key[cut + linked :], known, houses, whole=False):
            return True
    return False


def _is_never_apart(source: Source, key: Key, known: set[Key]) -> bool:
    """A name set on two lines of the cover is one name if its opening never stands without the rest."""
    opening = next(key[:cut] for cut in range(1, len(key)) if key[:cut] in known)
    whole, begun = (len(re.findall(r"\W+".join(part), source.folded)) for part in (key, opening))
    return (
        whole == begun
        and not _LINKS.intersection(key)
        and key[0] not in key[1:]
        and "fondi " not in source.folded[:1500]
    )


def _houses(keys: set[Key]) -> set[Key]:
    """The words that open several names which go on differently."""
    sequels: dict[Key, set[Key]] = defaultdict(set)
    for key in keys:
        for cut in range(1, len(key)):
            sequels[key[:cut]].add(key[cut + (key[cut] in _LINKS) :])
    return {opening for opening, rests in sequels.items() if len(rests) > 1}


def _candidates(source: Source) -> set[Key]:
    keys: set[Key] = set()
    quoted: set[Key] = set()
    for span in _sightings(source):
        name = source.text[span.start : span.end]
        if len(keys) >= _MOST_CANDIDATES or name.islower() or is_generic(name):
            continue
        key = key_of(name)
        seen = key in keys
        keys.add(key)
        if _is_delimited(source, span):
            quoted.add(key)
        elif not seen and len(pieces := _PART_BREAK.split(name)) > 1:
            # A piece of "Alfa Uno e Beta Due" is a name if it also stands somewhere else.
            joined = source.folded.count(fold(name))
            keys.update(
                key_of(p) for p in pieces if not is_generic(p) and source.folded.count(fold(p)) > joined
            )
    houses = _houses(keys)
    single = {
        key
        for key in keys
        if key in quoted or not _is_made_of(key, keys, houses) or _is_never_apart(source, key, keys)
    }
    return {key for key in single if not _NOT_A_FUND.search(" ".join(key))}


def places_of(source: Source, keys: Iterable[Key]) -> Iterator[Place]:
    """Every place where one of the names stands, the longest where several begin."""
    by_first: dict[str, list[Key]] = defaultdict(list)
    for key in sorted(filter(None, keys), key=len, reverse=True):
        by_first[key[0]].append(key)
    if not by_first:
        return
    folded, reached = source.folded, 0
    for first in re.finditer(rf"\b(?:{'|'.join(by_first)})\b", folded):
        if first.start() < reached:
            continue
        read, ends = [first[0]], [first.end()]
        while len(read) < len(by_first[first[0]][0]) and (found := _NEXT_WORD.match(folded, ends[-1])):
            read.append(found[1])
            ends.append(found.end())
        if key := next((key for key in by_first[first[0]] if tuple(read[: len(key)]) == key), ()):
            reached = ends[len(key) - 1]
            yield Place(Span(first.start(), reached), key)


def candidate_places(source: Source) -> list[Place]:
    """A name may go on over a line's end; one that begins in lower case is an ordinary word."""
    text = source.text
    return [
        place
        for place in places_of(source, _candidates(source))
        if not text[place.span.start : place.span.end].islower()
        and source.node_at(place.span.start).topic != "index"
    ]
