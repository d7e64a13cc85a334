"""The review queue, corrections and uploads."""

import pytest
from store.drafts import draft, save

from regolario.corpus import DOCUMENTS
from regolario.db import Store
from regolario.schema import Finding
from regolario.web import fields


def item(kind):
    return f'//article[@data-kind="{kind}"]'


def kinds(page):
    return page.all("//article/@data-kind")


def log(db):
    with Store(db) as store:
        return [(c.share_class, c.term, c.action, c.shown, c.by) for c in store.corrections()]


@pytest.fixture
def queue(reviewer, stored):
    return reviewer.get(f"/review/{stored.doubtful_text}")


def test_each_item_stands_beside_its_words(visitor, stored):
    page = visitor.get(f"/review/{stored.doubtful_text}")
    assert kinds(page) == ["conflict", "term_not_found", "unread_figure", "dangling_reference", "ocr"]
    assert page.texts(f"{item('conflict')}//mark") == ["10 giorni", "15 giorni"]
    assert kinds(visitor.get(page.link("Drafting faults"))) == ["dangling_reference"]
    assert not page.all('//main//form[@method="post"]')
    assert kinds(visitor.get("/review"))


def test_a_conflict_is_settled_for_one_reading(reviewer, queue, db, stored):
    button = queue.button("Take 15 days")
    page = reviewer.press(button)
    assert "conflict" not in kinds(page)
    assert "corrected as 15 days, for 2 classes" in page.text
    assert log(db) == [(name, "redemption_payment_days", "corrected", "15 days", "Legal") for name in "AB"]
    assert reviewer.get(f"/fund/{stored.doubtful}/term/redemption_payment_days").texts("//mark") == [
        "15 giorni"
    ]
    assert "settled meanwhile" in reviewer.press(button).text


def test_a_scanned_value_is_confirmed_only_as_it_was_shown(reviewer, queue, db, stored):
    button = queue.button("Confirm €500")
    assert reviewer.press(button, seen="€5,000").status == 400
    assert log(db) == []
    assert "ocr" in kinds(reviewer.press(button, target=f"{stored.doubtful}:A"))
    assert log(db) == [("A", "min_initial_eur", "confirmed", "€500", "Legal")]


def test_a_missing_term_is_supplied_with_its_clause(reviewer, queue, stored):
    page = reviewer.press(queue.button("Save", item("term_not_found")), value="13", quote="ore 13")
    assert "term_not_found" not in kinds(page)
    assert reviewer.get(f"/fund/{stored.doubtful}").values("Subscription cut-off") == ["13:00"]


def test_an_unread_figure_is_assigned_to_a_term_and_so_closed(reviewer, queue, db, stored):
    button = queue.button("Save", item("unread_figure"))
    assert "Tick the classes" in reviewer.press(button, term="Redemption gate", value="4").text
    page = reviewer.press(button, term="Redemption gate", value="4", target=f"{stored.doubtful}:B")
    assert "unread_figure" not in kinds(page)
    assert log(db) == [("B", "gate_pct", "supplied", "4%", "Legal")]
    assert "Redemption gate set to 4%" in reviewer.get(page.link("Closed")).text


def test_a_finding_is_dismissed_and_reopened(reviewer, queue):
    page = reviewer.press(queue.button("Dismiss", item("dangling_reference")), note="A slip of the pen")
    assert "dangling_reference" not in kinds(page)
    closed = reviewer.get(page.link("Closed"))
    assert "Closed by Legal" in closed.text
    assert "A slip of the pen" in closed.text
    reviewer.press(closed.button("Reopen"))
    assert "dangling_reference" in kinds(reviewer.get(page.link("Open")))


def test_a_drafting_fault_is_confirmed_or_answered_by_a_correction(reviewer, queue, stored):
    closed = reviewer.get(
        reviewer.press(queue.button("Confirm fault", item("dangling_reference"))).link("Closed")
    )
    assert "Confirmed as a fault" in closed.text
    reviewer.press(closed.button("Reopen"))
    answer = {"term": "gate_pct", "value": "3", "target": f"{stored.doubtful}:A"}
    assert "dangling_reference" not in kinds(
        reviewer.press(queue.button("Save", item("dangling_reference")), **answer)
    )


def test_a_correction_reaches_the_wide_view_and_can_be_withdrawn(reviewer, stored):
    def fees():
        rows = reviewer.get("/regolario/classes_in_force.json", fund="Aurora Credito Globale", _shape="array")
        return [row["management_fee_pct"] for row in rows.response.json()]

    page = reviewer.get(f"/fund/{stored.credito}/term/management_fee_pct", **{"class": "I"})
    page = reviewer.press(page.button("Save"), value="0,6%", note="As amended by notice")
    assert page.texts('//p[@class="headline"]') == ["0.6% a year corrected"]
    assert fees() == [1.1, 0.6, 1.2]
    reviewer.press(page.button("Withdraw"))
    assert fees() == [1.1, 0.55, 1.2]


