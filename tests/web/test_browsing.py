"""Home, fund sheets, clauses and search."""

import pytest
from store.drafts import draft, save

from regolario.db import Store
from web import doubtful

FUND_NAMES = '//table[contains(@class, "funds")]//th[@scope="row"]/a'


def test_home_lists_funds_by_manager_and_what_needs_review(visitor, stored):
    page = visitor.get("/")
    assert "Quarnesia Investimenti SGR S.p.A." in page.texts('//tr[@class="band"]')
    cells = page.texts('//tr[th/a="Aurora Credito Globale"]/td')
    assert cells[1:3] == ["0.55% – 1.2%", "8% – 15%"]
    assert f"/review/{stored.doubtful_text}" in page.all("//aside//a/@href")
    assert page.texts(f'//tr[td/input/@value="{stored.doubtful}"]/td')[2:5] == [
        "not found",
        "not found",
        "€500 OCR",
    ]


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ({"q": "CRÉDITO quarnesia"}, ["Aurora Credito Globale"]),
        ({"q": "aurora", "performance_fee": "none"}, ["Aurora Riserva Euro"]),
        ({"q": "aurora", "income": "distribution"}, ["Aurora Credito Globale", "Aurora Equilibrio"]),
        # One class must meet both.
        ({"q": "aurora", "income": "distribution", "fee": "1,1"}, []),
        ({"fee": "0,2"}, ["Aurora Riserva Euro"]),
        ({"fund_kind": "aif_closed"}, []),
    ],
)
def test_home_filters(visitor, query, names):
    assert visitor.get("/", **query).texts(FUND_NAMES) == names


def test_a_manager_is_chosen_from_the_form(visitor):
    home = visitor.get("/")
    (key,) = home.all('//option[starts-with(., "Roverella")]/@value')
    assert visitor.press(home.button("Filter"), manager=key).texts(FUND_NAMES) == [
        "Roverella Bilanciato Solidale"
    ]


def test_long_lists_come_in_pages_and_a_dropped_fund_stays_reachable(tmp_path, open_site):
    names = [f"Valdombra Serie {number:02}" for number in range(70)]
    with Store(tmp_path / "many.db", create=True) as store:
        save(store, draft(funds=names))
        save(store, draft(funds=names[1:], day="2025-01-01"))
    site = open_site(tmp_path / "many.db")
    first = site.get("/")
    assert first.texts(FUND_NAMES) + site.get(first.link("Next")).texts(FUND_NAMES) == names[1:]
    assert "The first 60 of 69 funds" in site.get("/compare").text
    assert site.get("/", not_in_force=1).texts(FUND_NAMES) == names[:1]
    assert "not the text in force today" in site.get("/fund/1").text


def test_fund_sheet_sets_classes_side_by_side(visitor, stored):
    page = visitor.get(f"/fund/{stored.credito}")
    assert page.values("Management fee") == ["1.1% a year", "0.55% a year", "1.2% a year"]
    assert page.values("Depositary fee") == ["0.046% a year"]
    assert "Commissione di gestione" in page.text
    assert page.texts('//div[@class="scales"]//tbody//td') == [
        *("up to €15,000", "1.5%", "over €15,000, up to €75,000", "1.1%"),
        *("over €75,000, up to €200,000", "0.7%", "over €200,000", "0.3%"),
    ]
    assert "_" not in page.text


def test_each_state_looks_different(reviewer, db, stored):
    with Store(db) as store:
        options = {"by": "Legal", "all_classes": True, "clause": 2}
        store.correct(stored.doubtful, "entry_fee_pct", "not stated", **options)
        store.correct(stored.doubtful, "management_fee_pct", "1,25", **options)
    page = reviewer.get(f"/fund/{stored.doubtful}")
    looks = {
        "Exit fee": ["state none"],
        "Depositary fee": ["state missing"],
        "Redemption paid within": ["state conflict"],
        "Minimum first payment": ["stated", "tag ocr"],
        "Management fee": ["stated", "tag corrected"],
        "Entry fee": ["state unstated", "tag confirmed"],
    }
    assert {label: page.row(label)[0].xpath(".//a/span/@class") for label in looks} == looks


def test_a_value_is_one_click_from_its_words(visitor, stored):
    cell = visitor.get(f"/fund/{stored.credito}").row("Management fee")[1]
    page = visitor.get(cell.xpath("a/@href")[0])
    assert page.texts('//p[@class="headline"]') == ["0.55% a year"]
    assert "0,55%" in " ".join(page.texts("//mark"))
    assert not page.all("//main//img")


