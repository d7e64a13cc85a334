"""Writes paragraphs, tables and footnotes into a Document, noting where each line came from."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from regolario.extract.document import Kind
from regolario.extract.readers.builder import BULLET, Cell, DocumentBuilder
from regolario.extract.readers.cells import cell_separator, is_layout
from regolario.extract.readers.pdf.flow import Placed, areas_of, flow
from regolario.extract.readers.pdf.footnotes import Footnote
from regolario.extract.readers.pdf.hyphens import Hyphens
from regolario.extract.readers.pdf.model import Area, Fragment, Page, Region, Table, fragments_in, lines_of
from regolario.extract.readers.pdf.paragraphs import Paragraph, Style, paragraphs
from regolario.extract.readers.pdf.positions import Anchor
from regolario.extract.readers.wording import INDEX_LINE, NUMBERED, ends_open

_LONGEST_HEADING = 250
_DEEPEST_TABLE = 4


class Writer:
    def __init__(self, pages: Sequence[Page], style: Style, footnotes: Iterable[Footnote]) -> None:
        self.builder = DocumentBuilder()
        self.anchors: list[Anchor] = []
        self._style = style
        self._pages = {page.number: page for page in pages}
        self._hyphens = Hyphens(fragment.text for page in pages for fragment in page.fragments)
        self._footnotes = list(footnotes)[::-1]
        self._indents: list[float] = []
        self._nesting = 0
        self._has_side_headings = False
        self._marks = {mark for page in pages for fragment in page.fragments for mark in fragment.notes}

    def write(self, placed: Iterable[Placed]) -> None:
        placed = list(placed)
        labelled = [item for item, _ in placed if isinstance(item, Table) and item.labelled]
        beside = sum(
            len(part.items)
            for table in labelled
            for area in areas_of(table)
            for part in (area, *area.sequels)
        )
        self._has_side_headings = beside > 2 * len(placed) + 40
        self._blocks(paragraphs(placed, self._style))
        while self._footnotes:
            self._footnote(self._footnotes.pop())

    def _blocks(self, blocks: Iterable[Paragraph | Table]) -> None:
        for block in blocks:
            written = len(self.anchors)
            if isinstance(block, Table):
                self._table(block)
            else:
                self._paragraph(block, *self._role(block))
            self._footnotes_due([anchor.line for anchor in self.anchors[written:]])

    def _footnotes_due(self, lines: list[Fragment]) -> None:
        """A footnote follows the block that bears its mark or, failing that, the last block of its page."""
        marks = {(mark, line.page) for line in lines for mark in line.notes}
        page = max((line.page for line in lines), default=0)
        while self._footnotes and (self._footnotes[-1].page < page or self._footnotes[-1][:2] in marks):
            self._footnote(self._footnotes.pop())

    def _footnote(self, note: Footnote) -> None:
        parts = [note]
        while self._footnotes and not self._footnotes[-1].mark:
            parts.append(self._footnotes.pop())
        placed = [Placed(item, part.region) for part in parts for item in part.region.items]
        lines = [
            line
            for block in paragraphs(placed, self._style)
            if not isinstance(block, Table)
            for line in block
        ]
        if lines:
            self._paragraph(lines, Kind.FOOTNOTE, 0)

    def _role(self, paragraph: Paragraph) -> tuple[Kind, int]:
        first, last = paragraph[0].words, paragraph[-1].words
        if first.opens_note in self._marks:
            return Kind.FOOTNOTE, 0
        scale = first.size / self._style.size
        stands_out = scale > 1.14 or all(line.words.bold for line in paragraph)
        is_short = sum(len(line.words.text) for line in paragraph) < _LONGEST_HEADING
        is_sentence = last.text[-1] in ";," or BULLET.match(first.text) or INDEX_LINE.search(last.text)
        if stands_out and is_short and not is_sentence:
            self._indents.clear()
            return Kind.HEADING, 1 + sum(scale < step for step in (1.45, 1.2, 1.06))
        indent = first.indent - paragraph[0].region.left
        # An indented first line makes no list.
        inset = last.left - paragraph[-1].region.left
        if first.indent == first.left and (min(indent, inset) < first.size or not self._indents):
            self._indents.clear()
            return Kind.PARAGRAPH, 0
        while self._indents and self._indents[-1] > indent + 0.8 * first.size:
            self._indents.pop()
        if not self._indents or self._indents[-1] < indent - 0.8 * first.size:
            self._indents.append(indent)
        return Kind.PARAGRAPH, len(self._indents) - 1

    def _joined(self, paragraph: Paragraph, bullet: str, start: int) -> tuple[str, list[Anchor]]:
        lines = [line.words for line in paragraph]
        _write_bullet(lines[0], bullet)
        parts: list[str] = []
        anchors = []
        for line, following in zip(lines, [*lines[1:], None], strict=True):
            text, space = self._hyphens.join(line.text, following.text) if following else (line.text, "")
            anchors.append(Anchor(start, start + len(text), line))
            parts += (text, space)
            start += len(text) + len(space)
        return "".join(parts), anchors

    def _paragraph(self, paragraph: Paragraph, kind: Kind, depth: int) -> None:
        start = self.builder.length
        text, anchors = self._joined(paragraph, "-", start)
        self.builder.paragraph(text, kind, depth)
        if self.builder.length > start:
            self.anchors += anchors

    def _contents(self, area: Area, *, is_text: bool) -> Iterator[Paragraph | Table]:
        regions = [_inner_region(part) for part in (area, *area.sequels) if part.items]
        items = [item for region in regions for item in region.items]
        may_hold_tables = len(items) > 3 or len(fragments_in(items)) < len(items)
        if is_text and self._nesting < _DEEPEST_TABLE and may_hold_tables:
            placed = flow((region, self._pages[region.items[0].page].horizontals) for region in regions)
        else:
            placed = (Placed(item, r) for r in regions for line in lines_of(r.items) for item in line)
        return paragraphs(placed, self._style)

    def _table(self, table: Table) -> None:
        self._nesting += 1
        is_text = len(table.rows[0]) <= 2
        contents = {area: list(self._contents(area, is_text=is_text)) for area in areas_of(table)}
        texts = {
            area: [None if isinstance(block, Table) else self._joined(block, "•", 0)[0] for block in blocks]
            for area, blocks in contents.items()
        }
        is_outline = table.labelled and self._has_side_headings and self._nesting == 1
        if is_outline or is_layout(
            [[texts[area] for area in dict.fromkeys(row)] for row in table.rows], ruled=table.ruled
        ):
            self._unfold(table, contents)
        else:
            self._grid(table, contents)
        self._nesting -= 1

    def _unfold(self, table: Table, contents: dict[Area, list[Paragraph | Table]]) -> None:
        for row in table.rows:
            for area in row:
                blocks = contents.pop(area, [])
                lines = [line for block in blocks if not isinstance(block, Table) for line in block]
                is_label = (
                    area is not row[-1] and len(lines) < 12 and not any(isinstance(b, Table) for b in blocks)
                )
                if lines and is_label:
                    for heading in _headings(lines):
                        self._paragraph(heading, Kind.HEADING, 3)
                else:
                    self._blocks(blocks)

    def _grid(self, table: Table, contents: dict[Area, list[Paragraph | Table]]) -> None:
        cells: dict[Area, Cell] = {}
        anchors: dict[Cell, list[Anchor]] = {}
        for area, blocks in contents.items():
            cell = cells[area] = Cell("")
            anchors[cell] = []
            for block in blocks:
                assert not isinstance(block, Table), "a table that holds a table is unfolded"
                cell.text += cell_separator(cell.text, block[0].words.text)
                text, found = self._joined(block, "•", len(cell.text))
                cell.text += text
                anchors[cell] += found
        for cell, span in self.builder.table([[cells[area] for area in row] for row in table.rows]).items():
            self.anchors += (
                Anchor(span.start + a.start, span.start + a.end, a.line) for a in anchors.get(cell, ())
            )


def _headings(label: Paragraph) -> Iterator[Paragraph]:
    """The titles of a part and of its first clause may stand in the margin with no space between them."""
    starts = [
        index
        for index, (above, below) in enumerate(pairwise(label), 1)
        if NUMBERED.match(below.words.text) and not ends_open(above.words.text)
    ]
    return (label[start:end] for start, end in pairwise([0, *starts, len(label)]))


def _inner_region(area: Area) -> Region:
    """The width that the cell's text had, which is the cell's less its padding."""
    padding = min(max(min(item.left for item in area.items) - area.left, 0), 8)
    right = max(area.right - padding, *(fragment.right for fragment in fragments_in(area.items)), 0)
    return Region(area.items, area.left + padding, right)


def _write_bullet(line: Fragment, bullet: str) -> None:
    """Does here what the builder would do, so that the line's words keep their places."""
    match = BULLET.match(line.text)
    if not match or match.end() == len(line.text):
        return
    signs = match[0].count(" ")
    line.edges[: 2 * signs] = line.edges[:2]
    line.text = f"{bullet} {line.text[match.end() :]}"
