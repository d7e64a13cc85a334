from decimal import Decimal

import pytest
from amendments.texts import PAIRS, amended, edited, marked, pair_diff, regulation

from regolario.schema import RegolarioError, plain
from regolario.schema.diff import diff_regulations

REDEMPTION_FEE = "- un diritto fisso di € 2,50 per ogni rimborso;\n"


def changes(diff, *fields):
    """Apart from the dates of the text itself."""
    rows = (change.as_json() for change in diff.changes if not change.term.endswith("_date"))
    return {tuple(str(row[field]) for field in fields) for row in rows}


def untermed(diff):
    return " ".join(marked(clause) for clause in diff.clauses if not clause.terms)


@pytest.mark.parametrize("name", [name for pair in PAIRS.values() for name in pair])
def test_a_text_does_not_differ_from_itself(name):
    diff = diff_regulations(regulation(name), regulation(name))
    assert diff.unchanged
    assert (diff.moved, diff.reading_differences, diff.warnings) == ((), (), ())


def test_every_clause_renumbered_with_a_rename_and_a_new_class():
    diff = pair_diff("iseo")
    assert changes(diff, "share_class", "term", "old", "new") == {
        ("Alfa", "management_fee_pct", "2", "1.8"),
        *((name, "fixed_fee_redemption_eur", "120", "150") for name in ("Alfa", "Beta", "Fondatori")),
        *((name, "redemption_payment_days", "45", "60") for name in ("Alfa", "Beta", "Fondatori")),
    }
    assert list(map(str, diff.funds)) == [
        "Sebino Eventi Societari is renamed Sebino Situazioni Speciali",
        "Sebino Situazioni Speciali has a new class, Gamma",
    ]
    assert diff.warnings == ()
    numbered = [clause for clause in diff.clauses if (clause.old_citation or "").startswith("art.")]
    assert [clause.old_citation.removeprefix("art. ") for clause in numbered] == [
        *("1.1", "4.2", "8.1", "9.2", "11.1", "11.2", "11.4", "12.1", "13.2", "16.2")
    ]
    assert "[-Brescia-][+Milano+]" in untermed(diff)


def test_a_new_class_touches_only_the_clauses_that_speak_of_it():
    terms = {clause.new_citation: clause.terms for clause in pair_diff("iseo").clauses}
    assert terms["art. 12.1"] == ("entry_fee_pct",)
    assert terms["art. 14.2"] == ("redemption_payment_days",)
    assert terms["art. 2.1"] == ()


def test_a_change_has_both_quotes_and_clauses():
    row = next(c for c in pair_diff("iseo").changes if c.term == "redemption_payment_days").as_json()
    assert (row["old_clause"], row["new_clause"]) == ("art. 13.2", "art. 14.2")
    assert "45 (quarantacinque)" in row["old_quote"]
    assert "60 (sessanta)" in row["new_quote"]


def test_markdown_against_word():
    diff = pair_diff("elba")
    assert changes(diff, "fund", "share_class", "term", "kind", "new") == {
        ("Elba Governativo Europa", "D", "management_fee_pct", "changed", "0.65"),
        ("Elba Credito Selezione", "C", "management_fee_pct", "changed", "1.38"),
        ("Elba Credito Selezione", "D", "management_fee_pct", "changed", "1.44"),
        *(("Elba Credito Selezione", name, "performance_fee_pct", "removed", "0") for name in "CD"),
        *(("Elba Credito Selezione", name, "performance_fee_model", "removed", "None") for name in "CD"),
        ("Elba Piccole Imprese", "C", "gate_pct", "changed", "5"),
        ("Elba Piccole Imprese", "C", "equity_min_pct", "changed", "70"),
    }
    assert len(diff.clauses) == 7
    assert "[-Livorno-][+Firenze+]" in untermed(diff)


def test_markdown_against_pdf_tells_removed_from_no_longer_found():
    diff = pair_diff("langhe")
    assert changes(diff, "term", "kind") == {
        ("management_fee_pct", "changed"),
        ("entry_fee_pct", "changed"),
        ("fixed_fee_subscription_eur", "changed"),
        ("redemption_cutoff", "changed"),
        ("fixed_fee_redemption_eur", "removed"),
        ("min_subsequent_eur", "no_longer_found"),
        ("amendment_spares_holdings", "added"),
    }
    assert len(diff.clauses) == 7
    assert "[-sette-][+cinque+]" in untermed(diff)


@pytest.mark.parametrize(
    ("wording", "forward", "backward"),
    [
        ("", "removed", "added"),
        ("- quanto il listino della SGR stabilisce per chi esce;\n", "no_longer_found", "newly_found"),
    ],
)
def test_words_struck_out_and_words_rewritten(wording, forward, backward):
    old, new = regulation("langhe.md"), amended("langhe.md", {REDEMPTION_FEE: wording})
    assert changes(diff_regulations(old, new), "term", "kind") == {("fixed_fee_redemption_eur", forward)}
    assert changes(diff_regulations(new, old), "term", "kind") == {("fixed_fee_redemption_eur", backward)}


def test_a_fee_that_every_fund_pays_is_not_taken_to_be_abolished():
    text = edited("langhe.md", {})
    line = next(line for line in text.splitlines(keepends=True) if "0,072%" in line)
    diff = diff_regulations(regulation("langhe.md"), amended("langhe.md", {line: ""}))
    assert ("depositary_fee_pct", "no_longer_found") in changes(diff, "term", "kind")


def test_nothing_counts_as_removed_while_a_page_is_unread():
    new = amended("langhe.md", {REDEMPTION_FEE: ""}).model_copy(update={"unread_pages": (3,)})
    diff = diff_regulations(regulation("langhe.md"), new)
    assert changes(diff, "kind") == {("no_longer_found",)}
    assert "unread pages (3)" in diff.warnings[0]


def test_another_reading_of_the_same_words_is_no_amendment():
    old = regulation("langhe.md")
    (fund,) = old.funds
    fee = fund.classes[0].term("management_fee_pct").model_copy(update={"value": Decimal(2)})
    misread = fund.model_copy(update={"classes": (fund.classes[0].with_terms({"management_fee_pct": fee}),)})
    diff = diff_regulations(old, old.model_copy(update={"funds": (misread,)}))
    assert diff.unchanged
    assert [plain(change.new.value) for change in diff.reading_differences] == ["2"]


def test_a_rename_that_no_text_states_is_asked_for_and_not_guessed():
    old = regulation("elba.md")
    new = amended("elba.md", {"Elba Credito Selezione": "Elba Imprese Europa", "1,28%": "1,38%"})
    unaided = diff_regulations(old, new)
    assert [change.kind for change in unaided.funds] == ["fund_added", "fund_removed"]
    assert unaided.changes == ()
    assert "--renamed" in unaided.warnings[0]
    told = diff_regulations(old, new, renamed={"elba credito selezione": "Elba Imprese Europa"})
    assert [change.kind for change in told.funds] == ["fund_renamed"]
    assert changes(told, "fund", "new") == {("Elba Imprese Europa", "1.38")}
    with pytest.raises(RegolarioError, match="no fund called 'Altro'"):
        diff_regulations(old, new, renamed={"Altro": "Elba Imprese Europa"})
