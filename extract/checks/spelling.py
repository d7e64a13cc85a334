"""Figures whose digits and words disagree."""

from collections.abc import Iterator

from regolario.extract.source import Source
from regolario.schema import Finding, FindingKind


def digits_against_words(source: Source) -> Iterator[Finding]:
    for mention in source.mentions:
        if mention.in_words is not None and mention.in_words != mention.value:
            evidence = source.evidence(mention.start, mention.end)
            message = f"The digits and the words of “{evidence.quote}” disagree"
            yield Finding(kind=FindingKind.DIGITS_AGAINST_WORDS, message=message, evidence=(evidence,))
