"""A researcher's own SQL: one statement, read-only."""

import duckdb
import pyarrow as pa

from hibi.errors import RefusedError
from hibi.sql.project import Project

READING_TYPES = ("SELECT", "EXPLAIN", "MULTI")  # A PIVOT is a MULTI


def run_statement(project: Project, statement: str) -> pa.Table:
    """The connection is read-only and shut off from files; these checks only word the refusal."""
    try:
        with project.reading() as connection:
            parts = connection.extract_statements(statement)
            if len(parts) != 1:
                raise RefusedError(f"Give one statement; this is {len(parts)}.")
            if parts[0].type.name not in READING_TYPES:
                raise RefusedError(
                    "Only queries can be run here. Change data with `hibi import` or `hibi undo`."
                )
            return connection.sql(statement).to_arrow_table()
    except duckdb.Error as error:
        raise RefusedError(str(error)) from None
