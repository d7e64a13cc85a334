"""Fund fees over time: the daily simulation, single fees, coupons and the cost of holding."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

import click

from regolario import calc
from regolario.calc.days import DAY, add_months
from regolario.calc.figures import euros, percent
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
    fund_assets_option,
    fund_options,
    in_context,
    start_option,
    with_remedy,
)
from regolario.cli.calc_output import echo_assumptions, echo_steps, title, write_rows
from regolario.cli.common import DATE, class_option, echo_json, echo_table, one_line, typed_as
from regolario.inputs import read_flows, read_indices, read_returns
from regolario.schema.typed import DecimalMark, parse_percent

_assets_option = click.option(
    "--net-assets", "--assets", type=AMOUNT, required=True, help="Net assets of the class."
)
_index_option = click.option("--index-return", "index_return_pct", type=PERCENT, help="The index's return.")


@click.command()
@fund_options
@_assets_option
@click.option("--return", "gross_pct", type=PERCENT, help="Constant yearly return before fees.")
@click.option("--returns", type=FILE, help="Or a CSV or xlsx file of gross returns or levels.")
@_index_option
@click.option("--index", "indices", type=FILE, multiple=True, help="Or a file of index levels or returns.")
@click.option("--flows", type=FILE, help="File of subscriptions and redemptions.")
@click.option("--from", "start", type=DATE, help="First day.  [default: that of --returns, or today]")
@click.option("--to", "end", type=DATE, help="Last day.  [default: that of --returns]")
@click.option("--years", type=click.IntRange(1, 60), help="Or the number of years.")
@click.option("--nav", type=QUANTITY, help="Opening unit value.")
@click.option("--coupon", "coupon_pct", type=PERCENT, help="Yearly coupon that the board proposes.")
@click.option("--launch", is_flag=True, help="The first day is the fund's launch.")
@fund_assets_option
@click.option("--ledger", type=FILE, help="Write the daily ledger to this .csv or .xlsx file.")
@click.option("--overwrite", is_flag=True, help="Replace that file if it exists.")
@decimal_option
@calculation
def simulate(
    request: Request,
    fund: str,
    share_class: str | None,
    gross_pct: Decimal | None,
    returns: Path | None,
    index_return_pct: Decimal | None,
    indices: tuple[Path, ...],
    flows: Path | None,
    start: date | None,
    end: date | None,
    years: int | None,
    ledger: Path | None,
    overwrite: bool,
    decimal: DecimalMark | None,
    **inputs: Any,
) -> None:
    """Run a share class day by day: every fee, coupons and the unit value."""
    gross = read_returns(returns, decimal=decimal) if returns else gross_pct
    if gross is None or (returns and gross_pct is not None):
        raise click.UsageError("give either --return or --returns")
    if indices and index_return_pct is not None:
        raise click.UsageError("give either --index-return or --index")
    if (end and years) or not (end or years or returns):
        raise click.UsageError("give either --to or --years")
    first = start or (gross.days[0] + DAY if isinstance(gross, calc.Series) else date.today())
    series = [part for path in indices for part in read_indices(path, decimal=decimal)]
    result = calc.simulate(
        request.fund_class(fund, share_class, first),
        gross=gross,
        start=start if returns and not years else first,
        end=add_months(first, 12 * years) - DAY if years else end,
        index=series or index_return_pct,
        flows=read_flows(flows, decimal=decimal) if flows else (),
        conventions=request.conventions,
        **inputs,
    )
    if ledger:
        sources = filter(None, (request.db, returns, flows, *indices))
        write_rows(ledger, result.ledger, overwrite=overwrite, inputs=sources)
    request.show(result, hide=("ledger",))


@click.command()
@fund_options
@_assets_option
@fund_assets_option
@calculation
def fees(request: Request, fund: str, share_class: str | None, **inputs: Any) -> None:
    """A year's management, depositary and NAV fees on constant net assets."""
    request.run(calc.yearly_fees, fund, share_class, None, **inputs)


@click.command("performance-fee")
@fund_options
@click.option("--unit-return", "unit_return_pct", type=PERCENT, required=True, help="Gross of this fee.")
@_index_option
@click.option("--objective", "objective_pct", type=PERCENT, help="Or the whole objective, margin included.")
@_assets_option
@click.option("--average-assets", type=AMOUNT, help="Average net assets of the period.")
@click.option("--mark", "mark_pct", type=PERCENT, help="The high-water mark.")
@click.option(
    "--earlier-excess",
    "earlier_excess_pct",
    type=typed_as("list", lambda text: [parse_percent(item) for item in text.split(";")]),
    help="Excess returns of earlier years, oldest first: '5; -3; 1,5'.",
)
@click.option("--days", type=int, help="Length of the period.  [default: a year]")
@click.option("--already-charged", type=AMOUNT, help="Performance fee made final earlier in the year.")
@calculation
def performance_fee(request: Request, fund: str, share_class: str | None, **inputs: Any) -> None:
    """The performance fee of one period."""
    request.run(calc.performance_fee, fund, share_class, None, **inputs)


