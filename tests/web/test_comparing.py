"""Comparisons, their exports, the calculators and amendments."""

import csv
import io
from datetime import date
from decimal import Decimal

import docx
import openpyxl
import pytest

from regolario import calc
from regolario.calc.figures import euros
from regolario.db import Store

HEADINGS = '//table[contains(@class, "terms")]/thead//th/a'


def figures(page):
    return dict(zip(page.texts("//dt"), page.texts("//dd"), strict=True))


def test_funds_and_classes_are_compared_with_differences_marked(visitor, stored):
    page = visitor.get("/compare", fund=[f"{stored.credito}:I", "aurora riserva"])
    assert page.values("Management fee") == ["0.55% a year", "0.45% a year", "0.2% a year"]
    marked = page.texts('//tr[contains(@class, "differs")]//span[@class="en"]')
    assert "Management fee" in marked
    assert "Manager" not in marked
    narrowed = visitor.press(page.button("Apply"), differences=1)
    assert narrowed.texts('//span[@class="en"]') == marked
    assert visitor.get(page.all('//a[.="remove"]/@href')[1]).values("Management fee") == [
        "0.55% a year",
        "0.2% a year",
    ]


def test_a_fund_is_found_and_added(visitor, stored):
    found = visitor.get("/compare", fund=f"{stored.riserva}:A", find="roverella")
    page = visitor.press(
        found.button("Add the ticked"), fund=found.all('//form[contains(@class, "card")]//input/@value')
    )
    assert page.texts(HEADINGS) == ["Aurora Riserva Euro", "Roverella Bilanciato Solidale"]


def test_two_versions_of_a_class_are_compared(visitor, stored):
    references = [f"{stored.elba}@{stored.documents[name]}:C" for name in ("elba.md", "elba-2026.docx")]
    assert visitor.get("/compare", fund=references).values("Management fee") == [
        "1.28% a year",
        "1.38% a year",
    ]


def test_the_cost_chart_shows_the_calculators_totals_and_its_refusals(visitor, stored):
    page = visitor.get(
        "/compare/cost",
        fund=[f"{stored.credito}:A", f"{stored.doubtful}:A"],
        amount="20.000,00",
        years="2",
        as_of="2026-01-05",
    )
    with Store(stored.path) as store:
        found = store.lookup(stored.credito)
    cost = calc.holding_cost(
        calc.FundClass.of(found.regulation, found.fund, found.share_class("A")),
        amount=Decimal(20000),
        years=2,
        gross_return_pct=Decimal(4),
        index_return_pct=Decimal(3),
        start=date(2026, 1, 5),
    )
    assert page.texts('//svg/text[@class="total"]') == [euros(cost.total_cost)]
    assert "Entry fee: €220.00" in page.texts("//svg/rect")
    assert "Not calculated" in page.text


def test_exports_hold_what_the_page_compares(visitor, stored):
    page = visitor.get("/compare", fund=[f"{stored.credito}:I", f"{stored.doubtful}:A"])
    book = openpyxl.load_workbook(io.BytesIO(visitor.get(page.link("Excel")).response.content))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert any("0,55%" in str(cell.value) for cell in cells)
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert "0,55" in visitor.get(page.link("CSV (Italian)")).response.text
    header, first, _ = csv.reader(io.StringIO(visitor.get(page.link("openfunds")).response.text))
    assert header[0] == "OFST010110"
    assert "0.0055" in first


def test_a_subscription_shows_steps_that_lead_to_their_clauses(visitor, stored):
    form = visitor.get(visitor.get(f"/fund/{stored.credito}").link("Calculate"))
    assert not form.all('//*[@role="alert"]')
    page = visitor.press(
        form.button("Calculate"), amount="20.000,00", received="24/04/2026 13:01", nav="10,5"
    )
    shown = figures(page)
    # After the cut-off on a Friday; 1.1% in the second band, and a fixed fee of 4 euros.
    assert (shown["Reference day"], shown["Entry fee"], shown["Units issued"]) == (
        "27 April 2026",
        "€220.00",
        "1,883.428",
    )
    clause = visitor.get(page.all('//tr[th="Cut-off"]//a/@href')[0])
    assert "13" in " ".join(clause.texts("//mark"))
    rounded = visitor.press(page.button("Calculate"), **{"convention.unit_decimals": "1"})
    assert figures(rounded)["Units issued"] == "1,883.4"


