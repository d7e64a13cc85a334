"""Whether income is distributed, and the coupon."""

import re

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import CLASS, DATE, FUND, NUMBER
from regolario.extract.outline.topics import FEE_TOPICS
from regolario.extract.rules.reading import FREQUENCIES, PERIOD_ADJECTIVES, Claims, flag, recognised, tag_of


def _about_income(site: Site) -> bool:
    passage = site.passage
    return (passage.node.topic == "income" and not passage.has("invests")) or passage.in_paragraph(
        "coupon", "distribution"
    )


def policy(site: Site) -> Claims:
    passage, word = site.passage, site.mention
    said = passage.source.folded[word.start : word.end]
    typed = (
        bool(re.search(r"\b(?:a|ad) +$", site.text_before(6)))
        or said.startswith("a ")
        or (passage.is_cell and passage.end - passage.start < 60 and bool(passage.headers))
    )
    if (
        (passage.about(*FEE_TOPICS, "liquidation") and not typed)
        or passage.has("linked_funds")
        or passage.about("plan")
    ):
        return
    if not (typed or passage.in_paragraph("income", "coupon") or passage.about("income")) or (
        passage.start == (passage.node.heading or (0,))[0]
        and passage.node.is_heading
        and not passage.has(CLASS, FUND)
    ):
        return
    if word.is_a("accumulation"):
        if (
            said.startswith("non") and not passage.about("income", "classes") and not passage.has("income")
        ) or (passage.has("condition") and not typed):
            return
        yield Claim(
            "income",
            "accumulation",
            site,
            Strength.FIRM if typed or passage.has(CLASS, FUND) else Strength.WEAK,
        )
    elif site.preceded_by("not", "nil", within=35):
        if not passage.has("may", "condition"):
            yield Claim("income", "accumulation", site, Strength.WEAK)
    elif typed:
        yield Claim("income", "distribution", site)
    elif passage.about("income", "classes", "identity") or passage.has(CLASS, FUND):
        names = site.own(CLASS, FUND)
        yield Claim("income", "distribution", site, Strength.WEAK if names else Strength.FALLBACK)


def coupon_rate(site: Site) -> Claims:
    passage = site.passage
    if (
        not _about_income(site)
        or passage.has("hurdle")
        or (passage.has("named_fee") and not passage.about("income"))
    ):
        return
    on_unit = passage.under("coupon", "initial_value") or site.own("yearly") or passage.has("unit_value")
    if not on_unit:
        return
    one_instalment = "rate" in site.text_before() and any(
        s.mention.unit == site.mention.unit for s in site.previous
    )
    if site.value > 15 or site.followed_by("income", within=12) or one_instalment:
        yield recognised(site)
        return
    halves = site.followed_by("half_yearly", "quarterly", within=3)
    times = 1 if not halves else 2 if halves.is_a("half_yearly") else 4
    low = site.mention.low
    yield Claim(
        "income", "distribution", site, Strength.WEAK if passage.has(CLASS, FUND) else Strength.FALLBACK
    )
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


def schedule(site: Site) -> Claims:
    """At a word for distributing: how often, for which years, and whether it may be withheld."""
    passage = site.passage
    if not passage.about("income"):
        return
    period = next(
        (
            m
            for m in passage.mentions
            if m.is_a(*FREQUENCIES) or (m.is_a(*PERIOD_ADJECTIVES) and 0 < m.start - site.mention.end < 14)
        ),
        None,
    )
    if period and tag_of(period, FREQUENCIES) != "daily":
        yield flag("distribution_frequency", site, tag_of(period, FREQUENCIES | PERIOD_ADJECTIVES))
    if passage.has("may") and re.search(
        r"non (?:procedere|distribuire|effettuare|dar\w? luogo)|\bpuo (?:procedere|distribuire)", passage.text
    ):
        yield flag("distribution_optional", site)
    dated = [m for m in passage.mentions if m.unit == DATE or (m.unit == NUMBER and 1990 < m.value < 2200)]
    years = [m.value.year if m.unit == DATE else int(m.value) for m in dated]
    if dated and dated[0].low is not None:
        years.insert(0, int(dated[0].low))
    if years and (passage.has("financial_year") or "anni" in passage.text):
        if len(years) > 1 or passage.has("first_time", "at_least"):
            yield Claim("distribution_first_year", min(years), site, Strength.WEAK, uses=dated)
        if len(years) > 1 or passage.has("last_time"):
            yield Claim("distribution_last_year", max(years), site, Strength.WEAK, uses=dated)
