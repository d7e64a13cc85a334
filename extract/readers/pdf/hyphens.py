"""Decides whether a hyphen at the end of a line belongs to the word."""

import re
from collections.abc import Iterable

from regolario.extract.readers.wording import is_cut_figure

_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")
_TAIL = re.compile(r"[^\W\d_]{1,40}(?=-$)")
_NUMERAL = re.compile(r"(?:cento|mila|[ae]nta|venti)$")
_PREFIXES = ("contro", "sotto", "sopra", "sovra", "inter", "come", "anche", "dopo", "fuori", "oltre")
_HEAD = re.compile(r"[^\W\d_]+")
# Where Italian never divides a word: before a vowel that follows a consonant, or after a lone letter.
_NO_SYLLABLE = re.compile(r"[bcdfghklmnpqrstvwxz]-[aeiou]|^.-|[wky]-|-[wk]|[gbdpt]-[fmsy]|[gkt]h-")


class Hyphens:
    """The document is its own dictionary: a word cut at one line's end is usually whole somewhere else."""

    def __init__(self, lines: Iterable[str]) -> None:
        self._words: set[str] = set()
        cut = lengths = 0
        follows_cut = False
        for line in lines:
            words = _WORD.findall(line.lower())
            is_cut = line[-1] == "-" and line[-2:-1].isalpha()
            self._words.update(words[follows_cut : len(words) - is_cut])
            follows_cut = is_cut
            cut += is_cut
            lengths += 1
        self._is_hyphenated = cut > 0.01 * lengths

    def join(self, above: str, below: str) -> tuple[str, str]:
        """The upper line as it is to be written, and what goes between it and the lower one."""
        if above[-1] in "'’" and above[-2:-1] in ("l", "L", "d", "n") and below[0].lower() in "aeiouhè":
            return above, ""
        if " " not in above and self._is_broken_word(above, below):
            return above, ""
        if above[-1] not in "-–/" or not above[-2:-1].strip():
            return above, " "
        tail, head = _TAIL.search(above[-42:]), _HEAD.match(below)
        if tail and head and self._is_soft(tail[0], head[0]):
            return above[:-1], ""
        return above, ""

    def _is_broken_word(self, above: str, below: str) -> bool:
        """A cell too narrow for a word or a figure breaks it with no hyphen."""
        rest = below.partition(" ")[0]
        if below in ("+", "-") and above.isupper():
            return True
        if above[0].isdigit():
            return is_cut_figure(above, below)
        return rest.islower() and len(above) > 4 and len(rest) < 5 and (above + rest).lower() in self._words

    def _is_soft(self, tail: str, head: str) -> bool:
        is_cased = head[0].isupper() != tail[-1].isupper() and len(tail) > 1
        tail, head = tail.lower(), head.lower()
        if f"{tail}-{head}" in self._words:
            return False
        if tail + head in self._words:
            return True
        if is_cased or _NO_SYLLABLE.search(f"{tail}-{head}"):
            return False
        are_words = min(len(tail), len(head)) > 3 and {tail, head} <= self._words and tail not in _PREFIXES
        # Two adjectives, as in "economico-finanziario".
        are_words |= len(head) > 5 and tail.endswith(("ico", "ivo", "ario")) and len(tail) > 6
        if _NUMERAL.search(tail):
            return True
        return not are_words and (self._is_hyphenated or min(len(tail), len(head)) < 5)
