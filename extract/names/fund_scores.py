"""Gathers the cues of each name, and merges the names that are variants of one another."""

import re
from collections import Counter
from dataclasses import dataclass, field

from rapidfuzz.distance import Levenshtein

from regolario.extract.document import Span
from regolario.extract.mentions.folding import words
from regolario.extract.names.cue import Cue
from regolario.extract.names.fund_candidates import TITLE_LENGTH, Key, Place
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
_GROUP_WORDS = frozenset(("sistema", "linea", "famiglia", "gamma"))
_LETTERS_PER_SLIP = 11


@dataclass
class Candidate:
    """`cues` counts the places that give each cue; at those `cut_short`, its last words are left out."""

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
    return marks[0] == marks[1] and Levenshtein.distance("".join(one), "".join(other)) <= min(
        length // _LETTERS_PER_SLIP, 2
    )


def _mark_houses(source: Source, names: list[Candidate]) -> None:
    """Funds of one house begin with its word, which is no ordinary one, and keep coming back."""
    recurring = [n for n in names if len(n.key) > 1 and len(n.places) > 2 and n.has(Cue.IDENTITY)]
    houses = Counter(name.key[0] for name in recurring)
    for house in (word for word, count in houses.items() if count > 1):
        if not re.search(rf" {house}[ ,]", source.text):
            for name in recurring:
                name.cues.update([Cue.HOUSE] * (name.key[0] == house))


def _mark_sheets(source: Source, names: list[Candidate]) -> None:
    """Headings that all open with the same proper word of the title each begin a fund's sheet."""
    start = source.extent.start
    title = set(words(source.text[start : start + TITLE_LENGTH]))
    lines = [n for n in names if len(n.key) > 1 and n.has(Cue.HEADING, Cue.COVER) and n.key[0] in title]
    umbrellas = {n.key for n in lines if sum(other.key[: len(n.key)] == n.key for other in lines) > 3}
    headings = [
        n for n in lines if n.key not in umbrellas and (n.has(Cue.HEADING) or n.key[:-1] in umbrellas)
    ]
    for house, count in Counter(name.key[0] for name in headings).items():
        if count > 1 and not re.search(rf" {house}[ ,]", source.text):
            for name in headings:
                name.cues.update(
                    [Cue.TABLED, Cue.HOUSE]
                    * (name.key[0] == house and (not name.has(Cue.IDENTITY) or name.key[:-1] in umbrellas))
                )


def _runs_into_next_sentence(name: Candidate, names: dict[Key, Candidate]) -> bool:
    """Whether a name seen once is a common one plus the word that opens the next sentence."""
    shorter = names.get(name.key[:-1])
    if shorter is None or len(name.places) != 1:
        return False
    return len(shorter.places) > 2 and not name.has(Cue.PRICED, Cue.TABLED)


def _rightly_spelt(name: Candidate, others: list[Candidate]) -> Candidate | None:
    if name.has(Cue.DECLARED) or name.score <= 1:
        return None
    stronger = (o for o in others if o.score + _WEIGHTS[Cue.DECLARED] * o.has(Cue.DECLARED) >= name.score)
    return next((other for other in stronger if _is_slip_for(other.key, name.key)), None)


def _merge(name: Candidate, others: list[Candidate], names: dict[Key, Candidate]) -> bool:
    """Hand the name's cues to the one that it is a variant of, if there is one."""
    declared = name.has(Cue.DECLARED)
    longer = [other for other in others if other.key[-len(name.key) :] == name.key]
    longer = longer or [other for other in others if name.key == initials_of(other.key)]
    fuller = [o for o in others if o.key[: len(name.key)] == name.key and o.has(Cue.DECLARED)]
    if longer and (not declared or longer[0].has(Cue.DECLARED, Cue.TABLED)):
        if declared and all(one.has(Cue.PRICED) for one in (name, *longer)):
            return False
        shortest = min(longer, key=lambda other: len(other.key))
        shortest.cues.update(cue for cue in name.cues if cue not in _AGAINST)
    elif _runs_into_next_sentence(name, names):
        names[name.key[:-1]].cues.update(name.cues)
    elif len(fuller) == 1 and len(name.key) > 1 and name.has(Cue.PRICED) and not name.has(Cue.IDENTITY):
        fuller[0].cut_short.append(name.span)
    elif right := _rightly_spelt(name, others):
        right.misspellings += [*name.places, *name.misspellings]
        right.cues.update(name.cues)
    else:
        return False
    return True


def _merge_variants(names: dict[Key, Candidate]) -> None:
    """What is said of "Euro Cash" is said of "Alfa Euro Cash", unless the text lists both."""
    likely = [n for n in names.values() if n.score > 1 and n.has(Cue.IDENTITY)]
    likely.sort(key=lambda name: (not name.has(Cue.DECLARED), -name.score))
    for name in sorted(names.values(), key=lambda name: len(name.key)):
        others = [other for other in likely if other is not name and other.key in names]
        if _merge(name, others, names):
            del names[name.key]


def scored_names(source: Source, lists: list[dict[Place, set[Cue]]]) -> dict[Key, Candidate]:
    names: dict[Key, Candidate] = {}
    for place, cues in sorted((item for run in lists for item in run.items()), key=lambda item: item[0]):
        name = names.setdefault(place.key, Candidate(place.key))
        name.places[place.span] = cues
        name.cues.update(cues)
    names = {key: name for key, name in names.items() if not name.is_something_else}
    _mark_houses(source, list(names.values()))
    _mark_sheets(source, list(names.values()))
    _merge_variants(names)
    return names
