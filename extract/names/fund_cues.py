"""What speaks for or against a name's being a fund's, at each place where it stands."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from enum import Enum, auto

from regolario.extract.document import Span
from regolario.extract.mentions.mention import PERCENT
from regolario.extract.names.fund_candidates import KIND_WORDS, Place, introduces_funds
from regolario.extract.names.proper import name_at
from regolario.extract.outline.topics import FEE_TOPICS
from regolario.extract.source import Source

_HAS_COMPARTMENTS = re.compile(
    r"[^.;:\n]{0,40}? (?:e un|si articola|si compone)[^.;\n]{0,150}?"
    r"(?:multi.?comparto|(?:articolat|suddivis|ripartit|compost)o (?:\w+ ){1,3}comparti|a comparti)"
)


class Cue(Enum):
    DECLARED = auto()
    TABLED = auto()
    NOUN = auto()
    SUBJECT = auto()
    PRICED = auto()
    COVER = auto()
    HEADING = auto()
    IDENTITY = auto()
    COMPARTMENT = auto()
    UMBRELLA = auto()
    HOUSE = auto()
    # Against:
    COMPANY = auto()
    GROUP = auto()
    CLASS = auto()
    ELSEWHERE = auto()


_FUNDS = r"(?:fond[oi]|compart(?:iment)?[oi]|oicvm|oicr|fia)"
_MARK = r"(?:- |• ?|\(?(?:\d{1,2}|[a-z]|[ivx]{2,4})[.)] )?"
_ARTICLE = r"(?:(?:il |i )?(?:fond[oi]|compart[oi])(?: n\. ?\d\d?| \d\d?)?(?: [-:])? +)?"
_SHEET = r"(?:scheda|allegato|appendice)(?: tecnica| speciale)?(?: n\.)?(?: ?\d\d?| [a-z]| [ivx]{2,4})?(?: ?[-:.])? "
_OPENS_SHEET = re.compile(_SHEET)
_AGAINST_BEFORE = {
    Cue.GROUP: re.compile(
        r"\b(?:(?:sistem[ai]|line[ae]|famiglia|gamma)(?: di fondi)?|gruppo|denominazione (?:collettiva|comune)) +$"
    ),
    Cue.CLASS: re.compile(
        r"\b(?:class[ei]|categori[ae]|serie|quote|tipo|fasci?[ae]|indic[ei])(?: di quote)? +$"
    ),
    Cue.ELSEWHERE: re.compile(
        rf"(?:\bgia|\bex|precedentemente|in precedenza|fino al [\w./° ]{{6,20}}?\d{{4}})(?: denominat[oi])? +{_ARTICLE}$"
        rf"|(?:incorpora(?:to|ndo|zione)?|fusione|fuso|conflui\w+|gia (?:amministra|gestisce))\b[^.;:\n]{{0,45}}"
        rf"{_FUNDS} +(?:denominato +)?$|\b(?:precedente|master|predecessore)\b[^.;\n]{{0,40}}$"
    ),
}
_COMPANY_AFTER = re.compile(
    r"(?: [a-z&()]+){0,3}?,?[ \n](?:- )?(?:s\.? ?g\.? ?r|s\.? ?p\.? ?a\b|s\.c?\.?a\.|societa di gestione del risparmio)"
)
_GONE = re.compile(
    r" ?,? (?:(?:che )?e stato |ora |oggi |gia )?(?:incorporato|fuso|liquidato|confluito|chiuso all|cessato|estinto)\w*\b"
    r"|[^.;\n]{0,90}?(?:(?:regolamento|documento) non si applica|non e piu disciplinat)|[^.;\n]{0,70}?(?:separato|altro|proprio|distinto) regolamento"
)
_NOUN_BEFORE = re.compile(rf"\b({_FUNDS}){KIND_WORDS}(?: (?:n\. ?)?\d\d? [-:])?[ ,\n]+$")
_ACTS_AS_FUND = re.compile(
    r" ?(?: ?\([^()\n]{0,80}\))?,? (?:invest(?:e|ono)|mira(?:no)?|persegu(?:e|ono)|si (?:propon|rivolg|prefigg)\w+"
    r"|distribuisc\w+|emett(?:e|ono)|ha(?:nno)? (?:durata|(?:per|come) (?:scopo|obiettivo))|ricerca(?:no)?"
    r"|e (?:investito|orientato|rivolto|a[d ]+(?:accumul|distribu)\w+)|seleziona(?:no)?|punta(?:no)?|adotta(?:no)?)\b"
)
_DECLARES = re.compile(
    rf"(?:\b(?:denominat[oaie](?: rispettivamente)?|si chiama(?:no)?|nome di|denominazione (?:e|di))[ :\n]+"
    rf"|\b(?:denominazion[ei]|nom[ei])\b[^.:\n\t]{{0,45}}(?:[:.\t\n]|\n:)[ \t\n]*"
    rf"|\b(?:fondi|comparti|oicvm|fia|appartengono|fanno parte|compongono|disciplina)\b(?:[^.:\n\t]|\.(?! )){{0,170}}:[ \t\n]*"
    rf"(?:[^\n.]{{0,20}}(?:linea|sistema|famiglia|fondi)\b[^\n.]{{0,50}}\n)?"
    rf"|\b(?:istitui(?:to|sce)|gestisce|disciplina)\b[^.:;\n]{{0,30}} {_FUNDS}{KIND_WORDS},? +"
    rf"|(?:^|\n){_FUNDS}[:\t. ]+){_MARK}{_ARTICLE} ?$"
)
_DECLARES_SEVERAL = re.compile(r"\b(?:fondi|comparti|oicvm|fia)\b[^.:;\n]{0,90}$")
_OTHER_THING = re.compile(
    r"\b(?:class[ei]|fasce|servizi|indic[ei]|parametr|pian[oi]|strument|titoli|valut|categori|quote|conto|quotidian|sito"
    r"|sede|depositari|gestore|parti|paesi|mercati|collocat|societa di)(?!.*(?:fond|compart|oicvm|fia\b))",
    re.DOTALL,
)
_DECLARED_AFTER = re.compile(
    rf" ?(?:,? \(?(?:gia|ora|in breve)[^()\n.]{{0,70}}\)?)?(?: ?\((?:di seguito,? |d ora in \w+,? )?(?:anche )?"
    rf"(?:il|i) +(?:fond[oi]|compart[oi]) ?\)|(?:,| -| e| sono|\n) ?(?:un |due |tre )?{_FUNDS} "
    r"(?:comun|apert|di |d |italian|mobiliar|alternativ|chius|armonizz|immobiliar|riservat))"
)
_RUNS_ON = re.compile(
    r" ?\+?(?: ?\((?:[^()\n]|\([^()\n]{0,60}\)){0,200}\)){0,2}+"
    r"(?:,? (?:gia|ora|in breve|in forma abbreviata)[^,;•\n]{0,90}+)?+"
    rf"(?:[,;]?(?: ed?| nonche)?| [-•·]|[^•\n\t]{{0,200}}•|,[^;.\n\t]{{0,200}};(?: ed?)?)[ \t\n]+{_MARK}{_ARTICLE} ?"
)
_LINE_OPENING = re.compile(rf"(?:(?:art\w*\.? )?[\divxabc.]{{1,8}}\)? (?:- )?|{_SHEET})?{_MARK}{_ARTICLE} ?")
_LINE_CLOSING = re.compile(r" ?\+?\.?(?: ?\([^()\n]*\))?[.:;]?")
_COLUMN_TITLE = re.compile(
    r"(?:denominazione|nome)(?: attuale)?(?: de[il] (?:fond|compart)[oi])?|(?:fond|compart|compartiment)[oi](?: ?(?:/|e) ?\w+)?"
)
_RATE_FOLLOWS = re.compile(r" ?\+?(?: ?\([^()\n]{0,40}\))?[ :.\n-]+(?:classe \w+[ :]+)?\d{1,2},\d+ ?%")
_RATE_PRECEDES = re.compile(rf"%(?: annu[oa])? per +{_ARTICLE}$")
_ITEM_ENDS = re.compile(r" ?\+?(?: ?[(*•,;.\t\n]| - | class[ei]\b| ed? | (?:gia|ora)\b)")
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
_ROW_LABELS = ("manager", "depositary", "life", "unit_value", "nav_calculation", "published")
_COVER_LENGTH = 1000


class _Cells:
    """The cues that come from a name's place in a table."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._cues: dict[Span, set[Cue]] = {}
        for node, segment in source.segments():
            if rows := segment.block.rows:
                priced = not node.topics.isdisjoint(FEE_TOPICS)
                for line in (*rows, *zip(*rows, strict=True)):
                    self._read(list(dict.fromkeys(line)), priced)
        self._spans = sorted(cell for cell in self._cues if cell.start < cell.end)

    def _read(self, line: list[Span], priced: bool) -> None:
        source, found = self._source, set[Cue]()
        rates = priced and any(m.unit == PERCENT for cell in line[1:] for m in source.within(*cell)[:1])
        labels = sum(any(m.is_a(*_ROW_LABELS) for m in source.within(*cell)) for cell in line[1:])
        for position, cell in enumerate(line):
            own = self._cues.setdefault(cell, set())
            own |= found | ({Cue.PRICED} if rates and position < 2 else set())
            if position < 2 and cell.end - cell.start < 40:
                title = source.folded[cell.start : cell.end].rstrip(": ")
                if _COLUMN_TITLE.fullmatch(title) and labels < 2:
                    found |= {Cue.TABLED, Cue.COMPARTMENT} if "compart" in title else {Cue.TABLED}
                elif title in ("classe", "classi") and not rates and source.text[cell.start - 1] == "\t":
                    found.add(Cue.CLASS)
                elif any(m.is_a("superseded") for m in source.within(*cell)):
                    found.add(Cue.ELSEWHERE)

    def cues(self, name: Span) -> set[Cue]:
        cell = self._spans[bisect_right(self._spans, (name.start + 1, 0)) - 1] if self._spans else None
        if cell is None or not cell.start <= name.start < cell.end:
            return set()
        folded = self._source.folded
        fills = _LINE_OPENING.fullmatch(folded, cell.start, name.start) and _ITEM_ENDS.match(folded, name.end)
        return self._cues[cell] if fills else self._cues[cell] & {Cue.ELSEWHERE}


