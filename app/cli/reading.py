"""Commands that read one file and need no database."""

import json
from pathlib import Path

import click

from regolario.schema import Regulation, flat_rows


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True)
def terms(file: Path, as_json: bool) -> None:
    """List a regulation's terms."""
    from regolario.extract.pipeline import read_regulation
    from regolario.extract.readers import read_file

    click.echo(json.dumps(list(flat_rows(read_regulation(read_file(file), str(file)))), ensure_ascii=False))


@click.command()
def schema() -> None:
    """Print the JSON Schema of a regulation."""
    click.echo(json.dumps(Regulation.model_json_schema(), indent=2, ensure_ascii=False))
