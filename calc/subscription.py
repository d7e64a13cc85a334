"""A lump-sum subscription."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from regolario.calc.conventions import Conventions
from regolario.calc.days import DAY, add_days
from regolario.calc.entry import check_minimums, entry_rate, fixed_fee, rate_fee
from regolario.calc.figures import ZERO, euros, money, positive
from regolario.calc.fund_class import FundClass
from regolario.calc.results import Result
from regolario.calc.timing import arrival, check_offer, reference_day, show
from regolario.calc.worksheet import Worksheet
from regolario.schema.typed import InvalidInput


@dataclass(frozen=True, kw_only=True)
class Subscription(Result):
    reference_day: date
    settlement_day: date | None
    amount: Decimal
    entry_fee: Decimal
    fixed_fee: Decimal
    net_amount: Decimal
    nav: Decimal
    units: Decimal


def subscribe(
    fund: FundClass,
    *,
    amount: Decimal,
    received: datetime | date,
    nav: Decimal,
    value_date: date | None = None,
    off_premises: bool = False,
    signed: date | None = None,
    electronic: bool = False,
    later: bool = False,
    paid_before: Decimal = ZERO,
    redeemed_before: Decimal = ZERO,
    non_professional: bool = False,
    conventions: Conventions | None = None,
) -> Subscription:
    """Price a gross `amount` at `nav`, the unit value of the reference day.

    `signed` is the day of an off-premises contract and implies one. `paid_before` implies a `later` payment.
    """
    amount, nav = money("the amount", amount), positive("the unit value", nav)
    paid = money("the amount paid before", paid_before, or_zero=True)
    held = max(paid - money("the amount redeemed before", redeemed_before, or_zero=True), ZERO)
    off_premises = off_premises or signed is not None
    sheet = Worksheet.for_open_fund(fund, conventions)

    order = arrival(sheet, "subscription", received)
    check_offer(sheet, order.received)
    earliest = max(order.earliest, _paid_on(sheet, value_date))
    if off_premises:
        earliest = max(earliest, _contract_effective(sheet, signed, order.came))
    priced = reference_day(sheet, earliest)

    check_minimums(sheet, amount, later=later or paid > 0, held=held, non_professional=non_professional)
    rate = entry_rate(sheet, amount, off_premises=off_premises, held=held)
    entry_fee = rate_fee(sheet, "entry_fee_pct", rate, amount)
    fixed = fixed_fee(sheet, "subscription", electronic=electronic)
    net = net_of(sheet, amount, entry_fee, fixed)
    units = issue_units(sheet, net, nav)
    settled = _settlement(sheet, priced)
    return Subscription(
        reference_day=priced,
        settlement_day=settled,
        amount=amount,
        entry_fee=entry_fee,
        fixed_fee=fixed,
        net_amount=net,
        nav=nav,
        units=units,
        **sheet.account(),
    )


def net_of(sheet: Worksheet, gross: Decimal, *fees: Decimal) -> Decimal:
    net = gross - sum(fees)
    if net <= 0:
        raise InvalidInput(f"{euros(gross)} does not cover the charges of {euros(gross - net)}")
    parts = " − ".join(euros(part) for part in (gross, *fees) if part)
    sheet.step("Net amount", f"{parts} = {euros(net)}" if any(fees) else f"{parts}, with no charges")
    return net


def issue_units(sheet: Worksheet, net: Decimal, nav: Decimal) -> Decimal:
    units = sheet.units(net, nav)
    if not units:
        raise InvalidInput(f"{euros(net)} buys no units at {nav:f}")
    sheet.step("Units", f"{euros(net)} ÷ {nav:f} = {units:f}, rounded down")
    return units


def _paid_on(sheet: Worksheet, value_date: date | None) -> date:
    name = "subscription_waits_for_value_date"
    if value_date is None:
        sheet.assume("value_date", "The payment has value by the reference day.")
    elif sheet.get_or(name, True):
        sheet.step("Value date", f"not priced before {show(value_date)}", name)
        return value_date
    return date.min


def _contract_effective(sheet: Worksheet, signed: date | None, came: date) -> date:
    if signed is None:
        signed = came
        sheet.assume("signed", "The off-premises contract was signed on the day the order came.")
    elif signed > came:
        raise InvalidInput(f"the contract was signed on {signed}, after the order came on {came}")
    if not sheet.get_or("off_premises_suspension", True):
        return date.min
    days: int = sheet.convention("off_premises_days")
    effective = signed + (days + 1) * DAY
    sheet.step(
        "Off-premises suspension",
        f"signed {show(signed)}, suspended through {effective - DAY}, effective {show(effective)}",
        "off_premises_suspension",
    )
    return effective


def _settlement(sheet: Worksheet, priced: date) -> date | None:
    name = "subscription_settlement_days"
    days = sheet.remark(name, "no settlement day is given")
    if days is None:
        return None
    settled = add_days(priced, days, "working")
    sheet.step(
        "Settlement", f"{show(priced)} + {days} working day{'s' * (days != 1)} = {show(settled)}", name
    )
    return settled
