"""The model's say on the rules' claims: it withdraws those that it finds absurd, and fills gaps where it is sure."""

import os
from collections import defaultdict
from dataclasses import replace

from regolario.extract.binding.asides import in_force
from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.learned.cases import FREQUENCY, NO_CHARGE, cases_in
from regolario.extract.learned.features import figure_features
from regolario.extract.learned.model import NO_TERM, classifier_of
from regolario.extract.learned.readings import claims_for
from regolario.extract.mentions.mention import CLASS, FUND, Mention

_ABSURD = float(os.environ.get("A", 0.004))
_SURE = float(os.environ.get("S", 0.75))
_LIKELY = float(os.environ.get("L", 0.45))


def _label(kind: str, claim: Claim) -> str:
    return f"{claim.term}=0" if kind == NO_CHARGE else claim.term


def _inferred(term: str, site: Site, chance: float) -> list[Claim]:
    claims = in_force(site, list(claims_for(term, site)))
    # A figure for a named fund or class may be the exception to one that a rule read for all.
    strength = Strength.WEAK if site.own(FUND, CLASS) and chance >= _SURE else Strength.FALLBACK
    return [replace(claim, strength=strength, inferred=True) for claim in claims]


def second_reading(passages: list[Passage], claims: list[Claim]) -> list[Claim]:
    read: dict[Mention, list[Claim]] = defaultdict(list)
    for claim in claims:
        for mention in (claim.site.mention, *claim.uses):
            read[mention].append(claim)
    withdrawn: set[Claim] = set()
    guesses: list[tuple[float, str, Site]] = []
    for kind, site in cases_in(passages):
        own = read.get(site.mention, [])
        judged = [claim for claim in own if claim.site.mention is site.mention and kind != FREQUENCY]
        if own and not any(claim.term for claim in judged):
            continue
        chances = classifier_of(kind).chances(figure_features(site))
        absurd = [claim for claim in judged if chances.get(_label(kind, claim), 1) < _ABSURD]
        if absurd and len(absurd) == sum(_label(kind, claim) in chances for claim in judged):
            withdrawn.update(judged)
        elif own:
            continue
        guesses += [
            (chance, term, site) for term, chance in chances.items() if chance >= _LIKELY and term != NO_TERM
        ]
    kept = [claim for claim in claims if claim not in withdrawn]
    found = {claim.term for claim in kept}
    return kept + [
        claim
        for chance, term, site in guesses
        if chance >= _SURE or term.removesuffix("=0") not in found
        for claim in _inferred(term, site, chance)
    ]
