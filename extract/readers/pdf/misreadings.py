"""Mistakes that OCR makes again and again in Italian, and that have only one possible repair."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from rapidfuzz.distance import Hamming

from regolario.extract.readers.pdf.model import Fragment

_NOT_A_FIGURE = r"(?<! a )(?<! di )(?<! in )(?<![Ee]uro )"
_REPAIRS: list[tuple[re.Pattern[str], str | Callable[[re.Match[str]], str]]] = [
    (re.compile(pattern), repair)
    for pattern, repair in (
        (r"(?<!\S)[I|1](?=[’'][A-Za-z])", "l"),
        # Rules are lifted off beforehand, so a lone stroke is a sans-serif capital I.
        (r"(?<![^\s(])[|l!](?=[,.;)]?(?!\S))|(?<=\b[A-Z],)[1l|](?=,[A-Z]\b)", "I"),
        (r"(?<=[a-z])(?:lI|Il|II|l1)(?=[’'])", "ll"),
        (r"(?<!\S)(?:ll|I1|1l|\|l)(?= [A-Za-z])", "Il"),
        (r"(?:^|(?<=[.)] ))AI(?= [A-Z]?[a-z])", "Al"),
        (r"^(?=[1lT]{0,2}I)[I1lT]{2,3}(?=\.\d)", lambda numeral: "I" * len(numeral[0])),
        (r"(?:(?<=Capo )|(?<=Parte )|(?<=Titolo )|(?<=Sezione ))Il\b", "II"),
        (
            r"(?:(?<=[Gg]io)|(?<=[Gg]ove)|(?<=\b[Aa]lte))m(?=[aeio])|(?<=\b(?:in|es)te)m(?=[aeio](?:t?\b|z))",
            "rn",
        ),
        (r"\{", "("),
        (r"\}", ")"),
        (r"(?<!\S)(?:--|_)(?!\S)", "–"),
        (rf"(?<=[a-zà,] ){_NOT_A_FIGURE}0(?=,? (?!euro|per cento|punt|bp|giorn|ann|mes|a \d)[a-z])", "o"),
        (rf"(?<=[A-Za-zà] ){_NOT_A_FIGURE}€(?= [a-z])", "e"),
        (r"(?<=\d)[Oo](?=[\d%])|(?<=\d[,.])O(?=\d)", "0"),
        (r"(?<![^\s’'(])[lI|](?=,\d+ ?%)", "1"),
        (r"(?<![^\s’'(])[Oo](?=,\d)", "0"),
        (r"(?<!\S)\$(?= \d{1,2}(?![.,]?\d))|^[85S](?= \d{1,2}\. [A-Z])", "§"),
        (r"(?<!\S)na\.(?!\S)", "n.a."),
        ("—", "–"),
    )
]
_FUSED_MARKER = re.compile(r"^(\d{1,2}\.(?=[A-Z](?:[a-z’']|$))|[a-z]\)(?=[a-z]))")
_FUSED_WORDS = re.compile(
    r"\b(?:(in|di|la|gli|della|alla|dalla)?(SGR|OICR|OICVM|FIA)([eo])?(in|il)?"
    r"|([Pp]er|con|e)(il)(\w{4,})?|([Pp]er)(i)|(il|un)((?!dic)[cdfmpqrsv][a-z]{3,})"
    r"|(i)(titoli|costi|fondi|derivati|proventi|partecipanti|versamenti|diritti|depositi|prestiti)"
    r"|([Nn]on|[Nn]ulla)(è|viene|sono|si|può|spetta))\b"
)
_NAME_PAIR = re.compile(r"(?=\b([A-Z][a-z]{2,}) ([A-Z][a-z]{4,})\b)")
_CLASS = re.compile(r"(?i:\bclass[ei]) ([I12])\b(?![.,]\d)")
_SIGNS = frozenset("°*«»=©®¢")


def mend(words: list[str]) -> list[str]:
    """The words of a line, one for one."""
    line = " ".join(words)
    for pattern, repair in _REPAIRS:
        line = pattern.sub(repair, line)
    return line.split(" ")


def mend_names(lines: Sequence[Fragment]) -> None:
    """A name that is read one way again and again was misread where it differs by a letter."""
    pairs = Counter(pair for line in lines for pair in _NAME_PAIR.findall(line.text))
    usual = [pair for pair, count in pairs.items() if count >= 4]
    repairs = {
        f"{first} {slip}": f"{first} {word}"
        for (first, slip), count in pairs.items()
        if count == 1
        for other, word in usual
        if other == first and len(word) == len(slip) and Hamming.distance(word, slip) == 1
    }
    classes = {name for line in lines for name in _CLASS.findall(line.text)}
    for line in lines:
        for misread, name in repairs.items():
            line.text = line.text.replace(misread, name)
        if classes == {"I", "1"}:
            line.text = _CLASS.sub(lambda found: found[0][:-1] + "I", line.text)


def mend_marker(word: str, *, gap: float, width: float, height: float) -> str:
    """The first word of a line, which may be a bullet read as a letter; lengths are in ems."""
    is_dot = width < 0.6 and height < 0.6 and gap > (0.45 if width < 0.36 else 0.7)
    is_stray = width < 0.45 and gap > 1 and word in ("L", "Li", ".", "È", "I")
    if word in _SIGNS or (len(word) <= 2 and word not in "-–" and (is_dot or is_stray)):
        return "•"
    return re.sub(r"^(\d{1,2}),$", r"\1.", word) if gap > 0.5 else word


def parted(word: str, *, is_first: bool) -> list[str]:
    """Puts back the narrow spaces that OCR loses: after a list's marker, and around short words."""
    if is_first:
        word = _FUSED_MARKER.sub(r"\1 ", word)
    return _FUSED_WORDS.sub(lambda fused: " ".join(filter(None, fused.groups())), word).split()
