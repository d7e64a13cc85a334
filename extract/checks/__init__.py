"""Faults in the drafting of a regulation, found by general rules.

Where a rule cannot tell a fault from a misreading of the layout, it says nothing.
"""

from regolario.extract.binding.passage import Passage
from regolario.extract.checks.citations import citations_in
from regolario.extract.checks.contents import missing_content
from regolario.extract.checks.contradictions import contradicted_cutoffs, contradicted_generalities
from regolario.extract.checks.fee_tables import gaps_and_overlaps
from regolario.extract.checks.names import name_variants
from regolario.extract.checks.numbering import duplicate_numbers
from regolario.extract.checks.references import faulty_references
from regolario.extract.checks.spelling import digits_against_words
from regolario.extract.checks.targets import Targets
from regolario.extract.names.funds import NamedFund
from regolario.extract.source import Source
from regolario.schema import Finding, Fund

__all__ = ["drafting_faults"]


def drafting_faults(
    source: Source, named_funds: list[NamedFund], funds: tuple[Fund, ...], passages: list[Passage]
) -> list[Finding]:
    targets = Targets(source)
    references = [found for cited in citations_in(source, passages) if (found := targets.resolve(cited))]
    findings = [
        *faulty_references(source, references),
        *duplicate_numbers(source),
        *contradicted_cutoffs(source, references, funds),
        *contradicted_generalities(source, funds),
        *name_variants(source, named_funds, funds),
        *digits_against_words(source),
        *gaps_and_overlaps(source),
        *missing_content(source, funds),
    ]
    return list(dict.fromkeys(findings))
