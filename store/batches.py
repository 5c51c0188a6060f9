"""Reading batches. A batch's state is worked out from its jobs, so the two cannot disagree."""

import sqlalchemy as sa

from store.jobs import in_batch
from store.models import STATUSES, batches, jobs, results, webhooks
from store.paging import DEFAULT_LIMIT, Page, newest_first
from store.values import Record
from store.webhooks import DELIVERY_COLUMNS, nest_delivery

MAX_PAGE_CHARACTERS = 32 * 2**20

_BATCH = sa.select(*batches.c["id", "chain", "created_at", "rejected_count"], *DELIVERY_COLUMNS).outerjoin(
    webhooks, webhooks.c.batch_id == batches.c.id
)
_ONE_BATCH = _BATCH.add_columns(batches.c.rejected).where(
    batches.c.id == sa.bindparam("id"), batches.c.tenant == sa.bindparam("tenant")
)
_IN_BATCH = jobs.c.batch_id == sa.bindparam("id")
_COUNTS = sa.select(jobs.c.status, sa.func.count()).where(_IN_BATCH).group_by(jobs.c.status)
_FINISHED_AT = sa.select(sa.func.max(jobs.c.finished_at)).where(_IN_BATCH)


def get_batch(connection: sa.Connection, tenant: str, batch_id: str) -> Record | None:
    row = connection.execute(_ONE_BATCH, {"id": batch_id, "tenant": tenant}).first()
    return _with_state(connection, row._asdict()) if row else None


def list_batches(
    connection: sa.Connection, tenant: str, *, limit: int = DEFAULT_LIMIT, cursor: str | None = None
) -> Page:
    page = newest_first(connection, _BATCH.where(batches.c.tenant == tenant), batches, limit, cursor)
    return {"items": [_with_state(connection, batch) for batch in page["items"]], "next": page["next"]}


def list_schedules(
    connection: sa.Connection, tenant: str, batch_id: str, *, limit: int = DEFAULT_LIMIT, cursor: str | None = None
) -> Page:
    """Each job in the order of the request, with its schedule as JSON text or None. Large rosters shorten a page."""
    query = (
        sa.select(jobs.c.id.label("job_id"), *jobs.c["batch_index", "ward", "week_start", "status", "error"])
        .add_columns(results.c.schedule)
        .outerjoin(results)
        .where(in_batch(tenant, batch_id), jobs.c.id > cursor if cursor else sa.true())
        .order_by(jobs.c.id)
        .limit(limit + 1)
    )
    items: list[Record] = []
    size = 0
    with connection.execute(query.execution_options(yield_per=20)) as rows:
        for row in rows:
            if len(items) == limit or size > MAX_PAGE_CHARACTERS:
                return {"items": items, "next": items[-1]["job_id"]}
            items.append(row._asdict())
            size += len(row.schedule or "")
    return {"items": items, "next": None}


def batch_state(connection: sa.Connection, batch_id: str) -> Record:
    counts = dict.fromkeys(STATUSES, 0) | dict(connection.execute(_COUNTS, {"id": batch_id}).all())
    total = sum(counts.values())
    finished_at = None
    if counts["queued"] or counts["running"]:
        status = "queued" if counts["queued"] == total else "running"
    else:
        status = "failed" if counts["failed"] else "cancelled" if counts["cancelled"] else "succeeded"
        finished_at = connection.scalar(_FINISHED_AT, {"id": batch_id})
    return {"status": status, "counts": counts, "total": total, "finished_at": finished_at}


def _with_state(connection: sa.Connection, batch: Record) -> Record:
    return nest_delivery(batch) | batch_state(connection, batch["id"])
