"""Names reduced to what tells them apart."""

import re
import unicodedata

_ACCENTS = re.compile("[\u0300-\u036f]")
_WORD = re.compile(r"[^\W_]+|\+")
_COMPANY_FORM = re.compile(
    r"\b(?:societa di gestione del risparmio|societa per azioni|s ?g ?r(?: ?s? ?p ?a)?|s ?p ?a)\b"
)

# Words that any manager may put in a fund's name, without their endings.
_COMMON_WORDS = """
    a ad absolute active alto america ambiente asia assoluto attivo azionario azioni area balanced bilanciato
    bond breve capital capitale cash cedola classic comparto comune conservativo convertibili corporate credit
    credito crescita da dei del della di difensivo dinamico distribuzione diversificato dividendo dollaro
    dynamic e emergenti emerging equilibrato equilibrio equity esg etico euro europa europe europeo
    flessibile flex flexible fondo fund futuro giappone global globale governativo grade growth high i ii iii
    immobiliare imprese in income internazionale investimento investment italia italiano iv largo liquidita
    linea lungo markets medio mercati mid misto moderato mondo monetario multi multiasset asset nuovo
    obbligazionario obbligazioni obiettivo opportunita orizzonte pacifico paesi patrimonio piccole pir piu
    plus pmi portafoglio premium profilo protetto protezione prudente reddito rendimento rendita return
    riserva risparmio scadenza selection selezione short small cap sostenibile stato strategia strategico
    sviluppo target term termine tesoreria titoli top total trend usa v valore value world yield
"""


def _stem(word: str) -> str:
    return word.rstrip("aeiouh") or word


_COMMON = frozenset(map(_stem, _COMMON_WORDS.split()))


def words(text: str) -> list[str]:
    """Lower case, without accents or punctuation."""
    return _WORD.findall(_ACCENTS.sub("", unicodedata.normalize("NFKD", text.casefold())))


def fund_key(name: str) -> str:
    return re.sub(r"^(?:il )?(?:fondo|comparto) ", "", " ".join(words(name))) or name


def company_key(name: str | None) -> str:
    """The same for every way of writing "SGR S.p.A."; empty for an unknown company."""
    return " ".join(_COMPANY_FORM.sub("", " ".join(words(name or ""))).split())


def class_key(name: str | None) -> str:
    return re.sub(r"^(?:(?:quot[ae]|di|class[ei]?|categoria) )+", "", " ".join(words(name or "")))


def is_generic(key: str) -> bool:
    """Whether two managers could come upon this fund name by chance."""
    return all(word.isdigit() or _stem(word) in _COMMON for word in key.split())


def is_misspelling(one: str, other: str) -> bool:
    """Whether two keys differ only in spacing or by a slip in long words, never in a year or numeral."""
    from rapidfuzz.distance import OSA

    if one.replace(" ", "") == other.replace(" ", ""):
        return True
    ones, others = one.split(), other.split()
    return len(ones) == len(others) and all(
        a == b or (min(len(a), len(b)) >= 5 and not (a.isdigit() and b.isdigit()) and OSA.distance(a, b) <= 1)
        for a, b in zip(ones, others, strict=True)
    )
