"""Reading in worker processes, so that a file that hangs or crashes costs that file alone.

The standard pools do not fit: they cannot stop one task, and one crash fails every task in flight.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self, TypeVar

from regolario.schema import Regulation, UnreadableFile

T = TypeVar("T")

EXTRACTOR = "regolario.extract.pipeline:read_regulation"
DEFAULT_TIMEOUT = 900.0

_WORKER = Path(__file__).with_name("worker.py")
_MOST_DEFAULT_JOBS = 4
# How far reading may run ahead of storing: enough to keep workers busy behind one slow file.
_AHEAD_FILES_EACH = 16
_AHEAD_BYTES = 100 * 1024 * 1024


@dataclass(frozen=True)
class Job:
    data: bytes
    name: str
    force: bool


class Reading:
    """A job on its way through a worker."""

    def __init__(self, job: Job, future: Future[str]) -> None:
        self.job = job
        self.future = future

    def regulation(self) -> Regulation:
        """Waits for it; raises UnreadableFile."""
        return Regulation.model_validate_json(self.future.result())


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _kill(process: subprocess.Popen[bytes]) -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            process.kill()
        elif process.returncode is None:
            os.killpg(process.pid, signal.SIGKILL)


class Pool:
    """Each thread drives one process, started only when there is a file for it."""

    def __init__(self, jobs: int | None, timeout: float) -> None:
        self._jobs = jobs or min(_cores(), _MOST_DEFAULT_JOBS)
        self._timeout = min(timeout, threading.TIMEOUT_MAX)
        self._threads = ThreadPoolExecutor(self._jobs)
        self._processes: dict[int, subprocess.Popen[bytes]] = {}
        self._lock = threading.Lock()
        self._closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._closed = True
            for process in list(self._processes.values()):
                _kill(process)
        self._threads.shutdown(cancel_futures=True)
        for thread in list(self._processes):
            self._retire(thread)

    def in_order(self, work: Iterable[tuple[T, Job | None]]) -> Iterator[tuple[T, Reading | None]]:
        """The items in their own order, so that the database does not depend on which worker was quicker."""
        ahead: deque[tuple[T, Reading | None]] = deque()
        for item, job in work:
            ahead.append((item, Reading(job, self._threads.submit(self._read, job)) if job else None))
            while ahead and self._first_is_due([reading for _, reading in ahead]):
                yield ahead.popleft()
        while ahead:
            yield ahead.popleft()

    def _first_is_due(self, ahead: list[Reading | None]) -> bool:
        readings = list(filter(None, ahead))
        heavy = len(readings) > self._jobs and sum(len(r.job.data) for r in readings) > _AHEAD_BYTES
        return ahead[0] is None or heavy or len(readings) > self._jobs * _AHEAD_FILES_EACH

    def _process(self) -> subprocess.Popen[bytes]:
        thread = threading.get_ident()
        if thread in self._processes and self._processes[thread].poll() is not None:
            self._retire(thread)
        with self._lock:
            if self._closed:
                raise UnreadableFile("the batch was stopped")
            if thread not in self._processes:
                self._processes[thread] = subprocess.Popen(
                    [sys.executable, "-P", str(_WORKER), EXTRACTOR],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    env={
                        **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1"),
                        **os.environ,
                        "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
                    },
                    start_new_session=True,
                )
            return self._processes[thread]

    def _retire(self, thread: int) -> int:
        process = self._processes.pop(thread)
        _kill(process)
        for pipe in filter(None, (process.stdin, process.stdout)):
            with suppress(OSError):
                pipe.close()
        return process.wait()

    def _read(self, job: Job) -> str:
        process = self._process()
        assert process.stdin and process.stdout
        late = threading.Event()

        def give_up() -> None:
            late.set()
            _kill(process)

        timer = threading.Timer(self._timeout, give_up)
        timer.start()
        try:
            pickle.dump((job.data, job.name, job.force), process.stdin)
            process.stdin.flush()
            reading, error, bloated = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            status = self._retire(threading.get_ident())
            cause = (
                f"not read within {self._timeout:g} seconds; allow more with --timeout"
                if late.is_set()
                else f"the process reading it crashed or ran out of memory (status {status})"
            )
            raise UnreadableFile(f"{job.name}: {cause}") from None
        finally:
            timer.cancel()
            timer.join()
        if bloated or late.is_set():
            self._retire(threading.get_ident())
        if error:
            raise UnreadableFile(error)
        return str(reading)
