"""How often and on which days the unit is valued, its launch value, and pricing errors."""

import re

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.mentions.calendar_figures import DAY_OF_YEAR
from regolario.extract.mentions.folding import fold
from regolario.extract.mentions.mention import DAYS, MONEY, NUMBER, Mention
from regolario.extract.outline.topics import FEE_TOPICS
from regolario.extract.rules.reading import FREQUENCIES, PERIOD_ADJECTIVES, Claims, flag, recognised, tag_of

_WEEKDAYS = {"lun": "monday", "mar": "tuesday", "mer": "wednesday", "gio": "thursday", "ven": "friday"}
_VALUED = ("unit_value", "nav_calculation", "valuation_day")
_FREQUENCY_TITLE = re.compile(r"periodicit|frequenza")
_CALCULATED_AND_PUBLISHED = re.compile(r"(?:calcolat|determinat)\w e pubblicat")
_BEFORE_ADJECTIVE = re.compile(r"(?:\be|calcolo|valorizzazione|:) +$")
_DETERMINED = re.compile(r"determin|valorizzat")
_OF_CALCULATION = re.compile(r" di (?:calcolo|valorizzazione|valutazione)")
_DISTRIBUTIVE = re.compile(r"ogni|ciascun|fine|tutti")
_ROLL = re.compile(r"giorno(?: \w+){0,5} (successiv|precedent)|ultimo giorno (?:lavorativo|di borsa)")
_BEFORE_DAY_NUMBER = re.compile(r"\b(?:giorno|il|giorni|del|al) +$")
_AND_THE_LAST = re.compile(r"\be l +ultimo")
_AT_LAUNCH = re.compile(r"\bprim[oi] (?:\w+ ){0,2}giorn|iniziale|avvio")
_FIRST_DAYS = re.compile(r"\bprim[ie] \w+(?: \(\w+\))? giorn")
_FOR_THE_FIRST = re.compile(r"\b(?:prim[ie]|per|per i|per almeno) +$")
_MONTH_END = 31
_REFUND_CEILING_EUR = 500
_LARGEST_ERROR_PCT = 2


def _is_of_the_unit_value(passage: Passage) -> bool:
    """Under its heading, or after a sentence on it, the unit value is just "il valore" or goes unsaid."""
    titled = passage.node.topic == "valuation" or any(m.is_a(*_VALUED) for m in passage.headings[0])
    titled = titled or ("il valore" in passage.text and passage.about("identity"))
    return (
        passage.has("accrued") and (titled or passage.in_paragraph(*_VALUED)) and not passage.has("nav_error")
    )


def _is_on_another_schedule(passage: Passage) -> bool:
    if passage.about(*FEE_TOPICS, "income", "liquidation", "governance") and not passage.about("valuation"):
        return True
    return passage.has("named_fee", "fee", "fixed_fee", "plan", "coupon", "distribution", "linked_funds")


def _is_titled_frequency(passage: Passage) -> bool:
    heading = passage.node.heading
    if passage.node.topic != "valuation" or heading is None:
        return False
    return bool(_FREQUENCY_TITLE.search(passage.source.folded, heading.start, heading.end))


def _verb(site: Site, labelled: bool) -> Mention | None:
    """What is done with this frequency."""
    verbs = ("accrued", "published", "nav_calculation")
    verb = next((m for m in site.before + site.earlier if m.is_a(*verbs, "valuation_day")), None)
    if verb or labelled:
        return verb
    return next((m for m in site.after if m.is_a(*verbs)), None)


def _is_also_calculated(site: Site) -> bool:
    return (
        site.passage.has("accrued")
        and not site.earlier
        and bool(_CALCULATED_AND_PUBLISHED.search(site.text_before()))
    )


def _times_the_valuation(site: Site) -> bool:
    passage, word = site.passage, site.mention
    titled = _is_titled_frequency(passage)
    labelled = passage.is_cell and any(
        m.is_a("nav_calculation", "unit_value") for frame in passage.headers for m in frame
    )
    if not (titled or labelled or passage.introduced_with(*_VALUED) or _is_of_the_unit_value(passage)):
        return False
    verb = _verb(site, labelled)
    if verb and verb.is_a("published") and not _is_also_calculated(site):
        return False
    if titled or labelled:
        return True
    adjective = word.is_a(*PERIOD_ADJECTIVES) and not passage.source.folded.startswith("su base", word.start)
    if adjective and not _BEFORE_ADJECTIVE.search(site.text_before(16)):
        return False
    return bool(verb or (passage.has("unit_value") and _DETERMINED.search(passage.text)))


def _only_names_days(site: Site) -> bool:
    """Neither "il 30 giugno di ogni anno" nor "ogni giorno di calcolo" says how often."""
    passage, word = site.passage, site.mention
    if word.is_a("every_year") and passage.has(DAY_OF_YEAR):
        return True
    return (
        word.is_a("every_day")
        and passage.source.folded.startswith(("ogni", "ciascun"), word.start)
        and bool(_OF_CALCULATION.match(site.text_after(20)))
    )


