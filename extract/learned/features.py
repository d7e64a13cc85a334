"""What the model sees of a figure or a sentence: the words and concepts around it, by where they stand."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise

from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.binding.site import Site
from regolario.extract.mentions.folding import SKIPPED, stem
from regolario.extract.mentions.mention import CLASS, FUND
from regolario.extract.source import Source

Features = dict[str, float]

_WORD = re.compile(r"[a-z]{2,40}|[+%]")
_ROOT_LENGTH = 6
_REACH = 260
_SIZE_STEPS = "0.03 0.1 0.2 0.6 1 1.5 2.5 4 6 10 16 25 35 50 99 150 500 5000 99999"
_SIZES = [Decimal(size) for size in _SIZE_STEPS.split()]


@lru_cache(maxsize=50_000)
def _root(word: str) -> str:
    """Cut short, "sottoscrivere" and "sottoscrizione" are one word."""
    return "" if word in SKIPPED else stem(word)[:_ROOT_LENGTH]


def _words(source: Source, start: int, end: int) -> list[str]:
    """The roots of a stretch. Names of funds and classes say nothing of the term."""
    text = source.folded[start:end]
    for name in source.within(start, end):
        if FUND in name.tags or CLASS in name.tags:
            text = text[: name.start - start] + " " * (name.end - name.start) + text[name.end - start :]
    return list(filter(None, map(_root, _WORD.findall(text))))


def _concepts(frame: Frame) -> list[str]:
    return [f"<{tag}" for mention in frame for tag in sorted(mention.tags)]


def _pairs(words: list[str]) -> list[str]:
    return [f"{one} {other}" for one, other in pairwise(words)]


def _words_and_concepts(source: Source, start: int, end: int) -> list[str]:
    start = max(start, end - 2 * _REACH)
    return _words(source, start, end) + _concepts(source.within(start, end))


def _surroundings(passage: Passage) -> Iterator[tuple[str, float, list[str]]]:
    source = passage.source
    lead_in = passage.lead_in
    earlier = [] if passage.is_cell else list(passage.earlier(same_paragraph=False))[:2]
    context = [
        item
        for p in (*filter(None, [lead_in]), *earlier)
        for item in _words_and_concepts(source, p.start, p.end)
    ]
    yield "near", 1, context
    yield "lead", 1, _words_and_concepts(source, lead_in.start, lead_in.end) if lead_in else []
    headings = [node.heading for node in passage.node.lineage() if node.heading]
    yield "head", 1, _words_and_concepts(source, *headings[0]) if headings else []
    yield "over", 1, [item for heading in headings[:3] for item in _words_and_concepts(source, *heading)]
    yield "topic", 1, [passage.node.topic, *(f"in {topic}" for topic in sorted(passage.node.topics))]


def _weighed(zones: Iterable[tuple[str, float, list[str]]]) -> Features:
    """A long stretch weighs no more than a short one, so that a word counts for more where there are few."""
    features: Features = {}
    for zone, weight, items in zones:
        distinct = dict.fromkeys(items)
        share = weight / (len(distinct) + 3) ** 0.5
        features.update(dict.fromkeys(map(f"{zone}:".__add__, distinct), share))
    return features


def _labels(passage: Passage) -> list[str]:
    return [item for label in passage.labels[:4] for item in _words_and_concepts(passage.source, *label)]


def _shape(site: Site) -> list[str]:
    mention = site.mention
    shape = sorted(mention.tags)
    shape += [f"bound {site.bound}", f"cell {site.passage.is_cell}", f"later {site.position > 0}"]
    if isinstance(mention.value, Decimal):
        size = bisect_left(_SIZES, mention.value)
        shape += [f"size {size}", f"sizes {size // 3}", f"around {(size + 1) // 3}"]
    if mention.low is not None:
        shape.append("range")
    if mention.ordinal:
        shape.append("ordinal")
    return shape


def figure_features(site: Site) -> Features:
    passage, mention, source = site.passage, site.mention, site.passage.source
    before = _words(source, max(site.start, mention.start - _REACH), mention.start)
    after = _words(source, mention.end, min(site.end, mention.end + _REACH))
    labels, own = _labels(passage), _concepts(site.before[:20] + site.after[:20])
    sentence = _words_and_concepts(
        source, max(passage.start, mention.start - _REACH), min(passage.end, mention.end + _REACH)
    )
    return _weighed(
        (
            ("shape", 2, _shape(site)),
            ("own", 2, before + after + own + labels),
            ("pair", 1, _pairs(before) + _pairs(after)),
            ("before", 1.5, before[-4:] + _concepts(site.before[:3])),
            ("after", 1.5, after[:5] + _concepts(site.after[:3])),
            ("sentence", 2, sentence + labels),
            *_surroundings(passage),
        )
    )
