"""A share class, which holds every term, and the catalogue derived from its fields."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple, Self, get_args, get_origin

from pydantic import Field, model_validator

from regolario.schema import dealing, fund_fees, investor_fees
from regolario.schema.declaration import Declaration, Direction
from regolario.schema.evidence import Frozen, State, Term
from regolario.schema.identity import AmendmentRules, Distribution, Identity, Offer, Valuation
from regolario.schema.limits import Limits
from regolario.schema.units import Unit


class Label(NamedTuple):
    en: str
    it: str


TOPICS = {
    "identity": Label("Identity", "Scheda identificativa"),
    "valuation": Label("Valuation", "Valore della quota"),
    "income": Label("Income", "Proventi"),
    "fund_fees": Label("Charged to the fund", "Spese a carico del fondo"),
    "investor_fees": Label("Charged to the investor", "Oneri a carico dei partecipanti"),
    "dealing": Label("Dealing", "Sottoscrizione e rimborso"),
    "plans": Label("Plans", "Piani e servizi"),
    "limits": Label("Investment limits", "Limiti di investimento"),
    "amendments": Label("Amendments", "Modifiche del regolamento"),
}


@dataclass(frozen=True)
class _Placement:
    topic: str
    label: str
    label_it: str


def _group(model: type[Frozen], topic: str, label: str = "", label_it: str = "") -> Any:
    field: Any = Field(default_factory=model)
    field.metadata.append(_Placement(topic, label, label_it))
    return field


class ShareClass(Frozen):
    """All the terms that govern one class. A fund without classes has one, with no name."""

    name: str | None = None
    identity: Identity = _group(Identity, "identity")
    offer: Offer = _group(Offer, "identity")
    valuation: Valuation = _group(Valuation, "valuation")
    distribution: Distribution = _group(Distribution, "income")
    management_fee: fund_fees.ManagementFee = _group(
        fund_fees.ManagementFee, "fund_fees", "Management fee", "Commissione di gestione"
    )
    depositary_fee: fund_fees.DepositaryFee = _group(
        fund_fees.DepositaryFee, "fund_fees", "Depositary fee", "Compenso del depositario"
    )
    nav_fee: fund_fees.NavFee = _group(fund_fees.NavFee, "fund_fees", "NAV fee", "Calcolo della quota")
    placement_fee: fund_fees.PlacementFee = _group(fund_fees.PlacementFee, "fund_fees")
    performance_fee: fund_fees.PerformanceFee = _group(fund_fees.PerformanceFee, "fund_fees")
    other_costs: fund_fees.OtherCosts = _group(fund_fees.OtherCosts, "fund_fees")
    entry_fee: investor_fees.EntryFee = _group(investor_fees.EntryFee, "investor_fees")
    exit_fee: investor_fees.ExitFee = _group(investor_fees.ExitFee, "investor_fees")
    fixed_fees: investor_fees.FixedFees = _group(investor_fees.FixedFees, "investor_fees")
    minimums: investor_fees.Minimums = _group(investor_fees.Minimums, "dealing")
    subscription: dealing.Subscription = _group(
        dealing.Subscription, "dealing", "Subscription", "Sottoscrizione"
    )
    redemption: dealing.Redemption = _group(dealing.Redemption, "dealing", "Redemption", "Rimborso")
    switch: dealing.Switch = _group(dealing.Switch, "dealing", "Switch", "Passaggio")
    liquidity: dealing.LiquidityTools = _group(dealing.LiquidityTools, "dealing")
    savings_plan: dealing.SavingsPlan = _group(dealing.SavingsPlan, "plans")
    withdrawal_plan: dealing.WithdrawalPlan = _group(dealing.WithdrawalPlan, "plans")
    rebalancing: dealing.Rebalancing = _group(dealing.Rebalancing, "plans")
    limits: Limits = _group(Limits, "limits")
    amendments: AmendmentRules = _group(AmendmentRules, "amendments")

    @model_validator(mode="after")
    def _bounds_are_ordered(self) -> Self:
        for low, high in BOUND_PAIRS:
            least, most = self.term(low).value, self.term(high).value
            if least is not None and most is not None and least > most:
                raise ValueError(f"{low} ({least}) is above {high} ({most})")
        return self

    def term(self, name: str) -> Term[Any]:
        """The term with this catalogue name."""
        spec = CATALOGUE[name]
        found: Term[Any] = getattr(getattr(self, spec.group), spec.field)
        return found

    def found_terms(self) -> Iterator[tuple[str, Term[Any]]]:
        """Each term that is not "not found", with its catalogue name."""
        for name, spec in CATALOGUE.items():
            term = getattr(getattr(self, spec.group), spec.field)
            if term.state is not State.NOT_FOUND or term.review:
                yield name, term

    def with_terms(self, terms: Mapping[str, Term[Any]]) -> "ShareClass":
        """A validated copy in which the terms with these catalogue names are replaced."""
        fields: dict[str, Any] = dict(self)
        changed: dict[str, dict[str, Term[Any]]] = {}
        for name, new in terms.items():
            spec = CATALOGUE[name]
            if spec.group not in changed:
                old = fields[spec.group]
                changed[spec.group] = {field: getattr(old, field) for field in old.model_fields_set}
            changed[spec.group][spec.field] = new
        return ShareClass.model_validate(fields | changed)


@dataclass(frozen=True)
class TermSpec:
    """A catalogue entry.

    `adverse` is the direction of change that hurts an investor (any: it alters the fund's character).
    `expected` terms stand in nearly every regulation, so that not finding one calls for review.
    A `charge` that does not apply counts as zero. A `detail` qualifies another term.
    """

    name: str
    unit: Unit
    label: str
    label_it: str
    meaning: str
    topic: str
    adverse: Direction | None
    expected: bool
    charge: bool
    detail: bool
    group: str
    field: str
    model: type[Term[Any]]
    is_list: bool
    choices: tuple[str, ...]


def _specs(group: str, model: Any, place: _Placement) -> list[TermSpec]:
    specs = []
    for field, info in model.model_fields.items():
        declared = next(item for item in info.metadata if isinstance(item, Declaration))
        (value_type,) = info.annotation.__pydantic_generic_metadata__["args"]
        if get_origin(value_type) is Annotated:
            value_type = get_args(value_type)[0]
        name = declared.name.format(group)
        specs.append(
            TermSpec(
                name=name,
                unit=declared.unit,
                label=declared.label.format(place.label),
                label_it=declared.label_it.format(place.label_it),
                meaning=declared.meaning,
                topic=place.topic,
                adverse=declared.adverse,
                expected=declared.expected and name not in _OFTEN_ABSENT,
                charge=declared.charge,
                detail=declared.detail,
                group=group,
                field=field,
                model=info.annotation,
                is_list=get_origin(value_type) is tuple,
                choices=get_args(value_type) if declared.unit is Unit.CHOICE else (),
            )
        )
    return specs


# These share a declaration with terms that are expected.
_OFTEN_ABSENT = {"nav_fee_pct", "switch_cutoff"}

CATALOGUE: dict[str, TermSpec] = {
    spec.name: spec
    for group, info in ShareClass.model_fields.items()
    for place in info.metadata
    for spec in _specs(group, info.annotation, place)
}

BOUND_PAIRS = tuple(
    (name, upper)
    for name in CATALOGUE
    if (upper := name.replace("_min_", "_max_")) != name and upper in CATALOGUE
)
