"""A saved run, and the gains and losses of a later one.

A run is JSON: for each document its classes, and for each term one letter a class, the
initial of the verdict or a dash for none. A change in the extractor is thus a short diff.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated, Literal, NamedTuple

from pydantic import BaseModel, StringConstraints

from regolario.evaluation.judging import Verdict
from regolario.evaluation.keys import Place
from regolario.evaluation.scoring import Outcome
from regolario.extract.readers import read_file
from regolario.extract.readers.decoding import decode
from regolario.extract.readers.limits import Refusal
from regolario.schema import UnreadableFile

Run = dict[str, dict[Place, Verdict]]

_NONE = "-"
_BY_INITIAL = {verdict[0]: verdict for verdict in Verdict}


class _SavedDocument(BaseModel):
    classes: list[Annotated[str, StringConstraints(pattern="^[^/]*/[^/]*$")]]
    verdicts: dict[str, Annotated[str, StringConstraints(pattern=f"^[{''.join(_BY_INITIAL)}{_NONE}]*$")]]


class _SavedRun(BaseModel):
    format: Literal[1]
    documents: dict[str, _SavedDocument]


class Change(NamedTuple):
    """No verdict means that neither the key nor the reading has a value there."""

    document: str
    place: Place
    before: Verdict | None
    after: Verdict | None

    @property
    def is_loss(self) -> bool:
        return _merit(self.after) < _merit(self.before)


def _merit(verdict: Verdict | None) -> int:
    """A false value is worse than a missing one."""
    return {Verdict.RIGHT: 1, Verdict.MISSED: 0, None: 0}.get(verdict, -1)


def verdicts_of(outcomes: Iterable[Outcome]) -> Run:
    return {outcome.name: {j.place: j.verdict for j in outcome.judgements} for outcome in outcomes}


def _saved(verdicts: dict[Place, Verdict]) -> _SavedDocument:
    classes = sorted({(place.fund, place.share_class) for place in verdicts})
    return _SavedDocument(
        classes=["/".join(names) for names in classes],
        verdicts={
            term: "".join(verdicts.get(Place(*names, term), _NONE)[0] for names in classes)
            for term in sorted({place.term for place in verdicts})
        },
    )


def run_json(run: Run) -> str:
    saved = _SavedRun(format=1, documents={name: _saved(run[name]) for name in sorted(run)})
    return saved.model_dump_json(indent=1) + "\n"


def _loaded(saved: _SavedDocument) -> dict[Place, Verdict]:
    classes = [names.partition("/") for names in saved.classes]
    return {
        Place(fund, share_class, term): _BY_INITIAL[letter]
        for term, letters in saved.verdicts.items()
        for (fund, _, share_class), letter in zip(classes, letters, strict=True)
        if letter != _NONE
    }


def load_run(path: Path) -> Run:
    data = read_file(path)
    try:
        saved = _SavedRun.model_validate_json(decode(data))
        return {name: _loaded(document) for name, document in saved.documents.items()}
    except (ValueError, Refusal):
        raise UnreadableFile(f"{path}: not a run saved by `regolario evaluate --save`") from None


def changes(before: Run, after: Run) -> Iterator[Change]:
    """For the documents of both runs. A right value that a key has gained or dropped is no change."""
    for document in sorted(before.keys() & after.keys()):
        for place in sorted(before[document].keys() | after[document].keys()):
            old, new = before[document].get(place), after[document].get(place)
            if _merit(old) != _merit(new) and {old, new} != {Verdict.RIGHT, None}:
                yield Change(document, place, old, new)
