"""Paragraphs and tables as Word and HTML mark them, written into a Document."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import TypeAlias

from lxml import etree

from regolario.extract.document import Document, Kind
from regolario.extract.readers.builder import BULLET, Cell, DocumentBuilder, clean
from regolario.extract.readers.cells import cell_separator, is_layout
from regolario.extract.readers.limits import (
    MAX_NESTING,
    MAX_TABLE_CELLS,
    MAX_TABLE_COLUMNS,
    Refusal,
    check_length,
)
from regolario.extract.readers.wording import INDEX_LINE, MARKER, NUMBERED, ends_open, starts_lower

TOO_DEEP = f"the markup is nested deeper than the limit of {MAX_NESTING} levels"

_TABS = re.compile(r"\t[\t ]*")
_LONGEST_HEADING = 200


@dataclass
class Text:
    """A paragraph, with "\\n" for a line break and "\\t" for a tab, and the footnotes that it calls."""

    text: str
    kind: Kind = Kind.PARAGRAPH
    depth: int = 0
    bold: bool = False
    notes: list[str] = field(default_factory=list)


@dataclass(eq=False)
class Slot:
    """A table cell; a merged cell is the same object in every place that it covers."""

    parts: list["Part"] = field(default_factory=list)


@dataclass
class Grid:
    rows: list[list[Slot]] = field(default_factory=list)


Part: TypeAlias = Text | Grid


def check_nesting(root: etree._Element) -> None:
    if root.xpath("boolean(" + "/*" * (MAX_NESTING + 1) + ")"):
        raise Refusal(TOO_DEEP)


def check_table(rows: int, columns: int) -> None:
    if columns > MAX_TABLE_COLUMNS or rows * columns > MAX_TABLE_CELLS:
        raise Refusal(
            f"a table is larger than the limit of {MAX_TABLE_COLUMNS} columns or {MAX_TABLE_CELLS:,} cells"
        )


def document_of(parts: Sequence[Part]) -> Document:
    builder = DocumentBuilder()
    _write(builder, parts)
    return builder.build()


def _write(builder: DocumentBuilder, parts: Sequence[Part]) -> None:
    for part in _rejoined(_with_tabbed_tables(_lines(parts))):
        if isinstance(part, Grid):
            _write_table(builder, part)
            continue
        text = clean(part.text)
        is_title = part.bold and len(text) < _LONGEST_HEADING and not text.endswith((";", ","))
        if part.kind is Kind.PARAGRAPH and is_title and not BULLET.match(text):
            builder.paragraph(text, Kind.HEADING, 0)
        else:
            builder.paragraph(text, part.kind, part.depth)
        _write_notes(builder, [part])
        check_length(builder.length)


def _write_notes(builder: DocumentBuilder, texts: Sequence[Text]) -> None:
    for note in (note for text in texts for note in text.notes):
        builder.paragraph(note, Kind.FOOTNOTE)


def _lines(parts: Sequence[Part]) -> Iterator[Part]:
    """A line break parts two paragraphs as a rule; `_rejoined` takes back those inside a sentence."""
    for part in parts:
        if isinstance(part, Grid):
            yield part
            continue
        text = part.text.replace("\n", " ") if part.kind is Kind.HEADING else part.text
        lines = [line.strip() for line in text.split("\n") if clean(line)]
        yield from (replace(part, text=line, notes=[]) for line in lines[:-1])
        yield from (replace(part, text=line) for line in lines[-1:])


def _tabbed_cells(part: Part) -> list[str]:
    if isinstance(part, Grid) or "\t" not in part.text or part.kind is Kind.HEADING:
        return []
    cells = _TABS.split(part.text)
    if MARKER.fullmatch(cells[0].strip()) or BULLET.fullmatch(cells[0]):
        cells[:2] = [" ".join(cells[:2])]
    return cells if 1 < len(cells) <= MAX_TABLE_COLUMNS and not INDEX_LINE.search(part.text) else []


def _with_tabbed_tables(parts: Iterator[Part]) -> Iterator[Part]:
    """Lines aligned with tab stops are a table in all but name."""
    for is_tabbed, group in groupby(parts, key=lambda part: bool(_tabbed_cells(part))):
        lines = list(group)
        if not is_tabbed or len(lines) < 2:
            yield from lines
            continue
        rows = [[Slot([Text(cell)]) for cell in _tabbed_cells(line)] for line in lines]
        # A header over the figures alone begins with a tab.
        rows[0][:0] = [Slot()] * (len(rows[1]) == len(rows[0]) + 1)
        rows[-1][-1].parts.append(
            Text("", notes=[n for line in lines if isinstance(line, Text) for n in line.notes])
        )
        yield Grid(rows)


def _rejoined(parts: Iterator[Part]) -> Iterator[Part]:
    """A file converted from PDF has a paragraph for each line or page."""
    run: list[Text] = []
    for part in parts:
        if run and not (isinstance(part, Text) and _runs_on(run[-1], part)):
            yield _joined(run)
            run = []
        if isinstance(part, Grid):
            yield part
        else:
            run.append(part)
    if run:
        yield _joined(run)


def _joined(run: list[Text]) -> Text:
    notes = [note for text in run for note in text.notes]
    return replace(
        run[0], text=" ".join(text.text for text in run), notes=notes, bold=all(t.bold for t in run)
    )


def _runs_on(above: Text, below: Text) -> bool:
    if above.kind is Kind.HEADING or below.kind is not Kind.PARAGRAPH or above.bold != below.bold:
        return False
    first, second = clean(above.text[-200:]), clean(below.text[:200])
    if not first or not second or NUMBERED.match(second) or BULLET.match(second):
        return False
    return len(first) > 40 and (ends_open(first) or (starts_lower(second) and first[-1] not in ".;:!?"))


def _write_table(builder: DocumentBuilder, grid: Grid) -> None:
    contents = {slot: list(_rejoined(_lines(slot.parts))) for slot in _slots(grid)}
    texts = {
        slot: [clean(part.text) if isinstance(part, Text) else None for part in parts]
        for slot, parts in contents.items()
    }
    if is_layout([[texts[slot] for slot in dict.fromkeys(row)] for row in grid.rows]):
        _unfold(builder, grid, texts)
        return
    cells = {slot: Cell(_cell_text(paragraphs)) for slot, paragraphs in texts.items()}
    builder.table([[cells[slot] for slot in row] for row in grid.rows])
    _write_notes(builder, [part for slot in contents for part in slot.parts if isinstance(part, Text)])
    check_length(builder.length)


def _slots(grid: Grid) -> list[Slot]:
    return list(dict.fromkeys(slot for row in grid.rows for slot in row))


def _cell_text(paragraphs: list[str | None]) -> str:
    pieces: list[str] = []
    for paragraph in filter(None, paragraphs):
        pieces += (cell_separator(pieces[-1] if pieces else "", paragraph), BULLET.sub("• ", paragraph))
    # A lone "- 5%" is a negative figure, not a list.
    return next(filter(None, paragraphs)) if len(pieces) == 2 else "".join(pieces)


def _unfold(builder: DocumentBuilder, grid: Grid, texts: dict[Slot, list[str | None]]) -> None:
    for row in grid.rows:
        for slot in row:
            if (paragraphs := texts.pop(slot, None)) is None:
                continue
            label = "" if None in paragraphs else " ".join(filter(None, paragraphs))
            if slot is row[0] and slot is not row[-1] and 0 < len(label) < 2 * _LONGEST_HEADING:
                builder.paragraph(label, Kind.HEADING, 0)
                _write_notes(builder, [part for part in slot.parts if isinstance(part, Text)])
            else:
                _write(builder, slot.parts)
