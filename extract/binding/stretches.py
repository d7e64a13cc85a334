"""Shares out a sentence among its figures."""

import re
from itertools import groupby, pairwise

from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.binding.runs import pair_off
from regolario.extract.binding.site import WEIGHTLESS, Site
from regolario.extract.mentions.mention import CLASS, DAYS, FUND, MONEY, NIL, PERCENT, TIME, Mention
from regolario.extract.source import Source

_RIVALS = frozenset((PERCENT, MONEY, TIME, NIL))
_SEPARATOR = re.compile(r";|,(?!\d)| (?:e|ed|o|ovvero|nonche|ne|mentre|ma|con|oltre a\w{0,3}|di cui) |\(|\)")
_STRONG = re.compile(r";|\bmentre\b")
_ATTACHES = re.compile(
    r"\b(?:per|in|su\w{0,3}|a titolo|verso|quale|quanto|come|se|nel\w{0,3}|fino|entro|oltre|a fronte"
    r"|relativ\w+)\b"
)
_LIST_LINK = re.compile(
    r"(?: shares)?[ ,/]*(?:(?:e|ed|o|e/o|nonche|ne|come) )?(?:(?:per|a|ad|al|alla|alle|di|del|della|delle) )?"
    r"(?:(?:il|lo|la|le|l|i) )?"
    r"(?:(?:quote |quelle )?(?:di )?(?:class[ei]|fond[oi]|compart[oi]|quote) )? *"
)
_INTRODUCTION = (
    r" *(?:(?:per|quanto a\w*|su\w*|ne\w*) +)?"
    r"(?:(?:l[aeo]?|il|i|sol\w|quote|quelle|di|de\w+|class[ei]|categori[ae]|fond[oi]|compart[oi]) +)*"
)
_TRAILS = re.compile(rf"(?:(?! ed? |mentre)[^,;]){{0,80}}?(?:,(?= (?:per|quanto) ))?[ (]{_INTRODUCTION}")
_NAMES_NEXT = re.compile(_INTRODUCTION)
_BRACKETED = re.compile(r"\([^()]{0,200}\)")
_IS = re.compile(r" (?:[èÈ] |[eE]['’])")
_OPENS_CLAUSE = re.compile(r",? ed? (?:quell\w|il|l[aeo]?|i|gli|\w+, per) ")
_NEW_ROW = re.compile(r"(?: annu[oa])? [A-Z][a-z]{2}")
_RELATIVE = re.compile(r", (?:che|per (?:il|la|i|le) qual[ei]|per cui)\b")
# A sentence of thousands of figures must not cost their square.
_WINDOW = 80


def _separators(source: Source, left: Mention, right: Mention, between: Frame) -> list[re.Match[str]]:
    folded, names = source.folded, [m for m in between if m.is_a(FUND, CLASS)]
    whole = [(m.start, m.end - 1) for m in between] + [
        (one.start, other.end)
        for one, other in pairwise(names)
        if one.tags == other.tags and _LIST_LINK.fullmatch(folded, one.end, other.start)
    ]
    whole += [(pair.start() - 1, pair.end()) for pair in _BRACKETED.finditer(folded, left.end, right.start)]
    found = _SEPARATOR.finditer(folded, left.end, right.start)
    found = (cut for cut in found if not _IS.match(source.text, cut.start()))
    return [cut for cut in found if not any(start < cut.start() < end for start, end in whole)]


def _is_in_brackets(folded: str, figure: Mention) -> bool:
    reach = max(figure.start - 60, 0)
    return folded.rfind("(", reach, figure.start) > folded.rfind(")", reach, figure.start)


def _best_separator(folded: str, cuts: list[re.Match[str]], weighty: Frame) -> int:
    if weighty and cuts[0].start() <= weighty[0].start and _OPENS_CLAUSE.match(folded, cuts[0].start()):
        return cuts[0].start()
    if not weighty or weighty[-1].end <= cuts[-1].end():
        return cuts[-1].start()
    if cuts[0].start() <= weighty[0].start and cuts[0][0] != "(":
        return cuts[0].start()
    commas = [cut for cut in cuts if cut[0] == "," and not _RELATIVE.match(folded, cut.start())]
    return (commas or cuts)[-1].start()


