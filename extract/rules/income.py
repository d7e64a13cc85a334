"""Whether income is distributed, and the coupon."""

import re

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import CLASS, DATE, FUND, NUMBER, Mention
from regolario.extract.outline.topics import FEE_TOPICS
from regolario.extract.rules.reading import (
    ANY_PERIOD,
    FREQUENCIES,
    PERIOD_ADJECTIVES,
    Claims,
    flag,
    recognised,
    tag_of,
    text_of,
)

_AFTER_A = re.compile(r"\b(?:a|ad) +$")
_OPTIONAL = re.compile(
    r"non (?:procedere|distribuire|effettuare|dar\w? luogo)|\bpuo (?:procedere|distribuire)"
)
_LARGEST_COUPON_RATE = 15
_EARLIEST_YEAR, _LATEST_YEAR = 1990, 2200


def _about_income(site: Site) -> bool:
    passage = site.passage
    in_its_clause = passage.node.topic == "income" and not passage.has("invests")
    return in_its_clause or passage.in_paragraph("coupon", "distribution")


def _names_a_type(site: Site) -> bool:
    """As in "ad accumulazione", or in a short cell under a title."""
    passage = site.passage
    if _AFTER_A.search(site.text_before(6)) or text_of(site).startswith("a "):
        return True
    return passage.is_cell and passage.end - passage.start < 60 and bool(passage.headers)


def _states_the_policy(site: Site, typed: bool) -> bool:
    passage, node = site.passage, site.passage.node
    if passage.has("linked_funds") or passage.about("plan"):
        return False
    is_heading = node.is_heading and passage.start == (node.heading.start if node.heading else 0)
    if is_heading and not passage.has(CLASS, FUND):
        return False
    if typed:
        return True
    if passage.about(*FEE_TOPICS, "liquidation"):
        return False
    return passage.in_paragraph("income", "coupon") or passage.about("income")


def _accumulation(site: Site, typed: bool) -> Claims:
    passage = site.passage
    if text_of(site).startswith("non") and not (passage.about("income", "classes") or passage.has("income")):
        return
    if typed or not passage.has("condition"):
        strength = Strength.FIRM if typed or passage.has(CLASS, FUND) else Strength.WEAK
        yield Claim("income", "accumulation", site, strength)


def policy(site: Site) -> Claims:
    passage, typed = site.passage, _names_a_type(site)
    if not _states_the_policy(site, typed):
        return
    if site.mention.is_a("accumulation"):
        yield from _accumulation(site, typed)
    elif site.preceded_by("not", "nil", within=35):
        if not passage.has("may", "condition"):
            yield Claim("income", "accumulation", site, Strength.WEAK)
    elif typed:
        yield Claim("income", "distribution", site)
    elif passage.about("income", "classes", "identity") or passage.has(CLASS, FUND):
        names = site.own(CLASS, FUND)
        yield Claim("income", "distribution", site, Strength.WEAK if names else Strength.FALLBACK)


def _is_a_rate_on_the_unit(site: Site) -> bool:
    passage = site.passage
    if (
        passage.has("hurdle")
        or site.own("other_cost")
        or (passage.has("named_fee") and not passage.about("income"))
    ):
        return False
    return bool(passage.under("coupon", "initial_value") or site.own("yearly") or passage.has("unit_value"))


def _coupons_a_year(site: Site) -> int:
    if period := site.followed_by("half_yearly", "quarterly", within=3):
        return 2 if period.is_a("half_yearly") else 4
    return 1


def coupon_rate(site: Site) -> Claims:
    if not _about_income(site) or not _is_a_rate_on_the_unit(site):
        return
    unit, low = site.mention.unit, site.mention.low
    one_instalment = "rate" in site.text_before() and any(s.mention.unit == unit for s in site.previous)
    if site.value > _LARGEST_COUPON_RATE or site.followed_by("income", within=12) or one_instalment:
        yield recognised(site)
        return
    strength = Strength.WEAK if site.passage.has(CLASS, FUND) else Strength.FALLBACK
    yield Claim("income", "distribution", site, strength)
    times = _coupons_a_year(site)
    if site.bound not in ("max", "above") or low is not None:
        yield Claim("distribution_min_pct", (site.value if low is None else low) * times, site)
    if site.bound not in ("min", "below") or low is not None:
        yield Claim("distribution_max_pct", site.value * times, site)


def coupon_in_units(site: Site) -> Claims:
    if _about_income(site) and site.passage.has("in_units") and site.bound == "below":
        yield Claim("distribution_in_units_below_eur", site.value, site)


def ex_date(site: Site) -> Claims:
    if site.passage.about("income") and site.passage.introduced_with("ex_coupon") and site.bound == "max":
        yield Claim("distribution_ex_dates", site.value, site)


def _frequency(site: Site) -> str | None:
    """An adjective counts only next to the word: "cedola semestrale"."""
    for word in site.passage.mentions:
        if word.is_a(*FREQUENCIES) or (
            word.is_a(*PERIOD_ADJECTIVES) and 0 < word.start - site.mention.end < 14
        ):
            return None if word.is_a("every_day") else tag_of(word, ANY_PERIOD)
    return None


def _is_a_year(mention: Mention) -> bool:
    return mention.unit == NUMBER and bool(_EARLIEST_YEAR < mention.value < _LATEST_YEAR)


def _years_of_distribution(site: Site) -> Claims:
    passage = site.passage
    dated = [m for m in passage.mentions if m.unit == DATE or _is_a_year(m)]
    years = [m.value.year if m.unit == DATE else int(m.value) for m in dated]
    if dated and dated[0].low is not None:
        years.insert(0, int(dated[0].low))
    if years and (passage.has("financial_year") or "anni" in passage.text):
        if len(years) > 1 or passage.has("first_time", "at_least"):
            yield Claim("distribution_first_year", min(years), site, Strength.WEAK, uses=dated)
        if len(years) > 1 or passage.has("last_time"):
            yield Claim("distribution_last_year", max(years), site, Strength.WEAK, uses=dated)


def schedule(site: Site) -> Claims:
    """At a word for distributing: how often, for which years, and whether it may be withheld."""
    passage = site.passage
    if not passage.about("income"):
        return
    if frequency := _frequency(site):
        yield flag("distribution_frequency", site, frequency)
    if passage.has("may") and _OPTIONAL.search(passage.text):
        yield flag("distribution_optional", site)
    yield from _years_of_distribution(site)
