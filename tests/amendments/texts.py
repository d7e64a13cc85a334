"""The corpus's amended pairs, and amendments made on the spot. Each text is read once."""

from functools import cache

from click.testing import CliRunner

from regolario.calc.amendment import assess_amendment
from regolario.cli import main
from regolario.corpus import DOCUMENTS
from regolario.db import Store
from regolario.extract.pipeline import read_regulation
from regolario.schema.diff import diff_regulations

PAIRS = {
    "iseo": ("iseo.txt", "iseo-2026.txt"),
    "elba": ("elba.md", "elba-2026.docx"),
    "langhe": ("langhe.md", "langhe-2026.pdf"),
}


@cache
def regulation(name, folder=DOCUMENTS):
    return read_regulation((folder / name).read_bytes(), name)


def edited(name, replacements, folder=DOCUMENTS):
    text = (folder / name).read_text("utf-8")
    for old, new in replacements.items():
        assert old in text, old
        text = text.replace(old, new)
    return text


def amended(name, replacements, folder=DOCUMENTS):
    return read_regulation(edited(name, replacements, folder).encode(), name)


def amendment(name, replacements, folder=DOCUMENTS, **options):
    new = amended(name, replacements, folder)
    return assess_amendment(diff_regulations(regulation(name, folder), new), **options)


@cache
def pair_diff(pair):
    return diff_regulations(*map(regulation, PAIRS[pair]))


def stored(path, *names):
    with Store(path, create=True) as store:
        for name in names:
            store.save(regulation(name), (DOCUMENTS / name).read_bytes(), name)
    return path


def effect_of(assessed, term):
    return next(effect for effect in assessed.effects if effect.change.term == term)


def marked(clause):
    marks = {"kept": "{}", "deleted": "[-{}-]", "inserted": "[+{}+]"}
    return "".join(marks[kind].format(text) for kind, text in clause.segments)


def run(*arguments, fails=False):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert bool(result.exit_code) == fails, result.output
    return result
