"""From the claims that apply to a class to its readings; several claims may make up one value."""

import itertools
import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from regolario.extract.assembly.weighing import narrower, strongest
from regolario.extract.binding.claim import Claim
from regolario.extract.rules.investor_fees import Band, Period

_MODEL_PRECEDENCE = ("named", "mark", "objective", "index")
_REPLACES = re.compile(r"subentra|sostituisce|supera quell|resta valido")


class Reading(NamedTuple):
    """Readings of one term that disagree are a conflict."""

    term: str
    value: Any
    claims: list[Claim]


def _each(claims: list[Claim]) -> Iterator[Reading]:
    return (Reading(claim.term, claim.value, [claim]) for claim in strongest(claims))


def _first(claims: list[Claim]) -> Iterator[Reading]:
    yield next(_each(claims))


def _depositary_total(claims: list[Claim], oversight: list[Claim], itemised: bool) -> Iterator[Reading]:
    """A total, with whatever the text adds to it."""
    best = strongest(claims)
    totals = [claim for claim in best if claim.part is None]
    if extra := next((claim for claim in oversight if claim.site.preceded_by("later", within=20)), None):
        yield from (Reading("depositary_fee_pct", c.value + extra.value, [c, extra]) for c in totals)
    elif not itemised and 0 < len(totals) < len(best) and _are_addends(best):
        yield Reading("depositary_fee_pct", sum(c.value for c in best), best)
    else:
        yield from _each(totals or claims)


def _are_addends(claims: list[Claim]) -> bool:
    in_one_sentence = len({claim.site.passage for claim in claims}) == 1
    return in_one_sentence and not any(claim.site.behind("of_which") for claim in claims)


def _depositary_fee(claims: list[Claim]) -> Iterator[Reading]:
    custody = strongest(claim for claim in claims if claim.part == "custody")
    oversight = strongest(claim for claim in claims if claim.part == "oversight")
    itemised = bool(custody and oversight)
    if not itemised or any(claim.part is None for claim in strongest(claims)):
        yield from _depositary_total(claims, oversight, itemised)
        return
    for one, other in itertools.product(custody, oversight):
        yield Reading("depositary_fee_pct", one.value + other.value, [one, other])
        yield Reading("depositary_fee_parts_pct", (one.value, other.value), [one, other])


def _rows(claims: list[Claim], kind: type) -> list[Claim]:
    """The rows of the narrowest table. They give way only to a flat rate for a narrower scope."""
    rows = strongest(claim for claim in claims if isinstance(claim.part, kind))
    flat = strongest(claim for claim in claims if not isinstance(claim.part, kind))
    if not flat:
        return rows
    if not any(row.value for row in rows):
        return []
    return [] if narrower(flat[0], rows[0]) and not _restates(flat, rows) else rows


def _restates(flat: list[Claim], rows: list[Claim]) -> bool:
    return all(claim.value == max(row.value for row in rows) and claim.site.bound == "max" for claim in flat)


def _beside(rows: list[Claim], claims: list[Claim]) -> list[Claim]:
    """Other rates in the rows' own sentence or list. Without them the table would be read short."""
    homes = {row.site.passage.lead_in or row.site.passage for row in rows}
    return [
        claim
        for claim in strongest(claims)
        if claim.part is None
        and claim.value
        and claim.value not in [row.value for row in rows]
        and claim.site.passage.is_cell == rows[0].site.passage.is_cell
        and (claim.site.passage.lead_in or claim.site.passage) in homes
    ]


def _flat(claims: list[Claim]) -> Iterator[Reading]:
    for reading in _each(claims):
        yield reading._replace(value=None if reading.value is None else (reading.value,))


def _entry_fee(claims: list[Claim]) -> Iterator[Reading]:
    rows = _rows(claims, Band)
    if not rows:
        yield from _flat([claim for claim in claims if not isinstance(claim.part, Band)] or claims)
        return
    distinct = list({(row.part, row.value): row for row in rows}.values())
    distinct.sort(
        key=lambda row: (row.part.end is None, row.part.end or row.part.start is None, row.part.start or 0)
    )
    bands = [row.part for row in distinct]
    if len(set(bands)) < len(bands) or _beside(rows, claims):
        yield from _flat([*rows, *_beside(rows, claims)])
        return
    if len(distinct) == 1:
        return
    if not any(row.value for row in distinct):
        yield Reading("entry_fee_pct", None, distinct)
        return
    yield Reading("entry_fee_pct", tuple(row.value for row in distinct), distinct)
    ends = tuple(band.end or following.start for band, following in itertools.pairwise(bands))
    if all(ends):
        yield Reading("entry_fee_bands_eur", ends, distinct)
    if all(starts := tuple(band.start for band in bands[1:])):
        yield Reading("entry_fee_band_starts_eur", starts, distinct)


