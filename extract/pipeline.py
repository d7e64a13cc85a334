"""File to Regulation: readers, outline, mentions, binding, assembly."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from regolario.extract import review
from regolario.extract.assembly.offering import classes_by_fund
from regolario.extract.assembly.terms import Assembler
from regolario.extract.assembly.weighing import bind_scopes
from regolario.extract.binding.passages import passages_of
from regolario.extract.checks import drafting_faults
from regolario.extract.document import Document
from regolario.extract.learned.second_reading import second_reading
from regolario.extract.names.classes import find_classes
from regolario.extract.names.fund_mentions import fund_mentions
from regolario.extract.names.funds import NamedFund, find_funds
from regolario.extract.readers import read_document
from regolario.extract.recognition import regulation_part
from regolario.extract.rules import figure_claims, word_claims
from regolario.extract.rules.exceptions import with_exceptions
from regolario.extract.source import Source
from regolario.schema import Finding, FindingKind, Fund, Regulation, ShareClass

UNNAMED_FUND = "Fund with no name found"


def extract(document: Document) -> Regulation:
    source = Source(document)
    named = find_funds(source)
    source.add_names(fund_mentions(source, named))
    classes = find_classes(source)
    source.add_names(classes.mentions)
    passages = passages_of(source)
    claims = with_exceptions(passages, second_reading(passages, figure_claims(passages)))
    claims = bind_scopes(claims + word_claims(passages, claims), len(named), len(classes.names))
    assembler = Assembler(source, claims)
    offered = classes_by_fund(len(named) or 1, classes.names, passages, claims)
    share_classes = [assembler.share_classes(index, names) for index, names in enumerate(offered)]
    funds = _funds(source, named, share_classes)
    findings = [
        *review.unread_pages(document),
        *review.conflicts(funds),
        *review.missing_terms(funds, passages, document),
        *review.inferred_values(assembler.used, funds),
        *review.unread_figures(passages, claims, assembler.used, funds),
        *drafting_faults(source, named, funds, passages),
    ]
    if not named:
        findings.append(
            Finding(kind=FindingKind.TERM_NOT_FOUND, message="The name of the fund was not found")
        )
    return Regulation(
        title=_title(funds),
        funds=funds,
        clauses=source.clauses(),
        findings=tuple(findings),
        page_count=document.page_count,
        ocr_pages=document.ocr_pages,
        unread_pages=document.unread_pages,
    )


def _funds(
    source: Source, named: list[NamedFund], share_classes: list[tuple[ShareClass, ...]]
) -> tuple[Fund, ...]:
    if not named:
        return (Fund(name=UNNAMED_FUND, classes=share_classes[0]),)
    return tuple(
        Fund(
            name=fund.name,
            evidence=source.evidence(*fund.span),
            former_names=tuple(fund.former_names),
            aliases=tuple(fund.aliases),
            classes=members,
        )
        for fund, members in zip(named, share_classes, strict=True)
    )


def _title(funds: tuple[Fund, ...]) -> str:
    others = len(funds) - 1
    return funds[0].name + ("" if not others else f" and {others} other fund{'s' * (others > 1)}")


@contextmanager
def _collecting_once() -> Iterator[None]:
    """Extraction keeps what it makes until the end, so collecting on the way is wasted."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
            gc.collect(0)


def read_regulation(data: bytes, name: str, *, force: bool = False) -> Regulation:
    """Read a file's content; `name` is for messages. With `force`, read what seems no regulation too."""
    document = regulation_part(read_document(data, name), name, force=force)
    with _collecting_once():
        return extract(document)
