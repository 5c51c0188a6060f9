"""Alembic migrations, applied by `wardrota migrate`. A released one is never edited."""
