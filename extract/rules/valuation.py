"""How often and on which days the unit is valued, its launch value, and pricing errors."""

import re

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.mentions.folding import fold
from regolario.extract.mentions.mention import DAYS, MONEY, NUMBER
from regolario.extract.outline.topics import FEE_TOPICS
from regolario.extract.rules.reading import FREQUENCIES, PERIOD_ADJECTIVES, Claims, flag, recognised, tag_of

_WEEKDAYS = {"lun": "monday", "mar": "tuesday", "mer": "wednesday", "gio": "thursday", "ven": "friday"}
_VALUED = ("unit_value", "nav_calculation", "valuation_day")


def _is_of_the_unit_value(passage: Passage) -> bool:
    """Under its heading, or after a sentence on it, the unit value is just "il valore" or goes unsaid."""
    titled = passage.node.topic == "valuation" or any(m.is_a(*_VALUED) for m in passage.headings[0])
    titled = titled or ("il valore" in passage.text and passage.about("identity"))
    return (
        passage.has("accrued") and (titled or passage.in_paragraph(*_VALUED)) and not passage.has("nav_error")
    )


def frequency(site: Site) -> Claims:
    passage, word = site.passage, site.mention
    if (
        passage.about(*FEE_TOPICS, "income", "liquidation", "governance") and not passage.about("valuation")
    ) or passage.has("named_fee", "fee", "fixed_fee", "plan", "coupon", "distribution"):
        return
    titled = passage.node.topic == "valuation" and bool(
        re.search("periodicit|frequenza", passage.source.folded[slice(*passage.node.heading or (0, 0))])
    )
    labelled = passage.is_cell and any(
        m.is_a("nav_calculation", "unit_value") for frame in passage.headers for m in frame
    )
    if not (passage.introduced_with(*_VALUED) or titled or labelled or _is_of_the_unit_value(passage)):
        return
    verb = next(
        (
            m
            for m in site.before + site.earlier
            if m.is_a("accrued", "published", "nav_calculation", "valuation_day")
        ),
        None,
    )
    verb = verb or next(
        (m for m in site.after if not labelled and m.is_a("accrued", "published", "nav_calculation")), None
    )
    if (
        verb
        and verb.is_a("published")
        and not (
            passage.has("accrued")
            and not site.earlier
            and re.search(r"(?:calcolat|determinat)\w e pubblicat", site.text_before())
        )
    ):
        return
    adjective = word.is_a(*PERIOD_ADJECTIVES) and not passage.source.folded.startswith("su base", word.start)
    if adjective and not (
        labelled or titled or re.search(r"(?:\be|calcolo|valorizzazione|:) +$", site.text_before(16))
    ):
        return
    if not (
        verb
        or titled
        or labelled
        or (passage.has("unit_value") and re.search("determin|valorizzat", passage.text))
    ):
        return
    if (word.is_a("every_year") and passage.has("#day_of_year")) or (
        word.is_a("every_day")
        and passage.source.folded.startswith(("ogni", "ciascun"), word.start)
        and re.match(r" di (?:calcolo|valorizzazione|valutazione)", site.text_after(20))
    ):
        return
    value = tag_of(word, FREQUENCIES | PERIOD_ADJECTIVES)
    distributive = re.match(r"ogni|ciascun|fine|tutti", passage.source.folded[word.start : word.end])
    days = _month_days(site)
    if value == "monthly" and len(days) == 2 and not any(m.is_a("every_fortnight") for m in passage.mentions):
        value = "fortnightly"
    firm = not distributive and passage.about("valuation", "identity")
    yield Claim("nav_frequency", value, site, Strength.FIRM if firm else Strength.WEAK, part="schedule")
    if passage.has("closed_days"):
        yield flag("nav_skips_closed_days", site)
    if value == "weekly" and (weekday := passage.find("weekday")):
        yield flag(
            "nav_weekday", site, _WEEKDAYS[fold(passage.source.text[weekday[0].start : weekday[0].start + 3])]
        )
    elif value == "weekly" and passage.has("last_day"):
        yield flag("nav_weekday", site, "friday")
    elif value not in ("daily", "weekly") and days:
        yield flag("nav_month_days", site, days)
    if value != "daily" and (
        roll := re.search(
            r"giorno(?: \w+){0,5} (successiv|precedent)|ultimo giorno (?:lavorativo|di borsa)", passage.text
        )
    ):
        yield flag("nav_roll", site, "following" if roll[1] == "successiv" else "preceding")


