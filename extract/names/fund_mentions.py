"""Every mention of the document's funds: by name, by a short form, or by their family."""

import re
from collections import Counter
from typing import NamedTuple

from regolario.extract.mentions.folding import words
from regolario.extract.mentions.mention import FUND, Mention
from regolario.extract.names.fund_candidates import Key, Place, key_of, places_of
from regolario.extract.names.fund_scores import initials_of
from regolario.extract.names.funds import NamedFund
from regolario.extract.names.proper import is_generic, name_at
from regolario.extract.source import Source

_GROUP = re.compile(r"\b(?:linea|famiglia|gamma|sistema) ")
# Each kind of fund, with its singular.
_KINDS = {
    "obbligazionari": "obbligazionario",
    "azionari": "azionario",
    "bilanciati": "bilanciato",
    "flessibili": "flessibile",
    "monetari": "monetario",
}
_COMMON_INITIALS = ("sgr", "nav", "pac", "fia")
_NAMES_SOMETHING_ELSE = re.compile(r"(?:class[ei]|linea|paesi|titoli|area) +$")
_PROPER_WORD = re.compile(r"[a-z%,] (?!Fond|Compart|Class|Versament|Import)[A-Z][a-z]{2,} $")
_FUND_TAGS = frozenset((FUND,))
_PLURAL_ARTICLES = (" i ", " ai ", " dei ", " soli ")


class _Label(NamedTuple):
    start: int
    key: Key


def _spellings(source: Source, funds: list[NamedFund]) -> dict[Key, frozenset[int]]:
    """Each way of naming funds. A name shorn of the house prefix counts where only one fund has it."""
    shortened: dict[Key, set[int]] = {}
    prefixes = Counter(fund.key[:size] for fund in funds for size in range(1, len(fund.key)))
    for index, fund in enumerate(funds):
        for size in range(1, len(fund.key)):
            is_house = prefixes[fund.key[:size]] >= max(2, len(funds) / 2)
            if is_house and not is_generic(" ".join(fund.key[size:])):
                shortened.setdefault(fund.key[size:], set()).add(index)
        initials = initials_of(fund.key)
        if initials and initials[0] not in _COMMON_INITIALS and initials[0].upper() in source.text:
            shortened.setdefault(initials, set()).add(index)
    spellings = {key: frozenset(owners) for key, owners in shortened.items() if len(owners) == 1}
    for index, fund in enumerate(funds):
        variants = [source.text[span.start : span.end] for span in fund.misspellings]
        spellings |= dict.fromkeys(
            map(key_of, [*fund.aliases, *fund.former_names, *variants]), frozenset((index,))
        )
    return spellings | {fund.key: frozenset((index,)) for index, fund in enumerate(funds)}


def _names_a_fund(source: Source, place: Place, follows_a_fund: bool) -> bool:
    (start, end), key = place
    before = source.folded[max(start - 14, 0) : start]
    if source.text[start:end].islower() and not (key[-1] in _KINDS and before.endswith(_PLURAL_ARTICLES)):
        return False
    if before.endswith(" un ") and key[0] in ("fondo", "comparto"):
        return False
    if len(key) > 1:
        return True
    if _NAMES_SOMETHING_ELSE.search(before):
        return False
    return follows_a_fund or not _PROPER_WORD.search(source.text[max(start - 20, 0) : start])


def _occurrences(source: Source, spellings: dict[Key, frozenset[int]]) -> list[Mention]:
    mentions: list[Mention] = []
    for place in places_of(source, spellings):
        follows_a_fund = bool(mentions) and place.span.start - mentions[-1].end < 2
        if _names_a_fund(source, place, follows_a_fund):
            mentions.append(Mention(*place.span, _FUND_TAGS, value=spellings[place.key]))
    return mentions


def _are_side_by_side(one: _Label, other: _Label) -> bool:
    """In "Linea Alfa e Linea Beta" neither label heads what follows."""
    return other.start - one.start < 35 and one.key != other.key and one.key[0] == other.key[0]


def _family_of(source: Source, mention: Mention, labels: list[_Label]) -> Key | None:
    """The label on the fund's own line, else the last one above it in the same clause."""
    text = source.text
    start, end = text.rfind("\n", 0, mention.start), text.find("\n", mention.end)
    on_line = {label.key for label in labels if start < label.start < end}
    if len(on_line) == 1:
        return on_line.pop()
    node = source.node_at(mention.start)
    if node.is_heading and node.segments[0].end > mention.start:
        node = node.parent or node
    above = [label for label in labels if node.segments[0].start <= label.start < mention.start]
    if not above or (len(above) > 1 and _are_side_by_side(*above[-2:])):
        return None
    return above[-1].key


def _family_labels(source: Source, mentions: list[Mention]) -> list[_Label]:
    """The labels in their shortest form, where the text has several of one sort."""
    labels: list[_Label] = []
    for found in _GROUP.finditer(source.folded):
        named = name_at(source.text, found.end(), found.end() + 60)
        if not named or source.node_at(found.start()).topic == "index":
            continue
        if not any(m.start == found.end() for m in mentions):
            name = words(source.text[named[0].start : named[0].end])
            labels.append(_Label(found.start(), (found[0].strip(), *name)))
    keys = {label.key for label in labels}
    keys = {key for key in keys if not any(other != key and key[: len(other)] == other for other in keys)}
    keys = {key for key in keys if sum(other[0] == key[0] for other in keys) > 1}
    return [_Label(label.start, key) for label in labels for key in keys if label.key[: len(key)] == key]


def _families(source: Source, mentions: list[Mention]) -> dict[Key, frozenset[int]]:
    """Sistemi, linee and famiglie. One with no known member covers none."""
    labels = _family_labels(source, mentions)
    if not labels:
        return {}
    family: dict[int, Key] = {}
    for mention in mentions:
        index = min(mention.value)
        if index not in family and (key := _family_of(source, mention, labels)):
            family[index] = key
    keys = {label.key for label in labels}
    families = {key: frozenset(index for index in family if family[index] == key) for key in keys}
    # A column is titled "Reddito" for "Linea Reddito", unless funds bear that word too.
    bare = {key[1:]: members for key, members in families.items() if members}
    taken = {word for mention in mentions for word in words(source.text[mention.start : mention.end])}
    return {key: members for key, members in bare.items() if taken.isdisjoint(key)} | families


def _kinds(source: Source, funds: list[NamedFund]) -> dict[Key, frozenset[int]]:
    """Funds called by a word of their names: "i fondi obbligazionari"."""
    groups: dict[Key, frozenset[int]] = {}
    for kind, singular in _KINDS.items():
        members = frozenset(
            n for n, fund in enumerate(funds) if any(w.startswith(kind[:-1]) for w in fund.key)
        )
        if members:
            groups["fondi", kind] = groups["comparti", kind] = members
        if len(members) == 1:
            groups["fondo", singular] = groups["comparto", singular] = members
    for word, count in Counter(word for fund in funds for word in set(fund.key)).items():
        if 1 < count < len(funds) and f"fondi {word}" in source.folded:
            groups["fondi", word] = frozenset(index for index, fund in enumerate(funds) if word in fund.key)
    return groups


def fund_mentions(source: Source, funds: list[NamedFund]) -> list[Mention]:
    """Mentions whose value is the set of positions in `funds` that they stand for."""
    spellings = _spellings(source, funds)
    mentions = _occurrences(source, spellings)
    groups = _families(source, mentions) | _kinds(source, funds) if len(funds) > 1 else {}
    return _occurrences(source, groups | spellings) if groups else mentions
