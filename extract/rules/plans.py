"""Savings plans, scheduled redemptions and threshold rebalancing."""

import re

from regolario.extract.binding.claim import Claim
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import NUMBER
from regolario.extract.rules.reading import Claims, flag, in_years, recognised


def plan_length(site: Site) -> Claims:
    passage, mention = site.passage, site.mention
    if not (passage.about("plan") or passage.in_paragraph("plan")) or mention.ordinal:
        return
    if mention.unit == NUMBER:
        if not re.match(r" (?:rate|versamenti)", site.text_after(12)) and not (
            mention.low and re.search(r"numero d\w+ (?:rate|versamenti)", passage.text)
        ):
            return
        if site.preceded_by("first") or re.search("pari a", site.text_before(25)):
            return
        kind, low, value = "instalments", mention.low and int(mention.low), int(site.value)
    elif passage.has("life"):
        kind, low, value = (
            "years",
            mention.low and in_years(mention.low, mention.unit),
            in_years(site.value, mention.unit),
        )
    else:
        return
    if low:
        yield Claim(f"plan_min_{kind}", low, site)
    if low or site.bound in ("min", "max"):
        yield Claim(f"plan_{'max' if low else site.bound}_{kind}", value, site)


def withdrawal(site: Site) -> Claims:
    passage, word = site.passage, site.mention
    if not (passage.about("withdrawal") or passage.has("withdrawal")):
        return
    if word.is_a("withdrawal"):
        yield flag("withdrawal_offered", site, not (site.own("nil") and not passage.has("fee", "fixed_fee")))
    elif word.is_a("not_in_part", "as_far_as"):
        yield flag("withdrawal_partial", site, word.is_a("as_far_as"))
    elif passage.has("revoked") and (count := next((m for m in site.before if m.unit == NUMBER), None)):
        yield flag("withdrawal_revoked_after", site, int(count.value))


def rebalancing_threshold(site: Site) -> Claims:
    if (
        site.passage.has("rebalancing")
        and (site.passage.has("switch") or site.bound == "above")
        and site.passage.has("unit_value", "unit_return")
    ):
        yield Claim("rebalancing_threshold_pct", site.value, site)
    elif site.passage.about("withdrawal"):
        yield recognised(site)
