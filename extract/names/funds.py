"""Decides which names are the document's funds, and finds every mention of them."""

import re
from collections import Counter
from dataclasses import dataclass, field

from rapidfuzz.distance import Levenshtein

from regolario.extract.document import Span
from regolario.extract.mentions.folding import words
from regolario.extract.mentions.mention import FUND, Mention
from regolario.extract.names.fund_candidates import Candidate, Origin, fund_candidates, recurring_names
from regolario.extract.names.proper import is_generic, name_at
from regolario.extract.source import Source

Key = tuple[str, ...]

_NOT_A_FUND = re.compile(
    r"^(?:sistema|linea|famiglia|gamma|classe|classi|regolamento|scheda|parte|indice|sommario|la|le|il|gli|per|in|di"
    r"|caratteristiche|modalita|valido|societa|fondi|comparti|durata|denominazione|tipologia|periodicita)\b"
    r"|\b(?:sgr|s g r|spa|s p a|banca|bank|depositario|consob|nazionale di garanzia)\b"
)
_GROUP = re.compile(r"\b(?:linea|famiglia|gamma|sistema) ")
_RENAMED = re.compile(
    r" {0,2}[,(-] ?(?:(?P<former>gia|ex|precedentemente|in precedenza)(?: denominato)?|(?P<now>ora)(?: denominato)?"
    r"|(?:di seguito|in seguito)?,?(?: ?anche)?,? ?(?:in breve|in forma abbreviata|per brevita)?,?(?: anche)?(?: il)?):? "
)
_KINDS = ("obbligazionari", "azionari", "bilanciati", "flessibili", "monetari")
_TITLE_LENGTH = 400
_FUND_TAGS = frozenset((FUND,))


@dataclass
class NamedFund:
    name: str
    span: Span
    key: Key
    former_names: list[str] = field(default_factory=list)
    aliases: list[str] = field(default_factory=list)
    misspellings: list[Span] = field(default_factory=list)


def _key(name: str) -> Key:
    found = words(name)
    return tuple(found[1:] if found[:1] in (["fondo"], ["comparto"]) else found)


