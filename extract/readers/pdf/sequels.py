"""Joins to a table the rest of it, from the top of the next column or page.

`shift` is how far to the right that column lies from the table's own.
"""

from regolario.extract.readers.pdf.model import Area, Fragment, Item, Table, fragments_in, lines_of
from regolario.extract.readers.wording import (
    FIGURE,
    NUMBERED,
    ends_open,
    ends_sentence,
    is_prose,
    starts_lower,
)


def _text(area: Area) -> str:
    lines = (line for part in (area, *area.sequels) for line in lines_of(part.items))
    return " ".join(fragment.text for line in lines for fragment in fragments_in(line))


def resume(table: Table, items: list[Item], shift: float) -> list[Item]:
    """Moves into `table` what continues it at the top of a region, and gives back the rest."""
    text = _text(table.rows[-1][-1])
    if (
        items
        and isinstance(items[0], Fragment)
        and is_prose(text)
        and not (table.ruled and ends_sentence(text))
    ):
        items = resume_last_cell(table, items, shift)
    items = _resume_wrapped(table, items, shift)
    if not items or not isinstance(rest := items[0], Table) or rest.ruled != table.ruled or rest.whole:
        return items
    rows = _aligned(table, rest, shift) or _aligned(table, rest, 0)
    if rows is None:
        return items
    repeated = 0
    for header, row in zip(table.rows, rows, strict=False):
        if not _is_repeated(header, row):
            break
        repeated += 1
    if not repeated and len(table.rows) > 1 and _is_header(rows[0]) and not _is_header(table.rows[-1]):
        return items
    rows = rows[repeated:]
    if rows and _is_cut_row(table, rows[0]):
        for below, above in dict(zip(rows[0], table.rows[-1], strict=True)).items():
            above.sequels += [below] if below.items else []
            rows = [[above if area is below else area for area in row] for row in rows]
        rows = rows[1:]
    elif rows and table.ruled and not (blank := rows[0][0]).items and len(table.rows) > max(repeated, 1):
        # The rest of a merged cell.
        rows = [[table.rows[-1][0] if area is blank else area for area in row] for row in rows]
    table.rows += rows
    return items[1:]


def _is_repeated(header: list[Area], row: list[Area]) -> bool:
    """The edge of the page may cut a header's words short, and OCR may add a stop to one."""
    first, again = (" ".join(map(_text, dict.fromkeys(areas))).split() for areas in (header, row))
    return "".join(first) == "".join(again) or (
        len(first) == len(again)
        and all(
            whole.strip(".") == word.strip(".")
            or (len(word) > 4 and word[-1].islower() and whole.startswith(word))
            for whole, word in zip(first, again, strict=True)
        )
    )


def resume_last_cell(table: Table, items: list[Item], shift: float) -> list[Item]:
    """Text beside a label may run on for pages, with nothing in the margin."""
    last = table.rows[-1][-1]
    left = last.left + shift
    count = next((index for index, item in enumerate(items) if item.left < left - 4), len(items))
    if count:
        last.sequels.append(Area(left, last.right + shift, items[:count]))
    return items[count:]


def _resume_wrapped(table: Table, items: list[Item], shift: float) -> list[Item]:
    """The last lines of one cell, alone at the top of a region."""
    if items and items[0].page == table.page and items[0].top > table.bottom:
        # Columns that begin under a table as wide as the page are no break in it.
        return items
    row = table.rows[-1]
    for area, end in zip(row, [*(area.left for area in row[1:]), table.right + 20], strict=True):
        lines: list[Fragment] = []
        for item in items:
            is_under = not lines or item.top - lines[-1].bottom < 0.6 * lines[-1].size
            if not (
                isinstance(item, Fragment)
                and is_under
                and area.left - 3 < item.left - shift
                and item.right - shift < end
            ):
                break
            lines.append(item)
        above = _text(area)
        if (
            lines
            and above
            and not NUMBERED.match(lines[0].text)
            and (
                ends_open(above)
                or not lines[0].text[0].isupper()
                or (
                    not table.labelled
                    and not lines[0].bold
                    and any(isinstance(i, Table) for i in items[len(lines) :][:1])
                )
            )
        ):
            area.sequels.append(Area(area.left + shift, area.right + shift, [*lines]))
            return items[len(lines) :]
    return items


def _tracks(table: Table) -> list[Area]:
    """The narrowest cell of each column, among those that stand where the table began."""
    return [
        min(column, key=lambda area: (not table.left - 5 < area.left < table.right, area.right - area.left))
        for column in zip(*table.rows, strict=True)
    ]


def _aligned(table: Table, rest: Table, shift: float) -> list[list[Area]] | None:
    """The rows of `rest` in the columns of `table`, if it has the same ones or some of them."""
    ours, theirs = _tracks(table), _tracks(rest)
    if table.ruled and abs((table.right - table.left) - (rest.right - rest.left)) > 8:
        return None
    if table.ruled:
        shift = rest.left - table.left
    if len(ours) == len(theirs):
        slack = 0 if table.ruled else 25
        fits = all(
            b.left - shift < a.right + slack and b.right - shift > a.left - slack
            for a, b in zip(ours, theirs, strict=True)
        )
        return rest.rows if fits else None
    if len(ours) < len(theirs):
        # Only a header, or a row or two, stood before the break: the rest knows the columns better.
        if len(table.rows) <= 2 and (rows := _aligned(rest, table, -shift)):
            table.rows = rows
            return rest.rows
        return None
    sources = [
        next(
            (
                i
                for i, b in enumerate(theirs)
                if min(a.right, b.right - shift) - max(a.left, b.left - shift) > 2
            ),
            None,
        )
        for a in ours
    ]
    if set(sources) - {None} != set(range(len(theirs))):
        return None
    return [
        [
            Area(a.left, a.right) if source is None else row[source]
            for a, source in zip(ours, sources, strict=True)
        ]
        for row in rest.rows
    ]


def _is_header(row: list[Area]) -> bool:
    fragments = [fragment for area in row for fragment in fragments_in(area.items)]
    return all(area.items for area in row[1:]) and all(
        f.bold and not FIGURE.fullmatch(f.text) for f in fragments
    )


def _is_cut_row(table: Table, row: list[Area]) -> bool:
    """Whether the first row after a break is the lower part of the last one before it."""
    if len(set(row)) != len(set(table.rows[-1])):
        return False
    pairs = [(_text(above), _text(below)) for above, below in zip(table.rows[-1], row, strict=True)]
    both = [(above, below) for above, below in pairs if above and below]
    if any(FIGURE.fullmatch(above) and FIGURE.fullmatch(below) for above, below in both):
        return False
    if any(above and not below for above, below in pairs):
        is_headless = not pairs[0][1]
        rates = [below for above, below in pairs if FIGURE.fullmatch(above)]
        is_title = any(fragment.bold for fragment in fragments_in(row[0].items))
        lacks_figures = len(rates) > 1 and not any(map(FIGURE.fullmatch, rates))
        return (lacks_figures and not is_title and not all(rates) and len(pairs[0][1]) < 20) or all(
            starts_lower(below)
            or (below.startswith("(") and not NUMBERED.match(below))
            or ends_open(above)
            or (is_prose(above) and is_headless)
            or (table.ruled and not pairs[-1][1] and is_prose(above))
            for above, below in both
        )
    above, below = pairs[0]
    return bool(above) and (
        ends_open(above)
        or (starts_lower(below) and not starts_lower(above) and len(table.rows) > 2)
        or (starts_lower(below) and is_prose(pairs[-1][0]) and starts_lower(pairs[-1][1]))
    )
