"""Values that the rules of precedence settle, but that the text itself contradicts."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from regolario.extract.checks.subjects import subjects_of
from regolario.extract.checks.targets import Reference
from regolario.extract.mentions.mention import CLASS, FUND, TIME
from regolario.extract.source import Source
from regolario.schema import (
    CATALOGUE,
    Evidence,
    Finding,
    FindingKind,
    Fund,
    Term,
    Unit,
    effective_value,
    format_value,
)

_ORDERS = ("subscription", "redemption", "switch")
_EVERY_CLASS = re.compile(
    r"\b(?:in (?:tutti i casi|ogni caso)|(?:tutte le|entrambe le|ciascuna|ogni|qualunque sia la) class[ei])\b"
)
_QUALIFIED = re.compile(
    r"\b(?:salv[oaie]|eccezion|eccett|tranne|esclus[aeio]|deroga|tuttavia|invece|fuorche|altr[ei])"
)
_FIGURES = (Unit.PERCENT, Unit.PERCENT_A_YEAR, Unit.EUR, Unit.DAYS, Unit.TIME)


def _conflict(name: str, message: str, *evidence: Evidence, funds: tuple[str, ...] = ()) -> Finding:
    message = f"{CATALOGUE[name].label} {message}"
    return Finding(kind=FindingKind.CONFLICT, message=message, evidence=evidence, term=name, funds=funds)


def contradicted_cutoffs(
    source: Source, references: list[Reference], funds: tuple[Fund, ...]
) -> Iterator[Finding]:
    """An order is given the cut-off of another clause, and elsewhere a different one of its own."""
    for citation, targets in references:
        if [subject.tag for subject in subjects_of(source, citation)[:1]] != [TIME]:
            continue
        before = [mention for mention in citation.passage.mentions if mention.start < citation.start]
        orders = [order for order in _ORDERS if any(mention.is_a(order) for mention in before)]
        cited = {m.value: m for target in targets for m in source.within(*target.span) if m.unit == TIME}
        if len(orders) != 1 or len(cited) != 1:
            continue
        name, ((time, mention),) = f"{orders[0]}_cutoff", cited.items()
        terms = [share_class.term(name) for fund in funds for share_class in fund.classes]
        stated = {term.value: term.evidence for term in terms if term.value and term.evidence}
        if stated and time not in stated:
            value, evidence = next(iter(stated.items()))
            message = (
                f"reads as {format_value(name, time)}, by reference to "
                f"{source.node_at(mention.start).citation}, or {format_value(name, value)}"
            )
            yield _conflict(name, message, source.evidence(*citation.passage.quote), evidence)


def _holds_for_all(source: Source, evidence: Evidence) -> bool:
    start, end = evidence.start, evidence.end
    if not _EVERY_CLASS.search(source.folded, start, end) or _QUALIFIED.search(source.folded, start, end):
        return False
    return not any(mention.is_a(CLASS, FUND) for mention in source.within(start, end))


def _contradicted(source: Source, fund: Fund, name: str) -> Iterator[tuple[str, Evidence, Evidence]]:
    readings: dict[tuple[Any, Evidence], list[str]] = defaultdict(list)
    for share_class in fund.classes:
        term: Term[Any] = share_class.term(name)
        if term.evidence:
            readings[effective_value(name, term), term.evidence].append(share_class.name or "")
    general = next((r for r in readings if len(readings) > 1 and _holds_for_all(source, r[1])), None)
    for (value, evidence), classes in readings.items():
        if not general or value == general[0] or evidence == general[1]:
            continue
        if not _QUALIFIED.search(source.folded, evidence.start, evidence.end):
            own = "none" if value is None else format_value(name, value)
            message = (
                f"reads as {own} for {', '.join(classes)}, yet as {format_value(name, general[0])} for all"
            )
            yield message, evidence, general[1]


def contradicted_generalities(source: Source, funds: tuple[Fund, ...]) -> Iterator[Finding]:
    """A class has its own figure, and another is said to hold for every class, with no exception made."""
    names = [name for name, spec in CATALOGUE.items() if spec.unit in _FIGURES and not spec.detail]
    found: dict[tuple[str, str, Evidence, Evidence], list[str]] = defaultdict(list)
    for fund in funds:
        for name in names if len(fund.classes) > 1 else ():
            for contradiction in _contradicted(source, fund, name):
                found[name, *contradiction].append(fund.name)
    for (name, message, own, general), concerned in found.items():
        yield _conflict(
            name, message, own, general, funds=tuple(concerned) if len(concerned) < len(funds) else ()
        )
