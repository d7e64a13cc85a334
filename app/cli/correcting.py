"""`correct` and `corrections`."""

import getpass
import os
from dataclasses import asdict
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
    json_option,
    one_line,
    warn,
)
from regolario.db import Store
from regolario.extract.readers import read_file
from regolario.schema import RegolarioError
from regolario.schema.typed import ITALY


def _login() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return ""


@click.command()
@click.argument("fund")
@click.argument("term")
@click.argument("value", required=False)
@click.option("--confirm", is_flag=True, help="Vouch for the value as it stands.")
@click.option("--withdraw", is_flag=True, help="Return to the machine's reading.")
@click.option("--clause", metavar="CITATION", help="The clause that states it.  [default: where it was read]")
@click.option("--quote", metavar="WORDS", help="The words that state it.")
@click.option("--by", metavar="NAME", default=_login, help="The reviewer.  [default: your login name]")
@click.option("--note", default="", help="Why.")
@class_option
@click.option("--all-classes", is_flag=True, help="For every class of the fund.")
@click.option("--all-funds", is_flag=True, help="For every fund of the regulation.")
@as_of_option
@db_option
@json_option
def correct(
    fund: str,
    term: str,
    value: str | None,
    confirm: bool,
    withdraw: bool,
    db: Path,
    as_json: bool,
    **options: Any,
) -> None:
    """Confirm, correct or supply a term of a fund.

    TERM is a name such as management_fee_pct, or its label. VALUE may be typed the Italian way (1,25 or
    31/12/2050); a list takes semicolons ('2; 1,5; 0'). 'none' says that the term does not apply,
    and 'not stated' that the text is silent.
    """
    if confirm + withdraw + (value is not None) != 1:
        raise click.UsageError("give exactly one of VALUE, --confirm and --withdraw")
    with Store(db) as store:
        if value is None:
            entries = (store.confirm if confirm else store.withdraw)(fund, term, **options)
        else:
            entries = store.correct(fund, term, value, **options)
        warn(store.lookup(fund, as_of=options["as_of"], alone=True).warnings)
    if any(entry.status == "needs_review" for entry in entries):
        warn(["this does not carry over to a later version, where the term awaits review"])
    if as_json:
        echo_json(list(map(asdict, entries)))
        return
    for entry in entries:
        whom = entry.fund + (f", class {entry.share_class}" if entry.share_class else "")
        was = "" if entry.action == "confirmed" else f"; the machine's reading is {entry.machine_reading}"
        click.echo(one_line(f"{whom}: {entry.term} {entry.action}, {entry.shown} ({entry.clause}){was}"))


@click.group()
def corrections() -> None:
    """List, export and import people's corrections."""


@corrections.command("list")
@click.argument("fund", required=False)
@db_option
@json_option
def list_(fund: str | None, db: Path, as_json: bool) -> None:
    """List the corrections of every fund, or of FUND, oldest first."""
    with Store(db) as store:
        log = store.corrections(fund)
    if as_json:
        echo_json(list(map(asdict, log)))
    elif not log:
        click.echo("No corrections")
    else:
        echo_table(
            ("Fund", "Class", "Term", "Value", "Action", "Status", "Clause", "By", "At", "Note"),
            [
                (
                    *(c.fund, c.share_class, c.term, c.shown, c.action, c.status.replace("_", " ")),
                    *(c.clause, c.by, f"{c.at.astimezone(ITALY):%Y-%m-%d %H:%M}", c.note),
                )
                for c in log
            ],
        )


@corrections.command()
@click.argument("file", required=False, type=click.Path(dir_okay=False, allow_dash=True))
@db_option
def export(file: str | None, db: Path) -> None:
    """Write every correction and dismissal to FILE, or to standard output, as JSON."""
    with Store(db) as store:
        content = store.export_corrections()
    if file is None or file == "-":
        click.echo(content, nl=False)
        return
    if os.path.exists(file) and os.path.samefile(file, db):
        raise RegolarioError(f"{file}: this is the database itself; name another file")
    try:
        Path(file).write_text(content, encoding="utf-8")
    except OSError as error:
        raise RegolarioError(f"{file}: cannot be written ({error.strerror})") from None
    click.echo(one_line(f"Wrote {file}"))


@corrections.command("import")
@click.argument("file", type=click.Path(readable=False))
@db_option
def import_(file: str, db: Path) -> None:
    """Add the corrections and dismissals of an exported FILE. Importing it twice changes nothing."""
    data = read_file(file)
    with Store(db) as store:
        imported = store.import_corrections(data, file)
    click.echo(f"{imported.added} added, {imported.already_present} already present")
    if imported.waiting:
        warn([f"{counted(imported.waiting, 'entry', 'entries')} will apply once the documents are ingested"])
