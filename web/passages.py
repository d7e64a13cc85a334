"""A clause laid out for reading: paragraphs and tables of plain pieces, some of them marked."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from regolario.schema import Clause

Span = tuple[int, int]
# A piece of text and its kind: kept, marked, deleted or inserted.
Piece = tuple[str, str]
Cell = list[Piece]

_LONGEST_TABLE = 1500


@dataclass(frozen=True)
class Block:
    """A table, or a paragraph, which has one row of one cell."""

    rows: list[list[Cell]]

    @property
    def columns(self) -> int:
        return max(map(len, self.rows))


def blocks(pieces: Iterable[Piece]) -> list[Block]:
    """Lines are paragraphs, except that neighbouring lines with tabs are the rows of a table."""
    lines: list[list[Cell]] = [[[]]]
    for kind, text in pieces:
        for number, line in enumerate(text.split("\n")):
            if number:
                lines.append([[]])
            first, *others = line.split("\t")
            lines[-1][-1].append((kind, first))
            lines[-1] += ([(kind, cell)] for cell in others)
    rows = [[[piece for piece in cell if piece[1]] for cell in line] for line in lines]
    laid_out: list[Block] = []
    for tabular, group in groupby(filter(any, rows), key=lambda row: len(row) > 1):
        run = list(group)
        laid_out += [Block(run)] if tabular else (Block([row]) for row in run)
    return laid_out


def _window(text: str, span: Span, context: int) -> Span:
    """The span with its surroundings, cut between words and never inside a short table."""
    start, end = max(span[0] - context, 0), min(span[1] + context, len(text))
    line_start = text.rfind("\n", 0, start) + 1
    while "\t" in text[line_start : start + 1] + text[start:].partition("\n")[0]:
        start = line_start
        line_start = text.rfind("\n", 0, max(start - 1, 0)) + 1
        if not start or span[0] - start > _LONGEST_TABLE or "\t" not in text[line_start:start]:
            break
        start = line_start
    if start and text[start - 1] != "\n":
        start = text.find(" ", start, span[0]) + 1 or start
    line_end = end + len(text[end:].partition("\n")[0])
    if line_end == end or "\t" in text[text.rfind("\n", 0, end) + 1 : line_end]:
        return start, line_end
    return start, max(text.rfind(" ", span[1], end), span[1])


def passage(clause: Clause, spans: Iterable[Span] = (), *, context: int | None = None) -> list[Block]:
    """The clause with these spans of the document marked; with `context`, only what stands near them."""
    text = clause.text
    inside = ((max(start - clause.start, 0), min(end - clause.start, len(text))) for start, end in spans)
    marks = sorted((start, end) for start, end in inside if start < end)
    windows = [(0, len(text))] if context is None else [_window(text, m, context) for m in marks or [(0, 0)]]
    pieces: list[Piece] = []
    position = 0
    for first, last in windows:
        if first > position:
            pieces.append(("kept", "\n[…]\n" if position or text[first - 1] == "\n" else "[…] "))
            position = first
        for start, end in marks:
            if start < last and end > position:
                pieces += [("kept", text[position:start]), ("marked", text[max(start, position) : end])]
                position = end
        pieces.append(("kept", text[position:last]))
        position = max(position, last)
    if position < len(text):
        pieces.append(("kept", "\n[…]" if text[position] == "\n" else " […]"))
    return blocks(pieces)
