"""Percentages, amounts, periods and plain numbers, read from folded text."""

import re
from collections.abc import Iterable
from decimal import Decimal

from regolario.extract.mentions.calendar_figures import NOON, date_at, time_at
from regolario.extract.mentions.mention import DAYS, MONEY, MONTHS, NUMBER, PERCENT, YEARS, Mention, figure
from regolario.extract.mentions.numbers import cardinal, from_digits, from_words, ordinal

_DIGITS = re.compile(r"[1-9]\d{0,2}(?: 000){1,3}(?![\d.])(?:,\d\d)?|\d{1,15}(?:[.,]\d{1,9}){0,5}(?!\d)")
_WORDS = re.compile(
    r"[a-z]{2,60}(?: (?:mila|milion[ei](?: [a-z]{3,30}mila)?|miliard[oi])\b)?(?: virgola(?: zero){0,3} [a-z]{3,30}|/\d\d)?"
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
    r"|(?P<money>(?:di )?(?:euro\b|eur\b|€))|(?P<days>giorn(?:[oi]|at[ae])\b|gg\b\.?|sedut[ae]\b|rilevazioni|valorizzazioni|date(?= di (?:calcolo|val))|business days?)|(?P<weeks>settiman[ae]\b)"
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
    rf"(un|due|tre|quattro|sette|nove) ({'|'.join(_DENOMINATORS)})[oi](?= de\w+ +(?!aliquot|commiss|provvig|tass|ann))"
)
_ELLIPSIS = re.compile(r"[^.\n\t]*(?:,| e|\b(?:del|dell|dello|al|all|allo|almeno|di|restante)) ")
_NO_NOUN_FOLLOWS = re.compile(r"[,;.](?!\d)| (?:per|su\w{0,3}|ne\w{0,3}|da\w{0,3}|se|quanto)\b")
_HALF_A_MILLION = "mezzo milione"
_RAISED_TO = re.compile(
    r"(?:diventa(?:no)?|(?:elevat|ridott|portat)[aeio] a|sal(?:e|gono) a|scend(?:e|ono) a) $"
)
_SOME_PERIOD = re.compile(
    r"un (?:giorno|anno) (?:successivo|anteriore|posteriore|diverso|festivo|in cui|nel quale)"
    r"|un punto base (?:e|equivale|corrisponde|vale)\b|un centesimo di punto"
)
_AND_A_HALF = re.compile(r" e mezz[oa]\b")
_SPANS_OF_YEARS = {"bienn": 2, "trienn": 3, "quadrienn": 4, "quinquenn": 5, "decenn": 10}
_SPAN_OF_YEARS = re.compile(rf"({'|'.join(_SPANS_OF_YEARS)})(?:io|ale)\b")
_SHARED_UNIT_GAP = re.compile(r"(?:,| ed?| o)(?: (?:di|a|al|allo|all|del|dello|dell|il|lo|l|i))? +")
_DAY_KIND = re.compile(
    r"(?: (?:bancari[oi]?|consecutivi))?"
    r" (?:(lavorativ[aeoi]|feriali?|di borsa aperta|di borsa|di calcolo|di valorizzazione|di valutazione)|di calendario|solari|naturali)"
)
_REFERENCE_BEFORE = re.compile(
    r"(?:\b(?:artt?|articol[oi]|comm[ai]|punt[oi]|paragraf[oi]|par|sezione|lett|direttiva|legge|lgs|pag|allegato)\.? ?|/)\Z"
)
_RANGE_OPENER = re.compile(
    r"\b(?:(da|dal|dall|dallo)|tra|fra) (?:(?:il|lo|l|un|i) )?(?:minimo (?:di|del|dello|dell) )?$"
)
_RANGE_LINK = re.compile(
    r" (?:(?:e )?(?:fino |sino )?(a|ad|al|all|allo)|ed?) (?:(?:il|lo|l|un|i) )?(?:massimo (?:di|del|dello|dell) )?"
)
_INSIDE_A_NUMBER = re.compile(r"\d[.,]\d")


