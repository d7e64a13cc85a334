"""Words into fragments: the stretches of a line that belong together in any layout."""

import re
from array import array
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from statistics import median

from regolario.extract.readers.builder import BULLET
from regolario.extract.readers.pdf.model import Fragment, Page, Rect, Word, fragments_in, lines_of
from regolario.extract.readers.wording import FIGURE, MARKER, NOTE_MARK

# Gaps in ems. Cutting too often does no harm: fragments that make no table are put back together.
_WIDEST_SPACE = 0.95
_NARROWEST_TAB = 0.55
_WIDEST_JUSTIFIED_SPACE = 4.0
_WIDEST_HANG = 4.5
_TOUCHING = 0.09
_LONE_SIGN = re.compile(r"[•◦▪▫■□●○‣⁃·➢➤►✓\uf000-\uf0ff\ufffd]")
_LETTER = re.compile(r"[^\W\d]")


def gather(
    words: Iterable[Word], page: Page, dots: Sequence[Rect] = (), order: Callable[[Word], int] | None = None
) -> list[Fragment]:
    """Without a drawing `order`, fragments are numbered line by line."""
    walls = sorted(page.verticals)
    runs = [_unspaced(run) for run in _runs(words, page)]
    margins = _right_margins(runs)
    pieces = (
        piece
        for run in runs
        for piece in _cut(run, walls, is_flush=page.ocr or round(run[-1].right) in margins)
    )
    fragments = [
        fragment for piece in pieces if (fragment := _fragment(piece, page, order(piece[0]) if order else 0))
    ]
    fragments = [kept for line in lines_of(fragments) for kept in _merge(fragments_in(line), walls)]
    _add_bullets(fragments, dots)
    fragments.sort(key=lambda fragment: fragment.order)
    for number, fragment in enumerate(fragments):
        fragment.order = number
    return fragments


def _runs(words: Iterable[Word], page: Page) -> Iterator[list[Word]]:
    """Words drawn one after another along a line."""
    run: list[Word] = []
    for word in words:
        if not (word.right > 0 and word.left < page.width and 0 < word.baseline < page.height + word.size):
            continue
        if run:
            last = run[-1]
            rise = abs(word.baseline - last.baseline)
            size = max(word.size, last.size)
            if rise < 0.2 * size and word.text == last.text and abs(word.left - last.left) < 0.2 * size:
                continue
            is_script = min(word.size, last.size) < 0.9 * size and word.left - last.right < size
            if (
                rise > (0.65 if is_script else 0.25) * size
                or word.left < last.right - 0.5 * size
                or word.cell is not last.cell
            ):
                yield run
                run = []
        run.append(word)
    if run:
        yield run


def _right_margins(runs: list[list[Word]]) -> set[int]:
    """Where justified lines end."""
    ends = Counter(
        round(run[-1].right) for run in runs if len(run) > 4 and run[-1].left - run[-2].right < run[-1].size
    )
    return {end + step for end in ends for step in (-1, 0, 1) if ends[end] + ends[end + 1] >= 3}


def _unspaced(run: list[Word]) -> list[Word]:
    """A letter-spaced title arrives letter by letter; its words are parted by the wider gaps."""
    if (
        len(run) < 6
        or len(run[1].text) + len(run[2].text) > 4
        or sum(len(w.text) for w in run) > 1.4 * len(run)
    ):
        return run
    spacing = median(after.left - before.right for before, after in pairwise(run))
    if spacing > 0.6 * run[0].size or sum(word.text.isalpha() for word in run) < len(run) / 2:
        return run
    words = run[:1]
    for word in run[1:]:
        last = words[-1]
        if word.left - last.right < spacing + 0.12 * word.size:
            words[-1] = last._replace(text=last.text + word.text, right=word.right)
        else:
            words[-1] = last._replace(right=max(last.right, word.left - 0.3 * word.size))
            words.append(word)
    return words


def _walled(walls: Sequence[Rect], left: float, right: float, height: float) -> bool:
    for index in range(bisect_left(walls, (left - 1.5,)), len(walls)):
        wall = walls[index]
        if wall.left > right + 0.5:
            break
        if wall.top < height < wall.bottom:
            return True
    return False


def _cut(run: list[Word], walls: Sequence[Rect], *, is_flush: bool) -> Iterator[list[Word]]:
    gaps = [after.left - before.right for before, after in pairwise(run)]
    start = 0
    for index, gap in enumerate(gaps):
        word = run[index + 1]
        size = max(word.size, run[index].size)
        is_wide = gap > (_WIDEST_SPACE if word.spaced else _NARROWEST_TAB) * size
        if (is_wide and not (is_flush and _is_justified(run, gaps, index))) or (
            walls and _walled(walls, run[index].right, word.left, word.baseline - size / 3)
        ):
            yield run[start : index + 1]
            start = index + 1
    yield run[start:]


