"""Confirming, correcting and supplying terms. The log is only ever added to."""

import sqlite3
from dataclasses import dataclass
from datetime import datetime
from enum import Enum, auto
from typing import Any, Literal

from pydantic import ValidationError

from regolario.db.anchors import Text
from regolario.db.carrying import cause_of, places_of
from regolario.db.derivation import derive
from regolario.db.entry import find_term, read_value, signed
from regolario.db.errors import Ambiguous, InvalidCorrection, NotFound
from regolario.db.loading import class_ids_of, document_row, fund_ids_of, load_regulation
from regolario.db.names import class_key
from regolario.db.records import FundVersion
from regolario.db.sql import EACH, Sql, as_json
from regolario.db.values import from_text, now, to_text
from regolario.schema import CATALOGUE, Evidence, ShareClass, State, Term, TermSpec, format_term

# Only until the real evidence is chosen, which may depend on the value.
NOWHERE = Evidence(clause="", clause_index=0, quote="", start=0, end=0)


class Verdict(Enum):
    CONFIRM = auto()
    WITHDRAW = auto()


@dataclass(frozen=True)
class Correction:
    """An entry of the log. `shown` and `machine_reading` are as people read them.

    `status` is `needs_review` if some version no longer takes it, `superseded` after a later entry,
    and `unattached` while its fund is not in the database.
    """

    id: int
    fund_id: int | None
    fund: str
    share_class: str | None
    term: str
    action: Literal["confirmed", "corrected", "supplied", "withdrawn"]
    shown: str
    machine_reading: str
    clause: str
    quote: str
    by: str
    at: datetime
    note: str
    status: Literal["applied", "needs_review", "superseded", "withdrawn", "unattached"]


@dataclass(frozen=True)
class _Target:
    class_id: int
    fund_id: int
    fund: str
    current: ShareClass
    machine: ShareClass


@dataclass(frozen=True)
class Scope:
    found: FundVersion
    document: sqlite3.Row
    targets: list[_Target]


def scope_of(
    sql: Sql,
    found: FundVersion,
    document_id: int | None,
    name: str | None,
    all_classes: bool,
    all_funds: bool,
) -> Scope:
    if name and all_classes:
        raise InvalidCorrection("--class and --all-classes contradict each other; give one of them")
    try:
        chosen = found.share_class(name) if name or not (all_classes or all_funds) else None
    except Ambiguous as error:
        raise Ambiguous(f"{error}; or use --all-classes", error.choices) from None
    document = document_row(sql, document_id or found.version.document_id)
    machine = load_regulation(sql, document["id"], corrected=False)
    class_ids = iter(class_ids_of(sql, document["id"]))
    everyone = [
        _Target(next(class_ids), fund_id, fund.name, current, read)
        for fund_id, fund, as_read in zip(
            fund_ids_of(sql, document["id"]), found.regulation.funds, machine.funds, strict=True
        )
        for current, read in zip(fund.classes, as_read.classes, strict=True)
    ]
    targets = [
        target
        for target in everyone
        if (all_funds or target.fund_id == found.fund_id)
        and (
            chosen is None
            or target.current is chosen
            or (target.fund_id != found.fund_id and class_key(target.current.name) == class_key(chosen.name))
        )
    ]
    return Scope(found, document, targets)


def record(
    sql: Sql,
    scope: Scope,
    term: str,
    value: Any,
    by: str,
    note: str,
    clause: str | int | None,
    quote: str | None,
) -> list[Correction]:
    spec = find_term(term)
    signature = {**signed(by, note), "reviewed_at": now()}
    if value is Verdict.WITHDRAW:
        entries = _withdrawals(sql, scope, spec)
    else:
        text = Text(scope.found.regulation)
        clause = None if clause == "" else clause
        pointed = text.point(clause, quote) if quote or clause is not None else None
        entries = [_entry(scope, target, text, spec, value, pointed, bool(quote)) for target in scope.targets]
    ids = [sql.insert("corrections", **(entry | signature)) for entry in entries]
    derive(sql, scope.found.version.regulation_id)
    return _described(sql, f"c.id IN {EACH}", as_json(ids))


def _origin(scope: Scope, target: _Target) -> dict[str, Any]:
    return {
        "fund": target.fund,
        "share_class": target.current.name,
        "manager": scope.document["manager"],
        "effective_date": to_text(scope.found.version.effective_date),
        "document_sha256": scope.document["sha256"],
        "fund_id": target.fund_id,
    }


