"""A portfolio, and what it shows of each exposure. What the data leave open widens a range."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from regolario.calc.figures import ZERO, euros
from regolario.calc.ratings import is_investment_grade
from regolario.schema.typed import InvalidInput

AssetKind = Literal[
    "equity",
    "government_bond",
    "corporate_bond",
    "bond",
    "money_market",
    "fund",
    "deposit",
    "cash",
    "derivative",
    "borrowing",
    "other",
]

DEBT = ("government_bond", "corporate_bond", "bond", "money_market")
UNBOUNDED = Decimal("Infinity")

_NOT_SECURITIES = ("deposit", "cash", "derivative", "borrowing")


@dataclass(frozen=True, kw_only=True)
class Position:
    """One holding; None means unknown.

    A fund of known content has that `kind` and `via_fund`. `exposure` is a derivative's commitment.
    """

    name: str
    value: Decimal
    kind: AssetKind | None = None
    via_fund: bool = False
    issuer: str | None = None
    rating: str | None = None
    duration: Decimal | None = None
    currency: str | None = None
    listed: bool | None = None
    emerging: bool | None = None
    exposure: Decimal | None = None

    @property
    def opaque(self) -> bool:
        return self.kind in (None, "fund")

    @property
    def is_fund(self) -> bool:
        return self.via_fund or self.kind == "fund"

    def is_kind(self, *kinds: str, maybe: Sequence[str] = ()) -> bool | None:
        return None if self.opaque or self.kind in maybe else self.kind in kinds

    def of_security(self, fact: bool | None) -> bool | None:
        return False if self.kind in _NOT_SECURITIES else fact

    def of_debt(self, *, investment_grade: bool) -> bool | None:
        if not self.opaque and self.kind not in DEBT:
            return False
        return None if self.rating is None else is_investment_grade(self.rating) == investment_grade


class Range(NamedTuple):
    """The least and the most that a measure can be, and what would narrow it."""

    low: Decimal
    high: Decimal
    lacking: str = ""


# For each exposure: whether a position counts towards it, and the column that tells.
_SHARES: dict[str, tuple[Callable[[Position], bool | None], str]] = {
    "equity": (lambda p: p.is_kind("equity"), "kind"),
    "bond": (lambda p: p.is_kind(*DEBT), "kind"),
    "government_bond": (lambda p: p.is_kind("government_bond", maybe=("bond", "money_market")), "kind"),
    "corporate_bond": (lambda p: p.is_kind("corporate_bond", maybe=("bond", "money_market")), "kind"),
    "investment_grade": (lambda p: p.of_debt(investment_grade=True), "rating"),
    "sub_investment_grade": (lambda p: p.of_debt(investment_grade=False), "rating"),
    "emerging": (lambda p: p.of_security(p.emerging), "emerging-market flag"),
    "funds": (lambda p: p.is_fund or (None if p.kind is None else False), "kind"),
    "unlisted": (lambda p: p.of_security(None if p.listed is None else not p.listed), "listing"),
    "deposits": (lambda p: None if p.kind is None else p.kind == "deposit", "kind"),
}


def name_key(name: str) -> str:
    """Spellings that differ only in case, spaces or punctuation are one name."""
    return "".join(filter(str.isalnum, name.casefold()))


def lacking(what: str, positions: Sequence[Position]) -> str:
    names = ", ".join(position.name for position in positions[:3])
    more = f" and {len(positions) - 3} more" if len(positions) > 3 else ""
    return f"no {what} for {names}{more}" if positions else ""


class Portfolio:
    def __init__(self, positions: Sequence[Position], total_assets: Decimal | None, currency: str) -> None:
        for position in positions:
            if position.value < 0 and position.kind not in _NOT_SECURITIES:
                raise InvalidInput(
                    f"{position.name} has a negative value; enter a short position as a derivative"
                )
        self.currency = currency
        self.derivatives = [p for p in positions if p.kind == "derivative"]
        debts = [p for p in positions if p.kind == "borrowing" or p.value < 0]
        self.borrowed = sum((abs(p.value) for p in debts if p.kind != "derivative"), ZERO)
        self.assets = [p for p in positions if p.kind != "borrowing" and p.value > 0]
        listed = sum((p.value for p in self.assets), ZERO)
        self.total = listed if total_assets is None else total_assets
        if listed > self.total:
            raise InvalidInput(f"the positions add up to {euros(listed)}, more than the total assets")
        if listed < self.total:
            self.assets.append(Position(name="the assets not listed", value=self.total - listed))
        self.net = self.total - sum(abs(p.value) for p in debts)
        if self.net <= 0:
            raise InvalidInput("the portfolio has no net assets")

    def pct(self, positions: Sequence[Position]) -> Decimal:
        return sum((p.value for p in positions), ZERO) * 100 / self.total

    def share(self, measure: str) -> Range:
        shares = _SHARES | {"foreign_currency": (self._is_foreign, "currency")}
        if measure not in shares:
            return Range(ZERO, UNBOUNDED, "a portfolio file has no column for it")
        test, column = shares[measure]
        verdicts = [(p, test(p)) for p in self.assets]
        counted, unknown = [p for p, v in verdicts if v], [p for p, v in verdicts if v is None]
        return Range(self.pct(counted), self.pct(counted + unknown), lacking(column, unknown))

    def _is_foreign(self, position: Position) -> bool | None:
        return None if position.currency is None else position.currency.upper() != self.currency

    def borrowing(self) -> Range:
        return Range(self.borrowed * 100 / self.net, self.borrowed * 100 / self.net)

    def derivative_exposure(self) -> Range:
        known = sum((abs(p.exposure or ZERO) for p in self.derivatives), ZERO) * 100 / self.net
        if unknown := [p for p in self.derivatives if p.exposure is None]:
            return Range(known, UNBOUNDED, lacking("exposure", unknown))
        untyped = [p for p in self.assets if p.kind is None]
        return Range(known, UNBOUNDED if untyped else known, lacking("kind", untyped))

    def duration(self, *, over_debt: bool) -> Range:
        debt = [p for p in self.assets if p.opaque or p.kind in DEBT or p.duration]
        weight = sum((p.value for p in debt), ZERO) if over_debt else self.total
        known = sum((p.value * (p.duration or ZERO) for p in debt), ZERO) / (weight or 1)
        unknown = [p for p in debt if p.duration is None]
        return Range(known, UNBOUNDED if unknown else known, lacking("duration", unknown))

    def issuers(self, *, public: bool) -> tuple[dict[str, list[Position]], list[Position]]:
        """Securities held directly, by issuer, and those that may belong to any issuer of this sort."""
        named: dict[str, list[Position]] = defaultdict(list)
        unknown = []
        for p in self.assets:
            if p.is_fund or p.kind in _NOT_SECURITIES:
                continue
            is_public = p.is_kind("government_bond", maybe=("bond", "money_market"))
            if is_public is None or (is_public == public and p.issuer is None):
                unknown.append(p)
            elif is_public == public and p.issuer:
                named[name_key(p.issuer)].append(p)
        return named, unknown

    def largest_issuer(self, *, public: bool) -> tuple[Range, str]:
        named, unknown = self.issuers(public=public)
        largest = max(named.values(), key=self.pct, default=[])
        for p in unknown:
            if p.issuer:
                named[name_key(p.issuer)] = [*named[name_key(p.issuer)], p]
        most = max(map(self.pct, named.values()), default=ZERO) + self.pct(
            [p for p in unknown if not p.issuer]
        )
        name = (largest[0].issuer or "") if largest else ""
        return Range(self.pct(largest), most, lacking("issuer or kind of issuer", unknown)), name
