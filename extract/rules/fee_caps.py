"""Ceilings on the performance fee, alone or together with the management fee."""

import re
from decimal import Decimal

from regolario.extract.binding.claim import Claim
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import PERCENT, Mention
from regolario.extract.rules.fee_subject import coordinates_fees, fee_of, fees_in
from regolario.extract.rules.reading import Claims, first_of

_LARGEST_CEILING = 8
_OF_MANAGEMENT_FEE = re.compile(
    r" (?:de\w{0,3}|(?:la|l|quella)) +(?:\w+ +){0,4}?(?:commission|provvigion)\w (?:\w+ )?di gestione"
)


def _adds_up_both(sentence: Passage) -> bool:
    names_both = sentence.has("management_fee") and sentence.has("performance_fee")
    return names_both and (sentence.has("together") or coordinates_fees(sentence))


def _caps_both(site: Site, named: set[str]) -> bool:
    passage = site.passage
    if "fee_cap" in named or {"management_fee", "performance_fee"} <= named:
        return True
    if named == {"management_fee"} and site.own("together") and passage.under("performance_fee"):
        return True
    if site.behind("together") and passage.has("for_management_fee", "fee") and not passage.has("named_fee"):
        return True
    if named or (passage.has("performance_fee") and not passage.has("management_fee", "fee_cap")):
        return False
    for sentence in (passage, *passage.earlier(same_paragraph=True), *passage.lead_ins()):
        if sentence.has("fee_cap") or _adds_up_both(sentence):
            return True
        if sentence.has("named_fee"):
            return False
    return bool(passage.headings and first_of(passage.headings[0], "fee_cap"))


def _is_a_limit(site: Site) -> bool:
    if any(s.bound in ("max", "above") for s in (site, *site.previous)) or site.behind("together"):
        return True
    lead_in = site.passage.lead_in
    if not lead_in or (site.passage.is_cell and not lead_in.has("together", "fee_cap")):
        return False
    return lead_in.has("at_most", "limit_word", "above")


def _is_the_fee_cap(site: Site, limited: bool) -> bool:
    passage = site.passage
    named = fees_in(passage, [*site.before, *site.after, *(m for frame in passage.headers for m in frame)])
    if (
        named[:1] == ["performance_fee"]
        and "management_fee" not in named
        and not passage.has("management_fee")
    ):
        return False
    return _caps_both(site, set(named)) and (limited or "fee_cap" in named or fee_of(site) == "fee_cap")


def ceiling(site: Site) -> Claims:
    """A percentage that caps the performance fee, alone or with the management fee."""
    passage = site.passage
    if not passage.under("performance_fee", "fee_cap") and fee_of(site) != "performance_fee":
        return
    if _OF_MANAGEMENT_FEE.match(site.text_after(80)):
        both = passage.has("fee_cap", "together") and len(passage.find("management_fee")) > 1
        yield Claim("fee_cap_multiple" if both else "performance_fee_max_multiple", site.value / 100, site)
        return
    if site.followed_by("excess", within=25) or site.value > _LARGEST_CEILING:
        return
    limited = _is_a_limit(site)
    if _is_the_fee_cap(site, limited):
        yield Claim("fee_cap_pct", site.value, site)
    elif limited and fee_of(site) == "performance_fee":
        yield Claim("performance_fee_max_pct", site.value, site)


def _multiplier(site: Site) -> tuple[Decimal, list[Mention]]:
    """The number in "il doppio" or "tre volte", and the words that give it."""
    folded = site.passage.source.folded
    for word in site.before:
        if word.is_a("double", "triple") or (word.unit and folded.startswith(" volte", word.end)):
            return word.value or Decimal(2 if word.is_a("double") else 3), [word]
    return Decimal(1), []


def multiple_ceiling(site: Site) -> Claims:
    """At a mention of the management fee that serves as the ceiling of the performance fee."""
    passage = site.passage
    if not passage.has("performance_fee") or passage.has(PERCENT):
        return
    if site.bound == "max" and not coordinates_fees(passage):
        times, words = _multiplier(site)
        both = len(passage.find("management_fee")) > 1
        yield Claim("fee_cap_multiple" if both else "performance_fee_max_multiple", times, site, uses=words)
