"""Why a calculation gives no result."""

from regolario.schema import Evidence, RegolarioError


class Refusal(RegolarioError):
    """The regulation does not allow what was asked. `term` names the rule and `evidence` locates it."""

    def __init__(self, message: str, *, term: str, evidence: tuple[Evidence, ...] = ()) -> None:
        super().__init__(message)
        self.term = term
        self.evidence = evidence


class MissingTerm(Refusal):
    """No rule applies: a term that is needed was not found, or the text's silence cannot be trusted."""


class ConflictingTerm(Refusal):
    """Two rules apply: the text gives the term more than one value."""
