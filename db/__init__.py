"""The SQLite store: documents, versions, corrections and search."""

from regolario.db.changes import TermChange
from regolario.db.corrections import Correction
from regolario.db.errors import (
    Ambiguous,
    IdentityInDoubt,
    InvalidCorrection,
    NoDatabase,
    NotFound,
    StoreError,
)
from regolario.db.exchange import Imported
from regolario.db.migrations import is_store
from regolario.db.records import FundEntry, FundVersion, Saved, StoredFile, Version
from regolario.db.review import ReviewCount, ReviewItem
from regolario.db.search import SearchHit, SearchResults, Segment
from regolario.db.store import Store

__all__ = [
    "Ambiguous",
    "Correction",
    "FundEntry",
    "FundVersion",
    "IdentityInDoubt",
    "Imported",
    "InvalidCorrection",
    "NoDatabase",
    "NotFound",
    "ReviewCount",
    "ReviewItem",
    "Saved",
    "SearchHit",
    "SearchResults",
    "Segment",
    "Store",
    "StoreError",
    "StoredFile",
    "TermChange",
    "Version",
    "is_store",
]
