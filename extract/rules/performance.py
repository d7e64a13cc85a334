"""The performance fee: its rate, model, conditions and ceilings."""

import re
from decimal import Decimal

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import PERCENT
from regolario.extract.rules.fee_subject import closeness, coordinates_fees, fee_of, fees_in
from regolario.extract.rules.reading import (
    FREQUENCIES,
    PERIOD_ADJECTIVES,
    Claims,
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
    r"[ ,]*(?:e |viene |resta )?(?:\w+t[oa] )?(?:a favore |in favore )?(?:ai|dei|agli|degli|tra i|fra i) (?:partecipanti|quotisti|investitori|titolari|sottoscrittori)"
)
_LARGEST_CEILING = 8
_OBJECTIVE = re.compile(r"\bobiettivo(?: annuo)?,? (?:de\w+|pari a\w+|fissato (?:ne|a)\w+) +$")
_LARGEST_SHARE = 50


def about_performance(site: Site) -> bool:
    passage = site.passage
    return (
        fee_of(site) in ("performance_fee", "fee_cap")
        or any(m.is_a("performance_fee") for frame in passage.headers for m in frame)
        or (passage.about("performance") and not site.mention.is_a("paid") and not passage.has("named_fee"))
    )


def _caps_both(site: Site) -> bool:
    passage = site.passage
    named = set(
        fees_in(passage, [*site.before, *site.after, *(m for frame in passage.headers for m in frame)])
    )
    if "fee_cap" in named or {"management_fee", "performance_fee"} <= named:
        return True
    if named == {"management_fee"} and site.own("together") and passage.under("performance_fee"):
        return True
    if named or (site.passage.has("performance_fee") and not passage.has("management_fee", "fee_cap")):
        return False
    for sentence in (passage, *passage.earlier(same_paragraph=True), *passage.lead_ins()):
        if sentence.has("fee_cap") or (
            sentence.has("management_fee")
            and sentence.has("performance_fee")
            and (sentence.has("together") or coordinates_fees(sentence))
        ):
            return True
        if sentence.has("named_fee"):
            return False
    return any(m.is_a("fee_cap") for m in passage.headings[0]) if passage.headings else False


def _of_management_fee(site: Site) -> bool:
    return bool(
        re.match(
            r" (?:de\w{0,3}|(?:la|l|quella)) +(?:\w+ +){0,4}?(?:commission|provvigion)\w (?:\w+ )?di gestione",
            site.text_after(80),
        )
    )


def ceiling(site: Site) -> Claims:
    """A percentage that caps the performance fee, alone or with the management fee."""
    if not site.passage.under("performance_fee", "fee_cap") and fee_of(site) != "performance_fee":
        return
    if _of_management_fee(site):
        both = site.passage.has("fee_cap", "together") and len(site.passage.find("management_fee")) > 1
        yield Claim("fee_cap_multiple" if both else "performance_fee_max_multiple", site.value / 100, site)
        return
    if site.followed_by("excess", within=25) or site.value > _LARGEST_CEILING:
        return
    limited = site.bound in ("max", "above") or any(s.bound in ("max", "above") for s in site.previous)
    lead_in = site.passage.lead_in
    limited = (
        limited
        or bool(site.behind("together"))
        or bool(
            lead_in
            and (not site.passage.is_cell or lead_in.has("together", "fee_cap"))
            and lead_in.has("at_most", "limit_word", "above")
        )
    )
    own_fees = fees_in(
        site.passage, [*site.before, *site.after, *(m for frame in site.passage.headers for m in frame)]
    )
    if _caps_both(site) and (limited or "fee_cap" in own_fees or fee_of(site) == "fee_cap"):
        if not (
            own_fees[:1] == ["performance_fee"]
            and "management_fee" not in own_fees
            and not site.passage.has("management_fee")
        ):
            yield Claim("fee_cap_pct", site.value, site)
            return
    if limited and fee_of(site) == "performance_fee":
        yield Claim("performance_fee_max_pct", site.value, site)


