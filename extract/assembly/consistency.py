"""Drops readings that make sense only beside another term which the class does not have."""

from regolario.extract.assembly.composing import Reading
from regolario.extract.binding.claim import Strength

Readings = dict[str, list[Reading]]

_PERFORMANCE = ("performance_fee_", "performance_reference_", "benchmark_net_of_tax")
_OF_OPEN_FUNDS = (
    "redemption_",
    "large_",
    "short_",
    "suspension_",
)
_NEEDS_CHARGE = {
    "performance_fee_pct": _PERFORMANCE,
    "placement_fee_pct": ("placement_",),
    "exit_fee_pct": ("exit_fee_",),
    "entry_fee_pct": ("entry_fee_",),
}


def _values(readings: Readings, term: str) -> set[object]:
    return {reading.value for reading in readings.get(term, ())}


def _drop(readings: Readings, prefixes: tuple[str, ...], keep: str = "") -> None:
    for term in [term for term in readings if term.startswith(prefixes) and term != keep]:
        del readings[term]


def make_consistent(readings: Readings, claimed: set[str]) -> None:
    """`claimed` are the terms that the document states for any class."""
    for charge, dependants in _NEEDS_CHARGE.items():
        values = _values(readings, charge)
        if values <= {None, 0, (0,)} and (values or charge in claimed or charge != "performance_fee_pct"):
            _drop(readings, dependants, keep=charge)
    caps = readings.get("fee_cap_pct", [])
    if (
        caps
        and _values(readings, "performance_fee_pct") == {None}
        and not caps[0].claims[0].site.passage.is_cell
    ):
        _drop(readings, ("fee_cap_",))
    for term in [
        t for t, found in readings.items() if found[0].claims[0].part == "exemption" and t not in claimed
    ]:
        del readings[term]
    if "performance_fee_pct" not in readings and "performance_fee_model" not in readings:
        _drop(readings, _PERFORMANCE)
    if _values(readings, "fund_kind") == {"aif_closed"}:
        _drop(readings, _OF_OPEN_FUNDS)
        if not any(r.claims[0].strength is Strength.FIRM for r in readings.get("subscription_cutoff", ())):
            _drop(readings, ("subscription_notice", "subscription_cutoff"))
    if _values(readings, "income") == {"accumulation"}:
        _drop(readings, ("distribution_", "fixed_fee_coupon"))
    if _values(readings, "performance_fee_model") == {"absolute_hwm"}:
        _drop(readings, ("performance_fee_needs_gain",))
    spreads = readings.get("performance_fee_spread_pct", [])
    if (
        spreads
        and "performance_fee_model" not in readings
        and spreads[0].claims[0].site.passage.has("hurdle")
        and "performance_fee_pct" in readings
    ):
        readings["performance_fee_model"] = [Reading("performance_fee_model", "hurdle", spreads[0].claims)]
    # A return objective given only in the investment policy is no part of a fee that does not use it.
    if (
        spreads
        and not spreads[0].claims[0].strength
        and "hurdle" not in _values(readings, "performance_fee_model")
        and not spreads[0].claims[0].inferred
    ):
        _drop(readings, ("performance_fee_spread_pct",))
    if "exit_fee_period_ends" in readings and _values(readings, "exit_fee_clock") == {"holding"}:
        _drop(readings, ("exit_fee_clock",))
    if "plan_min_instalment_eur" in claimed and "plan_min_instalment_eur" not in readings:
        _drop(readings, ("fixed_fee_plan_",))
    if "rebalancing_threshold_pct" not in readings:
        _drop(readings, ("rebalancing_",))
    if "benchmark_indices" in readings:
        weighted = [r for r in readings["benchmark_indices"] if r.claims[0].term == "benchmark_weights_pct"]
        agreed = len(_values(readings, "benchmark_weights_pct")) <= 1
        readings["benchmark_indices"] = (weighted or readings["benchmark_indices"])[: 1 if agreed else None]
    numbers = readings.get("manager_register_no", [])
    section = "oicvm" if _values(readings, "fund_kind") == {"ucits"} else "fia"
    if numbers:
        readings["manager_register_no"] = [r for r in numbers if r.claims[0].part == section][:1] or numbers[
            :1
        ]
