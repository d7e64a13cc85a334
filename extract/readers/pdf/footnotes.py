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
    """`is_open` says that the page before ended with a footnote, whose rest may be here, with no mark."""
    lines = lines_of(region.items)
    small = len(lines)
    while small and all(
        isinstance(item, Fragment) and item.size < 0.95 * body_size for item in lines[small - 1]
    ):
        small -= 1
    marks = {mark for fragment in page.fragments for mark in fragment.notes}
    opening = [
        _mark(line[0], marks) if index >= small or _is_raised(line[0], marks) else ""
        for index, line in enumerate(lines)
    ]
    first = next((index for index, mark in enumerate(opening) if mark), len(lines))
    ruled = next(
        (
            index
            for index in range(max(small, 1), len(lines))
            if _is_under_separator(lines[index], lines[index - 1], page, region)
        ),
        None,
    )
    if ruled is not None and ruled < first:
        if is_open or _NUMBER.match(fragments_in(lines[ruled])[0].text):
            first = ruled
            marks |= {str(number) for number in range(1, 200)} if not is_open else set()
            opening = [_mark(line[0], marks) for line in lines]
    if first == len(lines) or (lines[-1][0].bottom < 0.6 * page.height and ruled is None and small == 0):
        return []
    notes: list[Footnote] = []
    for line, mark in zip(lines[first:], opening[first:], strict=True):
        if mark or not notes:
            notes.append(Footnote(mark, page.number, Region([], region.left, region.right)))
        notes[-1].region.items.extend(_without_number(line) if mark else line)
    region.items = [item for line in lines[:first] for item in line]
    return notes


def _is_raised(item: Item, marks: set[str]) -> bool:
    return isinstance(item, Fragment) and item.opens_note in marks


def _mark(item: Item, marks: set[str]) -> str:
    if not isinstance(item, Fragment):
        return ""
    number = _NUMBER.match(item.text + " ")
    return item.opens_note or (number[1] if number and number[1] in marks else "")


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
        and abs(rule.left - region.left) < 6
        and 25 < rule.right - rule.left < 0.65 * (region.right - region.left)
        for rule in page.horizontals
    )
