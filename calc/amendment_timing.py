"""When a change may apply, and to whom, under the amendment clause of the text being amended."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any

from regolario.calc.amendment_verdicts import Verdict
from regolario.calc.days import DAY
from regolario.schema import Evidence, ShareClass, State, TermSpec, Unit, format_value, plain

_EXPENSES = re.compile(r"rimbors[oi]\s+(?:d\w+\s+)?spese", re.IGNORECASE)


@dataclass(frozen=True)
class Timing:
    """`rule` says it in words. The days are None without a day of publication, or a rule to count by."""

    rule: str
    notice_days: int | None = None
    suspended_through: date | None = None
    earliest_day: date | None = None
    evidence: Evidence | None = None
    corrected: bool = False

    def as_json(self) -> dict[str, Any]:
        return {
            "notice_days": self.notice_days,
            "suspended_through": plain(self.suspended_through),
            "earliest_day": plain(self.earliest_day),
            "timing": self.rule or None,
            "timing_clause": self.evidence and self.evidence.clause,
        }


@dataclass(frozen=True)
class Holdings:
    """Whether amounts already subscribed escape the change; None where the text was not found to say."""

    spared: bool | None
    rule: str
    evidence: Evidence | None = None


def amendment_timing(old: ShareClass, verdict: Verdict, *, published: date | None = None) -> Timing:
    """The earliest day for a change of this kind, published on that day, to a class as it stood before."""
    rules = old.amendments
    if verdict == "undetermined":
        worst = amendment_timing(old, "adverse", published=published)
        if not worst.notice_days:
            return Timing("It depends on whether, and how, the term changed.")
        rule = f"If it proves adverse, it is suspended for {worst.notice_days} days after publication."
        return Timing(rule, evidence=worst.evidence, corrected=worst.corrected)
    if verdict == "favourable" and rules.favourable_at_once.value:
        return Timing("At once, on publication.", 0, None, published, rules.favourable_at_once.evidence)
    if verdict != "adverse":
        return Timing(
            "Not before publication; no suspension was found for such a change.", 0, None, published
        )
    notice = rules.notice_days
    if notice.state in (State.NOT_FOUND, State.CONFLICT):
        cause = "in conflict" if notice.candidates else "not found"
        return Timing(f"Unknown: the notice for adverse amendments is {cause} in the old text.")
    days = notice.value or 0
    corrected = notice.review is not None
    if not days:
        return Timing(
            "On publication: the text sets no notice.", 0, None, published, notice.evidence, corrected
        )
    through = published and published + days * DAY
    rule = f"Suspended for {format_value('amendment_notice_days', days)} after publication."
    return Timing(rule, days, through, through and through + DAY, notice.evidence, corrected)


def existing_holdings(old: ShareClass, term: TermSpec, verdict: Verdict) -> Holdings:
    """How a change to this term bears on amounts already subscribed."""
    if verdict == "undetermined":
        return Holdings(None, "")
    if verdict != "adverse":
        return Holdings(False, "")
    if term.topic == "fund_fees":
        return Holdings(False, "Not spared: it is charged to the fund, and so borne by every holding.")
    if term.topic != "investor_fees" and not term.charge and not term.name.startswith("plan_fee"):
        return Holdings(False, "Not spared: the change is not to a charge on the investor.")
    spares = old.amendments.spares_holdings
    if spares.state in (State.NOT_FOUND, State.CONFLICT):
        return Holdings(None, "No rule that spares existing holdings was found in the old text.")
    if spares.value:
        excepted = (
            term.unit is Unit.EUR
            and term.charge
            and spares.evidence
            and _EXPENSES.search(spares.evidence.quote)
        )
        unless = ", unless it is a refund of expenses, which the clause excepts" if excepted else ""
        return Holdings(
            True, f"Spared: it does not touch amounts already subscribed{unless}.", spares.evidence
        )
    return Holdings(False, "Not spared.", spares.evidence)
