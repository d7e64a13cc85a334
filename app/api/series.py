"""Dated values for a calculation, from a spreadsheet or from (day, number) pairs."""

import os
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from regolario import inputs
from regolario.api import values
from regolario.api.values import Converter, Dated
from regolario.calc import Series
from regolario.schema.typed import DecimalMark, InvalidInput

_FILE = (str, os.PathLike)


def _points(name: str, rows: Any, convert: Converter) -> list[tuple[date, Decimal]]:
    pairs = list(rows.items() if hasattr(rows, "items") else rows)
    if not all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in pairs):
        raise InvalidInput(f"{name}: give a file, or pairs of a day and a number")
    return [(values.named(name, values.day, day), values.named(name, convert, n)) for day, n in pairs]


def unit_values(navs: Dated, decimal: DecimalMark | None) -> Series:
    if isinstance(navs, _FILE):
        return inputs.read_unit_values(Path(navs), decimal=decimal)
    return Series.of_levels(_points("navs", navs, values.quantity), name="navs")


def with_prices(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """A plan's arguments as the calculator takes them."""
    given = dict(arguments)
    if (navs := given.pop("navs")) is None:
        return given
    if given["nav"] is not None or given["yearly_return_pct"] is not None:
        raise InvalidInput("navs takes the place of nav and yearly_return_pct")
    return given | {"nav": unit_values(navs, given["decimal"])}


def _indices(index: Dated, decimal: DecimalMark | None) -> list[Series]:
    if isinstance(index, _FILE):
        return inputs.read_indices(Path(index), decimal=decimal)
    return [Series.of_levels(_points("indices", index, values.quantity), name="the index")]


def with_series(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """A simulation's arguments as the calculator takes them."""
    given = dict(arguments)
    names = ("gross_return_pct", "returns", "index_return_pct", "indices", "flows", "decimal")
    gross, returns, index, indices, flows, decimal = map(given.pop, names)
    if (gross is None) == (returns is None):
        raise InvalidInput("give either gross_return_pct or returns")
    if indices and index is not None:
        raise InvalidInput("give either index_return_pct or indices")
    if isinstance(returns, _FILE):
        gross = inputs.read_returns(Path(returns), decimal=decimal)
    elif returns is not None:
        gross = Series.of_returns(_points("returns", returns, values.percent), name="returns")
    each_index = [indices] if isinstance(indices, _FILE) else indices
    return given | {
        "gross": gross,
        "index": [series for source in each_index for series in _indices(source, decimal)] or index,
        "flows": inputs.read_flows(Path(flows), decimal=decimal)
        if isinstance(flows, _FILE)
        else _points("flows", flows, values.euros),
    }
