"""Whatever a file holds, a reader gives a sound Document or the product's own error."""

import io
import zipfile
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from readers.drawn import PROSE, cells, pdf, rule, ruled, text, wrapped

from regolario.extract.readers import read_document
from regolario.extract.readers.word.package import W
from regolario.extract.recognition import regulation_part
from regolario.schema.errors import NotARegulation, UnreadableFile

fuzz = settings(
    derandomize=True, max_examples=120, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)

PHRASES = [
    *[
        "Art. 1",
        "a)",
        "1.",
        "(1)",
        "-",
        "•",
        "*",
        "€",
        "1,50%",
        "1.000",
        "12",
        "Classe A",
        "Fondo",
        "o",
        "e",
        ":",
    ],
    *[
        "sotto-",
        "dell'",
        "Pagina 1 di 2",
        ".... 3",
        "Regolamento",
        "A B C D E F",
        PROSE[:38],
        PROSE[:85] + ".",
    ],
]
phrases = st.sampled_from(PHRASES)


@pytest.fixture(autouse=True)
def _no_ocr(monkeypatch):
    monkeypatch.setenv("PATH", "")


def check(data, name):
    try:
        document = read_document(data, name)
    except UnreadableFile as error:
        assert str(error).startswith(name + ": ")
        return
    end = 0
    for block in document.blocks:
        assert end <= block.start < block.end <= len(document.text)
        assert len({len(row) for row in block.rows}) <= 1
        assert all(block.start <= start <= stop <= block.end for row in block.rows for start, stop in row)
        assert "  " not in document.text[block.start : block.end]
        assert document.page_count is None or document.boxes(block.start, block.end)
        end = block.end
    for box in document.boxes(0, len(document.text)):
        assert 0 <= box.left <= box.right <= 1 and 0 <= box.top <= box.bottom <= 1
    with suppress(NotARegulation):
        regulation_part(document, name)


def markup(tags, attributes, leaves):
    def element(children):
        return st.builds(
            lambda tag, attribute, inner: f"<{tag} {attribute}>{''.join(inner)}</{tag}>",
            st.sampled_from(tags.split()),
            st.sampled_from(["", "", *attributes]),
            st.lists(children, max_size=4),
        )

    return st.lists(st.recursive(leaves, element, max_leaves=20), max_size=5).map("".join)


@fuzz
@given(
    st.sampled_from([b"", b"\xff\xfe", b"\xef\xbb\xbf", b"%PDF-1.4\n", b"PK\x03\x04", b"<html>"]),
    st.binary(max_size=200),
    st.sampled_from(["a.txt", "a.pdf", "a.docx", "a.html"]),
)
def test_any_bytes(opening, rest, name):
    check(opening + rest, name)


@fuzz
@given(
    st.lists(
        phrases
        | st.sampled_from([*"\n\n\n\t\t|#\f ", "    ", "|---|", "**", "<table><tr><td>", "</table>", "[^1]"]),
        max_size=60,
    )
)
def test_text(pieces):
    check("".join(pieces).encode(), "a.md")


@fuzz
@given(
    markup(
        "p b h2 ol ul li table table tr tr td td th caption sup a pre br div",
        ["rowspan=0", "rowspan=3", "colspan=2", "colspan=999", "start=-1", "type=I", "id=fn1", "href=#fn1"],
        phrases | st.sampled_from(["\t", "&shy;", "<table><tr><td>1<td>2<tr><td>3</table>"]),
    )
)
def test_html(body):
    check(f"<html>{body}".encode(), "a.html")


WORD_LEAVES = [
    '<w:tcPr><w:vMerge/><w:gridSpan w:val="2"/></w:tcPr>',
    '<w:trPr><w:gridBefore w:val="-3"/></w:trPr>',
    '<w:pPr><w:numPr><w:ilvl w:val="1"/><w:numId w:val="1"/></w:numPr></w:pPr>',
    '<w:pPr><w:outlineLvl w:val="-2"/><w:rPr><w:del/></w:rPr></w:pPr>',
    '<w:r><w:tab/><w:br/><w:sym w:char="zz"/><w:footnoteReference w:id="1"/></w:r>',
    "<w:tbl><w:tr><w:tc/><w:tc><w:p><w:r><w:t>1%</w:t></w:r></w:p></w:tc></w:tr><w:tr/></w:tbl>",
]


@fuzz
@given(
    markup(
        "w:p w:p w:r w:tbl w:tr w:tc w:ins w:del w:sdt w:txbxContent",
        [],
        phrases.map("<w:r><w:t>{}</w:t></w:r>".format) | st.sampled_from(WORD_LEAVES),
    )
)
def test_word(body):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(
            "word/document.xml", f'<w:document xmlns:w="{W[1:-1]}"><w:body>{body}</w:body></w:document>'
        )
    check(file.getvalue(), "a.docx")


xs, ys = st.sampled_from([-5, 60, 64, 78, 150, 200, 310, 330, 480]), st.integers(2, 135).map(lambda n: 6 * n)
marks = st.one_of(
    st.builds(text, xs, ys, phrases, size=st.sampled_from([0.01, 6, 10, 10, 16]), bold=st.booleans()),
    st.builds(wrapped, xs, ys, st.just(PROSE * 2), st.sampled_from([15, 45, 90])),
    st.builds(lambda x, y, length: rule(x, y, x + length, y), xs, ys, xs),
    st.builds(lambda x, y, length: rule(x, y, x, y + length), xs, ys, ys),
    st.builds(
        lambda draw, y, rows: draw(y, rows),
        st.sampled_from(
            [
                lambda y, rows: ruled([60, 200, 310, 480], y, rows),
                lambda y, rows: cells([60, 200, 310], y, rows),
            ]
        ),
        ys,
        st.lists(st.lists(phrases | st.just(""), min_size=3, max_size=3), min_size=1, max_size=4),
    ),
)


@fuzz
@given(st.lists(st.lists(marks, max_size=10).map("".join), min_size=1, max_size=3))
def test_pdf_layouts(pages):
    check(pdf(*pages), "a.pdf")


@fuzz
@given(st.lists(st.tuples(st.integers(0, 3000), st.sampled_from(b"0919-. /<[(")), min_size=1, max_size=8))
def test_damaged_pdf(changes):
    data = bytearray(pdf(wrapped(60, 200, PROSE) + ruled([60, 200, 300], 300, [["a", "1%"], ["b", "2%"]])))
    for place, byte in changes:
        data[place % len(data)] = byte
    check(bytes(data), "a.pdf")
