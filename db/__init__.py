"""The SQLite store: documents, versions, corrections and search."""

from regolario.db.errors import (
    Ambiguous,
    IdentityInDoubt,
    InvalidCorrection,
    NoDatabase,
    NotFound,
    StoreError,
)
from regolario.db.migrations import is_store
from regolario.db.records import FundEntry, FundVersion, Saved, StoredFile, Version
from regolario.db.store import Store

__all__ = [
    "Ambiguous",
    "FundEntry",
    "FundVersion",
    "IdentityInDoubt",
    "InvalidCorrection",
    "NoDatabase",
    "NotFound",
    "Saved",
    "Store",
    "StoreError",
    "StoredFile",
    "Version",
    "is_store",
]
