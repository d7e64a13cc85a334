"""Keeps a document's text as text in the files that are written."""

import re

_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\n]")


def printable(text: str) -> str:
    """Without the control characters that Word and Excel refuse; tabs and line ends stay."""
    return _NOT_IN_XML.sub(" ", text)


def looks_like_formula(text: str) -> bool:
    return bool(_FORMULA.match(text))
