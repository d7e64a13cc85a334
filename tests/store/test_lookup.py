from datetime import date

import pytest
from store.drafts import FUND, OTHER_BODY, draft, save

from regolario.db import Ambiguous, NotFound

NAMES = ("Alba Liquidità", "Alba Reddito", "Alba Reddito Più", "Alba Traguardo 2030", "Alba Traguardo III")


@pytest.fixture
def family(store):
    save(
        store,
        draft(funds=NAMES, classes=("Classic A", "Classic B", "I", "Ca", "CA"), former={NAMES[0]: "Tesoro"}),
    )
    return store


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("alba liquidita", NAMES[0]),
        ("Fondo ALBA  Liquidita'", NAMES[0]),
        ("tesoro", NAMES[0]),
        ("liquid", NAMES[0]),
        ("alba likuidita", NAMES[0]),
        ("Alba Reddito", NAMES[1]),
        ("albareddito", NAMES[1]),
        ("Valdombra Alba Reddito", NAMES[1]),
        ("reddito piu", NAMES[2]),
        ("2030", NAMES[3]),
        ("#5", NAMES[4]),
        (5, NAMES[4]),
    ],
)
def test_names_are_matched_forgivingly(family, typed, name):
    assert family.lookup(typed).fund.name == family.lookup(typed, alone=True).fund.name == name


@pytest.mark.parametrize("typed", ["Alba Traguardo 2031", "Alba Traguardo II", "", "%", "#99", "Alba Azioni"])
def test_another_fund_is_never_taken_for_a_misspelling(family, typed):
    with pytest.raises(NotFound):
        family.lookup(typed)


def test_each_choice_of_an_ambiguous_name_selects_one_fund(store):
    save(store, draft(funds=("Bilanciato",)))
    save(store, draft(funds=("Bilanciato",), manager="Roccaspina SGR", body=OTHER_BODY))
    with pytest.raises(Ambiguous, match=r"Roccaspina.*Valdombra") as refusal:
        store.lookup("bilanciato")
    assert [store.fund_id(choice) for choice in refusal.value.choices] == [2, 1]
    assert store.fund_id("roccaspina bilanciato") == 2


@pytest.mark.parametrize(
    ("typed", "name"),
    [("classic-b", "Classic B"), ("b", "Classic B"), ("Quote di classe i", "I"), ("CA", "CA")],
)
def test_class_names_are_forgiving(family, typed, name):
    assert family.lookup(1).share_class(typed).name == name


@pytest.mark.parametrize("typed", [None, "classic", "ca", "Z"])
def test_an_unclear_class_is_refused_with_the_choices(family, typed):
    with pytest.raises(NotFound, match=r"Classic B|Ca, CA"):
        family.lookup(1).share_class(typed)


@pytest.mark.parametrize(
    ("day", "number", "warning"),
    [
        ("2019-05-05", 1, "before the first"),
        ("2023-12-31", 1, ""),
        ("2024-01-01", 2, "applies from 2190-01-01"),
    ],
)
def test_the_version_in_force_is_used(store, day, number, warning):
    for effective in ("2190-01-01", "2020-01-01", "2024-01-01"):
        save(store, draft(day=effective))
    found = store.lookup(FUND, as_of=date.fromisoformat(day))
    assert found.version.number == number
    assert len(found.warnings) == bool(warning)
    assert warning in "".join(found.warnings)
    assert store.lookup(FUND).version.number == 2


def test_closed_and_added_funds(store):
    save(store, draft(funds=(FUND, "Valdombra Chiuso"), day="2020-01-01"))
    save(store, draft(funds=(FUND, "Valdombra Aperto"), day="2024-01-01"))
    with pytest.raises(NotFound, match=r"last in version 1.*--as-of"):
        store.lookup("chiuso")
    assert store.lookup("chiuso", document_id=1).fund == store.lookup("chiuso", as_of=date(2021, 1, 1)).fund
    assert "before the first" in store.lookup("aperto", as_of=date(2021, 1, 1)).warnings[0]
    assert [(f.name, f.in_force) for f in store.funds()] == [
        ("Valdombra Aperto", True),
        ("Valdombra Chiuso", False),
        (FUND, True),
    ]


def test_unread_pages_are_warned_of(store):
    assert "unread pages (2)" in save(store, draft(page_count=3, unread_pages=(2,))).warnings[0]
    assert "unread pages (2)" in store.lookup(FUND).warnings[0]
