"""What its place in a table says of a name."""

import re
from bisect import bisect_right

from regolario.extract.document import Span
from regolario.extract.mentions.mention import PERCENT
from regolario.extract.names.cue import Cue
from regolario.extract.names.fund_lists import ITEM_ENDS, LINE_OPENING
from regolario.extract.outline.topics import FEE_TOPICS
from regolario.extract.source import Source

_COLUMN_TITLE = re.compile(
    r"(?:denominazione|nome)(?: attuale)?(?: de[il] (?:fond|compart)[oi])?"
    r"|(?:fond|compart|compartiment)[oi](?: ?(?:/|e) ?\w+)?"
)
_ROW_LABELS = ("manager", "depositary", "life", "unit_value", "nav_calculation", "published")


class CellCues:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._cues: dict[Span, set[Cue]] = {}
        for node, segment in source.segments():
            if rows := segment.block.rows:
                priced = not node.topics.isdisjoint(FEE_TOPICS)
                for line in (*rows, *zip(*rows, strict=True)):
                    self._read(list(dict.fromkeys(line)), priced)
        self._spans = sorted(cell for cell in self._cues if cell.start < cell.end)

    def _read(self, line: list[Span], priced: bool) -> None:
        source, found = self._source, set[Cue]()
        rates = priced and any(m.unit == PERCENT for cell in line[1:] for m in source.within(*cell)[:1])
        labels = sum(any(m.is_a(*_ROW_LABELS) for m in source.within(*cell)) for cell in line[1:])
        for position, cell in enumerate(line):
            own = self._cues.setdefault(cell, set())
            own |= found | ({Cue.PRICED} if rates and position < 2 else set())
            if position < 2 and cell.end - cell.start < 40:
                title = source.folded[cell.start : cell.end].rstrip(": ")
                if _COLUMN_TITLE.fullmatch(title) and labels < 2:
                    found |= {Cue.TABLED, Cue.COMPARTMENT} if "compart" in title else {Cue.TABLED}
                elif title in ("classe", "classi") and not rates and source.text[cell.start - 1] == "\t":
                    found.add(Cue.CLASS)
                elif any(m.is_a("superseded") for m in source.within(*cell)):
                    found.add(Cue.ELSEWHERE)

    def cues(self, name: Span) -> set[Cue]:
        cell = self._spans[bisect_right(self._spans, (name.start + 1, 0)) - 1] if self._spans else None
        if cell is None or not cell.start <= name.start < cell.end:
            return set()
        folded = self._source.folded
        fills = LINE_OPENING.fullmatch(folded, cell.start, name.start) and ITEM_ENDS.match(folded, name.end)
        return self._cues[cell] if fills else self._cues[cell] & {Cue.ELSEWHERE}
