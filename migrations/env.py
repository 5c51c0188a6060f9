"""Alembic's entry point. `store.schema` supplies the connection and its transaction."""

from alembic import context

from store.models import metadata

context.configure(connection=context.config.attributes["connection"], target_metadata=metadata)
context.run_migrations()