def _is_justified(run: list[Word], gaps: list[float], index: int) -> bool:
    """The stretched spaces of a justified line are all alike; the gaps between cells are not."""
    gap, before, after = gaps[index], run[index], run[index + 1]
    if gap > _WIDEST_JUSTIFIED_SPACE * after.size or all(
        FIGURE.fullmatch(word.text) for word in (before, after)
    ):
        return False
    neighbours = gaps[max(index - 1, 0) : index] + gaps[index + 1 : index + 2]
    is_even = 2 < len(gaps) < 12 and max(gaps[1:]) - min(gaps[1:]) < 0.2 * after.size and gap < 2 * after.size
    is_wordy = sum(word.text.islower() and "." not in word.text for word in run) >= min(2, len(run) - 2)
    return (is_even or is_wordy) and bool(neighbours) and abs(gap - min(neighbours)) < 0.2 * after.size


def _fragment(words: list[Word], page: Page, order: int) -> Fragment | None:
    main = max(words, key=lambda word: len(word.text) * word.size)
    if (
        main.size < 0.9 * (largest := max(words, key=lambda word: word.size)).size
        and main.text.strip("()").isdigit()
    ):
        main = largest
    texts: list[str] = []
    edges = array("f")
    notes: tuple[str, ...] = ()
    opens_note, last_right, bold = "", 0.0, 0
    for word in words:
        touches = word.left - last_right < _TOUCHING * main.size and not page.ocr
        last_right = word.right
        is_raised = word.size < 0.92 * main.size and main.baseline - word.baseline > 0.15 * main.size
        if is_raised and (mark := NOTE_MARK.fullmatch(word.text)) and texts[-1:] != ["m"]:
            if texts:
                notes += tuple(mark[1].split(","))
            else:
                opens_note = mark[1]
            continue
        bold += len(word.text) if word.bold else -4 * len(word.text)
        text = "°" if is_raised and word.text == "o" else word.text
        if texts and touches:
            texts[-1] += text
            edges[-1] = word.right
        else:
            texts.append(text)
            edges.extend((word.left, word.right))
    if not texts:
        return None
    left = words[0].left
    fragment = Fragment(
        " ".join(texts), edges, left, last_right, main.baseline, main.size, bold > 0, page.number, order, left
    )
    fragment.notes, fragment.opens_note, fragment.cell = notes, opens_note, main.cell
    if len(texts) > 1 and (MARKER.fullmatch(texts[0]) or _LONE_SIGN.fullmatch(texts[0])):
        fragment.indent = edges[2]
    return fragment


def _merge(line: list[Fragment], walls: Sequence[Rect]) -> list[Fragment]:
    """Joins neighbours that were drawn apart, and a list's markers to their items."""
    kept = [line[0]]
    for fragment in line[1:]:
        last = kept[-1]
        gap = (fragment.left - last.right) / max(last.size, fragment.size)
        if fragment.cell is not last.cell and not _LONE_SIGN.fullmatch(last.text):
            kept.append(fragment)
        elif gap < -0.5 and (fragment.text in last.text or last.text in fragment.text):
            # Printed twice, to look bold or shadowed.
            kept[-1] = max(last, fragment, key=lambda twin: len(twin.text))
            kept[-1].bold |= fragment.text == last.text
        elif gap < -1 or _walled(walls, last.right, fragment.left, fragment.baseline - fragment.size / 3):
            kept.append(fragment)
        elif gap < _WIDEST_HANG and _marks(last, fragment, is_first=len(kept) == 1):
            if last.text == "o" or _LONE_SIGN.fullmatch(last.text):
                last.text = "•"
            last.extend(fragment)
            last.indent, last.order, last.cell = fragment.indent, fragment.order, fragment.cell
        elif gap < _TOUCHING:
            _fuse(last, fragment)
        elif gap < _NARROWEST_TAB:
            last.extend(fragment)
        else:
            kept.append(fragment)
    return kept


def _marks(marker: Fragment, item: Fragment, *, is_first: bool) -> bool:
    if _LONE_SIGN.fullmatch(marker.text):
        return True
    if not MARKER.fullmatch(marker.text) or FIGURE.fullmatch(item.text) or not _LETTER.search(item.text):
        return False
    if marker.text == "o":
        return is_first and item.left - marker.right < 2.5 * item.size and item.text.count(" ") > 1
    return is_first or item.text.count(" ") > 1


def _fuse(first: Fragment, second: Fragment) -> None:
    """Two halves of a word."""
    text, seam = first.text + second.text, len(first.edges) - 1
    first.extend(second)
    first.text = text
    del first.edges[seam : seam + 2]


def _add_bullets(fragments: list[Fragment], dots: Sequence[Rect]) -> None:
    """Browsers draw bullets as shapes; here they become characters like any other."""
    dots = sorted(dots, key=lambda dot: dot.top)
    tops = [dot.top for dot in dots]
    for fragment in fragments:
        if fragment.text.startswith("\ufffd "):
            fragment.text = "•" + fragment.text[1:]
        for dot in dots[bisect_left(tops, fragment.top) : bisect_left(tops, fragment.baseline)]:
            is_level = dot.bottom < fragment.baseline + 0.1 * fragment.size
            if is_level and 0 < fragment.left - dot.right < 2 * fragment.size:
                if not BULLET.match(fragment.text):
                    fragment.text = "• " + fragment.text
                    fragment.edges = array("f", (dot.left, dot.right)) + fragment.edges
                    fragment.left = dot.left
                break
