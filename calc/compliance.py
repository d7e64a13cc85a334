"""A portfolio against the fund's investment limits."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from regolario.calc.conventions import Conventions
from regolario.calc.figures import ZERO, between, figure, percent, positive
from regolario.calc.fund_class import FundClass
from regolario.calc.portfolio import DEBT, Portfolio, Position, Range, lacking, name_key
from regolario.calc.ratings import GRADES, Scale, grade
from regolario.calc.refusals import MissingTerm, Refusal
from regolario.calc.results import Result
from regolario.calc.worksheet import Worksheet
from regolario.schema import CATALOGUE, format_term
from regolario.schema.typed import InvalidInput

Verdict = Literal["passes", "breached", "cannot be judged"]

_RATING, _PUBLIC = "average_rating_min", "public_issuer_threshold_pct"
_LIMITS = [name for name, spec in CATALOGUE.items() if spec.topic == "limits" and not spec.detail] + [_PUBLIC]
_MEASURE_OF = {name: name.rsplit("_", 2)[0] for name in _LIMITS if name not in (_RATING, _PUBLIC)}
MEASURES = tuple(dict.fromkeys(_MEASURE_OF.values()))


@dataclass(frozen=True)
class LimitCheck:
    term: str
    label: str
    limit: str
    measured: str
    verdict: Verdict
    clause: str | None


@dataclass(frozen=True, kw_only=True)
class Compliance(Result):
    """`unread_clauses` are on investment policy and hold a figure that was not read, so maybe a limit."""

    passed: int
    breached: int
    not_judged: int
    average_rating: str | None
    average_rating_score: Decimal | None
    checks: tuple[LimitCheck, ...]
    unread_clauses: tuple[str, ...]


def check_limits(
    fund: FundClass,
    *,
    positions: Sequence[Position] = (),
    total_assets: Decimal | None = None,
    measured: Mapping[str, Decimal] | None = None,
    conventions: Conventions | None = None,
) -> Compliance:
    """Judge every limit that the text states, from positions or from figures already `measured`.

    Those figures, keyed as in `MEASURES`, are percentages, or years for `duration`, and take precedence.
    If `total_assets` is above the sum of the positions, the rest is of unknown kind.
    """
    sheet = Worksheet(fund, conventions)
    figures = {name: between(name, value, 0, 10_000) for name, value in (measured or {}).items()}
    if unknown := [name for name in figures if name not in MEASURES]:
        raise InvalidInput(f"there is no measure '{unknown[0]}'; choose from {', '.join(MEASURES)}")
    if not positions and not figures:
        raise InvalidInput("give a portfolio or at least one measured figure")
    portfolio = None
    if positions:
        total = None if total_assets is None else positive("total assets", total_assets)
        portfolio = Portfolio(positions, total, sheet.peek("currency") or "EUR")
        sheet.assume(
            "portfolio", "The positions include every loan and derivative; hedges offset no exposure."
        )
    sheet.assume(
        "limits", "Only the limits that this text gives in figures are checked, not those of the law."
    )
    average = _average_rating(sheet, portfolio) if portfolio and sheet.found(_RATING) else None
    checks = []
    for name in _LIMITS:
        try:
            if sheet.get(name) is None:
                continue
            shown, verdict = _judge(sheet, name, portfolio, figures, average)
        except Refusal as refusal:
            shown, verdict = str(refusal).removeprefix(f"{fund.label}: "), "cannot be judged"
        label, limit = CATALOGUE[name].label, format_term(name, fund.share_class.term(name))
        evidence = sheet.evidence(name)
        sheet.step(label, f"{shown}, against {limit}: {verdict}", name)
        checks.append(LimitCheck(name, label, limit, shown, verdict, evidence.clause if evidence else None))
    if not checks:
        raise MissingTerm(
            f"{fund.label or 'this class'}: no investment limit was found in the text", term="limits"
        )
    verdicts = Counter(check.verdict for check in checks)
    exact = average if average and not average.lacking else None
    return Compliance(
        passed=verdicts["passes"],
        breached=verdicts["breached"],
        not_judged=verdicts["cannot be judged"],
        average_rating=exact.worst if exact else None,
        average_rating_score=exact.score if exact else None,
        checks=tuple(checks),
        unread_clauses=fund.unread_in(fund.policy_clauses),
        **sheet.account(),
    )


@dataclass(frozen=True)
class _Average:
    worst: str
    best: str
    score: Decimal
    lacking: str


def _verdict(surely_within: bool, surely_outside: bool) -> Verdict:
    return "passes" if surely_within else "breached" if surely_outside else "cannot be judged"


def _judge(
    sheet: Worksheet,
    name: str,
    portfolio: Portfolio | None,
    figures: Mapping[str, Decimal],
    average: _Average | None,
) -> tuple[str, Verdict]:
    limit, measure, who = sheet.get(name), _MEASURE_OF.get(name, ""), ""
    if measure in figures:
        found = Range(figures[measure], figures[measure])
    elif portfolio is None:
        return "not given", "cannot be judged"
    elif name == _RATING:
        return _judge_rating(sheet, limit, average)
    elif name == _PUBLIC:
        return _judge_public_issuers(sheet, portfolio, limit)
    elif measure == "issuer":
        sheet.assume(name, "The limit on one issuer leaves out government bonds, funds and deposits.")
        found, who = portfolio.largest_issuer(public=False)
    else:
        found = _measure(sheet, portfolio, measure)
    shown = _show(found, " years" if measure == "duration" else "%") + (f" ({who})" if who else "")
    if "_min_" in name:
        return shown, _verdict(found.low >= limit, found.high < limit)
    return shown, _verdict(found.high <= limit, found.low > limit)


def _measure(sheet: Worksheet, portfolio: Portfolio, measure: str) -> Range:
    if measure == "duration":
        return portfolio.duration(over_debt=sheet.convention("duration_over") == "debt")
    if measure == "borrowing":
        return portfolio.borrowing()
    return portfolio.derivative_exposure() if measure == "derivatives" else portfolio.share(measure)


def _show(found: Range, unit: str) -> str:
    low = figure(found.low, 4) + unit
    if found.low == found.high:
        return low
    reach = f"{low} to {figure(found.high, 4)}{unit}" if found.high.is_finite() else f"at least {low}"
    return f"{reach}; {found.lacking}"


def _scale(sheet: Worksheet) -> Scale:
    grades, scores = sheet.peek("rating_scale_grades"), sheet.peek("rating_scale_scores")
    if grades and scores and len(grades) == len(scores) > 1:
        try:
            truncated = bool(sheet.peek("average_rating_truncated"))
            scale = Scale.of(grades, scores, truncated=truncated)
            sheet.step(
                "Rating scale",
                f"{grades[0]} = {scores[0]} to {grades[-1]} = {scores[-1]}",
                "rating_scale_grades",
            )
            if not truncated:
                sheet.assume("average_rating_truncated", "An average between two grades takes the nearer.")
            return scale
        except InvalidInput:
            pass  # Grades of the manager's own, which no portfolio file uses.
    sheet.assume(
        "rating_scale_grades", "No usable rating scale was found: one point a notch, to the nearer grade."
    )
    return Scale.of(tuple(GRADES), (*range(len(GRADES) - 1, 0, -1), 1), truncated=False)


def _average_rating(sheet: Worksheet, portfolio: Portfolio) -> _Average | None:
    rated = [p for p in portfolio.assets if p.kind in DEBT or p.opaque]
    if not rated:
        return None
    scale = _scale(sheet)
    sheet.assume(_RATING, "The average rating is weighted over the bonds and money-market instruments.")
    weight = sum(p.value for p in rated)
    worst, best = (
        sum((p.value * scale.score(p.rating or fallback) for p in rated), ZERO) / weight
        for fallback in (GRADES[-1], GRADES[0])
    )
    unknown = lacking("rating", [p for p in rated if p.rating is None])
    if not unknown:
        weights: dict[str, Decimal] = {}
        for p in rated:
            weights[grade(p.rating or "")] = weights.get(grade(p.rating or ""), ZERO) + p.value
        parts = " + ".join(
            f"{percent(round(v * 100 / weight, 2))} × {scale.score(g)}" for g, v in weights.items()
        )
        how = "truncated" if scale.truncated else "rounded"
        sheet.step(
            "Average rating",
            f"{parts} = {figure(worst, 4)}, {how} to {scale.grade_of(worst)}",
            "average_rating_truncated" if scale.truncated else _RATING,
        )
    return _Average(scale.grade_of(worst), scale.grade_of(best), Decimal(figure(worst, 4)), unknown)


def _judge_rating(sheet: Worksheet, limit: str, average: _Average | None) -> tuple[str, Verdict]:
    if average is None:
        return "no bonds are held", "cannot be judged"
    try:
        least = GRADES.index(grade(limit))
    except InvalidInput:
        sheet.refuse(_RATING, f"'{limit}' is not a grade that can be compared")
    shown = f"{average.worst} to {average.best}; {average.lacking}" if average.lacking else average.worst
    return shown, _verdict(GRADES.index(average.worst) <= least, GRADES.index(average.best) > least)


def _judge_public_issuers(sheet: Worksheet, portfolio: Portfolio, threshold: Decimal) -> tuple[str, Verdict]:
    """Above the threshold, an issuer's bonds must be spread over enough issues."""
    named, unknown = portfolio.issuers(public=True)
    largest, who = portfolio.largest_issuer(public=True)
    shown = _show(largest, "%") + (f" ({who})" if who else "")
    if largest.high <= threshold:
        return shown, "passes"
    fewest, most = sheet.need("public_issuer_min_issues"), sheet.need("public_issue_max_pct")
    sheet.cite("public_issuer_min_issues", "public_issue_max_pct")
    sheet.assume(_PUBLIC, "Each public issuer is one of those that the text allows above the threshold.")
    for bonds in named.values():
        if portfolio.pct(bonds) > threshold:
            issues: dict[str, list[Position]] = {}
            for bond in bonds:
                issues.setdefault(name_key(bond.name), []).append(bond)
            biggest = max(map(portfolio.pct, issues.values()))
            shown = (
                f"{percent(round(portfolio.pct(bonds), 4))} ({bonds[0].issuer}) in {len(issues)} issues, "
                f"the largest {percent(round(biggest, 4))}"
            )
            if biggest > most or len(issues) + len(unknown) < fewest:
                return shown, "breached"
    return shown, _verdict(not unknown, False)
