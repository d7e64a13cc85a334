"""A redemption, and a switch, which is a redemption reinvested."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from regolario.calc.conventions import Conventions
from regolario.calc.days import add_days
from regolario.calc.entry import check_minimums, entry_rate, fixed_fee, rate_fee
from regolario.calc.exit_fee import exit_fee
from regolario.calc.figures import ZERO, euros, money, positive
from regolario.calc.fund_class import FundClass
from regolario.calc.liquidity import Liquidity, liquidity
from regolario.calc.results import Result
from regolario.calc.subscription import issue_units, net_of
from regolario.calc.timing import (
    Arrival,
    OrderKind,
    arrival,
    check_offer,
    payment_deadline,
    reference_day,
    show,
)
from regolario.calc.worksheet import Worksheet
from regolario.schema.typed import InvalidInput


@dataclass(frozen=True, kw_only=True)
class Redemption(Result):
    reference_day: date
    units: Decimal
    nav: Decimal
    gross_amount: Decimal
    exit_fee: Decimal
    fixed_fee: Decimal
    net_amount: Decimal
    pay_by: date
    liquidity: Liquidity


@dataclass(frozen=True, kw_only=True)
class Switch(Result):
    reference_day: date
    units: Decimal
    gross_amount: Decimal
    exit_fee: Decimal
    switch_fee: Decimal
    entry_fee: Decimal
    fixed_fee: Decimal
    net_amount: Decimal
    target_fund: str
    target_class: str | None
    target_reference_day: date
    target_units: Decimal
    liquidity: Liquidity


@dataclass(frozen=True)
class _Sale:
    order: Arrival
    priced: date
    units: Decimal
    gross: Decimal
    exit_fee: Decimal
    liquidity: Liquidity


def redeem(
    fund: FundClass,
    *,
    received: datetime | date,
    nav: Decimal,
    units: Decimal | None = None,
    amount: Decimal | None = None,
    holding: Decimal | None = None,
    subscribed: date | None = None,
    paid_nav: Decimal | None = None,
    electronic: bool = False,
    net_assets: Decimal | None = None,
    other_redemptions: Decimal = ZERO,
    conventions: Conventions | None = None,
) -> Redemption:
    """Redeem `units`, or the units worth a gross `amount`, as far as the `holding` (in units) goes.

    `subscribed` and `paid_nav` say when and at what unit value they were bought. The fund's `net_assets`
    and the day's `other_redemptions` in euros let the rules on large orders be tested.
    """
    sheet = Worksheet.for_open_fund(fund, conventions)
    nav = positive("the unit value", nav)
    units = _units_sold(sheet, nav, units, amount, holding)
    sale = _sell(
        sheet, "redemption", received, nav, units, subscribed, paid_nav, net_assets, other_redemptions
    )
    fixed = fixed_fee(sheet, "redemption", electronic=electronic)
    net = net_of(sheet, sale.gross, sale.exit_fee, fixed)
    pay_by = payment_deadline(sheet, sale.order, sale.priced)
    return Redemption(
        reference_day=sale.priced,
        units=units,
        nav=nav,
        gross_amount=sale.gross,
        exit_fee=sale.exit_fee,
        fixed_fee=fixed,
        net_amount=net,
        pay_by=pay_by,
        liquidity=sale.liquidity,
        **sheet.account(),
    )


def switch(
    fund: FundClass,
    target: FundClass,
    *,
    received: datetime | date,
    nav: Decimal,
    target_nav: Decimal,
    units: Decimal | None = None,
    amount: Decimal | None = None,
    holding: Decimal | None = None,
    subscribed: date | None = None,
    paid_nav: Decimal | None = None,
    electronic: bool = False,
    later: bool = False,
    net_assets: Decimal | None = None,
    other_redemptions: Decimal = ZERO,
    conventions: Conventions | None = None,
) -> Switch:
    """Redeem as `redeem` does and reinvest in `target`; `later` if the investor already holds it."""
    if fund == target:
        raise InvalidInput("a switch needs two different funds or classes")
    sheet, into = Worksheet.for_open_fund(fund, conventions), Worksheet.for_open_fund(target, conventions)
    nav, target_nav = positive("the unit value", nav), positive("the target's unit value", target_nav)
    units = _units_sold(sheet, nav, units, amount, holding)
    sale = _sell(sheet, "switch", received, nav, units, subscribed, paid_nav, net_assets, other_redemptions)
    if sheet.peek("manager") != into.peek("manager"):
        sheet.assume("manager", "The two funds name different managers; the switch is taken to be allowed.")
    switch_fee = rate_fee(sheet, "switch_fee_pct", sheet.charge("switch_fee_pct") or ZERO, sale.gross)
    fixed = fixed_fee(sheet, "switch", electronic=electronic)
    reinvested = _reinvestment_day(sheet, sale.priced)

    into.step("Into", target.label)
    check_offer(into, sale.order.received)
    target_day = reference_day(into, reinvested)
    check_minimums(into, sale.gross, later=later)
    entry_fee = ZERO
    if into.convention("switch_entry_fee"):
        moved = sale.gross - sale.exit_fee - switch_fee
        entry_fee = rate_fee(into, "entry_fee_pct", entry_rate(into, moved, off_premises=False), moved)
    net = net_of(into, sale.gross, sale.exit_fee, switch_fee, entry_fee, fixed)
    target_units = issue_units(into, net, target_nav)
    return Switch(
        reference_day=sale.priced,
        units=units,
        gross_amount=sale.gross,
        exit_fee=sale.exit_fee,
        switch_fee=switch_fee,
        entry_fee=entry_fee,
        fixed_fee=fixed,
        net_amount=net,
        target_fund=target.fund,
        target_class=target.share_class.name,
        target_reference_day=target_day,
        target_units=target_units,
        liquidity=sale.liquidity,
        **sheet.account(into),
    )


def _units_sold(
    sheet: Worksheet, nav: Decimal, units: Decimal | None, amount: Decimal | None, holding: Decimal | None
) -> Decimal:
    if units is not None and amount is None:
        units = positive("the number of units", units)
    elif amount is not None and units is None:
        sheet.assume("amount", "The amount asked for is gross: charges come out of it.")
        units = issue_units(sheet, money("the amount", amount), nav)
    else:
        raise InvalidInput("give either a number of units or an amount")
    if holding is not None and units > (holding := positive("the holding", holding)):
        sheet.step("Holding", f"{units:f} units are more than the {holding:f} held, which are all redeemed")
        return holding
    return units


def _sell(
    sheet: Worksheet,
    kind: OrderKind,
    received: datetime | date,
    nav: Decimal,
    units: Decimal,
    subscribed: date | None,
    paid_nav: Decimal | None,
    net_assets: Decimal | None,
    other_redemptions: Decimal,
) -> _Sale:
    order = arrival(sheet, kind, received)
    priced = reference_day(sheet, order.earliest)
    gross = sheet.cents(positive("the value of the units", units * nav))
    sheet.step("Value of the units", f"{units:f} × {nav:f} = {euros(gross)}")
    sheet.assume("tax", "Amounts are before any tax withheld.")
    paid_nav = None if paid_nav is None else positive("the unit value paid", paid_nav)
    fee = exit_fee(
        sheet, units=units, value=gross, day=order.received, subscribed=subscribed, paid_nav=paid_nav
    )
    if fee and order.received != priced:
        sheet.assume("exit_fee_pct", "The exit fee is that of the day the order counts as received.")
    powers = liquidity(
        sheet,
        units=units,
        value=gross,
        received=order.received,
        priced=priced,
        subscribed=subscribed,
        net_assets=None if net_assets is None else positive("the fund's net assets", net_assets),
        other_redemptions=money("the other redemptions", other_redemptions, or_zero=True),
    )
    return _Sale(order, priced, units, gross, fee, powers)


def _reinvestment_day(sheet: Worksheet, priced: date) -> date:
    name = "switch_settlement_days"
    days = sheet.optional(name, "both legs are priced on the same day")
    if not days:
        sheet.cite(name)
        return priced
    day = add_days(priced, days, "working")
    sheet.assume(name, "The switch is reinvested on the last day allowed, counting working days.")
    sheet.step("Reinvested", f"{show(priced)} + {days} working day{'s' * (days != 1)} = {show(day)}", name)
    return day
