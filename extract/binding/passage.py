"""A sentence or table cell, with everything around it that gives it meaning."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from regolario.extract.document import Span
from regolario.extract.mentions.mention import Mention
from regolario.extract.outline.tree import Node
from regolario.extract.source import Source

if TYPE_CHECKING:
    from regolario.extract.binding.site import Site

Frame = list[Mention]

_MOST_EARLIER = 25


def tags_of(*frames: Frame) -> frozenset[str]:
    return frozenset().union(*[mention.tags for frame in frames for mention in frame])


@dataclass(slots=True, eq=False)
class Passage:
    """`headers` are the mentions in a cell's `labels` and `headings` those in the clause's, nearest first.

    `row` holds the figures to the left of a cell; `aside` says why nothing here is a rule in force.
    `sites` keeps what `sites_in` has worked out.
    """

    source: Source
    node: Node
    start: int
    end: int
    mentions: Frame
    headings: list[Frame]
    quote: Span
    headers: list[Frame] = field(default_factory=list)
    labels: list[Span] = field(default_factory=list)
    row: Frame = field(default_factory=list)
    lead_in: "Passage | None" = None
    previous: "Passage | None" = None
    opens_paragraph: bool = True
    is_cell: bool = False
    aside: str = ""
    tags: frozenset[str] = frozenset()
    sites: "dict[tuple[str, ...], list[Site]]" = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        self.tags = tags_of(self.mentions, *self.headers)

    @property
    def text(self) -> str:
        return self.source.folded[self.start : self.end]

    def has(self, *tags: str) -> bool:
        """In the passage itself or, for a cell, its labels."""
        return not self.tags.isdisjoint(tags)

    def find(self, *tags: str) -> Frame:
        return [mention for mention in self.mentions if not mention.tags.isdisjoint(tags)]

    def lead_ins(self) -> Iterator["Passage"]:
        lead_in = self.lead_in
        while lead_in:
            yield lead_in
            lead_in = lead_in.lead_in

    def earlier(self, *, same_paragraph: bool) -> Iterator["Passage"]:
        """The sentences before this one in its paragraph, or else in its clause; nearest first."""
        passage = self
        for _ in range(_MOST_EARLIER):
            if passage.previous is None or (same_paragraph and passage.opens_paragraph):
                return
            passage = passage.previous
            yield passage

    def introduced_with(self, *tags: str) -> bool:
        """In the passage or the lead-ins of its list."""
        return self.has(*tags) or any(lead_in.has(*tags) for lead_in in self.lead_ins())

    def in_paragraph(self, *tags: str) -> bool:
        """In the passage, its lead-ins, or the earlier sentences of its paragraph."""
        return self.introduced_with(*tags) or any(p.has(*tags) for p in self.earlier(same_paragraph=True))

    def under(self, *tags: str) -> bool:
        """In the paragraph or any heading above it."""
        return self.in_paragraph(*tags) or any(m.is_a(*tags) for heading in self.headings for m in heading)

    def about(self, *topics: str) -> bool:
        return not self.node.topics.isdisjoint(topics)
