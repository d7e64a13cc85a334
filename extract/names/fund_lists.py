"""How names are laid out: alone on a line, or as the items of one list."""

import re

from regolario.extract.document import Span
from regolario.extract.names.fund_candidates import Place
from regolario.extract.source import Source

MARK = r"(?:- |• ?|\(?(?:\d{1,2}|[a-z]|[ivx]{2,4})[.)] )?"
ARTICLE = r"(?:(?:il |i )?(?:fond[oi]|compart[oi])(?: n\. ?\d\d?| \d\d?)?(?: [-:])? +)?"
SHEET = (
    r"(?:scheda|allegato|appendice)(?: tecnica| speciale)?(?: n\.)?(?: ?\d\d?| [a-z]| [ivx]{2,4})?"
    r"(?: ?[-:.])? "
)
LINE_OPENING = re.compile(rf"(?:(?:art\w*\.? )?[\divxabc.]{{1,8}}\)? (?:- )?|{SHEET})?{MARK}{ARTICLE} ?")
ITEM_ENDS = re.compile(r" ?\+?(?: ?[(*•,;.\t\n]| - | class[ei]\b| ed? | (?:gia|ora)\b)")
COVER_LENGTH = 1000
_RUNS_ON = re.compile(
    r" ?\+?(?: ?\((?:[^()\n]|\([^()\n]{0,60}\)){0,200}\)){0,2}+"
    r"(?:,? (?:gia|ora|in breve|in forma abbreviata)[^,;•\n]{0,90}+)?+"
    rf"(?:[,;]?(?: ed?| nonche)?| [-•·]|[^•\n\t]{{0,200}}•"
    rf"|,[^;.\n\t]{{0,200}};(?: ed?)?)[ \t\n]+{MARK}{ARTICLE} ?"
)
_LINE_CLOSING = re.compile(r" ?\+?\.?(?: ?\([^()\n]*\))?[.:;]?")
_ITEM_NUMBER = re.compile(r"\w{1,3}[.)] ")


def line_start(source: Source, offset: int) -> int:
    return max(source.text.rfind("\n", max(offset - 400, 0), offset) + 1, offset - 400, source.extent.start)


def opens_line(source: Source, name: Span) -> bool:
    return bool(LINE_OPENING.fullmatch(source.folded, line_start(source, name.start), name.start))


def ends_line(source: Source, name: Span) -> bool:
    rest = _LINE_CLOSING.match(source.folded, name.end, name.end + 150)
    return rest is not None and source.folded.startswith("\n", rest.end())


def _is_heading(source: Source, name: Span) -> bool:
    heading = source.node_at(name.start).heading
    return (
        heading is not None
        and heading.start == name.start
        and source.node_at(name.start).topic != "identity"
        and name.start > source.extent.start + COVER_LENGTH
    )


def _follows(source: Source, last: Span, name: Span) -> bool:
    """Whether a name is the next item of the list that the last one stands in."""
    if name.start - last.end > 420:
        return False
    if gap := _RUNS_ON.fullmatch(source.folded, last.end, name.start):
        if "\n" not in gap[0] and "\t" not in gap[0]:
            return True
        in_cells = (
            "\t" in (source.text[last.start - 1], source.text[name.end : name.end + 1]) and "\n" in gap[0]
        )
        if not in_cells and ITEM_ENDS.match(source.folded, name.end) and not _is_heading(source, name):
            return True
    line = line_start(source, name.start)
    listed = source.text[line] in "-•(" or _ITEM_NUMBER.match(source.text[line : line + 5])
    lines = source.text.count("\n", last.end, name.start)
    return bool(listed) and lines == 1 and opens_line(source, name) and opens_line(source, last)


def lists_of(source: Source, places: list[Place]) -> list[list[Place]]:
    """The places, grouped where they are items of one list. What an item says in passing is left apart."""
    lists: list[list[Place]] = []
    for place in places:
        home = next((run for run in lists[-4:] if _follows(source, run[-1].span, place.span)), None)
        if home is None:
            lists.append([place])
        else:
            home.append(place)
    return lists
