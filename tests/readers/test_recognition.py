import pytest

from regolario.corpus import DOCUMENTS
from regolario.extract.readers import SUFFIXES, read_document, read_file
from regolario.extract.recognition import regulation_part
from regolario.schema.errors import NotARegulation

CLAUSES = """Art. 1 - Il fondo

Il fondo comune Alfa Misto è gestito da Alfa SGR S.p.A. Il depositario è Banca Beta. Dura fino al 2050.

Art. 2 - Spese

È a carico del fondo una commissione dell'1% annuo sul valore complessivo netto.

Art. 3 - Partecipazione

I partecipanti sottoscrivono le quote e ne chiedono il rimborso al valore unitario del giorno.
"""
REGULATION = (
    "Regolamento di gestione del fondo Alfa Misto\n\nIl presente regolamento vale dal 2024.\n\n" + CLAUSES
)
PROSPECTUS = f"""PROSPETTO

Offerta al pubblico di quote del fondo Alfa Misto.

Regolamento di gestione ..... 12

Il Regolamento di gestione forma parte integrante del presente Prospetto.

Regolamento di gestione

Si può chiedere alla SGR, come il presente Prospetto.

{CLAUSES.replace("1%", "9%")}
"""


def part(text, **options):
    document = regulation_part(read_document(text.encode(), "a.txt"), "a.txt", **options)
    return document.text[document.blocks[0].start : document.blocks[-1].end]


@pytest.mark.parametrize(
    "path", [p for p in sorted(DOCUMENTS.iterdir()) if p.suffix in SUFFIXES], ids=lambda p: p.name
)
def test_the_corpus_is_accepted_whole(path):
    if "prospe" in path.name or "scan" in path.name:
        pytest.skip("not a plain regulation")
    document = read_document(read_file(path), path.name)
    assert regulation_part(document, path.name) is document


@pytest.mark.parametrize(
    "text",
    [
        REGULATION,
        CLAUSES,
        REGULATION.upper(),
        " ".join(REGULATION.split()),
        "Avviso agli investitori\n\nIl fondo è riservato.\n\n" + REGULATION,
        "Appendice al Prospetto\n\n" + REGULATION,
    ],
    ids=["short", "untitled", "upper case", "flattened", "under a warning", "an appendix by itself"],
)
def test_regulations_pass(text):
    assert "1%" in part(text)


@pytest.mark.parametrize(
    ("text", "seems"),
    [
        ("Ricetta della focaccia\n\nFarina, acqua e sale.", "too little"),
        (
            "Regolamento di condominio\n\nLe quote del fondo cassa sono a carico dei partecipanti.",
            "too little",
        ),
        ("Alfa Misto\n\nRelazione annuale al 30 dicembre 2024\n\n" + CLAUSES, "annual"),
        ("Documento contenente le informazioni chiave\n\n" + CLAUSES, "KID"),
        ("Avviso ai partecipanti\n\nCambia il regolamento di gestione.\n\n" + CLAUSES, "notice"),
        ("Regolamento del fondo interno Alfa\n\n" + CLAUSES, "insurance"),
        (PROSPECTUS, "prospectus with no regulation"),
    ],
    ids=lambda value: value[:20],
)
def test_other_documents_are_refused_unless_forced(text, seems):
    with pytest.raises(NotARegulation, match=f"^a.txt: not a fund regulation: .*{seems}.*--force"):
        part(text)
    assert part(text, force=True).startswith(text[:10])


def test_a_regulation_appended_to_a_prospectus_is_read_alone():
    form = "\nMODULO DI SOTTOSCRIZIONE\n\nSpese 7%"
    found = part(PROSPECTUS + REGULATION + CLAUSES * 4 + form)
    assert found.startswith("Regolamento di gestione del fondo Alfa Misto")
    assert "9%" not in found
    assert "7%" not in found


@pytest.mark.parametrize(
    ("name", "seems"),
    [("annual-report", "annual"), ("insurance-disclosure", "insurance"), ("two-column-notice", "notice")],
)
def test_real_documents_of_other_kinds_are_refused(shared, monkeypatch, tmp_path, name, seems):
    # Without Tesseract, to be quick.
    monkeypatch.setenv("PATH", str(tmp_path))
    document = read_document(read_file(shared / "other-documents" / f"{name}.pdf"), name)
    with pytest.raises(NotARegulation, match=seems):
        regulation_part(document, name)
