"""What needs no database: reading a file, its terms, and the amendment between two files."""

from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from regolario.api.reports import Amendment
from regolario.api.values import Day, Euros, File, Percent, Quantity, converting
from regolario.calc.amendment import Sample, assess_amendment
from regolario.corpus import DOCUMENTS
from regolario.schema import Regulation, Row, flat_rows
from regolario.schema.diff import diff_regulations

CORPUS: Path = DOCUMENTS


def read(file: File, *, force: bool = False) -> Regulation:
    """Read a PDF, Word, HTML, Markdown or text file. With `force`, also one that seems no regulation."""
    from regolario.extract.readers import read_file

    # A file that cannot be opened is refused before spaCy is loaded.
    data = read_file(Path(file))

    from regolario.extract.pipeline import read_regulation

    return read_regulation(data, str(file), force=force)


def _regulation(source: Regulation | File) -> Regulation:
    return source if isinstance(source, Regulation) else read(source)


def terms(source: Regulation | File) -> list[Row]:
    """A row for each fund, share class and term, as `regolario terms --json` prints them."""
    return list(flat_rows(_regulation(source)))


def effect_options(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """From the arguments of a `diff`, those of the assessment."""
    sample = Sample(**{field.name: arguments[field.name] for field in fields(Sample)})
    return {"published": arguments["published"], "sample": sample}


@converting
def diff(
    old: Regulation | File,
    new: Regulation | File,
    *,
    renamed: Mapping[str, str] | None = None,
    published: Day | None = None,
    amount: Euros = Sample.amount,
    years: Quantity = Sample.years,
    gross_return_pct: Percent = Sample.gross_return_pct,
    index_return_pct: Percent = Sample.index_return_pct,
) -> Amendment:
    """What changed, and its effect on a holding of `amount`. `renamed` maps old fund names to new ones."""
    options = effect_options(locals())
    changes = diff_regulations(_regulation(old), _regulation(new), renamed=renamed)
    paths = [None if isinstance(source, Regulation) else Path(source) for source in (old, new)]
    names = [path.name if path else "" for path in paths]
    return Amendment(assess_amendment(changes, **options), names, list(filter(None, paths)))
