"""Silence is never zero: it is listed, or refused."""

from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal as D

import pytest

from regolario.calc import (
    ConflictingTerm,
    Conventions,
    FundClass,
    MissingTerm,
    check_limits,
    subscribe,
    yearly_fees,
)
from regolario.schema import Clause, Evidence, Finding, FindingKind, Fund, Regulation, Review
from regolario.schema.typed import InvalidInput


def buy(fund, **inputs):
    return subscribe(fund, amount=D(1000), nav=D(5), received=datetime(2025, 5, 5, 10), **inputs)


def assumed(result):
    return {assumption.name: assumption.text for assumption in result.assumptions}


@pytest.mark.parametrize("term", ["subscription_cutoff", "nav_frequency"])
def test_a_needed_term_is_refused_by_name(make, term):
    with pytest.raises(MissingTerm, match=term) as refusal:
        buy(make(**{term: ...}))
    assert refusal.value.term == term


def test_the_management_fee_is_needed_but_a_nav_fee_is_not(make):
    assert "left out" in assumed(yearly_fees(make(), net_assets=D(1000)))["nav_fee_pct"]
    with pytest.raises(MissingTerm, match="management_fee_pct"):
        yearly_fees(make(management_fee_pct=...), net_assets=D(1000))


def test_a_silent_charge_is_listed_and_one_not_charged_is_cited(make):
    assert "left out" in assumed(buy(make()))["entry_fee_pct"]
    stated = buy(make(entry_fee_pct=None))
    assert "entry_fee_pct" not in assumed(stated)
    assert ("entry_fee_pct", "not charged") in [(step.term, step.arithmetic) for step in stated.steps]


def test_a_conflict_is_refused_with_both_clauses_where_it_matters(make):
    with pytest.raises(ConflictingTerm, match=r"€3 .* or €5") as refusal:
        buy(make(fixed_fee_subscription_eur={3, 5}))
    assert len(refusal.value.evidence) == 2
    assert buy(make(fixed_fee_redemption_eur={3, 5}, min_initial_eur={100, 500})).units == 200
    with pytest.raises(ConflictingTerm):
        buy(make(min_initial_eur={100, 5000}))


def test_a_conflict_that_moves_no_money_is_listed(make):
    result = buy(make(subscription_settlement_days={1, 3}))
    assert (result.units, result.settlement_day) == (200, None)
    assert "in conflict, 1 day" in assumed(result)["subscription_settlement_days"]


def test_bands_without_rates_show_that_there_is_a_fee(make):
    with pytest.raises(MissingTerm, match="shows that there is one"):
        buy(make(entry_fee_bands_eur=(5000,)))


def test_silence_is_not_trusted_while_pages_are_unread(make):
    fund = replace(make(), unread_pages=(4, 5))
    with pytest.raises(MissingTerm, match="could not be read: 4, 5"):
        buy(fund)
    trusting = buy(fund, conventions=Conventions(trust_silence=True))
    assert {"unread_pages", "trust_silence", "entry_fee_pct"} <= set(assumed(trusting))


@pytest.mark.parametrize(("funds", "refused"), [((), True), (("Uno",), True), (("Due",), False)])
def test_an_unread_figure_that_may_be_the_charge_is_refused(make, funds, refused):
    share_class = make().share_class
    finding = Finding(kind=FindingKind.UNREAD_FIGURE, message="2%", term="entry_fee_pct", funds=funds)
    fund = Fund(name="Uno", classes=(share_class,))
    subject = FundClass.of(Regulation(title="", funds=(fund,), findings=(finding,)), fund, share_class)
    if refused:
        with pytest.raises(MissingTerm, match="unread figure"):
            buy(subject)
        subject = subject.assuming(entry_fee_pct=None)
    assert buy(subject).entry_fee == 0


def test_a_supplied_term_is_validated_and_shown_without_a_clause(make):
    result = buy(make(offer_end_date="2025-01-31").assuming(offer_end_date=date(2025, 5, 31)))
    step = next(step for step in result.steps if step.term == "offer_end_date")
    assert (step.supplied, step.clause) == (True, None)
    assert "supplied" in assumed(result)["offer_end_date"]
    with pytest.raises(InvalidInput, match="cannot set management_fee_pct"):
        make().assuming(management_fee_pct=D(150))


def test_corrected_and_ocr_terms_show_even_if_they_only_steer(make):
    read = make(entry_fee_off_premises_only=False, entry_fee_pct=(1,)).share_class
    flag, rate = read.term("entry_fee_off_premises_only"), read.term("entry_fee_pct")
    result = buy(
        make(
            entry_fee_off_premises_only=flag.model_copy(
                update={"review": Review(by="reviewer", at=datetime(2025, 1, 1))}
            ),
            entry_fee_pct=rate.model_copy(
                update={"evidence": rate.evidence.model_copy(update={"ocr": True})}
            ),
        )
    )
    assert [step.term for step in result.steps if step.corrected] == ["entry_fee_off_premises_only"]
    assert [step.term for step in result.steps if step.ocr] == ["entry_fee_pct"]


def test_unread_figures_show_beside_the_clauses_relied_on_and_among_the_limits(make):
    def unread(clause):
        place = Evidence(clause=clause, clause_index=0, quote="…", start=0, end=1)
        return Finding(kind=FindingKind.UNREAD_FIGURE, message="7%", evidence=(place,))

    fund = Fund(name="Uno", classes=(make(entry_fee_pct=(2,), equity_max_pct=30).share_class,))
    regulation = Regulation(
        title="",
        funds=(fund,),
        clauses=(Clause(index=0, citation="4", topic="policy", start=0, text="4"),),
        findings=tuple(map(unread, ("of entry_fee_pct", "4", "9"))),
    )
    subject = FundClass.of(regulation, fund, fund.classes[0])
    assert assumed(buy(subject))["unread_figures"].endswith("not applied: clause of entry_fee_pct.")
    assert check_limits(subject, measured={"equity": D(10)}).unread_clauses == ("4",)
