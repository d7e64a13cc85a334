"""Numbers, dates and times as people type them, the Italian way or ISO. Nothing ambiguous is guessed."""

import re
from datetime import date, datetime, time
from decimal import Decimal
from typing import Literal
from zoneinfo import ZoneInfo

from regolario.schema.errors import RegolarioError

__all__ = [
    "ITALY",
    "DecimalMark",
    "InvalidInput",
    "decimal_mark",
    "parse_amount",
    "parse_date",
    "parse_day_or_moment",
    "parse_flag",
    "parse_moment",
    "parse_number",
    "parse_percent",
    "parse_quantity",
    "parse_time",
    "parse_units",
]

ITALY = ZoneInfo("Europe/Rome")

DecimalMark = Literal[",", "."]

_LONGEST = 60
_MOST_DIGITS = 15
_EURO = re.compile(r"€|euro?", re.IGNORECASE)
_SPELLINGS: dict[DecimalMark, re.Pattern[str]] = {
    ",": re.compile(r"([+-]?)([0-9]*|[1-9][0-9]{0,2}(?:[. '][0-9]{3})+)(?:,([0-9]+))?"),
    ".": re.compile(r"([+-]?)([0-9]*|[1-9][0-9]{0,2}(?:[, '][0-9]{3})+)(?:\.([0-9]+))?"),
}
_MONTH_NAMES = (
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "january february march april may june july august september october november december",
)
_MONTHS = {
    spelling: number
    for names in _MONTH_NAMES
    for number, name in enumerate(names.split(), 1)
    for spelling in (name, name[:3])
}
_FLAGS = {
    **dict.fromkeys(("yes", "y", "true", "sì", "si", "si'", "s", "vero", "1"), True),
    **dict.fromkeys(("no", "n", "false", "falso", "0"), False),
}
_YEAR_FIRST = re.compile(r"(?P<year>\d{4})([-/.]?)(?P<month>\d\d?)\2(?P<day>\d\d?)")
_DAY_FIRST = re.compile(r"(?P<day>\d\d?)[°º]?[-/. ](?P<month>\d\d?|[a-z]+)[-/. ](?P<year>\d{4}|\d\d)")
_TIME = re.compile(r"(?:ore )?(\d\d?)(?:[:.,](\d\d)(?:[:.](\d\d)(?:\.(\d{1,6}))?)?)?")
_MOMENT = re.compile(
    r"(?P<day>.{6,}?)(?:t|,? (?:alle )?(?:ore )?)(?P<time>\d\d?(?:[:.,]\d+){0,3})"
    r" ?(?P<zone>z|[+-]\d\d:?\d\d)?"
)


class InvalidInput(RegolarioError, ValueError):
    """Something typed that cannot be read, or can be read in two ways."""


def _tidy(text: str) -> str:
    tidy = " ".join(text.split()).replace("−", "-").replace("’", "'").lower()
    if len(tidy) > _LONGEST:
        raise InvalidInput(f"'{tidy[:20]}…' is too long for a number or a date")
    return tidy


def _readings(text: str) -> dict[DecimalMark, Decimal]:
    """The number under each decimal mark with which it is well formed."""
    bare = re.sub(r"^([+-]) +", r"\1", _EURO.sub("", _tidy(text)).strip())
    found = {}
    for mark, spelling in _SPELLINGS.items():
        match = spelling.fullmatch(bare)
        if match and (match[2] or match[3]):
            whole = re.sub(r"\D", "", match[2]) or "0"
            if len(whole.lstrip("0")) > _MOST_DIGITS:
                raise InvalidInput(f"'{bare}' is too large")
            found[mark] = Decimal(f"{match[1]}{whole}.{match[3] or ''}")
    if not found:
        raise InvalidInput(f"'{_tidy(text)}' is not a number; write it like 1234,50 or 1234.50")
    return found


def decimal_mark(text: str) -> DecimalMark | None:
    """The decimal mark that this number proves its writer to use, if it proves one."""
    readings = _readings(text)
    return next(iter(readings)) if len(readings) == 1 else None


