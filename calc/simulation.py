"""A share class run day by day under its regulation."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import groupby, islice

from regolario.calc.accruals import IncentiveAccrual, Payable, RecurringAccrual
from regolario.calc.conventions import Conventions
from regolario.calc.coupons import coupon_schedule
from regolario.calc.days import DAY, add_months, period_end, roll
from regolario.calc.exit_fee import amortisation_end
from regolario.calc.figures import CENT, ZERO, euros, money, percent
from regolario.calc.fund_class import FundClass
from regolario.calc.incentive import read_incentive
from regolario.calc.ledger import Books, LedgerDay, Period, Placement
from regolario.calc.periods import cut_periods, mark_crystallisations, mark_dealing, mark_index, mark_offer
from regolario.calc.recurring import FEES, PaymentDays, class_share, payment_days, tariff
from regolario.calc.results import Result
from regolario.calc.series import Returns, Series, factors, starting_value
from regolario.calc.timing import note_fund_life, offer_end
from regolario.calc.worksheet import Worksheet
from regolario.schema import CATALOGUE
from regolario.schema.typed import InvalidInput

FUND_FEES = (*FEES, "placement_fee", "performance_fee")
LONGEST_YEARS = 60

_AT_ONCE = PaymentDays("daily", 1, "working", "12-31")


@dataclass(frozen=True)
class YearTotal:
    """One financial year, named after the year in which it ends; the first and last may be partial."""

    year: int
    gain: Decimal
    management_fee: Decimal
    depositary_fee: Decimal
    nav_fee: Decimal
    placement_fee: Decimal
    performance_fee: Decimal
    distribution: Decimal
    flow: Decimal
    average_assets: Decimal
    net_assets: Decimal
    nav: Decimal


@dataclass(frozen=True, kw_only=True)
class Simulation(Result):
    start: date
    end: date
    opening_assets: Decimal
    opening_nav: Decimal
    years: tuple[YearTotal, ...]
    ledger: tuple[LedgerDay, ...] = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Scenario:
    start: date
    end: date
    net_assets: Decimal
    nav: Decimal
    gross: Returns
    index: Returns | Sequence[Series] | None
    flows: Iterable[tuple[date, Decimal]] = ()
    coupon_pct: Decimal | None = None
    fund_assets: Decimal | None = None
    launch: bool = False
    closings: Sequence[date] = ()
    pay_at_once: bool = False


def simulate(
    fund: FundClass,
    *,
    net_assets: Decimal,
    gross: Decimal | Series,
    start: date | None = None,
    end: date | None = None,
    index: Decimal | Series | Sequence[Series] | None = None,
    flows: Iterable[tuple[date, Decimal]] = (),
    nav: Decimal | None = None,
    coupon_pct: Decimal | None = None,
    fund_assets: Decimal | None = None,
    launch: bool = False,
    conventions: Conventions | None = None,
) -> Simulation:
    """Run a class with these opening net assets from `start` through `end`, or along a `gross` series.

    `gross` is the portfolio's return before fees and `index` the benchmark's: a constant yearly percentage
    or a series (one for each index of a composite). `flows` are subscriptions, and redemptions below zero.
    `launch` says that `start` is the fund's first day, from which the unit value may stay fixed.
    """
    if isinstance(gross, Series):
        start, end = start or _with_year_end(gross.days[0]) + DAY, end or _with_year_end(gross.days[-1])
    if start is None or end is None:
        raise InvalidInput("a constant return needs a first and a last day")
    if not start <= end < add_months(start, 12 * LONGEST_YEARS):
        raise InvalidInput(
            f"the last day, {end}, must be within {LONGEST_YEARS} years after the first, {start}"
        )
    sheet = Worksheet.for_open_fund(fund, conventions)
    scenario = Scenario(
        start=start,
        end=end,
        net_assets=money("net assets", net_assets),
        nav=starting_value(sheet, nav),
        gross=gross,
        index=index,
        flows=flows,
        coupon_pct=coupon_pct,
        fund_assets=fund_assets,
        launch=launch,
    )
    ledger = run(sheet, scenario)
    year_end = sheet.peek("fiscal_year_end") or "12-31"
    by_year = groupby(ledger, lambda row: period_end(row.day, "yearly", year_end).year)
    years = tuple(_year_total(year, list(rows)) for year, rows in by_year)
    for name in FUND_FEES:
        if sheet.found(rate := f"{name}_pct"):
            amounts = " + ".join(euros(getattr(year, name)) for year in years)
            whole = f" = {euros(total(ledger, name))}" if len(years) > 1 else ""
            sheet.step(f"{CATALOGUE[rate].label} charged", amounts + whole, rate)
    return Simulation(
        start=start,
        end=end,
        opening_assets=scenario.net_assets,
        opening_nav=scenario.nav,
        years=years,
        ledger=ledger,
        **sheet.account(),
    )


def _with_year_end(day: date) -> date:
    """The year's last valuation also accounts for the closed days that follow it."""
    return date(day.year, 12, 31) if roll(day + DAY).year > day.year else day