def _line_start(source: Source, offset: int) -> int:
    return max(source.text.rfind("\n", max(offset - 400, 0), offset) + 1, offset - 400, source.extent.start)


def _opens_line(source: Source, name: Span) -> bool:
    return bool(_LINE_OPENING.fullmatch(source.folded, _line_start(source, name.start), name.start))


def _ends_line(source: Source, name: Span) -> bool:
    rest = _LINE_CLOSING.match(source.folded, name.end, name.end + 150)
    return bool(rest) and source.folded.startswith("\n", rest.end() if rest else 0)


def _is_heading(source: Source, name: Span) -> bool:
    heading = source.node_at(name.start).heading
    return (
        heading is not None
        and heading.start == name.start
        and source.node_at(name.start).topic != "identity"
        and name.start > source.extent.start + _COVER_LENGTH
    )


def _follows(source: Source, last: Span, name: Span) -> bool:
    """Whether a name is the next item of the list that the last one stands in."""
    if name.start - last.end > 420:
        return False
    if gap := _RUNS_ON.fullmatch(source.folded, last.end, name.start):
        if "\n" not in gap[0] and "\t" not in gap[0]:
            return True
        in_cells = (
            "\t" in (source.text[last.start - 1], source.text[name.end : name.end + 1]) and "\n" in gap[0]
        )
        if not in_cells and _ITEM_ENDS.match(source.folded, name.end) and not _is_heading(source, name):
            return True
    line = _line_start(source, name.start)
    listed = source.text[line] in "-•(" or re.match(r"\w{1,3}[.)] ", source.text[line : line + 5])
    lines = source.text.count("\n", last.end, name.start)
    return bool(listed) and lines == 1 and _opens_line(source, name) and _opens_line(source, last)


