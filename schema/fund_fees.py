"""Fees charged to the fund."""

from typing import Literal

from regolario.schema.declaration import term
from regolario.schema.evidence import Frozen, Term
from regolario.schema.units import (
    AssetBase,
    DayKind,
    DayOfMonth,
    Euros,
    FeeRate,
    Frequency,
    Multiple,
    Percent,
    Text,
    Unit,
    Years,
)


class RecurringFee(Frozen):
    """A yearly rate on the fund's assets."""

    pct: Term[FeeRate] = term(
        "{}_pct",
        Unit.PERCENT_A_YEAR,
        "{}",
        "{}",
        "Yearly rate; the maximum where the text gives one.",
        charge=True,
        expected=True,
    )
    min_eur: Term[Euros] = term(
        "{}_min_eur",
        Unit.EUR,
        "{}: yearly floor",
        "{}: minimo annuo",
        "The least due in a year.",
        adverse="higher",
    )
    max_eur: Term[Euros] = term(
        "{}_max_eur",
        Unit.EUR,
        "{}: yearly ceiling",
        "{}: massimo annuo",
        "The most due in a year.",
        adverse="higher",
    )
    base: Term[AssetBase] = term(
        "{}_base",
        Unit.CHOICE,
        "{}: base",
        "{}: base di calcolo",
        "The assets on which the rate is applied.",
        detail=True,
    )
    accrual: Term[Frequency] = term(
        "{}_accrual",
        Unit.CHOICE,
        "{}: accrued",
        "{}: calcolo",
        "How often the fee is calculated.",
        detail=True,
    )
    paid: Term[Frequency] = term(
        "{}_paid", Unit.CHOICE, "{}: paid", "{}: prelievo", "How often the fee is taken from the fund."
    )
    payment_day: Term[DayOfMonth] = term(
        "{}_payment_day",
        Unit.NUMBER,
        "{}: payment day",
        "{}: giorno di prelievo",
        "Latest day after the period on which it is taken.",
        detail=True,
    )
    payment_day_kind: Term[DayKind] = term(
        "{}_payment_day_kind",
        Unit.CHOICE,
        "{}: kind of days",
        "{}: tipo di giorni",
        "Working or calendar days, where the text says which.",
        detail=True,
    )


class ManagementFee(RecurringFee):
    offer_period_pct: Term[FeeRate] = term(
        "management_fee_offer_period_pct",
        Unit.PERCENT_A_YEAR,
        "Management fee during the offer",
        "Commissione di gestione nel collocamento",
        "Rate during the offer period, where it differs.",
        charge=True,
    )


class DepositaryFee(RecurringFee):
    parts_pct: Term[tuple[FeeRate, ...]] = term(
        "depositary_fee_parts_pct",
        Unit.PERCENT_A_YEAR,
        "Depositary fee: parts",
        "Compenso del depositario: componenti",
        "Custody and oversight rates as printed; the fee is their sum.",
        detail=True,
    )


class NavFee(RecurringFee):
    extra_class_eur: Term[Euros] = term(
        "nav_fee_extra_class_eur",
        Unit.EUR,
        "NAV fee for each further class",
        "Calcolo della quota: classe aggiuntiva",
        "Yearly amount for each class after the first.",
        adverse="higher",
        detail=True,
    )


class PlacementFee(Frozen):
    pct: Term[FeeRate] = term(
        "placement_fee_pct",
        Unit.PERCENT,
        "Placement fee",
        "Commissione di collocamento",
        "Taken once, at the end of the offer.",
        charge=True,
    )
    amortisation_years: Term[Years] = term(
        "placement_amortisation_years",
        Unit.YEARS,
        "Placement fee: amortised over",
        "Ammortamento del collocamento",
        "Years over which it is charged to the unit value.",
    )
    base: Term[Literal["amount_paid", "initial_value"]] = term(
        "placement_fee_base",
        Unit.CHOICE,
        "Placement fee: base",
        "Commissione di collocamento: base",
        "The capital raised, or the units at their initial value.",
        detail=True,
    )


