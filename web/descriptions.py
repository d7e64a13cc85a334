"""What Datasette's own pages say of the store's tables and columns."""

from typing import Any, NamedTuple

from markupsafe import Markup

from regolario.db.catalogue import SUMMARISED
from regolario.web.site import Site


class Table(NamedTuple):
    title: str
    description: str
    facets: tuple[str, ...] = ()


TABLES = {
    "classes_in_force": Table(
        "Classes in force",
        "One row for each share class in force today and a column for each main term, with corrections "
        "applied. An empty cell was not found or is in conflict; a charge that is not made counts as zero.",
        ("fund_kind", "income", "nav_frequency", "performance_fee_model", "manager", "depositary"),
    ),
    "terms_in_force": Table(
        "Terms in force",
        "One row for each class and term found, with its clause and words. A term not found has no row.",
    ),
    "entry_fee_bands": Table("Entry-fee bands", "The scale of each class's entry fee, in every version."),
    "exit_fee_periods": Table("Exit-fee periods", "The scale of each class's exit fee, in every version."),
    "regulations": Table(
        "Regulations", "Each regulation, whatever the number of its versions.", ("manager",)
    ),
    "versions": Table(
        "Versions", "The successive texts of each regulation, with their dates.", ("date_source",)
    ),
    "documents": Table("Documents", "The files that were read.", ("manager",)),
    "funds": Table("Funds", "Each fund under its latest name; it keeps its number from version to version."),
    "share_classes": Table("Share classes", "The classes of each fund, in every version."),
    "clauses": Table("Clauses", "The text of every document, clause by clause.", ("topic",)),
    "findings": Table("Findings", "Conflicts, unread figures and drafting faults.", ("kind", "status")),
    "corrections": Table(
        "Corrections", "The log of what people confirmed, corrected and supplied.", ("action", "reviewer")
    ),
    "dismissals": Table("Dismissals", "The log of findings set aside and reopened.", ("action", "reviewer")),
    "term_catalogue": Table("Catalogue of terms", "Each term's labels, unit and meaning.", ("topic", "unit")),
}
_VIEWS = {
    "versions_in_force": "The version of each regulation that applies today.",
    "class_terms": "The terms of every version, with corrections in place of the readings that they replace.",
}
_HIDDEN = {
    "terms": "The machine's readings, without corrections.",
    "evidence": "The words from which values and findings come, with their place in the text.",
    "conflicting_readings": "The rival values of each term in conflict.",
    "finding_evidence": "The words to which each finding points.",
    "fund_listings": "Each fund as one document names it.",
    "fund_names": "The names, former names and short names of funds.",
    "class_summaries": "The main terms of each class, in every version.",
    "correction_effects": "Where each correction applies, or needs review.",
    "document_signatures": "What tells a copy, a version and another regulation apart.",
    "original_files": "The files as they were given.",
}
# The part before the dash heads the column on the page.
_CLASS_COLUMNS = {
    "fund": "Fund · Fondo",
    "share_class": "Class · Classe",
    "fund_id": "Fund no.",
    "document_id": "Document no.",
}
_WIDE_COLUMNS = {
    **_CLASS_COLUMNS,
    "version": "Version · Versione",
    "in_force_from": "Version in force from · In vigore dal",
    "share_class_id": "Class no.",
    "regulation_id": "Regulation no.",
    "reviewed_terms": "Reviewed by a person — Terms that were confirmed, corrected or supplied.",
    "conflicting_terms": "In conflict — Terms to which the text gives more than one value.",
    "ocr_terms": "Read by OCR — Terms from scanned pages that nobody has confirmed.",
    "highest_entry_fee_pct": "Highest entry fee · Commissione di sottoscrizione massima",
    "highest_exit_fee_pct": "Highest exit fee · Commissione di rimborso massima",
    **{name: f"{spec.label} · {spec.label_it} — {spec.meaning}" for name, spec in SUMMARISED.items()},
}
_LONG_COLUMNS = {
    **_CLASS_COLUMNS,
    "label": "Term",
    "label_it": "Voce",
    "shown": "Value · Valore",
    "state": "State — Stated, stated as not applying, or in conflict; not found where a person says so.",
    "clause": "Clause · Clausola",
    "page": "Page · Pagina",
    "quote": "Words · Testo",
    "ocr": "Read by OCR",
    "reviewer": "Reviewed by",
    "term": "Name in the catalogue",
    "value": "Exact value — As text, for programs.",
    "number": "Number — For sorting and filtering; the largest, for a list.",
    "clause_position": "Clause no.",
}


def of_database(site: Site) -> dict[str, Any]:
    """Built anew each time, since Datasette merges the owner's metadata into it."""
    tables: dict[str, dict[str, Any]] = {
        **{name: {"description": text, "hidden": True} for name, text in _HIDDEN.items()},
        **{name: {"description": text} for name, text in _VIEWS.items()},
        **{
            name: {"title": table.title, "description": table.description, "facets": list(table.facets)}
            for name, table in TABLES.items()
        },
    }
    tables["classes_in_force"] |= {"columns": dict(_WIDE_COLUMNS), "size": 50}
    tables["terms_in_force"] |= {"columns": dict(_LONG_COLUMNS)}
    tables["regulations"]["label_column"] = "title"
    about = Markup(
        'Fund regulations, as read by Regolario. The <a href="{}">workbench</a> shows them fund by fund.'
    )
    return {"description_html": about.format(site.url()), "tables": tables}
