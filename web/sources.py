"""Evidence as a reader checks it: the words in their clause, and on the picture of their page."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from regolario.db.sql import Sql
from regolario.schema import Box, Clause, Evidence
from regolario.web.passages import Block, passage

_MOST_PAGES = 3


@dataclass(frozen=True)
class Source:
    """`pages` holds the boxes to draw on each page of a PDF; other formats have none."""

    document_id: int
    clause: Clause
    places: tuple[Evidence, ...]
    blocks: list[Block]
    pages: dict[int, list[Box]]

    @property
    def page(self) -> int | None:
        return next((place.page for place in self.places if place.page), self.clause.page)


def cites(evidence: Iterable[Evidence], own: Evidence | None) -> bool:
    """Whether some of this evidence overlaps the words that a term was read from."""
    return own is not None and any(place.start < own.end and own.start < place.end for place in evidence)


def has_pictures(sql: Sql, document_id: int) -> bool:
    """Whether the file is a PDF. Text files may count pages too; only a PDF's words have a place on them."""
    return bool(
        sql.value(
            "SELECT ocr_pages != '[]' OR (page_count IS NOT NULL AND name LIKE '%.pdf') "
            "OR EXISTS (SELECT 1 FROM evidence WHERE document_id = d.id AND boxes IS NOT NULL) "
            "FROM documents d WHERE id = ?",
            (document_id,),
        )
    )


def _pages(clause: Clause, places: list[Evidence]) -> dict[int, list[Box]]:
    boxes = [box for place in places for box in place.boxes]
    numbers: list[int | None] = (
        [box.page for box in boxes] or [place.page for place in places] or [clause.page]
    )
    shown = list(dict.fromkeys(filter(None, numbers)))[:_MOST_PAGES]
    return {number: [box for box in boxes if box.page == number] for number in shown}


def source(
    document_id: int, clause: Clause, places: list[Evidence], *, pictures: bool, context: int | None = None
) -> Source:
    spans = [(place.start, place.end) for place in places]
    pages = _pages(clause, places) if pictures else {}
    return Source(document_id, clause, tuple(places), passage(clause, spans, context=context), pages)


def sources(
    document_id: int,
    clause_at: Callable[[int], Clause],
    evidence: Iterable[Evidence],
    *,
    pictures: bool,
    context: int | None = None,
) -> list[Source]:
    """One for each clause that the evidence cites."""
    cited: dict[int, list[Evidence]] = {}
    for place in evidence:
        cited.setdefault(place.clause_index, []).append(place)
    return [
        source(document_id, clause_at(index), places, pictures=pictures, context=context)
        for index, places in cited.items()
    ]
