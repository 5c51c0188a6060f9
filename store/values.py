"""Ids, times and JSON as the tables hold them."""

import json
import secrets
import time
import uuid
from datetime import UTC, datetime
from typing import Any

import orjson
import sqlalchemy as sa
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.functions import FunctionElement

Record = dict[str, Any]


def new_id() -> str:
    """A version 7 UUID (RFC 9562). Ids sort by age, so the primary key also orders and pages the lists."""
    milliseconds, nanoseconds = divmod(time.time_ns(), 1_000_000)
    fraction = nanoseconds * 4096 // 1_000_000
    return str(uuid.UUID(int=milliseconds << 80 | 7 << 76 | fraction << 64 | 2 << 62 | secrets.randbits(62)))


def now() -> datetime:
    return datetime.now(UTC)


def to_json(value: Any) -> str:
    """Compact JSON with the keys in their given order, which decides ties between patterns."""
    try:
        # A row's column names are a subclass of str, which orjson takes for "not str".
        return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS).decode()
    except TypeError:
        # A caller's metadata may hold what orjson refuses, such as a number beyond 64 bits.
        return json.dumps(value, separators=(",", ":"))


def read_ward(text: str) -> Record:
    """A stored ward. Only its metadata can hold a number beyond 64 bits, which orjson would round."""
    document: Record = json.loads(text) if '"metadata"' in text else orjson.loads(text)
    return document


class Json(sa.TypeDecorator[Any]):
    """A small JSON value, kept as text."""

    impl = sa.Text
    cache_ok = True

    def process_bind_param(self, value: Any, dialect: sa.Dialect) -> str | None:
        return None if value is None else to_json(value)

    def process_result_value(self, value: str | None, dialect: sa.Dialect) -> Any:
        return None if value is None else json.loads(value)


class Moment(sa.TypeDecorator[datetime]):
    """A time in UTC, also from SQLite, which keeps no zone."""

    impl = sa.DateTime(timezone=True)
    cache_ok = True

    def process_result_value(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        if value is None:
            return None
        return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)


class Clock(FunctionElement[float]):
    """Seconds since 1970 by the database's clock, so that deadlines hold between machines that disagree."""

    type = sa.Double()
    inherit_cache = True


@compiles(Clock, "postgresql")
def _postgresql_clock(*_args: Any, **_kwargs: Any) -> str:
    return "date_part('epoch', clock_timestamp())"


@compiles(Clock, "sqlite")
def _sqlite_clock(*_args: Any, **_kwargs: Any) -> str:
    return "((julianday('now') - 2440587.5) * 86400)"
