"""A connection, with transactions that nest and faults turned into messages."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from regolario.db.errors import StoreError

Parameters = Sequence[Any] | Mapping[str, Any]

# Use as `x IN {EACH}` with `as_json(values)`: one parameter, however many values.
EACH = "(SELECT value FROM json_each(?))"

_CAUSES = {
    sqlite3.SQLITE_FULL: "the disk is full; free some space and run the command again",
    sqlite3.SQLITE_IOERR: "the disk refused a read or a write; it may be full",
    sqlite3.SQLITE_BUSY: "another program has kept the database locked; try again when it has finished",
    sqlite3.SQLITE_READONLY: "the database or its folder is read-only",
    sqlite3.SQLITE_CANTOPEN: "the database cannot be opened; check the path and its permissions",
    sqlite3.SQLITE_NOTADB: "this is not a Regolario database",
    sqlite3.SQLITE_CORRUPT: "the database is damaged; restore it from a backup",
}


def as_json(values: Iterable[Any]) -> str:
    return json.dumps(list(values), ensure_ascii=False)


def fault_code(error: sqlite3.Error) -> int:
    return int(getattr(error, "sqlite_errorcode", 0)) & 0xFF


@contextmanager
def explained(name: str) -> Iterator[None]:
    """Turn faults of the machine into StoreError; any other SQLite error is a bug and passes."""
    try:
        yield
    except sqlite3.Error as error:
        if fault_code(error) not in _CAUSES:
            raise
        raise StoreError(f"{name}: {_CAUSES[fault_code(error)]}") from error


class Sql:
    """Leaves the connection's own settings alone, since it may be borrowed."""

    def __init__(self, connection: sqlite3.Connection, name: str) -> None:
        self.connection = connection
        self.name = name

    def run(self, statement: str, parameters: Parameters = ()) -> sqlite3.Cursor:
        cursor = self.connection.cursor()
        cursor.row_factory = sqlite3.Row
        return cursor.execute(statement, parameters)

    def rows(self, query: str, parameters: Parameters = ()) -> list[sqlite3.Row]:
        return self.run(query, parameters).fetchall()

    def column(self, query: str, parameters: Parameters = ()) -> list[Any]:
        return [row[0] for row in self.run(query, parameters)]

    def value(self, query: str, parameters: Parameters = ()) -> Any:
        return next(iter(self.column(query, parameters)), None)

    def insert(self, table: str, **values: Any) -> int:
        return self.run(_insertion(table, list(values)), list(values.values())).lastrowid or 0

    def insert_all(self, table: str, columns: str, rows: Iterable[Sequence[Any]]) -> None:
        self.connection.executemany(_insertion(table, columns.split()), rows)

    def update(self, table: str, row_id: int, **values: Any) -> None:
        assignments = ", ".join(f"{column} = ?" for column in values)
        self.run(f"UPDATE {table} SET {assignments} WHERE id = ?", [*values.values(), row_id])

    @contextmanager
    def transaction(self, *, write: bool = False, keep: bool = True) -> Iterator[None]:
        """All or nothing, on one snapshot. A writer takes the lock first, so two never deadlock."""
        nested = self.connection.in_transaction
        with explained(self.name):
            self.run("SAVEPOINT regolario" if nested else "BEGIN IMMEDIATE" if write else "BEGIN")
            try:
                yield
                if keep:
                    self.run("RELEASE regolario" if nested else "COMMIT")
            except BaseException:
                keep = False
                raise
            finally:
                # On a full disk SQLite has already rolled back.
                if not keep and self.connection.in_transaction:
                    self.run("ROLLBACK TO regolario" if nested else "ROLLBACK")
                    if nested:
                        self.run("RELEASE regolario")


def _insertion(table: str, columns: Sequence[str]) -> str:
    return f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({', '.join('?' * len(columns))})"
