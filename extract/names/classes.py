"""The names of share classes, and every mention of them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from regolario.extract.mentions.folding import stem
from regolario.extract.mentions.mention import CLASS, Mention
from regolario.extract.names.class_sightings import Sighting, class_sightings, is_code, list_from
from regolario.extract.source import Source

_CLASS_TAGS = frozenset((CLASS,))


@dataclass
class NamedClasses:
    """`mentions` have for value the set of class names that they stand for."""

    names: list[str]
    mentions: list[Mention]


def _root(name: str) -> str:
    """The same for "categoria Ordinaria" and "quote Ordinarie"."""
    return stem(name.casefold()) if len(name) > 5 and " " not in name else name.casefold()


def _settled(sightings: list[Sighting]) -> dict[str, str]:
    """The noun of each accepted name. A second word belongs to the name only if it keeps coming back."""
    counts = Counter(s.name.casefold() for s in sightings)
    seconds = Counter(name.split()[-1] for name in {s.name for s in sightings if s.firm})
    names: dict[str, str] = {}
    seen: set[str] = set()
    firm = (s for s in sightings if s.firm)
    # A spelling in capitals yields to any other.
    for sighting in sorted(firm, key=lambda s: s.name.isupper() and len(s.name) > 3):
        name, first = sighting.name, sighting.name.split()[0]
        lone = counts[name.casefold()] < 2 and seconds[name.split()[-1]] < 2
        if lone and name != first and (counts[first.casefold()] or seconds[first]):
            name = first
        if _root(name) not in seen or (is_code(name) and name not in names and len(name) < 3):
            seen.add(_root(name))
            names[name] = sighting.noun
        elif name in names and sighting.noun == "classe":
            names[name] = "classe"
    return names


def _numbered(name: str, names: Iterable[str]) -> list[str]:
    """A1 and A2, which "Quote A" names together."""
    return [other for other in names if other[:-1] == name and other[-1].isdigit()]


def _combined(nouns: dict[str, str]) -> list[str]:
    """Named tiers that each come as lettered units make a class of every pair."""
    tiers = [name for name, noun in nouns.items() if noun == "classe"]
    units = [name for name, noun in nouns.items() if noun == "quote"]
    named_tiers = len(tiers) > 1 and not any(is_code(tier) or " " in tier for tier in tiers)
    if named_tiers and len(units) > 1 and all(map(is_code, units)):
        return [f"{tier} {unit}" for tier in tiers for unit in sorted(units)]
    parts = Counter(word for name in nouns if " " in name for word in name.split())
    return [name for name in nouns if parts[name] < 2 and len(_numbered(name, nouns)) < 2]


def _unannounced(source: Source, nouns: dict[str, str]) -> Iterator[Sighting]:
    """Names without their noun: a word anywhere, a code after "per la" or opening a line."""
    codes = "|".join(re.escape(name) for name in sorted(nouns, key=len, reverse=True) if is_code(name))
    spelt = "|".join(re.escape(name) for name in sorted(nouns, key=len, reverse=True) if not is_code(name))
    patterns = [rf"\b({spelt})\b"] if spelt else []
    if codes:
        patterns.append(
            rf"(?:\b(?:la|alla|della|sulla) |\bl['’]|\(|; |^- |^)({codes})(?=[,;:).]| [a-z(]|$)"
            rf"(?!\.\w|[.)] [A-Z]{{2}})"
        )
        # The label of a row in a flattened table.
        patterns.append(rf"(?<=[^.:] )({codes})(?=(?:, (?:{codes}))* (?:[Ee]uro |€ ?)?\d+[,./\d]{{2}})")
    for pattern in patterns:
        for found in re.finditer(pattern, source.text, re.MULTILINE):
            opens_line = (
                source.text[found.start() - 1] == "\n"
                and found[0] in (found[1], f"- {found[1]}")
                and is_code(found[1])
            )
            if not opens_line or source.text[found.end() : found.end() + 1] == ":":
                yield from list_from(source, found.start(1), found.end() + 200, "classe", plural=False)


def find_classes(source: Source) -> NamedClasses:
    sightings = class_sightings(source)
    nouns = _settled(sightings)
    names = _combined(nouns)
    shared = Counter(word for name in names if " " in name for word in name.split())
    nouns |= {word: "classe" for word, count in shared.items() if count > 1}
    meanings = {
        _root(name): frozenset(
            [name]
            if name in names
            else [full for full in names if name in full.split()] or _numbered(name, names)
        )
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
