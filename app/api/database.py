"""A database of regulations, opened anew for each call so that there is nothing to close."""

import warnings
from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path

from regolario import ingestion
from regolario.api.fund import Fund
from regolario.api.reading import effect_options
from regolario.api.reports import Amendment, Comparison
from regolario.api.values import Day, Euros, File, Percent, Quantity, converting, day
from regolario.calc.amendment import Sample
from regolario.db import Store, Version
from regolario.db.entry import find_term
from regolario.web import exports


def _day(converted: date | str | None) -> date | None:
    return None if converted is None else day(converted)


class Database:
    """The SQLite file that the commands use. `ingest` creates it; a fund's name is matched forgivingly."""

    def __init__(self, path: File = "regolario.db") -> None:
        self.path: Path = Path(path).absolute()

    def __repr__(self) -> str:
        return f"Database({str(self.path)!r})"

    def ingest(
        self,
        *paths: File,
        force: bool = False,
        effective: date | str | None = None,
        version_of: str | None = None,
        new: bool = False,
        renamed: Mapping[str, str] | None = None,
    ) -> list[ingestion.FileResult]:
        """Store files, and the documents in folders. One that fails has an `error`, and warns of it."""
        results = ingestion.ingest(
            paths,
            db=self.path,
            force=force,
            effective=_day(effective),
            version_of=version_of,
            new=new,
            renamed=renamed,
        )
        for result in results:
            for text in filter(None, (result.error, *(result.saved.warnings if result.saved else ()))):
                warnings.warn(text, stacklevel=2)
        return results

    def fund(self, name: str, share_class: str | None = None, *, as_of: date | str | None = None) -> Fund:
        """One share class. With `as_of`, it stays in the version in force on that day."""
        with Store(self.path) as store:
            found = store.lookup(name, as_of=_day(as_of), alone=True)
        chosen = found.share_class(share_class)
        return Fund(found.fund.name, chosen.name, self.path, found.fund_id, _day(as_of))

    def funds(self, *, as_of: date | str | None = None) -> list[Fund]:
        """Every share class of the funds in force, by manager and name."""
        with Store(self.path) as store:
            entries = store.funds(as_of=_day(as_of))
        return [
            Fund(entry.name, share_class, self.path, entry.fund_id, _day(as_of))
            for entry in entries
            if entry.in_force
            for share_class in entry.classes or (None,)
        ]

    def versions(self, fund: str) -> list[Version]:
        """The versions of the fund's regulation, oldest first."""
        with Store(self.path) as store:
            return store.versions(fund)

    def compare(
        self,
        *funds: str,
        terms: Iterable[str] = (),
        differences: bool = False,
        details: bool = False,
        as_of: date | str | None = None,
    ) -> Comparison:
        """A name stands for all the fund's classes, "FUND:A,B" for some, and no name for every fund."""
        names = [find_term(term).name for term in ([terms] if isinstance(terms, str) else terms)]
        with Store(self.path) as store:
            columns = exports.stored_columns(store, funds, everything=not funds, as_of=_day(as_of))
        table = exports.compare_classes(
            columns, terms=names, details=details, only_differences=differences, as_of=_day(as_of)
        )
        return Comparison(table, self.path)

    @converting
    def diff(
        self,
        fund: str,
        *,
        old: int | date | str | None = None,
        new: int | date | str | None = None,
        published: Day | None = None,
        amount: Euros = Sample.amount,
        years: Quantity = Sample.years,
        gross_return_pct: Percent = Sample.gross_return_pct,
        index_return_pct: Percent = Sample.index_return_pct,
    ) -> Amendment:
        """Between two versions, each a number or a day in force; by default the latest and the one before."""
        options = effect_options(locals())
        since, until = (day(wanted) if isinstance(wanted, date) else wanted for wanted in (old, new))
        with Store(self.path) as store:
            before, after, notes = exports.versions_to_compare(store, fund, since, until)
            assessed = exports.stored_amendment(store, before.document_id, after.document_id, **options)
        for note in notes:
            warnings.warn(note, stacklevel=3)
        return Amendment(assessed, list(map(exports.version_label, (before, after))), [self.path])
