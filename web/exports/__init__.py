"""Comparisons and amendments as tables, spreadsheets and Word memos. Datasette is not needed."""

from regolario.web.exports.choosing import named_columns, stored_columns
from regolario.web.exports.comparison import Cell, Column, Comparison, TermRow, columns_of, compare_classes
from regolario.web.exports.delimited import comparison_csv, openfunds_csv
from regolario.web.exports.office import DOCX_TYPE, XLSX_TYPE, amendment_memo, comparison_xlsx
from regolario.web.exports.versions import stored_amendment, version_label, versions_to_compare

__all__ = [
    "DOCX_TYPE",
    "XLSX_TYPE",
    "Cell",
    "Column",
    "Comparison",
    "TermRow",
    "amendment_memo",
    "columns_of",
    "compare_classes",
    "comparison_csv",
    "comparison_xlsx",
    "named_columns",
    "openfunds_csv",
    "stored_amendment",
    "stored_columns",
    "version_label",
    "versions_to_compare",
]