class PerformanceFee(Frozen):
    pct: Term[Percent] = term(
        "performance_fee_pct",
        Unit.PERCENT,
        "Performance fee",
        "Commissione di incentivo",
        "The manager's share of the excess return.",
        charge=True,
    )
    model: Term[Literal["absolute_hwm", "relative_hwm", "benchmark", "hurdle"]] = term(
        "performance_fee_model",
        Unit.CHOICE,
        "Performance fee: model",
        "Commissione di incentivo: modello",
        "Absolute or relative high-water mark, an index, or a return objective.",
        adverse="any",
    )
    needs_gain: Term[bool] = term(
        "performance_fee_needs_gain",
        Unit.FLAG,
        "Performance fee needs a gain",
        "Incentivo solo con quota in rialzo",
        "Due only if the unit value itself rose.",
        adverse="lower",
    )
    spread_pct: Term[Percent] = term(
        "performance_fee_spread_pct",
        Unit.PERCENT_A_YEAR,
        "Margin or hurdle rate",
        "Maggiorazione o rendimento obiettivo",
        "Yearly margin over the index, or the fixed hurdle rate.",
        adverse="lower",
    )
    daily_spread_pct: Term[Percent] = term(
        "performance_fee_daily_spread_pct",
        Unit.PERCENT,
        "Daily margin",
        "Maggiorazione giornaliera",
        "The margin as added to the index for each day.",
        adverse="lower",
        detail=True,
    )
    reference_years: Term[Years] = term(
        "performance_reference_years",
        Unit.YEARS,
        "Recovery period",
        "Periodo di riferimento della performance",
        "Years over which underperformance must be recovered.",
        adverse="lower",
    )
    max_pct: Term[FeeRate] = term(
        "performance_fee_max_pct",
        Unit.PERCENT_A_YEAR,
        "Performance fee: ceiling",
        "Commissione di incentivo: massimo",
        "Yearly ceiling on the performance fee alone.",
        adverse="higher",
    )
    max_eur: Term[Euros] = term(
        "performance_fee_max_eur",
        Unit.EUR,
        "Performance fee: ceiling in euros",
        "Commissione di incentivo: massimo in euro",
        "Yearly ceiling on the performance fee alone.",
        adverse="higher",
    )
    max_multiple: Term[Multiple] = term(
        "performance_fee_max_multiple",
        Unit.TIMES,
        "Performance fee: ceiling on the management fee",
        "Incentivo: massimo sulla commissione di gestione",
        "The performance fee alone is at most this multiple of the management fee.",
        adverse="higher",
    )
    base: Term[AssetBase] = term(
        "performance_fee_base",
        Unit.CHOICE,
        "Performance fee: base",
        "Commissione di incentivo: base",
        "The assets on which the excess return is applied.",
        detail=True,
    )
    crystallisation: Term[Frequency] = term(
        "performance_fee_crystallisation",
        Unit.CHOICE,
        "Performance fee: crystallised",
        "Commissione di incentivo: cristallizzazione",
        "How often the accrued fee becomes final.",
        detail=True,
    )
    on_redemption: Term[bool] = term(
        "performance_fee_on_redemption",
        Unit.FLAG,
        "Crystallised on redeemed units",
        "Cristallizzazione sulle quote rimborsate",
        "The share accrued on redeemed units becomes final.",
        detail=True,
    )
    benchmark_weights_pct: Term[tuple[Percent, ...]] = term(
        "benchmark_weights_pct",
        Unit.PERCENT,
        "Benchmark weights",
        "Pesi del parametro di riferimento",
        "In document order; 100 for a single index.",
    )
    benchmark_indices: Term[tuple[Text, ...]] = term(
        "benchmark_indices",
        Unit.TEXT,
        "Benchmark indices",
        "Indici del parametro di riferimento",
        "In the order of the weights.",
    )
    benchmark_net_of_tax: Term[bool] = term(
        "benchmark_net_of_tax",
        Unit.FLAG,
        "Benchmark net of tax",
        "Parametro al netto degli oneri fiscali",
        "The index return is reduced by the tax on the fund's income.",
        detail=True,
    )
    cap_pct: Term[FeeRate] = term(
        "fee_cap_pct",
        Unit.PERCENT_A_YEAR,
        "Fee cap",
        "Limite alle commissioni complessive",
        "Yearly ceiling on management plus performance fee.",
        adverse="higher",
    )
    cap_multiple: Term[Multiple] = term(
        "fee_cap_multiple",
        Unit.TIMES,
        "Fee cap on the management fee",
        "Fee cap sulla commissione di gestione",
        "Management plus performance fee is at most this multiple of the management fee.",
        adverse="higher",
    )


class OtherCosts(Frozen):
    unquantified: Term[tuple[Text, ...]] = term(
        "unquantified_costs",
        Unit.TEXT,
        "Costs named without a figure",
        "Altri oneri non quantificati",
        "Costs of the fund that the text names but does not price.",
        detail=True,
    )
