"""The clause tree of a document."""
