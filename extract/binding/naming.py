"""The funds or classes that a sentence names for a figure: in its own words, or in a neighbour's."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from regolario.extract.binding.selection import OTHERS, Group, Selection, groups_in, names_in, selection_of
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import NIL

SameTerm = Callable[[Site], bool]

_OWN_SUBJECTS = (
    "unlisted",
    "funds",
    "equity",
    "bond",
    "emerging",
    "foreign_currency",
    "derivatives",
    "named_fee",
)
_CHARGES = ("named_fee", "depositary", "nav_calculation")
_WHICH = re.compile(
    r"(?: shares| di [\w ]{1,50}(?=,))?,? "
    r"(?:(?:per|a\w{0,3}|su\w{0,3}|ne\w{0,3}|il|la) (?:\w+ )?(?:cui|qual[ei])|che|dove|ove)\b"
)
_CHANGES_CASE = re.compile(r"[;(]|\bmentre\b|\bsalvo\b|elevat|ridott|eccezione|, ovvero")
_DECIMAL_COMMA = re.compile(r"\d,\d")
_LIST_COMMA = re.compile(r",(?!\d| con un)")
_MOST_SIBLINGS = 40
_MOST_AHEAD = 3
_FROM_WHICH = re.compile(r", da\w* (?:qual[ei]|cui) [^,]*$")


class Naming(NamedTuple):
    """What a figure's own words select; `leads` where the names stand before the figure."""

    site: Site
    selection: Selection
    leads: bool


def _between(first: Site, second: Site) -> str:
    return first.passage.source.folded[first.mention.end : second.mention.start]


def _the_others(site: Site, group: Group, kind: str) -> Selection:
    """ "Le restanti classi" are those that the sentence has not named."""
    passage = site.passage
    if not OTHERS.search(passage.source.folded, group.start, group.end):
        return Selection()
    named = [m.value for m in passage.mentions if kind in m.tags and m.start < group.start]
    if not named and passage.previous and not passage.is_cell:
        naming = (p for p in list(passage.earlier(same_paragraph=False))[:3] if p.find(kind) and not p.aside)
        groups = groups_in(passage, next(naming, passage.previous).mentions, kind)
        return Selection(None, names_in(g for g in groups if not g.excepted))
    return Selection(None, frozenset[Any]().union(*named) if len(site.siblings) > 1 else frozenset())


def _is_figure_of_exception(site: Site, excepted: Group) -> bool:
    """In "1%, salvo la Classe I 0,5%" the second figure is that of the excepted class."""
    if _WHICH.match(site.passage.source.folded, excepted.end, site.mention.end):
        return True
    return (
        any(s.mention.unit == site.mention.unit for s in site.previous)
        and "esclus" not in site.text_before()
        and not any(m.start > excepted.end and m.is_a(*_OWN_SUBJECTS) for m in site.before)
    )


def _governing(site: Site, leading: list[Group], trailing: list[Group]) -> Group | None:
    """Names right after the figure prevail over those before it."""
    if not leading:
        return trailing[0] if trailing else None
    if trailing and not site.paired and trailing[0].names is not None:
        gap = site.passage.source.folded[site.mention.end : trailing[0].start]
        if "," not in gap:
            return trailing[0]
    return leading[-1]


def own_naming(site: Site, kind: str) -> Naming | None:
    opening = [site.mention, *site.before] if site.mention.is_a(NIL) else site.before
    before, after = groups_in(site.passage, opening, kind), groups_in(site.passage, site.after, kind)
    if not before and not after:
        return None
    if before and before[-1].excepted and _is_figure_of_exception(site, before[-1]):
        return Naming(site, Selection(before[-1].names), leads=True)
    leading, trailing = ([g for g in groups if not g.excepted] for groups in (before, after))
    chosen = _governing(site, leading, trailing)
    if chosen and chosen.names is None:
        if OTHERS.search(site.passage.source.folded, chosen.start, chosen.end):
            return Naming(site, _the_others(site, chosen, kind), leads=chosen in leading)
        chosen = next((g for g in reversed(leading) if g.names is not None), chosen)
    return Naming(site, selection_of(before + after, chosen), leads=chosen in leading or chosen is None)


def _exempts_in_passing(site: Site) -> bool:
    """ "Dai quali la Classe W è esente" does not make W the subject of what follows."""
    return site.mention.is_a("nil") and bool(_FROM_WHICH.search(site.text_before(50)))


