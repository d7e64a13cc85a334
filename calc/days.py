"""The Italian calendar. A day is open, or working, if Borsa Italiana trades and it is no national holiday."""

from calendar import monthrange
from collections.abc import Iterator
from datetime import date, timedelta
from functools import cache

from dateutil.easter import easter

from regolario.schema.typed import InvalidInput

DAY = timedelta(days=1)
MONTHS_IN = {"monthly": 1, "quarterly": 3, "half_yearly": 6, "yearly": 12}

_EXCHANGE_CLOSED = ((1, 1), (5, 1), (8, 15), (12, 24), (12, 25), (12, 26), (12, 31))
_YEARS = range(1980, 2101)


@cache
def _closed_days(year: int) -> frozenset[date]:
    import holidays  # Slow to import, and every command imports this package.

    if year not in _YEARS:
        raise InvalidInput(f"the calendar covers {_YEARS[0]} to {_YEARS[-1]}, not {year}")
    good_friday = easter(year) - 2 * DAY
    exchange = (date(year, month, day) for month, day in _EXCHANGE_CLOSED)
    return frozenset((good_friday, *exchange, *holidays.country_holidays("IT", years=year)))


def is_open(day: date) -> bool:
    return day not in _closed_days(day.year) and day.weekday() < 5


def roll(day: date, step: timedelta = DAY) -> date:
    """This day if it is open, otherwise the next open one in the direction of `step`."""
    while not is_open(day):
        day += step
    return day


def add_days(day: date, count: int, kind: str) -> date:
    """The day that is `count` working or calendar days later."""
    if kind == "calendar":
        return day + count * DAY
    for _ in range(count):
        day = roll(day + DAY)
    return day


def each_day(first: date, last: date) -> Iterator[date]:
    return map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1))


def count_days(first: date, last: date, kind: str) -> int:
    """Working or calendar days after `first`, up to and including `last`."""
    return (last - first).days if kind == "calendar" else sum(map(is_open, each_day(first + DAY, last)))


def day_of_month(year: int, month: int, day: int) -> date:
    """That day, or the month's last if it is shorter. Months past 12 run into later years."""
    years, month = divmod(month - 1, 12)
    return date(year + years, month + 1, min(day, monthrange(year + years, month + 1)[1]))


def add_months(day: date, months: int) -> date:
    return day_of_month(day.year, day.month + months, day.day)


def period_end(day: date, frequency: str, year_end: str = "12-31") -> date:
    """The last day of the period that holds `day`; periods are counted from the year's end (MM-DD)."""
    if frequency == "daily":
        return day
    if frequency == "weekly":
        return day + (6 - day.weekday()) * DAY
    if frequency == "fortnightly":
        return day_of_month(day.year, day.month, 15 if day.day <= 15 else 31)
    month, last = map(int, year_end.split("-"))
    if last >= day_of_month(2001, month, 31).day:
        last = 31
    span = MONTHS_IN[frequency]
    month = day.month + (month - day.month) % span
    end = day_of_month(day.year, month, last)
    return end if end >= day else day_of_month(day.year, month + span, last)