def _exit_fee(claims: list[Claim]) -> Iterator[Reading]:
    rows = _rows(claims, Period)
    if not rows:
        yield from _flat([claim for claim in claims if not isinstance(claim.part, Period)] or claims)
        return
    if unplaced := _beside(rows, claims):
        yield from _flat([*rows, *unplaced])
        return
    if len(in_table := [row for row in rows if row.site.passage.is_cell]) > 1:
        rows = in_table
    if len({(row.part.label, row.value) for row in rows}) > len({row.part.label for row in rows}):
        # Two rates for one period are a conflict.
        yield from _flat(rows)
        return
    rows = list({row.part.label: row for row in rows}.values())
    while rows and not rows[0].value and rows[0].part.months is None:
        rows = rows[1:]
    if not any(row.value for row in rows):
        yield Reading("exit_fee_pct", None, claims)
        return
    yield Reading("exit_fee_pct", tuple(row.value for row in rows), rows)
    yield from _exit_periods(rows)


def _exit_periods(rows: list[Claim]) -> Iterator[Reading]:
    lasts_on = rows[-1].part.is_open or not (rows[-1].value or rows[-1].part.months or rows[-1].part.last_day)
    periods = [row.part for row in (rows[:-1] if lasts_on else rows)]
    for term, ends in (
        ("exit_fee_period_months", tuple(period.months for period in periods)),
        ("exit_fee_period_ends", tuple(period.last_day for period in periods)),
    ):
        if ends and all(ends) and list(ends) == sorted(set(ends)):
            yield Reading(term, ends, rows)
    if rows[0].part.first_day:
        yield Reading("exit_fee_start_date", rows[0].part.first_day, rows[:1])


def _benchmark(claims: list[Claim]) -> Iterator[Reading]:
    """Weights run on until they make a hundred; a run that does not is no benchmark."""
    run: list[Claim] = []
    for claim in strongest(claims):
        if run and claim.site.passage.node is not run[-1].site.passage.node:
            run = []
        run.append(claim)
        total = sum((member.value for member in run), Decimal(0))
        if total == 100:
            yield Reading("benchmark_weights_pct", tuple(member.value for member in run), run)
            if all(names := tuple(member.part for member in run)):
                yield Reading("benchmark_indices", names, run)
        if total >= 100:
            run = []


def _model(claims: list[Claim]) -> Iterator[Reading]:
    """A mention of an index or a mark does not unseat a model that the text names for every class."""
    named = strongest(claim for claim in claims if claim.part == "named")
    best = strongest(claims)
    if named and len({claim.value for claim in named}) == 1:
        other_clause = (
            best[0].part == "objective" and narrower(best[0], named[0]) and named[0].value == "benchmark"
        )
        return _each(best if other_clause else named)
    first = min(_MODEL_PRECEDENCE.index(claim.part) for claim in best)
    chosen = [claim for claim in best if claim.part == _MODEL_PRECEDENCE[first]]
    if chosen[0].part == "mark":
        chosen = [claim for claim in chosen if claim.value == "relative_hwm"] or chosen
    return _each(chosen)


def _date_of_the_text(claims: list[Claim]) -> Iterator[Reading]:
    """Of the dates in a table of versions, or beside that of the text replaced, the latest is this text's."""
    found = list(_each(claims))
    latest = max(found, key=lambda reading: reading.value)
    history = all(reading.claims[0].site.passage.is_cell for reading in found) and len(found) > 2
    replaces = any(_REPLACES.search(reading.claims[0].site.passage.text) for reading in found)
    yield from [latest] if history or replaces else found


def _dates(claims: list[Claim]) -> Iterator[Reading]:
    best = strongest(claims)
    yield Reading(best[0].term, tuple(dict.fromkeys(claim.value for claim in best)), best)


COMPOSERS: dict[str, Callable[[list[Claim]], Iterator[Reading]]] = {
    "manager": _first,
    "depositary": _first,
    "depositary_register_no": _first,
    "depositary_fee_pct": _depositary_fee,
    "entry_fee_pct": _entry_fee,
    "exit_fee_pct": _exit_fee,
    "benchmark_weights_pct": _benchmark,
    "performance_fee_model": _model,
    "distribution_ex_dates": _dates,
    "effective_date": _date_of_the_text,
    "approval_date": _date_of_the_text,
}


def readings(term: str, claims: list[Claim]) -> list[Reading]:
    sure = [claim for claim in claims if not claim.doubt]
    if not sure:
        return []
    doubts = [claim for claim in claims if claim.doubt and narrower(claim, strongest(sure)[0])]
    compose = COMPOSERS.get(term, _each)
    return [*compose(sure), *(compose(doubts) if doubts else ())]
