"""How fast documents are read."""

import sys
from functools import partial

import click
import pypdfium2
import spacy

from benchmarks import generator
from benchmarks.results import Result
from regolario.db import Store
from regolario.extract.pipeline import read_regulation

_PDFPLUMBER_ALONE = """
import sys, pdfplumber
for path in sys.argv[1:]:
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_text()
            page.close()
"""


def _pages(path):
    with pypdfium2.PdfDocument(path) as pdf:
        return len(pdf)


def pdf(bench):
    files = sorted(bench.pdfs().glob("*.pdf"))
    ours = bench.ingest(*files, db=bench.new_database("pdfs"), cores=1).seconds
    theirs = bench.run(sys.executable, "-c", _PDFPLUMBER_ALONE, *files, cores=1).seconds
    yield Result(
        "PDFs to stored terms on one core: speed against pdfplumber's `extract_text` alone",
        theirs / ours,
        f"{len(files)} files, {sum(map(_pages, files))} pages: {ours:.1f} s against {theirs:.1f} s",
        at_least=2,
    )


def _against_tokenising(bench, kind, warm_up, texts):
    """Both sides warm up, then take turns."""
    tokenise = spacy.blank("it").tokenizer
    timings = [
        (bench.seconds(partial(read_regulation, text.encode(), name)), bench.seconds(partial(tokenise, text)))
        for name, text in (*warm_up, *texts)
    ]
    ours, theirs = map(sum, zip(*timings[len(warm_up) :], strict=True))
    return Result(
        f"{kind} text to terms: time against bare spaCy tokenisation",
        ours / theirs,
        f"{len(texts)} readings: {ours:.2f} s against {theirs:.2f} s",
        at_most=4,
    )


def text(bench):
    if bench.own_texts:
        own = [(path.name, path.read_text("utf-8")) for path in sorted(bench.own_texts.glob("*.txt"))]
        yield _against_tokenising(bench, "supplied", own, own * bench.sizes.repeats)
    samples = len(generator.SAMPLES)
    generated = list(map(generator.regulation, range(samples + bench.sizes.texts)))
    yield _against_tokenising(bench, "generated", generated[:samples], generated[samples:])


def _read_umbrella(bench, funds, form):
    """Seconds to read and store it, without start-up, and its length."""
    name, text = f"umbrella-{funds}.{form}", generator.umbrella(funds)
    data, length = text.encode(), f"{len(text):,} characters"
    if form == "pdf":
        path = bench.typeset("umbrella.md", text, "ruled", bench.folder / name)
        data, length = path.read_bytes(), f"{_pages(path)} pages"

    def read_and_store(store):
        regulation = read_regulation(data, name)
        store.save(regulation, data, name)
        rates = [c.management_fee.pct.value for fund in regulation.funds for c in fund.classes]
        if len(regulation.funds) != funds or not all(rates):
            raise click.ClickException(f"{name} was misread, so its time would say nothing")

    timings = []
    for _ in range(bench.sizes.repeats):
        with Store(bench.new_database("umbrella"), create=True) as store:
            timings.append(bench.seconds(partial(read_and_store, store)))
    return min(timings), length


def large(bench):
    funds = bench.sizes.funds
    for form, label in (("md", "text"), ("pdf", "PDF")):
        (tenth, short), (whole, long) = (_read_umbrella(bench, count, form) for count in (funds // 10, funds))
        yield Result(
            f"one regulation of {funds} funds against a tenth of it, as {label}: time",
            whole / tenth,
            f"{long} in {whole:.2f} s, {short} in {tenth:.2f} s",
            at_most=12,
        )
