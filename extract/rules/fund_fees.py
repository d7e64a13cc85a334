"""Management, depositary, NAV and placement fees."""

import re
from decimal import Decimal
from itertools import takewhile

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import CLASS, DAYS, FUND, NUMBER, PERCENT
from regolario.extract.rules.fee_subject import closeness, fee_named_by, fee_of, fees_in
from regolario.extract.rules.reading import (
    FREQUENCIES,
    NEXT_PERIODS,
    PERIOD_ADJECTIVES,
    Claims,
    flag,
    in_years,
    recognised,
    tag_of,
)

RECURRING = ("management_fee", "depositary_fee", "nav_fee")
_TIMES_A_YEAR = {"yearly": 1, "monthly": 12, "quarterly": 4, "half_yearly": 2, "daily": 365}
_RATE_NOUN = re.compile(
    r"(?:compens[oi]|commission[ei]|provvigion[ei]|aliquot[ae]|misur[ae]|percentual[ei]|espress\w)(?: massim\w| fiss\w| di gestione)*,? $"
)
_LARGEST_MONTHLY_RATE = Decimal("0.3")
_PLURAL = re.compile(r"\b(?:sono|vengono|maturano)\b")
_POINTS_AHEAD = re.compile(r"\b(?:seguono|seguenti|tabella|prospetto|di seguito)\b")
_FRACTION_OF = re.compile(r"(?:dodicesim[oi]|1/12|365\w*|quarto) +(?:\w+ +){0,3}$")
_THE_OTHER_CHARGES = re.compile(r"\b(?:altr|restant)[ie] (?:due |tre )?(?:oneri|costi|compensi|spese|voci)")


def periods_a_year(site: Site) -> int:
    """The period word next to the rate says what it is a rate of; one further off says when it is paid."""
    passage, periods = site.passage, tuple(_TIMES_A_YEAR)
    word = site.followed_by(*periods, within=3) or site.followed_by("yearly", within=45)
    word = word or next((m for frame in passage.headers for m in frame if m.is_a(*periods)), None)
    if not word and not _FRACTION_OF.search(site.text_before(40)):
        sentences = [
            passage,
            *([passage.lead_in] if passage.lead_in and not passage.find("named_fee") else []),
        ]
        of_the_fee = [
            m
            for sentence in sentences
            for m in sentence.find(*periods)
            if m.start < site.mention.start
            and (m.is_a("yearly") or _RATE_NOUN.search(passage.source.folded[max(m.start - 50, 0) : m.start]))
        ]
        word = site.preceded_by(*periods, within=15) or next(iter(of_the_fee), None)
        unpaid = [s for s in sentences if s.has("every_month", "monthly") and not s.has("paid", "accrued")]
        if not word and unpaid and site.mention.unit == PERCENT and site.value <= _LARGEST_MONTHLY_RATE:
            return _TIMES_A_YEAR["monthly"]
    return next((times for tag, times in _TIMES_A_YEAR.items() if word and tag in word.tags), 1)


def in_offer_period(site: Site) -> bool:
    for frame in (
        site.before,
        site.after,
        *site.passage.headers,
        [
            m
            for m in site.earlier
            if ";" not in site.passage.source.folded[m.end : site.mention.start]
            and m.end < site.siblings[0].mention.start
            and (site.own(CLASS, FUND) or len(site.siblings) == 1)
        ],
    ):
        if word := next((m for m in frame if m.is_a("offer_period", "after_offer")), None):
            until = site.passage.source.folded.startswith(("fino", "sino"), word.start)
            return (
                until
                or "offer_period" in word.tags
                and not re.search(
                    r"\b(?:dopo|termine|fine|chiusura)\b",
                    site.passage.source.folded[max(word.start - 22, 0) : word.start],
                )
            )
    return False


def depositary_part(site: Site) -> str | None:
    parts = [part for part in ("custody", "oversight") if site.own(part)]
    return parts[0] if len(parts) == 1 else None


def recurring_rate(site: Site, fee: str) -> Claims:
    times = periods_a_year(site)
    rate: Decimal = site.value * times
    strength = closeness(site) if times == 1 else Strength.WEAK
    shares = [other for other in site.siblings[site.position + 1 :][:9] if other.mention.unit == PERCENT]
    if fee == "management_fee" and in_offer_period(site):
        yield Claim("management_fee_offer_period_pct", rate, site, strength)
    elif (site.position and re.search(r"attualmente|effettiv|in concreto", site.text_before())) or (
        shares and shares[0].preceded_by("of_which") and not fees_in(site.passage, site.before)
    ):
        yield recognised(site)
    elif fee == "depositary_fee":
        if shares and shares[0].preceded_by("of_which"):
            rate -= sum(other.value * times for other in shares if fee_of(other) == "nav_fee")
        yield Claim("depositary_fee_pct", rate, site, strength, part=depositary_part(site))
    else:
        yield Claim(f"{fee}_pct", rate, site, strength)


def _floor_or_ceiling(site: Site) -> str | None:
    if site.bound is None:
        return "min" if site.behind("at_least", within=60) else None
    return "min" if site.bound in ("min", "below") else "max"


