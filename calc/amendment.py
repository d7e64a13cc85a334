"""The effect of an amendment on investors: for better or worse, from when, on whom, and at what cost."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

from regolario.calc.amendment_costs import ClassCost, Cost, Pricer, Sample
from regolario.calc.amendment_timing import Holdings, Timing, amendment_timing, existing_holdings
from regolario.calc.amendment_verdicts import Verdict, judge, judge_fund_change
from regolario.calc.fund_class import FundClass
from regolario.schema import CATALOGUE, Regulation, format_value, plain
from regolario.schema.diff import Diff, FundChange, TermChange, evidence_of
from regolario.schema.typed import InvalidInput

__all__ = [
    "VERDICTS",
    "Amendment",
    "ClassCost",
    "Effect",
    "EffectGroup",
    "FundEffect",
    "Holdings",
    "Sample",
    "Timing",
    "amendment_timing",
    "assess_amendment",
    "long_date",
    "scope_of",
    "signed_euros",
]

VERDICTS: tuple[Verdict, ...] = ("adverse", "undetermined", "favourable", "neutral")
_UNDATED_START = date(2025, 1, 1)
_DATES_OF_THE_TEXT = ("effective_date", "approval_date")


@dataclass(frozen=True)
class Effect:
    """`cost` is what the sample holding pays more (negative: less); `cost_note` says why there is none."""

    change: TermChange
    verdict: Verdict
    reason: str
    timing: Timing
    holdings: Holdings
    cost: Decimal | None
    cost_note: str

    def as_json(self) -> dict[str, Any]:
        return {
            **self.change.as_json(),
            "effect": self.verdict,
            "reason": self.reason,
            **self.timing.as_json(),
            "spares_existing_holdings": self.holdings.spared,
            "cost_eur": plain(self.cost),
            "cost_note": self.cost_note or None,
        }


@dataclass(frozen=True)
class FundEffect:
    """Of a fund or class that came, went or was renamed; only one that went has a `timing`."""

    change: FundChange
    verdict: Verdict
    reason: str
    timing: Timing

    def as_json(self) -> dict[str, Any]:
        return self.change.as_json() | {"effect": self.verdict, "reason": self.reason} | self.timing.as_json()


@dataclass(frozen=True)
class EffectGroup:
    """The same change, from the same words, to several classes. `scope` names them in few words."""

    scope: str
    effects: tuple[Effect, ...]

    @property
    def effect(self) -> Effect:
        """Stands for all, except in its cost."""
        return self.effects[0]

    @property
    def cost_text(self) -> str:
        """The cost, or its range over the classes; failing that, the reason for having none."""
        costs = sorted({effect.cost for effect in self.effects if effect.cost is not None})
        figures = " to ".join(dict.fromkeys(map(signed_euros, (*costs[:1], *costs[-1:]))))
        note = next((effect.cost_note for effect in self.effects if effect.cost_note), "")
        if costs == [0] and not note and self.effect.verdict != "neutral":
            return f"{figures} on this sample; another amount, horizon or return may feel it."
        return f"{figures}; for some classes: {note}" if figures and note else figures or note


def signed_euros(amount: Decimal) -> str:
    return f"{'+' if amount > 0 else '−' if amount else ''}€{abs(amount):,.2f}"


@dataclass(frozen=True)
class Amendment:
    """A diff with an `Effect` for each changed term. Days are counted from `published`."""

    diff: Diff
    effects: tuple[Effect, ...]
    fund_effects: tuple[FundEffect, ...]
    totals: tuple[ClassCost, ...]
    sample: Sample
    published: date | None
    published_given: bool
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]

    def groups(self) -> tuple[EffectGroup, ...]:
        """The effects with repeats folded together: adverse ones first, then in the catalogue's order."""
        alike: dict[tuple[Any, ...], list[Effect]] = defaultdict(list)
        for effect in self.effects:
            change = effect.change
            clauses = tuple(place.clause for term in (change.old, change.new) for place in evidence_of(term))
            what = (change.term, change.kind, change.old_text, change.new_text, clauses)
            alike[(*what, effect.reason, effect.verdict, effect.timing.rule, effect.holdings.rule)].append(
                effect
            )
        order = list(CATALOGUE)
        groups = (
            EffectGroup(scope_of([effect.change for effect in effects], self.diff.new), tuple(effects))
            for effects in alike.values()
        )
        return tuple(
            sorted(
                groups, key=lambda g: (VERDICTS.index(g.effect.verdict), order.index(g.effect.change.term))
            )
        )

    def as_json(self) -> dict[str, Any]:
        return self.diff.as_json() | {
            "changes": [effect.as_json() for effect in self.effects],
            "funds": [effect.as_json() for effect in self.fund_effects],
            "published": plain(self.published),
            "published_given": self.published_given,
            "sample": {name: plain(Decimal(value)) for name, value in asdict(self.sample).items()},
            "costs": [
                {name: plain(value) for name, value in asdict(total).items()}
                | {"difference": plain(total.difference)}
                for total in self.totals
            ],
            "assumptions": list(self.assumptions),
            "warnings": list(self.warnings),
        }


