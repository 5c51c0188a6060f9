import time
from contextlib import closing
from dataclasses import replace

import pytest
import sqlalchemy as sa

from tests.support.postgresql import POSTGRESQL_URL, Relay

pytestmark = [
    pytest.mark.one_database,
    pytest.mark.skipif(not POSTGRESQL_URL, reason="set WARDROTA_TEST_DATABASE_URL to run on PostgreSQL too"),
]


def test_a_frozen_database_is_a_503_and_not_a_hang(make_app, settings):
    with closing(Relay(settings.database_url)) as relay:
        client = make_app(replace(settings, database_url=relay.url)).test_client()
        assert client.get("/v1/jobs").status_code == 200
        relay.frozen = True
        time.sleep(0.2)  # For the relay to notice.
        assert client.get("/v1/jobs").status_code == 503
        relay.frozen = False
        assert client.get("/v1/jobs").status_code == 200


def test_a_connection_that_the_server_closed_costs_no_request(client, database):
    with client.application.extensions["wardrota"].database.read() as connection:
        backend = connection.scalar(sa.select(sa.func.pg_backend_pid()))
    with database.read() as connection:
        assert connection.scalar(sa.select(sa.func.pg_terminate_backend(backend, 5_000)))
    assert client.get("/v1/jobs").status_code == 200
