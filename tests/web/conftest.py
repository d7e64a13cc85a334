import shutil
from types import SimpleNamespace

import pytest
from web.browsing import Visitor

from regolario.corpus import DOCUMENTS
from regolario.db import Store
from regolario.extract.pipeline import read_regulation
from web import doubtful

SAMPLES = ("aurora.md", "elba.md", "elba-2026.docx", "langhe-2026.pdf")


@pytest.fixture(scope="session")
def stored(tmp_path_factory):
    """A database that no test changes, with the numbers of its documents and of some funds."""
    path = tmp_path_factory.mktemp("web") / "regolario.db"
    documents = {}
    with Store(path, create=True) as store:
        for name in SAMPLES:
            data = (DOCUMENTS / name).read_bytes()
            documents[name] = store.save(read_regulation(data, name), data, name).document_id
        saved = store.save(doubtful.regulation(), doubtful.MARKUP.encode(), doubtful.FILE_NAME)
        return SimpleNamespace(
            path=path,
            documents=documents,
            credito=store.fund_id("Aurora Credito Globale"),
            riserva=store.fund_id("Aurora Riserva Euro"),
            elba=store.fund_id("Elba Credito Selezione"),
            roverella=store.fund_id("Roverella"),
            doubtful=saved.fund_ids[0],
            doubtful_text=saved.document_id,
        )


@pytest.fixture(scope="session")
def visitor(stored):
    """Not signed in."""
    opened = Visitor(stored.path)
    yield opened
    opened.close()


@pytest.fixture
def db(stored, tmp_path):
    return shutil.copy(stored.path, tmp_path / "regolario.db")


@pytest.fixture
def open_site():
    """Starts Datasette with these files and options."""
    opened = []

    def start(*files, **options):
        opened.append(Visitor(*files, **options))
        return opened[-1]

    yield start
    for each in opened:
        each.close()


@pytest.fixture
def reviewer(db, open_site):
    return open_site(db).signed_in()
