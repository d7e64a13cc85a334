import io

import pytest
from PIL import Image
from readers.drawn import PROSE, contents, lines, pdf, read, rule, text, wrapped

from regolario.extract.document import Kind
from regolario.extract.readers import read_document
from regolario.extract.readers.page_image import render_page
from regolario.schema.errors import UnreadableFile

LEAD = "La commissione è calcolata ogni giorno sul valore netto del fondo ed è prelevata ogni"


def test_a_paragraph_runs_across_pages_past_headers_and_footers():
    bodies = [
        text(60, 760, LEAD),
        text(60, 90, "mese dalle sue disponibilità."),
        text(60, 90, "Altro testo."),
    ]
    document = read(
        *(
            text(400, 35, "Regolamento Alfa 2024", size=8) + body + text(280, 815, f"- {n} -")
            for n, body in enumerate(bodies, 1)
        )
    )
    assert contents(document) == [f"{LEAD} mese dalle sue disponibilità.", "Altro testo."]
    assert [document.page_at(document.text.index(word)) for word in ("ogni", "mese", "Altro")] == [1, 2, 3]
    assert [box.page for box in document.boxes(0, document.blocks[0].end)] == [1, 2]


def test_a_heading_that_opens_every_page_with_a_new_number_is_not_a_header():
    document = read(
        *(text(60, 60, f"Articolo {n}", bold=True) + wrapped(60, 200, PROSE + ".") for n in (1, 2, 3))
    )
    assert contents(document)[::2] == ["Articolo 1", "Articolo 2", "Articolo 3"]


@pytest.mark.parametrize(
    ("above", "below", "whole"),
    [
        ("sottoscri-", "zione", "sottoscrizione"),
        ("set-", "tembre", "settembre"),
        ("cut-", "off", "cut-off"),
        ("Multi-", "Asset", "Multi-Asset"),
        ("1-", "3 anni", "1-3 anni"),
        ("economico-", "finanziario", "economico-finanziario"),
        ("cento-", "cinquanta", "centocinquanta"),
    ],
)
def test_a_hyphen_stays_only_where_it_belongs_to_the_word(above, below, whole):
    assert contents(read(lines(60, 200, [f"{LEAD} {above}", f"{below} del fondo."]))) == [
        f"{LEAD} {whole} del fondo."
    ]


def test_items_are_blocks_and_a_wrapped_reference_is_not_one():
    page = text(60, 200, "1.") + lines(80, 200, [f"{LEAD} mese, come dice l'art.", "5. del regolamento;"])
    page += (
        text(60, 224, "2.")
        + text(80, 224, "Le spese sono:")
        + "82 604 3 3 re f\n"
        + text(92, 240, "le imposte.")
    )
    assert contents(read(page)) == [
        f"1. {LEAD} mese, come dice l'art. 5. del regolamento;",
        "2. Le spese sono:",
        "- le imposte.",
    ]


@pytest.mark.parametrize("by_line", [False, True])
def test_columns_are_read_one_after_the_other(by_line):
    rows = [f"riga {n} del testo che scorre nella colonna senza una" for n in range(10, 30)]
    parts = [text(60 if n < 10 else 310, 200 + 12 * (n % 10), row) for n, row in enumerate(rows)]
    order = sorted(range(20), key=lambda n: n % 10) if by_line else range(20)
    title = text(200, 160, "Regolamento del Fondo Alfa", size=15, bold=True)
    document = read(title + "".join(parts[n] for n in order))
    assert contents(document) == ["Regolamento del Fondo Alfa", " ".join(rows)]
    assert document.blocks[0].kind is Kind.HEADING


def test_a_footnote_follows_its_paragraph_and_its_mark_does_not_join_the_figure():
    first = (
        wrapped(60, 600, PROSE + ".")
        + text(60, 700, "Il diritto è di euro 5")
        + text(142.8, 696.5, "1", size=6)
    )
    first += text(149, 700, "per ogni operazione richiesta dal partecipante presso gli sportelli della")
    first += (
        rule(60, 745, 200, 745) + text(60, 755, "1", size=5) + text(65, 758, "Ridotto per i piani.", size=8)
    )
    document = read(first, text(60, 90, "banca che colloca le quote."))
    assert contents(document)[1:] == [
        "Il diritto è di euro 5 per ogni operazione richiesta dal partecipante presso gli sportelli della "
        "banca che colloca le quote.",
        "Ridotto per i piani.",
    ]
    assert document.blocks[-1].kind is Kind.FOOTNOTE


