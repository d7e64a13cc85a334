"""Runs the measures and prints them as a Markdown table."""

import platform
import sys
from contextlib import nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from benchmarks import batches, reading, using
from benchmarks.bench import CORES, FULL, QUICK, Bench
from benchmarks.results import HEADER

MEASURES = {
    measure.__name__: measure
    for measure in (
        *(reading.pdf, reading.text, batches.cores, batches.scale, reading.large),
        *(batches.rerun, using.pages, using.imports, using.simulation),
    )
}
_FOLDER = click.Path(file_okay=False, resolve_path=True, path_type=Path)


@click.command()
@click.argument("measures", nargs=-1, type=click.Choice(list(MEASURES)))
@click.option("--quick", is_flag=True, help="Small sizes, at which start-up outweighs some of the work.")
@click.option("--cpu-time", is_flag=True, help="For a busy machine; not for `cores`, `scale` or `pages`.")
@click.option("--pdfs", type=_FOLDER, help="Measure `pdf` on the regulations in this folder.")
@click.option("--texts", type=_FOLDER, help="Measure `text` on the .txt regulations in this folder too.")
@click.option("--keep", type=_FOLDER, help="Work in this folder, and use its typeset PDFs again next time.")
def main(measures, quick, cpu_time, pdfs, texts, keep):
    """Measure Regolario against its targets; the exit status is 1 if one is missed.

    Needs Linux, and Chromium to typeset PDFs. Without arguments, every measure is taken.
    """
    clock = "CPU time" if cpu_time else "wall time"
    click.echo(f"{len(CORES)} {platform.machine()} cores, Python {platform.python_version()}, {clock}\n")
    results = []
    with nullcontext(keep) if keep else TemporaryDirectory() as folder:
        Path(folder).mkdir(parents=True, exist_ok=True)
        bench = Bench(Path(folder), QUICK if quick else FULL, cpu_time, pdfs, texts)
        bench.warm_up()
        try:
            for name in measures or MEASURES:
                click.echo(f"Measuring {name}", err=True)
                results += MEASURES[name](bench)
        finally:
            click.echo("\n".join([HEADER, *(result.row() for result in results)]))
    sys.exit(any(result.missed for result in results))


if __name__ == "__main__":
    main()