def _cut(source: Source, left: Mention, right: Mention, between: Frame, trailing: bool) -> int:
    """Where the words of one figure end and those of the next begin."""
    folded = source.folded
    if strong := _STRONG.search(folded, left.end, right.start):
        return strong.start()
    cuts = _separators(source, left, right, between)
    closing = folded.find(")", left.end, right.start)
    if closing >= 0 and "(" not in folded[left.end : closing] and _is_in_brackets(folded, left):
        return closing
    if _NEW_ROW.match(source.text, left.end, right.start):
        return left.end
    if len(cuts) > 1 and cuts[-1][0] == "(" and cuts[0][0] == ")":
        cuts.pop()
    if name := next((m for m in between if m.is_a(FUND, CLASS)), None):
        if trailing:
            cuts = [cut for cut in cuts if cut.start() > name.start]
        elif opening := [cut for cut in cuts if _NAMES_NEXT.fullmatch(folded, cut.end(), name.start)]:
            return opening[-1].start()
    weighty = [m for m in between if not m.tags <= WEIGHTLESS]
    if not cuts:
        attached = weighty and (trailing or _ATTACHES.search(folded, left.end, weighty[0].start))
        return weighty[-1].end if attached else left.end
    return _best_separator(folded, cuts, weighty)


def _names_trail(passage: Passage, anchors: list[int]) -> list[bool]:
    """For each figure, whether the sentence puts names after their figures: "1% per la A e 2% per la B"."""
    mentions, folded = passage.mentions, passage.source.folded
    if not passage.has(FUND, CLASS):
        return [False] * len(anchors)
    follow = []
    for place, stop in zip(anchors, [*anchors[1:], len(mentions)], strict=True):
        name = next((m for m in mentions[place + 1 : stop] if m.is_a(FUND, CLASS)), None)
        follow.append(bool(name and _TRAILS.fullmatch(folded, mentions[place].end, name.start)))
    opens_with_names = any(m.is_a(FUND, CLASS) for m in mentions[: anchors[0]])
    runs = [list(run) for _, run in groupby(follow)]
    trailing = [flag and (len(run) > 1 or run is runs[-1]) for run in runs for flag in run]
    return trailing if follow[-1] or not opens_with_names else [False] * len(anchors)


def _without_names_from(offset: int, frame: Frame) -> Frame:
    return [m for m in frame if m.start < offset or not m.is_a(FUND, CLASS)]


def _leave_names_to_rates(site: Site, preceding: Frame) -> None:
    """Names that follow a rate or an amount are that figure's."""
    stop = next((m.start for m in site.after if m.unit in (PERCENT, MONEY)), site.end)
    site.after = _without_names_from(stop, site.after)
    rates = [m.start for m in preceding if m.unit in (PERCENT, MONEY)]
    if len(rates) > 1 and ";" not in site.passage.source.folded[rates[0] : site.mention.start]:
        site.before = _without_names_from(rates[0], site.before)
        site.earlier = _without_names_from(rates[0], site.earlier)


def _sites(passage: Passage, rivals: frozenset[str]) -> list[Site]:
    mentions, folded = passage.mentions, passage.source.folded
    anchors = [n for n, mention in enumerate(mentions) if not mention.tags.isdisjoint(rivals)]
    if not anchors:
        return []
    trailing = _names_trail(passage, anchors)
    cuts = [
        _cut(passage.source, mentions[left], mentions[right], mentions[left + 1 : right], trails)
        for left, right, trails in zip(anchors, anchors[1:], trailing, strict=False)
    ]
    opening = max(folded.rfind(";", passage.start, mentions[anchors[0]].start), passage.start)
    closing = stop if (stop := folded.find(";", mentions[anchors[-1]].end, passage.end)) >= 0 else passage.end
    sites: list[Site] = []
    for place, start, end in zip(anchors, [opening, *cuts], [*cuts, closing], strict=True):
        site = Site(passage, mentions[place], start, end, siblings=sites, position=len(sites))
        for mention in mentions[max(place - _WINDOW, 0) : place][::-1]:
            (site.before if mention.start >= start else site.earlier).append(mention)
        for mention in mentions[place + 1 : place + _WINDOW]:
            (site.after if mention.start < end else site.later).append(mention)
        if not site.mention.unit and NIL not in site.mention.tags:
            _leave_names_to_rates(site, mentions[:place])
        sites.append(site)
    return sites


def _sites_of(passage: Passage, tags: tuple[str, ...]) -> list[Site]:
    wanted = frozenset(tags)
    figures = tags[0][0] == "#" or tags[0] == NIL
    rivals = wanted | _RIVALS if figures else wanted
    sites = _sites(passage, rivals | {DAYS} if TIME in wanted and passage.has(CLASS, FUND) else rivals)
    if sites and (figures or passage.has("respectively")):
        pair_off(passage, sites)
    return [site for site in sites if not site.mention.tags.isdisjoint(wanted)]


def sites_in(passage: Passage, *tags: str) -> list[Site]:
    """A site for each mention with one of these tags. Other figures only bound their stretches."""
    if tags not in passage.sites:
        passage.sites[tags] = _sites_of(passage, tags)
    return passage.sites[tags]
