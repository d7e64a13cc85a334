"""Figures in a row: "rispettivamente 1% e 2%", and tables flattened into running text."""

import itertools
import re
from collections.abc import Iterator

from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.binding.site import WEIGHTLESS, Site
from regolario.extract.mentions.mention import CLASS, FUND, MONEY, PERCENT, Mention

_NAME_FAMILIES = ((CLASS,), (FUND,))
_FAMILIES = (
    *_NAME_FAMILIES,
    ("named_fee", "nav_calculation", "depositary", "fee_cap"),
    ("for_management_fee", "for_performance_fee", "named_fee", "nav_calculation", "depositary", "fee_cap"),
    ("first", "later", "instalment"),
    ("subscription", "redemption", "switch", "plan", "certificate"),
    (
        "equity",
        "bond",
        "funds",
        "emerging",
        "sub_investment_grade",
        "foreign_currency",
        "duration",
        "derivatives",
    ),
    ("set_up", "life", "offer_period", "in_force", "approved"),
    ("at_least", "at_most"),
    ("yearly", "monthly"),
    ("custody", "oversight", "nav_calculation"),
)
_BLANK = r"(?:-{1,2}|n\. ?[adp]\.|n/a|/)"
_CELL_GAP = re.compile(rf"(?: (?:annu[oa]|max\.?|\(\*+\)|(?={_BLANK})\S{{1,4}}))* ")
_BLANK_CELL = re.compile(rf"(?<= ){_BLANK}(?= |$)")
_BLANKS_BEFORE = re.compile(rf"(?: {_BLANK})* $")
_BLANKS_AFTER = re.compile(rf"(?: {_BLANK}(?= |$))*")
_MOST_HEADER_LINES = 30

Slots = list[Site | None]


def _blanks(text: str) -> Slots:
    return [None] * len(_BLANK_CELL.findall(text))


def _bounds_a_band(site: Site, following: Site) -> bool:
    """An amount before the rates of a row is the row's label."""
    return site.mention.unit == MONEY and following.mention.unit == PERCENT


def _flattened_rows(passage: Passage, sites: list[Site]) -> Iterator[Slots]:
    """Values with nothing but spaces between them; a dash holds the place of an empty cell."""
    folded, row = passage.source.folded, Slots()
    for site, following in zip(sites, [*sites[1:], None], strict=True):
        if not row and (lead := _BLANKS_BEFORE.search(site.text_before(20))):
            row = _blanks(lead[0])
        row.append(site)
        gap = following and _CELL_GAP.fullmatch(folded, site.mention.end, following.mention.start)
        if gap and following and len(row) == 1 and _bounds_a_band(site, following):
            following.before = [*following.before, site.mention, *site.before]
            row = []
            continue
        tail = gap or _BLANKS_AFTER.match(folded, site.mention.end, passage.end)
        row += _blanks(tail[0]) if tail else []
        if not gap:
            if len(row) > 1:
                yield row
            row = []


def _respective_runs(passage: Passage, sites: list[Site]) -> list[Slots]:
    folded, runs = passage.source.folded, [Slots(sites[:1])]
    for last, site in itertools.pairwise(sites):
        linked = (
            all(m.tags <= WEIGHTLESS for m in last.after + site.before)
            and site.mention.start - last.mention.end < 40
        )
        if linked and ";" not in folded[last.mention.end : site.mention.start]:
            runs[-1].append(site)
        else:
            runs.append([site])
    return [run for run in runs if len(run) > 1]


