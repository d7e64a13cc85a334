from decimal import Decimal as D

import pytest

from regolario.calc import MissingTerm, Position, check_limits, nav_error

PASS, BREACH, OPEN = "passes", "breached", "cannot be judged"
PUBLIC = {"public_issuer_threshold_pct": 35, "public_issuer_min_issues": 6, "public_issue_max_pct": 30}


def held(kind, value, **facts):
    return Position(**{"name": f"{kind} {value}", "kind": kind, "value": D(value)} | facts)


def state_bonds(*values):
    return [held("government_bond", v, name=f"BTP {n}", issuer="Italia") for n, v in enumerate(values)]


CASH = held("cash", 50)


@pytest.mark.parametrize(
    ("terms", "positions", "verdict"),
    [
        ({"equity_max_pct": 50}, [held("equity", 50), CASH], PASS),
        ({"equity_max_pct": 49}, [held("equity", 50, via_fund=True), CASH], BREACH),
        ({"equity_max_pct": 30}, [held("equity", 20), held("fund", 30), CASH], OPEN),
        ({"equity_max_pct": 50}, [held("equity", 20), held("fund", 30), CASH], PASS),
        ({"equity_min_pct": 51}, [held("equity", 20), held("fund", 30), CASH], BREACH),
        ({"equity_max_pct": {30, 60}}, [held("equity", 50), CASH], OPEN),
        ({"government_bond_min_pct": 40}, [held("bond", 50), CASH], OPEN),
        ({"funds_max_pct": 10}, [held("bond", 50, via_fund=True), CASH], BREACH),
        ({"unlisted_max_pct": 20}, [held("equity", 50), CASH], OPEN),
        ({"unlisted_max_pct": 20}, [held("equity", 50, listed=False), CASH], BREACH),
        ({"foreign_currency_max_pct": 40}, [held("equity", 50, currency="USD"), CASH], BREACH),
        ({"sub_investment_grade_max_pct": 10}, [held("bond", 50, rating="NR"), CASH], BREACH),
        ({"sub_investment_grade_max_pct": 10}, [held("bond", 50, rating="Baa3"), CASH], PASS),
        ({"borrowing_max_pct": 10}, [held("equity", 110), held("borrowing", 10)], PASS),
        ({"borrowing_max_pct": 10}, [held("equity", 100), held("cash", -10)], BREACH),
        ({"derivatives_max_pct": 100}, [held("derivative", 0, exposure=D(-51)), CASH], BREACH),
        ({"derivatives_max_pct": 100}, [held("derivative", 1), CASH], OPEN),
        ({"duration_max_years": 2}, [held("bond", 50, duration=D(4)), CASH], PASS),
        ({"duration_max_years": 2}, [held("bond", 50, duration=D(5)), held("bond", 50)], BREACH),
        ({"duration_max_years": 2}, [held("bond", 50), CASH], OPEN),
        (
            {"issuer_max_pct": 10},
            [
                held("equity", 6, issuer="Alfa S.p.A."),
                held("corporate_bond", 6, issuer="ALFA SPA"),
                *state_bonds(88),
            ],
            BREACH,
        ),
        (
            {"issuer_max_pct": 10},
            [held("equity", 6, issuer="Alfa"), held("equity", 6), *state_bonds(88)],
            OPEN,
        ),
        ({"issuer_max_pct": 10}, [held("equity", 6, issuer="Alfa"), *state_bonds(94)], PASS),
        (PUBLIC, state_bonds(30, 30, 10, 10, 10, 10), PASS),
        (PUBLIC, state_bonds(31, 29, 10, 10, 10, 10), BREACH),
        (PUBLIC, state_bonds(20, 20, 20, 20, 20), BREACH),
        (
            {"average_rating_min": "investment grade"},
            [held("bond", 50, rating="A"), held("bond", 50, rating="B")],
            BREACH,
        ),
        ({"average_rating_min": "BBB"}, [held("bond", 90, rating="AAA"), held("bond", 10)], PASS),
        ({"average_rating_min": "BBB"}, [held("bond", 10, rating="AAA"), held("bond", 90)], OPEN),
    ],
)
def test_verdicts(make, terms, positions, verdict):
    (check,) = check_limits(make(**terms), positions=positions).checks
    assert check.verdict == verdict


def test_assets_that_are_not_listed_may_be_anything(make):
    (check,) = check_limits(
        make(equity_max_pct=40), positions=[held("equity", 30)], total_assets=D(100)
    ).checks
    assert (check.verdict, check.measured) == (OPEN, "30% to 100%; no kind for the assets not listed")


def test_measured_figures(make):
    result = check_limits(make(equity_max_pct=35, bond_max_pct=80), measured={"equity": D(36)})
    assert [(c.verdict, c.clause) for c in result.checks] == [
        (BREACH, "of equity_max_pct"),
        (OPEN, "of bond_max_pct"),
    ]


@pytest.mark.parametrize(
    ("scores", "truncated", "average"),
    [((4, 3, 2, 1), True, "A"), ((1, 2, 3, 4), True, "A"), ((4, 3, 2, 1), False, "AA")],
)
def test_average_rating_on_the_texts_own_scale(make, scores, truncated, average):
    fund = make(
        average_rating_min="BBB",
        rating_scale_grades=("AAA", "AA", "A", "BBB"),
        rating_scale_scores=scores,
        average_rating_truncated=truncated,
    )
    positions = [held("bond", 60, rating="AAA"), held("bond", 40, rating="BBB")]
    assert check_limits(fund, positions=positions).average_rating == average


def test_no_limit_found_is_no_pass(make):
    with pytest.raises(MissingTerm, match="no investment limit"):
        check_limits(make(), positions=[CASH])


@pytest.mark.parametrize(
    ("published", "material", "redeemer", "passed_over", "fund"),
    [
        ("9.99", False, 0, None, 0),
        ("9.98", True, 10, True, 0),
        ("9.9", True, 50, False, 0),
        ("10.1", True, 0, None, 50),
    ],
)
def test_nav_error(make, published, material, redeemer, passed_over, fund):
    terms = make(nav_error_threshold_pct="0.1", nav_error_min_refund_eur=15)
    error = nav_error(terms, published=D(published), correct=D(10), redeemed_units=D(500))
    assert (error.material, error.owed_to_redeemer, error.owed_to_fund) == (material, redeemer, fund)
    assert error.redeemer_may_be_passed_over is passed_over
