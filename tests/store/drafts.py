"""Small regulations built without the extractor, so that the store is tested alone."""

from datetime import date

from regolario.schema import CATALOGUE, Clause, Evidence, Finding, Fund, Regulation, ShareClass, State, Term

MANAGER = "Valdombra SGR S.p.A."
FUND = "Valdombra Reddito"
BODY = (
    "Il patrimonio è investito con prudenza in titoli di debito quotati, scelti secondo l'analisi del "
    "gestore, che rende conto ogni semestre delle operazioni compiute e dei rischi assunti nell'interesse "
    "di chi partecipa, senza garantire alcun risultato né la restituzione di quanto versato. "
    "Le quote hanno uguale valore e uguali diritti, sono nominative e restano depositate in un certificato "
    "cumulativo, dal quale ciascuno può chiedere in ogni momento che siano separate le proprie. "
    "Gli avvisi sono pubblicati sul sito e spediti gratuitamente a chi ne fa domanda scritta."
)
OTHER_BODY = (
    "La gestione privilegia azioni di società medie, con ampia libertà di scelta tra settori e paesi; "
    "ogni decisione spetta al consiglio, sentito un comitato tecnico che si riunisce quando occorre."
)


def stated(name, value, clause, quote):
    start = clause.start + clause.text.index(quote)
    evidence = Evidence(
        clause=clause.citation, clause_index=clause.index, quote=quote, start=start, end=start + len(quote)
    )
    return CATALOGUE[name].model(state=State.STATED, value=value, evidence=evidence)


def numbered(texts, first=1):
    clauses, start = [], 0
    for index, text in enumerate(texts):
        number = str(first + index)
        text = f"Art. {number} - {text}"
        clauses.append(Clause(index=index, citation=f"art. {number}", number=number, start=start, text=text))
        start += len(text) + 1
    return tuple(clauses)


def draft(
    *,
    funds=(FUND,),
    classes=("A", "B"),
    manager=MANAGER,
    day="2024-01-01",
    fee="1,50",
    read_fee=None,
    first=1,
    body=BODY,
    title="Regolamento di gestione",
    cutoff="13",
    former=None,
    aside="",
    terms=None,
    **fields,
):
    """Four clauses: identity, policy, fees (with an unread figure) and orders (whose cut-off is not read)."""
    clauses = numbered(
        [
            f"{manager} gestisce {', '.join(funds)}{aside}. In vigore dal {day}.",
            body,
            f"La commissione di gestione è pari al {fee}% annuo, salvo l'art. {first + 3}. "
            "Il bollo è di 2 euro.",
            f"Le domande pervenute entro le ore {cutoff} valgono per il giorno stesso.",
        ],
        first,
    )
    identity, _, fees, _ = clauses
    read = {
        "management_fee_pct": stated("management_fee_pct", read_fee or fee.replace(",", "."), fees, f"{fee}%")
    }
    if manager:
        read["manager"] = stated("manager", manager, identity, manager)
    if day:
        read["effective_date"] = stated("effective_date", date.fromisoformat(day), identity, day)
    for name, value in (terms or {}).items():
        read[name] = value if isinstance(value, Term) else stated(name, value, fees, "commissione")
    stamp = stated("certificate_fee_eur", 2, fees, "2 euro").evidence
    return Regulation(
        title=title,
        clauses=clauses,
        funds=tuple(
            Fund(
                name=name,
                evidence=stated("manager", name, identity, name).evidence,
                former_names=(former[name],) if name in (former or {}) else (),
                classes=tuple(ShareClass(name=c).with_terms(read) for c in classes),
            )
            for name in funds
        ),
        findings=(
            Finding(kind="unread_figure", message=f"2 euro in {fees.citation} is unread", evidence=(stamp,)),
            Finding(kind="term_not_found", message="No cut-off was found", term="subscription_cutoff"),
        ),
        **fields,
    )


def save(store, regulation=None, name="regolamento.txt", **options):
    regulation = regulation or draft()
    return store.save(regulation, as_bytes(regulation) + b" " * len(name), name, **options)


def as_bytes(regulation):
    return regulation.model_dump_json(exclude_unset=True).encode()
