"""Decides which names are the document's funds: those for which enough different cues agree."""

import re
from dataclasses import dataclass, field

from regolario.extract.document import Span
from regolario.extract.names.cue import Cue
from regolario.extract.names.fund_candidates import TITLE_LENGTH, Key, Place, candidate_places, key_of
from regolario.extract.names.fund_cues import weighed_lists
from regolario.extract.names.fund_scores import Candidate, scored_names
from regolario.extract.names.proper import is_generic, name_at
from regolario.extract.source import Source

_CALLED_A_FUND = frozenset((Cue.DECLARED, Cue.TABLED, Cue.NOUN, Cue.SUBJECT, Cue.COVER, Cue.HOUSE))
_ENOUGH = 4
_BEYOND_DOUBT = 8
_RENAMED = re.compile(
    r" {0,2}\+?(?:[,(\n-]|e(?= ora))[ (]?"
    r"(?:(?P<former>gia|ex|precedentemente|in precedenza|fino al [\w./° ]{6,20}?\d{4})(?: denominato)?"
    r"|(?P<now>ora|ridenominato)(?: denominato)?"
    r"|(?:di seguito|in seguito)?,?(?: ?anche)?,? ?(?:in breve|in forma abbreviata|per brevita)?,?(?: anche)?"
    r"(?: il)?):? "
)
_ONE_FUND = re.compile(r"l fondo\b")
_SEVERAL_FUNDS = re.compile(
    r"\b(?:(?:i|dei|ai|dai|sui|due|tre) fondi|(?:ciascun|ogni) fondo|compart(?:iment)?[oi])\b"
)
_MOST_PLACES_READ = 12


@dataclass
class NamedFund:
    name: str
    span: Span
    key: Key
    former_names: list[str] = field(default_factory=list)
    aliases: list[str] = field(default_factory=list)
    misspellings: list[Span] = field(default_factory=list)


def _is_umbrella(name: Candidate, chosen: list[Candidate]) -> bool:
    if name.has(Cue.PRICED):
        return False
    if name.has(Cue.UMBRELLA) and len(chosen) > 2:
        return True
    compartments = [other for other in chosen if other.has(Cue.COMPARTMENT)]
    if len(compartments) > 1 and not name.has(Cue.COMPARTMENT):
        return True
    members = sum(other is not name and other.key[: len(name.key)] == name.key for other in chosen)
    return members > 1 and not name.has(Cue.SUBJECT, Cue.TABLED)


def _is_stray(name: Candidate, chosen: list[Candidate]) -> bool:
    """Among funds of one house that all have a price, a name of another kind with none is no fund."""
    others = [other for other in chosen if other.has(Cue.PRICED)]
    houses = {other.key[0] for other in others}
    if len(others) < 2 or len(houses) > 1 or name.key[0] in houses or name.has(Cue.PRICED, Cue.SUBJECT):
        return False
    return len(name.places) < (2 if name.has(Cue.DECLARED) else 3)


def _with_companions(
    chosen: list[Candidate], names: dict[Key, Candidate], lists: list[dict[Place, set[Cue]]]
) -> list[Candidate]:
    """Weaker names are taken too where they are listed with the funds or carry the same house word."""
    keys = {name.key for name in chosen}
    houses = {key[0] for key in keys}
    listed = {p.key for run in lists if sum(p.key in keys for p in run) * 2 >= len(run) for p in run}

    def belongs(name: Candidate) -> bool:
        key, of_the_house = name.key, name.key[0] in houses
        if name.score + 2 * (key in listed) + (of_the_house and len(key) > 1) < _ENOUGH:
            return False
        if not (of_the_house or name.has(*_CALLED_A_FUND)):
            return False
        if (
            len(name.places) <= 1
            and key not in listed
            and not name.has(Cue.PRICED)
            and all(len(other.places) > 2 for other in chosen)
        ):
            return False
        return name.has(Cue.PRICED) or not any(other[: len(key)] == key[: len(other)] for other in keys)

    return chosen + [name for key, name in names.items() if key not in keys and belongs(name)]


def _without_passers_by(chosen: list[Candidate], lists: list[dict[Place, set[Cue]]]) -> list[Candidate]:
    """Where funds have a price or a policy, a name that stands once, and not among them, is no fund."""
    sure = {name.key for name in chosen if name.has(Cue.PRICED, Cue.SUBJECT) and len(name.places) > 1}
    beside = {place.key for run in lists if any(p.key in sure for p in run) for place in run}
    return [
        name
        for name in chosen
        if len(sure) < 2
        or name.key in beside
        or len(name.places) > 1
        or name.has(Cue.PRICED, Cue.TABLED, Cue.SUBJECT, Cue.HEADING)
    ]


def _speaks_of_one_fund(source: Source) -> bool:
    return len(_SEVERAL_FUNDS.findall(source.folded)) * 6 < len(_ONE_FUND.findall(source.folded))


