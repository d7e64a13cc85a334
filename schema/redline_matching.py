"""The stretches that two long lists of words have in common, in near-linear time."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from rapidfuzz.distance import Indel

_ANCHOR_WORDS = 5
# Products of the two lengths: difflib aligns as a reader would but is quadratic; Indel needs a bit a pair.
_FOR_DIFFLIB = 40_000
_FOR_INDEL = 100_000_000
_DEEPEST = 8


class Run(NamedTuple):
    old: int
    new: int
    size: int


def common_runs(old: Sequence[str], new: Sequence[str]) -> list[Run]:
    """In order, none adjoining the next."""
    runs: list[Run] = []
    for run in _runs(old, new, 0, 0, 0):
        last = runs[-1] if runs else None
        if last and (last.old + last.size, last.new + last.size) == (run.old, run.new):
            runs[-1] = last._replace(size=last.size + run.size)
        elif run.size:
            runs.append(run)
    return runs


def _shared_start(old: Sequence[str], new: Sequence[str]) -> int:
    differing = (place for place, (a, b) in enumerate(zip(old, new, strict=False)) if a != b)
    return next(differing, min(len(old), len(new)))


def _runs(old: Sequence[str], new: Sequence[str], i: int, j: int, depth: int) -> Iterator[Run]:
    head = _shared_start(old, new)
    tail = _shared_start(old[head:][::-1], new[head:][::-1])
    yield Run(i, j, head)
    yield from _inner_runs(
        old[head : len(old) - tail], new[head : len(new) - tail], i + head, j + head, depth
    )
    yield Run(i + len(old) - tail, j + len(new) - tail, tail)


def _inner_runs(old: Sequence[str], new: Sequence[str], i: int, j: int, depth: int) -> Iterator[Run]:
    work = len(old) * len(new)
    if work <= _FOR_DIFFLIB:
        for a, b, size in SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks():
            yield Run(i + a, j + b, size)
    elif depth < _DEEPEST and (anchors := _anchors(old, new)):
        a = b = 0
        for x, y in anchors:
            if (x, y) != (a, b):
                yield from _runs(old[a:x], new[b:y], i + a, j + b, depth + 1)
            yield Run(i + x, j + y, 1)
            a, b = x + 1, y + 1
        yield from _runs(old[a:], new[b:], i + a, j + b, depth + 1)
    elif work <= _FOR_INDEL:
        for block in Indel.editops(old, new).as_matching_blocks():
            yield Run(i + block.a, j + block.b, block.size)
    else:
        a, b = len(old) // 2, len(new) // 2
        yield from _runs(old[:a], new[:b], i, j, depth)
        yield from _runs(old[a:], new[b:], i + a, j + b, depth)


def _unique_phrases(words: Sequence[str]) -> dict[tuple[str, ...], int]:
    places: dict[tuple[str, ...], int] = {}
    for place, phrase in enumerate(zip(*(words[shift:] for shift in range(_ANCHOR_WORDS)), strict=False)):
        places[phrase] = -1 if phrase in places else place
    return {phrase: place for phrase, place in places.items() if place >= 0}


def _anchors(old: Sequence[str], new: Sequence[str]) -> list[tuple[int, int]]:
    """Patience diff: the longest chain, in order, of phrases that stand once in each text."""
    in_new = _unique_phrases(new)
    pairs = [(place, in_new[phrase]) for phrase, place in _unique_phrases(old).items() if phrase in in_new]
    tops: list[int] = []
    piles: list[int] = []
    for _, place in pairs:
        piles.append(bisect_left(tops, place))
        tops[piles[-1] : piles[-1] + 1] = [place]
    chain, wanted = [], len(tops) - 1
    for pair, pile in zip(reversed(pairs), reversed(piles), strict=True):
        if pile == wanted:
            chain.append(pair)
            wanted -= 1
    return chain[::-1]
