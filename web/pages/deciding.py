"""A reviewer's decisions: confirming, correcting and withdrawing terms, and dismissing findings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from datasette import Response

from regolario.db import Correction, NotFound, Store, StoreError
from regolario.db.sql import Sql
from regolario.schema import CATALOGUE, RegolarioError
from regolario.schema.typed import InvalidInput
from regolario.web import listing
from regolario.web.exports import Cell
from regolario.web.fields import Fields
from regolario.web.values import clause_title
from regolario.web.visit import Visit

_ACTIONS = ("correct", "confirm", "withdraw")
_OUTCOMES = {
    "dismiss": "Dismissed. It can be reopened from the closed items.",
    "confirm": "Confirmed as a fault, and kept among the closed items.",
    "restore": "Reopened.",
}


@dataclass(frozen=True)
class Target:
    """A class to which a decision may apply."""

    fund_id: int
    fund: str
    share_class: str | None
    ticked: bool = False

    @property
    def key(self) -> str:
        return f"{self.fund_id}:{self.share_class or ''}"


@dataclass(frozen=True)
class Draft:
    """What a form of correction opens with. `cell` is the term as it stands; `back` is where it leads.

    Saving it closes the finding of `finding_id`, to which it is the answer.
    """

    document_id: int
    targets: Sequence[Target]
    term: str = ""
    cell: Cell | None = None
    value: str = ""
    clause: int | None = None
    quote: str = ""
    note: str = ""
    back: str = ""
    finding_id: int | None = None


def clause_choices(sql: Sql, document_id: int) -> list[tuple[int, str]]:
    rows = sql.rows("SELECT position, citation, heading FROM clauses WHERE document_id = ?", (document_id,))
    return [(index, clause_title(citation, heading)[:90]) for index, citation, heading in rows]


def _targets(sql: Sql, document_id: int, ticked: Sequence[str]) -> list[Target]:
    if not (rows := listing.classes_of(sql, document_id)):
        raise NotFound(f"no stored document has the number {document_id}")
    return [Target(row[0], row[1], row[2], Target(*row).key in ticked) for row in rows]


def _scopes(targets: Sequence[Target]) -> Iterator[tuple[int, dict[str, Any]]]:
    """The ticked classes in as few calls as cover them, since each call rebuilds the regulation's tables."""
    if all(target.ticked for target in targets):
        yield targets[0].fund_id, {"all_funds": True}
        return
    for fund_id in dict.fromkeys(target.fund_id for target in targets):
        own = [target for target in targets if target.fund_id == fund_id]
        if all(target.ticked for target in own):
            yield fund_id, {"all_classes": True}
        else:
            yield from ((fund_id, {"share_class": target.share_class}) for target in own if target.ticked)


def _record(store: Store, form: Fields, document_id: int, targets: list[Target], by: str) -> list[Correction]:
    if sum(target.ticked for target in targets) < max(len(set(form.all("target"))), 1):
        raise InvalidInput("tick the classes of this text to which it applies")
    if not (term := form.text("term")):
        raise InvalidInput("name the term")
    action = form.choice("action", _ACTIONS)
    common: dict[str, Any] = {"by": by, "note": form.text("note"), "document_id": document_id}
    place: dict[str, Any] = {"clause": form.number("clause"), "quote": form.text("quote") or None}
    entries: list[Correction] = []
    for fund_id, scope in _scopes(targets):
        if action == "withdraw":
            entries += store.withdraw(fund_id, term, **common, **scope)
        elif action == "confirm":
            entries += store.confirm(fund_id, term, **common, **place, **scope)
        elif reading := form.text("reading"):
            entries += _choose(store, fund_id, term, reading, common | scope)
        else:
            entries += store.correct(fund_id, term, form.text("value"), **common, **place, **scope)
    if action == "confirm" and any(entry.shown != form.text("seen") for entry in entries):
        raise InvalidInput("a ticked class does not have the value that was shown; look at it again")
    if finding_id := form.number("finding"):
        _close(store, document_id, finding_id, entries[0], by)
    return entries


def _close(store: Store, document_id: int, finding_id: int, entry: Correction, by: str) -> None:
    """Unless the store could tell by itself that the correction answers it."""
    if finding_id in (item.finding_id for item in store.review(document_id)):
        store.dismiss(finding_id, by=by, note=f"{CATALOGUE[entry.term].label} set to {entry.shown}")


def _choose(store: Store, fund_id: int, term: str, reading: str, options: dict[str, Any]) -> list[Correction]:
    """Settle a conflict for one reading, known by its place among the rivals and in the text."""
    found = store.lookup(fund_id, document_id=options["document_id"], alone=True)
    for share_class in found.fund.classes if term in CATALOGUE else ():
        for place, candidate in enumerate(share_class.term(term).candidates):
            if f"{place}:{candidate.evidence.start}" == reading:
                return store.correct(fund_id, term, candidate.value, **options)
    raise InvalidInput(f"that conflict in {found.fund.name} has been settled meanwhile; look at it again")


async def decide_term(visit: Visit, document_id: int) -> Response:
    form = await visit.form()
    targets, clauses = await visit.select(
        lambda _, sql: (_targets(sql, document_id, form.all("target")), clause_choices(sql, document_id))
    )
    try:
        entries = await visit.write(lambda store: _record(store, form, document_id, targets, visit.reviewer))
    except RegolarioError as error:
        typed: dict[str, Any] = {name: form.text(name) for name in ("term", "value", "quote", "note", "back")}
        draft = Draft(
            document_id, targets, clause=form.number("clause"), finding_id=form.number("finding"), **typed
        )
        status = 503 if isinstance(error, StoreError) else 400
        return visit.page("refused.html", status, error=error, draft=draft, clauses=clauses)
    first, label = entries[0], CATALOGUE[entries[0].term].label
    outcome = (
        "back to the machine's reading" if first.action == "withdrawn" else f"{first.action} as {first.shown}"
    )
    visit.tell(f"{label}: {outcome}{f', for {len(entries)} classes' if len(entries) > 1 else ''}.")
    return visit.redirect(form.text("back") or visit.url(f"/review/{document_id}"))


async def decide_finding(visit: Visit, document_id: int) -> Response:
    form = await visit.form()
    finding_id, action = form.number("finding"), form.choice("action", _OUTCOMES) or "dismiss"
    # A fault that is confirmed leaves the queue like one that is dismissed; its note tells them apart.
    note = f"{'Confirmed as a fault of the text. ' * (action == 'confirm')}{form.text('note')}"

    def decide(store: Store) -> None:
        known = [item.finding_id for item in store.review(document_id, closed=True)]
        if not finding_id or finding_id not in known:
            raise NotFound("this text has no such finding; it may have been read again")
        (store.restore if action == "restore" else store.dismiss)(finding_id, by=visit.reviewer, note=note)

    await visit.write(decide)
    visit.tell(_OUTCOMES[action])
    return visit.redirect(form.text("back") or visit.url(f"/review/{document_id}"))
