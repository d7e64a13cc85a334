"""Orders that take the deadline of others: "il medesimo orario stabilito per i rimborsi"."""

import re
from dataclasses import replace
from itertools import product

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.binding.stretches import sites_in
from regolario.extract.mentions.mention import TIME
from regolario.extract.rules.echo import CITATION
from regolario.extract.rules.orders import orders_meant
from regolario.extract.rules.reading import ORDERS, Claims, present, text_of

_DEADLINE = re.compile(r"(?:subscription|redemption|switch)_(?:cutoff|notice_days|notice_day_kind)")
_OF_OTHER_ORDERS = re.compile(r" (?:(?:stabilit|previst|fissat|indicat|valid|vigent)\w |che vale |de\w+ )")
_FURTHEST_REFERENCE = 900
_NOTICE = re.compile("anticipo|preavviso|termin")


def _order_of(claim: Claim) -> str:
    return claim.term.partition("_")[0]


def _order_referred_to(site: Site) -> str | None:
    said = text_of(site)
    if not _OF_OTHER_ORDERS.match(site.text_after(90)) and "per" not in said.split():
        return None
    orders = [order for order in ORDERS if order[:7] in said] or present(site.after[:2], ORDERS)
    return orders[0] if orders else None


def _deadlines_meant(site: Site, deadlines: list[Claim]) -> tuple[list[str], list[Claim]]:
    """The orders that take another's deadline, and the claims on that deadline."""
    if model := _order_referred_to(site):
        orders = present([*site.before, *site.earlier], ORDERS) or [site.passage.node.topic]
        return orders, [claim for claim in deadlines if _order_of(claim) == model]
    cutoffs = [claim for claim in deadlines if claim.term.endswith("cutoff")]
    if cited := CITATION.search(site.text_after(45)):
        there = [c for c in cutoffs if cited[1] in c.site.passage.node.citation.lower()] or cutoffs
        return (orders_meant(site), there) if len({claim.value for claim in there}) == 1 else ([], [])
    last = next((c for c in reversed(cutoffs) if c.site.mention.start < site.mention.start), None)
    if not last or site.mention.start - last.site.mention.start > _FURTHEST_REFERENCE:
        return [], []
    same = [c for c in deadlines if c.site.passage is last.site.passage and _order_of(c) == _order_of(last)]
    return present(site.after, ORDERS) or orders_meant(site), same


def _borrowed(site: Site, deadlines: list[Claim]) -> Claims:
    orders, models = _deadlines_meant(site, deadlines)
    if site.passage.node.topic == "switch":
        orders = ["switch"]
    with_notice = _NOTICE.search(site.passage.text)
    for order, model in product(orders, models):
        lender, _, name = model.term.partition("_")
        if order in ORDERS and order != lender and (name == "cutoff" or with_notice):
            yield replace(model, term=f"{order}_{name}", strength=Strength.WEAK, uses=[])


def same_deadlines(passages: list[Passage], claims: list[Claim]) -> Claims:
    deadlines = [claim for claim in claims if _DEADLINE.fullmatch(claim.term)]
    for passage in passages:
        if passage.has("same_time") and not passage.aside:
            for site in sites_in(passage, "same_time"):
                if not site.followed_by(TIME):
                    yield from _borrowed(site, deadlines)
