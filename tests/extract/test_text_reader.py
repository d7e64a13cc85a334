"""Plain text and Markdown in, blocks and grids out."""

import textwrap

import pytest

from regolario.extract.document import Kind
from regolario.extract.readers.text import read_text

PROSE = (
    "La società di gestione calcola il valore della quota in ogni giorno di apertura dei mercati e lo "
    "pubblica sul proprio sito insieme alla data cui esso si riferisce, dandone notizia ai collocatori "
    "che ne abbiano fatto richiesta. Quando un evento eccezionale impedisce il calcolo, la società ne "
    "informa senza ritardo il depositario e sospende la pubblicazione finché la causa non sia cessata."
)
GRID = [["Fondo", "Gestione", "Incentivo"], ["Reddito", "0,90%", "10%"], ["Crescita", "1,60%", "20%"]]


def paragraphs(text):
    document = read_text(text)
    return [document.text[block.start : block.end] for block in document.blocks]


def grids(text):
    document = read_text(text)
    return [
        [[document.text[start:end] for start, end in row] for row in block.rows]
        for block in document.blocks
        if block.kind is Kind.TABLE
    ]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("width", [50, 72, 95])
def test_wrapped_lines_are_one_paragraph(width, line_end):
    lines = [*textwrap.wrap(PROSE, width), "", *textwrap.wrap(PROSE, width)]
    assert paragraphs(line_end.join(lines)) == [PROSE, PROSE]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("La commissione di sottoscri-\nzione è del 2%.", ["La commissione di sottoscrizione è del 2%."]),
        ("Il minimo è di euro\n500 per ogni versamento.", ["Il minimo è di euro 500 per ogni versamento."]),
        ("Prima frase.\nSeconda frase.", ["Prima frase.", "Seconda frase."]),
        ("Sono ammessi:\na) azioni;\nb) obbligazioni.", ["Sono ammessi:", "a) azioni;", "b) obbligazioni."]),
        ("• azioni;\n* obbligazioni;\n– depositi.", ["- azioni;", "- obbligazioni;", "- depositi."]),
        ("SPESE\nLa SGR paga le spese.", ["SPESE", "La SGR paga le spese."]),
        ("pari\xa0a 5\xa0euro", ["pari a 5 euro"]),
        ("\n \n\n", []),
    ],
)
def test_where_a_paragraph_ends(text, expected):
    assert paragraphs(text) == expected


@pytest.mark.parametrize(
    ("marked", "plain"),
    [
        ("La **commissione** è _annua_.", "La commissione è annua."),
        ("Il <b>Fondo</b> è <span class='x'>aperto</span>.", "Il Fondo è aperto."),
        ("Si veda il [sito](https://example.org).", "Si veda il sito."),
        ("Pari a ~~2%~~ 1%.", "Pari a 1%."),
        ("Pari a <del>2%</del> 1%.", "Pari a 1%."),
        ("Pari a 15<sup>2</sup> euro.", "Pari a 15 euro."),
        ("Pari a 15[^1] euro.", "Pari a 15 euro."),
        ("Standard &amp; Poor&#39;s", "Standard & Poor's"),
        ("> Il Fondo è aperto.", "Il Fondo è aperto."),
        ("Importi < 500 euro e > 100 euro.", "Importi < 500 euro e > 100 euro."),
    ],
)
def test_markup_is_dropped(marked, plain):
    assert paragraphs(marked) == [plain]


def test_headings_and_footnotes_keep_their_kind():
    document = read_text("# Titolo\n\n<h3>Spese</h3>\n\nTesto.\n\n[^1]: Al netto delle imposte.")
    assert [(block.kind, block.depth) for block in document.blocks] == [
        (Kind.HEADING, 1),
        (Kind.HEADING, 3),
        (Kind.PARAGRAPH, 0),
        (Kind.FOOTNOTE, 0),
    ]


@pytest.mark.parametrize("mark", ["7", "- 7 -", "Pag. 7", "Pagina 7 di 20", "7/20", "\f"])
def test_a_sentence_is_rejoined_over_a_page_break(mark):
    above, below = "La commissione di gestione dovuta alla società è pari", "all'1,20% annuo."
    assert paragraphs(f"{above}\n\n{mark}\n\n{below}") == [f"{above} {below}"]


def test_a_running_header_is_dropped():
    pages = [f"Frase {word} del testo.\n\nAltra frase {word}.\n\nUltima frase {word}." for word in "ABC"]
    text = "".join(
        f"{page}\n\nPag. {n}\n\nMaestrale SGR - Regolamento\n\n" for n, page in enumerate(pages, 1)
    )
    assert paragraphs(text) == "\n\n".join(pages).split("\n\n")


def test_a_value_on_its_own_line_is_no_page_number():
    assert "15" in read_text("Giorni di preavviso\n15\nGiorni di regolamento").text


TABLES = {
    "pipes": "| Fondo | Gestione | Incentivo |\n|---|--:|:-:|\n"
    "| Reddito | 0,90% | 10% |\n| **Crescita** | 1,60% | 20% |",
    "pipes without edges": "Fondo | Gestione | Incentivo\n--- | --- | ---\n"
    "Reddito | 0,90% | 10%\nCrescita | 1,60% | 20%",
    "tabs": "\n".join("\t".join(row) for row in GRID),
    "spaces": "\n".join("".join(cell.ljust(14) for cell in row) for row in GRID),
    "spaces, set to the right": "\n".join(
        row[0].ljust(10) + row[1].rjust(12) + row[2].rjust(14) for row in GRID
    ),
    "a cell to a line": "\n".join(cell for row in GRID for cell in row),
    "html": "<table>\n"
    + "\n".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in GRID)
    + "</table>",
}


@pytest.mark.parametrize("form", TABLES)
def test_every_form_of_table_gives_the_same_grid(form):
    text = f"Le aliquote sono le seguenti:\n\n{TABLES[form]}\n\nEsse sono annue."
    assert grids(text) == [GRID]
    assert paragraphs(text)[::2] == ["Le aliquote sono le seguenti:", "Esse sono annue."]


def test_a_merged_cell_fills_every_place_that_it_covers():
    table = (
        '<table><tr><th rowspan="2">Fondo</th><th colspan="2">Gestione</th></tr>'
        "<tr><th>A</th><th>I</th></tr><tr><td>Reddito</td><td>1%</td><td>2%</td></tr></table>"
    )
    assert grids(table) == [[["Fondo", "Gestione", "Gestione"], ["Fondo", "A", "I"], ["Reddito", "1%", "2%"]]]


def test_an_empty_cell_keeps_its_place():
    spaced = "Fondo       Gestione    Incentivo\nReddito                 10%\nCrescita    1,60%       20%"
    assert grids(spaced)[0][1] == ["Reddito", "", "10%"]


@pytest.mark.parametrize(
    "text",
    [
        "1.    Il Fondo è aperto e armonizzato.\n2.    La sua durata è di trenta anni.",
        "a)\tle spese di revisione del Fondo;\nb)\tle spese legali e giudiziarie.",
    ],
)
def test_the_gap_after_a_number_makes_no_table(text):
    assert grids(text) == []
    assert len(paragraphs(text)) == 2
