"""From a term that the model chose for a figure to the value that the term takes."""

from regolario.extract.binding.claim import EVERYWHERE, Claim
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import DAYS
from regolario.extract.rules.fund_fees import depositary_part, periods_a_year
from regolario.extract.rules.investor_fees import banded_rate, exit_rate
from regolario.extract.rules.reading import ANY_PERIOD, NEXT_PERIODS, Claims, in_years, tag_of
from regolario.schema import CATALOGUE

_YEARLY = ("management_fee_", "depositary_fee_", "nav_fee_", "performance_fee_spread")
_OF_THE_TEXT = ("effective_date", "approval_date")


def _range(term: str, site: Site) -> Claims:
    for bound, value in (("min", site.mention.low), ("max", site.value)):
        name = term.replace("_min_", f"_{bound}_").replace("_max_", f"_{bound}_")
        if name in CATALOGUE and value:
            yield Claim(name, in_years(value, site.mention.unit) if name.endswith("_years") else value, site)


def _plain_term(term: str, site: Site) -> Claims:
    mention = site.mention
    if mention.low is not None:
        if term.endswith(("_pct", "_years")):
            yield from _range(term, site)
    elif term.startswith(_YEARLY):
        part = depositary_part(site) if term == "depositary_fee_pct" else None
        yield Claim(term, site.value * periods_a_year(site), site, part=part)
    elif term.endswith("_years"):
        yield Claim(term, in_years(site.value, mention.unit), site)
    elif mention.unit == DAYS:
        yield Claim(term, int(site.value), site)
    elif not term.endswith("_days"):
        yield Claim(term, site.value, site, scope=EVERYWHERE if term in _OF_THE_TEXT else None)


def claims_for(term: str, site: Site) -> Claims:
    mention = site.mention
    if term.endswith("=0"):
        yield Claim(term.removesuffix("=0"), None, site)
    elif not mention.unit:
        frequency = tag_of(mention, ANY_PERIOD | NEXT_PERIODS)
        if term == "nav_frequency" or frequency != "daily":
            yield Claim(term, frequency, site)
    elif term == "entry_fee_pct":
        yield banded_rate(site)
    elif term == "exit_fee_pct":
        yield from exit_rate(site)
    elif term == "benchmark_weights_pct":
        yield Claim(term, site.value, site, part="")
    elif not CATALOGUE[term].is_list:
        yield from _plain_term(term, site)
