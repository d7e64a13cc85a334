"""What each calculator asks for, which function it runs, and which of its figures it shows."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from regolario import calc
from regolario.calc.days import DAY, add_months
from regolario.calc.simulation import FUND_FEES, LONGEST_YEARS
from regolario.schema import typed
from regolario.web import charts

Chart = charts.BarChart | charts.LineChart


@dataclass(frozen=True)
class Field:
    """`name` is the function's parameter. Without `parse` it is a tick box; an `extra` one starts folded."""

    name: str
    label: str
    parse: Callable[[str], Any] | None = None
    hint: str = ""
    required: bool = False
    extra: bool = False


@dataclass(frozen=True)
class Calculator:
    """`figures` and `columns` label attributes of the result and of its `rows`; `headline` ones stand out."""

    title: str
    title_it: str
    run: Callable[..., calc.Result]
    fields: tuple[Field, ...]
    headline: dict[str, str]
    figures: dict[str, str]
    rows: str = ""
    columns: dict[str, str] | None = None
    draw: Callable[[Any], dict[str, Chart]] = lambda result: {}


def _whole(text: str) -> int:
    number = typed.parse_number(text)
    if number != number.to_integral_value():
        raise typed.InvalidInput(f"'{text}' is not a whole number")
    return int(number)


def _simulate(fund: calc.FundClass, *, start: date, years: int, **inputs: Any) -> calc.Simulation:
    if not 1 <= years <= LONGEST_YEARS:
        raise typed.InvalidInput(f"the number of years must be between 1 and {LONGEST_YEARS}")
    return calc.simulate(fund, start=start, end=add_months(start, 12 * years) - DAY, **inputs)


def _draw_simulation(result: calc.Simulation) -> dict[str, Chart]:
    values = [(result.start, result.opening_nav), *((row.day, row.nav) for row in result.ledger)]
    fees = [(str(year.year), {name: getattr(year, name) for name in FUND_FEES}) for year in result.years]
    return {
        "Unit value, after fees and coupons": charts.lines_over_time({"Unit value": values}),
        "Fees charged to the class, by financial year": charts.stacked_bars(fees, calc.FEE_LABELS),
    }


def _draw_plan(result: calc.SavingsPlan) -> dict[str, Chart]:
    paid = units = fees = Decimal(0)
    series: dict[str, list[tuple[date, Decimal]]] = {"Value of the units": [], "Paid in": [], "Fees paid": []}
    for row in result.instalments:
        paid, units, fees = paid + row.amount, units + row.units, fees + row.entry_fee + row.fixed_fee
        for points, amount in zip(series.values(), (units * row.nav, paid, fees), strict=True):
            points.append((row.reference_day, amount))
    return {"The plan over time": charts.lines_over_time(series)}


_RECEIVED = Field(
    "received",
    "Received by the manager",
    typed.parse_day_or_moment,
    "like 24/04/2026 15:30, Italian time",
    True,
)
_NAV = Field("nav", "Unit value (€)", typed.parse_quantity, "of the reference day", True)
_START = Field("start", "First day", typed.parse_date, "like 02/01/2026", True)
_ELECTRONIC = Field("electronic", "Confirmation is electronic, not on paper", extra=True)
_OFF_PREMISES = Field("off_premises", "Sold off-premises (fuori sede)")
_LATER = Field("later", "The investor already holds units of the class entered", extra=True)
_SALE = (
    Field("units", "Units", typed.parse_quantity),
    Field("amount", "Or gross amount (€)", typed.parse_amount),
    _RECEIVED,
    _NAV,
    Field("subscribed", "Subscribed on", typed.parse_date, "where an exit fee depends on it"),
    Field("paid_nav", "Unit value paid (€)", typed.parse_quantity, extra=True),
    Field("holding", "Units held", typed.parse_quantity, "no more are redeemed", extra=True),
    Field("net_assets", "The fund's net assets (€)", typed.parse_amount, "tests rules on size", extra=True),
    Field("other_redemptions", "The day's other redemptions (€)", typed.parse_amount, extra=True),
    _ELECTRONIC,
)
_LIQUIDITY = {
    "liquidity.may_be_priced_later": "May be priced later",
    "liquidity.latest_reference_day": "Latest reference day",
    "liquidity.may_be_suspended": "May be suspended",
    "liquidity.units_if_gated": "Units if gated",
}

