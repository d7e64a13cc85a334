"""The validated models of a regulation, the term catalogue and the flat view. No I/O."""

from regolario.schema.display import format_euros, format_term, format_value
from regolario.schema.errors import NotARegulation, RegolarioError, UnreadableFile
from regolario.schema.evidence import Box, Candidate, Evidence, Review, State, Term
from regolario.schema.flat import Row, effective_value, flat_rows, plain
from regolario.schema.regulation import Clause, Finding, FindingKind, Fund, Regulation
from regolario.schema.share_class import CATALOGUE, TOPICS, ShareClass, TermSpec
from regolario.schema.units import Unit

__all__ = [
    "CATALOGUE",
    "TOPICS",
    "Box",
    "Candidate",
    "Clause",
    "Evidence",
    "Finding",
    "FindingKind",
    "Fund",
    "NotARegulation",
    "RegolarioError",
    "Regulation",
    "Review",
    "Row",
    "ShareClass",
    "State",
    "Term",
    "TermSpec",
    "Unit",
    "UnreadableFile",
    "effective_value",
    "flat_rows",
    "format_euros",
    "format_term",
    "format_value",
    "plain",
]
