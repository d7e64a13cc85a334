from datetime import date
from decimal import Decimal
from itertools import permutations

import pytest
from store.drafts import BODY, FUND, MANAGER, OTHER_BODY, draft, save

from regolario.db import IdentityInDoubt

RIVAL = "Roccaspina SGR S.p.A."
LATER = "2025-01-01"
GENERIC = ("Bilanciato", "Obbligazionario Euro")


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_a_chain_of_renames_is_one_fund_in_any_order(store, query, order):
    texts = [
        draft(funds=("Alba Uno",), day="2020-01-01"),
        draft(
            funds=("Alba Due",), day="2022-01-01", former={"Alba Due": "Alba Uno"}, classes=("A", "B", "C")
        ),
        draft(funds=("Alba Tre",), day="2024-01-01", former={"Alba Tre": "Alba Due"}),
    ]
    for place in order:
        save(store, texts[place])
    assert [fund.name for fund in store.funds()] == ["Alba Tre"]
    assert [version.effective_date.year for version in store.versions("Alba Uno")] == [2020, 2022, 2024]
    assert store.lookup("Alba Tre", as_of=date(2021, 1, 1)).fund.name == "Alba Uno"
    assert query("SELECT count(*) FROM regulations") == [(1,)]


def test_a_new_fund_may_take_over_an_old_name(store):
    (old,) = save(store).fund_ids
    amended = draft(funds=(FUND, "Valdombra Cedola"), former={"Valdombra Cedola": FUND}, day=LATER)
    new, renamed = save(store, amended).fund_ids
    assert renamed == old != new == store.fund_id(FUND)


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize(
    ("first", "second", "outcome"),
    [
        ({}, {"manager": "VALDOMBRA S.G.R.p.A.", "body": OTHER_BODY}, "version"),
        ({}, {"funds": (FUND, "Valdombra Due", "Valdombra Tre")}, "version"),
        ({}, {"manager": RIVAL}, "version"),
        ({}, {"manager": ""}, "version"),
        (
            {"funds": GENERIC},
            {"funds": GENERIC, "manager": RIVAL, "body": f"{BODY} Subentra a {MANAGER}"},
            "version",
        ),
        ({}, {"funds": ("Valdombra Reddito II",)}, "regulation"),
        ({"funds": GENERIC}, {"funds": GENERIC, "manager": RIVAL, "body": OTHER_BODY}, "regulation"),
        ({"funds": GENERIC}, {"funds": GENERIC, "manager": RIVAL}, "doubt"),
        ({}, {"manager": RIVAL, "body": OTHER_BODY}, "doubt"),
        ({}, {"funds": ("Aquilone",), "aside": f", un tempo noto come {FUND}"}, "doubt"),
        ({}, {"funds": ("Aquilone",), "aside": f", diverso da {FUND}", "body": OTHER_BODY}, "regulation"),
        ({}, {"manager": RIVAL, "day": "2024-01-01"}, "doubt"),
        ({"funds": (FUND, "Due", "Tre")}, {"funds": (FUND, "Quattro", "Cinque")}, "doubt"),
    ],
)
def test_which_regulation_a_text_belongs_to(store, first, second, outcome, reverse):
    one, other = (draft(**first), draft(**{"day": LATER} | second))[:: -1 if reverse else 1]
    save(store, one)
    if outcome == "doubt":
        with pytest.raises(IdentityInDoubt, match=r"nuovo\.txt.*--version-of '#1'.*--new"):
            save(store, other, "nuovo.txt")
        assert len(store.files()) == 1
        store.remove(save(store, other, new=True).document_id)
        assert save(store, other, version_of="#1").outcome == "version"
    else:
        assert save(store, other).outcome == outcome


def test_another_format_is_the_same_version_and_the_better_reading_is_used(store):
    scan = draft(body=BODY.replace("quotati", "quotatl"), day=None, page_count=2, ocr_pages=(1, 2))
    save(store, scan, "scansione.pdf")
    word = save(store, draft(), "testo.docx")
    assert (word.outcome, save(store, draft(), "altro nome.txt").outcome) == ("copy", "copy")
    (version,) = store.versions(FUND)
    assert (version.file_name, len(version.files), version.effective_date) == (
        "testo.docx",
        3,
        date(2024, 1, 1),
    )
    store.remove(word.document_id)
    assert store.lookup(FUND).version.file_name == "altro nome.txt"


