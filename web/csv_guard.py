"""Datasette's own CSV downloads, with a document's text kept from becoming a spreadsheet's formula."""

import re
from collections.abc import Awaitable, Callable
from typing import Any
from urllib.parse import parse_qsl

from datasette.utils import tilde_decode

from regolario.web.site import Site

Send = Callable[[dict[str, Any]], Awaitable[None]]

_FIELD = re.compile(r'"[^"]*(?:""[^"]*)*"|[^,\r\n]+')
_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?")


def asks_for_csv(site: Site, scope: dict[str, Any]) -> bool:
    path = (scope.get("raw_path") or scope["path"].encode()).decode("latin-1").partition("?")[0]
    routed = path.removeprefix(site.datasette.setting("base_url")).lstrip("/")
    query = parse_qsl(scope["query_string"].decode("latin-1"))
    wanted = path.endswith(".csv") or ("_format", "csv") in query
    return wanted and tilde_decode(re.split("[/.]", routed)[0]) == site.database.route


def defusing(send: Send) -> Send:
    """Datasette sends each row whole, in a message of its own."""
    from regolario.web.exports.text import looks_like_formula  # Its package is slow to import.

    succeeded = False

    def defused(field: re.Match[str]) -> str:
        quote = '"' * field[0].startswith('"')
        text = field[0].removeprefix(quote)
        return f"{quote}'{text}" if looks_like_formula(text) and not _NUMBER.fullmatch(text) else field[0]

    async def guarded(message: dict[str, Any]) -> None:
        nonlocal succeeded
        if message["type"] == "http.response.start":
            succeeded = message["status"] == 200
        elif succeeded and message.get("body"):
            message = message | {"body": _FIELD.sub(defused, message["body"].decode()).encode()}
        await send(message)

    return guarded
