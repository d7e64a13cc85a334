"""Sample clauses, training, and the model's say in a reading."""

from decimal import Decimal
from pathlib import Path

import pytest

from regolario.extract.learned import model, second_reading
from regolario.extract.learned.cases import KINDS
from regolario.extract.learned.samples import read_sample, sample_texts
from regolario.extract.learned.training import examples_in, train_all
from regolario.schema import CATALOGUE, FindingKind

CLAUSES = Path(__file__).resolve().parents[2] / "corpus" / "clauses"
# Words that the vocabulary will never have, so that only the model can read them.
LESSONS = {
    "L'obolo del timoniere è [[{}|management_fee_pct]].": "management_fee_pct",
    "La decima del guardiano è [[{}|depositary_fee_pct]].": "depositary_fee_pct",
    "Il fogliame cresce da [[{}|equity_min_pct]] in avanti.": "equity_min_pct",
    "Il fogliame si pota a [[{}|equity_max_pct]] per prudenza.": "equity_max_pct",
    "La marea copre {} della spiaggia.": model.NO_TERM,
}
HEADING = "Spese a carico del Fondo"


def sample(lesson, rate):
    return read_sample(f"## {HEADING}\n\n{lesson.format(rate)}")


def chances(classifier, lesson):
    ((_, example),) = examples_in(sample(lesson, "1,37%"))
    return classifier.chances(example.features)


@pytest.fixture(scope="module")
def trained():
    rates = [f"{whole},{part}%" for whole in range(3) for part in (1, 5, 8)]
    return train_all(sample(lesson, rate) for lesson in LESSONS for rate in rates)


def test_marks_are_taken_out_of_the_text_and_placed_in_it():
    found = read_sample(
        "## Ordini\n\n**Tutti** entro le [[ore 13|subscription_cutoff, redemption_cutoff]].\n\n"
        "| Voce | Misura |\n|---|---|\n| Ingresso | [[non prevista|entry_fee_pct=0]] |"
    )
    text = found.passages[0].source.text
    assert "[[" not in text
    assert [(text[start:end], labels) for (start, end), labels in found.marks] == [
        ("ore 13", ["subscription_cutoff", "redemption_cutoff"]),
        ("non prevista", ["entry_fee_pct=0"]),
    ]


def test_an_unmarked_figure_is_an_example_of_no_term():
    found = read_sample("Alla SGR va l'[[1,2%|management_fee_pct]], di cui il 30% alla rete.")
    assert [(kind, set(example.terms)) for kind, example in examples_in(found)] == [
        ("percent", {"management_fee_pct"}),
        ("percent", set()),
    ]


def test_a_file_holds_several_samples(tmp_path):
    (tmp_path / "b.md").write_text("terzo\n====\n", "utf-8")
    (tmp_path / "a.md").write_text("primo\n====\nsecondo", "utf-8")
    assert [text.strip() for text in sample_texts(tmp_path)] == ["primo", "secondo", "terzo"]


def test_every_sample_of_the_corpus_is_read_and_names_known_terms():
    """Training passes over a sample whose marks cannot be placed, and learns a misspelt term as a new one."""
    samples = {text: read_sample(text) for text in sample_texts(CLAUSES)}
    assert samples
    assert [text for text, found in samples.items() if found is None] == []
    labels = {label for found in samples.values() for _, labels in found.marks for label in labels}
    assert {label.partition("=")[0] for label in labels} <= CATALOGUE.keys()


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_few_samples_are_learned(trained, lesson):
    found = chances(trained["percent"], lesson)
    assert max(found, key=found.get) == LESSONS[lesson]


def test_saved_weights_load_back(trained, tmp_path, monkeypatch):
    monkeypatch.setattr(model, "WEIGHTS", tmp_path / "weights.npz")
    model.save(trained, model.WEIGHTS)
    loaded = model.classifier_of.__wrapped__("percent")
    for lesson in LESSONS:
        assert chances(loaded, lesson) == pytest.approx(chances(trained["percent"], lesson), abs=0.005)


@pytest.mark.parametrize("kind", KINDS)
def test_the_shipped_weights_name_only_terms_of_the_catalogue(kind):
    terms = {term.removesuffix("=0") for term in model.classifier_of(kind).terms}
    assert terms
    assert terms <= CATALOGUE.keys()


@pytest.fixture
def read_with_model(read_clause, trained, monkeypatch):
    monkeypatch.setattr(
        second_reading, "classifier_of", lambda kind: trained.get(kind) or model.classifier_of(kind)
    )

    def read(text):
        regulation = read_clause.__wrapped__(HEADING, text)
        kinds = {finding.kind for finding in regulation.findings} - {FindingKind.TERM_NOT_FOUND}
        value = regulation.funds[0].classes[0].term("management_fee_pct").value
        return value, kinds - {FindingKind.MISSING_CONTENT}

    return read


def test_the_model_fills_a_gap_and_the_value_is_listed_as_inferred(read_with_model):
    assert read_with_model("L'obolo del timoniere è 1,37%.") == (
        Decimal("1.37"),
        {FindingKind.INFERRED_VALUE},
    )


def test_the_model_never_overrules_a_rule(read_with_model):
    text = "La commissione di gestione è dell'1,2% annuo.\n\nL'obolo del timoniere è 1,37%."
    assert read_with_model(text) == (Decimal("1.2"), {FindingKind.UNREAD_FIGURE})


def test_the_model_reads_nothing_from_an_example(read_with_model):
    assert read_with_model("Ad esempio, l'obolo del timoniere è 1,37%.") == (None, set())
