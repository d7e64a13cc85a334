"""A stored share class, with a method for each calculation command."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import MAXYEAR, MINYEAR, date
from pathlib import Path
from typing import Any, Self, TypeVar

from regolario import calc, inputs
from regolario.api import values
from regolario.api.reports import Term, term_of
from regolario.api.series import unit_values, with_prices, with_series
from regolario.api.values import (
    Dated,
    Day,
    Euros,
    File,
    Flag,
    Number,
    Percent,
    Percents,
    PercentsByName,
    Quantity,
    Units,
    When,
    Whole,
    converting,
)
from regolario.calc.days import DAY
from regolario.db import Store
from regolario.db.entry import find_term, read_value
from regolario.schema import State
from regolario.schema.typed import DecimalMark, InvalidInput
from regolario.web.exports import Cell

R = TypeVar("R", bound=calc.Result)


def explain(result: calc.Result) -> None:
    """Print a calculation as its command does: the figures, the steps with their clauses, the assumptions."""
    from regolario.cli.calc_output import echo_result

    echo_result(result, hide=("ledger",))


@dataclass(frozen=True, repr=False)
class Fund:
    """One share class, from `Database.fund`.

    Each calculation reads the version in force on its own day, with people's corrections, and returns
    its figures with their `steps` and `assumptions`, or raises `Refusal`.
    """

    name: str
    share_class: str | None
    _database: Path
    _id: int
    _as_of: date | None
    _supplied: Mapping[str, Any] = field(default_factory=dict, hash=False)
    _conventions: Mapping[str, str] = field(default_factory=dict, hash=False)

    @property
    def label(self) -> str:
        return f"{self.name}, class {self.share_class}" if self.share_class else self.name

    def __repr__(self) -> str:
        return f"<Fund {self.label}>"

    def term(self, name: str) -> Term:
        """By its name or either label."""
        name = find_term(name).name
        term = term_of(Cell(name, self._on(None).share_class.term(name)))
        return term._replace(quote=None, remark="supplied") if name in self._supplied else term

    def assuming(self, **terms: Any) -> Self:
        """A copy with these terms supplied or overridden; None stands for "does not apply"."""
        supplied = dict(self._supplied)
        for name, given in terms.items():
            spec = find_term(name)
            for item in given if isinstance(given, list | tuple) else (given,):
                values.named(name, values.no_float, item)
            state, supplied[spec.name] = read_value(spec, given)
            if state is State.NOT_FOUND:
                raise InvalidInput(f"give {spec.name} a value, or None if it does not apply")
        fund = replace(self, _supplied=supplied)
        fund._on(None)
        return fund

    def with_conventions(self, **conventions: Number) -> Self:
        """A copy that settles otherwise what the text leaves open, such as `day_count`."""
        chosen = {name: str(values.named(name, values.no_float, v)) for name, v in conventions.items()}
        calc.Conventions.from_text(chosen)
        return replace(self, _conventions={**self._conventions, **chosen})

    def _on(self, when: date | str | None) -> calc.FundClass:
        day = self._as_of or (values.day(when) if when else None)
        with Store(self._database) as store:
            found = store.lookup(self._id, as_of=day)
        chosen = found.share_class(self.share_class)
        fund = calc.FundClass.of(found.regulation, found.fund, chosen, notes=found.warnings)
        return fund.assuming(**self._supplied)

    def _run(self, calculate: Callable[..., R], when: date | str | None, arguments: Mapping[str, Any]) -> R:
        given = {name: value for name, value in arguments.items() if value is not None}
        del given["self"]
        given.pop("decimal", None)
        return calculate(self._on(when), conventions=calc.Conventions.from_text(self._conventions), **given)

    @converting
    def subscribe(
        self,
        *,
        amount: Euros,
        received: When,
        nav: Quantity,
        value_date: Day | None = None,
        off_premises: Flag = False,
        signed: Day | None = None,
        electronic: Flag = False,
        later: Flag = False,
        paid_before: Euros | None = None,
        redeemed_before: Euros | None = None,
        non_professional: Flag = False,
    ) -> calc.Subscription:
        """Price a gross `amount`, `received` in Italian time, at the reference day's unit value `nav`."""
        return self._run(calc.subscribe, received, locals())

    @converting
    def redeem(
        self,
        *,
        received: When,
        nav: Quantity,
        units: Units | None = None,
        amount: Euros | None = None,
        holding: Units | None = None,
        subscribed: Day | None = None,
        paid_nav: Quantity | None = None,
        electronic: Flag = False,
        net_assets: Euros | None = None,
        other_redemptions: Euros | None = None,
    ) -> calc.Redemption:
        """Redeem `units` or a gross `amount`. An exit fee may need `subscribed` and `paid_nav`."""
        return self._run(calc.redeem, received, locals())

    @converting
    def switch(
        self,
        target: "Fund",
        *,
        received: When,
        nav: Quantity,
        target_nav: Quantity,
        units: Units | None = None,
        amount: Euros | None = None,
        holding: Units | None = None,
        subscribed: Day | None = None,
        paid_nav: Quantity | None = None,
        electronic: Flag = False,
        later: Flag = False,
        net_assets: Euros | None = None,
        other_redemptions: Euros | None = None,
    ) -> calc.Switch:
        """Redeem as `redeem` does, and reinvest in `target`."""
        return self._run(calc.switch, received, locals() | {"target": target._on(received)})

    @converting
    def plan(
        self,
        *,
        instalment: Euros,
        count: Whole,
        start: Day,
        every_months: Whole = 1,
        at_opening: Whole = 1,
        nav: Quantity | None = None,
        yearly_return_pct: Percent | None = None,
        navs: Dated | None = None,
        off_premises: Flag = False,
        decimal: DecimalMark | None = None,
    ) -> calc.SavingsPlan:
        """A savings plan (PAC), priced from a first `nav` that grows evenly or from dated `navs`."""
        return self._run(calc.savings_plan, start, with_prices(locals()))

    @converting
    def withdraw(
        self,
        *,
        units: Units,
        count: Whole,
        start: Day,
        amount: Euros | None = None,
        gain_pct: Percent | None = None,
        every_months: Whole = 1,
        nav: Quantity | None = None,
        yearly_return_pct: Percent | None = None,
        navs: Dated | None = None,
        subscribed: Day | None = None,
        paid_nav: Quantity | None = None,
        electronic: Flag = False,
        decimal: DecimalMark | None = None,
    ) -> calc.WithdrawalPlan:
        """Scheduled redemptions of an `amount`, or of `gain_pct` of the rise, from the `units` held."""
        return self._run(calc.withdrawal_plan, start, with_prices(locals()))

    @converting
    def rebalance(
        self,
        *,
        units: Units,
        navs: Dated,
        bond_value: Euros | None = None,
        decimal: DecimalMark | None = None,
    ) -> calc.Rebalancing:
        """Threshold rebalancing of `units` of this equity fund, from the first of its dated `navs`."""
        arguments = locals() | {"navs": unit_values(navs, decimal)}
        return self._run(calc.rebalance, arguments["navs"].days[0], arguments)

    @converting
    def simulate(
        self,
        *,
        net_assets: Euros,
        start: Day | None = None,
        end: Day | None = None,
        gross_return_pct: Percent | None = None,
        returns: Dated | None = None,
        index_return_pct: Percent | None = None,
        indices: Sequence[Dated] = (),
        flows: Dated = (),
        nav: Quantity | None = None,
        coupon_pct: Percent | None = None,
        fund_assets: Euros | None = None,
        launch: Flag = False,
        decimal: DecimalMark | None = None,
    ) -> calc.Simulation:
        """Run the class day by day, on a constant yearly return or on dated `returns` in percent."""
        arguments = with_series(locals())
        gross = arguments["gross"]
        first = gross.days[0] + DAY if isinstance(gross, calc.Series) else None
        return self._run(calc.simulate, start or first, arguments)

    @converting
    def fees(self, *, net_assets: Euros, fund_assets: Euros | None = None) -> calc.YearlyFees:
        """A year's management, depositary and NAV fees on constant net assets."""
        return self._run(calc.yearly_fees, None, locals())

    @converting
    def performance_fee(
        self,
        *,
        unit_return_pct: Percent,
        net_assets: Euros,
        average_assets: Euros | None = None,
        index_return_pct: Percent | None = None,
        objective_pct: Percent | None = None,
        mark_pct: Percent | None = None,
        earlier_excess_pct: Percents = (),
        days: Whole | None = None,
        already_charged: Euros | None = None,
    ) -> calc.PerformanceFee:
        """The performance fee of one period, a year unless `days` is given."""
        return self._run(calc.performance_fee, None, locals())

    @converting
    def coupon(
        self,
        *,
        year: Whole,
        units: Units | None = None,
        proposed_pct: Percent | None = None,
        declared: Quantity | None = None,
        declined: Flag = False,
        number: Whole = 1,
        electronic: Flag = False,
    ) -> calc.Coupon:
        """The coupon of a financial year."""
        return self._run(calc.coupon, date(min(max(year, MINYEAR), MAXYEAR), 12, 31), locals())

    @converting
    def cost(
        self,
        *,
        amount: Euros,
        years: Quantity,
        gross_return_pct: Percent,
        start: Day,
        index_return_pct: Percent | None = None,
        fund_assets: Euros | None = None,
        off_premises: Flag = True,
        electronic: Flag = False,
    ) -> calc.HoldingCost:
        """What an investor pays, by fee, and takes home."""
        return self._run(calc.holding_cost, start, locals())

    @converting
    def comply(
        self,
        portfolio: File | None = None,
        *,
        measured: PercentsByName | None = None,
        total_assets: Euros | None = None,
        decimal: DecimalMark | None = None,
    ) -> calc.Compliance:
        """Check a CSV or xlsx `portfolio`, or figures already `measured`, against the fund's limits."""
        arguments = dict(locals())
        if file := arguments.pop("portfolio"):
            held = inputs.read_portfolio(Path(file), decimal=decimal)
            arguments |= {"positions": held.positions, "total_assets": total_assets or held.total_assets}
        return self._run(calc.check_limits, None, arguments)

    @converting
    def nav_error(
        self,
        *,
        published: Quantity,
        correct: Quantity,
        redeemed_units: Units | None = None,
        subscribed_units: Units | None = None,
    ) -> calc.NavError:
        """Whether an error in the unit value must be compensated."""
        return self._run(calc.nav_error, None, locals())
