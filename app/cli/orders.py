"""Subscriptions, redemptions and switches."""

from typing import Any

import click

from regolario import calc
from regolario.cli.calc_options import (
    AMOUNT,
    QUANTITY,
    SETTING,
    UNITS,
    WHEN,
    Request,
    calculation,
    day_of,
    electronic_option,
    fund_options,
    in_context,
    options,
    purchase_options,
)
from regolario.cli.common import DATE

_order_options = options(
    click.option(
        "--received", type=WHEN, required=True, help="When the manager got the order, Italian time."
    ),
    click.option("--nav", type=QUANTITY, required=True, help="Unit value of the reference day."),
    electronic_option,
)
_sale_options = options(
    click.option("--units", type=UNITS, help="Units to redeem."),
    click.option("--amount", type=AMOUNT, help="Or the gross amount to redeem."),
    _order_options,
    click.option("--holding", type=UNITS, help="Units held: no more are redeemed."),
    purchase_options,
    click.option("--net-assets", type=AMOUNT, help="The fund's net assets, to test rules on large orders."),
    click.option("--other-redemptions", type=AMOUNT, help="The day's other redemptions, in euros."),
)
_later_option = click.option(
    "--later", is_flag=True, help="The investor already holds units of the class entered."
)


@click.command()
@fund_options
@click.option("--amount", type=AMOUNT, required=True, help="Gross amount paid.")
@_order_options
@click.option("--value-date", type=DATE, help="Value date of the payment.")
@click.option("--off-premises", is_flag=True, help="The contract was made off-premises (fuori sede).")
@click.option("--signed", type=DATE, help="The day an off-premises contract was signed.")
@_later_option
@click.option("--paid-before", type=AMOUNT, help="Earlier payments, for the accumulation right.")
@click.option("--redeemed-before", type=AMOUNT, help="Earlier redemptions.")
@click.option("--non-professional", is_flag=True, help="The investor is not a professional one.")
@calculation
def subscribe(request: Request, fund: str, share_class: str | None, **inputs: Any) -> None:
    """Price a subscription: reference day, charges and units."""
    request.run(calc.subscribe, fund, share_class, day_of(inputs["received"]), **inputs)


@click.command()
@fund_options
@_sale_options
@calculation
def redeem(request: Request, fund: str, share_class: str | None, **inputs: Any) -> None:
    """Price a redemption: reference day, charges, net amount and pay-by date."""
    request.run(calc.redeem, fund, share_class, day_of(inputs["received"]), **inputs)


@click.command()
@fund_options
@click.option("--to", "target", metavar="FUND", help="The fund entered.  [default: the same]")
@click.option("--to-class", metavar="NAME", help="The class entered.")
@click.option("--to-nav", "target_nav", type=QUANTITY, required=True, help="Its unit value.")
@click.option("--to-set", type=SETTING, multiple=True, help="Supply or override one of its terms.")
@_sale_options
@_later_option
@calculation
def switch(
    request: Request,
    fund: str,
    share_class: str | None,
    target: str | None,
    to_class: str | None,
    to_set: tuple[tuple[str, Any], ...],
    **inputs: Any,
) -> None:
    """Price a switch to another fund or class."""
    if target is None and to_class is None:
        raise click.UsageError("name the fund entered with --to, or the class with --to-class")
    day = day_of(inputs["received"])
    found = request.find(target or fund, day)
    entered = in_context(found, found.share_class(to_class)).assuming(**dict(to_set))
    request.run(calc.switch, fund, share_class, day, entered, **inputs)
