"""Who may see and who may write, by Datasette's permissions and its actor cookie."""

import asyncio
import getpass
import sqlite3
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, TypeVar

from datasette import Forbidden, actor_matches_allow
from datasette.utils import baseconv, display_actor
from itsdangerous import BadSignature

from regolario.schema import RegolarioError
from regolario.web.accounts import Account
from regolario.web.site import Site

T = TypeVar("T")
Actor = dict[str, Any] | None

WRITE = "regolario-write"

_COOKIE = "ds_actor"
_SIGN_IN_SECONDS = 14 * 24 * 3600


async def ensure_view(site: Site, actor: Actor, tables: Iterable[str] = ()) -> None:
    """Raises Forbidden unless the actor may see the database and each of these tables."""
    name, allowed = site.database.name, site.datasette.permission_allowed
    await site.datasette.ensure_permissions(actor, [("view-database", name), "view-instance"])
    verdicts = await asyncio.gather(*(allowed(actor, "view-table", (name, t), default=True) for t in tables))
    if not all(verdicts):
        raise Forbidden("view-table")


async def guarded_read(site: Site, actor: Actor, work: Callable[[sqlite3.Connection], T]) -> T:
    """Do the work, and release its outcome only if the actor may see every table that it read.

    SQLite itself names the tables, so no list of them can fall out of date.
    """
    tables: set[str] = set()

    def note(action: int, table: str | None, *_: str | None) -> int:
        if action == sqlite3.SQLITE_READ and table and not table.startswith(("sqlite_", "json_")):
            tables.add(table)
        return sqlite3.SQLITE_OK

    def watched(connection: sqlite3.Connection) -> T:
        connection.set_authorizer(note)
        try:
            return work(connection)
        finally:
            connection.set_authorizer(None)

    try:
        outcome: T = await site.database.execute_fn(watched)
    finally:
        # An error's message may quote what was read.
        await ensure_view(site, actor, tables)
    return outcome


def writes_by_default(site: Site, actor: Actor) -> bool:
    """Anyone signed in, except read-only accounts and those outside the `allow_write` block."""
    if not actor or actor.get("read_only"):
        return False
    return bool(actor_matches_allow(actor, site.config.get("allow_write")))


async def may_write(site: Site, actor: Actor) -> bool:
    if not actor or not site.database.is_mutable:
        return False
    return bool(await site.datasette.permission_allowed(actor, WRITE, site.database.name))


def signature(site: Site, actor: Actor) -> str:
    """The name under which the actor's decisions are logged; root is whoever started the server."""
    if actor != {"id": "root"}:
        return str(display_actor(actor)) if actor else ""
    with suppress(OSError, KeyError):
        return str(site.config.get("owner") or getpass.getuser())
    return "root"


def start_session(site: Site, response: Any, account: Account, *, secure: bool) -> None:
    content = {
        "a": {"id": account.login, "name": account.name, "read_only": account.read_only},
        "e": baseconv.base62.encode(int(time.time()) + _SIGN_IN_SECONDS),
        "stamp": account.stamp,
    }
    response.set_cookie(_COOKIE, site.datasette.sign(content, "actor"), httponly=True, secure=secure)


def _is_revoked(site: Site, cookie: bytes) -> bool:
    name, _, value = cookie.decode("latin-1").partition("=")
    if name.strip() != _COOKIE:
        return False
    try:
        content = site.datasette.unsign(value.strip().strip('"'), "actor")
        return "stamp" in content and site.accounts.get(content["a"]["id"]).stamp != content["stamp"]
    except (BadSignature, RegolarioError):
        return True


def without_revoked_session(site: Site, headers: Iterable[tuple[bytes, bytes]]) -> list[tuple[bytes, bytes]]:
    """A request's headers, less the cookie of an account that was removed or given a new password."""
    return [
        (name, b";".join(c for c in value.split(b";") if not _is_revoked(site, c)))
        if name == b"cookie"
        else (name, value)
        for name, value in headers
    ]
