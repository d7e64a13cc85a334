"""One percentage, amount, period or plain number, read from folded text."""

import re
from decimal import Decimal

from regolario.extract.mentions.mention import DAYS, MONEY, MONTHS, NUMBER, PERCENT, YEARS, Mention, figure
from regolario.extract.mentions.numbers import cardinal, from_digits, from_words, ordinal

_DIGITS = re.compile(r"[1-9]\d{0,2}(?: 000){1,3}(?![\d.])(?:,\d\d)?|\d{1,15}(?:[.,]\d{1,9}){0,5}(?!\d)")
_WORDS = re.compile(
    r"[a-z]{2,60}(?: (?:mila|milion[ei](?: (?:e )?[a-z]{3,30}mila)?|miliard[oi])\b)?"
    r"(?: virgola(?: zero){0,3} [a-z]{3,30}|/\d\d)?"
)
_SCALE = re.compile(r" ?(mila|k|milion[ei]|miliard[oi]|mln|mld)\b\.?")
_SCALES = {"mila": 10**3, "k": 10**3, "milion": 10**6, "mln": 10**6, "miliard": 10**9, "mld": 10**9}
_RESTATED = re.compile(
    r" ?\( ?(?:euro |diconsi )?([a-z][a-z/\d ]{1,80}?|\d{1,9})(?: ?per ?cento| (?:di )?euro)? ?\)"
)
_ORDINAL_SIGN = re.compile(r"°|\^|[oa](?= )|-?esim[oa]")
_UNIT = re.compile(
    r" ?(?:(?P<percent>%|per ?cento\b|punt[oi](?: e mezzo)? percentual[ei])|(?P<per_mille>‰|per ?mille\b)"
    r"|(?P<basis>punt[oi] base|basis points?|b\.?ps?\b\.?|p\.b\.)|(?P<cents>centesimi(?: di euro)?)"
    r"|(?P<money>(?:di )?(?:euro\b|eur\b|€))"
    r"|(?P<days>giorn(?:[oi]|at[ae])\b|gg\b\.?|sedut[ae]\b|rilevazioni|valorizzazioni"
    r"|date(?= di (?:calcolo|val)| nav)|business days?)|(?P<weeks>settiman[ae]\b)"
    r"|(?P<months>mes[ei]\b)|(?P<quarters>trimestr[ei]\b)|(?P<halves>semestr[ei]\b)"
    r"|(?P<years>ann[oi]\b|annualita|esercizi\b))"
)
_UNITS = {
    "percent": (PERCENT, Decimal(1)),
    "per_mille": (PERCENT, Decimal("0.1")),
    "basis": (PERCENT, Decimal("0.01")),
    "cents": (MONEY, Decimal("0.01")),
    "money": (MONEY, Decimal(1)),
    "days": (DAYS, Decimal(1)),
    "weeks": (DAYS, Decimal(7)),
    "months": (MONTHS, Decimal(1)),
    "quarters": (MONTHS, Decimal(3)),
    "halves": (MONTHS, Decimal(6)),
    "years": (YEARS, Decimal(1)),
}
_CURRENCY_BEFORE = re.compile(r"(?:\beuro|\beur|€\.?) ?\Z")
_UNIT_BEFORE = re.compile(r"\b(giorni|mesi|anni) \Z")
_UNITS_BEFORE = {"giorni": DAYS, "mesi": MONTHS, "anni": YEARS}
_DENOMINATORS = {"quart": 4, "quint": 5, "decim": 10, "ventesim": 20}
_FRACTION = re.compile(
    rf"(un|due|tre|quattro|sette|nove) ({'|'.join(_DENOMINATORS)})[oi](?= de\w+ +(?!aliquot|commiss|provvig"
    rf"|tass|ann))"
)
_HALF_A_MILLION = "mezzo milione"
_SOME_PERIOD = re.compile(
    r"un (?:giorno|anno) (?:successivo|anteriore|posteriore|diverso|festivo|in cui|nel quale)"
    r"|un punto base (?:e|equivale|corrisponde|vale)\b|un centesimo di punto"
)
_AND_A_HALF = re.compile(r" e mezz[oa]\b")
_SPANS_OF_YEARS = {"bienn": 2, "trienn": 3, "quadrienn": 4, "quinquenn": 5, "decenn": 10}
SPAN_OF_YEARS = re.compile(rf"({'|'.join(_SPANS_OF_YEARS)})(?:io|ale)\b")
_DAY_KIND = re.compile(
    r"(?: (?:bancari[oi]?|consecutivi))?"
    r" (?:(lavorativ[aeoi]|feriali?|di borsa aperta|di borsa|di calcolo|di valorizzazione|di valutazione)"
    r"|di calendario|solari|naturali)"
)
_REFERENCE_BEFORE = re.compile(
    r"(?:\b(?:artt?|articol[oi]|comm[ai]|punt[oi]|paragraf[oi]|par|sezione|lett|direttiva|legge|lgs|pag"
    r"|allegato)\.? ?|/)\Z"
)
_NUMBER_WORD = re.compile(r"mil|cento|virgola|zero")
ROMAN_ORDINALS = ("i", "ii", "iii", "iv", "v", "vi", "vii")
_ROMAN_YEAR = re.compile(rf"(?:{'|'.join(ROMAN_ORDINALS)})(?= (?:anno|semestre)\b)")
_AND_QUARTERS = re.compile(r" e (un|tre) quart[oi]\b")
_HALF = Decimal("0.5")
_ARTICLES = ("un", "uno", "una")


