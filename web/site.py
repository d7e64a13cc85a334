"""Which of Datasette's databases is the store, and where the pages stand."""

import sqlite3
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.parse import urlencode
from weakref import WeakKeyDictionary

from regolario.db import is_store
from regolario.web.accounts import Accounts

# The first segment of every page's path. A database of the same name would be hidden by it.
SECTIONS = frozenset(
    (
        "amendments",
        "calculate",
        "compare",
        "data",
        "document",
        "fund",
        "review",
        "search",
        "sign-in",
        "upload",
    )
)
OWN_PREFIX = "/-/regolario"

_is_store: WeakKeyDictionary[Any, bool] = WeakKeyDictionary()


@dataclass(frozen=True)
class Site:
    datasette: Any
    database: Any
    prefix: str

    @property
    def accounts(self) -> Accounts:
        return Accounts.beside(Path(self.database.path))

    @property
    def config(self) -> dict[str, Any]:
        return self.datasette.plugin_config("regolario", database=self.database.name) or {}

    @cached_property
    def root(self) -> str:
        """What stands before every page's path."""
        return f"{self.datasette.setting('base_url')[:-1]}{self.prefix}"

    def url(self, path: str = "/", /, **query: Any) -> str:
        """A page's address. Empty parameters are left out; a list repeats its parameter."""
        given = {name: value for name, value in query.items() if value not in (None, "", [], ())}
        return f"{self.root}{path}?{urlencode(given, doseq=True)}" if given else self.root + path

    def static(self, name: str) -> str:
        address: str = self.datasette.urls.path(f"{OWN_PREFIX}/static/{name}")
        return address


def _holds_store(database: Any) -> bool:
    if database.is_memory:
        return False
    mode = "mode=ro" if database.is_mutable else "immutable=1"
    try:
        with closing(
            sqlite3.connect(f"{Path(database.path).absolute().as_uri()}?{mode}", uri=True)
        ) as opened:
            return is_store(opened)
    except sqlite3.Error:
        return False


def site_of(datasette: Any, database: str | None = None) -> Site | None:
    """The first store that is served; with `database`, only if that is its name."""
    served = datasette.databases.values()
    for each in served:
        if each not in _is_store:
            _is_store[each] = _holds_store(each)
        if _is_store[each]:
            crowded = any(other.route in SECTIONS for other in served)
            return (
                Site(datasette, each, OWN_PREFIX if crowded else "")
                if database in (None, each.name)
                else None
            )
    return None
