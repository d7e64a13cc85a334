"""File formats, each read into the same Document. A format's library is imported when it is needed."""

import os
import re
import stat
from pathlib import Path, PurePath

from regolario.extract.document import Document
from regolario.extract.readers.decoding import decode
from regolario.extract.readers.limits import MAX_FILE_BYTES, Refusal, check_length, check_size
from regolario.schema.errors import UnreadableFile

__all__ = ["SUFFIXES", "read_document", "read_file"]

SUFFIXES = frozenset({".pdf", ".docx", ".html", ".htm", ".xhtml", ".txt", ".md", ".markdown"})

_SAVE_AGAIN = "save it as .docx or PDF"
_FOREIGN = {
    b"{\\rtf": f"this is an RTF file; {_SAVE_AGAIN}",
    b"%!PS": "this is a PostScript file; convert it to PDF",
    **dict.fromkeys(
        (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*"),
        "this is a picture; put the scanned pages in a PDF",
    ),
    **dict.fromkeys(
        (b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!\x1a", b"\xfd7zXZ"),
        "this is a compressed archive; unpack it first",
    ),
}
_OLE = b"\xd0\xcf\x11\xe0"
_SIGNED_DATA = bytes.fromhex("06092a864886f70d010702")
_PROMISED = {".pdf": "a PDF", ".docx": "a Word file"}
_WEB_PAGE = re.compile(r"<(?:!doctype\s+html|html|head|body)[\s>]", re.IGNORECASE)
_BLOCK_TAG = re.compile(r"<(?:p|div|h[1-6]|table|br|li|pre)[\s/>]", re.IGNORECASE)


def read_file(path: str | os.PathLike[str]) -> bytes:
    """The bytes of a file; raises UnreadableFile if it is missing, unreadable or too large."""
    try:
        status = os.stat(path)
        if stat.S_ISDIR(status.st_mode):
            raise Refusal("this is a folder, not a file")
        check_size(status.st_size)
        with Path(path).open("rb") as file:
            # A pipe has no size to check beforehand.
            data = file.read() if stat.S_ISREG(status.st_mode) else file.read(MAX_FILE_BYTES + 1)
        check_size(len(data))
    except FileNotFoundError:
        raise UnreadableFile(f"{path}: no such file") from None
    except OSError as error:
        raise UnreadableFile(f"{path}: cannot be read ({error.strerror})") from None
    except Refusal as refusal:
        raise UnreadableFile(f"{path}: {refusal}") from None
    return data


def read_document(data: bytes, name: str) -> Document:
    """Read a file by its content, whatever its extension; raises UnreadableFile with `name` and the cause."""
    try:
        document = _read(data, PurePath(name).suffix.lower())
        if not document.blocks:
            raise Refusal(document.unread_cause or "the file holds no text")
    except Refusal as refusal:
        raise UnreadableFile(f"{name}: {refusal}") from None
    return document


def _read(data: bytes, suffix: str) -> Document:
    check_size(len(data))
    if not data:
        raise Refusal("the file is empty")
    _refuse_foreign(data)
    if data.startswith(b"PK\x03\x04"):
        from regolario.extract.readers.word import read_word

        return read_word(data)
    if re.search(rb"%PDF-\d", data[:1024]):
        from regolario.extract.readers.pdf import read_pdf

        return read_pdf(data)
    return _read_characters(data, suffix)


def _refuse_foreign(data: bytes) -> None:
    for signature, cause in _FOREIGN.items():
        if data.startswith(signature):
            raise Refusal(cause)
    if data.startswith(_OLE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise Refusal("the Word file is protected by a password; save a copy without it")
        raise Refusal(f"this is an old Word (.doc) or other Office 97-2003 file; {_SAVE_AGAIN}")
    if _SIGNED_DATA in data[:32]:
        raise Refusal("this is a signed envelope (.p7m); take the document out of it first")


def _read_characters(data: bytes, suffix: str) -> Document:
    text = decode(data)
    opening = text[:4096].lstrip()
    is_html = bool(opening.startswith("<") and _WEB_PAGE.search(opening))
    if suffix in _PROMISED:
        # Usually a failed download: the server's error page saved under the document's name.
        found = "a web page" if is_html else "plain text"
        raise Refusal(
            f"wrong extension: this is {found}, not {_PROMISED[suffix]}; "
            f"download it again, or rename it to {'.html' if is_html else '.txt'}"
        )
    if is_html or (suffix in (".html", ".htm", ".xhtml") and _BLOCK_TAG.search(text)):
        from regolario.extract.readers.web_page import read_html

        return read_html(text)
    from regolario.extract.readers.text import read_text

    check_length(len(text))
    return read_text(text)
