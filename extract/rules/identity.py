"""The kind of fund and its dates."""

import re

from regolario.extract.binding.claim import EVERYWHERE, Claim, Strength
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import CLASS, DATE, FUND, NUMBER
from regolario.extract.outline.topics import FEE_TOPICS
from regolario.extract.rules.reading import Claims, flag, recognised

_DATE_SUBJECTS = (
    "in_force",
    "approved",
    "set_up",
    "life",
    "horizon",
    "offer_period",
    "after_offer",
    "for_placement_fee",
)
_INVESTS_IN = re.compile(r"\binvest(?:e|ono|ire|it\w)\b|\baltr[oi] +$")
_EARLIER_TEXT = re.compile(
    r"originari|prima (?:versione|revisione)|sinistra|incorporazione|fusione|precedente|previgente|superat"
)
_HEAD = 2500
_PLAUSIBLE_YEARS = (2000, 2200)
_IS_A = re.compile(r"\b(?:e|sono) un?\b")
_IS_A_CLOSE_BY = re.compile(r"\b(?:e un|sono) +(?:\w+ +){0,6}$")
_UNITS_OF = re.compile(r"(?:parti|quote) di +(?:\w+ +){0,4}$|previst\w per gli $")
_SOME_FUND = re.compile(r"\b(?:a|per|di|da) un +$")
_FUND_NOUN = re.compile(r"(?:fondo|fia|tipo|mobiliare|immobiliare|forma)\b")
_RESERVED_TO_OTHERS = re.compile(r"\bclass[ei]\b|\bsi +$|\b(?:per i|ai|dei) (?:fondi|fia) $")
_FUND_JUST_BEFORE = re.compile(
    r"\b(?:fia|fond[oi]|apert[oi]|chius[oia]|alternativ[oi]|italian[oi]|mobiliar[ei]"
    r"|immobiliar[ei]),? +(?:(?:e|ed|di tipo|sono) +)?$"
)
_FUND_OR_UNITS = re.compile(r"fond[oi]|fia|quote|partecipazione")
_EXTENDED = re.compile(r"prorog|prolung")
_OPENS_ON = re.compile(
    r"\b(?:da\w{0,2}|tra(?: il| l)?|inizi\w+(?: il| l)?|apre(?: il| l)?|apertura:?|avvio(?: il)?) +$"
)
_CLOSES_ON = re.compile(
    r"\b(?:a|al|all|ed? (?:il|l)|(?:entro|oltre|tutto) (?:il|l)"
    r"|(?:termin|chiu|conclu|scad|fine|esaur|fissat)\w*(?: \w+){0,3}:?) +$"
)
_THIS_TEXT = re.compile(r"presente (?:regolamento|testo|versione)|\bil regolamento")
_BEFORE_YEAR = re.compile(r"\b(?:al|anno|nel|il|del) +$|^ *$")
_LAW_OF = re.compile(
    r"(?:legge|decreto|lgs\.?|provvedimento|d\.m\.|direttiva|regolamento \(ue\))[^,;]{0,30}$"
)
_FROM = re.compile(r"\bda\w{0,2} +$")
_UNTIL = re.compile(r"(?:fino|sino) a\w* +$")
_TEXT_WORD = re.compile(r"regolamento|testo|edizione|versione")
_CORPORATE_EVENT = re.compile(r"incorpora|fusione|denominazione|subentr|gestione")
_CURRENCY_SUBJECT = re.compile(r"(?:fond[oi]|compart[oi]|quot[ae]|\(nav\)),? +(?:e +|sono +)?$")
_OF_THE_MANAGER = re.compile(r"(?:durata|quella) della (?:sgr|societa)")
_THE_OTHERS = re.compile(r"\W*(?:mentre )?(?:tutte )?le (?:altre|restanti)\b")


def _describes_the_fund(site: Site) -> bool:
    passage = site.passage
    if passage.about("policy", *FEE_TOPICS) and not _IS_A.search(site.text_before(60)):
        return False
    return _is_in_head(site) or bool(_IS_A_CLOSE_BY.search(site.text_before(70)))