def frequency_by_days(site: Site) -> Claims:
    """No adverb, only the days: "ogni venerdì", "al 30 giugno e al 31 dicembre"."""
    passage = site.passage
    if (
        site.position
        or not passage.has(*_VALUED)
        or not passage.about("valuation", "identity", "definitions")
        or passage.has("financial_year")
    ):
        return
    if site.mention.is_a("weekday"):
        if len(site.siblings) == 1:
            yield Claim("nav_frequency", "weekly", site, Strength.WEAK)
            yield flag(
                "nav_weekday",
                site,
                _WEEKDAYS[passage.source.folded[site.mention.start : site.mention.start + 3]],
            )
    elif value := {2: "half_yearly", 4: "quarterly"}.get(len(site.siblings)):
        yield Claim("nav_frequency", value, site, Strength.FIRM)
        yield flag("nav_month_days", site, _month_days(site))


def _month_days(site: Site) -> tuple[int, ...]:
    passage = site.passage
    days = {
        int(m.value)
        for m in passage.mentions
        if (m.unit == NUMBER or (m.unit == DAYS and m.ordinal and m.value > 9))
        and 1 <= m.value <= 31
        and re.search(r"\b(?:giorno|il|giorni|del|al) +$", passage.source.folded[m.start - 8 : m.start])
    }
    days |= {min(m.value[1] + (m.value[1] == 30), 31) for m in passage.mentions if m.unit == "#day_of_year"}
    return tuple(
        sorted(
            days
            | (
                {31}
                if passage.has("last_day")
                or "fine mese" in passage.text
                or re.search(r"\be l +ultimo", passage.text)
                else set()
            )
        )
    )


def launch_value(site: Site) -> Claims:
    passage = site.passage
    launch = site.own("initial_value") or (
        passage.has("unchanged")
        and not passage.has("received")
        and (
            passage.under("unit_value", "nav_calculation", "valuation_day", "initial_value")
            or "quota" in passage.text
            or "giorni di calcolo" in passage.text
        )
    )
    launch = launch or (
        passage.has("unit_value") and re.search(r"\bprim[oi] (?:\w+ ){0,2}giorn|iniziale|avvio", passage.text)
    )
    launch = launch or (
        passage.about("valuation")
        and passage.has(MONEY)
        and re.search(r"\bprim[ie] \w+(?: \(\w+\))? giorn", passage.text)
    )
    launch = launch or (passage.has("initial_value") and passage.has("unit_value"))
    if not launch and not (
        passage.lead_in
        and passage.lead_in.has("initial_value")
        and not passage.has("plan", "coupon", "certificate")
        and not passage.about(*FEE_TOPICS)
    ):
        return
    if passage.has("plan") and not passage.has("unit_value"):
        return
    if site.mention.unit == MONEY:
        if passage.has("coupon", "distribution") and site.value < 1:
            yield recognised(site)
        elif not site.own("fixed_fee", "subscription") or site.own("initial_value", "unchanged"):
            yield Claim("initial_unit_value", site.value, site)
    elif re.search(r"\b(?:prim[ie]|per|per i|per almeno) +$", site.text_before(14)) or (
        site.mention.ordinal and site.value > 1 and site.bound == "max"
    ):
        yield Claim("initial_value_days", int(site.value), site)


def pricing_error(site: Site) -> Claims:
    passage = site.passage
    if site.mention.unit == MONEY:
        if passage.in_paragraph("refund") and passage.under("nav_error") and site.value < 500:
            yield Claim("nav_error_min_refund_eur", site.value, site)
    elif (
        (passage.has("nav_error") or (passage.under("nav_error") and passage.about("valuation")))
        and site.value <= 2
        and not passage.has("named_fee")
        and not passage.about("policy")
    ):
        yield Claim("nav_error_threshold_pct", site.value, site)
