"""Mistakes that OCR makes again and again in Italian, and that have only one possible repair."""

import re

_REPAIRS = [
    (re.compile(pattern), repair)
    for pattern, repair in (
        (r"^[|\[\]_]+$", ""),
        (r"^[I|1][’'](?=[A-Za-z])", "l'"),
        (r"(?<=[a-z])(?:ll|lI|Il|II|l1)([’'])", r"ll\1"),
        (r"^(?:II|ll|I1|Hl|11)$(?<=[l])|^I1$", "Il"),
        (r"(?<=[’'])[lI](?=,\d+%)", "1"),
        (r"^[lI](?=,\d+%)", "1"),
        (r"^[Oo](?=,\d)", "0"),
        (r"(?<=\d)[Oo](?=[\d%])|(?<=\d[,.])O(?=\d)", "0"),
    )
]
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


def mend(word: str) -> str:
    for pattern, repair in _REPAIRS:
        word = pattern.sub(repair, word)
    return word


def mend_marker(word: str, gap: float, width: float) -> str:
    """The first word of a line, given its width and the gap after it in ems."""
    if (
        word in _BULLET_LOOKALIKES
        and width < 0.6
        and (gap > 0.6 or (width < 0.36 and gap > 0.45) or word in "°*«»=©®¢")
    ):
        return "•"
    return re.sub(r"^(\d{1,2}),$", r"\1.", word) if gap > 0.5 else word
