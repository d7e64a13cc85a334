"""Which funds and classes of two versions are the same."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from regolario.schema.errors import RegolarioError
from regolario.schema.redline_words import bare
from regolario.schema.regulation import Fund, Regulation
from regolario.schema.share_class import ShareClass


@dataclass(frozen=True)
class FundChange:
    """A fund or class that came, went or was renamed. `terms` holds those of a class that came or went."""

    kind: Literal["fund_added", "fund_removed", "fund_renamed", "class_added", "class_removed"]
    fund: str
    share_class: str | None = None
    former_name: str | None = None
    terms: tuple[ShareClass, ...] = field(default=(), repr=False)

    def __str__(self) -> str:
        return {
            "fund_added": f"{self.fund} is a new fund",
            "fund_removed": f"{self.fund} is no longer in the regulation",
            "fund_renamed": f"{self.former_name} is renamed {self.fund}",
            "class_added": f"{self.fund} has a new class, {self.share_class}",
            "class_removed": f"{self.fund} no longer has class {self.share_class}",
        }[self.kind]

    def as_json(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("kind", "fund", "share_class", "former_name")}


@dataclass(frozen=True, eq=False)
class ClassPair:
    """One share class in both versions."""

    old_fund: Fund
    new_fund: Fund
    old: ShareClass
    new: ShareClass


@dataclass
class Pairing:
    pairs: list[ClassPair] = field(default_factory=list)
    changes: list[FundChange] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def _keys(names: Iterable[str]) -> set[str]:
    return set(map(bare, names))


def _place_of(funds: Sequence[Fund], name: str, version: str) -> int:
    for place, fund in enumerate(funds):
        if bare(fund.name) == bare(name):
            return place
    known = ", ".join(fund.name for fund in funds)
    raise RegolarioError(f"the {version} version has no fund called '{name}'; it has {known}")


def _by_name(old: Regulation, new: Regulation, renamed: Mapping[str, str]) -> dict[int, int]:
    """New place to old. A stated rename comes before the bare name, which a new fund may have taken over."""
    matched = {
        _place_of(new.funds, now, "new"): _place_of(old.funds, was, "old") for was, now in renamed.items()
    }
    tests: tuple[Callable[[Fund, Fund], object], ...] = (
        lambda a, b: bare(a.name) == bare(b.name) and _keys(a.former_names) & _keys(b.former_names),
        lambda a, b: bare(a.name) in _keys(b.former_names),
        lambda a, b: bare(a.name) == bare(b.name),
        lambda a, b: _keys((a.name, *a.former_names)) & _keys((b.name, *b.former_names)),
        lambda a, b: bare(a.name) in _keys(b.aliases) or bare(b.name) in _keys(a.aliases),
    )
    for test in tests:
        for j, fund in enumerate(new.funds):
            if j not in matched:
                taken = set(matched.values())
                fitting = [i for i, known in enumerate(old.funds) if i not in taken and test(known, fund)]
                if len(fitting) == 1:
                    matched[j] = fitting[0]
    return matched


def pair_funds(
    old: Regulation,
    new: Regulation,
    renamed: Mapping[str, str],
    fund_ids: tuple[Sequence[int], Sequence[int]] | None,
) -> Pairing:
    pairing = Pairing()
    if fund_ids:
        places = {fund_id: place for place, fund_id in enumerate(fund_ids[0])}
        matched = {j: places[fund_id] for j, fund_id in enumerate(fund_ids[1]) if fund_id in places}
    else:
        matched = _by_name(old, new, renamed)
        if not matched and len(old.funds) == len(new.funds) == 1:
            matched = {0: 0}
            pairing.warnings.append(
                f"Neither text says that {new.funds[0].name} was {old.funds[0].name}; "
                "each has one fund, so they are compared as the same."
            )
    for j, fund in enumerate(new.funds):
        if j in matched:
            _pair_classes(old.funds[matched[j]], fund, pairing)
        else:
            pairing.changes.append(FundChange("fund_added", fund.name, terms=fund.classes))
    gone = [fund for i, fund in enumerate(old.funds) if i not in matched.values()]
    pairing.changes += (FundChange("fund_removed", fund.name, terms=fund.classes) for fund in gone)
    if gone and len(matched) < len(new.funds) and not fund_ids:
        pairing.warnings.append(
            "Funds were both added and removed, and their terms are not compared. "
            "If one was only renamed, say so with --renamed OLD=NEW."
        )
    return pairing


def _pair_classes(old: Fund, new: Fund, pairing: Pairing) -> None:
    if bare(old.name) != bare(new.name):
        pairing.changes.append(FundChange("fund_renamed", new.name, former_name=old.name))
    names = {c.name: c for c in old.classes}
    keys = {bare(c.name or ""): c for c in old.classes if c.name not in {n.name for n in new.classes}}
    unclassed = None in names or new.classes[0].name is None
    kept = set()
    for share_class in new.classes:
        if same := names.get(share_class.name) or keys.get(bare(share_class.name or "")):
            kept.add(same.name)
            pairing.pairs.append(ClassPair(old, new, same, share_class))
            continue
        if share_class.name:
            pairing.changes.append(
                FundChange("class_added", new.name, share_class.name, terms=(share_class,))
            )
        if unclassed:
            pairing.pairs += (ClassPair(old, new, former, share_class) for former in old.classes)
    pairing.changes += (
        FundChange("class_removed", new.name, c.name, terms=(c,))
        for c in old.classes
        if c.name and c.name not in kept
    )
    if not unclassed and len(kept) < min(len(old.classes), len(new.classes)):
        pairing.warnings.append(
            f"{new.name} has both gained and lost classes. Their terms are not compared: "
            "check whether one was only renamed."
        )
    if unclassed and not kept:
        pairing.warnings.append(
            f"{new.name} has classes in one version only; its undivided units are compared with each class."
        )
