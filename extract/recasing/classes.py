"""Capitals for the names of share classes. "A", "E", "I" and "O" are also words, so they need proof."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from regolario.extract.mentions.folding import SKIPPED, word_set
from regolario.extract.recasing.lexicon import PREPOSITIONS, VERBS, is_inflected, is_ordinary
from regolario.extract.recasing.words import Case, Word

_NOUNS = word_set("classe classi cl")
_LOOSE_NOUNS = word_set("quote quota quelle categoria categorie serie tipo")
_NO_CLASS_IN_PARTICULAR = word_set(
    "ciascuna ogni una stessa medesima singola altra propria relativa rispettiva tale unica diversa"
)
_ARTICLES = word_set("la le alla della sulla l")
_LINKS = word_set("e ed o")
_NOT_A_NAME = word_set("fondo comparto quote quota classe classi euro corrispondente prescelta scelta")
_AFTER_THE_PREPOSITION_A = word_set(
    """fine inizio partire decorrere far carico favore titolo fronte seconda norma seguito condizione cui
    quella un una ogni ciascun ciascuna distribuzione accumulazione accumulo capitalizzazione cedola
    cambio"""
)
_CLOSES = re.compile(r"[.,;:)”»\"\n\t/]| [(–•-]")
_QUOTES = '“”«»"'


def _may_be_code(word: Word) -> bool:
    """Neither "È" nor an elided article may."""
    if not (word.text.isascii() and word.key[0].isalpha()) or word.after in ("'", "’"):
        return False
    if word.is_function_word:
        return word.key in ("a", "e", "i", "o")
    return len(word.key) < 3 or (len(word.key) < 5 and word.case is Case.KEPT)


def _is_no_word(word: Word, following: Word) -> bool:
    """Whether what follows the letter could not follow a conjunction, a preposition or an article."""
    if _CLOSES.match(word.after):
        return not (word.key in _LINKS and word.after in (", ", "/"))
    if following.key in _LINKS:
        return not (word.key in _LINKS and following.text.isascii() and _CLOSES.match(following.after))
    return word.key not in _LINKS and (
        following.key in VERBS
        or following.key in PREPOSITIONS
        or following.key in ("non", "si", "che", "pari")
    )


def _reads_as_word(word: Word, following: Word) -> bool:
    """For a letter that is known to name a class elsewhere."""
    if word.key == "a":
        return following.key in _AFTER_THE_PREPOSITION_A
    if word.key == "i":
        return following.key.endswith("i") and not following.is_function_word
    return following.key in SKIPPED or is_inflected(following.key)


def _after(words: list[Word], nouns: frozenset[str]) -> Iterator[int]:
    for position in range(2, len(words)):
        lead, noun, word = words[position - 2 : position + 1]
        gap = word.before.lstrip(".") if noun.key == "cl" else word.before
        if noun.key in nouns and not gap.strip(_QUOTES + " ") and lead.key not in _NO_CLASS_IN_PARTICULAR:
            yield position


def _named(words: list[Word]) -> set[str]:
    """Words that keep following "classe", or that come before "shares"."""
    counts: Counter[str] = Counter()
    for position in _after(words, _NOUNS):
        word = words[position]
        if word.case is not Case.LOWER:
            counts[word.key] += 3
        elif not is_inflected(word.key) and words[position - 1].key != "classi":
            counts[word.key] += 1 if is_ordinary(word.key) else 2
    names = {name for name, count in counts.items() if count > 2}
    # An ordinary word needs less where it is listed with a name: "di classe Retail e di classe Base".
    names |= {
        words[other].key
        for one, other in pairwise(_after(words, _NOUNS))
        if words[one].key in names and other - one < 5 and counts[words[other].key] > 1
    }
    names.update(word.key for word, noun in pairwise(words) if noun.key == "shares")
    return {
        word.key
        for word in words
        if word.key in names and not (word.is_function_word or word.key in _NOT_A_NAME or _may_be_code(word))
        if word.key.isalpha()
    }


def _next_item(words: list[Word], position: int) -> int | None:
    gap = words[position].after.strip(_QUOTES + " ")
    if gap in (",", "/"):
        return position + 1
    return position + 2 if not gap and words[position + 1].key in _LINKS else None


def _mark_list(words: list[Word], first: int, names: set[str], codes: set[str]) -> None:
    noun = words[first - 1].key
    position: int | None = first
    while position is not None and position < len(words):
        word, following = words[position], words[min(position + 1, len(words) - 1)]
        expected = noun in _NOUNS if position == first else noun == "classi"
        if word.key in names:
            word.capitalise()
        elif _may_be_code(word) and (
            not word.is_function_word
            or _is_no_word(word, following)
            or (expected and word.key in codes and not _reads_as_word(word, following))
            or (
                word.key in codes - _LINKS
                and following.is_function_word
                and not _reads_as_word(word, following)
            )
        ):
            word.case = Case.KEPT
        else:
            return
        position = _next_item(words, position)


def mark_classes(words: list[Word]) -> None:
    names = _named(words)
    places = list(_after(words, _NOUNS | _LOOSE_NOUNS | names))
    for first in places:
        _mark_list(words, first, names, set())
    codes = {words[at].key for at in places if words[at].case is Case.KEPT and _may_be_code(words[at])}
    for first in places:
        _mark_list(words, first, names, codes)
    for last, word, following in zip(words, words[1:], words[2:], strict=False):
        after_article = last.key in _ARTICLES and word.before in (" ", "'", "’")
        if word.key in names:
            in_list = last.key in names or following.key in names or following.key == "shares"
            if after_article or in_list or not is_ordinary(word.key):
                word.capitalise()
        elif word.key in codes and _may_be_code(word) and after_article:
            word.case = Case.KEPT
