"""`terms` and `check`, which read one file and need no database."""

from pathlib import Path

import click

from regolario.api.reading import read
from regolario.cli.common import counted, echo_json, json_option, warn
from regolario.cli.finding_list import FAULTS, NOT_UNDERSTOOD, as_record, echo_findings, of_kinds
from regolario.cli.term_list import echo_terms
from regolario.schema import FindingKind, Regulation, flat_rows

# The findings that put a listed value in doubt, or point to one that is not listed.
_TO_REVIEW = (FindingKind.CONFLICT, FindingKind.DIGITS_AGAINST_WORDS, *NOT_UNDERSTOOD)

_file_argument = click.argument("file", type=click.Path(path_type=Path, readable=False))
_force_option = click.option("--force", is_flag=True, help="Read a file that seems to be no regulation.")


def _warnings(regulation: Regulation) -> list[str]:
    warnings = [finding.message for finding in of_kinds(regulation.findings, (FindingKind.UNREAD_PAGE,))]
    if scanned := len(regulation.ocr_pages):
        warnings.append(f"{counted(scanned, 'page')} read by OCR; check their values against the original")
    return warnings


@click.command()
@_file_argument
@_force_option
@json_option
def terms(file: Path, force: bool, as_json: bool) -> None:
    """List the terms of the regulation in FILE, each with its clause, then what needs review.

    The JSON has a row for each fund, share class and term.
    """
    regulation = read(file, force=force)
    to_review = of_kinds(regulation.findings, _TO_REVIEW)
    warn(_warnings(regulation))
    if as_json:
        echo_json(list(flat_rows(regulation)))
        if to_review:
            warn([f"{counted(len(to_review), 'item')} to review; `regolario check` lists them"])
        return
    echo_terms(regulation)
    echo_findings(f"To review: {counted(len(to_review), 'item')}", to_review)
    if faults := [f for f in regulation.findings if f.kind not in _TO_REVIEW]:
        click.echo(f"\n`regolario check` also lists {counted(len(faults), 'fault')} in the drafting.")


@click.command()
@_file_argument
@_force_option
@json_option
def check(file: Path, force: bool, as_json: bool) -> None:
    """Find faults in the drafting of the regulation in FILE, then list what was not understood."""
    regulation = read(file, force=force)
    faults, unread = (of_kinds(regulation.findings, kinds) for kinds in (FAULTS, NOT_UNDERSTOOD))
    warn(_warnings(regulation))
    if as_json:
        echo_json([as_record(finding) for finding in (*faults, *unread)])
        return
    echo_findings(f"Drafting: {counted(len(faults), 'fault')} found", faults, first=True)
    echo_findings(f"Not understood: {counted(len(unread), 'item')}", unread)
