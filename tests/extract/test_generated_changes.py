"""Changing a name or a figure in a text changes the result accordingly, and nothing else."""

import random
import re
from datetime import date, time
from decimal import Decimal
from functools import cache

import pytest

from regolario.corpus import DOCUMENTS
from regolario.extract.pipeline import read_regulation
from regolario.extract.readers.text import read_text
from regolario.schema import CATALOGUE, State, Unit

CORPUS = sorted(path.name for path in DOCUMENTS.iterdir() if path.suffix in (".txt", ".md"))
REAL = ["fondaco-2022.txt", "intra-2008.txt", "sella-2025.txt", "soprarno-2018.txt"]

# The words of a company's name that say what it is.
LEGAL_WORDS = {"banca", "banco", "bank", "società", "gestione", "risparmio", "succursale"}
MONTHS = "gennaio|febbraio|marzo|aprile|maggio|giugno|luglio|agosto|settembre|ottobre|novembre|dicembre"
# Read without the extractor's help. Where a figure changes, its repetition in words goes.
_NUMBER = r"(?<![\d.,/])(\d{1,3}(?:\.\d{3})*(?:,\d+)?)(?![.,]?\d)"
_IN_WORDS = r" ?\([a-z/\d ]+\)"
FIGURES = {
    Unit.PERCENT: rf"{_NUMBER} ?(?:%|per cento)",
    Unit.EUR: rf"(?i)(?:(?<=euro )|(?<=€ )|(?=[\d.,]+ (?:euro|€))){_NUMBER}(?! mil)",
    Unit.DAYS: rf"{_NUMBER}(?:{_IN_WORDS})? giorni",
    Unit.TIME: r"ore (\d\d)(?:[.:,](\d\d))?\b",
    Unit.DATE: rf"\b(\d\d?)°?[ /]({MONTHS}|\d\d)[ /](\d{{4}})",
}


@pytest.fixture(params=CORPUS + REAL)
def text(request):
    folder = DOCUMENTS if request.param in CORPUS else request.getfixturevalue("shared") / "real"
    return (folder / request.param).read_text("utf-8")


def terms_of(text):
    regulation = read_regulation(text.encode(), "changed.txt")
    return {
        (fund.name, share_class.name, name): term
        for fund in regulation.funds
        for share_class in fund.classes
        for name, term in share_class.found_terms()
    }


original_terms = cache(terms_of)


def readings(term):
    return {candidate.value for candidate in term.candidates} or {term.value}


def invented_word(length, chance):
    """As long as the word it replaces, so that wrapped lines and aligned columns stay as they are."""
    return "".join(chance.choice("aeiou" if n % 2 else "bfglrvz") for n in range(length)).capitalize()


def renaming(text, chance):
    """Replaces the words that stand only in the names of the funds, the manager and the depositary."""
    terms = original_terms(text)
    names = {fund for fund, _, _ in terms}
    names |= {term.value for (_, _, name), term in terms.items() if name in ("manager", "depositary")}
    ordinary = LEGAL_WORDS | set(re.findall(r"(?<![\w.@/])[a-zà-ù]+\b", text))
    words = {word.lower() for name in filter(None, names) for word in re.findall(r"\b[A-Z]\w{3,}", name)}
    elsewhere = " ".join(text.lower().split())
    for name in sorted(filter(None, names), key=len, reverse=True):
        elsewhere = elsewhere.replace(name.lower(), "")
    houses = {name.split()[0].lower() for name in filter(None, names)}
    chosen = sorted(w for w in words - ordinary if w.isalpha() and (w in houses or w not in elsewhere))
    assert chosen
    new = {word: invented_word(len(word), chance) for word in chosen}
    pattern = re.compile(rf"(?<![^\W_])(?i:{'|'.join(chosen)})(?![a-zà-ù])")

    def replacement(found):
        word = new[found[0].lower()]
        return word.upper() if found[0].isupper() else word.lower() if found[0].islower() else word

    def rename(value):
        if isinstance(value, tuple):
            return tuple(map(rename, value))
        return pattern.sub(replacement, value) if isinstance(value, str) else value

    return rename


