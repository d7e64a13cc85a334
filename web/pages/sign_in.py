"""Signing in with a named account. The session is Datasette's own actor cookie."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

from datasette import Response

from regolario.web import access
from regolario.web.fields import Fields
from regolario.web.visit import Visit

# Passwords are checked one at a time, which bounds both the rate of guesses and the memory that they take.
_CHECKER = ThreadPoolExecutor(1)


def _form_page(visit: Visit, fields: Fields, *, refused: bool) -> Response:
    has_accounts = bool(visit.site.accounts.all())
    return visit.page(
        "sign_in.html", 403 if refused else 200, fields=fields, refused=refused, has_accounts=has_accounts
    )


async def form(visit: Visit) -> Response:
    return _form_page(visit, visit.query, refused=False)


async def check(visit: Visit) -> Response:
    fields = await visit.form()
    account = await asyncio.get_running_loop().run_in_executor(
        _CHECKER, visit.site.accounts.verify, fields.text("login"), fields.text("password")
    )
    if not account:
        return _form_page(visit, fields, refused=True)
    response = visit.redirect(fields.text("back"))
    access.start_session(visit.site, response, account, secure=visit.request.scheme == "https")
    return response
