"""The numbers and letters that open clauses and list items."""

import re
from enum import Enum, auto
from typing import NamedTuple

_ROMAN = r"(?:X{1,3}(?:IX|IV|V?I{0,3})|IX|IV|V?I{1,3}|V)"
_LATIN = r"(?:[ -]?(?i:bis|ter|quater|quinquies|sexies)\b)?"
_TAIL = r"[.):]{0,2}(?: ?[-–—:·|])?(?: +|$)"
_DIVISION = re.compile(
    rf"(?i:(parte|sezione|titolo|capo|capitolo|libro|modulo|allegato|appendice|scheda)) (?:[Nn]\. ?)?\(?"
    rf"({_ROMAN}|[A-Ea-e]|\d{{1,2}}|(?i:(?:prim|second|terz|quart|quint|sest|settim|ottav)[oa]))\b{_TAIL}"
)
_ARTICLE = re.compile(
    rf"(?i:art(?:icolo|\.)?|§|clausola|norma|punto|paragrafo"
    rf"|regola) ?(\d{{1,3}}(?:\.\d{{1,2}}){{0,3}}{_LATIN}){_TAIL}"
)
_DOTTED = re.compile(rf"((?:\d{{1,2}}|{_ROMAN}|[A-H])(?:\.(?:\d{{1,2}}|{_ROMAN})){{1,5}}{_LATIN}){_TAIL}")
_NUMBER = re.compile(rf"\(?(\d{{1,2}}{_LATIN})(?:[.)]{{1,2}}(?: [-–—])? +| [-–—·] | (?=[A-Z][a-zA-Z']+,? ))")
_ROMAN_ALONE = re.compile(rf"({_ROMAN})(?:[.)](?: [-–—])?| [-–—]) +")
_LETTER = re.compile(r"\(?([A-Za-z]|[ivx]{2,4}|[a-z]\.?\d)(?:[.)](?: [-–—])?| [-–—]) +")
_UNIT_FOLLOWS = re.compile(r"%|(?i:euro|per ?cento|giorni|mesi|anni)\b|\d")
_ROMAN_VALUES = {"I": 1, "V": 5, "X": 10}
_LEADING_DIGITS = re.compile(r"\d+")
_SLASHED = re.compile(r"([A-H](?:/\d{1,2}){1,3})[.)]? +(?=\D)")
_BRACKETED = re.compile(r"\[([A-H]|\d{1,2}(?:\.\d{1,2}){0,3})\] +")
_HUNDREDS = re.compile(r"([1-9]\d\d)\.? +(?!Eur)(?=[A-Z][a-z'’ ])")


class Style(Enum):
    PART = auto()
    DIVISION = auto()
    ARTICLE = auto()
    DOTTED = auto()
    ROMAN = auto()
    NUMBER = auto()
    LETTER = auto()
    BULLET = auto()


class Marker(NamedTuple):
    """`length` covers the marker and the punctuation after it."""

    style: Style
    label: str
    length: int

    @property
    def path(self) -> list[str]:
        return self.label.split(".")

    @property
    def rank(self) -> int:
        """The place of the marker in its own sequence."""
        last = self.path[-1].split()[-1]
        if digits := _LEADING_DIGITS.match(self.path[-1]):
            return int(digits[0])
        if self.style is not Style.LETTER and set(last) <= set(_ROMAN_VALUES):
            values = [_ROMAN_VALUES[letter] for letter in last]
            return sum(-v if v < after else v for v, after in zip(values, [*values[1:], 0], strict=True))
        return ord(last[0].lower()) - ord("a") + 1


def marker_of(text: str) -> Marker | None:
    start = 2 if text.startswith("- ") else 0
    if found := _DIVISION.match(text, start):
        if found[1].lower() in ("parte", "sezione") and found[2].upper() in set("ABCDE"):
            return Marker(Style.PART, found[2].upper(), found.end())
        return Marker(Style.DIVISION, f"{found[1].capitalize()} {found[2]}", found.end())
    if found := _SLASHED.match(text, start):
        return Marker(Style.DOTTED, found[1].replace("/", "."), found.end())
    if found := _HUNDREDS.match(text, start):
        return Marker(Style.NUMBER, found[1], found.end())
    if found := _BRACKETED.match(text, start):
        return Marker(
            Style.PART if found[1].isalpha() else Style.DOTTED if "." in found[1] else Style.NUMBER,
            found[1],
            found.end(),
        )
    for style, pattern in (
        (Style.ARTICLE, _ARTICLE),
        (Style.DOTTED, _DOTTED),
        (Style.NUMBER, _NUMBER),
        (Style.ROMAN, _ROMAN_ALONE),
        (Style.LETTER, _LETTER),
    ):
        found = pattern.match(text, start)
        if found and (style is Style.LETTER or not _UNIT_FOLLOWS.match(text, found.end())):
            return Marker(style, found[1], found.end())
    return Marker(Style.BULLET, "-", start) if start else None
