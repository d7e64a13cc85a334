import pytest
from readers.drawn import contents

from regolario.extract.readers import read_document
from regolario.schema.errors import UnreadableFile


@pytest.mark.parametrize(
    ("body", "blocks"),
    [
        ("<nav>Home</nav><script>x</script><p hidden>No<p>Sì\n <b>1</b>,5%<del>2%</del>", ["Sì 1,5%"]),
        (
            "<ol start=3><li><p>Uno<ol type=a><li>Due</ol><li>Tre</ol><ul><li>Fine",
            ["3. Uno", "a. Due", "4. Tre", "- Fine"],
        ),
        ("<p>Alfa Breve<br>Alfa Misto</p>", ["Alfa Breve", "Alfa Misto"]),
        (
            "<p>La commissione di gestione è calcolata sul<br>valore netto.",
            ["La commissione di gestione è calcolata sul valore netto."],
        ),
        (
            "<table><tr><th rowspan=2>F<th colspan=2>C<tr><td>A<td>I<br>R</table>",
            [[["F", "C", "C"], ["F", "A", "I • R"]]],
        ),
        ("<table><tr><td><h1>Titolo</h1><p>Testo.</table>", ["Titolo", "Testo."]),
        (
            "<p>Euro 5<sup><a id=r href=#n>1</a></sup>.<p>Dopo.<p id=n><sup><a href=#r>1</a></sup> Nota.",
            ["Euro 5.", "Nota.", "Dopo."],
        ),
        ("<pre>| F | C |\n|---|---|\n| A | 1% |</pre>", [[["F", "C"], ["A", "1%"]]]),
    ],
)
def test_blocks(body, blocks):
    assert contents(read_document(f"<!doctype html><title>Sito</title>{body}".encode(), "page.txt")) == blocks


def test_the_bytes_count_for_more_than_a_stale_declaration():
    page = "<html><meta charset=utf-8><p>società &egrave; 5 €".encode("cp1252")
    assert contents(read_document(page, "page.html")) == ["società è 5 €"]


@pytest.mark.parametrize("depth", [220, 5000])
def test_endless_nesting_is_refused(depth):
    with pytest.raises(UnreadableFile, match="nested deeper"):
        read_document(b"<html>" + b"<div>" * depth + b"Testo", "page.html")
