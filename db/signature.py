"""What a text is recognised by, without reading it again."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from heapq import nsmallest
from zlib import crc32

from regolario.db.names import company_key
from regolario.schema import Regulation
from regolario.schema.fingerprint import fingerprint, wording

_SKETCH_SIZE = 128


@dataclass(frozen=True)
class Signature:
    """`sketch` is a bottom-k MinHash of the text's runs of four words; `clauses` are their fingerprints."""

    manager_key: str
    fingerprint: str
    sketch: tuple[int, ...]
    clauses: dict[int, str]


def manager_of(regulation: Regulation) -> str | None:
    named = Counter(c.identity.manager.value for fund in regulation.funds for c in fund.classes)
    return next((name for name, _ in named.most_common() if name), None)


def signature_of(regulation: Regulation) -> Signature:
    wordings = {clause.index: wording(clause) for clause in regulation.clauses}
    clauses = {index: fingerprint(text) for index, text in wordings.items()}
    words = " ".join(wordings.values()).encode(errors="replace").split()
    runs = map(b" ".join, zip(words, words[1:], words[2:], words[3:], strict=False))
    return Signature(
        manager_key=company_key(manager_of(regulation)),
        fingerprint=fingerprint(" ".join(clauses.values())),
        sketch=tuple(nsmallest(_SKETCH_SIZE, set(map(crc32, runs)))),
        clauses=clauses,
    )


def likeness(one: Sequence[int], other: Sequence[int]) -> float:
    """The estimated share of their wording that two texts have in common, from 0 to 1."""
    sample = sorted({*one, *other})[:_SKETCH_SIZE]
    return len(set(sample).intersection(one, other)) / len(sample) if sample else 0.0
