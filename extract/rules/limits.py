"""Investment limits."""

import re
from decimal import Decimal

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import DURATIONS, NUMBER, PERCENT, YEARS
from regolario.extract.outline.topics import DEALING_TOPICS, FEE_TOPICS
from regolario.extract.rules.assets import ASSETS, assets_of
from regolario.extract.rules.reading import Claims, flag, in_years, recognised
from regolario.schema import CATALOGUE

_FORBIDS = re.compile(
    r"(?:\besclus[oa]|\bvietat[oa]|\bnon (?:e (?:consentit|ammess|previst)\w|(?:puo )?invest\w+|detiene"
    r"|acquista)) (?:l +(?:investimento|acquisto) )?(?:in "
    r"|di )?(?:strumenti (?:finanziari )?(?:di natura )?|titoli )?$"
)
_COUNT_OF_ISSUES = re.compile(r"(?:sei|\d) emissioni")
_OF_SUBSCRIPTIONS = re.compile(r"^ *de\w+ +(?:\w+ +){0,2}sottoscrizioni")
_NOT_A_DURATION = re.compile(r"vita residua|scadenza (?:massima|non|inferiore)| a (?:meno |-)$")
_FROM_NEGATIVE = re.compile(r"(?:tra|fra|da) (?:-|meno )\w+(?: anni)? (?:e|a) \+?$")
_LOWEST_GRADE = re.compile(
    r"(?i:almeno|non (?:è |può essere )?inferiore a\w{0,3})(?: pari a\w{0,2})? [\"“«]?"
    r"((?i:investment grade)|[ABC]{1,3}[+-]?(?![a-z]))"
)
_PHRASE_ENDS = re.compile(r"(?:\.|;| e | ne |$)")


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


def _inherited_bound(site: Site) -> str | None:
    """The bound of an earlier figure in the sentence, or of the words that lead in to the list."""
    if bound := next((s.bound for s in site.previous if s.bound), None):
        return bound
    words = [m for p in site.passage.lead_ins() for m in p.find("at_most", "at_least", "limit_word")]
    if not words:
        return None
    return "min" if words[-1].is_a("at_least") else "max"


def _bounds(site: Site) -> list[tuple[str, Decimal]]:
    if site.mention.low is not None:
        return [("min", site.mention.low), ("max", site.value)]
    if site.preceded_by("tendency", within=4):
        return []
    if site.bound is None and site.preceded_by("tendency", "other_asset", within=14):
        return []
    bound = site.bound or _inherited_bound(site)
    if bound == "below" and not site.passage.has("condition"):
        bound = "max"
    return [(bound, site.value)] if bound in ("min", "max") else []


def _public_issuer(site: Site) -> Claims:
    if site.bound == "above" and not site.behind("issue"):
        yield Claim("public_issuer_threshold_pct", site.value, site)
        folded = site.passage.source.folded
        numbers = (m for m in site.passage.mentions if m.unit == NUMBER)
        if issues := next((m for m in numbers if folded.startswith(" emissioni", m.end)), None):
            yield Claim("public_issuer_min_issues", int(issues.value), site)
    elif site.bound in ("max", "above") and site.behind("issue"):
        yield Claim("public_issue_max_pct", site.value, site)


def _is_no_standing_limit(site: Site, assets: list[str]) -> bool:
    """It holds only for a time, or defines a word such as "prevalente"."""
    passage = site.passage
    return (
        passage.in_paragraph("offer_period")
        or (passage.has("horizon") and passage.has("following"))
        or (not assets and passage.under("degree"))
    )


def _asset_limits(site: Site, asset: str) -> Claims:
    for bound, value in _bounds(site):
        term = f"{asset}_{bound}_pct"
        if term in CATALOGUE and (value or bound == "max"):
            through_funds = asset != "funds" and site.own("funds")
            narrowed = through_funds or site.preceded_by("of_which") or site.own("tendency")
            yield Claim(term, value, site, Strength.WEAK if narrowed else Strength.FIRM)


def limit(site: Site) -> Claims:
    passage = site.passage
    if not _in_policy(site):
        return
    if passage.has("issuer", "government") and passage.has("issue") and _COUNT_OF_ISSUES.search(passage.text):
        yield from _public_issuer(site)
        return
    assets = assets_of(site)
    if site.own("each_class") and passage.previous:
        assets = [asset for asset in ("equity", "bond") if passage.previous.has(asset) or passage.has(asset)]
    against_subscriptions = assets == ["borrowing"] and _OF_SUBSCRIPTIONS.search(site.text_after())
    if against_subscriptions or _is_no_standing_limit(site, assets):
        yield recognised(site)
    elif assets != ["leverage"]:
        for asset in assets:
            yield from _asset_limits(site, asset)


def up_to_net_assets(site: Site) -> Claims:
    """A limit of 100%, worded as "non superiore al valore complessivo netto"."""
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


def _is_of_duration(site: Site) -> bool:
    if site.own("duration") or any(m.is_a("duration") for m in site.earlier):
        return True
    lead_in = site.passage.lead_in
    return lead_in is not None and lead_in.has("duration") and not site.passage.is_cell


def duration(site: Site) -> Claims:
    if (
        not _is_of_duration(site)
        or site.preceded_by("horizon")
        or _NOT_A_DURATION.search(site.text_before(60))
    ):
        return
    if site.preceded_by("tendency", within=12):
        yield recognised(site)
        return
    unit = site.mention.unit if site.mention.unit in DURATIONS else YEARS
    bounds = [("max", site.value)] if _FROM_NEGATIVE.search(site.text_before(30)) else _bounds(site)
    for bound, value in bounds:
        if value or bound == "max":
            yield Claim(f"duration_{bound}_years", in_years(value, unit), site)


def average_rating(site: Site) -> Claims:
    passage = site.passage
    grade = _LOWEST_GRADE.search(passage.source.text[site.mention.end : passage.end])
    if grade:
        yield flag("average_rating_min", site, grade[1].lower() if len(grade[1]) > len("BBB-") else grade[1])


def rating_rounding(site: Site) -> Claims:
    if site.passage.under("average_rating"):
        yield flag("average_rating_truncated", site)


def forbidden(site: Site) -> Claims:
    """A limit of zero, unless a figure says otherwise: "è escluso l'investimento in azioni"."""
    if _in_policy(site) and _FORBIDS.search(site.text_before(70)) and _PHRASE_ENDS.match(site.text_after(5)):
        yield Claim("equity_max_pct", Decimal(0), site, Strength.FALLBACK)
