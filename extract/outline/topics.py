"""What a clause is about, from its heading."""

import re

# The first that matches wins, so the narrower topics come first.
_TOPICS = {
    "example": r"^esempi|esempio (?:di|numerico|illustrativo)|esemplificazion",
    "superseded": r"previgent|testo precedente|non piu in vigore|versioni precedenti|storico",
    "definitions": r"definizioni|glossario",
    "valuation": r"^periodicita",
    "amendments": r"modifi\w+ (?:\w+ ){0,2}regolament|^modifiche$",
    "manager_costs": r"a carico della (?:sgr|societa)",
    "investor_fees": r"a carico d\w+ (?:singol\w+ )?(?:partecipant|sottoscrittor|investitor)|diritt\w fiss|oneri fissi"
    r"|commission\w di (?:sottoscr|rimborso|ingresso|uscita|entrata)",
    "fund_fees": r"a carico d\w+ (?:\w+ )?(?:fond|compart)|compens[oi]\b|provvigion|fee cap"
    r"|commission\w di (?:gestione|incentivo|performance|collocamento)",
    "fees": r"\bspese|\boneri|\bcosti|commission",
    "liquidation": r"liquidazione|scioglimento|fusione",
    "income": r"provent|ricavi|distribuzion|cedol",
    "policy": r"politic\w+ d\w* +(?:investiment|gestione)|\bscopo|\boggetto|limiti|indebitament|\bleva\b|derivati"
    r"|caratteristiche del (?:fondo|comparto)|strategia|^investimenti|obiettiv",
    "identity": r"scheda identificativa|denominazion|istituzione|^durata|identificazion",
    "manager": r"^(?:la )?(?:societa di gestione|sgr|gestore)",
    "depositary": r"depositari",
    "withdrawal": r"rimbors\w programmat|pian\w di (?:rimborso|decumulo)",
    "plan": r"pian\w d\w* +accumul|\bpac\b",
    "dealing": r"sottoscrizion.*(?:rimbors|riscatt)|rimbors.*sottoscrizion|operativita|\bordini|\borari",
    "switch": r"passagg|switch|conversion",
    "redemption": r"rimbors|riscatt|disinvestiment|liquidita|uscita",
    "subscription": r"sottoscrizion|partecipazione a|collocamento|versament|destinatari|adesione",
    "valuation ": r"valore (?:unitario|della quota|delle quote|complessivo)|\bnav\b|\berror|valorizzazion",
    "classes": r"\bclass[ei]\b|categorie di quote",
    "certificates": r"certificat|conferma",
    "governance": r"\borgani|assemblea|comitato|revisione|scritture|contabil|\bforo\b|controversie|sostituzione",
}
_PATTERNS = [(topic.strip(), re.compile(pattern)) for topic, pattern in _TOPICS.items()]

FEE_TOPICS = frozenset({"fees", "fund_fees", "investor_fees"})
DEALING_TOPICS = frozenset({"dealing", "subscription", "redemption", "switch", "plan", "withdrawal"})


def topic_of(folded_heading: str) -> str | None:
    return next((topic for topic, pattern in _PATTERNS if pattern.search(folded_heading)), None)
