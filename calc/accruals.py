"""Fees as they build up from one valuation to the next."""

from collections import deque
from dataclasses import dataclass, field
from datetime import date
from decimal import ROUND_DOWN, Decimal

from regolario.calc.figures import CENT, ONE, ZERO
from regolario.calc.incentive import Incentive, Shortfalls
from regolario.calc.recurring import PaymentDays, Tariff


@dataclass
class Payable:
    """Fees that are final but still in the fund, in the order in which they fall due."""

    payment_days: PaymentDays
    queue: deque[tuple[date, Decimal]] = field(default_factory=deque)
    period_end: date = date.min
    due: date = date.min

    def add(self, day: date, amount: Decimal) -> None:
        if not amount:
            return
        if day > self.period_end:
            self.period_end = self.payment_days.period_end(day)
            self.due = self.payment_days.after(self.period_end)
        self.queue.append((self.due, amount))

    def pay(self, day: date) -> Decimal:
        paid = ZERO
        while self.queue and self.queue[0][0] <= day:
            paid += self.queue.popleft()[1]
        return paid


@dataclass
class RecurringAccrual:
    """Works on the year to date, so that floors and ceilings are met to the cent over a whole year."""

    tariff: Tariff
    rounding: str
    at_rate: Decimal = ZERO
    years: Decimal = ZERO
    due: Decimal = ZERO

    def accrue(self, assets: Decimal, years: Decimal, pct: Decimal) -> Decimal:
        self.at_rate += assets * pct * years / 100
        self.years += years
        before, self.due = self.due, self.tariff.due(self.at_rate, self.years).quantize(CENT, self.rounding)
        return self.due - before

    def new_year(self) -> None:
        self.at_rate = self.years = self.due = ZERO


@dataclass
class Mean:
    total: Decimal = ZERO
    count: int = 0

    def add(self, value: Decimal) -> Decimal:
        self.total += value
        self.count += 1
        return self.total / self.count


class IncentiveAccrual:
    """The provision for a performance fee, which may fall back until it is crystallised.

    `unit` and `index` are levels since the reference period began: the launch for a relative mark, the
    last mark for an absolute one, otherwise the year's start. `unit` is gross of this fee and of coupons.
    """

    def __init__(self, rules: Incentive, rounding: str) -> None:
        self.rules = rules
        self.rounding = rounding
        self.shortfalls = Shortfalls(rules.reference_years)
        self.provision = self.final_this_year = ZERO
        self.unit_this_year = ONE
        self._new_period()

    def _new_period(self) -> None:
        self.unit = self.index = ONE
        self.margin = self.mark = self.differential = ZERO
        self.assets = Mean()

    def accrue(
        self,
        *,
        unit_growth: Decimal,
        index_growth: Decimal,
        margin: Decimal,
        gross_assets: Decimal,
        year_average: Decimal,
        management_fee: Decimal,
    ) -> Decimal:
        """Move on one valuation; the change in the provision."""
        rules = self.rules
        self.unit *= unit_growth
        self.unit_this_year *= unit_growth
        self.index *= index_growth
        self.margin += margin
        self.differential = (self.unit - 1 - (self.index - 1) * rules.index_kept) * 100 - self.margin
        average = self.assets.add(gross_assets)
        excess = self.differential - self.mark - self.shortfalls.total
        due = ZERO
        if excess > 0 and not (rules.needs_gain and self.unit_this_year <= 1):
            due = rules.pct * excess * rules.assets(gross_assets, average) / 10_000
            due = due.quantize(CENT, self.rounding)
            for _, most in rules.ceilings(year_average, management_fee):
                due = min(due, max(most - self.final_this_year, ZERO).quantize(CENT, ROUND_DOWN))
        before, self.provision = self.provision, due
        return due - before

    def redeem(self, share: Decimal, *, crystallise: bool) -> Decimal:
        """Units leave with their share of the average; what becomes final on them is returned."""
        self.assets.total *= 1 - share
        final = (self.provision * share).quantize(CENT, self.rounding) if crystallise else ZERO
        self.provision -= final
        self.final_this_year += final
        return final

    def crystallise(self) -> Decimal:
        final, self.provision = self.provision, ZERO
        self.final_this_year += final
        if final and self.rules.model == "absolute_hwm":
            self._new_period()
        elif final:
            self.mark = self.differential - self.shortfalls.total
            if self.rules.keeps_mark:
                self.assets = Mean()
        return final

    def new_year(self) -> None:
        self.unit_this_year, self.final_this_year = ONE, ZERO
        if not self.rules.keeps_mark:
            self.shortfalls.close_year(self.differential - self.mark)
            self._new_period()
        elif self.rules.model == "absolute_hwm":
            self.margin = ZERO
