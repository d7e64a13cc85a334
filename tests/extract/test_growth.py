"""No run-away: four times the input costs about four times the work.

Work is counted in lines of the extractor that run. That cannot see into a regular expression,
so the last test uses sizes at which a quadratic one would not come back.
"""

import sys
from datetime import time

import pytest

from regolario.extract.binding.passages import passages_of
from regolario.extract.pipeline import read_regulation
from regolario.extract.readers.text import read_text
from regolario.extract.source import Source

OPENING = 'Regolamento di gestione\n\nÈ istituito il fondo denominato "Maestrale Reddito".\n\n'
FEES = "Art. 2 - Spese a carico del Fondo\n\n"
RULE = "\n\nArt. 3 - Rimborso delle quote\n\nLe richieste di rimborso devono pervenire entro le ore 13.\n"


def repeated(pattern, size):
    return "".join(pattern.format(n=n + 1, rate=f"{n % 3},{n % 97 + 1:02}%") for n in range(size))


# What stands before the repeated part, and that part.
SENTENCES = {
    "rates in a sentence": (FEES + "La commissione di gestione è pari a ", "{rate}, "),
    "fees in a sentence": (FEES, "la commissione di gestione è {rate} per la Classe A e "),
    "amounts in a sentence": ("Art. 2 - Oneri dei partecipanti\n\nIl diritto fisso è di ", "{n} euro, "),
    "bands in a sentence": (FEES + "La commissione di sottoscrizione è ", "{rate} fino a {n}.000 euro, "),
    "limits in a sentence": (
        "Art. 2 - Politica di investimento\n\nIl Fondo investe ",
        "fino al {rate} in azioni, ",
    ),
    "times in a sentence": (
        "Art. 2 - Passaggi\n\nLe domande di passaggio ",
        "entro le ore 12 di {n} giorni, ",
    ),
    "dates in a sentence": ("Art. 2 - Durata\n\nIl Fondo scade ", "il 31 dicembre 2050 o "),
    "figures respectively": (FEES + "Le commissioni di gestione sono rispettivamente ", "{rate}, "),
    "concepts in a sentence": (FEES, "non prevista commissione di incentivo mensile prelevata e "),
    "a wrapped paragraph": (FEES, "la società calcola il valore della quota in ogni giorno utile e\n"),
}
SHAPES = {
    "sentences in a paragraph": (FEES, "La commissione di gestione è pari a {rate} annuo. "),
    "items in a list": (FEES + "La commissione di gestione è pari a:\n\n", "- {rate} nel caso {n};\n"),
    "clauses": ("", "Art. {n} - Spese\n\nLa commissione di gestione è {rate}, salvo l'art. {n}.\n\n"),
    "definitions": ("Art. 2 - Definizioni\n\n", "«Aliquota {n}» indica {rate}. Vale l'Aliquota {n}.\n\n"),
    "quoted names": ("", 'Si veda il documento "Prospetto Numero {n}". '),
    "rows of a table": (FEES + "| Voce | Commissione di gestione |\n|---|---|\n", "| voce {n} | {rate} |\n"),
    "rows of bands": (FEES + "Importo\tCommissione di sottoscrizione\n", "fino a {n}.000 euro\t{rate}\n"),
    "rows aligned with spaces": (
        FEES + "Voce          Gestione     Incentivo\n",
        "voce {n:<6}   {rate}        {rate}\n",
    ),
    "columns of a table": (FEES + "<table><tr><td>Commissione di gestione</td>", "<td>{rate}</td>"),
    "a cell to a line": (FEES + "Voce\nGestione\nIncentivo\n", "voce\n{rate}\n{rate}\n"),
    "short lines": (FEES, "Voce numero\n"),
}
RUNS = [*'1aA \t\n.-(*_|<["%', "1.", "1,", "1 ", "1/", "mille"]


def read(body):
    return read_regulation((OPENING + body + RULE).encode(), "large.txt", force=True)


def cut_off(regulation):
    return regulation.funds[0].classes[0].term("redemption_cutoff").value


def work(body):
    lines = 0

    def count(frame, event, argument):
        nonlocal lines
        lines += 1
        return count

    def enter(frame, event, argument):
        return count if frame.f_globals.get("__name__", "").startswith("regolario.") else None

    previous = sys.gettrace()
    sys.settrace(enter)
    try:
        read(body)
    finally:
        sys.settrace(previous)
    return lines


@pytest.mark.parametrize("shape", SHAPES)
def test_work_grows_with_the_size_of_the_text(shape):
    opening, pattern = SHAPES[shape]
    read(opening + repeated(pattern, 2))
    small, large = (work(opening + repeated(pattern, size)) for size in (100, 400))
    assert large < 5.5 * small


@pytest.mark.parametrize("shape", SENTENCES)
def test_an_endless_sentence_is_read_in_pieces(shape):
    """Within a passage the work is quadratic, so a passage must stay short."""
    opening, pattern = SENTENCES[shape]
    passages = passages_of(Source(read_text(opening + repeated(pattern, 50_000 // len(pattern)))))
    assert max(passage.end - passage.start for passage in passages) <= 4000
    assert cut_off(read(opening + repeated(pattern, 6000 // len(pattern)))) == time(13)


@pytest.mark.parametrize("run", RUNS)
def test_the_text_after_a_very_long_run_is_still_read(run):
    regulation = read(f"{FEES}La commissione è {run * (100_000 // len(run))} euro.")
    assert cut_off(regulation) == time(13)
