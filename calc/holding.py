"""The cost of holding: what an investor pays, by fee, and takes home."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from regolario.calc.conventions import Conventions
from regolario.calc.days import DAY, add_months
from regolario.calc.entry import entry_rate, fixed_fee, rate_fee
from regolario.calc.exit_fee import exit_fee
from regolario.calc.figures import ZERO, between, euros, money
from regolario.calc.fund_class import FundClass
from regolario.calc.incentive import follows_index
from regolario.calc.ledger import LedgerDay
from regolario.calc.refusals import Refusal
from regolario.calc.results import Result
from regolario.calc.series import Series, starting_value
from regolario.calc.simulation import FUND_FEES, LONGEST_YEARS, Scenario, run, total
from regolario.calc.subscription import net_of
from regolario.calc.timing import offer_end
from regolario.calc.worksheet import Worksheet
from regolario.schema import CATALOGUE

FEE_LABELS = {
    "entry_fee": "Entry fee",
    "fixed_fees": "Fixed fees",
    **{name: CATALOGUE[f"{name}_pct"].label for name in FUND_FEES},
    "exit_fee": "Exit fee",
}

_USUAL_SIZE = Decimal(100_000_000)
_DEPEND_ON_SIZE = (
    *(f"{name}_{bound}_eur" for name in FUND_FEES[:3] for bound in ("min", "max")),
    "nav_fee_extra_class_eur",
    "performance_fee_max_eur",
)
_SIGNS_OF_OFFER = ("offer_limited", "offer_end_date", "placement_fee_pct", "exit_fee_start_date")


@dataclass(frozen=True)
class Exit:
    """The outcome of redeeming everything after this many years. `take_home` includes `coupons`."""

    years: Decimal
    fees: dict[str, Decimal]
    total_cost: Decimal
    coupons: Decimal
    take_home: Decimal
    value_without_costs: Decimal


@dataclass(frozen=True, kw_only=True)
class HoldingCost(Result):
    """`fees` has the keys of `FEE_LABELS`; `by_year` gives the outcome of leaving after each year.

    `not_stated` names the charges on which the text is silent, `unquantified` the costs that it names
    without a figure. Both are left out.
    """

    amount: Decimal
    years: Decimal
    start: date
    fees: dict[str, Decimal]
    total_cost: Decimal
    coupons: Decimal
    take_home: Decimal
    value_without_costs: Decimal
    by_year: tuple[Exit, ...]
    not_stated: tuple[str, ...]
    unquantified: tuple[str, ...]


def holding_cost(
    fund: FundClass,
    *,
    amount: Decimal,
    years: Decimal | int,
    gross_return_pct: Decimal,
    start: date,
    index_return_pct: Decimal | None = None,
    fund_assets: Decimal | None = None,
    off_premises: bool = True,
    electronic: bool = False,
    conventions: Conventions | None = None,
) -> HoldingCost:
    """Invest `amount` on `start`, earn a constant yearly return before fees, and redeem after `years`.

    A fund with a limited offer is bought on its last day instead. The index earns the same return unless
    told otherwise, and a fee charged only off-premises is counted, so that the dearest channel shows.
    """
    amount = money("the amount", amount)
    months = round(between("the horizon in years", years, Decimal("0.08"), LONGEST_YEARS) * 12)
    sheet, start = _sheet_and_start(fund, start, conventions)
    for name in ("min_initial_eur", "min_non_professional_eur"):
        if amount < (least := sheet.peek(name) or ZERO):
            sheet.assume(name, f"{CATALOGUE[name].label}: {euros(least)}, which this amount does not reach.")
    if off_premises and sheet.peek("entry_fee_off_premises_only"):
        sheet.assume("off_premises", "The units are bought off-premises; a direct order bears no entry fee.")
    entry = rate_fee(sheet, "entry_fee_pct", entry_rate(sheet, amount, off_premises=off_premises), amount)
    fixed = fixed_fee(sheet, "subscription", electronic=electronic)
    invested = net_of(sheet, amount, entry, fixed)

    size = max(_USUAL_SIZE if fund_assets is None else money("the fund's assets", fund_assets), invested)
    if any(map(sheet.peek, _DEPEND_ON_SIZE)):
        sheet.assume(
            "fund_assets", f"Floors and ceilings in euros are spread over net assets of {euros(size)}."
        )
    index = None
    if follows_index(sheet):
        index = gross_return_pct if index_return_pct is None else index_return_pct
    marks = [*range(12, months, 12), months]
    closings = [add_months(start, count) - DAY for count in marks]
    nav = starting_value(sheet, None)
    scenario = Scenario(
        start=start,
        end=closings[-1],
        net_assets=size,
        nav=nav,
        gross=gross_return_pct,
        index=index,
        closings=closings,
        pay_at_once=True,
    )
    sheet.assume("payment_days", "The fund pays its recurring fees as they accrue.")
    free = Series.constant(gross_return_pct, start, scenario.end, level=amount)
    position = _Position(entry, fixed, invested, electronic, scenario, run(sheet, scenario), free)
    # Only the last exit is explained; the earlier ones are worked on a spare sheet.
    spare, _ = _sheet_and_start(fund, start, conventions)
    exits = tuple(position.leave(sheet if count == months else spare, count) for count in marks)
    last = exits[-1]
    unquantified = sheet.remark("unquantified_costs", "there may be further costs without a figure") or ()
    if unquantified:
        sheet.step("Left out, as the text gives no figure", "; ".join(unquantified), "unquantified_costs")
    sheet.assume("tax", "Amounts are before any tax withheld.")
    return HoldingCost(
        amount=amount,
        years=last.years,
        start=start,
        fees=last.fees,
        total_cost=last.total_cost,
        coupons=last.coupons,
        take_home=last.take_home,
        value_without_costs=last.value_without_costs,
        by_year=exits,
        not_stated=tuple(sheet.left_out),
        unquantified=unquantified,
        **sheet.account(),
    )


def compare_costs(
    funds: Iterable[FundClass],
    *,
    amount: Decimal,
    years: Decimal | int,
    gross_return_pct: Decimal,
    start: date,
    index_return_pct: Decimal | None = None,
    fund_assets: Decimal | None = None,
    off_premises: bool = True,
    electronic: bool = False,
    conventions: Conventions | None = None,
) -> tuple[HoldingCost | Refusal, ...]:
    """`holding_cost` for each fund in turn; a refusal takes its fund's place and spares the others."""
    costs: list[HoldingCost | Refusal] = []
    for fund in funds:
        try:
            cost = holding_cost(
                fund,
                amount=amount,
                years=years,
                gross_return_pct=gross_return_pct,
                start=start,
                index_return_pct=index_return_pct,
                fund_assets=fund_assets,
                off_premises=off_premises,
                electronic=electronic,
                conventions=conventions,
            )
            costs.append(cost)
        except Refusal as refusal:
            costs.append(refusal)
    return tuple(costs)


