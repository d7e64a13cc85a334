"""What a clause is about, from its heading."""

import re

# The first that matches wins, so the narrower topics come first.
# A trailing space lets a topic appear a second time, at a lower priority.
_TOPICS = {
    "example": r"^(?:un )?esempi|esempio (?:di|numerico|illustrativo)|esemplificazion",
    "superseded": r"previgent|testo precedente|non piu in vigore|versioni precedenti|storico",
    "definitions": r"definizioni|glossario",
    "valuation": r"^periodicita",
    "amendments": (
        r"(?:modifi|variazion|cambiament|revision|aggiornament|emendament)\w+ (?:\w+ ){0,3}(?:regolament"
        r"|regole|testo)|^modi(?:fi| che)|regolamento cambia"
        r"|^(?:cambiament|mutament|emendament|variazion\w delle condizioni|aggiornament\w de)"
        r"|cambiare (?:\w+ )?regole"
    ),
    "manager_costs": r"a carico della (?:sgr|societa)",
    "investor_fees": (
        r"(?:spese|oneri|costi|commissioni)\b.{0,30}(?:partecipant|sottoscrittor|investitor|quotist"
        r"|client)(?<!fondo e dei partecipant)|diritt\w fiss|oneri fissi"
        r"|commission\w di (?:sottoscr|rimborso|ingresso|uscita|entrata)"
    ),
    "fund_fees": (
        r"(?:spese|oneri|costi)\b.{0,30}(?:fond|compart)|remunerazione|compens[oi]\b|provvigion|fee cap"
        r"|commission\w di (?:gestione|incentivo|performance|collocamento)"
    ),
    "fees": r"\bspese|\boneri|\bcost[aio]\b|commission|competenze|caricament|tariff|condizioni economiche",
    "liquidation": r"liquidazione|scioglimento|fusione",
    "income": r"provent|ricavi|distribuzion|^(?:le )?cedol|destinazione dei risultati|\butili\b",
    "policy": (
        r"politic\w+ d\w* +(?:investiment|gestione)|\bscopo|\boggetto(?! del regolamento)|limiti"
        r"|indebitament|\bleva\b|derivati|caratteristiche del (?:fondo|comparto)|strategia"
        r"|^(?:gli )?investimenti|obiettiv|\bvincoli|impiego de|portafoglio|investit[oi]\b|allocazione"
        r"|^finalita|griglia|metodo di gestione|\bindirizz\w+ (?:\w+ +)?(?:d\w* +investiment|propri)"
        r"|(?:come|cosa|dove) investe|stile di gestione|finanziamenti|caratteristiche dei singoli"
    ),
    "identity": (
        r"identificativ|denominazion|istituzione|^durata|identificazion"
        r"|^(?:il|i) fond[oi](?: in breve| disciplinati)?$|generalita|anagrafica|identita|^ambito|^fondi\b"
        r"|oggetto del regolamento"
    ),
    "manager": r"^(?:la |il )?(?:societa di gestione|sgr\b|gestore)",
    "depositary": r"depositari",
    "withdrawal": r"rimbors\w programmat|pian\w di (?:rimborso|decumulo)",
    "plan": r"pian\w d\w* +accumul|\bpac\b",
    "dealing": (
        r"sottoscrizion.*(?:rimbors|riscatt)|rimbors.*(?:sottoscrizion|switch|passagg|conversion)"
        r"|emissione e|operativita|\bordini|\borari"
    ),
    "switch": r"passagg|switch|conversion",
    "redemption": (
        r"rimbors|riscatt|disinvestiment|liquidita|uscita|\besce\b|uscire|vendere"
        r"|vendita (?:di|delle) quote|recesso"
    ),
    "subscription": (
        r"sottoscri|acquist|importi minimi|offerta|partecipazione a|collocamento|versament|destinatari"
        r"|adesion|conferiment|\bentra(?:re)?\b|comprare|ingresso"
    ),
    "valuation ": (
        r"valore (?:unitario|della quota|delle quote|complessivo)|\bnav\b|\berr(?:or|at)|valorizzazion"
        r"|valutazione|rettifica|quotazion|prezzo dell|\bsbagl|vale una quota"
    ),
    "classes": r"\bclass[ei]\b|categorie di quote",
    "certificates": r"certificat|conferma",
    "governance": (
        r"\borgani|assemblea|comitato|revisione|scritture|contabil|\bforo\b|controversie|sostituzione"
    ),
}
_PATTERNS = [(topic.strip(), re.compile(pattern)) for topic, pattern in _TOPICS.items()]

FEE_TOPICS = frozenset({"fees", "fund_fees", "investor_fees"})
DEALING_TOPICS = frozenset({"dealing", "subscription", "redemption", "switch", "plan", "withdrawal"})
_SELF_CONTAINED = FEE_TOPICS | {"policy", "income", "amendments", "liquidation"}
_ASIDES = frozenset({"example", "superseded"})


def topic_of(folded_heading: str) -> str | None:
    return next((topic for topic, pattern in _PATTERNS if pattern.search(folded_heading)), None)


def within_topics(outer: frozenset[str], topic: str) -> frozenset[str]:
    """All the topics of a clause.

    "Depositario" under "Spese" is still on fees; "Limiti" under "Proventi" is not on income.
    """
    if topic in _SELF_CONTAINED:
        return outer & (FEE_TOPICS if topic in FEE_TOPICS else frozenset()) | (outer & _ASIDES) | {topic}
    if topic in DEALING_TOPICS:
        return outer - {"policy", "income", "identity", "liquidation"} | {topic}
    return outer | {topic}
