"""Walks the outline and yields its sentences and cells, each with its lead-ins and headings."""

import itertools
import re
from collections.abc import Iterator

from regolario.extract.binding.anaphora import mentions_with_referents
from regolario.extract.binding.open_lists import OpenList, list_opened_by
from regolario.extract.binding.passage import Frame, Passage
from regolario.extract.binding.sentences import sentences
from regolario.extract.binding.tables import Table
from regolario.extract.document import Kind, Span
from regolario.extract.mentions.mention import FUND, MONEY, PERCENT
from regolario.extract.outline.segments import Segment
from regolario.extract.outline.tree import Node
from regolario.extract.source import Source

_OPENS_EXAMPLE = re.compile(
    r"\W{0,3}(?:[a-z]+,? +){0,5}?(?:esempio|esempl(?![a-z]* (?:e|ma) non esaust)|illustra[tr]"
    r"|si (?:ipotizzi|supponga|consideri|immagini|assuma)"
    r"|ipotizzando|supponendo|supponiamo|poniamo|a chiarimento"
    r"|per (?:chiarire|capire|ipotesi|intenderci|fare un caso|dare un idea)"
    r"|posto che|ordine di grandezza|in pratica|in concreto)|cosi,"
    r"|chi (?:versa|investe|sottoscrive) (?:€|euro|\d)[^;]*\b(?:paga|riceve)|versi \d"
)
_SUPPOSED_RETURN = re.compile(
    r"\b(?:se|con|qualora) (?:\w+ +){0,3}(?:quota|fondo|classe)\b[^.;:,]{0,45} "
    r"(?:progredi|cresc|e cresciut|e salit|sal[eg]|guadagn|rende|ha reso|a \+)\w* ?"
    r"(?:del|dell|dello|il|l)? ?\d"
    r"|\bcon una quota in (?:rialzo|crescita|aumento)"
    r"|\brende (?:il|l) \d[\d,]* ?% e il (?:parametro|benchmark)"
)
_NOTE_MARK = re.compile(r"\((?:[a-z]|\*{1,3}|\d)\)|[¹²³⁴-⁹†‡]|\*{1,3}")
_FURTHEST_NOTE = 2500
_SENTENCE = 30


def _after_bullet(text: str, sentence: Span) -> bool:
    return text[sentence.start - 2 : sentence.start] == "• "


def _opens_example(folded: str, sentence: Span) -> bool:
    return bool(
        _OPENS_EXAMPLE.match(folded, sentence.start)
        or (folded.find("%", *sentence) >= 0 and _SUPPOSED_RETURN.search(folded, *sentence))
    )


def _returns_to_rules(sentence: Span, mentions: Frame) -> bool:
    """A full sentence about a fee, with no figure in it, ends an example."""
    return (
        any(m.is_a("named_fee") for m in mentions)
        and not any(m.is_a(PERCENT, MONEY) for m in mentions)
        and sentence.end - sentence.start > 40
    )


def _caption(last: Passage | None) -> Passage | None:
    """The sentence that announces a table need not be the last one before it."""
    if last is None or last.text.endswith(":"):
        return last
    paragraph = (last, *last.earlier(same_paragraph=True))
    return next((sentence for sentence in paragraph if "seguent" in sentence.text), last)


def _table_aside(table: Table, lead_in: Passage | None) -> str:
    if lead_in and (lead_in.aside or lead_in.has("example")) and lead_in.aside != "footnote":
        return lead_in.aside or "example"
    return "example" if table.is_example else ""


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
        lists: list[OpenList] = []
        previous: Passage | None = None
        table: Table | None = None
        aside = next((topic for topic in ("example", "superseded") if topic in node.topics), "")
        for segment, following in zip(node.segments, [*node.segments[1:], None], strict=True):
            while lists and not lists[-1].admit(text, segment):
                lists.pop()
            lead_in = lists[-1].lead_in if lists else outer
            if segment.block.rows:
                table = Table(self._source, segment.block.rows, table)
                self._last_cells = list(
                    self._cells(node, table, _caption(lead_in or previous), previous, aside)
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
            lead_in = self._annotated_cell(segment) or lead_in
            found = self._prose(node, Span(segment.body_start, segment.end), lead_in, previous, aside)
            yield from found
            if found:
                previous = found[-1]
                if opened := list_opened_by(text, segment, previous, following):
                    lists.append(opened)
        ends_open = (
            previous is not None and text[previous.end - 1] == ":" and not node.segments[-1].block.rows
        )
        self._inherited_lead_in[node] = previous if ends_open else outer

    def _annotated_cell(self, segment: Segment) -> Passage | None:
        """The cell of the last table that bears the mark with which this note opens."""
        text = self._source.text
        mark = _NOTE_MARK.match(text, segment.start)
        if not mark:
            return None
        marked = (cell for cell in self._last_cells if mark[0] in text[cell.start : cell.end])
        return next((cell for cell in marked if segment.start - cell.start < _FURTHEST_NOTE), None)

    def _prose(
        self, node: Node, span: Span, lead_in: Passage | None, previous: Passage | None, aside: str
    ) -> list[Passage]:
        source, found, in_example = self._source, list[Passage](), False
        aside = aside or (lead_in.aside if lead_in and lead_in.text.endswith(":") else "")
        for sentence in sentences(source.text, *span):
            mentions = mentions_with_referents(source, sentence, previous)
            if _opens_example(source.folded, sentence):
                in_example = True
            elif in_example and _returns_to_rules(sentence, mentions):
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
        aside = aside or _table_aside(table, lead_in)
        for cell in table.cells(" ".join(p.text for p in (lead_in, previous) if p)):
            parts = list(sentences(source.text, *cell.span))
            inner_lead_in, before = lead_in, previous
            headers = [table.mentions_in(label) for label in cell.labels]
            replaced = any(m.is_a("superseded") for frame in headers for m in frame)
            is_prose = len(cell.labels) == 1 and cell.span.end - cell.span.start > _SENTENCE
            if table.is_side_by_side and is_prose:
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
