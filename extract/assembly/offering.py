"""Which classes each fund has."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import product

from regolario.extract.assembly.weighing import scope
from regolario.extract.binding.claim import Claim
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.scope import scopes_of
from regolario.extract.binding.stretches import sites_in
from regolario.extract.mentions.mention import CLASS, FUND, NIL

_DECLARING_TOPICS = ("identity", "classes", "other", "definitions", "policy", "subscription")
_LABELLED = re.compile(r"class[ei](?: di quote)?(?: disponibili| emesse)?[.:]")


def _declarations(
    passages: list[Passage], names: list[str]
) -> list[tuple[frozenset[int] | None, frozenset[int], frozenset[str]]]:
    """The funds (None for all), the excepted funds and the classes of each statement of who has what."""
    found = []
    for passage in passages:
        if (
            passage.find(FUND)
            and passage.find("all_classes")
            and passage.find("has_classes")
            and not passage.aside
        ):
            for site in sites_in(passage, "all_classes"):
                if (funds := scopes_of(site, lambda _: False)[0].funds).only and site.mention.is_a(
                    "has_classes"
                ):
                    found.append((funds.only, funds.excluded, frozenset(names)))
        if passage.aside or not passage.has(CLASS):
            continue
        if passage.is_cell and not passage.find(CLASS):
            ticked = passage.find("tick") or (
                passage.mentions and all(m.unit or m.is_a("tick") for m in passage.mentions)
            )
            owners, classes = (
                [m.value for frame in passage.headers for m in frame if m.is_a(kind)]
                for kind in (FUND, CLASS)
            )
            if (
                ticked
                and len(owners) == len(classes) == 1
                and (passage.find("tick") or passage.node.topic in _DECLARING_TOPICS[:2])
            ):
                found.append((owners[0], frozenset[int](), classes[0]))
            continue
        titled = any(m.is_a("has_classes") for heading in passage.headings for m in heading)
        named = passage.introduced_with(FUND, "all_funds") or not passage.in_paragraph(FUND)
        opening = [passage, *passage.earlier(same_paragraph=True)][-1]
        states = (
            passage.is_cell
            or _LABELLED.match(opening.text)
            or passage.introduced_with("has_classes")
            or (named and (titled or passage.in_paragraph("has_classes") or passage.node.topic == "identity"))
        )
        if not states or (passage.is_cell and not passage.headers):
            continue
        for site in sites_in(passage, CLASS):
            if site.own(NIL, "not") and not site.own("only"):
                continue
            funds_of = scopes_of(site, lambda _: False)[0].funds
            if funds_of.only is not None or passage.introduced_with("all_funds"):
                found.append((funds_of.only, funds_of.excluded, site.value))
    return found


def _left_blank(claims: list[Claim]) -> Iterator[tuple[int, str]]:
    """A dash or "non prevista" in the table of management fees says that the fund lacks the class."""
    for claim in claims:
        funds, classes = scope(claim)
        blank = claim.site.mention.is_a("dash") or claim.site.passage.text.startswith("non ")
        if (
            claim.term == "management_fee_pct"
            and claim.value is None
            and claim.site.passage.is_cell
            and blank
        ):
            yield from product(funds.only or (), classes.only or ())


def _left_unpriced(claims: list[Claim], owners: dict[str, set[int]]) -> list[tuple[int, str]]:
    """Where rates are given fund by fund and class by class, a fund has no class that is priced only for others."""
    scopes = {scope(claim) for claim in claims if claim.term == "management_fee_pct"}
    paired = [one for one in scopes if one.funds.only and one.classes.only]
    funds = {fund for one in paired for fund in one.funds.only or ()}
    priced = {name for one in paired for name in one.classes.only or ()}
    return [
        (fund, name)
        for name in priced
        for fund in owners[name] & funds
        if len(owners[name]) > 1 and not any(one.covers(fund, name) for one in scopes)
    ]


def classes_by_fund(
    fund_count: int, names: list[str], passages: list[Passage], claims: list[Claim]
) -> list[list[str]]:
    """A class belongs to the funds that declare or price it; one that none does belongs to all."""
    if fund_count == 1 or not names:
        return [names] * fund_count
    everyone = frozenset(range(fund_count))
    owners: dict[str, set[int]] = defaultdict(set)
    for funds, excepted, classes in _declarations(passages, names):
        for name in classes:
            owners[name] |= (everyone if funds is None else funds) - excepted
    declared = {fund for funds in owners.values() for fund in funds}
    priced_whole: set[int] = set()
    for claim in claims:
        funds_of, classes_of = scope(claim)
        if claim.term == "management_fee_pct" and claim.value is not None and funds_of.only is not None:
            if classes_of.only is None:
                priced_whole |= funds_of.only
            elif not funds_of.only <= declared or len(funds_of.only) == len(classes_of.only) == 1:
                for name in classes_of.only:
                    owners[name] |= funds_of.only
    for fund, name in _left_blank(claims):
        if len(owners[name]) > 1:
            owners[name].discard(fund)
    for fund, name in _left_unpriced(claims, owners):
        owners[name].discard(fund)
    with_classes = {fund for funds in owners.values() for fund in funds}
    return [
        [
            name
            for name in names
            if (
                fund in owners[name]
                if owners[name]
                else not with_classes or fund in with_classes or fund not in priced_whole
            )
        ]
        for fund in range(fund_count)
    ]
