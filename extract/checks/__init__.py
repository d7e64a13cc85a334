"""Faults in the drafting of a regulation, found by general rules."""

from regolario.extract.binding.passage import Passage
from regolario.extract.checks.spelling import digits_against_words
from regolario.extract.names.funds import NamedFund
from regolario.extract.source import Source
from regolario.schema import Finding, Fund

__all__ = ["drafting_faults"]


def drafting_faults(
    source: Source, named_funds: list[NamedFund], funds: tuple[Fund, ...], passages: list[Passage]
) -> list[Finding]:
    return [*digits_against_words(source)]
