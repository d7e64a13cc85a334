"""Savings plans, scheduled redemptions and rebalancing."""

from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

import click

from regolario import calc
from regolario.calc.days import add_days, roll
from regolario.cli.calc_options import (
    AMOUNT,
    FILE,
    PERCENT,
    QUANTITY,
    UNITS,
    Request,
    calculation,
    decimal_option,
    electronic_option,
    fund_options,
    options,
    purchase_options,
    start_option,
)
from regolario.inputs import read_unit_values
from regolario.schema.typed import DecimalMark

_navs_options = options(
    click.option("--navs", type=FILE, help="CSV or xlsx file of dates and unit values."), decimal_option
)
_schedule_options = options(
    click.option("--count", type=int, required=True, help="Number of instalments."),
    click.option(
        "--every", "every_months", type=int, default=1, show_default=True, help="Months between them."
    ),
    start_option,
    click.option("--nav", type=QUANTITY, help="Unit value at the first payment."),
    click.option("--return", "yearly_return_pct", type=PERCENT, help="Its yearly growth, net of fees."),
    _navs_options,
)


def _priced(navs: Path | None, decimal: DecimalMark | None, **inputs: Any) -> dict[str, Any]:
    if navs is None:
        return inputs
    if inputs["nav"] is not None or inputs["yearly_return_pct"] is not None:
        raise click.UsageError("--navs takes the place of --nav and --return")
    return inputs | {"nav": read_unit_values(navs, decimal=decimal)}


@click.command()
@fund_options
@click.option("--instalment", "--amount", type=AMOUNT, required=True, help="Gross amount of each one.")
@_schedule_options
@click.option("--at-opening", type=int, help="Instalments paid together at the opening.  [default: 1]")
@click.option("--off-premises", is_flag=True, help="The plan was sold off-premises (fuori sede).")
@calculation
def plan(request: Request, fund: str, share_class: str | None, **inputs: Any) -> None:
    """Run a savings plan (PAC)."""
    request.run(calc.savings_plan, fund, share_class, inputs["start"], **_priced(**inputs))


@click.command()
@fund_options
@click.option("--units", type=UNITS, required=True, help="Units held at the start.")
@click.option("--amount", type=AMOUNT, help="Gross amount of each redemption.")
@click.option("--gain", "gain_pct", type=PERCENT, help="Or this share of the rise since the last one.")
@_schedule_options
@purchase_options
@electronic_option
@calculation
def withdraw(request: Request, fund: str, share_class: str | None, **inputs: Any) -> None:
    """Run scheduled redemptions."""
    request.run(calc.withdrawal_plan, fund, share_class, inputs["start"], **_priced(**inputs))


@click.command()
@fund_options
@click.option("--units", type=UNITS, required=True, help="Units held in the equity fund.")
@click.option("--nav", type=QUANTITY, multiple=True, help="Unit value at activation, then on each later day.")
@start_option
@_navs_options
@click.option("--bond-value", type=AMOUNT, help="Amount held in the bond fund.")
@calculation
def rebalance(
    request: Request,
    fund: str,
    share_class: str | None,
    nav: tuple[Decimal, ...],
    start: date,
    navs: Path | None,
    decimal: DecimalMark | None,
    **inputs: Any,
) -> None:
    """Run threshold rebalancing between an equity FUND and a bond fund."""
    if bool(nav) == bool(navs):
        raise click.UsageError("give the unit values either with --nav, repeated, or with --navs")
    if navs:
        series = read_unit_values(navs, decimal=decimal)
    else:
        series = calc.Series.of_levels(
            (add_days(roll(start), n, "working"), value) for n, value in enumerate(nav)
        )
    request.run(calc.rebalance, fund, share_class, series.days[0], navs=series, **inputs)
