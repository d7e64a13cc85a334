"""The amendment cases of the real regulations, and the same text in two formats."""

from datetime import date

import pytest
from amendments.texts import amendment, effect_of, regulation

from regolario.schema.diff import diff_regulations


def test_forty_days_of_suspension(shared):
    edits = {"1,40%": "1,60%", "5,00": "7,00", "1,200%": "1,000%"}
    assessed = amendment("sella-2025.txt", edits, shared / "real", published=date(2025, 5, 5))
    fee, charge, cut = (
        effect_of(assessed, term)
        for term in ("management_fee_pct", "fixed_fee_redemption_eur", "exit_fee_pct")
    )
    assert (fee.verdict, fee.timing.suspended_through) == ("adverse", date(2025, 6, 14))
    assert (cut.verdict, cut.timing.earliest_day) == ("favourable", date(2025, 5, 5))
    assert (charge.holdings.spared, fee.holdings.spared) == (True, False)
    assert "refund of expenses" in charge.holdings.rule


def test_ninety_days_of_suspension(shared):
    assessed = amendment(
        "intra-2008.txt", {"\t1,65%": "\t1,85%"}, shared / "real", published=date(2008, 3, 3)
    )
    assert {effect.timing.suspended_through for effect in assessed.effects} == {date(2008, 6, 1)}


def test_no_day_is_given_where_the_text_sets_no_notice(shared):
    edits = {"2.700.000": "3.000.000"}
    assessed = amendment("fondaco-2022.txt", edits, shared / "real", published=date(2025, 5, 5))
    assert {(effect.verdict, effect.timing.earliest_day) for effect in assessed.effects} == {
        ("adverse", None)
    }


@pytest.mark.parametrize(
    "name",
    ["sella-2025.word.docx", "sella-2025.columns.pdf", "intra-2008.word.docx", "soprarno-2018.office.pdf"],
)
def test_another_format_is_no_change(shared, name):
    text = regulation(f"{name.split('.')[0]}.txt", shared / "real")
    diff = diff_regulations(text, regulation(name, shared / "formats"))
    assert (diff.funds, diff.changes, diff.clauses) == ((), (), ())
