"""The funds or classes that a passage inherits from labels, earlier sentences, lead-ins and headings."""

import re
from collections.abc import Iterator
from typing import Any

from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.binding.selection import EVERYONE, Selection, groups_in, selection_of
from regolario.extract.mentions.mention import CLASS, FUND, MONEY, NIL, PERCENT, TIME
from regolario.extract.outline.topics import FEE_TOPICS

_SUBJECT_REACH = 70
_REFERS_BACK = re.compile(
    r"\b(?:ess[aeio]|su[ao]|suoi|loro"
    r"|(?:tal[ei]|dett[aeio]|quest[aeio]|stess[aeio]|medesim[aeio]) (?:fond|compart|class|quot))"
)
_MAKES_AN_EXCEPTION = re.compile(
    r"limitatamente|per (?:il|la|i|le) sol|fa(?:nno)? eccezione|in deroga|sol(?:o|tanto) per"
)
_EXEMPTS = re.compile(r"\b(?:qual[ei]|cui|che) (?:e|sono|non)\b")


def _whole(passage: Passage, frame: Frame, kind: str) -> Selection | None:
    groups = groups_in(passage, frame, kind)
    if not groups:
        return None
    named = [g.names for g in groups if g.names is not None and not g.excepted]
    if len(named) == 2 and named[0] & named[1] and kind == CLASS:
        # "Base (A e B)" names the classes that are both.
        named = [named[0] & named[1]]
    excluded = selection_of(groups, None).excluded
    return Selection(frozenset[Any]().union(*named) if named else None, excluded)


def _opens_with(passage: Passage, name_start: int, kind: str) -> bool:
    """Whether a name is the sentence's subject, not the owner of one figure or of a waiver."""
    if any(m.unit in (PERCENT, MONEY, TIME) and m.start < name_start for m in passage.mentions):
        return False
    in_passing = any(m.start < name_start for m in passage.find("relative_pronoun"))
    if kind == CLASS and (in_passing or name_start - passage.start > _SUBJECT_REACH):
        return False
    return not (passage.has(NIL) and passage.has("named_fee"))


def _as_subject(passage: Passage, kind: str) -> Selection | None:
    """The one group that an earlier sentence is about; several groups end the thread."""
    groups = groups_in(passage, passage.mentions, kind)
    if not groups or passage.aside == "example" or passage.has("example"):
        return None
    named = [g for g in groups if not g.excepted]
    if len({g.names for g in named}) > 1 or not named:
        return Selection()
    return selection_of(groups, named[0]) if _opens_with(passage, named[0].start, kind) else Selection()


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


def _from_labels(passage: Passage, kind: str) -> Iterator[Selection]:
    labels = [selection for frame in passage.headers if (selection := _whole(passage, frame, kind))]
    if len(labels) > 1 and labels[0].only and labels[1].only and labels[0].only & labels[1].only:
        yield labels[0]._replace(only=labels[0].only & labels[1].only)
    yield from labels


def _from_paragraph(passage: Passage, kind: str) -> Selection | None:
    if kind == CLASS and passage.find(FUND):
        return None
    for sentence in passage.earlier(same_paragraph=True):
        if (subject := _as_subject(sentence, kind)) is not None:
            goes_on = any(subject) and _goes_on_about(passage, sentence, kind)
            return subject if goes_on or sentence.has(EVERYONE[kind]) else None
    return None


def _before_rates(lead_in: Passage) -> Frame:
    """Names that follow a lead-in's own rate or exemption belong to that."""
    if not lead_in.is_cell:
        for rate in lead_in.find(PERCENT, NIL):
            if rate.unit or _EXEMPTS.search(lead_in.text):
                return [m for m in lead_in.mentions if m.start < rate.start]
    return lead_in.mentions


def _from_lead_in(lead_in: Passage, kind: str) -> Iterator[Selection | None]:
    announces = lead_in.text.endswith(":")
    if announces or lead_in.is_cell or not lead_in.has(PERCENT, MONEY):
        yield _whole(lead_in, _before_rates(lead_in), kind)
    yield from (_whole(lead_in, frame, kind) for frame in lead_in.headers)
    if announces:
        yield from (_as_subject(sentence, kind) for sentence in lead_in.earlier(same_paragraph=True))


def _nearest_first(passage: Passage, kind: str, carry: bool) -> Iterator[Selection | None]:
    yield from _from_labels(passage, kind)
    yield _from_paragraph(passage, kind)
    for lead_in in passage.lead_ins():
        yield from _from_lead_in(lead_in, kind)
    if carry and not passage.is_cell:
        for sentence in passage.earlier(same_paragraph=False):
            if sentence.opens_paragraph and (sentence.lead_in is None or sentence.lead_in is passage.lead_in):
                yield _as_subject(sentence, kind)
    for heading in passage.headings:
        yield _whole(passage, heading, kind)


def inherited(passage: Passage, kind: str, carry: bool) -> Selection:
    return next(filter(None, _nearest_first(passage, kind, carry)), Selection())
