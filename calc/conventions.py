"""Choices that regulations leave open. A result lists each one that it relied on."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Literal, Self

from pydantic import Field, ValidationError

from regolario.schema.evidence import Frozen
from regolario.schema.typed import InvalidInput
from regolario.schema.units import DayKind, Frequency


class Conventions(Frozen):
    """Each description is the sentence shown to the reader, with the value in place of `{}`."""

    rounding: Literal["half_up", "half_even", "down"] = Field(
        default="half_up", description="Euro amounts are rounded to the cent: {}."
    )
    unit_decimals: int = Field(default=3, ge=0, le=8, description="Units are rounded down to {} decimals.")
    nav_decimals: int = Field(
        default=3, ge=0, le=8, description="Unit values are rounded down to {} decimals."
    )
    day_count: Literal["actual/actual", "actual/365", "actual/360"] = Field(
        default="actual/actual", description="Yearly rates accrue on calendar days, {}."
    )
    days: DayKind = Field(default="calendar", description="Days whose kind is not stated are {} days.")
    off_premises_days: int = Field(
        default=7,
        ge=0,
        le=60,
        description="An off-premises contract is suspended for the {} days after signature (art. 30(6) TUF).",
    )
    band_gap: Literal["refused", "lower", "higher"] = Field(
        default="refused", description="Band for an amount that falls between two entry-fee bands: {}."
    )
    switch_entry_fee: bool = Field(
        default=False, description="The entry fee of the fund entered is charged on a switch: {}."
    )
    depositary_floor: Literal["whole_fee", "last_part"] = Field(
        default="whole_fee",
        description="The depositary's floor may cover the whole fee or its last part alone; taken: {}.",
    )
    crystallisation: Frequency = Field(
        default="yearly",
        description="No crystallisation period was found for the performance fee; taken: {}.",
    )
    benchmark_tax_pct: Decimal = Field(
        default=Decimal(0),
        ge=0,
        le=100,
        description="The benchmark is compared net of tax; the index return given is reduced by {}%.",
    )
    duration_over: Literal["portfolio", "debt"] = Field(
        default="portfolio", description="Duration is averaged over the {}; shares and cash have none."
    )
    trust_silence: bool = Field(
        default=False,
        description="A term that was not found is absent, although pages or figures are unread: {}.",
    )

    @classmethod
    def from_text(cls, values: Mapping[str, str]) -> Self:
        """Conventions as typed on a command line or in a form."""
        for name in values:
            if name not in cls.model_fields:
                raise InvalidInput(
                    f"there is no convention '{name}'; choose from {', '.join(cls.model_fields)}"
                )
        try:
            return cls.model_validate({name: text.replace(",", ".") for name, text in values.items()})
        except ValidationError as error:
            first = error.errors()[0]
            raise InvalidInput(f"convention {first['loc'][0]}: {first['msg']}") from None

    def sentence(self, name: str) -> str:
        value = getattr(self, name)
        shown = ("yes" if value else "no") if isinstance(value, bool) else str(value).replace("_", " ")
        return (type(self).model_fields[name].description or "").format(shown)
