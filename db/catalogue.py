"""The term catalogue as the database shows it. It only grows, so a new term needs no migration."""

from regolario.db.sql import Sql
from regolario.schema import CATALOGUE, TermSpec, Unit

SUMMARISED = {name: spec for name, spec in CATALOGUE.items() if not spec.detail}

_WORDED = (Unit.DATE, Unit.TIME, Unit.CHOICE, Unit.TEXT)
_WHOLE = (Unit.DAYS, Unit.MONTHS, Unit.NUMBER, Unit.FLAG)


def column_type(spec: TermSpec) -> type:
    if spec.is_list or spec.unit in _WORDED:
        return str
    return int if spec.unit in _WHOLE else float


def publish_catalogue(sql: Sql) -> None:
    described = {
        (name, spec.label, spec.label_it, spec.topic, spec.unit.value, spec.meaning)
        for name, spec in CATALOGUE.items()
    }
    for row in sorted(described - set(map(tuple, sql.rows("SELECT * FROM term_catalogue")))):
        sql.run(
            "INSERT INTO term_catalogue VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (term) DO UPDATE SET "
            "(label, label_it, topic, unit, meaning) = (?, ?, ?, ?, ?)",
            (*row, *row[1:]),
        )
    present = set(sql.column("SELECT name FROM pragma_table_info('class_summaries')"))
    if missing := [spec for name, spec in SUMMARISED.items() if name not in present]:
        from sqlite_utils import Database

        table = Database(sql.connection, execute_plugins=False).table("class_summaries")
        for spec in missing:
            table.add_column(spec.name, column_type(spec))
