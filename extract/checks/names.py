"""Names of funds and companies that are spelled in more than one way."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from regolario.extract.document import Span
from regolario.extract.mentions.folding import words
from regolario.extract.names.funds import NamedFund
from regolario.extract.source import Source
from regolario.schema import Evidence, Finding, FindingKind, Fund

_CAPITALISED = re.compile(r"\b[A-ZÀ-Ý][^\W_]++(?:[ '’-](?:(?:d[ei]\w{0,3}|e|&) )?[A-ZÀ-Ý\d][^\W_]*){1,15}")
_WORD = re.compile(r"[a-z0-9]+")
_LEGAL_FORM = re.compile(r"(?i),? (?:S\.?p\.?A|S\.A|p\.A|Societ[aà])\b.*")
_GROUP_BEFORE = re.compile(r"(?:linea|sistema|famiglia|gamma|fondi|comparti) +\Z")
# A slip of one letter tells only in a name of some length, and of two in a long one.
_LETTERS_FOR_ONE_SLIP = 10
_LETTERS_FOR_TWO_SLIPS = 22


class _Name(NamedTuple):
    spelling: str
    evidence: Evidence
    funds: tuple[str, ...]


def _letters(name: str) -> str:
    return "".join(words(name))


def _marks(name: str) -> list[str]:
    """Numbers, numerals and initials, which tell one fund of a series from the next."""
    return [word for word in words(name) if len(word) < 4 or not word.isalpha()]


def _names(funds: tuple[Fund, ...]) -> Iterator[_Name]:
    for fund in funds:
        if fund.evidence:
            yield _Name(fund.name, fund.evidence, (fund.name,) if len(funds) > 1 else ())
        for company in map(fund.classes[0].term, ("manager", "depositary")):
            if company.value and company.evidence:
                yield _Name(_LEGAL_FORM.sub("", company.value), company.evidence, ())


def _stretches(source: Source, lengths: set[int]) -> dict[str, Span]:
    """By its letters, the first place of each run of capitalised words about as long as a name."""
    runs: dict[str, int] = {}
    for run in _CAPITALISED.finditer(source.text, *source.extent):
        runs.setdefault(source.folded[run.start() : run.end()], run.start())
    stretches: dict[str, Span] = {}
    for text, at in runs.items():
        found = list(_WORD.finditer(text))
        for position, first in enumerate(found):
            letters = ""
            for last in found[position:]:
                letters += last[0]
                if len(letters) in lengths:
                    stretches.setdefault(letters, Span(at + first.start(), at + last.end()))
    return stretches


def _near_misses(source: Source, names: dict[str, _Name], known: set[str]) -> Iterator[tuple[str, Span]]:
    long_enough = [letters for letters in names if len(letters) >= _LETTERS_FOR_ONE_SLIP]
    lengths = {len(letters) + slip for letters in long_enough for slip in range(-2, 3)}
    for letters, span in _stretches(source, lengths).items():
        slips = 2 if len(letters) >= _LETTERS_FOR_TWO_SLIPS else 1
        nearest = process.extractOne(letters, long_enough, scorer=OSA.distance, score_cutoff=slips)
        if (
            not nearest
            or letters in known
            or _GROUP_BEFORE.search(source.folded, max(span.start - 12, 0), span.start)
        ):
            continue
        if _marks(source.text[span.start : span.end]) == _marks(names[nearest[0]].spelling):
            yield nearest[0], span


def name_variants(source: Source, named_funds: list[NamedFund], funds: tuple[Fund, ...]) -> Iterator[Finding]:
    names = {_letters(name.spelling): name for name in reversed(list(_names(funds)))}
    known = {*names, *(_letters(other) for fund in funds for other in (*fund.aliases, *fund.former_names))}
    noted = ((_letters(fund.name), span) for fund in named_funds for span in fund.misspellings)
    variants: dict[str, dict[str, Evidence]] = defaultdict(dict)
    for letters, span in sorted({*noted, *_near_misses(source, names, known)}, key=lambda found: found[::-1]):
        evidence = source.evidence(*span)
        # On a scan the slip is more likely the OCR's.
        if (
            letters in names
            and _letters(evidence.quote) not in known
            and not (evidence.ocr or names[letters].evidence.ocr)
        ):
            variants[letters].setdefault(_letters(evidence.quote), evidence)
    for letters, others in variants.items():
        name = names[letters]
        spellings = " and ".join(f"“{other.quote}”" for other in others.values())
        yield Finding(
            kind=FindingKind.NAME_VARIANT,
            message=f"“{name.spelling}” is also spelled {spellings}",
            evidence=(name.evidence, *others.values()),
            funds=name.funds,
        )
