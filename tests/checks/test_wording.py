"""Numbering, names, figures in words, contradictions and mandatory content."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st


@pytest.mark.parametrize(
    ("added", "number"),
    [
        ({"clause": "2. La SGR conferma ogni ordine."}, "number 2"),
        ({"end": "## Art. 12 - Foro competente\n\nÈ competente il foro di Bari."}, "number 12"),
        ({"end": "12.1 Il riparto è unico.\n\n12.1 Il riparto è annunciato."}, "number 12.1"),
        ({"clause": "3. Si accettano:\n\na) assegni;\n\nb) bonifici;\n\nb) addebiti."}, "letter b)"),
    ],
)
def test_a_number_used_twice(check, added, number):
    assert check(**added) == [f"duplicate_number: The {number} is used twice"]


@pytest.mark.parametrize(
    "end",
    [
        "## Art. 12-bis - Foro competente\n\nÈ competente il foro di Bari.",
        "## Art. 12 - Liquidazione (segue)\n\nIl riparto è unico.",
        "Prima:\n\n1) si vende;\n2) si incassa.\n\nPoi:\n\n1) si ripartisce;\n2) si chiude.",
        "## Allegato 1 - Servizi\n\n### Art. 1 - Oggetto\n\nNessuno.\n\n### Art. 2 - Recesso\n\nÈ libero.",
    ],
)
def test_numbers_may_start_again(check, end):
    assert check(end=end) == []


@pytest.mark.parametrize(
    ("name", "variant"),
    [
        ("Tramontana Crescita Europa", "Tramontana Cresita Europa"),
        ("Tramontana Crescita Europa", "TRAMONTANA CRESCITA EUORPA"),
        ("Tramontana SGR", "Tramontna SGR"),
        ("Banca del Levante", "Banca del Levamte"),
    ],
)
def test_a_name_spelled_in_two_ways(check, name, variant):
    assert check(f"3. Il bonifico è intestato a {variant} presso la sede.") == [
        f"name_variant: “{name}” is also spelled “{variant}”"
    ]


@pytest.mark.parametrize(
    "other", ["TRAMONTANA CRESCITA EUROPA", "Tramontana Crescita Europa A", "Tramontana Crescita Italia"]
)
def test_case_a_class_or_another_name_is_no_variant(check, other):
    assert check(f"3. Il bonifico è intestato a {other} presso la sede.") == []


@pytest.mark.parametrize(
    "figure",
    [
        "15 (venti) giorni",
        "quindici (20) giorni",
        "1,50% (uno virgola venti per cento)",
        "euro 2.000 (ventimila)",
        "30 (trentuno) giugno 2031",
        "30 giugno 2031 (duemilatrenta)",
    ],
)
def test_digits_that_disagree_with_their_words(check, figure):
    assert check(end=f"Il riferimento è di {figure}.") == [
        f"digits_against_words: The digits and the words of “{figure}” disagree"
    ]


@pytest.mark.parametrize(
    "figure",
    [
        "15 (quindici) giorni",
        "1,50% (uno virgola cinquanta per cento)",
        "euro 2.000,00 (duemila/00)",
        "2 milioni (due milioni) di euro",
        "1 anno e 6 (sei) mesi",
        "ore 13:30 (tredici e trenta)",
        "31 (trentuno) dicembre 2031 (duemilatrentuno)",
        "1,50% (2)",  # the mark of a note
    ],
)
def test_digits_that_agree_with_their_words(check, figure):
    assert check(end=f"Il riferimento è di {figure}.") == []


def test_a_cutoff_by_reference_against_one_stated(check):
    text = (
        "## Art. 13 - Passaggio tra fondi\n\n"
        "1. Le domande di passaggio devono pervenire entro l'orario di cui all'art. 9.\n"
        "2. Le domande di passaggio pervenute entro le ore {} valgono per il giorno stesso."
    )
    assert check(end=text.format("12:00")) == []
    (fault,) = check(end=text.format("16:00"))
    assert re.fullmatch("conflict: Switch cut-off reads as 12:00.* or 16:00", fault)


def test_a_figure_for_one_class_against_one_for_all(check):
    own = "3. Per la Classe B i versamenti successivi sono di almeno 50 euro.\n"
    general = "4. {} i versamenti successivi sono di almeno 200 euro."
    assert check(own + general.format("Per le altre classi")) == []
    assert check(own + general.format("Salvo quanto precede, per tutte le classi")) == []
    (fault,) = check(own + general.format("Per tutte le classi"))
    assert re.fullmatch("conflict: Minimum later payment reads as €50 .*€200.*", fault)


@pytest.mark.parametrize(
    ("article", "subject"),
    [
        (3, "the depositary"),
        (4, "the investment policy"),
        (5, "what is done with income"),
        (6, "the costs charged to the fund"),
        (8, "how units are subscribed"),
        (9, "how units are redeemed"),
        (10, "how the unit value is calculated"),
        (11, "how the regulation is amended"),
        (12, "the liquidation of the fund"),
    ],
)
def test_a_mandatory_clause_left_out(draft, faults_of, article, subject):
    text = re.sub(rf"## Art. {article} -[^#]*", "", draft())
    assert [f.message for f in faults_of(text.encode(), "draft.md")] == [f"No clause was found on {subject}"]


PIECES = [
    *[
        "dall'art.",
        "comma",
        "del",
        "successivo",
        "lettera",
        "Parte",
        "punto",
        "artt.",
        "e",
        "a",
        "da",
        "fino a",
    ],
    *[
        "oltre",
        "3",
        "6.1",
        "IV",
        "B",
        "b)",
        "(",
        ")",
        ",",
        "5.000 euro",
        "2%",
        "ore 12:00",
        "12 mesi",
        "|",
        "-",
    ],
    *["31 dicembre", "01/02/2026", "(tre)", "\n\n", "\t", "orario di cui al", "Classe A", "Tramontana"],
]


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES), max_size=60).map(" ".join))
def test_any_jumble_gives_findings_that_point_into_the_text(draft, faults_of, jumble):
    for finding in faults_of(draft(fees=jumble).encode(), "draft.md"):
        assert finding.evidence or finding.kind == "missing_content"
        assert all(place.quote.strip() for place in finding.evidence)
