"""A figure, concept or name at a place in the text."""

from dataclasses import dataclass
from typing import Any

# The tags of figures. Every other tag is a concept of the vocabulary, or FUND or CLASS.
PERCENT = "#percent"
MONEY = "#money"
DATE = "#date"
TIME = "#time"
DAYS = "#days"
MONTHS = "#months"
YEARS = "#years"
NUMBER = "#number"
NIL = "nil"
FUND = "@fund"
CLASS = "@class"

DURATIONS = frozenset({DAYS, MONTHS, YEARS})


@dataclass(slots=True, eq=False)
class Mention:
    """`unit` is set for a figure; a range such as "dal 10 al 40%" has its lower end in `low`."""

    start: int
    end: int
    tags: frozenset[str]
    unit: str = ""
    value: Any = None
    low: Any = None
    ordinal: bool = False
    is_yearly: bool = False
    day_kind: str | None = None
    in_words: Any = None

    def is_a(self, *tags: str) -> bool:
        return not self.tags.isdisjoint(tags)


def figure(start: int, end: int, unit: str, value: Any) -> Mention:
    return Mention(start, end, frozenset((unit,)), unit, value)
