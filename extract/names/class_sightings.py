"""The places where the name of a share class may stand: after its noun, before "shares", or in a cell."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from regolario.extract.document import Span
from regolario.extract.mentions.folding import fold, word_set
from regolario.extract.mentions.mention import FUND
from regolario.extract.names.proper import ISIN
from regolario.extract.source import Source

_NOUN = re.compile(
    r"\b(?:(class[ei]|cl\.|categori[ae]|serie|fascia|versione)(?: di quote)?(?:,? denominat[ae])?"
    r"(?: rispettivamente)?:?"
    r"|(?:quot[ae]|quell[ae])(?: di (tipo|categoria))?(?! di class)) "
)
_SHARES = re.compile(r" shares\b")
_WORD = r"[A-ZÀ-Ý][A-Za-zà-ÿ\d]{0,19}(?:[-_][A-Za-z\d]{1,8})?\+?"
_NAME = re.compile(
    rf"[“«\"‘'] ?(?:[Cc]lasse )?([^“”«»\"'’\n\t]{{1,30}}?) ?[”»\"’']"
    rf"|({_WORD})(?![\w'’]|\.\w)( {_WORD}(?![\w'’]|\.\w))?"
)
_LIST_GAP = re.compile(
    r"(?: \([^()\n]{0,80}\))?(?:,? (?:ed?|o|e/o|nonche|ne) |, | ?/ ?| - )"
    r"(?:(?:per |a |di )?(?:la|le|alla|della) |(?:per )?l )?"
)
_NAME_BEFORE = re.compile(rf"({_WORD})$")
_GAP_BEFORE = re.compile(r"(?:,| ed?) (?:(?:per )?le )?$")
_COLUMN_TITLE = re.compile(
    r"(?:class[ei]|serie|categori[ae](?= di quot)|tipo(?= di quot))(?: di quot[ae])?(?: [a-z]{4,12})?"
)
_CELL_LEAD = re.compile(
    r"(?:sol[oa] )?(?:(?:quote )?(?:di )?(?:class[ei]|cl\.|versione|fascia|serie|categoria|tipo) |quote )?"
)
_NOT_A_NAME = word_set(
    """classe classi serie categoria quota quote fondo fondi comparto comparti di del della dei delle ed
    il la le lo gli un una in per con che non si ad al alla dal da sono ha hanno puo possono tutte tutti
    euro sgr oicr oicvm fia isin nav pac art commissione commissioni provvigione importo versamento
    aliquota shares ciascuna ogni unica minimo destinatari proventi assogestioni morningstar rimborsate
    residue oggetto denominazione caratteristiche ai nel nella se sul sulla ex sia anno valore fino oltre
    nessuna primo inizio operazione voce data importi versamenti sottoscrizione rimborso valuta codice
    soglia scadenza gestione politica parametro benchmark durata scopo limiti rischio durante dopo"""
)
_OF_ANOTHER_FUND = re.compile(r" (?:del|di) (?:altro )?(?:fondo|comparto) ")
_CATEGORY_OF_UNITS = re.compile(
    r"categori\w? di quote|quote (?:di|della) categori|quote[^.]{0,40} (?:due|tre|quattro) categorie"
)
_SERIES_OF_UNITS = re.compile(
    r"serie\w? di quote|quote (?:di|della) serie|quote[^.]{0,40} (?:due|tre|quattro) serie"
)
_SINGULAR_NOUNS = ("classe", "cl.", "categoria")
_LEAST_SHARE_OF_NAMES = 0.75
_OF_SECURITIES = re.compile(r"(?:azioni|titoli|obbligazioni|note) di classe +$")
_RENAMED = re.compile(r" (?:sono|e)(?: stat[ae])? ridenominat")


class Sighting(NamedTuple):
    span: Span
    name: str
    noun: str
    firm: bool = True


def is_code(name: str) -> bool:
    return len(name) <= 2 or (len(name) <= 5 and not any(map(str.islower, name)))


def _is_initials(name: str) -> bool:
    """In capitals among ordinary text, "AD" or "LA" is a name and not a word."""
    return len(name) == 2 and name.isupper()


def _is_in_a_fund_name(source: Source, offset: int) -> bool:
    return any(m.is_a(FUND) for m in source.overlapping(offset, offset + 1))


def _is_ordinary_word(source: Source, word: str, second: str, noun: str, in_capitals: bool) -> bool:
    if word == "È" or ISIN.fullmatch(word):
        return True
    if fold(word) in _NOT_A_NAME:
        recurs = len(word) == 2 and source.text.count(f"lasse {word} ") > 1
        return in_capitals or not (recurs or _is_initials(word))
    # "QUOTE E CERTIFICATI", "QUOTE A DISTRIBUZIONE"
    links = word == "E" or (word in ("O", "A") and noun != "classe")
    return in_capitals and links and second.isupper() and len(second) > 2


def _continues_name(word: str, in_capitals: bool) -> bool:
    return fold(word) not in _NOT_A_NAME and not (in_capitals and (word in "EO" or not is_code(word)))


def _name_at(source: Source, start: int, end: int, noun: str) -> Sighting | None:
    found = _NAME.match(source.text, start, end)
    if not found or _is_in_a_fund_name(source, start):
        return None
    if quoted := found[1]:
        named = quoted[0].isupper() and (fold(quoted) not in _NOT_A_NAME or _is_initials(quoted))
        return Sighting(Span(*found.span()), quoted, noun) if named else None
    first, second = found[2], (found[3] or "").strip()
    before = source.text[max(start - 6, 0) : start]
    in_capitals = before.isupper() and any(len(word) > 2 for word in before.split())
    if _is_ordinary_word(source, first, second, noun, in_capitals):
        return None
    name = first
    if second and _continues_name(second, in_capitals) and not _is_in_a_fund_name(source, found.end() - 1):
        name = f"{first} {second}"
    return Sighting(Span(start, start + len(name)), name, noun, firm=not in_capitals or len(first) < 3)


def list_from(source: Source, start: int, end: int, noun: str, plural: bool) -> Iterator[Sighting]:
    """The names listed from here. Later ones are firm only after a plural noun, and if like the first."""
    first = last = _name_at(source, start, end, noun)
    if not first or not last:
        return
    yield first
    while gap := _LIST_GAP.match(source.folded, last.span.end, end):
        quoted = source.text[gap.end() - 1] in '“«"'
        last = _name_at(source, gap.end() - quoted, end, noun)
        if not last:
            return
        alike = plural and "-" not in gap[0] and is_code(last.name) == is_code(first.name)
        yield last if alike else last._replace(firm=False)


def _after_nouns(source: Source) -> Iterator[Sighting]:
    """After "classe" any name is firm; after a looser noun, only a code or a word that keeps coming back."""
    folded, sure_nouns = source.folded, {"classe", "classi", "cl."}
    if _CATEGORY_OF_UNITS.search(folded):
        sure_nouns |= {"categoria", "categorie"}
    if _SERIES_OF_UNITS.search(folded):
        sure_nouns.add("serie")
    loose: list[Sighting] = []
    for found in _NOUN.finditer(folded):
        word, start = found[1] or found[2], found.end()
        sure = word in sure_nouns
        noun = "classe" if sure else "quote"
        for sighting in list_from(source, start, start + 400, noun, plural=word not in _SINGULAR_NOUNS):
            quoted = source.text[sighting.span.start] in '“«"'
            if sure or ((quoted or is_code(sighting.name)) and not found[1]):
                yield sighting
            else:
                loose.append(sighting)
    counts = Counter(sighting.name for sighting in loose if sighting.firm)
    recurring = {name for name, count in counts.items() if count > 1 and not name.isupper()}
    for sighting in loose:
        yield sighting._replace(firm=len(recurring) > 1 and sighting.name in recurring)


def _before_shares(source: Source) -> Iterator[Sighting]:
    for found in _SHARES.finditer(source.folded):
        end = found.start()
        while name := _NAME_BEFORE.search(source.text, max(end - 30, 0), end):
            if fold(name[1]) in _NOT_A_NAME:
                break
            yield Sighting(Span(*name.span()), name[1], "classe", firm=end == found.start())
            gap = _GAP_BEFORE.search(source.folded, max(name.start() - 12, 0), name.start())
            if not gap:
                break
            end = gap.start()


def _cell_names(source: Source, cell: Span) -> list[Sighting]:
    """The names in a cell that holds nothing else."""
    lead = _CELL_LEAD.match(source.folded, *cell)
    start = lead.end() if lead else cell.start
    found = list(list_from(source, start, cell.end, "classe", plural=True)) if cell.end - start < 120 else []
    if not found or source.text[found[-1].span.end : cell.end].strip()[:1] not in ("", "(", "*"):
        return []
    is_title = any(m.is_a("column_title", "fee", "nil") for m in source.within(start, found[-1].span.end))
    return [] if is_title else found


def _under_title(source: Source, line: tuple[Span, ...], names: dict[Span, list[Sighting]]) -> list[Span]:
    """The cells that follow "Classe" in a row or column, if they are mostly names."""
    cells = [cell for cell in dict.fromkeys(line) if cell in names]
    for position, title in enumerate(cells[:2]):
        if _COLUMN_TITLE.fullmatch(source.folded, *title) and not names[title]:
            members = cells[position + 1 :]
            named = sum(bool(names[cell]) for cell in members)
            return members if named >= _LEAST_SHARE_OF_NAMES * len(members) else []
    return []


def _in_cells(source: Source) -> Iterator[Sighting]:
    """A name alone in a cell is firm where its column or row is titled "Classe" and holds only names."""
    for _, segment in source.segments():
        rows = segment.block.rows
        names = {cell: _cell_names(source, cell) for row in rows for cell in row if cell.start < cell.end}
        firm: set[Span] = set()
        for line in (*zip(*rows, strict=True), *rows) if rows else ():
            members = _under_title(source, line, names)
            if line is rows[0] and len(line) > 2:
                # In a header, the words beside "Classe" are other titles.
                members = [cell for cell in members if not names[cell] or is_code(names[cell][0].name)]
            firm.update(members)
        yield from (s._replace(firm=cell in firm) for cell, found in names.items() for s in found)


def _is_elsewhere(source: Source, sighting: Sighting) -> bool:
    """A class of a fund that the document only refers to, such as the target of a merger."""
    start, end = sighting.span
    if _OF_SECURITIES.search(source.folded, max(start - 24, 0), start) or _RENAMED.match(source.folded, end):
        return True
    other = _OF_ANOTHER_FUND.match(source.folded, sighting.span.end)
    if not other or source.text[other.end()].islower() or source.text[other.start() : other.end()].isupper():
        return False
    return not any(m.is_a(FUND) for m in source.overlapping(other.end(), other.end() + 3))


def class_sightings(source: Source) -> list[Sighting]:
    found = sorted([*_after_nouns(source), *_before_shares(source), *_in_cells(source)])
    return [sighting for sighting in found if not _is_elsewhere(source, sighting)]
