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


def _describes_the_fund(site: Site) -> bool:
    passage = site.passage
    if passage.about("policy", *FEE_TOPICS) and not re.search(r"\b(?:e|sono) un?\b", site.text_before(60)):
        return False
    return (
        passage.about("identity")
        or passage.start - passage.source.extent.start < _HEAD
        or bool(re.search(r"\b(?:e un|sono) +(?:\w+ +){0,6}$", site.text_before(70)))
    )


def kind(site: Site) -> Claims:
    passage = site.passage
    if (
        not _describes_the_fund(site)
        or site.preceded_by("register", within=60)
        or _INVESTS_IN.search(site.text_before())
        or re.search(r"(?:parti|quote) di +(?:\w+ +){0,4}$|previst\w per gli $", site.text_before(40))
        or site.preceded_by("not", within=45)
        or re.search(r"\b(?:a|per|di|da) un +$", site.text_before(8))
        or site.preceded_by("incidental", within=8)
    ):
        return
    if site.mention.is_a("ucits"):
        value = "ucits"
    elif shape := next(iter(passage.find("open_ended", "closed_ended")), None):
        if site.mention.is_a("closed_ended") and not re.search(
            r"(?:fondo|fia|tipo|mobiliare|immobiliare|forma)\b", site.text_before(60)
        ):
            return
        value = "aif_open" if shape.is_a("open_ended") else "aif_closed"
    else:
        return
    yield Claim("fund_kind", value, site, Strength.FIRM if passage.about("identity") else Strength.WEAK)


def reserved(site: Site) -> Claims:
    passage = site.passage
    if (
        site.preceded_by(CLASS)
        or passage.has("ucits")
        or _INVESTS_IN.search(site.text_before())
        or re.search(r"\bclass[ei]\b|\bsi +$|\b(?:per i|ai|dei) (?:fondi|fia) $", site.text_before(80))
    ):
        return
    of_the_fund = re.search(
        r"\b(?:fia|fond[oi]|apert[oi]|chius[oia]|alternativ[oi]|italian[oi]|mobiliar[ei]|immobiliar[ei]),? +(?:(?:e|ed|di tipo|sono) +)?$",
        site.text_before(30),
    )
    if (of_the_fund and _describes_the_fund(site)) or (
        site.followed_by("professional", within=60)
        and re.search("fond[oi]|fia|quote|partecipazione", site.text_before(90))
        and not passage.about("policy")
    ):
        yield Claim(
            "reserved",
            not site.mention.is_a("not_reserved"),
            site,
            Strength.FIRM if passage.about("identity") else Strength.WEAK,
        )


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
    if site.preceded_by("extend") or re.search(r"prorog|prolung", site.text_before(60)):
        yield recognised(site)
    elif re.search(
        r"\b(?:da\w{0,2}|tra(?: il| l)?|inizi\w+(?: il| l)?|apre(?: il| l)?|apertura:?|avvio(?: il)?) +$",
        before,
    ):
        yield flag("offer_start_date", site, site.value)
    elif (
        re.search(
            r"\b(?:a|al|all|ed? (?:il|l)|(?:entro|oltre|tutto) (?:il|l)|(?:termin|chiu|conclu|scad|fine|esaur|fissat)\w*(?: \w+){0,3}:?) +$",
            before,
        )
        or site.passage.is_cell
    ):
        yield Claim("offer_end_date", site.value, site)


def dated(site: Site) -> Claims:
    passage, subject = site.passage, _subject_of_date(site)
    in_head = passage.start - passage.source.extent.start < _HEAD or passage.about("identity")
    of_this_text = in_head or re.search(
        r"presente (?:regolamento|testo|versione)|\bil regolamento", passage.text
    )
    if site.mention.unit == NUMBER:
        if (
            subject == "life"
            and 2000 < site.value < 2200
            and re.search(r"\b(?:al|anno|nel|il|del) +$|^ *$", site.text_before(8))
        ):
            yield Claim("end_date", int(site.value), site)
    elif re.search(
        r"(?:legge|decreto|lgs\.?|provvedimento|d\.m\.|direttiva|regolamento \(ue\))[^,;]{0,30}$",
        site.text_before(50),
    ) and not (subject == "approved" and "approvat" in site.text_before()):
        yield recognised(site)
    elif subject == "horizon":
        if passage.has("life", "closes"):
            yield Claim("horizon_end_date", site.value, site)
    elif subject in ("offer_period", "for_placement_fee") or (
        passage.has("subscription") and passage.has("only") and site.bound == "max"
    ):
        if not passage.about(*FEE_TOPICS) or (passage.has("offer_period") and not passage.is_cell):
            yield from _offer_date(site)
    elif (
        subject == "life"
        and not passage.about(*FEE_TOPICS, "income")
        and not site.preceded_by("extend", within=70)
    ) or (subject == "life" and site.preceded_by("except")):
        if not re.search(r"\bda\w{0,2} +$", site.text_before(8)):
            yield Claim("end_date", site.value, site, Strength.FIRM if in_head else Strength.WEAK)
    elif (
        subject == "in_force"
        and of_this_text
        and not passage.has("named_fee")
        and not site.behind("horizon", "offer_period", "closes")
    ):
        if not re.search(r"(?:fino|sino) a\w* +$", site.text_before(12)):
            of_the_text = passage.end - passage.start < 140 or re.search(
                "regolamento|testo|edizione|versione", passage.text
            )
            strength = Strength.FIRM if of_the_text else Strength.FALLBACK
            if of_the_text or not re.search("incorpora|fusione|denominazione|subentr|gestione", passage.text):
                yield Claim(
                    "effective_date",
                    site.value,
                    site,
                    strength,
                    scope=None if site.own(FUND) and not in_head else EVERYWHERE,
                )
    elif subject == "approved" and of_this_text:
        first_version = site.preceded_by("set_up") or _EARLIER_TEXT.search(site.text_before())
        yield Claim(
            "approval_date",
            site.value,
            site,
            Strength.FALLBACK if first_version else Strength.FIRM,
            scope=EVERYWHERE,
        )
    elif subject == "set_up":
        yield recognised(site)


def year_end(site: Site) -> Claims:
    if site.passage.has("financial_year") and site.preceded_by("closes") and not site.passage.has(DATE):
        yield flag("fiscal_year_end", site, "{:02}-{:02}".format(*site.value))


def currency(site: Site) -> Claims:
    subject = re.search(
        r"(?:fond[oi]|compart[oi]|quot[ae]|\(nav\)),? +(?:e +|sono +)?$", site.text_before(24)
    )
    if subject or (
        "valuta di denominazione de" in site.passage.text and site.passage.text.rstrip(". ").endswith("euro")
    ):
        if "euro" in site.passage.text:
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
    if (site.own("harmless") and not site.own("adverse")) or (
        passage.about("depositary", "governance") and not adverse
    ):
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
