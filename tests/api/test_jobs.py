import csv
import io
from dataclasses import replace

import pytest

from tests.support.rows import tables_in_use
from tests.support.wards import faults, night_ward, small_ward, submit, submit_batch
from ward import XLSX_MEDIA_TYPE, examples, load_options, load_ward, read_json, solve_ward


def test_a_job_goes_from_queued_to_the_librarys_own_roster(client, run_jobs):
    options = {"algorithm": "boa", "seed": 3, "boa": {"generations": 12}}
    answer = client.post("/v1/jobs", json={"instance": small_ward(), "options": options})
    path = answer.headers["Location"]
    assert (answer.status_code, answer.headers["Retry-After"], path) == (202, "1", f"/v1/jobs/{answer.json['id']}")
    assert answer.json.items() >= {"status": "queued", "ward": "Maple", "week_start": "2027-01-04"}.items()
    for part in ("schedule", "generations", "network"):
        assert client.get(f"{path}/{part}").status_code == 409

    run_jobs()
    expected = solve_ward(load_ward(small_ward()), load_options(options))
    job, schedule = client.get(path), client.get(f"{path}/schedule").json
    assert (job.json["status"], job.json["progress"]["generation"]) == ("succeeded", 12)
    assert "Retry-After" not in job.headers
    assert job.json["created_at"] <= job.json["started_at"] <= job.json["finished_at"]
    assert job.json["result"]["cost"] == schedule["cost"]
    assert schedule | {"solve_seconds": 0} == expected.schedule | {"solve_seconds": 0}
    assert client.get(f"{path}/generations").json["items"] == expected.generations
    assert client.get(f"{path}/network").json == expected.network


def test_a_stored_ward_comes_back_as_sent_and_its_pattern_order_decides_ties(client, run_jobs):
    patterns = ["1000000 0000000", "0000001 0000000"]
    for order in (patterns, patterns[::-1]):
        nurse = {"id": "看護師 🌙", "grade": 1, "patterns": dict.fromkeys(order, 0)}
        ward = small_ward(grades=[1], demand=[], nurses=[nurse], metadata={"z": 10**30, "a": [1.5, None]})
        stored = client.post("/v1/instances", json=ward)
        assert stored.status_code == 201
        returned = client.get(stored.headers["Location"]).json["instance"]
        assert (returned, list(returned["nurses"][0]["patterns"])) == (ward, order)
        job = client.post("/v1/jobs", json={"instance_id": stored.json["id"]}).json
        run_jobs()
        schedule = client.get(f"/v1/jobs/{job['id']}/schedule").json
        assert schedule["assignments"] == solve_ward(load_ward(ward)).schedule["assignments"]
        assert schedule["metadata"] == ward["metadata"]


@pytest.mark.one_database
def test_a_ward_that_cannot_be_covered_succeeds(client, run_jobs):
    job = submit(client, read_json(examples.path("understaffed").read_bytes()))
    run_jobs()
    job = client.get(f"/v1/jobs/{job['id']}").json
    assert (job["status"], job["result"]["feasible"]) == ("succeeded", False)
    assert job["result"]["bank_shift_count"] > 0


def test_cancelling_ends_a_queued_job_and_leaves_an_ended_one(client, run_jobs):
    ended = submit(client)
    run_jobs()
    queued = submit(client)
    assert client.post(f"/v1/jobs/{ended['id']}/cancel").json["status"] == "succeeded"
    assert client.post(f"/v1/jobs/{queued['id']}/cancel").json["status"] == "cancelled"
    run_jobs()
    refusal = client.get(f"/v1/jobs/{queued['id']}/schedule")
    assert (refusal.status_code, "Retry-After" in refusal.headers) == (409, False)


def test_lists_filter_and_page(client, run_jobs):
    first = submit(client, night_ward("A"))["id"]
    run_jobs()
    batch = submit_batch(client, [night_ward("A", 1), night_ward("B"), night_ward("B", 1)])
    a1, b0, b1 = batch["job_ids"]

    def ids(query):
        return [job["id"] for job in client.get(f"/v1/jobs?{query}").json["items"]]

    assert ids("") == [b1, b0, a1, first]
    assert ids("status=succeeded") == [first]
    assert ids("ward=A") == [a1, first]
    assert ids("week=2027-01-11") == ids("week_start=2027-01-11") == [b1, a1]
    assert ids(f"batch={batch['id']}&ward=B") == ids(f"batch_id={batch['id']}&ward=B") == [b1, b0]
    page = client.get("/v1/jobs?limit=2").json
    submit(client)
    last = client.get(f"/v1/jobs?limit=2&cursor={page['next']}").json
    assert ([job["id"] for job in last["items"]], last["next"]) == ([a1, first], None)
    assert [ward["week_start"] for ward in client.get("/v1/instances?ward=B").json["items"]] == [
        "2027-01-11",
        "2027-01-04",
    ]