def lists_of(source: Source, places: list[Place]) -> list[list[Place]]:
    """The places, grouped where they are items of one list. What an item says in passing is left apart."""
    lists: list[list[Place]] = []
    for place in places:
        home = next((run for run in lists[-4:] if _follows(source, run[-1].span, place.span)), None)
        if home is None:
            lists.append([place])
        else:
            home.append(place)
    return lists


def _shared_cues(source: Source, run: list[Place]) -> Iterator[Cue]:
    """What stands before the first name of a list, or after the last, is said of them all."""
    first, last, folded = run[0].span, run[-1].span, source.folded
    before = folded[max(first.start - 260, source.extent.start) : first.start]
    node = source.node_at(first.start)
    noun = _NOUN_BEFORE.search(before[-130:])
    if (
        noun
        and noun[1] in ("fondi", "comparti")
        and len(run) == 1
        and re.match(r"[”»\"]\n[^“«\"]", source.text[last.end : last.end + 3])
    ):
        # One name for several funds is their family's.
        return
    if noun:
        yield from (Cue.NOUN, Cue.COMPARTMENT) if noun[1].startswith("compart") else (Cue.NOUN,)
    if len(run) == 1 and _HAS_COMPARTMENTS.match(folded, last.end):
        yield Cue.UMBRELLA
    if _ACTS_AS_FUND.match(folded, last.end):
        yield Cue.SUBJECT
    if not node.topics.isdisjoint(FEE_TOPICS) and (
        _RATE_FOLLOWS.match(folded, last.end) or _RATE_PRECEDES.search(before[-40:])
    ):
        yield Cue.PRICED
    if _opens_line(source, first) and _ends_line(source, last):
        on_cover = first.start < source.extent.start + _COVER_LENGTH and not node.topics - {"other"}
        yield Cue.COVER if on_cover else Cue.HEADING
        if (
            _OPENS_SHEET.match(folded, _line_start(source, first.start), first.start)
            and not node.topics & FEE_TOPICS
        ):
            yield from (Cue.TABLED, Cue.COMPARTMENT) if "multicompart" in folded else (Cue.TABLED,)
    if introduces_funds(source, node, first.start):
        yield Cue.IDENTITY
        lead = _DECLARES.search(before) or (len(run) > 1 and _DECLARES_SEVERAL.search(before))
        said = before[max(lead.start() - 25, 0) :].rpartition(". ")[2] if lead else ""
        said = said if lead and "denominat" in lead[0] else lead[0] if lead else ""
        other = _OTHER_THING.search(said)
        if other and other[0].startswith(("class", "fasce", "categori")) and "denominat" in said:
            yield Cue.CLASS
        elif (lead and not other) or _DECLARED_AFTER.match(folded, last.end):
            yield Cue.DECLARED
            if said.rfind("compart") > said.rfind("fond") and "multicompart" not in said:
                yield Cue.COMPARTMENT