def parse_number(text: str, *, mark: DecimalMark | None = None) -> Decimal:
    """A number with this decimal mark; without one, a number that reads one way only."""
    readings = _readings(text)
    if mark is not None:
        if mark not in readings:
            raise InvalidInput(f"'{_tidy(text)}' is not a number with '{mark}' as its decimal mark")
        return readings[mark]
    small, large = min(readings.values(), key=abs), max(readings.values(), key=abs)
    if small != large:
        plain = f"{small.normalize():f}"
        if len(plain.partition(".")[2]) == 3:
            plain += "0"
        raise InvalidInput(
            f"'{_tidy(text)}' is ambiguous: the mark may separate thousands or decimals; "
            f"write {large:f} or {plain}"
        )
    return small


def parse_amount(text: str) -> Decimal:
    """Euros: 10000.50, 10.000,50 or € 1.000.000. A lone mark before three digits (10.000) is ambiguous."""
    return parse_number(text)


def parse_quantity(text: str) -> Decimal:
    """A unit value or another small number. It may run to thousandths, so a lone mark is the decimal one."""
    return min(_readings(text).values(), key=abs)


def parse_units(text: str) -> Decimal:
    """A number of units. 999.500 runs to thousandths, but 1.000 is as likely to be a thousand."""
    units = parse_quantity(text)
    return parse_number(text) if units == units.to_integral_value() else units


def parse_percent(text: str) -> Decimal:
    """A rate in percent, with or without its sign: 1,25%, 1.250 or -2."""
    return parse_quantity(text.strip().removesuffix("%"))


def parse_date(text: str) -> date:
    """2025-04-24, or day first: 24/04/2025, 24.4.2025, 24 aprile 2025."""
    tidy = _tidy(text)
    match = _YEAR_FIRST.fullmatch(tidy) or _DAY_FIRST.fullmatch(tidy)
    if match and tidy.isdigit() and len(tidy) != len("yyyymmdd"):
        match = None
    if not match or not (match["month"].isdigit() or match["month"] in _MONTHS):
        raise InvalidInput(f"'{tidy}' is not a date; write it like 24/04/2025 or 2025-04-24")
    if len(match["year"]) == 2:
        raise InvalidInput(f"'{tidy}' is ambiguous: write the year with four digits")
    year, day = int(match["year"]), int(match["day"])
    month = _MONTHS.get(match["month"]) or int(match["month"])
    if not 1900 <= year <= 2200:
        raise InvalidInput(f"'{tidy}' is not a date between 1900 and 2200")
    try:
        return date(year, month, day)
    except ValueError:
        hint = "; the day comes before the month" if month > 12 and match.re is _DAY_FIRST else ""
        raise InvalidInput(f"'{tidy}' is not a day of the calendar{hint}") from None


def parse_time(text: str) -> time:
    """15:30, 15.30, ore 15 or 15:30:01."""
    tidy = _tidy(text)
    match = _TIME.fullmatch(tidy)
    if match:
        hour, minute, second = (int(part or 0) for part in match.groups()[:3])
        if hour < 24 and minute < 60 and second < 60:
            return time(hour, minute, second, int((match[4] or "").ljust(6, "0")))
    raise InvalidInput(f"'{tidy}' is not a time of day; write it like 15:30")


def parse_day_or_moment(text: str) -> date | datetime:
    """A date alone, or a date and time as `parse_moment` reads them."""
    tidy = _tidy(text)
    match = None if _DAY_FIRST.fullmatch(tidy) else _MOMENT.fullmatch(tidy)
    if not match:
        return parse_date(text)
    moment = datetime.combine(parse_date(match["day"]), parse_time(match["time"]))
    if not match["zone"]:
        return moment.replace(tzinfo=ITALY)
    try:
        return datetime.fromisoformat(moment.isoformat() + match["zone"].upper()).astimezone(ITALY)
    except ValueError:
        raise InvalidInput(f"'{match['zone']}' is not an offset from UTC") from None


def parse_moment(text: str) -> datetime:
    """A date and time, returned in Italian time, which it is taken to be unless it carries an offset."""
    moment = parse_day_or_moment(text)
    if not isinstance(moment, datetime):
        raise InvalidInput(f"'{_tidy(text)}' has no time of day; write it like {moment:%d/%m/%Y} 15:30")
    return moment


def parse_flag(text: str) -> bool:
    if (tidy := _tidy(text)) not in _FLAGS:
        raise InvalidInput(f"'{tidy}' is neither yes nor no")
    return _FLAGS[tidy]
