"""How fast stored regulations are browsed and executed."""

import re
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from statistics import median
from urllib.parse import urlencode

import httpx

from benchmarks import generator
from benchmarks.batches import market
from benchmarks.bench import REGOLARIO
from benchmarks.results import Result
from regolario.calc import FundClass, simulate
from regolario.db import Store
from regolario.extract.pipeline import read_regulation

_QUERIES = ("commissione di incentivo", "rimborso", "dell'incentivo", "1,50", "art. 5", "depositario")
_EXTRACTING_LIBRARIES = re.compile(r"\| +(spacy|pdfplumber|pdfminer|pypdfium2)$", re.MULTILINE)


def _paths(db, funds, turn):
    """Each turn asks for other funds and words, so that no cache flatters the pages."""
    chosen = [funds[(turn * 37 + step * 11) % len(funds)].fund_id for step in range(3)]
    return {
        "table": f"/{db.stem}/funds",
        "fund": f"/fund/{chosen[0]}",
        "compare": "/compare?" + urlencode({"fund": chosen}, doseq=True),
        "search": "/search?" + urlencode({"q": _QUERIES[turn % len(_QUERIES)]}),
    }


@contextmanager
def _serving(db):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = (*REGOLARIO, "serve", "--db", db, "--port", str(port))
    with (
        subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server,
        httpx.Client(
            base_url=f"http://127.0.0.1:{port}",
            # It tries again, ever more slowly, until the server listens.
            transport=httpx.HTTPTransport(retries=8),
            timeout=120,
            trust_env=False,
        ) as client,
    ):
        try:
            yield client
        finally:
            server.terminate()


def _response_time(client, path):
    start = time.perf_counter()
    client.get(path).raise_for_status()
    return time.perf_counter() - start


def pages(bench):
    db, _ = market(bench)
    with Store(db) as store:
        funds = store.funds()
    with _serving(db) as client:
        _, *turns = (
            {page: _response_time(client, path) for page, path in _paths(db, funds, turn).items()}
            for turn in range(1 + bench.sizes.repeats * len(_QUERIES))
        )
    typical = {page: median(turn[page] for turn in turns) for page in turns[0]}
    table = typical.pop("table")
    for page, seconds in typical.items():
        yield Result(
            f"{page} page at {bench.sizes.market:,} regulations: time against Datasette's `funds` table page",
            seconds / table,
            f"median of {len(turns)}: {seconds * 1000:.0f} ms against {table * 1000:.0f} ms",
            at_most=2,
        )


def imports(bench):
    db = bench.new_database("imports")
    bench.ingest(bench.texts(1), db=db, cores=1)
    order = "#1 --class A --received 2025-06-03T10:00 --nav 10"
    commands = (
        *("funds", "show #1", "versions #1", "compare #1 #2", "corrections list"),
        *(f"subscribe {order} --amount 5000", f"redeem {order} --units 10"),
    )
    lines = [*(command.split() for command in commands), ["ingest", bench.texts(1)]]
    found = set()
    for line in lines:
        traced = (sys.executable, "-X", "importtime", *REGOLARIO[1:], *line, "--db", db)
        trace = subprocess.run(traced, capture_output=True, text=True, check=True).stderr
        found.update(_EXTRACTING_LIBRARIES.findall(trace))
    yield Result(
        "commands that extract nothing: imports of spaCy or a PDF library",
        len(found),
        ", ".join(sorted(found)) or f"{len(lines)} commands traced",
        unit="",
        at_most=0,
    )


def simulation(bench):
    """A class with management, depositary and NAV fees, and a performance fee against a benchmark."""
    name, text = generator.regulation(0)
    regulation = read_regulation(text.encode(), name)
    fund = regulation.funds[-1]
    start = date(2026, 1, 1)
    run = partial(
        simulate,
        FundClass.of(regulation, fund, fund.classes[0]),
        net_assets=Decimal(50_000_000),
        gross=Decimal(7),
        index=Decimal(3),
        start=start,
    )
    ten, forty = (
        bench.best(partial(run, end=start.replace(year=start.year + years) - timedelta(1)))
        for years in (10, 40)
    )
    yield Result("ten years of daily simulation, one class", ten, "the aim is about 0.2 s", unit=" s")
    yield Result(
        "forty years of simulation against ten: time a day",
        forty / ten / 4,
        f"{forty:.2f} s against {ten:.2f} s",
        at_most=1.2,
    )
