"""A term's value as markup, in each of its states.

Not template macros, which took most of the time of a comparison. Every text passes through `escape`.
"""

from functools import lru_cache
from html import escape
from urllib.parse import urlencode

from markupsafe import Markup

from regolario.schema import Evidence, FindingKind, State
from regolario.web.exports import Cell, Column
from regolario.web.site import Site
from regolario.web.sources import cites

_LONGEST_CITATION = 44
_STYLES = {
    State.STATED: "stated",
    State.NOT_APPLICABLE: "state none",
    State.NOT_FOUND: "state missing",
    State.CONFLICT: "state conflict",
}
_NO_TAG = Markup()
_OCR = ' <span class="tag ocr" title="Read from a scan; nobody has confirmed it">OCR</span>'
_DOUBTS = {
    FindingKind.INFERRED_VALUE: ' <span class="tag inferred_value" title="To confirm">inferred</span>',
    FindingKind.CONFLICT: ' <span class="tag conflict" title="See the review">queried</span>',
}


def citation(text: str) -> str:
    """A bare number would read as part of the value beside it."""
    return f"§\u00a0{text}" if text[:1].isdigit() else text


def clause_title(cited: str, heading: str) -> str:
    """The citation of a clause without a number already holds its heading, perhaps cut short."""
    if heading in cited:
        return citation(cited)
    if cited.endswith("…") and (start := cited.find(heading[:12])) >= 0:
        return cited[:start] + heading
    return f"{citation(cited)} · {heading}"


def doubt(column: Column, name: str | None, place: Evidence | None) -> Markup:
    """The tag of an open finding about the very words that a term was read from."""
    for finding in column.found.regulation.findings:
        if finding.term == name and finding.kind in _DOUBTS and cites(finding.evidence, place):
            return Markup(_DOUBTS[finding.kind])
    return _NO_TAG


def _tags(cell: Cell, column: Column) -> str:
    if review := cell.term.review:
        verdict = "confirmed" if review.confirmed else "corrected"
        return f' <span class="tag {verdict}" title="{escape(cell.remark)}">{verdict}</span>'
    return f"{doubt(column, cell.name, cell.term.evidence)}{_OCR * cell.ocr}"


def _value(cell: Cell, column: Column) -> str:
    silent = cell.term.state is State.NOT_FOUND and cell.term.review
    style, text = ("state unstated", "not stated") if silent else (_STYLES[cell.term.state], cell.text)
    return f'<span class="{style}">{escape(text)}</span>{_tags(cell, column)}'


def tags(cell: Cell, column: Column) -> Markup:
    """Whether a person reviewed it, or else the reasons to check it."""
    return Markup(_tags(cell, column))


def value(cell: Cell, column: Column) -> Markup:
    return Markup(_value(cell, column))


@lru_cache(maxsize=1024)
def _within(document_id: int, share_class: str | None) -> str:
    return urlencode({"document": document_id, **({"class": share_class} if share_class else {})})


def term_url(site: Site, column: Column, name: str) -> str:
    within = _within(column.version.document_id, column.share_class.name)
    return f"{site.root}/fund/{column.found.fund_id}/term/{name}?{within}"


def linked_value(site: Site, cell: Cell, column: Column, *, cited: bool = True) -> Markup:
    """A link to its clause, whose citation follows it."""
    clause = citation(cell.clause) if cited else ""
    if len(clause) > _LONGEST_CITATION:
        clause = f"{clause[:_LONGEST_CITATION]}…"
    source = clause and f' <cite lang="it">{escape(clause)}</cite>'
    address = escape(term_url(site, column, cell.name))
    return Markup(f'<a class="value" href="{address}">{_value(cell, column)}{source}</a>')
