"""Figures that only vary one already given: "per la Classe I tale importo è elevato a 100.000 euro"."""

import re
from dataclasses import replace
from decimal import Decimal
from itertools import product

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import WEIGHTLESS, Site
from regolario.extract.binding.stretches import sites_in
from regolario.extract.mentions.mention import CLASS, FUND, MONEY, TIME
from regolario.extract.rules.orders import orders_meant
from regolario.extract.rules.reading import ORDERS, Claims, present

_REFERS_BACK = re.compile(
    r"\b(?:tal[ei]|dett[aeoi]|quest[aeoi]|predett[aeoi]|suddett[aeoi]|ess[aeoi]|invece)\b|\b(?:limite|soglia|termine|importo|misura|aliquota)\b"
)
_NEUTRAL = WEIGHTLESS | {
    CLASS,
    FUND,
    "respectively",
    "except",
    "only",
    "column_title",
    "relative_pronoun",
    "all_funds",
    "all_classes",
    "may",
    "invests",
    "unit_value",
    "threshold",
    "manager",
    "closes",
    "together",
}
_DEADLINE = re.compile(r"(?:subscription|redemption|switch)_(?:cutoff|notice_days|notice_day_kind)")
_OF_OTHER_ORDERS = re.compile(r" (?:(?:stabilit|previst|fissat|indicat|valid|vigent)\w |che vale |de\w+ )")
_FURTHEST_REFERENCE = 900
CITATION = re.compile(
    r"(?:articolo|art\.|paragrafo|par\.|punto|sezione) ?((?:[\divx]+|[a-c])(?:\.[\divx]+)*)\b"
)
_WIDEST_RATIO = {MONEY: 10_000}


def with_value_at(site: Site, claim: Claim) -> Claim:
    value = int(site.value) if isinstance(claim.value, int) else site.value
    return replace(claim, value=value, site=site, scope=None, uses=[])


def could_vary(site: Site, claim: Claim) -> bool:
    """Whether the figure is of the same kind, side and order of size as the claim's."""
    model = claim.site.mention
    if (
        model.unit != site.mention.unit
        or claim.value != model.value
        or {claim.site.bound, site.bound} == {"min", "max"}
    ):
        return False
    if not isinstance(site.value, Decimal) or not (site.value and model.value):
        return True
    return bool(max(site.value / model.value, model.value / site.value) <= _WIDEST_RATIO.get(model.unit, 10))


def echoed(site: Site, read: list[Claim]) -> list[Claim]:
    """The claims of the figure that this one varies, with its own value and scope. `read` holds the claims so far."""
    passage = site.passage
    own = [*site.before, *site.after]
    if not (
        site.own(CLASS, FUND, "all_funds", "all_classes")
        or (passage.has("respectively") and passage.has(CLASS, FUND))
    ) or (passage.is_cell and not site.position):
        return []
    if not all(m.tags <= _NEUTRAL or m.unit for m in own) and not (site.own("raised") or site.paired):
        return []
    follows_its_like = any(other.mention.unit == site.mention.unit for other in site.previous)
    if not follows_its_like and not (site.own("raised") or _REFERS_BACK.search(site.text_before())):
        return []
    recent = [passage.previous, *passage.earlier(same_paragraph=True)][:4]
    stating = next((p for p in recent if p and any(m.unit == site.mention.unit for m in p.mentions)), None)
    nearby = (passage, stating)
    models = [
        c
        for c in read[-40:]
        if c.term and c.site.passage in nearby and c.site.mention.unit == site.mention.unit
    ]
    figures = list(
        dict.fromkeys(
            c.site.mention
            for c in models
            if c.site.passage is models[-1].site.passage or c.site.passage is stating
        )
    )
    if passage.has("respectively") and len(earlier := [m for m in figures if m.start < passage.start]) == len(
        site.siblings
    ):
        model = earlier[site.position]
    elif figures and (
        site.position or len({c.term for c in models if c.value == c.site.value}) == 1 or len(figures) == 1
    ):
        model = figures[-1]
    else:
        return []
    return [
        with_value_at(site, claim)
        for claim in models
        if claim.site.mention is model and claim.part is None and could_vary(site, claim)
    ]


def _deadlines_meant(site: Site, deadlines: list[Claim]) -> tuple[list[str], list[Claim]]:
    """The orders that take another's deadline, and the claims on that deadline."""
    after, said = site.text_after(90), site.passage.source.folded[site.mention.start : site.mention.end]
    model = [order for order in ORDERS if order[:7] in said] or present(site.after[:2], ORDERS)[:1]
    model = model if _OF_OTHER_ORDERS.match(after) or "per" in said.split() else []
    if model:
        orders = present([*site.before, *site.earlier], ORDERS) or [site.passage.node.topic]
        return orders, [claim for claim in deadlines if claim.term.startswith(model[0])]
    if cited := CITATION.search(after[:45]):
        cutoffs = [claim for claim in deadlines if claim.term.endswith("cutoff")]
        there = [c for c in cutoffs if cited[1] in c.site.passage.node.citation.lower()] or cutoffs
        return (orders_meant(site), there) if len({claim.value for claim in there}) == 1 else ([], [])
    earlier = [
        c for c in deadlines if c.site.mention.start < site.mention.start and c.term.endswith("cutoff")
    ]
    if not earlier or site.mention.start - earlier[-1].site.mention.start > _FURTHEST_REFERENCE:
        return [], []
    last = earlier[-1]
    same = [c for c in deadlines if c.site.passage is last.site.passage and c.term[:6] == last.term[:6]]
    return present(site.after, ORDERS) or orders_meant(site), same


def same_deadlines(passages: list[Passage], claims: list[Claim]) -> Claims:
    """ "Il medesimo orario stabilito per i rimborsi" gives one kind of order the deadline of another."""
    deadlines = [claim for claim in claims if _DEADLINE.fullmatch(claim.term)]
    for passage in passages:
        for site in sites_in(passage, "same_time") if passage.has("same_time") and not passage.aside else ():
            if site.followed_by(TIME):
                continue
            orders, models = _deadlines_meant(site, deadlines)
            with_notice = re.search("anticipo|preavviso|termin", passage.text)
            orders = ["switch"] if passage.node.topic == "switch" else orders
            for order, model in product(orders, models):
                name = model.term.partition("_")[2]
                if order in ORDERS and not model.term.startswith(order) and (name == "cutoff" or with_notice):
                    yield replace(model, term=f"{order}_{name}", strength=Strength.WEAK, uses=[])
