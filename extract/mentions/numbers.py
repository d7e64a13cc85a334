"""Italian numbers, in digits and in words."""

import re
from decimal import Decimal
from functools import lru_cache

from text_to_num import text2num

_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+")
_ORDINALS = {
    word: number
    for number, word in enumerate(
        ["prim", "second", "terz", "quart", "quint", "sest", "settim", "ottav", "non", "decim"], start=1
    )
}
_NUMBER_START = re.compile(
    r"zero|un|du[eo]|tre|qua[tr]|cinq|quin|se[idst]|ott|nov|die|dod|dic|vent|cent|mil|prim|sec|terz"
    r"|non[oa]|dec"
)
_SCALES = re.compile(r"(?<=[a-z])(milion[ei]|miliard[oi])")
_LONGEST_WORD = 60
_COMMA_GROUPED = re.compile(r"\d{1,3}(,\d{3})+")
_FINAL_TRE = re.compile(r"(?<=[a-z])tre\b")
_DECIMAL_MARK = re.compile(r" ?virgola ?|/")


def from_digits(digits: str, *, grouped: bool = True) -> Decimal | None:
    """`grouped` reads 1.500 as fifteen hundred; a rate never has thousands, so there it is decimal."""
    whole, comma, fraction = digits.replace(" ", "").partition(",")
    if "," in fraction:
        return Decimal(digits.replace(",", "")) if _COMMA_GROUPED.fullmatch(digits) else None
    if _THOUSANDS.fullmatch(whole) and (grouped or comma):
        whole = whole.replace(".", "")
    if "." in fraction or whole.count(".") > (0 if comma else 1):
        return None
    return Decimal(f"{whole}.{fraction}" if comma else whole)


@lru_cache(maxsize=8192)
def cardinal(text: str) -> int | None:
    """The value of folded number words such as "duemilionisettecentomila"."""
    if text in ("un", "uno", "una"):
        return 1
    if len(text) > _LONGEST_WORD or not _NUMBER_START.match(text):
        return None
    spaced = " ".join(_SCALES.sub(r" \1 ", text).split())
    for spelling in (spaced, _FINAL_TRE.sub("tré", spaced)):
        try:
            return int(text2num(spelling, "it"))
        except ValueError:
            continue
    return None


@lru_cache(maxsize=8192)
def ordinal(word: str) -> int | None:
    if word[-1:] not in ("o", "a"):
        return None
    if word[:-1] in _ORDINALS:
        return _ORDINALS[word[:-1]]
    root = word[:-1].removesuffix("esim")
    if root == word[:-1]:
        return None
    return next(filter(None, (cardinal(root + vowel) for vowel in ("", "i", "a", "o", "e"))), None)


def from_words(text: str) -> Decimal | None:
    """A whole or decimal number in folded words: "quindici", "uno virgola cinquanta", "cinque/00"."""
    whole, *rest = _DECIMAL_MARK.split(text.strip(), maxsplit=1)
    number = cardinal(whole)
    if number is None:
        number = cardinal(whole.replace(" ", ""))
    if number is None or not rest:
        return None if number is None else Decimal(number)
    fraction = rest[0].replace(" ", "")
    if fraction.isascii() and fraction.isdigit():
        return Decimal(f"{number}.{fraction}")
    zeros = ""
    while fraction.startswith("zero"):
        zeros, fraction = zeros + "0", fraction[4:]
    digits = cardinal(fraction) if fraction else 0
    return None if digits is None else Decimal(f"{number}.{zeros}{digits or ''}")
