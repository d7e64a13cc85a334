"""Lists of fund or class names, and the funds and classes that they select."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.mentions.mention import CLASS, FUND, Mention

EVERYONE = {FUND: "all_funds", CLASS: "all_classes"}
OTHERS = re.compile(r"altr|restant|rimanent")
_LINK = re.compile(
    r"(?: shares|\.| ?\))?(?: ?\([^()]{0,80}\))?[ ,/•-]*(?:(?:e|ed|o|e/o|nonche|ne|come) )?"
    r"(?:(?:per|a|al|alla|alle|di|del|della|delle|su|sul|sulla|sulle) )?"
    r"(?:(?:il|la|le|l|i) )?(?:(?:quote |quelle )?(?:di |della )?"
    r"(?:class[ei]|fond[oi]|compart[oi]|quote|shares)(?: di quote)?,? )? *(?:e (?:per )?le )?"
)
_EXCEPTION_GAP = re.compile(
    r"(?: +(?:per|di|in|ne\w{1,3}|a\w{0,3}|quell[aeoi]|de\w{0,3}|il|la|le|i|l|che|sol[aeoi]|quote|class[ei]"
    r"|fond[oi]|compart[oi]))* *"
)
_SPACES = re.compile("  +")


class Selection(NamedTuple):
    """`only` is None where no name narrows the statement."""

    only: frozenset[Any] | None = None
    excluded: frozenset[Any] = frozenset()

    def covers(self, name: Any) -> bool:
        return name not in self.excluded and (self.only is None or name in self.only)


class Scope(NamedTuple):
    funds: Selection
    classes: Selection

    def covers(self, fund: int, share_class: str | None) -> bool:
        """A fund without classes, named beside others, is covered whatever is said of their classes."""
        if self.funds.excluded and self.classes.excluded and self.funds.only is self.classes.only is None:
            # "Tranne la Classe D del Fondo X" leaves out one class of one fund.
            return self.funds.covers(fund) or self.classes.covers(share_class)
        among_others = share_class is None and len(self.funds.only or ()) > 1
        return self.funds.covers(fund) and (among_others or self.classes.covers(share_class))


@dataclass(slots=True)
class Group:
    start: int
    end: int
    names: frozenset[Any] | None
    excepted: bool

    def take(self, folded: str, name: Mention) -> bool:
        """Add the name if it is the next item of this list."""
        if self.names is None or not _are_listed(folded[self.end : name.start], name.value <= self.names):
            return False
        self.end, self.names = name.end, self.names | name.value
        return True


def _are_listed(gap: str, repeated: bool) -> bool:
    """A name said again in brackets, in its short form, does not break the list."""
    return len(gap) < 150 and bool(
        _LINK.fullmatch(_SPACES.sub(" ", gap)) or (repeated and gap.lstrip().startswith("("))
    )


def _is_excepted(folded: str, exception: Mention | None, name: Mention) -> bool:
    return bool(exception and _EXCEPTION_GAP.fullmatch(folded[exception.end : name.start][:60]))


def groups_in(passage: Passage, frame: Frame, kind: str) -> list[Group]:
    """The lists of names in a frame, in text order. "Tutti i fondi" is a group without names."""
    folded, groups = passage.source.folded, list[Group]()
    exception: Mention | None = None
    for mention in sorted(frame, key=lambda m: m.start):
        if "except" in mention.tags:
            exception = mention
        elif EVERYONE[kind] in mention.tags:
            groups.append(Group(mention.start, mention.end, None, False))
        elif kind in mention.tags:
            if not (groups and groups[-1].take(folded, mention)):
                excepted = _is_excepted(folded, exception, mention)
                groups.append(Group(mention.start, mention.end, mention.value, excepted))
        elif CLASS in mention.tags and _is_excepted(folded, exception, mention):
            # "Tranne la Classe D del Fondo X": the exception reaches the fund.
            exception = mention
    return groups


def names_in(groups: Iterable[Group]) -> frozenset[Any]:
    return frozenset[Any]().union(*(group.names or () for group in groups))


def selection_of(groups: list[Group], chosen: Group | None) -> Selection:
    excluded = names_in(group for group in groups if group.excepted)
    return Selection(chosen.names if chosen else None, excluded)
