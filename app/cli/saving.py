"""Writing an export to the file that the user names."""

from collections.abc import Iterable
from pathlib import Path

import click

from regolario.cli.common import one_line
from regolario.schema import RegolarioError

OUTPUT = click.Path(path_type=Path, dir_okay=False, allow_dash=True)

overwrite_option = click.option("--overwrite", is_flag=True, help="Replace a file that exists.")


def save(path: Path, content: bytes, *, overwrite: bool, inputs: Iterable[Path] = ()) -> None:
    """Never over one of the command's own `inputs`. A dash is standard output."""
    if str(path) == "-":
        click.echo(content, nl=False)
        return
    try:
        if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
            raise RegolarioError(f"{path}: this command reads that file; choose another name")
        with path.open("wb" if overwrite else "xb") as file:
            file.write(content)
    except FileExistsError:
        raise RegolarioError(f"{path} exists; choose another name or add --overwrite") from None
    except OSError as error:
        raise RegolarioError(f"{path}: cannot be written ({error.strerror})") from None
    click.echo(f"Wrote {one_line(path)}", err=True)
