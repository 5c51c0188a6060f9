import base64
import hmac
from contextlib import closing
from dataclasses import replace

import pytest
import sqlalchemy as sa

from benchmarks.service.deployment import wait_for
from store.models import webhooks
from store.values import Clock
from tests.support.receiver import Receiver
from tests.support.wards import SECRET, small_ward, submit, submit_batch
from worker.webhooks import MAX_ATTEMPTS, refusal, send_due


@pytest.fixture
def receiver():
    with closing(Receiver()) as receiver:
        yield receiver


def delivery(client, job):
    return client.get(f"/v1/jobs/{job['id']}").json["webhook"]


def test_a_job_and_a_batch_are_announced_once_when_they_end(client, database, settings, run_jobs, receiver):
    job = submit(client, webhook=receiver.webhook)
    batch = submit_batch(client, [small_ward()] * 2, webhook=receiver.webhook)
    client.post(f"/v1/jobs/{batch['job_ids'][0]}/cancel")
    send_due(database, settings)
    assert receiver.requests == []
    run_jobs()
    for _ in range(2):
        send_due(database, settings)
    announced = sorted((event["type"], event["data"]["id"]) for event in receiver.events())
    assert announced == [("batch.cancelled", batch["id"]), ("job.succeeded", job["id"])]
    assert delivery(client, job) == {"status": "delivered", "attempts": 1, "last_error": None}

    _, headers, body = receiver.requests[0]
    signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
    digest = hmac.digest(base64.b64decode(SECRET.removeprefix("whsec_")), signed, "sha256")
    assert headers["webhook-signature"] == f"v1,{base64.b64encode(digest).decode()}"
    assert not any(b"Maple" in body or b"Nurse" in body for _, _, body in receiver.requests)


@pytest.mark.one_database
def test_tries_back_off_under_one_id_follow_no_redirect_and_end(client, database, settings, run_jobs, receiver):
    receiver.statuses = [307] + [500] * MAX_ATTEMPTS
    job = submit(client, webhook=receiver.webhook)
    run_jobs()
    waits = []
    for _ in range(MAX_ATTEMPTS + 1):
        send_due(database, settings)
        with database.write() as connection:
            waits.append(connection.scalar(sa.select(webhooks.c.due - Clock())))
            connection.execute(webhooks.update().values(due=0))
    assert all(5 * 4**number - 3 < wait <= 6 * 4**number for number, wait in enumerate(waits[: MAX_ATTEMPTS - 1]))
    assert [path for path, _, _ in receiver.requests] == ["/done"] * MAX_ATTEMPTS
    assert len({headers["webhook-id"] for _, headers, _ in receiver.requests}) == 1
    assert delivery(client, job)["status"] == "failed"


@pytest.mark.one_database
def test_a_host_taken_off_the_list_gets_nothing_until_it_is_back(client, database, settings, run_jobs, receiver):
    job = submit(client, webhook=receiver.webhook)
    run_jobs()
    send_due(database, replace(settings, webhook_hosts=(), webhook_retry_seconds=0.2))
    assert (receiver.requests, "not listed" in delivery(client, job)["last_error"]) == ([], True)
    wait_for(lambda: send_due(database, settings) or receiver.requests)
    assert delivery(client, job)["status"] == "delivered"


def test_a_listed_port_allows_no_other():
    assert refusal("https://Rota.invalid/done", ["rota.invalid:443"]) is None
    assert refusal("https://rota.invalid:8443/done", ["rota.invalid:443"])
    assert refusal("https://sub.rota.invalid/done", ["rota.invalid"])
    assert refusal("https://rota.invalid/done", [])
