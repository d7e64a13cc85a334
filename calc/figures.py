"""Checking the caller's numbers, and writing numbers into steps."""

from decimal import Decimal

from regolario.schema.typed import InvalidInput

ZERO = Decimal("0.00")
ONE = Decimal(1)
CENT = Decimal("0.01")

_SMALLEST = Decimal("0.000001")
LARGEST = Decimal(10**13)


def between(name: str, value: Decimal | int, least: Decimal | int, most: Decimal | int) -> Decimal:
    number = Decimal(str(value))
    if not number.is_finite() or not least <= number <= most:
        raise InvalidInput(f"{name} must be between {least} and {most}, not {number:f}")
    return number


def positive(name: str, value: Decimal | int) -> Decimal:
    number = Decimal(str(value))
    if number.is_finite() and number <= 0:
        raise InvalidInput(f"{name} must be above zero, not {number:f}")
    return between(name, number, _SMALLEST, LARGEST)


def money(name: str, value: Decimal | int, *, or_zero: bool = False) -> Decimal:
    """An amount in whole cents."""
    amount = ZERO if or_zero and value == 0 else positive(name, value)
    if amount != amount.quantize(CENT):
        raise InvalidInput(f"{name} has fractions of a cent: {amount:f}")
    return amount.quantize(CENT)


def figure(value: Decimal, places: int = 6) -> str:
    return f"{round(value, places).normalize() + 0:f}"


def percent(value: Decimal) -> str:
    return f"{figure(value)}%"


def euros(amount: Decimal) -> str:
    return f"{'-' if amount < 0 else ''}€{abs(amount):,.2f}"
