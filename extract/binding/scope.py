"""Which funds and classes a statement governs."""

import itertools
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import CLASS, FUND, Mention
from regolario.extract.outline.topics import FEE_TOPICS

_EVERYONE = {FUND: "all_funds", CLASS: "all_classes"}
_LINK = re.compile(
    r"(?: shares|\.| ?\))?(?: ?\([^()]{0,80}\))?[ ,/•-]*(?:(?:e|ed|o|e/o|nonche|ne|come) )?(?:(?:per|a|al|alla|alle|di|del|della|delle|su|sul|sulla|sulle) )?"
    r"(?:(?:il|la|le|l|i) )?(?:(?:quote |quelle )?(?:di |della )?(?:class[ei]|fond[oi]|compart[oi]|quote|shares)(?: di quote)?,? )? *(?:e (?:per )?le )?"
)
_EXCEPTION_GAP = re.compile(
    r"(?: +(?:per|di|in|ne\w{1,3}|a\w{0,3}|quell[aeoi]|de\w{0,3}|il|la|le|i|l|che|sol[aeoi]|quote|class[ei]|fond[oi]|compart[oi]))* *"
)
_THE_FUNDS = re.compile(
    r"(?:^i|\b(?:durata|quote|valore|carico|proventi|patrimonio) dei) (?:fondi|comparti)\b(?! (?:in cui|acqui|target|collegat|oggetto|sottostant|de\w+ ))"
)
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
_SUBJECT_REACH = 70
_REFERS_BACK = re.compile(
    r"\b(?:ess[aeio]|su[ao]|suoi|loro|(?:tal[ei]|dett[aeio]|quest[aeio]|stess[aeio]|medesim[aeio]) (?:fond|compart|class|quot))"
)
_MAKES_AN_EXCEPTION = re.compile(
    r"limitatamente|per (?:il|la|i|le) sol|fa(?:nno)? eccezione|in deroga|sol(?:o|tanto) per"
)
_AND_SO = re.compile(r",? (?:(?:cosi )?come|al pari|e (?:neppure|nemmeno|cosi pure|lo stesso))\b")
_SPACES = re.compile("  +")
_OTHERS = re.compile(r"altr|restant|rimanent")
_WHICH = re.compile(
    r"(?: shares)?,? (?:(?:per|a\w{0,3}|su\w{0,3}|ne\w{0,3}|il|la) (?:\w+ )?(?:cui|qual[ei])|che|dove|ove)\b"
)
_EITHER = re.compile(r"[ ,]*(?:ne|e|ed|nonche|(?:cosi )?come|al pari)\b")
_CHANGES_CASE = re.compile(r"[;(]|\bmentre\b|\bsalvo\b|elevat|ridott|eccezione|, ovvero")
_CHARGES = ("named_fee", "depositary", "nav_calculation")
_EXEMPTS = re.compile(r"\b(?:qual[ei]|cui|che) (?:e|sono|non)\b")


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
        """A fund without classes that is named beside others is covered, whatever is said of their classes."""
        if self.funds.excluded and self.classes.excluded and self.funds.only is self.classes.only is None:
            # "Tranne la Classe D del Fondo X" leaves out one class of one fund.
            return self.funds.covers(fund) or self.classes.covers(share_class)
        among_others = share_class is None and len(self.funds.only or ()) > 1
        return self.funds.covers(fund) and (among_others or self.classes.covers(share_class))


@dataclass(slots=True)
class _Group:
    start: int
    end: int
    names: frozenset[Any] | None
    excepted: bool


def _are_listed(gap: str, repeated: bool) -> bool:
    """A name said again in brackets, in its short form, does not break the list."""
    return len(gap) < 150 and bool(
        _LINK.fullmatch(_SPACES.sub(" ", gap)) or (repeated and gap.lstrip().startswith("("))
    )


