"""The figures of a text in order, with ranges joined and unsaid units filled in."""

import re
from collections.abc import Iterable
from decimal import Decimal

from regolario.extract.mentions.calendar_figures import NOON, date_at, time_at
from regolario.extract.mentions.mention import DAYS, MONEY, MONTHS, NUMBER, PERCENT, YEARS, Mention
from regolario.extract.mentions.numbers import cardinal, ordinal
from regolario.extract.mentions.quantities import ROMAN_ORDINALS, SPAN_OF_YEARS, quantity_at

_ELLIPSIS = re.compile(r"[^.\n\t]*(?:,| e|\b(?:del|dell|dello|al|all|allo|il|l|almeno|di|restante)) ")
_NO_NOUN_FOLLOWS = re.compile(r"[,;.](?!\d)| (?:per|su\w{0,3}|ne\w{0,3}|da\w{0,3}|se|quanto)\b")
_RAISED_TO = re.compile(
    r"(?:diventa(?:no)?|ne (?:bastano|occorrono|richiede)"
    r"|(?:elevat|ridott|portat)[aeio] a|sal(?:e|gono) a|scend(?:e|ono) a) $"
)
_SHARED_UNIT_GAP = re.compile(r"(?:,| ed?| o)(?: (?:di|a|al|allo|all|del|dello|dell|il|lo|l|i))? +")
_RANGE_OPENER = re.compile(
    r"\b(?:(da|dal|dall|dallo)|tra|fra) (?:(?:il|lo|l|un|i) )?(?:minimo (?:di|del|dello|dell) )?$"
)
_RANGE_LINK = re.compile(
    r" (?:(?:e )?(?:fino |sino )?(a|ad|al|all|allo)"
    r"|ed?) (?:(?:il|lo|l|un|i) )?(?:massimo (?:di|del|dello|dell) )?"
)
_INSIDE_A_NUMBER = re.compile(r"\d[.,]\d")
_BASIS_POINTS = re.compile(r"base|b\.?p")
_MEASURES = (PERCENT, MONEY, DAYS, MONTHS, YEARS)
_LONGEST_LIST = 8
_PERIOD = r"(?: (?:su base|in ragione d|per ogni|per|al|all))?(?: (?:ann|mens|mese|trimestr|semestr)\w*)?"
_OPENS_RESTATEMENT = re.compile(
    rf"{_PERIOD} ?\((?:(?:pari|corrispondente|equivalente) a\w* +|ossia (?:\w+ +)?|cioe (?:\w+ +)?)?"
)
_CLOSES_RESTATEMENT = re.compile(rf"{_PERIOD}\)")
_ROUNDING = Decimal("0.02")


def _joins_as_range(text: str, first: Mention, second: Mention) -> bool:
    if second.unit not in (*_MEASURES, NUMBER) or first.low is not None:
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
    nearby = text[max(last.start - 120, 0) : last.end + 30]
    if "rispettivamente" not in nearby or _BASIS_POINTS.search(text, last.start, last.end):
        return
    following = last
    for mention in reversed(found[-_LONGEST_LIST:]):
        if mention.unit != NUMBER or not _SHARED_UNIT_GAP.fullmatch(text, mention.end, following.start):
            return
        mention.unit, mention.tags, following = last.unit, last.tags, mention


def _omits_unit(text: str, last: Mention, bare: Mention) -> bool:
    """In "dell'1,8 per cento sulla A e dell'1,2 sulla B" the second figure goes without its unit."""
    gap = text[last.end : bare.start]
    if last.unit not in (PERCENT, MONEY, DAYS) or len(gap) >= 110:
        return False
    if _RAISED_TO.search(gap) and "." not in gap:
        return True
    spelt = text[bare.start].isalpha()
    if last.unit == DAYS or bare.ordinal or text[last.start].isalpha() != spelt:
        return False
    telling = spelt or "," in text[bare.start : bare.end]
    return bool(telling and _ELLIPSIS.fullmatch(gap) and _NO_NOUN_FOLLOWS.match(text, bare.end))


def _end_of_restated_rate(text: str, first: Mention, second: Mention) -> int | None:
    """ "0,50% trimestrale (2% annuo)" is one yearly rate."""
    if not first.unit == second.unit == PERCENT or not (first.value and second.value):
        return None
    closing = _CLOSES_RESTATEMENT.match(text, second.end)
    if not closing or not _OPENS_RESTATEMENT.fullmatch(text, first.end, second.start):
        return None
    ratio = max(first.value / second.value, second.value / first.value)
    alike = any(abs(ratio / times - 1) < _ROUNDING for times in (1, 2, 4, 12))
    return closing.end() if alike and "ann" in text[first.end : closing.end()] else None


def _link_to_previous(text: str, found: list[Mention], mention: Mention) -> None:
    """Joins a figure to the one before it, or passes a unit between them."""
    last = found[-1]
    if _joins_as_range(text, last, mention):
        found.pop()
        mention.start, mention.low = last.start, last.value
    elif (last.unit, mention.unit) == (YEARS, MONTHS) and text[last.end : mention.start] == " e ":
        found.pop()
        mention.start, mention.value = last.start, last.value * 12 + mention.value
    elif end := _end_of_restated_rate(text, last, mention):
        found.pop()
        mention.start, mention.end, mention.value = last.start, end, max(last.value, mention.value)
        mention.is_yearly = True
    elif mention.unit in _MEASURES and text[mention.start].isalnum():
        _share_unit(text, found, mention)
    elif mention.unit == NUMBER and _omits_unit(text, last, mention):
        mention.unit, mention.tags = last.unit, last.tags


def may_open_figure(word: str) -> bool:
    return (
        word[0] in "0123456789"
        or word in (NOON, "mezzo", *ROMAN_ORDINALS)
        or bool(cardinal(word) is not None or ordinal(word) or SPAN_OF_YEARS.match(word))
    )


def find_figures(text: str, starts: Iterable[int]) -> list[Mention]:
    """The figures that begin at these offsets, which are those of digits and number words, in order."""
    found: list[Mention] = []
    for start in starts:
        already_read = found and start < found[-1].end
        if already_read or _INSIDE_A_NUMBER.fullmatch(text, max(start - 2, 0), start + 1):
            continue
        mention = date_at(text, start) or time_at(text, start) or quantity_at(text, start)
        if mention is None:
            continue
        if found:
            if mention.start < found[-1].end:
                # "5 euro 10 euro": the currency before this number belongs to the one before.
                mention.start = start
            _link_to_previous(text, found, mention)
        found.append(mention)
    return found
