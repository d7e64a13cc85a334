"""Markdown and inline HTML, reduced to their words."""

import html
import re

from regolario.extract.readers.builder import Cell

_FOOTNOTE_MARK = re.compile(r"<sup>\s*\(?[\d*]{1,3}\)?\s*</sup>|\[\^\w{1,12}\]:?", re.IGNORECASE)
_ITEM_BREAK = re.compile(r"<li\b[^<>]{0,200}>\s*•?|<br ?/?>(?=[\s*]{0,4}(?-i:[A-Z\d•-]))", re.IGNORECASE)
_SPACING_TAG = re.compile(r"</?(?:p|br|ul|ol|li|div|h\d|hr|center|blockquote)\b[^<>]{0,300}>", re.IGNORECASE)
_TAG = re.compile(r"</?[a-zA-Z][a-zA-Z0-9]{0,9}(?: [^<>]{0,300})?/?>|<!--.{0,300}?-->")
_LINK = re.compile(r"!\[[^\[\]]{0,300}\]\([^()]{0,500}\)|\[([^\[\]]{0,300})\]\([^()]{0,500}\)")
_EMPHASIS = re.compile(r"\\([^\w\s])|(\(\*{1,3}\))|\*+|`|(?<!\w)_{1,3}(?=\S)|(?<=\S)_{1,3}(?!\w)")
_STRUCK = re.compile(r"~~[^~]{1,2000}~~|<(del|s|strike)>[^<]{0,2000}</\1>")
_MARKUP = re.compile(r"[<*_\[\\&`~]")
_ROW = re.compile(r"<tr\b[^<>]{0,300}>", re.IGNORECASE)
_CELL = re.compile(r"<t[dh]\b([^<>]{0,300})>", re.IGNORECASE)
_WIDEST_SPAN = 50


def plain_words(text: str) -> str:
    """Drop the markup. A list item or line inside a table cell is set off by a bullet."""
    if not _MARKUP.search(text):
        return text
    text = _FOOTNOTE_MARK.sub("", _STRUCK.sub("", text))
    text = _TAG.sub("", _SPACING_TAG.sub(" ", _ITEM_BREAK.sub(" • ", text)))
    text = _LINK.sub(lambda link: link[1] or "", text)
    return html.unescape(_EMPHASIS.sub(lambda mark: mark[1] or mark[2] or "", text))


def is_footnote(line: str) -> bool:
    return bool(_FOOTNOTE_MARK.match(line.lstrip()))


def _span(attributes: str, name: str) -> int:
    found = re.search(name + r"\W{1,3}(\d{1,3})", attributes, re.IGNORECASE)
    return min(max(int(found[1]), 1), _WIDEST_SPAN) if found else 1


def html_table(source: str) -> list[list[Cell]]:
    """The grid of an inline <table>, with row and column spans resolved."""
    rows: list[dict[int, Cell]] = []
    for number, row in enumerate(_ROW.split(source)[1:]):
        parts = _CELL.split(row)[1:]
        column = 0
        for attributes, content in zip(parts[::2], parts[1::2], strict=True):
            cell, height = Cell(plain_words(" ".join(content.split()))), _span(attributes, "rowspan")
            rows.extend({} for _ in range(number + height - len(rows)))
            while column in rows[number]:
                column += 1
            for _ in range(_span(attributes, "colspan")):
                for covered in rows[number : number + height]:
                    covered[column] = cell
                column += 1
    return [[row.get(column) or Cell("") for column in range(max(row) + 1)] for row in rows if row]
