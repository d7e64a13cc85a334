"""Investment limits."""

from regolario.schema.declaration import term
from regolario.schema.evidence import Frozen, Term
from regolario.schema.units import Count, Exposure, Percent, Text, Unit, Years


class Limits(Frozen):
    equity_min_pct: Term[Percent] = term(
        "equity_min_pct",
        Unit.PERCENT,
        "Equity: at least",
        "Azioni: minimo",
        "Percent of assets, held directly or through funds.",
        adverse="any",
    )
    equity_max_pct: Term[Percent] = term(
        "equity_max_pct",
        Unit.PERCENT,
        "Equity: at most",
        "Azioni: massimo",
        "Percent of assets, held directly or through funds.",
        adverse="any",
    )
    bond_min_pct: Term[Percent] = term(
        "bond_min_pct",
        Unit.PERCENT,
        "Bonds: at least",
        "Obbligazioni: minimo",
        "Includes a joint limit on bonds and money-market instruments.",
        adverse="any",
    )
    bond_max_pct: Term[Percent] = term(
        "bond_max_pct",
        Unit.PERCENT,
        "Bonds: at most",
        "Obbligazioni: massimo",
        "Includes a joint limit on bonds and money-market instruments.",
        adverse="any",
    )
    government_bond_min_pct: Term[Percent] = term(
        "government_bond_min_pct",
        Unit.PERCENT,
        "Government bonds: at least",
        "Titoli di Stato: minimo",
        "Includes supranationals.",
        adverse="any",
    )
    government_bond_max_pct: Term[Percent] = term(
        "government_bond_max_pct",
        Unit.PERCENT,
        "Government bonds: at most",
        "Titoli di Stato: massimo",
        "Includes supranationals.",
        adverse="any",
    )
    corporate_bond_min_pct: Term[Percent] = term(
        "corporate_bond_min_pct",
        Unit.PERCENT,
        "Corporate bonds: at least",
        "Obbligazioni societarie: minimo",
        "Includes the mercato del credito.",
        adverse="any",
    )
    corporate_bond_max_pct: Term[Percent] = term(
        "corporate_bond_max_pct",
        Unit.PERCENT,
        "Corporate bonds: at most",
        "Obbligazioni societarie: massimo",
        "Includes the mercato del credito.",
        adverse="any",
    )
    investment_grade_min_pct: Term[Percent] = term(
        "investment_grade_min_pct",
        Unit.PERCENT,
        "Investment grade: at least",
        "Investment grade: minimo",
        "Percent of assets, held directly or through funds.",
        adverse="any",
    )
    sub_investment_grade_max_pct: Term[Percent] = term(
        "sub_investment_grade_max_pct",
        Unit.PERCENT,
        "Below investment grade: at most",
        "Inferiore a investment grade: massimo",
        "Includes unrated securities.",
        adverse="any",
    )
    emerging_max_pct: Term[Percent] = term(
        "emerging_max_pct",
        Unit.PERCENT,
        "Emerging markets: at most",
        "Paesi emergenti: massimo",
        "Percent of assets, held directly or through funds.",
        adverse="any",
    )
    funds_max_pct: Term[Percent] = term(
        "funds_max_pct",
        Unit.PERCENT,
        "Other funds: at most",
        "OICR: massimo",
        "Percent of assets in units of OICR.",
        adverse="any",
    )
    unlisted_max_pct: Term[Percent] = term(
        "unlisted_max_pct",
        Unit.PERCENT,
        "Unlisted securities: at most",
        "Strumenti non quotati: massimo",
        "Percent of assets, held directly or through funds.",
        adverse="any",
    )
    foreign_currency_max_pct: Term[Percent] = term(
        "foreign_currency_max_pct",
        Unit.PERCENT,
        "Foreign currency: at most",
        "Valuta estera: massimo",
        "Percent of assets, held directly or through funds.",
        adverse="any",
    )
    deposits_max_pct: Term[Percent] = term(
        "deposits_max_pct",
        Unit.PERCENT,
        "Bank deposits: at most",
        "Depositi bancari: massimo",
        "Percent of assets.",
        adverse="any",
    )
    derivatives_max_pct: Term[Exposure] = term(
        "derivatives_max_pct",
        Unit.PERCENT,
        "Derivatives: at most",
        "Derivati: massimo",
        "Exposure in percent of net assets.",
        adverse="any",
    )
    borrowing_max_pct: Term[Exposure] = term(
        "borrowing_max_pct",
        Unit.PERCENT,
        "Borrowing: at most",
        "Indebitamento: massimo",
        "Percent of net assets.",
        adverse="any",
    )
    issuer_max_pct: Term[Percent] = term(
        "issuer_max_pct",
        Unit.PERCENT,
        "One issuer: at most",
        "Singolo emittente: massimo",
        "Percent of assets in securities of one issuer.",
        adverse="any",
    )
    public_issuer_threshold_pct: Term[Percent] = term(
        "public_issuer_threshold_pct",
        Unit.PERCENT,
        "One public issuer: threshold",
        "Emittente pubblico: soglia",
        "Above it, the conditions on the issues held apply.",
        adverse="any",
        detail=True,
    )
    public_issuer_min_issues: Term[Count] = term(
        "public_issuer_min_issues",
        Unit.NUMBER,
        "One public issuer: fewest issues",
        "Emittente pubblico: emissioni minime",
        "Different issues to hold above the threshold.",
        adverse="any",
        detail=True,
    )
    public_issue_max_pct: Term[Percent] = term(
        "public_issue_max_pct",
        Unit.PERCENT,
        "One public issue: at most",
        "Singola emissione pubblica: massimo",
        "For each issue, above the threshold.",
        adverse="any",
        detail=True,
    )
    duration_min_years: Term[Years] = term(
        "duration_min_years",
        Unit.YEARS,
        "Duration: at least",
        "Duration: minimo",
        "Of the portfolio.",
        adverse="any",
    )
    duration_max_years: Term[Years] = term(
        "duration_max_years",
        Unit.YEARS,
        "Duration: at most",
        "Duration: massimo",
        "Of the portfolio.",
        adverse="any",
    )
    average_rating_min: Term[Text] = term(
        "average_rating_min",
        Unit.TEXT,
        "Average rating: at least",
        "Rating medio minimo",
        "A grade, or investment grade.",
        adverse="any",
    )
    rating_grades: Term[tuple[Text, ...]] = term(
        "rating_scale_grades",
        Unit.TEXT,
        "Rating scale: grades",
        "Scala di rating: classi",
        "The text's own scale for averaging ratings.",
        detail=True,
    )
    rating_scores: Term[tuple[Count, ...]] = term(
        "rating_scale_scores",
        Unit.NUMBER,
        "Rating scale: scores",
        "Scala di rating: punteggi",
        "The score of each grade.",
        detail=True,
    )
    rating_truncated: Term[bool] = term(
        "average_rating_truncated",
        Unit.FLAG,
        "Average rating is truncated",
        "Rating medio troncato",
        "Decimals are dropped, which gives the worse grade.",
        detail=True,
    )
