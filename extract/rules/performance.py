"""The performance fee: its rate, model and conditions."""

import re
from decimal import Decimal

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import YEARS
from regolario.extract.rules.fee_subject import closeness, fee_of
from regolario.extract.rules.reading import (
    ANY_PERIOD,
    FREQUENCIES,
    PERIOD_ADJECTIVES,
    Claims,
    first_of,
    flag,
    in_years,
    recognised,
    tag_of,
)

_NAMED_MODELS = {
    "absolute_hwm": "absolute_hwm",
    "relative_hwm": "relative_hwm",
    "benchmark_model": "benchmark",
    "hurdle_model": "hurdle",
}
MODEL_WORDS = (*_NAMED_MODELS, "high_water_mark", "hurdle", "index")
_TO_INVESTORS = re.compile(
    r"[ ,]*(?:e |viene |resta )?(?:\w+t[oa] )?(?:a favore |in favore )?"
    r"(?:ai|dei|agli|degli|tra i|fra i) (?:partecipanti|quotisti|investitori|titolari|sottoscrittori)"
)
_OBJECTIVE = re.compile(r"\bobiettivo(?: annuo)?,? (?:de\w+|pari a\w+|fissato (?:ne|a)\w+) +$")
_LARGEST_SHARE = 50
_SMALLEST_SHARE = 3
_LARGEST_SPREAD = 15
_LARGEST_DAILY_SPREAD = Decimal("0.03")
_WITHOUT = re.compile(r"\b(?:senza|non|ne|alcun) +(?:\w+ +){0,4}$")
_SAME_DAY = re.compile(r"[^,;]{0,30} (?:nel medesimo|nello stesso|lo stesso) giorno")


def about_performance(site: Site) -> bool:
    passage = site.passage
    return (
        fee_of(site) in ("performance_fee", "fee_cap")
        or any(m.is_a("performance_fee") for frame in passage.headers for m in frame)
        or (passage.about("performance") and not site.mention.is_a("paid") and not passage.has("named_fee"))
    )


def _is_a_hurdle_rate(site: Site) -> bool:
    named = (
        site.behind("hurdle", within=110)
        or (site.followed_by("hurdle", within=25) and "," not in site.text_after(12))
        or any(
            m.is_a("hurdle", "margin") and not m.is_a("together")
            for frame in site.passage.headers[:2]
            for m in frame
        )
    )
    if not named:
        return False
    nearest = site.behind("excess", "hurdle")
    is_share = nearest and nearest.is_a("excess")
    is_weight = site.followed_by("index_name", "index_word", within=12)
    return not (is_share or is_weight or site.preceded_by("at_most", "limit_word", within=20))


def _is_a_spread(site: Site) -> bool:
    """A margin over an index, "maggiorato dell'1%", or the objective itself."""
    margin = site.preceded_by("margin", within=100)
    if not margin and site.paired:
        margin = first_of(site.earlier, "margin")
    if margin and (site.mention.start - margin.end < 25 or not margin.is_a("together")):
        return site.passage.under("index", "hurdle", "index_name", "index_word") or about_performance(site)
    return _is_a_hurdle_rate(site)


def _spread_strength(site: Site) -> Strength:
    if about_performance(site):
        return Strength.FIRM
    return Strength.FALLBACK if site.passage.about("policy") else Strength.WEAK


def spread(site: Site) -> Claims:
    if site.followed_by("excess", within=12) or site.value > _LARGEST_SPREAD:
        return
    tiny_and_daily = site.value < _LARGEST_DAILY_SPREAD and site.followed_by("every_day", within=6)
    if tiny_and_daily and site.passage.in_paragraph("hurdle"):
        yield Claim("performance_fee_daily_spread_pct", site.value, site)
    elif site.own("fee_cap", "other_cost"):
        return
    elif _OBJECTIVE.search(site.text_before(30)) and about_performance(site):
        yield Claim("performance_fee_spread_pct", site.value, site)
    elif _is_a_spread(site):
        if site.followed_by("daily", within=3):
            yield Claim("performance_fee_daily_spread_pct", site.value, site)
        else:
            yield Claim("performance_fee_spread_pct", site.value, site, _spread_strength(site))


def _could_be_the_share(site: Site) -> bool:
    if site.value > _LARGEST_SHARE:
        return False
    return bool(site.value >= _SMALLEST_SHARE or site.value == 0 or site.followed_by("excess"))


def rate(site: Site) -> Claims:
    starting_mark = site.value == 0 and site.passage.has("high_water_mark", "relative_hwm")
    if starting_mark or _TO_INVESTORS.match(site.text_after(50)):
        yield recognised(site)
    elif _could_be_the_share(site):
        explicit = site.followed_by("excess", within=40) or site.passage.is_cell
        yield Claim("performance_fee_pct", site.value, site, Strength.FIRM if explicit else closeness(site))


def _is_only_mentioned(site: Site) -> bool:
    """The model is denied, defined, or the title of a column."""
    passage, word = site.passage, site.mention
    if not word.is_a("index", "hurdle") and _WITHOUT.search(site.text_before(50)):
        return True
    if passage.is_cell and not passage.headers:
        return True
    return passage.node.topic == "definitions" and not word.is_a("index")


def model(site: Site) -> Claims:
    """A named model is firm. Otherwise a mark outweighs an objective, which outweighs an index."""
    passage = site.passage
    if not about_performance(site) or _is_only_mentioned(site):
        return
    if named := tag_of(site.mention, _NAMED_MODELS):
        yield Claim("performance_fee_model", named, site, part="named")
    elif site.mention.is_a("high_water_mark"):
        relative = passage.has("index", "hurdle")
        yield Claim(
            "performance_fee_model", "relative_hwm" if relative else "absolute_hwm", site, part="mark"
        )
    elif site.mention.is_a("hurdle"):
        yield Claim("performance_fee_model", "hurdle", site, part="objective")
    else:
        yield Claim("performance_fee_model", "benchmark", site, part="index")


def reference_period(site: Site) -> Claims:
    if site.mention.ordinal:
        return
    passage, unit = site.passage, site.mention.unit
    recovers = passage.has("underperformance")
    if not (about_performance(site) or (recovers and passage.under("performance_fee"))):
        return
    named = unit == YEARS and "periodo di riferimento" in passage.text
    if (recovers or named) and (years := in_years(site.value, unit)) > 1:
        yield Claim("performance_reference_years", years, site)
    else:
        yield recognised(site)


def _crystallisation(site: Site) -> Claims:
    passage = site.passage
    period = site.followed_by(*FREQUENCIES, within=30) or site.followed_by(*PERIOD_ADJECTIVES, within=2)
    frequency = tag_of(period, ANY_PERIOD)
    if not frequency and _SAME_DAY.match(site.text_after(60)):
        frequency = "daily"
    if frequency and not passage.has("redemption") and passage.aside != "footnote":
        strength = Strength.FIRM if site.mention.is_a("crystallised") else Strength.WEAK
        yield Claim("performance_fee_crystallisation", frequency, site, strength)


def mechanics(site: Site) -> Claims:
    passage, word = site.passage, site.mention
    if word.is_a("net_of_tax"):
        if passage.has("index") or about_performance(site):
            yield flag("benchmark_net_of_tax", site)
    elif not about_performance(site):
        return
    elif word.is_a("lower_of"):
        yield flag("performance_fee_base", site, "lower_of_last_and_average")
    elif word.is_a("crystallised") and passage.has("redemption"):
        yield flag("performance_fee_on_redemption", site)
    else:
        yield from _crystallisation(site)
