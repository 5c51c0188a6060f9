"""Joining the queue, which workers serve in the order of `turn`.

Work is dealt into rounds, starting with the round now being served. A tenant's single jobs take one place a round,
ahead of every batch. A batch takes one place a round too, unless its tenant has others waiting: the nth takes one
every n rounds. So an urgent job is next, a small batch does not wait for a large one, and nobody is starved.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import sqlalchemy as sa

from store.database import take_turns
from store.instances import Instance, add_instances
from store.models import batches, instances, jobs
from store.values import Record, new_id, now
from store.webhooks import Webhook, add_webhooks

READY = sa.and_(jobs.c.status == sa.literal_column("'queued'"), jobs.c.waiting == sa.false())


class QueueFullError(Exception):
    pass


class InstanceGoneError(Exception):
    """A stored ward was deleted between checking a job and queueing it."""


@dataclass(frozen=True)
class NewJob:
    instance: Instance
    options: Record
    baseline: Record | None = None
    carried: Record | None = None
    webhook: Webhook | None = None
    batch_index: int | None = None
    chain_step: int | None = None


@dataclass(frozen=True)
class NewBatch:
    jobs: Sequence[NewJob]
    chain: bool = False
    rejected: Sequence[Record] = ()
    webhook: Webhook | None = None


def check_room(connection: sa.Connection, tenant: str, wanted: int, limit: int) -> None:
    queued = connection.execute(sa.select(sa.func.count()).where(*_queued_by(tenant))).scalar_one()
    if queued + wanted > limit:
        raise QueueFullError(f"The queue holds {queued:,} of your jobs, and {wanted:,} more would pass its {limit:,}.")


def add_job(connection: sa.Connection, tenant: str, job: NewJob, limit: int, request_id: str | None = None) -> str:
    this_round = _enter(connection, tenant, 1, limit)
    last = connection.scalar(sa.select(sa.func.max(jobs.c.turn)).where(*_queued_by(tenant), jobs.c.turn % 2 == 0))
    turn = 2 * this_round if last is None else max(2 * this_round, last + 2)
    return _insert(connection, tenant, [job], [turn], {"request_id": request_id})[0]


def add_batch(
    connection: sa.Connection, tenant: str, batch: NewBatch, limit: int, request_id: str | None = None
) -> tuple[str, list[str]]:
    """Returns the batch's id, and its jobs' ids in order."""
    this_round = _enter(connection, tenant, len(batch.jobs), limit)
    others = connection.execute(sa.select(sa.func.count(jobs.c.batch_id.distinct())).where(*_queued_by(tenant)))
    stride = others.scalar_one() + 1
    turns = [2 * (this_round + stride * place) + 1 for place in range(len(batch.jobs))]
    batch_id = new_id()
    row = {"id": batch_id, "tenant": tenant, "chain": batch.chain, "created_at": now()}
    connection.execute(batches.insert(), row | {"rejected": batch.rejected, "rejected_count": len(batch.rejected)})
    add_webhooks(connection, "batch_id", {batch_id: batch.webhook})
    return batch_id, _insert(connection, tenant, batch.jobs, turns, {"request_id": request_id, "batch_id": batch_id})


def has_ready_job(connection: sa.Connection) -> bool:
    return _first_turn(connection) is not None


def _queued_by(tenant: str) -> tuple[sa.ColumnElement[bool], ...]:
    return jobs.c.tenant == tenant, jobs.c.status == "queued"


def _first_turn(connection: sa.Connection) -> int | None:
    turn: int | None = connection.scalar(sa.select(jobs.c.turn).where(READY).order_by(jobs.c.turn).limit(1))
    return turn


def _enter(connection: sa.Connection, tenant: str, wanted: int, limit: int) -> int:
    """Check that there is room, and return the round being served. Its even turn is for single jobs."""
    take_turns(connection, f"queue {tenant}")
    check_room(connection, tenant, wanted, limit)
    return (_first_turn(connection) or 0) // 2


def _insert(
    connection: sa.Connection, tenant: str, new: Sequence[NewJob], turns: Sequence[int], shared: Record
) -> list[str]:
    if stored := {job.instance.id for job in new if job.instance.document is None}:
        kept = sa.select(instances.c.id).where(instances.c.id.in_(stored), instances.c.tenant == tenant)
        if len(connection.execute(kept.with_for_update(read=True)).all()) < len(stored):
            raise InstanceGoneError
    add_instances(connection, tenant, [job.instance for job in new if job.instance.document is not None])
    ids = sorted(new_id() for _ in new)
    shared |= {"tenant": tenant, "status": "queued", "cancel_requested": False, "attempts": 0, "created_at": now()}
    rows = [
        {
            **shared,
            "id": job_id,
            "turn": turn,
            "instance_id": job.instance.id,
            "ward": job.instance.ward,
            "week_start": job.instance.week_start,
            "options": job.options,
            "baseline": job.baseline,
            "carried": job.carried,
            "batch_index": job.batch_index,
            "chain_step": job.chain_step,
            "waiting": bool(job.chain_step),
        }
        for job_id, job, turn in zip(ids, new, turns, strict=True)
    ]
    connection.execute(jobs.insert(), rows)
    add_webhooks(connection, "job_id", {job_id: job.webhook for job_id, job in zip(ids, new, strict=True)})
    return ids
