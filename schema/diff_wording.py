"""What the redline says about the words from which a term was read."""

import re
from collections.abc import Sequence
from functools import cached_property

from regolario.schema.evidence import Evidence
from regolario.schema.redline import ClauseChange, Replacement
from regolario.schema.redline_words import bare
from regolario.schema.regulation import FindingKind, Regulation
from regolario.schema.share_class import CATALOGUE

_FIGURE = re.compile(r"\d+(?:[.,]\d+)*")
_STEM = 6
_SHORTEST_RULE = 4
# Words of a term's Italian label that would fit any charge or limit.
_GENERIC = frozenset(("commis", "massim", "minimo", "minima", "diritt", "limite", "giorni", "import"))
# Every fund has these, so a text that seems to lack one states it somewhere else or is incomplete.
_INDISPENSABLE = ("manager", "depositary", "management_fee_pct", "depositary_fee_pct", "nav_frequency")


def _covers(words: Sequence[int], evidence: Evidence) -> bool:
    """Whether the words that start at these offsets make up most of the quote."""
    covered = min(words[-1], evidence.end) - max(words[0], evidence.start)
    return 2 * covered >= evidence.quote.rfind(" ")


class Wording:
    """One version, seen against the `other`. `side` is 0 for the old one and 1 for the new."""

    def __init__(
        self, own: Regulation, other: Regulation, changes: Sequence[ClauseChange], side: int
    ) -> None:
        self._clauses = {clause.index: clause for clause in own.clauses}
        self._other, self._changes, self._side = other, changes, side
        self.places = {
            clause.index: place
            for place, change in enumerate(changes)
            for clause in (change.old, change.new)[side]
        }

    def untouched(self, evidence: Evidence) -> bool:
        """Whether the clause and those above it stand in the other version as they are."""
        index: int | None = evidence.clause_index
        seen = set()
        while index in self._clauses and index not in seen:
            if index in self.places:
                return False
            seen.add(index)
            index = self._clauses[index].parent
        return bool(seen)

    def rewritten(self, evidence: Evidence) -> Replacement | None:
        """The edit that falls on these words."""
        place = self.places.get(evidence.clause_index)
        for replacement in () if place is None else self._changes[place].replacements:
            own = replacement[self._side]
            if own and own[0] < evidence.end and own[-1] >= evidence.start:
                return replacement
        return None

    def rewritten_for(self, name: str, evidence: Evidence) -> bool:
        """Whether these words stand in this version alone, or gained or lost this fund's or class's name."""
        edit = self.rewritten(evidence)
        if not edit:
            return False
        own, clause = edit[self._side], self._clauses[evidence.clause_index]
        words = clause.text[max(own[0] - clause.start, 0) : own[-1] - clause.start + len(name)]
        return _covers(own, evidence) or bare(name) in bare(words)

    def alone_states(self, name: str, fund: str, evidence: Evidence) -> bool:
        """Whether the other version lacks these words outright, with nothing that may be them reworded."""
        edit = self.rewritten(evidence)
        if not edit or name in _INDISPENSABLE or self._other.unread_pages or self._suspected(name, fund):
            return False
        own, other = edit[self._side], edit[1 - self._side]
        # One word may take their place, as a full stop does when a list loses its last item.
        if len(other) > 1 or len(own) < _SHORTEST_RULE or not _covers(own, evidence):
            return False
        figures = set(_FIGURE.findall(evidence.quote))
        stems = {word[:_STEM] for word in map(bare, CATALOGUE[name].label_it.split()) if len(word) > 4}
        stems -= _GENERIC
        return not any(
            figures.intersection(_FIGURE.findall(text)) or (stems and all(stem in text for stem in stems))
            for text in self._only_in_other
        )

    def _suspected(self, name: str, fund: str) -> bool:
        return any(
            finding.kind is FindingKind.UNREAD_FIGURE
            and finding.term == name
            and (not finding.funds or fund in finding.funds)
            for finding in self._other.findings
        )

    @cached_property
    def _only_in_other(self) -> list[str]:
        kind = ("inserted", "deleted")[self._side]
        return [
            segment.text.casefold()
            for change in self._changes
            for segment in change.segments
            if segment.kind == kind
        ]
