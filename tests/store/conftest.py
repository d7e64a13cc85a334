import sqlite3
from contextlib import closing

import pytest
from click.testing import CliRunner

from regolario.cli import main
from regolario.db import Store
from regolario.extract import guarded


@pytest.fixture
def db(tmp_path):
    return tmp_path / "regolario.db"


@pytest.fixture
def store(db):
    with Store(db, create=True) as opened:
        yield opened


@pytest.fixture
def query(db):
    def run(sql, *parameters):
        with closing(sqlite3.connect(db)) as connection:
            return connection.execute(sql, parameters).fetchall()

    return run


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs a command in the test's folder, and checks its exit status."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture
def scripted_extractor(monkeypatch):
    monkeypatch.setattr(guarded, "EXTRACTOR", "store.scripted:read")
