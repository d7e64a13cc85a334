"""Decides which names are the document's funds: those for which enough different cues agree."""

import re
from collections import Counter
from dataclasses import dataclass, field

from rapidfuzz.distance import Levenshtein

from regolario.extract.document import Span
from regolario.extract.names.fund_candidates import Key, Place, candidate_places, key_of
from regolario.extract.names.fund_cues import Cue, weighed_lists
from regolario.extract.names.proper import is_generic, name_at
from regolario.extract.source import Source

_WEIGHTS = {
    Cue.DECLARED: 3,
    Cue.TABLED: 3,
    Cue.NOUN: 2,
    Cue.SUBJECT: 2,
    Cue.PRICED: 2,
    Cue.COVER: 2,
    Cue.HOUSE: 2,
    Cue.HEADING: 1,
    Cue.IDENTITY: 1,
}
_AGAINST = frozenset((Cue.COMPANY, Cue.GROUP, Cue.CLASS, Cue.ELSEWHERE))
_CALLED_A_FUND = frozenset((Cue.DECLARED, Cue.TABLED, Cue.NOUN, Cue.SUBJECT, Cue.COVER, Cue.HOUSE))
_ENOUGH = 4
_BEYOND_DOUBT = 8
_RENAMED = re.compile(
    r" {0,2}\+?(?:[,(\n-]|e(?= ora))[ (]?(?:(?P<former>gia|ex|precedentemente|in precedenza|fino al [\w./° ]{6,20}?\d{4})(?: denominato)?"
    r"|(?P<now>ora|ridenominato)(?: denominato)?"
    r"|(?:di seguito|in seguito)?,?(?: ?anche)?,? ?(?:in breve|in forma abbreviata|per brevita)?,?(?: anche)?(?: il)?):? "
)
_GROUP_WORDS = frozenset(("sistema", "linea", "famiglia", "gamma"))
_ONE_FUND = re.compile(r"\b(?:il|del|al|dal|nel|sul) fondo\b")
_SEVERAL_FUNDS = re.compile(
    r"\b(?:(?:i|dei|ai|dai|sui|due|tre) fondi|(?:ciascun|ogni) fondo|compart(?:iment)?[oi])\b"
)


@dataclass
class NamedFund:
    name: str
    span: Span
    key: Key
    former_names: list[str] = field(default_factory=list)
    aliases: list[str] = field(default_factory=list)
    misspellings: list[Span] = field(default_factory=list)


@dataclass
class _Name:
    """`cues` counts the places that give each cue; `cut_short` are places where its last words are left out."""

    key: Key
    places: dict[Span, set[Cue]] = field(default_factory=dict)
    cues: Counter[Cue] = field(default_factory=Counter)
    misspellings: list[Span] = field(default_factory=list)
    cut_short: list[Span] = field(default_factory=list)

    @property
    def score(self) -> int:
        only_on_cover = self.cues[Cue.COVER] and self.cues[Cue.COVER] >= self.cues[Cue.IDENTITY]
        return sum(_WEIGHTS.get(cue, 0) for cue in self.cues) - bool(only_on_cover)

    @property
    def span(self) -> Span:
        """Where it is most plainly introduced."""
        return max(
            self.places,
            key=lambda at: (Cue.DECLARED in self.places[at], Cue.TABLED in self.places[at], -at.start),
        )

    def has(self, *cues: Cue) -> bool:
        return any(cue in self.cues for cue in cues)

    @property
    def is_something_else(self) -> bool:
        against = sum(not cues.isdisjoint(_AGAINST) for cues in self.places.values())
        if self.has(Cue.PRICED) and self.has(Cue.TABLED, Cue.DECLARED, Cue.NOUN) and not self.has(Cue.CLASS):
            return False
        if self.has(Cue.COMPANY, Cue.GROUP, Cue.CLASS) and not self.has(Cue.DECLARED):
            return True
        return against * 2 >= len(self.places) or (
            bool(_GROUP_WORDS.intersection(self.key)) and not self.has(Cue.PRICED, Cue.SUBJECT)
        )


def initials_of(key: Key) -> Key:
    return ("".join(word[0] for word in key),) if len(key) > 2 else ()


