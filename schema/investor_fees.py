"""Fees charged to the investor, and minimum payments."""

from datetime import date
from decimal import Decimal
from itertools import zip_longest
from typing import Literal, NamedTuple

from regolario.schema.declaration import term
from regolario.schema.evidence import Frozen, Term
from regolario.schema.units import Count, Euros, FeeRate, Unit


class Band(NamedTuple):
    """A row of the entry-fee table; the last one has no upper bound."""

    up_to_eur: Decimal | None
    pct: Decimal


class ExitPeriod(NamedTuple):
    """A row of the exit-fee table, bounded by months, by a day, or not at all."""

    up_to_months: int | None
    until: date | None
    pct: Decimal


class EntryFee(Frozen):
    pct: Term[tuple[FeeRate, ...]] = term(
        "entry_fee_pct",
        Unit.PERCENT,
        "Entry fee",
        "Commissione di sottoscrizione",
        "Rates, smallest amounts first; one for a flat rate.",
        charge=True,
        expected=True,
    )
    bands_eur: Term[tuple[Euros, ...]] = term(
        "entry_fee_bands_eur",
        Unit.EUR,
        "Entry fee: bands up to",
        "Scaglioni fino a",
        "Upper bounds of the bands, the open last band left out.",
        adverse="higher",
    )
    band_starts_eur: Term[tuple[Euros, ...]] = term(
        "entry_fee_band_starts_eur",
        Unit.EUR,
        "Entry fee: bands from",
        "Scaglioni da",
        "Lower bounds as printed, from the second band on.",
        detail=True,
    )
    off_premises_only: Term[bool] = term(
        "entry_fee_off_premises_only",
        Unit.FLAG,
        "Entry fee only off-premises",
        "Commissione solo fuori sede",
        "Not charged on a direct subscription.",
        adverse="lower",
        detail=True,
    )
    accumulation_right: Term[bool] = term(
        "entry_fee_accumulation_right",
        Unit.FLAG,
        "Accumulation right",
        "Beneficio di accumulo",
        "Earlier net payments count towards the band.",
        adverse="lower",
        detail=True,
    )

    @property
    def bands(self) -> tuple[Band, ...]:
        """The table's rows; none unless there is exactly one more rate than bounds."""
        rates, bounds = self.pct.value or (), (*(self.bands_eur.value or ()), None)
        return tuple(map(Band, bounds, rates)) if len(rates) == len(bounds) else ()


class ExitFee(Frozen):
    pct: Term[tuple[FeeRate, ...]] = term(
        "exit_fee_pct",
        Unit.PERCENT,
        "Exit fee",
        "Commissione di rimborso",
        "Rates, earliest period first.",
        charge=True,
        expected=True,
    )
    period_months: Term[tuple[Count, ...]] = term(
        "exit_fee_period_months",
        Unit.MONTHS,
        "Exit fee: periods end after",
        "Rimborso: durata dei periodi",
        "Months at which each rate ends; a last rate without one stays.",
        adverse="higher",
        detail=True,
    )
    period_ends: Term[tuple[date, ...]] = term(
        "exit_fee_period_ends",
        Unit.DATE,
        "Exit fee: periods end on",
        "Rimborso: fine dei periodi",
        "Last day of each rate, for a table by date.",
        detail=True,
    )
    start_date: Term[date] = term(
        "exit_fee_start_date",
        Unit.DATE,
        "Exit fee: first day",
        "Rimborso: primo giorno",
        "First day of a table by date.",
        detail=True,
    )
    clock: Term[Literal["holding", "offer_end"]] = term(
        "exit_fee_clock",
        Unit.CHOICE,
        "Exit fee: counted from",
        "Rimborso: decorrenza",
        "Periods run from the subscription or from the end of the offer.",
        detail=True,
    )
    falls_daily: Term[bool] = term(
        "exit_fee_falls_daily",
        Unit.FLAG,
        "Exit fee falls daily",
        "Commissione decrescente quotidianamente",
        "It falls day by day; the table's rates are only ceilings.",
        adverse="lower",
        detail=True,
    )
    base: Term[Literal["redeemed_value", "amount_paid", "initial_value"]] = term(
        "exit_fee_base",
        Unit.CHOICE,
        "Exit fee: base",
        "Commissione di rimborso: base",
        "The amount on which the rate is applied.",
        detail=True,
    )
    to_fund: Term[bool] = term(
        "exit_fee_to_fund",
        Unit.FLAG,
        "Exit fee goes to the fund",
        "Commissione riconosciuta al fondo",
        "It is credited to the fund, not to the manager.",
        detail=True,
    )

    @property
    def periods(self) -> tuple[ExitPeriod, ...]:
        """The table's rows; none unless every rate but the last has a bound."""
        rates, months, ends = (
            self.pct.value or (),
            self.period_months.value or (),
            self.period_ends.value or (),
        )
        if len(rates) - max(len(months), len(ends)) not in (0, 1):
            return ()
        return tuple(ExitPeriod(*row) for row in zip_longest(months, ends, rates))


