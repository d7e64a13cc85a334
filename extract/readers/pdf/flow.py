"""The whole document as one run of lines and tables, with the tables that a break cut made whole."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from regolario.extract.readers.pdf.borderless import with_borderless_tables
from regolario.extract.readers.pdf.labels import with_side_labels
from regolario.extract.readers.pdf.model import (
    Area,
    Item,
    Rect,
    Region,
    Table,
    lines_of,
)
from regolario.extract.readers.pdf.sequels import resume, resume_last_cell


class Placed(NamedTuple):
    item: Item
    region: Region


def flow(regions: Iterable[tuple[Region, list[Rect]]]) -> Iterator[Placed]:
    """Each region comes with the horizontal rules of its page."""
    placed: list[Placed] = []
    for region, rules in regions:
        last, before = placed[-1] if placed else (None, region)
        table = last if isinstance(last, Table) and len(last.rows[0]) > 1 and not last.whole else None
        shift = region.left - before.left
        resumed = table.rows[-1][-1].left + shift if table and table.labelled else None
        items = with_side_labels(region, rules, resumed)
        if table and table.labelled:
            items = resume_last_cell(table, _in_order(items), shift)
        items = _in_order(with_borderless_tables(items, region, rules))
        if table:
            items = resume(table, items, shift)
        placed += (Placed(item, region) for item in items)
    for item, region in placed:
        if isinstance(item, Table) and not _is_table(item):
            yield from (
                Placed(part, region) for part in _in_order([i for a in areas_of(item) for i in a.items])
            )
        else:
            yield Placed(item, region)


def _in_order(items: list[Item]) -> list[Item]:
    return [item for line in lines_of(items) for item in line]


def areas_of(table: Table) -> list[Area]:
    return list(dict.fromkeys(area for row in table.rows for area in row))


def _is_table(table: Table) -> bool:
    """One row without rules is only a line with a gap in it, unless its cells run to several lines."""
    if len(table.rows) > 1 or len(table.rows[0]) == 1 or any(area.sequels for area in table.rows[0]):
        return True
    filled = [area for area in areas_of(table) if area.items]
    return len(filled) > 1 and (
        table.ruled or len(lines_of(item for area in filled for item in area.items)) > 1
    )
