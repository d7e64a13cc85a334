"""A sample regulation, typeset again, gives the blocks of its source."""

import pytest
from readers.drawn import contents
from readers.typesetting import LAYOUTS, as_html, as_word, print_html, print_word

from regolario.corpus import DOCUMENTS
from regolario.extract.readers import read_document, read_file


def source(name):
    return read_document(read_file(DOCUMENTS / name), name)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_printed_by_chromium(layout, tmp_path):
    original = source("aurora.md")
    printed = print_html(as_html(original, LAYOUTS[layout]), tmp_path)
    assert contents(read_document(printed, "printed.pdf")) == contents(original)


def test_printed_by_libreoffice(tmp_path):
    original = source("elba.md")
    assert contents(read_document(print_word(as_word(original), tmp_path), "printed.pdf")) == contents(
        original
    )


@pytest.mark.parametrize("name", ["aurora.md", "garda.md", "dolomiti.txt"])
def test_as_word_and_html(name):
    original = source(name)
    assert contents(read_document(as_word(original), "a.docx")) == contents(original)
    assert contents(read_document(as_html(original).encode(), "a.html")) == contents(original)