class FixedFees(Frozen):
    """Diritti fissi. An electronic one applies where the confirmation is not sent on paper."""

    subscription_eur: Term[Euros] = term(
        "fixed_fee_subscription_eur",
        Unit.EUR,
        "Fixed fee: subscription",
        "Diritto fisso: sottoscrizione",
        "For each lump-sum subscription.",
        charge=True,
    )
    redemption_eur: Term[Euros] = term(
        "fixed_fee_redemption_eur",
        Unit.EUR,
        "Fixed fee: redemption",
        "Diritto fisso: rimborso",
        "For each redemption.",
        charge=True,
    )
    switch_eur: Term[Euros] = term(
        "fixed_fee_switch_eur",
        Unit.EUR,
        "Fixed fee: switch",
        "Diritto fisso: passaggio",
        "For each switch or conversion.",
        charge=True,
    )
    plan_first_eur: Term[Euros] = term(
        "fixed_fee_plan_first_eur",
        Unit.EUR,
        "Fixed fee: first plan payment",
        "Diritto fisso: primo versamento PAC",
        "On opening a savings plan.",
        charge=True,
        detail=True,
    )
    plan_instalment_eur: Term[Euros] = term(
        "fixed_fee_plan_instalment_eur",
        Unit.EUR,
        "Fixed fee: plan instalment",
        "Diritto fisso: rata PAC",
        "For each later instalment of a savings plan.",
        charge=True,
    )
    coupon_eur: Term[Euros] = term(
        "fixed_fee_coupon_eur",
        Unit.EUR,
        "Fixed fee: coupon",
        "Diritto fisso: cedola",
        "For each coupon paid.",
        charge=True,
        detail=True,
    )
    subscription_electronic_eur: Term[Euros] = term(
        "fixed_fee_subscription_electronic_eur",
        Unit.EUR,
        "Fixed fee: subscription, electronic",
        "Diritto fisso: sottoscrizione, in via elettronica",
        "The reduced charge with electronic confirmation or ordering.",
        charge=True,
        detail=True,
    )
    redemption_electronic_eur: Term[Euros] = term(
        "fixed_fee_redemption_electronic_eur",
        Unit.EUR,
        "Fixed fee: redemption, electronic",
        "Diritto fisso: rimborso, in via elettronica",
        "The reduced charge with electronic confirmation or ordering.",
        charge=True,
        detail=True,
    )
    switch_electronic_eur: Term[Euros] = term(
        "fixed_fee_switch_electronic_eur",
        Unit.EUR,
        "Fixed fee: switch, electronic",
        "Diritto fisso: passaggio, in via elettronica",
        "The reduced charge with electronic confirmation or ordering.",
        charge=True,
        detail=True,
    )
    coupon_electronic_eur: Term[Euros] = term(
        "fixed_fee_coupon_electronic_eur",
        Unit.EUR,
        "Fixed fee: coupon, electronic",
        "Diritto fisso: cedola, in via elettronica",
        "The reduced charge with electronic confirmation or ordering.",
        charge=True,
        detail=True,
    )
    certificate_eur: Term[Euros] = term(
        "certificate_fee_eur",
        Unit.EUR,
        "Certificate fee",
        "Emissione del certificato",
        "For the issue of a certificate.",
        charge=True,
    )
    switch_pct: Term[FeeRate] = term(
        "switch_fee_pct",
        Unit.PERCENT,
        "Switch fee",
        "Commissione di passaggio",
        "Rate on the amount switched.",
        charge=True,
        detail=True,
    )


class Minimums(Frozen):
    initial_eur: Term[Euros] = term(
        "min_initial_eur",
        Unit.EUR,
        "Minimum first payment",
        "Versamento minimo iniziale",
        "A class's entry threshold counts as its initial minimum.",
        adverse="higher",
        expected=True,
    )
    subsequent_eur: Term[Euros] = term(
        "min_subsequent_eur",
        Unit.EUR,
        "Minimum later payment",
        "Versamento minimo successivo",
        "For each payment after the first.",
        adverse="higher",
    )
    non_professional_eur: Term[Euros] = term(
        "min_non_professional_eur",
        Unit.EUR,
        "Minimum for non-professionals",
        "Minimo per i non professionali",
        "The least that a non-professional investor must put in.",
        adverse="higher",
        detail=True,
    )
    waivable: Term[bool] = term(
        "minimum_waivable",
        Unit.FLAG,
        "Minimum may be waived",
        "Minimo derogabile",
        "The manager may accept less than the class's threshold.",
        detail=True,
    )