def scope_of(changes: Sequence[TermChange], new: Regulation) -> str:
    """The funds and classes that these changes concern, in few words."""
    touched: dict[str, dict[str | None, None]] = defaultdict(dict)
    for change in changes:
        touched[change.fund][change.share_class] = None
    sizes = {fund.name: len(fund.classes) for fund in new.funds}
    whole = [fund for fund, classes in touched.items() if len(classes) == sizes[fund]]
    if len(whole) == len(sizes) > 1:
        return "All funds"
    return "; ".join(
        fund if fund in whole else f"{fund}, class{'es' * (len(classes) > 1)} {', '.join(map(str, classes))}"
        for fund, classes in touched.items()
    )


def assess_amendment(diff: Diff, *, published: date | None = None, sample: Sample | None = None) -> Amendment:
    """Judge, date and cost each change, under the old text's amendment clause.

    Without `published`, days are counted from the new text's approval, the soonest it could be published.
    """
    sample = sample or Sample()
    given = published is not None
    if published and not 1900 <= published.year <= 2200:
        raise InvalidInput(f"{published} cannot be the day of publication")
    assumptions = []
    if published is None:
        published = _approval(diff)
        assumptions.append(
            f"The day of publication was not given. Days are counted from the approval on "
            f"{long_date(published)}, the soonest it can have been; a later publication moves them too."
            if published
            else "The day of publication was not given, so notices are stated in days, without dates."
        )
    start = diff.new_date or published or diff.old_date or _UNDATED_START
    pricer = Pricer(sample, start)
    effects: list[Effect] = []
    totals: list[ClassCost] = []
    for pair, members in groupby(diff.changes, key=lambda change: change.pair):
        changes = list(members)
        costs, total = pricer.price(FundClass.of(diff.old, pair.old_fund, pair.old), changes)
        totals += [total] if total else []
        effects += (
            _effect(change, changes, published, costs.get(change.term, Cost(None))) for change in changes
        )
    if totals:
        assumptions += [f"Costs are for {sample}, bought on {long_date(start)}.", *pricer.assumptions()]
    warnings = (*diff.warnings, *_date_warnings(diff, effects))
    return Amendment(
        diff,
        tuple(effects),
        tuple(_fund_effect(change, published) for change in diff.funds),
        tuple(totals),
        sample,
        published,
        given,
        tuple(assumptions) if effects or diff.funds else (),
        warnings,
    )


def _effect(change: TermChange, siblings: Sequence[TermChange], published: date | None, cost: Cost) -> Effect:
    if change.term in _DATES_OF_THE_TEXT:
        return Effect(change, "neutral", "It only dates the text.", Timing(""), Holdings(False, ""), *cost)
    verdict, reason = judge(change, siblings)
    timing = amendment_timing(change.pair.old, verdict, published=published)
    return Effect(
        change, verdict, reason, timing, existing_holdings(change.pair.old, change.spec, verdict), *cost
    )


def _fund_effect(change: FundChange, published: date | None) -> FundEffect:
    verdict, reason = judge_fund_change(change)
    gone = verdict == "adverse"
    timing = amendment_timing(change.terms[0], verdict, published=published) if gone else Timing("")
    return FundEffect(change, verdict, reason, timing)


def long_date(day: date) -> str:
    return format_value("effective_date", day)


def _approval(diff: Diff) -> date | None:
    """An approval date that the amendment left as it was belongs to an earlier text."""
    days = (change.new.value for change in diff.changes if change.term == "approval_date")
    return max(filter(None, days), default=None)


def _date_warnings(diff: Diff, effects: Sequence[Effect]) -> Iterator[str]:
    before, effective = diff.old_date, diff.new_date
    if effective and before and effective < before:
        yield (
            f"The new version applies from {long_date(effective)}, before the old one ({long_date(before)}): "
            "they may have been given the wrong way round."
        )
        return
    latest = max(
        filter(None, (e.timing.earliest_day for e in effects if e.verdict == "adverse")), default=None
    )
    if effective and latest and effective < latest and effective != before:
        yield (
            f"The new text applies from {long_date(effective)}, but its adverse changes may not apply "
            f"before {long_date(latest)}."
        )
