"""What the rules share: their signature and a few readings of a site."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Frame
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import DAYS, MONTHS, YEARS, Mention

Claims = Iterator[Claim]
Rule = Callable[[Site], Claims]

FREQUENCIES = {
    "every_day": "daily",
    "every_week": "weekly",
    "every_fortnight": "fortnightly",
    "every_month": "monthly",
    "every_quarter": "quarterly",
    "every_half": "half_yearly",
    "every_year": "yearly",
}
PERIOD_ADJECTIVES = {name: name for name in FREQUENCIES.values()}
NEXT_PERIODS = {
    "next_month": "monthly",
    "next_quarter": "quarterly",
    "next_half": "half_yearly",
    "next_year": "yearly",
}
ORDERS = ("subscription", "redemption", "switch")
ANY_PERIOD = FREQUENCIES | PERIOD_ADJECTIVES


def recognised(site: Site) -> Claim:
    """The figure is understood, and is no term."""
    return Claim("", None, site)


def flag(term: str, site: Site, value: object = True) -> Claim:
    return Claim(term, value, site, Strength.WEAK)


def tag_of(mention: Mention | None, choices: dict[str, str]) -> str | None:
    return next((choices[tag] for tag in choices if tag in mention.tags), None) if mention else None


def first_of(frame: Frame, *tags: str) -> Mention | None:
    return next((m for m in frame if not m.tags.isdisjoint(tags)), None)


def text_of(site: Site) -> str:
    """The folded words of the mention itself."""
    return site.passage.source.folded[site.mention.start : site.mention.end]


def present(frame: Frame, tags: tuple[str, ...]) -> list[str]:
    return [tag for tag in tags if any(tag in mention.tags for mention in frame)]


def in_years(value: Decimal, unit: str) -> Decimal:
    years = value / {YEARS: 1, MONTHS: 12, DAYS: 365}[unit]
    return years if years == round(years, 4) else round(years, 4)


def in_months(value: Decimal, unit: str) -> int | None:
    return None if unit == DAYS else int(value * (12 if unit == YEARS else 1))


def day_count(term: str, kind_term: str, site: Site) -> Claims:
    yield Claim(term, int(site.value), site)
    if site.mention.day_kind:
        yield Claim(kind_term, site.mention.day_kind, site)
