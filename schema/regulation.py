"""A regulation: its funds, its clauses, and what needs a person's eye."""

from datetime import date
from enum import StrEnum
from typing import Self

from pydantic import Field, NonNegativeInt, PositiveInt, model_validator

from regolario.schema.evidence import Evidence, Frozen
from regolario.schema.share_class import ShareClass


class Clause(Frozen):
    """A numbered or headed passage, without its sub-clauses.

    `text` begins with the clause's own number and stands at `start` in the document's text.
    Its paragraphs and table rows are lines; the cells of a row are separated by tabs.
    """

    index: NonNegativeInt
    citation: str
    number: str = ""
    heading: str = ""
    topic: str = "other"
    parent: NonNegativeInt | None = None
    start: NonNegativeInt
    text: str
    page: PositiveInt | None = None


class FindingKind(StrEnum):
    UNREAD_FIGURE = "unread_figure"
    UNREAD_PAGE = "unread_page"
    INFERRED_VALUE = "inferred_value"
    TERM_NOT_FOUND = "term_not_found"
    CONFLICT = "conflict"
    DANGLING_REFERENCE = "dangling_reference"
    MISDIRECTED_REFERENCE = "misdirected_reference"
    DUPLICATE_NUMBER = "duplicate_number"
    NAME_VARIANT = "name_variant"
    DIGITS_AGAINST_WORDS = "digits_against_words"
    TABLE_GAP = "table_gap"
    TABLE_OVERLAP = "table_overlap"
    MISSING_CONTENT = "missing_content"


class Finding(Frozen):
    """Something not understood, or a fault in the drafting. No `funds` means the whole document."""

    kind: FindingKind
    message: str
    evidence: tuple[Evidence, ...] = ()
    term: str | None = None
    funds: tuple[str, ...] = ()


class Fund(Frozen):
    name: str = Field(min_length=1)
    evidence: Evidence | None = None
    former_names: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    classes: tuple[ShareClass, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _class_names_differ(self) -> Self:
        if len({share_class.name for share_class in self.classes}) < len(self.classes):
            raise ValueError(f"{self.name} has two classes of one name")
        return self


class Regulation(Frozen):
    """What was read from one document. While it has `unread_pages`, not found never means absent."""

    title: str
    funds: tuple[Fund, ...]
    clauses: tuple[Clause, ...] = ()
    findings: tuple[Finding, ...] = ()
    page_count: PositiveInt | None = None
    ocr_pages: tuple[PositiveInt, ...] = ()
    unread_pages: tuple[PositiveInt, ...] = ()

    @property
    def effective_date(self) -> date | None:
        """The day from which the text applies; the latest, if its funds differ."""
        days = (c.identity.effective_date.value for fund in self.funds for c in fund.classes)
        return max(filter(None, days), default=None)
