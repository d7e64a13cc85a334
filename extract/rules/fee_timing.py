"""When the recurring fees accrue and are paid."""

import re
from itertools import takewhile

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import DAYS, NUMBER, Mention
from regolario.extract.rules.fee_subject import fee_named_by, fee_of, fees_in
from regolario.extract.rules.fund_fees import RECURRING
from regolario.extract.rules.reading import (
    ANY_PERIOD,
    FREQUENCIES,
    NEXT_PERIODS,
    PERIOD_ADJECTIVES,
    Claims,
    first_of,
    flag,
    tag_of,
)

_PLURAL = re.compile(r"\b(?:sono|vengono|maturano)\b")
_AND_ANOTHER_COST = re.compile(r"gestione\b.{0,20} e (?:da\w*|il) (?:costo|compenso)")
_POINTS_AHEAD = re.compile(r"\b(?:seguono|seguenti|tabella|prospetto|di seguito)\b")
_THE_OTHER_CHARGES = re.compile(r"\b(?:altr|restant)[ie] (?:due |tre )?(?:oneri|costi|compensi|spese|voci)")
_AFTER_OF = re.compile(r"di +$")
_MOST_MENTIONS = 24
_LONGEST_MONTH = 31


def _fees_in_table_below(passage: Passage) -> list[str]:
    text = passage.source.text
    below = passage.source.within(passage.end, passage.node.segments[-1].end)
    in_cells = [m for m in below if "\t" in text[m.end : m.end + 120] or "\t" in text[m.start - 40 : m.start]]
    return fees_in(passage, in_cells)


def _fees_meant(site: Site) -> list[str]:
    """There may be several: "la commissione di gestione e il compenso del depositario sono prelevati"."""
    passage, folded = site.passage, site.passage.source.folded
    opening = max(folded.rfind(";", passage.start, site.mention.start), passage.start)
    named = fees_in(passage, [m for m in passage.mentions if opening <= m.start < site.mention.start])
    plural = _PLURAL.search(folded, opening, site.mention.end)
    if len(named) > 1 and (plural or _AND_ANOTHER_COST.search(passage.text)):
        return named
    if not named and _THE_OTHER_CHARGES.search(folded, opening, site.mention.start):
        return []
    if plural and not named and _POINTS_AHEAD.search(passage.text):
        return _fees_in_table_below(passage)
    if named and "nav_fee" not in named:
        return named[:1]
    return list(filter(None, [fee_of(site)]))


def _is_the_other_verb(site: Site, word: Mention, paying: bool) -> bool:
    """Accruing after paying, or the reverse. In "periodo di maturazione" it is only a noun."""
    if not word.is_a("accrued" if paying else "paid") or word.start - site.mention.end <= 4:
        return False
    return not (paying and _AFTER_OF.search(site.passage.source.folded[word.start - 4 : word.start]))


def _complements(site: Site, fees: list[str], paying: bool) -> Frame:
    """What follows the verb, up to the other verb or to another fee."""
    passage = site.passage
    following = passage.mentions[passage.mentions.index(site.mention) + 1 :]
    stop = next((m.start for m in following if _is_the_other_verb(site, m, paying)), passage.end)
    after = [m for m in following[:_MOST_MENTIONS] if m.start < stop]
    return list(takewhile(lambda m: fee_named_by(passage, m) in (None, *fees), after))


def _frequency(site: Site, after: Frame, paying: bool) -> str | None:
    """An adjective counts only next to the verb: "prelievo mensile", "prelevata su base mensile"."""
    folded = site.passage.source.folded
    adjectives = (
        m
        for m in after
        if m.start - site.mention.end < 4
        and m.is_a(*PERIOD_ADJECTIVES)
        and (m is after[0] or folded.startswith("su base", m.start))
    )
    frequency = tag_of(next(adjectives, None) or first_of(after, *FREQUENCIES), ANY_PERIOD)
    if paying and not frequency:
        return tag_of(first_of(after, *NEXT_PERIODS), NEXT_PERIODS)
    return frequency


def _payment(site: Site, fee: str, after: Frame) -> Claims:
    frequency = _frequency(site, after, paying=True)
    if frequency and frequency != "daily":
        yield Claim(f"{fee}_paid", frequency, site)
    day = next((m for m in after if m.unit in (DAYS, NUMBER) and 1 <= m.value <= _LONGEST_MONTH), None)
    if day and (day.unit == DAYS or site.passage.source.folded.endswith("giorno ", 0, day.start)):
        yield Claim(f"{fee}_payment_day", int(day.value), site, Strength.WEAK, uses=[day])
        yield flag(f"{fee}_payment_day_kind", site, day.day_kind or "calendar")


def _accrual(site: Site, fee: str, after: Frame) -> Claims:
    if frequency := _frequency(site, after, paying=False):
        yield Claim(f"{fee}_accrual", frequency, site)
    if base := first_of(after, "net_assets", "average_assets"):
        yield flag(f"{fee}_base", site, "average_net_assets" if base.is_a("average_assets") else "net_assets")


def payment_timing(site: Site) -> Claims:
    """At a word for paying or accruing: how often, and on which day."""
    fees = [fee for fee in _fees_meant(site) if fee in RECURRING]
    if not fees or site.passage.has("linked_funds"):
        return
    paying = site.mention.is_a("paid")
    after = _complements(site, fees, paying)
    for fee in fees:
        yield from _payment(site, fee, after) if paying else _accrual(site, fee, after)


def payment_column(site: Site) -> Claims:
    """A cell that holds only a frequency, under a heading about payment."""
    passage = site.passage
    bare_cell = passage.is_cell and len(passage.mentions) == 1
    if bare_cell and any(first_of(frame, "paid") for frame in passage.headers):
        fee = fee_of(site)
        if fee in RECURRING:
            yield Claim(f"{fee}_paid", tag_of(site.mention, ANY_PERIOD), site)
