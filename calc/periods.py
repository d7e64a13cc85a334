"""Cutting a simulation into the periods that each valuation accounts for."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from itertools import takewhile

from regolario.calc.days import DAY, add_months, period_end, roll
from regolario.calc.figures import ONE, ZERO, money, percent
from regolario.calc.ledger import Period
from regolario.calc.series import Returns, Series, factors
from regolario.calc.valuation import valuation_days
from regolario.calc.worksheet import Worksheet
from regolario.schema.typed import InvalidInput


def cut_periods(
    sheet: Worksheet, start: date, end: date, year_end: str, closings: Iterable[date] = ()
) -> list[Period]:
    """The books also close on each year's end, on `end` and on `closings`.

    The last valuation accounts for any closed days up to such a day; otherwise the day gets a row of its own.
    """
    cuts = {end, *closings}
    day = start
    while (day := period_end(day, "yearly", year_end)) < end:
        cuts.add(day)
        day += DAY
    valued = list(takewhile(lambda day: day <= end, valuation_days(sheet, start, exact=False)))
    covers = {day: day for day in valued}
    for cut in sorted(cuts):
        last_open = roll(cut, -DAY)
        covers[last_open if covers.get(last_open) == last_open and last_open not in cuts else cut] = cut

    basis = {"actual/365": 365, "actual/360": 360}.get(sheet.convention("day_count"))
    periods, first, closes, length = [], start, date.min, 0
    dealing = set(valued)
    for day, last in sorted(covers.items()):
        if last > closes:
            closes = period_end(last, "yearly", year_end)
            length = basis or (closes + DAY - add_months(closes + DAY, -12)).days
        years = Decimal((last - first).days + 1) / length
        periods.append(Period(day, first, last, years, day in dealing, last == closes))
        first = last + DAY
    return periods


def mark_offer(periods: Sequence[Period], offer_end: date) -> None:
    for period in takewhile(lambda period: period.first <= offer_end, periods):
        inside = (min(period.last, offer_end) - period.first).days + 1
        period.offer_share = Decimal(inside) / ((period.last - period.first).days + 1)


def mark_crystallisations(periods: Sequence[Period], frequency: str, year_end: str) -> None:
    """A period crystallises if it is the last to end within its month, quarter or year."""
    for period, following in zip(periods, [*periods[1:], None], strict=True):
        due = period_end(period.last, frequency, year_end)
        period.crystallises = following.last > due if following else period.last == due


def mark_index(sheet: Worksheet, periods: Sequence[Period], index: Returns | Sequence[Series]) -> None:
    parts: Sequence[Returns] = index if isinstance(index, Sequence) else [index]
    weights = [ONE]
    if len(parts) != 1:
        stated = sheet.need("benchmark_weights_pct", "several index series were given")
        if len(stated) != len(parts):
            raise InvalidInput(f"the benchmark has {len(stated)} indices, but {len(parts)} series were given")
        if abs(sum(stated) - 100) > Decimal("0.1"):
            sheet.refuse("benchmark_weights_pct", f"the weights read add up to {percent(sum(stated, ZERO))}")
        weights = [weight / sum(stated) for weight in stated]
        sheet.cite("benchmark_weights_pct", "benchmark_indices")
        sheet.assume(
            "benchmark_weights_pct", "The series are in the text's order, reweighted at each valuation."
        )
    days = [period.last for period in periods]
    paths = [factors(sheet, "index_return", part, periods[0].first, days) for part in parts]
    for period, *growths in zip(periods, *paths, strict=True):
        period.index_growth = sum(
            (weight * growth for weight, growth in zip(weights, growths, strict=True)), ZERO
        )


def mark_dealing(
    sheet: Worksheet,
    periods: Sequence[Period],
    flows: Iterable[tuple[date, Decimal]],
    coupons: Iterable[tuple[date, Decimal]],
) -> None:
    """Flows and coupons go to the first valuation on or after their day."""
    dealing = [period for period in periods if period.dealing]
    days = [period.day for period in dealing]
    for day, per_unit in coupons:
        if (position := bisect_left(days, day)) < len(days):
            dealing[position].coupon += per_unit
    for day, amount in flows:
        size = money(f"the flow of {day}", abs(amount), or_zero=True)
        position = bisect_left(days, day)
        if day < periods[0].first or position == len(days):
            raise InvalidInput(
                f"the flow of {day} has no valuation day between {periods[0].first} and {periods[-1].last}"
            )
        sheet.assume("flows", "Flows are net of investors' charges and are dealt at the next unit value.")
        if amount > 0:
            dealing[position].subscribed += size
        else:
            dealing[position].redeemed += size
