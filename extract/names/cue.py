"""The kinds of evidence for and against a name's being a fund's."""

from enum import Enum, auto


class Cue(Enum):
    DECLARED = auto()
    TABLED = auto()
    NOUN = auto()
    SUBJECT = auto()
    PRICED = auto()
    COVER = auto()
    HEADING = auto()
    IDENTITY = auto()
    COMPARTMENT = auto()
    UMBRELLA = auto()
    HOUSE = auto()
    # Against:
    COMPANY = auto()
    GROUP = auto()
    CLASS = auto()
    ELSEWHERE = auto()
