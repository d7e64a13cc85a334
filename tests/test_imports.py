"""The layers import upward only, and commands that extract nothing stay clear of the slow libraries."""

import ast
import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from regolario.cli import SECTIONS
from regolario.corpus import DOCUMENTS
from regolario.ingestion import ingest

ROOT = Path(__file__).resolve().parents[1]

# Each layer and those that it may import; app/ wires them all together.
LAYERS = {
    "schema": set(),
    "extract": {"schema"},
    "calc": {"schema"},
    "db": {"schema"},
    "web": {"schema", "extract", "calc", "db"},
    "corpus": set(),
}
EXTRACTING_LIBRARIES = {"spacy", "pdfplumber", "pdfminer", "pypdfium2"}


def imported_modules(folder):
    """Every import, those inside functions too."""
    for path in sorted((ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                yield from ((path, f"{node.module}.{alias.name}") for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_those_below_it(layer):
    allowed = tuple(f"regolario.{name}." for name in (layer, *LAYERS[layer]))
    modules = list(imported_modules(layer))
    assert modules
    assert [
        f"{path.relative_to(ROOT)}: {module}"
        for path, module in modules
        if module.split(".")[0] == "regolario" and not f"{module}.".startswith(allowed)
    ] == []


@pytest.mark.parametrize("folder", ["app", *LAYERS])
def test_no_folder_is_imported_by_its_bare_name(folder):
    """That works in the checkout, and nowhere else."""
    bare = {"app", "tests", "benchmarks", *LAYERS}
    assert [(path, name) for path, name in imported_modules(folder) if name.split(".")[0] in bare] == []


FUND = "'Aurora Equilibrio' --class A"
ORDER = f"{FUND} --received 2026-06-03T10:00 --nav 10"
LIGHT_COMMANDS = [
    *(f"{command} --help" for section in SECTIONS.values() for command in section),
    "ingest aurora.md",
    "funds",
    f"show {FUND} --all",
    "versions 'Elba Piccole Imprese'",
    "compare 'Aurora Equilibrio' 'Elba Piccole Imprese'",
    "diff 'Elba Piccole Imprese'",
    f"correct {FUND} management_fee_pct 1,4 --by Legal",
    "corrections export corrections.json",
    "corrections import corrections.json",
    f"subscribe {ORDER} --amount 5000",
    f"redeem {ORDER} --units 10",
    "cost 'Aurora Riserva Euro' --amount 1000000 --years 1 --return 3",
    "schema",
    "remove aurora.md",
]
PAGES = ["/", "/fund/1", "/compare?fund=1&fund=2", "/search?q=commissione", "/review"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("imports")
    files = [shutil.copy(DOCUMENTS / name, folder) for name in ("elba.md", "elba-2026.docx", "aurora.md")]
    assert not any(result.error for result in ingest(files, db=folder / "regolario.db", jobs=1))
    return folder


def libraries_imported_by(script, argument, folder):
    script = f"import json, sys\n{script}\nprint(json.dumps(list(sys.modules)))"
    command = [sys.executable, "-c", script, json.dumps(argument)]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return EXTRACTING_LIBRARIES.intersection(json.loads(result.stdout.splitlines()[-1]))


RUN_COMMANDS = """
from regolario.cli import main
for arguments in json.loads(sys.argv[1]):
    assert not main(arguments, standalone_mode=False), arguments
"""
FETCH_PAGES = """
import asyncio
from datasette.app import Datasette
async def fetch(client):
    for path in json.loads(sys.argv[1]):
        assert (await client.get(path)).status_code == 200, path
asyncio.run(fetch(Datasette(["regolario.db"]).client))
"""


def test_commands_that_extract_nothing_import_no_extracting_library(folder):
    assert libraries_imported_by(RUN_COMMANDS, list(map(shlex.split, LIGHT_COMMANDS)), folder) == set()


def test_nor_do_the_pages(folder):
    assert libraries_imported_by(FETCH_PAGES, PAGES, folder) == set()


def test_reading_a_text_imports_no_pdf_library(folder):
    assert libraries_imported_by(RUN_COMMANDS, [["terms", "elba.md"]], folder) == {"spacy"}
