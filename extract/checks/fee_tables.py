"""Amounts, periods and days that no row of a fee table covers, or that two rows do."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from regolario.extract.checks.bands import Band, Bound, bands_of
from regolario.extract.mentions.mention import (
    CLASS,
    DATE,
    DAYS,
    FUND,
    MONEY,
    MONTHS,
    NIL,
    NUMBER,
    PERCENT,
    YEARS,
    Mention,
)
from regolario.extract.outline.topics import FEE_TOPICS
from regolario.extract.outline.tree import Node
from regolario.extract.source import Source
from regolario.schema import Evidence, Finding, FindingKind, format_euros

_CENT = Decimal("0.01")
_PERIODS = {DAYS: "day", MONTHS: "month", YEARS: "year"}
_FARTHEST_ROW = 250
_SATURDAY = 5


class _Fault(NamedTuple):
    kind: FindingKind
    where: str


def _shown(unit: str, value: Decimal) -> str:
    if unit == DATE:
        day = date.fromordinal(int(value))
        return f"{day.day} {day:%B %Y}"
    if unit == MONEY:
        return format_euros(value)
    return f"{value.normalize():f} {_PERIODS[unit]}{'s' * (value != 1)}"


def _stretch(unit: str, first: Decimal, last: Decimal) -> str:
    return _shown(unit, first) if first == last else f"{_shown(unit, first)} to {_shown(unit, last)}"


def _between_periods(unit: str, end: Bound, start: Bound) -> _Fault | None:
    """Periods follow one another both in "up to 12, from 12" and in "up to 12, from 13"."""
    if start.value < end.value:
        return _Fault(FindingKind.TABLE_OVERLAP, _stretch(unit, start.value, end.value))
    if start.value - end.value > (0 if start.is_open or end.is_open else 1):
        return _Fault(FindingKind.TABLE_GAP, _stretch(unit, end.value, start.value))
    return None


def _between(unit: str, end: Bound, start: Bound) -> _Fault | None:
    if unit in _PERIODS:
        return _between_periods(unit, end, start)
    step = _CENT if unit == MONEY else Decimal(1)
    last, first = end.value - step * end.is_open, start.value + step * start.is_open
    if first <= last:
        return _Fault(FindingKind.TABLE_OVERLAP, _stretch(unit, first, last))
    if first - last <= step:
        return None
    if unit == DATE and all(
        date.fromordinal(d).weekday() >= _SATURDAY for d in range(int(last) + 1, int(first))
    ):
        return None
    return _Fault(FindingKind.TABLE_GAP, _stretch(unit, last + step, first - step))


def _in_months(band: Band) -> Band:
    low, high = (bound and Bound(bound.value * 12, bound.is_open) for bound in (band.low, band.high))
    return band._replace(unit=MONTHS, low=low, high=high) if band.unit == YEARS else band


def _lies_between(figure: Mention, one: Band, other: Band) -> bool:
    """Such a figure belongs to a row that gives no range, like "nel secondo anno"."""
    if figure.unit in (MONEY, NUMBER) and one.high and other.low:
        return bool(one.high.value < figure.value <= other.low.value)
    return figure.unit == one.unit or (figure.unit in _PERIODS and one.unit in _PERIODS)


def _are_rows_of_one_scale(source: Source, one: Band, other: Band) -> bool:
    """They are near, on the same fee and classes, and each has a charge of its own."""
    start, end = one.span.end, other.span.start
    if one.unit != other.unit or end - start > _FARTHEST_ROW:
        return False
    between = source.within(start, end)
    if any(_lies_between(mention, one, other) for mention in between):
        return False
    if "\t" in source.text[start:end]:
        names = [
            source.within(source.text.rfind("\n", 0, band.span.start) + 1, band.span.start)
            for band in (one, other)
        ]
        first, second = ([m.value for m in row if m.is_a(CLASS, FUND)] for row in names)
        return second in ([], first) and source.text.count("\n", start, end) <= 1
    changes_subject = any(m.is_a(CLASS, FUND, "named_fee", "plan") for m in between)
    return not changes_subject and any(m.is_a(PERCENT, MONEY, NIL) for m in between)


def _fault(source: Source, one: Band, other: Band) -> _Fault | None:
    if {one.unit, other.unit} == {MONTHS, YEARS}:
        closed = other.low if other.unit == YEARS and other.low and not other.low.is_open else None
        if closed and one.high and closed.value * 12 - one.high.value == 12:
            # "Up to 12 months, from the second year".
            return None
        one, other = _in_months(one), _in_months(other)
    if not one.high or not other.low or not _are_rows_of_one_scale(source, one, other):
        return None
    starts_again = other.low.value <= (one.low.value if one.low else 0)
    if starts_again or (other.high and other.high.value <= one.high.value):
        return None
    return _between(one.unit, one.high, other.low)


def _is_on_fees(source: Source, node: Node) -> bool:
    if not node.topics.isdisjoint(("example", "superseded", "policy")):
        return False
    span = node.segments[0].start, node.segments[-1].end
    return bool(node.topics & FEE_TOPICS) or any(m.is_a("named_fee") for m in source.within(*span))


def _evidence(source: Source, one: Band, other: Band) -> Evidence:
    """The two bands' whole lines, unless those are long paragraphs."""
    start, end = one.span.start, other.span.end
    opening = source.text.rfind("\n", max(start - _FARTHEST_ROW, 0), start)
    closing = source.text.find("\n", end, end + _FARTHEST_ROW)
    return source.evidence(start if opening < 0 else opening + 1, end if closing < 0 else closing)


def gaps_and_overlaps(source: Source) -> Iterator[Finding]:
    """One finding of each kind for a clause, as a slip tends to run down the whole table."""
    for node in source.nodes:
        if node.topic == "index" or not _is_on_fees(source, node):
            continue
        found: dict[FindingKind, list[tuple[str, Band, Band]]] = defaultdict(list)
        for one, other in pairwise(band for segment in node.segments for band in bands_of(source, segment)):
            if fault := _fault(source, one, other):
                found[fault.kind].append((fault.where, one, other))
        for kind, faults in found.items():
            places = "; ".join(dict.fromkeys(where for where, _, _ in faults))
            _, one, other = faults[0]
            covering = "No band covers" if kind is FindingKind.TABLE_GAP else "Two bands cover"
            yield Finding(
                kind=kind,
                message=f"{covering} {places}",
                evidence=(_evidence(source, one, other),),
            )
