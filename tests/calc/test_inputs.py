import io
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal as D

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from regolario.inputs import read_flows, read_indices, read_portfolio, read_returns, read_unit_values
from regolario.schema import UnreadableFile

DAYS = (date(2025, 1, 2), date(2025, 2, 3))


@pytest.fixture
def saved(tmp_path):
    def save(content, encoding="utf-8"):
        path = tmp_path / "file.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "Società, serie storica;\r\n;\r\nData;Valore quota €\r\n02/01/2025;1.250,5\r\n03/02/2025;1.300\r\n",
        'date,nav\n2025-02-03,"1,300"\n2025-01-02,"1,250.50"\n\nSource: the manager\n',
        "sep=|\nGiorno|Quota|Nota\n2.1.2025|1250,5|\n3 febbraio 2025|1300|ok\n",
        "Data\tNAV\n02/01/2025 00:00\t€ 1 250,50\n15/01/2025\t#N/D\n03/02/2025 00:00\t1,3E+03\n",
    ],
)
def test_the_same_series_however_it_is_saved(saved, text, encoding):
    series = read_unit_values(saved(text, encoding))
    assert (series.days, series.levels) == (DAYS, (D("1250.5"), 1300))


def test_a_workbook_with_a_cover_sheet_a_title_and_percent_cells(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Copertina"])
    sheet = book.create_sheet()
    for row in (
        ["Rendimenti 2025"],
        [],
        ["Data", "Rendimento", "Indice"],
        [datetime(2025, 1, 2), 0.011, 100.1],
        ["03/01/2025", -0.02, "99,5"],
    ):
        sheet.append(row)
    sheet["B4"].number_format = sheet["B5"].number_format = "0.00%"
    book.save(path := tmp_path / "series.xlsx")
    assert read_returns(path).levels == (1, D("1.011"), D("0.99078"))
    assert [index.levels for index in read_indices(path)] == [(D("100.1"), D("99.5"))]


def test_returns_start_from_a_base_day_or_one_period_earlier(saved):
    based = read_returns(saved("Data;Rendimento %\n30/12/2024;\n02/01/2025;1,000\n"))
    assert (based.days[0], based.levels) == (date(2024, 12, 30), (1, D("1.01")))
    monthly = read_returns(saved("Data;Rendimento (frazione)\n31/01/2025;0,01\n28/02/2025;0\n"))
    assert (monthly.days[0], monthly.levels[-1]) == (date(2024, 12, 31), D("1.01"))


@pytest.mark.parametrize(
    "text",
    [
        "Data;Importo\n02/01/2025;1.000,00\n03/02/2025;(500)\nTotale;500\n",
        "Data;Sottoscrizioni;Rimborsi\n02/01/2025;1000;\n03/02/2025;0;500\n",
        "Data;Tipo;Importo\n02/01/2025;Sottoscrizione;1000\n03/02/2025;Rimborso;500\n",
    ],
)
def test_flows(saved, text):
    assert read_flows(saved(text)) == [(DAYS[0], 1000), (DAYS[1], -500)]


def test_an_ambiguous_amount_is_settled_by_naming_the_mark(saved):
    path = saved("Data;Importo\n02/01/2025;10.000\n")
    with pytest.raises(UnreadableFile, match=r"line 2: Importo: '10\.000' is ambiguous.*--decimal"):
        read_flows(path)
    assert read_flows(path, decimal=",") == [(DAYS[0], 10000)]


@pytest.mark.parametrize(
    ("read", "content", "cause"),
    [
        (read_returns, "", "no header row"),
        (read_returns, bytes(range(256)) * 4, "binary"),
        (read_returns, b"PK\x03\x04broken", "damaged"),
        (read_returns, b"\xd0\xcf\x11\xe0", "old or password-protected"),
        (read_returns, "Data;Rendimento\n02/01/2025;0,01\n", "may mean 1% or 0.01%"),
        (read_returns, "Data;Fondo\n02/01/2025;0,01\n03/01/2025;0,4\n", "put % in the header"),
        (read_returns, "Data;A;B\n02/01/2025;1;2\n", "several columns"),
        (read_returns, "Data;Var %\n02/01/2025;1\n03/01/2025;\n", "line 3: Var %: the return is missing"),
        (read_returns, "Data;Quota\n02/01/2025;1\n02/01/2025;2\n", "two rows for 2025-01-02"),
        (read_returns, "Data;Quota\n01/13/2025;1\n", "line 2: Data: .* day comes before the month"),
        (read_returns, "Data,Quota\n02/01/2025,5,1\n03/01/2025,5\n", "decimal comma"),
        (read_flows, "Data;Importo\n02/01/2025;1,50\n03/01/2025;2.50\n", "line 3.*decimal mark"),
        (read_portfolio, "Titolo;Tipo;Valore\nX;quadro;1\n", "line 2: Tipo: 'quadro' is not a known kind"),
        (read_portfolio, "Titolo;Rating;Valore\nX;ottimo;1\n", "not a rating"),
        (
            read_portfolio,
            "Titolo;Tipo;Valore\nX;azione;\nY;azione;1\n",
            "line 2: Valore: the value is missing",
        ),
    ],
    ids=lambda value: str(getattr(value, "__name__", value))[:24],
)
def test_bad_files_name_themselves_and_the_cause(saved, read, content, cause):
    with pytest.raises(UnreadableFile, match=rf"file\.csv.*{cause}"):
        read(saved(content))


def test_portfolio(saved):
    file = read_portfolio(
        saved(
            "Descrizione;Tipologia;Valore nominale;Valore di mercato;Rating;Non quotato;Divisa\n"
            "Uno;Obbligazioni societarie;900;1.000,5;Baa1;Sì;eur\n"
            "Due;ETF azionario;;2.000;;no;USD\nTotale;;;3.000,5;;;\n"
        )
    )
    assert [(p.kind, p.via_fund, p.value, p.rating, p.listed, p.currency) for p in file.positions] == [
        ("corporate_bond", False, D("1000.5"), "BBB+", False, "EUR"),
        ("equity", True, 2000, None, True, "USD"),
    ]


@pytest.mark.parametrize(("weight", "total"), [("36", 100), ("99,9", None)])
def test_weights_short_of_a_hundred_leave_assets_unknown(saved, weight, total):
    assert read_portfolio(saved(f"Tipo;Peso %\nazioni;{weight}\n")).total_assets == total


@pytest.mark.parametrize(
    "text",
    [
        "Valore;Titolo;Tipo\n600;Total;azione\n400;Beta;azione\n1000;Totale;\n",
        "Titolo;Tipo;Valore\nTotal;azione;600\nBeta;azione;400\nTotale azioni;azione;1000\nTotal;;1000\n",
    ],
)
def test_totals_are_left_out_wherever_their_label_stands_but_not_a_company_so_named(saved, text):
    assert [(p.name, p.value) for p in read_portfolio(saved(text)).positions] == [
        ("Total", 600),
        ("Beta", 400),
    ]


def test_a_full_redemption_is_not_a_total(saved):
    flows = read_flows(saved("Data;Nota;Rimborsi\n02/01/2025;totale;500\nTotale al 03/02/2025;;500\n"))
    assert flows == [(DAYS[0], -500)]


def test_decomposed_accents(saved):
    assert read_portfolio(saved("Titolo;Valore;Quotato\nUno;5;si\u0300\n")).positions[0].listed is True


READERS = (read_flows, read_indices, read_portfolio, read_returns, read_unit_values)
TITLES = st.sampled_from(
    ["Rendimento %", "Var (frazione)", "Indice", "Quota", "Importo", "Rimborsi", "Tipo", "Peso", "Rating", ""]
)
CELLS = (
    st.sampled_from(["", "-", "0", "-100", "1,5", "1.000", "9E+99", "1e-99", "(3)", "5%", "azione", "Totale"])
    | st.text("0123456789.,-%€ \"'", max_size=8)
    | st.text(max_size=4)
    | st.integers(1, 20_000).map(lambda length: "7" * length)
)
DATES = st.dates(date(1899, 1, 1), date(2201, 1, 1))


@pytest.fixture(scope="module")
def read_or_refuse(tmp_path_factory):
    path = tmp_path_factory.mktemp("fuzz") / "file"

    def attempt(content):
        path.write_bytes(content)
        for read in READERS:
            with suppress(UnreadableFile):
                assert read(path) is not None

    return attempt


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.tuples(TITLES, TITLES), st.lists(st.tuples(DATES, CELLS, CELLS), max_size=4), st.sampled_from(";,\t")
)
def test_any_csv_is_read_or_refused(read_or_refuse, titles, rows, delimiter):
    lines = (delimiter.join(map(str, row)) for row in [("Data", *titles), *rows])
    read_or_refuse("\n".join(lines).encode(errors="replace"))


WORKBOOK_CELLS = (
    st.none() | st.booleans() | st.floats(allow_nan=False, allow_infinity=False) | st.times() | DATES
)


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.tuples(TITLES, TITLES), st.lists(st.tuples(DATES, WORKBOOK_CELLS, WORKBOOK_CELLS), max_size=3))
def test_any_workbook_is_read_or_refused(read_or_refuse, titles, rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in [("Data", *titles), *rows]:
        book.active.append(row)
    book.save(content)
    read_or_refuse(content.getvalue())
    read_or_refuse(content.getvalue()[:-40])