@pytest.mark.one_database
def test_a_bad_query_is_refused_by_name(client):
    query = "limit=0&cursor=x&status=done&week=4/1/27&ward=%00&stauts=queued"
    assert faults(client.get(f"/v1/jobs?{query}")).keys() == {"limit", "cursor", "status", "week", "ward", "stauts"}


@pytest.mark.one_database
def test_polling_answers_304_until_something_changes(client, run_jobs):
    batch = submit_batch(client, [small_ward()])
    paths = [f"/v1/batches/{batch['id']}", f"/v1/jobs/{batch['job_ids'][0]}"]
    tags = {path: {"If-None-Match": client.get(path).headers["ETag"]} for path in paths}
    for path in paths:
        unchanged = client.get(path, headers=tags[path])
        assert (unchanged.status_code, unchanged.data, unchanged.headers["Retry-After"]) == (304, b"", "1")
    run_jobs()
    assert [client.get(path, headers=tags[path]).json["status"] for path in paths] == ["succeeded"] * 2


def test_deleting_an_instance_deletes_its_jobs_and_results(client, run_jobs, database):
    job = submit(client, headers={"Idempotency-Key": "k"})
    run_jobs()
    assert client.delete(f"/v1/instances/{job['instance_id']}").status_code == 204
    assert client.delete(f"/v1/instances/{job['instance_id']}").status_code == 404
    assert client.get(f"/v1/jobs/{job['id']}/schedule").status_code == 404
    assert tables_in_use(database) == {"deleted_totals"}


def test_a_full_queue_answers_429_until_there_is_room(make_app, settings, run_jobs):
    client = make_app(replace(settings, max_queued_jobs=2)).test_client()
    submit(client)
    too_many = client.post("/v1/batches", json={"jobs": [{"instance": small_ward()}] * 2})
    submit(client)
    for refusal in (too_many, client.post("/v1/jobs", json={"instance": small_ward()})):
        assert (refusal.status_code, refusal.headers["Retry-After"]) == (429, "5")
    run_jobs()
    submit(client)
    assert len(client.get("/v1/instances").json["items"]) == 3


@pytest.mark.one_database
def test_a_schedule_is_exported(client, run_jobs):
    path = f"/v1/jobs/{submit(client)['id']}/schedule"
    assert client.get(f"{path}?format=csv").status_code == 409
    run_jobs()
    answers = {kind: client.get(f"{path}?format={kind}") for kind in ("csv", "xlsx", "ics")}
    assert [answer.mimetype for answer in answers.values()] == ["text/csv", XLSX_MEDIA_TYPE, "text/calendar"]
    assert all(answer.headers["Content-Disposition"].endswith(f'.{kind}"') for kind, answer in answers.items())
    assert any("Nurse C" in row for row in csv.reader(io.StringIO(answers["csv"].data.decode("utf-8-sig"))))
    assert answers["xlsx"].data.startswith(b"PK")
    shifts = {row["nurse"]: len(row["shifts"]) for row in client.get(path).json["assignments"]}
    assert answers["ics"].text.count("BEGIN:VEVENT") == sum(shifts.values())
    assert client.get(f"{path}?format=ics&nurse=c").text.count("BEGIN:VEVENT") == shifts["c"]
    assert client.get(f"{path}?format=ics").data == answers["ics"].data
    for query, name in (("format=ics&nurse=nobody", "nurse"), ("nurse=c", "nurse"), ("format=pdf", "format")):
        assert faults(client.get(f"{path}?{query}")).keys() == {name}


@pytest.mark.one_database
def test_a_workbook_gives_the_same_roster_as_its_json(client, run_jobs):
    def upload(path):
        return client.post("/v1/instances", data=client.get(path).data, content_type=XLSX_MEDIA_TYPE)

    from_workbook = client.post("/v1/jobs", json={"instance_id": upload("/v1/examples/demo?format=xlsx").json["id"]})
    from_json = submit(client, client.get("/v1/examples/demo").json)
    run_jobs()
    rosters = [client.get(f"/v1/jobs/{job['id']}/schedule").json for job in (from_workbook.json, from_json)]
    assert len({tuple(row["pattern"] for row in roster["assignments"]) for roster in rosters}) == 1
    unfilled = upload("/v1/workbook-template")
    assert unfilled.status_code == 422
    assert all(fault["sheet"] for fault in unfilled.json["errors"])
    assert faults(client.post("/v1/instances", data=b"a,b\n", content_type=XLSX_MEDIA_TYPE), 400)
