"""Reading the stored files again. The bytes are the same, so every change is the extractor's."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from regolario.db import NotFound, Store, StoredFile, StoreError, TermChange
from regolario.extract.guarded import DEFAULT_TIMEOUT, Job, Pool, Reading
from regolario.ingestion.batch import Location
from regolario.schema import RegolarioError, UnreadableFile


@dataclass(frozen=True)
class Rereading:
    """With an `error`, the document keeps its earlier reading."""

    document_id: int
    name: str
    changes: tuple[TermChange, ...] = ()
    error: str | None = None


def _work(store: Store, files: list[StoredFile]) -> Iterator[tuple[StoredFile, Job]]:
    for file in files:
        # It may have been removed meanwhile. Forced, since it was accepted as a regulation once.
        with suppress(NotFound):
            yield file, Job(store.original(file.document_id)[1], file.name, force=True)


def _replace(store: Store, file: StoredFile, reading: Reading, dry_run: bool) -> Rereading:
    try:
        regulation = reading.regulation()
        if lost := sorted(set(regulation.unread_pages) - set(file.unread_pages)):
            pages = ", ".join(map(str, lost))
            raise UnreadableFile(f"{file.name}: pages {pages} can no longer be read; is Tesseract installed?")
        changes = store.replace_reading(file.document_id, regulation, dry_run=dry_run)
    except StoreError:
        raise
    except RegolarioError as error:
        return Rereading(file.document_id, file.name, error=str(error))
    return Rereading(file.document_id, file.name, tuple(changes))


def reextract(
    *,
    db: Location = "regolario.db",
    fund: str | int | None = None,
    dry_run: bool = False,
    jobs: int | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    progress: Callable[[Rereading, int], None] | None = None,
) -> list[Rereading]:
    """Re-read every stored document, or those of one fund's regulation. `dry_run` only reports."""
    results = []
    with Store(db) as store, Pool(jobs, timeout) as pool:
        files = store.files() if fund is None else [f for v in store.versions(fund) for f in v.files]
        for file, reading in pool.in_order(_work(store, files)):
            assert reading
            results.append(_replace(store, file, reading, dry_run))
            if progress:
                progress(results[-1], len(files))
    return results
