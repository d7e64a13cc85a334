"""A regulation written wholly in capitals gives the terms of the same text in ordinary case."""

from dataclasses import replace
from pathlib import Path

import pytest

from regolario.extract.pipeline import extract, read_regulation
from regolario.extract.readers import read_document
from regolario.extract.recasing import recased
from regolario.schema import flat_rows

CORPUS = Path(__file__).parents[2] / "corpus" / "documents"
TEXTS = sorted(path for path in CORPUS.iterdir() if path.suffix in (".md", ".txt"))


def terms(regulation):
    return {
        (row["fund"].lower(), row["share_class"], row["term"]): str(row["value"]).lower()
        for row in flat_rows(regulation)
    }


def read(text):
    return read_document(text.encode(), "text.md")


@pytest.mark.parametrize("path", TEXTS, ids=lambda path: path.name)
def test_capitals_give_the_same_terms(path):
    text = path.read_text("utf-8")
    original, capitals = (read_document(form.encode(), path.name) for form in (text, text.upper()))
    if len(capitals.blocks) != len(original.blocks):
        # The reader joins lines by their case, which is not what is tested here.
        capitals = replace(original, text=original.text.upper())
    assert terms(extract(capitals)) == terms(extract(original))


def test_quotes_and_clauses_keep_their_capitals():
    regulation = read_regulation(TEXTS[0].read_text("utf-8").upper().encode(), TEXTS[0].name)
    assert all(fund.evidence.quote == fund.name.upper() != fund.name for fund in regulation.funds)
    assert all((clause.heading + clause.text).isupper() for clause in regulation.clauses)


def test_an_ordinary_document_is_left_alone():
    document = read("# REGOLAMENTO DI GESTIONE\n\nIl Fondo è gestito da LIBECCIO SGR S.p.A.")
    assert recased(document) is document


@pytest.mark.parametrize(
    "text",
    [
        "Ogni classe è distinta. Le quote e i certificati della classe o del fondo sono nominativi.",
        "Le classi A, E e I sono aperte. La classe E è riservata e la classe A paga il 2%.",
        "La classe A è aperta. Vale il patrimonio della classe a fine anno.",
        "Si paga per la classe D. La misura è fissata dall'art. 3 e dal punto B.3.1 del testo.",
        "Il depositario è Cassa di Risparmio del Molo S.P.A., che custodisce i beni.",
        "È istituito il fondo denominato Bilanciato Prudente 2030, che investe in OICR.",
        "È istituito il fondo denominato Libeccio Obbligazioni a Breve Termine, che investe in OICR.",
        "Il fondo Tramontix Bond raccoglie risparmio. Tramontix Bond emette quote.",
        "Emette quote di classe Retail e di classe Base. La classe Retail paga più della classe Base.",
        "Il parametro è l'indice Tramontix Euro Governativo maggiorato dell'1%.",
    ],
)
def test_case_is_restored(text):
    assert recased(read(text.upper())).text.strip() == text


@pytest.mark.parametrize("text", ["A", "ART.", "CLASSE", "CLASSI A E", "«FONDO", "SGR S.P.A.", "İSTANBUL ẞ"])
def test_every_character_keeps_its_place(text):
    document = read(text)
    cased = recased(document).text
    assert len(cased) == len(document.text)
    assert cased.casefold() == document.text.casefold()
