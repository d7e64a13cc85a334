"""Which fee a figure or a word is about."""

import re
from itertools import pairwise

from regolario.extract.binding.claim import Strength
from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import MONEY, NIL, PERCENT, Mention
from regolario.extract.outline.topics import FEE_TOPICS

NAMED_FEES = (
    "management_fee",
    "performance_fee",
    "placement_fee",
    "entry_fee",
    "exit_fee",
    "switch_fee",
    "other_fee",
    "dilution",
)
_BY_PAYEE = {"nav_calculation": "nav_fee", "depositary": "depositary_fee", "custody": "depositary_fee"}
_OTHERS = {"other_cost": "other_fee", "fixed_fee": "fixed_fee", "fee_cap": "fee_cap"}
_SUBJECT_TAGS = frozenset((*NAMED_FEES, *_BY_PAYEE, *_OTHERS))
ORDER_FEES = {"subscription": "entry_fee", "redemption": "exit_fee", "switch": "switch_fee"}
_PHRASE = re.compile(
    r"(?:[^,;]|,(?=\d)|, (?=(?:per|a titolo|quale) ))*?"
    r"(?=,|;| e (?:il|la|un|una|gli|le|i|al|alla) | nonche |$)"
)
_ATTACHED = re.compile(r"(?: annui| all +anno| per anno)? (?:per (?!anno)|a titolo|quale|di |come )")
_INCIDENTAL = re.compile(
    r"\b(?:al (?:netto|lordo)|oltre|in aggiunta|comprensiv\w|inclusiv\w|comprende|include|"
    r"inclus\w|compres\w|dedott\w|esclus\w|"
    r"prima che|distint\w|divers\w|ammortamento|ristoro|eccezione|presso|tramite|a mezzo|rispetto|"
    r"ferm\w restando)"
    r"(?: +(?:anche|d\w{0,4}|a\w{0,3}|il|l[aeo]?|i|sol\w|stess\w|cost[oi]|compenso|spese|onere|per|"
    r"relativ\w|eventual\w|commission\w|provvigion\w))* *$"
)
_RUN_IN_LABEL = re.compile(r"[a-z ]{5,25}: ")
_OWN_CHARGE = re.compile(
    r"(?:\w{1,3} +)?(?:eventual\w )?(?:compens|cost|spes|oner|corrispettiv)\w "
    r"(?:da|per|d\w{1,4}|relativ\w|dovut\w|conness\w) "
)
_SMALLEST_SHARE_OF_EXCESS = 5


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


def coordinates_fees(passage: Passage) -> bool:
    """Whether the passage names fees side by side: "le commissioni di ingresso e di uscita"."""
    fees = passage.find("named_fee")
    return any(one.tags != other.tags and other.start - one.end < 25 for one, other in pairwise(fees))


def _pick(fees: list[str]) -> str:
    """Of the depositary's fees, the one for calculating the unit value is the narrower."""
    return "nav_fee" if fees[0] == "depositary_fee" and "nav_fee" in fees[:2] else fees[0]


def speaks_of_fees(passage: Passage) -> bool:
    return (
        passage.about(*FEE_TOPICS)
        or passage.in_paragraph("fee", "named_fee", "fixed_fee")
        or (
            passage.has("depositary", "nav_calculation")
            and passage.has("yearly")
            and not passage.about("policy")
        )
    )


def _candidates(site: Site) -> list[list[str]]:
    """The fees named in each place around the figure, the most telling place first."""
    passage, folded = site.passage, site.passage.source.folded
    reach = _PHRASE.match(folded, site.mention.end, site.end)
    attached = [m for m in site.after if reach and m.start < reach.end()]
    before, after = fees_in(passage, site.before), fees_in(passage, attached)
    if site.mention.unit == MONEY and not _ATTACHED.match(folded, site.mention.end):
        after = []
    nearest = before[:1] + after[:1]
    if site.own("oversight") and not any(fee in NAMED_FEES or fee == "nav_fee" for fee in nearest):
        return [["depositary_fee"]] if passage.under("depositary", "custody") else [before]
    if after[:1] == ["nav_fee"] and before[:1] == ["depositary_fee"]:
        return [after]
    if before[:1] == ["depositary_fee"] and not site.preceded_by("custody"):
        return [before[:1] if len(before) > 1 and before[1] != "nav_fee" else before]
    just_named = fees_in(passage, site.previous[0].before) if site.position and not site.paired else []
    return [
        before,
        after,
        just_named,
        fees_in(passage, site.earlier),
        _in_labels(site),
        fees_in(passage, site.after),
    ]


