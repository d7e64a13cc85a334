"""`compare`."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

import click

from regolario.cli.common import as_of_option, db_option, echo_json, echo_table, json_option, one_line, warn
from regolario.cli.saving import OUTPUT, overwrite_option, save
from regolario.db import Store
from regolario.db.entry import find_term
from regolario.schema import TOPICS
from regolario.web import exports
from regolario.web.exports import Cell, Comparison

_WIDEST = 44


def _shown(cell: Cell, with_clause: bool) -> str:
    review = cell.term.review
    mark = ("confirmed" if review.confirmed else "corrected") if review else "OCR" if cell.ocr else ""
    notes = "; ".join(filter(None, (cell.clause if with_clause else "", mark)))
    text = cell.text if len(cell.text) <= _WIDEST else f"{cell.text[: _WIDEST - 1]}…"
    return f"{text} [{notes}]" if notes else text


def _echo_comparison(comparison: Comparison, with_clauses: bool) -> None:
    columns = comparison.columns
    lines: list[Sequence[str]] = []
    if any(column.share_class.name for column in columns):
        lines.append(["  Class", *(column.share_class.name or "" for column in columns)])
    lines.append(
        ["  Version", *(f"{c.version.number} ({c.version.effective_date or 'undated'})" for c in columns)]
    )
    blank = [""] * len(columns)
    for topic, rows in comparison.by_topic():
        lines += (["", *blank], [TOPICS[topic].en, *blank])
        lines += (
            [f"{'*' if row.differs else ' '} {row.spec.label}", *(_shown(c, with_clauses) for c in row.cells)]
            for row in rows
        )
    echo_table(["  Fund", *(column.fund for column in columns)], lines)
    if len(columns) > 1:
        differ = any(row.differs for row in comparison.rows)
        click.echo("\n* differs" if differ else "\nThey do not differ on any term.")
    for place, column in enumerate(columns):
        for row in comparison.rows:
            if row.cells[place].term.review:
                click.echo(one_line(f"{column.label}: {row.spec.label} {row.cells[place].remark}"))


@click.command()
@click.argument("funds", nargs=-1, metavar="FUND[:CLASS]...")
@click.option("--all", "everything", is_flag=True, help="Every fund in force.")
@click.option("--term", "terms", multiple=True, metavar="TERM", help="Only this term; may be repeated.")
@click.option("--differences", is_flag=True, help="Only the terms that differ.")
@click.option("--details", is_flag=True, help="Also the terms that qualify another.")
@click.option("--clauses", is_flag=True, help="Print each value's clause.")
@as_of_option
@click.option("--xlsx", type=OUTPUT, help="Write a workbook, with clauses and quotes.")
@click.option("--csv", type=OUTPUT, help="Write one row for each class and term; - prints it.")
@click.option("--italian", is_flag=True, help="With --csv: semicolons and decimal commas.")
@click.option("--openfunds", type=OUTPUT, help="Write openfunds columns as CSV; - prints it.")
@overwrite_option
@db_option
@json_option
def compare(
    *,
    funds: tuple[str, ...],
    everything: bool,
    terms: tuple[str, ...],
    differences: bool,
    details: bool,
    clauses: bool,
    as_of: date | None,
    xlsx: Path | None,
    csv: Path | None,
    italian: bool,
    openfunds: Path | None,
    overwrite: bool,
    db: Path,
    as_json: bool,
) -> None:
    """Set funds or classes side by side, and export them.

    A fund stands for all its classes; FUND:A,B picks some.
    """
    if not funds and not everything:
        raise click.UsageError("name the funds to compare, or use --all")
    if as_json + sum(str(path) == "-" for path in (xlsx, csv, openfunds)) > 1:
        raise click.UsageError("only one result can be printed; give the others a file name")
    names = [find_term(term).name for term in terms]
    with Store(db) as store:
        columns = exports.stored_columns(store, funds, everything=everything, as_of=as_of)
    comparison = exports.compare_classes(
        columns, terms=names, details=details, only_differences=differences, as_of=as_of
    )
    warn(comparison.warnings)
    for path, write in (
        (xlsx, exports.comparison_xlsx),
        (csv, lambda table: exports.comparison_csv(table, italian=italian)),
        (openfunds, exports.openfunds_csv),
    ):
        if path:
            save(path, write(comparison), overwrite=overwrite, inputs=[db])
    if as_json:
        echo_json(comparison.as_json())
    elif not (xlsx or csv or openfunds):
        _echo_comparison(comparison, clauses)
