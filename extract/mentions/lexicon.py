"""The vocabulary: phrases for each concept, kept as data in vocabulary/*.toml."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

_CHOICE = re.compile(r"\{([^{}]*)\}")
_VERB = re.compile(r"(\w+)([aei])re~")
_ENDINGS = {
    "a": "a|ano|ino|are|ato|erà|eranno|ando",
    "e": "e|ono|ano|ere|uto|erà|eranno|endo",
    "i": "e|ono|isce|iscono|iscano|ire|ito|irà|iranno|endo",
}


def expand(pattern: str) -> Iterator[str]:
    """Every phrase of a pattern: {a|b} is a choice, {a|} is optional, and "pagare~" is conjugated."""
    pattern = _VERB.sub(lambda verb: f"{verb[1]}{{{_ENDINGS[verb[2]]}}}", pattern)
    choice = _CHOICE.search(pattern)
    if not choice:
        yield pattern
        return
    for option in choice[1].split("|"):
        yield from expand(pattern[: choice.start()] + option + pattern[choice.end() :])


def load_phrases() -> dict[str, set[str]]:
    """Concepts by phrase."""
    concepts: dict[str, set[str]] = defaultdict(set)
    for path in sorted((Path(__file__).parent / "vocabulary").glob("*.toml")):
        for concept, patterns in tomllib.loads(path.read_text(encoding="utf-8")).items():
            for pattern in patterns:
                for phrase in set(expand(pattern)):
                    concepts[phrase].add(concept)
    return concepts
