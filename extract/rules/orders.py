"""Cut-offs, notice, settlement and the wait for payment."""

import re

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import DAYS, TIME, Mention
from regolario.extract.rules.reading import ORDERS, Claims, day_count, flag, present, recognised

_DAY_BEFORE = re.compile(
    r"[^.;]{0,12}?\b(?:del|dell) +giorno( lavorativo| di borsa aperta)?(?: \w+){0,3}? (?:precede|antecede"
    r"|anteriore|prima\b)"
)
_OTHER_DEADLINE = re.compile(
    r"\w*(?: (?:de|a)\w* +| l[a ] ?| il )(?:scadenza|addebit|concambio|rata|assemblea|adunanza)|\w*[.;]"
)
_NEXT_DAY = re.compile(r"\bgiorno(?: \w+){0,4}? successivo")
_REQUEST_OF = re.compile(r"(?:domand|richiest|ordin|disposizion|istanz|operazion|istruzion)\w (?:di|d) +$")
_LISTED = re.compile(r"\)?(?:,| e| ed| o| e/o| nonche| \(| ?/){1,2} ?(?:(?:quell\w )?(?:di|d) +)?")
_FOR_CLOSE_BY = re.compile(r"[^,;]{0,30},? per\b")
_QUALIFIER_FOLLOWS = re.compile(r"[^,;]{0,40}?\b(?:per|se|quanto)\b")
_OPENING_HOURS = re.compile(r"\bdalle +(?:ore |h\.? )?(?:[\d.:,]+ alle (?:ore )?)?$")
_HALF_DAY = re.compile(r"prefestiv|semifestiv|vigili")
_TOO_LATE = re.compile(r"\b(?<!non )(?:dopo|oltre|successivamente a\w*) +(?:le +)?(?:ore +)?$")
_AHEAD = re.compile(
    r"(?: \w+){0,4}? (?:preced|anteced|anterior|prima\b|di anticipo|in anticipo|di preavviso)"
)
_PAYS_OUT = re.compile(
    r"termine di (?:rimborso|regolamento)"
    r"|rimborso (?:avviene|e effettuato|ha luogo|e eseguito|deve avvenire)|rimborsa\b|provvede al rimborso"
)
_WITHIN = re.compile(r"\b(?:nei|il|termine di|in) +$")
_TAKES_PLACE = re.compile(r"si intende|avviene|ha luogo|effettuato")
_NOT_ON_ORDERS = ("amendments", "liquidation", "income", "governance", "depositary", "policy")
_OTHER_PAYMENTS = ("liquidation", "income", "withdrawal", "fund_fees", "investor_fees", "certificates")
_MANAGER_MAY = re.compile(r"\b(?:sgr|societa|gestione|gestore) puo (?:convert|rimborsar)|d ufficio")


def _is_requested(folded: str, order: Mention) -> bool:
    return bool(_REQUEST_OF.search(folded[max(order.start - 22, 0) : order.start]))


def _named_orders(site: Site, frame: Frame) -> list[str]:
    """The orders in a frame; where it speaks of "domande di rimborso", only those."""
    folded = site.passage.source.folded
    words = sorted((m for m in frame if m.is_a(*ORDERS)), key=lambda m: m.start)
    first = next((m for m in words if _is_requested(folded, m)), None)
    if first is None:
        return present(words, ORDERS)
    listed = [first]
    for word in words[words.index(first) + 1 :]:
        if _LISTED.fullmatch(folded, listed[-1].end, word.start) or _is_requested(folded, word):
            listed.append(word)
    return present(listed, ORDERS)


def _own_orders(site: Site) -> list[str]:
    """The orders named next to the deadline: "le 13 per i rimborsi e le 15 per le sottoscrizioni"."""
    one_of_many = len(site.siblings) > 1
    trailing = present(site.after, ORDERS) if one_of_many else []
    if trailing and _QUALIFIER_FOLLOWS.match(site.text_after()):
        return trailing
    if leading := _named_orders(site, site.before):
        return leading
    if one_of_many or not site.before or site.followed_by("order") or _FOR_CLOSE_BY.match(site.text_after()):
        return _named_orders(site, site.after)
    return []


def _orders_in_context(site: Site) -> list[str]:
    passage, topic = site.passage, site.passage.node.topic
    if found := _named_orders(site, site.earlier):
        return found
    if found := present([m for frame in passage.headers for m in frame], ORDERS):
        return found
    for sentence in (*passage.earlier(same_paragraph=True), *passage.lead_ins()):
        if found := present(sentence.mentions, ORDERS):
            if "switch" in found and not sentence.has("order", TIME):
                return ["switch"]
            return [topic] if topic in found else found
    if topic in ORDERS:
        return [topic]
    return next(filter(None, (present(frame, ORDERS) for frame in (site.after, *passage.headings))), [])


def orders_meant(site: Site) -> list[str]:
    """The kinds of order that a deadline is for. A switch is described as a redemption and a subscription."""
    passage, topic = site.passage, site.passage.node.topic
    if topic == "switch" and not passage.is_cell:
        return ["switch"]
    of_a_plan = topic == "plan" and not passage.has("redemption", "switch")
    if topic == "withdrawal" or of_a_plan or site.own("withdrawal"):
        return []
    return present(site.paired, ORDERS) or _own_orders(site) or _orders_in_context(site)


def _about_receipt(passage: Passage) -> bool:
    return (
        passage.in_paragraph("received", "order", "reference_day", "notice")
        or passage.under("received")
        or "orari" in passage.text
        or (passage.is_cell and passage.has(*ORDERS))
    )


