"""Savings plans (PAC) and scheduled redemptions."""

from dataclasses import dataclass
from datetime import date
from decimal import ROUND_DOWN, Decimal
from itertools import groupby
from typing import Literal

from regolario.calc.conventions import Conventions
from regolario.calc.days import DAY, add_months
from regolario.calc.entry import check_minimum, entry_rate, fixed_fee, rate_fee
from regolario.calc.exit_fee import exit_fee
from regolario.calc.figures import CENT, ZERO, between, euros, figure, money, percent, positive
from regolario.calc.fund_class import FundClass
from regolario.calc.results import Result
from regolario.calc.series import Series, starting_value
from regolario.calc.timing import check_offer, note_fund_life
from regolario.calc.valuation import valuation_days
from regolario.calc.worksheet import Worksheet
from regolario.schema import CATALOGUE
from regolario.schema.typed import InvalidInput

_MOST_PAYMENTS = 1200


@dataclass(frozen=True)
class Instalment:
    number: int
    reference_day: date
    amount: Decimal
    entry_fee: Decimal
    fixed_fee: Decimal
    net_amount: Decimal
    nav: Decimal
    units: Decimal


@dataclass(frozen=True, kw_only=True)
class SavingsPlan(Result):
    nominal_value: Decimal
    entry_fee: Decimal
    fixed_fees: Decimal
    net_amount: Decimal
    units: Decimal
    final_value: Decimal
    instalments: tuple[Instalment, ...]


@dataclass(frozen=True)
class Withdrawal:
    number: int
    reference_day: date
    outcome: Literal["paid", "paid in part", "not executed", "under the minimum"]
    nav: Decimal
    units: Decimal
    gross_amount: Decimal
    charges: Decimal
    net_amount: Decimal
    units_left: Decimal


@dataclass(frozen=True, kw_only=True)
class WithdrawalPlan(Result):
    net_amount: Decimal
    charges: Decimal
    units_left: Decimal
    revoked_on: date | None
    withdrawals: tuple[Withdrawal, ...]


def savings_plan(
    fund: FundClass,
    *,
    instalment: Decimal,
    count: int,
    start: date,
    every_months: int = 1,
    at_opening: int = 1,
    nav: Decimal | Series | None = None,
    yearly_return_pct: Decimal = ZERO,
    off_premises: bool = False,
    conventions: Conventions | None = None,
) -> SavingsPlan:
    """`count` equal instalments, priced from a series of unit values or from one that grows evenly.

    The first payment is made of `at_opening` of them, as many plans require.
    """
    sheet = Worksheet.for_open_fund(fund, conventions)
    instalment = money("the instalment", instalment)
    if not sheet.peek("plan_max_years") and not sheet.peek("plan_max_instalments"):
        sheet.need("plan_min_instalment_eur", "the class may have no savings plan")
    check_minimum(sheet, "plan_min_instalment_eur", instalment)
    _check_schedule(count, every_months)
    _check_length(sheet, "instalments", Decimal(count))
    _check_length(sheet, "years", Decimal(count * every_months) / 12)
    between("the instalments paid at the opening", at_opening, 1, count)
    amounts = [instalment * at_opening, *[instalment] * (count - at_opening)]
    if at_opening == 1:
        sheet.assume("at_opening", "The first payment is one instalment, like the others.")
    prices = _prices(sheet, start, len(amounts), every_months, nav, yearly_return_pct)
    check_offer(sheet, start)
    check_offer(sheet, add_months(start, (len(amounts) - 1) * every_months))

    nominal = instalment * count
    sheet.step("Nominal value", f"{count} × {euros(instalment)} = {euros(nominal)}")
    whole_fee = rate_fee(
        sheet, "entry_fee_pct", entry_rate(sheet, nominal, off_premises=off_premises), nominal
    )
    fees = _spread(sheet, whole_fee, amounts)
    opening = "plan_first"
    if not sheet.found("fixed_fee_plan_first_eur") and sheet.found("fixed_fee_subscription_eur"):
        sheet.optional("fixed_fee_plan_first_eur", "the fee on a lump sum applies")
        opening = "subscription"
    first, later = fixed_fee(sheet, opening), fixed_fee(sheet, "plan_instalment")
    rows = []
    for number, ((day, price), amount, fee) in enumerate(zip(prices, amounts, fees, strict=True), 1):
        fixed = first if number == 1 else later
        if (net := amount - fee - fixed) < 0:
            hint = "; the plan may call for several instalments at the opening" if number == 1 else ""
            raise InvalidInput(f"payment {number} does not cover its {euros(fee + fixed)} of charges{hint}")
        rows.append(Instalment(number, day, amount, fee, fixed, net, price, sheet.units(net, price)))
    units, fixed = sum((row.units for row in rows), ZERO), first + later * (len(rows) - 1)
    entry = sum(fees, ZERO)
    sheet.step(
        "Net amount", f"{euros(nominal)} − {euros(entry)} − {euros(fixed)} = {euros(nominal - entry - fixed)}"
    )
    value = sheet.cents(units * rows[-1].nav)
    sheet.step("Value after the last payment", f"{units:f} units × {rows[-1].nav:f} = {euros(value)}")
    return SavingsPlan(
        nominal_value=nominal,
        entry_fee=entry,
        fixed_fees=fixed,
        net_amount=nominal - entry - fixed,
        units=units,
        final_value=value,
        instalments=tuple(rows),
        **sheet.account(),
    )


