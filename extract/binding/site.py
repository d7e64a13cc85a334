"""A figure or key word in its passage, with the words that belong to it and not to its neighbours."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.mentions.mention import CLASS, FUND, MONEY, NIL, PERCENT, TIME, Mention

_RIVALS = frozenset((PERCENT, MONEY, TIME, NIL))
_SEPARATOR = re.compile(r";|,(?!\d)| (?:e|ed|o|ovvero|nonche|mentre|ma|con|oltre a\w{0,3}|di cui) |\(|\)")
_STRONG = re.compile(r";|\bmentre\b")
_ATTACHES = re.compile(r"\b(?:per|in|su\w{0,3}|a titolo|verso|quale|come|se|nel\w{0,3}|fino|entro|oltre|a fronte|relativ\w+)\b")
_WEIGHTLESS = frozenset(
    ("at_most", "at_least", "above", "below", "not", "yearly", "monthly", "assets", "net_assets", "fee", "fixed_fee", "equal")
)
_LIST_LINK = re.compile(r"[ ,/]*(?:(?:e|ed|o|e/o|nonche|ne) )?(?:(?:per|a|ad|al|allo|all|alla|di|del|dello|dell|della) )?(?:(?:il|lo|la|le|l|i) )?(?:(?:quote )?(?:di )?(?:class[ei]|fond[oi]|compart[oi]|quote) )? *")
_PAIRABLE = ((CLASS,), (FUND,), ("named_fee", "nav_calculation", "depositary"), ("first", "later"),
             ("subscription", "redemption", "switch", "plan"), ("equity", "bond", "funds", "emerging", "sub_investment_grade"))


@dataclass(slots=True, eq=False)
class Site:
    """`before` and `after` are the mention's own stretch of the sentence; `earlier` and `later` the rest.

    `before` and `earlier` run nearest first.
    """

    passage: Passage
    mention: Mention
    start: int
    end: int
    before: Frame = field(default_factory=list)
    after: Frame = field(default_factory=list)
    earlier: Frame = field(default_factory=list)
    later: Frame = field(default_factory=list)
    siblings: list["Site"] = field(default_factory=list)

    @property
    def value(self) -> Any:
        return self.mention.value

    def text_before(self, length: int = 10**6) -> str:
        return self.passage.source.folded[max(self.start, self.mention.start - length) : self.mention.start]

    def text_after(self, length: int = 10**6) -> str:
        return self.passage.source.folded[self.mention.end : min(self.end, self.mention.end + length)]

    def own(self, *tags: str) -> Mention | None:
        """In the site's own stretch or, for a cell, its labels."""
        frames = (self.before, self.after, *self.passage.headers)
        return next((m for frame in frames for m in frame if not m.tags.isdisjoint(tags)), None)

    def preceded_by(self, *tags: str, within: int = 10**6) -> Mention | None:
        limit = self.mention.start - within
        return next((m for m in self.before if m.end >= limit and not m.tags.isdisjoint(tags)), None)

    def followed_by(self, *tags: str, within: int = 10**6) -> Mention | None:
        limit = self.mention.end + within
        return next((m for m in self.after if m.start <= limit and not m.tags.isdisjoint(tags)), None)

    def frames(self) -> Iterator[Frame]:
        """Where to look for what the figure is about, the most telling first."""
        passage = self.passage
        yield from (self.before, self.after, self.earlier, *passage.headers, self.later)
        for sentence in passage.earlier(same_paragraph=True):
            yield sentence.mentions
        for lead_in in passage.lead_ins():
            yield from (lead_in.mentions, *lead_in.headers)
            for sentence in lead_in.earlier(same_paragraph=True):
                yield sentence.mentions
        yield from passage.headings

    def nearest(self, tags: Collection[str]) -> Mention | None:
        return next((m for frame in self.frames() for m in frame if not m.tags.isdisjoint(tags)), None)

    @property
    def bound(self) -> str | None:
        """ "max" or "min" where the words make the figure a limit; "above" or "below" where they only compare."""
        for frame in (self.before, *self.passage.headers):
            for position, mention in enumerate(frame):
                if mention.is_a("at_most", "at_least"):
                    return "max" if "at_most" in mention.tags else "min"
                if mention.is_a("above", "below"):
                    rest = frame[position + 1 :] if frame is self.before else frame
                    negated = any(m.is_a("not") and mention.start - m.end < 110 for m in rest)
                    if "above" in mention.tags:
                        return "max" if negated else "above"
                    return "min" if negated else "below"
        if trailing := self.followed_by("at_most", "at_least", within=2):
            return "max" if "at_most" in trailing.tags else "min"
        return None


