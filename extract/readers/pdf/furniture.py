"""Takes running headers, footers and page numbers off the pages."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from regolario.extract.readers.pdf.model import Fragment, Page, TagPath, fragments_in, lines_of
from regolario.extract.readers.wording import FIGURE, NUMBERED

_MARGIN = 0.16
_DEEPEST = 8
_NEARBY_PAGES = 4
_PAGE_NUMBER = re.compile(
    r"[-–—|\[( ]*(?:(?:pagina|pag\.?|page|p\.|foglio) ?(?:n\. ?)?)?(?:\d{1,4}|[ivx]{1,5})"
    r"(?: ?(?:/|di|of) ?\d{1,4})?[-–—|\]) ]*",
    re.IGNORECASE,
)
_COUNTED = re.compile(r"\b(?:pagina|pag\.) ?\d{1,4} ?(?:di|/) ?\d{1,4}\b", re.IGNORECASE)
_NUMBERS = re.compile(r"\d{1,6}")
_NOT_LETTERS = re.compile(r"[\W\d]+")

_Line = list[Fragment]
_Sightings = dict[str, dict[int, list[Fragment]]]


def remove_furniture(pages: Sequence[Page]) -> None:
    """Furniture is what nearby pages repeat at the same height, outside the body and set off from it."""
    margins = {page.number: list(_margins(page)) for page in pages}
    seen: _Sightings = defaultdict(lambda: defaultdict(list))
    for number, sides in margins.items():
        for fragment in (fragment for lines, _ in sides for line in lines for fragment in line):
            seen[_letters(fragment)][number].append(fragment)
    needed = 1 if len(pages) < 5 else 2
    # A header may be a small table, but not one of many rows.
    rows = {(f.cell.table, f.cell.row) for page in pages for f in page.fragments if f.cell}
    long_tables = {table for table, count in Counter(table for table, _ in rows).items() if count > 2}
    found: dict[int, list[Fragment]] = defaultdict(list)
    for page in pages:
        for lines, body in margins[page.number]:
            found[page.number] += _furniture(lines, body, page, seen, needed, long_tables)
    for page in pages:
        dropped = set(found[page.number])
        page.fragments = [fragment for fragment in page.fragments if fragment not in dropped]


def _margins(page: Page) -> Iterator[tuple[list[_Line], _Line | None]]:
    """For the top and the bottom: the lines in the margin from the edge inward, and the next line."""
    lines = [fragments_in(line) for line in lines_of(page.fragments)]
    for inward, edge in ((lines, 0.0), (lines[::-1], page.height)):
        near = [line for line in inward[:_DEEPEST] if abs(line[0].baseline - edge) < _MARGIN * page.height]
        yield near, inward[len(near)] if len(near) < len(inward) else None


def _letters(fragment: Fragment) -> str:
    return _NOT_LETTERS.sub("", fragment.text).lower()


def _furniture(
    lines: list[_Line],
    body: _Line | None,
    page: Page,
    seen: _Sightings,
    needed: int,
    long_tables: set[TagPath],
) -> list[Fragment]:
    depth = 0
    for index, line in enumerate(lines):
        following = lines[index + 1] if index + 1 < len(lines) else body
        gap = abs(following[0].baseline - line[0].baseline) / line[0].size if following else 99.0
        repeats = [_repeats(fragment, page, seen) for fragment in line]
        is_number = len(line) == 1 and gap > 1.6 and bool(_PAGE_NUMBER.fullmatch(line[0].text))
        if any(fragment.cell and fragment.cell.table in long_tables for fragment in line):
            break
        if (is_number and index == depth) or (gap > 1.6 and any(_COUNTED.search(f.text) for f in line)):
            depth = index + 1
        elif max(repeats) < needed or _heads_table(line, following, page):
            break
        # A heading may open several pages too, but it sits close to its text and is not on most pages.
        elif (gap > 1.6 and min(repeats) >= needed + 1) or gap > 2.2 or max(repeats) >= _NEARBY_PAGES:
            depth = index + 1
    return [fragment for line in lines[:depth] for fragment in line]


def _repeats(fragment: Fragment, page: Page, seen: _Sightings) -> int:
    """On how many nearby pages it stands in the same place, with no change but the page number."""
    if FIGURE.fullmatch(fragment.text) and not _PAGE_NUMBER.fullmatch(fragment.text):
        return 0
    sightings = seen[_letters(fragment)]
    tolerance = 12 if page.ocr else 2
    return sum(
        any(
            abs(other.baseline - fragment.baseline) < tolerance
            and abs(other.size - fragment.size) < tolerance / 4
            and (
                (page.ocr and len(_letters(fragment)) > 5 and not NUMBERED.match(other.text))
                or _same_numbers(fragment, other)
            )
            for other in sightings.get(number, ())
        )
        for number in range(page.number - _NEARBY_PAGES, page.number + _NEARBY_PAGES + 1)
        if number != page.number
    )


def _same_numbers(first: Fragment, second: Fragment) -> bool:
    ours, theirs = _NUMBERS.findall(first.text), _NUMBERS.findall(second.text)
    steps = (0,) if NUMBERED.match(first.text) else (0, second.page - first.page)
    return len(ours) == len(theirs) and all(
        int(b) - int(a) in steps for a, b in zip(ours, theirs, strict=True)
    )


def _heads_table(line: _Line, following: _Line | None, page: Page) -> bool:
    """A long table repeats its header on every page, just as the page repeats its own."""
    if len(line) < 2 or following is None:
        return False
    reach = 2.8 * line[0].size
    is_close = abs(following[0].baseline - line[0].baseline) < reach
    is_caged = any(
        wall.top < line[0].baseline < wall.bottom
        and wall.bottom - wall.top < page.height * 0.9
        and wall.top < following[0].baseline < wall.bottom
        for wall in page.verticals
    )
    is_numbered = any(_PAGE_NUMBER.fullmatch(fragment.text) for fragment in line)
    return (
        not is_numbered and line[0].top < page.height / 2 and ((is_close and len(following) > 1) or is_caged)
    )