def multiple_ceiling(site: Site) -> Claims:
    """At a mention of the management fee that serves as the ceiling of the performance fee."""
    passage = site.passage
    if (
        not passage.has("performance_fee")
        or passage.has(PERCENT)
        or site.bound != "max"
        or coordinates_fees(passage)
    ):
        return
    count = next(
        (
            m
            for m in site.before
            if m.is_a("double", "triple") or (m.unit and passage.source.folded.startswith(" volte", m.end))
        ),
        None,
    )
    times = Decimal(1) if count is None else count.value or Decimal(2 if count.is_a("double") else 3)
    both = len(passage.find("management_fee")) > 1
    yield Claim(
        "fee_cap_multiple" if both else "performance_fee_max_multiple",
        times,
        site,
        uses=[count] if count else [],
    )


def spread(site: Site) -> Claims:
    passage = site.passage
    if site.followed_by("excess", within=12) or site.value > 15:
        return
    if (
        site.value < Decimal("0.03")
        and site.followed_by("every_day", within=6)
        and passage.in_paragraph("hurdle")
    ):
        yield Claim("performance_fee_daily_spread_pct", site.value, site)
        return
    if site.own("fee_cap", "other_cost"):
        return
    if _OBJECTIVE.search(site.text_before(30)) and about_performance(site):
        yield Claim("performance_fee_spread_pct", site.value, site)
        return
    margin = site.preceded_by("margin", within=100) or (
        site.paired and next((m for m in site.earlier if m.is_a("margin")), None)
    )
    if margin and (site.mention.start - margin.end < 25 or not margin.is_a("together")):
        if not (passage.under("index", "hurdle", "index_name", "index_word") or about_performance(site)):
            return
    elif not (
        site.behind("hurdle", within=110)
        or (site.followed_by("hurdle", within=25) and "," not in site.text_after(12))
        or any(
            m.is_a("hurdle", "margin") and not m.is_a("together")
            for frame in passage.headers[:2]
            for m in frame
        )
    ) or (
        ((nearest := site.behind("excess", "hurdle")) and nearest.is_a("excess"))
        or site.followed_by("index_name", "index_word", within=12)
        or site.preceded_by("at_most", "limit_word", within=20)
    ):
        return
    if site.followed_by("daily", within=3):
        yield Claim("performance_fee_daily_spread_pct", site.value, site)
    else:
        yield Claim(
            "performance_fee_spread_pct",
            site.value,
            site,
            Strength.FIRM
            if about_performance(site)
            else Strength.FALLBACK
            if passage.about("policy")
            else Strength.WEAK,
        )


def rate(site: Site) -> Claims:
    if _TO_INVESTORS.match(site.text_after(50)) or (
        site.value == 0 and site.passage.has("high_water_mark", "relative_hwm")
    ):
        yield recognised(site)
    elif site.value <= _LARGEST_SHARE and (site.value >= 3 or site.value == 0 or site.followed_by("excess")):
        explicit = site.followed_by("excess", within=40) or site.passage.is_cell
        yield Claim("performance_fee_pct", site.value, site, Strength.FIRM if explicit else closeness(site))


def model(site: Site) -> Claims:
    """A named model is firm. Otherwise a mark outweighs an objective, which outweighs an index."""
    passage = site.passage
    if not about_performance(site) or (
        re.search(r"\b(?:senza|non|ne|alcun) +(?:\w+ +){0,4}$", site.text_before(50))
        and not site.mention.is_a("index", "hurdle")
    ):
        return
    if (passage.is_cell and not passage.headers) or (
        passage.node.topic == "definitions" and not site.mention.is_a("index")
    ):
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
    passage = site.passage
    if site.mention.ordinal or not (
        about_performance(site) or (passage.has("underperformance") and passage.under("performance_fee"))
    ):
        return
    if passage.has("underperformance") or (
        "periodo di riferimento" in passage.text and site.value > 1 and site.mention.unit == "#years"
    ):
        if (years := in_years(site.value, site.mention.unit)) > 1:
            yield Claim("performance_reference_years", years, site)
            return
    yield recognised(site)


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
        period = site.followed_by(*FREQUENCIES, within=30) or site.followed_by(*PERIOD_ADJECTIVES, within=2)
        frequency = tag_of(period, FREQUENCIES | PERIOD_ADJECTIVES)
        if not frequency and re.match(
            r"[^,;]{0,30} (?:nel medesimo|nello stesso|lo stesso) giorno", site.text_after(60)
        ):
            frequency = "daily"
        if frequency and not passage.has("redemption") and passage.aside != "footnote":
            yield Claim(
                "performance_fee_crystallisation",
                frequency,
                site,
                Strength.FIRM if word.is_a("crystallised") else Strength.WEAK,
            )
