from itertools import pairwise

import pytest

from tests.support.rows import tables_in_use
from tests.support.wards import faults, night_ward, small_ward, submit, submit_batch


def schedules(client, batch):
    return client.get(f"/v1/batches/{batch['id']}/schedules").json["items"]


def night_nurse(schedule):
    return next(row["nurse"] for row in schedule["assignments"] if row["nights"])


def alternating_ward(name="Nights", week=0):
    """Alone, each week gives nurse a the nights: she prefers them."""
    ward = night_ward(name, week)
    ward["nurses"][0]["prefers"] = "nights"
    ward["demand"][1]["min"] = [0, 1, 1, 1, 0, 0, 0]
    return ward | {"weights": {"preference": 1, "recent_nights": 20}}


def test_a_batch_has_one_status_and_one_paged_fetch(client, run_jobs):
    names = [f"W{number}" for number in range(5)]
    batch = submit_batch(client, [small_ward(ward=name) for name in names])
    path = f"/v1/batches/{batch['id']}"
    assert (batch["status"], batch["counts"]["queued"]) == ("queued", 5)
    assert [item["schedule"] for item in schedules(client, batch)] == [None] * 5
    run_jobs()
    ended = client.get(path).json
    assert (ended["status"], ended["counts"]["succeeded"], ended["total"]) == ("succeeded", 5, 5)
    first = client.get(f"{path}/schedules?limit=3").json
    second = client.get(f"{path}/schedules?limit=3&cursor={first['next']}").json
    items = first["items"] + second["items"]
    assert [(item["job_id"], item["schedule"]["ward"]) for item in items] == list(
        zip(batch["job_ids"], names, strict=True)
    )
    assert second["next"] is None
    assert [listed["id"] for listed in client.get("/v1/batches").json["items"]] == [batch["id"]]


@pytest.mark.one_database
def test_a_jobs_options_are_laid_over_the_batchs(client):
    jobs = [{"instance": small_ward()}, {"instance": small_ward(), "options": {"seed": 2, "boa": {"keep": 5}}}]
    batch = client.post("/v1/batches", json={"jobs": jobs, "options": {"seed": 1, "boa": {"population": 50}}}).json
    options = [client.get(f"/v1/jobs/{job_id}").json["options"] for job_id in batch["job_ids"]]
    assert [(o["seed"], o["boa"]["population"], o["boa"]["keep"]) for o in options] == [(1, 50, 40), (2, 50, 5)]


def test_one_bad_ward_rejects_the_batch_unless_it_is_skipped(client, database):
    wards = [small_ward(), small_ward(week_start="soon"), small_ward(), small_ward(metadata={"x": float("nan")})]
    request = {"jobs": [{"instance": ward} for ward in wards]}
    pointers = ["/jobs/1/instance/week_start", "/jobs/3/instance/metadata/x"]
    assert list(faults(client.post("/v1/batches", json=request))) == pointers
    assert faults(client.post("/v1/batches", json={"jobs": request["jobs"][1:2], "on_invalid": "skip"}))
    assert faults(client.post("/v1/batches", json=request | {"on_invalid": "skip", "options": {"seed": "x"}}))
    assert tables_in_use(database) == set()

    batch = submit_batch(client, wards, on_invalid="skip")
    assert [(job["index"], job["errors"][0]["pointer"]) for job in batch["rejected"]] == [
        (1, pointers[0]),
        (3, pointers[1]),
    ]
    assert [item["batch_index"] for item in schedules(client, batch)] == [0, 2]
    assert client.get(f"/v1/batches/{batch['id']}").json["rejected"] == batch["rejected"]


def test_cancelling_a_batch_cancels_its_jobs_and_no_others(client, run_jobs):
    batch, other = submit_batch(client, [night_ward(week=week) for week in range(3)], chain=True), submit(client)
    cancelled = client.post(f"/v1/batches/{batch['id']}/cancel").json
    assert (cancelled["status"], cancelled["counts"]["cancelled"]) == ("cancelled", 3)
    run_jobs()
    assert [job["id"] for job in client.get("/v1/jobs?status=succeeded").json["items"]] == [other["id"]]


@pytest.mark.one_database
def test_an_urgent_job_starts_before_a_waiting_batch(client, run_jobs):
    submit_batch(client, [small_ward()] * 5)
    urgent = submit(client)
    run_jobs()
    assert min(client.get("/v1/jobs").json["items"], key=lambda job: job["started_at"])["id"] == urgent["id"]