def _sheet_and_start(fund: FundClass, start: date, conventions: Conventions | None) -> tuple[Worksheet, date]:
    sheet = Worksheet.for_open_fund(fund, conventions)
    timed = sheet.found("management_fee_offer_period_pct") or sheet.peek("exit_fee_clock") == "offer_end"
    if not timed and not any(map(sheet.peek, _SIGNS_OF_OFFER)):
        return sheet, start
    if not sheet.found("offer_end_date") and not sheet.found("exit_fee_start_date"):
        sheet.stand_ins["offer_end_date"] = start - DAY
        sheet.assume("offer_end_date", f"The offer's end is not in the text; taken: {start - DAY}.")
    closes = offer_end(sheet, "the holding starts from it")
    sheet.assume("start", f"The units are bought on the last day of the offer, {closes}.")
    return sheet, closes + DAY


@dataclass(frozen=True)
class _Position:
    """An investor's part of a simulated class."""

    entry_fee: Decimal
    fixed_fee: Decimal
    invested: Decimal
    electronic: bool
    scenario: Scenario
    ledger: Sequence[LedgerDay]
    without_costs: Series

    def leave(self, sheet: Worksheet, months: int) -> Exit:
        start, nav = self.scenario.start, self.scenario.nav
        day = add_months(start, months) - DAY
        rows = [row for row in self.ledger if row.day <= day]
        share = self.invested / self.scenario.net_assets
        borne = {name: sheet.cents(total(rows, name) * share) for name in FUND_FEES}
        for name, fee in borne.items():
            if fee:
                sheet.step(f"{FEE_LABELS[name]} borne", f"{euros(fee)} over {months} months", f"{name}_pct")
        payouts = [sheet.cents(row.distribution * share) for row in rows if row.distribution]
        each = fixed_fee(sheet, "coupon", electronic=self.electronic) if payouts else ZERO
        coupon_fees = sum((min(each, payout) for payout in payouts), ZERO)
        coupons = sum(payouts, ZERO) - coupon_fees
        if payouts:
            sheet.assume("coupons", "Coupons are kept as cash, not reinvested.")
        value = sheet.cents(rows[-1].net_assets * share)
        leaving = exit_fee(
            sheet,
            units=sheet.units(self.invested, nav),
            value=value,
            day=day,
            subscribed=start - DAY,
            paid_nav=nav,
        )
        closing = min(fixed_fee(sheet, "redemption", electronic=self.electronic), value - leaving)
        take_home = value - leaving - closing + coupons
        sheet.step(
            "Take home",
            f"units worth {euros(value)} − charges on leaving {euros(leaving + closing)} "
            f"+ coupons {euros(coupons)} = {euros(take_home)}",
        )
        fees = {
            "entry_fee": self.entry_fee,
            "fixed_fees": self.fixed_fee + coupon_fees + closing,
            **borne,
            "exit_fee": leaving,
        }
        return Exit(
            round(Decimal(months) / 12, 2) if months % 12 else Decimal(months // 12),
            fees,
            sum(fees.values(), ZERO),
            coupons,
            take_home,
            sheet.cents(self.without_costs.level(day)),
        )
