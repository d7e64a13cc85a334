"""Findings as a person reads them, and as JSON."""

import textwrap
from collections.abc import Collection, Iterable, Sequence
from difflib import SequenceMatcher
from itertools import groupby
from typing import Any

import click

from regolario.cli.common import one_line
from regolario.schema import Evidence, Finding, FindingKind

_TITLES = {
    FindingKind.DANGLING_REFERENCE: "References to clauses that do not exist",
    FindingKind.MISDIRECTED_REFERENCE: "References to the wrong clause",
    FindingKind.DUPLICATE_NUMBER: "Numbers used twice",
    FindingKind.CONFLICT: "Conflicting values",
    FindingKind.NAME_VARIANT: "Names spelled in more than one way",
    FindingKind.DIGITS_AGAINST_WORDS: "Digits that disagree with their words",
    FindingKind.TABLE_GAP: "Gaps in fee tables",
    FindingKind.TABLE_OVERLAP: "Overlaps in fee tables",
    FindingKind.MISSING_CONTENT: "Mandatory content not found",
    FindingKind.UNREAD_PAGE: "Unread pages",
    FindingKind.INFERRED_VALUE: "Inferred values, to confirm",
    FindingKind.TERM_NOT_FOUND: "Expected terms not found",
    FindingKind.UNREAD_FIGURE: "Unread figures",
}
NOT_UNDERSTOOD = (
    FindingKind.UNREAD_PAGE,
    FindingKind.INFERRED_VALUE,
    FindingKind.TERM_NOT_FOUND,
    FindingKind.UNREAD_FIGURE,
)
FAULTS = tuple(kind for kind in _TITLES if kind not in NOT_UNDERSTOOD)

_EXCERPT = 200
_WIDTH = 110


def of_kinds(findings: Collection[Finding], kinds: Iterable[FindingKind]) -> list[Finding]:
    """In the order of `kinds`."""
    return [finding for kind in kinds for finding in findings if finding.kind is kind]


def cited(places: Sequence[Evidence]) -> str:
    clauses = dict.fromkeys(place.clause + (f", p. {place.page}" if place.page else "") for place in places)
    return "; ".join(clauses) + " (OCR)" * any(place.ocr for place in places)


def _excerpt(quote: str, message: str) -> str:
    """The stretch of a long quote around the words that the message repeats."""
    quote = " ".join(quote.replace("\t", " | ").replace("\n", " / ").split())
    if len(quote) <= _EXCERPT:
        return quote
    middle = SequenceMatcher(None, quote, message, autojunk=False).find_longest_match().a
    start = max(min(middle - _EXCERPT // 2, len(quote) - _EXCERPT), 0)
    words = quote[start : start + _EXCERPT].split(" ")
    if start:
        words[0] = "…"
    if start + _EXCERPT < len(quote):
        words[-1] = "…"
    return " ".join(words)


def _echo_finding(finding: Finding) -> None:
    where = f"{cited(finding.evidence)}: " if finding.evidence else ""
    funds = f" [{', '.join(finding.funds)}]" if finding.funds else ""
    click.echo(one_line(f"  {where}{finding.message}{funds}"))
    for quote in dict.fromkeys(place.quote for place in finding.evidence):
        if quote not in finding.message:
            excerpt = f"“{one_line(_excerpt(quote, finding.message))}”"
            lines = textwrap.wrap(excerpt, _WIDTH, break_on_hyphens=False)
            click.secho(textwrap.indent("\n".join(lines), " " * 6), dim=True)


def echo_findings(title: str, findings: Iterable[Finding], *, first: bool = False) -> None:
    click.secho("\n" * (not first) + f"== {title} ==", bold=True)
    for kind, alike in groupby(findings, key=lambda finding: finding.kind):
        click.secho(f"\n{_TITLES[kind]}", bold=True)
        for finding in alike:
            _echo_finding(finding)


def as_record(finding: Finding) -> dict[str, Any]:
    return {
        "kind": finding.kind.value,
        "message": finding.message,
        "clauses": list(dict.fromkeys(place.clause for place in finding.evidence)),
        "term": finding.term,
        "funds": list(finding.funds),
        "evidence": [
            place.model_dump(include={"clause", "page", "quote", "ocr"}) for place in finding.evidence
        ],
    }
