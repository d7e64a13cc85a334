"""Whether a changed term is favourable, adverse or neutral to investors."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import zip_longest
from typing import Any, Literal, NamedTuple, get_args

from regolario.calc.figures import CENT, ZERO
from regolario.schema import CATALOGUE, ShareClass, State, effective_value
from regolario.schema.diff import TermChange
from regolario.schema.units import Frequency

Verdict = Literal["favourable", "adverse", "neutral", "undetermined"]

# A text that lacks one of these sets no bound; lacking any other figure is like setting it to zero.
_UNBOUNDED_IF_ABSENT = (
    *("_fee_max_eur", "_fee_max_pct", "_multiple", "fee_cap_pct", "_cutoff", "gate_pct", "_payment_days"),
    *("large_redemption_pct", "large_redemption_eur", "suspension_threshold_pct", "suspension_max_months"),
    *("distribution_max_pct", "switch_settlement_days", "large_redemption_delay_days"),
)
_CHARACTER = ("benchmark_weights_pct", "benchmark_indices", "currency", "reserved")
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


def rate_of(name: str) -> str | None:
    """The rate that this term qualifies, or is."""
    rate = f"{CATALOGUE[name].group}_pct"
    own = name.startswith(("benchmark_", "fee_cap_"))
    return rate if rate in CATALOGUE and CATALOGUE[rate].charge and not own else None


def judge(change: TermChange, siblings: Sequence[TermChange]) -> Judgement:
    """`siblings` are all the changes to the same class."""
    name, spec = change.term, change.spec
    rate = next((other for other in siblings if other.term == rate_of(name)), None)
    if rate and rate is not change and rate.certain and _charged(rate.old.value) != _charged(rate.new.value):
        return Judgement(judge(rate, ()).verdict, f"It comes and goes with the {rate.spec.label.lower()}.")
    if not change.certain:
        return Judgement("undetermined", _DOUBTS[change.kind])
    if change.kind == "changed" and name in _ENTRY_SCALE:
        return _judge_scale(change, *_ENTRY_SCALE[:2], "amounts")
    if change.kind == "changed" and name in _EXIT_SCALE:
        return _judge_scale(change, *_EXIT_SCALE, "holding periods")
    old, new = change.old.value, change.new.value
    if name == "nav_frequency" and old and new:
        if get_args(Frequency).index(new) < get_args(Frequency).index(old):
            return Judgement("favourable", "Orders are priced more often.")
        return Judgement("adverse", "Orders are priced less often.")
    if spec.adverse == "any" or name in _CHARACTER:
        what = "replaces or renames the manager" if name == "manager" else "alters the fund's character"
        return Judgement("adverse", f"It {what}, and so counts as adverse whichever way it goes.")
    if spec.adverse is None:
        return Judgement("neutral", "By itself it makes investors neither better nor worse off.")
    return _judge_direction(change)


def _charged(rate: Any) -> bool:
    return any(rate) if isinstance(rate, tuple) else bool(rate)


def _judge_direction(change: TermChange) -> Judgement:
    spec, old, new = change.spec, change.old.value, change.new.value
    if old is not None and new is not None:
        rose = new > old
        moved = {
            "time": ("earlier", "later"),
            "days": ("shorter", "longer"),
            "flag": ("withdrawn", "granted"),
        }
        how = moved.get(spec.unit.value, ("lower", "higher"))[rose]
    else:
        unbounded = change.term.endswith(_UNBOUNDED_IF_ABSENT)
        if not unbounded and not _charged(old) and not _charged(new):
            return Judgement("neutral", "Nothing is due or required either way.")
        rose = (new is not None) != unbounded
        how = "new" if old is None else "dropped"
    noun = "charge" if spec.charge else "condition"
    if rose == (spec.adverse == "higher"):
        return Judgement(
            "adverse", f"The {noun} is {how}{'' if spec.charge else ', to the cost of investors'}."
        )
    return Judgement(
        "favourable", f"The {noun} is {how}{'' if spec.charge else ', to the good of investors'}."
    )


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
