"""The command line. Each command's module is imported only when it is used."""

from importlib import import_module
from typing import Any

import click

from regolario.schema.errors import RegolarioError

# Command name -> module in this package; the function has the command's name.
COMMANDS = {
    "terms": "reading",
    "check": "reading",
    "schema": "reading",
    "evaluate": "evaluation",
    "ingest": "ingestion",
    "reextract": "ingestion",
    "funds": "browsing",
    "show": "browsing",
    "versions": "browsing",
    "remove": "browsing",
    "correct": "correcting",
    "corrections": "correcting",
    "compare": "comparison",
    "diff": "amendment",
    "serve": "serving",
    "account": "serving",
    "subscribe": "orders",
    "redeem": "orders",
    "switch": "orders",
    "plan": "plans",
    "withdraw": "plans",
    "rebalance": "plans",
    "simulate": "simulation",
    "fees": "simulation",
    "performance-fee": "simulation",
    "coupon": "simulation",
    "cost": "simulation",
    "comply": "compliance",
    "nav-error": "compliance",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = import_module(f"{__name__}.{COMMANDS[cmd_name]}")
        command: click.Command = getattr(module, cmd_name.replace("-", "_"))
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except RegolarioError as error:
            raise click.ClickException(str(error)) from error


@click.group(cls=_Commands)
@click.version_option(package_name="regolario")
def main() -> None:
    """Read Italian fund regulations, browse their terms and execute them."""
