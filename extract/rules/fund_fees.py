"""Management, depositary, NAV and placement fees."""

import re
from decimal import Decimal

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import CLASS, FUND, PERCENT, Mention
from regolario.extract.rules.fee_subject import closeness, fee_of, fees_in
from regolario.extract.rules.reading import Claims, first_of, flag, in_years, recognised, tag_of

RECURRING = ("management_fee", "depositary_fee", "nav_fee")
_TIMES_A_YEAR = {"yearly": 1, "monthly": 12, "quarterly": 4, "half_yearly": 2, "daily": 365}
_RATE_NOUN = re.compile(
    r"(?:compens[oi]|commission[ei]|provvigion[ei]|aliquot[ae]|misur[ae]|percentual[ei]|espress\w)"
    r"(?: massim\w| fiss\w| di gestione)*,? $"
)
_LARGEST_MONTHLY_RATE = Decimal("0.3")
_FRACTION_OF = re.compile(r"(?:dodicesim[oi]|1/12|365\w*|quarto) +(?:\w+ +){0,3}$")
_AFTER_THE_END = re.compile(r"\b(?:dopo|termine|fine|chiusura)\b")
_AT_PRESENT = re.compile(r"attualmente|effettiv|in concreto")
_EACH_CLASS = re.compile(r"(?:ciascuna|ogni) classe")
_PLACEMENT_BASES = {"initial_value": "initial_value", "amount_paid": "amount_paid"}
_SMALLEST_BOUND_EUR = 100
# Above this a rate is some other fee, whatever stands next to it.
_LARGEST_SERVICE_RATE = Decimal("0.45")


def _period_before(site: Site, sentences: list[Passage]) -> Mention | None:
    """Just before the rate, or said of the fee itself: "commissione mensile"."""
    if word := site.preceded_by(*_TIMES_A_YEAR, within=15):
        return word
    folded = site.passage.source.folded
    words = (m for s in sentences for m in s.find(*_TIMES_A_YEAR) if m.start < site.mention.start)
    for word in words:
        if word.is_a("yearly") or _RATE_NOUN.search(folded[max(word.start - 50, 0) : word.start]):
            return word
    return None


def _looks_monthly(site: Site, sentences: list[Passage]) -> bool:
    """A small rate, where months are spoken of and payment is not."""
    small = site.mention.unit == PERCENT and site.value <= _LARGEST_MONTHLY_RATE
    return small and any(s.has("every_month", "monthly") and not s.has("paid", "accrued") for s in sentences)


def periods_a_year(site: Site) -> int:
    """The period word next to the rate says what it is a rate of; one further off says when it is paid."""
    if site.mention.is_yearly:
        return 1
    passage = site.passage
    word = (
        site.followed_by(*_TIMES_A_YEAR, within=3)
        or site.followed_by("yearly", within=45)
        or first_of(site.paired, *_TIMES_A_YEAR)
        or next((m for frame in passage.headers for m in frame if m.is_a(*_TIMES_A_YEAR)), None)
    )
    if not word and not _FRACTION_OF.search(site.text_before(40)):
        sentences = [passage]
        if passage.lead_in and not passage.find("named_fee"):
            sentences.append(passage.lead_in)
        word = _period_before(site, sentences)
        if not word and _looks_monthly(site, sentences):
            return _TIMES_A_YEAR["monthly"]
    return next((times for tag, times in _TIMES_A_YEAR.items() if word and tag in word.tags), 1)


def _shared_opening(site: Site) -> Frame:
    """The words before the sentence's first figure, where they hold for this one too."""
    if len(site.siblings) != 1 and not site.own(CLASS, FUND) and not site.passage.has("respectively"):
        return []
    folded = site.passage.source.folded
    return [
        m
        for m in site.earlier
        if ";" not in folded[m.end : site.mention.start] and m.end < site.siblings[0].mention.start
    ]


def in_offer_period(site: Site) -> bool:
    folded = site.passage.source.folded
    for frame in (site.before, site.after, *site.passage.headers, _shared_opening(site)):
        if word := first_of(frame, "offer_period", "after_offer"):
            if folded.startswith(("fino", "sino"), word.start):
                return True
            lead = folded[max(word.start - 22, 0) : word.start]
            return word.is_a("offer_period") and not _AFTER_THE_END.search(lead)
    return False


def depositary_part(site: Site) -> str | None:
    parts = [part for part in ("custody", "oversight") if site.own(part)]
    return parts[0] if len(parts) == 1 else None


def recurring_rate(site: Site, fee: str) -> Claims:
    times = periods_a_year(site)
    rate: Decimal = site.value * times
    strength = closeness(site) if times == 1 else Strength.WEAK
    shares = [other for other in site.siblings[site.position + 1 :][:9] if other.mention.unit == PERCENT]
    if fee != "management_fee" and rate > _LARGEST_SERVICE_RATE:
        return
    broken_down = shares and shares[0].preceded_by("of_which")
    current_rate = site.position and _AT_PRESENT.search(site.text_before())
    if fee == "management_fee" and in_offer_period(site):
        yield Claim("management_fee_offer_period_pct", rate, site, strength)
    elif current_rate or (broken_down and not fees_in(site.passage, site.before)):
        yield recognised(site)
    elif fee == "depositary_fee":
        if broken_down:
            rate -= sum(other.value * times for other in shares if fee_of(other) == "nav_fee")
        yield Claim("depositary_fee_pct", rate, site, strength, part=depositary_part(site))
    else:
        yield Claim(f"{fee}_pct", rate, site, strength)


def _floor_or_ceiling(site: Site) -> str | None:
    if site.bound is None:
        return "min" if site.behind("at_least", within=60) else None
    return "min" if site.bound in ("min", "below") else "max"


def _is_a_size_of_fund(site: Site) -> bool:
    """The amount bounds a band of assets to which a rate applies."""
    of_assets = site.own("net_assets", "assets") and not site.own("yearly")
    return bool(of_assets) and site.passage.has(PERCENT) and site.bound != "min"


def recurring_amount(site: Site, fee: str) -> Claims:
    if fee == "nav_fee" and _EACH_CLASS.search(site.text_after(60)):
        yield Claim("nav_fee_extra_class_eur", site.value, site)
    elif not _is_a_size_of_fund(site):
        bound = _floor_or_ceiling(site)
        if bound and site.value >= _SMALLEST_BOUND_EUR:
            yield Claim(f"{fee}_{bound}_eur", site.value * periods_a_year(site), site)


def placement_rate(site: Site) -> Claims:
    yield Claim("placement_fee_pct", site.value, site, closeness(site))
    if bases := site.passage.find(*_PLACEMENT_BASES):
        yield flag("placement_fee_base", site, tag_of(bases[0], _PLACEMENT_BASES))


def amortisation(site: Site) -> Claims:
    amortised = site.own("amortised") or (site.passage.has("amortised") and site.position == 0)
    if amortised and fee_of(site) != "exit_fee" and not site.mention.ordinal:
        yield Claim("placement_amortisation_years", in_years(site.value, site.mention.unit), site)
