import json
from datetime import date, time
from decimal import Decimal

import pytest
from store.drafts import BODY, FUND, draft, save, stated

from regolario.db import Ambiguous, InvalidCorrection, NotFound, Store
from regolario.schema import CATALOGUE, State

FEE = "management_fee_pct"
LATER = "2025-01-01"


def term(store, name=FEE, share_class="A", **options):
    return store.lookup(FUND, **options).share_class(share_class).term(name)


def correct(store, name=FEE, value="1,25", **options):
    return store.correct(FUND, name, value, **{"by": "reviewer", "share_class": "A"} | options)


def test_a_correction_stands_beside_the_machine_reading(store, query):
    save(store)
    (entry,) = correct(store, note="refuso")
    assert (entry.action, entry.status, entry.machine_reading) == ("corrected", "applied", "1.5% a year")
    corrected = term(store)
    assert (corrected.value, corrected.evidence.quote) == (Decimal("1.25"), "1,50%")
    assert (corrected.review.by, corrected.review.note, corrected.review.confirmed) == (
        "reviewer",
        "refuso",
        False,
    )
    assert store.load(1, corrected=False) == draft()
    assert query(f"SELECT share_class, {FEE}, reviewed_terms FROM classes_in_force") == [
        ("A", 1.25, f'["{FEE}"]'),
        ("B", 1.5, None),
    ]
    assert query("SELECT value, reviewer FROM terms_in_force WHERE term = ? ORDER BY share_class", FEE) == [
        ("1.25", "reviewer"),
        ("1.50", None),
    ]


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [
        (FEE, "1,2% annuo", Decimal("1.2")),
        ("entry_fee_pct", "2; 1,5%", (Decimal(2), Decimal("1.5"))),
        ("min_initial_eur", "€ 10.000,00", Decimal(10000)),
        ("subscription_cutoff", "ore 13.30", time(13, 30)),
        ("end_date", "2050", 2050),
        ("end_date", "31 dicembre 2050", date(2050, 12, 31)),
        ("reserved", "Sì", True),
        ("nav_frequency", "Half-yearly", "half_yearly"),
        ("redemption_payment_days", "15 giorni", 15),
        ("depositary", " Banca  Uno ", "Banca Uno"),
        ("exit_fee_pct", "none", None),
        (FEE, "not stated", None),
        (FEE, Decimal(1), 1),
    ],
)
def test_values_are_read_as_people_type_them(store, name, typed, value):
    save(store)
    correct(store, CATALOGUE[name].label_it, typed, clause="4")
    assert (term(store, name).value, term(store, name).evidence.clause) == (value, "art. 4")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"value": "150"}, "less than or equal to 15"),
        ({"value": "molto"}, "not a number"),
        ({"value": " "}, "give a value"),
        ({"name": "min_initial_eur", "value": "10.000"}, "ambiguous"),
        ({"name": "redemption_payment_days", "value": "1,5"}, "integer"),
        ({"name": "equity_min_pct", "value": "50", "clause": "2"}, "is above equity_max_pct"),
        ({"name": "income", "value": "mista"}, "accumulation, distribution"),
        ({"name": "managment_fee"}, f"did you mean {FEE}"),
        ({"name": "gate_pct"}, "--clause"),
        ({"clause": "art. 9"}, "no clause"),
        ({"clause": "3", "quote": "50%"}, "does not hold"),
        ({"quote": "il"}, "several clauses"),
        ({"share_class": None}, "--all-classes"),
        ({"by": " "}, "reviewer's name"),
    ],
)
def test_a_bad_correction_is_refused_and_nothing_is_logged(store, options, cause):
    save(store, draft(terms={"equity_max_pct": 30}))
    with pytest.raises((InvalidCorrection, NotFound, Ambiguous), match=cause):
        correct(store, **options)
    assert store.corrections() == []


def test_confirming_withdrawing_and_the_log(store):
    save(store)
    store.confirm(FUND, FEE, by="reviewer", all_classes=True)
    assert term(store, share_class="B").review.confirmed
    correct(store)
    store.withdraw(FUND, FEE, by="reviewer", share_class="A")
    assert term(store) == draft().funds[0].classes[0].term(FEE)
    assert [c.status for c in store.corrections()] == ["superseded", "applied", "superseded", "withdrawn"]
    with pytest.raises(InvalidCorrection, match="nothing to confirm"):
        store.confirm(FUND, "gate_pct", by="reviewer", all_classes=True)


def test_one_correction_may_reach_a_class_of_every_fund(store):
    save(store, draft(funds=(FUND, "Aquilone")))
    assert [(c.fund, c.share_class) for c in correct(store, all_funds=True)] == [
        (FUND, "A"),
        ("Aquilone", "A"),
    ]


def test_it_carries_over_a_renumbered_renamed_text_and_back_to_an_older_one(store):
    save(store)
    correct(store)
    amended = draft(day=LATER, first=7, cutoff="15", funds=("Aquilone",), former={"Aquilone": FUND})
    save(store, amended)
    carried = term(store)
    assert (carried.value, carried.evidence) == (
        Decimal("1.25"),
        amended.funds[0].classes[0].term(FEE).evidence,
    )
    save(store, draft(day="2020-01-01"))
    save(store, draft(day="2018-01-01", fee="2"))
    assert term(store, as_of=date(2020, 6, 1)).value == Decimal("1.25")
    assert term(store, as_of=date(2018, 6, 1)).value == 2
    assert [c.status for c in store.corrections()] == ["applied"]


