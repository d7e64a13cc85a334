"""Figures that no rule read, given for a named fund or class next to one that a rule did read."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from regolario.extract.binding.asides import aside_of
from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.binding.stretches import sites_in
from regolario.extract.mentions.mention import CLASS, DAYS, FUND, MONEY, PERCENT, TIME, YEARS, Mention
from regolario.extract.rules.echo import CITATION, could_vary, echoed, with_value_at

_UNITS = (PERCENT, MONEY, TIME, DAYS, YEARS)


def _marked_cell(passage: Passage) -> Passage | None:
    """The cell that a note under a table is attached to."""
    cell = passage.lead_in
    return cell if cell and cell.is_cell and not passage.is_cell else None


def _varied(site: Site, read: dict[Passage, list[Claim]]) -> list[Claim]:
    """The claims of the nearest earlier figure of this kind."""
    passage = site.passage
    near = [passage] if passage.opens_paragraph else [passage, passage.previous or passage]
    earlier = [
        c for p in near for c in read[p] if c.site.mention.start < site.mention.start and could_vary(site, c)
    ]
    nearest = max((claim.site.mention.start for claim in earlier), default=0)
    return [claim for claim in earlier if claim.site.mention.start == nearest]


def _from_citation(site: Site, label: str, read: dict[Passage, list[Claim]]) -> Iterator[Claim]:
    """Varies the one such figure of a clause: "il termine dell'art. 5.3 è portato a 13 giorni"."""
    cited = [p for p in read if p.node.marker and p.node.marker.label.lower() == label]
    yield from _one_term(site, cited, read, Strength.FIRM)


def _from_note(site: Site, cell: Passage, read: dict[Passage, list[Claim]]) -> Iterator[Claim]:
    marked = [p for p in read if p is cell or (cell.start, cell.end) in p.labels]
    yield from _one_term(site, marked, read, Strength.EXCEPTION)


def _one_term(
    site: Site, passages: list[Passage], read: dict[Passage, list[Claim]], strength: Strength
) -> Iterator[Claim]:
    models = [claim for passage in passages for claim in read[passage] if could_vary(site, claim)]
    if len({claim.term for claim in models}) == 1:
        yield replace(with_value_at(site, models[0]), strength=strength)


def _exceptions_at(site: Site, read: dict[Passage, list[Claim]]) -> Iterator[Claim]:
    passage = site.passage
    if (cited := CITATION.search(site.text_before())) and site.preceded_by("raised"):
        yield from _from_citation(site, cited[1], read)
    elif not site.own(FUND, CLASS) or passage.is_cell:
        return
    elif cell := _marked_cell(passage):
        yield from _from_note(site, cell, read)
    else:
        models = _varied(site, read)
        yield from echoed(site, models) or [replace(with_value_at(site, m), doubt=True) for m in models]


def _prevailing_if_a_note(claim: Claim, read: dict[Passage, list[Claim]]) -> Claim:
    cell = _marked_cell(claim.site.passage)
    overrides = cell and claim.site.own(FUND, CLASS) and any(c.term == claim.term for c in read[cell])
    return replace(claim, strength=Strength.EXCEPTION) if overrides else claim


def _unread_sites(passage: Passage, understood: set[Mention]) -> Iterator[Site]:
    for unit in _UNITS:
        if any(m.unit == unit and m not in understood for m in passage.mentions):
            yield from (s for s in sites_in(passage, unit) if s.mention not in understood and not aside_of(s))


def with_exceptions(passages: list[Passage], claims: list[Claim]) -> list[Claim]:
    """What a note to a cell says prevails over the cell. An exception in unknown words leaves a doubt."""
    read: dict[Passage, list[Claim]] = defaultdict(list)
    for claim in claims:
        if claim.term:
            read[claim.site.passage].append(claim)
    understood = {mention for claim in claims for mention in (claim.site.mention, *claim.uses)}
    found = [_prevailing_if_a_note(claim, read) for claim in claims]
    for passage in passages:
        if passage.has(FUND, CLASS, "raised") and not passage.aside:
            for site in _unread_sites(passage, understood):
                found += _exceptions_at(site, read)
    return found
