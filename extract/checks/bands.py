"""The ranges of amounts, periods and dates by which a fee varies, in tables, lists or running text."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from regolario.extract.document import Span
from regolario.extract.mentions.mention import DATE, DAYS, MONEY, MONTHS, NUMBER, PERCENT, YEARS, Mention
from regolario.extract.outline.segments import Segment
from regolario.extract.source import Source

_UNITS = (MONEY, DATE, DAYS, MONTHS, YEARS, NUMBER)
_LINK = r"(?: +(?:a|ad|al|all|ai|di|del|dal|dall|da|il|i|gli|l|euro|€))* *\Z"
_OR_EQUAL = "(?:(?:pari|ugual[ei]) o {0}[ei]|{0}[ei] o (?:pari|ugual[ei]))"
_FROM = re.compile(
    rf"(?:\b(?:{_OR_EQUAL.format('superior')}|non inferior[ei]|almeno|da|dal|dall|tra|fra)|≥|>="
    rf"|(?P<open>\b(?:oltre|superior[ei]|sopra|maggior[ei]|piu|dopo|eccedent[ei])|>)){_LINK}"
)
_UP_TO = re.compile(
    rf"(?:\b(?:{_OR_EQUAL.format('inferior')}|non superior[ei]|fino|sino|entro|non oltre)|≤|<="
    rf"|(?P<open>\b(?:inferior[ei]|meno|sotto|minor[ei]|prima)|<)|\A[/-]?\t){_LINK}"
)
_JOINS = re.compile(
    r"(?: (?:\(?(?:esclus|inclus|compres)[oi]\)?))?(?:\t| ?[-÷] ?|,? (?:e|ed|a|ad|al|all|ai) +)"
)
_SAME_BAND = re.compile(r"[^%;:\n]{1,30}")
_EXCLUDED = re.compile(r" \(?esclus[oi]")
_ONWARDS = re.compile(r"[ \t](?:in poi|in su|e oltre|o piu)|\toltre\t")
_CUE_LENGTH = 45


class Bound(NamedTuple):
    """A date's `value` is its ordinal number. An open bound leaves its own value out."""

    value: Decimal
    is_open: bool


class Band(NamedTuple):
    unit: str
    low: Bound | None
    high: Bound | None
    span: Span


def _number(value: object, mention: Mention) -> Decimal:
    return Decimal(mention.value.toordinal()) if mention.unit == DATE else Decimal(str(value))


def _is_excluded(source: Source, mention: Mention) -> bool:
    return bool(_EXCLUDED.match(source.folded, mention.end))


def _cue(source: Source, pattern: re.Pattern[str], after: int, mention: Mention) -> re.Match[str] | None:
    # Folding blanks the signs of comparison, so they are taken from the text itself.
    start = max(after, mention.start - _CUE_LENGTH)
    before = zip(source.text[start : mention.start], source.folded[start : mention.start], strict=True)
    return pattern.search("".join(sign if sign in "≤≥" else letter for sign, letter in before))


def _pairs_with(source: Source, first: Mention, second: Mention) -> bool:
    same_unit = first.unit == second.unit or (first.unit == NUMBER and second.unit != DATE)
    if second.unit not in _UNITS or not same_unit or (first.low, second.low) != (None, None):
        return False
    gap = source.folded[first.end : second.start]
    closes = _SAME_BAND.fullmatch(gap) and _cue(source, _UP_TO, first.end, second)
    return bool(_JOINS.fullmatch(gap) or closes) and first.value < second.value


def _band(source: Source, after: int, first: Mention, second: Mention | None) -> Band | None:
    up_to, start = _cue(source, _UP_TO, after, first), _cue(source, _FROM, after, first)
    last = second or first
    span = Span(first.start, last.end)
    low_is_open = bool(start and start["open"]) or (last is not first and _is_excluded(source, first))
    high = Bound(_number(last.value, last), _is_excluded(source, last))
    if first.low is not None:
        return Band(first.unit, Bound(_number(first.low, first), low_is_open), high, span)
    low = Bound(_number(first.value, first), low_is_open)
    if second:
        closing = _cue(source, _UP_TO, first.end, second)
        return Band(
            second.unit, low, Bound(high.value, high.is_open or bool(closing and closing["open"])), span
        )
    # "non superiore a" and "non inferiore a" hold the opposite cue too: the longer one is meant.
    if up_to and not (start and start.start() < up_to.start()):
        return Band(first.unit, None, Bound(high.value, high.is_open or bool(up_to["open"])), span)
    return Band(first.unit, low, None, span) if start or _ONWARDS.match(source.folded, first.end) else None


def _bands_in(source: Source, span: Span) -> Iterator[Band]:
    figures = [mention for mention in source.within(*span) if mention.unit]
    after, position = span.start, 0
    while position < len(figures):
        first, *following = figures[position : position + 2]
        second = next((m for m in following if _pairs_with(source, first, m)), None)
        band = _band(source, after, first, second) if first.unit in _UNITS else None
        if band and band.unit != NUMBER:
            yield band
        after, position = (second or first).end, position + (2 if second else 1)


def bands_of(source: Source, segment: Segment) -> Iterator[Band]:
    """In a table, the first range of each row that has a rate, and every range of a row that has none."""
    if not segment.block.rows:
        yield from _bands_in(source, Span(segment.body_start, segment.end))
        return
    for line in re.compile(r"[^\n]+").finditer(source.folded, segment.start, segment.end):
        row = Span(*line.span())
        has_rate = any(mention.unit == PERCENT for mention in source.within(*row))
        found = list(_bands_in(source, row))
        in_one_cell = found and "\t" not in source.folded[found[0].span.start : found[-1].span.end]
        if not has_rate:
            # Amounts in neighbouring cells of such a row are charges, not the ends of a range.
            yield from (
                band for band in found if band.unit != MONEY or "\t" not in source.text[slice(*band.span)]
            )
        else:
            yield from found if in_one_cell else found[:1]
