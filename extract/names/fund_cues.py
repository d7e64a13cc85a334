"""What speaks for or against a name's being a fund's, at each place where it stands."""

import re
from collections.abc import Iterator

from regolario.extract.document import Span
from regolario.extract.names.cell_cues import CellCues
from regolario.extract.names.cue import Cue
from regolario.extract.names.fund_candidates import KIND_WORDS, Place, introduces_funds
from regolario.extract.names.fund_lists import (
    ARTICLE,
    COVER_LENGTH,
    ITEM_ENDS,
    MARK,
    SHEET,
    ends_line,
    line_start,
    lists_of,
    opens_line,
)
from regolario.extract.names.proper import name_at
from regolario.extract.outline.topics import FEE_TOPICS
from regolario.extract.outline.tree import Node
from regolario.extract.source import Source

_FUNDS = r"(?:fond[oi]|compart(?:iment)?[oi]|oicvm|oicr|fia)"
_OPENS_SHEET = re.compile(SHEET)
_AGAINST_BEFORE = {
    Cue.GROUP: re.compile(
        r"\b(?:(?:sistem[ai]|line[ae]|famiglia|gamma)(?: di fondi)?|gruppo"
        r"|denominazione (?:collettiva|comune)) +$"
    ),
    Cue.CLASS: re.compile(
        r"\b(?:class[ei]|categori[ae]|serie|quote|tipo|fasci?[ae]|indic[ei])(?: di quote)? +$"
    ),
    Cue.ELSEWHERE: re.compile(
        r"in forma abbreviata,? +$|"
        rf"(?:\bgia|\bex|precedentemente|in precedenza|fino al [\w./° ]{{6,20}}?\d{{4}})"
        rf"(?: denominat[oi])? +{ARTICLE}$"
        r"|(?:incorpora(?:to|ndo|zione)?|fusione|fuso|conflui\w+"
        rf"|gia (?:amministra|gestisce))\b[^.;:\n]{{0,45}}"
        rf"{_FUNDS} +(?:denominato +)?$|\b(?:precedente|master|predecessore)\b[^.;\n]{{0,40}}$"
    ),
}
_COMPANY_AFTER = re.compile(
    r"(?: [a-z&()]+){0,3}?,?[ \n](?:- )?"
    r"(?:s\.? ?g\.? ?r|s\.? ?p\.? ?a\b|s\.c?\.?a\.|societa di gestione del risparmio)"
)
_GONE = re.compile(
    r" ?,? (?:(?:che )?e stato |ora |oggi |gia )?"
    r"(?:incorporato|fuso|liquidato|confluito|chiuso all|cessato|estinto)\w*\b"
    r"|[^.;\n]{0,90}?(?:(?:regolamento|documento) non si applica|non e piu disciplinat)"
    r"|[^.;\n]{0,70}?(?:separato|altro|proprio|distinto) regolamento"
)
_NOUN_BEFORE = re.compile(rf"\b({_FUNDS}){KIND_WORDS}(?: (?:n\. ?)?\d\d? [-:])?[ ,\n]+$")
_ACTS_AS_FUND = re.compile(
    r" ?(?: ?\([^()\n]{0,80}\))?,? "
    r"(?:invest(?:e|ono)|mira(?:no)?|persegu(?:e|ono)|si (?:propon|rivolg|prefigg)\w+"
    r"|distribuisc\w+|emett(?:e|ono)|ha(?:nno)? (?:durata|(?:per|come) (?:scopo|obiettivo))|ricerca(?:no)?"
    r"|e (?:investito|orientato|rivolto|a[d ]+(?:accumul|distribu)\w+)|seleziona(?:no)?|punta(?:no)?"
    r"|adotta(?:no)?)\b"
)
_DECLARES = re.compile(
    rf"(?:\b(?:denominat[oaie](?: rispettivamente)?|si chiama(?:no)?|nome di|denominazione (?:e|di))[ :\n]+"
    rf"|\b(?:denominazion[ei]|nom[ei])\b[^.:\n\t]{{0,45}}(?:[:.\t\n]|\n:)[ \t\n]*"
    r"|\b(?:fondi|comparti|oicvm|fia|appartengono|fanno parte|compongono|disciplina)\b"
    rf"(?:[^.:\n\t]|\.(?! )){{0,170}}:[ \t\n]*"
    rf"(?:[^\n.]{{0,20}}(?:linea|sistema|famiglia|fondi)\b[^\n.]{{0,50}}\n)?"
    rf"|\b(?:istitui(?:to|sce)|gestisce|disciplina)\b[^.:;\n]{{0,30}} {_FUNDS}{KIND_WORDS},? +"
    rf"|(?:^|\n){_FUNDS}[:\t. ]+){MARK}{ARTICLE} ?$"
)
_DECLARES_SEVERAL = re.compile(r"\b(?:fondi|comparti|oicvm|fia)\b[^.:;\n]{0,90}$")
_OTHER_THING = re.compile(
    r"\b(?:class[ei]|fasce|servizi|indic[ei]|parametr|pian[oi]|strument|titoli|valut|categori|quote|conto"
    r"|quotidian|sito"
    r"|sede|depositari|gestore|parti|paesi|mercati|collocat|societa di)(?!.*(?:fond|compart|oicvm|fia\b))",
    re.DOTALL,
)
_DECLARED_AFTER = re.compile(
    rf" ?(?:,? \(?(?:gia|ora|in breve|in forma abbreviata)[^()\n.]{{0,70}}\)?)?"
    r"(?: ?\((?:di seguito,? |d ora in \w+,? )?(?:anche )?"
    rf"(?:il|i) +(?:fond[oi]|compart[oi]) ?\)|(?:,| -| e| sono|\n) ?(?:un |due |tre )?{_FUNDS} "
    r"(?:comun|apert|di |d |italian|mobiliar|alternativ|chius|armonizz|immobiliar|riservat))"
)
_RATE_FOLLOWS = re.compile(r" ?\+?(?: ?\([^()\n]{0,40}\))?[ :.\n-]+(?:classe \w+[ :]+)?\d{1,2},\d+ ?%")
_RATE_PRECEDES = re.compile(rf"%(?: annu[oa])? per +{ARTICLE}$")
_TITLE_WORDS = (
    "fee",
    "fee_noun",
    "named_fee",
    "index",
    "column_title",
    "weight",
    "yearly",
    "income",
    "register",
    "in_force",
    "approved",
)
_MID_SENTENCE = re.compile(r"[a-zà-ÿ,;] $|[“«\"‘]$")
_HAS_COMPARTMENTS = re.compile(
    r"[^.;:\n]{0,40}? (?:e un|si articola|si compone)[^.;\n]{0,150}?"
    r"(?:multi.?comparto|(?:articolat|suddivis|ripartit|compost)o (?:\w+ ){1,3}comparti|a comparti)"
)

