"""The places that the model judges."""

from collections.abc import Iterator

from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.binding.stretches import sites_in
from regolario.extract.mentions.mention import DATE, DAYS, MONEY, MONTHS, NIL, PERCENT, TIME, YEARS
from regolario.extract.rules.reading import FREQUENCIES, NEXT_PERIODS, PERIOD_ADJECTIVES

NO_CHARGE, FREQUENCY = "nil", "frequency"
# One classifier judges the mentions of each kind.
KINDS = {
    "percent": (PERCENT,),
    "money": (MONEY,),
    "time": (TIME,),
    "days": (DAYS,),
    "years": (YEARS, MONTHS),
    "date": (DATE,),
    NO_CHARGE: (NIL,),
    FREQUENCY: (*FREQUENCIES, *PERIOD_ADJECTIVES, *NEXT_PERIODS),
}


def cases_in(passages: list[Passage]) -> Iterator[tuple[str, Site]]:
    for passage in passages:
        for kind, tags in KINDS.items():
            if not passage.aside and not passage.tags.isdisjoint(tags):
                yield from ((kind, site) for site in sites_in(passage, *tags))
