"""The amendment between two stored versions."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from regolario.calc.amendment import Amendment, Sample, assess_amendment
from regolario.db import NotFound, Store, StoreError, Version
from regolario.db.timeline import in_force
from regolario.schema.diff import diff_regulations
from regolario.schema.typed import parse_date


def version_label(version: Version) -> str:
    return f"{version.file_name} (version {version.number})"


def _pick(versions: Sequence[Version], wanted: int | date | str, warnings: list[str]) -> Version:
    if isinstance(wanted, str):
        wanted = int(wanted) if wanted.isdecimal() and len(wanted) <= 4 else parse_date(wanted)
    if isinstance(wanted, date):
        if wanted < (versions[0].effective_date or wanted):
            warnings.append(f"{wanted} is before the first version, which is used")
        return in_force(versions, wanted)
    if not 1 <= wanted <= len(versions):
        raise NotFound(f"there is no version {wanted}: the latest is {versions[-1]}")
    return versions[wanted - 1]


def versions_to_compare(
    store: Store, fund: str | int, since: int | date | str | None, until: int | date | str | None
) -> tuple[Version, Version, list[str]]:
    """Each by number, or as in force on a day; by default the latest and the one before. Then warnings."""
    versions = store.versions(fund)
    warnings: list[str] = []
    new = versions[-1] if until is None else _pick(versions, until, warnings)
    if since is not None:
        return _pick(versions, since, warnings), new, warnings
    if new.number == 1:
        raise NotFound(f"no version of {new.title} is stored before {new.file_name}; ingest another first")
    return versions[new.number - 2], new, warnings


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
