"""What a person must look at: figures that no term accounts for, conflicts, and expected terms not found."""

from collections import defaultdict
from collections.abc import Iterator

from regolario.extract.assembly.weighing import scope
from regolario.extract.binding.asides import aside_of
from regolario.extract.binding.claim import Claim
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.scope import scopes_of
from regolario.extract.binding.site import Site
from regolario.extract.binding.stretches import sites_in
from regolario.extract.document import Document
from regolario.extract.expectations import lacking_terms, terms_spoken_of
from regolario.extract.mentions.mention import DATE, DAYS, DURATIONS, MONEY, PERCENT, TIME, Mention
from regolario.extract.outline.topics import FEE_TOPICS
from regolario.extract.rules.fee_subject import fee_of
from regolario.schema import CATALOGUE, Evidence, Finding, FindingKind, Fund, State, format_value

_UNITS = (PERCENT, MONEY, TIME, *sorted(DURATIONS), DATE)
# Clauses that hold no term of a fund, whatever figures they have.
_OTHER_BUSINESS = ("governance", "liquidation", "manager", "manager_costs")
# What a period of time is about when it is only housekeeping.
_HOUSEKEEPING = (
    "side_business",
    "certificate",
    "other_service",
    "off_premises",
    "published",
    "nav_error",
    "horizon",
    "index",
)
_HOUSEKEEPING_TOPICS = ("identity", "depositary", "certificates", "income")


def _is_housekeeping(site: Site) -> bool:
    passage, mention = site.passage, site.mention
    if passage.node.topic in _OTHER_BUSINESS or site.preceded_by("share_capital", within=20):
        return True
    if mention.unit == DATE:
        return not passage.has("offer_period", "life", "in_force", "approved") or passage.has("legislation")
    if mention.unit not in DURATIONS:
        return False
    if mention.unit == DAYS and mention.ordinal and mention.value == 1:
        return not passage.has(TIME)
    return bool(site.own(*_HOUSEKEEPING)) or passage.node.topic in _HOUSEKEEPING_TOPICS


def _guess_term(site: Site) -> str | None:
    """The charge that an unread figure may be, so that no calculation takes the text's silence for zero."""
    fee = fee_of(site) if site.passage.about(*FEE_TOPICS) else None
    if site.mention.unit == MONEY and fee == "fixed_fee":
        order = next((name for name in ("subscription", "redemption", "switch") if site.own(name)), None)
        return order and f"fixed_fee_{order}_eur"
    return f"{fee}_pct" if site.mention.unit == PERCENT and f"{fee}_pct" in CATALOGUE else None


def unread_figures(
    passages: list[Passage], claims: list[Claim], used: set[Claim], funds: tuple[Fund, ...]
) -> Iterator[Finding]:
    accounted: set[Mention] = set()
    stated = {(claim.term, claim.value) for claim in used}
    for claim in claims:
        if not claim.term or claim in used or (claim.term, claim.value) in stated:
            accounted.update((claim.site.mention, *claim.uses))
    seen: set[tuple[int, int]] = set()
    for passage in passages:
        if passage.aside:
            continue
        units = [
            unit for unit in _UNITS if any(m.unit == unit and m not in accounted for m in passage.mentions)
        ]
        for site in (site for unit in units for site in sites_in(passage, unit)):
            span = (site.mention.start, site.mention.end)
            if site.mention in accounted or span in seen or _is_housekeeping(site) or aside_of(site):
                continue
            seen.add(span)
            named = scopes_of(site, lambda _: False)[0].funds.only or ()
            yield Finding(
                kind=FindingKind.UNREAD_FIGURE,
                message=f"{passage.source.text[slice(*span)]} is not used by any term",
                evidence=(passage.source.evidence(*passage.quote),),
                term=_guess_term(site),
                funds=tuple(funds[index].name for index in sorted(named)),
            )


def inferred_values(used: set[Claim], funds: tuple[Fund, ...]) -> Iterator[Finding]:
    for claim in sorted(
        (c for c in used if c.inferred), key=lambda c: (c.site.mention.start, c.term, c.span)
    ):
        spec = CATALOGUE[claim.term]
        value = (
            "not charged"
            if claim.value is None
            else format_value(claim.term, (claim.value,) if spec.is_list else claim.value)
        )
        yield Finding(
            kind=FindingKind.INFERRED_VALUE,
            message=(
                f"{spec.label} was inferred as {value} from wording that no rule knows; please confirm it"
            ),
            evidence=(claim.site.passage.source.evidence(*claim.span),),
            term=claim.term,
            funds=tuple(funds[index].name for index in sorted(scope(claim).funds.only or ())),
        )


def _fund_names(names: list[str], funds: tuple[Fund, ...]) -> tuple[str, ...]:
    distinct = tuple(dict.fromkeys(names))
    return () if len(distinct) == len(funds) else distinct


def missing_terms(funds: tuple[Fund, ...], passages: list[Passage], document: Document) -> Iterator[Finding]:
    lacking: dict[str, list[str]] = defaultdict(list)
    spoken_of = terms_spoken_of(passages, funds)
    for fund in funds:
        for name in lacking_terms(fund, spoken_of):
            lacking[name].append(fund.name)
    caveat = "; it may stand on a page that was not read" if document.unread_pages else ""
    for name, names in lacking.items():
        message = f"{CATALOGUE[name].label} was not found{caveat}"
        yield Finding(
            kind=FindingKind.TERM_NOT_FOUND, message=message, term=name, funds=_fund_names(names, funds)
        )


def conflicts(funds: tuple[Fund, ...]) -> Iterator[Finding]:
    found: dict[tuple[str, str, tuple[Evidence, ...]], list[str]] = defaultdict(list)
    for fund in funds:
        for share_class in fund.classes:
            for name, term in share_class.found_terms():
                if term.state is State.CONFLICT:
                    values = " or ".join(format_value(name, candidate.value) for candidate in term.candidates)
                    evidence = tuple(candidate.evidence for candidate in term.candidates)
                    found[name, values, evidence].append(fund.name)
    for (name, values, evidence), names in found.items():
        message = f"{CATALOGUE[name].label} reads as {values}"
        yield Finding(
            kind=FindingKind.CONFLICT,
            message=message,
            evidence=evidence,
            term=name,
            funds=_fund_names(names, funds),
        )


def unread_pages(document: Document) -> Iterator[Finding]:
    if pages := document.unread_pages:
        cause = document.unread_cause or f"page{'s' * (len(pages) > 1)} {', '.join(map(str, pages))} unread"
        yield Finding(kind=FindingKind.UNREAD_PAGE, message=cause[0].upper() + cause[1:])