def _groups(passage: Passage, frame: Frame, kind: str) -> list[_Group]:
    """The lists of names in a frame, in text order. "Tutti i fondi" is a group without names."""
    folded, groups = passage.source.folded, list[_Group]()
    exception: Mention | None = None
    for mention in sorted(frame, key=lambda m: m.start):
        if "except" in mention.tags:
            exception = mention
        elif _EVERYONE[kind] in mention.tags:
            groups.append(_Group(mention.start, mention.end, None, False))
        elif kind in mention.tags:
            last = groups[-1] if groups else None
            if (
                last
                and last.names is not None
                and _are_listed(folded[last.end : mention.start], mention.value <= last.names)
            ):
                last.end, last.names = mention.end, last.names | mention.value
            else:
                gap = exception and _EXCEPTION_GAP.fullmatch(folded[exception.end : mention.start][:60])
                groups.append(_Group(mention.start, mention.end, mention.value, bool(gap)))
        elif (
            exception
            and CLASS in mention.tags
            and _EXCEPTION_GAP.fullmatch(folded[exception.end : mention.start][:60])
        ):
            exception = mention
    return groups


def _selection(groups: list[_Group], chosen: _Group | None) -> Selection:
    excluded = frozenset[Any]().union(*(g.names for g in groups if g.excepted and g.names))
    return Selection(chosen.names if chosen else None, excluded)


def _the_others(site: Site, group: _Group, kind: str) -> Selection:
    """ "Le restanti classi" are those that the sentence has not named."""
    passage = site.passage
    if not _OTHERS.search(passage.source.folded, group.start, group.end):
        return Selection()
    named = [m.value for m in passage.mentions if kind in m.tags and m.start < group.start]
    if not named and passage.previous and not passage.is_cell:
        naming = (p for p in list(passage.earlier(same_paragraph=False))[:3] if p.find(kind) and not p.aside)
        groups = _groups(passage, next(naming, passage.previous).mentions, kind)
        return Selection(None, frozenset[Any]().union(*(g.names or () for g in groups if not g.excepted)))
    return Selection(None, frozenset[Any]().union(*named) if len(site.siblings) > 1 else frozenset())


def _own(site: Site, kind: str) -> tuple[Selection, bool] | None:
    """What the site's own words select, and whether they stand before it."""
    before, after = (
        _groups(site.passage, frame, kind)
        for frame in ([site.mention, *site.before] if site.mention.is_a("nil") else site.before, site.after)
    )
    if not before and not after:
        return None
    folded = site.passage.source.folded
    if (
        before
        and before[-1].excepted
        and (
            _WHICH.match(folded, before[-1].end, site.mention.end)
            or (
                any(s.mention.unit == site.mention.unit for s in site.previous)
                and "esclus" not in site.text_before()
                and not any(m.start > before[-1].end and m.is_a(*_OWN_SUBJECTS) for m in site.before)
            )
        )
    ):
        return Selection(before[-1].names), True
    leading, trailing = ([g for g in groups if not g.excepted] for groups in (before, after))
    attached = (
        trailing and trailing[0].names is not None and "," not in folded[site.mention.end : trailing[0].start]
    )
    chosen = (
        trailing[0]
        if trailing and (not leading or attached) and not (site.paired and leading)
        else leading[-1]
        if leading
        else None
    )
    if chosen and chosen.names is None:
        named = [g for g in leading if g.names is not None]
        if _OTHERS.search(folded, chosen.start, chosen.end):
            return _the_others(site, chosen, kind), chosen in leading
        chosen = named[-1] if named else chosen
    return _selection(before + after, chosen), chosen in leading or chosen is None


def _closes_brackets(other: Site, site: Site) -> bool:
    """Whether a figure stands in brackets that end before this one: what it names stays there."""
    between = site.passage.source.folded[other.mention.end : site.mention.start]
    return (
        between.count(")") > between.count("(")
        and other.mention.unit == site.siblings[0].mention.unit
        and other.position > 0
    )


def _qualifies_its_own_row(site: Site, kind: str) -> bool:
    """In a flattened table, "Commissione di gestione Classe P" does not head the rows below."""
    charge, name = site.preceded_by(*_CHARGES), site.preceded_by(kind)
    return bool(charge and name and charge.start < name.start and name not in site.paired)


