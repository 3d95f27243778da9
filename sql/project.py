"""A project folder, and the gate through which every connection to its database passes.

A process that holds a DuckDB file blocks all writers, so connections are short and take turns
behind a reader/writer lock on a side file.
"""

import hashlib
import os
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd
from duckdb import DuckDBPyConnection
from filelock import FileLock, ReadWriteLock, Timeout

from hibi.errors import RefusedError
from hibi.sql import schema

Parameters = Sequence[Any] | Mapping[str, Any]

DATABASE_NAME = "hibi.duckdb"
LONGEST_WAIT_S = 120
# Queries see the project and nothing else on the machine.
SETTINGS: dict[str, Any] = {
    "enable_external_access": False,
    "autoinstall_known_extensions": False,
}


class Project:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.database = folder / DATABASE_NAME

    @property
    def exists(self) -> bool:
        return self.database.is_file()

    @contextmanager
    def reading(self) -> Iterator[DuckDBPyConnection]:
        self._require()
        with self._connection(writes=False) as connection:
            if self._is_current(connection):
                yield connection
                return
        with self.writing():
            pass
        with self._connection(writes=False) as connection:
            yield connection

    @contextmanager
    def writing(
        self, *, commits: bool = True, creates: bool = False
    ) -> Iterator[DuckDBPyConnection]:
        """One transaction, which an exception rolls back."""
        if not creates:
            self._require()
        with self._connection(writes=True) as connection:
            connection.begin()
            if not self._is_current(connection):
                schema.upgrade(connection)
            yield connection
            if commits:
                connection.commit()

    def query(self, statement: str, parameters: Parameters = ()) -> pd.DataFrame:
        with self.reading() as connection:
            return connection.execute(statement, parameters).df()

    def revision(self) -> tuple[int, ...]:
        """Changes whenever the data does. Opening the file here would drop DuckDB's lock."""
        marks: list[int] = []
        for path in (self.database, self.folder / f"{DATABASE_NAME}.wal"):
            with suppress(FileNotFoundError):
                status = path.stat()
                marks += (status.st_mtime_ns, status.st_size)
        return tuple(marks)

    def original(self, sha256: str) -> Path:
        """Where an imported file is kept."""
        return self.folder / "originals" / sha256[:2] / sha256

    def keep_original(self, content: bytes) -> None:
        path = self.original(hashlib.sha256(content).hexdigest())
        if path.exists():
            return
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as aside:
            aside.write(content)
            aside.flush()
            os.fsync(aside.fileno())
        Path(aside.name).replace(path)

    @contextmanager
    def turn(self, *, writes: bool) -> Iterator[None]:
        """Wait for the gate. Everyone passes one turnstile, so readers cannot starve a writer."""
        gate = ReadWriteLock(self.folder / "gate.lock", LONGEST_WAIT_S, is_singleton=False)
        with ExitStack() as held:
            held.callback(gate.close)
            try:
                with FileLock(self.folder / "turnstile.lock", LONGEST_WAIT_S):
                    held.enter_context(gate.write_lock() if writes else gate.read_lock())
            except Timeout:
                raise RefusedError(
                    f"{self.folder} has been busy for {LONGEST_WAIT_S} s. Try again when the "
                    "other import or query has ended."
                ) from None
            yield

    @contextmanager
    def _connection(self, *, writes: bool) -> Iterator[DuckDBPyConnection]:
        with self.turn(writes=writes):
            try:
                connection = duckdb.connect(self.database, read_only=not writes, config=SETTINGS)
            except (duckdb.IOException, duckdb.ConnectionException) as error:
                raise RefusedError(
                    f"{self.database} cannot be opened. If another program has it open, such as a "
                    f"notebook or a SQL client, close it there. DuckDB says: {error}"
                ) from None
            with connection:
                yield connection

    def _require(self) -> None:
        if not self.exists:
            raise RefusedError(
                f"There is no project in {self.folder}. Start one with `hibi init`, `hibi import` "
                "or `hibi demo`, or name another folder with --project."
            )

    def _is_current(self, connection: DuckDBPyConnection) -> bool:
        version, digest = schema.stored_format(connection)
        if version > schema.FORMAT_VERSION:
            raise RefusedError(
                f"{self.folder} has format {version}, and this Hibi reads up to format "
                f"{schema.FORMAT_VERSION}. Upgrade Hibi. The project was not changed."
            )
        return (version, digest) == (schema.FORMAT_VERSION, schema.views_digest())


def insert(connection: DuckDBPyConnection, table: str, rows: pd.DataFrame) -> None:
    """Add rows to a table of the store, by the columns that both have."""
    if rows.empty:
        return
    stored = connection.execute(f"from store.{table} limit 0").description
    names = ", ".join(f'"{name}"' for name, *_ in stored if name in rows)
    connection.register("new_rows", rows)
    connection.execute(f"insert into store.{table} ({names}) select {names} from new_rows")
    connection.unregister("new_rows")


def next_number(connection: DuckDBPyConnection, table: str, column: str) -> int:
    [(number,)] = connection.execute(
        f"select coalesce(max({column}), 0) + 1 from store.{table}"
    ).fetchall()
    return int(number)


def now_utc() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None, microsecond=0)
