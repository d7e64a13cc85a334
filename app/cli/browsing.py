"""`funds`, `show`, `versions` and `remove`."""

import os
from dataclasses import asdict
from datetime import date
from pathlib import Path
from typing import Any

import click

from regolario.cli.common import (
    as_of_option,
    class_option,
    counted,
    db_option,
    echo_json,
    echo_table,
    find_fund,
    json_option,
    one_line,
)
from regolario.cli.finding_list import FAULTS, NOT_UNDERSTOOD, cited, echo_findings, of_kinds
from regolario.db import Ambiguous, FundVersion, NotFound, Store, StoredFile
from regolario.schema import (
    CATALOGUE,
    TOPICS,
    Finding,
    ShareClass,
    State,
    Term,
    TermSpec,
    flat_rows,
    format_term,
)


@click.command()
@db_option
@as_of_option
@json_option
def funds(db: Path, as_of: date | None, as_json: bool) -> None:
    """List the stored funds."""
    with Store(db) as store:
        entries = store.funds(as_of=as_of)
    if as_json:
        echo_json(list(map(asdict, entries)))
        return
    echo_table(
        ("No.", "Fund", "Manager", "Text of", "Classes"),
        [
            (
                f"#{entry.fund_id}",
                entry.name + ("" if entry.in_force else " (not in force)"),
                entry.manager or "not found",
                entry.effective_date or "undated",
                ", ".join(entry.classes),
            )
            for entry in entries
        ],
    )


def _described(name: str, term: Term[Any]) -> tuple[str, str]:
    """The value, and where it comes from."""
    places = [term.evidence] if term.evidence else [candidate.evidence for candidate in term.candidates]
    notes = [cited(places)] if places else []
    if term.review:
        notes.append(f"{'confirmed' if term.review.confirmed else 'corrected'} by {term.review.by}")
    return format_term(name, term), "; ".join(notes)


def _term_lines(spec: TermSpec, classes: tuple[ShareClass, ...], every: bool) -> list[tuple[str, str, str]]:
    terms = [share_class.term(spec.name) for share_class in classes]
    noteworthy = any(term.review or term.state is State.CONFLICT for term in terms)
    found = any(term.state is not State.NOT_FOUND for term in terms)
    if not (noteworthy or spec.expected or (found and (every or not spec.detail))):
        return []
    sharing: dict[tuple[str, str], list[str]] = {}
    for share_class, term in zip(classes, terms, strict=True):
        sharing.setdefault(_described(spec.name, term), []).append(share_class.name or "")
    return [
        (spec.label, f"{value} [{', '.join(names)}]" if len(sharing) > 1 else value, source)
        for (value, source), names in sharing.items()
    ]


def _findings(found: FundVersion) -> list[Finding]:
    return [f for f in found.regulation.findings if not f.funds or found.fund.name in f.funds]


def _as_json(found: FundVersion, classes: tuple[ShareClass, ...]) -> dict[str, Any]:
    by_name = {share_class.name: share_class for share_class in classes}
    shown = found.regulation.model_copy(
        update={"funds": (found.fund.model_copy(update={"classes": classes}),)}
    )
    terms = []
    for row in flat_rows(shown):
        review = by_name[row["share_class"]].term(row["term"]).review
        terms.append({**row, "review": review.model_dump() if review else None})
    return {
        "fund": found.fund.name,
        "fund_id": found.fund_id,
        "version": asdict(found.version),
        "terms": terms,
        "findings": [finding.model_dump(mode="json") for finding in _findings(found)],
        "warnings": found.warnings,
    }


@click.command()
@click.argument("fund")
@class_option
@as_of_option
@click.option("--all", "every", is_flag=True, help="Add the detailed terms and the findings to review.")
@db_option
@json_option
def show(
    fund: str, share_class: str | None, as_of: date | None, every: bool, db: Path, as_json: bool
) -> None:
    """Show a fund's terms, each with its clause."""
    found = find_fund(db, fund, as_of)
    classes = (found.share_class(share_class),) if share_class else found.fund.classes
    if as_json:
        echo_json(_as_json(found, classes))
        return
    former = "".join(f" (formerly {name})" for name in found.fund.former_names)
    click.secho(one_line(found.fund.name + former), bold=True)
    click.echo(one_line(f"{found.version.file_name}, {found.version}"))
    if names := [c.name for c in classes if c.name]:
        click.echo(one_line(f"Classes: {', '.join(names)}"))
    for topic, label in TOPICS.items():
        specs = (spec for spec in CATALOGUE.values() if spec.topic == topic)
        if lines := [line for spec in specs for line in _term_lines(spec, classes, every)]:
            click.secho(f"\n{label.en}", bold=True)
            echo_table((), lines, indent="  ")
    if findings := _findings(found):
        title = f"{counted(len(findings), 'finding')} to review"
        if every:
            echo_findings(title, of_kinds(findings, (*FAULTS, *NOT_UNDERSTOOD)))
        else:
            click.secho(f"\n{title} (see --all)", bold=True)


@click.command()
@click.argument("fund")
@db_option
@json_option
def versions(fund: str, db: Path, as_json: bool) -> None:
    """List the versions of a fund's regulation, oldest first."""
    with Store(db) as store:
        stored = store.versions(fund)
    if as_json:
        echo_json(list(map(asdict, stored)))
        return
    sources = {"given": " (given)", "approval": " (approval)"}
    echo_table(
        ("Version", "In force from", "Replaced on", "Document", "File"),
        [
            (
                version.number,
                f"{version.effective_date or 'undated'}{sources.get(version.date_source or '', '')}",
                version.replaced_on,
                file.document_id,
                file.name + ("" if file.document_id == version.document_id else " (copy)"),
            )
            for version in stored
            for file in version.files
        ],
    )


def _find_file(store: Store, document: str) -> StoredFile:
    files = store.files()
    matches = [f for f in files if str(f.document_id) == document]
    if not matches and os.path.isfile(document):
        from regolario.extract.readers import read_file

        document_id = store.document_id(read_file(document))
        matches = [f for f in files if f.document_id == document_id]
    matches = matches or [f for f in files if f.name == document]
    if not matches:
        raise NotFound(f"no stored document is '{document}'; `regolario versions FUND` lists their numbers")
    if len(matches) > 1:
        choices = tuple(f"{f.document_id} ({store.version(f.document_id)})" for f in matches)
        raise Ambiguous(
            f"several documents are called {document}; give a number: {', '.join(choices)}", choices
        )
    return matches[0]


@click.command()
@click.argument("document")
@db_option
def remove(document: str, db: Path) -> None:
    """Remove a document ingested by mistake.

    DOCUMENT is its number in `regolario versions`, its name, or the file itself.
    Corrections made on it are kept, and apply again if it is ingested again.
    """
    with Store(db) as store:
        file = _find_file(store, document)
        store.remove(file.document_id)
    click.echo(one_line(f"Removed {file.name} (document {file.document_id})"))
