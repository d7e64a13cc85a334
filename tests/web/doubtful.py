"""A regulation with every kind of doubt, whose names and words would be markup or formulas if let loose."""

from store.drafts import draft, stated

from regolario.schema import CATALOGUE, Candidate, Finding, State

MARKUP = '<img src=x onerror="alert(1)">'
FUND = f"Valdombra {MARKUP}"
FILE_NAME = 'città "<b>"\r\nSet-Cookie: x=1.html'
_POLICY = (
    f"Il rimborso è pagato entro 10 giorni {MARKUP}. Nei mesi estivi è pagato entro 15 giorni. "
    "Il primo versamento è di 500 euro. Lo scarto è del 3% o del 4%."
)


def regulation():
    options = {
        "funds": (FUND,),
        "manager": "=SOMMA(1) SGR",
        "body": _POLICY,
        "title": f"Regolamento {MARKUP}",
    }
    policy = draft(**options).clauses[1]
    rivals = [stated("redemption_payment_days", days, policy, f"{days} giorni") for days in (10, 15)]
    conflict = CATALOGUE["redemption_payment_days"].model(
        state=State.CONFLICT,
        candidates=[Candidate[int](value=term.value, evidence=term.evidence) for term in rivals],
    )
    minimum = stated("min_initial_eur", 500, policy, "500 euro")
    scanned = minimum.model_copy(update={"evidence": minimum.evidence.model_copy(update={"ocr": True})})
    no_fee = CATALOGUE["exit_fee_pct"].model(state=State.NOT_APPLICABLE, evidence=minimum.evidence)
    terms = {"redemption_payment_days": conflict, "min_initial_eur": scanned, "exit_fee_pct": no_fee}
    read = draft(terms=terms, ocr_pages=(1,), **options)
    loose = stated("gate_pct", 3, policy, "del 3% o del 4%").evidence
    findings = (
        Finding(
            kind="conflict",
            message="Redemption paid within reads as 10 days or 15 days",
            term="redemption_payment_days",
            evidence=tuple(term.evidence for term in rivals),
        ),
        Finding(kind="unread_figure", message="4% is not used by any term", evidence=(loose,)),
        Finding(kind="dangling_reference", message=f"art. 9 {MARKUP} does not exist", evidence=(loose,)),
        read.findings[1],
    )
    return read.model_copy(update={"findings": findings})
