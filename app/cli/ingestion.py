"""`ingest` and `reextract`."""

import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from regolario import ingestion
from regolario.cli.common import (
    DATE,
    counted,
    db_option,
    echo_json,
    json_option,
    one_line,
    renamed_option,
    warn,
)
from regolario.corpus import DOCUMENTS
from regolario.db import Saved
from regolario.extract.guarded import DEFAULT_TIMEOUT
from regolario.ingestion import FileResult, Rereading

_OUTCOMES = {
    "regulation": "new regulation",
    "version": "new version",
    "copy": "another file of a stored version",
    "redated": "date changed",
}

_jobs_option = click.option(
    "--jobs", "-j", type=click.IntRange(1, 256), help="Files read at once.  [default: one a core, up to 4]"
)
_timeout_option = click.option(
    "--timeout",
    type=click.FloatRange(0, min_open=True),
    default=DEFAULT_TIMEOUT,
    metavar="SECONDS",
    help=f"Time allowed for one file.  [default: {DEFAULT_TIMEOUT:g}]",
)


@contextmanager
def _progress_bar(label: str) -> Iterator[Callable[[Any, int], None]]:
    """Shown on a terminal only, so that logs hold nothing but the errors."""
    if not sys.stderr.isatty():
        yield lambda result, total: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=None)
        yield lambda result, total: bar.update(task, total=total, advance=1)


def _echo_error(error: str) -> None:
    click.echo(f"Error: {one_line(error)}", err=True)


def _outcome(result: FileResult) -> str:
    return "failed" if result.error else result.saved.outcome if result.saved else "unchanged"


def _described(saved: Saved) -> str:
    """Without the version's number, which a later file of the batch may shift."""
    version = saved.version
    what = (
        "earlier version" if saved.outcome == "version" and version.replaced_on else _OUTCOMES[saved.outcome]
    )
    return f"{what}, {counted(len(saved.fund_ids), 'fund')}, {version.since}"


def _report(results: list[FileResult], as_json: bool) -> None:
    for result in results:
        if result.error:
            _echo_error(result.error)
        elif saved := result.saved:
            if not as_json:
                shown = result.path.name if result.path.parent == DOCUMENTS else result.path
                click.echo(one_line(f"{shown}: {_described(saved)}"))
            warn(saved.warnings)
    if as_json:
        echo_json([{"outcome": _outcome(result), **asdict(result)} for result in results])
        return
    tally = Counter(map(_outcome, results))
    stored = len(results) - tally["unchanged"] - tally["failed"]
    if len(results) > 1 or not tally["failed"]:
        click.echo(f"{stored} stored, {tally['unchanged']} unchanged, {tally['failed']} failed")


@click.command()
@click.argument("paths", nargs=-1, metavar="PATH...", type=click.Path(readable=False, path_type=Path))
@click.option("--corpus", is_flag=True, help="Read the fictional samples that come with Regolario.")
@db_option
@click.option("--force", is_flag=True, help="Read files that do not look like regulations.")
@click.option("--effective", type=DATE, help="Day from which the text applies; also redates a stored file.")
@click.option("--version-of", metavar="FUND", help="It is a version of this stored fund's regulation.")
@click.option("--new", is_flag=True, help="It is a separate regulation, despite shared fund names.")
@renamed_option("A rename that the text does not state.")
@_jobs_option
@_timeout_option
@json_option
def ingest(paths: tuple[Path, ...], corpus: bool, as_json: bool, **options: Any) -> None:
    """Read files or folders into the database.

    An amended text becomes a version of its regulation. A file already stored changes nothing.
    The exit status is 1 if any file failed.
    """
    if corpus:
        paths += (DOCUMENTS,)
    if not paths:
        raise click.UsageError("give a file or a folder, or --corpus for the samples")
    results: list[FileResult] = []
    try:
        with _progress_bar("Reading") as advance:

            def note(result: FileResult, total: int) -> None:
                results.append(result)
                advance(result, total)

            ingestion.ingest(paths, progress=note, **options)
    finally:
        # What was stored before an interruption or a full disk stays stored.
        if results:
            _report(results, as_json)
    if any(result.error for result in results):
        sys.exit(1)


def _echo_changes(result: Rereading) -> None:
    """One line for each change, however many classes share it."""
    shared: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for change in result.changes:
        kept = " (its correction still applies)" if change.corrected else ""
        classes = shared[f"{change.term}: {change.old} -> {change.new}{kept}"][change.fund]
        classes += filter(None, [change.share_class])
    click.echo(one_line(f"{result.name} (document {result.document_id})"))
    for line, funds in shared.items():
        whom = "; ".join(f"{fund} {', '.join(classes)}".strip() for fund, classes in funds.items())
        click.echo(one_line(f"  {line}  [{whom}]"))


@click.command()
@click.argument("fund", required=False)
@db_option
@click.option("--dry-run", is_flag=True, help="Report the changes without storing them.")
@_jobs_option
@_timeout_option
@json_option
def reextract(as_json: bool, dry_run: bool, **options: Any) -> None:
    """Read the stored documents again with this release's extractor.

    Lists the terms that it reads differently. Corrections and dismissals are kept.
    With FUND, only that fund's regulation is read.
    """
    with _progress_bar("Reading again") as advance:
        results = ingestion.reextract(dry_run=dry_run, progress=advance, **options)
    errors = [result.error for result in results if result.error]
    changed = [result for result in results if result.changes]
    for error in errors:
        _echo_error(f"{error}; its earlier reading is kept")
    if as_json:
        echo_json(list(map(asdict, results)))
    else:
        for result in changed:
            _echo_changes(result)
        stored = "; nothing was stored" if dry_run else ""
        read = counted(len(results) - len(errors), "document")
        click.echo(
            f"{read} read again, {len(changed)} changed by the extractor, {len(errors)} failed{stored}"
        )
    if errors:
        sys.exit(1)
