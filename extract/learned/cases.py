"""The places that the model judges."""

from collections.abc import Container, Iterator

from regolario.extract.binding.passage import Passage, tags_of
from regolario.extract.binding.site import Site
from regolario.extract.binding.stretches import sites_in
from regolario.extract.mentions.mention import DATE, DAYS, MONEY, MONTHS, NIL, PERCENT, TIME, YEARS, Mention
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


def cases_in(passages: list[Passage], settled: Container[Mention] = ()) -> Iterator[tuple[str, Site]]:
    for passage in passages:
        open_tags = tags_of([] if passage.aside else [m for m in passage.mentions if m not in settled])
        for kind, tags in KINDS.items():
            if not open_tags.isdisjoint(tags):
                yield from ((kind, site) for site in sites_in(passage, *tags) if site.mention not in settled)
