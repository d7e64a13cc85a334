"""Credit ratings, and the scale on which they are averaged."""

from dataclasses import dataclass
from decimal import Decimal

from regolario.schema.typed import InvalidInput

GRADES = "AAA AA+ AA AA- A+ A A- BBB+ BBB BBB- BB+ BB BB- B+ B B- CCC+ CCC CCC- CC C D NR".split()  # noqa: SIM905
_MOODYS = "AAA AA1 AA2 AA3 A1 A2 A3 BAA1 BAA2 BAA3 BA1 BA2 BA3 B1 B2 B3 CAA1 CAA2 CAA3 CA".split()  # noqa: SIM905
_SPELLINGS = {
    **dict(zip(_MOODYS, GRADES, strict=False)),
    **dict.fromkeys(("NA", "N/R", "WR", "UNRATED", "NOTRATED", "SENZARATING"), "NR"),
    **dict.fromkeys(("SD", "RD"), "D"),
    "INVESTMENTGRADE": "BBB-",
    **{grade: grade for grade in GRADES},
}


def grade(text: str) -> str:
    """A grade of S&P, Fitch or Moody's, as S&P writes it; NR for unrated."""
    key = "".join(text.upper().replace("−", "-").replace("–", "-").replace(".", "").split())
    if key not in _SPELLINGS:
        raise InvalidInput(f"'{text[:30]}' is not a rating; use AAA to D, Aaa to C, or NR for unrated")
    return _SPELLINGS[key]


def is_investment_grade(text: str) -> bool:
    return GRADES.index(grade(text)) <= GRADES.index("BBB-")


@dataclass(frozen=True)
class Scale:
    """The score of each grade, best grade first; the scores may rise or fall."""

    scores: dict[str, int]
    truncated: bool

    @classmethod
    def of(cls, grades: tuple[str, ...], scores: tuple[int, ...], *, truncated: bool) -> "Scale":
        pairs = sorted(zip(map(grade, grades), scores, strict=True), key=lambda pair: GRADES.index(pair[0]))
        return cls(dict(pairs), truncated)

    def score(self, rating: str) -> int:
        """A grade that the scale skips scores as the next worse one that it has."""
        worse = GRADES[GRADES.index(grade(rating)) :]
        return next((self.scores[name] for name in worse if name in self.scores), [*self.scores.values()][-1])

    def grade_of(self, average: Decimal) -> str:
        best, *_, worst = self.scores.values()
        if self.truncated:
            sign = 1 if best > worst else -1
            return next(name for name, score in self.scores.items() if sign * score <= sign * average)
        # Reversed, so that an average halfway between two grades takes the worse.
        nearest = min(reversed(self.scores.values()), key=lambda score: abs(score - average))
        return next(name for name, score in self.scores.items() if score == nearest)