def _from_neighbours(site: Site, kind: str, same_term: Callable[[Site], bool]) -> Selection | None:
    folded, place = site.passage.source.folded, site.position
    for group in _groups(site.passage, site.earlier, kind)[-1:]:
        # "Salvo il Fondo X, per il quale" makes X the subject of all that follows.
        if (
            group.excepted
            and _WHICH.match(folded, group.end)
            and ";" not in folded[group.end : site.mention.start]
            and any(s.mention.start < group.start for s in site.previous)
            and "esclus" not in folded[group.start - 30 : group.start]
        ):
            return Selection(group.names)
    in_reach = (other for other in site.previous if not _closes_brackets(other, site))
    earlier = next(((s, own) for s in in_reach if (own := _own(s, kind))), None)
    if (
        earlier
        and earlier[1][0].excluded
        and earlier[0] is site.previous[0]
        and earlier[0].own("except")
        and (site.mention.unit or site.mention.tags != earlier[0].mention.tags)
        and (site.own("relative_pronoun", "raised") or "esclus" not in earlier[0].text_after())
        and (site.own("relative_pronoun", "raised") or same_term(earlier[0]))
    ):
        return Selection(earlier[1][0].excluded)
    if earlier and _qualifies_its_own_row(earlier[0], kind) and site.paired and site.preceded_by(*_CHARGES):
        return None
    if earlier and earlier[1][1]:
        return earlier[1][0]
    for other in site.siblings[place + 1 : place + 4]:
        if same_term(other) or _CHANGES_CASE.search(folded, site.mention.end, other.mention.start):
            break
        if own := _own(other, kind):
            comma = "," in re.sub(r"\d,\d", "", folded[site.mention.end : other.mention.start])
            alone = not any(same_term(s) for s in site.siblings[:40] if s is not site)
            several = sum(bool(_own(s, kind)) for s in site.siblings[:40]) > 1
            if not own[1] and not (earlier and comma) and not (alone and several):
                return own[0]
            break
    if (
        earlier
        and not same_term(earlier[0])
        and ";" not in folded[earlier[0].mention.end : site.mention.start]
    ):
        scoped = [s for s in site.siblings[:40] if _own(s, kind)]
        closes_list = (
            len(scoped) > 1 and scoped[-1] is earlier[0] and not any(same_term(s) for s in site.previous)
        )
        if not (
            closes_list and re.search(r",(?!\d| con un)", folded[earlier[0].mention.end : site.mention.start])
        ):
            return earlier[1][0]
    leading = _groups(site.passage, [m for m in site.earlier if m.end <= site.siblings[0].start], kind)
    return _selection(leading, None if leading[-1].excepted else leading[-1]) if leading else None


def _whole(passage: Passage, frame: Frame, kind: str) -> Selection | None:
    groups = _groups(passage, frame, kind)
    if not groups:
        return None
    named = [g.names for g in groups if g.names is not None and not g.excepted]
    if len(named) == 2 and named[0] & named[1] and kind == CLASS:
        # "Base (A e B)" names the classes that are both.
        named = [named[0] & named[1]]
    excluded = _selection(groups, None).excluded
    return Selection(frozenset[Any]().union(*named) if named else None, excluded)


def _as_subject(passage: Passage, kind: str) -> Selection | None:
    """The one group that an earlier sentence is about; several groups end the thread."""
    groups = _groups(passage, passage.mentions, kind)
    if not groups or passage.aside == "example" or passage.has("example"):
        return None
    named = [g for g in groups if not g.excepted]
    if len({g.names for g in named}) > 1 or not named:
        return Selection()
    opens = not any(
        m.unit in ("#percent", "#money", "#time") and m.start < named[0].start for m in passage.mentions
    )
    opens = opens and not (kind == CLASS and named[0].start - passage.start > _SUBJECT_REACH)
    opens = opens and not (passage.has("nil") and passage.has("named_fee"))
    return _selection(groups, named[0]) if opens else Selection()


def _goes_on_about(passage: Passage, earlier: Passage, kind: str) -> bool:
    """An exception ends with its sentence, and what was said of a class does not pass to another charge."""
    if passage.about("policy") or _REFERS_BACK.search(passage.text):
        return True
    if _MAKES_AN_EXCEPTION.match(earlier.text) and not passage.about(*FEE_TOPICS):
        return False
    charges = [
        {tag for m in p.find("named_fee", "fixed_fee") for tag in m.tags} - {"named_fee"}
        for p in (passage, earlier)
    ]
    return kind == FUND or not all(charges) or not charges[0].isdisjoint(charges[1])


