"""Cut-offs, notice, settlement and the wait for payment."""

import re

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import DAYS, TIME
from regolario.extract.rules.reading import ORDERS, Claims, day_count, flag, present, recognised

_DAY_BEFORE = re.compile(
    r"[^.;]{0,12}?\b(?:del|dell) +giorno( lavorativo| di borsa aperta)?(?: \w+){0,3}? (?:precede|antecede|anteriore|prima\b)"
)
_OTHER_DEADLINE = re.compile(
    r"\w*(?: (?:de|a)\w* +| l[a ] ?| il )(?:scadenza|addebit|concambio|rata|assemblea|adunanza)|\w*[.;]"
)
_NEXT_DAY = re.compile(r"\bgiorno(?: \w+){0,4}? successivo")
_REQUEST_OF = re.compile(r"(?:domand|richiest|ordin|disposizion|istanz|operazion|istruzion)\w (?:di|d) +$")
_LISTED = re.compile(r"\)?(?:,| e| ed| o| e/o| nonche| \(| ?/){1,2} ?(?:(?:quell\w )?(?:di|d) +)?")


def _named_orders(site: Site, frame: Frame) -> list[str]:
    """The orders in a frame; where it speaks of "domande di rimborso", only those."""
    folded = site.passage.source.folded
    words = sorted((m for m in frame if m.is_a(*ORDERS)), key=lambda m: m.start)
    first = next((m for m in words if _REQUEST_OF.search(folded[max(m.start - 22, 0) : m.start])), None)
    if first is None:
        return present(words, ORDERS)
    listed = [first]
    for word in words[words.index(first) + 1 :]:
        if _LISTED.fullmatch(folded, listed[-1].end, word.start) or _REQUEST_OF.search(
            folded[max(word.start - 22, 0) : word.start]
        ):
            listed.append(word)
    return present(listed, ORDERS)


def orders_meant(site: Site) -> list[str]:
    """The kinds of order that a deadline is for. A switch is described as a redemption and a subscription."""
    passage, topic = site.passage, site.passage.node.topic
    if topic == "switch" and not passage.is_cell:
        return ["switch"]
    if (
        topic == "withdrawal"
        or (topic == "plan" and not passage.has("redemption", "switch"))
        or site.own("withdrawal")
    ):
        return []
    if dealt := present(site.paired, ORDERS):
        return dealt
    own = _named_orders(site, site.before) or (
        _named_orders(site, site.after)
        if site.siblings[1:]
        or not site.before
        or site.followed_by("order")
        or re.match(r"[^,;]{0,30},? per\b", site.text_after())
        else []
    )
    if (
        len(site.siblings) > 1
        and (trailing := present(site.after, ORDERS))
        and re.match(r"[^,;]{0,40}?\b(?:per|se|quanto)\b", site.text_after())
    ):
        return trailing
    if own:
        return own
    if found := _named_orders(site, site.earlier) or present(
        [m for frame in passage.headers for m in frame], ORDERS
    ):
        return found
    for sentence in (*passage.earlier(same_paragraph=True), *passage.lead_ins()):
        if found := present(sentence.mentions, ORDERS):
            return (
                ["switch"]
                if "switch" in found and not sentence.has("order")
                else [topic]
                if topic in found
                else found
            )
    if topic in ORDERS:
        return [topic]
    return present(site.after, ORDERS) or next(
        filter(None, (present(frame, ORDERS) for frame in passage.headings)), []
    )


def _about_receipt(passage: Passage) -> bool:
    return (
        passage.in_paragraph("received", "order", "reference_day", "notice")
        or passage.under("received")
        or "orari" in passage.text
        or (passage.is_cell and passage.has(*ORDERS))
    )


