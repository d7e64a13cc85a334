"""Clauses and list items that bear the same number."""

import re
from collections.abc import Iterator
from itertools import pairwise

from regolario.extract.outline.numbering import Marker, Style
from regolario.extract.outline.segments import Segment
from regolario.extract.outline.tree import Node
from regolario.extract.source import Source
from regolario.schema import Finding, FindingKind

_CONTINUED = re.compile(r"\((?:segue|continua)\)")
_OPENING_LENGTH = 120


def _finding(source: Source, label: str, *segments: Segment) -> Finding:
    return Finding(
        kind=FindingKind.DUPLICATE_NUMBER,
        message=f"{label} is used twice",
        evidence=tuple(source.evidence(s.start, _opening_end(source, s)) for s in segments),
    )


def _opening_end(source: Source, segment: Segment) -> int:
    limit = segment.start + _OPENING_LENGTH
    return segment.end if segment.end <= limit else max(source.text.rfind(" ", 0, limit), segment.body_start)


def _sequence(node: Node, marker: Marker) -> tuple[object, ...]:
    """A bare number counts within its own heading; the others run on past unnumbered headings."""
    owner = node.parent
    while owner and not owner.marker and marker.style not in (Style.NUMBER, Style.LETTER):
        owner = owner.parent
    noun = marker.label.split()[0] if marker.style is Style.DIVISION else ""
    return owner, marker.style, noun, *marker.path[:-1]


def _clauses(source: Source) -> Iterator[Finding]:
    sequences: dict[tuple[object, ...], dict[str, Node]] = {}
    for node in source.nodes:
        marker, opening = node.marker, node.segments[0]
        if (
            not marker
            or "superseded" in node.topics
            or _CONTINUED.search(source.folded, opening.start, opening.end)
        ):
            continue
        seen = sequences.setdefault(_sequence(node, marker), {})
        if earlier := seen.get(marker.label):
            stutters = len(seen) == 1 and earlier.parent is node.parent and marker.style is not Style.NUMBER
            if marker.rank > 1 or stutters:
                yield _finding(source, f"The number {marker.label}", earlier.segments[0], opening)
            else:
                # A new list begins.
                seen.clear()
        seen[marker.label] = node


def _list_items(source: Source) -> Iterator[Finding]:
    for node in source.nodes:
        lettered = [(s, s.marker.label) for s in node.segments if s.marker and s.marker.style is Style.LETTER]
        for (first, label), (second, again) in pairwise(lettered):
            if label == again and label.lower() not in ("a", "i") and first.block.depth == second.block.depth:
                yield _finding(source, f"The letter {label})", first, second)


def duplicate_numbers(source: Source) -> Iterator[Finding]:
    yield from _clauses(source)
    yield from _list_items(source)
