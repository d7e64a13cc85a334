"""Cells of Datasette's own tables and canned queries: with their units, and linked to the workbench."""

import json
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any

from markupsafe import Markup

from regolario.db.catalogue import SUMMARISED
from regolario.schema import CATALOGUE, TermSpec, Unit, format_value
from regolario.web.site import Site

# Columns are known by their name in the wide view, or by their label in a canned query.
_TERMS = {
    **{key: spec for name, spec in SUMMARISED.items() for key in (name, spec.label)},
    **dict.fromkeys(("highest_entry_fee_pct", "Highest entry fee"), CATALOGUE["entry_fee_pct"]),
    "highest_exit_fee_pct": CATALOGUE["exit_fee_pct"],
}
_TERM_LISTS = ("reviewed_terms", "conflicting_terms", "ocr_terms")
_OF_CLASSES = (None, "classes_in_force", "terms_in_force")
_LINK = Markup('<a href="{}">{}</a>')
_WORDS = {choice: format_value(name, choice) for name, spec in CATALOGUE.items() for choice in spec.choices}

# For tables.js, since no hook words the values of a facet.
WORDS_SCRIPT = f"window.regolarioWords = {json.dumps(_WORDS)};"


def _with_unit(spec: TermSpec, value: Any) -> str:
    if spec.unit is Unit.TEXT or spec.unit is Unit.TIME:
        return str(value)
    if spec.unit is Unit.FLAG:
        return format_value(spec.name, bool(value))
    if spec.unit is Unit.CHOICE:
        return format_value(spec.name, value)
    items = str(value).split("; ")
    if spec.unit is Unit.DATE:
        return format_value(spec.name, tuple(date.fromisoformat(i) if "-" in i else i for i in items))
    numbers = tuple(map(Decimal, items))
    return format_value(spec.name, None if spec.charge and not any(numbers) else numbers)


def _either(row: Any, name: str, label: str) -> Any:
    for key in (name, label):
        with suppress(LookupError):
            return row[key]
    return None


def _link(site: Site, row: Any, term: str | None, text: str) -> Markup | str:
    if not isinstance(fund_id := _either(row, "fund_id", "Fund no."), int):
        return text
    if term not in CATALOGUE:
        return _LINK.format(site.url(f"/fund/{fund_id}"), text)
    share_class = {"class": _either(row, "share_class", "Class")}
    return _LINK.format(site.url(f"/fund/{fund_id}/term/{term}", **share_class), text)


def shown(site: Site, table: str | None, row: Any, column: str, value: Any) -> Markup | str | None:
    """None leaves the cell to Datasette."""
    if table not in _OF_CLASSES or isinstance(value, bytes):
        return None
    try:
        if column in _TERM_LISTS:
            return "; ".join(CATALOGUE[name].label for name in json.loads(value))
        if column in ("fund", "Fund") and value:
            return _link(site, row, None, str(value))
        if column == "shown":
            return _link(site, row, row["term"], str(value))
        if (spec := _TERMS.get(column)) and value is None:
            lack = "in conflict" if f"{spec.label} in conflict" in row["Remarks"] else "not found"
            return _link(site, row, spec.name, Markup('<span class="lacking">{}</span>').format(lack))
        if spec:
            return _link(site, row, spec.name, _with_unit(spec, value))
    except (ArithmeticError, LookupError, TypeError, ValueError):
        # Someone's own query may put anything under these names, and a view may be shown in part.
        return None
    return None
