"""Page numbers, running headers and footers left in text by a converter."""

import re
from collections import Counter, defaultdict
from itertools import pairwise

_PAGE_NUMBER = re.compile(
    r"[-–—\[( ]{0,4}(?:pag(?:ina|\.)? ?|p\. ?)?\d{1,4}(?: ?(?:di|/) ?\d{1,4})?[-–—\]) ]{0,4}", re.IGNORECASE
)
_NAMES_A_PAGE = re.compile(
    r"\bpag(?:ina|\.)? ?\d{1,4}(?: ?(?:di|/) ?\d{1,4})?(?: ?[-–—|]|\W{0,3}$)", re.IGNORECASE
)
_RUN_IN_HEADER = re.compile(
    r"^.{0,120}?\bpag(?:ina|\.)? ?\d{1,4} ?(?:di|/) ?\d{1,4} |\bpag(?:ina|\.)? ?\d{1,4} di \d{1,4}\b"
    r"|^[^|.]{0,60}\| ?[^|]{0,50}\| ?\d{1,3} ",
    re.IGNORECASE,
)
_NUMBERED = re.compile(r"(?:(\d{1,3}) +)?(.*?)(?: (\d{1,3})(?: ?/ ?\d{1,3}| [-–])?)?")
_DOCUMENT_WORD = re.compile(r"(?i)regolamento|\bsgr\b|s\.g\.r|edizione")
_LONGEST = 160
_SHORTEST_PAGE = 8


def _is_page_mark(line: str) -> bool:
    line = line.strip()
    if len(line) > _LONGEST or ".." in line:
        return False
    return bool(_PAGE_NUMBER.fullmatch(line)) or (bool(_NAMES_A_PAGE.search(line)) and not line.endswith("."))


def _rise_by_page(places: list[tuple[int, int]]) -> bool:
    """`places` are pairs of a line and the number on it."""
    return len(places) > 1 and all(
        next_line - line > _SHORTEST_PAGE and next_number > number
        for (line, number), (next_line, next_number) in pairwise(places)
    )


def _numbered_headers(lines: list[str]) -> set[int]:
    """Lines that come back, a page apart, the same but for a rising number at either end."""
    repeats: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for n, line in enumerate(lines):
        found = _NUMBERED.fullmatch(line.strip()) if 12 < len(line) <= _LONGEST else None
        if not found:
            continue
        number, words = found[1] or found[3], found[2]
        if number and (_DOCUMENT_WORD.search(words) or line.endswith((" -", " –"))):
            repeats[" ".join(words.split())].append((n, int(number)))
    return {n for places in repeats.values() if _rise_by_page(places) for n, _ in places}


def without_furniture(lines: list[str]) -> list[str]:
    """Blank page marks, and the lines that recur next to them."""
    lines = [_RUN_IN_HEADER.sub("", line) if len(line) > 2 * _LONGEST else line for line in lines]
    marks = {n for n, line in enumerate(lines) if line and _is_page_mark(line)}
    bare = [n for n in marks if lines[n].strip().isdigit()]
    # A bare number among other lines of text is a value set on a line of its own.
    marks -= {n for n in bare if all(line.strip() for line in lines[max(n - 1, 0) : n + 2])}
    marks |= _numbered_headers(lines)
    breaks = marks | {n for n, line in enumerate(lines) if "\f" in line}
    filled = [n for n, line in enumerate(lines) if line.strip() or n in breaks]
    near = {m for place, n in enumerate(filled) if n in breaks for m in filled[max(place - 2, 0) : place + 3]}
    shapes = {n: " ".join(lines[n].split()) for n in near - marks if len(lines[n]) <= _LONGEST}
    counts = Counter(shapes.values())
    running = {
        n for n, shape in shapes.items() if counts[shape] > 1 and not shape.endswith(":") and "%" not in shape
    }
    return ["" if n in marks or n in running else line.replace("\f", "") for n, line in enumerate(lines)]
