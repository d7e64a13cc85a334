import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from store.drafts import FUND, draft, numbered, save

from regolario.db import Store, search

TEXTS = (
    "Il calcolo dell’incentivo è annuale.",
    "Le commissioni sono pari all'1,50% oltre 10.000 euro.",
    "Si applica l'articolo 15; la società può <b>sospendere</b>.",
    "Gli oneri sono a carico delle banche e dei depositari.",
    "Premessa. " + "parola " * 100 + "Il tasso di liquidità è fisso. " + "coda " * 100,
)


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    with Store(tmp_path_factory.mktemp("search") / "r.db", create=True) as store:
        save(store, draft().model_copy(update={"clauses": numbered(TEXTS)}))
        yield store


@pytest.mark.parametrize(
    ("typed", "index", "marked"),
    [
        ("dell'incentivo", 0, "incentivo"),
        ("incentivi", 0, "incentivo"),
        ("1,50", 1, "1,50"),
        ("1.5%", 1, "1,50"),
        ("10000", 1, "10.000"),
        ("la commissione", 1, "commissioni"),
        ("art.15", 2, "articolo 15"),
        ("SOCIETA'", 2, "società"),
        ("socie\u0301ta", 2, "società"),
        ("banca", 3, "banche"),
        ("depositario", 3, "depositari"),
        ('"a carico delle"', 3, "a carico delle"),
        ("art. 5", 4, "Art. 5"),
        ("liquidita", 4, "liquidità"),
    ],
)
def test_search_finds_and_marks(library, typed, index, marked):
    (hit,) = library.search(typed).hits
    text = library.clause(hit.document_id, index).text
    assert hit.clause_index == index
    assert [s.text for s in hit.snippet if s.matched] == [text[a:b] for a, b in hit.matches] == [marked]
    snippet = "".join(segment.text for segment in hit.snippet).strip("… ")
    assert snippet in text
    assert len(snippet) < 400


@pytest.mark.parametrize("typed", ["", "?!", "1,05", "tassa", "incentivo banche", '"carico a"'])
def test_search_finds_nothing_else(library, typed):
    assert library.search(typed).hits == ()


@settings(derandomize=True, deadline=None, max_examples=150)
@given(
    st.text() | st.lists(st.sampled_from([*"\"'()*^:-+{}, ", "NEAR", "OR", "art", "1", "oneri"])).map("".join)
)
def test_any_query_is_valid(library, typed):
    assert library.search(typed).total <= len(TEXTS)


def test_scope_and_paging(store, monkeypatch):
    save(store)
    save(store, draft(day="2025-01-01", fee="2"))
    save(store, draft(funds=("Aquilone",)))
    assert store.search("bollo").total == 2
    assert [hit.document_id for hit in store.search("bollo", fund=FUND).hits] == [2]
    pages = [store.search("bollo", all_versions=True, limit=2, offset=offset).hits for offset in (0, 2)]
    assert sorted(hit.document_id for page in pages for hit in page) == [1, 2, 3]
    monkeypatch.setattr(search, "_MOST_RANKED", 1)
    assert store.search("bollo").capped
