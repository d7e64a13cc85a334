"""Ingesting files and folders: workers read, this process alone stores, one transaction a document."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from regolario.db import NoDatabase, Saved, Store, StoreError
from regolario.extract.guarded import DEFAULT_TIMEOUT, Job, Pool, Reading
from regolario.ingestion.files import contents, expand
from regolario.schema import NotARegulation, RegolarioError, UnreadableFile

Location = str | os.PathLike[str]


@dataclass(frozen=True)
class FileResult:
    """It has an `error` if it failed, `saved` if it changed the database, and neither if already stored."""

    path: Path
    document_id: int | None = None
    saved: Saved | None = None
    error: str | None = None


class _Batch(ExitStack):
    """Creates the database only once there is something to store."""

    def __init__(self, db: Location, force: bool, new: bool, identity: dict[str, Any]) -> None:
        super().__init__()
        self.db = Path(db)
        self.force = force
        self.new = new
        self.identity = identity
        self.store: Store | None = None
        with suppress(NoDatabase):
            self.store = self.enter_context(Store(db))
        if not self.db.absolute().parent.is_dir():
            raise StoreError(f"{db}: its folder does not exist")

    def work(self, files: list[Path]) -> Iterator[tuple[FileResult, Job | None]]:
        for path in files:
            try:
                data = contents(path)
            except UnreadableFile as error:
                yield FileResult(path, error=str(error)), None
                continue
            document_id = self.store.document_id(data) if self.store else None
            yield FileResult(path, document_id), None if document_id else Job(data, str(path), self.force)

    def finish(self, result: FileResult, reading: Reading | None) -> FileResult:
        path = result.path
        try:
            if reading:
                saved = self._save(path, reading)
            elif self.store and result.document_id and any(self.identity.values()):
                saved = self.store.restate(result.document_id, **self.identity)
            else:
                return result
        except StoreError as error:
            raise StoreError(f"{error}. {path} and the files after it were not stored") from error
        except RegolarioError as error:
            message = str(error)
            return FileResult(path, error=message if path.name in message else f"{path}: {message}")
        return FileResult(path, saved.document_id, None if saved.outcome == "unchanged" else saved)

    def _save(self, path: Path, reading: Reading) -> Saved:
        regulation = reading.regulation()
        if self.store is None:
            if not regulation.funds:
                raise NotARegulation(f"{path}: no fund is named in it")
            refers_to_stored = self.identity["version_of"] is not None or self.identity["renamed"]
            self.store = self.enter_context(Store(self.db, create=not refers_to_stored))
        return self.store.save(regulation, reading.job.data, path.name, new=self.new, **self.identity)


def ingest(
    paths: Location | Iterable[Location],
    *,
    db: Location = "regolario.db",
    force: bool = False,
    effective: date | None = None,
    version_of: str | int | None = None,
    new: bool = False,
    renamed: Mapping[str, str] | None = None,
    jobs: int | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    progress: Callable[[FileResult, int], None] | None = None,
) -> list[FileResult]:
    """Store files, and the documents in folders. A bad file fails alone; a bad database raises StoreError.

    `effective`, `version_of`, `new` and `renamed` are those of `Store.save`. `timeout` is in seconds a file.
    `progress` is called with each result and the number of files.
    """
    files = expand(map(Path, [paths] if isinstance(paths, str | os.PathLike) else paths))
    if len(files) > 1 and (effective or renamed):
        raise RegolarioError("--effective and --renamed describe one file; ingest that file by itself")
    if new and version_of is not None:
        raise RegolarioError("--new and --version-of contradict each other; give one of them")
    identity = {"effective": effective, "version_of": version_of, "renamed": renamed}
    results = []
    with _Batch(db, force, new, identity) as batch, Pool(jobs, timeout) as pool:
        for result, reading in pool.in_order(batch.work(files)):
            results.append(batch.finish(result, reading))
            if progress:
                progress(results[-1], len(files))
    return results
