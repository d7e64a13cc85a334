"""What the manager may do about a large or quick redemption. These are powers, so they are only reported."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from regolario.calc.days import add_days, add_months, count_days
from regolario.calc.figures import euros, percent
from regolario.calc.timing import day_kind, show
from regolario.calc.worksheet import Worksheet

_BY_SHARE = ("large_redemption_pct", "suspension_threshold_pct", "gate_pct")


@dataclass(frozen=True)
class Liquidity:
    """None means that the inputs do not tell. `units_if_gated` is given only where the gate is passed."""

    may_be_priced_later: bool | None
    latest_reference_day: date | None
    may_be_suspended: bool | None
    units_if_gated: Decimal | None


def liquidity(
    sheet: Worksheet,
    *,
    units: Decimal,
    value: Decimal,
    received: date,
    priced: date,
    subscribed: date | None,
    net_assets: Decimal | None,
    other_redemptions: Decimal,
) -> Liquidity:
    total = value + other_redemptions
    share = total / net_assets * 100 if net_assets else None
    if share is None and any(map(sheet.found, _BY_SHARE)):
        sheet.assume("net_assets", "The fund's net assets were not given: rules on size are not tested.")
    elif share is not None and net_assets:
        sheet.step("Share of the fund", f"{euros(total)} ÷ {euros(net_assets)} = {percent(share)}")
    tests = (
        _is_large(sheet, "large_redemption_pct", share),
        _is_large(sheet, "large_redemption_eur", value),
        _is_quick(sheet, subscribed, received),
    )
    later = True if any(tests) else None if None in tests else False
    for name in ("extended_notice_days", "swing_factor_max_pct", "anti_dilution_levy_pct"):
        if sheet.peek(name):
            sheet.cite(name)
            sheet.assume("liquidity_tools", "The manager does not use its notice, swing or levy powers.")
    return Liquidity(
        may_be_priced_later=later,
        latest_reference_day=_latest_pricing(sheet, received, priced) if later else None,
        may_be_suspended=_may_be_suspended(sheet, share, received),
        units_if_gated=_gated(sheet, units, share),
    )


def _is_large(sheet: Worksheet, name: str, size: Decimal | None) -> bool | None:
    if size is None:
        return None if sheet.found(name) else False
    threshold = sheet.get(name)
    if threshold is None:
        return False
    large = sheet.get_or("large_redemption_inclusive", False) if size == threshold else size > threshold
    shown = percent if name.endswith("_pct") else euros
    verdict = "may be priced later" if large else "not large"
    sheet.step("Large redemption", f"{shown(size)} against {shown(threshold)}: {verdict}", name)
    return bool(large)


def _is_quick(sheet: Worksheet, subscribed: date | None, received: date) -> bool | None:
    if not sheet.found("short_holding_days"):
        return False
    if subscribed is None:
        sheet.assume(
            "subscribed", "No subscription day was given: the rule on quick redemptions is not tested."
        )
        return None
    limit = sheet.get("short_holding_days")
    if limit is None:
        return False
    kind = day_kind(sheet, "short_holding_day_kind")
    held = count_days(subscribed, received, kind)
    quick = sheet.get_or("short_holding_inclusive", False) if held == limit else held < limit
    verdict = "may be priced later" if quick else "not quick"
    sheet.step(
        "Quick redemption", f"held {held} {kind} days against {limit}: {verdict}", "short_holding_days"
    )
    return bool(quick)


def _latest_pricing(sheet: Worksheet, received: date, priced: date) -> date | None:
    days = sheet.remark("large_redemption_delay_days", "no latest day is given")
    if days is None:
        return None
    kind = day_kind(sheet, "large_redemption_delay_day_kind")
    latest = add_days(received, days, kind)
    sheet.step(
        "Priced at the latest",
        f"{show(received)} + {days} {kind} days = {show(latest)}",
        "large_redemption_delay_days",
    )
    return max(latest, priced)


def _may_be_suspended(sheet: Worksheet, share: Decimal | None, received: date) -> bool | None:
    name = "suspension_threshold_pct"
    if share is None:
        return None
    threshold = sheet.optional(name, "whether redemptions may be suspended is not judged")
    if threshold is None:
        return None
    above = bool(share > threshold)
    verdict = "may be suspended" if above else "not above it"
    sheet.step("Suspension", f"{percent(share)} against {percent(threshold)}: {verdict}", name)
    if above and (months := sheet.remark("suspension_max_months", "no last day is given")):
        sheet.step("Suspended at most until", show(add_months(received, months)), "suspension_max_months")
    return above


def _gated(sheet: Worksheet, units: Decimal, share: Decimal | None) -> Decimal | None:
    if share is None or (gate := sheet.get("gate_pct")) is None:
        return None
    if share <= gate:
        sheet.step("Gate", f"{percent(share)} is not above {percent(gate)}", "gate_pct")
        return None
    run = sheet.units(units * gate, share)
    sheet.step(
        "Gate",
        f"if applied, {units:f} units × {percent(gate)} ÷ {percent(share)} = {run:f} run; the rest wait",
        "gate_pct",
    )
    return run
