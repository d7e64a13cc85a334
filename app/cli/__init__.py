"""The command line. Each command's module is imported only when it is used."""

from importlib import import_module
from typing import Any

import click

# Section of the help -> command -> its module in this package and its line in the help.
# The function has the command's name. The lines stand here so that --help imports no command.
SECTIONS = {
    "Read one file": {
        "terms": ("reading", "List a regulation's terms, each with its clause."),
        "check": ("reading", "Find faults in the drafting."),
    },
    "Keep a database": {
        "ingest": ("ingestion", "Read files or folders into the database."),
        "funds": ("browsing", "List the stored funds."),
        "show": ("browsing", "Show a fund's terms."),
        "compare": ("comparison", "Set funds side by side, and export them."),
        "remove": ("browsing", "Remove a document ingested by mistake."),
        "reextract": ("ingestion", "Read the stored documents again."),
    },
    "Amend and correct": {
        "versions": ("browsing", "List the versions of a regulation."),
        "diff": ("amendment", "Show what an amendment changes, and its effect."),
        "correct": ("correcting", "Confirm, correct or supply a term."),
        "corrections": ("correcting", "List, export and import corrections."),
    },
    "Serve the pages": {
        "serve": ("serving", "Open the database in the browser."),
        "account": ("serving", "Manage who may sign in."),
    },
    "Price orders and plans": {
        "subscribe": ("orders", "Price a subscription."),
        "redeem": ("orders", "Price a redemption."),
        "switch": ("orders", "Price a switch to another fund or class."),
        "plan": ("plans", "Run a savings plan (PAC)."),
        "withdraw": ("plans", "Run scheduled redemptions."),
        "rebalance": ("plans", "Run threshold rebalancing."),
    },
    "Work out fees and limits": {
        "simulate": ("simulation", "Run a share class day by day."),
        "fees": ("simulation", "Work out a year's recurring fees."),
        "performance-fee": ("simulation", "Work out the performance fee of one period."),
        "coupon": ("simulation", "Work out the coupon of a financial year."),
        "cost": ("simulation", "Compare what holding each fund costs."),
        "comply": ("compliance", "Check a portfolio against the fund's limits."),
        "nav-error": ("compliance", "Judge an error in the unit value."),
    },
    "Develop": {
        "schema": ("catalogue", "Print the JSON Schema, or the catalogue of terms."),
        "evaluate": ("evaluation", "Score the extraction against answer keys."),
    },
}
_MODULES = {name: module for section in SECTIONS.values() for name, (module, _) in section.items()}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        module = import_module(f"{__name__}.{_MODULES[cmd_name]}")
        command: click.Command = getattr(module, cmd_name.replace("-", "_"))
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, _MODULES))
        for title, section in SECTIONS.items():
            with formatter.section(title):
                formatter.write_dl([(name.ljust(width), line) for name, (_, line) in section.items()])

    def invoke(self, ctx: click.Context) -> Any:
        from regolario.schema import RegolarioError

        try:
            return super().invoke(ctx)
        except RegolarioError as error:
            from regolario.cli.common import one_line

            raise click.ClickException(one_line(error)) from error


@click.group(
    "regolario",
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Run regolario COMMAND --help for a command's options.",
)
@click.version_option(package_name="regolario")
def main() -> None:
    """Read Italian fund regulations, browse their terms and execute them."""
