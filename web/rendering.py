"""The templates, and how they write values. Everything that they print is escaped."""

import re
from datetime import date
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from regolario.calc.figures import euros
from regolario.schema import CATALOGUE, TOPICS, format_euros, format_value
from regolario.web import values

# The library's messages name options of the commands; a page has fields instead.
_OPTIONS = {
    r"--clause or --quote|--clause": "“Clause” or “Words”",
    r"--effective(?: DATE)?": "“In force from”",
    r"--version-of(?: FUND)?": "“A version of”",
    r"--renamed": "“Renamed funds”",
    r"--new": "“A separate regulation”",
    r"--force": "“Not recognised as a regulation”",
    r"; allow more with --timeout|; `regolario funds` lists them|: use --as-of with.*": "",
    r"choose with --class": "choose one",
}
# They also give a term's name in brackets, which only a command needs.
_TERM_NAME = re.compile(r" \(([a-z_]+)(\)|, )")
_OPENS_WITH_FILE_NAME = re.compile(r"[^:,;']{1,200}\.[A-Za-z]{2,8}[: ]")


def sentence(message: object) -> str:
    """A message of the library as a page words it."""
    text = str(message)
    text = _TERM_NAME.sub(
        lambda found: found[0] if found[1] not in CATALOGUE else " (" * (found[2] == ", "), text
    )
    for option, field in _OPTIONS.items():
        text = re.sub(option, field, text)
    if not _OPENS_WITH_FILE_NAME.match(text):
        text = text[:1].upper() + text[1:]
    return text if text.endswith((".", "?", "…")) else f"{text}."


def day(value: date | str | None) -> str:
    if not value:
        return "undated"
    return format_value("effective_date", date.fromisoformat(value[:10]) if isinstance(value, str) else value)


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


# A folder of their own, since Datasette lets a plugin's templates replace its own of the same name.
TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates") / "regolario"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
TEMPLATES.globals.update(
    CATALOGUE=CATALOGUE, TOPICS=TOPICS, format_value=format_value, doubt=values.doubt, zip=zip
)
TEMPLATES.filters.update(
    citation=values.citation, clause_title=values.clause_title, value=values.value, tags=values.tags
)
TEMPLATES.filters.update(sentence=sentence, day=day, counted=counted, euros=euros, round_euros=format_euros)
