"""Threshold rebalancing between an equity fund and a bond fund."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from regolario.calc.conventions import Conventions
from regolario.calc.entry import check_minimum
from regolario.calc.figures import ZERO, euros, money, percent, positive
from regolario.calc.fund_class import FundClass
from regolario.calc.results import Result
from regolario.calc.series import Series
from regolario.calc.worksheet import Worksheet
from regolario.schema.typed import InvalidInput


@dataclass(frozen=True)
class Transfer:
    """`to_bond_fund` is negative for a transfer from it. The fee comes out of the fund that receives."""

    day: date
    nav: Decimal
    change_pct: Decimal
    to_bond_fund: Decimal
    fee: Decimal
    equity_units: Decimal


@dataclass(frozen=True, kw_only=True)
class Rebalancing(Result):
    activation_fee: Decimal
    fees: Decimal
    equity_units: Decimal
    bond_value: Decimal | None
    transfers: tuple[Transfer, ...]


def rebalance(
    fund: FundClass,
    *,
    units: Decimal,
    navs: Series,
    bond_value: Decimal | None = None,
    conventions: Conventions | None = None,
) -> Rebalancing:
    """Follow `units` of the equity `fund` along its unit values, the first being that of activation."""
    sheet = Worksheet.for_open_fund(fund, conventions)
    units = positive("the number of units", units)
    if len(navs.days) < 2:
        raise InvalidInput("rebalancing needs the unit value at activation and at least one later value")
    threshold = sheet.need("rebalancing_threshold_pct", "the fund may have no rebalancing service")
    reference = navs.levels[0]
    check_minimum(sheet, "rebalancing_min_equity_eur", sheet.cents(units * reference))
    if bond_value is None:
        sheet.assume("bond_value", "The bond fund holds enough for every transfer and for any minimum.")
    else:
        bond_value = money("the bond fund's value", bond_value, or_zero=True)
        check_minimum(sheet, "rebalancing_min_total_eur", sheet.cents(units * reference) + bond_value)
        sheet.assume("bond_value", "The bond fund's unit value stays the same.")
    fee = sheet.cents(sheet.charge("rebalancing_fee_eur") or ZERO)
    if fee:
        sheet.step(
            "Fee on activation", f"{euros(fee)}, paid apart from these holdings", "rebalancing_fee_eur"
        )
    sheet.assume("rebalancing", "Transfers are priced on the day of the move and bear no other charge.")

    transfers: list[Transfer] = []
    for day, nav in zip(navs.days[1:], navs.levels[1:], strict=True):
        change = (nav / reference - 1) * 100
        if abs(change) <= threshold:
            continue
        amount = sheet.cents(units * (nav - reference))
        working = (
            f"{day}: {percent(change)} is past {percent(threshold)}; {units:f} × ({nav:f} − {reference:f})"
        )
        if bond_value is not None and -amount > bond_value:
            amount, working = -bond_value, f"{working}, held to what the bond fund has,"
        if not amount:
            sheet.step("Service stops", f"{day}: there is nothing to transfer", "rebalancing_threshold_pct")
            break
        charged = min(fee, abs(amount)) if not transfers or transfers[-1].day.year != day.year else ZERO
        direction = "to" if amount > 0 else "from"
        sheet.step(
            "Transfer",
            f"{working}: {euros(abs(amount))} {direction} the bond fund",
            "rebalancing_threshold_pct",
        )
        if charged:
            sheet.step("Fee on the year's first transfer", f"{day}: {euros(charged)}", "rebalancing_fee_eur")
        units += -sheet.units(amount, nav) if amount > 0 else sheet.units(-amount - charged, nav)
        if bond_value is not None:
            bond_value += amount - charged if amount > 0 else amount
        transfers.append(Transfer(day, nav, round(change, 2), amount, charged, units))
        reference = nav
    if not transfers:
        widest = max(((nav / reference - 1) * 100 for nav in navs.levels), key=abs)
        sheet.step(
            "No transfer",
            f"the widest move is {percent(widest)}, against {percent(threshold)}",
            "rebalancing_threshold_pct",
        )
    return Rebalancing(
        activation_fee=fee,
        fees=fee + sum(transfer.fee for transfer in transfers),
        equity_units=units,
        bond_value=bond_value,
        transfers=tuple(transfers),
        **sheet.account(),
    )
