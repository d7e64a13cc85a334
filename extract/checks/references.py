"""Cross-references that lead nowhere, or to a clause on something else."""

import re
from collections.abc import Iterator

from regolario.extract.checks.citations import Citation
from regolario.extract.checks.subjects import deals_with, subjects_of
from regolario.extract.checks.targets import Reference, Target
from regolario.extract.mentions.folding import stem, words
from regolario.extract.source import Source
from regolario.schema import Finding, FindingKind

_TITLE = re.compile(r"[,:]? \(?[“«\"]([^“”«»\"\n]{4,90})[”»\"]|,? \(([A-ZÀ-Ý][^()\d\n]{4,90})\)")


def _stems(text: str) -> set[str]:
    return {stem(word) for word in words(text) if len(word) > 3}


def _heading(source: Source, target: Target) -> str:
    heading = target.node.heading
    return source.text[heading.start : heading.end] if heading else ""


def _wrong_subject(source: Source, citation: Citation, targets: list[Target]) -> str | None:
    subjects = subjects_of(source, citation)
    if not subjects or any(deals_with(source, t.span, subject) for t in targets for subject in subjects):
        return None
    return f"is cited for {subjects[0].name}, which {{}} does not deal with"


def _wrong_title(source: Source, citation: Citation, targets: list[Target]) -> str | None:
    found = _TITLE.match(source.text, citation.end)
    title = found and (found[1] or found[2])
    if not title or not _stems(title) or not all(target.node.heading for target in targets):
        return None
    if any(_stems(title) & _stems(source.text[slice(*target.span)]) for target in targets):
        return None
    return f"is cited under the title “{title}”, which is not that of {{}}"


def _wrong_side(source: Source, citation: Citation, targets: list[Target]) -> str | None:
    if citation.side > 0 and all(target.span.end <= citation.start for target in targets):
        return "is said to follow, but {} comes earlier"
    if citation.side < 0 and all(target.span.start > citation.start for target in targets):
        return "is said to precede, but {} comes later"
    return None


def faulty_references(source: Source, references: list[Reference]) -> Iterator[Finding]:
    for citation, targets in references:
        cited, here = source.text[citation.start : citation.end], citation.passage.quote
        if not targets:
            label = citation.steps[-1].label
            label = label if label[0].isdigit() or citation.steps[-1].noun == "letter" else label.upper()
            message = f"“{cited}” is cited, but there is no such clause"
            if len(re.findall(r"\d[\d.]*", cited)) > len(citation.steps):
                message += f" as {label}"
            yield Finding(
                kind=FindingKind.DANGLING_REFERENCE, message=message, evidence=(source.evidence(*here),)
            )
            continue
        faults = (test(source, citation, targets) for test in (_wrong_subject, _wrong_title, _wrong_side))
        if fault := next(filter(None, faults), None):
            nearest = min(targets, key=lambda target: abs(target.span.start - citation.start))
            heading = _heading(source, nearest)
            before, _, after = fault.rpartition("{}")
            clause = nearest.node.citation + (f" ({heading})" if heading else "")
            yield Finding(
                kind=FindingKind.MISDIRECTED_REFERENCE,
                message=f"“{cited}” {before}{clause}{after}",
                evidence=(source.evidence(*here),),
            )
