"""Measures the extraction against answer keys, and one run against another."""

from regolario.evaluation.judging import Judgement, Verdict
from regolario.evaluation.runs import Change, changes, load_run, run_json, verdicts_of
from regolario.evaluation.scoring import Outcome, Tally, evaluate_document, keyed_documents, tally_by_term

__all__ = [
    "Change",
    "Judgement",
    "Outcome",
    "Tally",
    "Verdict",
    "changes",
    "evaluate_document",
    "keyed_documents",
    "load_run",
    "run_json",
    "tally_by_term",
    "verdicts_of",
]
