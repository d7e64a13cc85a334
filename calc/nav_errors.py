"""Whether an error in the unit value must be made good, and by how much."""

from dataclasses import dataclass
from decimal import Decimal

from regolario.calc.conventions import Conventions
from regolario.calc.figures import ZERO, euros, percent, positive
from regolario.calc.fund_class import FundClass
from regolario.calc.results import Result
from regolario.calc.worksheet import Worksheet


@dataclass(frozen=True, kw_only=True)
class NavError(Result):
    """The sums owed are given only where units were dealt at the wrong value."""

    error_pct: Decimal
    material: bool
    owed_to_redeemer: Decimal | None = None
    redeemer_may_be_passed_over: bool | None = None
    owed_to_subscriber: Decimal | None = None
    owed_to_fund: Decimal | None = None


def nav_error(
    fund: FundClass,
    *,
    published: Decimal,
    correct: Decimal,
    redeemed_units: Decimal | None = None,
    subscribed_units: Decimal | None = None,
    conventions: Conventions | None = None,
) -> NavError:
    """Compare the published unit value with the correct one, for one redeemer and one subscriber."""
    sheet = Worksheet(fund, conventions)
    published, correct = positive("the published value", published), positive("the correct value", correct)
    gap = abs(published - correct)
    error = gap / correct * 100
    threshold = sheet.need("nav_error_threshold_pct")
    material = bool(error > threshold)
    verdict = (
        f"above {percent(threshold)}: compensate" if material else f"within {percent(threshold)}: immaterial"
    )
    sheet.step(
        "Error",
        f"|{published:f} − {correct:f}| ÷ {correct:f} = {percent(error)}, {verdict}",
        "nav_error_threshold_pct",
    )
    owed: dict[str, Decimal] = {}
    for who, units, loses in (
        ("redeemer", redeemed_units, published < correct),
        ("subscriber", subscribed_units, published > correct),
    ):
        if units is not None:
            amount = sheet.cents(positive("the number of units", units) * gap * material)
            owed[who] = amount if loses else ZERO
            owed["fund"] = owed.get("fund", ZERO) + amount - owed[who]
            if amount:
                sheet.step(
                    f"Owed to the {who if loses else 'fund'}", f"{units:f} × {gap:f} = {euros(amount)}"
                )
    passed_over = None
    if material and published < correct:
        least = sheet.optional("nav_error_min_refund_eur", "every redeemer is compensated")
        if least is not None:
            sheet.step(
                "Small sums",
                f"a redeemer owed under {euros(least)} may be passed over",
                "nav_error_min_refund_eur",
            )
        if "redeemer" in owed:
            passed_over = least is not None and owed["redeemer"] < least
    return NavError(
        error_pct=round(error, 6),
        material=material,
        owed_to_redeemer=owed.get("redeemer"),
        redeemer_may_be_passed_over=passed_over,
        owed_to_subscriber=owed.get("subscriber"),
        owed_to_fund=owed.get("fund"),
        **sheet.account(),
    )
