"""Mistakes that OCR makes again and again in Italian, and that have only one possible repair."""

import re

_REPAIRS = [
    (re.compile(pattern), repair)
    for pattern, repair in (
        (r"(?<!\S)[|_]+(?!\S)", ""),
        (r"(?<!\S)[I|1](?=[’'][A-Za-z])", "l"),
        (r"(?<=[a-z])(?:lI|Il|II|l1)(?=[’'])", "ll"),
        (r"(?<!\S)(?:ll|I1|1l)(?= [A-Za-z])", "Il"),
        (r"(?:^|(?<=[.)] ))AI(?= [a-z])", "Al"),
        (r"(?<=[a-zà,] )(?<! a )(?<! di )0(?= (?!euro|per cento|punt|bp|giorn|ann|mes|a \d)[a-z])", "o"),
        (r"(?<=[A-Za-zà] )(?<! in )(?<! di )€(?= [a-z])", "e"),
        (r"(?:(?<![^\s’'(]))[lI|](?=,\d+ ?%)", "1"),
        (r"(?<![^\s’'(])[Oo](?=,\d)", "0"),
        (r"(?<=\d)[Oo](?=[\d%])|(?<=\d[,.])O(?=\d)", "0"),
        ("—", "–"),
    )
]
_FUSED_MARKER = re.compile(r"^(\d{1,2}\.(?=[A-Z](?:[a-z’']|$))|[a-z]\)(?=[a-z]))")
_FUSED_WORDS = re.compile(
    r"\b(?:(in|di|la|gli|della|alla|dalla)?(SGR|OICR|OICVM|FIA)([eo])?(in|il)?|(per|con|e)(il)(\w{4,})?)\b"
)
_BULLET_LOOKALIKES = frozenset(
    [
        "e",
        "o",
        "°",
        "*",
        "+",
        "«",
        "»",
        "=",
        "©",
        "®",
        "¢",
        ".",
        "·",
        "•",
        "a",
        "s",
        "m",
        "■",
        '"',
        "“",
        "0",
        "O",
        "©°",
        "e°",
        "«+",
        "+»",
    ]
)


def mend(words: list[str]) -> list[str]:
    """The words of a line, one for one; what was only noise comes back empty."""
    line = " ".join(words)
    for pattern, repair in _REPAIRS:
        line = pattern.sub(repair, line)
    return line.split(" ")


def mend_marker(word: str, gap: float, width: float) -> str:
    """The first word of a line, given its width and the gap after it in ems."""
    if (
        word in _BULLET_LOOKALIKES
        and width < 0.6
        and (gap > 0.6 or (width < 0.36 and gap > 0.45) or word in "°*«»=©®¢")
    ):
        return "•"
    return re.sub(r"^(\d{1,2}),$", r"\1.", word) if gap > 0.5 else word


def parted(word: str, *, is_first: bool) -> list[str]:
    """Puts back the narrow spaces that OCR loses: after a list's marker, and around capitals and "e"."""
    if is_first:
        word = _FUSED_MARKER.sub(r"\1 ", word)
    return _FUSED_WORDS.sub(lambda fused: " ".join(filter(None, fused.groups())), word).split()
