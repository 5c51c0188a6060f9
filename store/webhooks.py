"""Webhooks to send. Each is stored with its job or batch and falls due when that has ended, so none is missed."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import sqlalchemy as sa

from store.models import ACTIVE, jobs, webhooks
from store.values import Clock, Record, new_id

DELIVERY_STATUSES = ("pending", "delivered", "failed")
_DELIVERY_FIELDS = ("status", "attempts", "last_error")
DELIVERY_COLUMNS = tuple(webhooks.c[name].label(f"webhook_{name}") for name in _DELIVERY_FIELDS)

_DUE = (
    sa.select(webhooks.c.id)
    .where(webhooks.c.status == "pending", webhooks.c.due <= Clock())
    .where(~sa.exists().where(jobs.c.id == webhooks.c.job_id, jobs.c.status.in_(ACTIVE)))
    .where(~sa.exists().where(jobs.c.batch_id == webhooks.c.batch_id, jobs.c.status.in_(ACTIVE)))
    .order_by(webhooks.c.due)
    .limit(1)
)


@dataclass(frozen=True)
class Webhook:
    url: str
    secret: str


def add_webhooks(
    connection: sa.Connection, owner: Literal["job_id", "batch_id"], wanted: Mapping[str, Webhook | None]
) -> None:
    pending = {"status": "pending", "attempts": 0, "due": 0}
    if rows := [{"id": new_id(), owner: key, **vars(hook), **pending} for key, hook in wanted.items() if hook]:
        connection.execute(webhooks.insert(), rows)


def nest_delivery(record: Record) -> Record:
    """Gather a row's `DELIVERY_COLUMNS` under "webhook"."""
    delivery = {name: record.pop(f"webhook_{name}") for name in _DELIVERY_FIELDS}
    return record | {"webhook": delivery if delivery["status"] else None}


def has_due_webhook(connection: sa.Connection) -> bool:
    return connection.scalar(_DUE) is not None


def claim_webhook(connection: sa.Connection, hold_seconds: float) -> sa.Row[Any] | None:
    """Take a webhook that is due. If the sender dies, it falls due again after `hold_seconds`."""
    return connection.execute(
        webhooks.update()
        .where(webhooks.c.id == _DUE.with_for_update(skip_locked=True, of=webhooks).scalar_subquery())
        .values(attempts=webhooks.c.attempts + 1, due=Clock() + hold_seconds)
        .returning(webhooks)
    ).first()


def record_attempt(connection: sa.Connection, webhook_id: str, error: str | None, retry_in: float | None) -> None:
    update = webhooks.update().where(webhooks.c.id == webhook_id, webhooks.c.status == "pending")
    if error and retry_in is not None:
        connection.execute(update.values(last_error=error, due=Clock() + retry_in))
    else:
        connection.execute(update.values(last_error=error, status="failed" if error else "delivered", secret=None))
