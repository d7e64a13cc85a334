"""Which of the claims on one term hold for one class: the narrower scope wins, then the firmer claim."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from regolario.extract.binding.claim import EVERYWHERE, Claim, Strength
from regolario.extract.binding.scope import Scope, Selection, scopes_of
from regolario.extract.binding.site import Site
from regolario.extract.mentions.folding import word_set
from regolario.extract.mentions.mention import CLASS, FUND
from regolario.schema import CATALOGUE

_OF_EVERY_FUND = word_set(
    """fund_kind end_date nav_frequency income management_fee_paid nav_error_threshold_pct subscription_cutoff
    redemption_cutoff redemption_payment_days amendment_notice_days"""
)
_WAIVED_WHOLE = ("performance_fee_pct", "entry_fee_pct", "exit_fee_pct")
_CARRIED = ("benchmark_weights_pct", "performance_fee_spread_pct")
_NEVER_OF_A_CLASS = word_set(
    """fund_kind reserved end_date nav_frequency nav_error_threshold_pct amendment_notice_days
    suspension_threshold_pct"""
)
_TIERS = {Strength.FALLBACK: 0, Strength.WEAK: 1, Strength.FIRM: 1, Strength.EXCEPTION: 2}
_ONLY_FOR = re.compile(
    r"(?:prevista|applica(?:ta)?|dovuta|grava) (?:unicamente|soltanto|solo|esclusivamente) (?:per|a|su)"
)


def scope(claim: Claim) -> Scope:
    return claim.scope or EVERYWHERE


def _combined(defined: Scope, used: Scope) -> Scope:
    return Scope(*(own if own.only is not None else other for own, other in zip(defined, used, strict=True)))


def _widened(selection: Selection, count: int) -> Selection:
    """To name every fund or class is to name none."""
    return selection._replace(only=None) if selection.only and len(selection.only) == count else selection


def _names_no_fund(claim: Claim) -> bool:
    passage = claim.site.passage
    titled = any(m.is_a(FUND) for heading in passage.headings for m in heading)
    return not ((titled and not passage.about("identity")) or passage.introduced_with(FUND))


def _is_lone_waiver(claims: list[Claim]) -> bool:
    return len(claims) == 1 and claims[0].value is None and not claims[0].site.passage.introduced_with(CLASS)


def _generalised(claims: list[Claim]) -> list[Claim]:
    """What every fund must have, said once and of no fund by name, is not only of the fund last spoken of."""
    by_term: dict[str, list[Claim]] = defaultdict(list)
    for claim in claims:
        if claim.term in _OF_EVERY_FUND or claim.term in _WAIVED_WHOLE:
            by_term[claim.term].append(claim)
    for term, found in by_term.items():
        unnamed = len({scope(claim).funds for claim in found}) == 1 and all(map(_names_no_fund, found))
        if term in _WAIVED_WHOLE:
            if unnamed and _is_lone_waiver(found):
                found[0].scope = EVERYWHERE
        elif len({claim.value for claim in found}) == 1 and (unnamed or term == "fund_kind"):
            for claim in found:
                claim.scope = scope(claim)._replace(funds=Selection(excluded=scope(claim).funds.excluded))
    return claims


def _is_of_the_whole_fund(claim: Claim) -> bool:
    """A class named in an earlier sentence does not narrow what belongs to the fund."""
    passage = claim.site.passage
    of_a_fund = claim.term in _NEVER_OF_A_CLASS or CATALOGUE[claim.term].topic == "limits"
    return of_a_fund and not passage.introduced_with(CLASS)


def _is_reserved_to_some(claim: Claim) -> bool:
    """ "È prevista unicamente per la Classe R" opens the paragraph of a performance fee."""
    passage = claim.site.passage
    opening = [passage, *passage.earlier(same_paragraph=True)][-2:]
    return claim.term == "performance_fee_pct" and any(
        _ONLY_FOR.search(p.text) and p.has(FUND, CLASS) for p in opening
    )


def _exemptions(claims: list[Claim]) -> Iterator[Claim]:
    """A class that is left out of a fee, and of which the clause says no more, does not pay it."""
    for claim in claims:
        if claim.term not in _WAIVED_WHOLE or not claim.value:
            continue
        funds, classes = scope(claim)
        if (funds.only or classes.only) and _is_reserved_to_some(claim):
            yield Claim(claim.term, None, claim.site, Strength.FALLBACK, scope=EVERYWHERE)
        elif classes.excluded and not funds.excluded and claim.site.passage.has("except"):
            passage = claim.site.passage
            said = passage.source.within(passage.start, passage.node.segments[-1].end)
            if sum(m.is_a(CLASS) and bool(m.value & classes.excluded) for m in said) == 1:
                exempt = Scope(funds, Selection(classes.excluded))
                yield Claim(claim.term, None, claim.site, Strength.FALLBACK, scope=exempt)


def _is_written_as_exception(claim: Claim, found: Scope) -> bool:
    """A waiver for named funds or classes that follows "salvo" or "fatta eccezione"."""
    if claim.value is not None or not claim.site.preceded_by("except"):
        return False
    return any(part.only for part in found) and not any(part.excluded for part in found)


def _with_scope(claim: Claim, found: Scope, fund_count: int, class_count: int) -> Claim:
    if claim.definition:
        found = _combined(scopes_of(claim.definition, lambda _: True)[0], found)
    if _is_of_the_whole_fund(claim):
        found = found._replace(classes=Selection())
    return replace(
        claim,
        strength=Strength.EXCEPTION if _is_written_as_exception(claim, found) else claim.strength,
        scope=Scope(_widened(found.funds, fund_count), _widened(found.classes, class_count)),
    )


def bind_scopes(claims: list[Claim], fund_count: int, class_count: int) -> list[Claim]:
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
            bound.append(_with_scope(claim, found, fund_count, class_count))
    return _generalised(bound + list(_exemptions(bound)))


def rank(claim: Claim) -> tuple[int, int, Strength]:
    funds, classes = scope(claim)
    # A fund that is exempt from a charge is so in all its classes, whatever their rate is in other funds.
    exempt = claim.value is None and funds.only is not None and classes.only is None
    narrowness = (
        4 * (classes.only is not None)
        + 2 * (funds.only is not None)
        + 3 * (exempt and claim.term in _WAIVED_WHOLE)
    )
    return _TIERS[claim.strength], narrowness, claim.strength


def _inside(inner: Scope, outer: Scope) -> bool:
    pairs = [
        (one.only, other.only) for one, other in zip(inner, outer, strict=True) if one.only and other.only
    ]
    return all(one <= other for one, other in pairs) and any(one < other for one, other in pairs)


def strongest(claims: Iterable[Claim]) -> list[Claim]:
    ranked = [(rank(claim), claim) for claim in claims]
    if len(ranked) < 2:
        return [claim for _, claim in ranked]
    level = max(order[:2] for order, _ in ranked)
    best = [claim for order, claim in ranked if order[:2] == level]
    scopes = {scope(claim) for claim in best}
    best = [claim for claim in best if not any(_inside(other, scope(claim)) for other in scopes)]
    firmest = max(claim.strength for claim in best)
    return [claim for claim in best if claim.strength is firmest]


def narrower(one: Claim, other: Claim) -> bool:
    level, other_level = rank(one)[:2], rank(other)[:2]
    return level > other_level or (level == other_level and _inside(scope(one), scope(other)))
