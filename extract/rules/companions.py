"""The amounts or periods that go with each rate of a scale."""

import re

from regolario.extract.binding.passage import Frame
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import MONEY, NUMBER, PERCENT

_DECIMAL_COMMA = re.compile(r"\d,\d")


def _in_paired_row(site: Site, figures: Frame, rates: Frame) -> Frame:
    """Rates paired with a list of names share the figures that precede the first of them."""
    shared = site.before[len(site.paired) :]
    first = next(s for s in site.siblings if s.paired and s.before[len(s.paired) :] == shared).mention
    opening = max((m.end for m in rates if m.end <= first.start), default=site.passage.start)
    return [m for m in figures if opening <= m.start < first.start]


def _in_stretch(site: Site, figures: Frame) -> Frame:
    return [m for m in (*site.before[::-1], *site.after) if m in figures]


def _commas_part_the_steps(site: Site, figures: Frame) -> bool:
    steps = [s for s in site.siblings if s.mention.unit == PERCENT]
    return (
        len(steps) > 1
        and all(_in_stretch(step, figures) for step in steps)
        and "," in _DECIMAL_COMMA.sub("", site.passage.text)
    )


def _step_of(site: Site, figures: Frame, rates: Frame) -> tuple[int, int]:
    """Between semicolons, or else on the side of the rate where the sentence puts its figures."""
    passage, rate, folded = site.passage, site.mention, site.passage.source.folded
    place = rates.index(rate)
    if 0 < folded.count(";", rates[0].end, rates[-1].start) == len(rates) - 1:
        start = max(folded.rfind(";", passage.start, rate.start), passage.start)
        end = folded.find(";", rate.end, passage.end)
        return start, end if end >= 0 else passage.end
    follows_sole_rate = len(rates) == 1 and figures[-1].start > rates[0].start
    if figures[0].start < rates[0].start and not follows_sole_rate:
        return rates[place - 1].end if place else passage.start, rate.start
    return rate.end, rates[place + 1].start if place + 1 < len(rates) else passage.end


def companions(site: Site, *units: str) -> Frame:
    """The figures of these units that go with a rate: in its row, its column's title, or its own stretch."""
    passage = site.passage
    figures = [m for m in passage.mentions if m.unit in units and (m.unit != NUMBER or m.ordinal)]
    if not figures:
        in_title = [m for frame in passage.headers[:1] for m in frame if m.unit in units]
        return in_title or [m for m in passage.row if m.unit in units]
    rates = [m for m in passage.mentions if m.unit == PERCENT or m.is_a("nil")]
    parallel_lists = 1 < len(figures) == len(rates) and figures[-1].start < rates[0].start
    if parallel_lists and not site.paired:
        return [figures[rates.index(site.mention)]]
    if site.paired and not passage.has("respectively"):
        return _in_paired_row(site, figures, rates)
    if MONEY not in units and _commas_part_the_steps(site, figures):
        return _in_stretch(site, figures)
    start, end = _step_of(site, figures, rates)
    return [m for m in figures if start <= m.start < end]