def _surroundings(passage: Passage, kind: str, carry: bool) -> Iterator[Selection | None]:
    labels = [selection for frame in passage.headers if (selection := _whole(passage, frame, kind))]
    if len(labels) > 1 and labels[0].only and labels[1].only and labels[0].only & labels[1].only:
        yield labels[0]._replace(only=labels[0].only & labels[1].only)
    yield from labels
    for sentence in () if kind == CLASS and passage.find(FUND) else passage.earlier(same_paragraph=True):
        if (subject := _as_subject(sentence, kind)) is not None:
            goes_on = any(subject) and _goes_on_about(passage, sentence, kind)
            yield subject if goes_on or sentence.has(_EVERYONE[kind]) else None
            break
    for lead_in in passage.lead_ins():
        if not lead_in.has("#percent", "#money") or lead_in.text.endswith(":") or lead_in.is_cell:
            rates = [
                m.start
                for m in lead_in.find("#percent", "nil")
                if not lead_in.is_cell and (m.unit or _EXEMPTS.search(lead_in.text))
            ]
            yield _whole(lead_in, [m for m in lead_in.mentions if not rates or m.start < rates[0]], kind)
        yield from (_whole(lead_in, frame, kind) for frame in lead_in.headers)
        if lead_in.text.endswith(":"):
            yield from (_as_subject(sentence, kind) for sentence in lead_in.earlier(same_paragraph=True))
    if carry and not passage.is_cell:
        for sentence in passage.earlier(same_paragraph=False):
            if sentence.opens_paragraph and (sentence.lead_in is None or sentence.lead_in is passage.lead_in):
                yield _as_subject(sentence, kind)
    for heading in passage.headings:
        yield _whole(passage, heading, kind)


def _from_family(passage: Passage, outer: Selection) -> bool:
    """Under the heading of a family, "ciascun fondo" is each fund of that family."""
    return len(outer.only or ()) > 1 and any(
        m.value == outer.only for heading in passage.headings for m in heading
    )


def _select(site: Site, kind: str, same_term: Callable[[Site], bool], carry: bool) -> Selection:
    found = None
    if site.passage.has(kind, _EVERYONE[kind]) or site.paired:
        own = _own(site, kind)
        found = own[0] if own else _from_neighbours(site, kind, same_term)
    if found and found.only is not None:
        return found
    outer = next(filter(None, _surroundings(site.passage, kind, carry and not found)), Selection())
    if found is None:
        of_them_all = (
            kind == FUND and outer.only and not site.passage.is_cell and _THE_FUNDS.search(site.passage.text)
        )
        narrowed = len(outer.only or ()) > 1 and not site.passage.about("identity")
        return Selection() if of_them_all and not narrowed else outer
    narrowed = (
        outer.only
        if not site.passage.has(_EVERYONE[kind]) or (kind == FUND and _from_family(site.passage, outer))
        else None
    )
    return Selection(narrowed, found.excluded)


def _alternatives(site: Site) -> list[Site]:
    """ "Alla classe I, né ad alcuna classe del fondo X" names two scopes, not their overlap."""
    folded = site.passage.source.folded
    if _AND_SO.match(site.text_after()) and all(
        any(m.is_a(FUND, CLASS) for m in f) for f in (site.before, site.after)
    ):
        return [replace(site, after=[]), replace(site, before=[])]
    for side in ("after", "before"):
        frame = getattr(site, side)
        groups = sorted(
            (
                (g, kind)
                for kind in _EVERYONE
                for g in _groups(site.passage, frame, kind)
                if not g.excepted and (g.names or _OTHERS.search(folded, g.start, g.end))
            ),
            key=lambda pair: pair[0].start,
        )
        cuts = [
            left.end
            for (left, one), (right, other) in itertools.pairwise(groups)
            if one != other and _EITHER.match(folded, left.end, right.start)
        ]
        if cuts and not site.paired:
            parts = [
                [m for m in frame if start <= m.start < end]
                for start, end in zip([0, *cuts], [*cuts, len(folded)], strict=True)
            ]
            return [
                replace(site, after=part) if side == "after" else replace(site, before=part) for part in parts
            ]
    return [site]


def scopes_of(site: Site, same_term: Callable[[Site], bool], *, carry: bool = False) -> list[Scope]:
    """With `carry`, a fund named in an earlier paragraph of the clause is still the subject."""
    sites = _alternatives(site) if site.passage.has(FUND, "all_funds") and site.passage.has(CLASS) else [site]
    if len(sites) > 1:
        return [
            Scope(*(own[0] if (own := _own(one, kind)) else Selection() for kind in _EVERYONE))
            for one in sites
        ]
    return [Scope(_select(site, FUND, same_term, carry), _select(site, CLASS, same_term, False))]
