"""Writes the pages that come from the code, commands.md and terms.md: `python docs/generate.py`."""

import inspect
from collections.abc import Iterator
from pathlib import Path

import click
from click.testing import CliRunner

from regolario.cli import SECTIONS, main

_INTRODUCTION = """\
# Commands

Results go to standard output; progress, warnings and errors go to standard error. A refusal is one line
and exit status 1; a wrong option is status 2. `regolario --version` prints the release, and
`regolario COMMAND --help` what stands here. `python docs/generate.py` writes this page from the commands'
definitions."""

# The pages that explain each section's commands.
_TOPIC_PAGES = {
    "Read one file": ("checks", "formats"),
    "Keep a database": ("database", "exports"),
    "Amend and correct": ("versions", "amendments"),
    "Serve the pages": ("serving", "guide"),
    "Price orders and plans": ("calculations",),
    "Work out fees and limits": ("calculations",),
    "Develop": ("terms", "checks", "api"),
}
# An option that this many commands take is described once.
_SHARED_BY = 5

Option = tuple[str, str]


def commands_under(parent: click.Context, name: str) -> Iterator[click.Context]:
    """The command, then its own subcommands."""
    assert isinstance(parent.command, click.Group)
    command = parent.command.get_command(parent, name)
    assert command
    context = click.Context(command, parent, name)
    yield context
    for inner in command.list_commands(context) if isinstance(command, click.Group) else ():
        yield from commands_under(context, inner)


def _options(context: click.Context) -> list[Option]:
    options = (param for param in context.command.params if isinstance(param, click.Option))
    return list(filter(None, (option.get_help_record(context) for option in options)))


def _table(options: list[Option]) -> str:
    rows = [
        " | ".join(" ".join(cell.split()).replace("|", r"\|") for cell in (f"`{names}`", meaning))
        for names, meaning in options
    ]
    return "\n".join(f"| {row} |" for row in ("option | meaning", "--- | ---", *rows))


def _description(command: click.Command) -> Iterator[str]:
    for paragraph in inspect.cleandoc(command.help or "").partition("\f")[0].split("\n\n"):
        verbatim = paragraph.startswith("\b")
        yield f"```{paragraph[1:]}\n```" if verbatim else paragraph


def _entry(context: click.Context, shared: list[Option]) -> Iterator[str]:
    pieces = [piece for piece in context.command.collect_usage_pieces(context) if piece != "[OPTIONS]"]
    yield f"### {' '.join([context.command_path.removeprefix('regolario '), *pieces])}"
    yield from _description(context.command)
    options = _options(context)
    if own := [option for option in options if option not in shared]:
        yield _table(own)
    if common := [f"`{names.split()[0]}`" for names, meaning in options if (names, meaning) in shared]:
        yield f"Shared options: {', '.join(common)}."


def _commands_page() -> Iterator[str]:
    root = click.Context(main, info_name="regolario")
    contexts = {
        title: [context for name in section for context in commands_under(root, name)]
        for title, section in SECTIONS.items()
    }
    every = [option for section in contexts.values() for context in section for option in _options(context)]
    shared = [option for option in dict.fromkeys(every) if every.count(option) >= _SHARED_BY]
    yield _INTRODUCTION
    yield "## Shared options"
    yield _table(shared)
    for title, section in contexts.items():
        yield f"## {title}"
        yield f"See {', '.join(f'[{page}]({page}.md)' for page in _TOPIC_PAGES[title])}."
        for context in section:
            yield from _entry(context, shared)


def pages() -> dict[str, str]:
    terms = CliRunner().invoke(main, ["schema", "--markdown"], catch_exceptions=False).stdout
    return {"commands.md": "\n\n".join(_commands_page()) + "\n", "terms.md": terms}


if __name__ == "__main__":
    for page, text in pages().items():
        Path(__file__).with_name(page).write_text(text, encoding="utf-8", newline="\n")
