"""When two clauses are the same: numbering, pagination, spacing, case and typography do not count."""

import hashlib
import re
import unicodedata
from collections.abc import Sequence

from regolario.schema.regulation import Clause

__all__ = ["canonical_text", "clause_fingerprint", "fingerprint", "passage_fingerprints", "wording"]

_TYPOGRAPHY = {
    **dict.fromkeys("’‘‚‛ʼ`´′", "'"),
    **dict.fromkeys("“”„‟«»″", '"'),
    **dict.fromkeys("‐‑‒–—―−", "-"),
    **dict.fromkeys("\u00ad\u200b\u200c\u200d\u2060\ufeff", ""),
}
_TYPOGRAPHIC = re.compile(f"[{''.join(_TYPOGRAPHY)}]")
_UNIT = r"(?:artt?\b\.?|articol[oi]\b|paragraf[oi]\b|parr?\.|§|punto\b|sezion[ei]\b|sez\.|capitolo\b)"
_LATIN = r"(?:[ -]?(?:bis|ter|quater|quinquies)\b)?"
_NUMBER = (
    rf"(?:(?:[a-z]|[ivx]{{1,5}})\.)?(?:\d{{1,3}}|[ivx]{{1,5}})(?:\.(?:\d\d?|[ivx]{{1,5}})){{0,6}}\b{_LATIN}"
)
_NO_QUANTITY = r"(?![.,]\d| ?(?:%|€|(?:euro|per cento|giorn[oi]|mes[ei]|ann[oi])\b))"
_REFERENCE = re.compile(
    rf"(?<![a-z])({_UNIT}) ?{_NUMBER}{_NO_QUANTITY}(?:(?:, | ed? ){_NUMBER}{_NO_QUANTITY}){{0,9}}"
)
# An article of a law is not renumbered with the regulation: citing another one is a change.
_OF_A_LAW = re.compile(
    r"(?:[ ,(]{1,3}(?:comm[ai]|co\.|lett(?:era|\.)) ?[\w-]{1,12}\)?){0,3}[ ,]{0,2}(?:del(?:la|l')? ?)?"
    r"(?:d\. ?(?:lgs|l|m|p\.r)\b|decreto|legge|t\.?u\.?[fb]\b|testo unico|direttiva|codice|c\.c\.|cod\.|"
    r"provvedimento|delibera|regolamento (?:\(?(?:ue|ce)\b|consob|delegato|emittenti|intermediari))"
)
_ITEM_MARK = re.compile(
    r"^(?:\(?(?:\d\d?|[a-z]|[ivx]{2,5})\)|(?:\d\d?|[a-z])\.|[-•·▪*]) (?=\S)", re.MULTILINE
)
_LEADING_UNIT = rf"(?:{_UNIT}|parte\b|titolo\b|capo\b)?"
# The minus of a rating is no hyphen: "BBB- o superiore" is not "BBB o superiore".
_AFTER_RATING = r"(?:(?<=\b[abc]-)|(?<=\b(?:aa|bb|cc)-)|(?<=\b(?:aaa|bbb|ccc)-))\s"
_WORD_HYPHEN = re.compile(rf"-(?<=[^\W\d]-)(?!{_AFTER_RATING})\s*(?=[^\W\d])")
_BETWEEN_DIGITS = re.compile(r"(?<=\d)\s+(?=\d)")


def _folded(text: str) -> str:
    # Typography first: NFKC would turn an acute accent used as an apostrophe into a space and a mark.
    text = _TYPOGRAPHIC.sub(lambda match: _TYPOGRAPHY[match[0]], text)
    lines = unicodedata.normalize("NFKC", text).casefold().split("\n")
    return "\n".join(" ".join(line.split()) for line in lines).strip()


def _without_number(reference: re.Match[str]) -> str:
    return reference[0] if _OF_A_LAW.match(reference.string, reference.end()) else f"{reference[1]} #"


def canonical_text(text: str, *, number: str = "") -> str:
    """Lower case on one line, without its own `number`, item marks or the numbers of clauses it cites."""
    text = _folded(text)
    if own := _folded(number).strip(".) "):
        text = re.sub(rf"^{_LEADING_UNIT} ?\(?{re.escape(own)}(?!\w)[.):]{{0,2}} ?(?:- )?", "", text)
    return _REFERENCE.sub(_without_number, " ".join(_ITEM_MARK.sub("", text).split()))


def wording(clause: Clause) -> str:
    """The clause's canonical text."""
    return canonical_text(clause.text, number=clause.number)


def fingerprint(text: str) -> str:
    """A hash of canonical text that also ignores spaces and hyphens within words."""
    squeezed = _BETWEEN_DIGITS.sub("|", _WORD_HYPHEN.sub("", text)).replace(" ", "")
    return hashlib.sha256(squeezed.encode(errors="replace")).hexdigest()[:32]


def clause_fingerprint(clause: Clause) -> str:
    return fingerprint(wording(clause))


def passage_fingerprints(clauses: Sequence[Clause]) -> list[str]:
    """For each clause, a fingerprint of it together with its sub-clauses."""
    wordings = [[wording(clause)] for clause in clauses]
    places = {clause.index: place for place, clause in enumerate(clauses)}
    for place, clause in enumerate(clauses):
        inner, parent = place, clause.parent
        while parent in places and places[parent] < inner:
            inner = places[parent]
            wordings[inner].append(wordings[place][0])
            parent = clauses[inner].parent
    return [fingerprint(" ".join(parts)) for parts in wordings]
