"""What every reader gives: plain text, cut into blocks, that can be traced back to the page."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from regolario.schema import Box


class Kind(StrEnum):
    PARAGRAPH = "paragraph"
    HEADING = "heading"
    TABLE = "table"
    FOOTNOTE = "footnote"


class Span(NamedTuple):
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Block:
    """A whole paragraph, list item, heading or table, however lines, columns and pages broke it.

    Its text keeps its own number or letter; a bullet of any shape is written "- ".
    `depth` is a heading's level from 1, or a paragraph's indentation from 0, where the format shows it.
    `rows` is a table's rectangular grid: a merged cell repeats its span in every place that it
    covers, and an empty cell has an empty span.
    """

    kind: Kind
    start: int
    end: int
    depth: int = 0
    rows: tuple[tuple[Span, ...], ...] = ()


def _no_boxes(start: int, end: int) -> tuple[Box, ...]:
    return ()


@dataclass(frozen=True)
class Document:
    """Blocks and table rows are lines of `text`, with tabs between cells and single spaces elsewhere.

    Running headers, footers, page numbers and footnote marks are not in it.
    `page_breaks` holds (offset, page) wherever the page changes; it is empty for unpaged text.
    """

    text: str
    blocks: tuple[Block, ...]
    page_breaks: Sequence[tuple[int, int]] = ()
    page_count: int | None = None
    ocr_pages: tuple[int, ...] = ()
    unread_pages: tuple[int, ...] = ()
    unread_cause: str = ""
    boxes: Callable[[int, int], tuple[Box, ...]] = field(default=_no_boxes, compare=False)

    def page_at(self, offset: int) -> int | None:
        if not self.page_breaks:
            return None
        position = bisect_right(self.page_breaks, offset, key=lambda page_break: page_break[0])
        return self.page_breaks[max(position - 1, 0)][1]
