"""The way into Datasette's own pages: the questions, the tables and the JSON API."""

from datasette import Response

from regolario.web import descriptions, questions
from regolario.web.visit import Visit


async def index(visit: Visit) -> Response:
    datasette, own = visit.site.datasette, visit.site.database.name

    async def allowed(action: str, resource: str | tuple[str, str]) -> bool:
        return bool(await datasette.permission_allowed(visit.actor, action, resource, default=True))

    others = [
        name for name, database in datasette.databases.items() if name != own and not database.is_memory
    ]
    return visit.page(
        "data.html",
        urls=datasette.urls,
        database=own,
        questions={n: q for n, q in questions.QUESTIONS.items() if await allowed("view-query", (own, n))},
        tables={n: t for n, t in descriptions.TABLES.items() if await allowed("view-table", (own, n))},
        others=[name for name in others if await allowed("view-database", name)],
    )
