"""Opening a database: its format is checked before anything is written, then brought up to date."""

import sqlite3
import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from regolario.db.catalogue import publish_catalogue
from regolario.db.errors import NoDatabase, StoreError
from regolario.db.sql import Sql, explained, fault_code

if TYPE_CHECKING:
    from sqlite_utils import Database

APPLICATION_ID = int.from_bytes(b"RGLR")
_LOCK_WAIT_SECONDS = 120


def _first_format(database: "Database") -> None:
    # `executescript` would commit half-way.
    statement = ""
    for line in Path(__file__).with_name("format_1.sql").read_text("utf-8").splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            database.execute(statement)
            statement = ""


# Step n takes a database from format n - 1 to format n.
MIGRATIONS: list[Callable[["Database"], None]] = [_first_format]


def is_store(connection: sqlite3.Connection) -> bool:
    """Whether this is a Regolario database, of any format."""
    return bool(connection.execute("PRAGMA application_id").fetchone()[0] == APPLICATION_ID)


def connect(path: Path, *, create: bool) -> Sql:
    if path.is_dir():
        raise StoreError(f"{path}: this is a folder, not a database")
    if not create and not path.exists():
        raise _absent(str(path))
    with explained(str(path)):
        connection = sqlite3.connect(
            f"{path.absolute().as_uri()}?mode={'rwc' if create else 'rw'}",
            uri=True,
            timeout=_LOCK_WAIT_SECONDS,
            isolation_level=None,
        )
        sql = Sql(connection, str(path))
        try:
            sql.run("PRAGMA foreign_keys = ON")
            upgrade(sql, create=create)
            # With a write-ahead log this stays sound through a power cut, without a flush for each document.
            sql.run("PRAGMA synchronous = NORMAL")
        except BaseException:
            connection.close()
            raise
    return sql


def upgrade(sql: Sql, *, create: bool) -> None:
    with sql.transaction():
        found = _format(sql)
    if found == len(MIGRATIONS):
        return
    if not found and not create:
        raise _absent(sql.name)

    from sqlite_utils import Database  # Slow to import, and most runs migrate nothing.

    if not found:
        _use_write_ahead_log(sql)
    with sql.transaction(write=True):
        database = Database(sql.connection, execute_plugins=False)
        # Read again under the lock: another process may have been first.
        for step in MIGRATIONS[_format(sql) :]:
            step(database)
        publish_catalogue(sql)
        sql.run(f"PRAGMA application_id = {APPLICATION_ID}")
        sql.run(f"PRAGMA user_version = {len(MIGRATIONS)}")


def _format(sql: Sql) -> int:
    """The format's number; 0 for a database with nothing in it."""
    found: int = sql.value("PRAGMA user_version")
    if not is_store(sql.connection):
        if found or sql.value("PRAGMA application_id") or sql.value("SELECT count(*) FROM sqlite_master"):
            raise StoreError(f"{sql.name}: this is not a Regolario database; choose another file with --db")
    elif found > len(MIGRATIONS):
        raise StoreError(
            f"{sql.name}: written by a newer release of Regolario (format {found}; this one reads up to "
            f"{len(MIGRATIONS)}); upgrade Regolario to open it"
        )
    return found


def _use_write_ahead_log(sql: Sql) -> None:
    """Readers then never wait for a writer. SQLite does not wait for its lock here, so we do."""
    deadline = time.monotonic() + _LOCK_WAIT_SECONDS
    with explained(sql.name):
        while not sql.connection.in_transaction:
            try:
                sql.rows("PRAGMA journal_mode = WAL")
                return
            except sqlite3.OperationalError as error:
                if fault_code(error) != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                    raise
                time.sleep(0.02)


def _absent(name: str) -> NoDatabase:
    return NoDatabase(f"{name}: no database here yet; create it with `regolario ingest`, or give --db")
