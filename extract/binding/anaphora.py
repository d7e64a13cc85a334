"""Words that point back to funds or classes already named: "per le prime", "tali Fondi"."""

import re
from collections.abc import Iterator

from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.document import Span
from regolario.extract.mentions.mention import CLASS, FUND, NIL, Mention
from regolario.extract.mentions.numbers import cardinal
from regolario.extract.source import Source

_COUNT = r"(?:(due|tre|quattro|cinque|sei) )?"
_NOUN = r"(fond[oi]|compart[oi]|class[ei]|categori[ae])"
_SAID = r"(?:predett|suddett|anzidett|citat|menzionat)[aeoi]"
_FORMER_LATTER = re.compile(
    r"(?:\bper|\bnella|\bsulla|\bquanto a\w*|[:,;]| ed?) "
    r"(?:le |la |il |i )?(?P<word>(?P<which>prim|second)[aeio])"
    r"(?=[,.;]| (?:e|ed|fondo|comparto|classe|fiss\w|pari|compres\w|al\w*|d\w{1,4}) )"
)
_THOSE = re.compile(
    rf"\b(?:(?:tal[ei]|dett[aeoi]|quest[aeoi]|{_SAID}) {_COUNT}{_NOUN}"
    rf"|{_COUNT}{_NOUN} (?:{_SAID}|sopra (?:indicat|elencat|citat)[aeoi]))\b"
)
_BY_POSITION = re.compile(
    r"\bprime (due|tre)(?: classi)?|(?:(?<=la )terza|(?<=l )ultima)(?: classe)?(?! [a-z]{5})"
)
_THE_REST = re.compile(
    r"(?:(?<=le )(altre|restanti|rimanenti)|(?<=i )(?:altri|restanti|rimanenti))(?: due| tre)?"
    r"(?=[,.;:]| (?:sono|non|ne|si|li|la|il|e|hanno|a|ad|al|allo|essendo\w*|\w+[ao]no)\b)"
)
_FIRST_FUNDS = re.compile(r"\bprimi (due|tre|quattro) (?:fondi|comparti)\b")
_BOTH = re.compile(r"(?<=per )entramb[ie](?! (?:i|le) )")
_THE_LATTER = re.compile(
    r"(?:per )?quest ultim[oa]"
    r"(?= (?:fondo|comparto|classe|puo|e|ha|non|investe|prevede|emette|distribuisce|il|la)\b)"
)
_SINGULAR = ("fondo", "comparto", "classe", "categoria")
_COUNTS_CLASSES = re.compile(r"class|per le prime")
_THE_LAST = re.compile(r"(?<=l )(?:terzo|quarto|ultimo)(?! (?:giorno|anno|mese))")
# Most sentences have none of these, and one search costs less than six.
_MAY_POINT_BACK = re.compile(
    r"tal[ei] |dett[aeoi]|quest|citat|menzionat|sopra |prim[aeio][ ,.;]|second[aeio][ ,.;]|terza|ultima"
    r"|altr[ei][ ,.;:]|restanti|rimanenti|entramb"
)


def _named_before(previous: Passage | None, kind: str, count: int | None) -> frozenset[object]:
    names: frozenset[object] = frozenset()
    for sentence in (previous, *previous.earlier(same_paragraph=False)) if previous else ():
        found = [] if sentence.has(NIL) and count != 1 else sentence.find(kind)
        if found and count == 1:
            return frozenset(found[-1].value)
        names = names.union(*(m.value for m in found))
        if names and len(names) >= (count or 1):
            break
    return names


def _names(source: Source, start: int, end: int, kind: str) -> Frame:
    return [m for m in source.within(start, end) if kind in m.tags]


def _standing_for(found: re.Match[str], kind: str, names: frozenset[object]) -> Mention:
    return Mention(*found.span(), frozenset((kind,)), value=names)


def _those(source: Source, sentence: Span, previous: Passage | None) -> Iterator[Mention]:
    for found in _THOSE.finditer(source.folded, *sentence):
        noun = found[2] or found[4]
        kind = FUND if noun.startswith(("fond", "compart")) else CLASS
        if _names(source, sentence.start, found.start(), kind):
            continue
        count = 1 if noun in _SINGULAR else cardinal(found[1] or found[3] or "")
        if names := _named_before(previous, kind, count):
            yield _standing_for(found, kind, names)


def _by_position(source: Source, sentence: Span, previous: Passage) -> Iterator[Mention]:
    """ "Le prime due classi" and "quest'ultimo" count the names of the sentence before."""
    for found in _BY_POSITION.finditer(source.folded, *sentence):
        listed = list(dict.fromkeys(m.value for m in previous.find(CLASS)))
        if len(listed) > 2 and _COUNTS_CLASSES.search(source.folded, *sentence):
            chosen = listed[: cardinal(found[1]) or 0] if found[1] else listed[-1:]
            yield _standing_for(found, CLASS, frozenset().union(*chosen))
    latter = _THE_LATTER.match(source.folded, *sentence)
    kind = CLASS if latter and latter[0].endswith("a") else FUND
    if latter and (names := previous.find(kind)):
        yield _standing_for(latter, kind, names[-1].value)


def _both(source: Source, sentence: Span) -> Iterator[Mention]:
    for found in _BOTH.finditer(source.folded, *sentence):
        kind = FUND if found[0].endswith("i") else CLASS
        pair = _names(source, sentence.start, found.start(), kind)
        if len(pair) == 2:
            yield _standing_for(found, kind, pair[0].value | pair[1].value)


def _first_and_rest(source: Source, sentence: Span, previous: Passage | None) -> Iterator[Mention]:
    if first := _FIRST_FUNDS.search(source.folded, *sentence):
        yield _standing_for(first, FUND, frozenset(range(cardinal(first[1]) or 0)))
        if last := _THE_LAST.search(source.folded, first.end(), sentence.end):
            yield Mention(*last.span(), frozenset(("all_funds",)))
    for found in _THE_REST.finditer(source.folded, *sentence):
        kind, everyone = (CLASS, "all_classes") if found[1] else (FUND, "all_funds")
        if first or (previous and previous.has(kind)) or _names(source, sentence.start, found.start(), kind):
            yield Mention(*found.span(), frozenset((everyone,)))


def _former_and_latter(source: Source, sentence: Span, previous: Passage | None) -> Iterator[Mention]:
    for found in _FORMER_LATTER.finditer(source.folded, *sentence):
        kind = CLASS if found["word"][-1] in "ae" else FUND
        earlier = (previous, *previous.earlier(same_paragraph=False)) if previous else ()
        for frame in (source.within(sentence.start, found.start()), *(p.mentions for p in earlier[:3])):
            pair = list({m.value: m for m in frame if m.is_a(kind)}.values())
            if len(pair) == 2:
                name = pair[found["which"] == "second"]
                yield Mention(*found.span("word"), name.tags, value=name.value)
                break


def _referents(source: Source, sentence: Span, previous: Passage | None) -> Iterator[Mention]:
    yield from _those(source, sentence, previous)
    if previous:
        yield from _by_position(source, sentence, previous)
    yield from _both(source, sentence)
    yield from _first_and_rest(source, sentence, previous)
    yield from _former_and_latter(source, sentence, previous)


def mentions_with_referents(source: Source, sentence: Span, previous: Passage | None) -> Frame:
    mentions = source.within(*sentence)
    if not _MAY_POINT_BACK.search(source.folded, *sentence):
        return mentions
    for name in _referents(source, sentence, previous):
        mentions = sorted(
            [*(m for m in mentions if not name.start <= m.start < name.end), name], key=lambda m: m.start
        )
    return mentions