CALCULATORS = {
    "subscribe": Calculator(
        "Subscription",
        "Sottoscrizione",
        calc.subscribe,
        (
            Field("amount", "Gross amount (€)", typed.parse_amount, "like 10000 or 10.000,00", True),
            _RECEIVED,
            _NAV,
            _OFF_PREMISES,
            Field("value_date", "Value date of the payment", typed.parse_date, extra=True),
            Field("signed", "Off-premises contract signed on", typed.parse_date, extra=True),
            Field(
                "paid_before",
                "Earlier payments (€)",
                typed.parse_amount,
                "for the accumulation right",
                extra=True,
            ),
            Field("redeemed_before", "Earlier redemptions (€)", typed.parse_amount, extra=True),
            _LATER,
            Field("non_professional", "The investor is not a professional one", extra=True),
            _ELECTRONIC,
        ),
        {"units": "Units issued", "net_amount": "Net amount invested", "reference_day": "Reference day"},
        {
            "amount": "Gross amount",
            "entry_fee": "Entry fee",
            "fixed_fee": "Fixed fee",
            "settlement_day": "Settlement",
        },
    ),
    "redeem": Calculator(
        "Redemption",
        "Rimborso",
        calc.redeem,
        _SALE,
        {"net_amount": "Net amount paid", "reference_day": "Reference day", "pay_by": "To be paid by"},
        {"units": "Units", "gross_amount": "Gross amount", "exit_fee": "Exit fee", "fixed_fee": "Fixed fee"}
        | _LIQUIDITY,
    ),
    "switch": Calculator(
        "Switch",
        "Passaggio",
        calc.switch,
        (Field("target_nav", "Its unit value (€)", typed.parse_quantity, required=True), *_SALE, _LATER),
        {
            "target_units": "Units issued",
            "net_amount": "Net amount reinvested",
            "target_reference_day": "Reinvested on",
        },
        {
            "reference_day": "Reference day",
            "units": "Units redeemed",
            "gross_amount": "Gross amount",
            "exit_fee": "Exit fee",
            "switch_fee": "Switch fee",
            "entry_fee": "Entry fee",
            "fixed_fee": "Fixed fee",
        }
        | _LIQUIDITY,
    ),
    "plan": Calculator(
        "Savings plan",
        "Piano di accumulo",
        calc.savings_plan,
        (
            Field("instalment", "Each payment (€)", typed.parse_amount, required=True),
            Field("count", "Number of payments", _whole, required=True),
            _START,
            Field("every_months", "Months between payments", _whole, "1 if left empty"),
            Field("nav", "First unit value (€)", typed.parse_quantity, "the initial one if left empty"),
            Field("yearly_return_pct", "Its yearly growth (%)", typed.parse_percent, "net of fund fees"),
            _OFF_PREMISES,
        ),
        {"final_value": "Value at the last payment", "nominal_value": "Paid in", "units": "Units"},
        {"entry_fee": "Entry fees", "fixed_fees": "Fixed fees", "net_amount": "Net amount invested"},
        "instalments",
        {
            "number": "No.",
            "reference_day": "Reference day",
            "amount": "Paid",
            "entry_fee": "Entry fee",
            "fixed_fee": "Fixed fee",
            "net_amount": "Invested",
            "nav": "Unit value",
            "units": "Units",
        },
        _draw_plan,
    ),
    "simulate": Calculator(
        "Simulation",
        "Simulazione",
        _simulate,
        (
            Field("net_assets", "Net assets of the class (€)", typed.parse_amount, required=True),
            Field("gross", "Yearly return before fees (%)", typed.parse_percent, required=True),
            Field("index", "Yearly return of the index (%)", typed.parse_percent, "where a fee follows one"),
            _START,
            Field("years", "Years", _whole, required=True),
            Field("nav", "Opening unit value (€)", typed.parse_quantity, extra=True),
            Field("coupon_pct", "Yearly coupon proposed (%)", typed.parse_percent, extra=True),
            Field("fund_assets", "Net assets of the whole fund (€)", typed.parse_amount, extra=True),
            Field("launch", "The first day is the fund's launch", extra=True),
        ),
        {
            "opening_nav": "Opening unit value",
            "years.-1.nav": "Closing unit value",
            "years.-1.net_assets": "Closing net assets",
        },
        {"start": "From", "end": "To", "opening_assets": "Opening net assets"},
        "years",
        {
            "year": "Year",
            **{name: calc.FEE_LABELS[name] for name in FUND_FEES},
            "distribution": "Coupons",
            "net_assets": "Net assets",
            "nav": "Unit value",
        },
        _draw_simulation,
    ),
}
