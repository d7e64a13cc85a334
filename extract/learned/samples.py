"""Labelled sample clauses: a value is marked in place as [[words|term]] or [[words|term=value]]."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from regolario.extract.binding.passage import Passage
from regolario.extract.binding.passages import passages_of
from regolario.extract.document import Span
from regolario.extract.names.classes import find_classes
from regolario.extract.names.fund_candidates import key_of
from regolario.extract.names.fund_mentions import fund_mentions
from regolario.extract.names.funds import NamedFund
from regolario.extract.readers.text import read_text
from regolario.extract.source import Source

_MARK = re.compile(r"\[\[(.+?)\|([a-z_]+(?:=[\w.]+)?(?:, ?[a-z_]+(?:=[\w.]+)?)*)\]\]")
_SEPARATOR = re.compile(r"^={4,} *$", re.MULTILINE)
# Unlike the mark itself, these pass through the reader without changing what it makes of the text.
_OPEN, _CLOSE = "\u2045", "\u2046"
_BRACKET = re.compile(f"[{_OPEN}{_CLOSE}]")
_FUNDS = [
    NamedFund(name, Span(0, 0), key_of(name)) for name in ("Alfa Uno", "Alfa Due", "Alfa Tre", "Alfa Quattro")
]


@dataclass
class Sample:
    passages: list[Passage]
    marks: list[tuple[Span, list[str]]]

    def labels(self, start: int, end: int) -> set[str]:
        return {
            label for span, labels in self.marks if span.start < end and start < span.end for label in labels
        }


def _spans(marked: str) -> list[Span]:
    offsets = [found.start() - n for n, found in enumerate(_BRACKET.finditer(marked))]
    return [Span(start, end) for start, end in zip(offsets[::2], offsets[1::2], strict=True)]


def read_sample(text: str) -> Sample | None:
    """Nothing where the marks cannot be placed in the text as it is read."""
    document = read_text(_MARK.sub(r"\1", text))
    marked = read_text(_MARK.sub(rf"{_OPEN}\1{_CLOSE}", text)).text
    bare = marked.replace(_OPEN, "").replace(_CLOSE, "")
    labels = [mark[2].replace(" ", "").split(",") for mark in _MARK.finditer(text)]
    same_text = bare.replace("\n", " ") == document.text.replace("\n", " ")
    if not same_text or len(marked) - len(bare) != 2 * len(labels):
        return None
    source = Source(document)
    source.add_names(fund_mentions(source, _FUNDS))
    source.add_names(find_classes(source).mentions)
    return Sample(passages_of(source), list(zip(_spans(marked), labels, strict=True)))


def sample_texts(folder: Path) -> Iterator[str]:
    for path in sorted(folder.glob("*.md")):
        yield from filter(str.strip, _SEPARATOR.split(path.read_text(encoding="utf-8")))
