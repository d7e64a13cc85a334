"""Passages and charts, without a page around them."""

from datetime import date
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from regolario.schema import Clause
from regolario.web import charts
from regolario.web.passages import passage


def clause(text):
    return Clause(index=0, citation="1", start=100, text=text)


def texts(blocks, kinds=("kept", "marked")):
    return [
        ["".join(text for kind, text in cell if kind in kinds) for cell in row]
        for block in blocks
        for row in block.rows
    ]


def around(text, words):
    return [(100 + text.index(words), 100 + text.index(words) + len(words))]


def test_an_excerpt_keeps_the_heading_of_its_table():
    text = "Premessa lunga e inutile.\nClasse\tAliquota\nA\t1%\nB\t2%\nC\t3%\nUna coda altrettanto inutile."
    assert texts(passage(clause(text), around(text, "3%"), context=1)) == [
        ["[…]"], ["Classe", "Aliquota"], ["A", "1%"], ["B", "2%"], ["C", "3%"], ["[…]"]
    ]  # fmt: skip


def test_an_excerpt_is_cut_between_words():
    text = "alfa beta gamma delta epsilon zeta"
    assert texts(passage(clause(text), around(text, "gamma"), context=8)) == [["[…] beta gamma delta […]"]]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(
    st.text("ab \t\n", max_size=40),
    st.lists(st.tuples(st.integers(95, 145), st.integers(95, 145)), max_size=4),
    st.none() | st.integers(0, 10),
)
def test_exactly_the_spans_are_marked_and_no_word_is_doubled(text, spans, context):
    def letters(rows):
        return [letter for row in rows for letter in "".join(row) if letter in "ab"]

    blocks = passage(clause(text), spans, context=context)
    inside = [letter for at, letter in enumerate(text, 100) if any(a <= at < b for a, b in spans)]
    assert letters(texts(blocks, ["marked"])) == letters([inside])
    shown, whole = letters(texts(blocks)), letters([text])
    assert shown == whole if context is None else len(shown) <= len(whole)


def test_bars_are_to_scale_and_a_refund_counts_in_the_total_only():
    rows = [("A", {"x": Decimal(30), "y": Decimal(70)}), ("B", {"x": Decimal(50), "y": Decimal(-10)})]
    chart = charts.stacked_bars(rows, {"x": "Entry", "z": "Unused", "y": "Performance"})
    assert [(bar.total, bar.end) for bar in chart.bars] == [(100, 1), (40, 0.5)]
    assert chart.ticks[-1] == (1, "€100")
    assert chart.legend == {"Entry": 0, "Performance": 2}


def test_a_flat_or_single_point_still_has_axes():
    chart = charts.lines_over_time({"Unit value": [(date(2026, 1, 2), Decimal(5))]})
    assert (chart.up[0].label, chart.across[0].label) == ("€5.00", "Jan 2026")
    assert charts.stacked_bars([("A", {"x": Decimal(0)})], {"x": "Entry"}).bars[0].parts == []
