"""The books of one share class, kept from one valuation to the next."""

from dataclasses import dataclass
from datetime import date
from decimal import ROUND_DOWN, Decimal

from regolario.calc.accruals import IncentiveAccrual, Mean, Payable, RecurringAccrual
from regolario.calc.figures import CENT, LARGEST, ONE, ZERO, euros
from regolario.schema.typed import InvalidInput


@dataclass(frozen=True, slots=True)
class LedgerDay:
    """Net assets are the previous ones, plus `gain` and `flow`, less the five fees and `distribution`.

    `performance_fee` is the change in the provision and may be negative. `fees_paid` leaves the fund's
    cash but was charged when it accrued. `fee_base` is the net assets before the day's fees and orders.
    """

    day: date
    gain: Decimal
    fee_base: Decimal
    management_fee: Decimal
    depositary_fee: Decimal
    nav_fee: Decimal
    placement_fee: Decimal
    performance_fee: Decimal
    crystallised: Decimal
    fees_paid: Decimal
    distribution: Decimal
    flow: Decimal
    net_assets: Decimal
    units: Decimal
    nav: Decimal


@dataclass(slots=True)
class Period:
    """The calendar days from `first` to `last` that one valuation, on `day`, accounts for."""

    day: date
    first: date
    last: date
    years: Decimal
    dealing: bool
    closes_year: bool
    growth: Decimal = ONE
    index_growth: Decimal = ONE
    offer_share: Decimal = ZERO
    fixed_nav: Decimal | None = None
    crystallises: bool = False
    coupon: Decimal = ZERO
    subscribed: Decimal = ZERO
    redeemed: Decimal = ZERO


@dataclass
class Placement:
    """A fee paid out when the offer ends, then carried as an asset and written down day by day."""

    pct: Decimal
    offer_end: date
    amortised_by: date
    unit_base: Decimal | None
    balance: Decimal = ZERO
    taken: bool = False

    @property
    def unamortised(self) -> Decimal:
        """The balance is kept unrounded, so that daily cents do not drift off the straight line."""
        return self.balance.quantize(CENT)


