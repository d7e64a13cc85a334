"""Investment limits and errors in the unit value."""

from decimal import Decimal
from pathlib import Path
from typing import Any

import click

from regolario import calc
from regolario.calc.compliance import MEASURES
from regolario.cli.calc_options import (
    AMOUNT,
    FILE,
    QUANTITY,
    UNITS,
    Request,
    calculation,
    decimal_option,
    fund_options,
    in_context,
    split_pair,
)
from regolario.cli.common import typed_as
from regolario.inputs import PortfolioFile, read_portfolio
from regolario.schema.typed import DecimalMark, parse_percent

_BREACHED = 3


def _parse_figure(text: str) -> tuple[str, Decimal]:
    name, value = split_pair(text)
    return name, parse_percent(value)


@click.command()
@fund_options
@click.argument("portfolio", type=FILE, required=False)
@click.option(
    "--figure",
    "figures",
    type=typed_as("measure=value", _parse_figure),
    multiple=True,
    help=f"A percentage already measured (years for duration): {', '.join(MEASURES)}.",
)
@click.option("--total-assets", type=AMOUNT, help="Total assets, if the file lists only some.")
@click.option("--fail-on-breach", is_flag=True, help=f"Exit with status {_BREACHED} if a limit is breached.")
@decimal_option
@calculation
def comply(
    request: Request,
    fund: str,
    share_class: str | None,
    portfolio: Path | None,
    figures: tuple[tuple[str, Decimal], ...],
    total_assets: Decimal | None,
    fail_on_breach: bool,
    decimal: DecimalMark | None,
) -> None:
    """Check a PORTFOLIO file (CSV or xlsx) against the fund's limits."""
    file = read_portfolio(portfolio, decimal=decimal) if portfolio else PortfolioFile(())
    found = request.find(fund, None)
    first, *others = found.fund.classes
    # Limits bind the fund, so a class need not be named unless they were read differently for each.
    alike = share_class is None and all(other.limits == first.limits for other in others)
    chosen = first.model_copy(update={"name": None}) if alike else found.share_class(share_class)
    result = calc.check_limits(
        request.supply(in_context(found, chosen)),
        positions=file.positions,
        total_assets=total_assets or file.total_assets,
        measured=dict(figures),
        conventions=request.conventions,
    )
    request.show(result)
    if fail_on_breach and result.breached:
        raise SystemExit(_BREACHED)


@click.command("nav-error")
@fund_options
@click.option("--published", type=QUANTITY, required=True, help="The unit value that was published.")
@click.option("--correct", type=QUANTITY, required=True, help="The correct one.")
@click.option("--redeemed-units", type=UNITS, help="Units that one investor redeemed at the wrong value.")
@click.option("--subscribed-units", type=UNITS, help="Units that one investor was issued at it.")
@calculation
def nav_error(request: Request, fund: str, share_class: str | None, **inputs: Any) -> None:
    """Say whether an error in the unit value must be compensated."""
    request.run(calc.nav_error, fund, share_class, None, **inputs)
