from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of real regulations, which are other people's text and so not in the project."""
    if not (SHARED / "real").is_dir():
        pytest.skip("the real regulations are not beside this checkout")
    return SHARED
