"""What the readers of PDF, Word and HTML agree on about tables."""

import re
from collections.abc import Sequence

from regolario.extract.readers.builder import BULLET
from regolario.extract.readers.wording import NUMBERED

# A cell's paragraphs; None stands for a table inside it.
Contents = Sequence[str | None]

_LONGEST_CELL = 2_500
_LONGEST_UNRULED_CELL = 1_200
_PROSE = 300
_NUMBERED_LABEL = re.compile(
    r"(?:art(?:icolo|\.)? ?\d|§ ?\d|(?:\d{1,2}|[A-Z]|[IVX]+)(?:\.\d{1,2})*[.)]? )", re.IGNORECASE
)


def is_layout(rows: Sequence[Sequence[Contents]], *, ruled: bool = True) -> bool:
    """Whether a table only arranges the page, with clauses in its cells and their headings beside them.

    Such a table is read as headings and paragraphs, since a cell has no room for an outline.
    """
    rows = [row for row in rows if row]
    cells = [cell for row in rows for cell in row]
    if any(None in cell for cell in cells):
        return True
    width = max(map(len, rows), default=0)
    if width != 2:
        return width < 2
    longest = max(sum(len(text or "") for text in cell) for cell in cells)
    labels = [row[0][0] or "" for row in rows if len(row) == 2 and row[0]]
    numbered = sum(bool(_NUMBERED_LABEL.match(label + " ")) for label in labels)
    is_outline = longest > _PROSE and (numbered > len(labels) / 2 or (len(rows) == 1 and not ruled))
    clauses = sum(bool(NUMBERED.match(text or "")) for row in rows for text in row[-1])
    return is_outline or longest > (
        _LONGEST_CELL if ruled else _PROSE if clauses > 1 else _LONGEST_UNRULED_CELL
    )


def cell_separator(before: str, paragraph: str) -> str:
    """A cell is one line of text, so a bullet sets off a paragraph that no punctuation does."""
    if not before:
        return ""
    is_list = before[-1] not in ".;:,•" and (paragraph[0].isupper() or paragraph[0].isdigit())
    return " • " if is_list and not BULLET.match(paragraph) else " "
