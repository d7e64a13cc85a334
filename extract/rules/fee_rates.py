"""Sends a percentage or an amount to the fee it is about."""

import re

from regolario.extract.binding.claim import Claim
from regolario.extract.binding.site import Site
from regolario.extract.rules import fund_fees, investor_fees, performance
from regolario.extract.rules.fee_subject import fee_of
from regolario.extract.rules.reading import Claims, recognised

_LARGEST_RATE = 10
_SMALLEST_CEILING_EUR = 1000
_SHARE_OF_FEE = re.compile(
    r" +de\w{0,3} +(?:\w+ +)?(?:commission|provvigion|compens|carried|suo ammontare|loro ammontare)"
)


def _is_a_discount(site: Site) -> bool:
    """A rate "che i collocatori possono ridurre" is the full one."""
    word = site.own("discount")
    afterthought = word and "," in site.passage.source.folded[site.mention.end : word.start]
    return bool(word) and not afterthought and not site.own("raised", "offer_period")


def _is_no_charge(site: Site) -> bool:
    """The rate is someone else's cost, a share of a fee, or a discount on it."""
    return bool(
        site.own("borne_by_manager")
        or site.preceded_by("linked_funds")
        or site.preceded_by("other_cost", within=20)
        or (_SHARE_OF_FEE.match(site.text_after(50)) and not site.passage.under("plan"))
        or _is_a_discount(site)
    )


def _is_a_ceiling(site: Site) -> bool:
    return any(s.bound == "max" for s in (site, *site.previous)) and site.value >= _SMALLEST_CEILING_EUR


def fee_percentage(site: Site) -> Claims:
    fee = fee_of(site)
    if fee is None:
        return
    if _is_no_charge(site):
        yield recognised(site)
    elif fee == "performance_fee":
        yield from performance.rate(site)
    elif fee == "entry_fee" and (site.value <= _LARGEST_RATE or site.passage.under("plan")):
        yield from investor_fees.entry_rate(site)
    elif site.value > _LARGEST_RATE:
        return
    elif fee in fund_fees.RECURRING:
        yield from fund_fees.recurring_rate(site, fee)
    elif fee == "placement_fee":
        yield from fund_fees.placement_rate(site)
    elif fee == "exit_fee":
        yield from investor_fees.exit_rate(site)
    elif fee == "switch_fee":
        yield Claim("switch_fee_pct", site.value, site)


def fee_amount(site: Site) -> Claims:
    fee = fee_of(site)
    if fee in fund_fees.RECURRING:
        yield from fund_fees.recurring_amount(site, fee)
    elif fee == "performance_fee" and _is_a_ceiling(site):
        yield Claim("performance_fee_max_eur", site.value, site)
    elif fee == "entry_fee" and site.passage.is_cell:
        yield recognised(site)
