"""The sentences that the memo and the command both use for an amendment."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from typing import Any

from regolario.calc.amendment import VERDICTS, Amendment, Effect, FundEffect, long_date, scope_of
from regolario.schema import CATALOGUE, Evidence, ShareClass, State, Term, format_term
from regolario.schema.diff import KIND_LABELS, ClauseChange, Diff, TermChange, evidence_of

_MAIN_TERMS = (
    "management_fee_pct",
    "performance_fee_pct",
    "entry_fee_pct",
    "exit_fee_pct",
    "min_initial_eur",
)


def source(name: str, day: date | None) -> str:
    since = f"in force from {long_date(day)}" if day else "no effective date found"
    return f"{name}, {since}" if name else since


def _counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def cited(evidence: Evidence) -> str:
    clause = f"clause {evidence.clause}" if evidence.clause[:1].isdigit() else evidence.clause
    return f"{clause}, page {evidence.page}" if evidence.page else clause


def quotes(term: Term[Any]) -> list[tuple[str, str]]:
    """Each place where the term stands, with its words on one line."""
    return [(cited(place), " ".join(place.quote.split())) for place in evidence_of(term)]


def headline(amendment: Amendment) -> str:
    diff = amendment.diff
    if diff.unchanged:
        return "No term has changed, and no clause has changed its wording."
    verdicts = Counter(group.effect.verdict for group in amendment.groups())
    tally = ", ".join(f"{verdicts[verdict]} {verdict}" for verdict in VERDICTS if verdicts[verdict])
    terms = (
        f"{_counted(verdicts.total(), 'change')} to terms: {tally}."
        if tally
        else "No changed term was found."
    )
    silent = sum(not clause.terms for clause in diff.clauses)
    clauses = f"{_counted(len(diff.clauses), 'clause')} changed, added or removed"
    funds = f" {_counted(len(diff.funds), 'change')} to funds or classes." if diff.funds else ""
    return f"{terms}{funds} {clauses}{f', {silent} of them touching no term' if silent else ''}."


def change_title(change: TermChange) -> str:
    return (
        change.spec.label if change.kind == "changed" else f"{change.spec.label} ({KIND_LABELS[change.kind]})"
    )


def earliest(effect: Effect) -> str:
    timing = effect.timing
    if timing.earliest_day:
        return long_date(timing.earliest_day)
    if timing.notice_days is None:
        return "unknown" if timing.rule else ""
    return f"after {timing.notice_days} days' notice" if timing.notice_days else "on publication"


def _under(rule: str, evidence: Evidence | None, corrected: bool = False) -> str:
    source = evidence and f"old text, {cited(evidence)}{', as reviewed by a person' if corrected else ''}"
    return f"{rule.removesuffix('.')} ({source})." if source else rule


def timing_sentence(effect: Effect | FundEffect) -> str:
    timing = effect.timing
    rule = _under(timing.rule, timing.evidence, timing.corrected)
    return f"{long_date(timing.earliest_day)}. {rule}" if timing.earliest_day else rule


def holdings_sentence(effect: Effect) -> str:
    return _under(effect.holdings.rule, effect.holdings.evidence)


def main_terms(share_class: ShareClass) -> str:
    """What a reader first asks of a class that is new."""
    terms = {name: share_class.term(name) for name in _MAIN_TERMS}
    return ", ".join(
        f"{CATALOGUE[name].label.lower()} {format_term(name, term)}"
        for name, term in terms.items()
        if term.state is not State.NOT_FOUND or CATALOGUE[name].expected
    )


def fund_sentences(diff: Diff) -> Iterator[str]:
    for change in diff.funds:
        classes = change.terms
        details = [f"class {c.name}: {main_terms(c)}" if len(classes) > 1 else main_terms(c) for c in classes]
        yield f"{change} ({'. '.join(details)})." if details else f"{change}."


def fund_effect_sentences(amendment: Amendment) -> Iterator[str]:
    for effect, sentence in zip(amendment.fund_effects, fund_sentences(amendment.diff), strict=True):
        timing = timing_sentence(effect)
        verdict = f"{effect.verdict.capitalize()}. {effect.reason}"
        yield f"{sentence} {verdict} Earliest day: {timing}" if timing else f"{sentence} {verdict}"


def reading_sentences(diff: Diff) -> Iterator[str]:
    alike: dict[tuple[str, str, str], list[TermChange]] = {}
    for change in diff.reading_differences:
        alike.setdefault((change.spec.label, change.old_text, change.new_text), []).append(change)
    for (label, old, new), changes in alike.items():
        yield f"{label} ({scope_of(changes, diff.new)}): {old} in the old text, {new} in the new."


def touched_terms(clause: ClauseChange) -> str:
    labels = [CATALOGUE[name].label for name in clause.terms]
    shown = "; ".join(labels[:6]) + (f"; and {len(labels) - 6} more" if len(labels) > 6 else "")
    return f"Terms: {shown}." if labels else "Touches no term."
