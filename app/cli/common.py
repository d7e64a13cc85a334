"""What several commands share: their options, the fund lookup, and how they print."""

import json
import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime
from pathlib import Path
from typing import Any

import click

from regolario.db import FundVersion, Store
from regolario.schema import RegolarioError, plain
from regolario.schema.typed import parse_date

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def typed_as(name: str, parse: Callable[[str], Any]) -> Any:
    """An option type that help calls `name`."""

    def convert(value: Any) -> Any:
        try:
            return parse(value) if isinstance(value, str) else value
        except RegolarioError as error:
            raise click.BadParameter(one_line(error)) from None

    convert.__name__ = name
    return click.types.FuncParamType(convert)


DATE = typed_as("date", parse_date)

db_option = click.option(
    "--db", type=click.Path(path_type=Path), default="regolario.db", show_default=True, help="The database."
)
class_option = click.option("--class", "share_class", metavar="NAME", help="The share class.")
as_of_option = click.option("--as-of", type=DATE, help="Use the version in force on this day.")
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


def _renames(ctx: click.Context, param: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    parted = [[part.strip() for part in pair.split("=")] for pair in pairs]
    if not all(len(parts) == 2 and all(parts) for parts in parted):
        raise click.BadParameter("write it as 'OLD NAME=NEW NAME'")
    return dict(parted)


def renamed_option(meaning: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option("--renamed", multiple=True, metavar="OLD=NEW", callback=_renames, help=meaning)


def find_fund(db: Path, fund: str, as_of: date | None = None) -> FundVersion:
    """The fund in the version in force, corrections applied; its warnings go to stderr."""
    with Store(db) as store:
        found = store.lookup(fund, as_of=as_of)
    warn(found.warnings)
    return found


def one_line(text: object) -> str:
    """Text from a document or a file name must not steer the terminal."""
    return _CONTROL.sub(" ", str(text)).encode(errors="replace").decode()


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        click.echo(f"Warning: {one_line(warning)}", err=True)


def _jsonable(value: Any) -> Any:
    if isinstance(value, datetime):
        return value.isoformat()
    return str(value) if isinstance(value, Path) else plain(value)


def echo_json(value: Any) -> None:
    """Decimals as exact strings, dates as ISO."""
    click.echo(json.dumps(value, indent=2, ensure_ascii=False, default=_jsonable))


def echo_table(header: Sequence[str], rows: Iterable[Sequence[object]], *, indent: str = "") -> None:
    """Aligned columns that are never cut or wrapped, so that a line can be searched or copied."""
    lines = [[one_line("" if cell is None else cell) for cell in row] for row in (header, *rows) if row]
    widths = [min(max(map(len, column)), 64) for column in zip(*lines, strict=True)]
    for line in lines:
        click.echo((indent + "  ".join(map(str.ljust, line, widths))).rstrip())


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number} {noun if number == 1 else plural or noun + 's'}"