def _is_of_another_fund(site: Site) -> bool:
    return bool(
        site.preceded_by("register", within=60)
        or _INVESTS_IN.search(site.text_before())
        or _UNITS_OF.search(site.text_before(40))
        or _SOME_FUND.search(site.text_before(8))
        or site.preceded_by("incidental", within=8)
    )


def kind(site: Site) -> Claims:
    passage = site.passage
    if not _describes_the_fund(site) or _is_of_another_fund(site) or site.preceded_by("not", within=80):
        return
    if site.mention.is_a("ucits"):
        value = "ucits"
    elif shapes := passage.find("open_ended", "closed_ended"):
        if site.mention.is_a("closed_ended") and not _FUND_NOUN.search(site.text_before(60)):
            return
        value = "aif_open" if shapes[0].is_a("open_ended") else "aif_closed"
    else:
        return
    yield Claim("fund_kind", value, site, Strength.FIRM if passage.about("identity") else Strength.WEAK)


def _is_for_professionals(site: Site) -> bool:
    return bool(
        site.followed_by("professional", within=60)
        and _FUND_OR_UNITS.search(site.text_before(90))
        and not site.passage.about("policy")
    )


def reserved(site: Site) -> Claims:
    passage = site.passage
    if site.preceded_by(CLASS) or passage.has("ucits"):
        return
    if _INVESTS_IN.search(site.text_before()) or _RESERVED_TO_OTHERS.search(site.text_before(80)):
        return
    of_the_fund = _FUND_JUST_BEFORE.search(site.text_before(30)) and _describes_the_fund(site)
    if of_the_fund or _is_for_professionals(site):
        strength = Strength.FIRM if passage.about("identity") else Strength.WEAK
        yield Claim("reserved", not site.mention.is_a("not_reserved"), site, strength)


def _subject_of_date(site: Site) -> str | None:
    passage = site.passage
    own = [m for m in site.before if m.is_a(*_DATE_SUBJECTS)]
    if any(m.is_a("horizon") for m in own) or (not own and site.followed_by("horizon")):
        return "horizon"
    if any(m.is_a("offer_period") for m in own) and not own[0].is_a("approved", "set_up"):
        return "offer_period"
    if (
        len(own) > 1
        and own[0].is_a("approved")
        and own[1].is_a("set_up")
        and "approva" not in site.text_before()
    ):
        return "set_up"
    frames = [own, *passage.headers]
    if not site.earlier:
        label = [
            p.mentions
            for p in passage.earlier(same_paragraph=True)
            if p.opens_paragraph and p.end - p.start < 40 and not p.has(DATE)
        ]
        frames += [*label, passage.lead_in.mentions if passage.lead_in else [], *passage.headings[:1]]
    frames.append([m for m in site.earlier if m.is_a("offer_period", "life")])
    if not own and passage.has("offer_period") and passage.has("subscription"):
        return "offer_period"
    word = next((m for frame in frames for m in frame if m.is_a(*_DATE_SUBJECTS)), None)
    return next((tag for tag in _DATE_SUBJECTS if word and tag in word.tags), None)


def _offer_date(site: Site) -> Claims:
    before = site.text_before(40)
    if site.preceded_by("extend") or _EXTENDED.search(site.text_before(60)):
        yield recognised(site)
    elif _OPENS_ON.search(before):
        yield flag("offer_start_date", site, site.value)
    elif _CLOSES_ON.search(before) or site.passage.is_cell:
        yield Claim("offer_end_date", site.value, site)


def _is_in_head(site: Site) -> bool:
    passage = site.passage
    return passage.start - passage.source.extent.start < _HEAD or passage.about("identity")


def _is_of_this_text(site: Site) -> bool:
    return _is_in_head(site) or bool(_THIS_TEXT.search(site.passage.text))


def _dates_a_law(site: Site, subject: str | None) -> bool:
    if not _LAW_OF.search(site.text_before(50)):
        return False
    return not (subject == "approved" and "approvat" in site.text_before())


def _dates_the_offer(site: Site, subject: str | None) -> bool:
    if subject in ("offer_period", "for_placement_fee"):
        return True
    return site.passage.has("subscription") and site.passage.has("only") and site.bound == "max"


def _end_year(site: Site) -> Claims:
    earliest, latest = _PLAUSIBLE_YEARS
    if earliest < site.value < latest and _BEFORE_YEAR.search(site.text_before(8)):
        yield Claim("end_date", int(site.value), site)


