"""Cuts text into sentences, minding the abbreviations of legal Italian."""

import re
from collections.abc import Iterator

from regolario.extract.document import Span

_BOUNDARY = re.compile(
    r"[.!?]\)?”? (?=[A-ZÀ-Ý“«\"]|\(\*|\(?\d{1,2}[.)] [A-Z])|: (?=[A-Z][a-z])| ?• | · |(?<=[a-z]{4}) (?=(?:La|Il|Le) [a-z]{4})|(?:(?<=[%\d])|(?<=nessuna)|(?<=n\.[adp]\.)) (?=(?:Si|Il|La|Le|I|Gli|Sono|Resta|Restano|Tal[ei]|Al|In|Nel|Se|A|Per(?: l[ae]| il?)?) [a-zA-Z]{3})"
)
_ABBREVIATION = re.compile(
    r"(?i)(?:\b(?:artt?|nn?|lgs|dlgs|cfr|es|par|lett|pag|c\.d|cd|reg|max|min|sez|dott|prot|cod|dir|cl|comm|provv|gest|perf|sottoscr|rimb|colloc|dep|soc|ed|j\.p)"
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


def sentences(text: str, start: int, end: int) -> Iterator[Span]:
    for boundary in _BOUNDARY.finditer(text, start, end):
        if text[boundary.start()] == ":" and boundary.start() - start < _LONG_LEAD_IN:
            continue
        if text[boundary.start()] == ".":
            before = text[max(boundary.start() - 6, start) : boundary.start()]
            if (
                (_ABBREVIATION.search(before) and not text.endswith("lasse ", 0, boundary.start() - 2))
                or text.startswith(("Lgs", "LGS"), boundary.end())
                or (_COMPANY.search(before) and not _OPENS_SENTENCE.match(text, boundary.end()))
            ):
                continue
        stop = boundary.start() if boundary[0][0] in " •" else boundary.end() - 1
        yield from _bounded(text, start, stop)
        start = boundary.end()
    yield from _bounded(text, start, end)