def withdrawal_plan(
    fund: FundClass,
    *,
    units: Decimal,
    count: int,
    start: date,
    amount: Decimal | None = None,
    gain_pct: Decimal | None = None,
    every_months: int = 1,
    nav: Decimal | Series | None = None,
    yearly_return_pct: Decimal = ZERO,
    subscribed: date | None = None,
    paid_nav: Decimal | None = None,
    electronic: bool = False,
    conventions: Conventions | None = None,
) -> WithdrawalPlan:
    """From `units` held, redeem a gross `amount` each time, or `gain_pct` of the rise since the last."""
    sheet = Worksheet.for_open_fund(fund, conventions)
    held = positive("the number of units", units)
    if not sheet.peek("withdrawal_min_eur") and not sheet.need("withdrawal_offered"):
        sheet.refuse("withdrawal_offered", "the regulation has no scheduled redemptions")
    if (amount is None) == (gain_pct is None):
        raise InvalidInput("give either an amount or a share of the gain")
    if amount is not None:
        amount = money("the amount", amount)
        check_minimum(sheet, "withdrawal_min_eur", amount)
    share = between("the share of the gain, in percent,", gain_pct or 0, 0, 100) / 100
    _check_schedule(count, every_months)
    prices = _prices(sheet, start, count, every_months, nav, yearly_return_pct)
    sheet.assume("amount", "The amount asked for is gross: charges and any tax come out of it.")
    rows: list[Withdrawal] = []
    failures, previous, revoked_on = 0, prices[0][1], None
    for number, (day, price) in enumerate(prices, 1):
        wanted = amount or sheet.cents(held * (price - previous) * share)
        previous = price
        outcome, sold = _outcome(sheet, day, wanted, held, price)
        gross = charges = ZERO
        if sold:
            gross = sheet.cents(sold * price)
            fee = exit_fee(sheet, units=sold, value=gross, day=day, subscribed=subscribed, paid_nav=paid_nav)
            charges = min(fee + fixed_fee(sheet, "redemption", electronic=electronic), gross)
        held -= sold
        rows.append(Withdrawal(number, day, outcome, price, sold, gross, charges, gross - charges, held))
        failures = failures + 1 if outcome == "not executed" else 0
        if failures and failures == sheet.optional("withdrawal_revoked_after", "the schedule goes on"):
            sheet.step("Revoked", f"on {day}, after {failures} failures in a row", "withdrawal_revoked_after")
            revoked_on = day
        if revoked_on or not held:
            break
    redeemed, charges = (
        sum((row.gross_amount for row in rows), ZERO),
        sum((row.charges for row in rows), ZERO),
    )
    sheet.step("Net amount", f"{euros(redeemed)} redeemed − {euros(charges)} = {euros(redeemed - charges)}")
    return WithdrawalPlan(
        net_amount=redeemed - charges,
        charges=charges,
        units_left=held,
        revoked_on=revoked_on,
        withdrawals=tuple(rows),
        **sheet.account(),
    )


