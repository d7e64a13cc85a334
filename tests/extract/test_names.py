"""Which funds and classes a text has."""

import pytest

from regolario.extract.pipeline import UNNAMED_FUND, read_regulation

ONE = 'È istituito il fondo comune denominato "Maestrale Reddito".'
TWO = 'Sono istituiti i fondi comuni denominati "Maestrale Reddito" e "Maestrale Crescita".'


def funds(text):
    whole = f"# Regolamento di gestione\n\n## Art. 1 - Denominazione\n\n{text}\n"
    return read_regulation(whole.encode(), "names.md", force=True).funds


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (ONE, ["Maestrale Reddito"]),
        ("Il fondo è denominato «Libeccio Cedola 2031».", ["Libeccio Cedola 2031"]),
        ("È istituito il fondo Libeccio Bilanciato 30, di tipo aperto.", ["Libeccio Bilanciato 30"]),
        ("Il fondo è denominato “Libeccio Bond & Equity II”.", ["Libeccio Bond & Equity II"]),
        ("Denominazione del fondo: Libeccio Mercati d'Oriente", ["Libeccio Mercati d'Oriente"]),
        (TWO, ["Maestrale Reddito", "Maestrale Crescita"]),
        (
            "Il regolamento disciplina i seguenti fondi:\n\na) Libeccio Euro;\n\nb) Libeccio Euro Plus.",
            ["Libeccio Euro", "Libeccio Euro Plus"],
        ),
        (
            "| Fondo | ISIN |\n|---|---|\n| Libeccio Breve | IT0000000011 |\n"
            "| Libeccio Lungo | IT0000000029 |",
            ["Libeccio Breve", "Libeccio Lungo"],
        ),
        (
            'Il fondo "Libeccio Sistema" è suddiviso nei comparti "Orizzonte Prudente" e "Orizzonte Vivace".',
            ["Orizzonte Prudente", "Orizzonte Vivace"],
        ),
        (
            f"{ONE} Il Fondo è gestito da Maestrale SGR S.p.A. e custodito da Banca del Molo S.p.A. "
            'Il suo benchmark è l\'indice "MSCI World".',
            ["Maestrale Reddito"],
        ),
        ("Il Fondo è di tipo aperto.", [UNNAMED_FUND]),
    ],
)
def test_the_funds(text, names):
    assert [fund.name for fund in funds(text)] == names


def test_a_former_name_is_no_second_fund():
    found = funds('È istituito il fondo denominato "Maestrale Reddito" (già "Grecale Obbligazioni").')
    assert [(fund.name, fund.former_names) for fund in found] == [
        ("Maestrale Reddito", ("Grecale Obbligazioni",))
    ]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Il Fondo ha una sola classe di quote.", [None]),
        ("Il Fondo emette quote di Classe A e di Classe I.", ["A", "I"]),
        ("Il Fondo emette quote delle Classi A, B ed E.", ["A", "B", "E"]),
        (
            'Sono previste due classi di quote, denominate "Retail" e "Istituzionale".',
            ["Retail", "Istituzionale"],
        ),
        ("Il Fondo emette quote di classe «R1» e di classe «R2».", ["R1", "R2"]),
        ("Sono previste le seguenti classi:\n\n- Classe Classic;\n- Classe Premium.", ["Classic", "Premium"]),
        ("IL FONDO EMETTE QUOTE DI CLASSE A E DI CLASSE B.", ["A", "B"]),
        ("Il Fondo investe in ogni classe di attività.", [None]),
    ],
)
def test_the_classes(text, names):
    (fund,) = funds(f"{ONE}\n\n{text}")
    assert [share_class.name for share_class in fund.classes] == names


@pytest.mark.parametrize(
    ("text", "classes"),
    [
        ("Ciascun Fondo emette quote di Classe A e di Classe I.", [["A", "I"], ["A", "I"]]),
        (
            "Maestrale Reddito emette quote di Classe A e di Classe B. "
            "Maestrale Crescita emette quote di Classe A e di Classe I.",
            [["A", "B"], ["A", "I"]],
        ),
        ("Solo Maestrale Crescita emette quote di Classe A e di Classe I.", [[None], ["A", "I"]]),
    ],
)
def test_the_classes_of_each_fund(text, classes):
    assert [[c.name for c in fund.classes] for fund in funds(f"{TWO}\n\n{text}")] == classes


def test_the_words_and_figures_in_a_name_state_nothing():
    (fund,) = funds('È istituito il fondo denominato "Libeccio Distribuzione 3% Dicembre 2030".')
    assert fund.name == "Libeccio Distribuzione 3% Dicembre 2030"
    assert dict(fund.classes[0].found_terms()) == {}
