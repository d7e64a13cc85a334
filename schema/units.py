"""The kinds of value a term can hold, with their valid ranges."""

from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Annotated, Literal

from pydantic import Field, StringConstraints

Percent = Annotated[Decimal, Field(ge=0, le=100)]
FeeRate = Annotated[Decimal, Field(ge=0, le=15)]
Exposure = Annotated[Decimal, Field(ge=0, le=1000)]
Euros = Annotated[Decimal, Field(ge=0, le=10**12)]
Years = Annotated[Decimal, Field(ge=0, le=100)]
Multiple = Annotated[Decimal, Field(gt=0, le=100)]
Days = Annotated[int, Field(ge=0, le=3660)]
Count = Annotated[int, Field(ge=0, le=100_000)]
Year = Annotated[int, Field(ge=1900, le=2200)]
DayOfMonth = Annotated[int, Field(ge=1, le=31)]
DateOrYear = Annotated[Year | date, Field(union_mode="left_to_right")]
Text = Annotated[str, StringConstraints(min_length=1, max_length=500)]
MonthDay = Annotated[str, StringConstraints(pattern=r"^(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$")]

Frequency = Literal["daily", "weekly", "fortnightly", "monthly", "quarterly", "half_yearly", "yearly"]
DayKind = Literal["working", "calendar"]
Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday"]
AssetBase = Literal["net_assets", "average_net_assets", "lower_of_last_and_average"]


class Unit(StrEnum):
    """How a value is shown and typed in. A list of values has the unit of its items."""

    PERCENT = "percent"
    PERCENT_A_YEAR = "percent_a_year"
    EUR = "eur"
    DAYS = "days"
    MONTHS = "months"
    YEARS = "years"
    TIMES = "times"
    NUMBER = "number"
    DATE = "date"
    TIME = "time"
    FLAG = "flag"
    CHOICE = "choice"
    TEXT = "text"