@pytest.mark.parametrize("close", [Store.confirm, Store.withdraw])
def test_it_returns_to_review_when_its_clause_changes(store, close):
    save(store)
    correct(store)
    saved = save(store, draft(day=LATER, fee="2"))
    assert "returns to review" in saved.warnings[0]
    assert (term(store).value, term(store).review) == (2, None)
    assert "needs review" in store.lookup(FUND).warnings[0]
    item = store.review(saved.document_id)[0]
    assert (item.kind, item.term, item.classes) == ("stale_correction", FEE, ((1, "A"),))
    close(store, FUND, FEE, by="reviewer", share_class="A")
    assert store.lookup(FUND).warnings == ()
    assert term(store, as_of=date(2024, 6, 1)).value == Decimal("1.25")


def test_it_returns_to_review_when_a_new_clause_states_the_term(store):
    save(store)
    correct(store, "subscription_cutoff", "13:00", quote="ORE  13")
    body = BODY + " Il termine è anticipato alle 11."
    restated = stated("subscription_cutoff", time(11), draft(body=body, day=LATER).clauses[1], "alle 11")
    save(store, draft(day=LATER, body=body, terms={"subscription_cutoff": restated}))
    assert term(store, "subscription_cutoff").value == time(11)
    assert store.corrections()[0].status == "needs_review"


def test_it_returns_to_review_when_the_fund_gains_classes(store):
    save(store, draft(classes=(None,)))
    correct(store, share_class=None)
    assert "classes have changed" in save(store, draft(day=LATER)).warnings[0]


def test_a_corrected_date_reorders_versions_and_never_carries(store):
    save(store)
    save(store, draft(day=LATER, fee="2"))
    correct(store, "effective_date", "1/1/2023", clause="2", share_class=None, all_classes=True)
    assert [(v.document_id, v.effective_date.year) for v in store.versions(FUND)] == [(2, 2023), (1, 2024)]


def test_it_survives_a_reading_that_cuts_and_names_things_differently(store):
    save(store)
    correct(store, "subscription_cutoff", "13:00", quote="ore 13")
    correct(store)
    again = draft(read_fee="0.5", funds=("Reddito Valdombra",))
    last = again.clauses[3].model_copy(update={"citation": "IV", "text": again.clauses[3].text + " Allegato"})
    again = again.model_copy(update={"clauses": (*again.clauses[:3], last)})
    preview = store.replace_reading(1, again, dry_run=True)
    assert store.load(1, corrected=False) == draft()
    assert store.replace_reading(1, again) == preview
    assert {(c.share_class, c.term, c.new, c.corrected) for c in preview} == {
        ("A", FEE, "0.5% a year", True),
        ("B", FEE, "0.5% a year", False),
        (None, "name", "Reddito Valdombra", False),
    }
    cutoff = term(store, "subscription_cutoff")
    assert (cutoff.value, cutoff.evidence.clause, cutoff.evidence.quote) == (time(13), "IV", "ore 13")
    assert term(store).value == Decimal("1.25")


def test_it_outlives_the_removal_of_its_document(store):
    save(store)
    correct(store)
    store.remove(1)
    assert store.corrections()[0].status == "unattached"
    save(store)
    save(store, draft(day=LATER))
    store.remove(2)
    assert term(store).value == Decimal("1.25")


def test_it_follows_a_file_that_was_filed_under_the_wrong_regulation(store):
    save(store)
    save(store, draft(day=LATER))
    correct(store)
    store.remove(2)
    save(store, draft(day=LATER), new=True)
    fees = [store.lookup(fund_id).share_class("A").term(FEE).value for fund_id in (1, 2)]
    assert fees == [Decimal("1.5"), Decimal("1.25")]


@pytest.mark.parametrize("import_first", [False, True])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_export_and_import(store, tmp_path, import_first, encoding):
    save(store)
    correct(store, note="perché sì")
    store.dismiss(store.review(1)[0].finding_id, by="reviewer")
    data = store.export_corrections().encode(encoding)
    with Store(tmp_path / "other.db", create=True) as other:
        if not import_first:
            save(other)
        imported = other.import_corrections(data, "c.json")
        assert (imported.added, imported.waiting) == (2, 2 * import_first)
        save(other)
        assert other.load(1) == store.load(1) != draft()
        assert other.import_corrections(data, "c.json").added == 0


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"value": "99"}, "entry 2"),
        ({"value": None}, "entry 2"),
        ({"term": "colour"}, "no term 'colour'"),
        ({"reviewer": ""}, "reviewer's name"),
        ({"reviewed_at": "2190-01-01T00:00:00Z"}, "not a past one"),
    ],
)
def test_one_bad_entry_refuses_the_whole_file(store, change, cause):
    save(store)
    correct(store)
    content = json.loads(store.export_corrections())
    good = content["corrections"][0] | {"note": "new"}
    content["corrections"] = [good, good | change]
    with pytest.raises(InvalidCorrection, match=f"c.json.*{cause}"):
        store.import_corrections(json.dumps(content).encode(), "c.json")
    assert len(store.corrections()) == 1
    assert term(store).state is State.STATED


@pytest.mark.parametrize("data", [b"", b"[]", b"\xff\x00\x81", b'{"regolario_corrections": 2}', b"[" * 99999])
def test_other_files_are_refused_by_name(store, data):
    with pytest.raises(InvalidCorrection, match=r"c\.json"):
        store.import_corrections(data, "c.json")
