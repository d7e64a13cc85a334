"""Figures that are no rule in force: examples, superseded rules and passing reductions."""

import re

from regolario.extract.binding.claim import Claim
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import CLASS, DATE
from regolario.extract.outline.topics import FEE_TOPICS

_UNTIL = re.compile(
    r"\b(?:(?:fino|sino) (?:a|al|all|alla data del|a tutto il)|anteriormente al|prima del|entro il|dal.{5,28} al) +$"
)
_FOR_A_WHILE = re.compile(
    r"\b(?:per|ne[il]) (?:il |i )?(?:sol\w )?(?:prim[oi] (?:\w+ )?(?:mesi|ann[oi]|esercizio)|(?:l +)?(?:sol\w )?(?:anno|esercizio) 20\d\d)"
)
_PAST_TENSE = re.compile(
    r"\b(?:er(?:a|ano)|[a-z]{3,}(?:ava|eva)(?:no)?)\b(?<!preleva)(?<!rileva)(?<!grava)(?<!ricava)(?<!eleva)(?<!ottava)(?<!gravano)(?<!prelevano)(?<!rilevano)(?<!elevano)(?<!aggravano)(?<!riceva)(?<!ricevano)"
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


def _clause_around(site: Site) -> tuple[int, int]:
    """The part of the sentence between semicolons, or the brackets, that hold the figure."""
    passage, folded = site.passage, site.passage.source.folded
    opening = folded.rfind("(", passage.start, site.mention.start)
    if opening > folded.rfind(")", passage.start, site.mention.start):
        return opening, site.mention.end
    stop = folded.find(";", site.mention.end, passage.end)
    return max(
        folded.rfind(";", passage.start, site.mention.start), passage.start
    ), stop if stop >= 0 else passage.end


def _limited_in_time(site: Site) -> bool:
    folded, (start, _) = site.passage.source.folded, _clause_around(site)
    dated = [m for m in (*site.before, *site.after) if m.unit == DATE]
    dated = (
        dated
        or [
            m
            for m in site.earlier
            if m.unit == DATE and m.start >= start and not folded.startswith(")", m.end)
        ][:1]
    )
    dated = dated or [m for frame in site.passage.headers for m in frame if m.unit == DATE]
    if any(_UNTIL.search(folded[max(m.start - 45, 0) : m.start]) for m in dated):
        return True
    return bool(_FOR_A_WHILE.search(folded, site.start, site.end)) and site.passage.has("discount", "nil")


def _in_example(site: Site) -> bool:
    passage = site.passage
    cue = next((m for m in (*site.before, *site.earlier) if m.is_a("example", "hypothesis")), None)
    if cue is None:
        return False
    between = passage.source.folded[cue.end : site.mention.start]
    return passage.has("hypothesis") or not (")" in between or ";" in between or len(between) > 90)


def aside_of(site: Site, *, dated: bool = True) -> str:
    """Why the figure is not a term, or "". Without `dated`, an end date is part of the rule itself."""
    passage, (start, end) = site.passage, _clause_around(site)
    if passage.aside and passage.aside != "footnote":
        return passage.aside
    if _in_example(site):
        return "example"
    labels = [m for frame in passage.headers for m in frame]
    if (
        site.preceded_by("superseded")
        or site.preceded_by("instead", within=8)
        or site.followed_by("superseded", within=25)
        or any(m.is_a("temporary") for m in labels)
    ):
        return "superseded"
    if site.own("ordinary"):
        return ""
    if site.mention.unit != DATE and _PAST_TENSE.search(
        passage.source.folded, site.start, site.mention.start
    ):
        return "superseded"
    if (
        passage.has("repealed")
        and any(m.is_a("repealed") and start <= m.start < end for m in passage.mentions)
        and site.mention.unit != DATE
    ):
        return "superseded"
    if site.own("temporary") or any(m.is_a("temporary") and m.start >= start for m in site.earlier):
        return "temporary" if dated else ""
    if dated and _limited_in_time(site):
        return "temporary"
    lead_in = passage.lead_in
    return (
        "temporary"
        if dated
        and lead_in
        and lead_in.text.endswith(":")
        and lead_in.has("temporary", "superseded", "repealed")
        else ""
    )


def in_force(site: Site, claims: list[Claim]) -> list[Claim]:
    """The claims, unless their figure is an aside: then it is only recognised."""
    dated = not any(claim.term.startswith(_DATED_TERMS) for claim in claims) and site.mention.unit != DATE
    reduced = site.behind("privileged") and not site.own(CLASS) and site.passage.about(*FEE_TOPICS)
    return [Claim("", None, site)] if reduced or aside_of(site, dated=dated) else claims
