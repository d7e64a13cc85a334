"""Diritti fissi: an amount for each order of some kind."""

import re
from decimal import Decimal

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Frame
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import CLASS, FUND, PERCENT
from regolario.extract.rules.fee_subject import closeness, fee_named_by, fee_of
from regolario.extract.rules.reading import ORDERS, Claims, recognised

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
_LARGEST = 300
_BREAK = re.compile(r",|;| e | ed | nonche | o ")
_FOR_EACH = re.compile(r" (?:per|a|su) (?:ogni|ciascun|il|l)")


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
        return [""]
    if "lump_sum" in tags and "redemption" not in tags:
        return ["fixed_fee_subscription_eur"]
    if tags & {"plan", "instalment"} or (under_plan and "subscription" in tags and tags & {"first", "later"}):
        opening = "first" in tags and not tags & {"later", "after_first"}
        return ["fixed_fee_plan_first_eur" if opening else "fixed_fee_plan_instalment_eur"]
    if "coupon" in tags:
        return ["fixed_fee_coupon_eur"]
    found = [f"fixed_fee_{order}_eur" for order in ("subscription", "redemption", "switch") if order in tags]
    return found or ([""] if "other_service" in tags else [])


def _occasions(site: Site) -> list[str]:
    passage = site.passage
    frames = [site.paired, site.after, site.before, *passage.headers]
    for frame in frames:
        stop = next(
            (m.start for m in frame if m.is_a("except", "condition") and frame is site.after),
            passage.end + 10**6,
        )
        kept = [m for m in frame if m.start < stop]
        if frame is site.after and not any(m.is_a(*_OCCASIONS) for m in kept) and not site.own("electronic"):
            kept = frame if not any(m.is_a(*_OCCASIONS) for m in site.before) else []
        leading = next((m for m in sorted(kept, key=lambda m: m.start) if m.is_a(*_OCCASIONS)), None)
        if leading is None:
            continue
        issued = any(m.is_a("issue") for m in kept) and any(m.is_a("certificate") for m in kept)
        if leading.is_a("other_service") and not issued:
            if frame is site.after and "," in passage.source.folded[site.mention.end : leading.start]:
                continue
            return [""]
        if any(m.is_a("certificate") for m in kept) and not leading.is_a("subscription", "redemption"):
            return ["certificate_fee_eur"]
        if (
            any(m.is_a("plan") for m in kept)
            and sum(m.is_a(*ORDERS, "lump_sum") for m in kept) == 1
            and not any(m.is_a("lump_sum", "redemption", "switch") for m in kept)
        ):
            return _charges({tag for m in kept for tag in m.tags}, under_plan=True)
        in_plan = site.behind("plan") and not passage.has("lump_sum")
        under_plan = bool(any(m.is_a("plan") for m in kept) or passage.about("plan") or in_plan)
        return list(
            dict.fromkeys(term for tags in _phrases(site, kept) for term in _charges(tags, under_plan))
        )
    return []


def _standard_charge(site: Site) -> list[str]:
    place = site.position
    return next(filter(None, map(_occasions, site.siblings[max(place - 3, 0) : place][::-1])), [])


def fixed_fee_claims(site: Site, amount: Decimal | None) -> Claims:
    passage = site.passage
    terms = _occasions(site)
    reduced = site.own("electronic") and not re.search(r"cartace", site.text_before() + site.text_after())
    own_occasion = _FOR_EACH.match(site.text_after()) and not site.followed_by(CLASS, FUND)
    if reduced or not (terms or own_occasion or (amount is None and "diritti" in site.text_after(30))):
        terms = _standard_charge(site) or terms
    if not terms and passage.lead_in:
        terms = [term for tags in _phrases(site, passage.lead_in.mentions) for term in _charges(tags, False)]
    if not terms and amount is None and not reduced and (site.own(CLASS, FUND) or not site.after):
        terms = list(_ORDER_CHARGES)
    if site.followed_by("plan") is None and passage.has("rebalancing"):
        terms = ["rebalancing_fee_eur"]
    for term in terms:
        if reduced:
            known = term.removeprefix("fixed_fee_") in (
                "subscription_eur",
                "redemption_eur",
                "switch_eur",
                "coupon_eur",
            )
            term = term.replace("_eur", "_electronic_eur") if known else ""
        strength = Strength.WEAK if amount is None or site.own("raised") else closeness(site)
        yield (
            Claim(
                term, amount, site, strength, part="exemption" if len(terms) == len(_ORDER_CHARGES) else None
            )
            if term
            else recognised(site)
        )


def fixed_fee(site: Site) -> Claims:
    passage = site.passage
    if (
        site.value > _LARGEST
        or site.preceded_by("tax", within=12)
        or (not site.value and site.text_before(4).endswith("da "))
        or site.own("initial_value", "unchanged")
        or (passage.has("coupon") and passage.has(PERCENT) and passage.about("income"))
        or (site.bound == "min" and not site.preceded_by("fixed_fee"))
    ):
        return
    fee = fee_of(site)
    for_something_else = _FOR_EACH.match(site.text_after()) and not site.own("certificate")
    priced_certificate = passage.has("certificate") and not site.own("at_least") and not for_something_else
    if priced_certificate and not _occasions(site) and not site.own("other_service"):
        yield Claim("certificate_fee_eur", site.value, site)
    elif fee in ("entry_fee", "exit_fee") and passage.is_cell and not passage.has("fixed_fee"):
        return
    elif (
        ((named := site.own("fixed_fee")) and fee_named_by(passage, named))
        or fee in ("fixed_fee", "switch_fee")
        or priced_certificate
        or passage.about("investor_fees")
        or (fee is None and passage.has("fee"))
    ):
        yield from fixed_fee_claims(site, site.value)
