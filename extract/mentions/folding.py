"""Text reduced to what matters for matching, with every character kept in its place."""

import re
import unicodedata
from functools import lru_cache


def word_set(spaced: str) -> frozenset[str]:
    return frozenset(spaced.split())


_APOSTROPHES_AND_QUOTES = "'’‘`´\"“”«»„"
_NOT_PLAIN = re.compile(r"[^\x00-\x7f€°]")
_PREPOSITIONS = {
    form: base
    for base, forms in {
        "di": "d del dello della dell dei degli delle",
        "a": "ad al allo alla all ai agli alle",
        "da": "dal dallo dalla dall dai dagli dalle",
        "in": "nel nello nella nell nei negli nelle",
        "su": "sul sullo sulla sull sui sugli sulle",
        "e": "ed",
        "o": "od oppure",
        "tra": "fra",
        "fino": "fino sino",
    }.items()
    for form in forms.split()
}
# Articles and fillers, which may stand anywhere in a phrase without changing it.
SKIPPED = word_set(
    """il lo la l i gli le un uno una inoltre altresi invece pertanto comunque tuttavia peraltro quindi
    dunque integralmente interamente automaticamente"""
)
# Words whose last vowel tells them from another word that matters.
_UNSTEMMED = frozenset(
    {
        "meta",
        "mette",
        "anni",
        "anno",
        "mesi",
        "mese",
        "tassa",
        "tasse",
        "conto",
        "capo",
        "tale",
        "tali",
        "assegna",
    }
)


@lru_cache(maxsize=4096)
def _fold_character(character: str) -> str:
    if character in _APOSTROPHES_AND_QUOTES:
        return " "
    if character in "–—−‑‒":
        return "-"
    if character in "ºª":
        return "°"
    base = unicodedata.normalize("NFD", character)[0].lower()
    return base if len(base) == 1 else " "


def fold(text: str) -> str:
    """Lower case without accents; quotes and apostrophes become spaces. The length never changes."""
    plain = _NOT_PLAIN.sub(lambda found: _fold_character(found[0]), text)
    return plain.lower().replace("'", " ").replace('"', " ").replace("`", " ")


def stem(word: str) -> str:
    """A folded word without gender and number; an articulated preposition becomes the simple one."""
    if word in _PREPOSITIONS:
        return _PREPOSITIONS[word]
    if len(word) < 4 or word in _UNSTEMMED:
        return word
    root = word.rstrip("aeio")
    return root.removesuffix("h") if len(root) > 2 else word


def words(text: str) -> list[str]:
    return re.findall(r"[a-z0-9]+", fold(text))
