"""What changed between two versions of a regulation: funds, terms and clauses."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Literal

from regolario.schema.diff_funds import ClassPair, FundChange, pair_funds
from regolario.schema.diff_wording import Wording
from regolario.schema.display import format_term
from regolario.schema.evidence import Evidence, State, Term
from regolario.schema.flat import effective_value, plain
from regolario.schema.redline import ClauseChange, Segment, redline
from regolario.schema.redline_words import bare
from regolario.schema.regulation import Regulation
from regolario.schema.share_class import CATALOGUE, TermSpec
from regolario.schema.units import Unit

__all__ = [
    "KIND_LABELS",
    "ClauseChange",
    "Diff",
    "FundChange",
    "Segment",
    "TermChange",
    "diff_regulations",
    "evidence_of",
    "is_charged",
    "rate_of",
    "readings_of",
]

Kind = Literal["changed", "added", "removed", "newly_found", "no_longer_found", "conflict"]

KIND_LABELS: dict[Kind, str] = {
    "changed": "changed",
    "added": "added",
    "removed": "removed",
    "newly_found": "newly found",
    "no_longer_found": "no longer found",
    "conflict": "in conflict",
}


def evidence_of(term: Term[Any]) -> tuple[Evidence, ...]:
    """Where the term stands; for a conflict, where each of its readings does."""
    return (term.evidence,) if term.evidence else tuple(candidate.evidence for candidate in term.candidates)


def rate_of(name: str) -> str | None:
    """The rate that this term qualifies, or is."""
    rate = f"{CATALOGUE[name].group}_pct"
    own = name.startswith(("benchmark_", "fee_cap_"))
    return rate if rate in CATALOGUE and CATALOGUE[rate].charge and not own else None


@dataclass(frozen=True)
class TermChange:
    """One term of one class, named as in the new version.

    It is `removed` if the new text says that it does not apply or its words were struck out, and only
    `no_longer_found` if it may still be there, reworded; likewise `added` and `newly_found`.
    """

    fund: str
    share_class: str | None
    term: str
    kind: Kind
    old: Term[Any]
    new: Term[Any]
    pair: ClassPair = field(repr=False, compare=False)

    @property
    def spec(self) -> TermSpec:
        return CATALOGUE[self.term]

    @property
    def certain(self) -> bool:
        """Whether the texts are known to differ on it."""
        return self.kind in ("changed", "added", "removed")

    @property
    def old_text(self) -> str:
        return self._shown(self.old)

    @property
    def new_text(self) -> str:
        return self._shown(self.new)

    def _shown(self, term: Term[Any]) -> str:
        absent = self.certain and term.state is State.NOT_FOUND
        text = "not in the text" if absent else format_term(self.term, term)
        if term.review:
            return f"{text} ({'confirmed' if term.review.confirmed else 'corrected'} by {term.review.by})"
        return f"{text} (OCR)" if any(place.ocr for place in evidence_of(term)) else text

    def as_json(self) -> dict[str, Any]:
        sides = {"old": self.old, "new": self.new}
        data = {"fund": self.fund, "share_class": self.share_class, "term": self.term}
        data |= {side: plain(effective_value(self.term, term)) for side, term in sides.items()}
        details: dict[str, Any] = {"kind": self.kind}
        for side, term in sides.items():
            place = next(iter(evidence_of(term)), None)
            details |= {
                f"{side}_state": term.state.value,
                f"{side}_clause": place and place.clause,
                f"{side}_page": place and place.page,
                f"{side}_quote": place and place.quote,
                f"{side}_candidates": [plain(candidate.value) for candidate in term.candidates],
                f"{side}_reviewed_by": term.review and term.review.by,
                f"{side}_ocr": bool(place and place.ocr),
            }
        return data | details


@dataclass(frozen=True)
class Diff:
    """`reading_differences` are terms read differently from the same words, and so no amendment."""

    old: Regulation = field(repr=False)
    new: Regulation = field(repr=False)
    funds: tuple[FundChange, ...]
    changes: tuple[TermChange, ...]
    clauses: tuple[ClauseChange, ...]
    moved: tuple[ClauseChange, ...]
    reading_differences: tuple[TermChange, ...]
    warnings: tuple[str, ...]
    old_date: date | None
    new_date: date | None

    @property
    def unchanged(self) -> bool:
        return not (self.funds or self.changes or self.clauses)

    def as_json(self) -> dict[str, Any]:
        return {
            "changes": [change.as_json() for change in self.changes],
            "funds": [change.as_json() for change in self.funds],
            "clauses": list(map(_clause_json, self.clauses)),
            "moved": list(map(_clause_json, self.moved)),
            "reading_differences": [change.as_json() for change in self.reading_differences],
            "old_date": plain(self.old_date),
            "new_date": plain(self.new_date),
            "warnings": list(self.warnings),
        }


def _clause_json(change: ClauseChange) -> dict[str, Any]:
    return {
        "kind": change.kind,
        "old_clause": change.old_citation,
        "new_clause": change.new_citation,
        "heading": change.heading,
        "terms": list(change.terms),
        "redline": [segment._asdict() for segment in change.segments],
    }


def diff_regulations(
    old: Regulation,
    new: Regulation,
    *,
    renamed: Mapping[str, str] | None = None,
    fund_ids: tuple[Sequence[int], Sequence[int]] | None = None,
) -> Diff:
    """Funds are matched by name and stated former name, or by `renamed` (old name to new).

    `fund_ids` settles the matching instead: a store's ids for the old funds and for the new.
    """
    pairing = pair_funds(old, new, renamed or {}, fund_ids)
    clauses = redline(old.clauses, new.clauses)
    before, after = Wording(old, new, clauses, 0), Wording(new, old, clauses, 1)
    same_text = bool(old.clauses and new.clauses) and not clauses
    changes, readings = [], []
    touched: dict[int, dict[str, None]] = defaultdict(dict)
    for pair in pairing.pairs:
        for change in _term_changes(pair, before, after):
            if same_text or _from_same_words(change, before, after):
                readings.append(change)
                continue
            changes.append(change)
            for wording, term in ((before, change.old), (after, change.new)):
                for place in evidence_of(term):
                    touched[wording.places.get(place.clause_index, -1)][change.term] = None
    for fund_change in pairing.changes:
        wording = before if fund_change.kind.endswith("removed") else after
        for name, position in _own_terms(fund_change, wording):
            touched[position][name] = None
    marked = [replace(clause, terms=tuple(touched[place])) for place, clause in enumerate(clauses)]
    return Diff(
        old,
        new,
        tuple(pairing.changes),
        tuple(changes),
        tuple(clause for clause in marked if clause.kind != "moved"),
        tuple(clause for clause in marked if clause.kind == "moved"),
        tuple(readings),
        (*pairing.warnings, *_warnings(old, "old"), *_warnings(new, "new")),
        old.effective_date,
        new.effective_date,
    )


def _own_terms(change: FundChange, wording: Wording) -> Iterator[tuple[str, int]]:
    """The terms whose words came or went with a fund or class, each with its place in the redline."""
    for share_class in change.terms:
        for name, term in share_class.found_terms():
            if term.evidence and wording.rewritten_for(change.share_class or change.fund, term.evidence):
                yield name, wording.places[term.evidence.clause_index]


def _warnings(regulation: Regulation, version: str) -> Iterator[str]:
    if regulation.unread_pages:
        pages = ", ".join(map(str, regulation.unread_pages))
        yield f"The {version} version has unread pages ({pages}): what seems to be missing may stand there."
    if regulation.ocr_pages:
        yield f"The {version} version was read by OCR: a misread word or figure shows as a change."


def _comparable(name: str, value: Any) -> Any:
    if CATALOGUE[name].unit is not Unit.TEXT or value is None:
        return value
    if "rating" in name:
        return value
    return tuple(map(bare, value)) if isinstance(value, tuple) else bare(value)


def readings_of(name: str, term: Term[Any]) -> frozenset[Any]:
    """Equal for two terms that say the same, however a name is spelled. Empty for one not found."""
    if term.state is State.NOT_FOUND:
        return frozenset()
    readings = [candidate.value for candidate in term.candidates] or [effective_value(name, term)]
    return frozenset(_comparable(name, value) for value in readings)


def is_charged(rate: Any) -> bool:
    return any(rate) if isinstance(rate, tuple) else bool(rate)


def _term_changes(pair: ClassPair, before: Wording, after: Wording) -> Iterator[TermChange]:
    """A fee that comes or goes for certain takes with it the terms that qualify it."""
    changes = {change.term: change for change in _differing_terms(pair, before, after)}
    for change in changes.values():
        rate = changes.get(rate_of(change.term) or "")
        if rate and rate.certain and change.kind == "no_longer_found" and not is_charged(rate.new.value):
            yield replace(change, kind="removed")
        elif rate and rate.certain and change.kind == "newly_found" and not is_charged(rate.old.value):
            yield replace(change, kind="added")
        else:
            yield change


def _differing_terms(pair: ClassPair, before: Wording, after: Wording) -> Iterator[TermChange]:
    for name in CATALOGUE:
        old, new = pair.old.term(name), pair.new.term(name)
        found = [term.state is not State.NOT_FOUND for term in (old, new)]
        if readings_of(name, old) == readings_of(name, new):
            continue
        kind: Kind
        if old.candidates or new.candidates:
            kind = "conflict"
        elif not found[1]:
            gone = old.evidence and before.alone_states(name, pair.new_fund.name, old.evidence)
            kind = "removed" if gone and old.state is State.STATED else "no_longer_found"
        elif not found[0]:
            fresh = new.evidence and after.alone_states(name, pair.old_fund.name, new.evidence)
            kind = "added" if fresh and new.state is State.STATED else "newly_found"
        else:
            kind = "removed" if new.value is None else "added" if old.value is None else "changed"
        yield TermChange(pair.new_fund.name, pair.new.name, name, kind, old, new, pair)


def _from_same_words(change: TermChange, before: Wording, after: Wording) -> bool:
    """Two plain values stay a change even so: a clause elsewhere may have moved the class between them."""
    olds, news = evidence_of(change.old), evidence_of(change.new)
    untouched = all(map(before.untouched, olds)) and all(map(after.untouched, news))
    return untouched and (not change.certain or bool(change.old.review or change.new.review))
