"""A clause as the words that count in a comparison, each with its place in the text."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Indel

from regolario.schema.fingerprint import canonical_text, wording
from regolario.schema.regulation import Clause

# The one hyphen that counts: BBB- is another rating than BBB.
_MINUS_GRADE = r"\b(?i:a{1,2}|b{1,3}|ccc)[-−–](?!\w)"
_TOKEN = re.compile(
    _MINUS_GRADE + r"|\d+(?:[.,:/]\d+)*|(?:[^\W\d_]|[\u0300-\u036f\u00ad])+|(?<!\S)[-−–](?=\d)|\S"
)
_SILENT = frozenset(("", *"-'\"•·▪*_|"))
_NUMBERING = re.compile(r"\d[\d.]*|[a-z]|[ivx]+|\W|bis|ter|quater|quinquies")
# A number that one reading takes for the start of a clause, and another for the start of a line.
_LINE_NUMBER = re.compile(
    r"^(?:(?:[A-Z]\.)?\d\d?(?:\.\d\d?)+[.)]? (?=[A-Z][a-z])(?!Euro)|(?:\w\w?[.)]|-) \w\w?\) )", re.MULTILINE
)
_AROUND_LINK = re.compile(r"<(?:https?://|www\.)[^\s<>]*>")
_REFERENCE_END = re.compile(r"(?:\.(?:\d+|[IVXivx]+\b))*")
_ACCENT = re.compile(r"[\u0300-\u036f]")
_SPACING = re.compile(r"(?<=\d)\s+(?=\d)")

REFERENCE = "#"


class Word(NamedTuple):
    """`key` is what is compared; the numbers in a reference to other clauses are one word, `REFERENCE`."""

    key: str
    start: int
    end: int


@lru_cache(maxsize=50_000)
def _key(token: str) -> str:
    return canonical_text(token)


def words_of(clause: Clause) -> list[Word]:
    """The words that the clause's fingerprint keeps, located in its text."""
    text = clause.text
    tokens = [Word(_key(match[0]), *match.span()) for match in _TOKEN.finditer(text)]
    kept = _TOKEN.findall(wording(clause))
    unspoken = {place for match in _LINE_NUMBER.finditer(text) for place in range(*match.span())}
    words: list[Word] = []
    for step in Indel.opcodes([token.key for token in tokens], kept):
        run = tokens[step.src_start : step.src_end]
        if step.tag == "equal":
            words += run
        elif step.tag == "insert":
            words += (Word(key, -1, -1) for key in kept[step.dest_start : step.dest_end] if key == REFERENCE)
        elif step.src_start:
            words += (token for token in run if not _NUMBERING.fullmatch(token.key))
    unspoken.update(
        place for match in _AROUND_LINK.finditer(text) for place in (match.start(), match.end() - 1)
    )
    return [
        word
        for word in _with_references_located(words, text)
        if word.start not in unspoken and (word.key not in _SILENT or _is_minus(word, text))
    ]


def _with_references_located(words: list[Word], text: str) -> list[Word]:
    for place, word in enumerate(words):
        if word.start < 0:
            start = words[place - 1].end if place else 0
            end = next((later.start for later in words[place + 1 : place + 9] if later.start >= 0), len(text))
            gap = text[start:end]
            first = end - len(gap.lstrip())
            last = max(start + len(gap.rstrip()), first)
            # The full stop that follows "I.3" may have been taken to be the one inside it.
            rest = _REFERENCE_END.match(text, last)
            if rest and rest[0] and last == end and text.startswith(".", rest.end()):
                last = rest.end()
                words[place + 1] = Word(".", last, last + 1)
            words[place] = Word(REFERENCE, first, last)
    return words


def _is_minus(word: Word, text: str) -> bool:
    follows = text[word.end : word.end + 1].isdigit()
    in_a_range = text[max(word.start - 2, 0) : word.start - 1].isdigit()
    return (
        word.key == "-"
        and follows
        and not in_a_range
        and text[word.start - 1 : word.start] in (" ", "\t", "(")
    )


def letters(text: str) -> str:
    """What is left of a text whose spacing, hyphenation and way of writing accents do not count."""
    folded = _ACCENT.sub("'", unicodedata.normalize("NFD", " ".join(map(_key, _TOKEN.findall(text)))))
    return re.sub(r"[\s\"•·▪*_]|-(?! ?\d)", "", _SPACING.sub("|", folded))


def minus_signs(keys: Sequence[str]) -> list[str]:
    return [key for key in keys if key == "-" or re.fullmatch(_MINUS_GRADE, key)]


def bare(name: str) -> str:
    """A name without its punctuation either."""
    return re.sub(r"[^\w+]", "", letters(name))


class Passage:
    """Clauses read as one text."""

    def __init__(self, clauses: Sequence[Clause], words: Sequence[Sequence[Word]]) -> None:
        self.clauses = tuple(clauses)
        self.text = "\n".join(clause.text for clause in clauses)
        self.words: list[Word] = []
        # Where each word starts in the document's text.
        self.offsets: list[int] = []
        shift = 0
        for clause, own in zip(clauses, words, strict=True):
            self.words += (Word(key, start + shift, end + shift) for key, start, end in own)
            self.offsets += (clause.start + word.start for word in own)
            shift += len(clause.text) + 1
        self.keys = [word.key for word in self.words]

    def before(self, place: int) -> int:
        """Where the word before this one ends."""
        return self.words[place - 1].end if place else 0

    def at(self, place: int) -> int:
        return self.words[place].start if place < len(self.words) else len(self.text)

    def around(self, first: int, last: int) -> str:
        """These words with the spaces, marks and numbers on either side."""
        return self.text[self.before(first) : self.at(last)]

    def opens_sentence(self, place: int) -> bool:
        return (
            not place
            or self.keys[place - 1] in ".;:"
            or not {"\n", "•"}.isdisjoint(self.around(place, place))
        )
