"""Orders, liquidity tools and plans."""

from datetime import time
from typing import Literal

from regolario.schema.declaration import term
from regolario.schema.evidence import Frozen, Term
from regolario.schema.units import Count, DayKind, Days, Euros, FeeRate, Percent, Unit, Years


class OrderTiming(Frozen):
    cutoff: Term[time] = term(
        "{}_cutoff",
        Unit.TIME,
        "{} cut-off",
        "{}: orario limite",
        "Italian time by which the order must arrive.",
        adverse="lower",
        expected=True,
    )
    notice_days: Term[Days] = term(
        "{}_notice_days",
        Unit.DAYS,
        "{} notice",
        "{}: preavviso",
        "Days by which the cut-off precedes the reference day.",
        adverse="higher",
    )
    notice_day_kind: Term[DayKind] = term(
        "{}_notice_day_kind",
        Unit.CHOICE,
        "{} notice: kind of days",
        "{}, preavviso: tipo di giorni",
        "Working or calendar days, where the text says which.",
        detail=True,
    )


class Subscription(OrderTiming):
    settlement_days: Term[Days] = term(
        "subscription_settlement_days",
        Unit.DAYS,
        "Subscription settles after",
        "Giorno di regolamento",
        "Open days from the reference day to settlement.",
        detail=True,
    )
    waits_for_value_date: Term[bool] = term(
        "subscription_waits_for_value_date",
        Unit.FLAG,
        "Waits for the value date",
        "Decorrenza della valuta",
        "Not priced before the payment's value date.",
        detail=True,
    )
    off_premises_suspension: Term[bool] = term(
        "off_premises_suspension",
        Unit.FLAG,
        "Off-premises suspension",
        "Sospensiva fuori sede",
        "Not priced before an off-premises contract takes effect.",
        detail=True,
    )


class Redemption(OrderTiming):
    payment_days: Term[Days] = term(
        "redemption_payment_days",
        Unit.DAYS,
        "Redemption paid within",
        "Termine di pagamento del rimborso",
        "Longest wait for the money.",
        adverse="higher",
        expected=True,
    )
    payment_day_kind: Term[DayKind] = term(
        "redemption_payment_day_kind",
        Unit.CHOICE,
        "Redemption payment: kind of days",
        "Pagamento del rimborso: tipo di giorni",
        "Working or calendar days, where the text says which.",
        detail=True,
    )
    payment_from: Term[Literal["receipt", "reference_day"]] = term(
        "redemption_payment_from",
        Unit.CHOICE,
        "Redemption payment: counted from",
        "Pagamento del rimborso: decorrenza",
        "The day from which the wait is counted.",
        detail=True,
    )


class Switch(OrderTiming):
    settlement_days: Term[Days] = term(
        "switch_settlement_days",
        Unit.DAYS,
        "Switch reinvested within",
        "Reinvestimento del passaggio",
        "Days from pricing the redemption to pricing the subscription.",
        adverse="higher",
        detail=True,
    )


class LiquidityTools(Frozen):
    large_pct: Term[Percent] = term(
        "large_redemption_pct",
        Unit.PERCENT,
        "Large redemption",
        "Rimborso di importo rilevante",
        "Share of net assets from which a redemption may be priced later.",
        adverse="lower",
    )
    large_eur: Term[Euros] = term(
        "large_redemption_eur",
        Unit.EUR,
        "Large redemption in euros",
        "Rimborso rilevante in euro",
        "Amount from which a redemption may be priced later.",
        adverse="lower",
    )
    large_inclusive: Term[bool] = term(
        "large_redemption_inclusive",
        Unit.FLAG,
        "Large at the threshold itself",
        "Soglia inclusa",
        "A redemption of exactly that size counts as large.",
        detail=True,
    )
    delay_days: Term[Days] = term(
        "large_redemption_delay_days",
        Unit.DAYS,
        "Longest delay in pricing",
        "Differimento massimo",
        "For a large or quick redemption.",
        adverse="higher",
        detail=True,
    )
    delay_day_kind: Term[DayKind] = term(
        "large_redemption_delay_day_kind",
        Unit.CHOICE,
        "Delay in pricing: kind of days",
        "Differimento: tipo di giorni",
        "Working or calendar days, where the text says which.",
        detail=True,
    )
    short_holding_days: Term[Days] = term(
        "short_holding_days",
        Unit.DAYS,
        "Quick redemption",
        "Rimborso ravvicinato",
        "Holding period under which a redemption may be priced later.",
        adverse="higher",
    )
    short_holding_day_kind: Term[DayKind] = term(
        "short_holding_day_kind",
        Unit.CHOICE,
        "Quick redemption: kind of days",
        "Rimborso ravvicinato: tipo di giorni",
        "Working or calendar days, where the text says which.",
        detail=True,
    )
    short_holding_inclusive: Term[bool] = term(
        "short_holding_inclusive",
        Unit.FLAG,
        "Quick on the last day itself",
        "Ultimo giorno incluso",
        "A holding of exactly that many days counts as quick.",
        detail=True,
    )
    suspension_pct: Term[Percent] = term(
        "suspension_threshold_pct",
        Unit.PERCENT,
        "Suspension threshold",
        "Soglia di sospensione",
        "Size from which redemptions may be suspended.",
        adverse="lower",
    )
    suspension_max_months: Term[Count] = term(
        "suspension_max_months",
        Unit.MONTHS,
        "Longest suspension",
        "Durata massima della sospensione",
        "Months for which redemptions may be suspended.",
        adverse="higher",
        detail=True,
    )
    gate_pct: Term[Percent] = term(
        "gate_pct",
        Unit.PERCENT,
        "Redemption gate",
        "Limitazione dei rimborsi (gate)",
        "Share of net assets above which orders run pro rata.",
        adverse="lower",
    )
    extended_notice_days: Term[Days] = term(
        "extended_notice_days",
        Unit.DAYS,
        "Longest extended notice",
        "Proroga del preavviso",
        "Days to which the manager may lengthen the notice.",
        adverse="higher",
    )
    swing_factor_max_pct: Term[Percent] = term(
        "swing_factor_max_pct",
        Unit.PERCENT,
        "Largest swing factor",
        "Fattore di swing massimo",
        "Most by which the unit value may be swung.",
        adverse="higher",
    )
    anti_dilution_levy_pct: Term[Percent] = term(
        "anti_dilution_levy_pct",
        Unit.PERCENT,
        "Anti-dilution levy",
        "Commissione antidiluizione",
        "Highest levy on an order.",
        adverse="higher",
    )


