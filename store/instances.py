"""Stored wards."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

import sqlalchemy as sa

from store.models import instances
from store.paging import DEFAULT_LIMIT, Page, newest_first
from store.values import Record, new_id, now

_SUMMARY = sa.select(*instances.c["id", "ward", "week_start", "nurse_count", "created_at"])


@dataclass(frozen=True)
class Instance:
    ward: str
    week_start: date
    nurse_count: int
    document: str | None
    """The ward's JSON, or None if it is stored already."""
    id: str = field(default_factory=new_id)


def add_instances(connection: sa.Connection, tenant: str, new: Sequence[Instance]) -> None:
    shared = {"tenant": tenant, "created_at": now()}
    if new:
        connection.execute(instances.insert(), [vars(instance) | shared for instance in new])


def get_instance(connection: sa.Connection, tenant: str, instance_id: str, *, document: bool = False) -> Record | None:
    """With `document`, the record holds the ward's JSON text under that name."""
    query = _SUMMARY.add_columns(instances.c.document) if document else _SUMMARY
    row = connection.execute(query.where(instances.c.id == instance_id, instances.c.tenant == tenant)).first()
    return row._asdict() if row else None


def list_instances(
    connection: sa.Connection,
    tenant: str,
    *,
    ward: str | None = None,
    week_start: date | None = None,
    limit: int = DEFAULT_LIMIT,
    cursor: str | None = None,
) -> Page:
    filters = {"tenant": tenant, "ward": ward, "week_start": week_start}
    query = _SUMMARY.where(*(instances.c[name] == value for name, value in filters.items() if value is not None))
    return newest_first(connection, query, instances, limit, cursor)
