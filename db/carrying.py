"""Where each correction holds: in its own version always, in others while its clause is unchanged."""

import sqlite3
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from regolario.db.anchors import Text
from regolario.db.loading import class_ids_of, fund_ids_of, load_regulation, reviewed_term
from regolario.db.names import class_key
from regolario.db.sql import Sql
from regolario.db.timeline import documents_of
from regolario.db.values import to_number, to_text
from regolario.db.writing import OF_DOCUMENT
from regolario.schema import CATALOGUE, Clause, Evidence, Fund, ShareClass, State, Term, format_term

# Every text has dates of its own, even where the clause that a person pointed to stays the same.
_OF_ONE_VERSION = {"effective_date", "approval_date"}


def cause_of(error: ValidationError) -> str:
    message = error.errors()[0]["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    return message[0].lower() + message[1:]


def places_of(term: Term[Any]) -> list[Evidence]:
    return [term.evidence] if term.evidence else [candidate.evidence for candidate in term.candidates]


@dataclass(frozen=True)
class _Reading:
    """A stored document as the machine read it. `rank` orders versions; the files of one share it."""

    rank: tuple[str, int]
    text: Text
    funds: dict[int, Fund]


class _Carrier:
    def __init__(self, sql: Sql, regulation_id: int, log: Sequence[sqlite3.Row]) -> None:
        self.readings: dict[str, _Reading] = {}
        for document in documents_of(sql, regulation_id):
            regulation = load_regulation(sql, document["id"], corrected=False)
            funds = dict(zip(fund_ids_of(sql, document["id"]), regulation.funds, strict=True))
            rank = (document["version_date"] or "", document["number"])
            self.readings[document["sha256"]] = _Reading(rank, Text(regulation), funds)
        self.log: dict[int, list[sqlite3.Row]] = defaultdict(list)
        for correction in log:
            self.log[correction["fund_id"]].append(correction)

    def _rank(self, correction: sqlite3.Row) -> tuple[str, int]:
        origin = self.readings.get(correction["document_sha256"])
        return origin.rank if origin else (correction["effective_date"] or "", 0)

    def effects(
        self, target: _Reading, fund_id: int, share_class: ShareClass
    ) -> Iterator[tuple[sqlite3.Row, Evidence | str]]:
        """Each correction that bears on this class, with its evidence here or why it needs review."""
        latest: dict[str, dict[tuple[str, int], sqlite3.Row]] = defaultdict(dict)
        strays = {}
        for correction in self.log[fund_id]:
            name, rank = correction["term"], self._rank(correction)
            if name not in CATALOGUE or (name in _OF_ONE_VERSION and rank != target.rank):
                continue
            owner = _class_named(target.funds[fund_id], correction["share_class"])
            if owner is share_class:
                latest[name][rank] = correction
            elif owner is None and rank <= target.rank:
                # A closed class takes its corrections with it; one that was split or merged does not.
                regrouped = rank == target.rank or None in (correction["share_class"], share_class.name)
                if regrouped:
                    strays[name] = correction
        for name, correction in strays.items():
            if name not in latest and correction["action"] != "withdrawn":
                yield correction, "the fund's classes have changed"
        for by_rank in latest.values():
            if effect := self._choose(by_rank, target, share_class):
                yield effect

    def _choose(
        self, by_rank: dict[tuple[str, int], sqlite3.Row], target: _Reading, share_class: ShareClass
    ) -> tuple[sqlite3.Row, Evidence | str] | None:
        """This version's or the nearest earlier one's; else a later one's, which never calls for review."""
        doubt = None
        if before := max((rank for rank in by_rank if rank <= target.rank), default=None):
            correction = by_rank[before]
            if correction["action"] == "withdrawn":
                return None
            doubt = correction, self._place(correction, target, share_class)
            if isinstance(doubt[1], Evidence):
                return doubt
        after = min((rank for rank in by_rank if rank > target.rank), default=None)
        if after and by_rank[after]["action"] != "withdrawn":
            place = self._place(by_rank[after], target, share_class)
            if isinstance(place, Evidence):
                return by_rank[after], place
        return doubt

    def _place(self, correction: sqlite3.Row, target: _Reading, share_class: ShareClass) -> Evidence | str:
        origin = self.readings.get(correction["document_sha256"])
        machine = share_class.term(correction["term"])
        if origin and origin.rank == target.rank:
            clause = target.text.rediscover(correction)
        else:
            clause = _unchanged_clause(correction, origin, target)
            if clause and _restated(correction, origin, target, machine, clause):
                return "another clause now states the term differently"
        if clause is None:
            return "its clause has changed"
        place = target.text.evidence(clause, correction["quote"], correction["quote_offset"])
        # The machine's own evidence for the same words also knows their boxes on the page.
        same = (e for e in places_of(machine) if (e.start, e.end) == (place.start, place.end))
        return next(same, place).model_copy(update={"ocr": False})


def _class_named(fund: Fund, name: str | None) -> ShareClass | None:
    alike = [c for c in fund.classes if class_key(c.name) == class_key(name)]
    return next((c for c in alike if c.name == name or len(alike) == 1), None)


def _unchanged_clause(correction: sqlite3.Row, origin: _Reading | None, target: _Reading) -> Clause | None:
    clause = origin.text.rediscover(correction) if origin else None
    if not (origin and clause):
        return next(iter(target.text.having(correction["clause_fingerprint"])), None)
    passage = origin.text.passages[clause.index]
    before, after = origin.text.having(passage), target.text.having(passage)
    # Funds often repeat a clause word for word: if one copy has changed, it may be this fund's.
    return after[before.index(clause)] if len(after) >= len(before) else None


def _restated(
    correction: sqlite3.Row, origin: _Reading | None, target: _Reading, machine: Term[Any], clause: Clause
) -> bool:
    """Whether the machine reads something new, from words that the reviewer never saw."""
    if format_term(correction["term"], machine) == correction["machine_reading"]:
        return False
    if machine.state is State.STATED and to_text(machine.value) == correction["value"]:
        return False
    seen = {target.text.own_words[clause.index], *(origin.text.own_words.values() if origin else ())}
    return any(target.text.own_words.get(place.clause_index) not in seen for place in places_of(machine))


def _validated(
    share_class: ShareClass, placed: list[tuple[sqlite3.Row, Evidence]]
) -> dict[str, Term[Any] | str]:
    """Each correction's term, or why the schema refuses it. Two bounds may be valid only together."""
    results: dict[str, Term[Any] | str] = {}
    for correction, evidence in placed:
        try:
            results[correction["term"]] = reviewed_term(correction, evidence)
        except ValidationError as error:
            results[correction["term"]] = cause_of(error)
    terms = {name: term for name, term in results.items() if isinstance(term, Term)}
    try:
        share_class.with_terms(terms)
    except ValidationError:
        for name, term in terms.items():
            try:
                share_class = share_class.with_terms({name: term})
            except ValidationError as error:
                results[name] = cause_of(error)
    return results


def _write_effects(
    sql: Sql, class_id: int, share_class: ShareClass, effects: list[tuple[sqlite3.Row, Evidence | str]]
) -> None:
    terms = _validated(share_class, [(c, place) for c, place in effects if isinstance(place, Evidence)])
    for correction, place in effects:
        name = correction["term"]
        outcome = place if isinstance(place, str) else terms[name]
        columns: dict[str, Any] = {"status": "needs_review", "reason": outcome}
        if isinstance(outcome, Term) and isinstance(place, Evidence):
            columns = {
                "status": "applied",
                "state": outcome.state.value,
                "shown": format_term(name, outcome),
                "number": to_number(name, outcome),
                "evidence": place.model_dump_json(exclude_defaults=True),
            }
        sql.insert(
            "correction_effects",
            share_class_id=class_id,
            term=name,
            correction_id=correction["id"],
            **columns,
        )


def place_corrections(sql: Sql, regulation_id: int) -> bool:
    """Rewrite `correction_effects` for a regulation; false if it has none and had none."""
    log = sql.rows(
        "SELECT c.* FROM funds f JOIN corrections c ON c.fund_id = f.id WHERE f.regulation_id = ? "
        "ORDER BY c.reviewed_at, c.id",
        (regulation_id,),
    )
    if not log and not sql.value(
        "SELECT 1 FROM funds f JOIN fund_listings l ON l.fund_id = f.id JOIN share_classes c "
        "ON c.listing_id = l.id JOIN correction_effects x ON x.share_class_id = c.id "
        "WHERE f.regulation_id = ?",
        (regulation_id,),
    ):
        return False
    carrier = _Carrier(sql, regulation_id, log)
    for document in documents_of(sql, regulation_id):
        sql.run(f"DELETE FROM correction_effects WHERE {OF_DOCUMENT}", (document["id"],))
        target = carrier.readings[document["sha256"]]
        classes = [(fund_id, c) for fund_id, fund in target.funds.items() for c in fund.classes]
        for class_id, (fund_id, share_class) in zip(class_ids_of(sql, document["id"]), classes, strict=True):
            if effects := list(carrier.effects(target, fund_id, share_class)):
                _write_effects(sql, class_id, share_class, effects)
    return True
