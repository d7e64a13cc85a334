"""The days on which a fund's unit value is calculated."""

from collections.abc import Iterator
from datetime import date
from itertools import count
from typing import get_args

from regolario.calc.days import DAY, MONTHS_IN, day_of_month, is_open, roll
from regolario.calc.worksheet import Worksheet
from regolario.schema import format_value
from regolario.schema.units import Weekday

_LAST = 31


def valuation_days(sheet: Worksheet, first: date, *, exact: bool = True) -> Iterator[date]:
    """Valuation days from `first` on. A projection (not `exact`) may assume which day of the period it is."""
    frequency = sheet.need("nav_frequency")
    if not sheet.peek("nav_skips_closed_days"):
        sheet.assume(
            "nav_skips_closed_days", "No valuation when Borsa Italiana is closed or on national holidays."
        )
    if frequency == "daily":
        yield from filter(is_open, map(date.fromordinal, count(first.toordinal())))
        return
    previous = first - DAY
    for day in _scheduled(sheet, frequency, first, exact):
        moved = day
        if not is_open(day) and roll(day) >= first:
            month_end = frequency != "weekly" and (day + DAY).day == 1
            direction = sheet.get_or("nav_roll", "preceding" if month_end else "following")
            moved = roll(day, DAY if direction == "following" else -DAY)
        if moved > previous:
            yield moved
            previous = moved


def next_valuation(sheet: Worksheet, day: date) -> date:
    return next(valuation_days(sheet, day))


def describe_valuation(sheet: Worksheet) -> str:
    return format_value("nav_frequency", sheet.need("nav_frequency"))


def _scheduled(sheet: Worksheet, frequency: str, first: date, exact: bool) -> Iterator[date]:
    """The days before any move, starting early: one that was closed may move to `first` or later."""
    purpose = f"it is needed for {describe_valuation(sheet)} valuation"
    if frequency == "weekly":
        weekday = sheet.need("nav_weekday", purpose) if exact else sheet.get_or("nav_weekday", "friday")
        day = first + (get_args(Weekday).index(weekday) - first.weekday() - 7) * DAY
        yield from (day + 7 * week * DAY for week in count())
        return
    usual = (15, _LAST) if frequency == "fortnightly" else (_LAST,)
    days = sorted(sheet.need("nav_month_days", purpose) if exact else sheet.get_or("nav_month_days", usual))
    span = MONTHS_IN.get(frequency, 1)
    anchor = int(sheet.get_or("fiscal_year_end", "12-31")[:2]) if span > 1 else 12
    for month in count(first.month - 1):
        if (month - anchor) % span == 0:
            yield from (day_of_month(first.year, month, day) for day in days)