def _deal(slots: Slots, lists: list[Frame]) -> None:
    """Each figure keeps its own item of every list and loses the others."""
    sites = [site for site in slots if site]
    titles = [item for items in lists for item in items]

    def undealt(frame: Frame) -> Frame:
        return [m for m in frame if not any(title.start <= m.start < title.end for title in titles)]

    shared, after = undealt(sites[0].before), undealt(sites[-1].after)
    for place, site in enumerate(slots):
        if site:
            site.paired = [items[place * len(items) // len(slots)] for items in lists]
            site.before, site.after = [*site.paired, *shared], after
            site.earlier, site.later = undealt(site.earlier), undealt(site.later)


def _header_zones(passage: Passage, first: Site) -> Iterator[Frame]:
    """What stands before a flattened table's first value: in its sentence, or on the lines above."""
    colon = passage.source.folded.rfind(":", passage.start, first.mention.start)
    yield [m for m in passage.mentions if colon < m.start < first.mention.start]
    lines: Frame = []
    for above in list(passage.earlier(same_paragraph=False))[:_MOST_HEADER_LINES]:
        values = next((m.start for m in above.mentions if m.unit in (PERCENT, MONEY)), None)
        colon = passage.source.folded.rfind(":", above.start, values or above.end)
        found = [m for m in above.mentions if colon < m.start < (values or above.end)]
        if above.text.endswith((":", ".")) and values is None:
            break
        lines = found + lines if values is None else []
        yield lines or found
    if passage.headings and passage.node.marker is None:
        yield passage.headings[0] + lines


def _joined(folded: str, names: Frame) -> Frame:
    """ "Classi A e B" is the title of one column."""
    titles = names[:1]
    for name in names[1:]:
        if folded[titles[-1].end : name.start].strip() in ("e", "ed", ",", "/"):
            titles[-1] = Mention(titles[-1].start, name.end, name.tags, value=titles[-1].value | name.value)
        else:
            titles.append(name)
    return titles


def _titles(folded: str, zone: Frame, tags: tuple[str, ...], width: int) -> Frame:
    items = [m for m in zone if m.is_a(*tags)]
    joined = _joined(folded, items) if tags in _NAME_FAMILIES and len(items) > width else items
    return joined if len(joined) == width else items


def _columns(folded: str, zone: Frame, width: int, label: Frame) -> list[Frame]:
    """The lists of titles that fit the row: one for each value, or one for each group of values."""
    lists: list[Frame] = []
    for tags in _FAMILIES:
        items = _titles(folded, [m for m in zone if not any(m in taken for taken in lists)], tags, width)
        if any(m.is_a(*tags) for m in label) and tags in _NAME_FAMILIES:
            continue
        if len(items) > 1 and width % len(items) == 0:
            lists.append(items)
    return lists if any(len(items) == width for items in lists) else []


def _pools(passage: Passage, first: Site, last: Site) -> tuple[Frame, ...]:
    """Where the list that "rispettivamente" refers to may stand, the likeliest place first."""
    opening = passage.source.folded.rfind(";", passage.start, first.mention.start)
    clause = [m for m in first.earlier[::-1] if m.start > opening] + first.before[::-1]
    return (
        last.after if last.followed_by("respectively") else [],
        first.before[::-1],
        last.after,
        clause,
        clause + last.after,
        first.earlier[::-1],
        *passage.headers,
        *(p.mentions for p in (passage.previous, passage.lead_in) if p),
    )


def _pair_respectively(passage: Passage, sites: list[Site]) -> None:
    for run in _respective_runs(passage, sites):
        first, last = (site for site in (run[0], run[-1]) if site)
        pools = _pools(passage, first, last)
        lists = (_titles(passage.source.folded, pool, tags, len(run)) for pool in pools for tags in _FAMILIES)
        if items := next((items for items in lists if len(items) == len(run)), None):
            _deal(run, [items])


def _pair_with_columns(passage: Passage, sites: list[Site]) -> None:
    rows = list(_flattened_rows(passage, sites))
    starts = [next(filter(None, row)) for row in rows]
    for row, start in zip(rows, starts, strict=True):
        label = [m for m in start.before[:1] if m.is_a(FUND, CLASS)]
        for zone in _header_zones(passage, starts[0]):
            if lists := _columns(passage.source.folded, [m for m in zone if m not in label], len(row), label):
                _deal(row, lists)
                break


def pair_off(passage: Passage, sites: list[Site]) -> None:
    if passage.has("respectively"):
        _pair_respectively(passage, sites)
    if not passage.is_cell:
        _pair_with_columns(passage, sites)
