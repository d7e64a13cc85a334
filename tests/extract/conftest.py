from functools import cache

import pytest

from regolario.extract.pipeline import read_regulation

_FUND = """\
# Regolamento di gestione del fondo Maestrale Reddito

## Art. 1 - Denominazione

È istituito il fondo comune di investimento denominato "Maestrale Reddito" (il "Fondo").
"""
_FAMILY = """\
# Regolamento unico di gestione dei fondi Maestrale

## Art. 1 - Denominazione

Il presente regolamento disciplina i fondi comuni di investimento denominati:

- Maestrale Reddito;
- Maestrale Crescita;
- Maestrale Globale.
"""
# The least that names the funds and their classes. None of them states a term.
FRAMES = {
    "fund": _FUND,
    "classes": _FUND + "\nIl Fondo emette quote di Classe A, di Classe B e di Classe I.\n",
    "family": _FAMILY,
    "family with classes": _FAMILY + "\nCiascun Fondo emette quote di Classe A e di Classe I.\n",
}


@pytest.fixture(scope="session")
def read_clause():
    """Reads a clause as article 2 of a minimal regulation."""

    @cache
    def read(heading, text, frame="fund"):
        whole = f"{FRAMES[frame]}\n## Art. 2 - {heading}\n\n{text}\n"
        return read_regulation(whole.encode(), "clause.md", force=True)

    return read
