from dataclasses import replace

import pytest

from runtime.settings import Settings, SetupError
from store import queue
from tests.support import rows
from tests.support.wards import submit
from worker.sweeper import Sweeper


def test_retention_is_off_until_it_is_set(client, database, settings, run_jobs):
    ended = submit(client)
    run_jobs()
    queued = submit(client)
    for days, kept in ((None, [queued, ended]), (1, [queued, ended]), (1e-9, [queued])):
        Sweeper(database, replace(settings, retention_days=days), is_idle=lambda: False).sweep()
        assert [job["id"] for job in client.get("/v1/jobs").json["items"]] == [job["id"] for job in kept]
    assert len(client.get("/v1/instances").json["items"]) == 1


@pytest.mark.one_database
def test_a_job_that_raises_fails_alone(client, database, run_jobs):
    damaged = queue.NewJob(replace(rows.new_job().instance, document="not JSON"), {"time_limit_seconds": 1})
    job_id = rows.write(database, queue.add_job, rows.TENANT, damaged, 10)
    sound = submit(client)
    run_jobs()
    assert rows.job(database, job_id)["error"]["code"] == "internal_error"
    assert client.get(f"/v1/jobs/{sound['id']}").json["status"] == "succeeded"


@pytest.mark.parametrize(
    ("name", "value"), [("RETENTION_DAYS", "0"), ("LEASE_SECONDS", "nan"), ("WEBHOOK_HOSTS", "*"), ("BROKER_URL", "x")]
)
def test_a_bad_setting_is_named(name, value):
    with pytest.raises(SetupError, match=f"WARDROTA_{name} must be"):
        Settings.from_environment({f"WARDROTA_{name}": value})
