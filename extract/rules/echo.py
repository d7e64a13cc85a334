"""Figures that only vary one already given: "per la Classe I tale importo è elevato a 100.000 euro"."""

import re
from dataclasses import replace

from regolario.extract.binding.claim import Claim
from regolario.extract.binding.site import WEIGHTLESS, Site
from regolario.extract.mentions.mention import CLASS, FUND

_REFERS_BACK = re.compile(
    r"\b(?:tal[ei]|dett[aeoi]|quest[aeoi]|predett[aeoi]|suddett[aeoi]|ess[aeoi]|invece)\b|\b(?:limite|soglia|termine|importo|misura|aliquota)\b"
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
}


def echoed(site: Site, read: list[Claim]) -> list[Claim]:
    """The claims of the figure that this one varies, with its own value and scope. `read` holds the claims so far."""
    passage = site.passage
    own = [*site.before, *site.after]
    if not (
        site.own(CLASS, FUND, "all_funds", "all_classes")
        or (passage.has("respectively") and passage.has(CLASS, FUND))
    ) or (passage.is_cell and not site.position):
        return []
    if not all(m.tags <= _NEUTRAL or m.unit for m in own) and not (site.own("raised") or site.paired):
        return []
    if not site.position and not (site.own("raised") or _REFERS_BACK.search(site.text_before())):
        return []
    recent = [passage.previous, *passage.earlier(same_paragraph=True)][:4]
    stating = next((p for p in recent if p and any(m.unit == site.mention.unit for m in p.mentions)), None)
    nearby = (passage, stating)
    models = [
        c
        for c in read[-40:]
        if c.term and c.site.passage in nearby and c.site.mention.unit == site.mention.unit
    ]
    figures = list(
        dict.fromkeys(
            c.site.mention
            for c in models
            if c.site.passage is models[-1].site.passage or c.site.passage is stating
        )
    )
    if passage.has("respectively") and len(earlier := [m for m in figures if m.start < passage.start]) == len(
        site.siblings
    ):
        model = earlier[site.position]
    elif figures and (
        site.position or len({c.term for c in models if c.value == c.site.value}) == 1 or len(figures) == 1
    ):
        model = figures[-1]
    else:
        return []
    return [
        replace(
            claim,
            value=type(claim.value)(site.value) if isinstance(claim.value, int) else site.value,
            site=site,
            scope=None,
            uses=[],
        )
        for claim in models
        if claim.site.mention is model and claim.value == model.value and claim.part is None
    ]
