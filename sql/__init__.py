"""The store: a DuckDB file in a project folder, its migrations and its views."""