@click.command()
@fund_options
@click.option(
    "--year", type=click.IntRange(1980, 2099), required=True, help="The financial year that earns it."
)
@click.option("--units", type=UNITS, help="Units held.")
@click.option("--proposed", "proposed_pct", type=PERCENT, help="Yearly rate that the board proposes.")
@click.option("--declared", type=QUANTITY, help="Or the amount that it declares for each unit.")
@click.option("--declined", is_flag=True, help="The board decides not to distribute.")
@click.option("--number", type=int, help="Which of the year's coupons.  [default: 1]")
@electronic_option
@calculation
def coupon(request: Request, fund: str, share_class: str | None, **inputs: Any) -> None:
    """The coupon of a financial year."""
    request.run(calc.coupon, fund, share_class, date(inputs["year"], 12, 31), **inputs)


@click.command()
@click.argument("funds", metavar="FUND[:CLASS]...", nargs=-1, required=True)
@class_option
@click.option("--amount", type=AMOUNT, required=True, help="Gross amount invested.")
@click.option("--years", type=QUANTITY, required=True, help="Years until it is redeemed.")
@click.option("--return", "gross_return_pct", type=PERCENT, required=True, help="Yearly return before fees.")
@_index_option
@start_option
@fund_assets_option
@click.option("--off-premises/--direct", default=True, help="The sales channel.  [default: off-premises]")
@electronic_option
@click.option("--steps", is_flag=True, help="Print the steps of every class, not only of a single one.")
@calculation
def cost(
    request: Request, funds: tuple[str, ...], share_class: str | None, steps: bool, **inputs: Any
) -> None:
    """What holding each fund costs, side by side; every class, unless one is named."""
    classes = list(_classes(request, funds, share_class, inputs["start"]))
    results = calc.compare_costs(classes, conventions=request.conventions, **inputs)
    refusals = [result for result in results if isinstance(result, calc.Refusal)]
    if len(refusals) == len(results):
        raise refusals[0]
    if request.as_json:
        echo_json([_as_json(fund, result) for fund, result in zip(classes, results, strict=True)])
        return
    costs = [result for result in results if isinstance(result, calc.HoldingCost)]
    rate = percent(inputs["gross_return_pct"])
    horizon = f"{costs[0].years} year{'s' * (costs[0].years != 1)}"
    click.secho(f"{euros(costs[0].amount)} for {horizon} at {rate} a year before fees", bold=True)
    _echo_costs(costs)
    for refusal in refusals:
        click.echo(f"Not calculated: {with_remedy(refusal)}")
    # What holds for every class is said once.
    shared = [a for a in costs[0].assumptions if len(costs) > 1 and all(a in c.assumptions for c in costs)]
    for result in costs:
        click.secho(f"\n{title(result)}", bold=True, underline=True)
        unquantified = "; ".join(result.unquantified) or "none found"
        click.echo(one_line(f"Named without a figure, and left out: {unquantified}"))
        if steps or len(results) == 1:
            echo_steps(result.steps)
        echo_assumptions([assumption for assumption in result.assumptions if assumption not in shared])
    echo_assumptions(shared, "Assumptions for all")


def _classes(
    request: Request, funds: Sequence[str], share_class: str | None, day: date
) -> Iterator[calc.FundClass]:
    for text in funds:
        name, _, own_class = text.rpartition(":") if ":" in text else (text, "", share_class)
        found = request.find(name, day)
        for chosen in [found.share_class(own_class)] if own_class else found.fund.classes:
            yield request.supply(in_context(found, chosen))


def _as_json(fund: calc.FundClass, result: calc.HoldingCost | calc.Refusal) -> dict[str, Any]:
    if isinstance(result, calc.HoldingCost):
        return result.as_json()
    return {
        "fund": fund.fund,
        "share_class": fund.share_class.name,
        "refusal": str(result),
        "term": result.term,
    }


def _echo_costs(costs: Sequence[calc.HoldingCost]) -> None:
    def cell(result: calc.HoldingCost, fee: str) -> str:
        fixed = (
            fee == "fixed_fees" and not result.fees[fee] and "fixed_fee_subscription_eur" in result.not_stated
        )
        return "not found" if fixed or f"{fee}_pct" in result.not_stated else euros(result.fees[fee])

    totals = {
        "Total cost": "total_cost",
        "Take home": "take_home",
        "  of which coupons": "coupons",
        "Without any cost": "value_without_costs",
    }
    rows = [
        ["Class", *(result.share_class or "-" for result in costs)],
        *([label, *(cell(result, fee) for result in costs)] for fee, label in calc.FEE_LABELS.items()),
        *([label, *(euros(getattr(result, name)) for result in costs)] for label, name in totals.items()),
    ]
    echo_table(["Fund", *(result.fund for result in costs)], rows)
