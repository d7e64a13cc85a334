"""Collects a reader's blocks into a Document."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from regolario.extract.document import Block, Document, Kind, Span

_REPLACEMENTS = str.maketrans(
    {
        "\0": "'",
        "\xad": None,
        "\u200b": None,
        "\ufeff": None,
        "ﬁ": "fi",
        "ﬂ": "fl",
        "ﬀ": "ff",
        "ﬃ": "ffi",
        "ﬄ": "ffl",
        "ﬅ": "st",
        "ﬆ": "st",
        "\u2010": "-",
        "\u2011": "-",
        "\u2060": None,
        "\u200e": None,
        "\u200f": None,
    }
)
_REPLACED = re.compile(f"[{''.join(map(chr, _REPLACEMENTS))}]")
BULLET = re.compile(r"^(?:[•◦▪▫■□●○‣⁃·➢➤►✓\uf000-\uf0ff]\s*|[-–—*+] )+")


def clean(text: str) -> str:
    """One line of text with composed accents, no ligatures and single spaces."""
    if _REPLACED.search(text):
        text = text.translate(_REPLACEMENTS)
    text = unicodedata.normalize("NFC", text)
    return " ".join(text.split())


@dataclass(eq=False)
class Cell:
    """A table cell; a merged cell is the same object in every place that it covers."""

    text: str


class DocumentBuilder:
    def __init__(self) -> None:
        self._parts: list[str] = []
        self._blocks: list[Block] = []
        self._length = 0

    @property
    def length(self) -> int:
        """The offset at which the next block will start."""
        return self._length

    def _write(self, text: str) -> Span:
        self._parts.append(text)
        self._length += len(text)
        return Span(self._length - len(text), self._length)

    def paragraph(self, text: str, kind: Kind = Kind.PARAGRAPH, depth: int = 0) -> None:
        text = BULLET.sub("- ", clean(text))
        if text.strip("- "):
            self._blocks.append(Block(kind, *self._write(text), depth))
            self._write("\n")

    def table(self, rows: Sequence[Sequence[Cell]]) -> dict[Cell, Span]:
        """Write a table, and say where each cell went."""
        rows = [row for row in rows if any(cell.text.strip() for cell in row)]
        if not rows:
            return {}
        start, width = self._length, max(map(len, rows))
        spans: dict[Cell, Span] = {}
        grid = []
        for row in rows:
            cells = [*row, *(Cell("") for _ in range(width - len(row)))]
            for column, cell in enumerate(cells):
                if cell not in spans:
                    spans[cell] = self._write(clean(cell.text))
                self._write("\t" if column < width - 1 else "\n")
            grid.append(tuple(spans[cell] for cell in cells))
        self._blocks.append(Block(Kind.TABLE, start, self._length - 1, rows=tuple(grid)))
        return spans

    def build(self) -> Document:
        return Document("".join(self._parts), tuple(self._blocks))
