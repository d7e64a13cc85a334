"""Whether a changed term is favourable, adverse or neutral to investors."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import zip_longest
from typing import Literal, NamedTuple, get_args

from regolario.calc.figures import CENT, ZERO
from regolario.schema import ShareClass, State, effective_value
from regolario.schema.diff import FundChange, TermChange, is_charged, rate_of
from regolario.schema.units import Frequency

Verdict = Literal["favourable", "adverse", "neutral", "undetermined"]

# A text that lacks one of these sets no bound; lacking any other figure is like setting it to zero.
_UNBOUNDED_IF_ABSENT = (
    *("_fee_max_eur", "_fee_max_pct", "_multiple", "fee_cap_pct", "_cutoff", "gate_pct", "_payment_days"),
    *("large_redemption_pct", "large_redemption_eur", "suspension_threshold_pct", "suspension_max_months"),
    *("distribution_max_pct", "switch_settlement_days", "large_redemption_delay_days"),
)
_CHARACTER = ("benchmark_weights_pct", "benchmark_indices", "currency", "reserved", "horizon_end_date")
_WORKINGS = (
    *("_fee_base", "performance_fee_model", "performance_fee_on_redemption", "placement_amortisation_years"),
    *("exit_fee_clock", "exit_fee_start_date", "exit_fee_period_ends"),
)
# The direction that hurts, for terms that only qualify another and so have none in the catalogue.
_ADVERSE_IF = {
    **dict.fromkeys(
        (
            *("amendment_spares_holdings", "amendment_favourable_at_once", "minimum_waivable"),
            *("exit_fee_to_fund", "withdrawal_offered", "withdrawal_partial", "distribution_last_year"),
        ),
        "lower",
    ),
    **dict.fromkeys(
        (
            *("distribution_optional", "distribution_first_year", "benchmark_net_of_tax"),
            *("large_redemption_inclusive", "short_holding_inclusive", "subscription_settlement_days"),
        ),
        "higher",
    ),
}
# For a frequency: what it times, and whether investors gain when it comes more often.
_FREQUENCIES = {
    "nav_frequency": ("Orders are priced", True),
    "distribution_frequency": ("Income is paid", True),
    "performance_fee_crystallisation": ("The performance fee becomes final", False),
}
_MOVES = {"time": ("earlier", "later"), "days": ("shorter", "longer"), "months": ("shorter", "longer")}
_ENTRY_SCALE = ("entry_fee_pct", "entry_fee_bands_eur", "entry_fee_band_starts_eur")
_EXIT_SCALE = ("exit_fee_pct", "exit_fee_period_months")
_DOUBTS = {
    "no_longer_found": "It was not found in the new text, but may stand there in other words.",
    "newly_found": "It was not found in the old text, but may have stood there in other words.",
    "conflict": "One of the texts gives it more than one value.",
}


class Judgement(NamedTuple):
    verdict: Verdict
    reason: str


def judge(change: TermChange, siblings: Sequence[TermChange]) -> Judgement:
    """`siblings` are all the changes to the same class."""
    name = change.term
    rate = next((other for other in siblings if other.term == rate_of(name)), None)
    if rate and rate is not change and _comes_or_goes(rate):
        return Judgement(judge(rate, ()).verdict, f"It comes and goes with the {rate.spec.label.lower()}.")
    if not change.certain:
        return Judgement("undetermined", _DOUBTS[change.kind])
    if change.kind == "changed" and name in _ENTRY_SCALE:
        return _judge_scale(change, *_ENTRY_SCALE[:2], "amounts")
    if change.kind == "changed" and name in _EXIT_SCALE:
        return _judge_scale(change, *_EXIT_SCALE, "holding periods")
    return _judge_choice(change) or _judge_direction(change)


def judge_fund_change(change: FundChange) -> Judgement:
    if change.kind.endswith("removed"):
        return Judgement("adverse", "Those who hold its units cannot keep them as they are.")
    return Judgement("neutral", "By itself it changes nothing for existing holdings.")


def _comes_or_goes(rate: TermChange) -> bool:
    return rate.certain and is_charged(rate.old.value) != is_charged(rate.new.value)


def _judgement(better: bool, reason: str) -> Judgement:
    return Judgement("favourable" if better else "adverse", reason)


def _judge_choice(change: TermChange) -> Judgement | None:
    """For the terms whose values are not simply higher or lower."""
    name, old, new = change.term, change.old.value, change.new.value
    if name in _FREQUENCIES and old and new:
        what, welcome = _FREQUENCIES[name]
        oftener = get_args(Frequency).index(new) < get_args(Frequency).index(old)
        return _judgement(oftener == welcome, f"{what} {'more' if oftener else 'less'} often.")
    if name.endswith("_day_kind") and change.spec.topic == "dealing" and old and new:
        return _judgement(new == "calendar", f"The period is now counted in {new} days.")
    if name == "unquantified_costs" and (more := set(new or ()) - set(old or ())):
        return Judgement("adverse", f"The fund bears costs that were not named: {'; '.join(sorted(more))}.")
    if name == "unquantified_costs" and set(old or ()) > set(new or ()):
        return Judgement("favourable", "The fund bears fewer kinds of cost.")
    if name == "end_date" and change.pair.old.term("fund_kind").value == "aif_closed":
        return Judgement("adverse", "It moves the day on which a closed fund repays its investors.")
    if name.endswith(_WORKINGS):
        return Judgement("adverse", "It changes how a charge is worked out, so that some may pay more.")
    if change.spec.adverse == "any" or name in _CHARACTER:
        what = "replaces or renames the manager" if name == "manager" else "alters the fund's character"
        return Judgement("adverse", f"It {what}, and so counts as adverse whichever way it goes.")
    return None


def _judge_direction(change: TermChange) -> Judgement:
    spec, old, new = change.spec, change.old.value, change.new.value
    adverse = spec.adverse or _ADVERSE_IF.get(spec.name)
    if adverse is None:
        return Judgement("neutral", "By itself it makes investors neither better nor worse off.")
    if old is not None and new is not None:
        rose = new > old
        flag = isinstance(new, bool)
        how = (("dropped", "new") if flag else _MOVES.get(spec.unit.value, ("lower", "higher")))[rose]
    else:
        unbounded = change.term.endswith(_UNBOUNDED_IF_ABSENT)
        if not unbounded and not is_charged(old) and not is_charged(new):
            return Judgement("neutral", "Nothing is due or required either way.")
        rose = (new is not None) != unbounded
        how = "new" if old is None else "dropped"
    better = rose != (adverse == "higher")
    if spec.charge:
        return _judgement(better, f"The charge is {how}.")
    return _judgement(better, f"It is {how}, which is {'better' if better else 'worse'} for investors.")


def _scale(share_class: ShareClass, rates: str, bounds: str) -> tuple[Sequence[Decimal], Sequence[Decimal]]:
    return effective_value(rates, share_class.term(rates)) or (), share_class.term(bounds).value or ()


def _rate_at(rates: Sequence[Decimal], bounds: Sequence[Decimal], point: Decimal) -> Decimal:
    band = sum(point > bound for bound in bounds)
    return rates[band] if band < len(rates) else ZERO


def _judge_scale(change: TermChange, rates: str, bounds: str, across: str) -> Judgement:
    """Rates and their bands are one scale: it is adverse if anyone pays more."""
    classes = (change.pair.old, change.pair.new)
    if any(c.term(rates).state in (State.NOT_FOUND, State.CONFLICT) for c in classes):
        return Judgement("undetermined", "The rates of this scale were not read in both texts.")
    old, new = (_scale(share_class, rates, bounds) for share_class in classes)
    if all(len(bands) >= len(steps) - 1 for steps, bands in (old, new)):
        points = [ZERO, *(bound + CENT for bound in (*old[1], *new[1]))]
        pairs = [(_rate_at(*old, point), _rate_at(*new, point)) for point in points]
    else:
        pairs = list(zip_longest(old[0], new[0], fillvalue=ZERO))
    dearer, cheaper = any(b > a for a, b in pairs), any(b < a for a, b in pairs)
    if dearer and cheaper:
        return Judgement("adverse", f"The charge is higher for some {across}, though lower for others.")
    if not dearer and not cheaper:
        return Judgement("neutral", f"The charge is the same for all {across}.")
    scope = "" if all(a != b for a, b in pairs) else f" for some {across}"
    return Judgement(
        "adverse" if dearer else "favourable", f"The charge is {'higher' if dearer else 'lower'}{scope}."
    )