def test_a_refused_value_saves_nothing_and_keeps_the_form(reviewer, db, stored):
    page = reviewer.get(f"/fund/{stored.credito}/term/management_fee_pct")
    refused = reviewer.press(page.button("Save"), value="150", note="A long note")
    assert refused.status == 400
    assert refused.all('//input[@name="note"]/@value') == ["A long note"]
    assert log(db) == []
    assert "corrected as 1.5% a year" in reviewer.press(refused.button("Save"), value="1,50").text


def test_a_decision_for_several_classes_is_all_or_nothing(reviewer, db, stored):
    address = f"/review/{stored.documents['aurora.md']}/term"
    # The second class has no bands of entry fee to confirm.
    targets = [f"{stored.credito}:A", f"{stored.credito}:I"]
    assert reviewer.post(address, term="entry_fee_bands_eur", action="confirm", target=targets).status == 400
    assert log(db) == []


def test_a_correction_that_an_amendment_overtakes_returns_to_review(tmp_path, open_site):
    with Store(tmp_path / "r.db", create=True) as store:
        save(store, draft())
        store.correct(1, "management_fee_pct", "1,4", by="Legal", all_classes=True)
        amended = save(store, draft(day="2025-01-01", fee="1,70"))
    site = open_site(tmp_path / "r.db").signed_in()
    page = site.get(f"/review/{amended.document_id}")
    assert "stale_correction" not in kinds(site.press(page.button("Confirm 1.7%", item("stale_correction"))))


@pytest.mark.parametrize(("kind", "tag"), [("inferred_value", "inferred"), ("conflict", "queried")])
def test_a_value_in_doubt_is_marked_until_a_person_decides(tmp_path, open_site, kind, tag):
    read = draft()
    words = read.funds[0].classes[0].management_fee.pct.evidence
    doubt = Finding(kind=kind, message="Please look", term="management_fee_pct", evidence=(words,))
    with Store(tmp_path / "r.db", create=True) as store:
        save(store, read.model_copy(update={"findings": (doubt,)}))
    site = open_site(tmp_path / "r.db").signed_in()

    def tags():
        return site.get("/fund/1").row("Management fee")[0].xpath('.//span[contains(@class, "tag")]/text()')

    assert tags() == [tag]
    queue = site.get("/review")
    if kind == "conflict":
        queue = site.press(queue.button("Save"), value="1,5", target=["1:A", "1:B"])
    else:
        queue = site.press(queue.button("Confirm 1.5%"))
    assert (tags(), kinds(queue)) == (["confirmed"], [])


def test_a_form_never_leads_to_another_site(reviewer, queue):
    for back in ("https://example.org/", "//example.org", "/\\example.org"):
        page = reviewer.press(queue.button("Dismiss", item("dangling_reference")), back=back)
        assert page.response.url.path == "/"


def test_an_amended_text_is_uploaded_as_a_version(reviewer, db):
    upload = {"file": ("C:\\testi\\langhe à.md", (DOCUMENTS / "langhe.md").read_bytes())}
    page = reviewer.post("/upload", files=upload)
    assert "langhe à.md was stored as" in page.text
    with Store(db) as store:
        assert [version.file_name for version in store.versions("Roverella")] == [
            "langhe à.md",
            "langhe-2026.pdf",
        ]
    assert "was already here" in reviewer.post("/upload", files=upload).text
    assert "took the new date" in reviewer.post("/upload", files=upload, effective="01/05/2024").text


@pytest.mark.parametrize(
    ("content", "given", "words"),
    [
        (b"", {}, "r.pdf: the file is empty"),
        (b"x", {"effective": "31/02/2026"}, "In force from"),
        (b"x", {"renamed": "solo uno"}, "OLD NAME = NEW NAME"),
        (b"x", {"new": "1", "version_of": "Elba"}, "not both"),
    ],
)
def test_a_bad_upload_says_why_and_stores_nothing(reviewer, db, content, given, words):
    page = reviewer.post("/upload", files={"file": ("r.pdf", content)}, **given)
    assert page.status == 400
    assert words in page.text
    with Store(db) as store:
        assert "r.pdf" not in [file.name for file in store.files()]


def test_an_upload_beyond_the_limit_is_refused(reviewer, monkeypatch):
    monkeypatch.setattr(fields, "_LARGEST_BODY", 1000)
    assert reviewer.post("/upload", files={"file": ("r.txt", b"x" * 2000)}).status == 413