_QUOTE_ENDS_LINE = re.compile(r"[”»\"]\n[^“«\"]")
_CAPITAL_FOLLOWS = re.compile(r" [A-ZÀ-Ý\d]")
_GROUP_OPENINGS = ("sistema ", "linea ", "famiglia ", "gamma ")
_OPENS_COMPARTMENT = re.compile(r"\bcomparto +$")
_OTHER_FUNDS_BEFORE = re.compile(rf"gestisce (?:altresi|anche|inoltre) (?:i |il )?{_FUNDS} +$")
_OTHER_FUNDS_AFTER = re.compile(
    r" ?(?:, gia gestit[oi] da [^,\n]{0,60},)? "
    r"(?:(?:e|sono)(?: stat[oi])? (?:fus|incorporat)[oi]|assume il nome)"
)


def _line_cues(source: Source, node: Node, first: Span) -> Iterator[Cue]:
    """For names that have their lines to themselves."""
    on_cover = first.start < source.extent.start + COVER_LENGTH and not node.topics - {"other"}
    yield Cue.COVER if on_cover else Cue.HEADING
    titles_sheet = _OPENS_SHEET.match(source.folded, line_start(source, first.start), first.start)
    if _OPENS_COMPARTMENT.search(source.folded, line_start(source, first.start), first.start):
        yield from (Cue.TABLED, Cue.COMPARTMENT)
    elif titles_sheet and not node.topics & FEE_TOPICS:
        yield Cue.TABLED
        if "multicompart" in source.folded:
            yield Cue.COMPARTMENT


def _declaring_words(before: str, several: bool) -> str | None:
    """The words that announce the names; for "denominato", with the noun that it qualifies."""
    lead = _DECLARES.search(before) or (_DECLARES_SEVERAL.search(before) if several else None)
    if not lead:
        return None
    return before[max(lead.start() - 25, 0) :].rpartition(". ")[2] if "denominat" in lead[0] else lead[0]


def _declaration_cues(source: Source, run: list[Place], before: str) -> Iterator[Cue]:
    said = _declaring_words(before, several=len(run) > 1)
    other = _OTHER_THING.search(said or "")
    if said and other and other[0].startswith(("class", "fasce", "categori")) and "denominat" in said:
        yield Cue.CLASS
    elif (said is not None and not other) or _DECLARED_AFTER.match(source.folded, run[-1].span.end):
        yield Cue.DECLARED
        if said and said.rfind("compart") > said.rfind("fond") and "multicompart" not in said:
            yield Cue.COMPARTMENT


