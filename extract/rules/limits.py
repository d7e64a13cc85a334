"""Investment limits."""

import re
from decimal import Decimal

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import DURATIONS, NUMBER, PERCENT
from regolario.extract.outline.topics import DEALING_TOPICS, FEE_TOPICS
from regolario.extract.rules.assets import ASSETS, assets_of
from regolario.extract.rules.reading import Claims, flag, in_years, recognised
from regolario.schema import CATALOGUE

_FORBIDS = re.compile(
    r"(?:\besclus[oa]|\bvietat[oa]|\bnon (?:e (?:consentit|ammess|previst)\w|(?:puo )?invest\w+|detiene|acquista)) (?:l +(?:investimento|acquisto) )?(?:in |di )?(?:strumenti (?:finanziari )?(?:di natura )?|titoli )?$"
)


def _in_policy(site: Site) -> bool:
    passage = site.passage
    if passage.node.topic in FEE_TOPICS:
        holding = passage.has("invests", "borrowing") and passage.has(*ASSETS)
        return holding and not (passage.is_cell or passage.in_paragraph("fee", "named_fee", "linked_funds"))
    if passage.node.topic in (*DEALING_TOPICS, "valuation", "liquidation"):
        return False
    return (
        passage.about("policy")
        or passage.in_paragraph("invests", "borrowing", "derivatives", "duration")
        or passage.is_cell
        or (
            passage.has(*ASSETS)
            and not passage.has("fee", "named_fee")
            and passage.node.topic not in ("income", "governance", "amendments", "manager")
        )
    )


def _bounds(site: Site) -> list[tuple[str, Decimal]]:
    if site.mention.low is not None:
        return [("min", site.mention.low), ("max", site.value)]
    bound = site.bound
    if site.preceded_by("tendency", within=4) or (
        bound is None and site.preceded_by("tendency", "other_asset", within=14)
    ):
        return []
    if bound is None:
        earlier = [s.bound for s in site.previous]
        words = [m for p in site.passage.lead_ins() for m in p.find("at_most", "at_least", "limit_word")][-1:]
        bound = next(filter(None, earlier), None) or next(
            ("min" if m.is_a("at_least") else "max" for m in words), None
        )
    if bound == "below" and not site.passage.has("condition"):
        bound = "max"
    return [(bound, site.value)] if bound in ("min", "max") else []


def _public_issuer(site: Site) -> Claims:
    if site.bound == "above" and not site.behind("issue"):
        yield Claim("public_issuer_threshold_pct", site.value, site)
        issues = next(
            (
                m
                for m in site.passage.mentions
                if m.unit == NUMBER and site.passage.source.folded.startswith(" emissioni", m.end)
            ),
            None,
        )
        if issues:
            yield Claim("public_issuer_min_issues", int(issues.value), site)
    elif site.bound in ("max", "above") and site.behind("issue"):
        yield Claim("public_issue_max_pct", site.value, site)


def limit(site: Site) -> Claims:
    passage = site.passage
    if not _in_policy(site):
        return
    if (
        passage.has("issuer", "government")
        and passage.has("issue")
        and re.search(r"(?:sei|\d) emissioni", passage.text)
    ):
        yield from _public_issuer(site)
        return
    assets = assets_of(site)
    if site.own("each_class") and passage.previous:
        assets = [asset for asset in ("equity", "bond") if passage.previous.has(asset) or passage.has(asset)]
    if (
        passage.in_paragraph("offer_period")
        or (passage.has("horizon") and passage.has("following"))
        or (not assets and passage.under("degree"))
    ):
        yield recognised(site)
        return
    if assets == ["leverage"]:
        return
    if assets == ["borrowing"] and re.search(r"^ *de\w+ +(?:\w+ +){0,2}sottoscrizioni", site.text_after()):
        yield recognised(site)
        return
    for asset in assets:
        for bound, value in _bounds(site):
            term = f"{asset}_{bound}_pct"
            if term in CATALOGUE and (value or bound == "max"):
                narrowed = (
                    site.preceded_by("of_which")
                    or site.own("tendency")
                    or (site.own("funds") and asset != "funds")
                )
                yield Claim(term, value, site, Strength.WEAK if narrowed else Strength.FIRM)


def up_to_net_assets(site: Site) -> Claims:
    """ "Non superiore al valore complessivo netto" is a limit of 100%."""
    passage = site.passage
    direct = site.preceded_by("above", "at_most", "limit_word", within=14) or (
        site.preceded_by("above", within=50) and site.text_before().endswith(("il valore del ", ", il "))
    )
    if (
        direct
        and site.bound == "max"
        and site.mention.start > passage.start
        and passage.in_paragraph("derivatives")
        and not site.preceded_by(PERCENT, within=20)
        and not any(m.unit == PERCENT for m in site.before)
        and not site.preceded_by("borrowing")
    ):
        yield Claim("derivatives_max_pct", Decimal(100), site)


def duration(site: Site) -> Claims:
    subject = site.own("duration") or next((m for m in site.earlier if m.is_a("duration")), None)
    if not subject and not (
        site.passage.lead_in and site.passage.lead_in.has("duration") and not site.passage.is_cell
    ):
        return
    if site.preceded_by("horizon") or re.search(
        r"vita residua|scadenza (?:massima|non|inferiore)| a (?:meno |-)$", site.text_before(60)
    ):
        return
    unit = site.mention.unit if site.mention.unit in DURATIONS else "#years"
    if site.preceded_by("tendency", within=12):
        yield recognised(site)
        return
    from_negative = re.search(r"(?:tra|fra|da) (?:-|meno )\w+(?: anni)? (?:e|a) \+?$", site.text_before(30))
    for bound, value in [("max", site.value)] if from_negative else _bounds(site):
        if value or bound == "max":
            yield Claim(f"duration_{bound}_years", in_years(value, unit), site)


def average_rating(site: Site) -> Claims:
    passage = site.passage
    grade = re.search(
        r"(?i:almeno|non (?:è |può essere )?inferiore a\w{0,3})(?: pari a\w{0,2})? [\"“«]?((?i:investment grade)|[ABC]{1,3}[+-]?(?![a-z]))",
        passage.source.text[site.mention.end : passage.end],
    )
    if grade:
        yield flag("average_rating_min", site, grade[1].lower() if len(grade[1]) > 4 else grade[1])


def rating_rounding(site: Site) -> Claims:
    if site.passage.under("average_rating"):
        yield flag("average_rating_truncated", site)


def forbidden(site: Site) -> Claims:
    """ "È escluso l'investimento in azioni" is a limit of zero, unless a figure says otherwise."""
    if (
        _in_policy(site)
        and _FORBIDS.search(site.text_before(70))
        and re.match(r"(?:\.|;| e | ne |$)", site.text_after(5))
    ):
        yield Claim("equity_max_pct", Decimal(0), site, Strength.FALLBACK)
