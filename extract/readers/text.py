"""Plain text and Markdown, as converters and people write them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import pairwise, takewhile

from regolario.extract.document import Document, Kind
from regolario.extract.readers.builder import DocumentBuilder
from regolario.extract.readers.delimited_tables import RULE, Grid
from regolario.extract.readers.markdown import html_table, is_footnote, plain_words
from regolario.extract.readers.plain_furniture import without_furniture
from regolario.extract.readers.plain_tables import table_at
from regolario.extract.readers.side_labels import with_labels_as_headings
from regolario.extract.readers.stacked_tables import stacked_table_at

_HEADING = re.compile(r" {0,3}(#{1,6}) +|\s{0,8}<h([1-6])\b")
_ITEM = re.compile(
    r"[-–•*·▪◦●○➢§¹²³⁴-⁹†‡] |\(?(?:[a-z]|[ivx]{1,4}|[A-Z]|\d{1,2}|\*{1,3})\) "
    r"|(?:\d{1,2}|[A-Za-z]|[IVX]{1,4})\. |[1-9]\d\d\.? +(?!Eur)[A-Z][a-z'’ ]|[A-H]/\d\d? +[A-Z]|\[\w{1,2}\] "
    r"|(?:\d{1,2}|[A-Z]|[IVX]{1,4})(?:\.(?:\d{1,2}|[IVX]{1,4})){1,4}[.)]? +[-–A-ZÀ-Ý]"
    r"|(?:Art|ART|Parte|PARTE|Sezione|SEZIONE|Norma|Clausola|PUNTO|Capo|CAPO|Titolo"
    r"|TITOLO)\w{0,5}\.? ?[\dA-Z]{1,4}[.)]? +[-–—(A-Z]"
)
_ENDS_MID_PHRASE = re.compile(
    r"(?:\b(?:artt?|n|lett|par|ore|punto|comma|articolo|paragrafo|parte|class[ei]|[Ee]uro|i|gli|le|una?|e"
    r"|o|di|per|con|in|a|il|la"
    r"|(?:de|a|da|ne|su)(?:l|ll[aoe]|i|gli))\.?|,|['’])$"
)
_ENDS_IN_VALUE = re.compile(r"(?:%|\d|€|[-–—])$")
_SOFT_HYPHEN = re.compile(r"[a-zà-ù]-$")
_LEADER = re.compile(r"\.{4}|\S {4,}\S")
_TERMINAL = (".", ";", ":", "!", "?")
_RESUMES_SENTENCE = re.compile(r"[a-zà-ù]|\d+[,:]\d")
_LINE_BREAK = re.compile(r"\r\n|[\n\r\x85\u2028\u2029]")
_BULLETS = "-–•*·▪◦●○➢"
# Shares of the width at which the text was wrapped.
_FULL = 0.85
_NEARLY_FULL = 0.8
_LABEL_WIDTH = 0.4
# "Euro 5 <tab> per ogni rimborso" is the item of a list, not the row of a table.
_PRICED_ITEM = re.compile(
    r"^\s{0,12}((?:€ ?|[Ee]uro )?\d[\d.,]{0,9}(?: ?%| euro)?)(?:\t| {3,})(?=(?:per|su\w{0,3}) [^\t]*$)"
)


@dataclass
class _Paragraph:
    lines: list[str]
    kind: Kind
    depth: int
    last_width: int


def _wrap_width(lines: list[str]) -> int | None:
    """The width at which the text was wrapped, if it was."""
    pairs = pairwise(lines)
    widths = sorted(
        len(line)
        for line, below in pairs
        if 30 < len(line) < 160 and below.lstrip()[:1].isalpha() and line[-1].isalpha()
    )
    filled = sum(bool(line.strip()) for line in lines)
    if len(widths) < max(3, filled / 8):
        return None
    width = widths[len(widths) * 3 // 4]
    return None if sum(len(line) > 3 * width for line in lines) > filled / 6 else width


def _ends_mid_phrase(line: str) -> bool:
    return bool(_ENDS_MID_PHRASE.search(line[-12:]))


def _only_looks_like_item(last: str, text: str, after_gap: bool, full: bool) -> bool:
    """A number or dash that the wrapping brought to the start of a line."""
    if text.startswith("- ") and after_gap and len(last) > 200 and last[-1].isalpha():
        return text[2].islower()
    return full and not after_gap and text[0] not in _BULLETS and _ends_mid_phrase(last)


def _runs_on(above: _Paragraph, text: str, after_gap: bool, width: int | None, full: bool) -> bool:
    """Whether a line goes on from one that ends without a stop."""
    last = above.lines[-1]
    if len(last) > 1000 and (last.isupper() or not text[:12].isupper()):
        return True
    figure_in_prose = text[0].isdigit() and last[-1].islower() and text.count(" ") > 2
    if text[0].islower() or figure_in_prose or _ends_mid_phrase(last):
        return not after_gap or len(last) > 40
    if not full or not width:
        return False
    if last[-1].isalpha() and len(text) > _NEARLY_FULL * width and not (text.isupper() or last.isupper()):
        return True
    under_title = len(above.lines) == 1 and last.isupper() and not text.isupper()
    both_rows = _ENDS_IN_VALUE.search(last[-1]) and _ENDS_IN_VALUE.search(text[-1])
    return not (after_gap or under_title or both_rows)


def _continues(above: _Paragraph, text: str, after_gap: bool, width: int | None, hanging: bool) -> bool:
    last = above.lines[-1]
    if text.startswith(": "):
        return True
    if _LEADER.search(last) and text[0].isupper():
        return False
    full = width is not None and above.last_width + len(text.split(None, 1)[0]) >= width * _FULL
    if _ITEM.match(text):
        return _only_looks_like_item(last, text, after_gap, full)
    if hanging and not after_gap and _ITEM.match(above.lines[0]) and last[-1].isalpha():
        return True
    if last.endswith(_TERMINAL):
        return full and not after_gap and (last[-1] != ":" or not text[0].isupper())
    return _runs_on(above, text, after_gap, width, full)


def _append(paragraph: _Paragraph, text: str) -> None:
    if _SOFT_HYPHEN.search(paragraph.lines[-1][-2:]) and text[0].islower():
        paragraph.lines[-1] = paragraph.lines[-1][:-1] + text
    elif text.startswith(": "):
        paragraph.lines[-1] += text
    else:
        paragraph.lines.append(text.removeprefix("- "))


def _side_label(lines: list[str], first: int, above: _Paragraph, width: int) -> int:
    """How many short lines a label from the margin takes up where it landed in mid-sentence."""
    broken_off = above.last_width >= _NEARLY_FULL * width or _ends_mid_phrase(above.lines[-1])
    if not broken_off or above.lines[-1].endswith(_TERMINAL) or not lines[first][0].isupper():
        return 0
    label = list(
        takewhile(
            lambda line: 0 < len(line) < _LABEL_WIDTH * width and line[-1].isalpha(), lines[first : first + 4]
        )
    )
    below = lines[first + len(label)] if first + len(label) < len(lines) else ""
    return len(label) if _RESUMES_SENTENCE.match(below) and len(below) > _LABEL_WIDTH * width else 0


def _html_table_at(lines: list[str], first: int) -> tuple[Grid, int] | None:
    if not lines[first].lstrip().lower().startswith("<table"):
        return None
    last = next((n for n in range(first, len(lines)) if "</table>" in lines[n].lower()), len(lines) - 1)
    return html_table(" ".join(lines[first : last + 1])), last + 1


def _any_table_at(lines: list[str], first: int, prose: Callable[[], str]) -> tuple[Grid, int] | None:
    return _html_table_at(lines, first) or table_at(lines, first, prose) or stacked_table_at(lines, first)


def _line_block(line: str, heading: re.Match[str] | None) -> _Paragraph | None:
    """The line as a block of its own; nothing where it is all markup."""
    body = line[heading.end() :] if heading and heading[1] else line.lstrip().lstrip(">").lstrip()
    text = plain_words(f"- {body[2:]}" if body.startswith("* ") else body).strip()
    if not text:
        return None
    if heading:
        level = len(heading[1]) if heading[1] else int(heading[2])
        return _Paragraph([text], Kind.HEADING, level, len(line))
    if is_footnote(line):
        return _Paragraph([text], Kind.FOOTNOTE, 0, len(line))
    return _Paragraph([text], Kind.PARAGRAPH, len(line) - len(line.lstrip()), len(line))


def _absorbs(above: _Paragraph, block: _Paragraph, after_gap: bool, width: int | None) -> bool:
    """Adds the line to the paragraph above, if it continues it."""
    hanging = above.depth < block.depth < above.depth + 6
    if block.kind is not Kind.PARAGRAPH or not _continues(above, block.lines[0], after_gap, width, hanging):
        return False
    _append(above, block.lines[0])
    above.last_width = block.last_width
    return True


def _blocks(lines: list[str]) -> list[_Paragraph | Grid]:
    width = _wrap_width(lines)
    prose = cache(lambda: " ".join(" ".join(lines).split()))
    blocks: list[_Paragraph | Grid] = []
    above: _Paragraph | None = None
    position = 0
    while position < len(lines):
        line, after_gap = lines[position], position > 0 and not lines[position - 1].strip()
        if not line.strip() or RULE.fullmatch(line):
            position += 1
            continue
        heading = _HEADING.match(line)
        if not heading and (table := _any_table_at(lines, position, prose)):
            blocks.append(table[0])
            above, position = None, table[1]
            continue
        if above and width and not after_gap and (size := _side_label(lines, position, above, width)):
            position += size
            continue
        position += 1
        block = _line_block(line, heading)
        if block is None or (above and _absorbs(above, block, after_gap, width)):
            continue
        blocks.append(block)
        # A footnote may fall in the middle of a paragraph, which stays open.
        if block.kind is not Kind.FOOTNOTE:
            above = None if heading else block
    return blocks


def read_text(text: str) -> Document:
    lines = [_PRICED_ITEM.sub(r"- \1 ", line) for line in _LINE_BREAK.split(text.replace("\xa0", " "))]
    builder = DocumentBuilder()
    for block in _blocks(with_labels_as_headings([line.rstrip(" ") for line in without_furniture(lines)])):
        if isinstance(block, _Paragraph):
            builder.paragraph(" ".join(block.lines), block.kind, block.depth)
        else:
            builder.table(block)
    return builder.build()
