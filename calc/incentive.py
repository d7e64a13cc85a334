"""The rules of a performance fee, shared by the one-period calculation and the daily simulation."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from regolario.calc.figures import ZERO
from regolario.calc.worksheet import Worksheet

_LIMITS = (
    "performance_fee_max_pct",
    "performance_fee_max_eur",
    "performance_fee_max_multiple",
    "fee_cap_pct",
    "fee_cap_multiple",
)


@dataclass(frozen=True)
class Incentive:
    """Returns and margins are in percent throughout."""

    pct: Decimal
    model: str
    needs_gain: bool
    follows_index: bool
    index_kept: Decimal
    spread_pct: Decimal
    daily_spread_pct: Decimal | None
    reference_years: int
    base: str
    limits: dict[str, Decimal]

    @property
    def keeps_mark(self) -> bool:
        return self.model in ("absolute_hwm", "relative_hwm")

    def margin(self, days: int, years: Decimal) -> Decimal:
        return self.spread_pct * years if self.daily_spread_pct is None else self.daily_spread_pct * days

    def assets(self, last: Decimal, average: Decimal) -> Decimal:
        if self.base == "lower_of_last_and_average":
            return min(last, average)
        return last if self.base == "net_assets" else average

    def ceilings(self, average: Decimal, management_fee: Decimal) -> Iterator[tuple[str, Decimal]]:
        """The most that each limit lets the year's performance fee be."""
        for name, limit in self.limits.items():
            if name == "performance_fee_max_eur":
                yield name, limit
                continue
            most = limit * average / 100 if name.endswith("_pct") else limit * management_fee
            yield name, max(most - management_fee, ZERO) if name.startswith("fee_cap") else most


def follows_index(sheet: Worksheet) -> bool:
    """Whether the fee is measured against an index, rather than a fixed rate or its own past."""
    model = sheet.peek("performance_fee_model")
    if model != "hurdle":
        return model in ("benchmark", "relative_hwm")
    named = sheet.found("benchmark_indices") or sheet.found("benchmark_weights_pct")
    return named or not sheet.found("performance_fee_spread_pct")


def read_incentive(sheet: Worksheet, *, index_given: bool) -> Incentive | None:
    """None where there is no performance fee."""
    pct = sheet.charge("performance_fee_pct")
    if not pct:
        sheet.cite("performance_fee_pct")
        return None
    model = sheet.need("performance_fee_model", "there is a performance fee")
    indexed = follows_index(sheet) or (index_given and model == "hurdle")
    if model == "hurdle" and not indexed:
        sheet.assume("benchmark_indices", "No index was found in the return objective: it is a fixed rate.")
    if model == "absolute_hwm" and index_given:
        sheet.assume("index", "An absolute high-water mark follows no index: the one given is not used.")
    tax = sheet.convention("benchmark_tax_pct") if indexed and sheet.get("benchmark_net_of_tax") else 0
    limits = {name: limit for name in _LIMITS if (limit := sheet.get(name)) is not None}
    if not limits:
        sheet.optional("performance_fee_max_pct", "the fee has no ceiling")
    needs_gain = model != "absolute_hwm" and sheet.optional(
        "performance_fee_needs_gain", "the fee may be due in a falling market"
    )
    return Incentive(
        pct=pct,
        model=model,
        needs_gain=bool(needs_gain),
        follows_index=indexed,
        index_kept=1 - Decimal(tax) / 100,
        spread_pct=sheet.get("performance_fee_spread_pct") or ZERO,
        daily_spread_pct=sheet.get("performance_fee_daily_spread_pct"),
        reference_years=int(sheet.get("performance_reference_years") or 0),
        base=sheet.get_or("performance_fee_base", "lower_of_last_and_average"),
        limits=limits,
    )


@dataclass
class Shortfalls:
    """Underperformance still to recover: the oldest first, each lapsing when its reference period ends."""

    reference_years: int
    open: list[Decimal] = field(default_factory=list)

    @property
    def total(self) -> Decimal:
        return sum(self.open, ZERO)

    def close_year(self, excess: Decimal) -> Decimal:
        """Book a year's excess return; what is left of it after recovery earns the fee."""
        left = max(excess, ZERO)
        for age, shortfall in enumerate(self.open):
            recovered = min(shortfall, left)
            self.open[age], left = shortfall - recovered, left - recovered
        self.open.append(max(-excess, ZERO))
        self.open = self.open[1 - self.reference_years :] if self.reference_years > 1 else []
        return left
