"""`evaluate`: precision and recall against answer keys, and gains and losses against an earlier run."""

import sys
from dataclasses import asdict
from pathlib import Path
from statistics import fmean
from typing import Any

import click

from regolario import evaluation
from regolario.cli.common import counted, echo_json, echo_table, json_option, one_line, warn
from regolario.cli.saving import overwrite_option, save
from regolario.evaluation import Change, Judgement, Outcome, Tally, Verdict
from regolario.schema import RegolarioError

_PATH = click.Path(path_type=Path, readable=False)
_COLUMNS = ("Values", "Recall", "Precision", "False", "Missed", "Flagged")


def _percent(share: float | None) -> str:
    return "-" if share is None else f"{share:.1f}%"


def _summary(outcomes: list[Outcome]) -> dict[str, Any]:
    """Means over documents, so that one with many classes does not dominate."""
    tallies = [outcome.tally for outcome in outcomes]
    missed, flagged = sum(t.missed for t in tallies), sum(t.flagged for t in tallies)
    return {
        "recall": fmean(tally.recall or 0 for tally in tallies),
        "precision": fmean(tally.precision or 0 for tally in tallies),
        "missed": missed,
        "flagged": flagged,
        "flagged_pct": 100 * flagged / missed if missed else None,
    }


def _faults(outcome: Outcome) -> list[Judgement]:
    return [judgement for judgement in outcome.judgements if judgement.verdict is not Verdict.RIGHT]


def _figures(tally: Tally) -> dict[str, Any]:
    return {**asdict(tally), "recall": tally.recall, "precision": tally.precision}


def _as_json(outcomes: list[Outcome], changes: list[Change]) -> dict[str, Any]:
    documents = {
        outcome.name: {
            **_figures(outcome.tally),
            "error": outcome.error,
            "faults": [
                {**place._asdict(), "verdict": verdict, "expected": expected, "read": read}
                | {"flagged": place in outcome.flagged}
                for place, verdict, expected, read in _faults(outcome)
            ],
        }
        for outcome in outcomes
    }
    moved: dict[str, list[dict[str, Any]]] = {"gains": [], "losses": []}
    for change in changes:
        document, place, before, after = change
        record = {"document": document, **place._asdict(), "before": before, "after": after}
        moved["losses" if change.is_loss else "gains"].append(record)
    terms = {term: _figures(tally) for term, tally in evaluation.tally_by_term(outcomes).items()}
    return {**_summary(outcomes), "documents": documents, "terms": terms, **moved}


def _echo_tallies(title: str, tallies: dict[str, Tally]) -> None:
    rows = [
        (name, t.expected, _percent(t.recall), _percent(t.precision), t.false, t.missed, t.flagged)
        for name, t in tallies.items()
    ]
    echo_table((title, *_COLUMNS), rows)
    click.echo()


def _echo_faults(outcome: Outcome) -> None:
    click.secho(one_line(outcome.name), bold=True)
    for place, verdict, expected, read in _faults(outcome):
        values = [f"{who} {value}" for who, value in (("read", read), ("key", expected)) if value is not None]
        flag = " (flagged)" * (place in outcome.flagged)
        click.echo(one_line(f"  {verdict}{flag}: {place}: {', '.join(values)}"))
    click.echo()


def _echo_report(outcomes: list[Outcome], verbose: bool) -> None:
    _echo_tallies("Term", evaluation.tally_by_term(outcomes))
    _echo_tallies("Document", {outcome.name: outcome.tally for outcome in outcomes})
    for outcome in filter(_faults, outcomes if verbose else ()):
        _echo_faults(outcome)
    summary = _summary(outcomes)
    recall, precision, shown = (_percent(summary[name]) for name in ("recall", "precision", "flagged_pct"))
    click.echo(f"{counted(len(outcomes), 'document')}: recall {recall}, precision {precision}")
    if summary["missed"]:
        missed = counted(summary["missed"], "missed value")
        click.echo(f"Flagged for review: {summary['flagged']} of {missed} ({shown})")


def _echo_changes(changes: list[Change], against: Path) -> None:
    losses = sum(change.is_loss for change in changes)
    counts = f"{counted(len(changes) - losses, 'gain')}, {counted(losses, 'loss', 'losses')}"
    click.echo(one_line(f"Against {against}: {counts}"))
    for change in sorted(changes, key=lambda change: change.is_loss):
        moved = f"{change.before or 'no value'} -> {change.after or 'no value'}"
        kind = "loss" if change.is_loss else "gain"
        click.echo(one_line(f"  {kind}: {change.document}: {change.place}: {moved}"))


def _warn_of_unmatched(now: set[str], earlier: set[str], against: Path) -> None:
    if not now & earlier:
        raise RegolarioError(f"{against}: that run has none of these documents")
    for names, where in ((now - earlier, "this"), (earlier - now, "the earlier")):
        if names:
            warn([f"not compared, being only in {where} run: {', '.join(sorted(names))}"])


@click.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=_PATH)
@click.option("--keys", multiple=True, type=_PATH, metavar="FOLDER", help="Look for keys here too.")
@click.option("--against", type=_PATH, metavar="RUN", help="Compare with a saved run; fail on a loss.")
@click.option("--save", "saved", type=_PATH, metavar="RUN", help="Save this run as a JSON file.")
@overwrite_option
@click.option("-v", "--verbose", is_flag=True, help="List each value that is not right.")
@json_option
def evaluate(
    paths: tuple[Path, ...],
    keys: tuple[Path, ...],
    against: Path | None,
    saved: Path | None,
    overwrite: bool,
    verbose: bool,
    as_json: bool,
) -> None:
    """Score the extraction of documents against their answer keys, by term and by document.

    A PATH is a document or a folder of them. The key of NAME.pdf is NAME.toml beside it.
    """
    documents = evaluation.keyed_documents(paths, keys)
    earlier = evaluation.load_run(against) if against else {}
    if against:
        _warn_of_unmatched({path.name for path, _ in documents}, set(earlier), against)
    with click.progressbar(
        documents, label="Reading", file=sys.stderr, hidden=not sys.stderr.isatty()
    ) as bar:
        outcomes = [evaluation.evaluate_document(path, key) for path, key in bar]
    warn(outcome.error for outcome in outcomes if outcome.error)
    run = evaluation.verdicts_of(outcomes)
    changes = list(evaluation.changes(earlier, run))
    if as_json:
        echo_json(_as_json(outcomes, changes))
    else:
        _echo_report(outcomes, verbose)
        if against:
            _echo_changes(changes, against)
    if losses := sum(change.is_loss for change in changes):
        # Saving now could replace the earlier run, and the next one would pass.
        unsaved = "; this run was not saved" if saved else ""
        raise RegolarioError(f"{counted(losses, 'loss', 'losses')} against {against}{unsaved}")
    if saved:
        save(saved, evaluation.run_json(run).encode(), overwrite=overwrite, inputs=(p for p, _ in documents))
