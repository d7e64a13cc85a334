import pytest

from regolario.cli.finding_list import FAULTS
from regolario.extract.pipeline import read_regulation

SOUND = """\
# Regolamento di gestione del fondo Tramontana Crescita Europa

## Art. 1 - Denominazione e durata

1. È istituito il fondo comune aperto denominato "Tramontana Crescita Europa", un OICVM italiano.
2. La durata del Fondo è fissata al 31 dicembre 2060. Il Fondo emette quote di Classe A e di Classe B.

## Art. 2 - Società di gestione

Il Fondo è gestito da Tramontana SGR S.p.A., iscritta al n. 301 dell'albo delle SGR.

## Art. 3 - Depositario

Il depositario è Banca del Levante S.p.A., iscritta al n. 7001 dell'albo delle banche.

## Art. 4 - Politica di investimento

1. Il Fondo investe in azioni fino al 60% delle attività.
2. Sono ammessi:

a) titoli quotati;

b) depositi bancari.

## Art. 5 - Proventi

I proventi sono reinvestiti.

## Art. 6 - Spese a carico del Fondo

6.1 La commissione di gestione è pari all'1,20% annuo.

6.2 Al depositario spetta lo 0,05% annuo.

## Art. 7 - Oneri a carico dei partecipanti

Su ogni sottoscrizione è prelevato un diritto fisso di 4 euro.

{fees}

## Art. 8 - Sottoscrizione delle quote

1. Le domande di sottoscrizione pervenute entro le ore 14:00 valgono per il giorno stesso.
2. Il primo versamento è di almeno 500 euro.

{clause}

## Art. 9 - Rimborso delle quote

Le domande di rimborso pervenute entro le ore 12:00 valgono per il giorno stesso.

## Art. 10 - Valore unitario della quota

Il valore unitario della quota è calcolato ogni giorno.

## Art. 11 - Modifiche del regolamento

Le modifiche sfavorevoli sono sospese per 40 giorni.

## Art. 12 - Liquidazione

Alla scadenza la SGR vende i beni e ripartisce il ricavato.

{end}
"""


@pytest.fixture(scope="session")
def faults_of():
    """The drafting faults of a file's content."""

    def faults(data, name):
        return [f for f in read_regulation(data, name, force=True).findings if f.kind in FAULTS]

    return faults


@pytest.fixture(scope="session")
def draft():
    """A sound regulation with a `clause` added to art. 8, `fees` to art. 7, or text at its `end`."""
    return lambda clause="", fees="", end="": SOUND.format(clause=clause, fees=fees, end=end)


@pytest.fixture(scope="session")
def check(draft, faults_of):
    """The faults of that regulation, each as "kind: message"."""

    def faults(*clause, **others):
        return [f"{f.kind}: {f.message}" for f in faults_of(draft(*clause, **others).encode(), "draft.md")]

    return faults
