"""Terms read from a whole table or list: the rating scale, and the costs named without a figure."""

import itertools
import re

from regolario.extract.binding.claim import EVERYWHERE, Claim
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.document import Span
from regolario.extract.mentions.mention import MONEY, PERCENT, Mention
from regolario.extract.rules.reading import Claims

_GRADE = re.compile(r"(?:[ABC]{1,3}[+–-]?|D|N[RA])")
_COSTS = {
    "oneri di intermediazione": r"intermediazione|acquisizione e (?:alla |la )?dismissione|compravendita",
    "spese di revisione": r"revisione",
    "spese di pubblicazione": r"pubblicazione|\bavvisi\b",
    "oneri finanziari": r"oneri finanziari|interessi (?:passivi|sui prestiti)",
    "spese legali": r"legali",
    "oneri fiscali": r"oneri fiscali|imposte e tasse",
    "contributo di vigilanza": r"contribu\w+ di vigilanza",
    "costi degli indici": r"(?:licenz|accesso)\w* (?:\w+ ){0,3}(?:indic|benchmark)",
    "costi amministrativi": r"middle office|attivita amministrative|tenuta dei conti",
}
_COST_PATTERNS = {name: re.compile(pattern) for name, pattern in _COSTS.items()}
_ANY_COST = re.compile("spese|oner|cost|contribu|imposte")
_QUANTIFIED = (PERCENT, MONEY, "management_fee", "performance_fee", "exit_fee", "entry_fee", "index_name")
_FEWEST_GRADES = 5


def _site(passage: Passage) -> Site:
    return Site(passage, Mention(passage.start, passage.end, frozenset()), passage.start, passage.end)


def _scored_grades(grid: list[list[str]]) -> list[tuple[str, int]]:
    """Each grade with the number below it or to its right."""
    return [
        (grade.replace("–", "-"), int(score))
        for lines in (grid, list(zip(*grid, strict=True)))
        for line, following in itertools.pairwise(lines)
        for grade, score in zip(line, following, strict=True)
        if _GRADE.fullmatch(grade) and score.isdecimal() and len(score) < 5
    ]


def rating_scale(passages: list[Passage]) -> Claims:
    tables = {
        s.start: (p, s)
        for p in passages
        if p.is_cell and p.under("average_rating")
        for s in p.node.segments
        if s.block.rows
    }
    for passage, segment in tables.values():
        grid = [[passage.source.text[slice(*cell)] for cell in row] for row in segment.block.rows]
        pairs = _scored_grades(grid)
        if len(pairs) >= _FEWEST_GRADES:
            grades, scores = zip(*pairs, strict=True)
            quote = Span(segment.start, segment.end)
            yield Claim("rating_scale_grades", grades, _site(passage), quote=quote, scope=EVERYWHERE)
            yield Claim("rating_scale_scores", scores, _site(passage), quote=quote, scope=EVERYWHERE)


def _lists_costs(passage: Passage) -> bool:
    in_fees = passage.node.topic in ("fund_fees", "fees")
    return in_fees and not passage.has(*_QUANTIFIED) and bool(_ANY_COST.search(passage.text))


def unquantified_costs(passages: list[Passage]) -> Claims:
    found: dict[str, Passage] = {}
    for passage in filter(_lists_costs, passages):
        for name, pattern in _COST_PATTERNS.items():
            if name not in found and pattern.search(passage.text):
                found[name] = passage
    if found:
        first = min(found.values(), key=lambda passage: passage.start)
        last = max(passage.end for passage in found.values() if passage.node is first.node)
        yield Claim(
            "unquantified_costs", tuple(found), _site(first), quote=Span(first.start, last), scope=EVERYWHERE
        )
