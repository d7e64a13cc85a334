"""What a citation is made for: the "diritti fissi" of "i diritti fissi di cui all'art. 3"."""

import re
import tomllib
from pathlib import Path
from typing import NamedTuple

from regolario.extract.checks.citations import Citation
from regolario.extract.document import Span
from regolario.extract.source import Source


class Subject(NamedTuple):
    name: str
    named: str
    signs: str
    tag: str = ""


_SUBJECTS = [
    Subject(name, **entry)
    for name, entry in tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8")).items()
]
_NAMED = re.compile("|".join(rf"\b({subject.named})\b" for subject in _SUBJECTS))
_LINK = re.compile(
    r"(?: del fondo)?,? (?:come )?(?:(?P<of_which>di cui)|(?:previst|indicat|fissat|stabilit|definit"
    r"|descritt|disciplinat|riportat|specificat|richiamat|individuat)[aeio]) +\Z"
)
# "le modalità di pagamento delle spese previste al…" may be cited for its first noun.
_COMPLEMENT = re.compile(r"\b(?:di|del|dell[aeo]?|dei|degli|per (?:l[ae]?|il?|gli)) +\Z")
_PHRASE_LENGTH = 90


def subjects_of(source: Source, citation: Citation) -> list[Subject]:
    """The subjects in the phrase before a citation, the nearest first; none unless that one touches it."""
    folded = source.folded
    start = max(citation.passage.start, citation.lead - _PHRASE_LENGTH)
    link = _LINK.search(folded, start, citation.lead)
    named = list(_NAMED.finditer(folded, start, link.end())) if link else []
    if not link or not named or named[-1].end() < link.start():
        return []
    if not link["of_which"] and _COMPLEMENT.search(folded, start, named[-1].start()):
        return []
    return [_SUBJECTS[(found.lastindex or 0) - 1] for found in reversed(named)]


def deals_with(source: Source, span: Span, subject: Subject) -> bool:
    if re.compile(subject.signs).search(source.folded, *span):
        return True
    return any(subject.tag in mention.tags for mention in source.within(*span))