@dataclass
class Books:
    portfolio: Decimal
    units: Decimal
    fees: list[RecurringAccrual]
    payables: list[Payable]
    offer_pct: Decimal | None
    cap_pct: Decimal | None
    placement: Placement | None
    incentive: IncentiveAccrual | None
    incentive_payable: Payable
    crystallise_on_redemption: bool
    rounding: str
    unit_quantum: Decimal
    nav_quantum: Decimal
    raised: Decimal
    owed: Decimal = ZERO
    management_this_year: Decimal = ZERO

    def __post_init__(self) -> None:
        self.year_assets = Mean()

    @property
    def gross_assets(self) -> Decimal:
        """Net assets before the provision for the performance fee."""
        return self.portfolio - self.owed + (self.placement.unamortised if self.placement else ZERO)

    @property
    def net_assets(self) -> Decimal:
        return self.gross_assets - (self.incentive.provision if self.incentive else ZERO)

    def post(self, period: Period) -> LedgerDay:
        opening = self.gross_assets
        gain = (self.portfolio * (period.growth - 1)).quantize(CENT, self.rounding)
        self.portfolio += gain
        base = self._solvent(period.day)
        average = self.year_assets.add(base)
        management, depositary, nav_fee = self._recurring(period, base, average)
        placement, paid = self._amortise(period)
        performance = final = ZERO
        if self.incentive and not period.offer_share and period.fixed_nav is None:
            performance = self.incentive.accrue(
                unit_growth=self.gross_assets / opening,
                index_growth=period.index_growth,
                margin=self.incentive.rules.margin((period.last - period.first).days + 1, period.years),
                gross_assets=self.gross_assets,
                year_average=average,
                management_fee=self.management_this_year,
            )
            final = self.incentive.crystallise() if period.crystallises else ZERO
            self.owed += final
        distribution = (self.units * period.coupon).quantize(CENT, ROUND_DOWN)
        self.portfolio -= distribution
        nav = period.fixed_nav or (self._solvent(period.day) / self.units).quantize(
            self.nav_quantum, ROUND_DOWN
        )
        if period.subscribed or period.redeemed:
            final += self._deal(period, nav)
        self.incentive_payable.add(period.last, final)
        paid += self._pay(period.day)
        if period.closes_year:
            self._new_year()
        flow = period.subscribed - period.redeemed
        return LedgerDay(
            period.day, gain, base, management, depositary, nav_fee, placement, performance, final, paid,
            distribution, flow, self.net_assets, self.units, nav,
        )  # fmt: skip

    def _solvent(self, day: date) -> Decimal:
        net = self.net_assets
        if net < self.units * self.nav_quantum:
            raise InvalidInput(f"the class runs out of assets on {day}: losses and fees take all it has")
        if net > LARGEST:
            raise InvalidInput(f"net assets pass {euros(LARGEST)} on {day}: check the returns")
        return net

    def _recurring(self, period: Period, base: Decimal, average: Decimal) -> list[Decimal]:
        management, *others = self.fees
        pct = management.tariff.pct
        if period.offer_share and self.offer_pct is not None:
            pct += (self.offer_pct - pct) * period.offer_share
        amounts = [management.accrue(base, period.years, pct)]
        if self.cap_pct is not None:
            used = self.management_this_year + (self.incentive.final_this_year if self.incentive else ZERO)
            room = (self.cap_pct * average / 100 - used).quantize(CENT, ROUND_DOWN)
            amounts[0] = max(min(amounts[0], room), ZERO)
        self.management_this_year += amounts[0]
        amounts += [fee.accrue(base, period.years, fee.tariff.pct) for fee in others]
        for payable, amount in zip(self.payables, amounts, strict=True):
            payable.add(period.last, amount)
            self.owed += amount
        return amounts

    def _amortise(self, period: Period) -> tuple[Decimal, Decimal]:
        """What is charged to the unit value, and what is paid out."""
        fee = self.placement
        if fee is None or period.last <= fee.offer_end:
            return ZERO, ZERO
        paid = ZERO
        if not fee.taken:
            base = self.raised if fee.unit_base is None else self.units * fee.unit_base
            paid = fee.balance = (base * fee.pct / 100).quantize(CENT, self.rounding)
            self.portfolio -= paid
            fee.taken = True
        since = max(period.first.toordinal() - 1, fee.offer_end.toordinal())
        days, left = period.last.toordinal() - since, fee.amortised_by.toordinal() - since
        before = fee.unamortised
        fee.balance = fee.balance * (left - days) / left if days < left else ZERO
        return before - fee.unamortised, paid

    def _deal(self, period: Period, nav: Decimal) -> Decimal:
        """Issue and cancel units; the performance fee that becomes final on those cancelled is returned."""
        step = nav * self.unit_quantum
        issued, cancelled = (
            amount // step * self.unit_quantum for amount in (period.subscribed, period.redeemed)
        )
        if cancelled >= self.units + issued or period.redeemed >= self.net_assets + period.subscribed:
            raise InvalidInput(
                f"redemptions of {euros(period.redeemed)} on {period.day} would empty the class"
            )
        share = min(cancelled / self.units, ONE)
        self.units += issued - cancelled
        self.portfolio += period.subscribed - period.redeemed
        self.raised += period.subscribed - period.redeemed
        if self.placement:
            # The exit fee, kept by the fund, stands in for the redeemer's part of the asset.
            before = self.placement.unamortised
            self.placement.balance *= 1 - share
            self.portfolio += before - self.placement.unamortised
        if not self.incentive:
            return ZERO
        final = self.incentive.redeem(share, crystallise=self.crystallise_on_redemption)
        self.owed += final
        return final

    def _pay(self, day: date) -> Decimal:
        paid = sum((payable.pay(day) for payable in (*self.payables, self.incentive_payable)), ZERO)
        self.portfolio -= paid
        self.owed -= paid
        return paid

    def _new_year(self) -> None:
        self.year_assets, self.management_this_year = Mean(), ZERO
        for fee in self.fees:
            fee.new_year()
        if self.incentive:
            self.incentive.new_year()
