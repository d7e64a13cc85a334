"""The worker process: files in on standard input, readings out on standard output."""

import gc
import os
import pickle
import signal
import sys
import threading
from pkgutil import resolve_name
from queue import SimpleQueue
from typing import Any

from regolario.schema import RegolarioError

# spaCy's vocabulary only grows; a fresh worker keeps memory flat over thousands of files.
_MOST_MEMORY_BYTES = 400 * 1024 * 1024


def _listen(descriptor: int, jobs: SimpleQueue[Any]) -> None:
    """The end of input means that the parent is gone, even killed: stop, with any OCR still running."""
    try:
        with os.fdopen(descriptor, "rb") as requests:
            while True:
                jobs.put(pickle.load(requests))
    finally:
        if sys.platform != "win32" and os.getpgrp() == os.getpid():
            os.killpg(0, signal.SIGKILL)
        os._exit(0)


def _peak_memory() -> int:
    if sys.platform == "win32":
        return 0
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak * (1 if sys.platform == "darwin" else 1024)


def serve(extractor: str) -> None:
    # Whatever a library prints or reads must stay out of the conversation with the parent.
    requests, replies = os.dup(0), os.fdopen(os.dup(1), "wb")
    nothing = os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, 0)
    os.dup2(nothing, 1)
    jobs: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, jobs), daemon=True).start()
    # Linux hands the parent's peak down, and the parent may be a large notebook or server.
    most_memory = max(_MOST_MEMORY_BYTES, _peak_memory())
    # Reading makes many objects and few cycles; collecting less often saves a quarter of the time.
    gc.set_threshold(100_000)
    while True:
        data, name, force = jobs.get()
        reading = error = None
        try:
            reading = resolve_name(extractor)(data, name, force=force).model_dump_json(exclude_unset=True)
        except RegolarioError as refusal:
            error = str(refusal)
        except Exception as fault:
            cause = " ".join(str(fault).split())[:200]
            error = (
                f"{name}: reading it failed, which is a fault in Regolario ({type(fault).__name__}: {cause})"
            )
        pickle.dump((reading, error, _peak_memory() > most_memory), replies)
        replies.flush()


if __name__ == "__main__":
    serve(sys.argv[1])