def _shared_cues(source: Source, run: list[Place]) -> Iterator[Cue]:
    """What stands before the first name of a list, or after the last, is said of them all."""
    first, last, folded = run[0].span, run[-1].span, source.folded
    before = folded[max(first.start - 260, source.extent.start) : first.start]
    node = source.node_at(first.start)
    if _OTHER_FUNDS_BEFORE.search(before[-40:]) or _OTHER_FUNDS_AFTER.match(folded, last.end):
        yield Cue.ELSEWHERE
        return
    if noun := _NOUN_BEFORE.search(before[-130:]):
        if (
            noun[1] in ("fondi", "comparti")
            and len(run) == 1
            and _QUOTE_ENDS_LINE.match(source.text, last.end)
        ):
            # One name for several funds is their family's.
            return
        yield Cue.NOUN
        if noun[1].startswith("compart"):
            yield Cue.COMPARTMENT
    if len(run) == 1 and _HAS_COMPARTMENTS.match(folded, last.end):
        yield Cue.UMBRELLA
    if _ACTS_AS_FUND.match(folded, last.end):
        yield Cue.SUBJECT
    among_fees = not node.topics.isdisjoint(FEE_TOPICS)
    if among_fees and (_RATE_FOLLOWS.match(folded, last.end) or _RATE_PRECEDES.search(before[-40:])):
        yield Cue.PRICED
    if opens_line(source, first) and ends_line(source, last):
        yield from _line_cues(source, node, first)
    if introduces_funds(source, node, first.start):
        yield Cue.IDENTITY
        yield from _declaration_cues(source, run, before)


def _has_legal_form(source: Source, name: Span) -> bool:
    form = _COMPANY_AFTER.match(source.folded, name.end)
    if not form or source.folded.startswith("\nsocieta", name.end):
        return False
    return not any(word.islower() for word in source.text[name.end : form.end()].split()[:1])


def _against(source: Source, name: Span) -> set[Cue]:
    before = source.folded[max(name.start - 80, 0) : name.start]
    found = {cue for cue, pattern in _AGAINST_BEFORE.items() if pattern.search(before)}
    if source.folded.startswith(_GROUP_OPENINGS, name.start) and not _NOUN_BEFORE.search(before):
        found.add(Cue.GROUP)
    if _has_legal_form(source, name):
        found.add(Cue.COMPANY)
    if _GONE.match(source.folded, name.end) and not before.endswith(" in "):
        found.add(Cue.ELSEWHERE)
    return found


def _is_part_of_a_longer_name(source: Source, name: Span, starts: set[int]) -> bool:
    text = source.text
    if not _CAPITAL_FOLLOWS.match(text, name.end) or name.end + 1 in starts:
        return False
    found = name_at(text, name.start, name.end + 40)
    return bool(found and found[0].end > name.end)


def _is_an_ordinary_word(source: Source, place: Place) -> bool:
    """A capital at the start of a sentence or cell does not make a name."""
    start, end = place.span
    titles = (*_TITLE_WORDS, "subscription", "redemption", "switch") if len(place.key) == 1 else _TITLE_WORDS
    if any(m.is_a(*titles) for m in source.within(start, start + 1)):
        return not _NOUN_BEFORE.search(source.folded[max(start - 20, 0) : start])
    if len(place.key) > 1 or _MID_SENTENCE.search(source.text[max(start - 4, 0) : start]):
        return False
    if _ACTS_AS_FUND.match(source.folded, end):
        return False
    if not (ITEM_ENDS.match(source.folded, end) or _RATE_FOLLOWS.match(source.folded, end)):
        return True
    return bool(source.within(start, end)) and source.text[end : end + 1] in ".:"


def weighed_lists(source: Source, places: list[Place]) -> list[dict[Place, set[Cue]]]:
    """Each list of names, with every item's cues. A place that speaks against a name says nothing for it."""
    places = [place for place in places if not _is_an_ordinary_word(source, place)]
    cells, starts = CellCues(source), {place.span.start for place in places}
    against = {place: _against(source, place.span) for place in places}
    whole = [p for p in places if not against[p] and not _is_part_of_a_longer_name(source, p.span, starts)]
    lists = [{place: cues} for place, cues in against.items() if cues]
    for run in lists_of(source, whole):
        shared = set(_shared_cues(source, run))
        tabled = {place: cells.cues(place.span) for place in run}
        lists.append({p: own & {Cue.ELSEWHERE, Cue.CLASS} or own | shared for p, own in tabled.items()})
    return lists
