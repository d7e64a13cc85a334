"""`regolario serve` as a process, and a lawyer's whole walk through it in Chromium."""

import os
import re
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager

import docx
import httpx
import pytest
from click.testing import CliRunner

from regolario.cli import main
from regolario.corpus import DOCUMENTS


@contextmanager
def serving(folder, *options):
    """The address and the sign-in link that it prints. Its imports are logged in the folder."""
    command = (sys.executable, "-X", "importtime", "-m", "regolario", "serve", "--port", "0", *options)
    with (
        (folder / "log").open("w") as log,
        subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=log, text=True) as server,
    ):
        try:
            yield [re.search(r"http://\S+", server.stdout.readline())[0] for _ in range(2)]
        finally:
            server.terminate()


@pytest.fixture
def page():
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not program:
        pytest.skip("Chromium is not on the PATH")
    with api.sync_playwright() as playwright:
        as_root = hasattr(os, "geteuid") and os.geteuid() == 0
        browser = playwright.chromium.launch(executable_path=program, chromium_sandbox=not as_root)
        opened = browser.new_page(viewport={"width": 1366, "height": 768})
        opened.set_default_timeout(120_000)
        api.expect.set_options(timeout=60_000)
        yield opened
        browser.close()


def test_a_private_server_on_loopback_opens_with_its_link(db, tmp_path):
    with (
        serving(tmp_path, "--private", "--name", "Compliance", "--base-url", "legal") as (address, link),
        httpx.Client(follow_redirects=True, trust_env=False, timeout=60) as client,
    ):
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/legal/", address)
        assert client.get(address).status_code == 403
        home = client.get(link).text
        assert "Aurora Credito Globale" in home
        assert "Compliance" in home
        for path in ("nowhere", "regolario/nowhere", "regolario.db.accounts"):
            assert client.get(address + path).status_code == 404
    assert "Traceback" not in (tmp_path / "log").read_text()


def test_serve_refuses_clearly(db, tmp_path):
    def refusal(*options):
        result = CliRunner().invoke(main, ["serve", "--db", str(db), "--port", "0", *map(str, options)])
        assert result.exit_code == 1
        return result.output

    assert "no database here yet" in refusal("--db", tmp_path / "absent.db")
    assert not (tmp_path / "absent.db").exists()
    assert "not Datasette metadata" in refusal("--metadata", db)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "try another --port" in refusal("--port", taken.getsockname()[1])


def test_the_walk_from_upload_to_amendment(page, tmp_path):
    from playwright.sync_api import expect

    def section(name):
        page.get_by_role("navigation", name="Sections").get_by_role("link", name=name).click()

    def upload(name):
        section("Upload")
        page.get_by_label("File", exact=True).set_input_files(DOCUMENTS / name)
        page.get_by_role("button", name="Upload and read").click()
        expect(page.get_by_text(f"{name} was stored")).to_be_visible()

    def row(label):
        return page.get_by_role("row").filter(has=page.get_by_text(label, exact=True))

    complaints, requested = [], []
    page.on("pageerror", lambda error: complaints.append(error.message))
    page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
    page.on("request", lambda request: requested.append(request.url))
    with serving(tmp_path, "--create", "--name", "Legal") as (address, link):
        page.goto(link)
        expect(page.get_by_text("No regulation yet")).to_be_visible()
        upload("langhe.md")
        upload("aurora.md")

        # Review
        page.locator("article").get_by_label("Reason").first.fill("Not a term of ours")
        page.keyboard.press("Enter")
        page.get_by_role("link", name="Closed 1").click()
        expect(page.locator("article")).to_contain_text("Closed by Legal")

        # Correction, with its words taken from a selection in the clause
        section("Funds")
        page.get_by_role("row").get_by_role("link", name="Aurora Credito Globale").click()
        row("Fixed fee: subscription").get_by_role("link").first.click()
        page.get_by_text("Correct it").click()
        page.locator("mark").first.select_text()
        expect(page.get_by_label("Words")).not_to_be_empty()
        page.locator("input[name=value]").fill("7,50")
        page.get_by_role("button", name="Save").click()
        expect(page.locator(".headline")).to_have_text("€7.50 corrected")

        # Comparison
        section("Funds")
        page.get_by_label("Compare Aurora Credito Globale").check()
        page.get_by_label("Compare Roverella").check()
        page.get_by_role("button", name="Compare the ticked funds").click()
        expect(row("Fixed fee: subscription")).to_contain_text("€7.50 corrected")
        expect(page.locator("#cost svg .total")).to_have_count(4)
        page.get_by_label("Years held").fill("2")
        page.keyboard.press("Enter")
        expect(page.locator("#cost figcaption")).to_contain_text("after 2 years")

        # Calculation, which uses the correction
        section("Calculate")
        page.get_by_role("link", name="Aurora Credito Globale").click()
        page.get_by_label("Gross amount").focus()
        for text, key in (("10000", "Tab"), ("23/04/2026 10:00", "Tab"), ("10", "Enter")):
            page.keyboard.type(text)
            page.keyboard.press(key)
        expect(page.locator(".results")).to_contain_text("€9,842.50")
        expect(row("Fixed fee: subscription")).to_contain_text("reviewed")

        # Amendment, and its new value on the picture of the page
        upload("langhe-2026.pdf")
        page.get_by_role("link", name="What changed in this version").click()
        expect(page.locator("ins").first).to_be_visible()
        with page.expect_download() as download:
            page.get_by_role("link", name="Download the memo").click()
        assert docx.Document(download.value.path()).paragraphs[0].text == "Amendment memo"
        page.locator(".changes tbody td:nth-of-type(2) a").first.click()
        page.wait_for_load_state("networkidle")
        assert page.locator(".page .window").first.evaluate("frame => frame.scrollTop") > 0
        expect(page.locator(".sheet rect").first).to_be_in_viewport()

        # Search, from the keyboard, and the labels of Datasette's own table
        page.keyboard.type("/dell'incentivo\n")
        expect(page.locator(".hit mark").first).to_have_text("incentivo", ignore_case=True)
        page.goto(f"{address}regolario/classes_in_force")
        expect(page.locator("th.col-management_fee_pct")).to_contain_text("Commissione di gestione")
        expect(page.locator(".facet-info[data-column=fund_kind]")).to_contain_text("UCITS (OICVM)")

    assert complaints == []
    assert [url for url in requested if not url.startswith(address)] == []
    log = (tmp_path / "log").read_text()
    assert re.search(r"\| +datasette$", log, re.MULTILINE)
    assert not re.search(r"\| +spacy$|Traceback", log, re.MULTILINE)
