"""A document together with its outline and mentions: what every later stage reads."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from operator import attrgetter

from regolario.extract.document import Document, Span
from regolario.extract.mentions.folding import fold
from regolario.extract.mentions.mention import Mention
from regolario.extract.mentions.scanner import scanner
from regolario.extract.outline.segments import Segment
from regolario.extract.outline.tree import Node, assign_topics, outline
from regolario.extract.recasing import recased
from regolario.schema import Clause, Evidence

_START = attrgetter("start")


class Source:
    def __init__(self, document: Document) -> None:
        self.document = document
        # Later stages read `text`, which has ordinary letter case; what is quoted comes from the document.
        cased = recased(document)
        self.text = cased.text
        first, last = (document.blocks[0].start, document.blocks[-1].end) if document.blocks else (0, 0)
        self.extent = Span(first, last)
        # Text around the regulation, such as a prospectus, is blanked so that nothing is read from it.
        self.folded = " " * first + fold(self.text[first:last]) + "\n"
        self.nodes = outline(cased, self.folded)
        self._node_starts = [node.segments[0].start for node in self.nodes]
        self._named: list[Span] = []
        self._evidence: dict[tuple[int, int], Evidence] = {}
        self._set_mentions(scanner().scan(self.folded))

    def _set_mentions(self, mentions: list[Mention]) -> None:
        self.mentions = mentions
        self._starts = list(map(_START, mentions))

    def add_names(self, names: list[Mention]) -> None:
        """A name displaces what was read inside it: the words and the year in a fund's name mean nothing."""
        covered = {id(m) for name in names for m in self.overlapping(name.start, name.end)}
        starts = sorted(name.start for name in names)
        if any(
            n.heading and bisect_left(starts, n.heading.start) < bisect_left(starts, n.heading.end)
            for n in self.nodes
        ):
            self._named += [Span(name.start, name.end) for name in names]
            assign_topics(self.nodes, self.folded, sorted(self._named))
        self._set_mentions(sorted([m for m in self.mentions if id(m) not in covered] + names, key=_START))

    def within(self, start: int, end: int) -> list[Mention]:
        return self.mentions[bisect_left(self._starts, start) : bisect_left(self._starts, end)]

    def overlapping(self, start: int, end: int) -> list[Mention]:
        first = bisect_left(self._starts, start)
        if first and self.mentions[first - 1].end > start:
            first -= 1
        return self.mentions[first : bisect_left(self._starts, end)]

    def segments(self) -> Iterator[tuple[Node, Segment]]:
        """Every segment outside the table of contents."""
        return ((node, segment) for node in self.nodes if node.topic != "index" for segment in node.segments)

    def node_at(self, offset: int) -> Node:
        return self.nodes[max(bisect_right(self._node_starts, offset) - 1, 0)]

    def evidence(self, start: int, end: int) -> Evidence:
        if (start, end) not in self._evidence:
            node, page = self.node_at(start), self.document.page_at(start)
            self._evidence[start, end] = Evidence(
                clause=node.citation,
                clause_index=node.index,
                quote=self.document.text[start:end],
                start=start,
                end=end,
                page=page,
                boxes=self.document.boxes(start, end),
                ocr=not {page, self.document.page_at(end - 1)}.isdisjoint(self.document.ocr_pages),
            )
        return self._evidence[start, end]

    def clauses(self) -> tuple[Clause, ...]:
        text = self.document.text
        return tuple(
            Clause(
                index=node.index,
                citation=node.citation,
                number=node.marker.label if node.marker else "",
                heading=text[node.heading.start : node.heading.end] if node.heading else "",
                topic=node.topic,
                parent=node.parent.index if node.parent else None,
                start=start,
                text=text[start : node.segments[-1].end],
                page=self.document.page_at(start),
            )
            for node, start in zip(self.nodes, self._node_starts, strict=True)
        )