def _outcome(
    sheet: Worksheet, day: date, wanted: Decimal, held: Decimal, nav: Decimal
) -> tuple[Literal["paid", "paid in part", "not executed", "under the minimum"], Decimal]:
    if wanted <= 0 or wanted < (sheet.get("withdrawal_min_eur") or 0):
        return "under the minimum", ZERO
    if wanted <= held * nav:
        return "paid", sheet.units(wanted, nav)
    partial = sheet.need("withdrawal_partial", f"on {day} the amount is above the holding")
    verdict = "all is redeemed" if partial else "not executed, even in part"
    sheet.step(
        "Above the holding",
        f"{day}: {euros(wanted)} against {euros(held * nav)}: {verdict}",
        "withdrawal_partial",
    )
    return ("paid in part", held) if partial else ("not executed", ZERO)


def _check_schedule(count: int, every_months: int) -> None:
    between("the number of payments", count, 1, _MOST_PAYMENTS)
    between("the months between payments", every_months, 1, 12)


def _check_length(sheet: Worksheet, unit: str, length: Decimal) -> None:
    for name, word in ((f"plan_min_{unit}", "under"), (f"plan_max_{unit}", "over")):
        if (bound := sheet.get(name)) is None:
            continue
        if length < bound if word == "under" else length > bound:
            sheet.refuse(name, f"a plan of {figure(length, 2)} {unit} is {word} the limit of {bound}")
        sheet.step(CATALOGUE[name].label, f"{figure(length, 2)} {unit}, not {word} {bound}", name)


def _prices(
    sheet: Worksheet, start: date, count: int, months: int, nav: Decimal | Series | None, yearly_pct: Decimal
) -> list[tuple[date, Decimal]]:
    days = [next(valuation_days(sheet, add_months(start, n * months), exact=False)) for n in range(count)]
    sheet.assume("start", "Each payment is priced at the first valuation on or after its day.")
    note_fund_life(sheet, days[-1])
    if isinstance(nav, Series):
        nav.check_reaches(days[-1])
        if not set(days) <= set(nav.days):
            sheet.assume("nav", f"On a day missing from {nav.name}, the last earlier value stands.")
        return [(day, nav.level(day)) for day in days]
    path = Series.constant(yearly_pct, days[0] + DAY, days[-1], level=starting_value(sheet, nav))
    sheet.assume(
        "yearly_return", f"The unit value grows by {percent(Decimal(yearly_pct))} a year, net of fees."
    )
    quantum = sheet.quantum("nav_decimals")
    levels = [positive(f"the unit value on {day}", path.level(day)) for day in days]
    return [
        (day, max(level.quantize(quantum, ROUND_DOWN), quantum))
        for day, level in zip(days, levels, strict=True)
    ]


def _spread(sheet: Worksheet, fee: Decimal, amounts: list[Decimal]) -> list[Decimal]:
    """The part of the plan's entry fee that each payment bears."""
    count = len(amounts)
    if not fee:
        return [ZERO] * count
    if rate := sheet.get("plan_fee_withheld_pct"):
        return _withheld(sheet, fee, rate, amounts)
    upfront = sheet.optional("plan_fee_upfront_pct", "the entry fee is spread evenly")
    if upfront is None or count == 1:
        return _evenly(fee, count)
    first = sheet.cents(fee * upfront / 100)
    sheet.step(
        "Entry fee on the first payment",
        f"{percent(upfront)} × {euros(fee)} = {euros(first)}",
        "plan_fee_upfront_pct",
    )
    return [first, *_evenly(fee - first, count - 1)]


def _withheld(sheet: Worksheet, fee: Decimal, rate: Decimal, amounts: list[Decimal]) -> list[Decimal]:
    """A share of each payment, until the whole fee is paid."""
    fees, left = [], fee
    for amount in amounts:
        fees.append(min(max(sheet.cents(amount * rate / 100), CENT), left))
        left -= fees[-1]
    runs = " + ".join(f"{len(list(run))} × {euros(part)}" for part, run in groupby(fees) if part)
    sheet.step(
        "Entry fee withheld",
        f"{percent(rate)} of each payment until it is paid: {runs} = {euros(fee - left)}",
        "plan_fee_withheld_pct",
    )
    return fees


def _evenly(amount: Decimal, count: int) -> list[Decimal]:
    cents, odd = divmod(int(amount / CENT), count)
    return [(cents + (number < odd)) * CENT for number in range(count)]
