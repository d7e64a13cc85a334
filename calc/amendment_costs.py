"""What changed fees cost on a sample holding: the calculator, run before and after."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from pydantic import ValidationError

from regolario.calc.figures import euros
from regolario.calc.fund_class import FundClass
from regolario.calc.holding import HoldingCost, holding_cost
from regolario.calc.refusals import Refusal
from regolario.schema import CATALOGUE, format_value
from regolario.schema.diff import TermChange, rate_of

_FEE_TOPICS = ("fund_fees", "investor_fees")
_NO_BEARING = ("limits", "amendments", "plans")
_NOT_ON_A_HOLDING = (
    "fixed_fee_plan",
    "fixed_fee_switch",
    "switch_fee",
    "certificate",
    "benchmark_",
    "unquantified",
)


@dataclass(frozen=True, kw_only=True)
class Sample:
    """The holding on which changes are costed. The fund beats its index, so that a performance fee shows."""

    amount: Decimal = Decimal(10_000)
    years: Decimal = Decimal(5)
    gross_return_pct: Decimal = Decimal(4)
    index_return_pct: Decimal = Decimal(3)

    def __str__(self) -> str:
        return (
            f"{euros(self.amount)} held for {format_value('duration_max_years', Decimal(self.years))}, "
            f"earning {self.gross_return_pct}% a year before fees "
            f"against {self.index_return_pct}% for any index"
        )


class Cost(NamedTuple):
    """What the investor pays more (negative: less), or why there is no figure."""

    euros: Decimal | None
    note: str = ""


@dataclass(frozen=True)
class ClassCost:
    """All the certain changes to one class's fees, taken together."""

    fund: str
    share_class: str | None
    before: Decimal | None
    after: Decimal | None
    note: str = ""

    @property
    def label(self) -> str:
        return f"{self.fund}, class {self.share_class}" if self.share_class else self.fund

    @property
    def difference(self) -> Decimal | None:
        return None if self.before is None or self.after is None else self.after - self.before


class Pricer:
    """Runs the calculator once for each distinct set of terms, as the funds of a family share many."""

    def __init__(self, sample: Sample, start: date) -> None:
        self._sample, self._start = sample, start
        self._costs: dict[tuple[Any, ...], HoldingCost] = {}

    def assumptions(self) -> tuple[str, ...]:
        """Those of every run, then the charges that some runs left out."""
        runs = self._costs.values()
        counts = Counter(text for cost in runs for text in dict.fromkeys(map(str, cost.assumptions)))
        shared = tuple(text for text, count in counts.items() if count == len(runs))
        silent = Counter(name for cost in runs for name in cost.not_stated)
        if some := [CATALOGUE[name].label for name, count in silent.items() if count < len(runs)]:
            return (*shared, f"Left out for some classes or one version, as not found: {'; '.join(some)}.")
        return shared

    def _total(self, fund: FundClass, changes: Sequence[TermChange]) -> Decimal:
        share_class = fund.share_class.with_terms({change.term: change.new for change in changes})
        key = (
            fund.class_count,
            frozenset(finding.term for finding in fund.unread_figures),
            *(
                (name, term.state, term.value)
                for name, term in share_class.found_terms()
                if CATALOGUE[name].topic not in _NO_BEARING
            ),
        )
        if key not in self._costs:
            self._costs[key] = holding_cost(
                replace(fund, share_class=share_class, fund=""),
                amount=self._sample.amount,
                years=self._sample.years,
                gross_return_pct=self._sample.gross_return_pct,
                index_return_pct=self._sample.index_return_pct,
                start=self._start,
            )
        return self._costs[key].total_cost

    def _before_and_after(self, fund: FundClass, changes: Sequence[TermChange]) -> ClassCost:
        names = (changes[0].fund, changes[0].share_class)
        try:
            return ClassCost(*names, self._total(fund, ()), self._total(fund, changes))
        except Refusal as refusal:
            cause = str(refusal).removeprefix(f"class {fund.share_class.name}: ")
            return ClassCost(*names, None, None, f"Not costed: {cause}.")
        except ValidationError:
            return ClassCost(*names, None, None, "Not costed: it does not fit the old terms by itself.")

    def price(
        self, fund: FundClass, changes: Sequence[TermChange]
    ) -> tuple[dict[str, Cost], ClassCost | None]:
        """The cost of each change to one class, by term, and of all together. A fee's terms go as one."""
        costs: dict[str, Cost] = {}
        fees: dict[str, list[TermChange]] = defaultdict(list)
        for change in changes:
            if change.spec.topic not in _FEE_TOPICS:
                continue
            if not change.term.startswith(_NOT_ON_A_HOLDING):
                fees[rate_of(change.term) or change.term].append(change)
            elif change.spec.charge and change.certain:
                costs[change.term] = Cost(None, "The sample holding does not incur this charge.")
        counted: list[TermChange] = []
        for fee in fees.values():
            if parts := [change for change in fee if change.certain]:
                counted += parts
                cost = self._before_and_after(fund, parts)
                costs[parts[0].term] = Cost(cost.difference, cost.note)
                shared = Cost(None, f"Counted with “{parts[0].spec.label}”.")
                costs |= dict.fromkeys((change.term for change in parts[1:]), shared)
        return costs, self._before_and_after(fund, counted) if counted else None
