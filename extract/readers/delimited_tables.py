"""Tables in plain text whose cells are set off by pipes or tabs."""

import re
from collections.abc import Callable

from regolario.extract.readers.builder import Cell
from regolario.extract.readers.markdown import plain_words

Grid = list[list[Cell]]

RULE = re.compile(r"[\s|+:]*(?:[-=_─━═*][\s|+:┼┬┴├┤┌┐└┘]*){3,}")
VALUE = re.compile(
    r"(?i)(?:€|euro?|max\.?|min\.?|ore)? ?\d[\d.,:]* ?(?:%|€|euro|bps?|anni|mesi|giorni)?(?: annu[oa])?"
    r"|[-–—]{1,2}|n\.[ad]\.|non (?:ammess|previst|consentit|applicat|dovut)\w|nessun[ao]?|esente|zero"
)
_CLOSED = (".", ";", ":")
_LONGEST_LABEL = 70
_PROSE = 60
_OPEN = (" e", " di", " del", " della", " per")


def _grid(rows: list[str], delimiter: str) -> Grid:
    return [[Cell(plain_words(text)) for text in row.split(delimiter)] for row in rows]


def piped_table(lines: list[str], first: int) -> tuple[Grid, int]:
    end = first
    while end < len(lines) and ("|" in lines[end] or RULE.fullmatch(lines[end])):
        end += 1
    rows = [
        line.strip().removeprefix("|").removesuffix("|")
        for line in lines[first:end]
        if not RULE.fullmatch(line)
    ]
    return _grid(rows, "|"), end


def _wraps_last_cell(row: str, line: str) -> bool:
    cell = row.rpartition("\t")[2]
    if "\t" in line or cell.endswith(_CLOSED) or not cell.strip():
        return False
    return line[0].islower() or (len(cell) > _PROSE and line[0] not in "-•*" and cell[-1] not in "%)")


def _is_between_rows(lines: list[str], position: int) -> bool:
    """A line without tabs that titles a group of rows or begins a row's label."""
    for line in lines[position : position + 3]:
        if "\t" in line:
            return True
        if not line.strip() or len(line) > _LONGEST_LABEL or line.endswith(_CLOSED) or not line[0].isalpha():
            return False
    return False


def _rejoined(rows: list[str], prose: Callable[[], str]) -> list[str]:
    """Puts together the rows that were wrapped in the middle of a cell."""
    tabs = max((row.count("\t") for row in rows), default=0)
    capitalised = sum(row[0].islower() for row in rows) * 3 < len(rows)
    joined = rows[:1]
    for row in rows[1:]:
        above, label = joined[-1], row.partition("\t")[0]
        last_cell = above.rpartition("\t")[2]
        if not label or above.count("\t") + row.count("\t") > tabs or not above[-1].isalpha():
            wrapped = False
        elif "\t" in above and "\t" in row:
            wrapped = len(joined) == 1 or above.count("\t") + row.count("\t") == tabs
        else:
            wrapped = (
                (label[0].islower() and capitalised)
                or above.endswith(_OPEN)
                or prose().count(f"{last_cell} {label}") > 1 + ("\t" in above)
            )
        if wrapped:
            joined[-1] += f" {row}"
        else:
            joined.append(row)
    return joined


def tabbed_table(lines: list[str], first: int, prose: Callable[[], str]) -> tuple[Grid, int]:
    rows, end = [lines[first]], first + 1
    while end < len(lines) and (line := lines[end]).strip():
        if _wraps_last_cell(rows[-1], line):
            rows[-1] += f" {line.strip()}"
        elif "\t" in line or _is_between_rows(lines, end):
            rows.append(line)
        elif not RULE.fullmatch(line):
            break
        end += 1
    return _grid(_rejoined([row for row in rows if not RULE.fullmatch(row)], prose), "\t"), end
