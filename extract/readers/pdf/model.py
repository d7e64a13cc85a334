"""What is on a page. Lengths are points, from the top left corner of the page as it is read."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

# Height of a line's box above and below its baseline, in ems.
ASCENT, DESCENT = 0.8, 0.2


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float


# The place of an element in a tagged file's tree, which is the same seen from every page.
TagPath: TypeAlias = tuple[int, ...]


class CellTag(NamedTuple):
    """A declared cell: its place among those of its row, and how many rows and columns it covers."""

    table: TagPath
    row: TagPath
    place: int
    rows: int
    columns: int
    # False for a mere guess from the nesting, which says nothing of merged cells.
    named: bool = True


class Word(NamedTuple):
    text: str
    left: float
    right: float
    baseline: float
    size: float
    bold: bool = False
    # Whether a space character precedes it; a tab stop or the edge of a cell leaves a mere gap.
    spaced: bool = True
    # The place of one of its letters in the text of the page.
    place: int = 0
    cell: CellTag | None = None


@dataclass(slots=True, eq=False)
class Fragment:
    """Words that follow one another on a line, with no gap wide enough to part two cells.

    `edges` holds the left and right of each word; `order` is the place in the file's drawing order.
    `indent` is where the text starts after a bullet or a number; `notes` are its footnote marks.
    """

    text: str
    edges: "array[float]"
    left: float
    right: float
    baseline: float
    size: float
    bold: bool
    page: int
    order: int
    indent: float
    notes: tuple[str, ...] = ()
    opens_note: str = ""
    cell: CellTag | None = None

    @property
    def top(self) -> float:
        return self.baseline - ASCENT * self.size

    @property
    def bottom(self) -> float:
        return self.baseline + DESCENT * self.size

    def extend(self, other: "Fragment") -> None:
        if len(other.text) > len(self.text):
            self.baseline, self.size, self.bold = other.baseline, other.size, other.bold
        self.text += " " + other.text
        self.edges += other.edges
        self.right = max(self.right, other.right)
        self.notes += other.notes


@dataclass(slots=True, eq=False)
class Area:
    """A table cell and what it holds; a merged cell is the same object in every place that it covers."""

    left: float
    right: float
    items: list["Item"] = field(default_factory=list)
    # The rest of a cell that a column or a page cut.
    sequels: list["Area"] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Table:
    rows: list[list[Area]]
    left: float
    top: float
    right: float
    bottom: float
    page: int
    order: int
    ruled: bool = False
    # Side labels and their text, which may hold lists and tables of its own.
    labelled: bool = False
    # Made from tags, so nothing after a break can continue it.
    whole: bool = False


Item: TypeAlias = Fragment | Table


@dataclass(slots=True)
class Page:
    """`turns` counts the clockwise quarter turns from the page as it is read to the page as it is shown."""

    number: int
    width: float
    height: float
    turns: int = 0
    fragments: list[Fragment] = field(default_factory=list)
    horizontals: list[Rect] = field(default_factory=list)
    verticals: list[Rect] = field(default_factory=list)
    # Tables pasted in as pictures, which only OCR can read.
    pictures: list[Rect] = field(default_factory=list)
    ocr: bool = False
    # Radians by which a scan was straightened.
    skew: float = 0.0


@dataclass(slots=True)
class Region:
    """A stretch of a page, or of one of its columns, that is read from top to bottom."""

    items: list[Item]
    left: float
    right: float


def extent(items: Sequence[Item]) -> Rect:
    return Rect(
        min(item.left for item in items),
        min(item.top for item in items),
        max(item.right for item in items),
        max(item.bottom for item in items),
    )


def table_of(rows: list[list[Area]], items: Sequence[Item], *, labelled: bool = False) -> Table:
    return Table(rows, *extent(items), items[0].page, min(item.order for item in items), labelled=labelled)


def fragments_in(items: Iterable[Item]) -> list[Fragment]:
    return [item for item in items if isinstance(item, Fragment)]


def lines_of(items: Iterable[Item]) -> list[list[Item]]:
    """Items from top to bottom, those on one baseline together and from left to right."""
    lines: list[list[Item]] = []
    for item in sorted(items, key=lambda item: item.baseline if isinstance(item, Fragment) else item.top):
        first = lines[-1][0] if lines else None
        if (
            isinstance(item, Fragment)
            and isinstance(first, Fragment)
            and item.baseline - first.baseline < 0.35 * max(item.size, first.size)
        ):
            lines[-1].append(item)
        else:
            lines.append([item])
    for line in lines:
        line.sort(key=lambda item: item.left)
    return lines
