"""Which fee a figure or a word is about."""

import re

from regolario.extract.binding.claim import Strength
from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import Mention
from regolario.extract.outline.topics import FEE_TOPICS

NAMED_FEES = (
    "management_fee", "performance_fee", "placement_fee", "entry_fee", "exit_fee", "switch_fee", "other_fee", "dilution",
)
_BY_PAYEE = {"nav_calculation": "nav_fee", "depositary": "depositary_fee", "custody": "depositary_fee"}
_OTHERS = {"other_cost": "other_fee", "fixed_fee": "fixed_fee", "fee_cap": "fee_cap"}
_SUBJECT_TAGS = frozenset((*NAMED_FEES, *_BY_PAYEE, *_OTHERS))
_INCIDENTAL = re.compile(
    r"(?:al (?:netto|lordo)|oltre|in aggiunta|comprensiv\w|inclusiv\w|comprende|include|inclus\w|compres\w|dedott\w|esclus\w|"
    r"prima che|distint\w|divers\w|ammortamento|ristoro|eccezione|presso|tramite|a mezzo|rispetto|ferm\w restando)"
    r"(?: +(?:anche|d\w{0,4}|a\w{0,3}|il|l[aeo]?|i|sol\w|stess\w|cost[oi]|compenso|spese|onere|per|relativ\w|eventual\w|commission\w|provvigion\w))* *$"
)


def fee_named_by(passage: Passage, mention: Mention) -> str | None:
    """The fee that a mention names, unless it is only an aside such as "al netto della commissione"."""
    if mention.tags.isdisjoint(_SUBJECT_TAGS):
        return None
    if _INCIDENTAL.search(passage.source.folded[max(mention.start - 60, 0) : mention.start]):
        return None
    for tag in mention.tags:
        if tag in NAMED_FEES:
            return tag
    return next(fee for tag, fee in (_BY_PAYEE | _OTHERS).items() if tag in mention.tags)


def fees_in(passage: Passage, frame: Frame) -> list[str]:
    return list(dict.fromkeys(fee for mention in frame if (fee := fee_named_by(passage, mention))))


def _pick(fees: list[str]) -> str:
    """Of the depositary's fees, the one for calculating the unit value is the narrower."""
    return "nav_fee" if fees[0] == "depositary_fee" and "nav_fee" in fees[:2] else fees[0]


def speaks_of_fees(passage: Passage) -> bool:
    return passage.about(*FEE_TOPICS) or passage.in_paragraph("fee", "named_fee", "fixed_fee")


def _candidates(site: Site) -> list[list[str]]:
    passage = site.passage
    before, after = fees_in(passage, site.before), fees_in(passage, site.after)
    if site.own("oversight") and not any(fee in NAMED_FEES or fee == "nav_fee" for fee in before[:1] + after[:1]):
        return [["depositary_fee"]] if passage.under("depositary", "custody") else [before]
    if after[:1] == ["nav_fee"] and before[:1] == ["depositary_fee"]:
        return [after]
    if before[:1] == ["depositary_fee"] and not site.preceded_by("custody"):
        return [before[:1] if len(before) > 1 and before[1] != "nav_fee" else before]
    return [before, after]


def fee_of(site: Site) -> str | None:
    passage = site.passage
    if not speaks_of_fees(passage):
        return None
    if found := next(filter(None, _candidates(site)), None):
        return _pick(found)
    frames = site.frames()
    for frame in list(frames)[2:]:
        found = fees_in(passage, frame)
        if frame is not site.earlier and any(frame is heading for heading in passage.headings):
            if len(found) == 1:
                return found[0]
            break
        if found:
            return _pick(found)
    for sentence in passage.earlier(same_paragraph=False):
        if sentence.opens_paragraph and (found := fees_in(sentence, sentence.mentions)):
            return _pick(found)
    found = next(filter(None, (fees_in(passage, heading) for heading in passage.headings)), [])
    if found:
        return found[0] if len(found) == 1 else None
    return "management_fee" if passage.under("fee") and passage.under("manager") and passage.about("fund_fees", "fees") else None


def closeness(site: Site) -> Strength:
    """A figure whose own sentence names its fee outweighs one that only stands in the fee's clause."""
    passage = site.passage
    named = passage.is_cell or passage.introduced_with("fee", "named_fee", "fixed_fee", *_BY_PAYEE)
    return Strength.FIRM if named else Strength.WEAK
