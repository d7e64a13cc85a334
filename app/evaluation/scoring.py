"""Reads each document that has a key, and counts the verdicts."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from regolario.evaluation.flagging import flagged
from regolario.evaluation.judging import Judgement, Verdict, judge
from regolario.evaluation.keys import Key, Place, read_key
from regolario.extract.readers import SUFFIXES, read_file
from regolario.extract.readers.decoding import decode
from regolario.schema import RegolarioError, UnreadableFile, flat_rows

_PLAIN_TEXT = (".txt", ".md")


@dataclass(frozen=True)
class Tally:
    """`false` counts wrong, invented and unquoted values; `flagged` the missed ones that show in review."""

    expected: int
    right: int
    false: int
    missed: int
    flagged: int

    @staticmethod
    def of(judgements: Sequence[Judgement], flagged: int, expected: int) -> "Tally":
        counts = Counter(judgement.verdict for judgement in judgements)
        right, missed = counts[Verdict.RIGHT], counts[Verdict.MISSED]
        return Tally(expected, right, len(judgements) - right - missed, missed, flagged)

    @property
    def recall(self) -> float | None:
        return 100 * self.right / self.expected if self.expected else None

    @property
    def precision(self) -> float | None:
        return 100 * self.right / (self.right + self.false) if self.right + self.false else None


@dataclass(frozen=True)
class Outcome:
    """A document that was refused has an `error`, and all its values missed."""

    name: str
    key: Key
    judgements: tuple[Judgement, ...]
    flagged: frozenset[Place] = frozenset()
    error: str | None = None

    @property
    def tally(self) -> Tally:
        return Tally.of(self.judgements, len(self.flagged), len(self.key.expected))


def _key_of(document: Path, key_folders: Sequence[Path]) -> Path | None:
    name = document.name.split(".")[0] + ".toml"
    return next(
        (folder / name for folder in (document.parent, *key_folders) if (folder / name).is_file()), None
    )


def _documents_at(path: Path, key_folders: Sequence[Path]) -> list[tuple[Path, Path]]:
    try:
        files = sorted(path.iterdir())
    except NotADirectoryError:
        files = [path]
    except OSError as error:
        raise UnreadableFile(f"{path}: cannot be read ({error.strerror})") from None
    documents = (file for file in files if file.suffix.lower() in SUFFIXES)
    keyed = [(file, key) for file in documents if (key := _key_of(file, key_folders))]
    if not keyed:
        raise RegolarioError(f"{path}: no document with a key (the key of NAME.pdf is NAME.toml beside it)")
    return keyed


def keyed_documents(paths: Iterable[Path], key_folders: Sequence[Path] = ()) -> list[tuple[Path, Key]]:
    """Every key is read here, so that a faulty one is refused before any document is extracted."""
    found: dict[str, tuple[Path, Key]] = {}
    for path in paths:
        for document, key in _documents_at(path, key_folders):
            earlier, _ = found.setdefault(document.name, (document, read_key(key)))
            if earlier.resolve() != document.resolve():
                raise RegolarioError(f"{document}: has the same name as {earlier}; evaluate them apart")
    return list(found.values())


def evaluate_document(document: Path, key: Key) -> Outcome:
    from regolario.extract.pipeline import read_regulation

    try:
        data = read_file(document)
        regulation = read_regulation(data, str(document))
    except RegolarioError as error:
        return Outcome(document.name, key, tuple(judge((), key, None)), error=str(error))
    text = decode(data) if document.suffix.lower() in _PLAIN_TEXT else None
    judgements = tuple(judge(flat_rows(regulation), key, text))
    missed = [judgement for judgement in judgements if judgement.verdict is Verdict.MISSED]
    return Outcome(document.name, key, judgements, flagged(missed, regulation.findings))


def tally_by_term(outcomes: Sequence[Outcome]) -> dict[str, Tally]:
    by_term: dict[str, list[Judgement]] = defaultdict(list)
    for outcome in outcomes:
        for judgement in outcome.judgements:
            by_term[judgement.place.term].append(judgement)
    shown = Counter(place.term for outcome in outcomes for place in outcome.flagged)
    expected = Counter(place.term for outcome in outcomes for place in outcome.key.expected)
    return {term: Tally.of(by_term[term], shown[term], expected[term]) for term in sorted(by_term)}
