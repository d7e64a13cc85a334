"""Which sentence introduces the list that a paragraph stands in."""

import re
from dataclasses import dataclass

from regolario.extract.binding.passage import Passage
from regolario.extract.outline.numbering import Style
from regolario.extract.outline.segments import Segment

_POINTS_AHEAD = re.compile(r"\b(?:segu(?:e|ono|ent[ei])|seguito|tabella|prospetto|sotto|qui)\b")
_SHORT_LINE = 160


def _style(segment: Segment) -> Style | None:
    return segment.marker.style if segment.marker else None


@dataclass
class OpenList:
    """`style` and `depth` are those of the lead-in; `indented` where the items stand deeper."""

    lead_in: Passage
    style: Style | None
    depth: int
    item_style: Style | None = None
    has_items: bool = False
    indented: bool = False

    def admit(self, text: str, segment: Segment) -> bool:
        """Whether the segment is in this list. The first always is, and sets the look of the items."""
        style = _style(segment)
        if not self.has_items:
            self.has_items, self.item_style = True, style
            self.indented = segment.block.depth > self.depth
            return True
        if segment.block.rows:
            return True
        opens_list = text[segment.end - 1] == ":"
        if style is None:
            short = segment.end - segment.start < _SHORT_LINE or text[segment.start].islower()
            return self.item_style is None and not opens_list and (short or self.style is not None)
        if self.style is None and self.item_style is not None:
            return True
        if self.indented:
            return segment.block.depth > self.depth
        return style is not self.style or (self.item_style is style and not opens_list)


def _introduces(text: str, segment: Segment, last: Passage, item: Segment) -> bool:
    if item.block.depth > segment.block.depth:
        return True
    return not segment.is_item and (text[segment.end - 1] != "." or bool(_POINTS_AHEAD.search(last.text)))


def list_opened_by(text: str, segment: Segment, last: Passage, following: Segment | None) -> OpenList | None:
    """`last` is the segment's last sentence."""
    if text[segment.end - 1] == ":" or (
        following and following.is_item and _introduces(text, segment, last, following)
    ):
        return OpenList(last, _style(segment) if segment.is_item else None, segment.block.depth)
    return None
