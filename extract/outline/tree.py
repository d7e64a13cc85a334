"""Nests segments into clauses by their numbering, with typography as a hint only."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from regolario.extract.document import Document, Kind, Span
from regolario.extract.outline.contents import contents_range
from regolario.extract.outline.numbering import Marker, Style
from regolario.extract.outline.segments import Segment, segments_of
from regolario.extract.outline.topics import topic_of, within_topics

_TOP_STYLES = (Style.PART, Style.DIVISION)
_DEEPEST = 12
_CITED_TITLE = 40
# Headings known only by their looks rank below the six levels that formats have.
_CAPITALS_LEVEL = 7
_PLAIN_LEVEL = 8


@dataclass(slots=True, eq=False)
class Node:
    """A clause. `level` orders unnumbered headings: the format's own level, else capitals first."""

    index: int
    parent: "Node | None"
    segments: list[Segment]
    marker: Marker | None = None
    heading: Span | None = None
    is_heading: bool = False
    level: int = 0
    topic: str = "other"
    citation: str = "Cover"
    topics: frozenset[str] = field(default_factory=frozenset)

    @property
    def style(self) -> Style | None:
        return self.marker.style if self.marker else None

    def lineage(self) -> Iterator["Node"]:
        node: Node | None = self
        while node:
            yield node
            node = node.parent


def _deepest(stack: list[Node], *tests: Callable[[Node], bool]) -> int | None:
    """The position of the deepest open clause that passes the first test that any passes."""
    for test in tests:
        for position in range(len(stack) - 1, -1, -1):
            if test(stack[position]):
                return position
    return None


def _under(stack: list[Node], test: Callable[[Node], bool]) -> int:
    position = _deepest(stack, test)
    return 0 if position is None else position + 1


def _path(node: Node) -> list[str]:
    return node.marker.path if node.marker else ["?"]


def _dotted_depth(stack: list[Node], path: list[str]) -> int:
    sibling = _deepest(stack, lambda n: _path(n)[:-1] == path[:-1])
    if sibling is not None:
        return sibling
    parent = _deepest(stack, lambda n: len(_path(n)) < len(path) and _path(n) == path[: len(_path(n))])
    if parent is not None:
        return parent + 1
    cousin = _deepest(stack, lambda n: len(_path(n)) == len(path))
    if cousin is None:
        return _under(stack, lambda n: n.is_heading)
    if cousin and _path(stack[cousin - 1]) == _path(stack[cousin])[:-1]:
        # 6.1 after 5.3 leaves clause 5, even where the heading of 6 was lost.
        return cousin - 1
    return cousin


def _is_alike(node: Node, marker: Marker) -> bool:
    if node.marker is None or node.style is not marker.style or len(node.marker.path) > 1:
        return False
    return marker.style is not Style.DIVISION or node.marker.label[:4] == marker.label[:4]


def _bare_number_depth(stack: list[Node], segment: Segment, marker: Marker) -> int:
    """A bare number may open an article or one of its paragraphs, so the sequence decides."""
    if marker.rank == 1:
        return _under(stack, lambda n: n.is_heading or not _is_alike(n, marker))

    def precedes(node: Node) -> bool:
        return _is_alike(node, marker) and node.marker is not None and node.marker.rank == marker.rank - 1

    def same_weight(node: Node) -> bool:
        return _is_alike(node, marker) and node.is_heading == segment.is_heading

    def orphaned(node: Node) -> bool:
        """6.5 before 7, where the heading of 6 was lost."""
        return _path(node)[:-1] == [str(marker.rank - 1)] and segment.heading is not None

    position = _deepest(stack, lambda n: precedes(n) and same_weight(n), precedes, orphaned, same_weight)
    return len(stack) if position is None else position


def _numbered_depth(stack: list[Node], segment: Segment, marker: Marker) -> int:
    """How many of the open clauses stay open above this one."""
    if marker.style is Style.PART:
        return 0
    if len(marker.path) > 1:
        return _dotted_depth(stack, marker.path)
    if marker.style is Style.NUMBER:
        return _bare_number_depth(stack, segment, marker)
    position = _deepest(stack, lambda n: _is_alike(n, marker))
    if position is not None:
        return position
    if marker.label.startswith(("Parte", "Allegato")):
        return 0
    if marker.style is Style.LETTER:
        return len(stack)
    return _under(stack, lambda n: n.style in _TOP_STYLES or n.style is Style.ROMAN)


