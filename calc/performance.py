"""The performance fee of one period, from its returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_DOWN, Decimal

from regolario.calc.conventions import Conventions
from regolario.calc.figures import CENT, ONE, ZERO, between, euros, figure, money, percent, positive
from regolario.calc.fund_class import FundClass
from regolario.calc.incentive import Incentive, Shortfalls, read_incentive
from regolario.calc.recurring import tariff
from regolario.calc.results import Result
from regolario.calc.worksheet import Worksheet
from regolario.schema import CATALOGUE, format_value
from regolario.schema.typed import InvalidInput

_YEAR = 365


@dataclass(frozen=True, kw_only=True)
class PerformanceFee(Result):
    """`new_mark_pct` is given for a relative mark, `still_to_recover_pct` where shortfalls carry over."""

    fee: Decimal
    excess_pct: Decimal = ZERO
    base: Decimal = ZERO
    before_ceilings: Decimal = ZERO
    limited_by: str | None = None
    new_mark_pct: Decimal | None = None
    still_to_recover_pct: Decimal | None = None


def performance_fee(
    fund: FundClass,
    *,
    unit_return_pct: Decimal,
    net_assets: Decimal,
    average_assets: Decimal | None = None,
    index_return_pct: Decimal | None = None,
    objective_pct: Decimal | None = None,
    mark_pct: Decimal | None = None,
    earlier_excess_pct: Sequence[Decimal] = (),
    days: int | None = None,
    already_charged: Decimal = ZERO,
    conventions: Conventions | None = None,
) -> PerformanceFee:
    """The fee on the unit's return, gross of this fee, over `days` (a year by default).

    Give the index's return, to which the regulation's margin is added, or the whole `objective_pct`.
    `mark_pct` is the high-water mark: the best differential so far, or for an absolute mark its height
    over the starting unit value. `earlier_excess_pct` lists past years' excess returns, oldest first.
    `already_charged` is the performance fee made final earlier in the year, which counts towards ceilings.
    """
    sheet = Worksheet.for_open_fund(fund, conventions)
    unit = _return("the unit's return", unit_return_pct)
    last = positive("net assets", net_assets)
    average = last if average_assets is None else positive("average assets", average_assets)
    charged = money("the fee already charged", already_charged, or_zero=True)
    length = _YEAR if days is None else int(between("the number of days", days, 1, 100 * _YEAR))
    rules = read_incentive(sheet, index_given=index_return_pct is not None)
    if rules is None:
        return PerformanceFee(fee=ZERO, **sheet.account())
    if average_assets is None:
        sheet.assume("average_assets", "Average net assets equal the last ones.")
    if days is None:
        sheet.assume("days", "The period is one year.")
    sheet.cite("performance_fee_model")

    objective = _objective(sheet, rules, index_return_pct, objective_pct, length)
    mark = _mark(sheet, rules, mark_pct)
    excess = _over_mark(sheet, rules, unit, objective, mark)
    to_recover = None
    if not rules.keeps_mark:
        excess, to_recover = _after_recovery(sheet, rules, excess, earlier_excess_pct)
    elif earlier_excess_pct:
        raise InvalidInput("under a high-water mark the past counts through the mark, not by earlier years")
    base = rules.assets(last, average)
    full = _fee(sheet, rules, unit, excess, last, average)
    fee, limited_by = _capped(sheet, rules, full, average, min(Decimal(length) / _YEAR, ONE), charged)
    new_mark = None
    if rules.model == "relative_hwm":
        new_mark = unit - objective if fee else mark
        sheet.step("High-water mark", f"{'becomes' if fee else 'stays at'} {percent(new_mark)}")
    sheet.cite("performance_fee_crystallisation", "performance_fee_on_redemption")
    return PerformanceFee(
        fee=fee,
        excess_pct=Decimal(figure(excess)),
        base=base,
        before_ceilings=full,
        limited_by=limited_by,
        new_mark_pct=None if new_mark is None else Decimal(figure(new_mark)),
        still_to_recover_pct=to_recover,
        **sheet.account(),
    )


def _return(name: str, value: Decimal) -> Decimal:
    return between(f"{name}, in percent,", value, Decimal("-99.99"), 10_000)


def _objective(
    sheet: Worksheet, rules: Incentive, index: Decimal | None, objective: Decimal | None, days: int
) -> Decimal:
    if objective is not None:
        if index is not None:
            raise InvalidInput("give the index's return or the whole objective, not both")
        sheet.assume("objective", "The objective given already includes any margin and tax adjustment.")
        return _return("the objective", objective)
    followed = ZERO
    if rules.follows_index:
        if index is None:
            raise InvalidInput("the performance fee is measured against an index: give the index's return")
        followed = _return("the index's return", index) * rules.index_kept
        if rules.index_kept != 1:
            shown = f"{percent(index)} × {figure(rules.index_kept)} = {percent(followed)}"
            sheet.step("Index net of tax", shown, "benchmark_net_of_tax")
    margin = rules.margin(days, Decimal(days) / _YEAR)
    if margin:
        daily = rules.daily_spread_pct
        added = (
            f"{percent(daily)} × {days} days" if daily else f"{percent(rules.spread_pct)} × {days}/{_YEAR}"
        )
        sheet.step(
            "Objective",
            f"{f'index {percent(followed)} + ' * rules.follows_index}{added} = {percent(followed + margin)}",
            "performance_fee_daily_spread_pct" if daily else "performance_fee_spread_pct",
        )
    return followed + margin


def _mark(sheet: Worksheet, rules: Incentive, mark: Decimal | None) -> Decimal:
    if mark is None:
        if rules.keeps_mark:
            sheet.assume("mark", "No high-water mark was given: the period starts at the mark.")
        return ZERO
    if mark and not rules.keeps_mark:
        raise InvalidInput("this performance fee has no high-water mark")
    return between("the high-water mark, in percent,", mark, 0, 10_000)


def _over_mark(
    sheet: Worksheet, rules: Incentive, unit: Decimal, objective: Decimal, mark: Decimal
) -> Decimal:
    if rules.model == "absolute_hwm":
        excess = ((100 + unit) / (100 + mark) - 1) * 100 - objective
        working = f"(100 + {figure(unit)}) ÷ (100 + {figure(mark)}) − 1"
        working += f" − objective {percent(objective)}" if objective else ""
    else:
        excess = unit - objective - mark
        working = f"unit {percent(unit)} − objective {percent(objective)}"
        working += f" − mark {percent(mark)}" if rules.keeps_mark else ""
    sheet.step("Excess return", f"{working} = {percent(excess)}", "performance_fee_model")
    return excess


def _after_recovery(
    sheet: Worksheet, rules: Incentive, excess: Decimal, earlier: Sequence[Decimal]
) -> tuple[Decimal, Decimal | None]:
    name = "performance_reference_years"
    if not sheet.optional(name, "each year stands alone"):
        return excess, None
    if not earlier:
        sheet.assume("earlier_excess", "No earlier year left underperformance to recover.")
    shortfalls = Shortfalls(rules.reference_years)
    for past in earlier:
        shortfalls.close_year(_return("an earlier excess return", past))
    owed = shortfalls.total
    left = shortfalls.close_year(excess)
    sheet.step(
        "Recovery, oldest shortfall first",
        f"{percent(excess)} against {percent(owed)} to recover leaves {percent(left)}; "
        f"{percent(shortfalls.total)} carries over",
        name,
    )
    return left, shortfalls.total


def _fee(
    sheet: Worksheet, rules: Incentive, unit: Decimal, excess: Decimal, last: Decimal, average: Decimal
) -> Decimal:
    if excess <= 0:
        sheet.step("Performance fee", "none: there is no excess return", "performance_fee_pct")
        return ZERO
    if rules.needs_gain and unit <= 0:
        sheet.step("Performance fee", "none: the unit value did not rise", "performance_fee_needs_gain")
        return ZERO
    base = rules.assets(last, average)
    sheet.step(
        "Base",
        f"{format_value('performance_fee_base', rules.base)} (last {euros(last)}, average {euros(average)}): "
        f"{euros(base)}",
        "performance_fee_base",
    )
    fee = sheet.cents(rules.pct * excess * base / 10_000)
    sheet.step(
        "Performance fee",
        f"{percent(rules.pct)} × {percent(excess)} × {euros(base)} = {euros(fee)}",
        "performance_fee_pct",
    )
    return fee


def _capped(
    sheet: Worksheet, rules: Incentive, fee: Decimal, average: Decimal, years: Decimal, charged: Decimal
) -> tuple[Decimal, str | None]:
    limited_by, management = None, ZERO
    if not fee:
        return fee, None
    if any(name.startswith("fee_cap") or name.endswith("multiple") for name in rules.limits):
        rate = tariff(sheet, "management_fee", ONE)
        management = sheet.cents(rate.due(average * rate.pct / 100 * years, years))
        sheet.step(
            "Management fee of the period",
            f"{percent(rate.pct)} × {euros(average)} × {figure(years)} years: {euros(management)}",
            "management_fee_pct",
        )
    for name, most in rules.ceilings(average, management):
        room = max(most - charged, ZERO).quantize(CENT, ROUND_DOWN)
        of = f" of {euros(average)}" if name.endswith("_pct") else ""
        less = ", less the management fee," if name.startswith("fee_cap") else ""
        verdict = "the fee is cut to it" if room < fee else "not reached"
        limit = format_value(name, rules.limits[name])
        sheet.step(CATALOGUE[name].label, f"{limit}{of}{less} leaves {euros(room)}: {verdict}", name)
        if room < fee:
            fee, limited_by = room, name
    return fee, limited_by
