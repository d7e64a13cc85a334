import hashlib
import io
import struct
import subprocess
import sys
import unicodedata
import zipfile

import pytest
from readers.drawn import contents, pdf, text

from regolario.extract.readers import limits, read_document, read_file
from regolario.schema.errors import UnreadableFile

TEXT = "La società può chiedere 5 € all’anno.\n\nÈ già così."
PDF = pdf(text(60, 200, "Testo"))
PADDING = bytes.fromhex("28BF4E5E4E758A4164004E56FFFA01082E2E00B6D0683E802F0CA9FE6453697A")


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        *(TEXT.encode(name) for name in ("cp1252", "mac_roman")),
        *(TEXT.replace("\n", end).encode() for end in ("\r\n", "\r")),
        TEXT.replace(" ", "\xa0").encode(),
        unicodedata.normalize("NFD", TEXT).encode(),
        TEXT.encode().decode("cp1252").encode(),
        TEXT[:-2].encode() + TEXT[-2:].encode("cp1252"),
    ],
)
def test_every_encoding_gives_the_same_text(data):
    assert contents(read_document(data, "testo.txt")) == TEXT.split("\n\n")


def zipped(name, content="x"):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return file.getvalue()


def rc4(key, data):
    state, j, output = list(range(256)), 0, bytearray()
    for i in range(256):
        j = (j + state[i] + key[i % len(key)]) % 256
        state[i], state[j] = state[j], state[i]
    j = 0
    for i, byte in enumerate(data, 1):
        j = (j + state[i]) % 256
        state[i], state[j] = state[j], state[i]
        output.append(byte ^ state[(state[i] + state[j]) % 256])
    return bytes(output)


def encrypted(password):
    """A PDF that forbids printing and copying, under the standard's first security handler."""
    owner, permissions = bytes(32), -64
    key = hashlib.md5((password + PADDING)[:32] + owner + struct.pack("<i", permissions) + b"id").digest()[:5]
    content = text(60, 200, "Testo").encode()
    lock = f"/Filter /Standard /V 1 /R 2 /P {permissions} /O <{owner.hex()}> /U <{rc4(key, PADDING).hex()}>"
    data = pdf(content.decode(), trailer=f"/Encrypt << {lock} >> /ID [(id) (id)]")
    return data.replace(content, rc4(hashlib.md5(key + b"\4\0\0\0\0").digest()[:10], content))


REFUSED = {
    "the file is empty": ("a.txt", b""),
    "holds no text": ("a.txt", b" \n\n"),
    "binary file": ("a.txt", bytes(range(256)) * 4),
    "PDF is truncated": ("a.pdf", PDF[:-80]),
    "PDF is damaged": ("a.pdf", b"%PDF-1.7\nniente\n%%EOF"),
    "PDF is protected by a password": ("a.pdf", encrypted(b"segreta")),
    "2,001 pages": ("a.pdf", pdf(*[""] * 2001)),
    "this is a web page, not a PDF": ("a.pdf", b"<!DOCTYPE html><p>Pagina non trovata"),
    "this is plain text, not a Word file": ("a.docx", b"Testo"),
    r"old Word \(.doc\)": ("a.docx", b"\xd0\xcf\x11\xe0" + bytes(600)),
    "Word file is protected": ("a.docx", b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")),
    "Word file is truncated": ("a.docx", zipped("word/document.xml")[:-30]),
    "Excel workbook": ("a.docx", zipped("xl/workbook.xml")),
    "ZIP archive": ("a.zip", zipped("a.pdf")),
    "RTF file": ("a.doc", b"{\\rtf1 Testo}"),
    "this is a picture": ("a.pdf", b"\x89PNG\r\n"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_file_and_the_cause_in_one_line(cause):
    name, data = REFUSED[cause]
    with pytest.raises(UnreadableFile, match=f"^{name}: .*{cause}[^\n]*$"):
        read_document(data, name)


def test_a_pdf_that_only_restricts_printing_opens():
    assert contents(read_document(encrypted(b""), "a.pdf")) == ["Testo"]


def test_content_counts_for_more_than_the_extension():
    assert contents(read_document(PDF, "a.docx")) == ["Testo"]


def test_an_archive_that_unpacks_past_the_limit_is_refused_unopened():
    data = bytearray(zipped("word/document.xml"))
    struct.pack_into("<I", data, data.index(b"PK\1\2") + 24, limits.MAX_UNPACKED_BYTES + 1)
    with pytest.raises(UnreadableFile, match="unpacks to more than"):
        read_document(bytes(data), "a.docx")


def test_files_that_cannot_be_read(tmp_path):
    with (tmp_path / "large.pdf").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    for name, cause in (("absent.pdf", "no such file"), ("", "a folder"), ("large.pdf", "limit of 100 MB")):
        with pytest.raises(UnreadableFile, match=f"{name}: .*{cause}"):
            read_file(tmp_path / name)


def test_reading_text_imports_no_library_of_another_format():
    script = (
        "import sys; from regolario.extract.readers import read_document; read_document(b'Testo', 'a.txt');"
        "assert not {'pypdfium2', 'pdfplumber', 'lxml', 'numpy', 'spacy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
