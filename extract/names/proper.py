"""Where a proper name begins and ends in running text."""

import re

from regolario.extract.document import Span
from regolario.extract.mentions.folding import fold, word_set, words

_QUOTED = re.compile(r"[“«\"‘] ?([^“”«»\"\n\t]{1,90}?) ?(?:[”»\"]|’(?!\w))")
_WORD = re.compile(r" ?((?:[^\W_]|[&+])(?:[^\W_]|[&+]|[-'’./](?=[^\W_])){0,40}|[-–—](?= ))")
_LINKS = frozenset(
    {"di", "del", "della", "dei", "delle", "e", "ed", "per", "il", "la", "a", "in", "for", "of", "and", "-"}
)
# In capitals a name cannot be told from the sentence around it, except by the words that never belong to one.
_STOPS = word_set(
    """classe classi quote quota gestito gestiti gestita istituito istituiti istituita rientrante
    appartenente appartenenti che con sono ha hanno investe investono prevede prevedono puo possono si
    non ora gia denominato durata regolamento tipologia isin codice scheda parte art articolo il lo la
    le gli un una tutte tutti ciascun ciascuno nel nella al alla dal dalla da ai mira persegue adotta
    emette viene valido vigore oicvm fia commissione commissioni provvigione pari politica scopo oggetto
    benchmark societa sgr depositario"""
)
_GENERIC = word_set(
    """fondo fondi comparto comparti comune comuni di del della dei investimento mobiliare mobiliari aperto
    aperti chiuso riservato alternativo italiano italiani diritto tipo armonizzato armonizzati oicvm
    oicr fia euro eur immobiliare multicomparto tutti tutte gli i il altri altro ciascun ogni restanti
    totale denominazione nome e a gestione regolamento unico semplificato stesso medesimo speculativo
    riservati chiusi alternativi immobiliari speculativi non entrambi ambedue"""
)
_DESCRIPTION = re.compile(
    r"(?i)fond[oi] (?:comun|di |d\W|apert|chius|mobiliar)|data di|efficace|in vigore|testo|approvat|versione"
)
_MOST_WORDS = 9
ISIN = re.compile(r"[A-Z]{2}\w{9}\d")
_NUMBERED_WORD = re.compile(r"\d{1,2}[A-Za-z]")
_FIGURE_GOES_ON = re.compile(r",\d|\.\d| ?%|[.)] [A-Z]")


def is_generic(name: str) -> bool:
    return all(
        word in _GENERIC or word.isdigit() or len(word) == 1 or not word.strip("ivx") for word in words(name)
    )


def _is_a_letter(word: str, name_so_far: str) -> bool:
    """The "A" of "Alfa Serie A" is no preposition."""
    return len(word) == 1 and word.isupper() and not name_so_far.isupper()


def _is_a_figure(word: str, after: str, opens_name: bool) -> bool:
    """A rate, an amount or an item's number, unlike the digits of "Cedola 2030" or "8a"."""
    if not _NUMBERED_WORD.match(word) and (opens_name or _FIGURE_GOES_ON.match(after)):
        return opens_name or len(word) != 4
    return "." in word


def name_at(text: str, start: int, end: int) -> tuple[Span, int] | None:
    """The quoted or capitalised name that starts here, and the offset after it."""
    if quoted := _QUOTED.match(text, start, end):
        return Span(*quoted.span(1)), quoted.end()
    position, last, first_word = start, start, ""
    for _ in range(_MOST_WORDS):
        found = _WORD.match(text, position, end)
        if not found:
            break
        word, folded = found[1], fold(found[1])
        is_link = folded in _LINKS and not _is_a_letter(word, text[start:position])
        if folded in _STOPS and not (is_link and word.islower()) and (first_word or not is_link):
            break
        if first_word and (folded == first_word or _DESCRIPTION.match(text, found.start(1))):
            break
        if ISIN.fullmatch(word) or (folded in ("fondo", "comparto") and position > last):
            break
        if word[0].isdigit() and _is_a_figure(word, text[found.end() : found.end() + 4], not first_word):
            break
        if not is_link:
            if word.islower() and not word[0].isdigit():
                break
            last = found.end()
        elif not first_word:
            break
        first_word, position = first_word or folded, found.end()
    return (Span(start, last), last) if last > start else None
