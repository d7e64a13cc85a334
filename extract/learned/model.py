"""The trained weights, and the probability that they give each term."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from regolario.extract.learned.features import Features

WEIGHTS = Path(__file__).with_name("weights.npz")
NO_TERM = "no term"
_NAME_LISTS = ("rows", "families", "variants", "terms")

# Terms that differ in one word share what is learned of that word: "equity_{}_pct" with "min" or "max".
_VARIANT = re.compile(
    r"(?<!fee_)(?:min|max)(?=_pct|_years)|(?:subscription|redemption|switch)(?=_cutoff|_notice|_eur)"
    r"(?<!large_redemption)|plan_instalment|(?<=^min_)(?:initial|subsequent)|^\w+(?==0$)"
)


@cache
def family_of(term: str) -> tuple[str, str | None]:
    """The term with a gap for its variant, and the variant, if it has one."""
    variant = _VARIANT.search(term)
    return (f"{term[: variant.start()]}{{}}{term[variant.end() :]}", variant[0]) if variant else (term, None)


@dataclass(frozen=True)
class Classifier:
    """Its first columns choose one of the `families`; each of the others says yes or no to a variant.

    The last row of `weights` is the bias.
    """

    rows: dict[str, int]
    families: list[str]
    variants: list[str]
    terms: list[str]
    weights: NDArray[np.float32]

    def chances(self, features: Features) -> dict[str, float]:
        known = [(row, value) for name, value in features.items() if (row := self.rows.get(name)) is not None]
        rows, values = zip((-1, 1.0), *known, strict=True)
        scores = np.asarray(values) @ self.weights[list(rows)]
        count = len(self.families)
        odds = np.exp(scores[:count] - scores[:count].max(initial=0))
        families = dict(zip(self.families, (odds / odds.sum()).tolist(), strict=True))
        variants = dict(zip(self.variants, (1 / (1 + np.exp(-scores[count:]))).tolist(), strict=True))
        found = {NO_TERM: families.get(NO_TERM, 0.0)}
        for term in self.terms:
            family, variant = family_of(term)
            found[term] = families.get(family, 0.0) * variants.get(variant or "", 1.0)
        return found


def save(classifiers: dict[str, Classifier], path: Path) -> None:
    arrays: dict[str, NDArray[np.generic]] = {}
    for kind, classifier in classifiers.items():
        arrays[f"{kind} weights"] = classifier.weights.astype(np.float16)
        for part in _NAME_LISTS:
            arrays[f"{kind} {part}"] = np.frombuffer("\n".join(getattr(classifier, part)).encode(), np.uint8)
    np.savez_compressed(path, allow_pickle=False, **arrays)


@cache
def classifier_of(kind: str) -> Classifier:
    with np.load(WEIGHTS, allow_pickle=False) as arrays:
        rows, families, variants, terms = (
            arrays[f"{kind} {part}"].tobytes().decode().splitlines() for part in _NAME_LISTS
        )
        weights = arrays[f"{kind} weights"].astype(np.float32)
    return Classifier({name: row for row, name in enumerate(rows)}, families, variants, terms, weights)
