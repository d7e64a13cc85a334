"""The exit fee: by date, by holding period, or falling daily as a placement fee is amortised."""

from datetime import date
from decimal import Decimal

from regolario.calc.days import add_months
from regolario.calc.figures import ZERO, euros, percent
from regolario.calc.timing import offer_end
from regolario.calc.worksheet import Worksheet
from regolario.schema.typed import InvalidInput


def amortisation_end(sheet: Worksheet, start: date) -> date:
    years = sheet.need("placement_amortisation_years", "it is needed to spread the placement fee")
    return add_months(start, int(years * 12))


def exit_fee(
    sheet: Worksheet,
    *,
    units: Decimal,
    value: Decimal,
    day: date,
    subscribed: date | None,
    paid_nav: Decimal | None,
) -> Decimal:
    """The fee on these units, worth `value`, whose redemption counts as received on `day`."""
    if subscribed and subscribed > day:
        raise InvalidInput(f"the units were subscribed on {subscribed}, after their redemption on {day}")
    rates = sheet.charge("exit_fee_pct")
    if rates is None:
        return ZERO
    if not any(rates):
        sheet.cite("exit_fee_pct")
        return ZERO
    rate, last_day = _table_rate(sheet, rates, day, subscribed)
    if rate and sheet.peek("placement_fee_pct"):
        sheet.optional("exit_fee_falls_daily", "the table's rate is charged in full")
    if rate and sheet.get("exit_fee_falls_daily"):
        rate = _daily_rate(sheet, rates, rate, day, subscribed, last_day)
    if not rate:
        return ZERO
    base = _base(sheet, units, value, paid_nav)
    fee = min(sheet.cents(base * rate / 100), value)
    sheet.step("Exit fee", f"{percent(rate)} × {euros(base)} = {euros(fee)}", "exit_fee_pct")
    return fee


def _clock_start(sheet: Worksheet, subscribed: date | None) -> date:
    placed = sheet.peek("placement_fee_pct") or sheet.peek("exit_fee_period_ends")
    if sheet.get_or("exit_fee_clock", "offer_end" if placed else "holding") == "offer_end":
        return offer_end(sheet, "the exit fee runs from it")
    if subscribed is None:
        raise InvalidInput(
            "the exit fee depends on the holding period: give the day the units were subscribed"
        )
    return subscribed


def _table_rate(
    sheet: Worksheet, rates: tuple[Decimal, ...], day: date, subscribed: date | None
) -> tuple[Decimal, date | None]:
    """The table's rate on that day, and the last day on which the table charges anything."""
    name = "exit_fee_period_ends"
    ends = sheet.get(name)
    if ends:
        first = sheet.get("exit_fee_start_date")
        if first and day < first:
            sheet.step(
                "Exit fee", f"none: {day} is before the table starts on {first}", "exit_fee_start_date"
            )
            return ZERO, None
    else:
        name = "exit_fee_period_months"
        months = sheet.need(name, "the exit fee has several rates") if len(rates) > 1 else sheet.get(name)
        if not months:
            return rates[0], None
        start = _clock_start(sheet, subscribed)
        if day < start:
            sheet.step("Exit fee", f"none: {day} is in the offer, which ends on {start}", "offer_end_date")
            return ZERO, None
        ends = [add_months(start, count) for count in months]
        if day in ends:
            sheet.assume(name, "The day on which an exit-fee period is completed belongs to that period.")
    if len(rates) - len(ends) not in (0, 1) or list(ends) != sorted(ends):
        sheet.refuse(name, f"the periods read do not fit the {len(rates)} exit-fee rates")
    period = sum(day > end for end in ends)
    rate = rates[period] if period < len(rates) else ZERO
    where = f"in period {period + 1}, ending {ends[period]}" if period < len(ends) else f"after {ends[-1]}"
    sheet.step("Exit-fee table", f"{day} is {where}: {percent(rate) if rate else 'no fee'}", name)
    return rate, max((end for end, charged in zip(ends, rates, strict=False) if charged), default=None)


def _daily_rate(
    sheet: Worksheet,
    rates: tuple[Decimal, ...],
    ceiling: Decimal,
    day: date,
    subscribed: date | None,
    last_day: date | None,
) -> Decimal:
    full = sheet.get("placement_fee_pct")
    start = offer_end(sheet, "the exit fee runs from it") if full else _clock_start(sheet, subscribed)
    if full:
        last_day = amortisation_end(sheet, start)
    elif last_day is None:
        sheet.missing("exit_fee_period_months", "; the exit fee falls daily over that time")
    sheet.assume("exit_fee_falls_daily", "The exit fee falls in a straight line over calendar days.")
    if day <= start:
        sheet.step("Exit fee", f"none: {day} is not after {start}, when it starts", "exit_fee_falls_daily")
        return ZERO
    top: Decimal = full or max(rates)
    left, total = max((last_day - day).days, 0), max((last_day - start).days, 1)
    rate = top * left / total
    sheet.step(
        "Exit fee falls daily",
        f"{percent(top)} × {left}/{total} days left to {last_day} = {percent(rate)}, "
        f"{'under' if rate < ceiling else 'held to'} the table's {percent(ceiling)}",
        "exit_fee_falls_daily",
    )
    if full:
        sheet.step(
            "Placement fee already borne",
            f"{percent(full)} − {percent(rate)} = {percent(full - rate)}",
            "placement_fee_pct",
        )
    return min(rate, ceiling)


def _base(sheet: Worksheet, units: Decimal, value: Decimal, paid_nav: Decimal | None) -> Decimal:
    usual = sheet.peek("exit_fee_falls_daily") and sheet.peek("placement_fee_base")
    base = sheet.get_or("exit_fee_base", usual or "redeemed_value")
    if base == "redeemed_value":
        return value
    if base == "initial_value":
        each = sheet.need("initial_unit_value", "the exit fee is charged on it")
    elif paid_nav is not None:
        each = paid_nav
    elif sheet.peek("offer_limited") and (each := sheet.get("initial_unit_value")):
        sheet.assume("paid_nav", f"The units were bought in the offer at their initial value, {each}.")
    else:
        raise InvalidInput("the exit fee is charged on the amount paid: give the unit value that was paid")
    amount: Decimal = units * each
    what = "initial value" if base == "initial_value" else "paid"
    sheet.step("Exit-fee base", f"{units:f} units × {each:f} {what} = {euros(amount)}", "exit_fee_base")
    return amount