def _calendar(site: Site, how_often: str | None, days: tuple[int, ...]) -> Claims:
    passage = site.passage
    if passage.has("closed_days"):
        yield flag("nav_skips_closed_days", site)
    if how_often == "daily":
        return
    if how_often != "weekly":
        if days:
            yield flag("nav_month_days", site, days)
    elif weekdays := passage.find("weekday"):
        start = weekdays[0].start
        yield flag("nav_weekday", site, _WEEKDAYS[fold(passage.source.text[start : start + 3])])
    elif passage.has("last_day"):
        yield flag("nav_weekday", site, "friday")
    if roll := _ROLL.search(passage.text):
        yield flag("nav_roll", site, "following" if roll[1] == "successiv" else "preceding")


def frequency(site: Site) -> Claims:
    passage, word = site.passage, site.mention
    if _is_on_another_schedule(passage) or not _times_the_valuation(site) or _only_names_days(site):
        return
    value = tag_of(word, FREQUENCIES | PERIOD_ADJECTIVES)
    days = _month_days(site)
    if value == "monthly" and len(days) == 2 and not any(m.is_a("every_fortnight") for m in passage.mentions):
        value = "fortnightly"
    distributive = _DISTRIBUTIVE.match(passage.source.folded, word.start, word.end)
    firm = not distributive and passage.about("valuation", "identity")
    yield Claim("nav_frequency", value, site, Strength.FIRM if firm else Strength.WEAK, part="schedule")
    yield from _calendar(site, value, days)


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


def _is_day_of_month(folded: str, mention: Mention) -> bool:
    # A low ordinal, "il quinto giorno", counts working days instead.
    numbered = mention.unit == NUMBER or (mention.unit == DAYS and mention.ordinal and mention.value > 9)
    if not (numbered and 1 <= mention.value <= _MONTH_END):
        return False
    return bool(_BEFORE_DAY_NUMBER.search(folded[mention.start - 8 : mention.start]))


def _month_days(site: Site) -> tuple[int, ...]:
    passage = site.passage
    days = {int(m.value) for m in passage.mentions if _is_day_of_month(passage.source.folded, m)}
    dated = (m.value[1] for m in passage.mentions if m.unit == DAY_OF_YEAR)
    # "30 giugno" stands for the end of the month.
    days |= {_MONTH_END if day >= 30 else day for day in dated}
    if passage.has("last_day") or "fine mese" in passage.text or _AND_THE_LAST.search(passage.text):
        days.add(_MONTH_END)
    return tuple(sorted(days))


def _holds_value_unchanged(passage: Passage) -> bool:
    if not passage.has("unchanged") or passage.has("received"):
        return False
    return (
        passage.under(*_VALUED, "initial_value")
        or "quota" in passage.text
        or "giorni di calcolo" in passage.text
    )


def _is_about_launch(site: Site) -> bool:
    passage = site.passage
    if site.own("initial_value") or _holds_value_unchanged(passage):
        return True
    if passage.has("unit_value") and (passage.has("initial_value") or _AT_LAUNCH.search(passage.text)):
        return True
    if passage.about("valuation") and passage.has(MONEY) and _FIRST_DAYS.search(passage.text):
        return True
    listed = passage.lead_in is not None and passage.lead_in.has("initial_value")
    return listed and not passage.has("plan", "coupon", "certificate") and not passage.about(*FEE_TOPICS)


def launch_value(site: Site) -> Claims:
    passage = site.passage
    if not _is_about_launch(site) or (passage.has("plan") and not passage.has("unit_value")):
        return
    if site.mention.unit == MONEY:
        if passage.has("coupon", "distribution") and site.value < 1:
            yield recognised(site)
        elif not site.own("fixed_fee", "subscription") or site.own("initial_value", "unchanged"):
            yield Claim("initial_unit_value", site.value, site)
        return
    until_the_nth = site.mention.ordinal and site.value > 1 and site.bound == "max"
    if until_the_nth or _FOR_THE_FIRST.search(site.text_before(14)):
        yield Claim("initial_value_days", int(site.value), site)


def pricing_error(site: Site) -> Claims:
    passage = site.passage
    if site.mention.unit == MONEY:
        if passage.in_paragraph("refund") and passage.under("nav_error") and site.value < _REFUND_CEILING_EUR:
            yield Claim("nav_error_min_refund_eur", site.value, site)
    elif (
        (passage.has("nav_error") or (passage.under("nav_error") and passage.about("valuation")))
        and site.value <= _LARGEST_ERROR_PCT
        and not passage.has("named_fee")
        and not passage.about("policy")
    ):
        yield Claim("nav_error_threshold_pct", site.value, site)
