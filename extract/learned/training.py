"""Trains the model on a folder of sample clauses: python -m regolario.extract.learned.training FOLDER"""

import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from sklearn.feature_extraction import DictVectorizer
from sklearn.linear_model import LogisticRegression

from regolario.extract.learned.cases import FREQUENCY, NO_CHARGE, cases_in
from regolario.extract.learned.features import Features, figure_features
from regolario.extract.learned.model import NO_TERM, WEIGHTS, Classifier, family_of, save
from regolario.extract.learned.samples import Sample, read_sample, sample_texts

_FREQUENCY_TERMS = ("nav_frequency", "management_fee_paid")
_CHARGES = ("entry_fee_pct=0", "exit_fee_pct=0", "performance_fee_pct=0")
_FEWEST_CASES = 4
_FEWEST_USES = 3
_INVERSE_REGULARISATION = 20
_MOST_ITERATIONS = 300


class Example(NamedTuple):
    features: Features
    terms: frozenset[str]


def _terms_for(kind: str, labels: set[str]) -> frozenset[str]:
    if kind == FREQUENCY:
        return frozenset(term for label in labels if (term := label.partition("=")[0]) in _FREQUENCY_TERMS)
    if kind == NO_CHARGE:
        return frozenset(labels.intersection(_CHARGES))
    return frozenset(label for label in labels if "=" not in label)


def examples_in(sample: Sample) -> Iterator[tuple[str, Example]]:
    for kind, site in cases_in(sample.passages):
        labels = sample.labels(site.mention.start, site.mention.end)
        yield kind, Example(figure_features(site), _terms_for(kind, labels))


def _fitted(matrix: Any, answers: list[Any]) -> tuple[list[Any], NDArray[np.float64]]:
    """The classes, and a column of weights for each with its bias last."""
    model = LogisticRegression(C=_INVERSE_REGULARISATION, max_iter=_MOST_ITERATIONS).fit(matrix, answers)
    weights = np.vstack([model.coef_.T, model.intercept_])
    return list(model.classes_), np.hstack([0 * weights, weights]) if len(model.classes_) == 2 else weights


def train(examples: list[Example]) -> Classifier:
    uses = Counter(name for example in examples for name in example.features)
    vectorizer = DictVectorizer()
    matrix = vectorizer.fit_transform(
        [{name: value for name, value in e.features.items() if uses[name] >= _FEWEST_USES} for e in examples]
    )
    counts = Counter(term for example in examples for term in example.terms)
    terms = sorted(term for term, count in counts.items() if count >= _FEWEST_CASES)
    split = [[family_of(term) for term in sorted(example.terms) if term in terms] for example in examples]
    answers = [pairs[0][0] if pairs else NO_TERM for pairs in split]
    families, weights = _fitted(matrix, answers)
    variants, columns = [], [weights]
    for variant in sorted({variant for pairs in split for _, variant in pairs if variant}):
        having = {family for family, other in map(family_of, terms) if other == variant}
        rows = [row for row, family in enumerate(answers) if family in having]
        said = [any(other == variant for _, other in split[row]) for row in rows]
        if not all(said):
            variants.append(variant)
            columns.append(_fitted(matrix[rows], said)[1][:, 1:])
    names = {name: row for row, name in enumerate(vectorizer.feature_names_)}
    return Classifier(names, list(map(str, families)), variants, terms, np.hstack(columns).astype(np.float32))


def train_all(samples: Iterable[Sample]) -> dict[str, Classifier]:
    by_kind: dict[str, list[Example]] = defaultdict(list)
    for sample in samples:
        for kind, example in examples_in(sample):
            by_kind[kind].append(example)
    return {kind: train(examples) for kind, examples in sorted(by_kind.items())}


if __name__ == "__main__":
    save(train_all(filter(None, map(read_sample, sample_texts(Path(sys.argv[1]))))), WEIGHTS)
