"""A word-level redline of two versions' clauses. Numbering, pagination and typesetting are no change."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from regolario.schema.redline_alignment import Match, Side, align
from regolario.schema.redline_edits import Edit, edits_between
from regolario.schema.redline_words import Passage
from regolario.schema.regulation import Clause

__all__ = ["ClauseChange", "Segment", "redline"]

_CITED = re.compile(r"(?:\b[a-z]\.)?\b(?:\d+|[ivx]+)(?:\.(?:\d+|[ivx]+))*\b")
_FIRST_WORD, _LAST_WORD = re.compile(r"\A\S+"), re.compile(r"(?<!\S)\S+\Z")


class Segment(NamedTuple):
    """Kept text is as the new version has it. A line is a paragraph or a row, with tabs between cells."""

    kind: Literal["kept", "deleted", "inserted"]
    text: str


class Replacement(NamedTuple):
    """One edit: where each struck and each written word starts in its document's text."""

    old: Sequence[int]
    new: Sequence[int]


@dataclass(frozen=True)
class ClauseChange:
    """One clause in each version, or several where they cut the same words differently.

    A clause that has `moved` has the same words in another place. `terms` are the changed terms read from it.
    """

    kind: Literal["changed", "added", "removed", "moved"]
    old: tuple[Clause, ...]
    new: tuple[Clause, ...]
    segments: tuple[Segment, ...]
    terms: tuple[str, ...] = ()
    replacements: tuple[Replacement, ...] = field(default=(), repr=False)

    @property
    def old_citation(self) -> str | None:
        return _citation(self.old)

    @property
    def new_citation(self) -> str | None:
        return _citation(self.new)

    @property
    def heading(self) -> str:
        return next((clause.heading for clause in (*self.new, *self.old) if clause.heading), "")

    @property
    def title(self) -> str:
        """Its citation and heading, with the former citation where that differs."""
        old, cited = self.old_citation, self.new_citation or self.old_citation or ""
        named = cited if self.heading[:20] in cited else f"{cited} {self.heading}"
        return named if old in (None, cited) else f"{named} (formerly {old})"

    def excerpt(self, *, context: int = 160) -> tuple[Segment, ...]:
        """The segments, with kept text cut to about `context` characters on either side of a change."""
        cut = list(self.segments)
        for place, (kind, text) in enumerate(cut):
            head, tail = context * (place > 0 or len(cut) == 1), context * (place < len(cut) - 1)
            if kind == "kept" and len(text) > head + tail + context // 2:
                start = _LAST_WORD.sub("", text[:head])
                end = _FIRST_WORD.sub("", text[len(text) - tail :])
                cut[place] = Segment(kind, f"{start}[…]{end}")
        return tuple(cut)


def _citation(clauses: Sequence[Clause]) -> str | None:
    ends = dict.fromkeys(clause.citation for clause in (*clauses[:1], *clauses[-1:]))
    return " to ".join(ends) or None


def redline(old: Sequence[Clause], new: Sequence[Clause]) -> tuple[ClauseChange, ...]:
    """The clauses that differ, in the order of the new text."""
    before, after = Side(old), Side(new)
    matches = align(before, after)
    renumbering = _Renumbering(before, after, matches)
    changes = []
    for match in matches:
        texts = [
            side.clauses[p].text for side, places in ((before, match.old), (after, match.new)) for p in places
        ]
        if not match.moved and len(match.old) == len(match.new) == 1 and texts[0] == texts[1]:
            continue
        one, other = before.passage(match.old), after.passage(match.new)
        edits = edits_between(one, other, renumbering.explains)
        if edits or match.moved:
            changes.append(_change(one, other, edits))
    return tuple(changes)


class _Renumbering:
    """The old clauses' new numbers, to tell a reference that follows its clause from a redirected one."""

    def __init__(self, old: Side, new: Side, matches: Sequence[Match]) -> None:
        self._became: dict[str, set[str]] = defaultdict(set)
        for match in matches:
            numbers = {number for place in match.new for number in self._numbers(new.clauses[place])}
            for place in match.old:
                for number in self._numbers(old.clauses[place]):
                    self._became[number] |= numbers

    @staticmethod
    def _numbers(clause: Clause) -> set[str]:
        cited = _CITED.findall(f"{clause.number} {clause.citation}".casefold()) if clause.number else ()
        return {*cited, *(number[2:] for number in cited if number[0].isalpha() and number[1:2] == ".")}

    def explains(self, old: str, new: str) -> bool:
        olds, news = _CITED.findall(old.casefold()), _CITED.findall(new.casefold())
        return len(olds) == len(news) and all(
            a == b or b in self._became[a] for a, b in zip(olds, news, strict=True)
        )


def _change(old: Passage, new: Passage, edits: Sequence[Edit]) -> ClauseChange:
    places = tuple(
        Replacement(old.offsets[edit.old_from : edit.old_to], new.offsets[edit.new_from : edit.new_to])
        for edit in edits
    )
    if not old.clauses:
        return ClauseChange("added", (), new.clauses, (Segment("inserted", new.text),), (), places)
    if not new.clauses:
        return ClauseChange("removed", old.clauses, (), (Segment("deleted", old.text),), (), places)
    segments = tuple(segment for segment in _segments(old, new, edits) if segment.text)
    return ClauseChange("changed" if edits else "moved", old.clauses, new.clauses, segments, (), places)


def _segments(old: Passage, new: Passage, edits: Sequence[Edit]) -> Iterator[Segment]:
    position = 0
    for edit in edits:
        if edit.struck and edit.written:
            start, end = new.at(edit.new_from), new.before(edit.new_to)
            struck = old.text[old.at(edit.old_from) : old.before(edit.old_to)]
        elif edit.old_from:
            # The space or item mark that leads into the words goes with them.
            start, end = new.before(edit.new_from), new.before(edit.new_to)
            struck = old.text[old.before(edit.old_from) : old.before(edit.old_to)]
        else:
            start, end = new.at(edit.new_from), new.at(edit.new_to)
            struck = old.text[old.at(edit.old_from) : old.at(edit.old_to)]
        yield Segment("kept", new.text[position:start])
        written = new.text[max(start, position) : end]
        # Words put in the middle of a line stay on it, though the lines below are struck out with its end.
        within_line = written and start and new.text[start - 1] != "\n" and "\n" not in written
        cut = struck.find("\n") if within_line and "\n" in struck else len(struck)
        yield Segment("deleted", struck[:cut])
        yield Segment("inserted", written)
        yield Segment("deleted", struck[cut:])
        position = max(end, position)
    yield Segment("kept", new.text[position:])
