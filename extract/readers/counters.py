"""The numbers and letters of automatic lists."""

_ROMAN = (
    (1000, "m"), (900, "cm"), (500, "d"), (400, "cd"), (100, "c"), (90, "xc"), (50, "l"),
    (40, "xl"), (10, "x"), (9, "ix"), (5, "v"), (4, "iv"), (1, "i"),
)  # fmt: skip
_ORDINALS = ("primo", "secondo", "terzo", "quarto", "quinto", "sesto", "settimo", "ottavo", "nono", "decimo")
_LARGEST = 3_999


def counter(number: int, style: str) -> str:
    """`style` is named as in Word: decimal, lowerLetter, upperRoman..."""
    if not 0 < number <= _LARGEST:
        return str(number)
    if style.endswith("Letter"):
        text = chr(ord("a") + (number - 1) % 26) * ((number - 1) // 26 + 1)
    elif style.endswith("Roman"):
        text = ""
        for value, letters in _ROMAN:
            times, number = divmod(number, value)
            text += letters * times
    elif style == "ordinalText" and number <= len(_ORDINALS):
        return _ORDINALS[number - 1].capitalize()
    else:
        return {"decimalZero": f"{number:02}", "ordinal": f"{number}°"}.get(style, str(number))
    return text.upper() if style.startswith("upper") else text