def total(rows: Iterable[LedgerDay], column: str) -> Decimal:
    return sum((getattr(row, column) for row in rows), ZERO)


def _year_total(year: int, rows: list[LedgerDay]) -> YearTotal:
    return YearTotal(
        year=year,
        **{column: total(rows, column) for column in ("gain", *FUND_FEES, "distribution", "flow")},
        average_assets=(total(rows, "fee_base") / len(rows)).quantize(CENT),
        net_assets=rows[-1].net_assets,
        nav=rows[-1].nav,
    )


def run(sheet: Worksheet, scenario: Scenario) -> tuple[LedgerDay, ...]:
    start, end = scenario.start, scenario.end
    year_end = sheet.get_or("fiscal_year_end", "12-31")
    periods = cut_periods(sheet, start, end, year_end, scenario.closings)
    sheet.cite("nav_frequency")
    note_fund_life(sheet, end)
    growths = factors(sheet, "gross_return", scenario.gross, start, [period.last for period in periods])
    for period, growth in zip(periods, growths, strict=True):
        period.growth = growth
    books = _open_books(sheet, scenario, periods, year_end)
    coupons = coupon_schedule(
        sheet, start, end, proposed_pct=scenario.coupon_pct, nav=scenario.nav, year_end=year_end
    )
    mark_dealing(sheet, periods, scenario.flows, coupons)
    if books.placement and any(period.redeemed for period in periods):
        sheet.assume("exit_fee_to_fund", "Exit fees repay the fund the placement fee left on redeemed units.")
    if scenario.launch and (days := sheet.optional("initial_value_days", "the unit value moves at once")):
        sheet.cite("initial_unit_value", "initial_value_days")
        for period in islice((period for period in periods if period.dealing), days):
            period.fixed_nav = sheet.need("initial_unit_value").quantize(books.nav_quantum)
    ledger = tuple(map(books.post, periods))
    for name in FEES:
        _explain_accrual(sheet, name, periods, ledger)
    return ledger


def _explain_accrual(sheet: Worksheet, name: str, periods: list[Period], ledger: Sequence[LedgerDay]) -> None:
    """The first accrual at the ordinary rate stands for them all."""
    rate = sheet.peek(f"{name}_pct")
    for period, row in zip(periods, ledger, strict=True):
        if rate and not period.offer_share:
            at_rate, charged = row.fee_base * rate * period.years / 100, getattr(row, name)
            days = (period.last - period.first).days + 1
            bounded = f"; {euros(charged)} with its bounds and fixed sums"
            part_of_year = f"{days}/{days / period.years:.0f}"
            sheet.step(
                f"{CATALOGUE[f'{name}_pct'].label} on {row.day}",
                f"{percent(rate)} × {euros(row.fee_base)} × {part_of_year} = {euros(at_rate)}"
                + bounded * (abs(charged - at_rate) > CENT),
                f"{name}_pct",
            )
            return


