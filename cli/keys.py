"""`wardrota keys`: API keys."""

import re
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import click
import sqlalchemy as sa

from cli.options import data_dir_option, plain_errors, settings_for
from store import keys as stored
from store.database import Database
from store.schema import check_schema, is_empty, migrate


@click.group()
def keys() -> None:
    """Create, list and revoke API keys.

    Once there is a key, every request for data needs one.
    """


@keys.command()
@click.option("--tenant", default=stored.DEFAULT_TENANT, show_default=True, help="Whose data the key opens.")
@click.option("--name", default="", help="A note of who holds it.")
@data_dir_option
@plain_errors()
def create(tenant: str, name: str, data_dir: Path) -> None:
    """Make a key and print it. It cannot be shown again."""
    if not re.fullmatch(r"\w([\w .@-]{0,62}\w)?", tenant):
        raise click.BadParameter(
            "use up to 64 letters and digits, with . _ - @ or spaces between", param_hint="--tenant"
        )
    if not name.isprintable():
        raise click.BadParameter("use printable characters", param_hint="--name")
    with _transaction(data_dir, create=True) as connection:
        key_id, key = stored.create_key(connection, tenant, name)
        place = connection.engine.url.database
    click.echo(f"Key {key_id} for the tenant {tenant}, in {place}. Keep it now: only its hash is stored.", err=True)
    click.echo(key)


@keys.command("list")
@data_dir_option
@plain_errors()
def list_(data_dir: Path) -> None:
    """Show each key's id, tenant and state."""
    with _transaction(data_dir) as connection:
        found = stored.list_keys(connection)
    rows = [("ID", "TENANT", "CREATED", "STATE", "NAME")]
    for key in found:
        state = f"revoked {key['revoked_at']:%Y-%m-%d}" if key["revoked_at"] else "active"
        rows.append((key["id"], key["tenant"], f"{key['created_at']:%Y-%m-%d}", state, key["name"]))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        click.echo("  ".join(map(str.ljust, row, widths)).rstrip())


@keys.command()
@click.argument("key_id", metavar="ID")
@data_dir_option
@plain_errors()
def revoke(key_id: str, data_dir: Path) -> None:
    """Stop a key from working, at once. Give its id, or the key itself."""
    if match := re.match(r"wr_([0-9a-f]+)_", key_id):
        key_id = match[1]
    with _transaction(data_dir) as connection:
        if not (key_id.isprintable() and stored.revoke_key(connection, key_id)):
            raise click.ClickException("There is no key with that id. `wardrota keys list` shows them.")
    click.echo(f"Revoked {key_id}.")


@contextmanager
def _transaction(data_dir: Path, *, create: bool = False) -> Iterator[sa.Connection]:
    with closing(Database(settings_for(data_dir, create=create).database_url)) as database:
        if create and is_empty(database):
            migrate(database)
        with database.write() as connection:
            check_schema(connection)
            yield connection