def _is_another_time(site: Site) -> bool:
    """Office hours, or the hour of something other than an order."""
    passage, start = site.passage, site.mention.start
    return bool(
        _OPENING_HOURS.search(passage.source.folded[max(start - 40, 0) : start])
        or site.own("side_business")
        or (passage.has("other_service") and not passage.has(*ORDERS))
        or site.preceded_by("published", "depositary", within=40)
    )


def cutoff(site: Site) -> Claims:
    passage = site.passage
    if _is_another_time(site):
        yield recognised(site)
        return
    orders = orders_meant(site)
    if not orders or not _about_receipt(passage) or (passage.about("valuation") and not passage.has(*ORDERS)):
        return
    if _HALF_DAY.search(site.text_before() + site.text_after()):
        return
    late = _TOO_LATE.search(site.text_before(45))
    firm = passage.introduced_with("received") and not late and not site.own("raised")
    day_before = _DAY_BEFORE.match(site.text_after())
    for order in orders:
        yield Claim(f"{order}_cutoff", site.value, site, Strength.FIRM if firm else Strength.WEAK)
        if day_before:
            yield Claim(f"{order}_notice_days", 1, site)
            yield Claim(f"{order}_notice_day_kind", "working" if day_before[1] else "calendar", site)


def _continues_notice(site: Site) -> bool:
    """An item in a list of notice periods, or "elevato a 10 giorni" after one."""
    passage = site.passage
    if passage.lead_in and passage.lead_in.has("notice") and site.mention.start - passage.start < 60:
        return True
    return bool(site.own("raised")) and any(s.own("notice") for s in site.previous)


def _is_notice(site: Site) -> bool:
    passage = site.passage
    if site.mention.unit != DAYS or site.followed_by("holding", within=3) or site.own("side_business"):
        return False
    explicit = passage.has(TIME, "notice")
    if ahead := _AHEAD.match(site.text_after(50)):
        if not explicit and _OTHER_DEADLINE.match(site.text_after(90), ahead.end()):
            return False
    elif site.mention.ordinal or not (_continues_notice(site) or site.own("notice")):
        return False
    if not (_about_receipt(passage) or passage.has("notice")):
        return False
    return explicit or not passage.has("quick", "amendment", "distribution", "depositary", "instalment")


def _is_extended(site: Site) -> bool:
    return bool(
        site.own("extend")
        or (site.passage.under("extend") and site.own("notice"))
        or (site.passage.has("extend") and site.bound == "max")
    )


def notice(site: Site) -> Claims:
    passage = site.passage
    if not _is_notice(site):
        return
    if _is_extended(site):
        yield Claim("extended_notice_days", int(site.value), site)
    elif _MANAGER_MAY.search(passage.text):
        yield recognised(site)
    elif not (passage.in_paragraph("large", "service") or passage.about(*_NOT_ON_ORDERS)):
        for order in orders_meant(site):
            yield from day_count(f"{order}_notice_days", f"{order}_notice_day_kind", site)


def _pays_a_redemption(passage: Passage) -> bool:
    if not (passage.has("payment") or _PAYS_OUT.search(passage.text)):
        return False
    topic = passage.node.topic
    redeeming = topic == "redemption" or (passage.under("redemption") and topic != "switch")
    return redeeming and not passage.about(*_OTHER_PAYMENTS)


def _is_payment_deadline(site: Site) -> bool:
    if site.mention.ordinal and site.value == 1 and not site.preceded_by("payment"):
        return False
    if site.preceded_by("suspension", "switch", "certificate", "unclaimed") and not site.preceded_by(
        "except"
    ):
        return False
    return site.bound == "max" or site.passage.is_cell or bool(_WITHIN.search(site.text_before(14)))


def payment_wait(site: Site) -> Claims:
    passage = site.passage
    if not (_pays_a_redemption(passage) and _is_payment_deadline(site)):
        return
    if site.preceded_by("tendency", within=30):
        yield recognised(site)
        return
    if passage.in_paragraph("large", "quick", "gate") and not passage.has("except"):
        if site.preceded_by("payment", within=70):
            yield Claim("redemption_payment_days", int(site.value), site, Strength.FALLBACK)
        return
    yield from day_count("redemption_payment_days", "redemption_payment_day_kind", site)
    if origin := site.followed_by("reference_day", "valuation_day", "received", "order"):
        counted_from = "receipt" if origin.is_a("received", "order") else "reference_day"
        yield flag("redemption_payment_from", site, counted_from)


def settlement(site: Site) -> Claims:
    """At "giorno di regolamento", and in the sentence that times the second leg of a switch."""
    passage, word = site.passage, site.mention
    days = next((m for m in site.after if m.unit == DAYS), None)
    if not days and not _NEXT_DAY.search(site.text_after()):
        return
    count, uses = (int(days.value), [days]) if days else (1, [])
    if passage.node.topic == "switch":
        if word.is_a("payment") and passage.has("subscription"):
            yield Claim("switch_settlement_days", count, site, Strength.WEAK, uses=uses)
    elif word.is_a("settlement") and passage.about("subscription") and _TAKES_PLACE.search(passage.text):
        yield Claim("subscription_settlement_days", count, site, Strength.WEAK, uses=uses)


def pricing_conditions(site: Site) -> Claims:
    passage = site.passage
    if site.mention.is_a("off_premises"):
        if passage.has("reference_day", "suspension"):
            yield flag("off_premises_suspension", site)
    elif passage.has("reference_day") or (passage.has(TIME) and passage.under("subscription")):
        yield flag("subscription_waits_for_value_date", site)