class SavingsPlan(Frozen):
    """Piano di accumulo (PAC)."""

    min_instalment_eur: Term[Euros] = term(
        "plan_min_instalment_eur",
        Unit.EUR,
        "Minimum plan instalment",
        "Rata minima del PAC",
        "Smallest payment into a savings plan.",
        adverse="higher",
    )
    min_years: Term[Years] = term(
        "plan_min_years",
        Unit.YEARS,
        "Shortest plan",
        "Durata minima del PAC",
        "Least length of a savings plan.",
        detail=True,
    )
    max_years: Term[Years] = term(
        "plan_max_years",
        Unit.YEARS,
        "Longest plan",
        "Durata massima del PAC",
        "Greatest length of a savings plan.",
        detail=True,
    )
    min_instalments: Term[Count] = term(
        "plan_min_instalments",
        Unit.NUMBER,
        "Fewest instalments",
        "Numero minimo di rate",
        "Least number of payments.",
        detail=True,
    )
    max_instalments: Term[Count] = term(
        "plan_max_instalments",
        Unit.NUMBER,
        "Most instalments",
        "Numero massimo di rate",
        "Greatest number of payments.",
        detail=True,
    )
    fee_withheld_pct: Term[FeeRate] = term(
        "plan_fee_withheld_pct",
        Unit.PERCENT,
        "Entry fee withheld on each instalment",
        "Trattenuta su ogni rata",
        "Taken until the entry fee on the plan's nominal value is paid.",
        adverse="higher",
        detail=True,
    )
    fee_upfront_pct: Term[Percent] = term(
        "plan_fee_upfront_pct",
        Unit.PERCENT,
        "Entry fee taken on the first payment",
        "Prelievo sul primo versamento",
        "Share of the plan's whole entry fee; the rest is spread evenly.",
        adverse="higher",
        detail=True,
    )


class WithdrawalPlan(Frozen):
    """Rimborso programmato."""

    offered: Term[bool] = term(
        "withdrawal_offered",
        Unit.FLAG,
        "Scheduled redemptions",
        "Rimborsi programmati",
        "The investor may schedule redemptions.",
        detail=True,
    )
    min_eur: Term[Euros] = term(
        "withdrawal_min_eur",
        Unit.EUR,
        "Minimum scheduled redemption",
        "Rimborso programmato minimo",
        "Smallest amount of each.",
        adverse="higher",
        detail=True,
    )
    partial: Term[bool] = term(
        "withdrawal_partial",
        Unit.FLAG,
        "Scheduled redemption runs in part",
        "Esecuzione parziale del rimborso programmato",
        "Whether an amount above the holding is paid as far as the holding goes.",
        detail=True,
    )
    revoked_after: Term[Count] = term(
        "withdrawal_revoked_after",
        Unit.NUMBER,
        "Schedule revoked after",
        "Revoca del rimborso programmato",
        "Failures in a row that end the schedule.",
        detail=True,
    )


class Rebalancing(Frozen):
    """A service that switches between two funds when one unit value moves past a threshold."""

    threshold_pct: Term[Percent] = term(
        "rebalancing_threshold_pct",
        Unit.PERCENT,
        "Rebalancing threshold",
        "Soglia di ribilanciamento",
        "Move in the equity fund's unit value that triggers a switch.",
        detail=True,
    )
    min_total_eur: Term[Euros] = term(
        "rebalancing_min_total_eur",
        Unit.EUR,
        "Rebalancing: minimum investment",
        "Ribilanciamento: importo minimo",
        "Least total amount to join.",
        adverse="higher",
        detail=True,
    )
    min_equity_eur: Term[Euros] = term(
        "rebalancing_min_equity_eur",
        Unit.EUR,
        "Rebalancing: minimum in equity",
        "Ribilanciamento: minimo azionario",
        "Least amount in the equity fund.",
        adverse="higher",
        detail=True,
    )
    fee_eur: Term[Euros] = term(
        "rebalancing_fee_eur",
        Unit.EUR,
        "Rebalancing fee",
        "Diritto fisso di ribilanciamento",
        "On activation and on each year's first rebalancing.",
        charge=True,
        detail=True,
    )
