"""PDF files, typeset or scanned."""

from regolario.extract.document import Document
from regolario.extract.readers.pdf.opening import open_pdf
from regolario.extract.readers.text import read_text


def read_pdf(data: bytes) -> Document:
    with open_pdf(data) as pdf:
        return read_text("\n".join(page.get_textpage().get_text_range() for page in pdf).replace("\r", ""))
