"""Which of the claims on one term hold for one class: the narrower scope wins, then the firmer claim."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from regolario.extract.binding.claim import EVERYWHERE, Claim, Strength
from regolario.extract.binding.scope import Scope, scopes_of
from regolario.extract.binding.site import Site
from regolario.schema import CATALOGUE

_CARRIED = ("benchmark_weights_pct", "performance_fee_spread_pct")


def scope(claim: Claim) -> Scope:
    return claim.scope or EVERYWHERE


def _narrower(defined: Scope, used: Scope) -> Scope:
    return Scope(*(own if own.only is not None else other for own, other in zip(defined, used, strict=True)))


def bind_scopes(claims: list[Claim]) -> list[Claim]:
    """The claims with their scopes; one that names two scopes becomes two."""
    terms: dict[int, set[str]] = defaultdict(set)
    for claim in claims:
        terms[id(claim.site.mention)].add(claim.term)

    def same_term(term: str, other: Site) -> bool:
        return term != "benchmark_weights_pct" and term in terms[id(other.mention)]

    bound = []
    for claim in claims:
        if claim.scope is not None or not claim.term:
            bound.append(claim)
            continue
        carry = CATALOGUE[claim.term].topic == "limits" or claim.term in _CARRIED
        row = claim.term in ("entry_fee_pct", "exit_fee_pct") and claim.part is not None
        for found in scopes_of(claim.site, partial(same_term, "?" if row else claim.term), carry=carry):
            if claim.definition:
                found = _narrower(scopes_of(claim.definition, lambda _: True)[0], found)
            bound.append(replace(claim, scope=found))
    return bound


def rank(claim: Claim) -> tuple[bool, int, Strength]:
    funds, classes = scope(claim)
    narrowness = 2 * (classes.only is not None) + (funds.only is not None)
    return claim.strength is not Strength.FALLBACK, narrowness, claim.strength


def strongest(claims: Iterable[Claim]) -> list[Claim]:
    ranked = [(rank(claim), claim) for claim in claims]
    best = max((order for order, _ in ranked), default=None)
    return [claim for order, claim in ranked if order == best]
