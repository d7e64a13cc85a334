"""The memo's stationery: an A4 Word document with its styles, tables and redline."""

import io
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt, RGBColor
from docx.text.paragraph import Paragraph

from regolario.web.exports.text import printable

_INK, _RED, _GREEN, _BLUE, _AMBER, _GREY = "1F3A5F", "B3261E", "1B6B34", "0B57D0", "8A5A00", "595959"
_TEXT_WIDTH = 17.0

# A text, or (character style, text) pieces.
Rich = str | Sequence[tuple[str, str]]

_CHARACTER_STYLES: dict[str, tuple[str | None, tuple[str, ...]]] = {
    "plain": (None, ()),
    "label": (None, ("bold",)),
    "aside": (_GREY, ()),
    "quoted": (None, ("italic",)),
    "kept": (None, ()),
    "deleted": (_RED, ("strike",)),
    "inserted": (_BLUE, ("underline",)),
    "adverse": (_RED, ("bold",)),
    "favourable": (_GREEN, ("bold",)),
    "neutral": (_GREY, ("bold",)),
    "undetermined": (_AMBER, ("bold",)),
}
_ITALIAN_STYLES = ("quoted", "kept", "deleted", "inserted")


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})


def _set_language(style: Any, language: str) -> None:
    style.element.get_or_add_rPr().append(_element("lang", val=language))


class Page:
    def __init__(self, title: str) -> None:
        self._document = document = docx.Document()
        self._sections = 0
        section = document.sections[0]
        section.page_width, section.page_height = Cm(21), Cm(29.7)
        section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Cm(2)
        about = document.core_properties
        about.title, about.author, about.comments = printable(title)[:250], "", ""
        about.created = about.modified = datetime.now(UTC)
        self._style_ids = self._add_styles()
        footer = section.footer.paragraphs[0]
        self._write(footer, [("aside", f"{title} · page ")])
        number = _element("fldSimple", instr="PAGE")
        footer._p.append(number)
        number.append(footer.add_run("1", "aside")._r)

    def _add_styles(self) -> dict[str, str]:
        styles: Any = self._document.styles
        for name in ("Table text", "Redline"):
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        for name, size, before, after in (
            ("Normal", 10.5, 0, 6),
            ("Table text", 9, 2, 2),
            ("Redline", 10, 0, 3),
            ("Footer", 8, 0, 0),
            ("Title", 22, 0, 8),
            ("Heading 1", 13, 16, 6),
            ("Heading 2", 10.5, 10, 3),
        ):
            style = styles[name]
            style.font.name, style.font.size = "Calibri", Pt(size)
            layout = style.paragraph_format
            layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1.05
            if name.startswith(("Title", "Heading")):
                style.font.color.rgb = RGBColor.from_string(_INK)
        styles["Redline"].paragraph_format.left_indent = Cm(0.5)
        _set_language(styles["Normal"], "en-GB")
        ids = {}
        for name, (colour, flags) in _CHARACTER_STYLES.items():
            style = styles.add_style(name, WD_STYLE_TYPE.CHARACTER)
            style.font.color.rgb = colour and RGBColor.from_string(colour)
            for flag in flags:
                setattr(style.font, flag, True)
            if name in _ITALIAN_STYLES:
                _set_language(style, "it-IT")
        for name in (
            *_CHARACTER_STYLES,
            "Table text",
            "Redline",
            "List Bullet",
            "Normal",
            "Heading 1",
            "Heading 2",
            "Title",
        ):
            ids[name] = styles[name].style_id
        return ids

    def _write(self, paragraph: Paragraph, text: Rich) -> None:
        # Styles go by id, as python-docx would search them all for each name.
        for style, piece in [("plain", text)] if isinstance(text, str) else text:
            paragraph.add_run(printable(piece))._r.style = self._style_ids[style]

    def paragraph(self, text: Rich, style: str = "Normal", *, keep_with_next: bool = False) -> None:
        paragraph = self._document.add_paragraph()
        paragraph._p.style = self._style_ids[style]
        paragraph.paragraph_format.keep_with_next = keep_with_next or None
        self._write(paragraph, text)

    def section(self, title: str) -> None:
        self._sections += 1
        self.paragraph(f"{self._sections}. {title}", "Heading 1")

    def bullets(self, items: Iterable[Rich]) -> None:
        for item in items:
            self.paragraph(item, "List Bullet")

    def redline(self, segments: Iterable[tuple[str, str]]) -> None:
        lines: list[list[tuple[str, str]]] = [[]]
        for kind, text in segments:
            first, *others = text.replace("\t", " | ").split("\n")
            if kind == "inserted" and lines[-1] and lines[-1][-1][0] == "deleted":
                # Or 7,5 replaced by 5 would read 7,55.
                lines[-1].append(("kept", " "))
            lines[-1].append((kind, first))
            lines += ([(kind, line)] for line in others)
        for line in lines:
            if any(text.strip() for _, text in line):
                self.paragraph(line, "Redline")

    def table(self, header: Sequence[str], rows: Iterable[Sequence[Rich]], shares: Sequence[float]) -> None:
        """Without a `header`, a short table that stays on one page."""
        table = self._document.add_table(0, len(shares))
        table.autofit = False
        borders = _element("tblBorders")
        borders.extend(
            _element(side, val="single", sz="4", color="BFC7D1") for side in ("top", "bottom", "insideH")
        )
        table._tbl.tblPr.find(qn("w:tblLayout")).addprevious(borders)
        for column, share in zip(table.columns, shares, strict=True):
            column.width = Cm(_TEXT_WIDTH * share / sum(shares))
        lines: list[Sequence[Rich]] = [[[("label", title)] for title in header]] if header else []
        lines += rows
        for place, texts in enumerate(lines):
            row = table.add_row()
            heads = bool(header) and not place
            row._tr.get_or_add_trPr().extend(map(_element, ("cantSplit", "tblHeader")[: 1 + heads]))
            for cell, text in zip(row.cells, texts, strict=True):
                paragraph = cell.paragraphs[0]
                paragraph._p.style = self._style_ids["Table text"]
                self._write(paragraph, text)
                if heads or (not header and place < len(lines) - 1):
                    paragraph.paragraph_format.keep_with_next = True
                if heads:
                    cell._tc.get_or_add_tcPr().append(_element("shd", val="clear", fill="E7ECF2"))

    def content(self) -> bytes:
        out = io.BytesIO()
        self._document.save(out)
        return out.getvalue()
