"""Figures whose digits and words disagree."""

import re
from collections.abc import Iterator
from decimal import Decimal

from regolario.extract.mentions.mention import DATE, TIME, Mention
from regolario.extract.mentions.numbers import from_digits, from_words
from regolario.extract.source import Source
from regolario.schema import Finding, FindingKind

_DIGITS = re.compile(r"\d{1,15}(?:[.,]\d{1,9}){0,5}")
_DIGITS_IN_BRACKETS = re.compile(r"\( ?\d+ ?\)")
_CALENDAR_PAIR = re.compile(r"(\d{1,4})(?:[:.,]\d\d)? ?°? ?\((?:ore )?([a-z]+)[/)]")


def _is_note_mark(source: Source, text: str) -> bool:
    mark = _DIGITS_IN_BRACKETS.search(text)
    return bool(mark and (_DIGITS.search(text, 0, mark.start()) or f"\n{mark[0]} " in source.text))


def _disagree(source: Source, mention: Mention) -> bool:
    text = source.folded[mention.start : mention.end]
    if mention.unit in (DATE, TIME):
        pairs = _CALENDAR_PAIR.findall(text)
        return any(from_words(spelled) not in (None, Decimal(digits)) for digits, spelled in pairs)
    if mention.in_words in (None, mention.value) or _is_note_mark(source, text):
        return False
    # The words may repeat one part of the figure only, as in "1 anno e 6 (sei) mesi".
    printed = _DIGITS.findall(_DIGITS_IN_BRACKETS.sub("", text))
    return mention.in_words not in map(from_digits, printed)


def digits_against_words(source: Source) -> Iterator[Finding]:
    for mention in source.mentions:
        if mention.unit and _disagree(source, mention):
            evidence = source.evidence(mention.start, mention.end)
            message = f"The digits and the words of “{evidence.quote}” disagree"
            yield Finding(kind=FindingKind.DIGITS_AGAINST_WORDS, message=message, evidence=(evidence,))
