import json
import shlex
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import pytest
from click.testing import CliRunner

from regolario.calc import FundClass
from regolario.cli import main
from regolario.corpus import DOCUMENTS
from regolario.schema import CATALOGUE, Candidate, Evidence, ShareClass, State, Term

PLAIN_FUND = {
    "fund_kind": "ucits",
    "nav_frequency": "daily",
    "subscription_cutoff": "13:00",
    "redemption_cutoff": "13:00",
    "redemption_payment_days": 15,
    "management_fee_pct": 1,
    "income": "accumulation",
}


def _term(name, value):
    evidence = Evidence(clause=f"of {name}", clause_index=0, quote="…", start=0, end=1)
    if isinstance(value, Term):
        return value
    if value is ...:
        return Term()
    if isinstance(value, set):
        candidates = [dict(Candidate(value=v, evidence=evidence)) for v in sorted(value, key=str)]
        return CATALOGUE[name].model(state=State.CONFLICT, candidates=candidates)
    state = State.NOT_APPLICABLE if value is None else State.STATED
    return CATALOGUE[name].model(state=state, value=value, evidence=evidence)


@pytest.fixture(scope="session")
def make():
    """A plain daily fund with these terms: None does not apply, ... is not found, a set is a conflict."""

    def build(**values):
        terms = {name: _term(name, value) for name, value in (PLAIN_FUND | values).items()}
        return FundClass(ShareClass().with_terms(terms), "Fondo Prova")

    return build


@dataclass
class Commands:
    """The command line, on a database of ingested documents."""

    db: Path

    def run(self, command):
        return CliRunner().invoke(main, [*shlex.split(command), "--db", str(self.db)], catch_exceptions=False)

    def json(self, command):
        result = self.run(f"{command} --json")
        assert result.exit_code == 0, result.stderr
        return json.loads(result.stdout)

    def check(self, command, expected):
        """`expected` is words of the refusal, or the values at dotted paths of the JSON."""
        if isinstance(expected, str):
            result = self.run(command)
            assert (result.exit_code, result.stdout) == (1, "")
            assert expected in result.stderr
            return
        data = self.json(command)
        assert {path: _at(data, path, like) for path, like in expected.items()} == {
            path: Decimal(str(value)) if type(value) in (int, float) else value
            for path, value in expected.items()
        }


def _at(data, path, like):
    for key in path.split("."):
        data = data[int(key)] if isinstance(data, list) else data[key]
    return Decimal(data) if type(like) in (int, float) and data is not None else data


@pytest.fixture(scope="session")
def ingested(tmp_path_factory):
    def ingest(paths):
        commands = Commands(tmp_path_factory.mktemp("calc") / "regolario.db")
        result = commands.run(shlex.join(["ingest", *map(str, paths)]))
        assert result.exit_code == 0, result.output
        return commands

    return ingest


@pytest.fixture(scope="session")
def corpus(ingested):
    """The sample regulations in text form, without their amended versions."""
    return ingested(
        path
        for path in sorted(DOCUMENTS.iterdir())
        if path.suffix in (".md", ".txt") and "-" not in path.stem
    )
