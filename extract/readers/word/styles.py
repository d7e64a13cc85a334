"""Word's styles: a paragraph takes what it does not set from its style and that style's ancestors."""

import re

from regolario.extract.readers.word.package import Element, W, integer, value

_HEADING = re.compile(r"(?:heading|titolo) ?([1-9])|(?:title|titolo)$", re.IGNORECASE)
_BODY_LEVEL = 9


class Styles:
    def __init__(self, root: Element) -> None:
        self._styles = {style.get(W + "styleId"): style for style in root.iterfind(W + "style")}
        self._inherited: dict[tuple[str | None, str], str | None] = {}

    def setting(self, style_id: str | None, path: str) -> str | None:
        if (style_id, path) not in self._inherited:
            found, current, seen = None, style_id, set()
            while found is None and current in self._styles and current not in seen:
                seen.add(current)
                found = value(self._styles[current], path)
                current = value(self._styles[current], "basedOn")
            self._inherited[style_id, path] = found
        return self._inherited[style_id, path]

    def of_paragraph(self, properties: Element | None, path: str) -> str | None:
        own = value(properties, path)
        return self.setting(value(properties, "pStyle"), "pPr/" + path) if own is None else own

    def heading_level(self, properties: Element | None) -> int:
        """From 1; zero for body text."""
        level = integer(self.of_paragraph(properties, "outlineLvl"), _BODY_LEVEL)
        if level < _BODY_LEVEL:
            return level + 1
        named = _HEADING.match(self.setting(value(properties, "pStyle"), "name") or "")
        return int(named[1] or 1) if named else 0

    def is_index(self, properties: Element | None) -> bool:
        name = self.setting(value(properties, "pStyle"), "name") or ""
        return name.lower().startswith(("toc ", "contents ")) and name[-1].isdigit()