def _number_at(text: str, start: int) -> tuple[Decimal | None, str, int, bool]:
    """Value, digits as printed, end, and whether it is an ordinal."""
    if found := _DIGITS.match(text, start):
        value, end = from_digits(found[0]), found.end()
        if sign := _ORDINAL_SIGN.match(text, end):
            return value, "", sign.end(), True
        if value is not None and (scale := _SCALE.match(text, end)):
            return value * _SCALES[scale[1].rstrip("eio")], "", scale.end(), False
        return value, found[0], end, False
    if text.startswith("mezzo per cento", start):
        return _HALF, "", start + len("mezzo"), False
    if roman := _ROMAN_YEAR.match(text, start):
        return Decimal(ROMAN_ORDINALS.index(roman[0]) + 1), "", roman.end(), True
    if text.startswith(_HALF_A_MILLION, start):
        return Decimal(500_000), "", start + len(_HALF_A_MILLION), False
    found = _WORDS.match(text, start)
    if not found:
        return None, "", start, False
    rank = ordinal(found[0])
    return Decimal(rank) if rank else from_words(found[0].replace(" e ", " ")), "", found.end(), bool(rank)


def _restated(text: str, end: int) -> tuple[Decimal | None, int]:
    """The same figure said again in brackets. Misspelt words are skipped all the same."""
    found = _RESTATED.match(text, end)
    if not found:
        return None, end
    value = Decimal(found[1]) if found[1].isdigit() else from_words(found[1]) or ordinal(found[1])
    spelt = value is not None or _NUMBER_WORD.search(found[1])
    return (None if value is None else Decimal(value), found.end()) if spelt else (None, end)


def _unit_of(
    text: str, start: int, end: int, *, is_ordinal: bool, may_follow_unit: bool
) -> tuple[str, Decimal, int, int] | None:
    """A number's unit, the factor to that unit, and the start and end of both together."""
    before = text[max(start - 12, 0) : start]
    suffix, currency = _UNIT.match(text, end), _CURRENCY_BEFORE.search(before)
    if text[start:end] in _ARTICLES and (currency or text.startswith(" di ", end)):
        return None
    if currency and not is_ordinal and (not suffix or suffix.lastgroup == "money"):
        return MONEY, Decimal(1), start - len(currency[0]), end
    if suffix and suffix.lastgroup and not (is_ordinal and suffix.lastgroup == "money"):
        return *_UNITS[suffix.lastgroup], start, suffix.end()
    if may_follow_unit and (noun := _UNIT_BEFORE.search(before)):
        return _UNITS_BEFORE[noun[1]], Decimal(1), start - len(noun[0]), end
    if _REFERENCE_BEFORE.search(before) or text[start : start + 3].strip() in _ARTICLES:
        return None
    return NUMBER, Decimal(1), start, end


def _measure_at(text: str, start: int) -> Mention | None:
    value, digits, end, is_ordinal = _number_at(text, start)
    if value is None:
        return None
    in_words, end = _restated(text, end)
    if half := _AND_A_HALF.match(text, end):
        scale = 10**6 if "milion" in text[start:end] else 1
        value, digits, end = value + _HALF * scale, "", half.end()
    elif quarters := _AND_QUARTERS.match(text, end):
        value, digits, end = value + Decimal(cardinal(quarters[1]) or 0) / 4, "", quarters.end()
    # Only a number in words follows its unit: "giorni quindici".
    may_follow_unit = not is_ordinal and not digits and value > 1
    measured = _unit_of(text, start, end, is_ordinal=is_ordinal, may_follow_unit=may_follow_unit)
    if measured is None:
        return None
    unit, factor, start, end = measured
    if unit == PERCENT and "e mezzo" in text[start:end] and not half:
        value += _HALF
    elif unit == PERCENT and digits:
        value = from_digits(digits, grouped=False) or value
    if in_words is None:
        in_words, end = _restated(text, end)
    if unit in (YEARS, PERCENT) and (half := _AND_A_HALF.match(text, end)):
        value, end = value + _HALF, half.end()
    mention = figure(start, end, unit, value * factor)
    mention.ordinal = is_ordinal
    # Digits after digits, as in "32 (1)", are the mark of a note.
    is_a_note = bool(digits) and text[end - 2 : end - 1].isdigit() and "/" not in text[start:end]
    mention.in_words = None if in_words is None or is_a_note else in_words * factor
    if unit == DAYS and (kind := _DAY_KIND.match(text, end)):
        mention.day_kind, mention.end = "working" if kind[1] else "calendar", kind.end()
    return mention


def quantity_at(text: str, start: int) -> Mention | None:
    if years := SPAN_OF_YEARS.match(text, start):
        return figure(start, years.end(), YEARS, Decimal(_SPANS_OF_YEARS[years[1]]))
    if _SOME_PERIOD.match(text, start):
        return None
    if fraction := _FRACTION.match(text, start):
        share = Decimal(100) * (cardinal(fraction[1]) or 0) / _DENOMINATORS[fraction[2]]
        return figure(start, fraction.end(), PERCENT, share)
    return _measure_at(text, start)
