"""Storing one job's roster and claiming the next job in a single statement, on PostgreSQL.

It does what `lifecycle.finish` and `lifecycle.claim_next` do. Most wards solve in a few milliseconds, which is about
what their five trips to the server would take.
"""

from typing import Any

import sqlalchemy as sa

from store.database import Database
from store.lifecycle import CLAIM, END, Claim, Roster, claim_values, figures_of
from store.models import jobs, results
from store.values import now


def _parameters(*columns: sa.Column[Any]) -> dict[str, sa.BindParameter[Any]]:
    return {column.name: sa.bindparam(f"new_{column.name}", type_=column.type) for column in columns}


_PARTS = _parameters(*results.c["schedule", "generations", "network"])
_ENDED = END.values(_parameters(*jobs.c["result", "solve_seconds", "progress", "carried", "finished_at"])).cte("ended")
_STORED = results.insert().from_select(["job_id", *_PARTS], sa.select(_ENDED.c.id, *_PARTS.values())).cte("stored")
_CLAIMED = CLAIM.values(_parameters(*jobs.c["lease", "started_at"])).cte("claimed")
_BOTH = (
    sa.select(_ENDED.c.status, _CLAIMED).select_from(_ENDED.outerjoin(_CLAIMED, sa.true(), full=True)).add_cte(_STORED)
)


def applies(database: Database, claim: Claim) -> bool:
    """A chain's week has more to do when it ends, and the next week must be free before the next claim."""
    return not database.is_sqlite and claim.chain_step is None


def finish_and_claim_next(
    database: Database, claim: Claim, roster: Roster, lease_seconds: float
) -> tuple[str | None, Claim | None]:
    """Return the job's final status, or None if its lease was lost, and the next job if one is ready."""
    new = figures_of(roster) | claim_values() | {name: getattr(roster, name) for name in _PARTS}
    values = {f"new_{name}": value for name, value in (new | {"finished_at": now()}).items()}
    values |= {"job": claim.id, "holder": claim.lease, "outcome": "succeeded", "seconds": lease_seconds}
    with database.one_statement() as connection:
        row = connection.execute(_BOTH, values).first()
    if row is None:
        return None, None
    status, *claimed = row
    return status, Claim(*claimed) if row.id else None