def _closes_brackets(other: Site, site: Site) -> bool:
    """Whether a figure stands in brackets that end before this one: what it names stays there."""
    between = _between(other, site)
    return (
        between.count(")") > between.count("(")
        and other.mention.unit == site.siblings[0].mention.unit
        and other.position > 0
    )


def _qualifies_its_own_row(site: Site, kind: str) -> bool:
    """In a flattened table, "Commissione di gestione Classe P" does not head the rows below."""
    charge, name = site.preceded_by(*_CHARGES), site.preceded_by(kind)
    return bool(charge and name and charge.start < name.start and name not in site.paired)


def _becomes_the_subject(site: Site, group: Group) -> bool:
    """After "salvo il Fondo X, per il quale", X is the subject of all that follows."""
    folded = site.passage.source.folded
    return (
        group.excepted
        and bool(_WHICH.match(folded, group.end))
        and ";" not in folded[group.end : site.mention.start]
        and any(s.mention.start < group.start for s in site.previous)
        and "esclus" not in folded[group.start - 30 : group.start]
    )


def _completes_exception(site: Site, earlier: Naming, same_term: SameTerm) -> bool:
    """Whether this is the figure of those that the last figure left out."""
    last = earlier.site
    if not (earlier.selection.excluded and last is site.previous[0] and last.own("except")):
        return False
    if not site.mention.unit and site.mention.tags == last.mention.tags:
        return False
    if site.own("relative_pronoun", "raised"):
        return True
    return "esclus" not in last.text_after() and same_term(last)


def _named_siblings(site: Site, kind: str) -> list[Site]:
    return [other for other in site.siblings[:_MOST_SIBLINGS] if own_naming(other, kind)]


def _from_later(site: Site, kind: str, same_term: SameTerm, named_earlier: bool) -> Selection | None:
    """Names after a later figure may close a run of figures: "1% e 10 euro per la Classe A"."""
    folded, following = site.passage.source.folded, site.position + 1
    for other in site.siblings[following : following + _MOST_AHEAD]:
        if same_term(other) or _CHANGES_CASE.search(folded, site.mention.end, other.mention.start):
            return None
        if later := own_naming(other, kind):
            if later.leads or (named_earlier and "," in _DECIMAL_COMMA.sub("", _between(site, other))):
                return None
            alone = not any(same_term(s) for s in site.siblings[:_MOST_SIBLINGS] if s is not site)
            return None if alone and len(_named_siblings(site, kind)) > 1 else later.selection
    return None


def _shares_trailing_names(site: Site, earlier: Site, kind: str, same_term: SameTerm) -> bool:
    """Names after an earlier figure hold for this one too, unless they ended a list of cases."""
    gap = _between(earlier, site)
    if same_term(earlier) or ";" in gap:
        return False
    named = _named_siblings(site, kind)
    closes_list = len(named) > 1 and named[-1] is earlier and not any(map(same_term, site.previous))
    return not (closes_list and _LIST_COMMA.search(gap))


def _from_opening(site: Site, kind: str) -> Selection | None:
    leading = groups_in(site.passage, [m for m in site.earlier if m.end <= site.siblings[0].start], kind)
    if not leading:
        return None
    return selection_of(leading, None if leading[-1].excepted else leading[-1])


def from_neighbours(site: Site, kind: str, same_term: SameTerm) -> Selection | None:
    groups = groups_in(site.passage, site.earlier, kind)
    if groups and _becomes_the_subject(site, groups[-1]):
        return Selection(groups[-1].names)
    in_reach = (
        other for other in site.previous if not (_closes_brackets(other, site) or _exempts_in_passing(other))
    )
    earlier = next(filter(None, (own_naming(other, kind) for other in in_reach)), None)
    if earlier:
        if _completes_exception(site, earlier, same_term):
            return Selection(earlier.selection.excluded)
        if _qualifies_its_own_row(earlier.site, kind) and site.paired and site.preceded_by(*_CHARGES):
            return None
        if earlier.leads:
            return earlier.selection
    if later := _from_later(site, kind, same_term, named_earlier=earlier is not None):
        return later
    if earlier and _shares_trailing_names(site, earlier.site, kind, same_term):
        return earlier.selection
    return _from_opening(site, kind)
