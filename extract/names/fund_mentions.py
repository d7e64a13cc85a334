"""Every mention of the document's funds: by name, by a short form, or by their family."""

import re
from collections import Counter

from regolario.extract.mentions.folding import words
from regolario.extract.mentions.mention import FUND, Mention
from regolario.extract.names.fund_candidates import Key, key_of, places_of
from regolario.extract.names.funds import NamedFund, initials_of
from regolario.extract.names.proper import is_generic, name_at
from regolario.extract.source import Source

_GROUP = re.compile(r"\b(?:linea|famiglia|gamma|sistema) ")
_KINDS = ("obbligazionari", "azionari", "bilanciati", "flessibili", "monetari")
_NAMES_SOMETHING_ELSE = re.compile(r"(?:class[ei]|linea|paesi|titoli|area) +$")
_PROPER_WORD = re.compile(r"[a-z%,] (?!Fond|Compart|Class|Versament|Import)[A-Z][a-z]{2,} $")
_FUND_TAGS = frozenset((FUND,))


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
        initials = initials_of(fund.key)
        if (
            initials
            and initials[0] not in ("sgr", "nav", "pac", "fia")
            and initials[0].upper() in source.text
        ):
            shortened.setdefault(initials, set()).add(index)
    spellings = {key: frozenset(owners) for key, owners in shortened.items() if len(owners) == 1}
    for index, fund in enumerate(funds):
        variants = [source.text[span.start : span.end] for span in fund.misspellings]
        spellings |= dict.fromkeys(
            map(key_of, [*fund.aliases, *fund.former_names, *variants]), frozenset((index,))
        )
    return spellings | {fund.key: frozenset((index,)) for index, fund in enumerate(funds)}


def _occurrences(source: Source, spellings: dict[Key, frozenset[int]]) -> list[Mention]:
    mentions: list[Mention] = []
    for span, key in places_of(source, spellings):
        before = source.folded[max(span.start - 14, 0) : span.start]
        capitalised = not source.text[span.start : span.end].islower() or (
            key[-1] in _KINDS and before.endswith((" i ", " ai ", " dei ", " soli "))
        )
        in_a_name = _PROPER_WORD.search(source.text[max(span.start - 20, 0) : span.start])
        follows_a_fund = mentions and span.start - mentions[-1].end < 2
        if (
            capitalised
            and not (before.endswith(" un ") and key[0] in ("fondo", "comparto"))
            and not (
                len(key) == 1 and (_NAMES_SOMETHING_ELSE.search(before) or (in_a_name and not follows_a_fund))
            )
        ):
            mentions.append(Mention(*span, _FUND_TAGS, value=spellings[key]))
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
            if len(members) == 1:
                one = kind.removesuffix("i") + (
                    "e" if kind == "flessibili" else "o" if kind == "bilanciati" else "io"
                )
                groups["fondo", one] = groups["comparto", one] = members
    for word, count in Counter(word for fund in funds for word in set(fund.key[1:])).items():
        if 1 < count < len(funds) and f"fondi {word}" in source.folded:
            groups["fondi", word] = frozenset(index for index, fund in enumerate(funds) if word in fund.key)
    return groups if len(funds) > 1 else {}


def fund_mentions(source: Source, funds: list[NamedFund]) -> list[Mention]:
    """Mentions whose value is the set of positions in `funds` that they stand for."""
    spellings = _spellings(source, funds)
    mentions = _occurrences(source, spellings)
    groups = _groups(source, mentions, funds)
    return _occurrences(source, groups | spellings) if groups else mentions
