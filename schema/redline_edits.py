"""The edits that turn one passage into another, without those that only typesetting made."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from regolario.schema.redline_matching import Run, common_runs
from regolario.schema.redline_words import REFERENCE, Passage, letters, minus_signs

_ISLAND = 3


class Edit(NamedTuple):
    """The old words from `old_from` up to `old_to` give way to the new ones."""

    old_from: int
    old_to: int
    new_from: int
    new_to: int

    @property
    def struck(self) -> int:
        return self.old_to - self.old_from

    @property
    def written(self) -> int:
        return self.new_to - self.new_from


def edits_between(old: Passage, new: Passage, renumbered: Callable[[str, str], bool]) -> list[Edit]:
    """`renumbered` tells whether two references point to one clause."""
    edits: list[Edit] = []
    i = j = 0
    for run in (*common_runs(old.keys, new.keys), Run(len(old.keys), len(new.keys), 0)):
        edit = Edit(i, run.old, j, run.new)
        if (edit.struck or edit.written) and not _only_typesetting(old, new, edit):
            floor = edits[-1] if edits else Edit(0, 0, 0, 0)
            edits.append(_at_sentence_start(old, new, edit, floor))
        edits += _redirected_references(old, new, run, renumbered)
        i, j = run.old + run.size, run.new + run.size
    return _without_islands(edits)


def _only_typesetting(old: Passage, new: Passage, edit: Edit) -> bool:
    struck, written = old.keys[edit.old_from : edit.old_to], new.keys[edit.new_from : edit.new_to]
    if minus_signs(struck) != minus_signs(written):
        return False
    return letters(" ".join(struck)) == letters(" ".join(written)) or letters(
        old.around(edit.old_from, edit.old_to)
    ) == letters(new.around(edit.new_from, edit.new_to))


def _redirected_references(
    old: Passage, new: Passage, run: Run, renumbered: Callable[[str, str], bool]
) -> Iterator[Edit]:
    for step in range(run.size):
        i, j = run.old + step, run.new + step
        if old.keys[i] == REFERENCE and not renumbered(old.around(i, i + 1), new.around(j, j + 1)):
            yield Edit(i, i + 1, j, j + 1)


def _at_sentence_start(old: Passage, new: Passage, edit: Edit, floor: Edit) -> Edit:
    """An added sentence that begins like the next can be marked in several ways; readers expect it whole."""
    if edit.struck and edit.written:
        return edit
    passage, first, last = (old, *edit[:2]) if edit.struck else (new, *edit[2:])
    for back in range(min(edit.old_from - floor.old_to, edit.new_from - floor.new_to) + 1):
        if back and passage.keys[first - back] != passage.keys[last - back]:
            break
        if passage.opens_sentence(first - back):
            return Edit(*(place - back for place in edit))
    return edit


def _without_islands(edits: list[Edit]) -> list[Edit]:
    """A stray "di" or comma that two rewritings share by chance is no use to a reader."""
    merged: list[Edit] = []
    for edit in edits:
        while merged:
            last = merged[-1]
            island = edit.old_from - last.old_to
            if island > _ISLAND or island >= min(max(e.struck, e.written) for e in (last, edit)):
                break
            merged.pop()
            edit = Edit(last.old_from, edit.old_to, last.new_from, edit.new_to)
        merged.append(edit)
    return merged
