"""Management, depositary and NAV fees: a yearly rate between a floor and a ceiling."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from regolario.calc.conventions import Conventions
from regolario.calc.days import DAY, add_days, period_end, roll
from regolario.calc.figures import ONE, ZERO, euros, percent, positive
from regolario.calc.fund_class import FundClass
from regolario.calc.results import Result
from regolario.calc.timing import day_kind
from regolario.calc.worksheet import Worksheet
from regolario.schema import CATALOGUE, format_value
from regolario.schema.typed import InvalidInput

FEES = ("management_fee", "depositary_fee", "nav_fee")


@dataclass(frozen=True)
class Tariff:
    """One fee's yearly terms for one class. The floor leaves out `unfloored_pct` of the rate."""

    name: str
    pct: Decimal
    floor: Decimal = ZERO
    ceiling: Decimal | None = None
    fixed: Decimal = ZERO
    unfloored_pct: Decimal = ZERO

    def due(self, at_rate: Decimal, years: Decimal) -> Decimal:
        """The fee over this part of a year, given what the rate alone yields."""
        due = at_rate
        if self.floor:
            outside = at_rate * self.unfloored_pct / self.pct if self.unfloored_pct else ZERO
            due = outside + max(at_rate - outside, self.floor * years)
        if self.ceiling is not None:
            due = min(due, self.ceiling * min(years, ONE))
        return due + self.fixed * years


@dataclass(frozen=True)
class PaymentDays:
    frequency: str
    day: int
    kind: str
    year_end: str

    def period_end(self, day: date) -> date:
        return period_end(day, self.frequency, self.year_end if self.frequency == "yearly" else "12-31")

    def after(self, end: date) -> date:
        """When the fee of the period that ends on this day is taken from the fund."""
        return roll(max(add_days(end, self.day, self.kind), end + DAY))


@dataclass(frozen=True, kw_only=True)
class YearlyFees(Result):
    net_assets: Decimal
    management_fee: Decimal
    depositary_fee: Decimal
    nav_fee: Decimal
    total: Decimal
    total_pct: Decimal


def class_share(sheet: Worksheet, net_assets: Decimal, fund_assets: Decimal | None) -> Decimal:
    """The part of the fund's floors and fixed amounts that this class bears."""
    if fund_assets is None:
        shared = ("depositary_fee_min_eur", "depositary_fee_max_eur", "nav_fee_min_eur", "nav_fee_max_eur")
        if sheet.fund.class_count > 1 and any(map(sheet.peek, (*shared, "nav_fee_extra_class_eur"))):
            sheet.assume(
                "fund_assets", "This class is the whole fund, and bears all its floors and fixed sums."
            )
        return ONE
    share = net_assets / positive("the fund's assets", fund_assets)
    if share > 1:
        raise InvalidInput("the class's net assets are above those of the whole fund")
    sheet.assume(
        "fund_assets", f"The class bears {percent(share * 100)} of the fund's floors and fixed sums."
    )
    return share


def tariff(sheet: Worksheet, name: str, share: Decimal) -> Tariff:
    if name == "management_fee":
        pct, share = sheet.need("management_fee_pct"), ONE
    else:
        pct = sheet.charge(f"{name}_pct") or ZERO
    floor, ceiling = sheet.get(f"{name}_min_eur") or ZERO, sheet.get(f"{name}_max_eur")
    fixed = unfloored = ZERO
    if name == "nav_fee" and (each := sheet.get("nav_fee_extra_class_eur")):
        fixed = each * (sheet.fund.class_count - 1)
        sheet.step(
            "NAV fee for further classes",
            f"{sheet.fund.class_count - 1} × {euros(each)} = {euros(fixed)} a year",
            "nav_fee_extra_class_eur",
        )
        sheet.assume("nav_fee_extra_class_eur", "Every class of the regulation has been launched.")
    if name == "depositary_fee" and floor and pct:
        parts = sheet.get("depositary_fee_parts_pct") or ()
        if len(parts) > 1 and sheet.convention("depositary_floor") == "last_part":
            unfloored = min(sum(parts[:-1], ZERO), pct)
            sheet.cite("depositary_fee_parts_pct")
    sheet.assume(
        "rates", "Fees are charged at the stated rate, or the stated maximum, without taxes on them."
    )
    return Tariff(name, pct, floor * share, ceiling and ceiling * share, fixed * share, unfloored)


def payment_days(sheet: Worksheet, name: str, year_end: str) -> PaymentDays:
    frequency = sheet.get_or(f"{name}_paid", "monthly")
    day = sheet.get_or(f"{name}_payment_day", 1)
    kind = day_kind(sheet, f"{name}_payment_day_kind") if day > 1 else "working"
    sheet.step(
        CATALOGUE[f"{name}_paid"].label,
        f"{format_value(f'{name}_paid', frequency)}, on {kind} day {day} after the period",
        f"{name}_paid",
    )
    return PaymentDays(frequency, day, kind, year_end)


def yearly_fees(
    fund: FundClass,
    *,
    net_assets: Decimal,
    fund_assets: Decimal | None = None,
    conventions: Conventions | None = None,
) -> YearlyFees:
    """The recurring fees of a class whose net assets stay the same for a year, outside any offer period."""
    sheet = Worksheet.for_open_fund(fund, conventions)
    net_assets = positive("net assets", net_assets)
    share = class_share(sheet, net_assets, fund_assets)
    management, depositary, nav = (_one_year(sheet, tariff(sheet, name, share), net_assets) for name in FEES)
    total = management + depositary + nav
    return YearlyFees(
        net_assets=net_assets,
        management_fee=management,
        depositary_fee=depositary,
        nav_fee=nav,
        total=total,
        total_pct=round(total / net_assets * 100, 5),
        **sheet.account(),
    )


def _one_year(sheet: Worksheet, fee: Tariff, assets: Decimal) -> Decimal:
    at_rate = assets * fee.pct / 100
    due = sheet.cents(fee.due(at_rate, ONE))
    if sheet.found(rate := f"{fee.name}_pct"):
        sheet.step(CATALOGUE[rate].label, f"{percent(fee.pct)} × {euros(assets)} = {euros(at_rate)}", rate)
    for bound, amount in ((f"{fee.name}_min_eur", fee.floor or None), (f"{fee.name}_max_eur", fee.ceiling)):
        if amount is not None:
            further = f", and {euros(fee.fixed)} for further classes" if fee.fixed else ""
            sheet.step(
                CATALOGUE[bound].label, f"{euros(amount)}: {euros(due - fee.fixed)} is due{further}", bound
            )
    return due
