"""Who runs the fund, how long it lives, how it is valued and what it pays out."""

from datetime import date
from typing import Literal

from regolario.schema.declaration import term
from regolario.schema.evidence import Frozen, Term
from regolario.schema.units import (
    Count,
    DateOrYear,
    DayOfMonth,
    Days,
    Euros,
    Frequency,
    MonthDay,
    Percent,
    Text,
    Unit,
    Weekday,
    Year,
)


class Identity(Frozen):
    manager: Term[Text] = term(
        "manager",
        Unit.TEXT,
        "Manager",
        "Società di gestione",
        "The management company.",
        expected=True,
        adverse="any",
    )
    manager_register_no: Term[Count] = term(
        "manager_register_no",
        Unit.NUMBER,
        "Manager's register number",
        "Numero di albo della SGR",
        "Number in the Banca d'Italia register.",
    )
    depositary: Term[Text] = term(
        "depositary", Unit.TEXT, "Depositary", "Depositario", "The depositary bank.", expected=True
    )
    depositary_register_no: Term[Count] = term(
        "depositary_register_no",
        Unit.NUMBER,
        "Depositary's register number",
        "Numero di albo del depositario",
        "Number in the Banca d'Italia register.",
    )
    kind: Term[Literal["ucits", "aif_open", "aif_closed"]] = term(
        "fund_kind",
        Unit.CHOICE,
        "Kind of fund",
        "Tipologia del fondo",
        "UCITS (OICVM), open AIF or closed AIF.",
        expected=True,
        adverse="any",
    )
    reserved: Term[bool] = term(
        "reserved",
        Unit.FLAG,
        "Reserved fund",
        "Fondo riservato",
        "Reserved to professional or qualified investors.",
    )
    currency: Term[Text] = term(
        "currency",
        Unit.TEXT,
        "Currency",
        "Valuta di denominazione",
        "ISO code of the currency of the units.",
        detail=True,
    )
    effective_date: Term[date] = term(
        "effective_date",
        Unit.DATE,
        "In force from",
        "In vigore dal",
        "Day from which this text applies.",
        expected=True,
    )
    approval_date: Term[date] = term(
        "approval_date",
        Unit.DATE,
        "Approved on",
        "Data di approvazione",
        "Day on which the board or the authority approved this text.",
    )
    end_date: Term[DateOrYear] = term(
        "end_date",
        Unit.DATE,
        "End of the fund's life",
        "Durata del fondo",
        "The day, or the year alone where only that is given.",
        expected=True,
    )
    horizon_end_date: Term[date] = term(
        "horizon_end_date",
        Unit.DATE,
        "End of the investment cycle",
        "Scadenza del ciclo di investimento",
        "Day on which a predefined investment horizon ends.",
        detail=True,
    )
    fiscal_year_end: Term[MonthDay] = term(
        "fiscal_year_end",
        Unit.TEXT,
        "Financial year ends",
        "Chiusura dell'esercizio",
        "Month and day, as MM-DD.",
        detail=True,
    )


class Offer(Frozen):
    """The limited period in which a fund can be subscribed."""

    limited: Term[bool] = term(
        "offer_limited",
        Unit.FLAG,
        "Limited offer period",
        "Periodo di collocamento limitato",
        "Units can be subscribed only during an offer period.",
        detail=True,
    )
    start_date: Term[date] = term(
        "offer_start_date",
        Unit.DATE,
        "Offer opens",
        "Inizio del collocamento",
        "First day of a limited offer period.",
        detail=True,
    )
    end_date: Term[date] = term(
        "offer_end_date",
        Unit.DATE,
        "Offer closes",
        "Fine del collocamento",
        "Last day of a limited offer period.",
    )
    extendable: Term[bool] = term(
        "offer_extendable",
        Unit.FLAG,
        "Offer may be extended",
        "Collocamento prorogabile",
        "The manager may move the end of the offer.",
        detail=True,
    )


