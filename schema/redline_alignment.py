"""Which clauses of the old text answer to which of the new, by content alone."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rapidfuzz import process
from rapidfuzz.distance import Indel

from regolario.schema.fingerprint import clause_fingerprint, fingerprint
from regolario.schema.redline_matching import Run, common_runs
from regolario.schema.redline_words import Passage, Word, words_of
from regolario.schema.regulation import Clause

_PHRASE = 3
_LONG_RUN = 8
_KINDRED = 0.35
_ALIKE = 0.6


class Side:
    """One version's clauses. Its index is left out: it repeats the headings and follows the pagination."""

    def __init__(self, clauses: Sequence[Clause]) -> None:
        self.clauses = [clause for clause in clauses if clause.topic != "index"]
        self.prints = list(map(clause_fingerprint, self.clauses))
        self._words: dict[int, list[Word]] = {}

    def words(self, place: int) -> list[Word]:
        if place not in self._words:
            self._words[place] = words_of(self.clauses[place])
        return self._words[place]

    def keys(self, place: int) -> list[str]:
        return [word.key for word in self.words(place)]

    def passage(self, places: Sequence[int]) -> Passage:
        return Passage([self.clauses[place] for place in places], list(map(self.words, places)))


@dataclass
class Match:
    """Places in each `Side`: several where the versions cut the same words into clauses differently."""

    old: list[int]
    new: list[int]
    moved: bool = False


def align(old: Side, new: Side) -> list[Match]:
    """Every clause is in one match. Matches follow the new text, with removed clauses where they stood."""
    matches: list[Match] = []
    i = j = 0
    for run in (*common_runs(old.prints, new.prints), Run(len(old.prints), len(new.prints), 0)):
        matches += _match_gap(old, new, range(i, run.old), range(j, run.new))
        matches += (Match([run.old + step], [run.new + step]) for step in range(run.size))
        i, j = run.old + run.size, run.new + run.size
    _pair_moved(old, new, matches)
    return [match for match in matches if match.old or match.new]


def _links(old: Side, new: Side, olds: range, news: range) -> list[tuple[int, int]]:
    """Pairs of clauses that share a good part of their words, or the end of a long common stretch."""
    old_owners = [place for place in olds for _ in old.words(place)]
    new_owners = [place for place in news for _ in new.words(place)]
    shared: Counter[tuple[int, int]] = Counter()
    links = set()
    old_keys, new_keys = old.passage(olds).keys, new.passage(news).keys
    for a, b, size in common_runs(old_keys, new_keys):
        pairs = Counter(zip(old_owners[a : a + size], new_owners[b : b + size], strict=True))
        if size >= min(_PHRASE, len(old_keys), len(new_keys)):
            shared += pairs
        if size >= _LONG_RUN and len(pairs) > 1:
            links |= {pair for pair, count in pairs.items() if count > 1}
    for (i, j), count in shared.items():
        if count >= _KINDRED * min(len(old.words(i)), len(new.words(j))):
            links.add((i, j))
    return sorted(links)


def _match_gap(old: Side, new: Side, olds: range, news: range) -> Iterator[Match]:
    linked: list[Match] = []
    for i, j in _links(old, new, olds, news) if olds and news else ():
        if linked and (linked[-1].old[-1] == i or linked[-1].new[-1] == j):
            last = linked[-1]
            last.old += range(last.old[-1] + 1, i + 1)
            last.new += range(last.new[-1] + 1, j + 1)
        else:
            linked.append(Match([i], [j]))
    i, j = olds.start, news.start
    for match in linked:
        yield from _match_strays(old, new, range(i, match.old[0]), range(j, match.new[0]))
        yield match
        i, j = match.old[-1] + 1, match.new[-1] + 1
    yield from _match_strays(old, new, range(i, olds.stop), range(j, news.stop))


def _match_strays(old: Side, new: Side, olds: range, news: range) -> list[Match]:
    """Clauses with no phrase in common are still one, rewritten, if they keep their place and heading,
    or are nothing but headings.
    """
    if len(olds) == len(news) and all(_rewritten(old, new, i, j) for i, j in zip(olds, news, strict=True)):
        return [Match([i], [j]) for i, j in zip(olds, news, strict=True)]
    return [*(Match([i], []) for i in olds), *(Match([], [j]) for j in news)]


def _rewritten(old: Side, new: Side, i: int, j: int) -> bool:
    one, other = old.clauses[i].heading.casefold(), new.clauses[j].heading.casefold()
    same_heading = bool(one) and fingerprint(one) == fingerprint(other)
    both_headings = bool(one and other) and max(len(old.words(i)), len(new.words(j))) < _LONG_RUN
    return same_heading or both_headings or Indel.normalized_similarity(old.keys(i), new.keys(j)) >= _KINDRED


def _pair_moved(old: Side, new: Side, matches: Sequence[Match]) -> None:
    """A clause removed here and added there, the same or much alike, has moved."""
    removed = {match.old[0]: match for match in matches if not match.new}
    twins = defaultdict(list)
    for place in reversed(removed):
        twins[old.prints[place]].append(place)

    def join(place: int, added: Match) -> None:
        added.old, added.moved = [place], True
        removed.pop(place).old = []

    additions = [match for match in matches if not match.old]
    for match in additions:
        if places := twins.get(new.prints[match.new[0]]):
            join(places.pop(), match)
    candidates = {place: old.keys(place) for place in removed}
    for match in additions:
        if not match.old and len(keys := new.keys(match.new[0])) >= _LONG_RUN:
            best = process.extractOne(
                keys, candidates, scorer=Indel.normalized_similarity, score_cutoff=_ALIKE
            )
            if best:
                del candidates[best[2]]
                join(best[2], match)
