"""What a user installs. CI goes on to install the wheel and use it: see .ci/check_installed.py."""

import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from importlib.metadata import packages_distributions
from pathlib import Path

from test_imports import ROOT, imported_modules

SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
FOLDERS = SETTINGS["tool"]["setuptools"]["package-dir"]


def test_the_wheel_holds_every_source_file_and_nothing_else(tmp_path):
    source = tmp_path / "source"
    expected = set()
    for package, folder in FOLDERS.items():
        copy = shutil.copytree(
            ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__", ".*")
        )
        files = (path.relative_to(copy) for path in copy.rglob("*") if path.is_file())
        expected |= {Path(*package.split("."), file).as_posix() for file in files}
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, source]
    result = subprocess.run(build, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert {name for name in wheel.namelist() if ".dist-info/" not in name} == expected


def normalised(requirement):
    return re.sub("[_.]", "-", re.match(r"[\w.-]+", requirement)[0]).lower()


def test_every_library_that_the_source_imports_is_a_declared_dependency():
    """Only developers train the classifier, so that module may use their tools."""
    for_users = set(map(normalised, SETTINGS["project"]["dependencies"]))
    for_developers = for_users | set(map(normalised, SETTINGS["project"]["optional-dependencies"]["dev"]))
    distributions = packages_distributions()
    undeclared = set()
    for folder in FOLDERS.values():
        for path, module in imported_modules(folder):
            library = module.split(".")[0]
            declared = for_developers if path.name == "training.py" else for_users
            if declared.isdisjoint(map(normalised, distributions.get(library, ()))):
                undeclared.add(library)
    assert undeclared - sys.stdlib_module_names == {"regolario"}
