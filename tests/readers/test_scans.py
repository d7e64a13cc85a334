import io
import shutil
import subprocess
from types import SimpleNamespace

import pytest
from PIL import Image
from readers.drawn import PROSE, contents, pdf, picture, read, ruled, text, wrapped
from readers.typesetting import as_scan

from regolario.extract.readers import read_document
from regolario.extract.readers.page_image import render_page
from regolario.extract.readers.pdf.misreadings import mend, mend_names, parted
from regolario.schema.errors import UnreadableFile

TABLE = [["Fondo", "Aliquota"], ["Gamma Breve", "0,85%"], ["Gamma Misto", "1,25%"]]
PAGE = wrapped(60, 200, PROSE + ":") + ruled([60, 220, 320], 260, TABLE)


@pytest.fixture
def tesseract():
    if not shutil.which("tesseract") or b"ita" not in subprocess.check_output(["tesseract", "--list-langs"]):
        pytest.skip("Tesseract with Italian is not installed")


@pytest.fixture
def no_tesseract(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))


@pytest.mark.parametrize(("degrees", "turns"), [(1.5, 0), (0, 1)])
def test_a_skewed_or_sideways_scan_reads_like_its_original(tesseract, degrees, turns):
    scan = as_scan(pdf(PAGE), degrees=degrees, turns=turns)
    document = read_document(scan, "scan.pdf")
    assert contents(document) == [PROSE + ":", TABLE]
    assert (document.ocr_pages, document.unread_pages) == ((1,), ())
    start = document.text.index("1,25%")
    (box,) = document.boxes(start, start + 5)
    assert (box.left, box.top) == pytest.approx((0.342, 0.576) if turns else (0.371, 0.344), abs=0.01)


def test_a_table_pasted_as_a_picture_is_read_in_its_place(tesseract):
    image = Image.open(io.BytesIO(render_page(pdf(PAGE), 1))).convert("L").crop((100, 480, 660, 620))
    document = read(
        wrapped(60, 200, PROSE + ":") + picture(50, 240, 280, 70, image) + text(60, 340, "Sono annue.")
    )
    assert contents(document) == [PROSE + ":", TABLE, "Sono annue."]
    assert document.ocr_pages == (1,)


def test_without_tesseract_the_unread_pages_are_named(no_tesseract):
    scan = picture(0, 0, 595, 842)
    document = read(
        PAGE,
        scan,
        scan + text(60, 820, "Firmato digitalmente"),
        "",
        wrapped(60, 200, PROSE) + picture(60, 300, 90, 90),
    )
    assert (document.page_count, document.unread_pages, document.ocr_pages) == (5, (2, 3), ())
    assert "pages 2-3 are unread" in document.unread_cause
    assert "tesseract-ocr-ita" in document.unread_cause


def test_without_tesseract_a_pasted_table_leaves_its_page_unread_but_keeps_the_text(no_tesseract):
    document = read(wrapped(60, 200, PROSE + ":") + picture(50, 240, 280, 70))
    assert (contents(document), document.unread_pages) == ([PROSE + ":"], (1,))


def test_without_tesseract_a_whole_scan_is_refused(no_tesseract):
    with pytest.raises(UnreadableFile, match=r"drawn\.pdf: page 1 is unread.*tesseract-ocr-ita"):
        read(picture(0, 0, 595, 842))


def test_letters_in_the_wrong_places_are_not_usable_text(no_tesseract):
    shifted = "".join(
        chr(ord(letter) + 1) if letter.isascii() and letter.isalpha() else letter for letter in PROSE
    )
    assert read(PAGE, wrapped(60, 200, shifted * 3)).unread_pages == (2,)


def test_a_scanners_hidden_text_is_used_and_marked_as_ocr(no_tesseract):
    document = read(picture(0, 0, 595, 842) + wrapped(60, 200, PROSE, mode=3))
    assert (contents(document), document.ocr_pages) == ([PROSE], (1,))


@pytest.mark.parametrize(
    ("misread", "right"),
    [
        ("pari all'l,5O% annuo", "pari all'1,50% annuo"),
        ("la classe | è riservata", "la classe I è riservata"),
        ("quote 0 frazioni", "quote o frazioni"),
        ("$ 4. Spese", "§ 4. Spese"),
        ("I1.4 calcolo giomaliero {sito intemet)", "II.4 calcolo giornaliero (sito internet)"),
        ("11.4 un atto intempestivo", "11.4 un atto intempestivo"),
        ("pari a 0 euro", "pari a 0 euro"),
        ("almeno $ 1.000 in € per quota", "almeno $ 1.000 in € per quota"),
    ],
)
def test_misreadings(misread, right):
    assert " ".join(mend(misread.split())) == right


@pytest.mark.parametrize(
    ("others", "misread", "right"),
    [
        (["Gamma Mondo"] * 4, "Gamma Monda", "Gamma Mondo"),
        (["Gamma Europa"] * 4 + ["Gamma Europe"], "Gamma Europe", "Gamma Europe"),
        (["la classe I"], "Classe 1", "Classe I"),
        (["la classe I", "la classe 2"], "Classe 1", "Classe 1"),
        (["la classe I"], "per classe 1,5%", "per classe 1,5%"),
    ],
)
def test_a_name_is_read_as_the_rest_of_the_scan_has_it(others, misread, right):
    lines = [SimpleNamespace(text=line) for line in [*others, misread]]
    mend_names(lines)
    assert lines[-1].text == right


@pytest.mark.parametrize("words", ["un diritto", "il costo", "i titoli", "undicesimo", "unico", "illecito"])
def test_lost_spaces(words):
    assert parted(words.replace(" ", ""), is_first=False) == words.split()
