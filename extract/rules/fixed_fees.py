"""Diritti fissi: an amount for each order of some kind."""

import re
from decimal import Decimal

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import CLASS, FUND, PERCENT
from regolario.extract.outline.topics import FEE_TOPICS
from regolario.extract.rules.fee_subject import closeness, fee_named_by, fee_of
from regolario.extract.rules.reading import ORDERS, Claims, first_of, recognised

_OCCASIONS = (
    "subscription",
    "redemption",
    "switch",
    "lump_sum",
    "plan",
    "instalment",
    "certificate",
    "coupon",
    "other_service",
    "rebalancing",
    "withdrawal",
    "entry_fee",
    "exit_fee",
    "switch_fee",
)
_AS_ORDERS = {"entry_fee": "subscription", "exit_fee": "redemption", "switch_fee": "switch"}
_ORDER_CHARGES = tuple(
    f"fixed_fee_{name}_eur"
    for name in ("subscription", "redemption", "switch", "plan_first", "plan_instalment")
)
_HAVE_ELECTRONIC_RATE = tuple(f"fixed_fee_{name}_eur" for name in (*ORDERS, "coupon"))
# A charge for a service that the catalogue has no term for.
_NO_TERM = ""
_LARGEST_EUR = 300
_BREAK = re.compile(r",|;| e | ed | nonche | o ")
_FOR_EACH = re.compile(r" (?:per|a|su) (?:ogni|ciascun|il|l)")
_EACH_ORDER = re.compile(r"(?:per |su |a )?(?:ogni|ciascun)")


def _phrases(site: Site, frame: Frame) -> list[set[str]]:
    """The tags of each phrase of an enumeration."""
    folded, phrases, last = site.passage.source.folded, list[set[str]](), None
    for mention in sorted(frame, key=lambda m: m.start):
        if last is None or _BREAK.search(folded, last.end, mention.start):
            phrases.append(set())
        phrases[-1] |= {_AS_ORDERS.get(tag, tag) for tag in mention.tags}
        last = mention
    return phrases


def _charges(tags: set[str], under_plan: bool) -> list[str]:
    if "rebalancing" in tags:
        return ["rebalancing_fee_eur"]
    if "withdrawal" in tags:
        return [_NO_TERM]
    if "lump_sum" in tags and "redemption" not in tags:
        return ["fixed_fee_subscription_eur"]
    if tags & {"plan", "instalment"} or (under_plan and "subscription" in tags and tags & {"first", "later"}):
        opening = "first" in tags and not tags & {"later", "after_first"}
        return ["fixed_fee_plan_first_eur" if opening else "fixed_fee_plan_instalment_eur"]
    if "coupon" in tags:
        return ["fixed_fee_coupon_eur"]
    found = [f"fixed_fee_{order}_eur" for order in ("subscription", "redemption", "switch") if order in tags]
    return found or ([_NO_TERM] if "other_service" in tags else [])


def _before_exceptions(site: Site) -> Frame:
    """What follows the amount up to a "salvo" or "qualora", unless the only occasion stands beyond it."""
    stop = first_of(site.after, "except", "condition")
    kept = [m for m in site.after if not stop or m.start < stop.start]
    if first_of(kept, *_OCCASIONS) or site.own("electronic"):
        return kept
    return [] if first_of(site.before, *_OCCASIONS) else site.after


def _order_charges(site: Site, frame: Frame) -> list[str]:
    passage, tags = site.passage, {tag for m in frame for tag in m.tags}
    only_plan = "plan" in tags and tags.isdisjoint(("lump_sum", "redemption", "switch"))
    if only_plan and sum(m.is_a("subscription") for m in frame) == 1:
        return _charges(tags, under_plan=True)
    plan_named_earlier = site.behind("plan") and not passage.has("lump_sum")
    under_plan = bool("plan" in tags or passage.about("plan") or plan_named_earlier)
    return list(
        dict.fromkeys(term for phrase in _phrases(site, frame) for term in _charges(phrase, under_plan))
    )


