"""A sample regulation, typeset again, gives the blocks of its source."""

import pytest
from readers.drawn import contents
from readers.typesetting import LAYOUTS, as_html, as_word, print_html, print_word

from regolario.corpus import DOCUMENTS
from regolario.extract.readers import read_document, read_file


def source(name):
    return read_document(read_file(DOCUMENTS / name), name)


def tables(document):
    return [block for block in contents(document) if isinstance(block, list)]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_printed_by_chromium(layout, tmp_path):
    original = source("aurora.md")
    printed = print_html(as_html(original, LAYOUTS[layout]), tmp_path)
    assert contents(read_document(printed, "printed.pdf")) == contents(original)


@pytest.mark.parametrize("layout", ["borderless columns", "small pages"])
def test_tags_give_merged_cells_that_no_rule_shows(layout, tmp_path):
    original = source("garda.md")
    page = as_html(original, LAYOUTS[layout]).replace("<table>", "<table role=table>")
    printed = read_document(print_html(page, tmp_path, tagged=True), "printed.pdf")
    assert tables(printed) == tables(original)


def test_empty_cells_have_no_tags_but_keep_their_places(tmp_path):
    rows = [["", "Classe A", "Classe B"], ["Uno", "1%", "2%"], ["Due", "", "3%"], ["Tre", "4%", ""]]
    cells = "".join("<tr><td>" + "<td>".join(row) for row in rows)
    printed = print_html(
        f"<table role=table style='text-align: right'>{cells}</table>", tmp_path, tagged=True
    )
    assert contents(read_document(printed, "printed.pdf")) == [rows]


def test_tags_that_the_page_belies_are_ignored(tmp_path):
    rows = "<div role=row><p role=cell>La prima frase.<p role=cell>La seconda frase.</div>" * 2
    printed = print_html(f"<div role=table>{rows}</div>", tmp_path, tagged=True)
    assert contents(read_document(printed, "printed.pdf")) == ["La prima frase.", "La seconda frase."] * 2


def test_printed_by_libreoffice(tmp_path):
    original = source("elba.md")
    printed = read_document(print_word(as_word(original), tmp_path), "printed.pdf")
    assert contents(printed) == contents(original)


@pytest.mark.parametrize("name", ["aurora.md", "garda.md", "dolomiti.txt"])
def test_as_word_and_html(name):
    original = source(name)
    assert contents(read_document(as_word(original), "a.docx")) == contents(original)
    assert contents(read_document(as_html(original).encode(), "a.html")) == contents(original)
