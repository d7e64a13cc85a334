"""Writing an export without losing a file."""

from collections.abc import Iterable
from pathlib import Path

from regolario.schema import RegolarioError


def write_file(path: Path, content: bytes, *, overwrite: bool, inputs: Iterable[Path] = ()) -> None:
    """Never over one of the `inputs` from which the content was made."""
    try:
        if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
            raise RegolarioError(f"{path}: the export is made from that file; choose another name")
        with path.open("wb" if overwrite else "xb") as file:
            file.write(content)
    except FileExistsError:
        raise RegolarioError(f"{path} exists; choose another name or add --overwrite") from None
    except OSError as error:
        raise RegolarioError(f"{path}: cannot be written ({error.strerror})") from None
