import pytest
from amendments.texts import marked
from hypothesis import given, settings
from hypothesis import strategies as st

from regolario.schema import Clause
from regolario.schema.redline import redline

DURATION = "Il Fondo dura fino al 2050, salvo che la SGR ne deliberi la proroga con un anno di anticipo."
COSTS = "Il Fondo paga alla SGR una commissione annua, prelevata il primo giorno di ogni trimestre."
COURT = "Per ogni controversia è competente il foro del luogo in cui il partecipante risiede."
NOTICES = "Le comunicazioni ai partecipanti sono inviate per posta elettronica all'indirizzo dichiarato."


def numbered(*texts):
    return [
        Clause(index=n, citation=f"art. {n + 1}", number=f"{n + 1}", start=1000 * n, text=f"{n + 1}. {text}")
        for n, text in enumerate(texts)
    ]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("L'importo è dovuto «per intero».", 'L’importo è dovuto "per intero".'),
        ("La commissione di gestione", "LA COMMIS-\nSIONE  DI\u00a0GESTIONE"),
        ("La modiﬁca è efﬁcace", "La modifica e\u0300 efficace"),
        (
            "Il Fondo paga:\n- le imposte;\n- la revisione.",
            "Il Fondo paga:\na) le imposte;\nb) la revisione.",
        ),
        ("Si veda la sezione I.3.", "Si veda la sezione I.3.\n"),
        ("ai sensi del D.Lgs. 58/1998", "ai sensi del D. Lgs. 58/\n1998"),
    ],
)
def test_typesetting_is_no_change(old, new):
    assert redline(numbered(old), numbered(new)) == ()


@pytest.mark.parametrize(
    ("old", "new", "shown"),
    [
        ("pari all'1,50% annuo", "pari all'15,0% annuo", "[-1,50-][+15,0+]"),
        ("entro le ore 13:00 del giorno", "entro le ore 12:00 del giorno", "[-13:00-][+12:00+]"),
        ("La SGR può sospendere", "La SGR non può sospendere", "[+ non+]"),
        ("rating almeno BBB- o equivalente", "rating almeno BBB o equivalente", "[-BBB--][+BBB+]"),
        ("un rendimento del 2% annuo", "un rendimento del -2% annuo", "[+ -+]2%"),
        ("ai sensi dell'art. 35 del TUF", "ai sensi dell'art. 36 del TUF", "[-35-][+36+]"),
    ],
)
def test_a_small_change_of_meaning_is_marked(old, new, shown):
    (change,) = redline(numbered(old), numbered(new))
    assert shown in marked(change)


def test_an_inserted_clause_renumbers_the_rest_and_their_references():
    old = numbered(DURATION, COSTS, f"{COURT} Resta fermo l'art. 2.")
    new = numbered(NOTICES, DURATION, COSTS, f"{COURT} Resta fermo l'art. 3.")
    assert [(c.kind, c.new_citation) for c in redline(old, new)] == [("added", "art. 1")]


def test_a_reference_turned_to_another_clause_is_a_change():
    old, new = (numbered(DURATION, COSTS, f"{COURT} Resta fermo l'art. {n}.") for n in (2, 1))
    (change,) = redline(old, new)
    assert marked(change).endswith("l'art. [-2-][+1+].")


def test_a_reference_ends_at_the_same_place_whatever_follows_it():
    rule = "Il passaggio è regolato dalla sezione I.3."
    assert redline(numbered(rule, COSTS, COURT), numbered(f"{rule}\n- {COSTS}", COURT)) == ()


def test_a_moved_clause_keeps_its_words():
    (change,) = redline(numbered(COURT, DURATION, COSTS), numbered(DURATION, COSTS, COURT))
    assert (change.kind, change.old_citation, change.new_citation) == ("moved", "art. 1", "art. 3")


def test_words_stay_on_their_line_when_the_next_is_struck_out():
    (change,) = redline(
        numbered(f"Il testo è efficace dal 16/04/2026\n{NOTICES}"),
        numbered("Il testo è efficace dal 16/11/2026"),
    )
    assert marked(change) == f"1. Il testo è efficace dal [-16/04/2026-][+16/11/2026+][-\n{NOTICES}-]"


def test_an_excerpt_keeps_the_cells_beside_a_change():
    rows = [f"{n}0.001\t{n + 1}0.000\t{n},50%" for n in range(1, 9)]
    table = "\n".join(rows)
    (change,) = redline(numbered(table), numbered(table.replace("5,50", "5,75")))
    before, _, _, after = change.excerpt(context=20)
    assert before.text == "[…]\n50.001\t60.000\t"
    assert after.text.endswith("[…]")


WORDS = st.lists(
    st.sampled_from(["fondo", "quota", "della", "non", "paga", "10", "1,5", "euro", ","]), max_size=30
)


@settings(derandomize=True, max_examples=150, deadline=None)
@given(WORDS, WORDS)
def test_the_marks_give_back_both_texts(old, new):
    old, new = (["Testo", *words] for words in (old, new))
    changes = redline(numbered(" ".join(old)), numbered(" ".join(new)))
    assert bool(changes) == (old != new)
    for other, words in (("inserted", old), ("deleted", new)) if changes else ():
        pieces = (text for change in changes for kind, text in change.segments if kind != other)
        assert "".join(pieces).split() == ["1.", *words]
