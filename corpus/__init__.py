"""Fictional, model-written sample regulations with model-labelled keys."""

from pathlib import Path

DOCUMENTS = Path(__file__).parent / "documents"
