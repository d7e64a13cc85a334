"""Results as people read them: the figures, any table, the steps, then the assumptions."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple, fields, is_dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

import click

from regolario.api.saving import write_file
from regolario.calc import Assumption, Result, Step
from regolario.calc.figures import euros
from regolario.calc.results import cited
from regolario.cli.common import echo_table, one_line

_LABELS = {
    "nav": "Unit value",
    "opening_nav": "Opening unit value",
    "nav_fee": "NAV fee",
    "number": "No.",
    "label": "Rule",
    "unread_clauses": "Not checked, as a figure there was not read",
    "per_unit": "On each unit",
    "latest_ex_date": "Latest ex-coupon day",
}
_NOT_EUROS = ("nav", "units", "units_left", "per_unit", "units_if_gated", "score")
_COMMON = [field.name for field in fields(Result)]


def label(name: str) -> str:
    return _LABELS.get(name) or name.removesuffix("_pct").replace("_", " ").capitalize()


def shown(name: str, value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, Decimal):
        return "" if value is None else str(value)
    if name.endswith("_pct"):
        return f"{value.normalize() + 0:f}%"
    return f"{value:f}" if name.endswith(_NOT_EUROS) else euros(value)


def _items(record: Any) -> Iterator[tuple[str, Any]]:
    for field in fields(record):
        value = getattr(record, field.name)
        if is_dataclass(value):
            yield from _items(value)
        elif field.name not in _COMMON and value is not None:
            yield field.name, value


def title(result: Result) -> str:
    return one_line(result.fund + (f", class {result.share_class}" if result.share_class else ""))


def echo_result(result: Result, *, hide: Sequence[str] = ()) -> None:
    items = [(name, value) for name, value in _items(result) if name not in hide]
    click.secho(title(result), bold=True)
    echo_table((), [(label(n), shown(n, v)) for n, v in items if not isinstance(v, tuple)], indent="  ")
    for name, rows in items:
        if isinstance(rows, tuple) and rows and isinstance(rows[0], str):
            click.echo("\n" + one_line(f"{label(name)}: {'; '.join(rows)}"))
        elif isinstance(rows, tuple) and rows:
            columns = [field.name for field in fields(rows[0]) if field.name != "term"]
            click.secho(f"\n{label(name)}", bold=True)
            cells = ([shown(column, getattr(row, column)) for column in columns] for row in rows)
            echo_table([label(column) for column in columns], cells, indent="  ")
    echo_steps(result.steps)
    echo_assumptions(result.assumptions)


def _source(step: Step) -> str:
    page = step.evidence and step.evidence.page
    marks = (
        step.clause and cited(step.clause),
        page and f"page {page}",
        step.supplied and "supplied",
        step.corrected and "reviewed by a person",
        step.ocr and "read by OCR",
    )
    source = ", ".join(str(mark) for mark in marks if mark)
    return f"  [{source}]" if source else ""


def echo_steps(steps: Sequence[Step]) -> None:
    click.secho("\nSteps", bold=True)
    for number, step in enumerate(steps, 1):
        click.echo(one_line(f"{number:>3}. {step.what}: {step.arithmetic}{_source(step)}"))


def echo_assumptions(assumptions: Sequence[Assumption], heading: str = "Assumptions") -> None:
    if assumptions:
        click.secho(f"\n{heading}", bold=True)
    for assumption in assumptions:
        click.echo(one_line(f"  - {assumption.text} [{assumption.name}]"))


def write_rows(path: Path, rows: Sequence[Any], *, overwrite: bool, inputs: Iterable[Path]) -> None:
    """Records of numbers and dates as xlsx, or as CSV that an Italian Excel opens."""
    header = [label(field.name) for field in fields(rows[0])]
    if path.suffix.lower() == ".xlsx":
        import openpyxl

        book, buffer = openpyxl.Workbook(write_only=True), io.BytesIO()
        sheet = book.create_sheet("Ledger")
        sheet.freeze_panes = "B2"
        for column in range(len(header)):
            sheet.column_dimensions[chr(ord("A") + column)].width = 17
        for row in (header, *map(astuple, rows)):
            sheet.append(row)
        book.save(buffer)
        data = buffer.getvalue()
    else:
        text = io.StringIO()
        csv.writer(text, delimiter=";").writerows(
            [header, *([_italian(v) for v in astuple(r)] for r in rows)]
        )
        data = text.getvalue().encode("utf-8-sig")
    write_file(path, data, overwrite=overwrite, inputs=inputs)


def _italian(value: date | Decimal) -> str:
    return f"{value:%d/%m/%Y}" if isinstance(value, date) else f"{value + 0:f}".replace(".", ",")
