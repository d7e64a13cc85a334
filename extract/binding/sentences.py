"""Cuts text into sentences, minding the abbreviations of legal Italian."""

import re
from collections.abc import Iterator

from regolario.extract.document import Span

_BOUNDARY = re.compile(
    r"[.!?]\)?”? (?=[A-ZÀ-Ý“«\"]|\(\*|\(?\d{1,2}[.)] [A-Z])|: (?=[A-Z][a-z])| ?• | · "
    r"|(?<=[a-z]{4}) (?=(?:La|Il|Le) [a-z]{4})|(?:(?<=[%\d])|(?<=nessuna)|(?<=n\.[adp]\.)) "
    r"(?=(?:Si|Il|La|Le|I|Gli|Sono|Resta|Restano|Tal[ei]|Al|In|Nel|Se|A|Per(?: l[ae]| il?)?) [a-zA-Z]{3})"
)
_ABBREVIATION = re.compile(
    r"(?i)(?:\b(?:artt?|nn?|lgs|dlgs|cfr|es|par|lett|pag|c\.d|cd|reg|max|min|sez|dott|prot|cod|dir|cl|comm"
    r"|provv|gest|perf|sottoscr|rimb|colloc|dep|soc|ed|j\.p)"
    r"|(?!n\.p)\w\.[gp]|\bs)$"
)
_LONG_LEAD_IN = 70
_COMPANY = re.compile(r"(?i)(?:\w\.\w)$")
_OPENS_SENTENCE = re.compile(r"(?:Il|La|Le|Lo|I|Gli|L['’]|Ess[aeoi]|Al|Per|In|Nel|Tale|Presso|È)\b")
_LONGEST = 4000


def _bounded(text: str, start: int, end: int) -> Iterator[Span]:
    """The work on a sentence grows with the square of its figures, so an endless one is cut."""
    while end - start > _LONGEST:
        cut = max(text.rfind(" ", start, start + _LONGEST), start + _LONGEST // 2)
        yield Span(start, cut)
        start = cut + 1
    if end > start:
        yield Span(start, end)


def _ends_abbreviation(text: str, start: int, boundary: re.Match[str]) -> bool:
    dot = boundary.start()
    before = text[max(dot - 6, start) : dot]
    if _ABBREVIATION.search(before) and not text.endswith("lasse ", 0, dot - 2):
        return True
    if text.startswith(("Lgs", "LGS"), boundary.end()):
        return True
    return bool(_COMPANY.search(before)) and not _OPENS_SENTENCE.match(text, boundary.end())


def sentences(text: str, start: int, end: int) -> Iterator[Span]:
    for boundary in _BOUNDARY.finditer(text, start, end):
        if text[boundary.start()] == ":" and boundary.start() - start < _LONG_LEAD_IN:
            continue
        if text[boundary.start()] == "." and _ends_abbreviation(text, start, boundary):
            continue
        stop = boundary.start() if boundary[0][0] in " •" else boundary.end() - 1
        yield from _bounded(text, start, stop)
        start = boundary.end()
    yield from _bounded(text, start, end)
