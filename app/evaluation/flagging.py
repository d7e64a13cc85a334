"""Whether a missed value shows: would the review list have sent a person to it?"""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from regolario.evaluation.judging import Judgement, comparable
from regolario.evaluation.keys import Place
from regolario.extract.mentions import mention
from regolario.extract.mentions.folding import fold
from regolario.schema import CATALOGUE, Finding, FindingKind, Unit, plain

_KINDS = (FindingKind.UNREAD_FIGURE, FindingKind.CONFLICT, FindingKind.TERM_NOT_FOUND)
# A term's unit -> the units that a text may print it in, each with the factor to the term's.
_PRINTED_AS: dict[Unit, tuple[tuple[str, Decimal | int], ...]] = {
    Unit.PERCENT: ((mention.PERCENT, 1),),
    Unit.PERCENT_A_YEAR: ((mention.PERCENT, 1), (mention.PERCENT, 12)),
    Unit.EUR: ((mention.MONEY, 1),),
    Unit.DAYS: ((mention.DAYS, 1),),
    Unit.MONTHS: ((mention.MONTHS, 1), (mention.YEARS, 12)),
    Unit.YEARS: ((mention.YEARS, 1), (mention.MONTHS, 1 / Decimal(12))),
    Unit.DATE: ((mention.DATE, 1),),
    Unit.TIME: ((mention.TIME, 1),),
}


def _values(figures: list[mention.Mention], unit: Unit) -> list[Any]:
    return [
        comparable(plain(value if factor == 1 else value * factor))
        for printed, factor in _PRINTED_AS.get(unit, ())
        for figure in figures
        if figure.unit == printed
        for value in (figure.value, figure.low)
        if value is not None
    ]


def _concerns(finding: Finding, place: Place) -> bool:
    return not finding.funds or any(Place.of(name, None, "").fund == place.fund for name in finding.funds)


def flagged(missed: list[Judgement], findings: Iterable[Finding]) -> frozenset[Place]:
    """The places whose term a finding names, or whose value is an unread figure, for the same fund."""
    from regolario.extract.mentions.scanner import scanner

    shown = set()
    for finding in findings if missed else ():
        if finding.kind not in _KINDS:
            continue
        is_figure = finding.kind is FindingKind.UNREAD_FIGURE
        figures = scanner().scan(fold(finding.message)) if is_figure else []
        for place, _, expected, _ in missed:
            wanted = expected if isinstance(expected, list) else [expected]
            values = _values(figures, CATALOGUE[place.term].unit)
            points_to_it = finding.term == place.term or any(comparable(item) in values for item in wanted)
            if points_to_it and _concerns(finding, place):
                shown.add(place)
    return frozenset(shown)
