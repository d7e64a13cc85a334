"""The table cells that a tagged PDF declares, as Word and browsers write them."""

import ctypes
from collections.abc import Iterator
from itertools import repeat
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from regolario.extract.readers.limits import MAX_TABLE_COLUMNS
from regolario.extract.readers.pdf.glyphs import unchecked
from regolario.extract.readers.pdf.model import CellTag, TagPath

_DEEPEST = 40
# Every page lists all the children of the root, so past this many the time would grow as their square.
_MOST_CHILDREN = 5_000
_TEXT = frozenset(("P", "H", "H1", "H2", "H3", "H4", "H5", "H6", "Span", "Link", "Lbl", "Figure"))

_child = unchecked(raw.FPDF_StructElement_GetChildAtIndex, ctypes.c_void_p)


class Tags:
    """Reads the pages of one document."""

    def __init__(self, pdf: pdfium.PdfDocument) -> None:
        self._is_usable = bool(raw.FPDFCatalog_IsTagged(pdf))
        self._name = ctypes.create_string_buffer(64)

    def cells(self, sheet: pdfium.PdfPage) -> dict[int, CellTag]:
        """The cell of each piece of a page's marked content that lies in one."""
        tree = raw.FPDF_StructTree_GetForPage(sheet) if self._is_usable else None
        if not tree:
            return {}
        try:
            cells: dict[int, CellTag] = {}
            for index in range(min(raw.FPDF_StructTree_CountChildren(tree), _MOST_CHILDREN)):
                if root := raw.FPDF_StructTree_GetChildAtIndex(tree, index):
                    cells.update(self._marks(root, (index,), (), None, 0))
            return cells
        finally:
            raw.FPDF_StructTree_Close(tree)

    def _marks(
        self, element: Any, path: TagPath, table: TagPath, cell: CellTag | None, nameless: int
    ) -> Iterator[tuple[int, CellTag]]:
        """`nameless` counts the elements of no kind that lead straight down to this one."""
        kind = self._kind(element)
        nameless = nameless + 1 if kind == "NonStruct" else 0
        if len(path) > _DEEPEST or (kind in _TEXT and not cell):
            return
        if kind == "Table":
            table, cell = path, None
        elif kind in ("TD", "TH") and table:
            cell = CellTag(table, path[:-1], path[-1], _span(element, b"RowSpan"), _span(element, b"ColSpan"))
        elif nameless == 3 and not table and not cell:
            # Chromium does not call a table one unless it has rules or headers.
            cell = CellTag(path[:-2], path[:-1], path[-1], 1, 1, named=False)
        count = raw.FPDF_StructElement_CountChildren(element)
        if count > _MOST_CHILDREN and not table:
            self._is_usable = False
            return
        # Children that are on other pages are empty, but keep their places.
        for index, child in enumerate(map(_child, repeat(element), range(count))):
            if child:
                inner = ctypes.cast(child, raw.FPDF_STRUCTELEMENT)
                yield from self._marks(inner, (*path, index), table, cell, nameless)
            elif cell and (mark := raw.FPDF_StructElement_GetChildMarkedContentID(element, index)) >= 0:
                yield mark, cell

    def _kind(self, element: Any) -> str:
        length = raw.FPDF_StructElement_GetType(element, self._name, len(self._name))
        return self._name.raw[: max(length - 2, 0)].decode("utf-16-le", errors="replace")


def _span(cell: Any, name: bytes) -> int:
    number = ctypes.c_float()
    for index in range(raw.FPDF_StructElement_GetAttributeCount(cell)):
        attributes = raw.FPDF_StructElement_GetAttributeAtIndex(cell, index)
        value = raw.FPDF_StructElement_Attr_GetValue(attributes, name)
        if value and raw.FPDF_StructElement_Attr_GetNumberValue(value, number):
            return int(number.value) if 1 <= number.value <= MAX_TABLE_COLUMNS else 1
    return 1
