"""From names as people type them to the columns of a comparison."""

from collections.abc import Iterable
from datetime import date

from regolario.db import NotFound, Store
from regolario.web.exports.comparison import Column, columns_of


def named_columns(store: Store, name: str, as_of: date | None) -> list[Column]:
    """FUND, or FUND:CLASS,CLASS. A name that holds a colon of its own is tried whole."""
    fund, colon, classes = name.rpartition(":")
    if colon:
        try:
            return columns_of(store.lookup(fund, as_of=as_of, alone=True), classes.split(","))
        except NotFound as error:
            try:
                found = store.lookup(name, as_of=as_of, alone=True)
            except NotFound:
                raise error from None
            if ":" not in found.fund.name:
                raise
    return columns_of(store.lookup(name, as_of=as_of, alone=True))


def stored_columns(
    store: Store, names: Iterable[str], *, everything: bool, as_of: date | None
) -> list[Column]:
    """Those named, then with `everything` every fund in force."""
    columns = [column for name in names for column in named_columns(store, name, as_of)]
    for entry in store.funds(as_of=as_of) if everything else ():
        if entry.in_force:
            columns += columns_of(store.lookup(entry.fund_id, as_of=as_of, alone=True))
    if not columns:
        raise NotFound(f"no fund is in force on {as_of or 'this day'}")
    return columns