def test_a_value_of_a_pdf_is_boxed_on_its_page(visitor, stored):
    page = visitor.get(f"/fund/{stored.roverella}/term/management_fee_pct")
    (address,) = page.all("//main//img/@src")
    assert page.all('//div[@class="sheet"]//rect')
    assert visitor.get(address).response.content.startswith(b"\x89PNG")


def test_a_second_file_of_a_version_leads_to_the_one_that_is_read(tmp_path, open_site):
    with Store(tmp_path / "r.db", create=True) as store:
        saved = [save(store, draft(first=first), name) for first, name in ((1, "a.txt"), (11, "copy.txt"))]
        read = store.version(saved[0].document_id).document_id
        cited = store.lookup(1).fund.classes[0].management_fee.pct.evidence.clause
    assert saved[1].outcome == "copy"
    site = open_site(tmp_path / "r.db")
    for each in saved:
        sheet = site.get("/fund/1", document=each.document_id)
        assert sheet.row("Management fee")[0].xpath(".//a/cite/text()") == [cited]
        assert sheet.link("Read the text") == f"/document/{read}"


def test_an_earlier_version_is_shown_as_such(visitor, stored):
    old, new = (visitor.get(f"/fund/{stored.elba}", as_of=day) for day in ("01/06/2026", "2026-12-01"))
    assert old.values("Management fee")[0] == "1.28% a year"
    assert new.values("Management fee")[0] == "1.38% a year"
    assert new.link("what changed") == f"/amendments/{stored.documents['elba-2026.docx']}"


@pytest.mark.parametrize(
    ("typed", "marked"),
    [
        ("dell'incentivo", "incentivo"),
        ("1,50", "1,50"),
        ("art. 4", "art. 4"),
        ("societa", "società"),
        ("rimborso", "rimborso"),
    ],
)
def test_search_marks_its_words_in_the_list_and_in_the_clause(visitor, typed, marked):
    results = visitor.get("/search", q=typed)
    assert marked in [text.lower() for text in results.texts("//article//mark")]
    clause = visitor.get(results.all("//article/h2/a/@href")[0])
    assert set(results.texts("(//article)[1]//mark")) <= set(clause.texts("//mark"))


def test_search_finds_plural_from_singular_and_funds_by_name(visitor, stored):
    assert visitor.get("/search", q="mese estivo").texts("//mark") == ["mesi", "estivi"]
    assert visitor.get("/search", q="riserva euro").link("Aurora Riserva Euro") == f"/fund/{stored.riserva}"
    assert not visitor.get("/search", q="mese estivo", fund=stored.credito).all("//article")


def test_a_heading_is_shown_with_its_sub_clauses(visitor, stored):
    document = stored.documents["aurora.md"]
    with Store(stored.path) as store:
        child = next(c for c in store.clauses(document) if c.citation == "B.3.1")
    page = visitor.get(f"/document/{document}/clause/{child.parent}")
    assert page.all(f'//section[@id="clause-{child.index}"]')


def test_a_documents_words_never_become_markup(reviewer, stored):
    fund, text = stored.doubtful, stored.doubtful_text
    reviewer.post(
        f"/review/{text}/term",
        term="manager",
        value=doubtful.MARKUP,
        note=doubtful.MARKUP,
        target=f"{fund}:A",
    )
    for path in (
        *("/", "/compare", "/calculate", "/search?q=onerror", f"/review/{text}", f"/document/{text}"),
        *(f"/fund/{fund}", f"/fund/{fund}/term/manager", f"/document/{text}/clause/1"),
        *(f"/compare?fund={fund}", f"/compare/cost?fund={fund}", f"/calculate/switch?fund={fund}"),
        *(
            "/regolario/classes_in_force",
            "/regolario/terms_in_force?fund__startswith=V",
            "/regolario/cheapest",
        ),
    ):
        page = reviewer.get(path)
        assert doubtful.MARKUP in page.tree.text_content(), path
        assert not page.all("//*[@onerror]"), path


def test_the_original_is_a_download_whatever_its_name(visitor, stored):
    response = visitor.get(f"/document/{stored.doubtful_text}/original").response
    assert response.content == doubtful.MARKUP.encode()
    assert response.headers["content-type"] == "application/octet-stream"
    assert response.headers["content-disposition"].startswith(
        'attachment; filename="citt_b_Set-Cookie_x_1.html"'
    )
    assert "set-cookie" not in response.headers


def test_nothing_is_loaded_from_elsewhere(visitor):
    page = visitor.get("/")
    assets = page.all("//link/@href | //script/@src")
    assert {visitor.get(address).status for address in assets} == {200}
    assert page.response.headers["content-security-policy"].startswith("default-src 'self'")
