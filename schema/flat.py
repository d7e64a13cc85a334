"""The flat view: one row for each fund, share class and term."""

from collections.abc import Iterator
from datetime import date, time
from decimal import Decimal
from typing import Any, TypedDict

from regolario.schema.evidence import State, Term
from regolario.schema.regulation import Regulation
from regolario.schema.share_class import CATALOGUE


class Row(TypedDict):
    fund: str
    share_class: str | None
    term: str
    value: Any
    state: str
    clause: str | None
    page: int | None
    quote: str | None
    ocr: bool
    candidates: list[dict[str, Any]]


def effective_value(name: str, term: Term[Any]) -> Any:
    """The term's value, with zero for a charge that the text says is not made."""
    spec = CATALOGUE[name]
    if term.state is State.NOT_APPLICABLE and spec.charge:
        return (Decimal(0),) if spec.is_list else Decimal(0)
    return term.value


def plain(value: Any) -> Any:
    """A value as JSON holds it: decimals as exact strings, ISO dates, times as HH:MM."""
    if isinstance(value, tuple):
        return [plain(item) for item in value]
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, time):
        return f"{value:%H:%M}"
    return value.isoformat() if isinstance(value, date) else value


def flat_rows(regulation: Regulation) -> Iterator[Row]:
    """Every term that was found, is in conflict, or is expected and missing."""
    for fund in regulation.funds:
        for share_class in fund.classes:
            for name, spec in CATALOGUE.items():
                term = share_class.term(name)
                if term.state is State.NOT_FOUND and not spec.expected:
                    continue
                evidence = term.evidence
                yield Row(
                    fund=fund.name,
                    share_class=share_class.name,
                    term=name,
                    value=plain(effective_value(name, term)),
                    state=term.state.value,
                    clause=evidence.clause if evidence else None,
                    page=evidence.page if evidence else None,
                    quote=evidence.quote if evidence else None,
                    ocr=bool(evidence and evidence.ocr),
                    candidates=[
                        {"value": plain(c.value), "clause": c.evidence.clause, "quote": c.evidence.quote}
                        for c in term.candidates
                    ],
                )