def _unnumbered_depth(stack: list[Node], level: int, upcoming: Marker | None) -> int:
    restarts = upcoming is not None and upcoming.rank == 1 and len(upcoming.path) == 1
    depth = len(stack)
    for position in range(len(stack) - 1, -1, -1):
        node = stack[position]
        if node.marker is None:
            if node.level < level:
                break
            depth = position
        elif node.style in _TOP_STYLES or (node.is_heading and not restarts):
            break
        elif not node.is_heading:
            if upcoming and upcoming.style is node.style and upcoming.rank == node.marker.rank + 1:
                break
            if depth == position + 1:
                depth = position
    return depth


def _cite(node: Node, text: str) -> str:
    numbered = next((n for n in node.lineage() if n is not node and n.marker), None)
    above = numbered.citation if numbered else ""
    if node.marker is None:
        title = text[node.heading.start : node.heading.end] if node.heading else ""
        title = title if len(title) <= _CITED_TITLE else title[:_CITED_TITLE].rsplit(" ", 1)[0] + "…"
        return f"{above}, {title}" if above else title
    label = node.marker.label
    part = next((n.citation for n in node.lineage() if n is not node and n.style is Style.PART), "")
    if node.style in _TOP_STYLES:
        return label
    if (
        node.style in (Style.NUMBER, Style.LETTER)
        and node.parent
        and numbered
        and numbered.style not in _TOP_STYLES
    ):
        plain = node.parent is numbered and node.style is Style.NUMBER and len(_path(numbered)) == 1
        return f"{above}.{label}" if plain else f"{node.parent.citation}({label})"
    if part:
        return label if node.marker.path[0] == part else f"{part}.{label}"
    return f"art. {label}" if any(n.style is Style.ARTICLE for n in node.lineage()) else label


def _opens_clause(segment: Segment) -> bool:
    return segment.is_heading or (segment.marker is not None and not segment.is_item)


def _upcoming_markers(segments: list[Segment]) -> list[Marker | None]:
    upcoming: list[Marker | None] = []
    marker = None
    for segment in reversed(segments):
        upcoming.append(marker)
        if segment.marker and not segment.is_item:
            marker = segment.marker
    return upcoming[::-1]


def _level(segment: Segment, text: str) -> int:
    if segment.block.kind is Kind.HEADING and segment.block.depth:
        return segment.block.depth
    return _CAPITALS_LEVEL if text[segment.start : segment.end].isupper() else _PLAIN_LEVEL


def _open_clause(stack: list[Node], index: int, segment: Segment, upcoming: Marker | None, text: str) -> Node:
    """Closes the clauses that this one ends, and leaves it on top of the stack."""
    marker, level = segment.marker, _level(segment, text)
    depth = _numbered_depth(stack, segment, marker) if marker else _unnumbered_depth(stack, level, upcoming)
    del stack[min(depth, _DEEPEST) :]
    parent = stack[-1] if stack else None
    node = Node(index, parent, [segment], marker, segment.heading, segment.is_heading, level)
    node.citation = _cite(node, text)
    stack.append(node)
    return node


def outline(document: Document, folded: str) -> list[Node]:
    """The clauses in document order; together they hold every block."""
    segments = segments_of(document)
    contents = contents_range(segments, folded)
    nodes: list[Node] = []
    stack: list[Node] = []
    for position, (segment, upcoming) in enumerate(zip(segments, _upcoming_markers(segments), strict=True)):
        if contents and position == contents.start:
            nodes.append(Node(len(nodes), None, [segment], topic="index", citation="Index"))
        elif position in contents:
            nodes[-1].segments.append(segment)
        elif _opens_clause(segment):
            nodes.append(_open_clause(stack, len(nodes), segment, upcoming, document.text))
        elif nodes and nodes[-1].topic != "index":
            nodes[-1].segments.append(segment)
        else:
            nodes.append(Node(len(nodes), None, [segment]))
    assign_topics(nodes, folded, [])
    return nodes


def _title(heading: Span, folded: str, names: list[Span]) -> str:
    title = folded[heading.start : heading.end]
    for name in names[bisect_left(names, (heading.start, 0)) : bisect_left(names, (heading.end, 0))]:
        start, end = name.start - heading.start, name.end - heading.start
        title = title[:start] + "#" * (end - start) + title[end:]
    return title


def _own_topic(node: Node, folded: str, names: list[Span]) -> str | None:
    if not node.heading:
        return None
    title = _title(node.heading, folded, names)
    topic = topic_of(title)
    # Limits among the fees are limits on fees.
    if topic == "policy" and "limiti" in title and node.parent and node.parent.topic == "fund_fees":
        return None
    return topic


def assign_topics(nodes: list[Node], folded: str, names: list[Span]) -> None:
    """The words of `names` are passed over: a fund called "Cedola" is no clause on income."""
    for node in nodes:
        if node.topic != "index":
            node.topic = _own_topic(node, folded, names) or (node.parent.topic if node.parent else "other")
            node.topics = within_topics(node.parent.topics if node.parent else frozenset(), node.topic)
