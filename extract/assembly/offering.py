"""Which classes each fund has."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from regolario.extract.assembly.weighing import scope
from regolario.extract.binding.claim import Claim
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.scope import Scope, Selection, scopes_of
from regolario.extract.binding.site import Site
from regolario.extract.binding.stretches import sites_in
from regolario.extract.mentions.mention import CLASS, FUND, NIL

_DECLARING_TOPICS = ("identity", "classes")
_LABELLED = re.compile(r"class[ei](?: di quote)?(?: disponibili| emesse)?[.:]")


class _Declaration(NamedTuple):
    """A statement of which funds have which classes."""

    funds: Selection
    classes: frozenset[str]


def _funds_of(site: Site) -> Selection:
    return scopes_of(site, lambda _: False)[0].funds


def _of_every_class(passage: Passage, names: list[str]) -> Iterator[_Declaration]:
    if passage.find(FUND) and passage.find("all_classes") and passage.find("has_classes"):
        for site in sites_in(passage, "all_classes"):
            if site.mention.is_a("has_classes") and (funds := _funds_of(site)).only:
                yield _Declaration(funds, frozenset(names))


def _of_a_grid_cell(cell: Passage) -> Iterator[_Declaration]:
    """A tick, or on the identity sheet a bare figure, where a fund crosses a class."""
    only_figures = cell.mentions and all(m.unit for m in cell.mentions)
    if cell.find("tick") or (only_figures and cell.node.topic in _DECLARING_TOPICS):
        owners, classes = (
            [m.value for frame in cell.headers for m in frame if m.is_a(kind)] for kind in (FUND, CLASS)
        )
        if len(owners) == len(classes) == 1:
            yield _Declaration(Selection(owners[0]), classes[0])


def _lists_classes(passage: Passage) -> bool:
    if passage.is_cell:
        return bool(passage.headers)
    opening = [passage, *passage.earlier(same_paragraph=True)][-1]
    if _LABELLED.match(opening.text) or passage.introduced_with("has_classes"):
        return True
    if passage.in_paragraph(FUND) and not passage.introduced_with(FUND, "all_funds"):
        return False
    titled = any(m.is_a("has_classes") for heading in passage.headings for m in heading)
    return titled or passage.in_paragraph("has_classes") or passage.node.topic == "identity"


def _of_listed_classes(passage: Passage) -> Iterator[_Declaration]:
    for site in sites_in(passage, CLASS):
        if site.own(NIL, "not") and not site.own("only"):
            continue
        funds = _funds_of(site)
        if funds.only is not None or passage.introduced_with("all_funds"):
            yield _Declaration(funds, site.value)


def _declarations(passages: list[Passage], names: list[str]) -> Iterator[_Declaration]:
    for passage in passages:
        if passage.aside:
            continue
        yield from _of_every_class(passage, names)
        if not passage.has(CLASS):
            continue
        if passage.is_cell and not passage.find(CLASS):
            yield from _of_a_grid_cell(passage)
        elif _lists_classes(passage):
            yield from _of_listed_classes(passage)


def _left_blank(claims: list[Claim]) -> Iterator[tuple[int, str]]:
    """A dash or "non prevista" in the table of management fees says that the fund lacks the class."""
    for claim in claims:
        if claim.term != "management_fee_pct" or claim.value is not None or not claim.site.passage.is_cell:
            continue
        if claim.site.mention.is_a("dash") or claim.site.passage.text.startswith("non "):
            funds, classes = scope(claim)
            yield from product(funds.only or (), classes.only or ())


def _left_unpriced(claims: list[Claim], owners: dict[str, set[int]]) -> list[tuple[int, str]]:
    """Where rates go by fund and by class, a fund has no class that is priced only for others."""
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


def _add_priced(owners: dict[str, set[int]], rates: list[Scope]) -> None:
    """A rate for a class of a fund shows that the fund has it, where no declaration says better."""
    declared = {fund for funds in owners.values() for fund in funds}
    for funds, classes in rates:
        if funds.only is None or classes.only is None:
            continue
        if not funds.only <= declared or len(funds.only) == len(classes.only) == 1:
            for name in classes.only:
                owners[name] |= funds.only


def classes_by_fund(
    fund_count: int, names: list[str], passages: list[Passage], claims: list[Claim]
) -> list[list[str]]:
    """A class belongs to the funds that declare or price it; one that none does belongs to all."""
    if fund_count == 1 or not names:
        return [names] * fund_count
    everyone = frozenset(range(fund_count))
    owners: dict[str, set[int]] = defaultdict(set)
    for funds, classes in _declarations(passages, names):
        for name in classes:
            owners[name] |= (everyone if funds.only is None else funds.only) - funds.excluded
    rates = [scope(c) for c in claims if c.term == "management_fee_pct" and c.value is not None]
    _add_priced(owners, rates)
    for fund, name in _left_blank(claims):
        if len(owners[name]) > 1:
            owners[name].discard(fund)
    for fund, name in _left_unpriced(claims, owners):
        owners[name].discard(fund)
    with_classes = {fund for owning in owners.values() for fund in owning}
    priced_whole = {fund for rate in rates if rate.classes.only is None for fund in rate.funds.only or ()}
    by_default = everyone - (priced_whole - with_classes) if with_classes else everyone
    return [[name for name in names if fund in (owners[name] or by_default)] for fund in range(fund_count)]
