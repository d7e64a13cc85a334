"""Distributions: what a unit earns for a financial year, and what an investor receives."""

from dataclasses import dataclass
from datetime import date
from decimal import ROUND_DOWN, Decimal

from regolario.calc.conventions import Conventions
from regolario.calc.days import DAY, MONTHS_IN, add_months, period_end, roll
from regolario.calc.entry import fixed_fee
from regolario.calc.figures import ZERO, between, euros, percent, positive
from regolario.calc.fund_class import FundClass
from regolario.calc.results import Result
from regolario.calc.timing import show
from regolario.calc.worksheet import Worksheet
from regolario.schema.typed import InvalidInput

_THOUSANDTH, _MILLIONTH = Decimal("0.001"), Decimal("0.000001")


@dataclass(frozen=True, kw_only=True)
class Coupon(Result):
    """One payment. The amounts are given only for a number of units."""

    year: int
    per_unit: Decimal
    gross_amount: Decimal | None = None
    fixed_fee: Decimal | None = None
    net_amount: Decimal | None = None
    may_be_paid_in_units: bool | None = None
    latest_ex_date: date | None = None


def coupon(
    fund: FundClass,
    *,
    year: int,
    units: Decimal | None = None,
    proposed_pct: Decimal | None = None,
    declared: Decimal | None = None,
    declined: bool = False,
    number: int = 1,
    electronic: bool = False,
    conventions: Conventions | None = None,
) -> Coupon:
    """The `number`th coupon of a financial year, at the yearly rate proposed, or fixed by the text.

    Where the text shares out income and bounds no rate, `declared` is the board's amount for each unit.
    """
    sheet = Worksheet.for_open_fund(fund, conventions)
    units = None if units is None else positive("the number of units", units)
    between("the year", year, 1980, 2100)
    if not _is_due(sheet, year, declined):
        nothing = None if units is None else ZERO
        return Coupon(year=year, per_unit=ZERO, gross_amount=nothing, net_amount=nothing, **sheet.account())
    between("the coupon's number in the year", number, 1, _per_year(sheet))
    if declared is None:
        rate = _rate(sheet, proposed_pct)
        purpose = "a rate is applied to it, whereas an amount declared for each unit needs none"
        per_unit = _per_unit(sheet, rate, sheet.need("initial_unit_value", purpose))
    elif proposed_pct is None:
        per_unit = _declared(sheet, declared)
    else:
        raise InvalidInput("give the rate proposed or the amount declared for each unit, not both")
    ex_date = _latest_ex_date(sheet, year, number)
    if units is None:
        return Coupon(year=year, per_unit=per_unit, latest_ex_date=ex_date, **sheet.account())
    gross = sheet.cents(units * per_unit)
    fee = min(fixed_fee(sheet, "coupon", electronic=electronic), gross)
    sheet.step("Paid", f"{units:f} units × {per_unit:f} − {euros(fee)} = {euros(gross - fee)}")
    sheet.assume("tax", "Amounts are before any tax withheld.")
    small = sheet.get("distribution_in_units_below_eur")
    if in_units := small is not None and gross < small:
        sheet.step(
            "May be paid in units",
            f"{euros(gross)} is under {euros(small)}",
            "distribution_in_units_below_eur",
        )
    return Coupon(
        year=year,
        per_unit=per_unit,
        gross_amount=gross,
        fixed_fee=fee,
        net_amount=gross - fee,
        may_be_paid_in_units=in_units,
        latest_ex_date=ex_date,
        **sheet.account(),
    )


def coupon_schedule(
    sheet: Worksheet, first: date, last: date, *, proposed_pct: Decimal | None, nav: Decimal, year_end: str
) -> list[tuple[date, Decimal]]:
    """Ex-coupon days between these two, with the amount for each unit."""
    if sheet.optional("income", "no coupon is paid") != "distribution":
        sheet.cite("income")
        return []
    if proposed_pct is None:
        proposed_pct = sheet.get("distribution_min_pct")
        if not proposed_pct:
            sheet.assume("coupon", "The text fixes no coupon and no rate was given: none is paid.")
            return []
        if proposed_pct != sheet.get("distribution_max_pct"):
            sheet.assume("coupon", f"The board declares the lowest coupon, {percent(proposed_pct)} a year.")
    per_unit = _per_unit(sheet, _rate(sheet, proposed_pct), sheet.get_or("initial_unit_value", nav))
    if stated := sheet.get("distribution_ex_dates"):
        sheet.cite("distribution_ex_dates")
        sheet.assume("distribution_ex_dates", "Units go ex-coupon on the latest day allowed.")
        return [(day, per_unit) for day in sorted(stated) if first <= day <= last]
    sheet.assume("distribution_ex_dates", "Units go ex-coupon at the first valuation after each period.")
    sheet.cite("distribution_first_year", "distribution_last_year")
    since, until = (
        sheet.get("distribution_first_year") or 0,
        sheet.get("distribution_last_year") or last.year + 1,
    )
    frequency = sheet.get_or("distribution_frequency", "yearly")
    schedule = []
    day = first
    while (day := period_end(day, frequency, year_end) + DAY) <= last:
        if since <= period_end(day - DAY, "yearly", year_end).year <= until:
            schedule.append((day, per_unit))
    return schedule


