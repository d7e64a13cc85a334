"""Gives the bare numbers of a table cell the unit that its labels or its lead-in announce."""

import re
from datetime import time
from decimal import Decimal

from regolario.extract.binding.passage import Frame
from regolario.extract.mentions.mention import DAYS, MONEY, MONTHS, PERCENT, TIME, YEARS

_HEADER_UNITS = (
    (PERCENT, Decimal("0.01"), re.compile(r"\bbps?\b|punti base|basis point")),
    (PERCENT, Decimal(1), re.compile(r"%|percentual|per cento|\bpes[oi]\b")),
    (MONEY, Decimal(10**6), re.compile(r"milioni|\bmln\b")),
    (MONEY, Decimal(1), re.compile(r"€|\beuro?\b")),
    (YEARS, Decimal(1), re.compile(r"\bann[io]\b")),
    (MONTHS, Decimal(1), re.compile(r"\bmesi\b")),
    (DAYS, Decimal(1), re.compile(r"\bgiorni\b|\bgg\b")),
    (MONEY, Decimal(1), re.compile(r"import[oi]|scaglion|versament|\brata\b|ammontare|diritt|fasci[ae]")),
)
_UNIT_ANNOUNCED = re.compile(
    r"(?<!\d)%|percentual|(?<!\d )punti base|(?:in |\()(?:euro|€)|importi minimi|diritti fissi"
)
_HOURS = re.compile(r"\bor[ae]\b|orari|cut.?off")
_CLOCK = re.compile(r"(?:[01]?\d|2[0-3])[.,][0-5]\d")
_IMPLIED_UNITS = ((("duration",), "anni"), (("assets",), "%"))


def _convert(bare: Frame, unit: str, factor: Decimal) -> None:
    for mention in bare:
        if not mention.is_a("dash"):
            mention.unit, mention.tags = unit, frozenset((unit,))
            mention.value *= factor
            mention.low = None if mention.low is None else mention.low * factor
        elif unit == MONEY:
            mention.tags |= {"blank_amount"}


def give_units(bare: Frame, cell: str, labels: list[str], concepts: Frame, lead_in: str) -> None:
    """The texts are folded; `concepts` are the mentions in the labels."""
    if _CLOCK.fullmatch(cell) and any(map(_HOURS.search, labels)):
        hour, minute = map(int, cell.replace(",", ".").split("."))
        bare[0].unit, bare[0].tags, bare[0].value = TIME, frozenset((TIME,)), time(hour, minute)
        return
    announced = " ".join(_UNIT_ANNOUNCED.findall(lead_in))
    implied = next((unit for tags, unit in _IMPLIED_UNITS if any(m.is_a(*tags) for m in concepts)), "")
    for text in (*labels, announced, implied):
        for unit, factor, pattern in _HEADER_UNITS:
            if pattern.search(text):
                _convert(bare, unit, factor)
                return
