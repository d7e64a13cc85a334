"""Datasette's own pages over the store, and the plugin's manners among other databases."""

import csv
import io
import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from regolario.web.questions import QUESTIONS
from regolario.web.routes import ROUTES


def rows(visitor, name, **query):
    return visitor.get(f"/regolario/{name}.json", _shape="array", **query).response.json()


def unrelated(path):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(
            "CREATE TABLE classes_in_force (fund, fund_id, management_fee_pct);"
            "INSERT INTO classes_in_force VALUES ('=A1', 1, 1.5)"
        )
    return path


def test_every_table_is_described(visitor):
    database = visitor.datasette.get_database("regolario")
    names = visitor.runner.run(database.table_names()) + visitor.runner.run(database.view_names())
    described = visitor.datasette.metadata(database="regolario", fallback=False)["tables"]
    assert {name for name in names if not name.startswith(("sqlite_", "clauses_fts"))} == set(described)
    wide = visitor.runner.run(database.table_columns("classes_in_force"))
    assert set(wide) == set(described["classes_in_force"]["columns"])


def test_the_wide_view_has_facets_units_and_links(visitor, stored):
    page = visitor.get("/regolario/classes_in_force", fund="Aurora Credito Globale")
    assert "depositary" in page.all('//div[contains(@class, "facet-info")]/@data-column')
    assert page.texts('//td[contains(@class, "col-management_fee_pct ")]') == [
        "1.1% a year",
        "0.55% a year",
        "1.2% a year",
    ]
    assert page.texts('//td[contains(@class, "col-entry_fee_pct ")]')[:2] == [
        "1.5%; 1.1%; 0.7%; 0.3%",
        "not charged",
    ]
    assert page.all('//td[contains(@class, "col-fund ")]/a/@href')[0] == f"/fund/{stored.credito}"


def test_every_link_of_the_data_page_opens(visitor):
    links = [link for link in visitor.get("/data").all("//main//a/@href") if "?" not in link]
    assert len(links) > len(QUESTIONS)
    assert [link for link in links if visitor.get(link).status != 200] == []


def test_the_questions_are_answered(visitor):
    cheapest = rows(visitor, "cheapest")[0]
    assert (cheapest["Fund"], cheapest["Class"], cheapest["Management fee"]) == (
        "Aurora Riserva Euro",
        "I",
        0.2,
    )
    times = [row["Subscription cut-off"] for row in rows(visitor, "latest_cut_off")]
    assert (times[0], times[-1]) == ("16:00", None)
    charging = {row["Fund"] for row in rows(visitor, "performance_fees")}
    assert {"Aurora Azioni Mondo", "Aurora Riserva Euro"} & charging == {"Aurora Azioni Mondo"}
    assert [row["Fund"] for row in rows(visitor, "by_depositary", depositary="ALTA langa")] == [
        "Roverella Bilanciato Solidale"
    ]
    assert rows(visitor, "ending_soon") == []
    assert rows(visitor, "ending_soon", years="60")[0]["End of the fund's life"] == "2060-06-30"


def test_an_answer_shows_what_is_missing_or_doubtful(visitor, stored):
    cells = visitor.get("/regolario/cheapest").texts(f'//tr[td[last()]="{stored.doubtful}"][1]/td')
    assert cells[2:4] == ["1.5% a year", "not found"]
    assert cells[-2] == "Minimum first payment read by OCR."


@pytest.mark.parametrize("since", ["16/11/2026", "2026-11-16", " 01.01.2026"])
def test_changed_since(visitor, since):
    changes = [
        (r["Fund"], r["Class"], r["Term"], r["Before"], r["After"])
        for r in rows(visitor, "changed_since", since=since)
    ]
    assert ("Elba Credito Selezione", "C", "Management fee", "1.28% a year", "1.38% a year") in changes
    assert "Depositary" not in [change[2] for change in changes]


def test_changed_since_tells_a_quiet_period_from_a_wrong_date(visitor):
    assert rows(visitor, "changed_since", since="17/11/2026") == []
    assert "Write the day like" in rows(visitor, "changed_since", since="last May")[0]["Term"]


