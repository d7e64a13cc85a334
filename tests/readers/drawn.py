"""Small PDFs with every word where the test puts it. Lengths are points from the top left corner."""

import textwrap

from regolario.extract.readers import read_document

HEIGHT = 842
PROSE = (
    "La società calcola ogni giorno il valore della quota e lo rende noto sul proprio sito, dove i "
    "partecipanti trovano anche gli avvisi che li riguardano e le relazioni periodiche del fondo che hanno "
    "scelto"
)


def text(x, y, words, *, size=10, bold=False, mode=0):
    letters = words.encode("cp1252").hex()
    return f"BT /F{int(bold)} {size} Tf {mode} Tr {x} {HEIGHT - y} Td <{letters}> Tj ET\n"


def lines(x, y, rows, *, size=10, **style):
    return "".join(text(x, y + 1.2 * size * n, row, size=size, **style) for n, row in enumerate(rows))


def wrapped(x, y, words, width=90, **style):
    return lines(x, y, textwrap.wrap(words, width), **style)


def rule(x0, y0, x1, y1):
    return f"{x0} {HEIGHT - y0} m {x1} {HEIGHT - y1} l S\n"


def cells(xs, y, rows, *, pitch=18):
    return "".join(
        text(x, y + pitch * n, cell)
        for n, row in enumerate(rows)
        for x, cell in zip(xs, row, strict=True)
        if cell
    )


def ruled(xs, y, rows, *, pitch=18):
    top, bottom = y - 12, y - 12 + pitch * len(rows)
    across = "".join(rule(xs[0], height, xs[-1], height) for height in range(top, bottom + 1, pitch))
    return (
        across
        + "".join(rule(x, top, x, bottom) for x in xs)
        + cells([x + 4 for x in xs[:-1]], y, rows, pitch=pitch)
    )


def picture(x, y, width, height, image=None):
    """A grey-scale PIL image, or else a plain grey one."""
    size, pixels = (image.size, image.tobytes().hex()) if image else ((1, 1), "c0")
    inline = f"BI /W {size[0]} /H {size[1]} /CS /G /BPC 8 /F /AHx ID {pixels}> EI"
    return f"q {width} 0 0 {height} {x} {HEIGHT - y - height} cm {inline} Q\n"


def pdf(*pages, extra="", trailer=""):
    font = "<< /Type /Font /Subtype /Type1 /Encoding /WinAnsiEncoding /BaseFont /Helvetica{} >>"
    kids = " ".join(f"{3 + 2 * n} 0 R" for n in range(len(pages)))
    fonts = f"<< /Font << /F0 {font.format('')} /F1 {font.format('-Bold')} >> >>"
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        f"<< /Type /Pages /Count {len(pages)} /Kids [{kids}] "
        f"/MediaBox [0 0 595 {HEIGHT}] /Resources {fonts} >>",
    ]
    for content in pages:
        objects.append(f"<< /Type /Page /Parent 2 0 R /Contents {len(objects) + 2} 0 R {extra} >>")
        objects.append(f"<< /Length {len(content)} >>\nstream\n{content}\nendstream")
    body, places = "%PDF-1.4\n", ""
    for number, item in enumerate(objects, 1):
        places += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{item}\nendobj\n"
    size = len(objects) + 1
    end = f"trailer\n<< /Size {size} /Root 1 0 R {trailer} >>\nstartxref\n{len(body)}\n%%EOF\n"
    return f"{body}xref\n0 {size}\n0000000000 65535 f \n{places}{end}".encode()


def read(*pages, **options):
    return read_document(pdf(*pages, **options), "drawn.pdf")


def contents(document):
    """Each block as its text or, for a table, its rows of cells."""
    return [
        [[document.text[slice(*span)] for span in row] for row in block.rows]
        or document.text[block.start : block.end]
        for block in document.blocks
    ]
