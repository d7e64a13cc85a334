"""Capitals for the names of funds, companies and indices, and for defined terms."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import takewhile

from regolario.extract.mentions.folding import word_set
from regolario.extract.recasing.lexicon import OF, is_inflected, is_ordinary
from regolario.extract.recasing.words import Case, Word

Key = tuple[str, ...]

_MOST_WORDS = 8
_FUND_NOUNS = word_set("fondo fondi comparto comparti")
_FAMILY_NOUNS = word_set("sistema linea famiglia gamma")
_NEVER_IN_A_NAME = _FUND_NOUNS | word_set("classe classi quote quota regolamento indice isin")
_NAMING = word_set("denominato denominati denominata denominate denominazione")
_INTRODUCING = _FUND_NOUNS | _FAMILY_NOUNS | _NAMING
_DESCRIBING = word_set("comparti scadenza cedola termine durata")
_LEGAL_FORM = re.compile(r"s\.?p\.?a|s\.?g\.?r(?:\.?p\.?a)?|s\.c\.(?:p\.a|r\.l|a)|s\.a|n\.v|gmbh|ag|plc|ltd")
_BANKS = word_set("banca banco banque bank cassa credito istituto")
_ROLES = word_set("depositario gestore societa albo")
_INDEX_WORDS = word_set("indice indici benchmark parametro obiettivo")
_INDEX_REACH = 25
_OPENS_FIELD = re.compile(r"(?:[\n\t•:;] ?(?:- )?|\) | [-–—] )$")
_CLOSES_FIELD = re.compile(r"[.;,:]?[\n\t]| •| \(|;| [-–—] |:")


def _key(words: list[Word]) -> Key:
    return tuple(word.key for word in words)


def _capitalise(name: list[Word]) -> None:
    for word in name:
        if not word.is_function_word:
            word.capitalise()


def _may_be_in_a_name(word: Word) -> bool:
    return not (word.is_function_word or word.key in _NEVER_IN_A_NAME or _LEGAL_FORM.fullmatch(word.key))


def _run_at(words: list[Word], first: int) -> list[Word]:
    """The words from here to a function word, a verb or a punctuation mark."""
    return list(
        takewhile(
            lambda word: (
                _may_be_in_a_name(word)
                and (word is words[first] or word.is_joined)
                and not (word.key[0].isdigit() and re.match(r",$| ?%", word.after))
            ),
            words[first : first + _MOST_WORDS],
        )
    )


def _quoted(words: list[Word]) -> Iterator[list[Word]]:
    for first, word in enumerate(words):
        if re.search(r'[“«] ?$|(?:\s|\()["‘]$', word.before) and not word.is_function_word:
            for size, last in enumerate(words[first : first + _MOST_WORDS], 1):
                if re.search(r'[”»"]|’[ ,.;)]', last.after):
                    yield words[first : first + size]
                if last.after not in (" ", "-", "'", "’", " & ", " - ", " – "):
                    break


def _follows_number(words: list[Word], position: int) -> bool:
    return words[position].before == " " and bool(
        re.fullmatch(r"\w{1,3}(?:\.\d\d?)+", words[position - 1].key)
    )


def _stands_alone(words: list[Word], first: int, run: list[Word]) -> bool:
    """Whether it fills a heading, an item or a cell."""
    last = words[first - 1]
    numbered = last.key[-1].isdigit() and "\n" in last.before and run[0].case is not Case.LOWER
    return bool((numbered or _OPENS_FIELD.search(run[0].before)) and _CLOSES_FIELD.match(run[-1].after))


def _is_declared(words: list[Word], first: int) -> bool:
    """After "denominato" or "la cui denominazione è"."""
    lead = _key(words[max(first - 2, 0) : first])
    named = lead == ("denominazione", "e") or not _NAMING.isdisjoint(lead[-1:])
    return named and words[first].before in (" ", ": ", "\n")


def _linked(words: list[Word], first: int, run: list[Word]) -> Key:
    """The run with the one that "e" or "a" joins to it, as in "Difesa e Crescita"; empty if there is none."""
    link = first + len(run)
    rest = _run_at(words, link + 1)
    if not rest or words[link].text not in ("A", "E") or not (words[link].is_joined and rest[0].is_joined):
        return ()
    is_description = rest[0].key in _DESCRIBING or (is_inflected(rest[0].key) and len(rest[0].key) > 8)
    return () if is_description or rest[0].key == run[0].key else _key([*run, words[link], *rest])


def _recurring(words: list[Word]) -> set[Key]:
    """Runs of words that are called a fund, or that come back and somewhere stand alone."""
    counts: Counter[Key] = Counter()
    openings: Counter[Key] = Counter()
    linked: Counter[tuple[Key, Key]] = Counter()
    alone: set[Key] = set()
    called: set[Key] = set()
    declared: set[Key] = set()
    for first, word in enumerate(words):
        run = _run_at(words, first)
        if not run or word.key[0].isdigit():
            continue
        key, lead = _key(run), words[first - 1].key
        counts[key] += 1
        openings.update(key[:size] for size in range(2, len(key) + 1))
        linked[key, _linked(words, first, run)] += 1
        if _stands_alone(words, first, run):
            alone.add(key)
        if _is_declared(words, first):
            declared.add(key)
        elif lead in _INTRODUCING and word.before == " " and not is_inflected(word.key):
            called.add(key)
    unusual = {key for key in counts if not is_ordinary(key[0])}
    names = {key for key in alone if len(key) > 1 and counts[key] > 1}
    names |= {key for key in called if key in alone or (key in unusual and counts[key] > 1)}
    names |= {key for key in unusual if len(key) > 1 and (counts[key] > 1 or key in alone)}
    names |= {
        whole
        for (key, whole), count in linked.items()
        if whole and count == counts[key] and (key in declared or (key in called and count > 1))
    }
    for key in (declared | (called & unusual)) - names:
        # A run seen once may have taken in a verb: the name is the part that comes back.
        parts = [key[:size] for size in range(len(key), 1, -1) if openings[key[:size]] > 1]
        names.add(key if key in declared and not names.intersection(parts) else [*parts, key][0])
    return names


def _company_before(words: list[Word], form: int) -> list[Word]:
    """Back to the word for a bank, over any "di"; otherwise back to the word that opens the name."""
    first = form
    while first > max(form - _MOST_WORDS, 0) and (
        first == form or words[first].is_joined or words[first - 1].key in OF
    ):
        word = words[first - 1]
        if not (word.key in OF or word.key == "fondi" or _may_be_in_a_name(word)) or word.key in _ROLES:
            break
        first -= 1
    name = words[first:form]
    bank = next((n for n, word in enumerate(name) if word.key in _BANKS - {"bank"}), None)
    if bank is not None:
        return name[bank:]
    name = name[max((n + 1 for n, word in enumerate(name) if word.key in OF), default=0) :]
    return name[1:] if len(name) > 1 and is_inflected(name[0].key) and not is_ordinary(name[1].key) else name


def _companies(words: list[Word]) -> Iterator[list[Word]]:
    for position, word in enumerate(words):
        spelt_out = _key(words[position : position + 5]) == ("societa", "di", "gestione", "del", "risparmio")
        if (spelt_out or _LEGAL_FORM.fullmatch(word.key)) and word.before in (" ", ", ", " - ", " – "):
            name = _company_before(words, position)
            in_full = word.key not in ("sgr", "s.g.r", "societa") or any(
                _LEGAL_FORM.fullmatch(other.key) for other in words[position + 1 : position + 2]
            )
            if in_full or (word.is_joined and not all(is_ordinary(part.key) for part in name)):
                yield name
        elif word.key in _BANKS:
            run = _run_at(words, position)
            if not all(is_ordinary(part.key) for part in run):
                yield run
        elif word.key in ("succursale", "filiale"):
            place = words[position + 1 : position + 3]
            yield [part for part in place if not part.is_function_word and part.is_joined][:1]


def _indices(words: list[Word]) -> Iterator[list[Word]]:
    """A run that opens with a foreign or unusual word, after a weight or the word for an index."""
    reach = -1
    for position, word in enumerate(words):
        if word.key in _INDEX_WORDS or (position < reach and "%" in word.after):
            reach = position + _INDEX_REACH
        elif (position < reach or "%" in word.before) and word.key.isalpha():
            is_foreign = word.key[-1] not in "aeiou" or word.case is Case.KEPT
            if (is_foreign or not is_ordinary(word.key)) and len(run := _run_at(words, position)) > 1:
                yield run


def _open_sentence(following: list[Word]) -> None:
    """After a name that is an item or a heading, an article opens a sentence that was run into it."""
    for word in following:
        if word.key in ("il", "la", "le") and word.before == " ":
            word.capitalise()


def _mark_everywhere(words: list[Word], names: set[Key]) -> None:
    sizes: dict[str, set[int]] = defaultdict(set)
    for key in names:
        sizes[key[0]].add(len(key))
    for first, word in enumerate(words):
        for size in sizes.get(word.key, ()):
            found = words[first : first + size]
            lead = _key(words[max(first - 2, 0) : first])
            # "Un fondo flessibile" names none.
            introduced = not _INTRODUCING.isdisjoint(lead[-1:]) and "un" not in lead
            if _key(found) in names and (size > 1 or introduced or not is_ordinary(word.key)):
                _capitalise(found)
                if size > 1 and ("•" in word.before or _follows_number(words, first)):
                    _open_sentence(words[first + size : first + size + 1])


def mark_names(words: list[Word]) -> None:
    quoted = list(_quoted(words))
    names = _recurring(words) | set(map(_key, quoted))
    houses = Counter(key[0] for key in names if len(key) > 1)
    tails = {key[1:] for key in names if len(key) > 1 and houses[key[0]] > 1 and not is_ordinary(key[0])}
    _mark_everywhere(words, names | tails)
    for name in (*quoted, *_companies(words), *_indices(words)):
        _capitalise(name)
