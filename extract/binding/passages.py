"""Walks the outline and yields its sentences and cells, each with its lead-ins and headings."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass

from regolario.extract.binding.anaphora import mentions_with_referents
from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.binding.sentences import sentences
from regolario.extract.binding.tables import Table
from regolario.extract.document import Kind, Span
from regolario.extract.mentions.mention import FUND, MONEY, PERCENT
from regolario.extract.outline.numbering import Style
from regolario.extract.outline.segments import Segment
from regolario.extract.outline.tree import Node
from regolario.extract.source import Source

_OPENS_EXAMPLE = re.compile(
    r"\W{0,3}(?:[a-z]+,? +){0,5}?(?:esempio|esempl(?![a-z]* (?:e|ma) non esaust)|illustra[tr]|si (?:ipotizzi|supponga|consideri|immagini|assuma)"
    r"|ipotizzando|supponendo|supponiamo|poniamo|per (?:chiarire|capire|ipotesi|intenderci)|a chiarimento|posto che|ordine di grandezza|in pratica|in concreto)|cosi,|chi (?:versa|investe|sottoscrive) (?:€|euro|\d)[^;]*\b(?:paga|riceve)"
)
_SUPPOSED_RETURN = re.compile(
    r"\b(?:se|con|qualora) (?:\w+ +){0,3}(?:quota|fondo|classe)\b[^.;:,]{0,45} "
    r"(?:progredi|cresc|e cresciut|e salit|sal[eg]|guadagn|rende|ha reso|a \+)\w* ?(?:del|dell|dello|il|l)? ?\d"
)
_POINTS_AHEAD = re.compile(r"\b(?:segu(?:e|ono|ent[ei])|seguito|tabella|prospetto|sotto|qui)\b")
_NOTE_MARK = re.compile(r"\((?:[a-z]|\*{1,3}|\d)\)|[¹²³⁴-⁹†‡]|\*{1,3}")
_SHORT_LINE = 160
_FURTHEST_NOTE = 2500
_SENTENCE = 30


@dataclass
class _OpenList:
    lead_in: Passage
    style: Style | None
    depth: int
    item_style: Style | None = None
    has_items: bool = False


def _after_bullet(text: str, sentence: Span) -> bool:
    return text[sentence.start - 2 : sentence.start] == "• "


def _style(segment: Segment) -> Style | None:
    return segment.marker.style if segment.marker else None


class _Walker:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._headings: dict[Node, list[Frame]] = {}
        self._inherited_lead_in: dict[Node, Passage | None] = {}
        self._section: dict[Node | None, Frame] = {}
        self._last_cells: list[Passage] = []
        self._recurring = self._recurring_headings()

    def _title(self, node: Node) -> str:
        return self._source.folded[node.heading.start : node.heading.end] if node.heading else ""

    def _recurring_headings(self) -> set[str]:
        titles = sorted(self._title(node) for node in self._source.nodes if node.marker is None)
        return {title for title, following in itertools.pairwise(titles) if title and title == following}

    def _headings_of(self, node: Node) -> list[Frame]:
        own = self._source.within(*node.heading) if node.heading else []
        frames = [own, *(self._headings[node.parent] if node.parent else [])]
        if names := [m for m in own if m.is_a(FUND)]:
            self._section[node.parent] = names
        elif node.marker is None and self._title(node) in self._recurring:
            # Without levels, a fund's sheet is its name followed by the same headings as every other sheet.
            frames.insert(1, self._section.get(node.parent, []))
        else:
            self._section.pop(node.parent, None)
        return frames

    def walk(self) -> Iterator[Passage]:
        for node in self._source.nodes:
            if node.topic != "index":
                self._headings[node] = self._headings_of(node)
                yield from self._clause(node)

    def _clause(self, node: Node) -> Iterator[Passage]:
        text = self._source.text
        outer = self._inherited_lead_in.get(node.parent) if node.parent else None
        lists: list[_OpenList] = []
        previous: Passage | None = None
        table: Table | None = None
        aside = next((topic for topic in ("example", "superseded") if topic in node.topics), "")
        for segment, following in zip(node.segments, [*node.segments[1:], None], strict=True):
            self._close_lists(lists, segment)
            lead_in = lists[-1].lead_in if lists else outer
            if segment.block.rows:
                table = Table(self._source, segment.block.rows, table)
                caption = lead_in or previous
                self._last_cells = list(
                    self._cells(node, table, lead_in if lists else caption, previous, aside)
                )
                yield from self._last_cells
                outer = outer if node.marker else None
                if lists and lists[-1].item_style is None and not (following and following.block.rows):
                    lists.pop()
                continue
            if segment.block.kind is Kind.FOOTNOTE:
                yield from self._prose(node, Span(segment.start, segment.end), None, None, "footnote")
                continue
            table = None
            if mark := _NOTE_MARK.match(text, segment.start):
                marked = (cell for cell in self._last_cells if mark[0] in text[cell.start : cell.end])
                lead_in = next(
                    (cell for cell in marked if segment.start - cell.start < _FURTHEST_NOTE), lead_in
                )
            found = self._prose(node, Span(segment.body_start, segment.end), lead_in, previous, aside)
            yield from found
            if not found:
                continue
            previous = found[-1]
            deeper = following and following.is_item and following.block.depth > segment.block.depth
            announces = not segment.is_item and (
                text[segment.end - 1] != "." or _POINTS_AHEAD.search(previous.text)
            )
            if text[segment.end - 1] == ":" or (following and following.is_item and (deeper or announces)):
                style = _style(segment) if segment.is_item else None
                lists.append(_OpenList(previous, style, segment.block.depth))
        ends_open = (
            previous is not None and text[previous.end - 1] == ":" and not node.segments[-1].block.rows
        )
        self._inherited_lead_in[node] = previous if ends_open else outer

    def _close_lists(self, lists: list[_OpenList], segment: Segment) -> None:
        text, style = self._source.text, _style(segment)
        opens_list = text[segment.end - 1] == ":"
        while lists:
            open_list = lists[-1]
            if not open_list.has_items:
                open_list.has_items, open_list.item_style = True, style
                if segment.block.depth > open_list.depth:
                    open_list.depth = -1 - open_list.depth
                return
            if segment.block.rows:
                return
            if style is None:
                short = segment.end - segment.start < _SHORT_LINE or text[segment.start].islower()
                if open_list.item_style is None and short and not (opens_list and open_list.lead_in.lead_in):
                    if not opens_list:
                        return
                elif open_list.style is not None and open_list.item_style is None and not opens_list:
                    return
            elif open_list.style is None and open_list.item_style is not None:
                return
            elif open_list.depth < 0:
                if segment.block.depth > -1 - open_list.depth:
                    return
            elif style is not open_list.style or (open_list.item_style is style and not opens_list):
                return
            lists.pop()

    def _prose(
        self, node: Node, span: Span, lead_in: Passage | None, previous: Passage | None, aside: str
    ) -> list[Passage]:
        source, found, in_example = self._source, list[Passage](), False
        aside = aside or (lead_in.aside if lead_in and lead_in.text.endswith(":") else "")
        for sentence in sentences(source.text, *span):
            mentions = mentions_with_referents(source, sentence, previous)
            if _OPENS_EXAMPLE.match(source.folded, sentence.start) or _SUPPOSED_RETURN.search(
                source.folded, *sentence
            ):
                in_example = True
            elif (
                any(m.is_a("named_fee") for m in mentions)
                and not any(m.is_a(PERCENT, MONEY) for m in mentions)
                and sentence.end - sentence.start > 40
            ):
                in_example = False
            previous = Passage(
                source,
                node,
                *sentence,
                mentions,
                self._headings[node],
                sentence,
                lead_in=lead_in,
                previous=previous,
                opens_paragraph=not found or _after_bullet(source.text, sentence),
                aside="example" if in_example else aside,
            )
            found.append(previous)
            if source.text[sentence.end - 1] == ":" and sentence.end < span.end:
                lead_in = previous
        return found

    def _cells(
        self, node: Node, table: Table, lead_in: Passage | None, previous: Passage | None, aside: str
    ) -> Iterator[Passage]:
        source = self._source
        if lead_in and (lead_in.aside or lead_in.has("example")) and lead_in.aside != "footnote":
            aside = aside or lead_in.aside or "example"
        aside = aside or ("example" if table.is_example else "")
        for cell in table.cells(" ".join(p.text for p in (lead_in, previous) if p)):
            parts = list(sentences(source.text, *cell.span))
            inner_lead_in, before = lead_in, previous
            headers = [table.mentions_in(label) for label in cell.labels]
            replaced = any(m.is_a("superseded") for frame in headers for m in frame)
            if (
                table.is_side_by_side
                and len(cell.labels) == 1
                and cell.span.end - cell.span.start > _SENTENCE
            ):
                found = self._prose(node, cell.span, None, previous, "superseded" if replaced else aside)
                previous = previous if replaced else found[-1]
                yield from found
                continue
            for position, part in enumerate(parts):
                mentions = cell.mentions if len(parts) == 1 else source.within(*part)
                before = Passage(
                    source,
                    node,
                    *part,
                    mentions,
                    self._headings[node],
                    cell.quote if len(parts) == 1 else part,
                    headers=headers,
                    labels=cell.labels,
                    row=cell.row,
                    lead_in=inner_lead_in,
                    previous=before,
                    opens_paragraph=not position or _after_bullet(source.text, part),
                    is_cell=True,
                    aside="superseded" if replaced else aside,
                )
                yield before
                if source.text[part.end - 1] == ":":
                    inner_lead_in = before


def passages_of(source: Source) -> list[Passage]:
    return list(_Walker(source).walk())
