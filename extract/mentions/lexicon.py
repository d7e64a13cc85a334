"""The vocabulary: phrases for each concept, kept as data in vocabulary/*.toml."""

import re
import tomllib
from collections import defaultdict
from pathlib import Path

_CHOICE = re.compile(r"\{([^{}]*)\}")
_VERB = re.compile(r"(\w+)([aei])re~")
_SHORTEST_WITHOUT_LIGATURE = 7
_ENDINGS = {
    "a": "a|ano|ino|are|ato|erà|eranno|ando",
    "e": "e|ono|ano|ere|uto|erà|eranno|endo",
    "i": "e|ono|isce|iscono|iscano|ire|ito|irà|iranno|endo",
}


def expand(pattern: str) -> set[str]:
    """Every phrase of a pattern: {a|b} is a choice, {a|} is optional, and "pagare~" is conjugated."""
    phrases: set[str] = set()
    open_patterns = {_VERB.sub(lambda verb: f"{verb[1]}{{{_ENDINGS[verb[2]]}}}", pattern)}
    while open_patterns:
        chosen: set[str] = set()
        for text in open_patterns:
            if choice := _CHOICE.search(text):
                chosen.update(text[: choice.start()] + o + text[choice.end() :] for o in choice[1].split("|"))
            else:
                phrases.add(text)
        open_patterns = chosen
    return phrases


def load_phrases() -> dict[str, set[str]]:
    """Concepts by phrase."""
    concepts: dict[str, set[str]] = defaultdict(set)
    for path in sorted((Path(__file__).parent / "vocabulary").glob("*.toml")):
        for concept, patterns in tomllib.loads(path.read_text(encoding="utf-8")).items():
            for pattern in patterns:
                for phrase in expand(pattern):
                    concepts[phrase].add(concept)
                    # Converters drop the "fi" ligature: "certi cato".
                    if "fi" in phrase and len(phrase) > _SHORTEST_WITHOUT_LIGATURE:
                        concepts[phrase.replace("fi", " ")].add(concept)
    return concepts
