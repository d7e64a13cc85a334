"""What a person types for a correction: the term, its value and their own name."""

import re
from collections.abc import Callable
from typing import Any
from unicodedata import normalize

from regolario.db.errors import InvalidCorrection
from regolario.db.names import words
from regolario.schema import CATALOGUE, State, TermSpec, Unit, format_value
from regolario.schema.typed import (
    InvalidInput,
    parse_amount,
    parse_date,
    parse_percent,
    parse_quantity,
    parse_time,
)

_LONGEST_NAME = 200
_LONGEST_NOTE = 10_000
_SILENCES = {
    **dict.fromkeys(
        ("none", "n a", "not charged", "does not apply", "not applicable", "nessuna", "non prevista"),
        State.NOT_APPLICABLE,
    ),
    **dict.fromkeys(("not stated", "not found", "non indicato"), State.NOT_FOUND),
}
_FLAGS = {
    **dict.fromkeys(("yes", "true", "si", "vero"), True),
    **dict.fromkeys(("no", "false", "falso"), False),
}
_UNIT_WORDS = {
    Unit.PERCENT_A_YEAR: "a year|annuo|annua",
    Unit.DAYS: "days?|giorn[oi]",
    Unit.MONTHS: "months?|mes[ei]",
    Unit.YEARS: "years?|ann[oi]",
    Unit.TIMES: "times?|volt[ae]",
}
_PARSERS: dict[Unit, Callable[[str], Any]] = {
    Unit.PERCENT: parse_percent,
    Unit.PERCENT_A_YEAR: parse_percent,
    Unit.YEARS: parse_quantity,
    Unit.TIMES: parse_quantity,
    Unit.TIME: parse_time,
    Unit.DATE: parse_date,
    Unit.TEXT: str,
}


def find_term(name: str) -> TermSpec:
    """By its name or by either label."""
    wanted = words(name)
    for spec in (*filter(None, [CATALOGUE.get(name)]), *CATALOGUE.values()):
        if wanted in (words(spec.name), words(spec.label), words(spec.label_it)):
            return spec
    from rapidfuzz import fuzz, process

    spelled = {term: term.replace("_", " ") for term in CATALOGUE}
    matches = process.extract(
        " ".join(wanted), spelled, scorer=fuzz.token_sort_ratio, limit=3, score_cutoff=60
    )
    close = [term for _, _, term in matches]
    hint = f"; did you mean {' or '.join(close)}?" if close else "; `regolario schema --markdown` lists them"
    raise InvalidCorrection(f"there is no term '{name}'{hint}")


def _item(spec: TermSpec, text: str) -> Any:
    if spec.unit in (Unit.FLAG, Unit.CHOICE):
        spoken = {" ".join(words(text)): c for c in spec.choices for text in (c, format_value(spec.name, c))}
        options: dict[str, Any] = spoken or _FLAGS
        if (key := " ".join(words(text))) not in options:
            raise InvalidInput(f"'{text}' is not one of: {', '.join(spec.choices or ('yes', 'no'))}")
        return options[key]
    if spec.name == "end_date" and re.fullmatch("[0-9]{4}", text):
        return int(text)
    if spec.unit in _UNIT_WORDS:
        text = re.sub(f" ?(?:{_UNIT_WORDS[spec.unit]})$", "", text, flags=re.IGNORECASE)
    return _PARSERS.get(spec.unit, parse_amount)(text)


def read_value(spec: TermSpec, value: Any) -> tuple[State, Any]:
    """The state and value meant; the schema has yet to validate them."""
    if not isinstance(value, str):
        return (State.NOT_APPLICABLE if value is None else State.STATED), value
    text = " ".join(value.split())
    if silence := _SILENCES.get(" ".join(words(text))):
        return silence, None
    items = [item.strip() for item in (text.split(";") if spec.is_list else [text]) if item.strip()]
    if not items:
        raise InvalidCorrection(f"{spec.label}: give a value, or 'none' if the text says it does not apply")
    try:
        read = tuple(_item(spec, item) for item in items)
    except InvalidInput as error:
        hint = "; separate the items of a list with semicolons" if spec.is_list and ";" not in text else ""
        raise InvalidCorrection(f"{spec.label}: {error}{hint}") from None
    return State.STATED, read if spec.is_list else read[0]


def signed(by: str, note: str) -> dict[str, str]:
    """The columns that say who decided and why."""
    by, note = (normalize("NFC", text.encode(errors="replace").decode().strip()) for text in (by, note))
    if not 0 < len(by) <= _LONGEST_NAME:
        raise InvalidCorrection(f"give the reviewer's name, in at most {_LONGEST_NAME} characters")
    if len(note) > _LONGEST_NOTE:
        raise InvalidCorrection(f"the note is longer than {_LONGEST_NOTE:,} characters")
    return {"reviewer": by, "note": note}