def cutoff(site: Site) -> Claims:
    passage, before = site.passage, site.text_before(45)
    if (
        re.search(
            r"\bdalle +(?:ore |h\.? )?(?:[\d.:,]+ alle (?:ore )?)?$",
            passage.source.folded[max(site.mention.start - 40, 0) : site.mention.start],
        )
        or site.own("side_business")
        or (passage.has("other_service") and not passage.has(*ORDERS))
        or site.preceded_by("published", "depositary", within=40)
    ):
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
    ahead = re.match(
        r"(?: \w+){0,4}? (?:preced|anteced|anterior|prima\b|di anticipo|in anticipo|di preavviso)",
        site.text_after(50),
    )
    if ahead and not passage.has(TIME, "notice") and _OTHER_DEADLINE.match(site.text_after(90), ahead.end()):
        return
    listed = passage.lead_in and passage.lead_in.has("notice") and site.mention.start - passage.start < 60
    continued = listed or (site.own("raised") and any(s.own("notice") for s in site.previous))
    if (site.mention.ordinal and not ahead) or site.followed_by("holding", within=3):
        return
    if (
        not (ahead or continued or site.own("notice"))
        or site.own("side_business")
        or site.mention.unit != DAYS
        or not (_about_receipt(passage) or passage.has("notice"))
    ):
        return
    if passage.has("quick", "amendment", "distribution", "depositary", "instalment") and not passage.has(
        TIME, "notice"
    ):
        return
    if (
        site.own("extend")
        or (site.passage.under("extend") and site.own("notice"))
        or (passage.has("extend") and site.bound == "max")
    ):
        yield Claim("extended_notice_days", int(site.value), site)
    elif not (
        passage.in_paragraph("large", "service")
        or passage.about("amendments", "liquidation", "income", "governance", "depositary")
    ):
        for order in orders_meant(site):
            yield from day_count(f"{order}_notice_days", f"{order}_notice_day_kind", site)


def payment_wait(site: Site) -> Claims:
    passage = site.passage
    paying = passage.has("payment") or re.search(
        r"termine di (?:rimborso|regolamento)|rimborso (?:avviene|e effettuato|ha luogo|e eseguito|deve avvenire)|rimborsa\b|provvede al rimborso",
        passage.text,
    )
    redeeming = passage.node.topic == "redemption" or (
        passage.under("redemption") and passage.node.topic != "switch"
    )
    if (
        not paying
        or (site.mention.ordinal and site.value == 1 and not site.preceded_by("payment"))
        or not redeeming
        or passage.about("liquidation", "income", "withdrawal", "fund_fees", "investor_fees", "certificates")
    ):
        return
    if site.preceded_by("suspension", "switch", "certificate") and not site.preceded_by("except"):
        return
    if (
        site.bound != "max"
        and not passage.is_cell
        and not re.search(r"\b(?:nei|il|termine di|in) +$", site.text_before(14))
    ):
        return
    if site.preceded_by("tendency", within=30):
        yield recognised(site)
        return
    if passage.in_paragraph("large", "quick", "gate") and not passage.has("except"):
        if site.preceded_by("payment", within=70):
            yield Claim("redemption_payment_days", int(site.value), site, Strength.FALLBACK)
        return
    yield from day_count("redemption_payment_days", "redemption_payment_day_kind", site)
    origin = site.followed_by("reference_day", "valuation_day", "received", "order")
    if origin:
        yield flag(
            "redemption_payment_from",
            site,
            "receipt" if origin.is_a("received", "order") else "reference_day",
        )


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
    elif (
        site.mention.is_a("settlement")
        and passage.about("subscription")
        and re.search("si intende|avviene|ha luogo|effettuato", passage.text)
    ):
        yield Claim("subscription_settlement_days", count, site, Strength.WEAK, uses=[days] if days else [])


def pricing_conditions(site: Site) -> Claims:
    passage = site.passage
    if site.mention.is_a("off_premises"):
        if passage.has("reference_day", "suspension"):
            yield flag("off_premises_suspension", site)
    elif passage.has("reference_day") or (passage.has(TIME) and passage.under("subscription")):
        yield flag("subscription_waits_for_value_date", site)
