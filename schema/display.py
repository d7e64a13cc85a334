"""Values as people read them: with their units, and words for codes."""

from datetime import date, time
from decimal import Decimal
from typing import Any

from regolario.schema.evidence import State, Term
from regolario.schema.share_class import CATALOGUE
from regolario.schema.units import Unit

_WORDS = {
    "ucits": "UCITS (OICVM)",
    "aif_open": "open AIF (FIA aperto)",
    "aif_closed": "closed AIF (FIA chiuso)",
    "half_yearly": "half-yearly",
    "absolute_hwm": "absolute high-water mark",
    "relative_hwm": "relative high-water mark",
    "lower_of_last_and_average": "lower of last and average assets",
    "holding": "the subscription",
    "offer_end": "the end of the offer",
}
_COUNTED = {Unit.DAYS: "day", Unit.MONTHS: "month", Unit.YEARS: "year", Unit.TIMES: "time"}


def format_euros(amount: Decimal) -> str:
    """Whole amounts without cents, others with at least two decimals."""
    if amount == amount.to_integral_value():
        return f"€{amount:,.0f}"
    return f"€{amount:,.2f}" if amount == round(amount, 2) else f"€{amount.normalize():,f}"


def _format_item(unit: Unit, value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, date):
        return f"{value.day} {value:%B %Y}"
    if isinstance(value, time):
        return f"{value:%H:%M}"
    if unit is Unit.CHOICE:
        return _WORDS.get(value) or str(value).replace("_", " ")
    if unit is Unit.EUR:
        return format_euros(Decimal(value))
    text = f"{value.normalize():f}" if isinstance(value, Decimal) else str(value)
    if unit in _COUNTED:
        return f"{text} {_COUNTED[unit]}{'' if value == 1 else 's'}"
    return text + {Unit.PERCENT: "%", Unit.PERCENT_A_YEAR: "% a year"}.get(unit, "")


def format_value(name: str, value: Any) -> str:
    """A value of the named term; None is a term that does not apply."""
    spec = CATALOGUE[name]
    if value is None:
        return "not charged" if spec.charge else "does not apply"
    return "; ".join(
        _format_item(spec.unit, item) for item in (value if isinstance(value, tuple) else (value,))
    )


def format_term(name: str, term: Term[Any]) -> str:
    if term.state is State.NOT_FOUND:
        return "not found"
    if term.state is State.CONFLICT:
        return "in conflict: " + " or ".join(format_value(name, c.value) for c in term.candidates)
    return format_value(name, term.value)
