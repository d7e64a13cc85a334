"""`serve` and `account`."""

import ipaddress
import socket
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from regolario.cli.common import db_option, echo_table, one_line, warn
from regolario.db import Store
from regolario.schema import RegolarioError
from regolario.web.accounts import Accounts
from regolario.web.site import SECTIONS


def _metadata(path: Path | None) -> dict[str, Any]:
    from datasette.utils import BadMetadataError, parse_metadata

    try:
        content = parse_metadata(path.read_text("utf-8-sig")) if path else {}
    except OSError as error:
        raise RegolarioError(f"{path}: cannot be read ({error.strerror})") from None
    except (BadMetadataError, UnicodeDecodeError):
        content = None
    if not isinstance(content, dict):
        raise RegolarioError(f"{path}: this is not Datasette metadata, in JSON or YAML")
    return content


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = str(error.strerror).partition(" (")[0].lower()
        raise RegolarioError(
            f"cannot listen on {host}:{port}: {cause}; try another --port or --host"
        ) from None


def _origin(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    address = ipaddress.ip_address(host)
    if not address.is_loopback:
        warn(
            ["other machines can reach these pages, unencrypted; see docs/serving.md on --private and HTTPS"]
        )
    if address.is_unspecified:
        return f"http://localhost:{port}"
    return f"http://[{host}]:{port}" if address.version == 6 else f"http://{host}:{port}"


@click.command()
@db_option
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8001, show_default=True, help="0 takes a free one."
)
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--name", help="Signs what is done through the printed link.  [default: your login]")
@click.option("--private", is_flag=True, help="Show nothing to those who have not signed in.")
@click.option("--create", is_flag=True, help="Start an empty database if there is none, to fill by upload.")
@click.option("--metadata", type=click.Path(path_type=Path), help="Datasette metadata, such as permissions.")
@click.option("--base-url", default="/", metavar="PATH", help="The path under which a proxy shows the pages.")
@click.option("--secret", envvar="DATASETTE_SECRET", show_envvar=True, help="Keeps sign-ins over a restart.")
def serve(
    *,
    db: Path,
    port: int,
    host: str,
    name: str | None,
    private: bool,
    create: bool,
    metadata: Path | None,
    base_url: str,
    secret: str | None,
) -> None:
    """Open the workbench: fund sheets, comparisons, calculators, review and search."""
    import uvicorn
    from datasette import actor_matches_allow
    from datasette.app import Datasette
    from datasette.database import Database

    # Wherever rich is installed, Datasette prints every local variable, cookies too, for each wrong address.
    # Its module is imported only now: before datasette.app, it would be registered without its hook.
    vars(import_module("datasette.handle_exception"))["rich"] = None
    described = _metadata(metadata)
    if private and actor_matches_allow(None, described.get("allow")):
        described["allow"] = {"id": "*"}
    if name:
        plugins = described.get("plugins") or {}
        described["plugins"] = plugins | {"regolario": (plugins.get("regolario") or {}) | {"owner": name}}
    base = "/".join(["", *filter(None, base_url.split("/")), ""])
    with _listen(host, port) as listener:
        # This checks the format and brings it up to date, which the pages' read-only connections cannot.
        Store(db, create=create).close()
        settings = {
            "base_url": base,
            "sql_time_limit_ms": 5000,
            "facet_time_limit_ms": 2000,
            "suggest_facets": False,
        }
        datasette = Datasette(metadata=described, settings=settings, secret=secret)
        datasette.remove_database("_memory")
        datasette.add_database(Database(datasette, str(db)), "regolario" if db.stem in SECTIONS else None)
        address = _origin(listener) + base
        click.echo(f"Serving {one_line(db)} at {address} (Ctrl+C stops it)")
        click.echo(f"Sign in, to review and upload: {address}-/auth-token?token={datasette._root_token}")
        config = uvicorn.Config(datasette.app(), log_level="warning", lifespan="on")
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])


def _accounts(db: Path) -> Accounts:
    Store(db).close()
    return Accounts.beside(db)


def _new_password() -> str:
    """Asked for at a terminal, or read from standard input; never an argument, which others can see."""
    if sys.stdin.isatty():
        return str(click.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
    return sys.stdin.readline().rstrip("\r\n")


@click.group()
def account() -> None:
    """Manage the named accounts with which a team signs in."""


@account.command()
@click.argument("login")
@click.option("--name", default="", help="Signs the account's corrections.  [default: the login]")
@click.option("--read-only", is_flag=True, help="It may see a private workbench, and change nothing.")
@db_option
def add(login: str, name: str, read_only: bool, db: Path) -> None:
    """Add an account; asks for its password."""
    accounts = _accounts(db)
    if login.casefold() in accounts.all():
        raise RegolarioError(f"there is already an account '{login}'; `regolario account password` resets it")
    added = accounts.put(login, _new_password(), name=name, read_only=read_only)
    click.echo(f"Added {added.login}, who signs in at /sign-in")


@account.command()
@click.argument("login")
@db_option
def password(login: str, db: Path) -> None:
    """Give an account a new password, and sign it out everywhere."""
    accounts = _accounts(db)
    known = accounts.get(login)
    accounts.put(known.login, _new_password(), name=known.name, read_only=known.read_only)
    click.echo(f"Changed the password of {known.login}")


@account.command()
@click.argument("login")
@db_option
def remove(login: str, db: Path) -> None:
    """Remove an account, and sign it out everywhere. Its corrections stay."""
    _accounts(db).remove(login)
    click.echo(f"Removed {login}")


@account.command("list")
@db_option
def list_accounts(db: Path) -> None:
    """List the accounts."""
    known = _accounts(db).all().values()
    if not known:
        click.echo("No accounts yet; `regolario account add LOGIN` makes one")
        return
    echo_table(
        ["Login", "Name", "May"], [(a.login, a.name, "read" if a.read_only else "review") for a in known]
    )
