"""Opens a .docx and gives its XML parts, or says why it cannot."""

import io
import posixpath
import zipfile
import zlib
from typing import TypeAlias

from lxml import etree

from regolario.extract.readers.limits import MAX_UNPACKED_BYTES, MEGABYTE, Refusal
from regolario.extract.readers.marked_up import TOO_DEEP, check_nesting

Element: TypeAlias = etree._Element

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_STRICT = b"http://purl.oclc.org/ooxml/wordprocessingml/main"
_DAMAGED = "the Word file is truncated or damaged; download it again"
_OTHER_PACKAGES = {
    "xl/workbook.xml": "an Excel workbook, not a Word file",
    "ppt/presentation.xml": "a PowerPoint file, not a Word file",
    "content.xml": "an OpenDocument file; save it as .docx or PDF",
}


def value(element: Element | None, path: str) -> str | None:
    """The w:val of a descendant, such as "numPr/ilvl"; an element without one gives an empty string."""
    found = None if element is None else element.find(W + path.replace("/", "/" + W))
    return None if found is None else found.get(W + "val", "")


def integer(text: str | None, default: int = 0) -> int:
    return int(text) if text and len(text) < 10 and text.removeprefix("-").isdecimal() else default


def is_on(element: Element | None, path: str) -> bool:
    return value(element, path) not in (None, "0", "false", "off")


class Package:
    def __init__(self, data: bytes) -> None:
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
            raise Refusal(_DAMAGED) from None
        if sum(member.file_size for member in self._archive.infolist()) > MAX_UNPACKED_BYTES:
            raise Refusal(f"the file unpacks to more than the limit of {MAX_UNPACKED_BYTES // MEGABYTE} MB")
        self._names = set(self._archive.namelist())
        for name, kind in _OTHER_PACKAGES.items():
            if name in self._names:
                raise Refusal(f"this is {kind}")
        main = self._related("").get("officeDocument", "word/document.xml")
        if main not in self._names:
            raise Refusal("this is a ZIP archive, not a Word file; unpack it first")
        self._parts = self._related(main) | {"document": main}

    def part(self, kind: str) -> Element:
        """The document, styles, numbering, footnotes or endnotes; an empty element if it is absent."""
        return self._xml(self._parts.get(kind, ""))

    def _related(self, name: str) -> dict[str, str]:
        folder, base = posixpath.split(name)
        return {
            link.get("Type", "").rpartition("/")[2]: posixpath.normpath(
                posixpath.join(folder, link.get("Target", ""))
            ).lstrip("/")
            for link in self._xml(posixpath.join(folder, "_rels", base + ".rels"))
        }

    def _xml(self, name: str) -> Element:
        if name not in self._names:
            return etree.Element("absent")
        parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
        try:
            root = etree.fromstring(self._archive.read(name).replace(_STRICT, W[1:-1].encode()), parser)
        except etree.XMLSyntaxError as error:
            raise Refusal(TOO_DEEP if "depth" in str(error) else _DAMAGED) from None
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OSError):
            raise Refusal(_DAMAGED) from None
        except RuntimeError:
            raise Refusal("the file is protected by a password; save a copy without it") from None
        check_nesting(root)
        return root
