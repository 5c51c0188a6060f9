"""The single statement must do just what `finish` and `claim_next` do one after the other."""

from dataclasses import replace

import pytest
import sqlalchemy as sa

from store import handover, lifecycle
from store.models import results
from tests.support.rows import ROSTER, TENANT, add_chain, add_job, claim, job, write


@pytest.fixture
def finish_and_claim(database):
    def both(held, roster=ROSTER):
        if handover.applies(database, held):
            return handover.finish_and_claim_next(database, held, roster, 60)
        return write(database, lifecycle.finish, held, roster), claim(database)

    return both


def stored(database):
    with database.read() as connection:
        return [tuple(row) for row in connection.execute(sa.select(results).order_by(results.c.job_id))]


def test_the_roster_is_stored_and_the_next_job_claimed(database, finish_and_claim):
    first, second = add_job(database), add_job(database, baseline={"assignments": []})

    status, following = finish_and_claim(claim(database), replace(ROSTER, progress={"nodes": 3}))

    assert (status, following.id, following.attempts) == ("succeeded", second, 1)
    assert (following.baseline, following.document) == ({"assignments": []}, "{}")
    assert stored(database) == [(first, ROSTER.schedule, ROSTER.generations, ROSTER.network)]
    ended, running = job(database, first), job(database, second)
    assert (ended["result"], ended["progress"]) == (ROSTER.headline, {"nodes": 3})
    assert ended["started_at"] < ended["finished_at"]
    assert (running["status"], running["finished_at"]) == ("running", None)
    assert write(database, lifecycle.recover_expired) == {}
    assert finish_and_claim(following) == ("succeeded", None)


def test_a_lost_lease_stores_nothing_and_may_claim_the_same_job_again(database, finish_and_claim):
    job_id = add_job(database)
    stale = claim(database, lease_seconds=-1)
    write(database, lifecycle.recover_expired)

    status, again = finish_and_claim(stale)

    assert (status, again.id, again.attempts, stored(database)) == (None, job_id, 2, [])
    assert finish_and_claim(stale) == (None, None)


def test_a_cancellation_wins_and_the_roster_is_kept(database, finish_and_claim):
    job_id = add_job(database)
    held = claim(database)
    write(database, lifecycle.cancel_job, TENANT, job_id)
    assert finish_and_claim(held) == ("cancelled", None)
    assert len(stored(database)) == 1


def test_a_chains_next_week_is_claimed_at_once(database, finish_and_claim):
    weeks = add_chain(database)
    assert finish_and_claim(claim(database))[1].id == weeks[1]


def test_transactions_still_roll_back_afterwards(database, finish_and_claim):
    add_job(database)
    finish_and_claim(claim(database))
    with database.write() as connection:
        connection.execute(results.delete())
        connection.rollback()
    assert len(stored(database)) == 1