def _is_due(sheet: Worksheet, year: int, declined: bool) -> bool:
    if sheet.need("income") == "accumulation":
        sheet.step("No coupon", "this class accumulates its income", "income")
        return False
    sheet.cite("income")
    first, last = sheet.get("distribution_first_year"), sheet.get("distribution_last_year")
    if first and year < first:
        sheet.step("No coupon", f"the first is for {first}", "distribution_first_year")
    elif last and year > last:
        sheet.step("No coupon", f"the last is for {last}", "distribution_last_year")
    elif declined:
        if not sheet.need("distribution_optional", "only it lets the board withhold a coupon"):
            sheet.refuse("distribution_optional", "the board may not withhold the coupon")
        sheet.step("No coupon", "the board decided not to distribute", "distribution_optional")
    else:
        sheet.cite("distribution_first_year", "distribution_last_year")
        return True
    return False


def _rate(sheet: Worksheet, proposed: Decimal | None) -> Decimal:
    least: Decimal | None = sheet.get("distribution_min_pct")
    most: Decimal | None = sheet.get("distribution_max_pct")
    if least is not None and least == most:
        sheet.step("Coupon rate", f"fixed at {percent(least)} a year", "distribution_min_pct")
        return least
    if proposed is None:
        raise InvalidInput(
            "the text does not fix the coupon: give the rate that the board proposes"
            + (", or the amount that it declares for each unit" if least is None and most is None else "")
        )
    rate = proposed = between("the proposed coupon, in percent,", proposed, 0, 100)
    if least is not None:
        rate = max(rate, least)
        sheet.step(
            "Lowest coupon",
            f"{percent(proposed)} proposed, at least {percent(least)}",
            "distribution_min_pct",
        )
    if most is not None:
        rate = min(rate, most)
        sheet.step(
            "Highest coupon", f"{percent(proposed)} proposed, at most {percent(most)}", "distribution_max_pct"
        )
    if least is None and most is None:
        sheet.optional("distribution_max_pct", "the proposed rate applies, on the initial unit value")
    return rate


def _declared(sheet: Worksheet, amount: Decimal) -> Decimal:
    for name in ("distribution_min_pct", "distribution_max_pct"):
        if sheet.get(name) is not None:
            sheet.refuse(name, "the text bounds the coupon as a yearly rate: give the rate, not an amount")
    amount = positive("the amount declared for each unit", amount)
    sheet.step("Coupon on each unit", f"{amount:f}, as declared by the board", "income")
    sheet.assume("declared", "The amount declared is within the income that may be distributed.")
    return amount


def _per_year(sheet: Worksheet) -> int:
    frequency = sheet.get_or("distribution_frequency", "yearly")
    if frequency not in MONTHS_IN:
        sheet.refuse("distribution_frequency", f"{frequency} coupons are out of scope")
    return 12 // MONTHS_IN[frequency]


def _per_unit(sheet: Worksheet, rate: Decimal, initial: Decimal) -> Decimal:
    times = _per_year(sheet)
    amount = (initial * rate / 100 / times).quantize(_MILLIONTH, ROUND_DOWN)
    # A coupon may have more decimals than a unit value: 3.25% of 5 is 0.1625.
    short = amount.quantize(_THOUSANDTH)
    amount = short if short == amount else amount.normalize()
    split = f" ÷ {times}" if times > 1 else ""
    sheet.step(
        "Coupon on each unit", f"{percent(rate)} × {initial:f}{split} = {amount:f}", "initial_unit_value"
    )
    return amount


def _latest_ex_date(sheet: Worksheet, year: int, number: int) -> date | None:
    """The first stated day after the end of the period that earns the coupon."""
    name = "distribution_ex_dates"
    stated = sheet.remark(name, "no ex-coupon day is given")
    if not stated:
        return None
    closes = period_end(date(year, 1, 1), "yearly", sheet.get_or("fiscal_year_end", "12-31"))
    months = 12 // _per_year(sheet)
    after = add_months(closes + DAY, number * months - 12)
    day: date | None = min((day for day in stated if after <= day < add_months(after, months)), default=None)
    if day is None:
        sheet.assume(name, "None of the ex-coupon days in the text follows this period.")
        return None
    moved = "" if roll(day) == day else f" is closed, so {show(roll(day))}"
    sheet.step("Latest ex-coupon day", show(day) + moved, name)
    return roll(day)
