"""Terms, comparisons and amendments as the API hands them out: plain records that a notebook can show."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

from regolario.api.saving import write_file
from regolario.api.values import File
from regolario.calc import amendment as effects
from regolario.db.entry import find_term
from regolario.schema import CATALOGUE
from regolario.schema.diff import ClauseChange, FundChange
from regolario.web import exports
from regolario.web.exports import amendment_wording as say


class Term(NamedTuple):
    """`value` is None unless the term is stated, or is a charge that the text says is not made (zero)."""

    name: str
    label: str
    value: Any
    state: str
    text: str
    clause: str | None
    page: int | None
    quote: str | None
    remark: str


def term_of(cell: exports.Cell) -> Term:
    place = cell.term.evidence
    page, quote = (place.page, place.quote) if place else (None, None)
    label, state = CATALOGUE[cell.name].label, cell.term.state.value
    return Term(cell.name, label, cell.value, state, cell.text, cell.clause or None, page, quote, cell.remark)


def _html(header: Sequence[str], rows: Iterable[Sequence[str]], notes: Iterable[str]) -> str:
    """The classes stop Jupyter from typesetting a document's dollar signs as mathematics."""

    def line(tag: str, cells: Sequence[str]) -> str:
        return "".join(f'<{tag} style="text-align:left">{escape(cell)}</{tag}>' for cell in cells)

    body = "".join(f"<tr>{line('td', row)}</tr>" for row in rows)
    table = f"<table><tr>{line('th', header)}</tr>{body}</table>" if body else ""
    return f'<div class="tex2jax_ignore mathjax_ignore">{line("p", list(notes))}{table}</div>'


class Comparison:
    """Share classes side by side. `labels` names them, in order."""

    def __init__(self, table: exports.Comparison, database: Path) -> None:
        self._table, self._database = table, database
        self.labels: tuple[str, ...] = tuple(column.label for column in table.columns)
        self.differences: tuple[str, ...] = tuple(row.spec.name for row in table.rows if row.differs)
        self.warnings: tuple[str, ...] = table.warnings

    def term(self, name: str) -> tuple[Term, ...]:
        """Any term, by name or label, for each class in turn."""
        name = find_term(name).name
        return tuple(term_of(exports.Cell(name, c.share_class.term(name))) for c in self._table.columns)

    def as_json(self) -> dict[str, Any]:
        return self._table.as_json()

    def save_xlsx(self, file: File, *, overwrite: bool = False) -> None:
        self._save(file, exports.comparison_xlsx(self._table), overwrite)

    def save_csv(self, file: File, *, italian: bool = False, overwrite: bool = False) -> None:
        self._save(file, exports.comparison_csv(self._table, italian=italian), overwrite)

    def save_openfunds(self, file: File, *, overwrite: bool = False) -> None:
        self._save(file, exports.openfunds_csv(self._table), overwrite)

    def _save(self, file: File, content: bytes, overwrite: bool) -> None:
        write_file(Path(file), content, overwrite=overwrite, inputs=[self._database])

    def __repr__(self) -> str:
        return f"<Comparison of {'; '.join(self.labels)}>"

    def _repr_html_(self) -> str:
        rows = (
            (
                row.spec.label,
                "≠" if row.differs else "",
                *(f"{cell.text} ({cell.remark})" if cell.remark else cell.text for cell in row.cells),
            )
            for row in self._table.rows
        )
        return _html(("Term", "", *self.labels), rows, self.warnings)


class Change(NamedTuple):
    """One changed term of one class. `cost` is what the sample holding pays more, in euros."""

    fund: str
    share_class: str | None
    term: str
    kind: str
    old: Term
    new: Term
    effect: str
    reason: str
    earliest_day: date | None
    spares_existing_holdings: bool | None
    cost: Decimal | None


def _change(effect: effects.Effect) -> Change:
    change = effect.change
    return Change(
        fund=change.fund,
        share_class=change.share_class,
        term=change.term,
        kind=change.kind,
        old=term_of(exports.Cell(change.term, change.old)),
        new=term_of(exports.Cell(change.term, change.new)),
        effect=effect.verdict,
        reason=effect.reason,
        earliest_day=effect.timing.earliest_day,
        spares_existing_holdings=effect.holdings.spared,
        cost=effect.cost,
    )


class Amendment:
    """What changed between two texts, and its effect on investors."""

    def __init__(self, assessed: effects.Amendment, names: Sequence[str], inputs: Sequence[Path]) -> None:
        self._assessed, self._inputs = assessed, inputs
        self._old, self._new = names
        self.changes: tuple[Change, ...] = tuple(map(_change, assessed.effects))
        self.funds: tuple[FundChange, ...] = assessed.diff.funds
        self.clauses: tuple[ClauseChange, ...] = assessed.diff.clauses
        self.costs: tuple[effects.ClassCost, ...] = assessed.totals
        self.assumptions: tuple[str, ...] = assessed.assumptions
        self.warnings: tuple[str, ...] = assessed.warnings

    def as_json(self) -> dict[str, Any]:
        return {"old": self._old, "new": self._new} | self._assessed.as_json()

    def save_memo(self, file: File, *, overwrite: bool = False) -> None:
        """Write the Word memo."""
        content = exports.amendment_memo(self._assessed, old_name=self._old, new_name=self._new)
        write_file(Path(file), content, overwrite=overwrite, inputs=self._inputs)

    def __repr__(self) -> str:
        return f"<Amendment: {say.headline(self._assessed)}>"

    def _repr_html_(self) -> str:
        rows = []
        for group in self._assessed.groups():
            effect, change = group.effect, group.effect.change
            values = (change.old_text, change.new_text, effect.verdict)
            rows.append(
                (say.change_title(change), group.scope, *values, say.earliest(effect), group.cost_text)
            )
        notes = (say.headline(self._assessed), *self.warnings, *say.fund_effect_sentences(self._assessed))
        return _html(("Term", "Applies to", "Before", "After", "Effect", "Earliest day", "Cost"), rows, notes)
