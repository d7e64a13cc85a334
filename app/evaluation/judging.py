"""The verdict on each value: is it the key's, and does its quote stand in the document?"""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal, InvalidOperation
from enum import StrEnum
from itertools import dropwhile
from typing import Any, NamedTuple

from regolario.evaluation.keys import Key, Place, name_words
from regolario.schema import Row

_COMPANIES = ("manager", "depositary")
_LEGAL_FORMS = frozenset(
    name_words("spa sgr sgrpa pa sa ag gmbh società di gestione del risparmio per azioni")
)
# A company may be named a little more fully than in the key: with its branch, say.
_MOST_EXTRA_WORDS = 3
_MARKUP = re.compile(r"</?[a-zA-Z][^>]*>|\]\([^)]*\)")
_STRETCH = 12
_LEAST_QUOTED = 0.6


class Verdict(StrEnum):
    RIGHT = "right"
    MISSED = "missed"
    WRONG = "wrong"
    INVENTED = "invented"
    UNQUOTED = "unquoted"


class Judgement(NamedTuple):
    place: Place
    verdict: Verdict
    expected: Any = None
    read: Any = None


def comparable(value: Any) -> Any:
    """Numbers as Decimals, and lists without the zeros at their ends."""
    if isinstance(value, list):
        items = [comparable(item) for item in value]
        for _ in ("start", "end"):
            items = list(dropwhile(lambda item: item == 0, items))[::-1]
        return items or 0
    if value is None or isinstance(value, bool):
        return value
    try:
        return round(Decimal(str(value)), 6)
    except InvalidOperation:
        return str(value)


def _agrees(term: str, expected: Any, read: Any) -> bool:
    if term in _COMPANIES:
        wanted, found = (set(name_words(name)) - _LEGAL_FORMS for name in (expected, read))
        return wanted <= found and len(found - wanted) <= _MOST_EXTRA_WORDS
    if isinstance(expected, list) and not isinstance(read, list):
        read = [read]
    return bool(comparable(expected) == comparable(read))


def _letters(text: str) -> str:
    return "".join(name_words(_MARKUP.sub("", text)))


def _stands_in(quote: str, letters: str) -> bool:
    """Most of it must: a quote that joins cells or pages is not in the file in one piece."""
    wanted = _letters(quote)
    found = [wanted[at : at + _STRETCH] in letters for at in range(0, len(wanted), _STRETCH)]
    return bool(found) and sum(found) >= _LEAST_QUOTED * len(found)


def judge(rows: Iterable[Row], key: Key, text: str | None) -> Iterator[Judgement]:
    """`text` is the file's own, where it has one; without it any quote passes."""
    letters = text and _letters(text)
    seen: set[Place] = set()
    for row in rows:
        place, read, quote = (
            Place.of(row["fund"], row["share_class"], row["term"]),
            row["value"],
            row["quote"],
        )
        if read is None or not key.judges(place):
            continue
        expected = key.expected.get(place)
        if expected is None:
            # Keys may leave out zeros and false values.
            if comparable(read):
                yield Judgement(place, Verdict.INVENTED, None, read)
        elif place in seen or not _agrees(place.term, expected, read):
            yield Judgement(place, Verdict.WRONG, expected, read)
        elif not quote or (letters and not _stands_in(quote, letters)):
            yield Judgement(place, Verdict.UNQUOTED, expected, read)
        else:
            yield Judgement(place, Verdict.RIGHT, expected, read)
        seen.add(place)
    for place, expected in key.expected.items():
        if place not in seen:
            yield Judgement(place, Verdict.MISSED, expected)
