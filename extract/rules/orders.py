"""Cut-offs, notice, settlement and the wait for payment."""

import re

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import DAYS, TIME
from regolario.extract.rules.reading import ORDERS, Claims, day_count, flag, present, recognised

_DAY_BEFORE = re.compile(r"[^.;]{0,12}?\b(?:del|dell) +giorno( lavorativo| di borsa aperta)?(?: \w+){0,3}? (?:precedente|antecedente|prima)\b")
_NEXT_DAY = re.compile(r"\bgiorno(?: \w+){0,4}? successivo")
_ANY_ORDER = re.compile(r"\b(?:tutt\w (?:le|gli) (?:operazioni|ordini|richieste|domande))\b")


def orders_meant(site: Site) -> list[str]:
    """The kinds of order that a deadline is for. A switch is described as a redemption and a subscription."""
    passage = site.passage
    if passage.node.topic == "switch" and not passage.is_cell:
        return ["switch"]
    if passage.node.topic in ("plan", "withdrawal") or site.own("withdrawal"):
        return []
    own = present(site.before, ORDERS) or present(site.after, ORDERS)
    if passage.node.topic in ORDERS and passage.node.topic not in own and len(own) == 1 and not site.own("order"):
        own = []
    if len(site.siblings) > 1 and site.after and (trailing := present(site.after, ORDERS)) and re.match(r"[^,;]{0,40}?\bper\b", site.text_after()):
        return trailing
    if own:
        return own
    frames = list(site.frames())[2:]
    if passage.node.topic in ORDERS and not passage.is_cell:
        frames = frames[:1]
    found = next(filter(None, (present(frame, ORDERS) for frame in frames)), [])
    return found or ([passage.node.topic] if passage.node.topic in ORDERS else [])


def _about_receipt(passage: Passage) -> bool:
    return passage.in_paragraph("received", "order", "reference_day", "notice") or passage.under("received") or (passage.is_cell and passage.has(*ORDERS))


def cutoff(site: Site) -> Claims:
    passage, before = site.passage, site.text_before(45)
    if re.search(r"\bdalle +(?:ore |h\.? )?(?:[\d.:,]+ alle (?:ore )?)?$", passage.source.folded[max(site.mention.start - 40, 0) : site.mention.start]) or site.own("side_business") or site.preceded_by("published", "depositary", within=40):
        yield recognised(site)
        return
    orders = orders_meant(site)
    if not orders or not _about_receipt(passage) or (passage.about("valuation") and not passage.has(*ORDERS)):
        return
    if re.search(r"prefestiv|semifestiv|vigili", site.text_before() + site.text_after()):
        return
    late = re.search(r"\b(?<!non )(?:dopo|oltre|successivamente a\w*) +(?:le +)?(?:ore +)?$", before)
    firm = passage.introduced_with("received") and not late and not site.own("raised")
    day_before = _DAY_BEFORE.match(site.text_after())
    for order in orders:
        yield Claim(f"{order}_cutoff", site.value, site, Strength.FIRM if firm else Strength.WEAK)
        if day_before:
            yield Claim(f"{order}_notice_days", 1, site)
            yield Claim(f"{order}_notice_day_kind", "working" if day_before[1] else "calendar", site)


def notice(site: Site) -> Claims:
    passage = site.passage
    ahead = re.match(r"(?: \w+){0,4}? (?:precedent|antecedent|prima\b|di anticipo|di preavviso)", site.text_after(50))
    continued = site.own("raised") and any(s.own("notice") for s in site.previous)
    if site.mention.ordinal and not ahead:
        return
    if not (ahead or continued or site.own("notice")) or site.own("side_business") or site.mention.unit != DAYS or not (_about_receipt(passage) or passage.has("notice")):
        return
    if passage.has("quick", "amendment", "distribution", "depositary") and not passage.has(TIME, "notice"):
        return
    if site.own("extend") or site.passage.under("extend") and site.own("notice") or (passage.has("extend") and site.bound == "max"):
        yield Claim("extended_notice_days", int(site.value), site)
    elif not (passage.in_paragraph("large") or passage.about("amendments", "liquidation", "income", "governance", "depositary")):
        for order in orders_meant(site):
            yield from day_count(f"{order}_notice_days", f"{order}_notice_day_kind", site)


def payment_wait(site: Site) -> Claims:
    passage = site.passage
    paying = passage.has("payment") or re.search(r"termine di (?:rimborso|regolamento)|rimborso (?:avviene|e effettuato|ha luogo|e eseguito|deve avvenire)|rimborsa\b|provvede al rimborso", passage.text)
    redeeming = passage.node.topic == "redemption" or (passage.under("redemption") and passage.node.topic != "switch")
    if not paying or not redeeming or passage.about("liquidation", "income", "withdrawal", "fund_fees", "investor_fees", "certificates"):
        return
    if passage.in_paragraph("large", "quick", "gate") and not passage.has("except") or site.preceded_by("suspension", "switch", "certificate") and not site.preceded_by("except"):
        return
    if site.bound != "max" and not passage.is_cell and not re.search(r"\b(?:nei|il|termine di|in) +$", site.text_before(14)):
        return
    usual = site.preceded_by("tendency", within=30)
    if usual:
        yield recognised(site)
        return
    yield from day_count("redemption_payment_days", "redemption_payment_day_kind", site)
    origin = site.followed_by("reference_day", "valuation_day", "received", "order")
    if origin:
        yield flag("redemption_payment_from", site, "receipt" if origin.is_a("received", "order") else "reference_day")


def settlement(site: Site) -> Claims:
    """At "giorno di regolamento", and in the sentence that times the second leg of a switch."""
    passage = site.passage
    days = next((m for m in site.after if m.unit == DAYS), None)
    count = int(days.value) if days else 1 if _NEXT_DAY.search(site.text_after()) else None
    if count is None:
        return
    if passage.node.topic == "switch":
        if site.mention.is_a("payment") and passage.has("subscription"):
            yield Claim("switch_settlement_days", count, site, Strength.WEAK, uses=[days] if days else [])
    elif site.mention.is_a("settlement") and passage.about("subscription") and "si intende" in passage.text:
        yield Claim("subscription_settlement_days", count, site, Strength.WEAK, uses=[days] if days else [])


def pricing_conditions(site: Site) -> Claims:
    if site.passage.has("reference_day"):
        yield flag("off_premises_suspension" if site.mention.is_a("off_premises") else "subscription_waits_for_value_date", site)
