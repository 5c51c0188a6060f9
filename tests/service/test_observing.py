import json
import socket
from concurrent.futures import ThreadPoolExecutor

import httpx

from benchmarks.service.deployment import wait_for
from runtime.settings import Settings
from tests.support.wards import small_ward
from ward.limits import MAX_WARD_BYTES


def test_logs_follow_a_request_to_its_job_and_hold_no_names(live_service):
    ward = small_ward(ward="Confidential ward")
    ward["nurses"][0]["name"] = "Confidential nurse"
    job = live_service.http.post("/v1/jobs", json={"instance": ward}, headers={"X-Request-ID": "trace-1"}).json()
    live_service.http.post("/v1/jobs", json={"instance": ward | {"Confidential field": 1}})
    live_service.http.get("/v1/jobs?ward=Confidential ward")
    live_service.http.get("/v1/jobs/Confidential")
    with socket.create_connection(("127.0.0.1", live_service.http.base_url.port)) as connection:
        connection.sendall(b"GET /v1/jobs?ward=Confidential ward HTTP/1.1\r\n\r\n")
        assert b" 400 " in connection.recv(100)
    for event in ("request", "job started", "job succeeded"):
        assert wait_for(lambda: live_service.events(event, request_id="trace-1", job_id=job["id"]))  # noqa: B023
    log = live_service.log.read_text()
    assert "Confidential" not in log
    assert all(json.loads(line)["level"] for line in log.split("\n")[:-1] if line.startswith("{"))


def test_metrics_add_up_over_the_processes(live_service):
    url = live_service.http.base_url.join("/v1/examples")
    counter = 'wardrota_http_requests_total{method="GET",route="/v1/examples",status="200"}'
    ended = 'wardrota_jobs_ended_total{status="succeeded"}'
    before, sent = live_service.metrics(), []

    def both_processes_answered():
        with httpx.Client(trust_env=False, headers={"Connection": "close", "X-Request-ID": "spread"}) as client:
            with ThreadPoolExecutor(8) as pool:
                sent.extend(pool.map(client.get, [url] * 16))
            return len({entry["pid"] for entry in live_service.events("request", request_id="spread")}) > 1

    wait_for(both_processes_answered)
    live_service.wait_until_ended(f"/v1/jobs/{live_service.post('/v1/jobs', {'instance': small_ward()})['id']}")
    after = live_service.metrics()
    assert after[counter] - before.get(counter, 0) == len(sent)
    assert after[ended] > before[ended]


def test_a_caller_hears_why_its_large_body_was_refused(live_service):
    chunks = [b" " * 2**20] * (MAX_WARD_BYTES // 2**20 + 8)
    for body in (b"".join(chunks), iter(chunks)):
        answer = live_service.http.post("/v1/jobs", content=body, headers={"Content-Type": "application/json"})
        assert (answer.status_code, "32 MiB" in answer.json()["detail"]) == (413, True)


def test_readiness_names_each_part_that_is_not_ready(make_app, tmp_path):
    no_broker = f"redis+socket://{tmp_path}/none"
    for file, state in (("new.db", "needs migration"), ("missing/folder.db", "down")):
        answer = make_app(Settings(f"sqlite:///{tmp_path / file}", no_broker)).test_client().get("/readyz")
        assert (answer.status_code, answer.json["detail"]) == (503, f"Not ready: database ({state}), broker (down).")
