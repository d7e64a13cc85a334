"""The doors to the Word and Excel writers, whose libraries are slow to import."""

from regolario.calc.amendment import Amendment
from regolario.web.exports.comparison import Comparison

DOCX_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def comparison_xlsx(comparison: Comparison) -> bytes:
    """A workbook: the classes side by side, each value's clause and quote, and the versions used."""
    from regolario.web.exports.workbook import write_workbook

    return write_workbook(comparison)


def amendment_memo(amendment: Amendment, *, old_name: str = "", new_name: str = "") -> bytes:
    """A Word memo of the whole amendment. The names say which files or versions were compared."""
    from regolario.web.exports.memo import write_memo

    return write_memo(amendment, old_name, new_name)
