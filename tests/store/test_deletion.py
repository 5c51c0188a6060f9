from datetime import timedelta

from store import answers, deletion, lifecycle, totals
from store.values import now
from store.webhooks import Webhook
from tests.support.rows import ROSTER, TENANT, add_batch, add_job, claim, job, new_job, tables_in_use, write

HOOK = Webhook("http://127.0.0.1/", "secret")


def test_deleting_an_instance_leaves_nothing_but_the_totals(database):
    batch_id, (job_id,) = add_batch(database, [new_job(webhook=HOOK)], webhook=HOOK)
    write(database, lifecycle.finish, claim(database), ROSTER)
    with database.write() as connection:
        answers.save_answer(connection, TENANT, "key", "", "{}", batch_id=batch_id)
    instance_id = job(database, job_id)["instance_id"]
    assert not write(database, deletion.delete_instance, "south", instance_id)
    assert write(database, deletion.delete_instance, TENANT, instance_id)
    assert tables_in_use(database) == {"deleted_totals"}


def test_counters_do_not_fall_when_jobs_are_deleted(database):
    for ended in (1, 2):
        job_id = add_job(database)
        write(database, lifecycle.finish, claim(database), ROSTER)
        write(database, deletion.delete_instance, TENANT, job(database, job_id)["instance_id"])
        figures = write(database, totals.read_totals)
        assert (figures.stored, figures.ended, figures.solve_seconds) == ({}, {"succeeded": ended}, ended / 2)


def test_retention_takes_only_what_ended_before_the_cutoff(database):
    old, ended_late, unfinished = (add_job(database) for _ in range(3))
    write(database, lifecycle.finish, claim(database), ROSTER)
    cutoff = now()
    write(database, lifecycle.finish, claim(database), ROSTER)
    assert write(database, deletion.delete_older_than, cutoff - timedelta(days=1)) == 0
    assert write(database, deletion.delete_older_than, cutoff) == 2
    assert write(database, deletion.delete_older_than, cutoff) == 0
    assert [job(database, job_id) is None for job_id in (old, ended_late, unfinished)] == [True, False, False]
