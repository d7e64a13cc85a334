"""The pages' addresses, and what every page does first and last: permissions and errors."""

from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Any

from datasette import Forbidden, Response
from datasette.utils.asgi import asgi_static

from regolario.db import Ambiguous, NotFound, StoreError
from regolario.schema import RegolarioError
from regolario.web import access
from regolario.web.fields import TooLarge
from regolario.web.pages import (
    amendments,
    calculate,
    compare,
    data,
    deciding,
    document,
    fund,
    home,
    review,
    search,
    sign_in,
    upload,
)
from regolario.web.site import OWN_PREFIX, SECTIONS, Site
from regolario.web.visit import Visit

Page = Callable[..., Awaitable[Response]]

# A part in braces reaches the page as an argument: a number, or a word where its name ends in `name`.
ROUTES: dict[str, dict[str, Page]] = {
    "/": {"GET": home.funds},
    "/fund/{fund_id}": {"GET": fund.sheet},
    "/fund/{fund_id}/term/{name}": {"GET": fund.term},
    "/document/{document_id}": {"GET": document.whole},
    "/document/{document_id}/clause/{index}": {"GET": document.clause},
    "/document/{document_id}/page/{number}.png": {"GET": document.page_image},
    "/document/{document_id}/original": {"GET": document.original},
    "/compare": {"GET": compare.table},
    "/compare/cost": {"GET": compare.cost},
    "/compare/export/{name}": {"GET": compare.export},
    "/calculate": {"GET": calculate.calculator},
    "/calculate/{name}": {"GET": calculate.calculator},
    "/amendments": {"GET": amendments.amended},
    "/amendments/{document_id}": {"GET": amendments.amendment},
    "/amendments/{document_id}/memo": {"GET": amendments.memo},
    "/review": {"GET": review.queue},
    "/review/{document_id}": {"GET": review.queue},
    "/review/{document_id}/term": {"POST": deciding.decide_term},
    "/review/{document_id}/finding": {"POST": deciding.decide_finding},
    "/upload": {"GET": upload.form, "POST": upload.receive},
    "/search": {"GET": search.clauses},
    "/data": {"GET": data.index},
    "/sign-in": {"GET": sign_in.form, "POST": sign_in.check},
}

_STATUSES = ((Ambiguous, 400), (NotFound, 404), (TooLarge, 413), (StoreError, 503), (RegolarioError, 400))


def _pattern(route: str) -> str:
    def group(part: str) -> str:
        name, brace, rest = part.removeprefix("{").partition("}")
        shape = "[a-z_-]{1,60}" if name.endswith("name") else "[0-9]{1,9}"
        return f"(?P<{name}>{shape}){rest.replace('.', '[.]')}" if brace else part

    return "/".join(map(group, route.split("/")))


async def _answer(visit: Visit, methods: dict[str, Page]) -> Response:
    method = "GET" if visit.request.method == "HEAD" else visit.request.method
    if method not in methods:
        response = visit.page("error.html", 405, error="this address does not take that kind of request")
        response.headers["allow"] = ", ".join(methods)
        return response
    if visit.path != "/sign-in":
        await access.ensure_view(visit.site, visit.actor)
        visit.may_write = await access.may_write(visit.site, visit.actor)
        if method == "POST":
            await visit.ensure_writer()
    parts = visit.request.url_vars.items()
    return await methods[method](visit, **{k: v if k.endswith("name") else int(v) for k, v in parts})


def _view(site: Site, methods: dict[str, Page]) -> Page:
    async def view(request: Any) -> Response:
        visit = Visit(site, request)
        try:
            return await _answer(visit, methods)
        except Forbidden as refusal:
            return visit.page("forbidden.html", 403, lacking=str(refusal))
        except RegolarioError as error:
            status = next(status for kind, status in _STATUSES if isinstance(error, kind))
            return visit.page("error.html", status, error=error)

    return view


async def _no_such_page(visit: Visit) -> Response:
    if visit.path.endswith("/"):
        return visit.redirect(visit.url(visit.path.rstrip("/"), **visit.query.given))
    raise NotFound("there is no page at this address")


def routes(site: Site) -> list[tuple[str, Page]]:
    # An editable install links each file, and Datasette serves no link that leaves its folder.
    files = asgi_static(Path(__file__).resolve().with_name("static"))
    pages = [(f"^{site.prefix}{_pattern(route)}$", _view(site, methods)) for route, methods in ROUTES.items()]
    return [
        (f"^{OWN_PREFIX}/static/(?P<path>[a-z.]+)$", files),
        *pages,
        (f"^{site.prefix}/(?:{'|'.join(SECTIONS)})(?:/.*)?$", _view(site, {"GET": _no_such_page})),
    ]
