"""Many files into the database, each read in a worker process so that none can stop the rest."""

from regolario.ingestion.batch import FileResult, ingest
from regolario.ingestion.rereading import Rereading, reextract

__all__ = ["FileResult", "Rereading", "ingest", "reextract"]
