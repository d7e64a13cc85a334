"""Entry and exit fees, with the bands and periods of their tables."""

import re
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Frame
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import (
    CLASS,
    DATE,
    DURATIONS,
    FUND,
    MONEY,
    NUMBER,
    YEARS,
    Mention,
)
from regolario.extract.rules.companions import companions
from regolario.extract.rules.fee_subject import fee_of
from regolario.extract.rules.reading import Claims, flag, in_months, recognised, tag_of

_OPEN_ENDED = re.compile(
    r"(?:oltre|superior[ei]|sopra|maggior[ei]|\bda\w{0,3}|almeno|dopo|"
    r"decors[oi]|trascors[oi]|successiv\w+|piu di|eccedent\w|[>≥]=?)"
    r"(?: +(?:a\w{0,3}|i|il|l|di|gli|o uguale|o uguali|o pari|compimento|termine|de\w{0,3}))* *$"
)
_EXIT_BASES = {
    "initial_value": "initial_value",
    "amount_paid": "amount_paid",
    "redeemed_value": "redeemed_value",
}
_AND_UPWARD = re.compile(r" (?:in poi|in su|e oltre)|\t(?:in poi|oltre\t|-?\t)")
_NEGATED = re.compile(r"\bnon +(?:\w+ +){1,3}$")
_OF_EACH = re.compile(r" d\w+ (?:ciascun|ogni)")
_CHARGED_ON = re.compile(r"\b(?:su\w{0,3}|per il|de\w{0,3}|alla) +$")
# More than this, in a plan, is the share of the whole fee that is taken at the start.
_LARGEST_WITHHELD_RATE = 10


class Band(NamedTuple):
    start: Decimal | None
    end: Decimal | None


class Period(NamedTuple):
    """Bounds as far as the row gives them; `label` tells rows apart."""

    label: str
    months: int | None = None
    first_day: date | None = None
    last_day: date | None = None
    is_open: bool = False


def _opens_upward(site: Site, mention: Mention) -> bool:
    folded = site.passage.source.folded
    if _AND_UPWARD.match(folded[mention.end : mention.end + 10]):
        return True
    before = folded[max(mention.start - 40, 0) : mention.start].rsplit("\t", 1)[-1].rsplit("\n", 1)[-1]
    return bool(_OPEN_ENDED.search(before)) and not _NEGATED.search(before)


def _band(site: Site, amounts: Frame) -> Band | None:
    if not amounts:
        return None
    if amounts[0].low is not None:
        return Band(amounts[0].low, amounts[0].value)
    if len(amounts) > 1 and amounts[0].value < amounts[1].value:
        return Band(amounts[0].value, amounts[1].value)
    return Band(amounts[0].value, None) if _opens_upward(site, amounts[0]) else Band(None, amounts[0].value)


def _plan_rate(site: Site) -> Claim | None:
    passage, rate = site.passage, site.value or Decimal(0)
    if not passage.under("plan") or passage.has("lump_sum"):
        return None
    if not (passage.in_paragraph("plan", "instalment") or passage.about("plan")):
        return None
    of_each = passage.has("instalment") or _OF_EACH.match(site.text_after())
    if of_each and rate <= _LARGEST_WITHHELD_RATE and not passage.is_cell:
        return Claim("plan_fee_withheld_pct", rate, site)
    if rate > _LARGEST_WITHHELD_RATE and passage.has("first") and site is site.siblings[0]:
        return Claim("plan_fee_upfront_pct", rate, site)
    return recognised(site) if passage.has("plan") or passage.about("plan") else None


def entry_rate(site: Site) -> Claims:
    yield _plan_rate(site) or banded_rate(site)


def banded_rate(site: Site) -> Claim:
    passage, rate = site.passage, site.value or Decimal(0)
    amounts = companions(site, MONEY)
    band = _band(site, amounts)
    follows_a_band = band is None and passage.has(MONEY) and site.position
    if follows_a_band and not site.own(CLASS, FUND, "discount", "electronic"):
        band = Band(None, None)
    return Claim("entry_fee_pct", rate, site, part=band, uses=amounts)


def _period_in_words(site: Site) -> Period | None:
    """As in "primo anno" or "successivamente"."""
    passage = site.passage
    if passage.is_cell and (first := site.own("first")):
        in_years = any("ann" in passage.source.folded[start:end] for start, end in passage.labels)
        return Period(f"@{first.start}", 12 if in_years else None)
    words = site.own("after_offer", "later", "offer_period", "above")
    return Period(f"@{words.start}", is_open=not words.is_a("offer_period")) if words else None


def _period(site: Site, figures: Frame) -> Period | None:
    if not figures:
        return _period_in_words(site)
    passage = site.passage
    label, last = f"@{figures[0].start}", figures[-1]
    is_open = len(figures) == 1 and last.low is None and _opens_upward(site, last)
    if last.unit == DATE:
        first_day = figures[0].value if len(figures) > 1 or is_open else None
        return Period(label, None, first_day, None if is_open else last.value, is_open)
    unit = next((m.unit for m in (*reversed(figures), *site.earlier) if m.unit in DURATIONS), None)
    if unit is None:
        around = (*passage.labels, passage.quote, *(p.quote for p in passage.earlier(same_paragraph=False)))
        if last.ordinal and any("anno" in passage.source.folded[start:end] for start, end in around):
            return Period(label, None if is_open else in_months(last.value, YEARS), is_open=is_open)
        return Period(label) if passage.is_cell else None
    return Period(label, None if is_open else in_months(last.value, unit), is_open=is_open)


def exit_rate(site: Site) -> Claims:
    figures = [
        m
        for m in companions(site, DATE, NUMBER, *DURATIONS)
        if m.unit != NUMBER or m.ordinal or site.passage.is_cell
    ]
    figures = [m for m in figures if m.unit == DATE] or [m for m in figures if m.unit != NUMBER] or figures
    period = _period(site, figures)
    if period is None and site.passage.is_cell and site.passage.has("holding"):
        period = Period(f"@{site.passage.quote.start}")
    yield Claim("exit_fee_pct", site.value or Decimal(0), site, part=period, uses=figures)


def exit_mechanics(site: Site) -> Claims:
    word = site.mention
    footnote = site.passage.text.startswith("(*") and site.passage.previous is not None
    falls = word.is_a("falls_daily") and site.passage.in_paragraph("exit_fee")
    if fee_of(site) != "exit_fee" and not falls and not (footnote and word.is_a("after_offer")):
        return
    if word.is_a("falls_daily"):
        yield flag("exit_fee_falls_daily", site)
    elif word.is_a("to_fund"):
        yield flag("exit_fee_to_fund", site)
    elif word.is_a("after_offer") and word.end - word.start > 20:
        yield Claim("exit_fee_clock", "offer_end", site)
    elif word.is_a("holding"):
        yield flag("exit_fee_clock", site, "holding")
    elif base := tag_of(word, _EXIT_BASES):
        strength = Strength.WEAK if base == "redeemed_value" else Strength.FIRM
        if _CHARGED_ON.search(site.text_before(12)):
            yield Claim("exit_fee_base", base, site, strength)


def entry_mechanics(site: Site) -> Claims:
    passage = site.passage
    if site.mention.is_a("accumulation_right"):
        yield flag("entry_fee_accumulation_right", site, not site.preceded_by("nil", "not"))
    elif passage.has("except", "only") and fee_of(site) == "entry_fee":
        yield flag("entry_fee_off_premises_only", site)
