"""The geometry of the charts, which templates draw as SVG. Floats place marks and never give a figure."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

_MOST_POINTS = 700
_MOST_DATES = 8
_MONTH_STEPS = (1, 2, 3, 6, 12, 24, 60, 120, 240)


class Tick(NamedTuple):
    """`at` runs from 0 to 1 along the axis, as do all places here."""

    at: float
    label: str


class Part(NamedTuple):
    """`colour` is the part's place among all names, so that a fee looks the same in every chart."""

    name: str
    colour: int
    value: Decimal
    start: float
    length: float


class Bar(NamedTuple):
    label: str
    total: Decimal
    parts: list[Part]
    end: float


class Line(NamedTuple):
    name: str
    points: list[tuple[float, float]]


@dataclass(frozen=True)
class BarChart:
    bars: list[Bar]
    ticks: list[Tick]
    legend: dict[str, int]


@dataclass(frozen=True)
class LineChart:
    lines: list[Line]
    across: list[Tick]
    up: list[Tick]


def _euro_axis(low: float, high: float) -> tuple[Callable[[Decimal], float], list[Tick]]:
    """A scale that ends on round amounts."""
    rough = (high - low or abs(high) / 10 or 1) / 5
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= rough)
    first = math.floor(low / step)
    count = max(math.ceil(high / step) - first, 1)
    decimals = 0 if step >= 1 else max(2, math.ceil(-math.log10(step)))
    ticks = [Tick(n / count, f"€{(first + n) * step:,.{decimals}f}") for n in range(count + 1)]
    return lambda value: (float(value) / step - first) / count, ticks


def _date_axis(first: date, last: date) -> tuple[Callable[[date], float], list[Tick]]:
    def place(day: date) -> float:
        return (day - first).days / ((last - first).days or 1)

    months = range(first.year * 12 + first.month - (first.day == 1), last.year * 12 + last.month)
    step = next((step for step in _MONTH_STEPS if len(months) <= step * _MOST_DATES), _MONTH_STEPS[-1])
    days = [date(month // 12, month % 12 + 1, 1) for month in months if not month % step] or [first]
    return place, [Tick(place(day), f"{day:%Y}" if step >= 12 else f"{day:%b %Y}") for day in days]


def stacked_bars(rows: Sequence[tuple[str, Mapping[str, Decimal]]], names: Mapping[str, str]) -> BarChart:
    """A bar of euros for each row, in parts that `names` labels. A negative part counts in the total only."""
    longest = max(sum(max(value, Decimal(0)) for value in values.values()) for _, values in rows)
    place, ticks = _euro_axis(0, float(longest))
    bars = []
    for label, values in rows:
        parts, end = [], 0.0
        for colour, (key, name) in enumerate(names.items()):
            if values.get(key, 0) > 0:
                parts.append(Part(name, colour, values[key], end, place(values[key])))
                end += parts[-1].length
        bars.append(Bar(label, sum(values.values(), Decimal(0)), parts, end))
    used = sorted({(part.colour, part.name) for bar in bars for part in bar.parts})
    return BarChart(bars, ticks, {name: colour for colour, name in used})


def lines_over_time(series: Mapping[str, Sequence[tuple[date, Decimal]]]) -> LineChart:
    """Euros by day. A long series is thinned to what the chart's width can show."""
    days, values = zip(*(point for points in series.values() for point in points), strict=True)
    across, dates = _date_axis(min(days), max(days))
    up, amounts = _euro_axis(float(min(values)), float(max(values)))
    lines = [
        Line(name, [(across(d), up(v)) for d, v in (*points[:: len(points) // _MOST_POINTS + 1], points[-1])])
        for name, points in series.items()
    ]
    return LineChart(lines, dates, amounts)
