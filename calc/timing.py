"""When an order counts as received, when it is priced, and whether the fund takes it then."""

from datetime import date, datetime
from typing import Literal, NamedTuple

from regolario.calc.days import DAY, add_days, is_open, roll
from regolario.calc.valuation import describe_valuation, next_valuation
from regolario.calc.worksheet import Worksheet
from regolario.schema.typed import ITALY

OrderKind = Literal["subscription", "redemption", "switch"]


class Arrival(NamedTuple):
    """The day an order came, the day it counts as received, and the first day that its notice allows."""

    came: date
    received: date
    earliest: date


def show(day: date) -> str:
    return f"{day:%a} {day.isoformat()}"


def day_kind(sheet: Worksheet, name: str) -> str:
    kind: str = sheet.get(name) or sheet.convention("days")
    return kind


def arrival(sheet: Worksheet, kind: OrderKind, when: date | datetime) -> Arrival:
    """A moment without a time zone is in Italian time; a day alone is taken to be in time."""
    if kind == "switch" and not sheet.found("switch_cutoff") and not sheet.found("switch_notice_days"):
        sheet.optional("switch_cutoff", "the timing of redemptions is used")
        kind = "redemption"
    came, late = _against_cutoff(sheet, f"{kind}_cutoff", when)
    notice = sheet.get(f"{kind}_notice_days") or 0
    counted = day_kind(sheet, f"{kind}_notice_day_kind") if notice else "working"
    received = came + DAY if late else came
    if counted == "working":
        received = roll(received)
    if received != came:
        why = "after the cut-off" if late and is_open(came) else f"{show(came)} is not a working day"
        sheet.step("Counts as received", f"{why}: {show(received)}", f"{kind}_cutoff")
    earliest = add_days(received, notice, counted)
    if notice:
        sheet.step(
            "Notice", f"{show(received)} + {notice} {counted} days = {show(earliest)}", f"{kind}_notice_days"
        )
    return Arrival(came, received, earliest)


def _against_cutoff(sheet: Worksheet, name: str, when: date | datetime) -> tuple[date, bool]:
    if not isinstance(when, datetime):
        sheet.assume("received", "No time of day was given: the order is taken to arrive before the cut-off.")
        if sheet.peek(name):
            sheet.cite(name)
        return when, False
    moment = when.astimezone(ITALY) if when.tzinfo else when
    cutoff = sheet.get(name) if sheet.found(name) else sheet.need(name)
    if cutoff is None:
        sheet.cite(name)
        return moment.date(), False
    late = moment.time() > cutoff
    clock = moment.time().isoformat("auto" if moment.second or moment.microsecond else "minutes")
    verdict = f"is after {cutoff:%H:%M}" if late else f"is not after {cutoff:%H:%M}"
    sheet.step("Cut-off", f"{show(moment.date())} {clock} Italian time {verdict}", name)
    return moment.date(), late


def reference_day(sheet: Worksheet, earliest: date) -> date:
    day = next_valuation(sheet, earliest)
    check_fund_lives(sheet, day)
    sheet.step(
        "Reference day",
        f"first {describe_valuation(sheet)} valuation from {show(earliest)}: {show(day)}",
        "nav_frequency",
    )
    return day


def last_day_of_life(end: date | int | None) -> date:
    return date(end, 12, 31) if isinstance(end, int) else end or date.max


def check_fund_lives(sheet: Worksheet, day: date) -> None:
    if any(day > last_day_of_life(end) for end in sheet.readings("end_date")):
        sheet.refuse("end_date", f"the fund's life ends in {sheet.get('end_date')}, before {day}")


def note_fund_life(sheet: Worksheet, last: date) -> None:
    if last > (end := last_day_of_life(sheet.peek("end_date"))):
        sheet.assume("end_date", f"The fund's life ends on {end}; it is taken to be extended to {last}.")


def check_offer(sheet: Worksheet, received: date) -> None:
    opens, closes = sheet.get("offer_start_date"), sheet.get("offer_end_date")
    if opens and received < opens:
        sheet.refuse("offer_start_date", f"the offer opens on {opens}, after {received}")
    if closes and received > closes:
        extension = "; the manager may extend it" if sheet.peek("offer_extendable") else ""
        sheet.refuse("offer_end_date", f"the offer closed on {closes}, before {received}{extension}")
    if closes:
        sheet.step("Offer period", f"{received} is not after {closes}", "offer_end_date")
    elif sheet.get("offer_limited"):
        sheet.step("Offer period", "units are sold only during a limited offer", "offer_limited")
        sheet.assume(
            "offer_end_date",
            f"The dates of the offer period are not in the text; it is taken to be open on {received}.",
        )


def offer_end(sheet: Worksheet, purpose: str) -> date:
    """The last day of the offer; failing that, the eve of an exit-fee table that goes by date."""
    if not sheet.found("offer_end_date") and (first := sheet.get("exit_fee_start_date")):
        day: date = sheet.get_or("offer_end_date", first - DAY)
    else:
        day = sheet.need("offer_end_date", f"{purpose}, and the manager's notice gives it")
    return day


def payment_deadline(sheet: Worksheet, order: Arrival, priced: date) -> date:
    days = sheet.need("redemption_payment_days")
    kind = day_kind(sheet, "redemption_payment_day_kind")
    usual = "receipt" if add_days(order.came, days, kind) >= priced else "reference_day"
    start = order.came if sheet.get_or("redemption_payment_from", usual) == "receipt" else priced
    deadline = add_days(start, days, kind)
    if deadline < priced:
        sheet.assume(
            "redemption_payment_from",
            "From receipt, payment would fall due before pricing; the wait runs from the reference day.",
        )
        start, deadline = priced, add_days(priced, days, kind)
    elif start == order.came != order.received:
        sheet.assume("redemption_payment_from", "The wait for payment runs from the day the order came.")
    sheet.step("Pay by", f"{show(start)} + {days} {kind} days = {show(deadline)}", "redemption_payment_days")
    return deadline
