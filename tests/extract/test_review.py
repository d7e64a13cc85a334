"""States, evidence, and the findings that show what was not understood."""

import pytest

from regolario.schema import FindingKind, State

FEES = "Spese a carico del Fondo"
RULE = "La commissione di gestione è pari all'1,20% annuo."


def findings(regulation, kind):
    return [finding for finding in regulation.findings if finding.kind is kind]


def term(regulation, name):
    return regulation.funds[0].classes[0].term(name)


@pytest.mark.parametrize(
    ("text", "state"),
    [
        ("La commissione di incentivo è pari al 10%.", State.STATED),
        ("Non è prevista alcuna commissione di incentivo.", State.NOT_APPLICABLE),
        (RULE, State.NOT_FOUND),
        ("La commissione di incentivo è del 10%.\n\nLa commissione di incentivo è del 20%.", State.CONFLICT),
    ],
)
def test_the_four_states(read_clause, text, state):
    assert term(read_clause(FEES, text), "performance_fee_pct").state is state


def test_evidence_is_the_sentence_in_its_clause(read_clause):
    regulation = read_clause(FEES, f"1. Il Fondo paga le imposte.\n\n2. Esso paga la SGR. {RULE} Nulla più.")
    evidence = term(regulation, "management_fee_pct").evidence
    clause = regulation.clauses[evidence.clause_index]
    assert (evidence.clause, evidence.quote, evidence.page) == ("art. 2.2", RULE, None)
    assert clause.text[evidence.start - clause.start : evidence.end - clause.start] == RULE


def test_a_conflict_cites_both_clauses(read_clause):
    other = "La commissione di gestione è pari all'1,50% annuo."
    (conflict,) = findings(read_clause(FEES, f"1. {RULE}\n\n2. {other}"), FindingKind.CONFLICT)
    assert conflict.term == "management_fee_pct"
    assert [(e.clause, e.quote) for e in conflict.evidence] == [("art. 2.1", RULE), ("art. 2.2", other)]


@pytest.mark.parametrize(
    ("heading", "text", "figure"),
    [
        (FEES, "Il contributo al consorzio dei borghi è dello 0,37%.", "0,37%"),
        (FEES, "Il contributo al consorzio dei borghi è di 4.321 euro.", "4.321 euro"),
        (FEES, "La commissione di gestione è pari al 150% annuo.", "150%"),
        ("Rimborso delle quote", "La quarantena delle quote è di 11 giorni.", "11 giorni"),
        ("Politica di investimento", "I vigneti e gli uliveti non superano il 12% delle attività.", "12%"),
    ],
)
def test_a_figure_that_no_term_uses_is_listed(read_clause, heading, text, figure):
    (unread,) = findings(read_clause(heading, text), FindingKind.UNREAD_FIGURE)
    assert figure in unread.message
    assert [(e.clause, e.quote) for e in unread.evidence] == [("art. 2", text)]


@pytest.mark.parametrize(
    ("heading", "text"),
    [
        (FEES, RULE),
        (FEES, f"{RULE} Ad esempio, su 10.000 euro essa sarebbe di 120 euro."),
        ("Società di gestione", "La SGR ha un capitale sociale di 5.000.000 di euro."),
        ("Assemblea dei partecipanti", "L'assemblea delibera con il voto del 50% delle quote."),
    ],
)
def test_a_figure_that_is_understood_is_not_listed(read_clause, heading, text):
    assert findings(read_clause(heading, text), FindingKind.UNREAD_FIGURE) == []


def missing(regulation):
    return {finding.term: finding.funds for finding in findings(regulation, FindingKind.TERM_NOT_FOUND)}


def test_an_expected_term_is_listed_until_it_is_stated(read_clause):
    assert {"manager", "depositary", "management_fee_pct"} <= missing(read_clause(FEES, "")).keys()
    assert "management_fee_pct" not in missing(read_clause(FEES, RULE))


@pytest.mark.parametrize(
    ("text", "lacking"),
    [(RULE, "management_fee_paid"), ("La commissione di incentivo è pari al 10%.", "performance_fee_model")],
)
def test_a_term_is_expected_once_another_needs_it(read_clause, text, lacking):
    assert lacking not in missing(read_clause(FEES, ""))
    assert lacking in missing(read_clause(FEES, text))


def test_a_missing_term_names_the_funds_that_lack_it(read_clause):
    regulation = read_clause(FEES, "La commissione di gestione di Maestrale Crescita è dell'1,6%.", "family")
    assert missing(regulation)["management_fee_pct"] == ("Maestrale Reddito", "Maestrale Globale")
    assert missing(regulation)["manager"] == ()


def test_a_closed_fund_is_expected_to_have_no_cut_off(read_clause):
    assert "redemption_cutoff" in missing(read_clause("Tipologia", "Il Fondo è un FIA di tipo aperto."))
    assert "redemption_cutoff" not in missing(read_clause("Tipologia", "Il Fondo è un FIA di tipo chiuso."))
