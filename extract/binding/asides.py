"""Figures that are no rule in force: examples, superseded rules and passing reductions."""

import re

from regolario.extract.binding.site import Site

_UNTIL = re.compile(r"\b(?:fino|sino) (?:a|al|all|alla data del|a tutto il) +$|\banteriormente al +$|\bprima del +$")
_ABOUT_A_DATE = ("#date",)


def _limited_in_time(site: Site) -> bool:
    folded = site.passage.source.folded
    segment = max(folded.rfind(";", site.passage.start, site.mention.start), site.passage.start)
    dated = [m for m in (*site.before, *site.after) if m.is_a(*_ABOUT_A_DATE)]
    dated = dated or [m for m in site.earlier if m.is_a(*_ABOUT_A_DATE) and m.start >= segment][:1]
    dated = dated or [m for frame in site.passage.headers for m in frame if m.is_a(*_ABOUT_A_DATE)]
    for mention in dated:
        before = folded[max(mention.start - 45, 0) : mention.start]
        if _UNTIL.search(before) or re.search(r"\bdal.{5,28} al +$", before):
            return True
    return False


def aside_of(site: Site, *, dated: bool = True) -> str:
    """Why the figure is not a term, or "". Without `dated`, an end date is part of the rule itself."""
    passage = site.passage
    if passage.aside and passage.aside != "footnote":
        return passage.aside
    if example := next((m for m in (*site.before, *site.earlier) if "example" in m.tags), None):
        between = passage.source.folded[example.end : site.mention.start]
        if ")" not in between and ";" not in between and (len(between) < 90 or passage.has("hypothesis")):
            return "example"
    if site.preceded_by("superseded") or site.followed_by("superseded", within=25) or passage.has("repealed"):
        return "superseded"
    if any(m.is_a("superseded") for frame in passage.headers for m in frame):
        return "superseded"
    if site.own("temporary") or any(m.is_a("temporary") for m in site.earlier[-6:]):
        return "" if site.own("ordinary") else "temporary"
    if dated and _limited_in_time(site) and not site.own("ordinary"):
        return "temporary"
    lead_in = passage.lead_in
    if lead_in and lead_in.text.endswith(":") and lead_in.has("temporary", "superseded", "repealed"):
        return "temporary"
    return ""
