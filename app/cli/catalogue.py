"""`schema`: the shape of a regulation, for programs and for people."""

from collections.abc import Iterator

import click

from regolario.cli.common import echo_json
from regolario.schema import CATALOGUE, TOPICS, Regulation, TermSpec, Unit

_UNITS = {Unit.PERCENT: "%", Unit.PERCENT_A_YEAR: "% a year", Unit.EUR: "euros", Unit.FLAG: "yes or no"}
_INTRODUCTION = """\
# Terms

Every term that Regolario reads for each fund and share class. This page is the output of
`regolario schema --markdown`; `python docs/generate.py` writes it again.

A term is **stated**, stated as **not applying**, **not found**, or **in conflict**. A charge that does not
apply counts as zero; one that was not found never does. Terms marked * stand in nearly every regulation,
so not finding one calls for review. In JSON, numbers are decimal strings, percentages are in percent,
dates are ISO and times are `HH:MM`."""


def _value(spec: TermSpec) -> str:
    kind = ", ".join(f"`{choice}`" for choice in spec.choices) or _UNITS.get(spec.unit, spec.unit.value)
    return f"list: {kind}" if spec.is_list else kind


def _markdown() -> Iterator[str]:
    yield _INTRODUCTION
    for topic, label in TOPICS.items():
        yield f"\n## {label.en} ({label.it})\n"
        yield "| term | label | in Italian | value | meaning |\n| --- | --- | --- | --- | --- |"
        for spec in CATALOGUE.values():
            if spec.topic == topic:
                name = f"`{spec.name}`" + " *" * spec.expected
                yield f"| {' | '.join((name, spec.label, spec.label_it, _value(spec), spec.meaning))} |"


@click.command()
@click.option("--markdown", is_flag=True, help="Print the catalogue of terms as Markdown tables instead.")
def schema(markdown: bool) -> None:
    """Print the JSON Schema of a regulation."""
    if markdown:
        click.echo("\n".join(_markdown()))
    else:
        echo_json(Regulation.model_json_schema())
