"""Figures that only vary one already given: "per la Classe I tale importo è elevato a 100.000 euro"."""

import re
from dataclasses import replace
from decimal import Decimal

from regolario.extract.binding.claim import Claim
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import WEIGHTLESS, Site
from regolario.extract.mentions.mention import CLASS, FUND, MONEY, Mention

_REFERS_BACK = re.compile(
    r"\b(?:tal[ei]|dett[aeoi]|quest[aeoi]|predett[aeoi]|suddett[aeoi]|ess[aeoi]|invece)\b"
    r"|\b(?:limite|soglia|termine|importo|misura|aliquota)\b"
)
_NEUTRAL = WEIGHTLESS | {
    CLASS,
    FUND,
    "respectively",
    "except",
    "only",
    "column_title",
    "relative_pronoun",
    "all_funds",
    "all_classes",
    "may",
    "invests",
    "unit_value",
    "threshold",
    "manager",
    "closes",
    "together",
}
CITATION = re.compile(
    r"(?:articolo|art\.|paragrafo|par\.|punto|sezione) ?((?:[\divx]+|[a-c])(?:\.[\divx]+)*)\b"
)
_WIDEST_RATIO = {MONEY: 10_000}
_USUAL_WIDEST_RATIO = 10
_RECENT_PASSAGES = 4
_RECENT_CLAIMS = 40


def with_value_at(site: Site, claim: Claim) -> Claim:
    value = int(site.value) if isinstance(claim.value, int) else site.value
    return replace(claim, value=value, site=site, scope=None, uses=[])


def could_vary(site: Site, claim: Claim) -> bool:
    """Whether the figure is of the same kind, side and order of size as the claim's."""
    model = claim.site.mention
    if model.unit != site.mention.unit or claim.value != model.value:
        return False
    if {claim.site.bound, site.bound} == {"min", "max"}:
        return False
    if not isinstance(site.value, Decimal) or not (site.value and model.value):
        return True
    ratio = max(site.value / model.value, model.value / site.value)
    return bool(ratio <= _WIDEST_RATIO.get(model.unit, _USUAL_WIDEST_RATIO))


def _reads_as_a_variation(site: Site) -> bool:
    """The figure is given for some funds or classes, and has no subject of its own."""
    passage = site.passage
    listed = passage.has("respectively") and passage.has(CLASS, FUND)
    if not (listed or site.own(CLASS, FUND, "all_funds", "all_classes")):
        return False
    if passage.is_cell and not site.position:
        return False
    if site.own("raised"):
        return True
    if not site.paired and not all(m.tags <= _NEUTRAL or m.unit for m in (*site.before, *site.after)):
        return False
    follows_its_like = any(other.mention.unit == site.mention.unit for other in site.previous)
    return follows_its_like or bool(_REFERS_BACK.search(site.text_before()))


def continues_a_list(site: Site) -> bool:
    """The figure follows one like it with nothing but names of its own: "il 4% per la A e il 2% per la W"."""
    if not site.position or site.paired:
        return False
    if site.preceded_by("raised", within=3):
        return True
    last = site.previous[0]
    if last.mention.is_yearly or site.own("monthly", "quarterly", "half_yearly"):
        return False
    return last.mention.unit == site.mention.unit and bool(last.own(CLASS, FUND)) and last.bound == site.bound


def _figure_varied(site: Site, models: list[Claim], stating: Passage | None) -> Mention | None:
    passage = site.passage
    sources = (models[-1].site.passage, stating)
    figures = list(dict.fromkeys(c.site.mention for c in models if c.site.passage in sources))
    if passage.has("respectively"):
        earlier = [m for m in figures if m.start < passage.start]
        if len(earlier) == len(site.siblings):
            return earlier[site.position]
    one_term = len({c.term for c in models if c.value == c.site.value}) == 1
    return figures[-1] if site.position or one_term or len(figures) == 1 else None


def echoed(site: Site, read: list[Claim]) -> list[Claim]:
    """The claims, among those `read` so far, of the figure that this one varies, with its own value."""
    if not _reads_as_a_variation(site):
        return []
    passage, unit = site.passage, site.mention.unit
    recent = [passage.previous, *passage.earlier(same_paragraph=True)][:_RECENT_PASSAGES]
    stating = next((p for p in recent if p and any(m.unit == unit for m in p.mentions)), None)
    models = [
        c
        for c in read[-_RECENT_CLAIMS:]
        if c.term and c.site.passage in (passage, stating) and c.site.mention.unit == unit
    ]
    figure = _figure_varied(site, models, stating) if models else None
    return [
        with_value_at(site, claim)
        for claim in models
        if claim.site.mention is figure and claim.part is None and could_vary(site, claim)
    ]
