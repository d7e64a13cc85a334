"""Page numbers, running headers and footers left in text by a converter."""

import re
from collections import Counter

_PAGE_NUMBER = re.compile(
    r"[-–—\[( ]{0,4}(?:pag(?:ina|\.)? ?|p\. ?)?\d{1,4}(?: ?(?:di|/) ?\d{1,4})?[-–—\]) ]{0,4}", re.IGNORECASE
)
_NAMES_A_PAGE = re.compile(
    r"\bpag(?:ina|\.)? ?\d{1,4}(?: ?(?:di|/) ?\d{1,4})?(?: ?[-–—|]|\W{0,3}$)", re.IGNORECASE
)
_RUN_IN_HEADER = re.compile(r"^.{0,120}?\bpag(?:ina|\.)? ?\d{1,4} ?(?:di|/) ?\d{1,4} |\bpag(?:ina|\.)? ?\d{1,4} di \d{1,4}\b", re.IGNORECASE)
_LONGEST = 160


def _is_page_mark(line: str) -> bool:
    line = line.strip()
    if len(line) > _LONGEST or ".." in line:
        return False
    return bool(_PAGE_NUMBER.fullmatch(line)) or (bool(_NAMES_A_PAGE.search(line)) and not line.endswith("."))


def without_furniture(lines: list[str]) -> list[str]:
    """Blank page marks, and the lines that recur next to them."""
    lines = [_RUN_IN_HEADER.sub("", line) if len(line) > 2 * _LONGEST else line for line in lines]
    marks = {n for n, line in enumerate(lines) if line and _is_page_mark(line)}
    bare = [n for n in marks if lines[n].strip().isdigit()]
    # A bare number among other lines of text is a value set on a line of its own.
    marks -= {n for n in bare if all(line.strip() for line in lines[max(n - 1, 0) : n + 2])}
    breaks = marks | {n for n, line in enumerate(lines) if "\f" in line}
    filled = [n for n, line in enumerate(lines) if line.strip() or n in breaks]
    near = {m for place, n in enumerate(filled) if n in breaks for m in filled[max(place - 2, 0) : place + 3]}
    shapes = {n: " ".join(lines[n].split()) for n in near - marks if len(lines[n]) <= _LONGEST}
    counts = Counter(shapes.values())
    running = {
        n for n, shape in shapes.items() if counts[shape] > 1 and not shape.endswith(":") and "%" not in shape
    }
    return ["" if n in marks or n in running else line.replace("\f", "") for n, line in enumerate(lines)]
