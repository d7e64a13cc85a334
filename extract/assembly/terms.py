"""Builds each share class from the claims that cover it."""

from collections import defaultdict
from collections.abc import Hashable
from typing import Any

from pydantic import ValidationError

from regolario.extract.assembly.composing import Reading, readings
from regolario.extract.assembly.consistency import Readings, make_consistent
from regolario.extract.assembly.weighing import scope
from regolario.extract.binding.claim import Claim
from regolario.extract.source import Source
from regolario.schema import CATALOGUE, Evidence, ShareClass, State, Term
from regolario.schema.share_class import BOUND_PAIRS


class Assembler:
    """`used` collects the claims that ended up in some term."""

    def __init__(self, source: Source, claims: list[Claim]) -> None:
        self._source = source
        self._general: dict[str, list[Claim]] = defaultdict(list)
        self._by_fund: dict[int, dict[str, list[Claim]]] = defaultdict(lambda: defaultdict(list))
        for claim in claims:
            if claim.term:
                funds = scope(claim).funds
                homes = [self._general] if funds.only is None else [self._by_fund[n] for n in funds.only]
                for home in homes:
                    home[claim.term].append(claim)
        self._claimed = {claim.term for claim in claims if claim.value is not None}
        self._readings: dict[tuple[Claim, ...], list[Reading]] = {}
        self._terms: dict[Hashable, Term[Any] | None] = {}
        self.used: set[Claim] = set()

    def _evidence(self, reading: Reading) -> Evidence:
        first = reading.claims[0]
        node = first.site.passage.node
        spans = [claim.span for claim in reading.claims if claim.site.passage.node is node]
        return self._source.evidence(min(span.start for span in spans), max(span.end for span in spans))

    def _term(self, found: list[Reading]) -> Term[Any] | None:
        distinct: dict[Any, Reading] = {}
        for reading in found:
            # A charge of zero and no charge are the same reading.
            value = (reading.value or None) if CATALOGUE[reading.term].charge else reading.value
            distinct.setdefault(value, reading)
        first = found[0]
        fields: dict[str, Any]
        if len(distinct) > 1:
            candidates = [{"value": r.value, "evidence": self._evidence(r)} for r in distinct.values()]
            fields = {"state": State.CONFLICT, "candidates": candidates}
        elif first.value is None:
            fields = {"state": State.NOT_APPLICABLE, "evidence": self._evidence(first)}
        else:
            fields = {"state": State.STATED, "value": first.value, "evidence": self._evidence(first)}
        try:
            term = CATALOGUE[first.term].model.model_validate(fields)
        except ValidationError:
            # A value out of range was misread; left unused, its figure is listed for review.
            return None
        self.used.update(claim for reading in found for claim in reading.claims)
        return term

    def _readings_for(self, fund: int, name: str | None) -> Readings:
        found: Readings = defaultdict(list)
        own = self._by_fund[fund]
        for term in {**self._general, **own}:
            claims = [*self._general.get(term, ()), *own.get(term, ())]
            covering = tuple(c for c in claims if scope(c).covers(fund, name))
            if covering and covering not in self._readings:
                self._readings[covering] = readings(term, list(covering))
            for reading in self._readings.get(covering, ()):
                found[reading.term].append(reading)
        make_consistent(found, self._claimed)
        return found

    def share_classes(self, fund: int, names: list[str]) -> tuple[ShareClass, ...]:
        """A fund without classes has a single one, with no name."""
        return tuple(self._share_class(fund, name) for name in names) or (self._share_class(fund, None),)

    def _share_class(self, fund: int, name: str | None) -> ShareClass:
        terms = {}
        for term, found in self._readings_for(fund, name).items():
            key = tuple((term, reading.value, *reading.claims) for reading in found)
            if key not in self._terms:
                self._terms[key] = self._term(found)
            if (built := self._terms[key]) is not None:
                terms[term] = built
        for low, high in BOUND_PAIRS:
            least, most = (terms[bound].value if bound in terms else None for bound in (low, high))
            if least is not None and most is not None and least > most:
                del terms[low], terms[high]
        return ShareClass(name=name).with_terms(terms)