def recurring_amount(site: Site, fee: str) -> Claims:
    if fee == "nav_fee" and re.search(r"(?:ciascuna|ogni) classe", site.text_after(60)):
        yield Claim("nav_fee_extra_class_eur", site.value, site)
    elif (
        site.own("net_assets", "assets")
        and not site.own("yearly")
        and site.passage.has(PERCENT)
        and site.bound != "min"
    ):
        return
    elif (bound := _floor_or_ceiling(site)) and site.value >= 100:
        yield Claim(f"{fee}_{bound}_eur", site.value * periods_a_year(site), site)


def placement_rate(site: Site) -> Claims:
    yield Claim("placement_fee_pct", site.value, site, closeness(site))
    if base := tag_of(
        next(iter(site.passage.find("initial_value", "amount_paid")), None),
        {"initial_value": "initial_value", "amount_paid": "amount_paid"},
    ):
        yield flag("placement_fee_base", site, base)


def amortisation(site: Site) -> Claims:
    if (
        (site.own("amortised") or (site.passage.has("amortised") and site.position == 0))
        and fee_of(site) != "exit_fee"
        and not site.mention.ordinal
    ):
        yield Claim("placement_amortisation_years", in_years(site.value, site.mention.unit), site)


def _fees_meant(site: Site) -> list[str]:
    """ "La commissione di gestione e il compenso del depositario sono prelevati" speaks of two."""
    passage = site.passage
    opening = max(passage.source.folded.rfind(";", passage.start, site.mention.start), passage.start)
    earlier = [m for m in passage.mentions if opening <= m.start < site.mention.start]
    named = fees_in(passage, earlier)
    plural = _PLURAL.search(passage.source.folded, opening, site.mention.end)
    if len(named) > 1 and (
        plural or re.search(r"gestione\b.{0,20} e (?:da\w*|il) (?:costo|compenso)", passage.text)
    ):
        return named
    if not named and _THE_OTHER_CHARGES.search(passage.source.folded, opening, site.mention.start):
        return []
    if plural and not named and _POINTS_AHEAD.search(passage.text):
        below = passage.source.within(passage.end, passage.node.segments[-1].end)
        return fees_in(
            passage,
            [
                m
                for m in below
                if passage.source.text.find("\t", m.end, m.end + 120) >= 0
                or "\t" in passage.source.text[m.start - 40 : m.start]
            ],
        )
    if named and "nav_fee" not in named:
        return named[:1]
    return list(filter(None, [fee_of(site)]))


def payment_timing(site: Site) -> Claims:
    """At a word for paying or accruing: how often, and on which day."""
    paying = site.mention.is_a("paid")
    fees = [fee for fee in _fees_meant(site) if fee in RECURRING]
    if not fees or site.passage.has("linked_funds"):
        return
    mentions = site.passage.mentions
    place = mentions.index(site.mention)
    stop = next(
        (
            m.start
            for m in mentions[place + 1 :]
            if m.is_a("accrued" if paying else "paid")
            and m.start - site.mention.end > 4
            and not (paying and re.search(r"di +$", site.passage.source.folded[m.start - 4 : m.start]))
        ),
        site.passage.end,
    )
    after = [m for m in mentions[place + 1 : place + 25] if m.start < stop]
    after = list(takewhile(lambda m: fee_named_by(site.passage, m) in (None, *fees), after))
    adjacent = [m for m in after[:1] if m.start - site.mention.end < 4 and m.is_a(*PERIOD_ADJECTIVES)]
    adjacent += [
        m
        for m in after
        if m.is_a(*PERIOD_ADJECTIVES)
        and site.passage.source.folded.startswith("su base", m.start)
        and m.start - site.mention.end < 4
    ]
    found = next((m for m in [*adjacent, *after] if m.is_a(*FREQUENCIES) or m in adjacent), None)
    frequency = tag_of(found, FREQUENCIES | PERIOD_ADJECTIVES)
    if paying and not frequency:
        frequency = tag_of(next((m for m in after if m.is_a(*NEXT_PERIODS)), None), NEXT_PERIODS)
    for fee in fees:
        if frequency and not (paying and frequency == "daily"):
            yield Claim(f"{fee}_{'paid' if paying else 'accrual'}", frequency, site)
        if not paying and (base := next((m for m in after if m.is_a("net_assets", "average_assets")), None)):
            yield flag(
                f"{fee}_base", site, "average_net_assets" if base.is_a("average_assets") else "net_assets"
            )
        day = next((m for m in after if m.unit in (DAYS, NUMBER) and 1 <= m.value <= 31), None)
        if (
            paying
            and day
            and (day.unit == DAYS or site.passage.source.folded.endswith("giorno ", 0, day.start))
        ):
            yield Claim(f"{fee}_payment_day", int(day.value), site, Strength.WEAK, uses=[day])
            yield flag(f"{fee}_payment_day_kind", site, day.day_kind or "calendar")


def payment_column(site: Site) -> Claims:
    """A cell that holds only a frequency, under a heading about payment."""
    passage = site.passage
    if (
        passage.is_cell
        and len(passage.mentions) == 1
        and any(m.is_a("paid") for frame in passage.headers for m in frame)
    ):
        fee = fee_of(site)
        if fee in RECURRING:
            yield Claim(f"{fee}_paid", tag_of(site.mention, FREQUENCIES | PERIOD_ADJECTIVES), site)