def _in_name_list(folded: str, between: Frame, at: int) -> bool:
    names = [m for m in between if m.is_a(FUND, CLASS)]
    return any(
        left.start < at < right.end and left.tags == right.tags and _LIST_LINK.fullmatch(folded, left.end, right.start)
        for left, right in zip(names, names[1:], strict=False)
    ) or any(m.start < at < m.end - 1 for m in between)


def _cut(folded: str, left: Mention, right: Mention, between: Frame, trailing: bool) -> int:
    """Where the words of one figure end and those of the next begin."""
    if strong := _STRONG.search(folded, left.end, right.start):
        return strong.start()
    cuts = [
        found for found in _SEPARATOR.finditer(folded, left.end, right.start)
        if not _in_name_list(folded, between, found.start())
    ]
    weighty = [m for m in between if not m.tags <= _WEIGHTLESS]
    if not cuts:
        attached = weighty and (trailing or _ATTACHES.search(folded, left.end, weighty[0].start))
        return weighty[-1].end if attached else left.end
    if not weighty or weighty[-1].end <= cuts[-1].end():
        return cuts[-1].start()
    if cuts[0].start() <= weighty[0].start and cuts[0][0] != "(":
        return cuts[0].start()
    commas = [found for found in cuts if found[0] == ","]
    return (commas or cuts)[-1].start()


def _pair_off(passage: Passage, sites: list[Site]) -> None:
    """ "A e B, rispettivamente 1% e 2%": each figure keeps its own item of the list and loses the others."""
    folded, runs = passage.source.folded, [[sites[0]]]
    for site in sites[1:]:
        last = runs[-1][-1]
        linked = all(m.tags <= _WEIGHTLESS for m in last.after + site.before) and site.mention.start - last.mention.end < 40
        if linked and ";" not in folded[last.mention.end : site.mention.start]:
            runs[-1].append(site)
        else:
            runs.append([site])
    for run in (run for run in runs if len(run) > 1):
        pools = (run[0].before[::-1], run[-1].after, run[0].earlier[::-1], passage.mentions, *passage.headers,
                 *(p.mentions for p in (passage.previous, passage.lead_in) if p))
        lists = ([m for m in pool if m.is_a(*tags)] for pool in pools for tags in _PAIRABLE)
        items = next((items for items in lists if len(items) == len(run)), None)
        if items is None:
            continue
        shared = [m for m in run[0].before if m not in items]
        for site, item in zip(run, items, strict=True):
            site.before = [item, *shared]
            site.after, site.earlier, site.later = (
                [m for m in frame if m not in items] for frame in (run[-1].after, site.earlier, site.later)
            )


def sites_in(passage: Passage, *tags: str) -> list[Site]:
    """A site for each mention with one of these tags. Other figures only bound their stretches."""
    mentions, folded = passage.mentions, passage.source.folded
    wanted = frozenset(tags)
    rivals = wanted | _RIVALS if any(tag[0] == "#" or tag == NIL for tag in tags) else wanted
    anchors = [n for n, mention in enumerate(mentions) if not mention.tags.isdisjoint(rivals)]
    if not anchors:
        return []
    tail = mentions[anchors[-1] + 1 :]
    trailing = any(m.is_a(FUND, CLASS) for m in tail[:3]) and not any(m.is_a(FUND, CLASS) for m in mentions[: anchors[0]])
    cuts = [
        _cut(folded, mentions[left], mentions[right], mentions[left + 1 : right], trailing)
        for left, right in zip(anchors, anchors[1:], strict=False)
    ]
    first, last = mentions[anchors[0]], mentions[anchors[-1]]
    opening = max(folded.rfind(";", passage.start, first.start), passage.start)
    closing = stop if (stop := folded.find(";", last.end, passage.end)) >= 0 else passage.end
    sites = []
    for place, start, end in zip(anchors, [opening, *cuts], [*cuts, closing], strict=True):
        site = Site(passage, mentions[place], start, end)
        # The window keeps a sentence of thousands of figures from costing their square.
        for mention in mentions[max(place - 80, 0) : place][::-1]:
            (site.before if mention.start >= start else site.earlier).append(mention)
        for mention in mentions[place + 1 : place + 80]:
            (site.after if mention.start < end else site.later).append(mention)
        site.siblings = sites
        sites.append(site)
    if passage.has("respectively"):
        _pair_off(passage, sites)
    return [site for site in sites if not site.mention.tags.isdisjoint(wanted)]
