"""PDF files, typeset or scanned.

Words become fragments of lines; furniture and footnotes are set aside; tagged tables, ruled tables,
columns, side labels and borderless tables are found in that order; the rest is joined into paragraphs.
"""

from collections.abc import Sequence
from dataclasses import replace

from regolario.extract.document import Document
from regolario.extract.readers.limits import check_length
from regolario.extract.readers.pdf.columns import page_regions
from regolario.extract.readers.pdf.flow import flow
from regolario.extract.readers.pdf.footnotes import Footnote, take_footnotes
from regolario.extract.readers.pdf.furniture import remove_furniture
from regolario.extract.readers.pdf.model import Page, Rect, Region, Table
from regolario.extract.readers.pdf.opening import open_pdf
from regolario.extract.readers.pdf.pages import add_pictured_text, read_page
from regolario.extract.readers.pdf.paragraphs import body_style
from regolario.extract.readers.pdf.positions import Positions
from regolario.extract.readers.pdf.ruled import with_ruled_tables
from regolario.extract.readers.pdf.tagged import with_tagged_tables
from regolario.extract.readers.pdf.tags import Tags
from regolario.extract.readers.pdf.writing import Writer


def read_pdf(data: bytes) -> Document:
    pages: dict[int, Page | None] = {}
    characters = 0
    with open_pdf(data) as pdf:
        tags = Tags(pdf)
        for number in range(1, len(pdf) + 1):
            page = pages[number] = read_page(pdf, number, tags)
            characters += sum(len(fragment.text) for fragment in page.fragments) if page else 0
            check_length(characters)
    unread, cause = _read_pictures(data, pages)
    read = [page for page in pages.values() if page]
    return replace(
        _lay_out(read),
        page_count=len(pages),
        ocr_pages=tuple(page.number for page in read if page.ocr and page.fragments),
        unread_pages=unread,
        unread_cause=cause,
    )


def _read_pictures(data: bytes, pages: dict[int, Page | None]) -> tuple[tuple[int, ...], str]:
    """Fills in what OCR can read; gives the pages that stay unread, wholly or in part, and why."""
    pictured = [number for number, page in pages.items() if page is None or page.pictures]
    if not pictured:
        return (), ""
    from regolario.extract.readers.pdf.ocr import recognise_pages

    recognised, cause = recognise_pages(data, pictured)
    for number, scan in recognised.items():
        if page := pages[number]:
            add_pictured_text(page, scan)
        else:
            pages[number] = scan
    return tuple(number for number in pictured if number not in recognised), cause


def _lay_out(pages: Sequence[Page]) -> Document:
    remove_furniture(pages)
    style = body_style(pages)
    regions: list[tuple[Region, list[Rect]]] = []
    footnotes: list[Footnote] = []
    contents = list(map(with_ruled_tables, pages, with_tagged_tables(pages)))
    for page, found in zip(pages, page_regions(pages, contents), strict=True):
        is_open = bool(footnotes) and footnotes[-1].page == page.number - 1
        for region in found:
            footnotes += take_footnotes(region, page, style.size, is_open=is_open)
            region.items = [item for item in region.items if not isinstance(item, Table) or item.rows]
            if region.items:
                regions.append((region, page.horizontals))
    writer = Writer(pages, style, footnotes)
    writer.write(flow(regions))
    positions = Positions(writer.anchors, pages)
    return replace(writer.builder.build(), page_breaks=positions.page_breaks(), boxes=positions.boxes)
