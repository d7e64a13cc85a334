"""Writing an export to the file that the user names."""

from collections.abc import Iterable
from pathlib import Path

import click

from regolario.api.saving import write_file
from regolario.cli.common import one_line

OUTPUT = click.Path(path_type=Path, dir_okay=False, allow_dash=True)

overwrite_option = click.option("--overwrite", is_flag=True, help="Replace a file that exists.")


def save(path: Path, content: bytes, *, overwrite: bool, inputs: Iterable[Path] = ()) -> None:
    """Never over one of the command's own `inputs`. A dash is standard output."""
    if str(path) == "-":
        click.echo(content, nl=False)
        return
    write_file(path, content, overwrite=overwrite, inputs=inputs)
    click.echo(f"Wrote {one_line(path)}", err=True)
