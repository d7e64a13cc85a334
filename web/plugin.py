"""The Datasette hooks."""
