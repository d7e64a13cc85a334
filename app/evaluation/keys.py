"""Answer keys: the right value of each term, for each fund and class of a document."""

import re
import tomllib
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import BaseModel, ConfigDict, ValidationError

from regolario.extract.mentions.folding import words
from regolario.extract.readers import read_file
from regolario.extract.readers.decoding import decode
from regolario.extract.readers.limits import Refusal
from regolario.schema import CATALOGUE, Unit, UnreadableFile, plain

_CORE = """
    manager depositary manager_register_no depositary_register_no fund_kind reserved effective_date
    approval_date end_date offer_end_date nav_frequency initial_unit_value initial_value_days income
    distribution_min_pct distribution_max_pct management_fee_pct management_fee_offer_period_pct
    management_fee_max_eur management_fee_paid depositary_fee_pct depositary_fee_min_eur nav_fee_pct
    nav_fee_min_eur placement_fee_pct placement_amortisation_years performance_fee_pct
    performance_fee_model performance_fee_needs_gain performance_fee_spread_pct
    performance_reference_years performance_fee_max_pct performance_fee_max_eur fee_cap_pct
    benchmark_weights_pct entry_fee_pct entry_fee_bands_eur exit_fee_pct fixed_fee_subscription_eur
    fixed_fee_redemption_eur fixed_fee_switch_eur fixed_fee_plan_instalment_eur certificate_fee_eur
    min_initial_eur min_subsequent_eur plan_min_instalment_eur subscription_cutoff redemption_cutoff
    switch_cutoff subscription_notice_days redemption_notice_days switch_notice_days
    redemption_payment_days large_redemption_pct large_redemption_eur short_holding_days
    suspension_threshold_pct nav_error_threshold_pct amendment_notice_days equity_min_pct equity_max_pct
    bond_min_pct bond_max_pct government_bond_min_pct government_bond_max_pct corporate_bond_min_pct
    corporate_bond_max_pct investment_grade_min_pct sub_investment_grade_max_pct emerging_max_pct
    funds_max_pct unlisted_max_pct foreign_currency_max_pct derivatives_max_pct borrowing_max_pct
    duration_max_years
"""
# A key is complete for these: leaving one out says that the document does not state it.
# The catalogue's other terms are judged only where a key gives them.
CORE_TERMS = frozenset(_CORE.split())

_FUND_NOUNS = frozenset({"fondo", "comparto"})
_CLASS_NOUNS = frozenset({"classe", "quote", "quota", "shares", "di"})
# How a value is written: its pattern, and an example for the message.
_NUMBER = (r"\d+(?:\.\d+)?(?:e-\d+)?", "1.25")
_FORMS = {
    Unit.DATE: (r"\d{4}(?:-\d\d-\d\d)?", "2050-12-31"),
    Unit.TIME: (r"\d\d:\d\d", "13:00"),
    Unit.FLAG: ("True|False", "true"),
    Unit.TEXT: (".+", "some words"),
}


def name_words(name: object) -> list[str]:
    return words(unicodedata.normalize("NFKC", str(name)).replace(".", ""))


class Place(NamedTuple):
    """A term of a class, with names reduced to what tells them apart."""

    fund: str
    share_class: str
    term: str

    @staticmethod
    def of(fund: str, share_class: str | None, term: str) -> "Place":
        return Place(
            " ".join(word for word in name_words(fund) if word not in _FUND_NOUNS),
            " ".join(sorted(set(name_words(share_class or "")) - _CLASS_NOUNS)),
            term,
        )

    def __str__(self) -> str:
        return ", ".join(filter(None, self))


@dataclass(frozen=True)
class Key:
    expected: dict[Place, Any]
    unjudged: frozenset[Place]

    def judges(self, place: Place) -> bool:
        return place in self.expected or (place.term in CORE_TERMS and place not in self.unjudged)


class _Block(BaseModel):
    """Its other fields are terms with their values."""

    model_config = ConfigDict(extra="allow")

    funds: list[str] | None = None
    classes: list[str] | None = None
    unjudged: list[str] = []


class _KeyFile(BaseModel):
    funds: dict[str, list[str]]
    terms: list[_Block]


def _parsed(path: Path) -> _KeyFile:
    try:
        return _KeyFile.model_validate(tomllib.loads(decode(read_file(path)).replace("\r", "\n")))
    except (tomllib.TOMLDecodeError, Refusal) as error:
        raise UnreadableFile(f"{path}: not an answer key ({error})") from None
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"]))
        raise UnreadableFile(f"{path}: not an answer key ({where}: {first['msg']})") from None


def _checked(path: Path, term: str, value: Any) -> Any:
    """A slip in the key must not pass for a fault of the extraction."""
    spec, value = CATALOGUE[term], plain(value)
    choices = ("|".join(spec.choices), " or ".join(spec.choices))
    pattern, example = choices if spec.choices else _FORMS.get(spec.unit, _NUMBER)
    if not all(re.fullmatch(pattern, str(item)) for item in (value if isinstance(value, list) else [value])):
        raise UnreadableFile(f"{path}: {term} is {value!r}; write it like {example}")
    return value


def read_key(path: Path) -> Key:
    """A later block overrides an earlier one; one that names no funds or classes holds for all."""
    key = _parsed(path)
    all_classes = {name for names in key.funds.values() for name in names}
    expected: dict[Place, Any] = {}
    unjudged: set[Place] = set()
    for block in key.terms:
        values = block.model_extra or {}
        for kind, unknown in (
            ("term", {*values, *block.unjudged} - set(CATALOGUE)),
            ("fund", set(block.funds or ()) - set(key.funds)),
            ("class", set(block.classes or ()) - all_classes),
        ):
            if unknown:
                raise UnreadableFile(f"{path}: unknown {kind}: {', '.join(sorted(unknown))}")
        values = {term: _checked(path, term, value) for term, value in values.items()}
        for fund in key.funds if block.funds is None else block.funds:
            for name in key.funds[fund] or [""]:
                if block.classes is None or name in block.classes:
                    expected |= {Place.of(fund, name, term): value for term, value in values.items()}
                    unjudged.update(Place.of(fund, name, term) for term in block.unjudged)
    expected = {place: value for place, value in expected.items() if place not in unjudged}
    if not expected:
        raise UnreadableFile(f"{path}: this key gives no value")
    return Key(expected, frozenset(unjudged))
