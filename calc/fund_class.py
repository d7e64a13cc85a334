"""What a calculation runs on: one share class, with what is known of its document."""

from collections.abc import Container
from dataclasses import dataclass, replace
from typing import Any, Self

from pydantic import ValidationError

from regolario.schema import CATALOGUE, Evidence, Finding, FindingKind, Fund, Regulation, ShareClass, State
from regolario.schema.typed import InvalidInput

# The schema wants evidence for every value; steps leave this stand-in out.
_NO_CLAUSE = Evidence(clause="", clause_index=0, quote="", start=0, end=0)


@dataclass(frozen=True)
class FundClass:
    """A share class in its context. `notes` are repeated among the assumptions of every result."""

    share_class: ShareClass
    fund: str = ""
    class_count: int = 1
    unread_pages: tuple[int, ...] = ()
    unread_figures: tuple[Finding, ...] = ()
    notes: tuple[str, ...] = ()
    supplied: frozenset[str] = frozenset()
    policy_clauses: frozenset[str] = frozenset()

    @classmethod
    def of(
        cls, regulation: Regulation, fund: Fund, share_class: ShareClass, *, notes: tuple[str, ...] = ()
    ) -> Self:
        unread = tuple(
            finding
            for finding in regulation.findings
            if finding.kind is FindingKind.UNREAD_FIGURE and (not finding.funds or fund.name in finding.funds)
        )
        policy = frozenset(clause.citation for clause in regulation.clauses if clause.topic == "policy")
        return cls(
            share_class,
            fund.name,
            len(fund.classes),
            regulation.unread_pages,
            unread,
            notes,
            policy_clauses=policy,
        )

    @property
    def label(self) -> str:
        name = self.share_class.name
        return ", ".join(filter(None, (self.fund, name and f"class {name}")))

    def unread_in(self, clauses: Container[str]) -> tuple[str, ...]:
        """Those of these clauses that hold a figure for which no term accounts."""
        places = (place for finding in self.unread_figures for place in finding.evidence)
        return tuple(dict.fromkeys(place.clause for place in places if place.clause in clauses))

    def assuming(self, **values: Any) -> Self:
        """A copy in which the caller supplies these terms; None stands for "does not apply"."""
        terms = {}
        try:
            for name, value in values.items():
                if name not in CATALOGUE:
                    raise InvalidInput(f"there is no term named '{name}'")
                state = State.NOT_APPLICABLE if value is None else State.STATED
                terms[name] = CATALOGUE[name].model(state=state, value=value, evidence=_NO_CLAUSE)
            share_class = self.share_class.with_terms(terms)
        except ValidationError as error:
            cause = error.errors()[0]["msg"].removeprefix("Value error, ")
            raise InvalidInput(f"cannot set {name}: {cause}") from None
        return replace(self, share_class=share_class, supplied=self.supplied.union(values))
