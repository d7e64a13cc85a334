"""An extractor for the workers, whose files hold either a Regulation as JSON or a misbehaviour."""

import os
import signal
import sys
import time
from pathlib import Path

from regolario.schema import NotARegulation, Regulation


def read(data, name, *, force=False):
    print("noise from a library")
    if data.startswith(b"hang"):
        Path(name + ".pid").write_text(str(os.getpid()))
        time.sleep(600)
    if data == b"crash":
        os.kill(os.getpid(), signal.SIGTERM)
    if data == b"bug":
        raise KeyError("surprise")
    if not data.startswith(b"{"):
        raise NotARegulation(f"{name}: this is not a fund regulation")
    return Regulation.model_validate_json(data)


def read_differently(data, name, *, force=False):
    """A later release, which reads another rate."""
    return read(data.replace(b'"value":"1.50"', b'"value":"1.75"'), name)


if __name__ == "__main__":
    from regolario.cli import main
    from regolario.extract import guarded

    sys.path.append(str(Path(__file__).parents[1]))
    guarded.EXTRACTOR = "store.scripted:read"
    main()
