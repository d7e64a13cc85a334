"""One pass of spaCy over a text, giving its concepts and figures in order."""

import re
from collections import defaultdict
from functools import cache, lru_cache
from itertools import compress, pairwise
from operator import add
from typing import NamedTuple

import spacy
from spacy.matcher import PhraseMatcher
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc

from regolario.extract.mentions.figures import find_figures, may_open_figure
from regolario.extract.mentions.folding import SKIPPED, fold, stem
from regolario.extract.mentions.lexicon import load_phrases
from regolario.extract.mentions.mention import NIL, NUMBER, Mention

_SIGN = r"[^a-z0-9\s]"
_BREAK = "¶"
_FEE_HEAD_GAP = re.compile(
    r"\)?(?: \(?(?:commission[ei]|annu\w{1,4}|fiss[aeoi]|massim[aeoi]|variabil[ei]|mensil[ei]|trimestral[ei]"
    r"|complessiv[aeoi]|ordinari[aeoi]|percentual[ei]|unic[aeoi]|una tantum)\)?){0,3} (?:di|d"
    r"|per (?:il|la|l)) "
)
_FEE_LIST_GAP = re.compile(
    r"(?:,| e| ed| o| ne| e/o| nonche|/){1,2} ?(?:(?:(?:di |d\w{1,4} )?quell[aeoi] )?(?:di|d) )?"
)
_DENIAL_GAP = re.compile(
    r"(?: (?:e|sono|si|viene|vengono))?(?: [a-z]{2,14})?(?: (?:da|di|a))?(?: alcun[ao]?)? "
)
_VERBS_OF_CHARGING = frozenset(("has_classes", "paid", "payment", "accrued"))
_KIND_PREFIX = "for_"
# spaCy splits signs off one at a time, at a cost that grows with the square of the run.
_RUN_OF_SIGNS = re.compile(rf"{_SIGN}{{8,}}")
_THAT_FEE = re.compile(r"(?:(?!domand|richiest|operazion|ordin[ei]\b).){0,110}quell[ae] di ", re.DOTALL)
_CACHED_WORDS = 200_000
_LONGEST_GAP = 125


class _Stems(NamedTuple):
    """The words that phrases match on, with their offsets, and the offsets at which a figure may begin."""

    roots: list[int]
    starts: list[int]
    ends: list[int]
    figure_starts: list[int]


class Scanner:
    """Phrases match whatever their gender, number, articles, accents and hyphens."""

    def __init__(self) -> None:
        nlp = spacy.blank("it")
        # The stock rules keep "art.30" whole and split "S.p.A."; here every sign is a token.
        self._tokenizer = Tokenizer(
            nlp.vocab,
            prefix_search=re.compile(f"^{_SIGN}").search,
            infix_finditer=re.compile(rf"{_SIGN}|(?:(?<=\bore)|(?<=\beuro))(?=\d)").finditer,
        )
        self._vocab = nlp.vocab
        self._word = lru_cache(maxsize=_CACHED_WORDS)(self._describe)
        self._matcher = PhraseMatcher(nlp.vocab)
        concepts: dict[tuple[int, ...], set[str]] = defaultdict(set)
        for phrase, names in load_phrases().items():
            concepts[tuple(self._stems(fold(phrase)).roots)] |= names
        self._tags: dict[int, frozenset[str]] = {}
        for stems, names in concepts.items():
            label = " ".join(sorted(names))
            self._matcher.add(label, [list(stems)])  # type: ignore[list-item]
            self._tags[nlp.vocab.strings[label]] = frozenset(names)

    def _describe(self, orth: int) -> tuple[int, bool]:
        """The word's stem (0 for a word that phrases skip), and whether a figure may begin with it."""
        word = self._vocab.strings[orth]
        numeric = may_open_figure(word)
        if word.isspace():
            return (self._vocab.strings.add(_BREAK) if word.strip(" ") else 0), False
        if word in SKIPPED or word in "-•":
            return 0, numeric
        return self._vocab.strings.add(stem(word)), numeric

    def _stems(self, folded: str) -> _Stems:
        tokens = self._tokenizer(_RUN_OF_SIGNS.sub(lambda run: " " * len(run[0]), folded))
        orths, starts, lengths = tokens.to_array(["ORTH", "IDX", "LENGTH"]).T.tolist()
        roots, numeric = zip(*map(self._word, orths), strict=True) if orths else ((), ())
        ends = map(add, compress(starts, roots), compress(lengths, roots))
        return _Stems(
            list(filter(None, roots)),
            list(compress(starts, roots)),
            list(ends),
            list(compress(starts, numeric)),
        )

    def scan(self, folded: str) -> list[Mention]:
        stems, starts, ends, figure_starts = self._stems(folded)
        matches = self._matcher(Doc(self._vocab, words=stems))  # type: ignore[arg-type]
        concepts, reached = [], 0
        for label, first, last in sorted(matches, key=lambda match: (match[1], -match[2])):
            if first >= reached:
                concepts.append(Mention(starts[first], ends[last - 1], self._tags[label]))
                reached = last
        return _deny_fees(folded, _name_fees(folded, _merge(concepts, find_figures(folded, figure_starts))))


def _merge(concepts: list[Mention], figures: list[Mention]) -> list[Mention]:
    """In order and without overlaps: a figure with a unit beats a concept, which beats a bare number."""
    merged: list[Mention] = []
    for mention in sorted(concepts + figures, key=lambda mention: mention.start):
        if not merged or mention.start >= merged[-1].end:
            merged.append(mention)
        elif mention.unit not in ("", NUMBER) and not merged[-1].unit:
            if mention.start == merged[-1].start and mention.end <= merged[-1].end:
                continue
            if mention.start == merged[-1].start:
                merged.pop()
            else:
                merged[-1].end = mention.start
            merged.append(mention)
    return merged


@cache
def _fee_named(tags: frozenset[str]) -> str | None:
    return next((tag.removeprefix(_KIND_PREFIX) for tag in tags if tag.startswith(_KIND_PREFIX)), None)


def _name_fees(folded: str, mentions: list[Mention]) -> list[Mention]:
    """Join "commissione annua" to "di gestione", and carry the noun on to "e di incentivo"."""
    head: Mention | None = None
    for mention in mentions:
        if head and mention.start - head.end < _LONGEST_GAP and (fee := _fee_named(mention.tags)):
            gap = _FEE_HEAD_GAP if head.is_a("fee") else _FEE_LIST_GAP
            that_one = _THAT_FEE.fullmatch(folded, head.end, mention.start)
            if that_one or gap.fullmatch(folded, head.end, mention.start):
                mention.tags = frozenset((fee, "named_fee"))
                if head.is_a("fee"):
                    head.tags = frozenset(("fee_noun",))
        if not mention.tags.isdisjoint(("fee", "named_fee")):
            head = mention
    return mentions


def _deny_fees(folded: str, mentions: list[Mention]) -> list[Mention]:
    """Any "senza" or "non" with at most a verb between it and a fee says that the fee is not charged."""
    for denial, fee in pairwise(m for m in mentions if not m.tags <= _VERBS_OF_CHARGING):
        if "not" in denial.tags and fee.is_a("fee", "fee_noun", "fixed_fee"):
            gap = _DENIAL_GAP.fullmatch(folded, denial.end, fee.start)
            if gap and not gap[0].endswith((" la ", " le ", " il ", " i ", " della ", " delle ")):
                denial.tags |= {NIL}
    return mentions


@cache
def scanner() -> Scanner:
    return Scanner()
