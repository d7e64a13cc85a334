"""HTML, read as a browser shows it, less the site's navigation."""

import re
from collections.abc import Iterator

from lxml import etree

from regolario.extract.document import Document, Kind
from regolario.extract.readers.counters import counter
from regolario.extract.readers.limits import Refusal
from regolario.extract.readers.marked_up import (
    TOO_DEEP,
    Grid,
    Part,
    Slot,
    Text,
    check_nesting,
    check_table,
    document_of,
)
from regolario.extract.readers.text import read_text
from regolario.extract.readers.wording import NOTE_MARK

_UNSHOWN = frozenset(
    [
        "title",
        "script",
        "style",
        "template",
        "noscript",
        "nav",
        "button",
        "select",
        "textarea",
        "svg",
        "iframe",
        "object",
        "dialog",
        "del",
        "s",
        "strike",
    ]
)
_BLOCKS = frozenset(
    [
        "address",
        "article",
        "aside",
        "blockquote",
        "body",
        "caption",
        "center",
        "dd",
        "details",
        "div",
        "dl",
        "dt",
        "fieldset",
        "figcaption",
        "figure",
        "footer",
        "form",
        "h1",
        "h2",
        "h3",
        "h4",
        "h5",
        "h6",
        "header",
        "hr",
        "legend",
        "li",
        "main",
        "ol",
        "p",
        "section",
        "summary",
        "td",
        "th",
        "tr",
        "ul",
    ]
)
_HIDDEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden|line-through", re.IGNORECASE)
_BOLD = re.compile(r"font-weight\s*:\s*(?:bold|[6-9]00)", re.IGNORECASE)
_LIST_STYLE = re.compile(r"list-style(?:-type)?\s*:\s*([\w-]+)", re.IGNORECASE)
_COUNTERS = {
    **dict.fromkeys(("a", "lower-alpha", "lower-latin"), "lowerLetter"),
    **dict.fromkeys(("A", "upper-alpha", "upper-latin"), "upperLetter"),
    **dict.fromkeys(("i", "lower-roman"), "lowerRoman"),
    **dict.fromkeys(("I", "upper-roman"), "upperRoman"),
}
_SPACES = re.compile(r"\s+")
_NOTE_NUMBER = re.compile(r"^\W{0,3}\d{1,3}[\]).]?\s+|↩\ufe0e?")


def read_html(text: str) -> Document:
    # The text is decoded already, whatever encoding the page declares.
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True)
    root = etree.fromstring(text.replace("\0", "'").encode(errors="replace"), parser)
    if any("depth" in error.message for error in parser.error_log):
        raise Refusal(TOO_DEEP)
    if root is None:
        return document_of([])
    check_nesting(root)
    return document_of(_Reader(_take_footnotes(root)).read(root))


def _words(element: etree._Element) -> str:
    return _SPACES.sub(" ", "".join(map(str, element.itertext()))).strip()


def _take_footnotes(root: etree._Element) -> dict[etree._Element, str]:
    """Hides each footnote that a numbered link points to, and gives the notes by their links."""
    targets = {name: element for element in root.iter() if (name := element.get("id") or element.get("name"))}
    notes = {}
    for link in list(root.iter("a")):
        target = targets.get(link.get("href", "").removeprefix("#"))
        parent = link.getparent()
        is_raised = parent is not None and (parent.tag == "sup" or link.find(".//sup") is not None)
        is_named = bool(re.search("fn|ftn|not[ae]", link.get("href", "")))
        if target is None or not (is_raised or is_named) or not NOTE_MARK.fullmatch(_words(link).strip("[]")):
            continue
        note = next((e for e in (target, *target.iterancestors()) if e.tag in _BLOCKS), target)
        if (
            note.tag in ("p", "li", "div", "aside")
            and note not in link.iterancestors()
            and not _is_hidden_within(link)
        ):
            notes[link] = _NOTE_NUMBER.sub("", _words(note))
            note.set("hidden", "")
    return notes


def _is_hidden_within(link: etree._Element) -> bool:
    """A footnote links back to its mark in the same way."""
    return any(ancestor.get("hidden") is not None for ancestor in link.iterancestors())


def _number(element: etree._Element, name: str, default: int) -> int:
    text = element.get(name, "").strip()
    return int(text) if text.isdecimal() and len(text) < 10 else default


def _is_shown(element: etree._Element) -> bool:
    return not (
        element.tag in _UNSHOWN
        or element.get("hidden") is not None
        or element.get("role") == "navigation"
        or _HIDDEN.search(element.get("style", ""))
    )


