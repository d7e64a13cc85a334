"""The table of contents, which repeats the headings and must not be read as clauses."""

import re

from regolario.extract.mentions.folding import words
from regolario.extract.outline.segments import Segment

_TITLE = re.compile(r"(?:indice|sommario)(?: (?:generale|degli articoli|del regolamento))?\W{0,3}")
_PAGE_REFERENCE = re.compile(r"(?:[.…\ufffd_]{3}|\t|\bpag\w{0,3}\.?|\bp\.) ?\d{1,3}\t{0,5}$", re.MULTILINE)
_LONGEST_ENTRY = 160


def _refers_to_pages(folded: str, segment: Segment) -> bool:
    found = len(_PAGE_REFERENCE.findall(folded, segment.start, segment.end))
    return found > 0 and found >= len(segment.block.rows) / 2


def contents_range(segments: list[Segment], folded: str) -> range:
    """The positions of the segments that make up the table of contents."""
    first = next((n for n, s in enumerate(segments) if _TITLE.fullmatch(folded, s.start, s.end)), None)
    if first is None:
        return range(0)
    seen: set[str] = set()
    end = first + 1
    for position, segment in enumerate(segments[first + 1 :], start=first + 1):
        if _refers_to_pages(folded, segment):
            end = position + 1
            continue
        entry = " ".join(word for word in words(folded[segment.start : segment.end]) if not word.isdigit())
        if segment.end - segment.start > _LONGEST_ENTRY or segment.block.rows:
            break
        if end == first + 1 and entry in seen:
            return range(first, position)
        seen.add(entry)
    return range(first, end)
