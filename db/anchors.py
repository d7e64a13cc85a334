"""Finding a clause and words in it: as a person points to them, and again in another reading."""

import re
import sqlite3
from functools import cached_property

from regolario.db.errors import Ambiguous, NotFound
from regolario.db.names import words
from regolario.schema import Clause, Evidence, Regulation
from regolario.schema.fingerprint import clause_fingerprint, passage_fingerprints

_LABELS = {"art", "articolo", "par", "paragrafo", "punto", "parte", "sezione", "clause"}
_MOST_CHOICES = 8


def _occurrences(quote: str, clause: Clause) -> list[tuple[int, int]]:
    """Spans of the quote, whatever its spacing, case and apostrophes; never part of a longer number."""
    marks = ("['’‘`´]" if mark in "'’‘`´" else re.escape(mark) for mark in "".join(quote.split()))
    if not (pattern := r"\s*".join(marks)):
        return []
    whole = rf"(?!(?<=\d)\d|(?<=\d[.,])\d){pattern}(?!(?<=\d)[.,]?\d)"
    return [match.span() for match in re.finditer(whole, clause.text, re.IGNORECASE)]


def _citation_key(citation: str) -> list[str]:
    return [word for word in words(citation) if word not in _LABELS]


class Text:
    """A regulation's clauses, indexed by their fingerprints."""

    def __init__(self, regulation: Regulation) -> None:
        self.regulation = regulation
        self.clauses = {clause.index: clause for clause in regulation.clauses}

    @cached_property
    def passages(self) -> dict[int, str]:
        return dict(zip(self.clauses, passage_fingerprints(self.regulation.clauses), strict=True))

    @cached_property
    def own_words(self) -> dict[int, str]:
        return {index: clause_fingerprint(clause) for index, clause in self.clauses.items()}

    def having(self, passage: str) -> list[Clause]:
        return [self.clauses[index] for index, mark in self.passages.items() if mark == passage]

    def evidence(self, clause: Clause, quote: str = "", near: int = 0) -> Evidence:
        """The quote's occurrence nearest to an offset; failing that, the whole clause."""
        exact = quote and clause.text.startswith(quote, near)
        spans = [(near, near + len(quote))] if exact else _occurrences(quote, clause)
        start, end = min(spans, key=lambda span: abs(span[0] - near), default=(0, len(clause.text)))
        return Evidence(
            clause=clause.citation,
            clause_index=clause.index,
            quote=clause.text[start:end],
            start=clause.start + start,
            end=clause.start + end,
            page=clause.page,
        )

    def point(self, citation: str | int | None, quote: str | None) -> Evidence:
        """The one place that a citation (or @index), some words, or both select."""
        found = list(self.clauses.values()) if citation is None else self._cited(citation)
        if not found:
            raise NotFound(f"the text has no clause '{citation}'")
        if quote and not (found := [clause for clause in found if _occurrences(quote, clause)]):
            where = "the text" if citation is None else f"clause {citation}"
            raise NotFound(f"{where} does not hold the words '{quote}'")
        if len(found) > 1:
            choices = tuple(f"@{c.index} ({c.citation} {c.heading}".strip() + ")" for c in found)
            raise Ambiguous(
                f"several clauses fit; choose with --clause or --quote: {', '.join(choices[:_MOST_CHOICES])}",
                choices,
            )
        return self.evidence(found[0], quote or "")

    def _cited(self, citation: str | int) -> list[Clause]:
        clauses = self.clauses.values()
        if isinstance(citation, int) or citation.startswith("@"):
            return [c for c in clauses if str(c.index) == str(citation).lstrip("@")]
        key = _citation_key(citation)
        return (
            [c for c in clauses if c.citation == citation]
            or [c for c in clauses if key and _citation_key(c.citation) == key]
            or [c for c in clauses if key and key in (_citation_key(c.number), _citation_key(c.heading))]
        )

    def rediscover(self, correction: sqlite3.Row) -> Clause | None:
        """A correction's clause in the text it was made on, which may now be cut into other clauses."""
        if same := self.having(correction["clause_fingerprint"]):
            return next((c for c in same if c.citation == correction["clause"]), same[0])
        from rapidfuzz import fuzz

        quoting = [c for c in self.clauses.values() if _occurrences(correction["quote"], c)]
        return max(
            quoting or self.clauses.values(),
            key=lambda clause: fuzz.ratio(clause.text, correction["clause_text"]),
            default=None,
        )
