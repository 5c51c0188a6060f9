"""Jobs submitted while parts of the service are killed at random. None may be lost, and none doubled."""

import json
import os
import random
import signal
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from typing import Any

import httpx

from benchmarks.generator import generate_ward
from benchmarks.service.deployment import Deployment, NewDatabase, Process, wait_for
from store.models import ENDED
from ward import load_options, load_ward, solve_ward

KINDS_OF_WARD = 10
# The paper's algorithm is slower than the default, so that a kill nearly always lands on a running job.
OPTIONS = {"algorithm": "boa", "boa": {"generations": 200}}
VICTIMS = ("solver process", "worker", "solver process", "api", "broker")


def run(new_database: NewDatabase, jobs: int, kills: int, seed: int) -> str:
    """Exits with an error unless every job ended once, with the roster and statistics of an undisturbed solve."""
    rng = random.Random(seed)
    wards = [generate_ward("week", number) for number in range(KINDS_OF_WARD)]
    began = time.monotonic()
    with new_database() as url, closing(Deployment(url, lease_seconds=3)) as service, ThreadPoolExecutor(1) as caller:
        starters: dict[str, Callable[[], Process]] = {
            "broker": service.start_broker,
            "worker": lambda: service.start_worker(2),
            "api": service.start_api,
        }
        parts = {name: start() for name, start in starters.items()}
        victims = [VICTIMS[number % len(VICTIMS)] for number in range(kills)]
        rng.shuffle(victims)
        submissions = []
        for number, victim in enumerate(victims):
            share = range(jobs * number // kills, jobs * (number + 1) // kills)
            before = len(service.events("job started"))
            submissions.append(caller.submit(_submit, service, wards, share))
            if victim == "api":
                time.sleep(rng.uniform(0, 0.3))  # So that it may die before, during or after the commit.
            else:
                _wait_for_starts(service, before + rng.randint(1, max(len(share) // 2, 1)))
            if victim == "solver process":
                with suppress(ProcessLookupError):
                    os.kill(service.events("job started")[-1]["pid"], signal.SIGKILL)
            else:
                service.kill(parts[victim])
                parts[victim] = starters[victim]()
        batches = [submission.result() for submission in submissions]
        for batch in batches:
            service.wait_until_ended(f"/v1/batches/{batch['id']}", seconds=600, pause=0.2)
        stored = list(service.pages("/v1/jobs"))
        _verify(service, wards, [job_id for batch in batches for job_id in batch["job_ids"]], stored, jobs)
    killed = ", ".join(f"{victim} {count}" for victim, count in Counter(victims).items())
    statuses = ", ".join(f"{count:,} {status}" for status, count in Counter(job["status"] for job in stored).items())
    return (
        f"{jobs:,} jobs and {kills} kills ({killed}) in {time.monotonic() - began:.0f} s: {statuses}, "
        f"{sum(job['attempts'] > 1 for job in stored)} tried again, none lost and none doubled"
    )


def _wait_for_starts(service: Deployment, count: int) -> None:
    wait_for(lambda: len(service.events("job started")) >= count)


def _submit(service: Deployment, wards: list[dict[str, Any]], numbers: range) -> Any:
    """As a careful caller would: the same bytes and key, until there is an answer."""
    requests = [{"instance": wards[number % len(wards)] | {"ward": str(number)}} for number in numbers]
    body = json.dumps({"jobs": requests, "options": OPTIONS})
    headers = {"Content-Type": "application/json", "Idempotency-Key": f"from {numbers.start}"}

    def attempt() -> Any:
        with suppress(httpx.TransportError):
            return service.http.post("/v1/batches", content=body, headers=headers).raise_for_status().json()

    return wait_for(attempt, pause=0.1)


def _verify(
    service: Deployment, wards: list[dict[str, Any]], accepted: list[str], stored: list[Any], count: int
) -> None:
    faults = []
    if sorted(int(job["ward"]) for job in stored) != list(range(count)) or {job["id"] for job in stored} != {*accepted}:
        faults.append(f"{count} jobs were sent, {len(accepted)} accepted and {len(stored)} stored, or not the same")
    solutions = [solve_ward(load_ward(ward), load_options(OPTIONS)) for ward in wards]
    endings = Counter(entry["job_id"] for status in ENDED for entry in service.events(f"job {status}"))
    for job in stored:
        path, solution = f"/v1/jobs/{job['id']}", solutions[int(job["ward"]) % len(wards)]
        if endings[job["id"]] > 1:
            faults.append(f"{path} ended twice")
        if job["status"] != "succeeded":
            # Killed on each of its three tries, which is a fair final state.
            if (job["attempts"], job["error"]["code"]) != (3, "worker_lost"):
                faults.append(f"{path} {job['status']}: {job['error']}")
        elif service.get(f"{path}/schedule")["assignments"] != solution.schedule["assignments"]:
            faults.append(f"{path} has another roster")
        elif service.get(f"{path}/generations")["items"] != solution.generations:
            faults.append(f"{path} has other statistics")
    if faults:
        raise SystemExit("\n".join(faults))
