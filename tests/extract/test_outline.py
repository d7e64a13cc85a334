"""Blocks in, the tree of clauses out."""

import pytest

from regolario.extract.outline.numbering import Style, marker_of
from regolario.extract.readers.text import read_text
from regolario.extract.source import Source


def clauses(*paragraphs):
    return Source(read_text("\n\n".join(paragraphs))).clauses()


def tree(*paragraphs):
    found = clauses(*paragraphs)
    return [(c.citation, None if c.parent is None else found[c.parent].citation) for c in found]


@pytest.mark.parametrize(
    ("text", "style", "label"),
    [
        ("Art. 12 - Spese", Style.ARTICLE, "12"),
        ("ARTICOLO 3 bis (Proventi)", Style.ARTICLE, "3 bis"),
        ("§ 4 Spese", Style.ARTICLE, "4"),
        ("3.1.2 Oneri", Style.DOTTED, "3.1.2"),
        ("B.3.1 Oneri", Style.DOTTED, "B.3.1"),
        ("VI.2 Rimborso", Style.DOTTED, "VI.2"),
        ("2. La SGR calcola", Style.NUMBER, "2"),
        ("IV. Spese", Style.ROMAN, "IV"),
        ("c) le spese legali", Style.LETTER, "c"),
        ("- le spese legali", Style.BULLET, "-"),
        ("PARTE B - Caratteristiche", Style.PART, "B"),
        ("Titolo II - Quote", Style.DIVISION, "Titolo II"),
    ],
)
def test_a_marker(text, style, label):
    assert marker_of(text)[:2] == (style, label)


@pytest.mark.parametrize(
    "text", ["1.50 euro per ordine", "2.5% annuo", "10.000 euro", "Il Fondo", "15 giorni"]
)
def test_a_figure_is_no_marker(text):
    assert marker_of(text) is None


def test_paragraphs_nest_in_their_articles():
    assert tree(
        "Art. 1 - Durata",
        "1. Il Fondo è aperto.",
        "2. La durata è fissa.",
        "Art. 2 - Spese",
        "1. Non vi sono.",
    ) == [
        ("art. 1", None),
        ("art. 1.1", "art. 1"),
        ("art. 1.2", "art. 1"),
        ("art. 2", None),
        ("art. 2.1", "art. 2"),
    ]


def test_a_citation_names_its_part():
    assert tree(
        "B) CARATTERISTICHE DEL PRODOTTO",
        "3. Regime delle spese",
        "3.1 Spese a carico del Fondo",
        "3.2 Oneri dei partecipanti",
        "C) MODALITÀ DI FUNZIONAMENTO",
        "1. Sottoscrizione",
    ) == [("B", None), ("B.3", "B"), ("B.3.1", "B.3"), ("B.3.2", "B.3"), ("C", None), ("C.1", "C")]


def test_numbers_count_for_more_than_the_level_of_a_heading():
    assert tree("### 1. Spese", "# 1.1 Gestione", "#### 2. Proventi") == [
        ("1", None),
        ("1.1", "1"),
        ("2", None),
    ]


def test_headings_without_numbers_nest_by_level():
    assert tree("# Spese", "## Gestione", "## Deposito", "# Proventi") == [
        ("Spese", None),
        ("Gestione", "Spese"),
        ("Deposito", "Spese"),
        ("Proventi", None),
    ]


def test_a_list_stays_in_its_clause():
    parts = ("Art. 1 - Spese", "Sono a carico del Fondo:", "a) le spese legali;", "b) le imposte.")
    assert [clause.text for clause in clauses(*parts)] == ["\n".join(parts)]


def test_clauses_run_together_are_cut_apart_but_not_at_a_citation():
    filler = "La società opera nell'interesse dei partecipanti e in modo indipendente dal depositario. " * 3
    text = f"Art. 1 - Gestione {filler}Art. 2 - Spese {filler}Vedi l'Art. 1 - Gestione. Art. 3 - Foro"
    assert [clause.citation for clause in clauses(text)] == ["art. 1", "art. 2", "art. 3"]


@pytest.mark.parametrize("page", ["", " ........ 2"])
def test_a_table_of_contents_is_one_clause(page):
    found = clauses(
        "INDICE",
        f"Art. 1 - Durata{page}",
        f"Art. 2 - Spese{page}",
        "Art. 1 - Durata",
        "Il Fondo è aperto.",
        "Art. 2 - Spese",
    )
    assert [(c.citation, c.topic) for c in found] == [
        ("Index", "index"),
        ("art. 1", "identity"),
        ("art. 2", "fees"),
    ]


@pytest.mark.parametrize(
    ("heading", "topic"),
    [
        ("Definizioni", "definitions"),
        ("Denominazione e durata", "identity"),
        ("Società di gestione", "manager"),
        ("Depositario", "depositary"),
        ("Scopo e politica d'investimento", "policy"),
        ("Destinazione dei proventi", "income"),
        ("Spese a carico del Fondo", "fund_fees"),
        ("ONERI A CARICO DEI SOTTOSCRITTORI", "investor_fees"),
        ("Spese a carico della SGR", "manager_costs"),
        ("Sottoscrizione delle quote", "subscription"),
        ("Piani di accumulo", "plan"),
        ("Rimborso delle quote", "redemption"),
        ("Rimborso programmato", "withdrawal"),
        ("Passaggio tra fondi", "switch"),
        ("Valore unitario della quota", "valuation"),
        ("Modifiche del regolamento", "amendments"),
        ("Liquidazione del Fondo", "liquidation"),
        ("Esempio di calcolo della commissione", "example"),
        ("Testo previgente", "superseded"),
        ("Varie", "other"),
    ],
)
def test_the_topic_of_a_clause_passes_to_its_paragraphs(heading, topic):
    found = clauses(f"Art. 5 - {heading}", "1. Vale quanto segue.")
    assert [clause.topic for clause in found] == [topic, topic]
    assert found[0].heading == heading
