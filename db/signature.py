"""What a text is recognised by, without reading it again."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from heapq import nsmallest
from zlib import crc32

from regolario.db.names import company_key, fund_key, words
from regolario.schema import Clause, Regulation
from regolario.schema.fingerprint import fingerprint, wording

_SKETCH_SIZE = 128


@dataclass(frozen=True)
class Signature:
    """`sketch` is a bottom-k MinHash of the text's runs of four words; `clauses` are their fingerprints.

    `introduction` is the words of the clauses that name the funds, without those names.
    """

    manager_key: str
    fingerprint: str
    sketch: tuple[int, ...]
    clauses: dict[int, str]
    introduction: str


def manager_of(regulation: Regulation) -> str | None:
    named = Counter(c.identity.manager.value for fund in regulation.funds for c in fund.classes)
    return next((name for name, _ in named.most_common() if name), None)


def spelled_out(clauses: Iterable[Clause]) -> str:
    """In the form of names' keys, so that ` key ` can be looked for in it."""
    return f" {' '.join(words(' '.join(clause.text for clause in clauses)))} "


def _introduction(regulation: Regulation) -> str:
    # A name that is a title is a clause by itself, so the next one counts too.
    places = {f.evidence.clause_index + step for f in regulation.funds if f.evidence for step in (0, 1)}
    text = spelled_out(clause for clause in regulation.clauses if clause.index in places)
    for key in sorted((fund_key(fund.name) for fund in regulation.funds), key=len, reverse=True):
        text = text.replace(f" {key} ", " | ")
    return text


def signature_of(regulation: Regulation) -> Signature:
    wordings = {clause.index: wording(clause) for clause in regulation.clauses}
    clauses = {index: fingerprint(text) for index, text in wordings.items()}
    tokens = " ".join(wordings.values()).encode(errors="replace").split()
    runs = map(b" ".join, zip(tokens, tokens[1:], tokens[2:], tokens[3:], strict=False))
    return Signature(
        manager_key=company_key(manager_of(regulation)),
        fingerprint=fingerprint(" ".join(clauses.values())),
        sketch=tuple(nsmallest(_SKETCH_SIZE, set(map(crc32, runs)))),
        clauses=clauses,
        introduction=_introduction(regulation),
    )


def likeness(one: Sequence[int], other: Sequence[int]) -> float:
    """The estimated share of their wording that two texts have in common, from 0 to 1."""
    sample = sorted({*one, *other})[:_SKETCH_SIZE]
    return len(set(sample).intersection(one, other)) / len(sample) if sample else 0.0
