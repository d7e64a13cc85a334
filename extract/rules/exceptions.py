"""Figures that no rule read, given for a named fund or class next to one that a rule did read."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from regolario.extract.binding.asides import aside_of
from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.binding.stretches import sites_in
from regolario.extract.mentions.mention import CLASS, DAYS, FUND, MONEY, PERCENT, TIME, YEARS
from regolario.extract.rules.echo import echoed, with_value_at

_UNITS = (PERCENT, MONEY, TIME, DAYS, YEARS)
_WIDEST_RATIO = {PERCENT: 5, MONEY: 1000, DAYS: 10, YEARS: 5}


def _marked_cell(passage: Passage) -> Passage | None:
    """The cell that a note under a table is attached to."""
    cell = passage.lead_in
    return cell if cell and cell.is_cell and not passage.is_cell else None


def _comparable(site: Site, claim: Claim) -> bool:
    model = claim.site.mention
    if (
        model.unit != site.mention.unit
        or claim.value != model.value
        or {claim.site.bound, site.bound} == {"min", "max"}
    ):
        return False
    if not isinstance(site.value, Decimal) or not (site.value and model.value):
        return True
    return bool(max(site.value / model.value, model.value / site.value) <= _WIDEST_RATIO[model.unit])


def _varied(site: Site, read: dict[Passage, list[Claim]]) -> list[Claim]:
    """The claims of the nearest earlier figure of this kind."""
    passage = site.passage
    near = [passage] if passage.opens_paragraph else [passage, passage.previous or passage]
    earlier = [
        c for p in near for c in read[p] if c.site.mention.start < site.mention.start and _comparable(site, c)
    ]
    nearest = max((claim.site.mention.start for claim in earlier), default=0)
    return [claim for claim in earlier if claim.site.mention.start == nearest]


def _from_note(site: Site, cell: Passage, read: dict[Passage, list[Claim]]) -> Iterator[Claim]:
    marked = [p for p in read if p is cell or (cell.start, cell.end) in p.labels]
    models = [claim for passage in marked for claim in read[passage] if _comparable(site, claim)]
    if len({claim.term for claim in models}) == 1:
        yield replace(with_value_at(site, models[0]), strength=Strength.EXCEPTION)


def with_exceptions(passages: list[Passage], claims: list[Claim]) -> list[Claim]:
    """What a note to a cell says prevails over the cell. An exception in unknown words leaves a doubt."""
    read: dict[Passage, list[Claim]] = defaultdict(list)
    for claim in claims:
        if claim.term:
            read[claim.site.passage].append(claim)
    understood = {mention for claim in claims for mention in (claim.site.mention, *claim.uses)}
    found = []
    for claim in claims:
        cell = _marked_cell(claim.site.passage)
        overrides = cell and claim.site.own(FUND, CLASS) and any(c.term == claim.term for c in read[cell])
        found.append(replace(claim, strength=Strength.EXCEPTION) if overrides else claim)
    for passage in passages:
        if passage.aside or not passage.find(FUND, CLASS):
            continue
        for unit in {m.unit for m in passage.mentions if m.unit in _UNITS and m not in understood}:
            for site in sites_in(passage, unit):
                if site.mention in understood or not site.own(FUND, CLASS) or aside_of(site):
                    continue
                models = _varied(site, read)
                if cell := _marked_cell(passage):
                    found += _from_note(site, cell, read)
                elif not passage.is_cell:
                    found += echoed(site, models) or [
                        replace(with_value_at(site, model), doubt=True) for model in models
                    ]
    return found
