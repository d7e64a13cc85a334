"""Opens a PDF with PDFium, or says why it cannot be opened."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from regolario.extract.readers.limits import MAX_PAGES, Refusal

# PDFium is not thread-safe, and the web server reads uploads and draws pages in threads.
_LOCK = threading.RLock()
_CAUSES = {
    raw.FPDF_ERR_PASSWORD: "the PDF is protected by a password; save a copy without it",
    raw.FPDF_ERR_SECURITY: "the PDF is locked by a rights-management system; ask for an open copy",
}


@contextmanager
def open_pdf(data: bytes) -> Iterator[pdfium.PdfDocument]:
    # PDFium opens some cut files and shows their lost pages as blank ones.
    if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-4096:]:
        raise Refusal("the PDF is truncated: its end is missing; download it again")
    with _LOCK:
        try:
            pdf = pdfium.PdfDocument(data)
        except pdfium.PdfiumError as error:
            raise Refusal(_CAUSES.get(error.err_code, "the PDF is damaged and cannot be opened")) from None
        try:
            if len(pdf) > MAX_PAGES:
                raise Refusal(f"the PDF has {len(pdf):,} pages, more than the limit of {MAX_PAGES:,}")
            yield pdf
        finally:
            pdf.close()
