"""Connections and transactions, on SQLite and PostgreSQL."""

import selectors
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

import sqlalchemy as sa
from sqlalchemy import exc
from sqlalchemy.engine.interfaces import DBAPIConnection

from runtime.settings import SetupError

UNAVAILABLE = (exc.OperationalError, exc.InterfaceError, exc.TimeoutError)
"""Errors that mean "not now", after which the same transaction is worth another try."""

_PING_SECONDS = 2
_POSTGRESQL_DEFAULTS = {
    "connect_timeout": "3",
    # Notice within seconds that the server's machine has gone, where the system would wait for hours.
    "keepalives_idle": "5",
    "keepalives_interval": "2",
    "keepalives_count": "3",
    "tcp_user_timeout": "10000",
    "client_encoding": "utf8",
}


class Database:
    """Connects on first use. Make one after a fork, or leave it unused until then."""

    def __init__(self, url: str, *, retried: bool = False) -> None:
        """If the caller tries again anyway, a connection need not be tested each time that it is used."""
        parsed = _parse(url)
        self.is_sqlite = parsed.drivername == "sqlite"
        self.engine = sa.create_engine(
            parsed,
            hide_parameters=True,
            pool_timeout=5,
            # Left to itself, Python's sqlite3 would begin transactions late and without the write lock.
            connect_args={"isolation_level": None, "timeout": 10} if self.is_sqlite else {},
        )
        sa.event.listen(self.engine, "connect", _prepare_sqlite if self.is_sqlite else _prepare_postgresql)
        if not (self.is_sqlite or retried):
            sa.event.listen(self.engine, "checkout", _ping)

    def read(self) -> AbstractContextManager[sa.Connection]:
        return self.engine.begin()

    @contextmanager
    def write(self) -> Iterator[sa.Connection]:
        with self.engine.begin() as connection:
            if self.is_sqlite:
                # A transaction that reads first and then meets another writer would fail instead of waiting.
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    def one_statement(self) -> sa.Connection:
        """A connection that commits a statement as it runs, which spares the trips to begin and to commit."""
        return self.engine.connect().execution_options(isolation_level="AUTOCOMMIT")

    def close(self) -> None:
        self.engine.dispose()


def take_turns(connection: sa.Connection, name: str) -> None:
    """Wait for the other write transactions that gave this name. On SQLite all writers take turns anyway."""
    if connection.dialect.name == "postgresql":
        connection.execute(sa.select(sa.func.pg_advisory_xact_lock(zlib.crc32(f"wardrota {name}".encode()))))


def _parse(url: str) -> sa.URL:
    try:
        parsed = sa.make_url(url)
    except (exc.ArgumentError, ValueError):
        parsed = sa.URL.create("unknown")
    if parsed.get_backend_name() in ("postgres", "postgresql"):
        return parsed.set(drivername="postgresql+psycopg", query={**_POSTGRESQL_DEFAULTS, **parsed.query})
    if parsed.get_backend_name() == "sqlite" and parsed.database not in (None, "", ":memory:"):
        return parsed.set(drivername="sqlite")
    raise SetupError("WARDROTA_DATABASE_URL must be postgresql://USER:PASSWORD@HOST/NAME or sqlite:///FILE.")


def _prepare_postgresql(connection: DBAPIConnection, _record: Any) -> None:
    # The default compression is slow enough to hold up a batch. Not every server has this one.
    connection.cursor().execute(
        "SELECT set_config(name, 'lz4', false) FROM pg_settings "
        "WHERE name = 'default_toast_compression' AND 'lz4' = ANY(enumvals)"
    )
    connection.commit()


def _ping(connection: Any, *_pool: Any) -> None:
    """SQLAlchemy's own ping has no deadline, so a frozen server would hold every request instead of failing it."""
    import psycopg

    server = connection.pgconn
    try:
        with selectors.DefaultSelector() as selector:
            selector.register(server.socket, selectors.EVENT_READ)
            server.send_query(b"")
            while True:
                while server.is_busy():
                    if not selector.select(_PING_SECONDS):
                        raise exc.DisconnectionError
                    server.consume_input()
                if (result := server.get_result()) is None:
                    return
                if result.status != psycopg.pq.ExecStatus.EMPTY_QUERY:
                    raise exc.DisconnectionError
    except psycopg.Error:
        raise exc.DisconnectionError from None


def _prepare_sqlite(connection: sqlite3.Connection, _record: Any) -> None:
    for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON", "secure_delete = ON"):
        connection.execute(f"PRAGMA {pragma}")
