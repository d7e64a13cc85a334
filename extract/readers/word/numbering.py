"""Works out the numbers that Word shows before paragraphs but does not store."""

import re

from regolario.extract.readers.counters import counter
from regolario.extract.readers.word.package import Element, W, integer, is_on, value
from regolario.extract.readers.word.styles import Styles

_LEVELS = 9
_PLACEHOLDER = re.compile(r"%([1-9])")


class Numbering:
    """Lists that share a definition share its counters, unless one overrides where it starts."""

    def __init__(self, root: Element, styles: Styles) -> None:
        self._styles = styles
        self._lists = {entry.get(W + "numId"): entry for entry in root.iterfind(W + "num")}
        self._definitions = {
            entry.get(W + "abstractNumId"): entry for entry in root.iterfind(W + "abstractNum")
        }
        self._counts: dict[str | None, dict[int, int]] = {}
        self._started: set[tuple[str | None, int]] = set()
        self._resolved: dict[str | None, tuple[str | None, dict[int, Element], dict[int, int]]] = {}

    def next_label(self, properties: Element | None) -> tuple[str, int]:
        """Counts a paragraph, and gives its label (empty if it has none) and its level."""
        list_id = self._styles.of_paragraph(properties, "numPr/numId")
        if list_id not in self._lists:
            return "", 0
        definition, levels, restarts = self._resolve(list_id)
        style = value(properties, "pStyle")
        linked = next(
            (depth for depth, level in levels.items() if style and value(level, "pStyle") == style), 0
        )
        depth = integer(self._styles.of_paragraph(properties, "numPr/ilvl"), linked)
        if depth not in levels:
            return "", 0
        counts = self._counts.setdefault(definition, {})
        starts = {n: restarts.get(n, integer(value(level, "start"))) for n, level in levels.items()}
        if depth in restarts and (list_id, depth) not in self._started:
            counts.pop(depth, None)
        self._started.add((list_id, depth))
        counts[depth] = counts[depth] + 1 if depth in counts else starts[depth]
        for above in range(depth):
            counts.setdefault(above, starts.get(above, 1))
        for below in range(depth + 1, _LEVELS):
            if depth < integer(value(levels.get(below), "lvlRestart"), below):
                counts.pop(below, None)
        return _label(levels, depth, counts), depth

    def _resolve(self, list_id: str | None) -> tuple[str | None, dict[int, Element], dict[int, int]]:
        """A list's definition, its levels, and the starts that it overrides."""
        if list_id not in self._resolved:
            entry = self._lists[list_id]
            definition = value(entry, "abstractNumId")
            if style := value(self._definitions.get(definition), "numStyleLink"):
                linked = self._lists.get(self._styles.setting(style, "pPr/numPr/numId"))
                definition = value(linked, "abstractNumId")
            sources = [self._definitions[definition]] if definition in self._definitions else []
            levels = {
                integer(level.get(W + "ilvl")): level
                for s in [*sources, entry]
                for level in s.iter(W + "lvl")
            }
            restarts = {
                integer(override.get(W + "ilvl")): integer(start)
                for override in entry.iterfind(W + "lvlOverride")
                if (start := value(override, "startOverride")) is not None
            }
            known = {depth: level for depth, level in levels.items() if 0 <= depth < _LEVELS}
            self._resolved[list_id] = definition, known, restarts
        return self._resolved[list_id]


def _label(levels: dict[int, Element], depth: int, counts: dict[int, int]) -> str:
    level = levels[depth]
    pattern = (value(level, "lvlText") or "")[:100]
    if value(level, "numFmt") == "bullet":
        return "•" if pattern.strip() else ""

    def number(placeholder: re.Match[str]) -> str:
        shown = int(placeholder[1]) - 1
        style = value(levels.get(shown), "numFmt") or "decimal"
        if style == "none":
            return ""
        return counter(counts.get(shown, 1), "decimal" if is_on(level, "isLgl") else style)

    return _PLACEHOLDER.sub(number, pattern).strip()
