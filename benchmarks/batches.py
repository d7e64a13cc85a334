"""How ingestion scales with cores and with the size of the database."""

from benchmarks.bench import CORES, ingested
from benchmarks.results import Result
from regolario.db import Store

_ALL = min(len(CORES), 2)
_MB = 1024 * 1024


def market(bench):
    """The largest database, and the run that made it."""
    return ingested(bench, bench.sizes.market, _ALL)


def cores(bench):
    count = bench.sizes.texts
    one, two = (ingested(bench, count, used)[1].seconds for used in (1, _ALL))
    yield Result(
        f"a batch on {_ALL} cores: speed against one core",
        one / two,
        f"{count} texts: {two:.1f} s against {one:.1f} s",
        at_least=1.7,
    )


def _seconds_each(db):
    """From the times at which documents were stored, since start-up would flatter the larger run."""
    with Store(db) as store:
        files = store.files()
    # At first the workers run ahead, while the database is being created.
    first, *_, last = files = files[len(files) // 4 :]
    return (last.ingested_at - first.ingested_at).total_seconds() / (len(files) - 1)


def scale(bench):
    many, few = bench.sizes.market, bench.sizes.market // 10
    (small_db, small), (large_db, large) = ingested(bench, few, _ALL), market(bench)
    small_each, large_each = _seconds_each(small_db), _seconds_each(large_db)
    label = f"{many:,} regulations against {few}"
    yield Result(
        f"{label}: time a document",
        large_each / small_each,
        f"{large_each * 1000:.0f} ms against {small_each * 1000:.0f} ms, start-up left out",
        at_most=1.2,
    )
    yield Result(
        f"{label}: peak memory",
        large.peak_bytes / small.peak_bytes,
        f"{large.peak_bytes / _MB:.0f} MB against {small.peak_bytes / _MB:.0f} MB",
        at_most=1.2,
    )
    yield Result(
        f"{many:,} regulations: peak memory, workers included",
        large.peak_bytes / _MB,
        f"the database takes {large_db.stat().st_size / _MB:,.0f} MB",
        unit=" MB",
        at_most=1000,
    )


def rerun(bench):
    db, first = market(bench)
    again = bench.ingest(bench.texts(bench.sizes.market), db=db, cores=_ALL)
    yield Result(
        "a re-run with nothing changed: time against the first run",
        100 * again.seconds / first.seconds,
        f"{bench.sizes.market:,} files: {again.seconds:.2f} s against {first.seconds:.0f} s",
        unit="%",
        at_most=2,
    )
