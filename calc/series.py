"""Dated levels: unit values, indices, or the path of a portfolio."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import count, pairwise
from typing import Self

from regolario.calc.days import DAY, add_months, each_day
from regolario.calc.figures import ONE, between, percent, positive
from regolario.calc.worksheet import Worksheet
from regolario.schema.typed import InvalidInput

# Christmas can close the exchange for this long.
_LONGEST_CLOSURE = 6 * DAY


@dataclass(frozen=True)
class Series:
    """Positive levels at the close of their days, in order. Build one with `of_levels` or `of_returns`."""

    days: tuple[date, ...]
    levels: tuple[Decimal, ...]
    name: str = "the series"

    @classmethod
    def of_levels(cls, points: Iterable[tuple[date, Decimal]], *, name: str = "the series") -> Self:
        rows = sorted(points)
        if not rows:
            raise InvalidInput(f"{name} has no rows")
        for (day, _), (following, _) in pairwise(rows):
            if day == following:
                raise InvalidInput(f"{name} has two rows for {day}")
        levels = tuple(positive(f"the value of {day} in {name}", level) for day, level in rows)
        return cls(tuple(day for day, _ in rows), levels, name)

    @classmethod
    def of_returns(cls, points: Iterable[tuple[date, Decimal]], *, name: str = "the series") -> Self:
        """From the return, in percent, of the period that ends on each day.

        The first period is one day, or as long as the second where the rows are a week or more apart.
        """
        rows = sorted(points)
        levels = [(_opening_day([day for day, _ in rows[:2]]), ONE)] if rows else []
        for day, change in rows:
            levels.append((day, levels[-1][1] * growth(f"the return of {day} in {name}", change)))
        return cls.of_levels(levels, name=name)

    @classmethod
    def constant(cls, yearly_pct: Decimal, first: date, last: date, *, level: Decimal = ONE) -> Self:
        """Daily levels from the eve of `first` that compound to exactly this return in each whole year."""
        yearly = growth("the yearly return", yearly_pct, most=100)
        days, levels = [first - DAY], [level]
        for year in count():
            opens, next_opens = add_months(first, 12 * year), add_months(first, 12 * (year + 1))
            if opens > last:
                break
            daily = yearly ** (ONE / (next_opens - opens).days)
            for day in each_day(opens, next_opens - DAY):
                days.append(day)
                levels.append(levels[-1] * daily)
            levels[-1] = level * yearly ** (year + 1)
        return cls(tuple(days), tuple(levels))

    def level(self, day: date) -> Decimal:
        """The last level on or before that day."""
        index = bisect_right(self.days, day)
        if not index:
            raise InvalidInput(f"{self.name} starts on {self.days[0]}, but a value for {day} is needed")
        return self.levels[index - 1]

    def check_reaches(self, day: date) -> None:
        """A level stands for as long as the series' own spacing, but no longer."""
        spacing = self.days[-1] - self.days[-2] if len(self.days) > 1 else DAY
        if day - self.days[-1] >= max(spacing, _LONGEST_CLOSURE):
            raise InvalidInput(f"{self.name} ends on {self.days[-1]}, but a value for {day} is needed")


Returns = Decimal | Series


def _opening_day(days: Sequence[date]) -> date:
    if len(days) < 2 or days[1] - days[0] <= _LONGEST_CLOSURE:
        return days[0] - DAY
    months = round((days[1] - days[0]).days / 30.4)
    return add_months(days[0] + DAY, -months) - DAY if months else days[0] - (days[1] - days[0])


def growth(name: str, change_pct: Decimal, *, most: int = 1000) -> Decimal:
    return 1 + between(f"{name}, in percent,", change_pct, Decimal("-99.99"), most) / 100


def factors(
    sheet: Worksheet, what: str, returns: Returns, first: date, days: Sequence[date]
) -> list[Decimal]:
    """The growth from each of these days to the next, starting on the eve of `first`."""
    if isinstance(returns, Series):
        series = returns
        series.check_reaches(days[-1])
        sheet.assume(what, f"On a day missing from {series.name}, the last earlier value stands.")
        # A series that opens on the first day, or on the first open one after it, has no earlier level.
        opening = series.days[0] if first <= series.days[0] <= days[0] else first - DAY
    else:
        series, opening = Series.constant(returns, first, days[-1]), first - DAY
        sheet.assume(what, f"The {what.replace('_', ' ')} is {percent(Decimal(returns))} a year, evenly.")
    levels = [series.level(day) for day in (opening, *days)]
    return [after / before for before, after in pairwise(levels)]


def starting_value(sheet: Worksheet, nav: Decimal | None) -> Decimal:
    if nav is not None:
        return positive("the unit value", nav)
    value: Decimal = sheet.get("initial_unit_value") or Decimal(100)
    sheet.assume("nav", f"No unit value was given: it starts at {value:f}.")
    return value
