"""Everything that follows from a regulation's readings and people's work, brought up to date."""

from collections.abc import Mapping

from regolario.db.sql import Sql
from regolario.db.summaries import summarise
from regolario.db.timeline import order_versions
from regolario.schema import Regulation


def derive(sql: Sql, regulation_id: int, fresh: Mapping[int, Regulation] | None = None) -> list[str]:
    """`fresh` holds the readings just written, by document. Returns warnings about them."""
    for document_id, regulation in (fresh or {}).items():
        summarise(sql, document_id, regulation)
    order_versions(sql, regulation_id)
    return []
