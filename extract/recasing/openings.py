"""Capitals where a sentence, heading, item or cell opens, and the case of numbering."""

import re
from collections.abc import Iterator

from regolario.extract.mentions.folding import word_set
from regolario.extract.recasing.words import Case, Word

_FULL_STOP = re.compile(r"[.!?][)”»\"]* ")
_ABBREVIATIONS = word_set(
    """art artt n nn nr lgs dlgs cfr es par lett pag cd reg max min sez cod dir cl comm provv soc coop cap
    tel ecc"""
)
_ARTICLES = word_set("il la le lo i gli l essa esso tale")
_OPENERS = _ARTICLES | word_set("si sono")
_COLUMN_TITLES = word_set("fondo comparto denominazione operazione")
_DIVISIONS = word_set("parte sezione titolo capo capitolo allegato appendice scheda tabella tavola")
_NUMBERED = _DIVISIONS | word_set("art articolo punto paragrafo clausola norma regola")
_NUMBER = re.compile(r"(?:art\.)?\d[\d.]*|[a-hivx]{1,4}(?:\.[\divx]+)+|bis|ter|quater")
_LETTER = re.compile(r"[a-z]|[ivx]{2,4}")
_QUALIFIES_FIGURE = re.compile(
    r"euro|annu|ann[oi]|mes[ei]|giorn|mil|punt|volte|lord|nett|massim|minim|fiss|circa|compres|inclus|esclus|cad"
    r"|.*(?:[aiu]t[aeio]|mente|al[ei]|il[ei]|iv[aeio]|ndo)$"
)
_CLOSES_LABEL = re.compile(r"[.):]| [-–—·] |\n|\t")


def _lines(words: list[Word]) -> Iterator[list[Word]]:
    """Paragraphs and cells."""
    first = 0
    for position, word in enumerate(words, 1):
        if "\n" in word.after or "\t" in word.after:
            yield words[first:position]
            first = position


def _is_letter(word: Word) -> bool:
    return bool(_LETTER.fullmatch(word.key) and _CLOSES_LABEL.match(word.after))


def _numbering_length(line: list[Word]) -> int:
    """How many words go to "Art. 3 bis", "Parte B" or "2.1"."""
    size = int(line[0].key in _NUMBERED and len(line) > 1)
    if _NUMBER.fullmatch(line[size].key) or _is_letter(line[size]):
        is_figure = not size and line[0].after[:1] in ("%", ",", "/")
        return 0 if is_figure else size + 1 + any(word.key in ("bis", "ter") for word in line[size + 1 :][:1])
    return 0


def _ends_sentence(word: Word, following: Word) -> bool:
    if not _FULL_STOP.search(word.after):
        return False
    if word.after[0] != "." or word.key[-1].isdigit():
        return True
    if re.search(r"\.[a-z]{1,3}$", word.key):
        return following.key in _ARTICLES
    return word.key not in _ABBREVIATIONS and following.key not in ("lgs", "n")


def _ending(gap: str) -> str:
    return gap.partition("\n")[0].strip()[-1:]


def _continues_list(line: list[Word]) -> bool:
    """An item of a list that is one long sentence."""
    first = line[0]
    is_item = first.before.endswith("\n- ") or (_is_letter(first) and first.after.startswith(")"))
    return is_item and (_ending(line[-1].after) in (";", ",") or _ending(first.before) in (";", ","))


def _run_in_headings(line: list[Word]) -> Iterator[Word]:
    """The noun and the first word of each "Art. 5 - Oneri" that a converter ran into the text."""
    for last, noun, number, title in zip(line, line[1:], line[2:], line[3:], strict=False):
        cited = last.is_function_word and noun.before in (" ", "'", "’")
        if noun.key in _NUMBERED and not cited and re.fullmatch(r"[.)]? [-–—] |[.)] ", number.after):
            yield from (noun, title)


def _is_rate_or_amount(line: list[Word], position: int) -> bool:
    word = line[position]
    return word.key.isdigit() and (word.after == "% " or (word.before == "," and word.after == " "))


def _run_in_rows(line: list[Word]) -> Iterator[Word]:
    """Where a converter ran a table into the text: its first title, and the word after each row's figures."""
    for position, word in enumerate(line[1:], 1):
        if word.before == ": " and word.key in _COLUMN_TITLES:
            yield word
        elif _is_rate_or_amount(line, position - 1) and not _QUALIFIES_FIGURE.match(word.key):
            after_several = position > 2 and _is_rate_or_amount(line, position - 3)
            if not word.is_function_word or (after_several and word.key in _OPENERS):
                yield word


def mark_openings(words: list[Word]) -> None:
    for line in _lines(words):
        numbering = _numbering_length(line)
        if not _continues_list(line):
            for word in (line[0], *line[numbering : numbering + 1]):
                word.capitalise()
        for word in (*_run_in_headings(line), *_run_in_rows(line)):
            word.capitalise()
        for last, word in zip([None, *line], line, strict=False):
            if last and (_ends_sentence(last, word) or "•" in word.before):
                word.capitalise()
            if last and last.key in _DIVISIONS and _is_letter(word):
                word.case = Case.KEPT
            elif _is_letter(word) and word.after.startswith(")") and not word.before.endswith("/"):
                word.case = Case.LOWER
