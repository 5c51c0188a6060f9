"""From a claimed job to what is stored for it."""

from collections.abc import Callable

from store.database import Database
from store.jobs import earlier_weeks, next_week
from store.lifecycle import Claim, Roster
from store.values import Record, read_ward, to_json
from ward import InvalidInputError, load_baseline, load_options, load_ward, solve_ward, with_history, with_next_week
from worker.carried import carried_by, with_carried
from worker.heartbeat import Watch

HEADLINE = (
    "feasible",
    "cost",
    "undercover",
    "fitness",
    "proven_optimal",
    "lower_bound",
    "stop_reason",
    "solve_seconds",
)
"""The schedule's figures that a job shows."""


class JobError(Exception):
    """The job cannot be solved, and another try would not help."""

    def __init__(self, code: str, detail: str, **more: object) -> None:
        super().__init__(code)
        self.record: Record = {"code": code, "detail": detail, **more}


def solve_job(database: Database, watch: Watch, should_stop: Callable[[], bool]) -> Roster:
    claim = watch.claim
    document = sent = read_ward(claim.document)
    try:
        if claim.carried:
            document = with_carried(document, claim.carried)
        if claim.chain_step is not None:
            document = _chained(database, claim, document)
        ward = load_ward(document, require_patterns=claim.baseline is None)
        baseline = load_baseline(claim.baseline, ward, "/baseline") if claim.baseline else None
        options = load_options(claim.options, "/options")
    except InvalidInputError as error:
        lead = "With the weeks before as its history, the" if claim.chain_step else "The"
        detail = f"{lead} ward cannot be rostered. {error.faults[0].detail}"
        raise JobError("invalid_ward", detail, errors=[fault.to_json() for fault in error.faults]) from None
    solution = solve_ward(ward, options, baseline, should_stop=should_stop, on_progress=watch.note_progress)
    schedule = solution.schedule
    return Roster(
        headline=headline_of(schedule),
        progress=_last_progress(watch, schedule, solution.generations),
        schedule=to_json(schedule),
        generations=to_json(solution.generations),
        network=to_json(solution.network),
        carried=claim.carried if claim.chain_step is None else carried_by(document, sent),
    )


def headline_of(schedule: Record) -> Record:
    counts = {"bank_shift_count": schedule["totals"]["bank_shifts"], "violation_count": len(schedule["violations"])}
    return {name: schedule[name] for name in HEADLINE} | counts


def _chained(database: Database, claim: Claim, document: Record) -> Record:
    with database.read() as connection:
        earlier, following = earlier_weeks(connection, claim.id), next_week(connection, claim.id)
    if earlier is None:
        detail = "Not run: an earlier week, from which it takes its history, was deleted."
        raise JobError("earlier_week_missing", detail)
    if earlier:
        document = with_history(document, earlier)
    return with_next_week(document, following) if following else document


def _last_progress(watch: Watch, schedule: Record, generations: list[Record]) -> Record | None:
    """The solver reports only now and then, so its last report is brought up to date."""
    if (progress := watch.progress) is None:
        return None
    best = {"best_cost": schedule["cost"], "best_undercover": schedule["undercover"]}
    generation = generations[-1]["generation"] if generations else None
    return progress | best | {"generation": generation, "lower_bound": schedule["lower_bound"]}
