"""What the measures share: sizes, the clock, generated files, and ingestions that several of them read."""

import os
import resource
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from select import select
from tempfile import TemporaryDirectory

import click
import psutil

from benchmarks import generator
from regolario.corpus import DOCUMENTS
from regolario.extract.readers import read_document
from tests.readers.typesetting import LAYOUTS, as_html, print_html

REGOLARIO = (sys.executable, "-P", "-m", "regolario")
CORES = sorted(os.sched_getaffinity(0))


@dataclass(frozen=True)
class Sizes:
    pdfs: int
    texts: int
    market: int
    funds: int
    repeats: int


FULL = Sizes(pdfs=100, texts=500, market=2000, funds=60, repeats=5)
QUICK = Sizes(pdfs=10, texts=20, market=300, funds=20, repeats=2)


@dataclass(frozen=True)
class Run:
    """`peak_bytes` is the resident memory of the process and its workers together."""

    seconds: float
    peak_bytes: int


def _resident(process):
    with suppress(psutil.Error):
        return sum(member.memory_info().rss for member in (process, *process.children(recursive=True)))
    return 0


def _children_cpu():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def note(message):
    click.echo(f"  {message}", err=True)


@dataclass(frozen=True)
class Bench:
    folder: Path
    sizes: Sizes
    cpu_time: bool
    own_pdfs: Path | None
    own_texts: Path | None

    def warm_up(self):
        """Compile what the processes import, as pip does, so that no measure includes Python's compiler."""
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ.setdefault("PYTHONPYCACHEPREFIX", str(self.folder / "bytecode"))
        self.ingest(DOCUMENTS, db=self.new_database("corpus"), cores=1)

    def seconds(self, action):
        clock = time.process_time if self.cpu_time else time.perf_counter
        start = clock()
        action()
        return clock() - start

    def best(self, action):
        return min(self.seconds(action) for _ in range(self.sizes.repeats))

    def run(self, *command, cores):
        """A whole process, held to this many cores."""
        start, cpu, peak = time.perf_counter(), _children_cpu(), 0
        with psutil.Popen(
            list(map(str, command)),
            stdout=subprocess.DEVNULL,
            preexec_fn=lambda: os.sched_setaffinity(0, CORES[:cores]),
        ) as process:
            # Unlike a wait with a timeout, which polls, this wakes the moment the process ends.
            ended = os.pidfd_open(process.pid)
            while not select([ended], [], [], 0.25)[0]:
                peak = max(peak, _resident(process))
            os.close(ended)
        if process.returncode:
            raise click.ClickException(f"failed: {' '.join(process.args[:8])}")
        return Run(_children_cpu() - cpu if self.cpu_time else time.perf_counter() - start, peak)

    def ingest(self, *paths, db, cores):
        return self.run(*REGOLARIO, "ingest", *paths, "--db", db, "--jobs", cores, cores=cores)

    def new_database(self, name):
        for file in self.folder.glob(f"{name}.db*"):
            file.unlink()
        return self.folder / f"{name}.db"

    def texts(self, count):
        folder = self.folder / f"texts-{count}"
        folder.mkdir(exist_ok=True)
        for name, text in map(generator.regulation, range(count)):
            (folder / name).write_text(text, "utf-8")
        return folder

    def typeset(self, name, text, layout, path):
        """Chromium is slow to start, so a PDF left by an earlier run is used again."""
        if not path.exists():
            path.parent.mkdir(exist_ok=True)
            with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
                page = as_html(read_document(text.encode(), name), LAYOUTS[layout])
                path.write_bytes(print_html(page, Path(scratch)))
        return path

    def pdfs(self):
        if self.own_pdfs:
            return self.own_pdfs
        folder = self.folder / f"pdfs-{self.sizes.pdfs}"
        layouts = ("ruled", "borderless", "ruled columns")
        note(f"typesetting {self.sizes.pdfs} PDFs")
        for number in range(self.sizes.pdfs):
            layout = layouts[number % len(layouts)]
            self.typeset(*generator.regulation(number), layout, folder / f"{number:05}.pdf")
        return folder


@cache
def ingested(bench, count, cores):
    """The database of that many generated regulations, and the run that made it."""
    note(f"ingesting {count:,} regulations on {cores} of the cores")
    db = bench.new_database(f"texts-{count}-on-{cores}")
    return db, bench.ingest(bench.texts(count), db=db, cores=cores)
