"""The docs' links lead somewhere, and the generated pages are up to date and complete."""

import re
import runpy
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import click
import pytest

from regolario.cli import main
from regolario.schema import CATALOGUE

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]


@pytest.fixture(scope="module")
def generator():
    return runpy.run_path(str(DOCS / "generate.py"))


def prose(page):
    return re.sub(r"^ *```.*?^ *```$", "", page.read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    targets = re.findall(r"\]\(([^)\s]+)", re.sub(r"`[^`\n]*`", "", prose(page)))
    return [unquote(target) for target in targets if not re.match(r"\w+:", target)]


def resolves(link, page):
    path, _, anchor = link.partition("#")
    target = (page.parent / path).resolve() if path else page
    if not target.exists() or not target.is_relative_to(ROOT):
        return False
    return not anchor or target.suffix != ".md" or anchor in anchors(target)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_relative_links_resolve(page):
    assert [link for link in links(page) if not resolves(link, page)] == []


def test_every_page_is_linked_from_another():
    linked = {(page.parent / link.partition("#")[0]).resolve() for page in PAGES for link in links(page)}
    assert [page.name for page in PAGES[1:] if page not in linked] == []


@pytest.mark.parametrize("name", ["commands.md", "terms.md"])
def test_a_generated_page_is_up_to_date(generator, name):
    assert (DOCS / name).read_text("utf-8") == generator["pages"]()[name], "run python docs/generate.py"


def test_every_term_is_documented():
    assert re.findall(r"^\| `(\w+)`", prose(DOCS / "terms.md"), re.MULTILINE) == list(CATALOGUE)


def test_every_command_and_option_is_documented(generator):
    entries = re.split(r"^### ", (DOCS / "commands.md").read_text("utf-8"), flags=re.MULTILINE)[1:]
    root = click.Context(main, info_name="regolario")
    contexts = [c for name in main.list_commands(root) for c in generator["commands_under"](root, name)]
    undocumented = []
    for context, entry in zip(contexts, entries, strict=True):
        assert f"regolario {entry}".startswith(context.command_path)
        if not context.command.help:
            undocumented.append(context.command_path)
        for option in context.command.params:
            if isinstance(option, click.Option) and not (option.help and option.opts[0] in entry):
                undocumented.append(f"{context.command_path} {option.opts[0]}")
    assert undocumented == []


def test_help_lists_the_commands_without_importing_them():
    script = (
        "import sys; from regolario.cli import main; main(['--help'], standalone_mode=False);"
        "print([name for name in sys.modules if name.startswith('regolario.cli.')])"
    )
    lines = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert re.findall(r"^  ([a-z-]+)  ", lines, re.MULTILINE)[1:] == main.list_commands(click.Context(main))
    assert lines.endswith("[]\n")
