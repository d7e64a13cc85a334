"""Word files (.docx), read as they would print with every tracked change accepted."""

import re
from collections.abc import Iterator

from regolario.extract.document import Document, Kind
from regolario.extract.readers.marked_up import Grid, Part, Slot, Text, check_table, document_of
from regolario.extract.readers.word.numbering import Numbering
from regolario.extract.readers.word.package import Element, Package, W, integer, is_on, value
from regolario.extract.readers.word.styles import Styles
from regolario.extract.readers.wording import NOTE_MARK, SYMBOL_FONT

_FALLBACK = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"
_MATH_TEXT = "{http://schemas.openxmlformats.org/officeDocument/2006/math}t"
_UNREAD = {W + "del", W + "moveFrom", W + "pPr", W + "rPr", W + "sdtPr", W + "sectPr", _FALLBACK}
_CHARACTERS = {W + "tab": "\t", W + "ptab": "\t", W + "br": "\n", W + "cr": "\n", W + "noBreakHyphen": "-"}
_NOTES = {W + "footnoteReference": "footnote", W + "endnoteReference": "endnote"}


def read_word(data: bytes) -> Document:
    package = Package(data)
    return document_of(_Reader(package).parts(package.part("document")))


def _within(element: Element, *names: str) -> Iterator[Element]:
    """The nearest descendants of these names, through content controls and other wrappers."""
    for child in element:
        if child.tag in names:
            yield child
        elif child.tag not in _UNREAD:
            yield from _within(child, *names)


def _is_raised(properties: Element | None) -> bool:
    return value(properties, "vertAlign") == "superscript" or (
        integer(value(properties, "position")) > 4 and value(properties, "sz") is not None
    )


class _Reader:
    def __init__(self, package: Package) -> None:
        self._styles = Styles(package.part("styles"))
        self._numbering = Numbering(package.part("numbering"), self._styles)
        self._notes = {
            (kind, note.get(W + "id")): note for kind in _NOTES.values() for note in package.part(kind + "s")
        }

    def parts(self, container: Element) -> list[Part]:
        parts: list[Part] = []
        text, boxes = Text("", bold=True), list[Element]()
        for element in _within(container, W + "p", W + "tbl"):
            if element.tag == W + "tbl":
                parts.append(self._table(element))
                continue
            properties = element.find(W + "pPr")
            self._read_runs(element, text, boxes)
            # A paragraph whose mark was deleted runs into the next, and takes no number.
            if any(value(properties, "rPr/" + change) is not None for change in ("del", "moveFrom")):
                continue
            parts.append(self._labelled(text, properties))
            parts += (part for box in boxes for part in self.parts(box))
            text, boxes = Text("", bold=True), []
        return [*parts, text] if text.text else parts

    def _labelled(self, text: Text, properties: Element | None) -> Text:
        label, text.depth = self._numbering.next_label(properties)
        if self._styles.is_index(properties):
            text.text = re.sub(r"\t(?=\d+$)", " ..... ", text.text)
        elif level := self._styles.heading_level(properties):
            text.kind, text.depth = Kind.HEADING, level
        if label and (text.text.strip() or text.kind is Kind.HEADING or len(label) > 4):
            text.text = f"{label} {text.text.lstrip()}"
        return text

    def _read_runs(self, paragraph: Element, text: Text, boxes: list[Element]) -> None:
        style = value(paragraph, "pPr/pStyle")
        pieces = [text.text]
        for run in _within(paragraph, W + "r", _MATH_TEXT):
            properties = run.find(W + "rPr")
            if properties is not None and any(
                is_on(properties, name) for name in ("vanish", "strike", "dstrike")
            ):
                continue
            words = self._run_text(run, text, boxes)
            if _is_raised(properties):
                if NOTE_MARK.fullmatch(words.strip()) and not "".join(pieces).strip():
                    text.kind = Kind.FOOTNOTE
                words = "" if NOTE_MARK.fullmatch(words.strip()) else "°" if words == "o" else words
            if text.bold and any(map(str.isalpha, words)):
                settings = (
                    value(properties, "b"),
                    self._styles.setting(value(properties, "rStyle"), "rPr/b"),
                    self._styles.setting(style, "rPr/b"),
                )
                text.bold = next((s for s in settings if s is not None), "0") not in ("0", "false", "off")
            pieces.append(words)
        text.text = "".join(pieces)

    def _run_text(self, run: Element, text: Text, boxes: list[Element]) -> str:
        pieces = [run.text or ""] if run.tag == _MATH_TEXT else []
        for child in run:
            if child.tag == W + "t":
                pieces.append((child.text or "").replace("\n", " "))
            elif child.tag in _CHARACTERS:
                pieces.append(_CHARACTERS[child.tag])
            elif child.tag == W + "sym":
                code = child.get(W + "char", "")
                symbol = int(code, 16) | 0xF000 if re.fullmatch("[0-9A-Fa-f]{2,4}", code) else 0xF0B7
                pieces.append(SYMBOL_FONT.get(symbol, "•"))
            elif child.tag in _NOTES:
                text.notes += self._note(_NOTES[child.tag], child.get(W + "id"))
                if child.get(W + "customMarkFollows") in ("1", "true"):
                    break
            elif child.tag not in _UNREAD:
                boxes += _within(child, W + "txbxContent")
        return "".join(pieces)

    def _note(self, kind: str, number: str | None) -> list[str]:
        note = self._notes.pop((kind, number), None)
        if note is None:
            return []
        text = Text("")
        for paragraph in _within(note, W + "p"):
            self._read_runs(paragraph, text, [])
            text.text += " "
        return [text.text.lstrip("() ") if text.text.lstrip().startswith("()") else text.text]

    def _table(self, table: Element) -> Grid:
        grid = Grid()
        for source in _within(table, W + "tr"):
            if value(source, "trPr/del") is not None:
                continue
            skipped = integer(value(source, "trPr/gridBefore"))
            check_table(len(grid.rows), skipped)
            row = [Slot() for _ in range(skipped)]
            for cell in _within(source, W + "tc"):
                if value(cell, "tcPr/cellDel") is not None:
                    continue
                span = max(integer(value(cell, "tcPr/gridSpan")), 1)
                check_table(len(grid.rows), len(row) + span)
                slot = Slot()
                if (
                    value(cell, "tcPr/vMerge") in ("", "continue")
                    and grid.rows
                    and len(row) < len(grid.rows[-1])
                ):
                    slot = grid.rows[-1][len(row)]
                elif value(cell, "tcPr/hMerge") in ("", "continue") and row:
                    slot = row[-1]
                slot.parts += self.parts(cell)
                row += [slot] * span
            grid.rows.append(row)
        return grid
