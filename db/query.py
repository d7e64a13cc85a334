"""What a lawyer types, as an FTS5 query. Inflection is handled here, so the index never needs rebuilding."""

import re
import unicodedata
from itertools import islice, product

_MOST_PARTS = 12
_MOST_WORDS = 24
_MOST_SPELLINGS = 32
_PART = re.compile(r'["“«]([^"”»]+)["”»]|(?<!\w)(?:artt?|articol[oi])\.? ?(\d[\w.]*)|(\S+)')
_ELISION = re.compile(r"(?<!\w)(?:(?:d|da|de|ne|su|a|co)?ll?|d|un|quest|quell)['’‘`´ʼ](?=\w)")
_TOKEN = re.compile(r"[^\W_]+")
_NUMBER = re.compile(r"(\d+)(?:[.,](\d\d?))?")
_PARTICLES = """
    a ad agli ai al alla alle allo che con da dagli dai dal dalla dalle degli dei del della delle dello di
    e ed gli i il in la le lo negli nei nel nella nelle o per su
    sugli sui sul sulla sulle un una uno
"""
_PARTICLE_SET = frozenset(_PARTICLES.split())
# Ending -> the endings of the other number; the first that fits is taken.
_OTHER_NUMBER = {
    "chi": ("co",),
    "ghi": ("go",),
    "che": ("ca",),
    "ghe": ("ga",),
    "cia": ("ce", "cie"),
    "gia": ("ge", "gie"),
    "ista": ("isti", "iste"),
    "co": ("chi", "ci"),
    "go": ("ghi", "gi"),
    "ca": ("che",),
    "ga": ("ghe",),
    "ce": ("ci", "cia"),
    "ma": ("me", "mi"),
    "mi": ("mo", "ma", "me", "mio"),
    "io": ("i", "ii"),
    "ii": ("io",),
    "o": ("i",),
    "a": ("e",),
    "e": ("i", "a"),
    "i": ("o", "e", "io"),
}


def _forms(word: str) -> list[str]:
    ending = next((ending for ending in _OTHER_NUMBER if word.endswith(ending)), "")
    if len(word) < 4 or not ending or not word.isalpha():
        return [word]
    return [word, *(word.removesuffix(ending) + other for other in _OTHER_NUMBER[ending])]


def _figures(whole: str, decimals: str | None) -> list[str]:
    """1,5 is also 1,50, and 10000 is also 10.000. The index splits a number at its marks."""
    if decimals is None:
        return [whole, re.sub(r"(?<=\d)(?=(?:\d{3})+$)", " ", whole)]
    short = decimals.rstrip("0")
    return [f"{whole} {decimals}", f"{whole} {short.ljust(2, '0')}", *([f"{whole} {short}"] if short else [])]


def _spellings(phrase: str | None, article: str | None, word: str | None) -> list[str]:
    if phrase:
        return [" ".join(_TOKEN.findall(phrase)[:_MOST_WORDS])]
    if article:
        number = " ".join(_TOKEN.findall(article))
        return [f"{label} {number}" for label in ("art", "artt", "articolo", "articoli")]
    word = _ELISION.sub("", word or "")
    if figure := _NUMBER.fullmatch(word.strip("%€().,;:")):
        return _figures(figure[1], figure[2])
    forms = map(_forms, _TOKEN.findall(word)[:_MOST_WORDS])
    return list(map(" ".join, islice(product(*forms), _MOST_SPELLINGS)))


def match_expression(query: str) -> str:
    """Empty where the query holds no word. Only letters and digits reach FTS5, and always in quotes."""
    text = unicodedata.normalize("NFC", " ".join(query[:500].lower().split()))
    parts = [match.groups() for match in _PART.finditer(text)]
    telling = [part for part in parts if part[2] not in _PARTICLE_SET] or parts
    groups = [list(dict.fromkeys(filter(None, _spellings(*part)))) for part in telling[:_MOST_PARTS]]
    return " AND ".join("(" + " OR ".join(f'"{s}"' for s in group) + ")" for group in groups if group)
