"""What an investor must pay to come in: minimums, the entry fee, and fixed fees."""

from decimal import Decimal

from regolario.calc.figures import ZERO, euros, percent
from regolario.calc.results import cited
from regolario.calc.worksheet import Worksheet
from regolario.schema import CATALOGUE


def check_minimum(sheet: Worksheet, name: str, amount: Decimal) -> None:
    label = CATALOGUE[name].label
    readings = sheet.readings(name)
    if len(readings) > 1 and all(amount >= (least or 0) for least in readings):
        sheet.assume(name, f"{label}: in conflict, but {euros(amount)} meets every reading.")
        return
    least = sheet.optional(name, "none is applied")
    if least is None:
        sheet.cite(name)
    elif amount >= least:
        sheet.step(label, f"{euros(amount)} is at least {euros(least)}", name)
    else:
        waiver = sheet.evidence("minimum_waivable") if name == "min_initial_eur" else None
        note = f"; under {cited(waiver.clause)} the manager may waive it" if waiver else ""
        note = note if sheet.peek("minimum_waivable") else ""
        sheet.refuse(name, f"{euros(amount)} is under the {label.lower()} of {euros(least)}{note}")


def check_minimums(
    sheet: Worksheet, amount: Decimal, *, later: bool, held: Decimal = ZERO, non_professional: bool = False
) -> None:
    check_minimum(sheet, "min_subsequent_eur" if later else "min_initial_eur", amount)
    name = "min_non_professional_eur"
    if not non_professional:
        if least := sheet.peek(name):
            sheet.assume(name, f"The investor is professional; others must invest at least {euros(least)}.")
    elif later and not held:
        sheet.assume(name, "Earlier payments are taken to meet any minimum for non-professional investors.")
    else:
        check_minimum(sheet, name, amount + held)


def entry_rate(sheet: Worksheet, amount: Decimal, *, off_premises: bool, held: Decimal = ZERO) -> Decimal:
    """The rate in percent on this amount, given the investor's earlier net payments."""
    rates = sheet.charge("entry_fee_pct")
    if rates is None:
        return ZERO
    if not any(rates):
        sheet.cite("entry_fee_pct")
        return ZERO
    if sheet.get("entry_fee_off_premises_only") and not off_premises:
        sheet.step("Entry fee", "none on a direct subscription", "entry_fee_off_premises_only")
        sheet.assume("off_premises", "The subscription is direct; off-premises it would bear an entry fee.")
        return ZERO
    sheet.assume("entry_fee_pct", "The entry fee is charged in full, on the gross amount, with no discount.")
    if len(rates) == 1 and not sheet.get("entry_fee_bands_eur"):
        return Decimal(rates[0])
    if held and sheet.optional("entry_fee_accumulation_right", "earlier payments do not count"):
        sheet.step(
            "Accumulation right",
            f"{euros(held)} paid in earlier, net of redemptions + {euros(amount)} = {euros(held + amount)}",
            "entry_fee_accumulation_right",
        )
        amount += held
    return _band_rate(sheet, amount, rates)


def _band_rate(sheet: Worksheet, amount: Decimal, rates: tuple[Decimal, ...]) -> Decimal:
    bounds = sheet.need("entry_fee_bands_eur", "the entry fee has several rates")
    if len(bounds) != len(rates) - 1 or list(bounds) != sorted(bounds):
        sheet.refuse("entry_fee_bands_eur", f"the bands read do not fit the {len(rates)} entry-fee rates")
    band = sum(amount > bound for bound in bounds)
    starts = sheet.get("entry_fee_band_starts_eur") or ()
    if band and len(starts) == len(bounds) and amount < starts[band - 1]:
        if sheet.conventions.band_gap == "refused":
            sheet.refuse(
                "entry_fee_band_starts_eur",
                f"no entry-fee band covers {euros(amount)}: one ends at {euros(bounds[band - 1])} and the "
                f"next starts at {euros(starts[band - 1])}; the convention band_gap can choose one",
            )
        band -= sheet.convention("band_gap") == "lower"
    if amount in bounds:
        sheet.assume("entry_fee_bands_eur", "An amount equal to a band's upper bound belongs to that band.")
    where = f"up to {euros(bounds[band])}" if band < len(bounds) else f"above {euros(bounds[-1])}"
    sheet.step(
        "Entry-fee band",
        f"{euros(amount)} is in the band {where}: {percent(rates[band])}",
        "entry_fee_bands_eur",
    )
    return rates[band]


def rate_fee(sheet: Worksheet, name: str, rate: Decimal, amount: Decimal) -> Decimal:
    fee = sheet.cents(amount * rate / 100)
    if rate:
        sheet.step(CATALOGUE[name].label, f"{percent(rate)} × {euros(amount)} = {euros(fee)}", name)
    return fee


def fixed_fee(sheet: Worksheet, operation: str, *, electronic: bool = False) -> Decimal:
    """The diritto fisso on a subscription, redemption, switch, coupon or plan payment."""
    name, reduced = f"fixed_fee_{operation}_eur", f"fixed_fee_{operation}_electronic_eur"
    if reduced in CATALOGUE:
        if electronic and sheet.optional(reduced, "the standard fee applies") is not None:
            name = reduced
        elif not electronic and sheet.found(reduced):
            sheet.assume("electronic", "Confirmation is on paper; an electronic one has its own fixed fee.")
    fee = sheet.charge(name)
    sheet.cite(name)
    return sheet.cents(fee or ZERO)
