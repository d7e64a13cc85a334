"""Datasette's hooks. Each does nothing unless a Regolario database is being served."""

from collections.abc import Awaitable, Callable
from typing import Any, TypeVar

import datasette as _datasette
from markupsafe import Markup

from regolario.web import access, cells, csv_guard, descriptions, questions
from regolario.web.site import site_of

F = TypeVar("F")
Application = Callable[..., Awaitable[None]]

hookimpl: Callable[[F], F] = _datasette.hookimpl


@hookimpl
def register_routes(datasette: Any) -> list[Any]:
    if not (site := site_of(datasette)):
        return []
    from regolario.web.routes import routes  # Slow to import, and needless for other databases.

    return routes(site)


@hookimpl
def asgi_wrapper(datasette: Any) -> Callable[[Application], Application]:
    def wrap(application: Application) -> Application:
        if not (site := site_of(datasette)):
            return application

        async def wrapped(scope: dict[str, Any], receive: Any, send: Any) -> None:
            if scope["type"] == "http":
                scope = scope | {"headers": access.without_revoked_session(site, scope["headers"])}
                send = csv_guard.defusing(send) if csv_guard.asks_for_csv(site, scope) else send
            await application(scope, receive, send)

        return wrapped

    return wrap


@hookimpl
def skip_csrf(datasette: Any, scope: dict[str, Any]) -> bool:
    # Datasette's middleware fails on any multipart form with current python-multipart. `Visit.form` makes
    # its comparison instead, with Datasette's own token and cookie.
    site = site_of(datasette)
    return site is not None and scope["path"] in (site.url("/upload"), f"{site.prefix}/upload")


@hookimpl
def permission_allowed(datasette: Any, actor: access.Actor, action: str, resource: Any) -> Any:
    if action == access.WRITE and (site := site_of(datasette)):
        return access.writes_by_default(site, actor)
    if action == "view-query" and (site := site_of(datasette, resource[0])):
        return questions.veto(site, actor, resource[1])
    return None


@hookimpl
def get_metadata(datasette: Any, key: str | None) -> dict[str, Any]:
    # Datasette asks many times for each page, and copies the answer; only these keys lead to descriptions.
    if key in (None, "databases") and (site := site_of(datasette)):
        return {"databases": {site.database.name: descriptions.of_database(site)}}
    return {}


@hookimpl
def canned_queries(datasette: Any, database: str) -> dict[str, dict[str, Any]]:
    return questions.canned(site) if (site := site_of(datasette, database)) else {}


@hookimpl
def render_cell(
    datasette: Any, database: str, table: str | None, row: Any, column: str, value: Any
) -> Markup | str | None:
    site = None if value is None and table else site_of(datasette, database)
    return cells.shown(site, table, row, column, value) if site else None


@hookimpl
def menu_links(datasette: Any, actor: access.Actor) -> list[dict[str, str]]:
    if not (site := site_of(datasette)):
        return []
    links = {"/": "Regolario: funds", "/data": "Regolario: questions and tables"}
    if not actor:
        links["/sign-in"] = "Regolario: sign in"
    return [{"href": site.url(path), "label": label} for path, label in links.items()]


@hookimpl
def extra_css_urls(datasette: Any, database: str | None) -> list[str]:
    site = site_of(datasette, database) if database else None
    return [site.static("tables.css")] if site else []


@hookimpl
def extra_js_urls(datasette: Any, database: str | None) -> list[dict[str, Any]]:
    site = site_of(datasette, database) if database else None
    return [{"url": site.static("tables.js"), "module": True}] if site else []


@hookimpl
def extra_body_script(datasette: Any, database: str | None) -> str | None:
    return cells.WORDS_SCRIPT if database and site_of(datasette, database) else None
