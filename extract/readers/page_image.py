"""A PDF page as a picture, on which the boxes of evidence can be drawn."""

import io

import pypdfium2 as pdfium

from regolario.extract.readers.limits import Refusal
from regolario.extract.readers.pdf.opening import open_pdf
from regolario.schema.errors import UnreadableFile

__all__ = ["render_page"]

_LONG_SIDE_PIXELS = 1684


def render_page(data: bytes, page: int) -> bytes:
    """The PNG of a page, counted from 1; raises UnreadableFile if the PDF has no such page."""
    try:
        with open_pdf(data) as pdf:
            if not 1 <= page <= len(pdf):
                raise Refusal(f"the PDF has {len(pdf)} pages")
            sheet = pdf[page - 1]
            bitmap = sheet.render(scale=_LONG_SIDE_PIXELS / max(sheet.get_size()))
            picture = bitmap.to_pil().copy()
            bitmap.close()
    except (Refusal, pdfium.PdfiumError) as cause:
        raise UnreadableFile(f"page {page} cannot be shown: {cause}") from None
    png = io.BytesIO()
    picture.save(png, "PNG", compress_level=3)
    return png.getvalue()