def _withdrawals(sql: Sql, scope: Scope, spec: TermSpec) -> list[dict[str, Any]]:
    """One that applies is withdrawn where it was made; one that awaits review, from this version on."""
    entries = []
    for target in scope.targets:
        for row in sql.rows(
            "SELECT c.*, x.status FROM correction_effects x JOIN corrections c ON c.id = x.correction_id "
            "WHERE x.share_class_id = ? AND x.term = ?",
            (target.class_id, spec.name),
        ):
            entry = dict(row) | {"action": "withdrawn"}
            del entry["id"]
            entries.append(entry if entry.pop("status") == "applied" else entry | _origin(scope, target))
    if not entries:
        raise NotFound(f"{spec.label} of {scope.found.fund.name} has no correction to withdraw")
    return entries


def _proposed(spec: TermSpec, target: _Target, value: Any) -> Term[Any]:
    current = target.current.term(spec.name)
    if value is Verdict.CONFIRM:
        if current.evidence is None:
            raise InvalidCorrection(
                f"{spec.label} is {format_term(spec.name, current)}: nothing to confirm; give its value"
            )
        return current
    state, value = read_value(spec, value)
    try:
        term = spec.model(state=state, value=value, evidence=NOWHERE)
        target.current.with_terms({spec.name: term})
    except ValidationError as error:
        raise InvalidCorrection(f"{spec.label}: the value is refused: {cause_of(error)}") from None
    return term


def _evidence(
    spec: TermSpec, target: _Target, term: Term[Any], pointed: Evidence | None, quoted: bool
) -> Evidence:
    current, machine = target.current.term(spec.name), target.machine.term(spec.name)
    readings = [(c.value, c.evidence) for c in machine.candidates]
    readings += [(known.value, known.evidence) for known in (current, machine) if known.evidence]
    agreeing = [evidence for value, evidence in readings if value == term.value]
    if pointed:
        return next((e for e in agreeing if not quoted and e.clause_index == pointed.clause_index), pointed)
    places = agreeing[:1] or places_of(current)
    if len({place.clause_index for place in places}) != 1:
        raise InvalidCorrection(f"{spec.label}: say which clause states it, with --clause or --quote")
    return places[0]


def _entry(
    scope: Scope,
    target: _Target,
    text: Text,
    spec: TermSpec,
    value: Any,
    pointed: Evidence | None,
    quoted: bool,
) -> dict[str, Any]:
    term = _proposed(spec, target, value)
    evidence = _evidence(spec, target, term, pointed, quoted)
    if (clause := text.clauses.get(evidence.clause_index)) is None:
        raise InvalidCorrection(
            f"{spec.label}: the stored text lacks clause {evidence.clause}; give --clause"
        )
    machine = target.machine.term(spec.name)
    agrees = (machine.state, machine.value) == (term.state, term.value)
    return _origin(scope, target) | {
        "term": spec.name,
        "action": "confirmed" if agrees else "supplied" if machine.state is State.NOT_FOUND else "corrected",
        "state": term.state.value,
        "value": to_text(term.value),
        "machine_reading": format_term(spec.name, machine),
        "clause": clause.citation,
        "quote": evidence.quote,
        "quote_offset": max(evidence.start - clause.start, 0),
        "clause_text": clause.text,
        "clause_fingerprint": text.passages[clause.index],
    }


def logged_term(name: str, state: str, value: str | None) -> Term[Any]:
    """A logged value as the schema validates it; raises ValueError."""
    return CATALOGUE[name].model.model_validate(
        {"state": state, "value": from_text(name, value), "evidence": NOWHERE}
    )


def shown_value(row: sqlite3.Row) -> str:
    try:
        return format_term(row["term"], logged_term(row["term"], row["state"], row["value"]))
    except (KeyError, ValueError):
        return str(row["value"])


def _described(sql: Sql, condition: str, parameter: Any) -> list[Correction]:
    rows = sql.rows(
        f"""
        SELECT c.*, CASE WHEN c.action = 'withdrawn' THEN 'withdrawn' WHEN c.fund_id IS NULL THEN 'unattached'
            ELSE coalesce(
                (SELECT max(status) FROM correction_effects WHERE correction_id = c.id), 'superseded'
            )
        END AS status FROM corrections c WHERE {condition} ORDER BY c.reviewed_at, c.id
        """,
        (parameter,),
    )
    copied = ("id", "fund_id", "fund", "share_class", "term", "action", "machine_reading", "clause", "quote")
    return [
        Correction(
            **{column: row[column] for column in (*copied, "note", "status")},
            shown=shown_value(row),
            by=row["reviewer"],
            at=datetime.fromisoformat(row["reviewed_at"]),
        )
        for row in rows
    ]


def log(sql: Sql, fund_id: int | None) -> list[Correction]:
    return _described(sql, "? IS NULL" if fund_id is None else "c.fund_id = ?", fund_id)
