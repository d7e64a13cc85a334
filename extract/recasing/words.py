"""The words of a text in capitals, each with the case that it is to get."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise

from regolario.extract.mentions.folding import fold, word_set
from regolario.extract.recasing.lexicon import FUNCTION_WORDS, PREPOSITIONS, VERBS

_WORD = re.compile(r"[^\W_]+(?:\.[^\W_]+)*")
_ACRONYMS = word_set(
    """sgr sgrpa spa sim sicav oicr oicvm fia ucits etf etc nav pac isin tuf iva ue ocse usa eur usd esg
    hwm kid kiid cee ce ag sa ice emu msci ftse aaa aa"""
)
_AFTER_A_CODE = PREPOSITIONS | VERBS | word_set("e ed o")
_ROMAN = re.compile(r"x{0,3}(?:ix|iv|v?i{0,3})")
_SHORT_FORMS = word_set("nn nr cfr pp gg mln mld bp bps cd www http https cl")
_SMALL_DOTTED = re.compile(r"(?:artt?|n|nn|par|lett|pag|www)\.|(?:c\.d|n\.[adp]|p\.a|i\.v)$|.*[a-z]{5}")


class Case(Enum):
    LOWER = auto()
    TITLE = auto()
    KEPT = auto()


@dataclass(slots=True, eq=False)
class Word:
    """`before` and `after` are all that stands between it and its neighbours."""

    start: int
    text: str
    key: str
    before: str = "\n"
    after: str = "\n"
    case: Case = Case.LOWER
    is_function_word: bool = False

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def is_joined(self) -> bool:
        """Whether it goes on from the last word as the words of a name do."""
        return self.before in (" ", "-", " & ", "&")

    @property
    def spelling(self) -> str:
        if self.case is Case.KEPT or not self.text.isupper():
            return self.text
        spelt = self.text.capitalize() if self.case is Case.TITLE else self.text.lower()
        return spelt if len(spelt) == len(self.text) else self.text

    def capitalise(self) -> None:
        if self.case is Case.LOWER:
            self.case = Case.TITLE


def _is_function_word(word: Word, following: Word) -> bool:
    if word.key not in ("d", "l") or word.after.startswith(("'", "’")):
        return word.key in FUNCTION_WORDS
    # Converters drop apostrophes: "L IMPORTO".
    return word.after == " " and following.key[0] in "aeiouh18" and following.key not in _AFTER_A_CODE


def _is_code(word: Word) -> bool:
    """Numbering, initials, acronyms and rating grades."""
    key = word.key
    fills_cell = word.before[-1:] in ("\t", "\n") and word.after[:1] in ("\t", "\n")
    if (fills_cell and len(key) < 3) or (key == "a" and word.after[:1] in ("+", "-")):
        return True
    if word.is_function_word or key in _SHORT_FORMS or ("." in key and _SMALL_DOTTED.match(key)):
        return False
    if word.after[:1] in ("'", "’") and len(word.after) == 1:
        return False
    return (
        not key.isalpha()
        or len(key) == 1
        or key in _ACRONYMS
        or bool(_ROMAN.fullmatch(key))
        or not re.search("[aeiouy]", key)
    )


def words_of(text: str, start: int, end: int) -> list[Word]:
    words = [Word(found.start(), found[0], fold(found[0])) for found in _WORD.finditer(text, start, end)]
    if words:
        words[0].before += text[start : words[0].start]
        words[-1].after = text[words[-1].end : end] + "\n"
    for one, other in pairwise(words):
        one.after = other.before = text[one.end : other.start]
        one.is_function_word = _is_function_word(one, other)
    for word in words:
        if _is_code(word):
            word.case = Case.KEPT
    return words