class _Reader:
    def __init__(self, notes: dict[etree._Element, str]) -> None:
        self._notes = notes
        self._parts: list[Part] = []
        self._pieces: list[str] = []
        self._text = Text("", bold=True)
        self._label = ""
        self._heading = 0
        # The counter style and the last number of each open list.
        self._lists: list[tuple[str, int]] = []

    def read(self, element: etree._Element) -> list[Part]:
        self._children(element, bold=False)
        self._end_paragraph()
        return self._parts

    def _add(self, words: str | None, *, bold: bool) -> None:
        if words:
            self._pieces.append(_SPACES.sub(" ", words))
            self._text.bold &= bold or not any(map(str.isalpha, words))

    def _end_paragraph(self) -> None:
        text, words = self._text, "".join(self._pieces).strip()
        if words:
            text.text, self._label = f"{self._label} {words}".lstrip(), ""
            text.depth = self._heading or max(len(self._lists) - 1, 0)
            text.kind = Kind.HEADING if self._heading else text.kind
            self._parts.append(text)
        self._text, self._pieces = Text("", bold=True), []

    def _children(self, element: etree._Element, *, bold: bool) -> None:
        self._add(element.text, bold=bold)
        for child in element:
            if _is_shown(child):
                self._element(child, bold=bold)
            self._add(child.tail, bold=bold)

    def _element(self, element: etree._Element, *, bold: bool) -> None:
        tag = element.tag
        bold = bold or tag in ("b", "strong", "dt") or bool(_BOLD.search(element.get("style", "")))
        if element in self._notes:
            self._text.notes.append(self._notes[element])
        elif tag == "br":
            self._pieces.append("\n")
        elif tag == "sup" and _words(element) == "o":
            self._pieces.append("°")
        elif tag in ("table", "pre"):
            self._end_paragraph()
            self._parts += self._table(element) if tag == "table" else _preformatted(element)
        elif tag in _BLOCKS:
            self._end_paragraph()
            heading, lists = self._heading, len(self._lists)
            self._open(element)
            self._children(element, bold=bold)
            self._end_paragraph()
            self._heading, self._label = heading, "" if tag == "li" else self._label
            del self._lists[lists:]
        elif tag == "sup" and NOTE_MARK.fullmatch(_words(element).strip("[]")):
            self._text.notes += (self._notes[link] for link in element.iter("a") if link in self._notes)
            if not "".join(self._pieces).strip():
                self._text.kind = Kind.FOOTNOTE
        else:
            self._children(element, bold=bold)

    def _open(self, block: etree._Element) -> None:
        if re.fullmatch("h[1-6]", block.tag):
            self._heading = int(block.tag[1])
        elif block.tag in ("ol", "ul"):
            declared = _LIST_STYLE.search(block.get("style", ""))
            name = declared[1].lower() if declared else block.get("type", "")
            style = _COUNTERS.get(name, "decimal" if block.tag == "ol" else "bullet")
            self._lists.append(("none" if name == "none" else style, _number(block, "start", 1) - 1))
        elif block.tag == "li":
            style, last = self._lists[-1] if self._lists else ("bullet", 0)
            number = _number(block, "value", last + 1)
            self._lists[-1:] = [(style, number)]
            self._label = {"none": "", "bullet": "•"}.get(style, counter(number, style) + ".")

    def _table(self, table: etree._Element) -> list[Part]:
        sources = [row for row in _rows(table) if _is_shown(row)]
        places: list[dict[int, Slot]] = [{} for _ in sources]
        for number, source in enumerate(sources):
            column = 0
            for cell in filter(_is_shown, source.iterchildren("td", "th")):
                slot = Slot(_Reader(self._notes).read(cell))
                while column in places[number]:
                    column += 1
                end = column + max(_number(cell, "colspan", 1), 1)
                check_table(len(places), end)
                for row in places[number : number + (_number(cell, "rowspan", 1) or len(places))]:
                    row.update(dict.fromkeys(range(column, end), slot))
                column = end
        rows = [[row.get(column) or Slot() for column in range(max(row) + 1)] for row in places if row]
        captions = [
            part for caption in table.iterchildren("caption") for part in _Reader(self._notes).read(caption)
        ]
        return [*captions, Grid(rows)]


def _rows(element: etree._Element) -> Iterator[etree._Element]:
    for child in sorted(element, key=lambda child: child.tag == "tfoot"):
        if child.tag == "tr":
            yield child
        elif child.tag != "table" and _is_shown(child):
            yield from _rows(child)


def _preformatted(element: etree._Element) -> list[Part]:
    document = read_text("".join(map(str, element.itertext())))
    parts: list[Part] = []
    for block in document.blocks:
        slots = {span: Slot([Text(document.text[slice(*span)])]) for row in block.rows for span in row}
        grid = Grid([[slots[span] for span in row] for row in block.rows])
        parts.append(
            grid if block.rows else Text(document.text[block.start : block.end], block.kind, block.depth)
        )
    return parts
