"""What the words at the two ends of a line say about its neighbours."""

import re

_ROMAN = r"(?:X{0,3}(?:IX|IV|V?I{1,3}|V)|X{1,3})"
_LATIN = r"(?:[ -]?(?:bis|ter|quater))?"
_LABEL = rf"(?:\d{{1,3}}|[a-zA-Z]|(?P<twice>[a-z])(?P=twice)|(?i:{_ROMAN}))"
_NUMBER = (
    rf"\(?{_LABEL}{_LATIN}(?:\.?\)|\.)"
    rf"|(?:[1-9]\d?|[A-Z]|{_ROMAN})(?:\.(?:\d{{1,2}}|{_ROMAN}|[a-z]))+{_LATIN}[.)]?"
)
_DIVISION = (
    r"(?:Art(?:icolo|\.)?|ART(?:ICOLO|\.)?|§|Sezione|SEZIONE|Parte|PARTE|Titolo|TITOLO|Capo|CAPO)"
    rf" ?\(?(?:\d{{1,3}}|{_ROMAN}|[A-Z]|(?i:prim|second|terz|quart|quint)[oaOA])\b"
)
MARKER = re.compile(rf"{_NUMBER}|{_DIVISION}{_LATIN}[.)]?(?: [-–])?|[-–—*+o]")
NUMBERED = re.compile(rf"(?:{_NUMBER}) |{_DIVISION}")
DIVISION = re.compile(_DIVISION)
FIGURE = re.compile(
    r"(?:(?:€|[Ee]uro|EUR) ?)?[-+]?\d[\d.,/: ]*(?:%|€|[Ee]uro|EUR|bps?)?(?: ?\(?\*+\)?)?|[-–—/]|n\.[ad]\."
)
INDEX_LINE = re.compile(r"(?:\.{4}|…|\. \. \.|\ufffd{3}|_{4}) ?(?:pag\.? ?)?\d{1,3}$")
NOTE_MARK = re.compile(r"\(?(\d{1,3}(?:,\d{1,3})*)\)?")
# The Symbol font keeps ordinary signs in the private-use area.
SYMBOL_FONT = {0xF000 + ord(sign): sign for sign in " %()+,-./0123456789:<=>"} | {
    0xF0A3: "≤",
    0xF0B3: "≥",
    0xF0B4: "×",
    0xF0B0: "°",
    0xF0B1: "±",
    0xF0A0: "€",
}

_WHOLE_FIGURE = re.compile(r"\d{1,3}(?:\.\d{3})*(?:,\d+)?%?|\d\d?[./]\d\d?[./]\d{4}")
_ABBREVIATION = re.compile(
    r"(?:\b(?:artt?|nn?|nr|par|lett|co|cfr|pag|sez|cap|lgs|d\.l|l|reg|dir|c\.d|cd|es|tel|ss|all|v|dott|sig)\.)$",
    re.IGNORECASE,
)
_OPEN_WORDS = re.compile(
    r"(?:de|a|da|ne|su)(?:l|ll[oae]|i|gli)|d[ia]|ad?|in|con|su|per|[tf]ra|il|l[oae]|i|gli|un[oa]?|ed?|o|che|non"
    r"|ovvero|oltre|fino|sino|entro|pari|ore|comm[ai]|articol[oi]|paragraf[oi]|punt[oi]|letter[ae]|numero"
)


def ends_sentence(text: str) -> bool:
    return text.rstrip('"”»)')[-1:] in ".;:!?" and not _ABBREVIATION.search(text[-8:])


def ends_open(text: str) -> bool:
    """Whether a line cannot be the last of its phrase: it ends in a preposition, a comma, "art."..."""
    last = text.rpartition(" ")[2]
    if (
        last == "–"
        or last[-1] in ",/+&"
        or text.rfind("(") > text.rfind(")")
        or (last[-1] in "-'’" and last[-2:-1].isalpha() and not last.isupper())
    ):
        return True
    if len(last) > 1 and text.isupper():
        last = last.lower()
    return bool(_OPEN_WORDS.fullmatch(last) or _ABBREVIATION.search(last))


def is_cut_figure(above: str, below: str) -> bool:
    """Whether two lines are the halves of an amount or a date that was too wide for its cell."""
    return not _WHOLE_FIGURE.fullmatch(above) and bool(
        _WHOLE_FIGURE.fullmatch(above + below.partition(" ")[0])
    )


def starts_lower(text: str) -> bool:
    return text.lstrip('("“«')[:1].islower()


def is_prose(text: str) -> bool:
    return text.count(" ") >= 3 and sum(word[0].islower() for word in text.split()) >= 2