def _in_labels(site: Site) -> list[str]:
    """In a table of fees, "Gestione" or "Uscita" is title enough."""
    passage = site.passage
    label = _RUN_IN_LABEL.match(passage.text)
    run_in = [[m for m in passage.mentions if m.start < passage.start + label.end()]] if label else []
    frames = [site.paired] if site.paired else passage.headers or run_in
    if named := next(filter(None, (fees_in(passage, frame) for frame in frames)), None):
        return named
    if site.mention.unit != PERCENT and (not site.mention.is_a(NIL) or passage.under("fixed_fee")):
        return []
    titles = [
        tag.removeprefix("for_")
        for frame in frames
        for m in frame[:1]
        for tag in m.tags
        if tag.startswith("for_")
    ]
    announced = fees_in(passage, passage.lead_in.mentions) if passage.lead_in else []
    return [
        fee for fee in titles if fee in announced or len(announced) != 1 or fee not in ORDER_FEES.values()
    ][:1]


def _by_occasion(site: Site) -> str | None:
    """An unnamed fee goes by its order: "sui rimborsi è trattenuta una commissione" is an exit fee."""
    for passage in (site.passage, *site.passage.lead_ins()):
        if passage.has("named_fee", "fixed_fee"):
            break
        if passage.has("fee") and not passage.about("fund_fees"):
            order = next((tag for m in passage.mentions for tag in ORDER_FEES if tag in m.tags), None)
            if order or not passage.is_cell:
                return ORDER_FEES[order] if order and site.mention.unit != MONEY else None
    return None


def _introduces_several(site: Site, frame: Frame) -> bool:
    """Whether the frame is the lead-in of the rate's table, and names more fees than one."""
    lead_in = site.passage.lead_in
    if not lead_in or frame is not lead_in.mentions:
        return False
    return site.passage.is_cell and site.mention.unit == PERCENT and coordinates_fees(lead_in)


def _in_wider_frames(site: Site) -> str | None:
    passage = site.passage
    for frame in list(site.frames())[2:]:
        found = fees_in(passage, frame)
        if frame is not site.earlier and any(frame is heading for heading in passage.headings):
            if len(found) == 1:
                return found[0]
            break
        if found:
            return None if _introduces_several(site, frame) else _pick(found)
    return _fee_of_clause(passage)


def _fee_of_clause(passage: Passage) -> str | None:
    # An item that opens with a charge of its own does not go on about the item above.
    own_charge = passage.lead_in and _OWN_CHARGE.match(passage.text)
    for sentence in () if own_charge else passage.earlier(same_paragraph=False):
        if (sentence.opens_paragraph or passage.is_cell) and (found := fees_in(sentence, sentence.mentions)):
            return _pick(found)
    for heading in passage.headings:
        if found := fees_in(passage, heading):
            return found[0] if len(found) == 1 else None
    if not _pays_the_manager(passage):
        return None
    for_results = passage.in_paragraph("excess", "hurdle", "high_water_mark")
    return "performance_fee" if for_results else "management_fee"


def _pays_the_manager(passage: Passage) -> bool:
    return (
        passage.under("fee")
        and (passage.under("manager") or "alla societa" in passage.text)
        and passage.about("fund_fees", "fees")
    )


def fee_of(site: Site) -> str | None:
    if not speaks_of_fees(site.passage):
        return None
    large_rate = site.mention.unit == PERCENT and site.value >= _SMALLEST_SHARE_OF_EXCESS
    if large_rate and site.followed_by("excess", within=8):
        return "performance_fee"
    if found := next(filter(None, _candidates(site)), None):
        return _pick(found)
    return _by_occasion(site) or _in_wider_frames(site)


def closeness(site: Site) -> Strength:
    """A figure whose own sentence names its fee outweighs one that only stands in the fee's clause."""
    passage = site.passage
    named = passage.is_cell or passage.introduced_with("fee", "named_fee", "fixed_fee", *_BY_PAYEE)
    return Strength.FIRM if named else Strength.WEAK