def test_datasettes_own_csv_holds_no_formula(visitor):
    def table(path, **query):
        return list(csv.reader(io.StringIO(visitor.get(path, **query).response.text)))

    assert ["'=SOMMA(1) SGR"] in [row[-1:] for row in table("/regolario/regulations.csv", _stream="on")]
    sql = "select -1.5, '-1+2', '@a,\"b\"', 'a' || char(10) || '=b', 'x,=y'"
    assert table("/regolario.csv", sql=sql)[1] == ["-1.5", "'-1+2", '\'@a,"b"', "a\n=b", "x,=y"]


def test_anything_may_stand_under_a_terms_name_in_ones_own_query(visitor):
    sql = "select 'x' as management_fee_pct, 3 as ocr_terms, null as gate_pct, 'a-b' as end_date, 1 as shown"
    assert visitor.get("/regolario", sql=sql).texts("//tbody//td") == ["x", "3", "", "a-b", "1"]


def test_without_a_store_the_plugin_does_nothing(tmp_path, open_site):
    site = open_site(unrelated(tmp_path / "regolario.db"))
    for path in ("/", "/regolario", "/regolario/classes_in_force"):
        assert "Regolario" not in site.get(path).response.text
    assert site.get("/-/metadata.json").response.json() == {}


def test_other_databases_are_left_as_they_are(stored, tmp_path, open_site):
    site = open_site(
        unrelated(tmp_path / "other.db"), shutil.copy(stored.path, tmp_path / "fondi 2026.sqlite")
    )
    assert site.get(f"/fund/{stored.credito}").status == 200
    data = site.get(site.get("/").link("Other databases"))
    assert site.get(data.link("Which classes are cheapest?")).status == 200
    assert data.all('//main//a[.="other"]/@href') == ["/other"]
    page = site.get("/other/classes_in_force")
    assert page.texts("//tbody//td")[-3:] == ["=A1", "1", "1.5"]
    assert "regolario/static" not in page.response.text
    assert ",=A1," in site.get("/other/classes_in_force.csv").response.text
    assert site.get("/other.json").response.json()["queries"] == []


def test_the_pages_make_way_for_a_database_with_one_of_their_names(stored, tmp_path, open_site):
    site = open_site(unrelated(tmp_path / "review.db"), stored.path)
    assert "classes_in_force" in site.get("/review").response.text
    home = site.get(site.get("/").all('//a[.="Regolario: funds"]/@href')[0])
    assert home.link("Aurora Credito Globale") == f"/-/regolario/fund/{stored.credito}"
    assert site.get(home.link("review queue")).all("//article")


def test_under_a_base_url_every_address_keeps_it(stored, open_site):
    site = open_site(stored.path, settings={"base_url": "/legal/"}).signed_in()
    fund = stored.roverella
    for path in (
        "/",
        f"/fund/{fund}",
        f"/fund/{fund}/term/manager",
        f"/compare?fund={fund}",
        "/review",
        "/data",
        "/search?q=fondo",
    ):
        addresses = site.get(path).all(
            "//@href | //@src | //@action | //@data-load | //input[@name='back']/@value"
        )
        assert [a for a in addresses if not a.startswith(("/legal/", "#")) or "legal/legal" in a] == []
    assert site.get("/regolario/cheapest").all("//tbody//a/@href")[0].startswith("/legal/fund/")


def test_a_database_of_a_newer_release_is_refused(db, open_site):
    with closing(sqlite3.connect(db)) as connection:
        connection.execute("PRAGMA user_version = 99")
    page = open_site(db).get("/")
    assert page.status == 503
    assert "newer release" in page.text


def test_every_route_is_documented():
    text = (Path(__file__).parents[2] / "docs" / "serving.md").read_text("utf-8")
    documented = {re.sub(r"[A-Z]+", "*", path) for path in re.findall(r"`(/[^`? ]*)", text)}
    assert [route for route in ROUTES if re.sub(r"\{\w+\}", "*", route) not in documented] == []
