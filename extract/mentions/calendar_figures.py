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

_IN_WORDS = r"(?: ?\((?:ore )?(?:prim|un|du|tre|qua|qui|cinq|se[idt]|ott|nov|di[ec]|dod|vent|mille|mezzo)[a-z/0 ]{0,40}\))?"
_WRITTEN_DATE = re.compile(
    rf"(\d{{1,2}}|[a-z]{{3,12}}) ?°?{_IN_WORDS} ([a-z]{{2,9}}(?:- ?[a-z]{{2,7}})?)(?: (?:del )?(\d{{4}}(?!\d)|duemila[a-z]{{0,20}}){_IN_WORDS})?"
)
_NUMERIC_DATE = re.compile(r"(\d{1,2})°?([/.-])(\d{1,2})\2(\d{4}|\d\d)(?![\d%]|[.,]\d)")
_RANGE_CLOSES = re.compile(r" (?:al |all |e il |e l )(?=\d\d?°? [a-z]+ \d{4})")
_ISO_DATE = re.compile(r"(\d{4})-(\d\d)-(\d\d)(?!\d)")
_CLOCK = re.compile(rf"(\d{{1,2}})(?:([:.,])(\d\d))?(?!\d| ?%|[.,]\d){_IN_WORDS}")
_CLOCK_IN_WORDS = re.compile(r"([a-z]{3,14})(?: e ([a-z]{4,16}))?")
_HOUR_CUE = re.compile(r"\b(?:ore|h\.?) ?$")
NOON = "mezzogiorno"
_AT_THE_HOUR = re.compile(r"\b(?:(?:entro|oltre|dopo) le|(?:fino|sino|chiude) alle|(?:prima|tardi) delle) $")
_NOT_A_COUNT = re.compile(r"[,.;:)]| (?:del|dello|di|e|per|in punto)\b")
_DEADLINE_CUE = re.compile(r"\b(?:entro|oltre|dopo|alle|delle|dalle|orario|cut.?off)\W{1,3}(?:le )?$")


def _day(start: int, end: int, year: int, month: int, day: int) -> Mention | None:
    try:
        return figure(start, end, DATE, date(year, month, day)) if 1900 <= year <= 2200 else None
    except ValueError:
        return None


def date_at(text: str, start: int) -> Mention | None:
    if found := _ISO_DATE.match(text, start):
        return _day(start, found.end(), *map(int, found.groups()))
    if found := _NUMERIC_DATE.match(text, start):
        short = len(found[4]) == 2
        # 3.1.12 is a clause number; with dots, a short year needs a padded day and month.
        if short and found[2] != "/" and len(found[0]) < 8:
            return None
        year = int(found[4]) + ((1900 if int(found[4]) > 80 else 2000) if short else 0)
        return _day(start, found.end(), year, int(found[3]), int(found[1]))
    found = _WRITTEN_DATE.match(text, start)
    if not found or (month_name := re.sub(r"[- ]", "", found[2])) not in MONTH_NAMES:
        return None
    day = int(found[1]) if found[1].isdigit() else 1 if found[1] == "primo" else cardinal(found[1]) or 0
    month = MONTH_NAMES.index(month_name) + 1
    if found[3]:
        return _day(
            start, found.end(), int(found[3]) if found[3].isdigit() else cardinal(found[3]) or 0, month, day
        )
    if (
        (closing := _RANGE_CLOSES.match(text, found.end()))
        and (last := date_at(text, closing.end()))
        and last.unit == DATE
    ):
        # "Dal 2 febbraio al 30 aprile 2026" says the year once.
        return _day(
            start,
            found.end(),
            last.value.year - ((month, day) > (last.value.month, last.value.day)),
            month,
            day,
        )
    return figure(start, found.end(), DAY_OF_YEAR, (month, day)) if 1 <= day <= 31 else None


def time_at(text: str, start: int) -> Mention | None:
    before = text[max(start - 14, 0) : start]
    cued = _HOUR_CUE.search(before)
    if found := _CLOCK.match(text, start):
        on_the_hour = _AT_THE_HOUR.search(before) and _NOT_A_COUNT.match(text, found.end())
        if not (cued or on_the_hour or found[2] == ":" or (found[2] and _DEADLINE_CUE.search(before))):
            return None
        hour, minute, end = int(found[1]), int(found[3] or 0), found.end()
    elif text.startswith(NOON, start):
        hour, minute, end = 12, 0, start + len(NOON)
    elif (
        (found := _CLOCK_IN_WORDS.match(text, start))
        and (cued or (_AT_THE_HOUR.search(before) and _NOT_A_COUNT.match(text, found.end(1))))
        and cardinal(found[1]) is not None
    ):
        minutes = 30 if found[2] in ("mezza", "mezzo") else cardinal(found[2] or "")
        hour, minute, end = cardinal(found[1]) or 0, minutes or 0, found.end() if minutes else found.end(1)
    else:
        return None
    if (hour, minute) == (24, 0):
        hour, minute = 23, 59
    return figure(start, end, TIME, time(hour, minute)) if hour < 24 and minute < 60 else None
