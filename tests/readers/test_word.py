import io
import zipfile

import pytest
from readers.drawn import contents

from regolario.extract.document import Kind
from regolario.extract.readers import read_document
from regolario.schema.errors import UnreadableFile

NAMESPACE = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
LEVELS = [
    ("decimal", "Art. %1"),
    ("decimal", "%1.%2"),
    ("lowerLetter", "%3)"),
    ("lowerRoman", "(%4)"),
    ("bullet", "o"),
]
NUMBERING = (
    '<w:abstractNum w:abstractNumId="0">'
    + "".join(
        f'<w:lvl w:ilvl="{n}"><w:start w:val="1"/>'
        f'<w:numFmt w:val="{style}"/><w:lvlText w:val="{label}"/></w:lvl>'
        for n, (style, label) in enumerate(LEVELS)
    )
    + '</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'
    '<w:num w:numId="2"><w:abstractNumId w:val="0"/>'
    '<w:lvlOverride w:ilvl="2"><w:startOverride w:val="5"/></w:lvlOverride></w:num>'
)
STYLES = (
    '<w:style w:styleId="Titolo1"><w:name w:val="heading 1"/>'
    '<w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr>'
    '</w:style><w:style w:styleId="Articolo"><w:basedOn w:val="Titolo1"/></w:style>'
)


def read(body, footnotes=""):
    parts = {"numbering": NUMBERING, "styles": STYLES, "footnotes": footnotes}
    links = "".join(f'<Relationship Type="x/{name}" Target="{name}.xml"/>' for name in parts)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("word/_rels/document.xml.rels", f"<Relationships>{links}</Relationships>")
        for name, content in (parts | {"document": f"<w:body>{body}</w:body>"}).items():
            archive.writestr(f"word/{name}.xml", f"<w:{name} {NAMESPACE}>{content}</w:{name}>")
    return read_document(file.getvalue(), "testo.docx")


def run(words, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{words}</w:t></w:r>"


def paragraph(content, properties=""):
    return f"<w:p><w:pPr>{properties}</w:pPr>{content if '<' in content else run(content)}</w:p>"


def item(words, level, number=1, more=""):
    return paragraph(words, f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{number}"/></w:numPr>{more}')


def cell(content, properties=""):
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{content if '<' in content else paragraph(content)}</w:tc>"


def table(*rows):
    return "<w:tbl>" + "".join(f"<w:tr>{''.join(row)}</w:tr>" for row in rows) + "</w:tbl>"


def test_automatic_numbers_are_written_into_the_text():
    article = paragraph("Spese", '<w:pStyle w:val="Articolo"/>')
    items = "".join(item("Voce", level) for level in (1, 2, 2, 3, 4, 1, 2))
    document = read(article + items + item("Voce", 2, 2) + item("Voce", 2, 2) + article + item("Voce", 1))
    labels = ["Art. 1", "1.1", "a)", "b)", "(i)", "-", "1.2", "a)", "e)", "f)", "Art. 2", "2.1"]
    assert [block.rpartition(" ")[0] for block in contents(document)] == labels
    assert document.blocks[0].kind is Kind.HEADING


def test_tracked_changes_are_accepted():
    old = "<w:del><w:r><w:delText>2,00%</w:delText></w:r></w:del>"
    body = item(
        run("È pari a ") + old + f"<w:ins>{run('1,50%')}</w:ins><w:moveFrom>{run('x')}</w:moveFrom>", 2
    )
    body += item(old, 2, more="<w:rPr><w:del/></w:rPr>") + item("Resta", 2)
    body += table([cell("A"), cell("1%")], ["<w:trPr><w:del/></w:trPr>", cell("B"), cell("2%")])
    assert contents(read(body)) == ["a) È pari a 1,50%", "b) Resta", [["A", "1%"]]]


def test_hidden_and_struck_text_and_field_codes_are_left_out():
    field = "<w:r><w:instrText>REF x</w:instrText></w:r>"
    body = run("Vale ") + run("9%", "<w:strike/>") + run("8%", "<w:vanish/>") + field + run("1%")
    assert contents(read(f"<w:sdt><w:sdtContent>{paragraph(body)}</w:sdtContent></w:sdt>")) == ["Vale 1%"]


def test_footnotes_follow_their_paragraph_without_marks():
    body = (
        run("Euro 5")
        + '<w:r><w:footnoteReference w:id="2"/></w:r>'
        + run("3", '<w:vertAlign w:val="superscript"/>')
    )
    document = read(
        paragraph(body) + paragraph("Dopo."), f'<w:footnote w:id="2">{paragraph("Nota.")}</w:footnote>'
    )
    assert contents(document) == ["Euro 5", "Nota.", "Dopo."]
    assert document.blocks[1].kind is Kind.FOOTNOTE


def test_merged_cells_repeat():
    top = [cell("Fondo", '<w:vMerge w:val="restart"/>'), cell("Aliquota", '<w:gridSpan w:val="2"/>')]
    document = read(table(top, [cell("", "<w:vMerge/>"), cell("A"), cell("I")]))
    assert contents(document) == [[["Fondo", "Aliquota", "Aliquota"], ["Fondo", "A", "I"]]]


def test_a_table_that_lays_out_clauses_is_unfolded():
    inner = table([cell("A"), cell("1%")], [cell("I"), cell("2%")])
    document = read(table([cell("Spese"), cell(paragraph("Sono:") + inner)]))
    assert contents(document) == ["Spese", "Sono:", [["A", "1%"], ["I", "2%"]]]


def test_lines_aligned_with_tabs_are_a_table():
    body = "".join(
        paragraph(run(name) + "<w:r><w:tab/><w:tab/></w:r>" + run("1%")) for name in ("Alfa", "Beta")
    )
    assert contents(read(body)) == [[["Alfa", "1%"], ["Beta", "1%"]]]


def test_a_text_box_is_read_once():
    box = f"<w:txbxContent>{paragraph('Avvertenza.')}</w:txbxContent>"
    choices = f"<m:Choice>{box}</m:Choice><m:Fallback>{box}</m:Fallback>"
    space = 'xmlns:m="http://schemas.openxmlformats.org/markup-compatibility/2006"'
    body = paragraph(run("Testo.") + f"<w:r><m:AlternateContent {space}>{choices}</m:AlternateContent></w:r>")
    assert contents(read(body)) == ["Testo.", "Avvertenza."]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("<w:sdt>" * 220 + "</w:sdt>" * 220, "nested deeper"),
        ("<w:sdt>" * 5000 + "</w:sdt>" * 5000, "nested deeper"),
        (table([cell("A", '<w:gridSpan w:val="99999999"/>')]), "a table is larger"),
        ("<w:p>", "damaged"),
    ],
    ids=["deep", "deeper", "wide", "unclosed"],
)
def test_refusals(body, cause):
    with pytest.raises(UnreadableFile, match=cause):
        read(body)