class Valuation(Frozen):
    frequency: Term[Frequency] = term(
        "nav_frequency",
        Unit.CHOICE,
        "Valuation frequency",
        "Periodicità di calcolo della quota",
        "How often the unit value is calculated.",
        expected=True,
        adverse="any",
    )
    weekday: Term[Weekday] = term(
        "nav_weekday",
        Unit.CHOICE,
        "Valuation weekday",
        "Giorno settimanale di calcolo",
        "The day of a weekly valuation.",
        detail=True,
    )
    month_days: Term[tuple[DayOfMonth, ...]] = term(
        "nav_month_days",
        Unit.NUMBER,
        "Valuation days of the month",
        "Giorni del mese di calcolo",
        "For fortnightly or rarer valuation; 31 stands for the last day.",
        detail=True,
    )
    roll: Term[Literal["following", "preceding"]] = term(
        "nav_roll",
        Unit.CHOICE,
        "If the valuation day is closed",
        "Se il giorno di calcolo è festivo",
        "Whether it moves to the following or the preceding open day.",
        detail=True,
    )
    skips_closed_days: Term[bool] = term(
        "nav_skips_closed_days",
        Unit.FLAG,
        "No valuation on closed days",
        "Esclusi i giorni di chiusura",
        "No valuation when the exchange is closed or on national holidays.",
        detail=True,
    )
    initial_unit_value: Term[Euros] = term(
        "initial_unit_value",
        Unit.EUR,
        "Initial unit value",
        "Valore iniziale della quota",
        "Launch value of a unit.",
    )
    initial_value_days: Term[Days] = term(
        "initial_value_days",
        Unit.DAYS,
        "Days at the initial value",
        "Giorni a valore fisso",
        "Valuation days for which the launch value stays fixed.",
    )
    error_threshold_pct: Term[Percent] = term(
        "nav_error_threshold_pct",
        Unit.PERCENT,
        "NAV error threshold",
        "Soglia di irrilevanza dell'errore",
        "A pricing error up to this size is not compensated.",
        adverse="higher",
        expected=True,
    )
    error_min_refund_eur: Term[Euros] = term(
        "nav_error_min_refund_eur",
        Unit.EUR,
        "Smallest NAV error refund",
        "Soglia minima di reintegro",
        "A redeemer owed less than this may be passed over.",
        adverse="higher",
        detail=True,
    )


class Distribution(Frozen):
    policy: Term[Literal["accumulation", "distribution"]] = term(
        "income",
        Unit.CHOICE,
        "Income",
        "Destinazione dei proventi",
        "Whether income is accumulated or distributed.",
        expected=True,
        adverse="any",
    )
    min_pct: Term[Percent] = term(
        "distribution_min_pct",
        Unit.PERCENT_A_YEAR,
        "Lowest coupon",
        "Cedola minima",
        "On the initial unit value; a fixed coupon gives both bounds.",
        adverse="lower",
    )
    max_pct: Term[Percent] = term(
        "distribution_max_pct",
        Unit.PERCENT_A_YEAR,
        "Highest coupon",
        "Cedola massima",
        "On the initial unit value.",
        adverse="lower",
    )
    frequency: Term[Frequency] = term(
        "distribution_frequency",
        Unit.CHOICE,
        "Coupon frequency",
        "Periodicità della distribuzione",
        "How often income is distributed.",
        detail=True,
    )
    optional: Term[bool] = term(
        "distribution_optional",
        Unit.FLAG,
        "Coupon may be withheld",
        "Distribuzione facoltativa",
        "The board may decide not to distribute.",
        detail=True,
    )
    first_year: Term[Year] = term(
        "distribution_first_year",
        Unit.NUMBER,
        "First coupon year",
        "Primo esercizio di distribuzione",
        "First financial year that earns a coupon.",
        detail=True,
    )
    last_year: Term[Year] = term(
        "distribution_last_year",
        Unit.NUMBER,
        "Last coupon year",
        "Ultimo esercizio di distribuzione",
        "Last financial year that earns a coupon.",
        detail=True,
    )
    ex_dates: Term[tuple[date, ...]] = term(
        "distribution_ex_dates",
        Unit.DATE,
        "Latest ex-coupon days",
        "Termini di quotazione ex cedola",
        "One for each coupon, in order.",
        detail=True,
    )
    in_units_below_eur: Term[Euros] = term(
        "distribution_in_units_below_eur",
        Unit.EUR,
        "Coupon paid in units below",
        "Cedola in quote sotto",
        "A smaller coupon may be paid in units.",
        detail=True,
    )


class AmendmentRules(Frozen):
    notice_days: Term[Days] = term(
        "amendment_notice_days",
        Unit.DAYS,
        "Notice of adverse amendments",
        "Sospensione delle modifiche",
        "Days for which an adverse amendment is suspended after publication.",
        adverse="lower",
        expected=True,
    )
    favourable_at_once: Term[bool] = term(
        "amendment_favourable_at_once",
        Unit.FLAG,
        "Favourable amendments apply at once",
        "Efficacia immediata delle modifiche favorevoli",
        "No suspension for better economic conditions.",
        detail=True,
    )
    spares_holdings: Term[bool] = term(
        "amendment_spares_holdings",
        Unit.FLAG,
        "Existing holdings are spared",
        "Salvezza degli importi già sottoscritti",
        "Higher investor charges do not touch amounts already subscribed.",
        detail=True,
    )
