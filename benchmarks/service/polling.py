"""Polling and listing with many jobs stored, against the same with 100."""

import json
import random
import statistics
import time
from collections.abc import Callable
from contextlib import ExitStack, closing
from datetime import date, timedelta

from benchmarks.service.deployment import Deployment, NewDatabase
from solver import Options
from store import queue
from store.database import Database
from store.instances import Instance
from store.keys import DEFAULT_TENANT
from store.models import jobs as jobs_table
from store.values import now
from ward import dump_options, examples, load_ward, solve_ward
from worker.solving import headline_of

FEW = 100
BATCH = 50
"""The wards in each week's batch, and a page of the list. So a filtered page is as full with few jobs as with many."""

Stored = list[tuple[str, list[str]]]
_FIRST_WEEK = date(1990, 1, 1)
_REQUESTS: dict[str, Callable[[random.Random, Stored], str]] = {
    "poll a job": lambda rng, stored: f"/v1/jobs/{rng.choice(rng.choice(stored)[1])}",
    "poll a batch": lambda rng, stored: f"/v1/batches/{rng.choice(stored)[0]}",
    "list jobs": lambda rng, stored: "/v1/jobs",
    "list from a cursor": lambda rng, stored: f"/v1/jobs?cursor={rng.choice(stored[1:])[1][0]}",
    "list a status": lambda rng, stored: "/v1/jobs?status=succeeded",
    "list an absent status": lambda rng, stored: "/v1/jobs?status=failed",
    "list a ward": lambda rng, stored: f"/v1/jobs?ward=W{rng.randrange(BATCH)}&limit=2",
    "list a week": lambda rng, stored: f"/v1/jobs?week_start={_week(rng.randrange(len(stored)))}",
    "list a batch": lambda rng, stored: f"/v1/jobs?batch_id={rng.choice(stored)[0]}",
}


def run(new_database: NewDatabase, jobs: int, requests: int) -> str:
    """Two services run side by side and are asked in turn, over HTTP. The figures are medians."""
    rng = random.Random(0)
    lines = [f"{FEW} jobs against {jobs:,}"]
    with ExitStack() as stack:
        services = []
        for count in (FEW, jobs):
            url = stack.enter_context(new_database())
            service = stack.enter_context(closing(Deployment(url)))
            services.append((service, _fill(url, count)))
            service.start_api()
        for name, path_for in _REQUESTS.items():
            seconds = [[_time(service, path_for(rng, stored)) for service, stored in services] for _ in range(requests)]
            few, many = (statistics.median(column) for column in zip(*seconds, strict=True))
            lines.append(f"  {name:<22}{few * 1000:6.2f} ms{many * 1000:6.2f} ms{many / few:6.2f} times")
    return "\n".join(lines)


def _fill(url: str, count: int) -> Stored:
    """Solving so many would take too long, so every job gets the headline of one real solve, and no roster."""
    headline = headline_of(solve_ward(load_ward(json.loads(examples.path("demo").read_bytes()))).schedule)
    options, stored = dump_options(Options()), []
    with closing(Database(url)) as database:
        for week in range(count // BATCH):
            new = [queue.NewJob(Instance(f"W{ward}", _week(week), 25, "{}"), options) for ward in range(BATCH)]
            with database.write() as connection:
                stored.append(queue.add_batch(connection, DEFAULT_TENANT, queue.NewBatch(new), limit=BATCH))
                ended = {"status": "succeeded", "attempts": 1, "started_at": now(), "finished_at": now()}
                ending = jobs_table.update().where(jobs_table.c.batch_id == stored[-1][0])
                connection.execute(ending.values(result=headline, **ended))
    return stored


def _week(number: int) -> date:
    return _FIRST_WEEK + timedelta(weeks=number)


def _time(service: Deployment, path: str) -> float:
    began = time.perf_counter()
    service.http.get(path).raise_for_status()
    return time.perf_counter() - began
