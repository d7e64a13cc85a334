"""Takes the footnotes from the bottom of a region."""

import re
from typing import NamedTuple

from regolario.extract.readers.pdf.model import Fragment, Item, Page, Region, fragments_in, lines_of

_NUMBER = re.compile(r"\(?(\d{1,3})[.)]? ")


class Footnote(NamedTuple):
    mark: str
    page: int
    region: Region


def take_footnotes(region: Region, page: Page, body_size: float, *, is_open: bool) -> list[Footnote]:
    """`is_open` says that the page before had footnotes, whose rest may be here, with no mark."""
    lines = lines_of(region.items)
    small = len(lines)
    while small and _is_small_print(lines[small - 1], body_size):
        small -= 1
    marks = {mark for fragment in page.fragments for mark in fragment.notes}
    notes: list[Footnote] = []
    is_ruled_off = False
    body = lines[:small]
    for index, line in enumerate(lines[small:], small):
        is_ruled_off |= index > 0 and _is_under_separator(line, lines[index - 1], page, region)
        mark = _mark(line[0], marks, is_ruled_off=is_ruled_off and (page.ocr or not marks))
        if mark or (is_ruled_off and is_open and not notes):
            notes.append(Footnote(mark, page.number, Region([], region.left, region.right)))
        if notes:
            notes[-1].region.items.extend(_without_number(line) if mark else line)
        else:
            body.append(line)
    region.items = [item for line in body for item in line]
    return notes


def _is_small_print(line: list[Item], body_size: float) -> bool:
    """Tables are often set small too, but have several cells on a line."""
    fragments = fragments_in(line)
    cells = sum(not _NUMBER.fullmatch(fragment.text + " ") for fragment in fragments)
    return len(fragments) == len(line) and cells <= 1 and all(f.size < 0.95 * body_size for f in fragments)


def _mark(item: Item, marks: set[str], *, is_ruled_off: bool) -> str:
    if not isinstance(item, Fragment):
        return ""
    number = _NUMBER.match(item.text + " ")
    return item.opens_note or (number[1] if number and (is_ruled_off or number[1] in marks) else "")


def _without_number(line: list[Item]) -> list[Item]:
    first = line[0]
    if not isinstance(first, Fragment) or first.opens_note:
        return line
    if " " not in first.text:
        return line[1:]
    first.text = first.text.partition(" ")[2]
    del first.edges[:2]
    return line


def _is_under_separator(line: list[Item], above: list[Item], page: Page, region: Region) -> bool:
    return line[0].top > 0.5 * page.height and any(
        above[0].bottom + 2 < rule.top < line[0].top + 2
        and abs(rule.left - region.left) < 20
        and 25 < rule.right - rule.left < 0.65 * (region.right - region.left)
        for rule in page.horizontals
    )
