"""Savings plans, scheduled redemptions and threshold rebalancing."""

import re

from regolario.extract.binding.claim import Claim
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import NUMBER
from regolario.extract.rules.reading import Claims, flag, in_years, recognised

_INSTALMENTS_FOLLOW = re.compile(r" (?:rate|versamenti)")
_NUMBER_OF_INSTALMENTS = re.compile(r"numero d\w+ (?:rate|versamenti)")


def _counts_instalments(site: Site) -> bool:
    counted = _INSTALMENTS_FOLLOW.match(site.text_after(12)) or (
        site.mention.low and _NUMBER_OF_INSTALMENTS.search(site.passage.text)
    )
    # "Un primo versamento pari a 12 rate" is an amount, not a length.
    return bool(counted) and not site.preceded_by("first") and "pari a" not in site.text_before(25)


def _length_claims(site: Site, kind: str, low: object, value: object) -> Claims:
    if low:
        yield Claim(f"plan_min_{kind}", low, site)
        yield Claim(f"plan_max_{kind}", value, site)
    elif site.bound in ("min", "max"):
        yield Claim(f"plan_{site.bound}_{kind}", value, site)


def plan_length(site: Site) -> Claims:
    passage, low, unit = site.passage, site.mention.low, site.mention.unit
    if not (passage.about("plan") or passage.in_paragraph("plan")) or site.mention.ordinal:
        return
    if unit == NUMBER:
        if _counts_instalments(site):
            yield from _length_claims(site, "instalments", low and int(low), int(site.value))
    elif passage.has("life"):
        yield from _length_claims(site, "years", low and in_years(low, unit), in_years(site.value, unit))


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