@pytest.mark.parametrize("name", ["b.txt", "b.pdf"])
def test_a_different_text_of_the_same_date_is_used_with_a_warning(store, name):
    save(store, name="a.txt")
    assert save(store, draft(fee="2"), name).outcome == "version"
    found = store.lookup(FUND)
    assert found.share_class("A").management_fee.pct.value == 2
    assert f"{name} is used" in found.warnings[0]


def test_an_undated_amendment_needs_a_date(store):
    save(store)
    with pytest.raises(IdentityInDoubt, match="--effective"):
        save(store, draft(day=None, fee="2"))
    saved = save(store, draft(day=None, fee="2"), effective=date(2023, 1, 1))
    assert (saved.version.number, saved.version.date_source) == (1, "given")
    assert save(store, draft(day=None, fee="2"), effective=date(2025, 1, 1)).outcome == "redated"
    assert store.lookup(FUND).share_class("A").management_fee.pct.value == 2


def test_an_undated_first_text_counts_as_the_oldest(store):
    save(store, draft(day=None))
    assert store.lookup(FUND).warnings == ()
    assert "has no date" in save(store, draft(fee="2")).warnings[0]
    assert store.lookup(FUND, as_of=date(2020, 1, 1)).share_class("A").management_fee.pct.value == Decimal(
        "1.5"
    )


def test_the_approval_date_stands_in_for_a_missing_effective_date(store):
    save(store)
    saved = save(store, draft(day=None, fee="2", terms={"approval_date": date(2025, 2, 3)}))
    assert (saved.version.number, saved.version.date_source) == (2, "approval")
    assert "approval date" in store.lookup(FUND).warnings[0]


def test_an_unstated_rename_is_given_with_an_option(store):
    (fund_id,) = save(store).fund_ids
    renamed = draft(funds=("Aquilone",), day=LATER)
    with pytest.raises(IdentityInDoubt, match="no stored fund is called"):
        save(store, renamed, renamed={"Sconosciuto": "Aquilone"})
    assert save(store, renamed, renamed={FUND: "Aquilone"}).fund_ids == (fund_id,)


def test_a_nearly_equal_name_is_asked_about(store):
    ids = save(store, draft(funds=(FUND, "Valdombra Orizzonte"))).fund_ids
    amended = draft(funds=(FUND, "Valdombra Orizzonti"), day=LATER)
    with pytest.raises(IdentityInDoubt, match="--renamed 'Valdombra Orizzonte=Valdombra Orizzonti'"):
        save(store, amended)
    assert save(store, amended, renamed={"Valdombra Orizzonte": "Valdombra Orizzonti"}).fund_ids == ids


def test_removing_a_version_restores_the_one_before(store):
    save(store)
    mistake = save(store, draft(funds=("Aquilone",), former={"Aquilone": FUND}, day=LATER))
    store.remove(mistake.document_id)
    assert [(f.name, f.version, f.in_force) for f in store.funds()] == [(FUND, 1, True)]


def test_options_that_a_stored_file_contradicts_are_refused(store):
    save(store)
    apart = draft(funds=("Aquilone",), day=LATER)
    document_id = save(store, apart).document_id
    for options in ({"version_of": FUND}, {"renamed": {FUND: "Aquilone"}}):
        with pytest.raises(IdentityInDoubt, match=f"already stored.*remove {document_id}"):
            save(store, apart, **options)
    store.remove(document_id)
    outcomes = [save(store, apart, version_of=FUND, renamed={FUND: "Aquilone"}).outcome for _ in range(2)]
    assert outcomes == ["version", "unchanged"]


def test_texts_whose_fund_name_was_not_found_are_not_versions_of_each_other(store):
    def unnamed(**options):
        regulation = draft(funds=("No name",), **options)
        return regulation.model_copy(
            update={"funds": (regulation.funds[0].model_copy(update={"evidence": None}),)}
        )

    save(store, unnamed())
    assert save(store, unnamed(day=LATER, body=OTHER_BODY)).outcome == "regulation"
    with pytest.raises(IdentityInDoubt):
        save(store, unnamed(day=LATER))
