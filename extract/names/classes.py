"""The names of share classes, and every mention of them."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from regolario.extract.document import Span
from regolario.extract.mentions.folding import fold, stem, word_set
from regolario.extract.mentions.mention import CLASS, FUND, Mention
from regolario.extract.source import Source

_NOUN = re.compile(
    r"\b(?:(class[ei]|cl\.|categori[ae]|serie|fascia|versione)(?: di quote)?(?:,? denominat[ae])?(?: rispettivamente)?:?"
    r"|(?:quot[ae]|quell[ae])(?: di (tipo|categoria))?(?! di class)) "
)
_SHARES = re.compile(r" shares\b")
_WORD = r"[A-ZÀ-Ý][A-Za-zà-ÿ\d]{0,19}(?:[-_][A-Za-z\d]{1,8})?\+?"
_NAME = re.compile(
    rf"[“«\"‘'] ?(?:[Cc]lasse )?([^“”«»\"'’\n\t]{{1,30}}?) ?[”»\"’']|({_WORD})(?![\w'’]|\.\w)( {_WORD}(?![\w'’]|\.\w))?"
)
_LIST_GAP = re.compile(
    r"(?: \([^()\n]{0,80}\))?(?:,? (?:ed?|o|e/o|nonche|ne) |, | ?/ ?| - )(?:(?:per |a |di )?(?:la|le|alla|della) |(?:per )?l )?"
)
_NAME_BEFORE = re.compile(rf"({_WORD})$")
_GAP_BEFORE = re.compile(r"(?:,| ed?) (?:(?:per )?le )?$")
_COLUMN_TITLE = re.compile(
    r"(?:class[ei]|categori[ae](?= di quot)|tipo(?= di quot))(?: di quot[ae])?(?: [a-z]{4,12})?"
)
_CELL_LEAD = re.compile(
    r"(?:sol[oa] )?(?:(?:quote )?(?:di )?(?:class[ei]|cl\.|versione|fascia|serie|categoria|tipo) |quote )?"
)
_NOT_A_NAME = word_set(
    """classe classi serie categoria quota quote fondo fondi comparto comparti di del della dei delle ed il la le lo gli un
    una in per con che non si ad al alla dal da sono ha hanno puo possono tutte tutti euro sgr oicr
    oicvm fia isin nav pac art commissione commissioni provvigione importo versamento aliquota shares
    ciascuna ogni unica minimo destinatari proventi assogestioni morningstar rimborsate residue oggetto
    denominazione caratteristiche ai nel nella se sul sulla ex sia anno valore fino oltre nessuna
    primo inizio data importi versamenti sottoscrizione rimborso valuta codice soglia scadenza gestione"""
)
_CLASS_TAGS = frozenset((CLASS,))


class _Sighting(NamedTuple):
    span: Span
    name: str
    noun: str
    firm: bool = True


@dataclass
class NamedClasses:
    """`mentions` have for value the set of class names that they stand for."""

    names: list[str]
    mentions: list[Mention]


def _is_code(name: str) -> bool:
    return len(name) <= 2 or (len(name) <= 5 and not any(map(str.islower, name)))


def _root(name: str) -> str:
    """The same for "categoria Ordinaria" and "quote Ordinarie"."""
    return stem(name.casefold()) if len(name) > 5 and " " not in name else name.casefold()


def _is_initials(name: str) -> bool:
    """In capitals among ordinary text, "AD" or "LA" is a name and not a word."""
    return len(name) == 2 and name.isupper()


def _name_at(source: Source, start: int, end: int, noun: str) -> _Sighting | None:
    found = _NAME.match(source.text, start, end)
    if not found or any(m.is_a(FUND) for m in source.overlapping(start, start + 1)):
        return None
    if found[1]:
        named = found[1][0].isupper() and (fold(found[1]) not in _NOT_A_NAME or _is_initials(found[1]))
        return _Sighting(Span(*found.span()), found[1], noun) if named else None
    before = source.text[max(start - 6, 0) : start]
    in_capitals = before.isupper() and any(len(word) > 2 for word in before.split())
    recurs = len(found[2]) == 2 and source.text.count(f"lasse {found[2]} ") > 1
    if fold(found[2]) in _NOT_A_NAME and (in_capitals or not (recurs or _is_initials(found[2]))):
        return None
    is_a_word = found[2] in ("E", "O", "A", "È") and found[3] and found[3].isupper() and len(found[3]) > 3
    if found[2] == "È" or (in_capitals and is_a_word and (found[2] == "E" or noun != "classe")):
        return None
    second = (found[3] or "").strip()
    if re.fullmatch(r"[A-Z]{2}\w{9}\d", found[2]):
        return None
    if second and (fold(second) in _NOT_A_NAME or (in_capitals and (second in "EO" or not _is_code(second)))):
        second = ""
    if second and any(m.is_a(FUND) for m in source.overlapping(found.end() - 1, found.end())):
        second = ""
    name = f"{found[2]} {second}".strip()
    return _Sighting(Span(start, start + len(name)), name, noun, firm=not in_capitals or len(found[2]) < 3)


def _list_from(source: Source, start: int, end: int, noun: str, plural: bool) -> Iterator[_Sighting]:
    first = sighting = _name_at(source, start, end, noun)
    while sighting and first:
        yield sighting
        gap = _LIST_GAP.match(source.folded, sighting.span.end, end)
        quoted = gap and source.text[gap.end() - 1] in '“«"'
        sighting = gap and _name_at(source, gap.end() - bool(quoted), end, noun)
        if (
            sighting
            and gap
            and ("-" in gap[0] or not plural or _is_code(sighting.name) != _is_code(first.name))
        ):
            sighting = sighting._replace(firm=False)


def _after_nouns(source: Source) -> Iterator[_Sighting]:
    """After "classe" any name is firm. After a looser noun it must be a code, or a word that keeps coming back."""
    folded = source.folded
    of_units = {
        noun: bool(re.search(rf"{noun}\w? di quote|quote (?:di|della) {noun}", folded))
        for noun in ("categori", "serie")
    }
    loose: list[_Sighting] = []
    for found in _NOUN.finditer(folded):
        word = found[1] or found[2] or ""
        sure = word.startswith("cl") or (
            of_units["serie" if word == "serie" else "categori"]
            and word not in ("", "tipo", "fascia", "versione")
        )
        start = found.end()
        for sighting in _list_from(
            source,
            start,
            start + 400,
            "classe" if sure else "quote",
            plural=word not in ("classe", "cl.", "categoria"),
        ):
            if sure or (_is_code(sighting.name) and not found[1]):
                yield sighting
            else:
                loose.append(sighting)
    counts = Counter(sighting.name for sighting in loose if sighting.firm)
    recurring = {name for name, count in counts.items() if count > 1 and not name.isupper()}
    for sighting in loose:
        yield sighting._replace(firm=len(recurring) > 1 and sighting.name in recurring)


def _before_shares(source: Source) -> Iterator[_Sighting]:
    for found in _SHARES.finditer(source.folded):
        end = found.start()
        while (name := _NAME_BEFORE.search(source.text, max(end - 30, 0), end)) and fold(
            name[1]
        ) not in _NOT_A_NAME:
            yield _Sighting(Span(*name.span()), name[1], "classe", firm=end == found.start())
            gap = _GAP_BEFORE.search(source.folded, max(name.start() - 12, 0), name.start())
            if not gap:
                break
            end = gap.start()


def _cell_names(source: Source, cell: Span) -> list[_Sighting]:
    """The names in a cell that holds nothing else."""
    lead = _CELL_LEAD.match(source.folded, *cell)
    start = lead.end() if lead else cell.start
    found = list(_list_from(source, start, cell.end, "classe", plural=True)) if cell.end - start < 120 else []
    if not found or source.text[found[-1].span.end : cell.end].strip()[:1] not in ("", "(", "*"):
        return []
    return (
        []
        if any(m.is_a("column_title", "fee", "nil") for m in source.within(start, found[-1].span.end))
        else found
    )


def _in_cells(source: Source) -> Iterator[_Sighting]:
    """A name alone in a cell is firm where its column or row is titled "Classe" and holds only names."""
    for _, segment in source.segments():
        rows = segment.block.rows
        names = {cell: _cell_names(source, cell) for row in rows for cell in row if cell.start < cell.end}
        firm: set[Span] = set()
        for line in (*zip(*rows, strict=True), *rows) if rows else ():
            cells = [cell for cell in dict.fromkeys(line) if cell in names]
            title = next(
                (
                    n
                    for n, cell in enumerate(cells[:2])
                    if _COLUMN_TITLE.fullmatch(source.folded, *cell) and not names[cell]
                ),
                None,
            )
            members = [] if title is None else cells[title + 1 :]
            if members and sum(bool(names[cell]) for cell in members) >= 0.75 * len(members):
                header = line is rows[0] and len(line) > 2
                firm.update(
                    cell
                    for cell in members
                    if not header or _is_code(names[cell][0].name if names[cell] else "")
                )
        yield from (s._replace(firm=cell in firm) for cell, found in names.items() for s in found)


def _settled(sightings: list[_Sighting]) -> dict[str, str]:
    """The noun of each accepted name. A second word belongs to the name only if it keeps coming back."""
    counts = Counter(s.name.casefold() for s in sightings)
    seconds = Counter(name.split()[-1] for name in {s.name for s in sightings if s.firm})
    names: dict[str, str] = {}
    seen: set[str] = set()
    for sighting in sorted(
        (s for s in sightings if s.firm), key=lambda s: s.name.isupper() and len(s.name) > 3
    ):
        name, first = sighting.name, sighting.name.split()[0]
        lone = counts[name.casefold()] < 2 and seconds[name.split()[-1]] < 2
        if lone and name != first and (counts[first.casefold()] or seconds[first]):
            name = first
        if _root(name) not in seen or (_is_code(name) and name not in names and len(name) < 3):
            seen.add(_root(name))
            names[name] = sighting.noun
        elif name in names and sighting.noun == "classe":
            names[name] = "classe"
    return names


def _combined(nouns: dict[str, str]) -> list[str]:
    """Named tiers that each come as lettered units make a class of every pair."""
    tiers = [name for name, noun in nouns.items() if noun == "classe"]
    units = [name for name, noun in nouns.items() if noun == "quote"]
    if (
        len(tiers) > 1
        and len(units) > 1
        and all(map(_is_code, units))
        and not any(map(_is_code, tiers))
        and all(" " not in t for t in tiers)
    ):
        return [f"{tier} {unit}" for tier in tiers for unit in sorted(units)]
    parts = Counter(word for name in nouns if " " in name for word in name.split())
    return [name for name in nouns if parts[name] < 2]


def _unannounced(source: Source, nouns: dict[str, str]) -> Iterator[_Sighting]:
    """Names without their noun: a word anywhere, a code after "per la" or opening a line."""
    codes = "|".join(re.escape(name) for name in sorted(nouns, key=len, reverse=True) if _is_code(name))
    spelt = "|".join(re.escape(name) for name in sorted(nouns, key=len, reverse=True) if not _is_code(name))
    patterns = [rf"\b({spelt})\b"] if spelt else []
    if codes:
        patterns.append(
            rf"(?:\b(?:la|alla|della|sulla) |\bl['’]|\(|; |^- |^)({codes})(?=[,;:).]| [a-z(]|$)(?!\.\w|[.)] [A-Z]{{2}})"
        )
        # The label of a row in a flattened table.
        patterns.append(rf"(?<=[^.:] )({codes})(?=(?:, (?:{codes}))* (?:[Ee]uro |€ ?)?\d+[,./\d]{{2}})")
    for pattern in patterns:
        for found in re.finditer(pattern, source.text, re.MULTILINE):
            opens_line = (
                source.text[found.start() - 1] == "\n"
                and found[0] in (found[1], f"- {found[1]}")
                and _is_code(found[1])
            )
            if not opens_line or source.text[found.end() : found.end() + 1] == ":":
                yield from _list_from(source, found.start(1), found.end() + 200, "classe", plural=False)


def find_classes(source: Source) -> NamedClasses:
    sightings = [*_after_nouns(source), *_before_shares(source), *_in_cells(source)]
    sightings = [s for s in sorted(sightings) if not _is_elsewhere(source, s)]
    nouns = _settled(sightings)
    names = _combined(nouns)
    shared = Counter(word for name in names if " " in name for word in name.split())
    nouns |= {word: "classe" for word, count in shared.items() if count > 1}
    meanings = {
        _root(name): frozenset([name] if name in names else [full for full in names if name in full.split()])
        for name in [*nouns, *names]
    }
    mentions: list[Mention] = []
    for sighting in sorted([*sightings, *_unannounced(source, nouns)]):
        start, end = sighting.span
        first = sighting.name.split()[0]
        if _root(sighting.name) not in meanings:
            end = start + len(first)
        value = meanings.get(_root(sighting.name)) or meanings.get(_root(first))
        if value and start < source.extent.end and (not mentions or start >= mentions[-1].end):
            mentions.append(Mention(start, end, _CLASS_TAGS, value=value))
    return NamedClasses(names, [m for m in mentions if m.start >= source.extent.start])


_OF_ANOTHER_FUND = re.compile(r" (?:del|di) (?:altro )?(?:fondo|comparto) ")


def _is_elsewhere(source: Source, sighting: _Sighting) -> bool:
    """A class of a fund that the document only refers to, such as the target of a merger."""
    other = _OF_ANOTHER_FUND.match(source.folded, sighting.span.end)
    if not other or source.text[other.end()].islower() or source.text[other.start() : other.end()].isupper():
        return False
    return not any(m.is_a(FUND) for m in source.overlapping(other.end(), other.end() + 3))
