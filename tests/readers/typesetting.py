"""Typesets a Document again with Chromium, Word markup and LibreOffice, and spoils a PDF into a scan."""

import html
import io
import os
import re
import shutil
import subprocess

import docx
import numpy as np
import pypdfium2 as pdfium
import pytest
from docx.oxml.ns import qn
from docx.shared import Pt
from PIL import Image, ImageFilter

from regolario.extract.document import Kind

BASE = """
@page { size: A4; margin: 22mm 18mm;
        @top-right { content: "Regolamento unico - edizione 3"; font: 8pt sans-serif }
        @bottom-center { content: counter(page); font: 8pt sans-serif } }
body { font: 10.5pt/1.25 "Liberation Serif", serif; margin: 0 } p { margin: 0 0 .6em } h2 { font-size: 1.1em }
table { border-collapse: collapse; margin: .8em 0; width: 100% } td { padding: 2pt 5pt; text-align: left }
thead { font-weight: bold } .item { padding-left: 2.4em; text-indent: -2.4em } td { hyphens: none }
.item > span { display: inline-block; min-width: 2.4em; text-indent: 0 }
"""
RULED = "td { border: .5pt solid }"
COLUMNS = "body { columns: 2; column-gap: 7mm; font: 8.5pt/1.2 sans-serif; text-align: justify }"
LAYOUTS = {
    "ruled": RULED + "body { text-align: justify }",
    "borderless": "td { vertical-align: top } table { width: auto } td { padding: 1pt 8pt }",
    "horizontal rules": "td { border-bottom: .5pt solid } td + td { text-align: center }"
    "h2 { letter-spacing: .2em }",
    "ruled columns": COLUMNS + RULED + "td { font-size: 7pt; padding: 2pt }",
    "borderless columns": COLUMNS + "body { text-align: left } td { font-size: 7pt }",
    "side labels": "section { display: flex; gap: 6mm; margin-bottom: 1em } section > div { flex: 1 }"
    "h2 { flex: 0 0 38mm; margin: 0; font-size: 1em }" + RULED,
    "small pages": "@page { size: 200mm 125mm } body { font-size: 10pt } p { margin: 0 }"
    "tr { break-inside: avoid }"
    "thead { background: #234; color: white } tbody tr:nth-child(even) { background: #eee }",
}
_MARKER = re.compile(r"(-|\(?[a-z\d]{1,2}[.)]) (.*)")
_SYLLABLE = re.compile(
    r"(?<=[a-z][aeiou])(?=[bcdfglmnprtvz][aeiou][a-z])|(?<=[a-z][lmnr])(?=[cdtz][aeiou][a-z])"
)


def _program(*names):
    return next(filter(None, map(shutil.which, names)), None) or pytest.skip(f"{names[0]} is not installed")


def _cells(block):
    """Each row's cells, as (span, rows, columns), without the places that a merged cell covers."""
    seen = set()
    for row in block.rows:
        fresh = [span for span in dict.fromkeys(row) if span not in seen]
        seen.update(fresh)
        yield [(span, sum(span in other for other in block.rows), row.count(span)) for span in fresh]


def as_html(document, css=""):
    parts = []
    for block in document.blocks:
        text = _SYLLABLE.sub("\xad", html.escape(document.text[block.start : block.end], quote=False))
        if block.rows:
            head, *body = (
                "<tr>"
                + "".join(
                    f"<td rowspan={rows} colspan={columns}>{html.escape(document.text[slice(*span)])}</td>"
                    for span, rows, columns in row
                )
                for row in _cells(block)
            )
            repeats = len(block.rows[0]) > 2 and "rowspan=2" not in head
            parts.append(f"<table>{'<thead>' * repeats}{head}{'<tbody>' * repeats}{''.join(body)}</table>")
        elif block.kind is Kind.HEADING:
            parts.append(f"</div></section><section><h2>{text.replace(chr(0xAD), '')}</h2><div>")
        elif item := _MARKER.fullmatch(text):
            parts.append(f"<p class=item><span>{item[1].replace('-', '•')} </span>{item[2]}</p>")
        else:
            parts.append(f"<p>{text}</p>")
    return f"<!doctype html><meta charset=utf-8><style>{BASE}{css}</style><section><div>{''.join(parts)}"


def print_html(page, folder, *, tagged=False):
    (folder / "page.html").write_text(page, encoding="utf-8")
    flags = "--headless --disable-gpu --no-first-run --disable-background-networking --no-pdf-header-footer"
    flags += "" if tagged else " --disable-pdf-tagging"
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    output = [f"--user-data-dir={folder / 'profile'}", f"--print-to-pdf={folder / 'page.pdf'}"]
    command = [_program("chromium", "chromium-browser", "google-chrome"), *flags.split(), *as_root, *output]
    subprocess.run([*command, (folder / "page.html").as_uri()], check=True, capture_output=True, timeout=120)
    return (folder / "page.pdf").read_bytes()


def as_word(document, *, columns=1, table_style="Table Grid"):
    word = docx.Document()
    word.styles["Normal"].font.size = Pt(11 if columns == 1 else 8)
    word.sections[0].header.paragraphs[0].text = "Regolamento unico - edizione 3"
    word.sections[0]._sectPr.find(qn("w:cols")).set(qn("w:num"), str(columns))
    for block in document.blocks:
        text = document.text[block.start : block.end]
        if block.rows:
            table = word.add_table(len(block.rows), len(block.rows[0]), table_style)
            for column in table.columns:
                column.width = column.width // columns
            corners = {}
            for number, row in enumerate(block.rows):
                for column, span in enumerate(row):
                    corners.setdefault(span, []).append(table.cell(number, column))
                    table.cell(number, column).width = table.columns[column].width
            for span, cells in corners.items():
                (cells[0].merge(cells[-1]) if cells[1:] else cells[0]).text = document.text[slice(*span)]
            word.add_paragraph()
        elif block.kind is Kind.HEADING:
            word.add_heading(text, min(block.depth or 1, 4))
        else:
            word.add_paragraph(text.removeprefix("- "), "List Bullet" if text.startswith("- ") else None)
    file = io.BytesIO()
    word.save(file)
    return file.getvalue()


def print_word(data, folder):
    (folder / "page.docx").write_bytes(data)
    command = [_program("soffice", "libreoffice"), f"-env:UserInstallation={(folder / 'office').as_uri()}"]
    options = ["--headless", "--convert-to", "pdf", "--outdir", folder, folder / "page.docx"]
    subprocess.run([*command, *options], check=True, capture_output=True, timeout=180)
    return (folder / "page.pdf").read_bytes()


def as_scan(data, *, degrees=0.8, dpi=200, turns=0):
    """Skewed, blurred, grainy and compressed, with no text."""
    random = np.random.default_rng(1)
    pages = []
    for page in pdfium.PdfDocument(data):
        picture = page.render(scale=dpi / 72).to_pil().convert("L")
        picture = picture.rotate(degrees, Image.Resampling.BICUBIC, fillcolor=255).rotate(
            90 * turns, expand=True
        )
        pixels = np.asarray(picture.filter(ImageFilter.GaussianBlur(0.5))) * 0.92
        pages.append(
            Image.fromarray(np.clip(pixels + random.normal(0, 6, pixels.shape), 0, 255).astype(np.uint8))
        )
    file = io.BytesIO()
    pages[0].save(file, "PDF", save_all=True, append_images=pages[1:], resolution=dpi, quality=60)
    return file.getvalue()
