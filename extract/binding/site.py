"""A figure or key word in its passage, with the words that belong to it and not to its neighbours."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.mentions.mention import Mention

# Words that may stand between two figures without belonging to either.
WEIGHTLESS = frozenset(
    (
        "at_most",
        "limit_word",
        "at_least",
        "above",
        "below",
        "not",
        "yearly",
        "monthly",
        "assets",
        "net_assets",
        "fee",
        "fixed_fee",
        "discount",
        "raised",
        "inclusive",
    )
)
_NOR = re.compile(r"\bne\b|, piu d")
_CLOSES_FIGURE = re.compile(r"o (?:piu|meno|superiore|inferiore)|in (?:su|poi)\b")
_FORBIDS = re.compile(
    r"(?:\bnon (?:puo|potra|possono|potranno|e (?:consentito|permesso|ammesso))|vietato|divieto|precluso"
    r"|si astiene)[^;.]{0,60}:$"
)
_FORBIDS_FIRST = re.compile(r"[^,;.]{0,40}(?:vietato|fatto divieto)")
_NAMES = frozenset(("@fund", "@class"))
_MOST_SHARING_A_BOUND = 60


@dataclass(slots=True, eq=False)
class Site:
    """`before` and `after` are the mention's own stretch of the sentence; `earlier` and `later` the rest.

    `before` and `earlier` run nearest first. `paired` are the items of a list that go with this figure alone.
    """

    passage: Passage
    mention: Mention
    start: int
    end: int
    before: Frame = field(default_factory=list)
    after: Frame = field(default_factory=list)
    earlier: Frame = field(default_factory=list)
    later: Frame = field(default_factory=list)
    siblings: list["Site"] = field(default_factory=list)
    position: int = 0
    paired: Frame = field(default_factory=list)

    @property
    def previous(self) -> list["Site"]:
        """The sites before this one in the sentence, nearest first."""
        return self.siblings[max(self.position - 30, 0) : self.position][::-1]

    @property
    def value(self) -> Any:
        return self.mention.value

    def text_before(self, length: int | None = None) -> str:
        """The stretch up to the mention or, with a length, that much of the sentence."""
        start = self.start if length is None else max(self.passage.start, self.mention.start - length)
        return self.passage.source.folded[start : self.mention.start]

    def text_after(self, length: int = 10**6) -> str:
        return self.passage.source.folded[self.mention.end : min(self.end, self.mention.end + length)]

    def own(self, *tags: str) -> Mention | None:
        """In the site's own stretch or, for a cell, its labels."""
        frames = (self.before, self.after, *self.passage.headers)
        return next((m for frame in frames for m in frame if not m.tags.isdisjoint(tags)), None)

    def preceded_by(self, *tags: str, within: int = 10**6) -> Mention | None:
        limit = self.mention.start - within
        return next((m for m in self.before if m.end >= limit and not m.tags.isdisjoint(tags)), None)

    def behind(self, *tags: str, within: int = 10**6) -> Mention | None:
        """The nearest such mention anywhere earlier in the sentence."""
        limit = self.mention.start - within
        return next(
            (m for m in (*self.before, *self.earlier) if m.end >= limit and not m.tags.isdisjoint(tags)), None
        )

    def followed_by(self, *tags: str, within: int = 10**6) -> Mention | None:
        limit = self.mention.end + within
        return next((m for m in self.after if m.start <= limit and not m.tags.isdisjoint(tags)), None)

    def frames(self) -> Iterator[Frame]:
        """Where to look for what the figure is about, the most telling first."""
        passage = self.passage
        yield from (self.before, self.after, self.earlier, *passage.headers, self.later)
        for sentence in passage.earlier(same_paragraph=True):
            yield sentence.mentions
        for lead_in in passage.lead_ins():
            yield from (lead_in.mentions, *lead_in.headers)
            for sentence in lead_in.earlier(same_paragraph=True):
                yield sentence.mentions
        yield from passage.headings

    def nearest(self, tags: Collection[str]) -> Mention | None:
        return next((m for frame in self.frames() for m in frame if not m.tags.isdisjoint(tags)), None)

    def _is_negated(self, comparison: Mention, frame: Frame) -> bool:
        """By a "non" before it, by the "né" that repeats one, or by a lead-in that forbids."""
        if any(
            m.is_a("not") and (frame is not self.before or 0 <= comparison.start - m.end < 110) for m in frame
        ):
            return True
        if frame is not self.before or self.behind("condition", within=90):
            return False
        passage = self.passage
        if self.position == 1 and self.siblings[0].mention.tags >= {"not", "nil"}:
            return True
        if any(m.is_a("not") for m in self.earlier) and _NOR.search(self.text_before(70)):
            return True
        forbids = passage.lead_in and _FORBIDS.search(passage.lead_in.text)
        return bool(forbids or _FORBIDS_FIRST.match(passage.text))

    def _bound_in(self, frame: Frame) -> str | None:
        for mention in frame:
            if mention.is_a("at_most", "at_least"):
                return "max" if "at_most" in mention.tags else "min"
            if mention.is_a("above"):
                return "max" if self._is_negated(mention, frame) else "above"
            if mention.is_a("below"):
                return "min" if self._is_negated(mention, frame) else "below"
        return None

    @property
    def bound(self) -> str | None:
        """ "max" or "min" where the words set a limit; "above" or "below" where they only compare."""
        frames = (self.before, *self.passage.headers)
        trailing = self.followed_by("at_most", "at_least", within=2)
        if trailing and _CLOSES_FIGURE.match(self.passage.source.folded, trailing.start):
            return self._bound_in([trailing])
        if found := next(filter(None, map(self._bound_in, frames)), None):
            return found
        if any(m.is_a("limit_word") for frame in frames for m in frame):
            return "max"
        if trailing:
            return self._bound_in([trailing])
        if 0 < self.position < _MOST_SHARING_A_BOUND and all(
            m.tags <= WEIGHTLESS - {"not"} or m.tags <= _NAMES for m in self.before
        ):
            return self.siblings[self.position - 1].bound
        return None
