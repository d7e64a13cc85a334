"""Generated figures are read back as written, and no text breaks a stage."""

from datetime import date, time
from decimal import Decimal
from itertools import pairwise

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from regolario.extract.mentions.folding import fold
from regolario.extract.mentions.lexicon import load_phrases
from regolario.extract.mentions.mention import DATE, MONEY, NUMBER, PERCENT, TIME
from regolario.extract.mentions.scanner import scanner
from regolario.extract.pipeline import extract
from regolario.extract.readers.text import read_text
from regolario.schema import Regulation

seeded = settings(
    derandomize=True, max_examples=150, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)

MONTHS = "gennaio,febbraio,marzo,aprile,maggio,giugno,luglio,agosto,settembre,ottobre,novembre,dicembre"
SMALL = (
    ",uno,due,tre,quattro,cinque,sei,sette,otto,nove,dieci,undici,dodici,tredici,quattordici,quindici,sedici,"
    "diciassette,diciotto,diciannove"
)
TENS = ",,venti,trenta,quaranta,cinquanta,sessanta,settanta,ottanta,novanta"


def in_words(number):
    for size, one, many in ((1000, "mille", "mila"), (100, "cento", "cento")):
        count, rest = divmod(number, size)
        if count:
            return (one if count == 1 else in_words(count) + many) + in_words(rest)
    if number < 20:
        return SMALL.split(",")[number]
    tens, unit = TENS.split(",")[number // 10], in_words(number % 10)
    return (tens[:-1] if unit in ("uno", "otto") else tens) + unit


def figures(text):
    return [(m.unit, m.value) for m in scanner().scan(fold(text) + "\n") if m.unit not in ("", NUMBER)]


def decimals(most, places):
    return st.integers(1, most * 10**places).map(lambda number: Decimal(number).scaleb(-places))


@seeded
@given(
    st.one_of(decimals(10**9, 0), decimals(10**6, 2)),
    st.sampled_from(["", "."]),
    st.sampled_from(["{} euro", "euro {}", "€ {}", "€{}", "{}€", "EUR {}"]),
)
def test_an_amount_in_digits(amount, grouping, form):
    written = form.format(f"{amount:,}".translate(str.maketrans({",": grouping, ".": ","})))
    assert figures(f"pari a {written}.") == [(MONEY, amount)]


@seeded
@given(st.integers(2, 999_999), st.sampled_from(["{} euro", "euro {}"]), st.booleans())
def test_an_amount_in_words(amount, form, capitals):
    text = f"pari a {form.format(in_words(amount))}."
    assert figures(text.upper() if capitals else text) == [(MONEY, amount)]


@seeded
@given(
    st.integers(0, 4).flatmap(lambda places: decimals(100, places)),
    st.sampled_from(",."),
    st.sampled_from(["%", " %", " per cento"]),
)
def test_a_rate(rate, point, sign):
    assert figures(f"pari al {str(rate).replace('.', point)}{sign} annuo") == [(PERCENT, rate)]


@seeded
@given(
    st.dates(date(1950, 1, 1), date(2150, 12, 31)),
    st.sampled_from(
        [
            "{0:%d/%m/%Y}",
            "{0:%d.%m.%Y}",
            "{0:%d-%m-%Y}",
            "{0:%Y-%m-%d}",
            "{0.day}/{0.month}/{0.year}",
            "{0.day} {month} {0.year}",
            "{day} {month} {0.year}",
        ]
    ),
)
def test_a_date(day, form):
    written = form.format(day, month=MONTHS.split(",")[day.month - 1], day=in_words(day.day))
    assert figures(f"in vigore dal {written}.") == [(DATE, day)]


@seeded
@given(st.integers(0, 23), st.integers(0, 59), st.sampled_from(["{}:{:02}", "{:02}.{:02}", "{},{:02}"]))
def test_a_time(hour, minute, form):
    assert figures(f"entro le ore {form.format(hour, minute)}.") == [(TIME, time(hour, minute))]


CELLS = st.sampled_from(["Classe A", "gestione", "1,25%", "5 euro", "10", "fino a 5.000", "n.a.", "così"])
TABLE_FORMS = [
    lambda rows: "\n".join(f"| {' | '.join(row)} |" for row in rows),
    lambda rows: "\n".join("\t".join(row) for row in rows),
    lambda rows: f"<table>{''.join('<tr><td>' + '<td>'.join(row) for row in rows)}</table>",
]


@seeded
@given(
    st.integers(2, 6).flatmap(
        lambda n: st.lists(st.lists(CELLS, min_size=n, max_size=n), min_size=1, max_size=6)
    ),
    st.sampled_from(TABLE_FORMS),
)
def test_a_table(body, form):
    rows = [[f"Titolo {letter}" for letter in "ABCDEF"[: len(body[0])]], *body]
    document = read_text(form(rows))
    assert [[document.text[start:end] for start, end in row] for row in document.blocks[0].rows] == rows


FIGURE_PARTS = [
    *(
        "0",
        "1",
        "12",
        "31",
        "000",
        "2024",
        "9" * 20,
        "²",
        "½",
        "٣",
        ".",
        ",",
        ":",
        "/",
        "-",
        "°",
        "(",
        ")",
        " ",
    ),
    *(" ", "%", "€", " euro ", " ore ", " febbraio ", " giorni", " anni", " mesi", " e ", " mezzo", " dal "),
    *(" al ", " virgola ", "zero", "un", "mille", "mila", " milioni", "cento", "esimo", " rispettivamente "),
]


@seeded
@given(st.one_of(st.text(), st.lists(st.sampled_from(FIGURE_PARTS), max_size=30).map("".join)))
def test_mentions_stand_in_order_within_any_text(text):
    folded = fold(text)
    assert len(folded) == len(text)
    edges = [0, *(edge for m in scanner().scan(folded + "\n") for edge in (m.start, m.end)), len(text)]
    assert all(one <= other for one, other in pairwise(edges))


FIGURES = [
    *(
        "0%",
        "1,5%",
        "20%",
        "150%",
        "dal 10 al 40%",
        "5 euro",
        "0 euro",
        "da 10.000 a 50.000 euro",
        "12",
        "2050",
    ),
    *("ore 13", "0 giorni", "15 giorni", "terzo giorno", "18 mesi", "5 anni", "secondo anno", "9999 anni"),
    *("31 dicembre 2030", "1° gennaio 1900", "31 febbraio", "30 giugno"),
]
NAMES = ["Maestrale Reddito", "Maestrale Crescita", "Classe A", "Classi A e I", "Banca del Molo S.p.A."]
JOINTS = [",", ";", ":", ".", "e", "(", ")", "|", "\t", "\n", "\n\n", "\n- ", "\n\na) ", "\n\n2.1 "]
HEADINGS = [
    *("Spese a carico del Fondo", "Oneri a carico dei partecipanti", "Commissione di incentivo", "Proventi"),
    *("Politica di investimento", "Sottoscrizione", "Rimborso", "Piani di accumulo", "Definizioni", "Durata"),
]
# One phrase for each concept, so that every rule meets words that it does not expect.
CONCEPTS = sorted(
    {concept: phrase for phrase, names in sorted(load_phrases().items()) for concept in names}.values()
)
FEES = [f"commissione di {kind}" for kind in ("gestione", "incentivo", "sottoscrizione", "rimborso")]
WORDS = st.one_of(*map(st.sampled_from, (CONCEPTS, CONCEPTS, FEES, FIGURES, FIGURES, NAMES, JOINTS)))
PHRASES = st.lists(WORDS, min_size=1, max_size=4).map(" ".join)
BODIES = st.one_of(
    st.lists(WORDS, min_size=5, max_size=40).map(" ".join),
    st.lists(st.lists(PHRASES, min_size=2, max_size=4), min_size=2, max_size=5).map(TABLE_FORMS[2]),
)
OPENING = 'Sono istituiti i fondi denominati "Maestrale Reddito" e "Maestrale Crescita".'


@seeded
@given(st.lists(st.tuples(st.sampled_from(HEADINGS), BODIES), min_size=1, max_size=4))
def test_any_clauses_give_a_sound_regulation(clauses):
    articles = (f"Art. {n} - {heading}\n\n{body}" for n, (heading, body) in enumerate(clauses, 1))
    document = read_text("\n\n".join([OPENING, *articles]))
    regulation = extract(document)
    assert Regulation.model_validate_json(regulation.model_dump_json()) == regulation
    terms = [term for fund in regulation.funds for c in fund.classes for _, term in c.found_terms()]
    evidence = [reading.evidence for term in terms for reading in term.candidates or [term]]
    for cited in evidence + [cited for finding in regulation.findings for cited in finding.evidence]:
        assert cited.quote == document.text[cited.start : cited.end] != ""
        assert regulation.clauses[cited.clause_index].citation == cited.clause
