import pytest

ENTRY = "La commissione di sottoscrizione è la seguente:\n\n"
EXIT = "La commissione di rimborso è la seguente:\n\n"


def table(*bands):
    rows = [f"| {band} | {len(bands) - position},00% |" for position, band in enumerate(bands)]
    return "\n".join(["| Scaglione | Aliquota |", "| --- | --- |", *rows])


@pytest.mark.parametrize(
    ("bands", "fault"),
    [
        (["fino a 5.000 euro", "da 5.001 a 9.000 euro"], "table_gap: No band covers €5,000.01 to €5,000.99"),
        (["fino a € 5.000", "oltre € 8.000"], "table_gap: No band covers €5,000.01 to €8,000"),
        (["inferiore a 5.000 euro", "superiore a 5.000 euro"], "table_gap: No band covers €5,000"),
        (["< 5.000 euro", "> 5.000 euro"], "table_gap: No band covers €5,000"),
        (["fino a 5.000 euro", "da 4.000 a 9.000 euro"], "table_overlap: Two bands cover €4,000 to €5,000"),
        (["fino a 5.000 euro", "da 5.000 euro in poi"], "table_overlap: Two bands cover €5,000"),
        (["≤ 5.000 euro", "≥ 5.000 euro"], "table_overlap: Two bands cover €5,000"),
        (
            ["fino a 5.000 euro", "da 6.000 a 9.000 euro", "oltre 10.000 euro"],
            "table_gap: No band covers €5,000.01 to €5,999.99; €9,000.01 to €10,000",
        ),
    ],
)
def test_bands_of_amounts_that_do_not_meet(check, bands, fault):
    assert check(fees=ENTRY + table(*bands)) == [fault]


@pytest.mark.parametrize(
    "bands",
    [
        ["fino a 5.000 euro", "da 5.000,01 a 9.000 euro", "oltre 9.000 euro"],
        ["fino a 5.000 euro", "oltre 5.000 e fino a 9.000 euro", "oltre 9.000 euro"],
        ["fino a 4.999,99 euro", "da 5.000 a 8.999,99 euro", "da 9.000 euro"],
        ["inferiore a 5.000 euro", "pari o superiore a 5.000 euro"],
        ["non superiore a 5.000 euro", "superiore a 5.000 euro"],
        ["meno di 5.000 euro", "da 5.000 euro a meno di 9.000 euro", "non inferiore a 9.000 euro"],
        ["fino a 5.000 euro (escluso)", "da 5.000 a 9.000 euro (escluso)", "da 9.000 euro"],
        ["< 5.000 euro", "≥ 5.000 euro"],
        ["fino a 5.000 euro", "i successivi 4.000 euro", "oltre 9.000 euro"],
    ],
)
def test_bands_of_amounts_that_meet(check, bands):
    assert check(fees=ENTRY + table(*bands)) == []


@pytest.mark.parametrize(
    ("bands", "faults"),
    [
        (["fino a 12 mesi", "da 13 a 24 mesi", "oltre 24 mesi"], []),
        (["entro 1 anno", "da 12 a 24 mesi", "oltre 2 anni"], []),
        (["entro il 1° anno", "nel 2° anno", "oltre il 2° anno"], []),
        (["fino a 12 mesi", "da 18 a 24 mesi"], ["table_gap: No band covers 12 months to 18 months"]),
        (["fino a 12 mesi", "oltre 2 anni"], ["table_gap: No band covers 12 months to 24 months"]),
        (["fino a 3 anni", "da 2 a 5 anni"], ["table_overlap: Two bands cover 2 years to 3 years"]),
        (["dal 01/01/2026 al 30/06/2026", "dal 01/07/2026 al 31/12/2026"], []),
        (["dal 01/01/2026 al 29/05/2026", "dal 01/06/2026 al 31/12/2026"], []),  # a weekend
        (
            ["dal 01/01/2026 al 30/07/2026", "dal 01/08/2026 al 31/12/2026"],
            ["table_gap: No band covers 31 July 2026"],
        ),
        (
            ["dal 1° gennaio 2026 al 30 giugno 2026", "dal 30 giugno 2026 al 31 dicembre 2026"],
            ["table_overlap: Two bands cover 30 June 2026"],
        ),
    ],
)
def test_periods_and_dates(check, bands, faults):
    assert check(fees=EXIT + table(*bands)) == faults


@pytest.mark.parametrize(
    "layout",
    [
        "| Da (euro) | A (euro) | Aliquota |\n|---|---|---|\n| 0 | 5.000 | 2% |\n| {} | 9.000 | 1% |",
        "| Importo | fino a 5.000 euro | da {} a 9.000 euro |\n|---|---|---|\n| Aliquota | 2% | 1% |",
        "- 2% fino a 5.000 euro;\n- 1% da {} a 9.000 euro.",
        "Si paga il 2% fino a 5.000 euro e l'1% da {} euro in poi.",
    ],
)
def test_every_layout_is_checked(check, layout):
    assert check(fees=ENTRY + layout.format("5.000,01")) == []
    assert check(fees=ENTRY + layout.format("6.000")) == ["table_gap: No band covers €5,000.01 to €5,999.99"]


@pytest.mark.parametrize(
    "layout",
    [
        "| Classe | Importo | Aliquota |\n|---|---|---|\n"
        "| Classe A | fino a 5.000 euro | 2% |\n| Classe B | oltre 50.000 euro | 1% |",
        "La Classe A paga il 2% fino a 5.000 euro; la Classe B paga l'1% oltre 50.000 euro.",
        "| Canale | Min | Max |\n|---|---|---|\n| Rete | 2 euro | 5 euro |\n| Sede | 8 euro | 9 euro |",
    ],
)
def test_rows_of_different_scales_are_not_compared(check, layout):
    assert not [fault for fault in check(fees=ENTRY + layout) if fault.startswith("table_")]
