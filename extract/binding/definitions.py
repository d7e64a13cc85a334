"""Defined terms that stand for a figure: «Aliquota Base» indica l'1,15% annuo."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from operator import attrgetter

from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.binding.stretches import sites_in
from regolario.extract.document import Span
from regolario.extract.mentions.mention import DATE, DAYS, MONEY, PERCENT, TIME, YEARS

_DEFINES = re.compile(
    r"(?:Per |Con )?(?:[“«\"] ?([^“”«»\"]{4,60}?) ?[”»\"]|([A-Z][\w'’ -]{3,60}?)(?=:| indica| significa))"
)
_UNITS = (PERCENT, MONEY, TIME, DATE, DAYS, YEARS)
_MOST_USES = 12
_MOST_DEFINITIONS = 100


def _defined_term(passage: Passage) -> str | None:
    text = passage.source.text
    if passage.is_cell and passage.about("definitions"):
        return text[passage.quote.start : passage.start].split("\t")[0].strip('“”«»" ') or None
    found = _DEFINES.match(text, passage.start, passage.end)
    if not found or not (found[1] or passage.about("definitions")):
        return None
    return found[1] or found[2]


def _uses(term: str, definition: Passage, passages: list[Passage]) -> Iterator[tuple[Passage, Span]]:
    found = re.finditer(rf"{re.escape(term)}\b", definition.source.text)
    elsewhere = (use for use in found if not definition.quote.start <= use.start() < definition.end)
    for use in islice(elsewhere, _MOST_USES):
        user = passages[bisect_right(passages, use.start(), key=attrgetter("start")) - 1]
        if user.start <= use.start() < user.end and not user.about("definitions"):
            yield user, Span(*use.span())


def uses_of_definitions(passages: list[Passage]) -> Iterator[tuple[Site, Site]]:
    """Each defined figure, with a site where it is put in the place of its name."""
    in_order = sorted(passages, key=attrgetter("start"))
    terms = ((p, term) for p in passages if p.has(*_UNITS) and (term := _defined_term(p)) and len(term) > 4)
    for definition, term in islice(terms, _MOST_DEFINITIONS):
        unit = next((m.unit for m in definition.mentions if m.unit in _UNITS), "#none")
        for user, use in _uses(term, definition, in_order):
            kept = [m for m in user.mentions if m.end <= use.start or m.start >= use.end]
            for defined in sites_in(definition, unit):
                stand_in = replace(defined.mention, start=use.start, end=use.end)
                filled = replace(user, mentions=sorted([*kept, stand_in], key=attrgetter("start")))
                yield defined, next(site for site in sites_in(filled, unit) if site.mention is stand_in)
