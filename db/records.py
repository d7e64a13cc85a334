"""What the store hands back about versions and funds."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal

from regolario.db.errors import Ambiguous, NotFound
from regolario.db.names import class_key
from regolario.schema import Fund, Regulation, ShareClass


@dataclass(frozen=True)
class StoredFile:
    document_id: int
    name: str
    size_bytes: int
    sha256: str
    ingested_at: datetime
    unread_pages: tuple[int, ...]


@dataclass(frozen=True)
class Version:
    """One text of a regulation, in one or more `files`; terms are read from the one of `document_id`.

    Numbers follow the dates, so they shift when an older text arrives; `document_id` never changes meaning.
    """

    regulation_id: int
    number: int
    title: str
    manager: str | None
    effective_date: date | None
    date_source: Literal["stated", "given", "approval"] | None
    replaced_on: date | None
    document_id: int
    file_name: str
    files: tuple[StoredFile, ...]

    @property
    def since(self) -> str:
        return f"in force from {self.effective_date}" if self.effective_date else "undated"

    def __str__(self) -> str:
        return f"version {self.number} ({self.since})"


@dataclass(frozen=True)
class Saved:
    """What saving a file did: a new `regulation`, a new `version`, a `copy` of one, or nothing."""

    outcome: Literal["regulation", "version", "copy", "redated", "unchanged"]
    document_id: int
    version: Version
    fund_ids: tuple[int, ...]
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class FundEntry:
    """A line of the list of funds. One that is not `in_force` is described by its nearest version."""

    fund_id: int
    name: str
    manager: str | None
    classes: tuple[str, ...]
    regulation_id: int
    document_id: int
    version: int
    effective_date: date | None
    in_force: bool


@dataclass(frozen=True)
class FundVersion:
    """A fund as one version of its regulation has it, with corrections applied."""

    fund_id: int
    fund: Fund
    regulation: Regulation
    version: Version
    warnings: tuple[str, ...] = ()

    def share_class(self, name: str | None = None) -> ShareClass:
        """The class of this name, matched forgivingly; without a name, the only class."""
        classes = self.fund.classes
        wanted = class_key(name)
        matches = (
            [c for c in classes if c.name == name]
            or [c for c in classes if class_key(c.name).replace(" ", "") == wanted.replace(" ", "")]
            or [c for c in classes if set(wanted.split()) <= set(class_key(c.name).split())]
        )
        if len(matches) == 1:
            return matches[0]
        names = tuple(c.name for c in matches or classes if c.name)
        if matches:
            raise Ambiguous(
                f"{self.fund.name} has several classes; choose with --class: {', '.join(names)}", names
            )
        known = f"its classes are {', '.join(names)}" if names else "it has no classes"
        raise NotFound(f"{self.fund.name} has no class '{name}': {known}")
