"""The Datasette plugin and the exports."""
