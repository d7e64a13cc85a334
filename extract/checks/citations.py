"""The places where a text cites its own clauses. Citations of laws and other documents are left out."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from operator import attrgetter
from typing import NamedTuple

from regolario.extract.binding.passage import Passage
from regolario.extract.mentions.mention import NUMBER
from regolario.extract.source import Source

# The kinds of division, from the outermost in.
_NOUNS = {
    "annex": r"allegat[oi]",
    "part": r"part[ei]",
    "title": r"titol[oi]",
    "chapter": r"cap[oi]",
    "section": r"sezion[ei]|sez\.|capitol[oi]",
    "article": r"articol[oi]|artt?\.?|clausol[ae]",
    "paragraph": r"paragraf[oi]|parr?\.|§",
    "point": r"punt[oi]",
    "comma": r"comm[ai]|co\.",
    "letter": r"letter[ae]|lett\.",
}
_DEPTH = {noun: depth for depth, noun in enumerate(_NOUNS)}
_PLURAL = re.compile(r"artt|parr|clausole|lettere|\w+i\b")
_LATIN = r"(?:[ -]?(?:bis|ter|quater|quinquies|sexies|septies|octies|novies|decies)\b)?"
_ITEM = r"(?:\d{1,4}|[ivx]{1,5})"
_LABEL = rf"\(?(?P<label>(?:{_ITEM}|[a-z])(?:\.{_ITEM}){{0,5}}{_LATIN})(?![\w/°]|,\d)\)?"
_NOUN = "|".join(f"(?P<{noun}>{pattern})" for noun, pattern in _NOUNS.items())
_STEP = re.compile(rf"(?:{_NOUN})(?:(?<=[.§])|(?![a-z])) ?(?:n\. ?)?{_LABEL}")
_OPENING = re.compile(r"[ (](?=art|par|sez|punt|comm[ai] |§|allegat|cap[oi]|clausol|titol)")
_SIDE = r"(?:(?P<after>successiv|seguent)|(?P<before>precedent)|present|medesim|stess)[aeio]"
_OF = r"(?:del|dell[aeo]?|dei|degli|di)"
_NEXT_STEP = re.compile(rf",? +(?:{_OF} +)?(?:{_SIDE} )?")
_NEXT_LABEL = re.compile(rf"(?:, | ed? | o | al? |, ed? ){_LABEL}")
_INTRODUCED = re.compile(
    r"(?:\b(?:(?:a|da|de|ne|su)(?:l|ll[aeo]?|i|gli)|il|l|la|gli|i|in|e|ed|vedi|veda|v\.|cfr\.?) +|[(,] ?)"
    rf"(?P<side>{_SIDE} )?\Z"
)
_SIDE_AFTER = re.compile(r" (?:(?P<after>che segue|successiv[oi]|seguent[ei])|che precede|precedent[ei])\b")
# What may stand between a citation's numbers and the name of the text that it cites.
_REST = re.compile(
    r"(?:[ ,.()-]{0,3}(?:(?:ed?|ss|segg?|seguenti|comm[ai]|co|par|lett|letter[ae]|n|numero|periodo|capoverso"
    r"|(?:prim|second|terz|quart|quint|ultim)o|bis|ter|quater|\w{2,6}ies)\b|\d{1,4}°?(?![\d/])|[a-z]\)))"
    r"{0,14}[ ,.()]{0,3}"
)
_LAW = (
    r"t\.?u\.?[fb]\b|t\.u\.|testo unico|d\.? ?lgs|d\. ?[lm]\b|dm\b|d\.?p\.?r\b|l\. ?(?:n\b|\d)|legge"
    r"|decreto|direttiv|c\. ?c\.|c\.p\.c|cod\.|codice (?:civ|del|di)|sfdr|mifid|gdpr|tuir|provvediment"
    r"|delibera (?:consob|n)|circolare|orientament|linee guida|reg\.|prospetto (?:inform|d)|statuto"
    r"|convenzione\b|regolament[oi] +(?:\(?(?:ue|ce|eu)\b|n\b|\d|delegato|consob|emittenti|intermediari|sulla"
    r"|europeo|mercati|congiunto|attuativo|di (?:attuaz|esecuz|borsa|banca)|della banca|banca|tassonomia"
    r"|eltif|del fondo (?:di|master))"
)
_NAMES_A_LAW = re.compile(rf"\b(?:{_LAW})")
_LAW_FOLLOWS = re.compile(rf"(?:{_OF} +)?(?:(?:citat|predett|medesim|stess|suddett)[oa] )?(?:{_LAW})")
_PARTS = {"a": "scheda identificativa", "b": "caratteristiche del prodott", "c": "modalita di funzionamento"}
_PART_TITLE = "|".join(f"(?P<{letter}>{title})" for letter, title in _PARTS.items())
_THIS_TEXT = re.compile(rf"{_OF} +(?:presente |questo |regolamento|{_PART_TITLE})")
_ANOTHER_TEXT = re.compile(rf"{_OF} ")
_START = attrgetter("start")


class Step(NamedTuple):
    noun: str
    label: str


class Citation(NamedTuple):
    """`steps` run from the outermost division in; `lead` is where the words that introduce it begin.

    `side` is 1 for "successivo" and -1 for "precedente". `is_own` says that its words leave no
    doubt that it cites this text.
    """

    steps: tuple[Step, ...]
    lead: int
    start: int
    end: int
    side: int
    is_own: bool
    passage: Passage


def plain_label(label: str) -> str:
    return re.sub(r"[ -]", "", label.lower())


def _is_label(source: Source, found: re.Match[str], noun: str) -> bool:
    """Not the "a" of "parte a carico", nor the figure of "comma 2 e 5 giorni"."""
    start, end = found.span("label")
    label = source.text[start:end]
    if noun == "letter":
        return len(label) == 1 and label.isalpha()
    if label[0].isdigit():
        return not any(m.unit not in ("", NUMBER) for m in source.overlapping(start, end))
    is_word = label in ("A", "E", "I", "O", "L") and source.text[start - 4 : end + 3].isupper()
    return label[0].isupper() and not is_word


def _chains(source: Source, start: int) -> tuple[list[list[Step]], int]:
    """The steps of the citation that starts here, once for each clause of a list; and its end."""
    folded, chains, end = source.folded, [list[Step]()], start
    while found := _STEP.match(folded, start):
        noun = next(noun for noun in _NOUNS if found[noun])
        if not _is_label(source, found, noun) or any(step.noun == noun for step in chains[-1]):
            break
        labels, end = [found["label"]], found.end()
        while (more := _NEXT_LABEL.match(folded, end)) and _is_label(source, more, noun) and len(labels) < 12:
            if not (_PLURAL.match(found[noun]) or ("." in found["label"] and "." in more["label"])):
                break
            labels, end = [*labels, more["label"]], more.end()
        last = chains.pop()
        chains += [[*last, Step(noun, plain_label(label))] for label in labels]
        if not (link := _NEXT_STEP.match(folded, end)):
            break
        start = link.end()
    if folded[end - 1] == ")" and "(" not in folded[max(end - 8, 0) : end] and chains[-1][-1:]:
        end -= chains[-1][-1].label[0].isdigit()
    return (chains if chains[0] else []), end


def _citations_at(source: Source, start: int, passage: Passage) -> tuple[list[Citation], int]:
    folded = source.folded
    chains, end = _chains(source, start)
    lead = chains and _INTRODUCED.search(folded, max(start - 24, passage.start), start)
    if not lead:
        return [], end
    rest = _REST.match(folded, end, passage.end)
    after = rest.end() if rest else end
    this_text = _THIS_TEXT.match(folded, after)
    if _LAW_FOLLOWS.match(folded, after) or (not this_text and _ANOTHER_TEXT.match(folded, after)):
        return [], end
    sided = _SIDE_AFTER.match(folded, end)
    side = (1 if sided["after"] else -1) if sided else bool(lead["after"]) - bool(lead["before"])
    is_own = bool(side or this_text)
    if not is_own and _NAMES_A_LAW.search(
        folded, max(passage.start, start - 300), min(passage.end, end + 300)
    ):
        # "l'art. 63 o l'art. 67 del decreto": only a dotted number is surely not the law's.
        chains = [chain for chain in chains if "." in chain[0].label]
    part = [Step("part", this_text.lastgroup)] if this_text and this_text.lastgroup else []
    ordered = (sorted({*chain, *part}, key=lambda step: (_DEPTH[step.noun], step)) for chain in chains)
    return [Citation(tuple(steps), lead.start(), start, end, side, is_own, passage) for steps in ordered], end


def citations_in(source: Source, passages: list[Passage]) -> Iterator[Citation]:
    ordered, reached = sorted(passages, key=_START), 0
    for opening in _OPENING.finditer(source.folded):
        start = opening.end()
        if start < reached or not _STEP.match(source.folded, start):
            continue
        position = bisect_right(ordered, start, key=_START)
        passage = ordered[position - 1] if position else None
        if passage and start < passage.end and passage.aside != "superseded":
            found, reached = _citations_at(source, start, passage)
            yield from found
