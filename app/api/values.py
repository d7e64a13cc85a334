"""The arguments of the API: exact numbers and dates, or text as the commands take it."""

import inspect
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import partial, wraps
from numbers import Integral
from typing import Annotated, Any, ParamSpec, TypeVar, get_args, get_origin

from regolario.schema import typed
from regolario.schema.typed import InvalidInput

P = ParamSpec("P")
R = TypeVar("R")

Converter = Callable[[Any], Any]


def no_float(value: Any) -> Any:
    if isinstance(value, float):
        raise InvalidInput(f"{value} is a float, which is not exact; give a Decimal, an int or text")
    return value


def _whole(value: Any) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InvalidInput(f"{value!r} is not a whole number")
    return int(value)


def _number(parse: Callable[[str], Decimal], value: Any) -> Decimal:
    if isinstance(no_float(value), str):
        return parse(value)
    if isinstance(value, Decimal) and value.is_finite():
        return value
    if isinstance(value, Integral) and not isinstance(value, bool):
        return Decimal(int(value))
    raise InvalidInput(f"{value!r} is not a number")


def _when(value: Any) -> date | datetime:
    if isinstance(value, str):
        return typed.parse_day_or_moment(value)
    if not isinstance(value, date):
        raise InvalidInput(f"{value!r} is not a date")
    return value.astimezone(typed.ITALY) if isinstance(value, datetime) and value.tzinfo else value


def day(value: Any) -> date:
    when = _when(value)
    return when.date() if isinstance(when, datetime) else when


def _flag(value: Any) -> bool:
    if value not in (True, False):
        raise InvalidInput(f"{value!r} is neither True nor False")
    return bool(value)


euros = partial(_number, typed.parse_amount)
quantity = partial(_number, typed.parse_quantity)
percent = partial(_number, typed.parse_percent)


def _percents(items: Any) -> list[Decimal]:
    if isinstance(items, str) or not isinstance(items, Iterable):
        raise InvalidInput(f"{items!r} is not a list")
    return list(map(percent, items))


def _percents_by_name(items: Mapping[str, Any]) -> dict[str, Decimal]:
    return {name: percent(item) for name, item in items.items()}


Number = Decimal | int | str
Euros = Annotated[Number, euros]
Quantity = Annotated[Number, quantity]
Units = Annotated[Number, partial(_number, typed.parse_units)]
Percent = Annotated[Number, percent]
Percents = Annotated[Sequence[Number], _percents]
PercentsByName = Annotated[Mapping[str, Number], _percents_by_name]
Whole = Annotated[int, _whole]
Flag = Annotated[bool, _flag]
Day = Annotated[date | str, day]
When = Annotated[datetime | date | str, _when]
File = str | os.PathLike[str]
# A CSV or xlsx file, or its rows.
Dated = File | Iterable[tuple[date | str, Number]]


def named(name: str, convert: Converter, value: Any) -> Any:
    """The converted value; an error names the argument."""
    try:
        return convert(value)
    except InvalidInput as error:
        raise InvalidInput(f"{name}: {error}") from None


def _converter(annotation: Any) -> Converter | None:
    kinds = (annotation, *get_args(annotation))
    return next((kind.__metadata__[0] for kind in kinds if get_origin(kind) is Annotated), None)


def converting(function: Callable[P, R]) -> Callable[P, R]:
    """Convert each keyword argument as its annotation says."""
    parameters = inspect.signature(function).parameters
    converters = {name: _converter(parameter.annotation) for name, parameter in parameters.items()}

    @wraps(function)
    def converted(*arguments: P.args, **keywords: P.kwargs) -> R:
        for name, value in keywords.items():
            if (convert := converters.get(name)) and not (value is None and parameters[name].default is None):
                keywords[name] = named(name, convert, value)
        return function(*arguments, **keywords)

    return converted
