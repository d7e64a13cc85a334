"""The clauses that a citation may mean."""

import re
from bisect import bisect_left
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from regolario.extract.checks.citations import Citation, Step, plain_label
from regolario.extract.document import Span
from regolario.extract.outline.numbering import Style
from regolario.extract.outline.tree import Node
from regolario.extract.source import Source

_DIVISIONS = {"annex": "allegato", "part": "parte", "title": "titolo", "chapter": "capo"}
_RELATIVE = ("comma", "point")
# A number that opens a line, a cell or a sentence: a clause, perhaps, that the outline did not see.
_LOOSE_NUMBER = re.compile(
    r"(?:[\n\t]|[.:;] (?i:(?<!\b(?:art|par|cfr|sez)\. )(?<!artt\. )(?<!\bco\. )(?<!\b[nv]\. )))(?:- )?"
    r"(?:(?i:art(?:icolo|\.)?) ?)?\(?((?:\d{1,3}|[IVX]{1,4}|[A-H])(?:\.\d{1,2}){0,5})[.)]{0,2}[ \t\n]"
)
# An article this far past the last one is a law's, though the text does not say which.
_FAR_PAST_THE_END = 10
# A number that this many clauses bear, as in the sheets of a family of funds, singles out none.
_MOST_TARGETS = 30


class Target(NamedTuple):
    """`span` takes in the clause's sub-clauses."""

    node: Node
    span: Span


class Reference(NamedTuple):
    """A citation with every clause that it may mean; none, if it dangles."""

    citation: Citation
    targets: list[Target]


def _numbered_parent(node: Node) -> Node | None:
    return next((above for above in node.lineage() if above is not node and above.marker), None)


def _own_label(node: Node) -> str:
    label = node.marker.label if node.marker else ""
    return plain_label(label.split(" ", 1)[-1] if node.style is Style.DIVISION else label)


def _shape(label: str) -> str:
    return "number" if label[0].isdigit() else "roman" if label[0] in "ivx" else "letter"