def check_renaming(text, chance):
    rename = renaming(text, chance)
    expected = {
        (rename(fund), share_class, name): {rename(value) for value in readings(term)}
        if CATALOGUE[name].unit is Unit.TEXT
        else readings(term)
        for (fund, share_class, name), term in original_terms(text).items()
    }
    assert {place: readings(term) for place, term in terms_of(rename(text)).items()} == expected


def value_of(unit, figure):
    if unit is Unit.TIME:
        return time(int(figure[1]) % 24, int(figure[2] or 0))
    if unit is Unit.DATE:
        month = int(figure[2]) if figure[2].isdigit() else MONTHS.split("|").index(figure[2]) + 1
        return date(int(figure[3]), month, int(figure[1]))
    return Decimal(figure[1].replace(".", "").replace(",", "."))


def items(value):
    return value if isinstance(value, tuple) else (value,)


def changeable_figures(text):
    """Each figure that stands once in the evidence of a term with its value: unit, figure in the text as
    read, the same figure in the file, and the places of the terms that it states."""
    as_read = read_text(text).text
    for unit, pattern in FIGURES.items():
        figures = list(re.finditer(pattern, as_read))
        in_file = list(re.finditer(pattern.replace(" ", r"\s"), text))
        stating = {}
        for place, term in original_terms(text).items():
            # Weights must add up to a hundred, so one of them cannot change alone.
            if term.state is State.STATED and CATALOGUE[place[2]].unit is unit and "weights" not in place[2]:
                quoted = [f for f in figures if term.evidence.start <= f.start() < term.evidence.end]
                for item in filter(None, items(term.value)):
                    if len(same := [f for f in quoted if value_of(unit, f) == item]) == 1:
                        stating.setdefault(same[0], []).append(place)
        for figure, places in stating.items():
            twins = [[f for f in found if f.groups() == figure.groups()] for found in (figures, in_file)]
            if len(twins[0]) == len(twins[1]):
                yield unit, figure, twins[1][twins[0].index(figure)], places


def nearby(unit, digits, chance):
    """Other digits, near enough to keep bands in order and a floor under its ceiling."""
    if unit is Unit.DATE:
        return str(int(digits) + chance.randint(1, 3) * (1 if int(digits) < 20 else -1)).zfill(len(digits))
    if unit is Unit.TIME:
        return str(int(digits) + chance.choice((-1, 1) if int(digits) > 10 else (1, 2)))
    if digits == "100":
        return str(100 - chance.randint(1, 4))
    last = chance.choice([digit for digit in "1234" if digit != digits[-1]])
    return digits[:-1] + last if digits[-1] < "5" else digits[:-1] + str(int(digits[-1]) - int(last))


def check_figure(text, unit, figure, in_file, places, chance):
    digits = nearby(unit, figure[1], chance)
    rest = re.sub(rf"^([.:,]\d\d| ?%| per cento| euro|){_IN_WORDS}", r"\1", text[in_file.end(1) :])
    changed = text[: in_file.start(1)] + digits + rest
    old, new = value_of(unit, figure), value_of(unit, {**dict(enumerate(figure.groups(), 1)), 1: digits})
    before, after = original_terms(text), terms_of(changed)
    change = f"{figure[1]} to {digits} in {text[max(in_file.start() - 60, 0) : in_file.end() + 30]!r}"

    def follows(place):
        """The new value replaces the old, or is in conflict with it where the text gives it twice."""
        value = before[place].value
        renewed = tuple(new if item == old else item for item in items(value))
        return renewed != items(value) and readings(after[place]) - {value} == {
            renewed if isinstance(value, tuple) else new
        }

    assert after.keys() == before.keys(), change
    assert [place for place in places if not follows(place)] == [], change
    moved = [place for place in before if readings(before[place]) != readings(after[place])]
    assert [place for place in moved if not follows(place)] == [], change


def test_new_names_change_only_the_names(text):
    check_renaming(text, random.Random(1))


def test_a_new_figure_changes_only_its_terms(text):
    chance = random.Random(1)
    by_unit = {}
    for figure in changeable_figures(text):
        by_unit.setdefault(figure[0], []).append(figure)
    assert by_unit
    for figures in by_unit.values():
        check_figure(text, *chance.choice(figures), chance)
