import asyncio
import os
import random
import signal
import sqlite3
import subprocess
import sys
import time
from collections import Counter
from contextlib import closing, suppress
from pathlib import Path

import pytest
from datasette.app import Datasette
from store import scripted
from store.drafts import as_bytes, draft, save

from regolario.db import NoDatabase, Store, StoreError
from regolario.ingestion import ingest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")

TEXTS = {
    f"{number:02}.txt": draft(
        funds=(f"Alba {number // 2}",), day=f"202{number % 2}-01-01", classes="ABCDEFGH"
    )
    for number in range(24)
}


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "in"
    folder.mkdir()
    for name, regulation in TEXTS.items():
        (folder / name).write_bytes(as_bytes(regulation))
    return folder


def start(*arguments, **options):
    command = [sys.executable, scripted.__file__, "ingest", "--jobs", "1", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options)


def stored(db):
    with suppress(NoDatabase), Store(db) as store:
        return len(store.files())
    return 0


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.002)


def whole_documents(db):
    """Checks the database, and counts its documents."""
    with closing(sqlite3.connect(db)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        assert connection.execute("PRAGMA foreign_key_check").fetchall() == []
    with suppress(NoDatabase), Store(db) as store:
        files = store.files()
        assert all(store.load(file.document_id) == TEXTS[file.name] for file in files)
        assert store.search("bollo", all_versions=True).total == len(files)
        assert len(store.funds()) == len({TEXTS[file.name].funds[0].name for file in files})
        return len(files)
    return 0


def test_killed_at_random_points_then_completed(folder, db):
    chance = random.Random(8)
    for target in (0, 1, 5, 11):
        with start(folder, "--db", db) as process:
            wait_until(lambda target=target: db.exists() and stored(db) >= target)
            time.sleep(chance.uniform(0, 0.01))
            process.kill()
        assert whole_documents(db) >= target
    with start(folder, "--db", db) as process:
        assert process.wait() == 0, process.stdout.read()
    assert whole_documents(db) == len(TEXTS)


def test_two_ingests_at_once_create_one_database(folder, db):
    with start(folder, "--db", db) as one, start(folder, "--db", db) as other:
        assert (one.wait(), other.wait()) == (0, 0), one.stdout.read() + other.stdout.read()
    assert whole_documents(db) == len(TEXTS)


def test_two_ingests_at_once_while_the_server_reads(folder, db, store):
    async def browse(client, writers):
        while True:
            finished = all(writer.poll() is not None for writer in writers)
            rows = (await client.get("/regolario/classes_in_force.json?_shape=array&_size=max")).json()
            classes = Counter(row["fund_id"] for row in rows)
            assert set(classes.values()) <= {8}, "half a document was seen"
            for path in ("/", "/search?q=bollo", *(f"/fund/{number}" for number in sorted(classes)[-1:])):
                assert (await client.get(path)).status_code == 200
            if finished:
                return len(classes)

    client = Datasette([str(db)], settings={"sql_time_limit_ms": 60_000}).client
    with start(folder, "--db", db) as one, start(*sorted(folder.iterdir())[::-1], "--db", db) as other:
        funds_seen = asyncio.run(browse(client, (one, other)))
        assert (one.returncode, other.returncode) == (0, 0), one.stdout.read() + other.stdout.read()
    assert whole_documents(db) == len(TEXTS) == 2 * funds_seen


def test_an_interrupted_ingest_reports_what_it_stored(folder, db):
    (folder / "01a.txt").write_bytes(b"hang")
    with start(
        folder, "--db", db, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as process:
        wait_until(lambda: (folder / "01a.txt.pid").exists() and stored(db) == 2)
        process.send_signal(signal.SIGINT)
        output = process.stdout.read()
    assert process.returncode == 1
    assert "00.txt: new regulation" in output
    assert "Traceback" not in output
    assert whole_documents(db) == 2


def test_a_full_database_keeps_whole_documents(store, db):
    with closing(sqlite3.connect(db)) as connection:
        connection.execute(
            f"PRAGMA max_page_count = {connection.execute('PRAGMA page_count').fetchone()[0] + 12}"
        )
        with pytest.raises(StoreError, match="disk is full"):
            for name, regulation in TEXTS.items():
                save(Store(connection), regulation, name)
        assert not connection.in_transaction
    assert 0 < whole_documents(db) < len(TEXTS)


def test_a_disk_that_takes_no_more_stops_the_batch_with_its_cause(folder, db, scripted_extractor):
    import resource

    limit = (1_500_000, 1_500_000)
    with start(
        folder, "--db", db, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, limit)
    ) as process:
        output = process.stdout.read()
    assert process.returncode == 1
    assert "full" in output
    assert "were not stored" in output
    assert "Traceback" not in output
    assert 0 < whole_documents(db) < len(TEXTS)
    ingest(folder, db=db, jobs=1)
    assert whole_documents(db) == len(TEXTS)


def test_a_file_that_hangs_or_crashes_costs_that_file_alone(folder, db, scripted_extractor):
    for name, misbehaviour in {"00a.txt": b"hang", "01a.txt": b"crash", "02a.txt": b"bug"}.items():
        (folder / name).write_bytes(misbehaviour)
    os.mkfifo(folder / "03a.txt")
    errors = [result.error for result in ingest(folder, db=db, jobs=2, timeout=8) if result.error]
    causes = (
        "00a.txt: not read within 8 seconds",
        "01a.txt: the process",
        "KeyError",
        "03a.txt: this is a pipe",
    )
    assert all(cause in error for cause, error in zip(causes, errors, strict=True))
    assert whole_documents(db) == len(TEXTS)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_hung_worker_does_not_outlive_a_killed_ingest(tmp_path, db):
    (tmp_path / "a.txt").write_bytes(b"hang")
    pid = tmp_path / "a.txt.pid"

    def running():
        with suppress(OSError):
            return ") Z" not in Path("/proc", pid.read_text(), "stat").read_text()
        return False

    with start(tmp_path / "a.txt", "--db", db) as process:
        wait_until(lambda: pid.exists() and pid.read_text())
        assert running()
        process.kill()
    wait_until(lambda: not running())
