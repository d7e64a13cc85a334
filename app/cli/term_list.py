"""A regulation's terms as a person reads them: first what all its funds share, then each fund's own."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

import click

from regolario.cli.common import counted, echo_table, one_line
from regolario.cli.finding_list import cited
from regolario.schema import CATALOGUE, TOPICS, Evidence, FindingKind, Fund, Regulation, State, format_term


class _Line(NamedTuple):
    """`classes` is empty for a value that holds for the whole fund."""

    term: str
    value: str
    source: str
    classes: tuple[str, ...]


def _lines(fund: Fund, inferred: set[tuple[str | None, Evidence]]) -> list[_Line]:
    lines = []
    for name, spec in CATALOGUE.items():
        terms = [share_class.term(name) for share_class in fund.classes]
        if not spec.expected and all(term.state is State.NOT_FOUND for term in terms):
            continue
        sharing: dict[tuple[str, str], list[str]] = defaultdict(list)
        for share_class, term in zip(fund.classes, terms, strict=True):
            places = [term.evidence] if term.evidence else [c.evidence for c in term.candidates]
            source = cited(places) + " (inferred)" * ((name, term.evidence) in inferred)
            sharing[format_term(name, term), source].append(share_class.name or "")
        lines += [
            _Line(name, value, source, tuple(classes) if len(sharing) > 1 else ())
            for (value, source), classes in sharing.items()
        ]
    return lines


def _shared(by_fund: list[list[_Line]]) -> list[_Line]:
    """The lines of the terms that read the same in every fund."""
    first = set(by_fund[0])
    differing = {line.term for lines in by_fund[1:] for line in first.symmetric_difference(lines)}
    return [line for line in by_fund[0] if line.term not in differing]


def _echo_section(title: str, lines: Collection[_Line]) -> None:
    if title and lines:
        click.secho(f"\n== {one_line(title)} ==", bold=True)
    for topic, label in TOPICS.items():
        rows = [
            (
                CATALOGUE[line.term].label + (f" [{', '.join(line.classes)}]" if line.classes else ""),
                line.value,
                line.source,
            )
            for line in lines
            if CATALOGUE[line.term].topic == topic
        ]
        if rows:
            click.secho(f"\n{label.en}", bold=True)
            echo_table((), rows, indent="  ")


def _described(fund: Fund) -> str:
    former = "".join(f" (formerly {name})" for name in fund.former_names)
    classes = [share_class.name for share_class in fund.classes if share_class.name]
    listed = f": class{'es' * (len(classes) > 1)} {', '.join(classes)}" if classes else ""
    return fund.name + former + listed


def echo_terms(regulation: Regulation) -> None:
    funds = regulation.funds
    inferred = {
        (finding.term, place)
        for finding in regulation.findings
        if finding.kind is FindingKind.INFERRED_VALUE
        for place in finding.evidence
    }
    by_fund = [_lines(fund, inferred) for fund in funds]
    if len(funds) == 1:
        click.secho(one_line(_described(funds[0])), bold=True)
        _echo_section("", by_fund[0])
        return
    click.secho(counted(len(funds), "fund"), bold=True)
    for fund in funds:
        click.echo(f"  {one_line(_described(fund))}")
    shared = _shared(by_fund)
    _echo_section("Common to all funds", shared)
    common = {line.term for line in shared}
    for fund, lines in zip(funds, by_fund, strict=True):
        _echo_section(fund.name, [line for line in lines if line.term not in common])