def _against(source: Source, name: Span) -> set[Cue]:
    before = source.folded[max(name.start - 80, 0) : name.start]
    found = {cue for cue, pattern in _AGAINST_BEFORE.items() if pattern.search(before)}
    if source.folded.startswith(
        ("sistema ", "linea ", "famiglia ", "gamma "), name.start
    ) and not _NOUN_BEFORE.search(before):
        found.add(Cue.GROUP)
    if (
        (form := _COMPANY_AFTER.match(source.folded, name.end))
        and not source.folded.startswith("\nsocieta", name.end)
        and not any(word.islower() for word in source.text[name.end : form.end()].split()[:1])
    ):
        found.add(Cue.COMPANY)
    if _GONE.match(source.folded, name.end):
        found.add(Cue.ELSEWHERE)
    return found


def _is_part_of_a_longer_name(source: Source, name: Span, starts: set[int]) -> bool:
    text = source.text
    if not re.match(r" [A-ZÀ-Ý\d]", text[name.end : name.end + 2]) or name.end + 1 in starts:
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
    known = source.within(start, end) and not _ACTS_AS_FUND.match(source.folded, end)
    return not (
        _ITEM_ENDS.match(source.folded, end)
        or _ACTS_AS_FUND.match(source.folded, end)
        or _RATE_FOLLOWS.match(source.folded, end)
    ) or bool(known and source.text[end : end + 1] in ".:")


def weighed_lists(source: Source, places: list[Place]) -> list[dict[Place, set[Cue]]]:
    """Each list of names, with the cues of every item. A place that speaks against a name says nothing for it."""
    places = [place for place in places if not _is_an_ordinary_word(source, place)]
    cells, starts = _Cells(source), {place.span.start for place in places}
    against = {place: _against(source, place.span) for place in places}
    whole = [p for p in places if not against[p] and not _is_part_of_a_longer_name(source, p.span, starts)]
    lists = [{place: cues} for place, cues in against.items() if cues]
    for run in lists_of(source, whole):
        shared = set(_shared_cues(source, run))
        tabled = {place: cells.cues(place.span) for place in run}
        lists.append({p: own & {Cue.ELSEWHERE, Cue.CLASS} or own | shared for p, own in tabled.items()})
    return lists
