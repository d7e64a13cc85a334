"""The real regulations against their keys. tests/evaluation holds the corpus to its baseline."""

import shutil
import subprocess

import pytest

from regolario.evaluation import Tally, Verdict, evaluate_document, keyed_documents


def reads_italian():
    return shutil.which("tesseract") and b"ita" in subprocess.check_output(["tesseract", "--list-langs"])


def outcomes(documents, shared):
    return [evaluate_document(*keyed) for keyed in keyed_documents(documents, [shared / "real"])]


def total(found):
    judgements = [judgement for outcome in found for judgement in outcome.judgements]
    return Tally.of(judgements, 0, sum(len(outcome.key.expected) for outcome in found))


def test_the_real_texts_are_read_without_a_fault(shared):
    found = outcomes([shared / "real"], shared)
    assert [j for outcome in found for j in outcome.judgements if j.verdict is not Verdict.RIGHT] == []
    assert (total(found).recall, total(found).precision) == (100, 100)
    classes = {(j.place.fund, j.place.share_class) for outcome in found for j in outcome.judgements}
    assert (len({fund for fund, _ in classes}), len(classes)) == (9, 19)


def test_the_real_texts_as_pdf_and_word(shared):
    documents = [path for path in sorted((shared / "formats").iterdir()) if ".scan." not in path.name]
    tally = total(outcomes(documents, shared))
    assert tally.recall >= 98
    assert tally.precision >= 99.5


@pytest.mark.skipif(not reads_italian(), reason="Tesseract with Italian is not installed")
def test_a_real_text_as_a_scan(shared):
    tally = total(outcomes(sorted(shared.glob("formats/*.scan.pdf")), shared))
    assert tally.recall >= 90
    assert tally.precision >= 98
