"""The amendment between two stored versions."""

from dataclasses import replace
from datetime import date

from regolario.calc.amendment import Amendment, Sample, assess_amendment
from regolario.db import Store, StoreError, Version
from regolario.schema.diff import diff_regulations


def version_label(version: Version) -> str:
    return f"{version.file_name} (version {version.number})"


def stored_amendment(
    store: Store,
    old_document_id: int,
    new_document_id: int,
    *,
    published: date | None = None,
    sample: Sample | None = None,
) -> Amendment:
    """With corrections applied, and funds and dates as the store has them."""
    old, new = store.version(old_document_id), store.version(new_document_id)
    if old.regulation_id != new.regulation_id:
        raise StoreError(f"{old.file_name} and {new.file_name} are not versions of one regulation")
    diff = diff_regulations(
        store.load(old_document_id),
        store.load(new_document_id),
        fund_ids=(store.fund_ids(old_document_id), store.fund_ids(new_document_id)),
    )
    old_day, new_day = (None if v.date_source == "approval" else v.effective_date for v in (old, new))
    diff = replace(diff, old_date=old_day, new_date=new_day)
    return assess_amendment(diff, published=published, sample=sample)
