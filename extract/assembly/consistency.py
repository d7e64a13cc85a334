"""Drops readings that make sense only beside another term which the class does not have."""

from regolario.extract.assembly.composing import Reading
from regolario.extract.binding.claim import Strength

Readings = dict[str, list[Reading]]

_PERFORMANCE = ("performance_fee_", "performance_reference_", "benchmark_net_of_tax")
_OF_OPEN_FUNDS = ("redemption_", "large_", "short_", "suspension_")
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


def _drop_details_of_absent_charges(readings: Readings, claimed: set[str]) -> None:
    for charge, dependants in _NEEDS_CHARGE.items():
        values = _values(readings, charge)
        if values <= {None, 0, (0,)} and (values or charge in claimed or charge != "performance_fee_pct"):
            _drop(readings, dependants, keep=charge)
    caps = readings.get("fee_cap_pct", [])
    waived = _values(readings, "performance_fee_pct") == {None}
    if caps and waived and not caps[0].claims[0].site.passage.is_cell:
        _drop(readings, ("fee_cap_",))
    for term, found in list(readings.items()):
        if found[0].claims[0].part == "exemption" and term not in claimed:
            del readings[term]
    if "performance_fee_pct" not in readings and "performance_fee_model" not in readings:
        _drop(readings, _PERFORMANCE)


def _fit_kind_of_fund(readings: Readings) -> None:
    if _values(readings, "fund_kind") == {"aif_closed"}:
        _drop(readings, _OF_OPEN_FUNDS)
        if not any(r.claims[0].strength is Strength.FIRM for r in readings.get("subscription_cutoff", ())):
            _drop(readings, ("subscription_notice", "subscription_cutoff"))
    if _values(readings, "income") == {"accumulation"}:
        _drop(readings, ("distribution_", "fixed_fee_coupon"))


def _fit_performance_model(readings: Readings) -> None:
    if _values(readings, "performance_fee_model") == {"absolute_hwm"}:
        _drop(readings, ("performance_fee_needs_gain",))
    spreads = readings.get("performance_fee_spread_pct")
    if not spreads:
        return
    spread = spreads[0].claims[0]
    lacks_model = "performance_fee_pct" in readings and "performance_fee_model" not in readings
    if lacks_model and spread.site.passage.has("hurdle"):
        readings["performance_fee_model"] = [Reading("performance_fee_model", "hurdle", spreads[0].claims)]
    # A return objective given only in the investment policy is no part of a fee that does not use it.
    only_in_policy = spread.strength is Strength.FALLBACK and not spread.inferred
    if only_in_policy and "hurdle" not in _values(readings, "performance_fee_model"):
        _drop(readings, ("performance_fee_spread_pct",))


def _drop_orphans(readings: Readings, claimed: set[str]) -> None:
    if "exit_fee_period_ends" in readings and _values(readings, "exit_fee_clock") == {"holding"}:
        _drop(readings, ("exit_fee_clock",))
    if "plan_min_instalment_eur" in claimed and "plan_min_instalment_eur" not in readings:
        _drop(readings, ("fixed_fee_plan_",))
    if "rebalancing_threshold_pct" not in readings:
        _drop(readings, ("rebalancing_",))


def _choose_indices(readings: Readings) -> None:
    """Names read with their weights prevail; two spellings conflict only if the weights do."""
    if indices := readings.get("benchmark_indices"):
        indices = [r for r in indices if r.claims[0].term == "benchmark_weights_pct"] or indices
        agreed = len(_values(readings, "benchmark_weights_pct")) <= 1
        readings["benchmark_indices"] = indices[:1] if agreed else indices


def _choose_register_number(readings: Readings) -> None:
    """A manager has a number in each section of the register; the fund's kind says which is meant."""
    if numbers := readings.get("manager_register_no"):
        section = "oicvm" if _values(readings, "fund_kind") == {"ucits"} else "fia"
        fitting = (reading for reading in numbers if reading.claims[0].part == section)
        readings["manager_register_no"] = [next(fitting, numbers[0])]


def make_consistent(readings: Readings, claimed: set[str]) -> None:
    """`claimed` are the terms that the document states for any class."""
    _drop_details_of_absent_charges(readings, claimed)
    _fit_kind_of_fund(readings)
    _fit_performance_model(readings)
    _drop_orphans(readings, claimed)
    _choose_indices(readings)
    _choose_register_number(readings)
