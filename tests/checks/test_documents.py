"""Whole documents: the known faults are found, and sound clauses pass."""

import pytest

from regolario.corpus import DOCUMENTS
from regolario.extract.readers import SUFFIXES

# For each real regulation: the kind of each fault, and how the citations of its clauses end.
KNOWN = {
    "intra-2008": [
        ("misdirected_reference", "4.2.6"),
        ("misdirected_reference", "4.3.3"),
        ("dangling_reference", "4.4.2"),
        ("table_gap", "3.2.1"),
    ],
    "soprarno-2018": [
        ("conflict", "4.2.1"),
        ("duplicate_number", "3.6"),
        ("duplicate_number", "3.7"),
        ("name_variant", "3.1.2.1"),
    ],
    "fondaco-2022": [("conflict", "8.3"), ("conflict", "9.3")],
    "sella-2025": [("duplicate_number", "3.1(2)")],
}


@pytest.mark.parametrize(
    "name",
    [
        *(f"real/{name}.txt" for name in KNOWN),
        "formats/intra-2008.word.docx",
        "formats/soprarno-2018.office.pdf",
        "formats/fondaco-2022.columns.pdf",
    ],
)
def test_the_faults_of_a_real_regulation(shared, faults_of, name):
    path = shared / name
    known = KNOWN[path.name.split(".")[0]]
    found = [(f.kind, [place.clause for place in f.evidence]) for f in faults_of(path.read_bytes(), name)]
    for kind, ending in known:
        assert any(
            kind == other and clause.endswith(ending) for other, clauses in found for clause in clauses
        )
    assert [kind for kind, _ in found if kind != "conflict"] == [k for k, _ in known if k != "conflict"]


@pytest.mark.parametrize(
    "path",
    sorted(path for path in DOCUMENTS.iterdir() if path.suffix in SUFFIXES),
    ids=lambda path: path.name,
)
def test_the_corpus_has_no_faulty_reference_number_or_name(faults_of, path):
    # The shorter samples do leave out mandatory clauses.
    kinds = {finding.kind for finding in faults_of(path.read_bytes(), path.name)}
    assert kinds <= {"missing_content", "conflict", "table_gap"}
