"""Text in, figures and concepts out."""

from datetime import date, time
from decimal import Decimal

import pytest

from regolario.extract.mentions.folding import fold
from regolario.extract.mentions.mention import DATE, DAYS, MONEY, MONTHS, NUMBER, PERCENT, TIME, YEARS
from regolario.extract.mentions.scanner import scanner


def mentions(text):
    return scanner().scan(fold(text) + "\n")


def figures(text):
    return [mention for mention in mentions(text) if mention.unit not in ("", NUMBER)]


QUANTITIES = {
    PERCENT: {
        "1,25%": "1.25",
        "1.25 %": "1.25",
        "1.250%": "1.25",
        "0,045 per cento": "0.045",
        "dieci percento": "10",
        "zero virgola zero cinque per cento": "0.05",
        "due e mezzo per cento": "2.5",
        "1,5 punti percentuali": "1.5",
        "85 punti base": "0.85",
        "120 bps": "1.2",
        "3 per mille": "0.3",
        "0,5‰": "0.05",
        "un quinto delle attività": "20",
    },
    MONEY: {
        "1.500 euro": "1500",
        "1.500,50 €": "1500.5",
        "€ 2.000.000": "2000000",
        "Euro 7,5": "7.5",
        "EUR 250": "250",
        "5.00 euro": "5",
        "100 000 euro": "100000",
        "50 mila euro": "50000",
        "2,5 milioni di euro": "2500000",
        "mezzo milione di euro": "500000",
        "un milione di euro": "1000000",
        "euro duemilacinquecento": "2500",
        "euro cinque/50": "5.5",
        "ventitré euro": "23",
        "50 centesimi": "0.5",
    },
    DAYS: {"15 giorni": "15", "quaranta giorni": "40", "30 gg.": "30", "due settimane": "14"},
    MONTHS: {"18 mesi": "18", "due semestri": "12", "2 anni e 6 mesi": "30"},
    YEARS: {"5 anni": "5", "un quinquennio": "5", "tre anni e mezzo": "3.5"},
}


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [(text, unit, value) for unit, cases in QUANTITIES.items() for text, value in cases.items()],
)
def test_a_quantity(text, unit, value):
    assert [(m.unit, m.value) for m in figures(f"pari a {text}, come detto")] == [(unit, Decimal(value))]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("il 31 dicembre 2050", date(2050, 12, 31)),
        ("il 1° APRILE 2025", date(2025, 4, 1)),
        ("il primo marzo 2024", date(2024, 3, 1)),
        ("il trenta giugno duemilaventisei", date(2026, 6, 30)),
        ("il 05/03/2024", date(2024, 3, 5)),
        ("il 5.3.2024", date(2024, 3, 5)),
        ("il 05.03.24", date(2024, 3, 5)),
        ("il 2024-03-05", date(2024, 3, 5)),
        ("il 29 febbraio 2024", date(2024, 2, 29)),
        ("entro le ore 13", time(13)),
        ("entro le ore 13.30", time(13, 30)),
        ("entro le ore 9,15", time(9, 15)),
        ("entro le 15:00", time(15)),
        ("entro le 14 del giorno", time(14)),
        ("entro le ore dodici e trenta", time(12, 30)),
        ("entro le ore undici e mezza", time(11, 30)),
        ("entro mezzogiorno", time(12)),
        ("entro le ore 24", time(23, 59)),
    ],
)
def test_a_date_or_a_time(text, value):
    assert [(m.unit, m.value) for m in figures(text)] == [(DATE if isinstance(value, date) else TIME, value)]


@pytest.mark.parametrize(
    "text",
    [
        "il 30 febbraio 2024",
        "il 13/13/2024",
        "entro le ore 25",
        "entro le ore 12.75",
        "il paragrafo 3.1.12",
        "la direttiva 2009/65/CE",
        "l'art. 30, comma 6",
        "in un giorno successivo",
        "uno dei fondi",
        "1.2.3,4 euro",
    ],
)
def test_what_is_no_figure(text):
    assert figures(text) == []


@pytest.mark.parametrize(
    ("text", "unit", "low", "high"),
    [
        ("dal 10 al 40%", PERCENT, 10, 40),
        ("tra il 10% e il 40%", PERCENT, 10, 40),
        ("10-40%", PERCENT, 10, 40),
        ("da 5.000 a 20.000 euro", MONEY, 5000, 20000),
        ("fra due e cinque anni", YEARS, 2, 5),
    ],
)
def test_a_range(text, unit, low, high):
    assert [(m.unit, m.low, m.value) for m in figures(text)] == [(unit, low, high)]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("il 10% e il 40%", [10, 40]),
        ("euro 5 euro 10", [5, 10]),
        ("rispettivamente 1, 2 e 3 per cento", [1, 2, 3]),
        ("dal 2 novembre al 30 gennaio 2026", [date(2025, 11, 2), date(2026, 1, 30)]),
    ],
)
def test_figures_in_a_row(text, values):
    assert [mention.value for mention in figures(text)] == values


@pytest.mark.parametrize(
    ("text", "kind"),
    [("3 giorni lavorativi", "working"), ("3 giorni di calendario", "calendar"), ("3 giorni", None)],
)
def test_the_kind_of_day(text, kind):
    assert [(m.value, m.day_kind) for m in figures(text)] == [(3, kind)]


@pytest.mark.parametrize(
    ("text", "digits", "words"),
    [("15 (quindici) giorni", 15, 15), ("euro 500 (seicento)", 500, 600), ("2% (tre per cento)", 2, 3)],
)
def test_a_figure_said_twice_is_one_mention_with_both_values(text, digits, words):
    assert [(m.value, m.in_words) for m in figures(text)] == [(digits, words)]


@pytest.mark.parametrize(
    ("text", "concept"),
    [
        ("commissione di gestione", "management_fee"),
        ("PROVVIGIONI DI GESTIONE", "management_fee"),
        ("commissione annua di gestione", "management_fee"),
        ("provvigione d’incentivo", "performance_fee"),
        ("commissioni di gestione e di incentivo", "performance_fee"),
        ("commissione di riscatto", "exit_fee"),
        ("diritti fissi", "fixed_fee"),
        ("non sono previste", "nil"),
        ("senza alcuna commissione", "nil"),
        ("ad eccezione della", "except"),
        ("con periodicita' trimestrale", "every_quarter"),
        ("supereranno", "above"),
        ("certi cato", "certificate"),
    ],
)
def test_a_concept_is_found_in_any_inflection(text, concept):
    assert any(mention.is_a(concept) for mention in mentions(text))


@pytest.mark.parametrize(
    ("text", "concept"),
    [
        ("società di gestione", "management_fee"),
        ("domanda di rimborso", "exit_fee"),
        ("non armonizzato", "ucits"),
        ("non distribuisce", "distribution"),
        ("diritto\nfisso", "fixed_fee"),
    ],
)
def test_the_longest_phrase_within_a_paragraph_wins(text, concept):
    assert not any(mention.is_a(concept) for mention in mentions(text))


def test_a_mention_spans_its_words_in_the_unfolded_text():
    text = "È già «così»: l’1,5% più € 3,00."
    assert [text[m.start : m.end] for m in figures(text)] == ["1,5%", "€ 3,00"]
