"""The calculators' page: a form, and the result with its steps and clauses."""

import asyncio
from datetime import date, datetime
from decimal import Decimal
from typing import Any, get_args

from datasette import Response

from regolario import calc
from regolario.calc.figures import euros
from regolario.db import NotFound, Store
from regolario.db.entry import find_term, read_value
from regolario.db.sql import Sql
from regolario.schema import CATALOGUE, RegolarioError, State
from regolario.schema.typed import InvalidInput, parse_date
from regolario.web import exports, listing
from regolario.web.calculators import CALCULATORS, Calculator
from regolario.web.exports import Column
from regolario.web.fields import Fields
from regolario.web.pages.compare import columns_named, fund_class
from regolario.web.rendering import day
from regolario.web.visit import Visit

_SUPPLIED, _CONVENTION = "set.", "convention."


def figure(record: Any, path: str) -> str:
    """An attribute of a result, or one further down, with its unit; empty where the inputs do not tell."""
    value = record
    for name in path.split("."):
        value = value[-1] if name == "-1" else getattr(value, name)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, date):
        return day(value)
    if not isinstance(value, Decimal):
        return "" if value is None else str(value)
    return f"{value:,f}" if "units" in name else f"€{value:,f}" if name.endswith("nav") else euros(value)


def _inputs(chosen: Calculator, query: Fields) -> tuple[dict[str, Any], dict[str, str]]:
    """The values that were given, and what is wrong with the others."""
    values: dict[str, Any] = {}
    faults = {}
    for field in chosen.fields:
        text = query.text(field.name)
        try:
            if text:
                values[field.name] = field.parse(text) if field.parse else query.flag(field.name)
            elif field.required:
                faults[field.name] = "this is needed"
        except InvalidInput as error:
            faults[field.name] = str(error)
    return values, faults


def _prefixed(query: Fields, prefix: str) -> dict[str, str]:
    return {name.removeprefix(prefix): query.text(name) for name in query.given if name.startswith(prefix)}


def _supplied(query: Fields) -> dict[str, Any]:
    values = {}
    for name, text in _prefixed(query, _SUPPLIED).items():
        spec = find_term(name)
        state, values[spec.name] = read_value(spec, text)
        if state is State.NOT_FOUND:
            raise InvalidInput(f"{spec.label}: give a value, or 'none' if it does not apply")
    return values


def _conventions() -> list[tuple[str, str, tuple[str, ...], str]]:
    """Each one's name, sentence, choices and default."""
    return [
        (
            name,
            (info.description or "").format("…"),
            ("yes", "no") if info.annotation is bool else get_args(info.annotation),
            ("yes" if info.default else "no") if info.annotation is bool else str(info.default),
        )
        for name, info in calc.Conventions.model_fields.items()
    ]


def _one_class(store: Store, reference: str, name: str, as_of: date | None) -> tuple[Column, bool]:
    """The class asked for, or else the fund's first, and whether there was no doubt about which."""
    named = [column for _, column in columns_named(store, [reference], as_of)]
    column = exports.columns_of(named[0].found, [name])[0] if name else named[0]
    return column, bool(name) or len(named) == 1


def _switch_targets(sql: Sql, column: Column) -> dict[str, str]:
    """The classes of the same text, to whose clauses every step can then be linked."""
    return {
        f"{fund_id}:{name or ''}": f"{fund}, class {name}" if name else fund
        for fund_id, fund, name in listing.classes_of(sql, column.version.document_id)
    }


def _run(chosen: Calculator, query: Fields, columns: list[Column], inputs: dict[str, Any]) -> calc.Result:
    own, *entered = map(fund_class, columns)
    conventions = calc.Conventions.from_text(_prefixed(query, _CONVENTION))
    return chosen.run(own.assuming(**_supplied(query)), *entered, conventions=conventions, **inputs)


async def calculator(visit: Visit, name: str = "subscribe") -> Response:
    if name not in CALCULATORS:
        raise NotFound(f"there is no calculator named '{name}'; choose from {', '.join(CALCULATORS)}")
    chosen, query = CALCULATORS[name], visit.query
    context: dict[str, Any] = {"CALCULATORS": CALCULATORS, "name": name, "calculator": chosen}
    if not query.text("fund"):
        choices = await visit.select(lambda _, sql: listing.choices(sql, query.text("find")))
        return visit.page("calculate_pick.html", choices=choices, **context)

    inputs, faults = _inputs(chosen, query)
    asked = query.flag("go") or bool(inputs)
    when = inputs.get("received") or inputs.get("start")
    as_of = query.typed("as_of", "As of", parse_date) or (when.date() if isinstance(when, datetime) else when)

    def read(store: Store, sql: Sql) -> tuple[list[Column], dict[str, str]]:
        column, certain = _one_class(store, query.text("fund"), query.text("class"), as_of)
        if not certain:
            faults["class"] = "choose the class"
        if name != "switch":
            return [column], {}
        targets = _switch_targets(sql, column)
        if query.text("to") not in targets:
            faults["to"] = "choose the fund or class entered"
            return [column], targets
        fund_id, _, share_class = query.text("to").partition(":")
        return [
            column,
            _one_class(store, f"{fund_id}@{column.version.document_id}", share_class, None)[0],
        ], targets

    columns, targets = await visit.select(read)
    result = error = None
    if asked and not faults:
        try:
            result = await asyncio.to_thread(_run, chosen, query, columns, inputs)
        except RegolarioError as refused:
            error = refused
    refusal = error if isinstance(error, calc.Refusal) else None
    wanted = [refusal.term] if isinstance(refusal, calc.MissingTerm | calc.ConflictingTerm) else []
    supplied = [term for term in dict.fromkeys([*_prefixed(query, _SUPPLIED), *wanted]) if term in CATALOGUE]
    assumed = dict.fromkeys(assumption.name for assumption in result.assumptions) if result else {}
    return visit.page(
        "calculate.html",
        422 if refusal else 400 if asked and not result else 200,
        column=columns[0],
        targets=targets,
        faults=faults if asked else {},
        result=result,
        error=error,
        refusal=refusal,
        charts=chosen.draw(result) if result else {},
        figure=figure,
        supplied=supplied,
        assumed=[term for term in assumed if term in CATALOGUE and term not in supplied],
        conventions=_conventions(),
        **context,
    )
