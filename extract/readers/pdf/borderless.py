"""Finds tables that have no vertical rules, by the white channels that run down through their lines."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from regolario.extract.readers.pdf.grid import grid_of
from regolario.extract.readers.pdf.model import (
    Fragment,
    Item,
    Rect,
    Region,
    extent,
    fragments_in,
    lines_of,
    table_of,
)
from regolario.extract.readers.wording import FIGURE, INDEX_LINE, NUMBERED, ends_sentence, is_prose

_NARROWEST_CHANNEL = 0.5
_WIDEST_ROW_GAP = 2.6

_Band = list[Item]
_Channel = tuple[float, float]


def with_borderless_tables(items: list[Item], region: Region, rules: list[Rect]) -> list[Item]:
    """A table may have a single row here: the rest of it may be on the next page."""
    bands = list(_bands(items))
    found: list[Item] = []
    done = 0
    for index, band in enumerate(bands):
        if index < done or not (channels := _channels(band, region)):
            continue
        end, channels = _grow(bands, index, range(index + 1, len(bands)), channels, rules)
        # The first line may have left columns empty.
        channels = _channels([item for part in bands[index : end + 1] for item in part], region) or channels
        start, channels = _grow(bands, index, range(index - 1, done - 1, -1), channels, rules)
        fragments = fragments_in(item for part in bands[start : end + 1] for item in part)
        rows = grid_of(fragments, rules)
        if len(rows[0]) > 1:
            found += (item for part in bands[done:start] for item in part)
            found.append(table_of(rows, fragments))
            done = end + 1
    return found + [item for band in bands[done:] for item in band]


def _bands(items: list[Item]) -> Iterator[_Band]:
    """Lines, together with those that cells centred on their row put half a line lower."""
    band: _Band = []
    for line in lines_of(items):
        first = line[0]
        overlaps = band and first.top < band[-1].bottom - 0.25 * min(first.bottom - first.top, 10)
        if band and not (overlaps and isinstance(first, Fragment) and isinstance(band[-1], Fragment)):
            yield band
            band = []
        band += line
    if band:
        yield band


def _channels(band: _Band, region: Region) -> list[_Channel]:
    fragments = sorted(fragments_in(band), key=lambda fragment: fragment.left)
    if len(fragments) < 2 or _is_stretched(fragments, region):
        return []
    channels, reach = [], fragments[0].right
    for fragment in fragments[1:]:
        if fragment.left - reach > _NARROWEST_CHANNEL * fragment.size:
            channels.append((reach, fragment.left))
        reach = max(reach, fragment.right)
    return channels


def _is_stretched(line: list[Fragment], region: Region) -> bool:
    """A justified line of a few words, with equal gaps from margin to margin."""
    gaps = [b.left - a.right for a, b in pairwise(line)]
    return (
        (abs(line[-1].right - region.right) < 3 or sum(fragment.text.islower() for fragment in line) > 3)
        and max(gaps) - min(gaps) < 0.2 * line[0].size
        and not any(" " in fragment.text for fragment in line[1:])
        and line[0].text.count(" ") <= (line[0].indent > line[0].left)
        and sum(bool(FIGURE.fullmatch(fragment.text)) for fragment in line) < len(line) / 2 - 0.5
    )


def _narrowed(channels: list[_Channel], band: Sequence[Fragment]) -> list[_Channel]:
    for fragment in band:
        least = _NARROWEST_CHANNEL * fragment.size
        channels = [
            (start, end)
            for left, right in channels
            for start, end in ((left, min(right, fragment.left)), (max(left, fragment.right), right))
            if end - start > least
        ]
    return channels


def _grow(
    bands: list[_Band], seed: int, onward: range, channels: list[_Channel], rules: list[Rect]
) -> tuple[int, list[_Channel]]:
    """The furthest band that belongs to the table, going one way from the seed."""
    last, kept, step = seed, channels, onward.step
    furthest = max(step * item.order for item in bands[seed])
    for index in onward:
        band, previous = fragments_in(bands[index]), fragments_in(bands[index - step])
        if len(band) < len(bands[index]):
            break
        line = band[0]
        upper, lower = (previous, band) if step > 0 else (band, previous)
        gap = (extent(lower).top - extent(upper).bottom) / previous[0].size
        is_alone = not any(a.right < b.left for a in band for b in band)
        # A line drawn among the table's own is part of a cell, whatever it looks like.
        ahead = bands[index + step] if index + step in onward else []
        is_among = (step * line.order < furthest and gap < 1) or any(
            step * other.order < step * line.order and abs(other.top - line.top) < 1.1 * line.size
            for other in ahead
        )
        narrowed = _narrowed(channels, band)
        if not narrowed or gap > _WIDEST_ROW_GAP:
            break
        if is_alone and not is_among and _is_outside(line, channels, gap, bands[seed]):
            break
        channels = narrowed
        is_wrapped = gap < 0.55 and abs(line.size - previous[0].size) < 0.6 and line.bold == previous[0].bold
        is_edge = index - step == last and _is_cell(line, line.left < channels[0][0], is_wrapped, step, rules)
        if not is_alone or is_among or is_edge:
            last, kept = index, channels
        elif abs(index - last) > (2 if is_prose(line.text) else 4):
            break
        furthest = max(furthest, *(step * fragment.order for fragment in band))
    return last, kept


def _is_outside(line: Fragment, channels: list[_Channel], gap: float, seed: _Band) -> bool:
    """A lone line that is a heading or a sentence, not part of a cell."""
    size = fragments_in(seed)[0].size
    if any(line.left < left and line.right > right for left, right in channels):
        return is_prose(line.text) or line.left < channels[0][0] or gap > 1.2
    if line.left > channels[0][0]:
        return False
    is_apart = gap > 0.5
    return (
        line.size > 1.12 * size
        or line.text.endswith(":")
        or line.text.startswith(("(*", "*", "•"))
        or bool(INDEX_LINE.search(line.text))
        or (
            is_apart
            and (bool(NUMBERED.match(line.text)) or (ends_sentence(line.text) and is_prose(line.text)))
        )
    )


def _is_cell(line: Fragment, is_first_column: bool, is_wrapped: bool, step: int, rules: list[Rect]) -> bool:
    """Whether a lone line at the table's edge belongs to it."""
    if not is_first_column:
        return step > 0 or is_wrapped or not is_prose(line.text)
    if step < 0:
        return is_wrapped and not ends_sentence(line.text) and not NUMBERED.match(line.text) and not line.bold
    is_closed = any(
        line.top - 0.6 * line.size < rule.top < line.top + 1 and rule.left < line.right < rule.right
        for rule in rules
    )
    return is_wrapped and not is_closed and not NUMBERED.match(line.text)
