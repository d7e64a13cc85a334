"""Any number of distinct regulations, and one of any size, made from the corpus. Always the same ones."""

import re
import tomllib
from functools import cache
from random import Random

from regolario.corpus import DOCUMENTS

SAMPLES = (
    "aurora.md", "brenta.txt", "cervino.md", "dolomiti.txt", "elba.md",
    "fiemme.txt", "garda.md", "iseo.txt", "langhe.md", "murge.txt",
)  # fmt: skip
REGULATIONS_A_MANAGER = 40

_SYLLABLES = [consonant + vowel for consonant in "bdfglmnprtvz" for vowel in "aeiou"]
_LAST_DECIMAL = re.compile(r"(?<=\d,\d)\d(?=\s?%)")
# With its table, this fills about five A4 pages.
_PROSE_A_FUND = 21_700


@cache
def _text(sample):
    return (DOCUMENTS / sample).read_text("utf-8")


@cache
def _house_words(sample):
    """The first word of its funds' names, and of its manager's."""
    key = tomllib.loads((DOCUMENTS / sample).with_suffix(".toml").read_text("utf-8"))
    return next(iter(key["funds"])).split()[0], key["terms"][0]["manager"].split()[0]


def _coined(number, ending):
    """A name for each number below 216,000. Its last syllable is a checksum, so no two are a slip apart."""
    digits = [number * 7919 // 60**place % 60 for place in range(3)]
    return ("".join(_SYLLABLES[digit] for digit in (*digits, sum(digits) % 60)) + ending).capitalize()


def _renamed(text, old, new):
    return re.sub(rf"\b{old.upper()}\b", new.upper(), re.sub(rf"\b{old}\b", new, text))


def _with_other_rates(text, seed):
    """One rate becomes one other rate throughout, so that no conflict is made."""
    digits = Random(seed).sample("123456789", 9)
    return _LAST_DECIMAL.sub(lambda match: ["0", *digits][int(match[0])], text)


def regulation(number):
    """The file name and text of a regulation that shares no fund name with any other."""
    sample = SAMPLES[number % len(SAMPLES)]
    house, manager = _house_words(sample)
    text = _text(sample)
    # A manager keeps to one house style, as real ones do.
    company = number // (REGULATIONS_A_MANAGER * len(SAMPLES)) * len(SAMPLES) + number % len(SAMPLES)
    # Where funds are named after their manager, only the company's full name is the manager's.
    in_full = r"(?=[\w ]{0,40}? (?:S\.?G\.?R|Società di Gestione del))" if house == manager else ""
    text = re.sub(rf"(?i)\b{manager}\b{in_full}", _coined(company, "nti"), text)
    text = _renamed(text, house, _coined(number, "sca"))
    return f"{number:05}-{sample}", _with_other_rates(text, number)


def _prose():
    """The corpus's paragraphs of plain wording, in which there is no term and no name to read."""
    names = "|".join(word for sample in SAMPLES for word in _house_words(sample))
    telling = re.compile(rf"(?i)[\d|\t*#«\"]|class|commission|provvigion|{names}")
    lines = (line.strip() for sample in SAMPLES for line in _text(sample).splitlines())
    return [line for line in lines if len(line) > 200 and line[0].isupper() and not telling.search(line)]


def umbrella(funds):
    """Markdown for an umbrella with this many sub-funds, each with its table of terms and pages of prose."""
    opening, *sheets, closing = re.split(r"(?m)^(?=### Scheda |## Capo III)", _text("elba.md"))
    chance, prose = Random(0), _prose()
    names, sections = [], []
    for number in range(funds):
        _, table = sheets[number % len(sheets)].split("\n", 1)
        names.append(f"Elba {_coined(number, 'sca')}")
        section = f"### Scheda {number + 1} · Comparto {names[-1]}\n{_with_other_rates(table, number)}"
        while len(section) < _PROSE_A_FUND:
            section += chance.choice(prose) + "\n\n"
        sections.append(section)
    listed = ", ".join(f"**{name}**" for name in names)
    opening = re.sub(r"in tre Comparti: [^.]+", f"nei seguenti Comparti: {listed}", opening)
    return opening + "".join(sections) + closing.replace("Elba Piccole Imprese", names[-1])