@pytest.mark.parametrize("offset", [0.2, 0.6])
def test_text_printed_twice_is_read_once(offset):
    words = "Commissione 1,10% annuo"
    twice = text(60, 200, words) + wrapped(60, 240, PROSE) + text(60 + offset, 200, words)
    by_letter = "".join(
        text(60 + 5.56 * n + shift, 300, digit) for n, digit in enumerate("1100") for shift in (0, offset)
    )
    assert contents(read(twice + by_letter)) == [words, PROSE, "1100"]


def test_a_watermark_is_not_text():
    stamp = "q 0.7 0.7 -0.7 0.7 500 100 cm " + text(0, 500, "BOZZA", size=60) + "Q\n"
    assert contents(read(wrapped(60, 300, PROSE) + stamp)) == [PROSE]


@pytest.mark.parametrize(
    ("matrix", "extra"),
    [
        ("1 0 0 1 0 0", ""),
        ("1 0 0 1 0 0", "/Rotate 90"),
        ("0 1 -1 0 842 0", "/Rotate 90"),
        ("0 1 -1 0 842 0", ""),
        ("1 0 0 1 0 0", "/CropBox [30 200 500 800]"),
    ],
)
def test_a_box_covers_its_words_on_the_picture_of_the_page(matrix, extra):
    page = (
        f"{matrix} cm "
        + text(60, 400, "La provvigione annua è pari a")
        + "1 0 0 rg "
        + text(194, 400, "1,25%")
    )
    data = pdf(page, extra=extra)
    document = read_document(data, "turned.pdf")
    start = document.text.index("1,25%")
    (box,) = document.boxes(start, start + 5)
    image = Image.open(io.BytesIO(render_page(data, 1))).convert("RGB")
    red, green, _ = image.split()
    found = Image.composite(red, Image.new("L", image.size), green.point(lambda level: 255 * (level < 80)))
    left, top, right, bottom = found.point(lambda level: 255 * (level > 200)).getbbox()
    ink = left / image.width, top / image.height, right / image.width, bottom / image.height
    assert (box.left, box.top, box.right, box.bottom) == pytest.approx(ink, abs=0.006)


def test_a_page_that_does_not_exist_cannot_be_drawn():
    with pytest.raises(UnreadableFile, match="page 2 cannot be shown"):
        render_page(pdf(text(60, 60, "Testo")), 2)


def test_a_line_stretched_before_a_forced_break_ends_its_paragraph():
    body = wrapped(60, 212, "Il fondo è aperto. " + PROSE + ".")
    heading = "".join(
        text(x, 200, word) for x, word in [(60, "Art."), (200, "4"), (330, "Durata"), (455, "utile")]
    )
    assert contents(read(heading + body))[0] == "Art. 4 Durata utile"


def test_a_stop_before_a_small_letter_ends_no_paragraph():
    rows = [f"{LEAD} mese da Banca Beta S.A.", "(il depositario), con sede a Milano."]
    assert contents(read(text(65, 200, rows[0]) + text(45, 212, rows[1]))) == [" ".join(rows)]


def test_a_column_that_holds_only_a_list_keeps_the_lists_depth():
    column = wrapped(60, 100, PROSE * 5 + ".", 48)

    def items(y):
        return "".join(
            text(330, y + 70 * n, "•") + wrapped(342, y + 70 * n, PROSE + ";", 44) for n in range(3)
        )

    document = read(column + wrapped(312, 100, PROSE + ":", 48) + items(170), column + items(100))
    depths = [block.depth for block in document.blocks if document.text[block.start] == "-"]
    assert depths == [0] * 6


def test_an_amount_keeps_the_currency_that_wrapped():
    rows = ["Il diritto fisso è pari a 3,00", "Euro per ogni operazione."]
    assert contents(read(lines(60, 200, rows))) == [" ".join(rows)]
