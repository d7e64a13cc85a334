"""The files that a list of paths stands for."""

import os
from collections.abc import Iterable
from pathlib import Path

from regolario.extract.readers import SUFFIXES, read_file
from regolario.schema import UnreadableFile

# Unreadable, but probably regulations: better refused with a reason than passed over in silence.
_DOCUMENT_SUFFIXES = SUFFIXES | {".doc", ".rtf", ".odt", ".p7m"}
_HIDDEN = (".", "~$", "__MACOSX")


def _documents_in(folder: Path) -> list[Path]:
    found: list[Path] = []
    unlisted: list[OSError] = []
    for parent, folders, names in os.walk(folder, onerror=unlisted.append):
        folders[:] = [name for name in folders if not name.startswith(_HIDDEN)]
        paths = (Path(parent, name) for name in names if not name.startswith(_HIDDEN))
        found += [path for path in paths if path.suffix.lower() in _DOCUMENT_SUFFIXES]
    return sorted([*found, *(Path(error.filename) for error in unlisted)])


def expand(paths: Iterable[Path]) -> list[Path]:
    """A folder without documents stays in the list, to be reported."""
    found = (file for path in paths for file in (os.path.isdir(path) and _documents_in(path)) or [path])
    return list(dict.fromkeys(found))


def contents(path: Path) -> bytes:
    if os.path.isdir(path):
        listed = os.access(path, os.R_OK)
        cause = f"holds no {', '.join(sorted(SUFFIXES))} file" if listed else "cannot be read"
        raise UnreadableFile(f"{path}: this folder {cause}")
    if os.path.exists(path) and not os.path.isfile(path):
        # Opening a pipe could wait for ever, outside any worker's time limit.
        raise UnreadableFile(f"{path}: this is a pipe or a device; save the document as a file first")
    return read_file(path)
