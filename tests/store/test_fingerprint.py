import pytest

from regolario.schema import Clause
from regolario.schema.fingerprint import clause_fingerprint, passage_fingerprints


def mark(text, number=""):
    return clause_fingerprint(Clause(index=0, citation="", number=number, start=0, text=text))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (("Art. 5 - Spese", "5"), ("ARTICOLO 12 – SPESE", "12")),
        (("3.1 Spese", "3.1"), ("B.4.2) Spese", "B.4.2")),
        (("Spese dell’anno",), ("Spese  dell' anno\n",)),
        (("La società",), ("La societa\u0300",)),
        (("Spese:\na) bollo;\nb) posta.",), ("Spese:\n- bollo;\n3. posta.",)),
        (("Vale l'art. 4.2 del Regolamento.",), ("Vale l'art.5.1 del Regolamento.",)),
        (("Vedi gli artt. 3, 4 e 5",), ("Vedi gli artt. 4, 5 e 6",)),
        (("la sotto-\nscrizione",), ("la sottoscrizione",)),
    ],
)
def test_unchanged(one, other):
    assert mark(*one) == mark(*other)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("pari a 1,50%", "pari a 15,0%"),
        ("rating BBB- o superiore", "rating BBB o superiore"),
        ("1.000 euro", "2.000 euro"),
        ("1\t50", "15\t0"),
        ("è dovuta", "non è dovuta"),
        ("indice + 1%", "indice - 1%"),
        ("ai sensi dell'art. 30, comma 6, del TUF", "ai sensi dell'art. 31, comma 6, del TUF"),
        ("salvo l'art. 3, 15 giorni", "salvo l'art. 3, 20 giorni"),
        ("margine di punti 2", "margine di punti 3"),
        ("Classe\tTasso\nA\t1%", "Classe\tTasso\nB\t1%"),
        ("a.\t1%\nb.\t2%", "a.\t2%\nb.\t1%"),
    ],
)
def test_changed(one, other):
    assert mark(one) != mark(other)


def test_a_passage_changes_with_its_sub_clauses():
    def passages(rate):
        texts = [("Spese", None), ("Gestione", 0), (f"Il tasso è {rate}%", 1), ("Altro", None)]
        return passage_fingerprints(
            [Clause(index=i, citation="", start=0, text=t, parent=p) for i, (t, p) in enumerate(texts)]
        )

    assert [a == b for a, b in zip(passages(1), passages(2), strict=True)] == [False, False, False, True]
