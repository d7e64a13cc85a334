"""Defined terms that stand for a figure: «Aliquota Base» indica l'1,15% annuo."""

import re
from collections.abc import Iterator
from dataclasses import replace

from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.binding.stretches import sites_in
from regolario.extract.mentions.mention import DATE, DAYS, MONEY, PERCENT, TIME, YEARS

_DEFINES = re.compile(
    r"(?:Per |Con )?(?:[“«\"] ?([^“”«»\"]{4,60}?) ?[”»\"]|([A-Z][\w'’ -]{3,60}?)(?=:| indica| significa))"
)
_UNITS = (PERCENT, MONEY, TIME, DATE, DAYS, YEARS)
_MOST_USES = 12


def _defined_term(passage: Passage) -> str | None:
    text = passage.source.text
    if passage.is_cell and passage.about("definitions"):
        return text[passage.quote.start : passage.start].split("\t")[0].strip('“”«»" ') or None
    found = _DEFINES.match(text, passage.start, passage.end)
    if not found or not (found[1] or passage.about("definitions")):
        return None
    return found[1] or found[2]


def uses_of_definitions(passages: list[Passage]) -> Iterator[tuple[Site, Site]]:
    """Each defined figure, with a site where it is put in the place of its name."""
    for definition in passages:
        if not definition.has(*_UNITS) or not (term := _defined_term(definition)) or len(term) < 5:
            continue
        source = definition.source
        unit = next((m.unit for m in definition.mentions if m.unit in _UNITS), "#none")
        found = re.finditer(rf"\b{re.escape(term)}\b", source.text)
        uses = [use for use in found if not definition.quote.start <= use.start() < definition.end][
            :_MOST_USES
        ]
        for use in uses:
            user = next((p for p in passages if p.start <= use.start() < p.end), None)
            if user is None or user.about("definitions"):
                continue
            kept = [m for m in user.mentions if m.end <= use.start() or m.start >= use.end()]
            for defined in sites_in(definition, unit):
                stand_in = replace(defined.mention, start=use.start(), end=use.end())
                filled = replace(user, mentions=sorted([*kept, stand_in], key=lambda m: m.start))
                yield defined, next(site for site in sites_in(filled, unit) if site.mention is stand_in)