def _number_at(text: str, start: int) -> tuple[Decimal | None, str, int, bool]:
    """Value, digits as printed, end, and whether it is an ordinal."""
    if found := _DIGITS.match(text, start):
        value, end = from_digits(found[0]), found.end()
        if sign := _ORDINAL_SIGN.match(text, end):
            return value, "", sign.end(), True
        if value is not None and (scale := _SCALE.match(text, end)):
            return value * _SCALES[scale[1].rstrip("eio")], "", scale.end(), False
        return value, found[0], end, False
    if text.startswith(_HALF_A_MILLION, start):
        return Decimal(500_000), "", start + len(_HALF_A_MILLION), False
    found = _WORDS.match(text, start)
    if not found:
        return None, "", start, False
    rank = ordinal(found[0])
    return Decimal(rank) if rank else from_words(found[0]), "", found.end(), bool(rank)


def _restated(text: str, end: int) -> tuple[Decimal | None, int]:
    """The same figure said again in brackets. Misspelt words are skipped all the same."""
    found = _RESTATED.match(text, end)
    if not found:
        return None, end
    value = Decimal(found[1]) if found[1].isdigit() else from_words(found[1]) or ordinal(found[1])
    spelt = value is not None or re.search(r"mil|cento|virgola|zero", found[1])
    return (None if value is None else Decimal(value), found.end()) if spelt else (None, end)


def _quantity_at(text: str, start: int) -> Mention | None:
    if years := _SPAN_OF_YEARS.match(text, start):
        return figure(start, years.end(), YEARS, Decimal(_SPANS_OF_YEARS[years[1]]))
    if _SOME_PERIOD.match(text, start):
        return None
    if fraction := _FRACTION.match(text, start):
        share = Decimal(100) * (cardinal(fraction[1]) or 0) / _DENOMINATORS[fraction[2]]
        return figure(start, fraction.end(), PERCENT, share)
    value, digits, end, is_ordinal = _number_at(text, start)
    if value is None:
        return None
    in_words, end = _restated(text, end)
    if half := _AND_A_HALF.match(text, end):
        scale = 10**6 if "milion" in text[start:end] else 1
        value, digits, end = value + Decimal("0.5") * scale, "", half.end()
    before = text[max(start - 12, 0) : start]
    suffix, currency = _UNIT.match(text, end), _CURRENCY_BEFORE.search(before)
    if text[start:end] in ("un", "uno", "una") and (currency or text.startswith(" di ", end)):
        return None
    if currency and not is_ordinal and (not suffix or suffix.lastgroup == "money"):
        unit, factor, start = MONEY, Decimal(1), start - len(currency[0])
    elif suffix and suffix.lastgroup and not (is_ordinal and suffix.lastgroup == "money"):
        (unit, factor), end = _UNITS[suffix.lastgroup], suffix.end()
    elif not is_ordinal and not digits and (noun := _UNIT_BEFORE.search(before)) and value > 1:
        unit, factor, start = _UNITS_BEFORE[noun[1]], Decimal(1), start - len(noun[0])
    elif _REFERENCE_BEFORE.search(before) or text[start : start + 3].strip() in ("un", "uno", "una"):
        return None
    else:
        unit, factor = NUMBER, Decimal(1)
    if unit == PERCENT and "e mezzo" in text[start:end] and not half:
        value, digits = value + Decimal("0.5"), ""
    if unit == PERCENT and digits:
        value = from_digits(digits, grouped=False) or value
    if in_words is None:
        in_words, end = _restated(text, end)
    if unit in (YEARS, PERCENT) and (half := _AND_A_HALF.match(text, end)):
        value, end = value + Decimal("0.5"), half.end()
    mention = figure(start, end, unit, value * factor)
    mention.ordinal = is_ordinal
    mention.in_words = None if in_words is None else in_words * factor
    if unit == DAYS and (kind := _DAY_KIND.match(text, end)):
        mention.day_kind, mention.end = "working" if kind[1] else "calendar", kind.end()
    return mention


