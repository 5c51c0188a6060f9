from concurrent.futures import ThreadPoolExecutor

import pytest

from store import queue
from store.instances import Instance
from tests.support.rows import TENANT, add_batch, add_job, claim, new_job, write


def batch_of(database, size, tenant=TENANT):
    return add_batch(database, [new_job() for _ in range(size)], tenant)[1]


def next_claims(database, count):
    return [claim(database).id for _ in range(count)]


def test_a_single_job_is_next_whatever_batch_is_waiting(database):
    bulk = batch_of(database, 50)
    assert next_claims(database, 3) == bulk[:3]
    urgent = add_job(database)
    assert next_claims(database, 2) == [urgent, bulk[3]]


def test_tenants_batches_take_turns(database):
    first = batch_of(database, 50)
    next_claims(database, 10)
    second = batch_of(database, 50, "south")
    assert next_claims(database, 4) == [first[10], second[0], first[11], second[1]]


def test_a_small_batch_does_not_wait_for_its_tenants_large_one(database):
    batch_of(database, 50)
    small = batch_of(database, 3)
    assert set(small) <= set(next_claims(database, 8))


def test_a_flood_of_single_jobs_starves_nobody(database):
    flood = [add_job(database) for _ in range(12)]
    bulk = batch_of(database, 5, "south")
    urgent = add_job(database, tenant="south")
    assert next_claims(database, 5) == [flood[0], urgent, bulk[0], flood[1], bulk[1]]


def test_the_limit_holds_when_submissions_arrive_together(database):
    def accepted(tenant):
        try:
            return bool(write(database, queue.add_job, tenant, new_job(), 5))
        except queue.QueueFullError:
            return False

    with ThreadPoolExecutor(6) as pool:
        assert sum(pool.map(accepted, [TENANT] * 18)) == 5
    assert accepted("south")


def test_a_job_for_a_ward_that_has_just_been_deleted_is_refused(database):
    gone = Instance("7B", new_job().instance.week_start, 1, document=None)
    with pytest.raises(queue.InstanceGoneError):
        write(database, queue.add_job, TENANT, queue.NewJob(gone, {}), 5)
