"""Figures that are no rule in force: examples, superseded rules and passing reductions."""

import re

from regolario.extract.binding.claim import Claim
from regolario.extract.binding.passage import Frame
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import CLASS, DATE
from regolario.extract.outline.topics import FEE_TOPICS

_UNTIL = re.compile(
    r"\b(?:(?:fino|sino) (?:a|al|all|alla data del|a tutto il)|anteriormente al|prima del|entro il"
    r"|dal.{5,28} al) +$"
)
_FOR_A_WHILE = re.compile(
    r"\b(?:per|ne[il]) (?:il |i )?(?:sol\w )?"
    r"(?:prim[oi] (?:\w+ )?(?:mesi|ann[oi]|esercizio)|(?:l +)?(?:sol\w )?(?:anno|esercizio) 20\d\d)"
)
_PAST_TENSE = re.compile(
    r"\b(?:er(?:a|ano)|[a-z]{3,}(?:ava|eva)(?:no)?)\b(?<!preleva)(?<!rileva)(?<!grava)(?<!ricava)(?<!eleva)"
    r"(?<!ottava)(?<!gravano)(?<!prelevano)(?<!rilevano)(?<!elevano)(?<!aggravano)(?<!riceva)(?<!ricevano)"
)
# For these an end date is part of the rule, not a sign that it is temporary.
_DATED_TERMS = (
    "exit_fee",
    "management_fee_offer",
    "distribution",
    "offer_",
    "end_date",
    "horizon",
    "effective",
    "approval",
    "borrowing",
)
_PRESENT = re.compile(r"\b(?:è|sono|ora|oggi|attualmente|invece|resta|viene|ma|mentre)\b|;")
_FORMER_FIGURE = re.compile(
    r"(?:[,(] ?(?:gia|prima|un tempo) (?:compres\w [a-z ]{0,25})?(?:de\w+|di|pari a\w*)"
    r"|\bnon e piu (?:pari a\w*|de\w+)) +$"
)
_IS_REPEALED = re.compile(r"[^()]{0,80}\) (?:e|sono) ")
_FOR_ONE_YEAR = re.compile(r"per tutto (?:il|l anno|l esercizio) 20\d\d")


def _clause_around(site: Site) -> tuple[int, int]:
    """The part of the sentence between semicolons, or the brackets, that hold the figure."""
    passage, folded = site.passage, site.passage.source.folded
    opening = folded.rfind("(", passage.start, site.mention.start)
    if opening > folded.rfind(")", passage.start, site.mention.start):
        return opening, site.mention.end
    stop = folded.find(";", site.mention.end, passage.end)
    start = max(folded.rfind(";", passage.start, site.mention.start), passage.start)
    return start, stop if stop >= 0 else passage.end


def _dates_of(site: Site, clause_start: int) -> Frame:
    """The figure's own dates, else the nearest earlier one of its clause, else those of its labels."""
    if own := [m for m in (*site.before, *site.after) if m.unit == DATE]:
        return own
    for m in site.earlier:
        if (
            m.unit == DATE
            and m.start >= clause_start
            and not site.passage.source.folded.startswith(")", m.end)
        ):
            return [m]
    return [m for frame in site.passage.headers for m in frame if m.unit == DATE]


def _limited_in_time(site: Site, clause_start: int) -> bool:
    folded = site.passage.source.folded
    if any(_UNTIL.search(folded[max(m.start - 45, 0) : m.start]) for m in _dates_of(site, clause_start)):
        return True
    if _FOR_ONE_YEAR.search(folded, clause_start, site.end):
        return True
    return bool(_FOR_A_WHILE.search(folded, site.start, site.end)) and site.passage.has("discount", "nil")


def _in_example(site: Site) -> bool:
    passage = site.passage
    cue = next((m for m in (*site.before, *site.earlier) if m.is_a("example", "hypothesis")), None)
    if cue is None:
        return False
    between = passage.source.folded[cue.end : site.mention.start]
    return passage.has("hypothesis") or not (")" in between or ";" in between or len(between) > 90)


def _is_marked_as_old(site: Site) -> bool:
    return bool(
        site.preceded_by("superseded")
        or site.preceded_by("instead", within=8)
        or site.followed_by("superseded", within=25)
        or any(m.is_a("temporary") for frame in site.passage.headers for m in frame)
    )


def _is_told_as_past(site: Site, start: int, end: int) -> bool:
    passage, source = site.passage, site.passage.source
    # A verb governs the figures that follow it until one in the present takes over.
    for verb in _PAST_TENSE.finditer(source.folded, min(start, site.start), site.mention.start):
        is_a_name = source.text[verb.start()].isupper() and verb.start() > passage.start
        governs = verb.start() >= site.start or not _PRESENT.search(
            source.text, verb.end(), site.mention.start
        )
        if governs and not is_a_name:
            return True
    if _FORMER_FIGURE.search(site.text_before(45)):
        return True
    stop = (
        passage.end
        if source.folded[start] == "(" and _IS_REPEALED.match(source.folded, site.mention.end)
        else end
    )
    return passage.has("repealed") and any(start <= m.start < stop for m in passage.find("repealed"))


def _is_temporary(site: Site, clause_start: int) -> bool:
    if site.own("temporary") or any(m.is_a("temporary") and m.start >= clause_start for m in site.earlier):
        return True
    if _limited_in_time(site, clause_start):
        return True
    lead_in = site.passage.lead_in
    return bool(lead_in and lead_in.text.endswith(":") and lead_in.has("temporary", "superseded", "repealed"))


def aside_of(site: Site, *, dated: bool = True) -> str:
    """Why the figure is not a term, or "". Without `dated`, an end date is part of the rule itself."""
    if site.passage.aside and site.passage.aside != "footnote":
        return site.passage.aside
    if _in_example(site):
        return "example"
    if _is_marked_as_old(site):
        return "superseded"
    if site.own("ordinary"):
        return ""
    start, end = _clause_around(site)
    if site.mention.unit != DATE and _is_told_as_past(site, start, end):
        return "superseded"
    return "temporary" if dated and _is_temporary(site, start) else ""


def in_force(site: Site, claims: list[Claim]) -> list[Claim]:
    """The claims, unless their figure is an aside: then it is only recognised."""
    dated = not any(claim.term.startswith(_DATED_TERMS) for claim in claims) and site.mention.unit != DATE
    reduced = site.behind("privileged") and not site.own(CLASS) and site.passage.about(*FEE_TOPICS)
    return [Claim("", None, site)] if reduced or aside_of(site, dated=dated) else claims
