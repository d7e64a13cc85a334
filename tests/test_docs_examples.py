"""Runs the examples of the README and the docs.

A page's `console` and `python` blocks run in order in a fresh folder that holds regolario.db (the
ingested corpus), corpus/ and examples/. Each line shown under a `$ regolario` command must be in its
output, whatever the white space; `...` stands for anything. `sh` blocks are not run.
"""

import re
import shlex
import shutil
import textwrap
from contextlib import chdir
from pathlib import Path

import pytest
from click.testing import CliRunner

from regolario.cli import main
from regolario.corpus import DOCUMENTS

ROOT = Path(__file__).resolve().parents[1]
BLOCK = re.compile(r"^( *)```(console|python)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
PAGES = [
    page
    for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))
    if BLOCK.search(page.read_text("utf-8"))
]


def is_shown(line, output):
    pieces = ("".join(piece.split()) for piece in line.split("..."))
    return re.search(".*?".join(map(re.escape, pieces)), "".join(output.split())) is not None


def run_command(command, shown):
    program, *arguments = shlex.split(command, comments=True)
    assert program == "regolario", f"$ {command}\nonly regolario runs in a console block; use an sh block"
    assert arguments[:1] != ["serve"] or "--help" in arguments, "a server never ends; use an sh block"
    target = None
    if arguments[-2:-1] == [">"]:
        *arguments, _, target = arguments
    result = CliRunner().invoke(main, arguments, prog_name=program, catch_exceptions=False)
    if target:
        Path(target).write_bytes(result.stdout_bytes)
    report = f"$ {command}\n{result.output}"
    must_fail = any(line.startswith("Error:") for line in shown)
    assert (result.exit_code != 0) == must_fail, f"exit status {result.exit_code} of\n{report}"
    missing = [line for line in shown if not is_shown(line, result.output)]
    assert not missing, "not in the output:\n" + "\n".join(missing) + f"\n\n{report}"


def run_console(block):
    before, *examples = re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.MULTILINE)
    assert not before.strip(), f"a console block starts with a command, not with: {before}"
    for example in examples:
        command, *shown = example.splitlines()
        run_command(command, shown)


def run_page(text, name):
    namespace = {"__name__": "__main__"}
    for found in BLOCK.finditer(text):
        block = textwrap.dedent(found[3])
        if found[2] == "console":
            run_console(block)
        else:
            # Padded so that a traceback gives the line of the page.
            exec(compile("\n" * text.count("\n", 0, found.start(3)) + block, name, "exec"), namespace)


@pytest.fixture(scope="module")
def starting_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("docs")
    shutil.copytree(DOCUMENTS, folder / "corpus")
    shutil.copytree(ROOT / "docs" / "examples", folder / "examples")
    with chdir(folder):
        run_command("regolario ingest corpus", [])
    return folder


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_of_a_page_run_as_shown(page, starting_folder, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(starting_folder, tmp_path / "reader"))
    run_page(page.read_text("utf-8"), str(page))


@pytest.mark.parametrize(
    ("block", "complaint"),
    [
        ("console\n$ regolario --help\nNo such words", "not in the output"),
        ("console\n$ regolario terms absent.pdf", "exit status 1"),
        ("console\n$ regolario --help\nError: ...", "exit status 0"),
        ("console\n$ ls", "only regolario"),
        ("python\nassert 1 == 2, 'stale figure'", "stale figure"),
    ],
)
def test_a_stale_example_fails(block, complaint):
    with pytest.raises(AssertionError, match=complaint):
        run_page(f"Text.\n\n```{block}\n```\n", "page.md")
