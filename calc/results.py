"""What every result carries: its steps and its assumptions."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any, TypedDict

from regolario.schema import Evidence, plain


def cited(clause: str) -> str:
    """“clause B.3.1”, but “art. 7” and “§ 4” say what they are."""
    return clause if clause.startswith(("art.", "§")) else f"clause {clause}"


@dataclass(frozen=True)
class Step:
    """One line of working. `corrected`: a person reviewed the term; `supplied`: the caller gave it."""

    what: str
    arithmetic: str
    term: str | None = None
    clause: str | None = None
    evidence: Evidence | None = None
    corrected: bool = False
    ocr: bool = False
    supplied: bool = False


@dataclass(frozen=True)
class Assumption:
    """Something the text does not settle. `name` is the term, convention or input that would settle it."""

    name: str
    text: str

    def __str__(self) -> str:
        return self.text


class Account(TypedDict):
    fund: str
    share_class: str | None
    steps: tuple[Step, ...]
    assumptions: tuple[Assumption, ...]


@dataclass(frozen=True, kw_only=True)
class Result:
    fund: str
    share_class: str | None
    steps: tuple[Step, ...] = field(repr=False)
    assumptions: tuple[Assumption, ...] = field(repr=False)

    def as_json(self) -> dict[str, Any]:
        """The result as JSON holds it: decimals as exact strings, dates in ISO form, the working last."""
        data: dict[str, Any] = _jsonable(self)
        working = {name: data.pop(name) for name in ("steps", "assumptions")}
        return data | working


def _jsonable(value: Any) -> Any:
    if isinstance(value, Evidence):
        return value.model_dump(include={"clause", "page", "quote", "start", "end"})
    if is_dataclass(value):
        return {part.name: _jsonable(getattr(value, part.name)) for part in fields(value)}
    if isinstance(value, Mapping):
        return {key: _jsonable(item) for key, item in value.items()}
    return [_jsonable(item) for item in value] if isinstance(value, tuple) else plain(value)
