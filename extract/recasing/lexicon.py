"""Which words are ordinary Italian, and which of them cannot be part of a name. All words are folded."""

import re
from functools import cache

from spacy.lang.it.stop_words import STOP_WORDS

from regolario.extract.mentions.folding import SKIPPED, stem, word_set, words
from regolario.extract.mentions.lexicon import load_phrases

OF = word_set("di d del dello della dell dei degli delle")
PREPOSITIONS = OF | word_set(
    """a ad al allo alla all ai agli alle da dal dallo dalla dall dai dagli dalle in nel nello nella nell
    nei negli nelle su sul sullo sulla sull sui sugli sulle con per tra fra"""
)
VERBS = word_set(
    """sono sia siano sara saranno era ha hanno abbia avra avranno puo possono potra potranno deve devono
    viene vengono verra resta restano rimane investe investono prevede prevedono emette emettono mira
    mirano persegue perseguono adotta adottano distribuisce distribuiscono paga pagano applica applicano
    seleziona accumula capitalizza richiede spetta spettano gestisce istituisce disciplina provvede offre
    presenta sostiene corrisponde detiene impiega mantiene utilizza cessa scade replica comporta indica"""
)
FUNCTION_WORDS = (
    SKIPPED
    | PREPOSITIONS
    | VERBS
    | word_set(
        """e ed o od ma ne se si ci vi non che chi cui come quale quali quando qualora ove dove mentre
        nonche oppure ovvero ossia anche solo soltanto gia ora oggi ex fino sino entro oltre salvo senza
        presso verso mediante tramite dopo sopra secondo durante contro pari piu meno ogni ciascun
        ciascuno ciascuna alcun alcuna nessun nessuna nessuno tutti tutte tutto tale tali questo questa
        questi queste quello quella quelli quelle esso essa essi esse stesso stessa stessi stesse medesimo
        medesima altro altra altri altre suo sua suoi sue loro proprio propria presente seguente seguenti
        predetto predetta suddetto suddetta entrambe entrambi avente aventi denominato denominata
        denominati denominate gestito gestita gestiti istituito istituita istituiti appartenente
        appartenenti rientrante maggiorato aumentato incrementato espresso rilevato art artt n"""
    )
)
_ITALIAN_ENDING = re.compile(
    r"..(?:zion[ei]|ment[eio]|bil[ei]|[ae]ndo|[ae]nz[ae]|[aiu]t[aeio]|rsi|ranno|iv[aeio])$"
)
_ROOT_LENGTH = 6


def _root(word: str) -> str:
    """A word that ends in a consonant is foreign, and shares no root with an Italian one."""
    return stem(word)[:_ROOT_LENGTH] if word[-1] in "aeiou" else word


@cache
def _known_roots() -> frozenset[str]:
    # The model's features import Source, which imports this package.
    from regolario.extract.learned.model import classifier_of

    learned = {
        row.partition(":")[2] for kind in ("percent", "days", "nil") for row in classifier_of(kind).rows
    }
    return frozenset(learned.union(map(_root, set(words(" ".join([*STOP_WORDS, *load_phrases()]))))))


def is_inflected(word: str) -> bool:
    """Whether it ends as a participle, an adverb or an abstract noun does."""
    return bool(_ITALIAN_ENDING.search(word))


def is_ordinary(word: str) -> bool:
    return word in FUNCTION_WORDS or not word.isalpha() or _root(word) in _known_roots() or is_inflected(word)