def test_a_redemption_and_a_switch(visitor, stored):
    order = {"fund": f"{stored.credito}:A", "units": "100", "received": "2026-04-23 10:00", "nav": "10"}
    assert figures(visitor.get("/calculate/redeem", **order))["Net amount paid"] == "€997.00"
    switched = visitor.get("/calculate/switch", to=f"{stored.riserva}:A", target_nav="5", later=1, **order)
    assert figures(switched)["Units issued"] == "199.500"


def test_a_plan_and_a_simulation_are_charted(visitor, stored):
    common = {"fund": f"{stored.riserva}:A", "start": "01/01/2026"}
    plan = visitor.get("/calculate/plan", instalment="200", count="60", nav="5", **common)
    assert figures(plan)["Paid in"] == "€12,000.00"
    assert plan.texts("//figure/svg/polyline") == ["Value of the units", "Paid in", "Fees paid"]
    run = visitor.get("/calculate/simulate", net_assets="50000000", gross="3", years="2", **common)
    assert run.texts("//figure/svg/polyline") == ["Unit value"]
    assert [text.partition(":")[0] for text in run.texts("//figure/svg/rect")].count("Management fee") == 2
    assert (
        run.texts('//table[contains(@class, "figures")]/tbody/tr/td[last()]')[-1]
        == figures(run)["Closing unit value"]
    )


def test_a_refusal_names_the_term_and_offers_to_supply_it(visitor, stored):
    page = visitor.get(
        "/calculate/redeem", fund=f"{stored.doubtful}:A", units="10", received="2026-04-23 10:00", nav="5"
    )
    assert page.status == 422
    assert "_" not in page.texts('//*[@role="alert"]')[0]
    answers = {
        "set.redemption_cutoff": "13:00",
        "set.nav_frequency": "daily",
        "set.redemption_payment_days": "10",
        "convention.trust_silence": "yes",
    }
    assert page.all('//label[@class="supplied"]/*/@name')[0] in answers
    answered = visitor.press(page.button("Calculate"), **answers)
    assert figures(answered)["To be paid by"] == "3 May 2026"
    assert "supplied" in answered.texts('//span[contains(@class, "tag")]')


@pytest.mark.parametrize(
    ("changes", "status", "words"),
    [
        ({"amount": "10.000"}, 400, "ambiguous"),
        ({"received": ""}, 400, "This is needed"),
        ({"class": ""}, 400, "Choose the class"),
        ({"amount": "10"}, 422, "inimum"),
        ({"convention.rounding": "up"}, 400, "rounding"),
    ],
)
def test_a_form_that_cannot_be_calculated_says_why_and_keeps_what_was_typed(
    visitor, stored, changes, status, words
):
    order = {
        "fund": stored.credito,
        "class": "A",
        "amount": "5000",
        "received": "2026-04-23 10:00",
        "nav": "9,87",
    }
    page = visitor.get("/calculate/subscribe", **order | changes)
    assert (page.status, page.all('//input[@name="nav"]/@value')) == (status, ["9,87"])
    assert words in page.text
    assert not page.all("//dd")


def test_an_amendment_has_its_timeline_changes_redline_and_memo(visitor):
    address = visitor.get("/amendments").link("Elba")
    page = visitor.get(address, published="01/09/2026")
    assert page.texts('//ol[@class="timeline"]//b') == ["16 April 2026", "16 November 2026"]
    before, after, effect, earliest = (cell.text_content() for cell in page.row("Management fee")[:4])
    assert ("1.28%" in before, "1.38%" in after, "adverse" in effect) == (True, True, True)
    assert earliest.startswith("1 November 2026")
    assert "1,28" in page.texts("//del")
    assert "1,38" in page.texts("//ins")
    memo = docx.Document(io.BytesIO(visitor.get(page.link("memo")).response.content))
    assert "1 September 2026" in [cell.text for row in memo.tables[0].rows for cell in row.cells]
