"""The one door to the database."""

import os
import sqlite3
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any, Self

from regolario.db import (
    corrections,
    documents,
    exchange,
    loading,
    lookup,
    migrations,
    review,
    search,
    timeline,
)
from regolario.db.changes import TermChange, changes_between, stored_terms
from regolario.db.corrections import Correction
from regolario.db.errors import NotFound
from regolario.db.exchange import Imported
from regolario.db.identity import Arrival
from regolario.db.records import FundEntry, FundVersion, Saved, StoredFile, Version
from regolario.db.review import ReviewCount, ReviewItem
from regolario.db.search import SearchResults
from regolario.db.signature import signature_of
from regolario.db.sql import Sql
from regolario.schema import Clause, Regulation


class Store:
    """Regulations in a SQLite file, or over a connection that the caller keeps and closes.

    Every method is one transaction. A `fund` is a name, matched forgivingly, or a fund's id.
    Nothing is created unless `create` is set.
    """

    def __init__(
        self, database: str | os.PathLike[str] | sqlite3.Connection, *, create: bool = False
    ) -> None:
        self._owned = not isinstance(database, sqlite3.Connection)
        if isinstance(database, sqlite3.Connection):
            self._sql = Sql(database, "the database")
            migrations.upgrade(self._sql, create=create)
        else:
            self._sql = migrations.connect(Path(database), create=create)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self._owned:
            self._sql.connection.close()

    # Documents

    def save(
        self,
        regulation: Regulation,
        data: bytes,
        name: str,
        *,
        effective: date | None = None,
        version_of: str | int | None = None,
        new: bool = False,
        renamed: Mapping[str, str] | None = None,
    ) -> Saved:
        """Store a file and its reading, as a new regulation or a version of a stored one.

        Raises IdentityInDoubt where that is unclear: `version_of` (a stored fund), `new`, `renamed`
        (old fund name to new) and `effective` settle it. A file already stored only takes the date.
        """
        name = name.encode(errors="replace").decode()
        arrival = Arrival(name, regulation, signature_of(regulation), effective, renamed or {})
        with self._sql.transaction(write=True):
            return documents.add_document(self._sql, arrival, data, version_of, new)

    def document_id(self, data: bytes) -> int | None:
        """The document that has these very bytes, if one is stored."""
        with self._sql.transaction():
            return documents.stored_as(self._sql, documents.digest(data))

    def restate(
        self,
        document_id: int,
        *,
        effective: date | None = None,
        version_of: str | int | None = None,
        renamed: Mapping[str, str] | None = None,
    ) -> Saved:
        """`save` for a stored file: `effective` dates its version, and the other two must hold already."""
        with self._sql.transaction(write=True):
            return documents.restate(self._sql, document_id, effective, version_of, renamed or {})

    def replace_reading(
        self, document_id: int, regulation: Regulation, *, dry_run: bool = False
    ) -> list[TermChange]:
        """Put a new reading of a stored file in place of the old one; corrections and dismissals stay."""
        arrival_signature = signature_of(regulation)
        with self._sql.transaction(write=True, keep=not dry_run):
            name = loading.document_row(self._sql, document_id)["name"]
            before = stored_terms(self._sql, document_id)
            documents.replace_reading(
                self._sql, document_id, Arrival(name, regulation, arrival_signature, None, {})
            )
            return changes_between(before, stored_terms(self._sql, document_id))

    def remove(self, document_id: int) -> None:
        """Corrections made on the document are kept, and apply again if it returns."""
        with self._sql.transaction(write=True):
            documents.remove_document(self._sql, document_id)

    def files(self) -> list[StoredFile]:
        with self._sql.transaction():
            return list(map(timeline.stored_file, self._sql.rows("SELECT * FROM documents ORDER BY id")))

    def original(self, document_id: int) -> tuple[str, bytes]:
        """The file's name and bytes."""
        with self._sql.transaction():
            name = loading.document_row(self._sql, document_id)["name"]
            return name, self._sql.value(
                "SELECT content FROM original_files WHERE document_id = ?", (document_id,)
            )

    def load(self, document_id: int, *, corrected: bool = True) -> Regulation:
        """With corrections and only the open findings; or, not `corrected`, exactly as it was saved."""
        with self._sql.transaction():
            return loading.load_regulation(self._sql, document_id, corrected=corrected)

    def clauses(self, document_id: int) -> tuple[Clause, ...]:
        with self._sql.transaction():
            loading.document_row(self._sql, document_id)
            return loading.load_clauses(self._sql, document_id)

    def clause(self, document_id: int, index: int) -> Clause:
        """The clause that an `Evidence.clause_index` points to."""
        with self._sql.transaction():
            name = loading.document_row(self._sql, document_id)["name"]
            if found := 0 <= index < 2**31 and loading.load_clauses(self._sql, document_id, index):
                return found[0]
            raise NotFound(f"{name} has no clause at position {index}")

    # Funds and versions

    def lookup(
        self,
        fund: str | int,
        *,
        as_of: date | None = None,
        document_id: int | None = None,
        alone: bool = False,
    ) -> FundVersion:
        """The fund in the version in force on `as_of` (today by default), or in one given document.

        With `alone`, which is quicker, its regulation comes without the other funds and the clauses.
        """
        with self._sql.transaction():
            return lookup.look_up(self._sql, fund, as_of=as_of, document_id=document_id, alone=alone)

    def fund_id(self, fund: str | int) -> int:
        with self._sql.transaction():
            return lookup.find_fund(self._sql, fund)

    def fund_ids(self, document_id: int) -> list[int]:
        """The ids of a document's funds, in the order of `Regulation.funds`; they persist across versions."""
        with self._sql.transaction():
            loading.document_row(self._sql, document_id)
            return loading.fund_ids_of(self._sql, document_id)

    def funds(self, *, as_of: date | None = None, ids: Sequence[int] | None = None) -> list[FundEntry]:
        """Every fund, or those with these ids, by manager and name."""
        with self._sql.transaction():
            return lookup.list_funds(self._sql, as_of or timeline.today(), ids)

    def versions(self, fund: str | int) -> list[Version]:
        """The versions of the fund's regulation, oldest first."""
        with self._sql.transaction():
            regulation_id = lookup.regulation_of(self._sql, lookup.find_fund(self._sql, fund))
            return timeline.versions_of(self._sql, regulation_id)

    def version(self, document_id: int) -> Version:
        with self._sql.transaction():
            return timeline.version_of(self._sql, document_id)

    def search(
        self,
        query: str,
        *,
        fund: str | int | None = None,
        all_versions: bool = False,
        limit: int = 20,
        offset: int = 0,
    ) -> SearchResults:
        """Clauses that hold every word, best first, in the texts in force today. Any query is valid."""
        with self._sql.transaction():
            regulation_id = None if fund is None else lookup.regulation_of(self._sql, self.fund_id(fund))
            return search.search(self._sql, query, regulation_id, all_versions, limit, offset)

    # People's work

    def correct(
        self,
        fund: str | int,
        term: str,
        value: Any,
        *,
        by: str,
        note: str = "",
        clause: str | int | None = None,
        quote: str | None = None,
        share_class: str | None = None,
        all_classes: bool = False,
        all_funds: bool = False,
        as_of: date | None = None,
        document_id: int | None = None,
    ) -> list[Correction]:
        """Correct or supply a term. `value` is typed text ("1,25", "2; 1", "none", "not stated") or a value.

        `clause` is a citation or a `Clause.index`, and `quote` words in it; without either, the place
        from which the term was read. `all_funds` reaches every fund of the document.
        """
        with self._sql.transaction(write=True):
            found = self.lookup(fund, as_of=as_of, document_id=document_id)
            scope = corrections.scope_of(self._sql, found, document_id, share_class, all_classes, all_funds)
            return corrections.record(self._sql, scope, term, value, by, note, clause, quote)

    def confirm(self, fund: str | int, term: str, *, by: str, **options: Any) -> list[Correction]:
        """Vouch for the term as it stands. The options are those of `correct`."""
        return self.correct(fund, term, corrections.Verdict.CONFIRM, by=by, **options)

    def withdraw(self, fund: str | int, term: str, *, by: str, **options: Any) -> list[Correction]:
        """Return to the machine's reading; the log keeps both steps. The options are those of `correct`."""
        return self.correct(fund, term, corrections.Verdict.WITHDRAW, by=by, **options)

    def corrections(self, fund: str | int | None = None) -> list[Correction]:
        """The log of corrections, oldest first."""
        with self._sql.transaction():
            return corrections.log(self._sql, None if fund is None else self.fund_id(fund))

    def export_corrections(self) -> str:
        """Every correction and dismissal, as JSON."""
        with self._sql.transaction():
            return exchange.export_reviews(self._sql)

    def import_corrections(self, data: bytes, name: str) -> Imported:
        """Add what an exported file holds and this database lacks; one bad entry refuses the whole file."""
        with self._sql.transaction(write=True):
            return exchange.import_reviews(self._sql, data, name)

    def review(self, document_id: int, *, closed: bool = False) -> list[ReviewItem]:
        """What needs a person's eye in a document; with `closed`, dismissed and resolved findings too."""
        with self._sql.transaction():
            return review.items(self._sql, document_id, closed)

    def review_counts(self) -> list[ReviewCount]:
        """The texts in force or yet to apply that have something to review, most first."""
        with self._sql.transaction():
            return review.counts(self._sql)

    def dismiss(self, finding_id: int, *, by: str, note: str = "") -> None:
        """Set a finding aside, here and in other versions while its clause is unchanged."""
        with self._sql.transaction(write=True):
            review.decide(self._sql, finding_id, "dismissed", by, note)

    def restore(self, finding_id: int, *, by: str, note: str = "") -> None:
        with self._sql.transaction(write=True):
            review.decide(self._sql, finding_id, "restored", by, note)
