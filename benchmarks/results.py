"""A measured figure beside its target."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Result:
    """`basis` gives the raw figures; the target is `at_least` or `at_most`, or else only a guide."""

    measure: str
    value: float
    basis: str
    unit: str = "x"
    at_least: float | None = None
    at_most: float | None = None

    @property
    def missed(self):
        too_low = self.at_least is not None and self.value < self.at_least
        return too_low or (self.at_most is not None and self.value > self.at_most)

    def row(self):
        bounds = {"at least": self.at_least, "at most": self.at_most}
        target = "".join(
            f"{word} {bound:g}{self.unit}" for word, bound in bounds.items() if bound is not None
        )
        verdict = target and ("MISSED" if self.missed else "met")
        return f"| {self.measure} | {self.value:.3g}{self.unit} | {target} | {verdict} | {self.basis} |"


HEADER = "| measure | result | target | | basis |\n| --- | --- | --- | --- | --- |"
