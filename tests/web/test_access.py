"""Who may see and who may write."""

import pytest
from click.testing import CliRunner

from regolario.cli import main
from regolario.db import Store
from regolario.web.accounts import Accounts
from regolario.web.routes import ROUTES

PASSWORD = "una frase lunga è più sicura"


def dismissals(db):
    with Store(db) as store:
        items = [item for file in store.files() for item in store.review(file.document_id, closed=True)]
    return [item.dismissal.by for item in items if item.dismissal]


@pytest.fixture
def dismiss(stored):
    with Store(stored.path) as store:
        finding = store.review(stored.doubtful_text)[0].finding_id
    return lambda site, **more: site.post(f"/review/{stored.doubtful_text}/finding", finding=finding, **more)


@pytest.fixture
def addresses(stored):
    """One for each route that is read."""
    parts = {
        "fund_id": stored.roverella,
        "document_id": stored.documents["langhe-2026.pdf"],
        "index": 1,
        "number": 1,
    }
    names = {"/fund": "manager", "/compare": "csv", "/calculate": "redeem"}
    return [
        route.format(**parts, name=names.get("/" + route.split("/")[1])) + f"?fund={stored.roverella}&q=fondo"
        for route, methods in ROUTES.items()
        if "GET" in methods and route != "/sign-in"
    ]


@pytest.fixture
def account(db):
    def run(*arguments, status=0, typed=PASSWORD):
        result = CliRunner().invoke(main, ["account", *arguments, "--db", str(db)], input=f"{typed}\n")
        assert result.exit_code == status, result.output
        return result.output

    return run


def sign_in(site, login, password=PASSWORD):
    return site.press(site.get("/sign-in", back="/review").button("Sign in"), login=login, password=password)


def test_a_visitor_can_change_nothing(db, open_site, dismiss):
    site = open_site(db)
    assert dismiss(site).status == 403
    for route in (route for route, methods in ROUTES.items() if "POST" in methods):
        assert site.request("POST", route.format(document_id=1), data={"finding": 1}).status == 403
    assert dismissals(db) == []


def test_writing_needs_the_csrf_token(reviewer, db, dismiss, stored):
    assert dismiss(reviewer, csrftoken="").status == 403
    # Datasette's own check lets this one through.
    address, bearer = f"/review/{stored.doubtful_text}/finding", {"authorization": "Bearer x"}
    assert reviewer.request("POST", address, data={"finding": 1}, headers=bearer).status == 403
    for token in ("", "stale"):
        assert reviewer.post("/upload", files={"file": ("r.txt", b"x")}, csrftoken=token).status == 403
    assert dismissals(db) == []
    assert dismiss(reviewer).status == 200
    assert dismissals(db) == ["Legal"]


def test_the_printed_link_signs_in_the_owner(db, open_site, dismiss):
    site = open_site(db, metadata={"plugins": {"regolario": {"owner": "Compliance"}}})
    site.get("/-/auth-token", token=site.datasette._root_token)
    dismiss(site)
    assert dismissals(db) == ["Compliance"]


def test_writers_can_be_named(db, open_site, dismiss):
    site = open_site(db, metadata={"plugins": {"regolario": {"allow_write": {"id": ["legal"]}}}})
    assert dismiss(site.signed_in(id="audit")).status == 403
    assert dismiss(site.signed_in(id="legal")).status == 200


def test_an_immutable_database_is_shown_and_never_written(db, open_site, dismiss, stored):
    site = open_site(immutables=[str(db)]).signed_in()
    assert site.get(f"/fund/{stored.credito}").status == 200
    assert "served read-only" in site.get("/upload").text
    assert dismiss(site).status == 403


@pytest.mark.parametrize(
    "metadata", [{"allow": {"id": "legal"}}, {"databases": {"regolario": {"allow": {"id": "legal"}}}}]
)
def test_view_permissions_hold_on_every_page(stored, open_site, addresses, metadata):
    site = open_site(stored.path, metadata=metadata)
    for address in [*addresses, "/regolario/cheapest"]:
        page = site.get(address)
        assert page.status == 403, address
        assert "Roverella" not in page.response.text
    assert site.get("/sign-in").status == 200
    assert site.signed_in().get("/").status == 200