def _end_date(site: Site) -> Claims:
    incidental = site.passage.about(*FEE_TOPICS, "income") or site.preceded_by("extend", within=70)
    if site.behind("financial_year") or _OF_THE_MANAGER.search(site.text_before(40)):
        yield recognised(site)
        return
    if (not incidental or site.preceded_by("except")) and not _FROM.search(site.text_before(8)):
        yield Claim("end_date", site.value, site, Strength.FIRM if _is_in_head(site) else Strength.WEAK)


def _effective_date(site: Site) -> Claims:
    passage = site.passage
    if passage.has("named_fee") or site.behind("horizon", "offer_period", "closes"):
        return
    if _UNTIL.search(site.text_before(12)):
        return
    of_the_text = passage.end - passage.start < 140 or _TEXT_WORD.search(passage.text)
    if of_the_text or not _CORPORATE_EVENT.search(passage.text):
        strength = Strength.FIRM if of_the_text else Strength.FALLBACK
        scope = None if site.own(FUND) and not _is_in_head(site) else EVERYWHERE
        yield Claim("effective_date", site.value, site, strength, scope=scope)


def _approval_date(site: Site) -> Claim:
    first_version = site.preceded_by("set_up") or _EARLIER_TEXT.search(site.text_before())
    strength = Strength.FALLBACK if first_version else Strength.FIRM
    return Claim("approval_date", site.value, site, strength, scope=EVERYWHERE)


def dated(site: Site) -> Claims:
    passage, subject = site.passage, _subject_of_date(site)
    if site.mention.unit == NUMBER:
        if subject == "life":
            yield from _end_year(site)
    elif _dates_a_law(site, subject):
        yield recognised(site)
    elif subject == "horizon":
        if passage.has("life", "closes"):
            yield Claim("horizon_end_date", site.value, site)
    elif _dates_the_offer(site, subject):
        if not passage.about(*FEE_TOPICS) or (passage.has("offer_period") and not passage.is_cell):
            yield from _offer_date(site)
    elif subject == "life":
        yield from _end_date(site)
    elif subject == "in_force" and _is_of_this_text(site):
        yield from _effective_date(site)
    elif subject == "approved" and _is_of_this_text(site):
        yield _approval_date(site)
    elif subject == "set_up":
        yield recognised(site)


def year_end(site: Site) -> Claims:
    if site.passage.has("financial_year") and site.preceded_by("closes") and not site.passage.has(DATE):
        yield flag("fiscal_year_end", site, "{:02}-{:02}".format(*site.value))


def currency(site: Site) -> Claims:
    text = site.passage.text
    defined = "valuta di denominazione de" in text and text.rstrip(". ").endswith("euro")
    if "euro" in text and (defined or _CURRENCY_SUBJECT.search(site.text_before(24))):
        yield flag("currency", site, "EUR")


def offer(site: Site) -> Claims:
    passage = site.passage
    if passage.has("subscription") and site.preceded_by("only", within=30):
        yield flag("offer_limited", site)
    elif site.preceded_by("extend", within=40) or site.followed_by("extend", within=60):
        yield flag("offer_extendable", site)


def amendment_notice(site: Site) -> Claims:
    passage = site.passage
    if not (
        passage.about("amendments")
        or (passage.in_paragraph("amendment") and passage.has("suspension", "takes_effect", "notice"))
    ):
        return
    adverse = passage.introduced_with("adverse")
    harmless = site.own("harmless") or _THE_OTHERS.match(site.text_before())
    if (harmless and not site.own("adverse")) or (passage.about("depositary", "governance") and not adverse):
        yield recognised(site)
    elif adverse or passage.has("suspension", "takes_effect", "notice"):
        firm = adverse and passage.has("suspension", "takes_effect", "notice")
        yield Claim("amendment_notice_days", int(site.value), site, Strength.FIRM if firm else Strength.WEAK)


def amendment_effects(site: Site) -> Claims:
    if site.passage.about("amendments") or site.passage.has("amendment"):
        if site.mention.is_a("at_once"):
            yield flag("amendment_favourable_at_once", site)
        elif site.passage.has("nil", "not"):
            yield flag("amendment_spares_holdings", site)
