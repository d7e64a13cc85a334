"""One request to a page: its fields, its reading and writing of the store, and its response."""

import re
import secrets
import sqlite3
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, TypeVar
from urllib.parse import quote

from datasette import Forbidden, Response

from regolario.db import Store
from regolario.db.sql import Sql
from regolario.schema import RegolarioError
from regolario.web import access, values
from regolario.web.fields import Fields, posted_fields, query_fields
from regolario.web.rendering import TEMPLATES
from regolario.web.site import Site

T = TypeVar("T")

_HEADERS = {
    "content-security-policy": "default-src 'self'; base-uri 'none'; frame-ancestors 'self'",
    "x-content-type-options": "nosniff",
}
_LOCK_WAIT_MILLISECONDS = 30_000
_LONGEST_MESSAGE = 300  # Messages travel in a cookie.


@dataclass(frozen=True)
class Paging:
    """One page of a list, counted from 1."""

    number: int
    size: int
    total: int = 0

    @property
    def offset(self) -> int:
        return (self.number - 1) * self.size

    @property
    def last(self) -> int:
        return max(-(-self.total // self.size), 1)

    def of(self, total: int) -> "Paging":
        """With the list's length; a page past its end becomes the last."""
        return Paging(min(self.number, Paging(1, self.size, total).last), self.size, total)


class Visit:
    def __init__(self, site: Site, request: Any) -> None:
        self.site = site
        self.request = request
        self.actor: access.Actor = request.actor
        self.url = site.url
        self.may_write = False

    @cached_property
    def query(self) -> Fields:
        return query_fields(self.request)

    @property
    def reviewer(self) -> str:
        return access.signature(self.site, self.actor)

    @property
    def csrftoken(self) -> str:
        return str(self.request.scope["csrftoken"]())

    @property
    def path(self) -> str:
        """As `url` takes it."""
        routed: str = self.request.scope.get("route_path", self.request.path)
        return routed.removeprefix(self.site.prefix) or "/"

    def here(self, **changes: Any) -> str:
        """This page's address, with some parameters changed."""
        return self.url(self.path, **(self.query.given | changes))

    @property
    def sign_in_url(self) -> str:
        asked = f"?{self.request.query_string}".removesuffix("?")
        returning = self.request.method == "GET" and self.path != "/sign-in"
        return self.url("/sign-in", back=self.url(self.path) + asked if returning else None)

    def paging(self, size: int) -> Paging:
        return Paging(self.query.number("page") or 1, size)

    async def select(self, work: Callable[[Store, Sql], T]) -> T:
        """Read the store and its tables, on one snapshot and under the actor's permissions."""

        def on_snapshot(connection: sqlite3.Connection) -> T:
            sql = Sql(connection, "the database")
            with sql.transaction():
                return work(Store(connection), sql)

        return await access.guarded_read(self.site, self.actor, on_snapshot)

    async def read(self, work: Callable[[Store], T]) -> T:
        return await self.select(lambda store, _: work(store))

    async def form(self) -> Fields:
        fields = await posted_fields(self.request)
        # Datasette's middleware misses uploads, and requests without cookies whose actor a proxy has named.
        token = fields.text("csrftoken") or self.request.headers.get("x-csrftoken", "")
        if not secrets.compare_digest(token.encode(), self.csrftoken.encode()):
            raise Forbidden("csrftoken")
        return fields

    async def ensure_writer(self) -> None:
        """A change rebuilds most tables and its answer quotes them, so a writer must see them all."""
        if not self.may_write:
            raise Forbidden(access.WRITE)
        await access.ensure_view(self.site, self.actor, await self.site.database.table_names())

    async def write(self, work: Callable[[Store], T]) -> T:
        """All or nothing."""

        def in_transaction(connection: sqlite3.Connection) -> T | RegolarioError:
            sql = Sql(connection, "the database")
            sql.run("PRAGMA foreign_keys = ON")
            sql.run(f"PRAGMA busy_timeout = {_LOCK_WAIT_MILLISECONDS}")
            try:
                with sql.transaction(write=True):
                    return work(Store(connection))
            except RegolarioError as refusal:
                # Datasette raises a returned error in the caller, without printing it as a fault.
                return refusal

        outcome: T = await self.site.database.execute_write_fn(in_transaction)
        return outcome

    def tell(self, message: str, *, warning: bool = False) -> None:
        """Shown once, on the next page."""
        datasette = self.site.datasette
        shown = message if len(message) <= _LONGEST_MESSAGE else f"{message[:_LONGEST_MESSAGE]}…"
        datasette.add_message(self.request, shown, datasette.WARNING if warning else datasette.INFO)

    def messages(self) -> list[tuple[str, bool]]:
        """Each with whether it is a warning."""
        datasette = self.site.datasette
        return [(text, kind != datasette.INFO) for text, kind in datasette._show_messages(self.request)]

    def page(self, template: str, /, status: int = 200, **context: Any) -> Response:
        body = TEMPLATES.get_template(template).render(
            visit=self,
            url=self.url,
            linked_value=partial(values.linked_value, self.site),
            term_url=partial(values.term_url, self.site),
            **context,
        )
        return Response.html(body, status=status, headers=dict(_HEADERS))

    def redirect(self, address: str) -> Response:
        """To an address of this site, which a form may have named; to the home page for any other."""
        own = address.startswith(self.url()) and re.fullmatch(r"/(?![/\\])[!-~]*", address)
        return Response.redirect(address if own else self.url(), status=303)

    def download(self, content: bytes, name: str, kind: str) -> Response:
        plain = re.sub(r"[^A-Za-z0-9._-]+", "_", name)
        disposition = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(name, safe='')}"
        return Response(content, headers=_HEADERS | {"content-disposition": disposition}, content_type=kind)
