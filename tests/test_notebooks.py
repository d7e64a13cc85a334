import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import regolario

NOTEBOOKS = sorted((Path(__file__).resolve().parents[1] / "notebooks").glob("*.ipynb"))


@pytest.fixture(params=NOTEBOOKS, ids=lambda path: path.stem)
def notebook(request):
    return nbformat.read(request.param, as_version=4)


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", ())]


def test_it_is_kept_without_outputs_and_uses_the_public_api_only(notebook):
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    assert outputs(notebook) == []
    assert set(re.findall(r"\bregolario\.(\w+)(?!\w|\")", code)) <= set(regolario.__all__)
    assert not re.search(r"from regolario|\._", code)


def test_it_runs_cleanly_and_draws(notebook, tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    assert any("image/png" in output.get("data", {}) for output in outputs(notebook))
    assert [output.text for output in outputs(notebook) if "Warning" in output.get("text", "")] == []