class Targets:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._ends: dict[Node, int] = {}
        self._labelled: dict[str, list[Node]] = defaultdict(list)
        # The numbered clauses right under each one, by the last part of their number.
        self._children: dict[Node | None, dict[str, list[Node]]] = defaultdict(dict)
        self._divisions: dict[str, list[Node]] = defaultdict(list)
        labels: dict[Node | None, set[str]] = {None: set()}
        for node in source.nodes:
            self._ends.update(dict.fromkeys(node.lineage(), node.segments[-1].end))
            if not node.marker:
                continue
            parent, own = _numbered_parent(node), _own_label(node)
            # Point 2 of article 5 of part B answers to 2, 5.2 and B.5.2; its 5.2 to 5.2 and B.5.2.
            above = _own_label(parent) if parent else ""
            tail = own.removeprefix(f"{above}.")
            labels[node] = {own, *(f"{label}.{tail}" for label in labels[parent])}
            for label in labels[node]:
                self._labelled[label].append(node)
            self._children[parent].setdefault(own.rpartition(".")[2], []).append(node)
            if node.style in (Style.PART, Style.DIVISION):
                noun = "parte" if node.style is Style.PART else node.marker.label.split()[0].lower()
                self._divisions[noun].append(node)
        self._shapes = set(map(_shape, self._labelled))
        self._has_articles = any(node.style is Style.ARTICLE for node in source.nodes)
        self._last_number = max((int(label) for label in self._labelled if label.isdecimal()), default=0)

    def _span(self, node: Node) -> Span:
        return Span(node.segments[0].start, self._ends[node])

    @cached_property
    def _loose_numbers(self) -> dict[str, list[int]]:
        """Those that the outline took for no clause's own."""
        source, places = self._source, defaultdict[str, list[int]](list)
        for found in _LOOSE_NUMBER.finditer(source.text, *source.extent):
            node = source.node_at(found.start(1))
            if node.topic != "index" and found.start(1) >= node.segments[0].body_start:
                places[found[1].lower()].append(found.start(1))
        return places

    def _unless_loose(self, label: str, span: Span) -> list[Node] | None:
        places = self._loose_numbers.get(label, [])
        return None if bisect_left(places, span.start) < bisect_left(places, span.end) else []

    def _nearby(self, step: Step, citing: Node) -> list[Node] | None:
        """A bare comma is one of the citing clause's own article; a bare point may be an article too."""
        around = [node for node in citing.lineage() if node.marker]
        is_comma = step.noun == "comma"
        if is_comma:
            numbered = [node for node in around if self._children[node] and node.style is not Style.PART]
            around = [node for node in numbered if node.style is not Style.DIVISION][:2]
            if not around:
                return None
        for parent in around if is_comma else [*around, None]:
            if found := self._children[parent].get(step.label):
                return found
        counts_bullets = citing.is_heading and any(segment.is_item for segment in citing.segments)
        if not is_comma and (step.label in self._labelled or counts_bullets):
            return None
        return self._unless_loose(step.label, self._span(around[-1]) if around else self._source.extent)

    def _outermost(self, step: Step, citation: Citation) -> list[Node] | None:
        """None where the text's numbering gives no way to tell."""
        noun, label = step
        if noun in _DIVISIONS:
            divisions = self._divisions[_DIVISIONS[noun]]
            alike = [node for node in divisions if _shape(_own_label(node)) == _shape(label)]
            found = [node for node in alike if _own_label(node) == label]
            # A part whose title is unusual is taken for a lettered clause.
            is_unseen = not alike or (noun == "part" and label in self._labelled)
            return found or (None if is_unseen else [])
        if _shape(label) not in self._shapes:
            return None
        if noun in _RELATIVE and "." not in label:
            return self._nearby(step, citation.passage.node)
        found = self._labelled.get(label, [])
        if noun == "article" and self._has_articles and "." not in label:
            found = [node for node in found if node.style is Style.ARTICLE]
        if found:
            return found
        if "." in label:
            parents = self._labelled.get(label.rpartition(".")[0], ())
            if parents and not any(self._children[parent] for parent in parents):
                # It may count the unnumbered paragraphs of its parent.
                return None
        elif not citation.is_own:
            number = re.match(r"\d+", label)
            is_far = number and int(number[0]) > self._last_number + _FAR_PAST_THE_END
            if is_far or (noun == "article" and not self._has_articles):
                return None
        return self._unless_loose(label, self._source.extent)

    def _within(self, step: Step, outer: Node) -> list[Node] | None:
        """A clause whose paragraphs bear no numbers stands for each of them."""
        span = self._span(outer)
        if step.noun == "letter":
            letters = re.findall(r"(?<![\w.])([a-z])[.)] ", self._source.folded[span.start : span.end])
            return [] if "a" in letters and step.label not in letters else [outer]
        if not self._children[outer]:
            return [outer]
        inside = (node for node in self._labelled.get(step.label, ()) if outer in node.lineage())
        return self._children[outer].get(step.label) or list(inside) or self._unless_loose(step.label, span)

    def resolve(self, citation: Citation) -> Reference | None:
        first, *inner = citation.steps
        nodes = self._outermost(first, citation)
        for step in inner:
            if nodes is None or len(nodes) > _MOST_TARGETS:
                return None
            found = [self._within(step, outer) for outer in nodes]
            nodes = None if None in found else [node for some in found for node in some or ()]
        if nodes is None or len(nodes) > _MOST_TARGETS:
            return None
        document = self._source.document
        if not nodes and (document.unread_pages or document.page_at(citation.start) in document.ocr_pages):
            # The clause may stand on an unread page, or OCR may have garbled a number.
            return None
        return Reference(citation, [Target(node, self._span(node)) for node in nodes])