def _occasions(site: Site) -> list[str]:
    """The terms for the occasions named in the nearest place that names any."""
    passage = site.passage
    for frame in (site.paired, site.after, site.before, *passage.headers):
        kept = _before_exceptions(site) if frame is site.after else frame
        leading = first_of(sorted(kept, key=lambda m: m.start), *_OCCASIONS)
        if leading is None:
            continue
        certificate = first_of(kept, "certificate")
        if leading.is_a("other_service") and not (certificate and first_of(kept, "issue")):
            if frame is site.after and "," in passage.source.folded[site.mention.end : leading.start]:
                continue
            return [_NO_TERM]
        if certificate and not leading.is_a("subscription", "redemption"):
            return ["certificate_fee_eur"]
        return _order_charges(site, kept)
    return []


def _standard_charge(site: Site) -> list[str]:
    place = site.position
    return next(filter(None, map(_occasions, site.siblings[max(place - 3, 0) : place][::-1])), [])


def _terms(site: Site, exempt: bool, electronic: bool) -> list[str]:
    passage = site.passage
    if site.followed_by("plan") is None and passage.has("rebalancing"):
        return ["rebalancing_fee_eur"]
    terms = _occasions(site)
    own_occasion = _FOR_EACH.match(site.text_after()) and not site.followed_by(CLASS, FUND)
    stands_alone = terms or own_occasion or (exempt and "diritti" in site.text_after(30))
    if electronic or not stands_alone:
        terms = _standard_charge(site) or terms
    if not terms and passage.lead_in:
        phrases = _phrases(site, passage.lead_in.mentions)
        terms = [term for tags in phrases for term in _charges(tags, under_plan=False)]
    if not terms and exempt and not electronic and (site.own(CLASS, FUND) or not site.after):
        return list(_ORDER_CHARGES)
    return terms


def _electronic_term(term: str) -> str:
    return term.replace("_eur", "_electronic_eur") if term in _HAVE_ELECTRONIC_RATE else _NO_TERM


def fixed_fee_claims(site: Site, amount: Decimal | None) -> Claims:
    electronic = bool(site.own("electronic")) and "cartace" not in site.text_before() + site.text_after()
    terms = _terms(site, amount is None, electronic)
    part = "exemption" if len(terms) == len(_ORDER_CHARGES) else None
    for term in map(_electronic_term, terms) if electronic else terms:
        strength = Strength.WEAK if amount is None or _is_a_reduction(site) else closeness(site)
        yield Claim(term, amount, site, strength, part=part) if term else recognised(site)


def _is_a_reduction(site: Site) -> bool:
    """ "Ridotto a 3 euro", or "3 euro se ..." after the standard charge."""
    return bool(site.own("raised") or (site.position and site.followed_by("condition", within=2)))


def _is_priced_in_a_list(passage: Passage) -> bool:
    """A row such as "per ogni riscatto ... 14 euro" among the fees."""
    folded = passage.source.folded
    return passage.about(*FEE_TOPICS) and any(_EACH_ORDER.match(folded, *label) for label in passage.labels)


def _is_another_amount(site: Site) -> bool:
    """Too large, or a tax, the start of a band, a unit value, a coupon or a minimum."""
    passage = site.passage
    return bool(
        site.value > _LARGEST_EUR
        or site.preceded_by("tax", within=12)
        or (not site.value and site.text_before(4).endswith("da "))
        or site.own("initial_value", "unchanged")
        or (passage.has("coupon") and passage.has(PERCENT) and passage.about("income"))
        or (site.bound == "min" and not site.preceded_by("fixed_fee"))
    )


def _is_charged_per_order(site: Site, fee: str | None) -> bool:
    passage, named = site.passage, site.own("fixed_fee")
    if fee in ("fixed_fee", "switch_fee") or (named and fee_named_by(passage, named)):
        return True
    return passage.about("investor_fees") or (fee is None and passage.has("fee"))


def fixed_fee(site: Site) -> Claims:
    if _is_another_amount(site):
        return
    passage, fee = site.passage, fee_of(site)
    for_something_else = _FOR_EACH.match(site.text_after()) and not site.own("certificate")
    for_something_else = for_something_else or (len(site.siblings) > 2 and not site.own("certificate"))
    priced_certificate = passage.has("certificate") and not site.own("at_least") and not for_something_else
    bounds_a_band = fee in ("entry_fee", "exit_fee") and passage.is_cell and not passage.has("fixed_fee")
    if priced_certificate and not _occasions(site) and not site.own("other_service"):
        yield Claim("certificate_fee_eur", site.value, site)
    elif _is_priced_in_a_list(passage) or (
        not bounds_a_band and (priced_certificate or _is_charged_per_order(site, fee))
    ):
        yield from fixed_fee_claims(site, site.value)
