"""Whether a performance fee is due only when the unit value itself rose."""

import re

from regolario.extract.binding.claim import Claim
from regolario.extract.binding.site import Site
from regolario.extract.rules.performance import about_performance
from regolario.extract.rules.reading import Claims

_SAID_OF_EXCESS = re.compile(
    r"(?:differenz\w+|extra.?\w+|over.?performance|sovra\w+|scart[oi]|scostament[oi]|"
    r"benchmark|parametro|indice)"
    r"(?: (?:e|sia|risulti|risulta|nel periodo di riferimento|sono|siano|di rendimento|percentuale))* $"
)
_OWN_UNIT = re.compile(
    r"\bquot(?:[ae]|azione)\b|\bnav\b|valore unitario|\bprezzo\b|\bentramb[ei]\b"
    r"|(?:rendimento|performance|risultato|andamento) (?:\w+ )?(?:assolut|de\w+ (?:fondo|comparto|classe))"
)
_A_CONDITION = re.compile(
    r"\bdev(?:e|ono)\b|presuppo|occorre|necessari|richied|subordinat|condizion|requisit|"
    r"in presenza|\bsia(?:no)?\b"
    r"|\babbia\b|\brisulti\b|\bnon\b"
)
_DENIAL = re.compile(
    r"\bnon (?:\w+ ){0,2}?(?:dovut|prelev|applic|matur|spett|pag|"
    r"riscuot|percep|ha diritto|compet|addebit)|nessun caso"
)
_NEGATED = re.compile(r"\bnon +(?:\w+ +){0,7}$")
_NEW_CLAUSE = re.compile(r",? e |[,;]")
_CONCESSION_ENDED = re.compile(r"\banche\b.*\b(?:non|purche)\b")


def _is_of_the_unit(site: Site) -> bool:
    """Said of the fund's own return, and not of its lead on an index."""
    word, folded = site.mention, site.passage.source.folded
    adds_to = word.is_a("margin") and folded[word.start : word.end].split()[-1].startswith("d")
    if adds_to or folded.startswith(("scart", "differen"), word.start):
        return False
    if _SAID_OF_EXCESS.search(site.text_before(60)) or _SAID_OF_EXCESS.match(folded, word.end + 1):
        return False
    to_recover = site.followed_by("underperformance", within=25) and not _NEW_CLAUSE.match(site.text_after(4))
    compared = site.followed_by("incidental", within=3)
    against_index = compared and site.followed_by("index", "hurdle", within=25)
    if to_recover or against_index or site.preceded_by("underperformance", within=45):
        return False
    return bool(_OWN_UNIT.search(folded, site.start, site.end) or site.preceded_by("even_if"))


def _is_required(site: Site) -> bool:
    """Either "dovuta solo se positiva" or "non dovuta se negativa"."""
    passage, word = site.passage, site.mention
    opening = passage.lead_in if passage.lead_in and not passage.is_cell else None
    said = [m for sentence in filter(None, (opening, passage)) for m in sentence.mentions]
    denials = [m.start for m in said if m.is_a("nil")]
    denials += [passage.start + found.start() for found in _DENIAL.finditer(passage.text)]
    negated = _NEGATED.search(site.text_before()[-70:])
    negated_here = negated and not any(0 <= word.start - at <= len(negated[0]) for at in denials)
    falling = word.is_a("negative") != bool(negated_here)
    denied = any(falling or at < word.start for at in denials)
    conditional = any(m.is_a("only", "condition") for m in said) or _A_CONDITION.search(passage.text)
    return denied == falling and bool(conditional)


def needs_gain(site: Site) -> Claims:
    """At a word for rising or falling."""
    if not about_performance(site) or not _is_of_the_unit(site):
        return
    before = site.text_before()
    even_if_falling = site.mention.is_a("negative") and site.preceded_by("even_if")
    if even_if_falling and not _CONCESSION_ENDED.search(before):
        if not _DENIAL.search(before):
            yield Claim("performance_fee_needs_gain", False, site)
    elif _is_required(site):
        yield Claim("performance_fee_needs_gain", True, site)


def needs_gain_cell(site: Site) -> Claims:
    """At a "Sì" or "No" in a row such as "dovuta anche se la quota è diminuita"."""
    passage = site.passage
    answer = passage.text.strip()
    if answer in ("si", "no") and about_performance(site) and passage.has("unit_value", "unit_return"):
        if passage.has("negative") and passage.has("even_if"):
            yield Claim("performance_fee_needs_gain", answer == "no", site)
        elif passage.has("positive"):
            yield Claim("performance_fee_needs_gain", answer == "si", site)
