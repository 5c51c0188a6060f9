"""Lists that cost the same on their first page and their thousandth."""

from typing import Any, TypedDict

import sqlalchemy as sa

from store.values import Record

DEFAULT_LIMIT = 50


class Page(TypedDict):
    items: list[Record]
    next: str | None


def newest_first(
    connection: sa.Connection, query: sa.Select[Any], table: sa.Table, limit: int, cursor: str | None
) -> Page:
    """The cursor is the last id of the page before."""
    if cursor:
        query = query.where(table.c.id < cursor)
    rows = [row._asdict() for row in connection.execute(query.order_by(table.c.id.desc()).limit(limit + 1))]
    return {"items": rows[:limit], "next": rows[limit - 1]["id"] if len(rows) > limit else None}
