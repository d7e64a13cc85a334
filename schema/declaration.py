"""How a term is declared: one field of a group, carrying its catalogue entry."""

from dataclasses import dataclass
from typing import Any, Literal

from pydantic import Field

from regolario.schema.evidence import Term
from regolario.schema.units import Unit

Direction = Literal["higher", "lower", "any"]

NOT_FOUND: Term[Any] = Term()


@dataclass(frozen=True)
class Declaration:
    name: str
    unit: Unit
    label: str
    label_it: str
    meaning: str
    adverse: Direction | None
    expected: bool
    charge: bool
    detail: bool


def term(
    name: str,
    unit: Unit,
    label: str,
    label_it: str,
    meaning: str,
    *,
    adverse: Direction | None = None,
    expected: bool = False,
    charge: bool = False,
    detail: bool = False,
) -> Any:
    """Declare a term; `TermSpec` explains the options. `{}` in a text stands for the group's own name."""
    field: Any = Field(default_factory=lambda: NOT_FOUND, description=meaning)
    adverse = adverse or ("higher" if charge else None)
    field.metadata.append(
        Declaration(name, unit, label, label_it, meaning, adverse, expected, charge, detail)
    )
    return field
