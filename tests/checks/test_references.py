from dataclasses import replace

import pytest

from regolario.extract.pipeline import extract
from regolario.extract.readers import read_document
from regolario.schema import FindingKind


@pytest.mark.parametrize(
    ("words", "cited"),
    [
        ("dall'art. 14", "art. 14"),
        ("dall’articolo 15 del presente Regolamento", "articolo 15"),
        ("dal successivo art.40", "art.40"),
        ("dall'ART. 6.3", "ART. 6.3"),
        ("dal paragrafo 6.5", "paragrafo 6.5"),
        ("dall'art. 4, comma 3", "art. 4, comma 3"),
        ("dal comma 5 dell'art. 1", "comma 5 dell'art. 1"),
        ("dal precedente comma 7", "comma 7"),
        ("dall'art. 9-bis", "art. 9-bis"),
        ("dall'art. 1.4", "art. 1.4"),
        ("dall'art. 4, comma 2, lettera d)", "art. 4, comma 2, lettera d)"),
        ("dalla SGR (cfr. art. 13)", "art. 13"),
        ("dalla legge e dal successivo art. 13", "art. 13"),
        ("dall'art. 13 del Regolamento", "art. 13"),
    ],
)
def test_a_reference_to_no_clause_dangles(check, words, cited):
    assert check(f"3. Resta fermo quanto stabilito {words}.") == [
        f"dangling_reference: “{cited}” is cited, but there is no such clause"
    ]


@pytest.mark.parametrize("cited", ["artt. 9, 10 e 16", "articoli 16 e 9"])
def test_the_dangling_one_of_a_list_is_named(check, cited):
    assert check(f"3. Resta fermo quanto stabilito dagli {cited}.") == [
        f"dangling_reference: “{cited}” is cited, but there is no such clause as 16"
    ]


@pytest.mark.parametrize(
    "words",
    [
        "dall'art. 9",
        "dal successivo art. 12 del presente Regolamento",
        "dal precedente art. 6.2",
        "dall'art. 4.2",
        "dall'art. 4, comma 2, lettera b)",
        "dal comma 1",
        "dal presente art. 8",
        "dagli artt. 9 e 10",
        "dall'art. 9, comma 2",  # its paragraphs bear no numbers
        "dall'art. 9 e 15 giorni dopo cessa",
        "dall'art. 13 del D.Lgs. 385/1993",
        "dall'art. 13 D. Lgs. n. 385/1993",
        "dall'art. 16, comma 2, lettera c), del TUF",
        "dall'art. 14, commi 2-bis e 3, del decreto ministeriale n. 30",
        "dall'art. 15, primo comma, c.c.",
        "dagli artt. 13 e ss. del Codice del consumo",
        "dall'art. 13 del Regolamento (UE) 2016/679",
        "dall'art. 13 del Regolamento UE 2016/679",
        "dall'art. 15 del Regolamento Emittenti",
        "dall'art. 17 del regolamento del fondo di destinazione",
        "dall'art. 17, paragrafo 2, della direttiva 2009/65/CE",
        "dall'art. 13 GDPR",
        "dall'art. 14 dello statuto della SGR",
        "dall'art. 14 del contratto di collocamento",
        "dal paragrafo 7.3 del Prospetto",
        "dal D.Lgs. 58/1998, art. 14",
        "dall'art. 13 oppure, se del caso, dall'art. 14 della legge citata",
        "dall'art. 2058",
        "dal Titolo V, Capitolo III, Sezione II del Provvedimento",
        "dall'Allegato 2",  # a separate file, as this one has no annexes
        "per la parte a carico del Fondo e al punto di vendita",
    ],
)
def test_sound_references_and_those_to_other_texts_pass(check, words):
    assert check(f"3. Resta fermo quanto stabilito {words}.") == []


def test_an_annex_dangles_where_the_text_has_others(check):
    annex = "## Allegato 1 - Collocatori\n\nL'elenco è tenuto dalla SGR."
    assert check("3. I collocatori sono elencati nell'Allegato 1.", end=annex) == []
    assert check("3. I collocatori sono elencati nell'Allegato 2.", end=annex) == [
        "dangling_reference: “Allegato 2” is cited, but there is no such clause"
    ]


def test_nothing_dangles_or_is_missing_while_a_page_is_unread(draft):
    text = draft("3. Vale l'art. 13.").partition("## Art. 12")[0]
    document = read_document(text.encode(), "draft.md")
    doubtful = {FindingKind.DANGLING_REFERENCE, FindingKind.MISSING_CONTENT}
    assert doubtful <= {finding.kind for finding in extract(document).findings}
    assert not doubtful & {finding.kind for finding in extract(replace(document, unread_pages=(2,))).findings}


@pytest.mark.parametrize(
    ("sentence", "fault"),
    [
        ("Sono dovuti i diritti fissi di cui all'art. 6.2.", "is cited for fixed fees, which art. 6.2 does"),
        ("Vale l'orario indicato nell'art. 5.", "for a cut-off time, which art. 5 (Proventi) does not"),
        ("Contano gli ordini ricevuti entro il termine previsto dall'art. 10.", "for a cut-off time"),
        ("È dovuta la commissione di gestione prevista all'art. 3.", "for the management fee"),
        ("Il versamento è al netto degli oneri di cui all'art. 11.", "is cited for costs"),
        ("Si applica il successivo art. 3.", "is said to follow, but art. 3 (Depositario) comes earlier"),
        ("Si applica il precedente art. 10.", "is said to precede"),
        ("Si applica l'art. 5 che segue.", "is said to follow"),
        ("Si applica l'art. 5 “Rimborso delle quote”.", "under the title “Rimborso delle quote”"),
        ("Si applica l'art. 10 (Liquidazione).", "under the title “Liquidazione”"),
    ],
)
def test_a_reference_to_a_clause_on_something_else_is_misdirected(check, sentence, fault):
    (found,) = check(f"3. {sentence}")
    assert found.startswith("misdirected_reference: ")
    assert fault in found


@pytest.mark.parametrize(
    "sentence",
    [
        "Sono dovuti i diritti fissi di cui all'art. 7.",
        "Vale l'orario indicato nel comma 1.",
        "È dovuta la commissione di gestione prevista all'art. 6.",
        "Il versamento è al netto degli oneri di cui all'art. 7.",
        "Gli oneri gravano sul valore di cui all'art. 10.",
        "Valgono le forme di pubblicità delle spese previste all'art. 11.",
        "Si applica l'art. 9 “Rimborso”.",
        "Si applica l'art. 9 (e così per ogni ordine).",
    ],
)
def test_a_reference_to_the_right_clause_passes(check, sentence):
    assert check(f"3. {sentence}") == []


def test_a_finding_points_to_the_citing_sentence(draft, faults_of):
    (finding,) = faults_of(draft("3. La SGR verifica gli ordini. Vale l'art. 13.").encode(), "draft.md")
    assert [(place.clause, place.quote) for place in finding.evidence] == [("art. 8.3", "Vale l'art. 13.")]
