"""Subjects that every regulation must deal with."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from regolario.extract.source import Source
from regolario.schema import Finding, FindingKind, Fund, State


class _Content(NamedTuple):
    wording: str
    topics: Sequence[str] = ()
    term: str | None = None


_MANDATORY = {
    name: _Content(**entry)
    for name, entry in tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8")).items()
}


def missing_content(source: Source, funds: tuple[Fund, ...]) -> Iterator[Finding]:
    """Nothing is called missing while a page is unread."""
    if source.document.unread_pages:
        return
    topics = {node.topic for node in source.nodes}
    classes = [share_class for fund in funds for share_class in fund.classes]
    for name, (wording, headings, term) in _MANDATORY.items():
        is_stated = term and any(c.term(term).state is not State.NOT_FOUND for c in classes)
        if not (is_stated or topics.intersection(headings) or re.search(wording, source.folded)):
            yield Finding(kind=FindingKind.MISSING_CONTENT, message=f"No clause was found on {name}")