def _single_fund(best: Candidate, others: list[Candidate]) -> list[Candidate]:
    """The best name in its fullest form; beside it, only names that leave no doubt."""
    for name in others:
        if (
            name.key[: len(best.key)] == best.key
            and name.has(Cue.DECLARED, Cue.COVER)
            and len(name.places) > 1
        ):
            return [name]
    priced = best.has(Cue.PRICED)
    return [best, *(n for n in others if n.score >= _BEYOND_DOUBT or (priced and n.has(Cue.PRICED)))]


def _chosen(
    source: Source, names: dict[Key, Candidate], lists: list[dict[Place, set[Cue]]]
) -> list[Candidate]:
    called = [name for name in names.values() if name.has(*_CALLED_A_FUND) and name.score > 1]
    chosen = [
        name
        for name in called
        if name.score >= _ENOUGH and (name.has(Cue.IDENTITY, Cue.TABLED) or name.score > _ENOUGH)
    ]
    chosen = [name for name in chosen if not _is_umbrella(name, chosen)]
    best = sorted(chosen or called, key=lambda name: (-name.score, -len(name.key), -len(name.places)))
    if _speaks_of_one_fund(source):
        return _single_fund(best[0], best[1:]) if best else []
    everyone = _with_companions(chosen or best[:1], names, lists)
    if sum(name.has(Cue.IDENTITY) for name in everyone) > 1:
        houses = {name.key[0] for name in everyone if name.has(Cue.IDENTITY)}
        everyone = [
            name
            for name in everyone
            if name.has(Cue.IDENTITY)
            or len(name.places) > 1
            or (name.has(Cue.PRICED) and name.key[0] in houses)
        ]
    everyone = _without_passers_by(everyone, lists)
    return [name for name in everyone if not _is_umbrella(name, everyone) and not _is_stray(name, everyone)]


def _or_the_title(source: Source, names: dict[Key, Candidate], chosen: list[Candidate]) -> list[Candidate]:
    """A lone fund is named in the title. A name that is not there is only what the text calls it."""
    end = source.extent.start + TITLE_LENGTH
    if len(chosen) > 1 or any(min(name.places).start < end and len(name.key) > 1 for name in chosen):
        return chosen
    titles = [name for name in names.values() if len(name.key) > 1 and min(name.places).start < end]
    repeated = [name for name in titles if max(name.places).start > min(name.places).start]
    nickname = all(len(name.key) == 1 or len(name.places) == 1 for name in chosen)
    if (
        repeated
        and nickname
        and not any(name.key[-1] == other.key[-1] for name in chosen for other in repeated)
    ):
        return [max(repeated, key=lambda name: (name.score, len(name.key)))]
    return chosen


def _add_other_names(source: Source, fund: NamedFund, end: int) -> None:
    text = source.text
    for _ in range(2):
        cue = _RENAMED.match(source.folded, end)
        if not cue:
            return
        start = cue.end()
        quoted = text[start - 1] in '“«"'
        start += -1 if quoted else text.startswith(" ", start)
        found = name_at(text, start, start + 120)
        if not found:
            return
        other = text[found[0].start : found[0].end]
        if key_of(other) == fund.key or (is_generic(other) and not other[-4:].isdigit()):
            return
        if cue["now"]:
            fund.former_names.append(fund.name)
            fund.name, fund.span, fund.key = other, found[0], key_of(other)
        elif cue["former"] or len(cue[0].strip(" ,(-\n")) > 2 or (quoted and "(" in cue[0]):
            known = fund.former_names if cue["former"] else fund.aliases
            if key_of(other) not in map(key_of, known):
                known.append(other)
        end = found[1] + (text[found[1] : found[1] + 1] == ")")


def _named(source: Source, name: Candidate) -> NamedFund:
    span = name.span
    spellings = [" ".join(source.text[at.start : at.end].split()) for at in (span, *name.places)]
    spelt = next((text for text in spellings if not text.isupper()), spellings[0])
    if spelt[-2:-1] == "." and source.text.startswith(".", span.end):
        spelt += "."
    if source.folded.endswith("fondo ", 0, span.start) and source.text[span.start - 7] in '“«"':
        spelt = f"Fondo {spelt}"
    fund = NamedFund(spelt, span, name.key, misspellings=sorted(name.misspellings))
    fund.aliases += [source.text[at.start : at.end] for at in name.cut_short]
    for place in list(name.places)[:_MOST_PLACES_READ]:
        _add_other_names(source, fund, place.end)
    return fund


def find_funds(source: Source) -> list[NamedFund]:
    """The funds in the order in which the text introduces them."""
    lists = weighed_lists(source, candidate_places(source))
    names = scored_names(source, lists)
    funds: dict[Key, NamedFund] = {}
    for name in _or_the_title(source, names, _chosen(source, names, lists)):
        fund = _named(source, name)
        if fund.former_names or fund.key not in funds:
            funds[fund.key] = fund
    other_names = {key_of(other) for fund in funds.values() for other in (*fund.aliases, *fund.former_names)}
    return sorted((fund for key, fund in funds.items() if key not in other_names), key=lambda fund: fund.span)
