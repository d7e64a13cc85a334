"""A value together with the words it was read from."""

from datetime import datetime
from enum import StrEnum
from typing import Generic, Self, TypeVar

from pydantic import BaseModel, ConfigDict, NonNegativeInt, PositiveInt, model_validator

T = TypeVar("T")


class Frozen(BaseModel):
    # Deferred building keeps start-up short for commands that use few of the models.
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class Box(Frozen):
    """A rectangle on a page, as fractions of its width and height from the top left corner."""

    page: PositiveInt
    left: float
    top: float
    right: float
    bottom: float


class Evidence(Frozen):
    """Where a value stands. Offsets count characters in the document's text, like `Clause.start`."""

    clause: str
    clause_index: NonNegativeInt
    quote: str
    start: NonNegativeInt
    end: NonNegativeInt
    page: PositiveInt | None = None
    boxes: tuple[Box, ...] = ()
    ocr: bool = False


class State(StrEnum):
    STATED = "stated"
    NOT_APPLICABLE = "not_applicable"
    NOT_FOUND = "not_found"
    CONFLICT = "conflict"


class Candidate(Frozen, Generic[T]):
    """One of the readings of a term in conflict; no value means "does not apply"."""

    value: T | None
    evidence: Evidence


class Review(Frozen):
    """Marks a term that a person confirmed, corrected or supplied."""

    by: str
    at: datetime
    note: str = ""
    confirmed: bool = False


class Term(Frozen, Generic[T]):
    """One term of one share class. Only a stated term has a value."""

    state: State = State.NOT_FOUND
    value: T | None = None
    evidence: Evidence | None = None
    candidates: tuple[Candidate[T], ...] = ()
    review: Review | None = None

    @model_validator(mode="after")
    def _state_fits_content(self) -> Self:
        if (self.value is not None) != (self.state is State.STATED):
            raise ValueError("a term has a value exactly when it is stated")
        if self.state in (State.STATED, State.NOT_APPLICABLE) and self.evidence is None:
            raise ValueError("a stated term needs evidence")
        if bool(self.candidates) != (self.state is State.CONFLICT):
            raise ValueError("a term has candidates exactly when it is in conflict")
        return self
