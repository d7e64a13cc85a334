"""Which funds and classes a statement governs."""

import itertools
import re
from dataclasses import replace

from regolario.extract.binding.naming import SameTerm, from_neighbours, own_naming
from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.binding.selection import EVERYONE, OTHERS, Scope, Selection, groups_in
from regolario.extract.binding.site import Site
from regolario.extract.binding.surroundings import inherited
from regolario.extract.mentions.mention import CLASS, FUND

__all__ = ["Scope", "Selection", "scopes_of"]

_THE_FUNDS = re.compile(
    r"(?:^i|\b(?:durata|quote|valore|carico|proventi|patrimonio) dei) (?:fondi|comparti)\b"
    r"(?! (?:in cui|acqui|target|collegat|oggetto|sottostant|de\w+ ))"
)
_AND_SO = re.compile(r",? (?:(?:cosi )?come|al pari|e (?:neppure|nemmeno|cosi pure|lo stesso))\b")
_EITHER = re.compile(r"[ ,]*(?:ne|e|ed|nonche|(?:cosi )?come|al pari)\b")


def _from_family(passage: Passage, outer: Selection) -> bool:
    """Under the heading of a family, "ciascun fondo" is each fund of that family."""
    return len(outer.only or ()) > 1 and any(
        m.value == outer.only for heading in passage.headings for m in heading
    )


def _speaks_of_all_funds(passage: Passage, outer: Selection) -> bool:
    """ "La durata dei Fondi" is not only of the fund last named, though it may be of a family."""
    if not outer.only or passage.is_cell or not _THE_FUNDS.search(passage.text):
        return False
    return len(outer.only) == 1 or passage.about("identity")


def _select(site: Site, kind: str, same_term: SameTerm, carry: bool) -> Selection:
    passage, found = site.passage, None
    if passage.has(kind, EVERYONE[kind]) or site.paired:
        own = own_naming(site, kind)
        found = own.selection if own else from_neighbours(site, kind, same_term)
    if found and found.only is not None:
        return found
    outer = inherited(passage, kind, carry and not found)
    if found is None:
        return Selection() if kind == FUND and _speaks_of_all_funds(passage, outer) else outer
    narrows = not passage.has(EVERYONE[kind]) or (kind == FUND and _from_family(passage, outer))
    return Selection(outer.only if narrows else None, found.excluded)


def _parts(passage: Passage, frame: Frame) -> list[Frame]:
    """The frame cut wherever "e" or "né" joins funds to classes; empty if it nowhere does."""
    folded = passage.source.folded
    groups = [
        (group, kind)
        for kind in EVERYONE
        for group in groups_in(passage, frame, kind)
        if not group.excepted and (group.names or OTHERS.search(folded, group.start, group.end))
    ]
    groups.sort(key=lambda pair: pair[0].start)
    cuts = [
        left.end
        for (left, one), (right, other) in itertools.pairwise(groups)
        if one != other and _EITHER.match(folded, left.end, right.start)
    ]
    if not cuts:
        return []
    bounds = itertools.pairwise([0, *cuts, len(folded)])
    return [[m for m in frame if start <= m.start < end] for start, end in bounds]


def _has_names(frame: Frame) -> bool:
    return any(m.is_a(FUND, CLASS) for m in frame)


def _alternatives(site: Site) -> list[Site]:
    """ "Alla classe I, né ad alcuna classe del fondo X" names two scopes, not their overlap."""
    if _AND_SO.match(site.text_after()) and _has_names(site.before) and _has_names(site.after):
        return [replace(site, after=[]), replace(site, before=[])]
    if site.paired:
        return []
    if parts := _parts(site.passage, site.after):
        return [replace(site, after=part) for part in parts]
    return [replace(site, before=part) for part in _parts(site.passage, site.before)]


def _own_scope(site: Site) -> Scope:
    funds, classes = own_naming(site, FUND), own_naming(site, CLASS)
    return Scope(funds.selection if funds else Selection(), classes.selection if classes else Selection())


def scopes_of(site: Site, same_term: SameTerm, *, carry: bool = False) -> list[Scope]:
    """With `carry`, a fund named in an earlier paragraph of the clause is still the subject."""
    names_both = site.passage.has(FUND, "all_funds") and site.passage.has(CLASS)
    if names_both and (sites := _alternatives(site)):
        return [_own_scope(one) for one in sites]
    return [Scope(_select(site, FUND, same_term, carry), _select(site, CLASS, same_term, False))]
