"""The one way in which calculations read terms, so that none can take silence for zero."""

from decimal import ROUND_DOWN, Decimal
from typing import Any, NoReturn

from regolario.calc.conventions import Conventions
from regolario.calc.figures import CENT, ONE
from regolario.calc.fund_class import FundClass
from regolario.calc.refusals import ConflictingTerm, MissingTerm, Refusal
from regolario.calc.results import Account, Assumption, Step, cited
from regolario.schema import CATALOGUE, Evidence, State, effective_value, format_term, format_value

# Finding one of these shows that the charge exists, though its rate was not found.
_SIGNS_OF = {
    "entry_fee_pct": ("entry_fee_bands_eur",),
    "exit_fee_pct": ("exit_fee_period_months", "exit_fee_period_ends", "exit_fee_falls_daily"),
    "placement_fee_pct": ("placement_amortisation_years",),
    "performance_fee_pct": ("performance_fee_model",),
    "depositary_fee_pct": ("depositary_fee_min_eur", "depositary_fee_parts_pct"),
    "nav_fee_pct": ("nav_fee_min_eur",),
}


def _named(name: str) -> str:
    return f"“{CATALOGUE[name].label}” ({name})"


class Worksheet:
    """Reads the terms of one class and records the steps and assumptions of one calculation."""

    def __init__(self, fund: FundClass, conventions: Conventions | None = None) -> None:
        self.fund = fund
        self.conventions = conventions or Conventions()
        self.left_out: list[str] = []
        # Values for terms that were not found; whoever sets one lists the assumption.
        self.stand_ins: dict[str, Any] = {}
        self._steps: dict[Step, None] = {}
        self._assumptions: dict[Assumption, None] = {Assumption("version", note): None for note in fund.notes}
        self._read: dict[str, None] = {}
        if fund.unread_pages:
            self.assume("unread_pages", f"{self._unread_pages()}; a rule that stands there is not applied.")

    @classmethod
    def for_open_fund(cls, fund: FundClass, conventions: Conventions | None) -> "Worksheet":
        sheet = cls(fund, conventions)
        if "aif_closed" in sheet.readings("fund_kind") and sheet.get("fund_kind"):
            sheet.refuse(
                "fund_kind", "this is a closed-end fund, whose calls and waterfalls are out of scope"
            )
        if (currency := sheet.peek("currency")) not in (None, "EUR"):
            sheet.assume("currency", f"Units are in {currency}; amounts are shown as euros, unconverted.")
        return sheet

    def peek(self, name: str) -> Any:
        """The stated value or None, for a term that only shapes a remark."""
        return self.fund.share_class.term(name).value

    def found(self, name: str) -> bool:
        return self.fund.share_class.term(name).state is not State.NOT_FOUND

    def readings(self, name: str) -> list[Any]:
        """Every value that the text gives the term: several if it is in conflict."""
        term = self.fund.share_class.term(name)
        return [candidate.value for candidate in term.candidates] or [term.value]

    def get(self, name: str) -> Any:
        """A term that qualifies another, such as a floor or a notice; None if the text has none."""
        term = self.fund.share_class.term(name)
        if term.state is State.CONFLICT:
            raise ConflictingTerm(
                self._about(f"{_named(name)} is in conflict: {self._rivals(name)}"),
                term=name,
                evidence=tuple(candidate.evidence for candidate in term.candidates),
            )
        if name not in self._read:
            self._check_unread_figures(name)
            self._read[name] = None
        if name in self.fund.supplied:
            self.assume(name, f"{CATALOGUE[name].label}: {format_term(name, term)}, supplied, not read.")
        return effective_value(name, term) if self.found(name) else self.stand_ins.get(name)

    def need(self, name: str, purpose: str = "") -> Any:
        """A term without which there is no result."""
        value = self.get(name)
        if value is None:
            self.missing(name, purpose and f"; {purpose}")
        return value

    def optional(self, name: str, consequence: str) -> Any:
        """A rule that a regulation may lack. Its absence is listed, with this consequence."""
        value = self.get(name)
        if not self.found(name):
            if self.fund.unread_pages and not self._trusts_silence():
                self.missing(name, f", and silence cannot be trusted. {self._unread_pages()}")
            self.assume(name, f"{CATALOGUE[name].label}: not found in the text; {consequence}.")
        return value

    def remark(self, name: str, consequence: str) -> Any:
        """A term on which no amount or price depends: a conflict is listed like an absence, not refused."""
        if self.fund.share_class.term(name).state is not State.CONFLICT:
            return self.optional(name, consequence)
        self.assume(name, f"{CATALOGUE[name].label}: in conflict, {self._rivals(name)}; {consequence}.")
        return None

    def charge(self, name: str) -> Any:
        """A charge that a regulation may lack; None, and listed, where the text is silent."""
        if not self.found(name):
            for sign in filter(self.peek, _SIGNS_OF.get(name, ())):
                self.missing(name, f", although {_named(sign)} shows that there is one")
            if name not in self.left_out:
                self.left_out.append(name)
        return self.optional(name, "left out")

    def get_or(self, name: str, default: Any) -> Any:
        """A detail that has a customary value, which is listed when it is used."""
        value = self.get(name)
        if value is not None:
            return value
        self.assume(name, f"{CATALOGUE[name].label}: not found; taken: {format_value(name, default)}.")
        return default

    def convention(self, name: str) -> Any:
        self.assume(name, self.conventions.sentence(name))
        return getattr(self.conventions, name)

    def cents(self, amount: Decimal) -> Decimal:
        if amount != (rounded := amount.quantize(CENT, self.rounding)):
            self.convention("rounding")
        return rounded

    @property
    def rounding(self) -> str:
        return f"ROUND_{self.conventions.rounding.upper()}"

    def quantum(self, convention: str) -> Decimal:
        return ONE.scaleb(-self.convention(convention))

    def units(self, amount: Decimal, nav: Decimal) -> Decimal:
        """Integer division, so that no rounding of the quotient can carry a unit upward."""
        quantum = self.quantum("unit_decimals")
        return (amount // (nav * quantum) * quantum).quantize(quantum, ROUND_DOWN)

    def step(self, what: str, arithmetic: str, term: str | None = None) -> None:
        self._steps[self._step(what, arithmetic, term)] = None

    def cite(self, *names: str) -> None:
        """A step for each of these terms that the text states, showing its value."""
        for name in filter(self.found, names):
            self.get(name)
            self.step(CATALOGUE[name].label, format_term(name, self.fund.share_class.term(name)), name)

    def assume(self, name: str, text: str) -> None:
        self._assumptions[Assumption(name, text)] = None

    def refuse(self, name: str, message: str) -> NoReturn:
        evidence = self.evidence(name)
        where = f"{name}, {cited(evidence.clause)}" if evidence else name
        raise Refusal(
            self._about(f"{message} ({where})"), term=name, evidence=(evidence,) if evidence else ()
        )

    def missing(self, name: str, detail: str = "", evidence: tuple[Evidence, ...] = ()) -> NoReturn:
        state = "is stated not to apply" if self.found(name) else "was not found in the regulation"
        raise MissingTerm(self._about(f"{_named(name)} {state}{detail}"), term=name, evidence=evidence)

    def evidence(self, name: str) -> Evidence | None:
        return None if name in self.fund.supplied else self.fund.share_class.term(name).evidence

    def account(self, *others: "Worksheet") -> Account:
        """The working of this sheet, then of the other classes involved."""
        steps: list[Step] = []
        assumptions: dict[Assumption, None] = {}
        for sheet in (self, *others):
            sheet._cite_doubtful_terms()
            sheet._note_unread_figures()
            steps += sheet._steps
            assumptions |= sheet._assumptions
        return Account(
            fund=self.fund.fund,
            share_class=self.fund.share_class.name,
            steps=tuple(steps),
            assumptions=tuple(assumptions),
        )

    def _cite_doubtful_terms(self) -> None:
        """A corrected or OCR term shows even where it only steered the calculation."""
        cited = {step.term for step in self._steps}
        for name in [name for name in self._read if name not in cited]:
            step = self._step("", "", name)
            if step.corrected or step.ocr:
                self.cite(name)

    def _note_unread_figures(self) -> None:
        """A figure that no term accounts for may qualify the clause on which a step relies."""
        relied_on = {step.evidence.clause for step in self._steps if step.evidence}
        if clauses := ", ".join(map(cited, self.fund.unread_in(relied_on))):
            self.assume("unread_figures", f"A figure that no term accounts for is not applied: {clauses}.")

    def _step(self, what: str, arithmetic: str, name: str | None) -> Step:
        if name is None:
            return Step(what, arithmetic)
        evidence = self.evidence(name)
        return Step(
            what,
            arithmetic,
            name,
            evidence.clause if evidence else None,
            evidence,
            corrected=self.fund.share_class.term(name).review is not None,
            ocr=bool(evidence and evidence.ocr),
            supplied=name in self.fund.supplied,
        )

    def _check_unread_figures(self, name: str) -> None:
        findings = [finding for finding in self.fund.unread_figures if finding.term == name]
        if not findings or name in self.fund.supplied or self.fund.share_class.term(name).review:
            return
        evidence = tuple(place for finding in findings for place in finding.evidence)
        clauses = ", ".join(dict.fromkeys(cited(place.clause) for place in evidence))
        where = clauses or "the text"
        if not self.found(name) and not self._trusts_silence():
            self.missing(name, f", but {where} has an unread figure that may be it", evidence)
        self.assume(name, f"{CATALOGUE[name].label}: an unread figure in {where} may bear on it.")

    def _rivals(self, name: str) -> str:
        candidates = self.fund.share_class.term(name).candidates
        return " or ".join(f"{format_value(name, c.value)} ({cited(c.evidence.clause)})" for c in candidates)

    def _trusts_silence(self) -> bool:
        return self.conventions.trust_silence and bool(self.convention("trust_silence"))

    def _unread_pages(self) -> str:
        return f"Pages that could not be read: {', '.join(map(str, self.fund.unread_pages))}"

    def _about(self, message: str) -> str:
        return f"{self.fund.label}: {message}" if self.fund.label else message