def _misspelt(one: Key, other: Key) -> bool:
    """A slip of a letter or two in a long name; numbers and numerals must agree."""
    marks = [[w for w in key if len(w) < 4 or not w.isalpha()] for key in (one, other)]
    length = len("".join(one))
    return marks[0] == marks[1] and Levenshtein.distance("".join(one), "".join(other)) <= min(length // 11, 2)


def _same_fund(key: Key, funds: list[NamedFund]) -> NamedFund | None:
    if exact := [f for f in funds if key in map(_key, [f.name, *f.aliases, *f.former_names])]:
        return exact[0]
    longer = [f for f in funds if f.key[-len(key) :] == key or key[-len(f.key) :] == f.key]
    return min(longer, key=lambda f: abs(len(f.key) - len(key)), default=None)


def _with_other_names(source: Source, fund: NamedFund, end: int) -> None:
    for _ in range(2):
        cue = _RENAMED.match(source.folded, end)
        start = cue.end() if cue else end
        start -= source.text[start - 1] in '“«"'
        found = cue and name_at(source.text, start + (source.text[start : start + 1] == " "), start + 120)
        if not cue or not found or is_generic(other := source.text[found[0].start : found[0].end]):
            return
        if cue["now"]:
            fund.former_names.append(fund.name)
            fund.name, fund.span, fund.key = other, found[0], _key(other)
        elif cue["former"]:
            fund.former_names.append(other)
        elif any(map(str.isalpha, cue[0])):
            fund.aliases.append(other)
        end = found[1] + (source.text[found[1] : found[1] + 1] == ")")


def _without_umbrella(candidates: list[Candidate], keys: dict[Candidate, Key]) -> list[Candidate]:
    firm = [c for c in candidates if c.origin <= Origin.HEADING]
    compartments = {keys[c] for c in firm if c.is_compartment}
    listed = {keys[c] for c in firm if c.origin > Origin.DECLARED}
    names = {keys[c] for c in firm}

    def is_umbrella(key: Key) -> bool:
        if key in listed or key in compartments:
            return False
        if len(compartments) > 1:
            return not any(key[-len(other) :] == other for other in compartments)
        return sum(other != key and other[: len(key)] == key for other in names) >= max(2, len(names) - 1)

    umbrellas = set(filter(is_umbrella, names))
    return [c for c in candidates if keys[c] not in umbrellas]


def _fallback(source: Source, candidates: list[Candidate], keys: dict[Candidate, Key]) -> list[Candidate]:
    """With nothing declared: the names that the text keeps using, else those on its cover."""
    recurring = [c for c in candidates if c.origin is Origin.RECURRING]
    titles = [c for c in candidates if c.origin is Origin.TITLE]
    text = " ".join(words(source.folded))
    used = [c for c in titles if text.count(" ".join(keys[c])) > 1]
    if len(recurring) > max(len({keys[c] for c in used}), 1):
        return recurring
    running = Counter(keys[c] for c in candidates)
    return used or recurring or titles[:1] or sorted(candidates, key=lambda c: -running[keys[c]])[:1]


def _siblings(
    chosen: list[Candidate], candidates: list[Candidate], keys: dict[Candidate, Key]
) -> list[Candidate]:
    """Recurring names of the same house that a list cut short left out; not the stem or extension of a known one."""
    known = {keys[c] for c in chosen}
    return [
        c
        for c in candidates
        if c.origin is Origin.RECURRING
        and not (c.span.start < _TITLE_LENGTH and any(other.is_compartment for other in chosen))
        and any(key[0] == keys[c][0] for key in known)
        and not any(
            key[: len(keys[c])] == keys[c] or (len(known) == 1 and keys[c][: len(key)] == key)
            for key in known
        )
    ]


def find_funds(source: Source) -> list[NamedFund]:
    met = fund_candidates(source)
    firm = {source.text[c.span.start : c.span.end] for c in met if c.origin <= Origin.HEADING}
    houses = Counter(
        name.split()[0] for name in firm if " " in name and not _NOT_A_FUND.search(" ".join(_key(name)))
    )
    met += recurring_names(
        source,
        {
            house
            for house, count in houses.items()
            if count > 1 and house.lower() not in ("fondo", "comparto")
        },
    )
    spelled = {c: source.text[c.span.start : c.span.end] for c in met}
    keys = {c: _key(name) for c, name in spelled.items()}
    candidates = [
        c for c, name in spelled.items() if not is_generic(name) and not _NOT_A_FUND.search(" ".join(keys[c]))
    ]
    candidates = sorted(_without_umbrella(candidates, keys), key=lambda c: (c.origin, c.span))
    chosen = [c for c in candidates if c.origin <= Origin.HEADING]
    chosen = chosen + _siblings(chosen, candidates, keys) if chosen else _fallback(source, candidates, keys)
    funds: list[NamedFund] = []
    for candidate in [*chosen, *(c for c in candidates if c not in set(chosen))]:
        key, name = keys[candidate], spelled[candidate]
        known = _same_fund(key, funds)
        if known and (known.key == key or candidate.origin is not Origin.DECLARED or name in known.aliases):
            if known.key == key and known.name.isupper() and not name.isupper():
                known.name = name
        elif candidate.origin and (known := next((f for f in funds if _misspelt(f.key, key)), None)):
            known.misspellings.append(candidate.span)
        elif candidate in chosen and not (known and name in known.former_names):
            funds.append(NamedFund(name, candidate.span, key))
            _with_other_names(source, funds[-1], candidate.span.end)
    return funds


def _spellings(source: Source, funds: list[NamedFund]) -> dict[Key, frozenset[int]]:
    """Each way of naming funds. A name shorn of the house prefix counts where only one fund has it."""
    shortened: dict[Key, set[int]] = {}
    prefixes = Counter(fund.key[:size] for fund in funds for size in range(1, len(fund.key)))
    for index, fund in enumerate(funds):
        for size in range(1, len(fund.key)):
            if prefixes[fund.key[:size]] >= max(2, len(funds) / 2) and not is_generic(
                " ".join(fund.key[size:])
            ):
                shortened.setdefault(fund.key[size:], set()).add(index)
    spellings = {key: frozenset(owners) for key, owners in shortened.items() if len(owners) == 1}
    for index, fund in enumerate(funds):
        variants = [source.text[span.start : span.end] for span in fund.misspellings]
        spellings |= dict.fromkeys(
            map(_key, [*fund.aliases, *fund.former_names, *variants]), frozenset((index,))
        )
    return spellings | {fund.key: frozenset((index,)) for index, fund in enumerate(funds)}


def _occurrences(source: Source, spellings: dict[Key, frozenset[int]]) -> list[Mention]:
    if not spellings:
        return []
    longest_first = sorted(filter(None, spellings), key=lambda key: -len("".join(key)))
    pattern = re.compile(
        r"\b(?:" + "|".join(r"[^\w\n\t,;:]{1,4}".join(key) for key in longest_first) + r")\b"
    )
    mentions = []
    for found in pattern.finditer(source.folded):
        key = tuple(words(found[0]))
        before = source.folded[max(found.start() - 14, 0) : found.start()]
        capitalised = not source.text[found.start() : found.end()].islower() or (
            key[-1] in _KINDS and before.endswith((" i ", " ai ", " dei ", " soli "))
        )
        if capitalised and not (
            len(key) == 1 and re.search(r"(?:class[ei]|linea|paesi|titoli|area) +$", before)
        ):
            mentions.append(Mention(*found.span(), _FUND_TAGS, value=spellings[key]))
    return mentions


def _family_of(source: Source, mention: Mention, labels: list[tuple[int, Key]]) -> Key | None:
    """The label on the fund's own line, else the last one above it in the same clause."""
    text = source.text
    start, end = text.rfind("\n", 0, mention.start), text.find("\n", mention.end)
    on_line = [(at, key) for at, key in labels if start < at < end]
    if len({key for _, key in on_line}) == 1:
        return on_line[0][1]
    node = source.node_at(mention.start)
    opening = (
        (node.parent or node).segments[0].start
        if node.is_heading and node.segments[0].end > mention.start
        else node.segments[0].start
    )
    above = [(at, key) for at, key in labels if opening <= at < mention.start]
    if (
        len(above) > 1
        and above[-1][0] - above[-2][0] < 35
        and above[-1][1] != above[-2][1]
        and above[-1][1][0] == above[-2][1][0]
    ):
        return None
    return above[-1][1] if above else None


def _groups(source: Source, mentions: list[Mention], funds: list[NamedFund]) -> dict[Key, frozenset[int]]:
    """Sistemi, linee and famiglie, and "i fondi obbligazionari". One with no known member covers none."""
    labels: list[tuple[int, Key]] = []
    for found in _GROUP.finditer(source.folded):
        named = name_at(source.text, found.end(), found.end() + 60)
        if (
            named
            and source.node_at(found.start()).topic != "index"
            and not any(m.start == found.end() for m in mentions)
        ):
            labels.append(
                (found.start(), (found[0].strip(), *words(source.text[named[0].start : named[0].end])))
            )
    keys = {key for _, key in labels}
    keys = {key for key in keys if not any(other != key and key[: len(other)] == other for other in keys)}
    keys = {key for key in keys if sum(other[0] == key[0] for other in keys) > 1}
    labels = [(at, key) for at, label in labels for key in keys if label[: len(key)] == key]
    family: dict[int, Key] = {}
    for mention in mentions if labels else ():
        if (index := min(mention.value)) not in family and (key := _family_of(source, mention, labels)):
            family[index] = key
    groups = {key: frozenset(index for index in family if family[index] == key) for key in keys}
    for kind in _KINDS:
        if members := frozenset(
            index for index, fund in enumerate(funds) if any(w.startswith(kind[:-1]) for w in fund.key)
        ):
            groups["fondi", kind] = groups["comparti", kind] = members
    return groups if len(funds) > 1 else {}


def fund_mentions(source: Source, funds: list[NamedFund]) -> list[Mention]:
    """Mentions whose value is the set of positions in `funds` that they stand for."""
    spellings = _spellings(source, funds)
    mentions = _occurrences(source, spellings)
    groups = _groups(source, mentions, funds)
    return _occurrences(source, groups | spellings) if groups else mentions