def _open_books(sheet: Worksheet, scenario: Scenario, periods: list[Period], year_end: str) -> Books:
    share = class_share(sheet, scenario.net_assets, scenario.fund_assets)
    sheet.convention("rounding")
    sheet.assume("accrual", "Fees accrue at each valuation on that day's net assets before its own fees.")
    fees, payables = [], []
    for name in FEES:
        terms = tariff(sheet, name, share)
        sheet.cite(f"{name}_pct", f"{name}_min_eur", f"{name}_max_eur")
        if terms.floor or terms.ceiling is not None:
            sheet.assume("floors", "Yearly floors and ceilings in euros apply pro rata through the year.")
        fees.append(RecurringAccrual(terms, sheet.rounding))
        charged = name == "management_fee" or terms.pct or terms.floor or terms.fixed
        stated = charged and not scenario.pay_at_once
        payables.append(Payable(payment_days(sheet, name, year_end) if stated else _AT_ONCE))
    units = sheet.units(scenario.net_assets, scenario.nav)
    if not units:
        raise InvalidInput(f"net assets of {euros(scenario.net_assets)} make no units at {scenario.nav:f}")
    offer_pct = sheet.get("management_fee_offer_period_pct")
    if offer_pct is not None:
        mark_offer(periods, offer_end(sheet, "the management fee changes on that day"))
        sheet.cite("management_fee_offer_period_pct", "offer_end_date")
    placement = _placement(sheet, scenario, periods, units)
    incentive = _incentive(sheet, scenario, periods, year_end)
    if cap := sheet.get("fee_cap_pct"):
        sheet.cite("fee_cap_pct")
        sheet.assume(
            "fee_cap_pct", "At the cap, on the year's average net assets so far, both fees stop accruing."
        )
    return Books(
        portfolio=scenario.net_assets - (placement.unamortised if placement else ZERO),
        units=units,
        fees=fees,
        payables=payables,
        offer_pct=offer_pct,
        cap_pct=cap,
        placement=placement,
        incentive=incentive,
        incentive_payable=Payable(PaymentDays("monthly", 1, "working", year_end)),
        crystallise_on_redemption=bool(
            incentive and scenario.flows and sheet.get_or("performance_fee_on_redemption", False)
        ),
        rounding=sheet.rounding,
        unit_quantum=sheet.quantum("unit_decimals"),
        nav_quantum=sheet.quantum("nav_decimals"),
        raised=scenario.net_assets,
    )


def _placement(
    sheet: Worksheet, scenario: Scenario, periods: list[Period], units: Decimal
) -> Placement | None:
    pct = sheet.charge("placement_fee_pct")
    sheet.cite("placement_fee_pct")
    if not pct:
        return None
    opens = offer_end(sheet, "the placement fee is amortised from it")
    closes = amortisation_end(sheet, opens)
    mark_offer(periods, opens)
    sheet.step(
        "Placement fee amortised",
        f"{percent(pct)} over the {(closes - opens).days} days from {opens} to {closes}",
        "placement_amortisation_years",
    )
    by_units = sheet.get_or("placement_fee_base", "amount_paid") == "initial_value"
    fee = Placement(pct, opens, closes, sheet.need("initial_unit_value") if by_units else None)
    eve = scenario.start - DAY
    if eve > opens:
        fee.taken = True
        if eve < closes:
            initial = sheet.need("initial_unit_value", "it gives the placement fee still to amortise")
            left = Decimal((closes - eve).days) / (closes - opens).days
            fee.balance = sheet.cents(units * initial * pct / 100 * left)
            sheet.assume(
                "placement_fee_base", "All the opening units were bought in the offer, at launch value."
            )
    return fee


def _incentive(
    sheet: Worksheet, scenario: Scenario, periods: list[Period], year_end: str
) -> IncentiveAccrual | None:
    rules = read_incentive(sheet, index_given=scenario.index is not None)
    if rules is None:
        return None
    if rules.follows_index:
        if scenario.index is None:
            raise InvalidInput(
                "the performance fee is measured against an index: give its return or its series"
            )
        mark_index(sheet, periods, scenario.index)
    frequency = sheet.get("performance_fee_crystallisation") or sheet.convention("crystallisation")
    mark_crystallisations(periods, frequency, year_end)
    if rules.keeps_mark:
        sheet.assume("mark", "The class starts at its high-water mark, which is never reset.")
    elif sheet.optional("performance_reference_years", "each year stands alone"):
        sheet.assume("earlier_excess", "No earlier year left underperformance to recover.")
    sheet.assume(
        "performance_fee_pct",
        "Performance is measured gross of its own fee and of coupons, after any offer or fixed-value days; "
        "a crystallised fee is paid on the first working day of the next month.",
    )
    details = ("pct", "model", "needs_gain", "spread_pct", "daily_spread_pct", "base", "crystallisation")
    sheet.cite(*(f"performance_fee_{name}" for name in details), "performance_reference_years", *rules.limits)
    return IncentiveAccrual(rules, sheet.rounding)
