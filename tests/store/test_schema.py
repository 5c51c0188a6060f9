from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from benchmarks.service.deployment import WARDROTA, Deployment
from runtime.settings import SetupError
from store.database import Database
from store.models import metadata
from store.schema import check_schema, migrate
from tests.support.rows import add_job, job, write


def test_the_migrations_match_the_models(database):
    with database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection, opts={"compare_type": True}), metadata) == []


def test_migrating_again_keeps_the_data(database):
    job_id = add_job(database)
    migrate(database)
    assert job(database, job_id)["status"] == "queued"


def test_two_migrations_at_once_both_succeed(empty_database_url):
    with closing(Deployment(empty_database_url)) as deployment, ThreadPoolExecutor(2) as pool:
        statuses = list(pool.map(lambda _: deployment.start([*WARDROTA, "migrate"]).wait(), range(2)))
        assert statuses == [0, 0], deployment.log.read_text()


def test_an_unmigrated_database_is_named_as_such(empty_database_url):
    with closing(Database(empty_database_url)) as database, pytest.raises(SetupError, match="wardrota migrate"):
        write(database, check_schema)


def test_a_database_from_a_later_release_is_left_alone(database):
    with database.write() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(SetupError, match="later release"):
        migrate(database)


@pytest.mark.parametrize("url", ["nonsense", "mysql://user:hunter2@127.0.0.1/db", "sqlite://", "sqlite:///:memory:"])
def test_an_unusable_url_is_refused_without_being_repeated(url):
    with pytest.raises(SetupError, match="WARDROTA_DATABASE_URL must be") as refusal:
        Database(url)
    assert "hunter2" not in str(refusal.value)
