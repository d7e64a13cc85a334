"""The model reads the figures that no rule read, where it is sure enough."""

from dataclasses import replace

from regolario.extract.binding.asides import in_force
from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.learned.cases import FREQUENCY, NO_CHARGE, cases_in
from regolario.extract.learned.features import figure_features
from regolario.extract.learned.model import NO_TERM, classifier_of
from regolario.extract.learned.readings import claims_for
from regolario.extract.mentions.mention import CLASS, FUND
from regolario.extract.outline.topics import FEE_TOPICS
from regolario.schema import CATALOGUE

_SURE = 0.75
# Enough for a term that every regulation has and no rule found.
_LIKELY = 0.45
_OTHER_SUBJECTS = ("other_asset", "other_cost", "other_fee", "other_service", "side_business")
_OTHER_TOPICS = ("governance", "liquidation", "manager_costs")


def _inferred(term: str, site: Site, chance: float) -> list[Claim]:
    only_compares = site.bound == "above" and term.endswith("max_pct")
    if only_compares or (site.bound == "max" and term.startswith("min_")):
        return []
    claims = in_force(site, list(claims_for(term, site)))
    # A figure for a named fund or class may be the exception to one that a rule read for all.
    strength = Strength.WEAK if site.own(FUND, CLASS) and chance >= _SURE else Strength.FALLBACK
    return [replace(claim, strength=strength, inferred=True) for claim in claims]


def _may_give_a_term(kind: str, site: Site) -> bool:
    """Most denials and frequencies are plainly about something else, and asking the model takes time."""
    passage = site.passage
    if kind == NO_CHARGE:
        return passage.about(*FEE_TOPICS) or passage.has("fee", "named_fee")
    if kind == FREQUENCY:
        return passage.about("valuation", "identity", "definitions") or passage.has(
            "fee", "named_fee", "paid"
        )
    is_next_day = site.mention.ordinal and site.value == 1
    return not is_next_day and not site.own(*_OTHER_SUBJECTS)


def second_reading(passages: list[Passage], claims: list[Claim]) -> list[Claim]:
    read = {mention for claim in claims for mention in (claim.site.mention, *claim.uses)}
    lacking = {name for name, spec in CATALOGUE.items() if spec.expected} - {claim.term for claim in claims}
    inferred: list[Claim] = []
    for kind, site in cases_in([p for p in passages if p.node.topic not in _OTHER_TOPICS], read):
        if not _may_give_a_term(kind, site):
            continue
        for term, chance in classifier_of(kind).chances(figure_features(site)).items():
            needed = _LIKELY if term.removesuffix("=0") in lacking else _SURE
            if term != NO_TERM and chance >= needed:
                inferred += _inferred(term, site, chance)
    return claims + inferred
