"""Upload of a new or amended regulation. It is read in a worker process, which alone a bad file can stop."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from datasette import Response

from regolario.db import Saved, StoreError
from regolario.extract.guarded import DEFAULT_TIMEOUT, Job, Pool
from regolario.extract.readers import SUFFIXES
from regolario.schema import RegolarioError, Regulation
from regolario.schema.typed import InvalidInput, parse_date
from regolario.web.fields import Fields
from regolario.web.visit import Visit

# Further uploads wait their turn, so that readers keep a share of the machine.
_READERS = ThreadPoolExecutor(2)
_MOST_WARNINGS = 5
_OUTCOMES = {
    "regulation": "was stored as a new regulation",
    "version": "was stored as a new version",
    "copy": "was stored as another file of a version that was already here",
    "redated": "was already here, and took the new date",
    "unchanged": "was already here",
}


def _form_page(visit: Visit, fields: Fields, error: RegolarioError | None = None) -> Response:
    status = 200 if error is None else 503 if isinstance(error, StoreError) else 400
    return visit.page("upload.html", status, fields=fields, error=error, suffixes=sorted(SUFFIXES))


async def form(visit: Visit) -> Response:
    return _form_page(visit, visit.query)


def _read(job: Job) -> Regulation:
    with Pool(1, DEFAULT_TIMEOUT) as pool:
        ((_, reading),) = pool.in_order([(None, job)])
        assert reading
        return reading.regulation()


def _identity(fields: Fields) -> dict[str, Any]:
    if fields.flag("new") and fields.text("version_of"):
        raise InvalidInput("it is either a version of a stored fund or a separate regulation, not both")
    pairs = [
        [name.strip() for name in line.split("=")]
        for line in fields.text("renamed").splitlines()
        if line.strip()
    ]
    if not all(len(pair) == 2 and all(pair) for pair in pairs):
        raise InvalidInput("write each renamed fund on a line of its own, as OLD NAME = NEW NAME")
    return {
        "effective": fields.typed("effective", "In force from", parse_date),
        "version_of": fields.text("version_of").strip("'") or None,
        "new": fields.flag("new"),
        "renamed": dict(pairs),
    }


async def _store(visit: Visit, fields: Fields) -> Saved:
    if not (upload := fields.upload):
        raise InvalidInput("choose a file")
    identity = _identity(fields)
    if known := await visit.read(lambda store: store.document_id(upload.data)):
        regulation = await visit.read(lambda store: store.load(known, corrected=False))
    else:
        job = Job(upload.data, upload.name, fields.flag("force"))
        regulation = await asyncio.get_running_loop().run_in_executor(_READERS, _read, job)
    saved = await visit.write(lambda store: store.save(regulation, upload.data, upload.name, **identity))
    visit.tell(f"{upload.name} {_OUTCOMES[saved.outcome]}.")
    return saved


async def receive(visit: Visit) -> Response:
    fields = await visit.form()
    try:
        saved = await _store(visit, fields)
    except RegolarioError as error:
        return _form_page(visit, fields, error)
    for warning in saved.warnings[:_MOST_WARNINGS]:
        visit.tell(warning, warning=True)
    return visit.redirect(visit.url(f"/review/{saved.version.document_id}"))
