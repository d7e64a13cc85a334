"""Dates and times of day."""

import re
from datetime import date, time

from regolario.extract.mentions.mention import DATE, TIME, Mention, figure
from regolario.extract.mentions.numbers import cardinal

MONTH_NAMES = [
    "gennaio",
    "febbraio",
    "marzo",
    "aprile",
    "maggio",
    "giugno",
    "luglio",
    "agosto",
    "settembre",
    "ottobre",
    "novembre",
    "dicembre",
]
DAY_OF_YEAR = "#day_of_year"

_NUMBER_WORD_START = r"(?:prim|un|du|tre|qua|qui|cinq|se[idt]|ott|nov|di[ec]|dod|vent|mille|mezzo)"
_IN_WORDS = rf"(?: ?\((?:ore )?{_NUMBER_WORD_START}[a-z/0 ]{{0,40}}\))?"
_WRITTEN_DATE = re.compile(
    rf"(\d{{1,2}}|[a-z]{{3,12}}) ?°?{_IN_WORDS} (?:del mese di )?([a-z]{{2,9}}(?:- ?[a-z]{{2,7}})?)"
    rf"(?: (?:del |dell anno )?(\d{{4}}(?!\d)|duemila[a-z]{{0,20}}){_IN_WORDS})?"
)
_NUMERIC_DATE = re.compile(r"(\d{1,2})°?([/.-])(\d{1,2})\2(\d{4}|\d\d)(?![\d%]|[.,]\d)")
_RANGE_CLOSES = re.compile(r" (?:al |all |e il |e l )(?=\d\d?°? [a-z]+ \d{4})")
_ISO_DATE = re.compile(r"(\d{4})-(\d\d)-(\d\d)(?!\d)")
_CLOCK = re.compile(rf"(\d{{1,2}})(?:([:.,]| e (?=[0-5][05]\b))(\d\d))?(?!\d| ?%|[.,]\d){_IN_WORDS}")
_CLOCK_IN_WORDS = re.compile(r"([a-z]{3,14})(?: e ([a-z]{4,16}))?")
_HOUR_CUE = re.compile(r"\b(?:ore|h\.?) ?$")
NOON = "mezzogiorno"
_AT_THE_HOUR = re.compile(r"\b(?:(?:entro|oltre|dopo) le|(?:fino|sino|chiude) alle|(?:prima|tardi) delle) $")
_NOT_A_COUNT = re.compile(r"[,.;:)]| (?:del|dello|di|e|per|in punto)\b")
_DEADLINE_CUE = re.compile(r"\b(?:entro|oltre|dopo|alle|delle|dalle|orario|cut.?off)\W{1,3}(?:le )?$")
_YEARS = range(1900, 2201)
_LAST_SHORT_YEAR = 80  # "80" is 2080 and "81" is 1981


def _day(start: int, end: int, year: int, month: int, day: int) -> Mention | None:
    try:
        return figure(start, end, DATE, date(year, month, day)) if year in _YEARS else None
    except ValueError:
        return None


def _whole_number(word: str) -> int:
    return int(word) if word.isdigit() else cardinal(word) or 0


def _numeric_date(found: re.Match[str]) -> Mention | None:
    day, separator, month, digits = found.groups()
    year = int(digits)
    if len(digits) == 2:
        # 3.1.12 is a clause number; with dots, a short year needs a padded day and month.
        if separator != "/" and len(found[0]) < len("03.01.12"):
            return None
        year += 1900 if year > _LAST_SHORT_YEAR else 2000
    return _day(*found.span(), year, int(month), int(day))


def _written_date(text: str, found: re.Match[str]) -> Mention | None:
    month_name = found[2].replace("-", "").replace(" ", "")
    if month_name not in MONTH_NAMES:
        return None
    day = 1 if found[1] == "primo" else _whole_number(found[1])
    month = MONTH_NAMES.index(month_name) + 1
    if found[3]:
        return _day(*found.span(), _whole_number(found[3]), month, day)
    closing = _RANGE_CLOSES.match(text, found.end())
    last = date_at(text, closing.end()) if closing else None
    if last and last.unit == DATE:
        # "Dal 2 febbraio al 30 aprile 2026" says the year once.
        crosses_new_year = (month, day) > (last.value.month, last.value.day)
        return _day(*found.span(), last.value.year - crosses_new_year, month, day)
    return figure(*found.span(), DAY_OF_YEAR, (month, day)) if 1 <= day <= 31 else None


def date_at(text: str, start: int) -> Mention | None:
    if found := _ISO_DATE.match(text, start):
        return _day(start, found.end(), *map(int, found.groups()))
    if found := _NUMERIC_DATE.match(text, start):
        return _numeric_date(found)
    found = _WRITTEN_DATE.match(text, start)
    return _written_date(text, found) if found else None


def _time(start: int, end: int, hour: int, minute: int) -> Mention | None:
    if (hour, minute) == (24, 0):
        hour, minute = 23, 59
    return figure(start, end, TIME, time(hour, minute)) if hour < 24 and minute < 60 else None


def _is_cued(before: str, text: str, end: int) -> bool:
    """After "ore", or as in "entro le 13" where no noun follows."""
    return bool(_HOUR_CUE.search(before) or (_AT_THE_HOUR.search(before) and _NOT_A_COUNT.match(text, end)))


def time_at(text: str, start: int) -> Mention | None:
    before = text[max(start - 14, 0) : start]
    if found := _CLOCK.match(text, start):
        separator = found[2]
        if (
            separator == ":"
            or _is_cued(before, text, found.end())
            or (separator in (".", ",") and _DEADLINE_CUE.search(before))
        ):
            return _time(start, found.end(), int(found[1]), int(found[3] or 0))
        return None
    if text.startswith(NOON, start):
        return _time(start, start + len(NOON), 12, 0)
    found = _CLOCK_IN_WORDS.match(text, start)
    if not found or not _is_cued(before, text, found.end(1)) or (hour := cardinal(found[1])) is None:
        return None
    minutes = 30 if found[2] in ("mezza", "mezzo") else cardinal(found[2] or "")
    return _time(start, found.end() if minutes else found.end(1), hour, minutes or 0)
