"""Limits given by a word, such as "residuale", which the text itself defines in figures."""

from decimal import Decimal

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.binding.stretches import sites_in
from regolario.extract.mentions.mention import PERCENT, Mention
from regolario.extract.rules.assets import ASSETS, assets_of
from regolario.extract.rules.reading import Claims
from regolario.schema import CATALOGUE

_SIDES = {"max": "max", "below": "max", "min": "min", "above": "min"}
_STEM_LENGTH = 7


def _word(passage: Passage, mention: Mention) -> str:
    """The same for the adjective and its adverb."""
    return passage.source.folded[mention.start : mention.end].split()[-1][:_STEM_LENGTH]


def _definitions(passages: list[Passage]) -> dict[str, tuple[Site, dict[str, Decimal]]]:
    defined = {}
    for passage in passages:
        if passage.has("degree") and passage.has(PERCENT) and not passage.has(*ASSETS) and not passage.aside:
            for site in sites_in(passage, PERCENT):
                word, side = site.own("degree"), _SIDES.get(site.bound or "")
                if word and site.mention.low is not None:
                    defined[_word(passage, word)] = site, {"min": site.mention.low, "max": site.value}
                elif word and side:
                    defined[_word(passage, word)] = site, {side: site.value}
    return defined


def _limits(site: Site, definition: Site, bounds: dict[str, Decimal]) -> Claims:
    for asset in assets_of(site):
        for side, value in bounds.items():
            if (term := f"{asset}_{side}_pct") in CATALOGUE:
                yield Claim(term, value, site, Strength.FALLBACK, uses=[definition.mention])


def limits_by_degree(passages: list[Passage]) -> Claims:
    defined = _definitions(passages)
    if not defined:
        return
    for passage in passages:
        if not (passage.about("policy") and passage.has("degree")) or passage.has(PERCENT) or passage.aside:
            continue
        for site in sites_in(passage, "degree"):
            word = _word(passage, site.mention)
            if word in defined and site.own(*ASSETS):
                yield from _limits(site, *defined[word])