def _is_slip_for(one: Key, other: Key) -> bool:
    """A slip of a letter or two in a long name; numbers and numerals must agree."""
    marks = [[w for w in key if len(w) < 4 or not w.isalpha()] for key in (one, other)]
    length = len("".join(one))
    return marks[0] == marks[1] and Levenshtein.distance("".join(one), "".join(other)) <= min(length // 11, 2)


def _mark_houses(source: Source, names: list[_Name]) -> None:
    """Funds of one house begin with its word, which is no ordinary one, and keep coming back."""
    recurring = [n for n in names if len(n.key) > 1 and len(n.places) > 2 and n.has(Cue.IDENTITY)]
    houses = Counter(name.key[0] for name in recurring)
    for house in (word for word, count in houses.items() if count > 1):
        if not re.search(rf" {house}[ ,]", source.text):
            for name in recurring:
                name.cues.update([Cue.HOUSE] * (name.key[0] == house))


def _merge_variants(names: dict[Key, _Name]) -> None:
    """What is said of "Euro Cash" is said of "Alfa Euro Cash", unless the text lists both."""
    likely = [n for n in names.values() if n.score > 1 and n.has(Cue.IDENTITY)]
    likely.sort(key=lambda name: (not name.has(Cue.DECLARED), -name.score))
    for name in sorted(names.values(), key=lambda name: len(name.key)):
        others = [other for other in likely if other is not name and other.key in names]
        longer = [other for other in others if other.key[-len(name.key) :] == name.key]
        fuller = [o for o in others if o.key[: len(name.key)] == name.key and o.has(Cue.DECLARED)]
        declared = name.has(Cue.DECLARED)
        longer = longer or [other for other in others if name.key == initials_of(other.key)]
        if longer and not (declared and not longer[0].has(Cue.DECLARED, Cue.TABLED)):
            if declared and name.has(Cue.PRICED) and all(other.has(Cue.PRICED) for other in longer):
                continue
            shortest = min(longer, key=lambda other: len(other.key))
            shortest.cues.update(cue for cue in name.cues if cue not in _AGAINST)
        elif (
            len(name.places) == 1
            and name.key[:-1] in names
            and len(names[name.key[:-1]].places) > 2
            and not name.has(Cue.PRICED, Cue.TABLED)
        ):
            # Its last word only opens the next sentence.
            names[name.key[:-1]].cues.update(name.cues)
        elif len(fuller) == 1 and len(name.key) > 1 and name.has(Cue.PRICED) and not name.has(Cue.IDENTITY):
            fuller[0].cut_short.append(name.span)
        elif (
            not declared
            and name.score > 1
            and (
                right := next(
                    (
                        o
                        for o in others
                        if o.score >= name.score - 3 * o.has(Cue.DECLARED) and _is_slip_for(o.key, name.key)
                    ),
                    None,
                )
            )
        ):
            right.misspellings += [*name.places, *name.misspellings]
            right.cues.update(name.cues)
        else:
            continue
        del names[name.key]


def _is_umbrella(name: _Name, chosen: list[_Name]) -> bool:
    if name.has(Cue.PRICED):
        return False
    if name.has(Cue.UMBRELLA) and len(chosen) > 2:
        return True
    compartments = [other for other in chosen if other.has(Cue.COMPARTMENT)]
    if len(compartments) > 1 and not name.has(Cue.COMPARTMENT):
        return True
    members = sum(other is not name and other.key[: len(name.key)] == name.key for other in chosen)
    return members > 1 and not name.has(Cue.SUBJECT, Cue.TABLED)


def _is_stray(name: _Name, chosen: list[_Name]) -> bool:
    """Among funds of one house that all have a price, a name of another kind with none is no fund."""
    others = [other for other in chosen if other.has(Cue.PRICED)]
    houses = {other.key[0] for other in others}
    if len(others) < 2 or len(houses) > 1 or name.key[0] in houses or name.has(Cue.PRICED, Cue.SUBJECT):
        return False
    return len(name.places) < 2 or not name.has(Cue.DECLARED)


def _with_companions(
    chosen: list[_Name], names: dict[Key, _Name], lists: list[dict[Place, set[Cue]]]
) -> list[_Name]:
    """Weaker names are taken too where they are listed with the funds or carry the same house word."""
    keys = {name.key for name in chosen}
    houses = {key[0] for key in keys}
    listed = {p.key for run in lists if sum(p.key in keys for p in run) * 2 >= len(run) for p in run}
    return chosen + [
        name
        for key, name in names.items()
        if key not in keys
        and name.score + 2 * (key in listed) + (key[0] in houses and len(key) > 1) >= _ENOUGH
        and (name.has(*_CALLED_A_FUND) or key[0] in houses)
        and (len(name.places) > 1 or key in listed or not all(len(other.places) > 2 for other in chosen))
        and (name.has(Cue.PRICED) or not any(other[: len(key)] == key[: len(other)] for other in keys))
    ]


def _speaks_of_one_fund(source: Source) -> bool:
    return len(_SEVERAL_FUNDS.findall(source.folded)) * 6 < len(_ONE_FUND.findall(source.folded))


def _chosen(source: Source, names: dict[Key, _Name], lists: list[dict[Place, set[Cue]]]) -> list[_Name]:
    called = [name for name in names.values() if name.has(*_CALLED_A_FUND) and name.score > 1]
    chosen = [
        name
        for name in called
        if name.score >= _ENOUGH and (name.has(Cue.IDENTITY, Cue.TABLED) or name.score > _ENOUGH)
    ]
    chosen = [name for name in chosen if not _is_umbrella(name, chosen)]
    best = sorted(chosen or called, key=lambda name: (-name.score, -len(name.key), -len(name.places)))
    if _speaks_of_one_fund(source):
        if fuller := [
            n
            for n in best[1:]
            if n.key[: len(best[0].key)] == best[0].key
            and n.has(Cue.DECLARED, Cue.COVER)
            and len(n.places) > 1
        ]:
            return fuller[:1]
        return best[:1] + [
            n for n in best[1:] if n.score >= _BEYOND_DOUBT or (n.has(Cue.PRICED) and best[0].has(Cue.PRICED))
        ]
    everyone = _with_companions(chosen or best[:1], names, lists)
    if sum(name.has(Cue.IDENTITY) for name in everyone) > 1:
        everyone = [name for name in everyone if name.has(Cue.IDENTITY) or len(name.places) > 1]
    return [name for name in everyone if not _is_umbrella(name, everyone) and not _is_stray(name, everyone)]


def _add_other_names(source: Source, fund: NamedFund, end: int) -> None:
    text = source.text
    for _ in range(2):
        cue = _RENAMED.match(source.folded, end)
        start = cue.end() if cue else end
        quoted = text[start - 1] in '“«"'
        start += -1 if quoted else text[start : start + 1] == " "
        found = cue and name_at(text, start, start + 120)
        if not cue or not found:
            return
        other = text[found[0].start : found[0].end]
        if key_of(other) == fund.key or (is_generic(other) and not other[-4:].isdigit()):
            return
        if cue["now"]:
            fund.former_names.append(fund.name)
            fund.name, fund.span, fund.key = other, found[0], key_of(other)
        elif cue["former"] or len(cue[0].strip(" ,(-\n")) > 2 or (quoted and "(" in cue[0]):
            known = fund.former_names if cue["former"] else fund.aliases
            known += [] if key_of(other) in map(key_of, known) else [other]
        end = found[1] + (text[found[1] : found[1] + 1] == ")")


def _named(source: Source, name: _Name) -> NamedFund:
    span = name.span
    spellings = [" ".join(source.text[at.start : at.end].split()) for at in (span, *name.places)]
    spelt = next((text for text in spellings if not text.isupper()), spellings[0])
    spelt += "." * (spelt[-2:-1] == "." and source.text.startswith(".", span.end))
    if source.folded.endswith("fondo ", 0, span.start) and source.text[span.start - 7] in '“«"':
        spelt = f"Fondo {spelt}"
    fund = NamedFund(spelt, span, name.key, misspellings=sorted(name.misspellings))
    fund.aliases += [source.text[at.start : at.end] for at in name.cut_short]
    for place in list(name.places)[:12]:
        _add_other_names(source, fund, place.end)
    return fund


def find_funds(source: Source) -> list[NamedFund]:
    """The funds in the order in which the text introduces them."""
    lists = weighed_lists(source, candidate_places(source))
    names: dict[Key, _Name] = {}
    for place, cues in sorted((item for run in lists for item in run.items()), key=lambda item: item[0]):
        name = names.setdefault(place.key, _Name(place.key))
        name.places[place.span] = cues
        name.cues.update(cues)
    names = {key: name for key, name in names.items() if not name.is_something_else}
    _mark_houses(source, list(names.values()))
    _merge_variants(names)
    funds: dict[Key, NamedFund] = {}
    for name in _chosen(source, names, lists):
        fund = _named(source, name)
        if fund.former_names or fund.key not in funds:
            funds[fund.key] = fund
    other_names = {key_of(other) for fund in funds.values() for other in (*fund.aliases, *fund.former_names)}
    return sorted((fund for key, fund in funds.items() if key not in other_names), key=lambda fund: fund.span)
