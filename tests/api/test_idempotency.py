from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from tests.support.wards import faults, small_ward, submit

KEY = {"Idempotency-Key": "week 1"}
BODIES = {
    "/v1/instances": lambda ward: ward,
    "/v1/jobs": lambda ward: {"instance": ward},
    "/v1/batches": lambda ward: {"jobs": [{"instance": ward}]},
}


@pytest.mark.parametrize("path", BODIES)
def test_repeats_get_the_first_answer_also_when_they_arrive_together(client, run_jobs, path):
    def send(_=None):
        answer = client.application.test_client().post(path, json=BODIES[path](small_ward()), headers=KEY)
        return answer.status_code, answer.headers["Location"], answer.data

    with ThreadPoolExecutor(6) as pool:
        answers = set(pool.map(send, range(6)))
    run_jobs()
    assert answers == {send()}
    assert len(client.get("/v1/instances").json["items"]) == 1
    other = client.post(path, json=BODIES[path](small_ward(ward="Oak")), headers=KEY)
    assert faults(other).keys() == {"Idempotency-Key"}


@pytest.mark.one_database
def test_a_repeat_is_answered_and_marked_even_when_the_queue_is_full(make_app, settings):
    client = make_app(replace(settings, max_queued_jobs=1)).test_client()
    first, second = (client.post("/v1/jobs", json={"instance": small_ward()}, headers=KEY) for _ in range(2))
    assert (second.status_code, second.json) == (202, first.json)
    assert [answer.headers.get("Idempotent-Replayed") for answer in (first, second)] == [None, "true"]


@pytest.mark.one_database
def test_evaluations_and_cancellations_honour_the_key(client):
    def evaluate(ward):
        return client.post("/v1/evaluations", json={"instance": ward, "assignments": []}, headers=KEY)

    assert evaluate(small_ward()).json["undercover"] == evaluate(small_ward()).json["undercover"] == 14
    assert faults(evaluate(small_ward(ward="Oak"))).keys() == {"Idempotency-Key"}
    job = submit(client)
    assert faults(client.post(f"/v1/jobs/{job['id']}/cancel", headers=KEY)).keys() == {"Idempotency-Key"}
    assert client.get(f"/v1/jobs/{job['id']}").json["status"] == "queued"
    assert faults(client.post(f"/v1/jobs/{job['id']}/cancel", headers={"Idempotency-Key": "k" * 256}))
