"""Ordinary letter case for a document written in capitals, since later stages tell names by case."""

from dataclasses import replace

from regolario.extract.document import Document
from regolario.extract.recasing.classes import mark_classes
from regolario.extract.recasing.names import mark_names
from regolario.extract.recasing.openings import mark_openings
from regolario.extract.recasing.words import words_of

_SAMPLE = 1000
_CAPITALS_PER_SMALL_LETTER = 12


def _is_in_capitals(text: str, start: int, end: int) -> bool:
    sample = text[start : end : (end - start) // _SAMPLE + 1]
    return sum(map(str.isupper, sample)) > _CAPITALS_PER_SMALL_LETTER * sum(map(str.islower, sample))


def recased(document: Document) -> Document:
    """The document itself, unless it is nearly all capitals. Every character keeps its place."""
    text, blocks = document.text, document.blocks
    if not blocks or not _is_in_capitals(text, blocks[0].start, blocks[-1].end):
        return document
    words = words_of(text, blocks[0].start, blocks[-1].end)
    mark_openings(words)
    mark_names(words)
    mark_classes(words)
    letters = list(text)
    for word in words:
        letters[word.start : word.end] = word.spelling
    return replace(document, text="".join(letters))
