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
    PERCENT,
    YEARS,
    Mention,
)
from regolario.extract.rules.fee_subject import fee_of
from regolario.extract.rules.reading import Claims, flag, in_months, recognised, tag_of

_OPEN_ENDED = re.compile(
    r"(?:oltre|superior[ei]|sopra|maggior[ei]|\bda\w{0,3}|almeno|dopo|decors[oi]|trascors[oi]|successiv\w+|piu di|eccedent\w|[>≥]=?)"
    r"(?: +(?:a\w{0,3}|i|il|l|di|gli|o uguale|o uguali|o pari|compimento|termine|de\w{0,3}))* *$"
)
_EXIT_BASES = {
    "initial_value": "initial_value",
    "amount_paid": "amount_paid",
    "redeemed_value": "redeemed_value",
}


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


def _companions(site: Site, *units: str) -> Frame:
    """The figures of these units that go with a rate: in its row, its column's title, or its own stretch."""
    passage = site.passage
    own = [m for m in passage.mentions if m.unit in units and (m.unit != NUMBER or m.ordinal)]
    rates = [m for m in passage.mentions if m.unit == PERCENT or m.is_a("nil")]
    if 1 < len(own) == len(rates) and own[-1].start < rates[0].start and not site.paired:
        return [own[rates.index(site.mention)]]
    if own and site.paired and not passage.has("respectively"):
        row = next(
            s
            for s in site.siblings
            if s.paired and s.before[len(s.paired) :] == site.before[len(site.paired) :]
        )
        opening = max((m.end for m in rates if m.end <= row.mention.start), default=passage.start)
        return [m for m in own if opening <= m.start < row.mention.start]
    if own:
        stretches = [
            [m for m in (*s.before[::-1], *s.after) if m in own]
            for s in site.siblings
            if s.mention.unit == PERCENT
        ]
        if (
            MONEY not in units
            and len(stretches) > 1
            and all(stretches)
            and "," in re.sub(r"\d,\d", "", passage.text)
        ):
            return [m for m in (*site.before[::-1], *site.after) if m in own]
        place = rates.index(site.mention)
        folded = passage.source.folded
        if (
            ";" in folded[rates[0].end : rates[-1].start]
            and folded.count(";", rates[0].end, rates[-1].start) == len(rates) - 1
        ):
            start = max(folded.rfind(";", passage.start, site.mention.start), passage.start)
            end = stop if (stop := folded.find(";", site.mention.end, passage.end)) >= 0 else passage.end
        elif own[0].start < rates[0].start and not (len(rates) == 1 and own[-1].start > rates[0].start):
            start, end = rates[place - 1].end if place else passage.start, site.mention.start
        else:
            start, end = site.mention.end, rates[place + 1].start if place + 1 < len(rates) else passage.end
        return [m for m in own if start <= m.start < end]
    titled = next(
        filter(None, ([m for m in frame if m.unit in units] for frame in passage.headers[:1])), None
    )
    return titled or [m for m in passage.row if m.unit in units]


def _opens_upward(site: Site, mention: Mention) -> bool:
    folded = site.passage.source.folded
    before = folded[max(mention.start - 40, 0) : mention.start].rsplit("\t", 1)[-1].rsplit("\n", 1)[-1]
    if re.match(
        r" (?:in poi|in su|e oltre)|\t(?:in poi|oltre\t|-?\t)", folded[mention.end : mention.end + 10]
    ):
        return True
    return bool(_OPEN_ENDED.search(before)) and not re.search(r"\bnon +(?:\w+ +){1,3}$", before)


def _band(site: Site, amounts: Frame) -> Band | None:
    if not amounts:
        return None
    if amounts[0].low is not None:
        return Band(amounts[0].low, amounts[0].value)
    if len(amounts) > 1 and amounts[0].value < amounts[1].value:
        return Band(amounts[0].value, amounts[1].value)
    return Band(amounts[0].value, None) if _opens_upward(site, amounts[0]) else Band(None, amounts[0].value)


def entry_rate(site: Site) -> Claims:
    passage, rate = site.passage, site.value or Decimal(0)
    if (
        passage.under("plan")
        and not passage.has("lump_sum")
        and (passage.in_paragraph("plan", "instalment") or passage.about("plan"))
    ):
        if (
            (passage.has("instalment") or re.match(r" d\w+ (?:ciascun|ogni)", site.text_after()))
            and rate <= 10
            and not passage.is_cell
        ):
            yield Claim("plan_fee_withheld_pct", rate, site)
            return
        if rate > 10 and passage.has("first") and site is site.siblings[0]:
            yield Claim("plan_fee_upfront_pct", rate, site)
            return
        if passage.has("plan") or passage.about("plan"):
            yield recognised(site)
            return
    yield banded_rate(site)


def banded_rate(site: Site) -> Claim:
    passage, rate = site.passage, site.value or Decimal(0)
    amounts = _companions(site, MONEY)
    band = _band(site, amounts)
    if (
        band is None
        and passage.has(MONEY)
        and site.position
        and not site.own(CLASS, FUND, "discount", "electronic")
    ):
        band = Band(None, None)
    return Claim("entry_fee_pct", rate, site, part=band, uses=amounts)


def _period(site: Site, figures: Frame) -> Period | None:
    passage = site.passage
    if not figures:
        if (first := site.own("first")) and passage.is_cell:
            in_years = any(
                "ann" in passage.source.folded[label.start : label.end] for label in passage.labels
            )
            return Period(f"@{first.start}", 12 if in_years else None)
        words = site.own("after_offer", "later", "offer_period", "above")
        return Period(f"@{words.start}", is_open=not words.is_a("offer_period")) if words else None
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
        for m in _companions(site, DATE, NUMBER, *DURATIONS)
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
        if re.search(r"\b(?:su\w{0,3}|per il|de\w{0,3}|alla) +$", site.text_before(12)):
            yield Claim("exit_fee_base", base, site, strength)


def entry_mechanics(site: Site) -> Claims:
    passage = site.passage
    if site.mention.is_a("accumulation_right"):
        yield flag("entry_fee_accumulation_right", site, not site.preceded_by("nil", "not"))
    elif passage.has("except", "only") and fee_of(site) == "entry_fee":
        yield flag("entry_fee_off_premises_only", site)
