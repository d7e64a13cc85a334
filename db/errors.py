"""What the store refuses."""

from regolario.schema import RegolarioError


class StoreError(RegolarioError):
    """The database itself cannot be used: foreign, newer, damaged, busy or full."""


class NoDatabase(StoreError):
    """Nothing has been ingested at this path yet."""


class NotFound(RegolarioError):
    """No stored fund, class, document, clause or finding answers to the name or number."""


class Ambiguous(NotFound):
    """Several things answer to the name; each of `choices` would select one."""

    def __init__(self, message: str, choices: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.choices = choices


class IdentityInDoubt(RegolarioError):
    """It is unclear which regulation or version a text is; the message names the option that says so."""


class InvalidCorrection(RegolarioError):
    """A correction, a dismissal or a file of them that cannot be accepted."""