@pytest.mark.parametrize(
    ("table", "closed", "still_open"),
    [
        ("original_files", ["/document/{text}/original", "/document/{text}/page/1.png"], "/fund/{fund}"),
        (
            "clauses",
            ["/search?q=fondo", "/document/{text}", "/fund/{fund}/term/manager", "/review/{text}"],
            "/",
        ),
        (
            "terms",
            ["/fund/{fund}", "/compare/export/xlsx?fund={fund}", "/regolario/changed_since"],
            "/search?q=fondo",
        ),
        ("class_summaries", ["/", "/regolario/cheapest", "/regolario/cheapest.json"], "/fund/{fund}"),
        ("corrections", ["/fund/{fund}", "/calculate?fund={fund}"], "/document/{text}"),
    ],
)
def test_a_closed_table_closes_the_pages_that_read_it(
    db, stored, open_site, dismiss, table, closed, still_open
):
    site = open_site(
        db, metadata={"databases": {"regolario": {"tables": {table: {"allow": {"id": "legal"}}}}}}
    )
    numbers = {"fund": stored.roverella, "text": stored.documents["langhe-2026.pdf"]}
    # In this order, a statement prepared for one actor serves the next.
    assert {site.signed_in().get(path.format(**numbers)).status for path in closed} == {200}
    assert {site.signed_in(id="audit").get(path.format(**numbers)).status for path in closed} == {403}
    assert site.get(still_open.format(**numbers)).status == 200
    assert dismiss(site).status == 403


def test_a_named_account_signs_in_and_signs_its_work(db, account, open_site, dismiss):
    account("add", "Legal", "--name", "Ufficio Legale")
    site = open_site(db, metadata={"allow": {"id": "*"}})
    assert sign_in(site, "legal", "another password").status == 403
    assert site.get("/").status == 403
    assert sign_in(site, "LEGAL").response.url.path == "/review"
    dismiss(site)
    assert dismissals(db) == ["Ufficio Legale"]
    site.request("POST", "/-/logout", data={"csrftoken": site.cookies["ds_csrftoken"]})
    assert site.get("/").status == 403


@pytest.mark.parametrize("command", ["remove", "password"])
def test_a_removed_account_or_a_new_password_ends_the_sign_in(db, account, open_site, command):
    account("add", "audit", "--read-only")
    site = open_site(db, metadata={"allow": {"id": "*"}})
    assert sign_in(site, "audit").status == 200
    assert "may read, but not" in site.get("/upload").text
    assert site.post("/upload").status == 403
    account(command, "audit")
    assert [site.get(path).status for path in ("/", "/regolario/funds.json")] == [403, 403]


def test_credentials_stay_outside_what_is_served(db, account, open_site):
    account("add", "legal")
    accounts = Accounts.beside(db)
    digest = accounts.get("legal").digest
    assert PASSWORD not in accounts.path.read_text()
    assert accounts.path.stat().st_mode & 0o077 == 0
    assert digest.encode() not in db.read_bytes()
    site = open_site(db).signed_in(id="root")
    for path in ("/-/metadata.json", "/-/settings.json", "/-/databases.json"):
        assert digest not in site.get(path).response.text


def test_the_account_commands_refuse_clearly(db, account):
    assert "No accounts" in account("list")
    assert "at least 10" in account("add", "legal", typed="short", status=1)
    assert "cannot be a login" in account("add", "Root", status=1)
    assert "no account 'legal'" in account("remove", "legal", status=1)
    account("add", "legal")
    assert "already" in account("add", "LEGAL", status=1)
    assert account("list").splitlines()[1].split() == ["legal", "legal", "review"]
    Accounts.beside(db).path.write_text("{")
    assert "damaged" in account("list", status=1)