def _joins_as_range(text: str, first: Mention, second: Mention) -> bool:
    if second.unit not in (PERCENT, MONEY, DAYS, MONTHS, YEARS, NUMBER) or first.low is not None:
        return False
    if first.unit not in (NUMBER, second.unit) or first.value >= second.value:
        return False
    if text[first.end : second.start].strip(" ") in ("-", "÷"):
        return True
    opener = _RANGE_OPENER.search(text[max(first.start - 30, 0) : first.start])
    link = _RANGE_LINK.fullmatch(text, first.end, second.start)
    return bool(opener and link and bool(opener[1]) == bool(link[1]))


def _share_unit(text: str, found: list[Mention], last: Mention) -> None:
    """In "rispettivamente 0,5 e 1,25 punti percentuali" the unit is said once for the whole list."""
    if "rispettivamente" not in text[max(last.start - 120, 0) : last.end + 30] or re.search(
        "base|b\\.?p", text[last.start : last.end]
    ):
        return
    following = last
    for mention in found[::-1][:8]:
        if mention.unit != NUMBER or not _SHARED_UNIT_GAP.fullmatch(text, mention.end, following.start):
            return
        mention.unit, mention.tags, following = last.unit, last.tags, mention


def _inherit_unit(text: str, last: Mention, bare: Mention) -> None:
    """In "dell'1,8 per cento sulla A e dell'1,2 sulla B" the second figure goes without its unit."""
    gap = text[last.end : bare.start]
    spelt_alike = text[last.start].isalpha() == text[bare.start].isalpha() and not bare.ordinal
    telling = text[bare.start].isalpha() or "," in text[bare.start : bare.end]
    if last.unit in (PERCENT, MONEY, DAYS) and len(gap) < 110 and _RAISED_TO.search(gap) and "." not in gap:
        bare.unit, bare.tags = last.unit, last.tags
    if (
        last.unit in (PERCENT, MONEY)
        and spelt_alike
        and telling
        and len(gap) < 110
        and _ELLIPSIS.fullmatch(gap)
    ):
        if _NO_NOUN_FOLLOWS.match(text, bare.end):
            bare.unit, bare.tags = last.unit, last.tags


def may_open_figure(word: str) -> bool:
    return (
        word[0] in "0123456789"
        or word in (NOON, "mezzo")
        or bool(cardinal(word) is not None or ordinal(word) or _SPAN_OF_YEARS.match(word))
    )


def find_figures(text: str, starts: Iterable[int]) -> list[Mention]:
    """The figures that begin at these offsets, which are those of digits and number words, in order."""
    found: list[Mention] = []
    for start in starts:
        if (found and start < found[-1].end) or _INSIDE_A_NUMBER.fullmatch(
            text, max(start - 2, 0), start + 1
        ):
            continue
        mention = date_at(text, start) or time_at(text, start) or _quantity_at(text, start)
        if mention is None:
            continue
        if found and mention.start < found[-1].end:
            # "5 euro 10 euro": the currency before this number belongs to the one before.
            mention.start = start
        if found and _joins_as_range(text, found[-1], mention):
            first = found.pop()
            mention.start, mention.low = first.start, first.value
        elif (
            found
            and (found[-1].unit, mention.unit) == (YEARS, MONTHS)
            and text[found[-1].end : mention.start] == " e "
        ):
            first = found.pop()
            mention.start, mention.value = first.start, first.value * 12 + mention.value
        elif (
            found and mention.unit in (PERCENT, MONEY, DAYS, MONTHS, YEARS) and text[mention.start].isalnum()
        ):
            _share_unit(text, found, mention)
        elif found and mention.unit == NUMBER:
            _inherit_unit(text, found[-1], mention)
        found.append(mention)
    return found