def test_a_chain_keeps_rest_across_weeks_in_whatever_order_they_are_sent(client, run_jobs):
    order = [2, 0, 1]
    batch = submit_batch(client, [night_ward(name, week) for week in order for name in "AB"], chain=True)
    run_jobs()
    items = schedules(client, batch)
    for name in "AB":
        weeks = sorted((item["schedule"] for item in items if item["ward"] == name), key=lambda s: s["week_start"])
        for before, after in pairwise(weeks):
            tired = next(row for row in after["assignments"] if row["nurse"] == night_nurse(before))
            assert after["feasible"]
            assert (after["week_start"], "day") not in [(shift["date"], shift["shift"]) for shift in tired["shifts"]]


@pytest.mark.one_database
def test_nights_rotate_in_a_chain_and_not_without_one(client, run_jobs):
    batches = [
        submit_batch(client, [alternating_ward(week=w) for w in range(2)], chain=chain) for chain in (False, True)
    ]
    run_jobs()
    on_nights = [[night_nurse(item["schedule"]) for item in schedules(client, batch)] for batch in batches]
    assert on_nights == [["a", "a"], ["a", "b"]]


@pytest.mark.one_database
def test_a_rerun_and_a_re_roster_of_a_chained_week_keep_its_history(client, run_jobs):
    batch = submit_batch(client, [alternating_ward(week=week) for week in range(2)], chain=True)
    second = batch["job_ids"][1]
    assert "not been solved" in faults(client.post("/v1/jobs", json={"rerun": second}))["/rerun"]
    run_jobs()
    rerun = client.post("/v1/jobs", json={"rerun": second, "options": {"algorithm": "exact"}}).json
    too_soon = alternating_ward(week=1)
    too_soon["nurses"][0]["pinned"] = [{"date": "2027-01-11", "shift": "day"}]
    submit(client, too_soon)
    refusal = client.post("/v1/jobs", json={"instance": too_soon, "baseline": {"job_id": second}})
    assert "no workable pattern" in faults(refusal)["/instance/nurses/0"]
    run_jobs()
    assert night_nurse(client.get(f"/v1/jobs/{rerun['id']}/schedule").json) == "b"


@pytest.mark.one_database
def test_a_week_leaves_room_for_the_next_weeks_leave_also_when_it_is_rerun(client, run_jobs):
    weeks = [alternating_ward(week=week) for week in range(2)]
    weeks[1]["nurses"][0]["leave"] = ["2027-01-11"]
    first = submit_batch(client, weeks, chain=True)["job_ids"][0]
    run_jobs()
    rerun = client.post("/v1/jobs", json={"rerun": first}).json["id"]
    run_jobs()
    assert [night_nurse(client.get(f"/v1/jobs/{job_id}/schedule").json) for job_id in (first, rerun)] == ["b", "b"]


def test_weeks_after_one_that_fails_say_why_they_did_not_run(client, run_jobs):
    weeks = [night_ward(week=week) for week in range(3)]
    weeks[0]["nurses"][0]["pinned"] = [{"date": "2027-01-10", "shift": "night"}]
    weeks[1]["nurses"][0]["pinned"] = [{"date": "2027-01-11", "shift": "day"}]
    batch = submit_batch(client, [*weeks, night_ward("Other", 2)], chain=True)
    run_jobs()
    first, second, third, other = schedules(client, batch)
    assert [job["status"] for job in (first, second, third, other)] == ["succeeded", "failed", "failed", "succeeded"]
    assert (second["error"]["code"], second["error"]["errors"][0]["nurse"]) == ("invalid_ward", "a")
    assert (third["error"]["code"], third["error"]["job_id"]) == ("earlier_week_missing", second["job_id"])
    assert client.get(f"/v1/batches/{batch['id']}").json["status"] == "failed"
    assert "2027-01-11" in client.get(f"/v1/jobs/{third['job_id']}/schedule").json["detail"]


@pytest.mark.one_database
def test_a_chain_never_steps_over_a_rejected_week(client):
    wards = [night_ward(week=0), night_ward(week=1) | {"demand": None}, night_ward(week=2), night_ward("Other", 2)]
    batch = submit_batch(client, wards, chain=True, on_invalid="skip")
    assert [job["index"] for job in batch["rejected"]] == [1, 2]
    assert "/jobs/1, which was rejected" in batch["rejected"][1]["errors"][0]["detail"]


@pytest.mark.one_database
def test_a_chains_weeks_cannot_overlap(client):
    jobs = [{"instance": night_ward()}, {"instance": night_ward() | {"week_start": "2027-01-10"}}]
    assert "overlaps" in faults(client.post("/v1/batches", json={"jobs": jobs, "chain": True}))["/jobs/1"]
