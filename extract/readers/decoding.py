"""Bytes to text, in the encodings that Italian text files come in."""

import codecs
import re
from contextlib import suppress

from regolario.extract.readers.limits import Refusal

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Windows, classic Mac OS and DOS; Latin-9 differs from the first by its euro sign.
_CODE_PAGES = ("cp1252", "mac_roman", "cp858")
_ITALIAN = "àèéìòùÀÈ€’“”«»°§"
_CONTROLS = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE = 65_536
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_DOUBLE_ENCODED = re.compile("(?:[ÂÃ][\xa0-\xbfˆ€‰]|â[€‚][^\0-\x7f])")


def decode(data: bytes) -> str:
    """The text of a file, with "\\n" for every line end."""
    text = _decode(data).lstrip("\ufeff").rstrip("\0\x1a")
    sample = text[:_SAMPLE]
    if len(_CONTROLS.findall(sample)) > len(sample) / 100 or sample.count("\0") > len(sample) / 10:
        raise Refusal("this is a binary file, not PDF, Word (.docx), HTML or text")
    text = _DOUBLE_ENCODED.sub(_undo_double_encoding, text)
    for line_end in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028", "\u2029"):
        text = text.replace(line_end, "\n")
    return text


def _decode(data: bytes) -> str:
    if encoding := _wide_encoding(data):
        return data.decode(encoding, errors="replace")
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8")
    text = data.decode("utf-8", errors="surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if sum(map(text.count, _ITALIAN)) > strays:
        # UTF-8 with a passage pasted in from a Windows file.
        return _STRAY_BYTE.sub(lambda stray: _windows(bytes([ord(stray[0]) - 0xDC00])), text)
    readings = (data.decode(code_page, errors="replace") for code_page in _CODE_PAGES)
    return max(readings, key=lambda reading: sum(map(reading.count, _ITALIAN))).replace("¤", "€")


def _windows(data: bytes) -> str:
    return data.decode("cp1252", errors="replace")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, Latin text in UTF-16 shows by a zero in every other byte.
    even, odd = data[0:_SAMPLE:2], data[1:_SAMPLE:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) * 0.8 and letters.count(0) < len(letters) * 0.1:
            return encoding
    return None


def _undo_double_encoding(match: re.Match[str]) -> str:
    """UTF-8 that was opened as Windows-1252 and saved again: "Ã¨" for "è"."""
    try:
        return b"".join(c.encode("latin-1" if c <= "\xff" else "cp1252") for c in match[0]).decode()
    except UnicodeError:
        return match[0]
