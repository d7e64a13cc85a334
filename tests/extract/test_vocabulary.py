"""The vocabulary and the code agree on the names of the concepts."""

import ast
import tomllib
from collections import Counter
from pathlib import Path

import pytest

from regolario.extract.mentions.lexicon import expand, load_phrases
from regolario.extract.rules import WORD_RULES

EXTRACT = Path(__file__).resolve().parents[2] / "extract"
NODES = [node for path in EXTRACT.rglob("*.py") for node in ast.walk(ast.parse(path.read_text("utf-8")))]
PHRASES = load_phrases()
CONCEPTS = set().union(*PHRASES.values())

TAKING_CONCEPTS = {
    *("is_a", "has", "own", "preceded_by", "followed_by", "behind"),
    *("introduced_with", "in_paragraph", "under", "sites_in"),
}
# The scanner and the table reader give these tags themselves.
GIVEN_BY_CODE = {"fee_noun", "blank_amount", "dash", "tick"}
# These phrases only keep their words from being read as something shorter.
SHIELDS = {"fixed_phrase"}


def strings(nodes):
    return {node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)}


def test_every_concept_that_the_code_asks_for_exists():
    asked = {tag for _, concepts, company in WORD_RULES for tag in (*concepts, *company)}
    for call in (node for node in NODES if isinstance(node, ast.Call)):
        if getattr(call.func, "attr", getattr(call.func, "id", "")) in TAKING_CONCEPTS:
            asked |= strings(call.args)
    assert "management_fee" in asked
    # The scanner makes the fee X of a `for_X` word.
    known = CONCEPTS | GIVEN_BY_CODE | {concept.removeprefix("for_") for concept in CONCEPTS}
    assert {tag for tag in asked - known if tag[0] not in "#@"} == set()


def test_the_code_names_every_concept():
    named = strings(NODES) | SHIELDS
    assert {
        concept for concept in CONCEPTS if named.isdisjoint({concept, concept.removeprefix("for_")})
    } == set()


def test_each_concept_stands_in_one_file():
    files = EXTRACT.glob("mentions/vocabulary/*.toml")
    counts = Counter(concept for path in files for concept in tomllib.loads(path.read_text("utf-8")))
    assert counts == dict.fromkeys(CONCEPTS, 1)


def test_no_phrase_is_empty_or_left_half_expanded():
    assert [phrase for phrase in PHRASES if not phrase.strip() or set(phrase) & set("{|}~")] == []


@pytest.mark.parametrize(
    ("pattern", "phrases"),
    [
        ("diritto fisso", {"diritto fisso"}),
        ("{diritto|costo} fisso", {"diritto fisso", "costo fisso"}),
        ("{sola |}volta", {"sola volta", "volta"}),
        ("{a|{b|c}d}", {"a", "bd", "cd"}),
    ],
)
def test_a_pattern_stands_for_each_of_its_choices(pattern, phrases):
    assert expand(pattern) == phrases


def test_a_verb_is_conjugated():
    assert {"supera", "superano", "superato", "supererà"} <= expand("superare~")
