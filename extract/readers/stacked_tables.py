"""Tables that a converter wrote one cell to a line."""

import re
from itertools import takewhile

from regolario.extract.readers.builder import Cell
from regolario.extract.readers.delimited_tables import VALUE, Grid
from regolario.extract.readers.markdown import plain_words

_OPEN_TITLE = re.compile(r"(?:\b(?:di|del|della|per|in|a|e)|[Cc]ommission[ei]|[Pp]rovvigion[ei])$")
_LONGEST_CELL = 60
_MOST_TITLE_LINES = 16


def _is_label(line: str) -> bool:
    return 0 < len(line) <= _LONGEST_CELL and not line.endswith((".", ":", ";")) and not VALUE.fullmatch(line)


def _filled(lines: list[str], position: int) -> int:
    """The next line with text, where no more than a page break comes between."""
    return next((n for n in range(position, min(position + 4, len(lines))) if lines[n].strip()), position)


def _row_at(lines: list[str], position: int) -> tuple[list[str], int]:
    """A label and the values under it; nothing where no value follows."""
    position = _filled(lines, position)
    if position >= len(lines) or not _is_label(lines[position].strip()):
        return [], position
    row, end = [lines[position].strip()], position + 1
    while (below := _filled(lines, end)) < len(lines) and VALUE.fullmatch(lines[below].strip()):
        row.append(lines[below].strip())
        end = below + 1
    return (row, end) if len(row) > 1 else ([], position)


def _titles(lines: list[str], first: int) -> tuple[list[str], int]:
    """The lines before the first row, each with what was wrapped from it."""
    titles: list[str] = []
    position = first
    while position < min(first + _MOST_TITLE_LINES, len(lines)) and not _row_at(lines, position)[0]:
        position = _filled(lines, position)
        if not _is_label(line := lines[position].strip()):
            break
        if titles and (line[0] == "(" or (line[0].islower() and _OPEN_TITLE.search(titles[-1]))):
            titles[-1] += f" {line}"
        else:
            titles.append(line)
        position += 1
    return titles, position


def _titles_then_values(lines: list[str], first: int) -> tuple[Grid, int] | None:
    """A table of one row: as many values as there were titles above them."""
    run = [line.strip() for line in lines[first : first + 2 * _MOST_TITLE_LINES]]
    titles = list(takewhile(_is_label, run))
    values = list(takewhile(VALUE.fullmatch, run[len(titles) :]))
    if len(titles) < 3 or len(values) != len(titles):
        return None
    return [[Cell(text) for text in ("", *row)] for row in (titles, values)], first + 2 * len(titles)


def stacked_table_at(lines: list[str], first: int) -> tuple[Grid, int] | None:
    """The table whose titles start on this line, and the line after it."""
    if not _is_label(lines[first].strip()):
        return None
    if across := _titles_then_values(lines, first):
        return across
    titles, end = _titles(lines, first)
    rows: list[list[str]] = []
    while (found := _row_at(lines, end))[0] and (not rows or len(found[0]) == len(rows[0])):
        rows.append(found[0])
        end = found[1]
    if len(rows) < 2 or len(titles) not in (len(rows[0]), len(rows[0]) - 1):
        return None
    header = [""] * (len(rows[0]) - len(titles)) + titles
    return [[Cell(plain_words(text)) for text in row] for row in (header, *rows)], end
