"""Small problems for the solver's tests, and their optima by trying every roster."""

import itertools
import random
from dataclasses import replace

import numpy as np

from benchmarks.generator import THREE_SHIFTS, generate_ward
from solver import Problem
from ward import build_problem, load_baseline, load_ward, solve_ward


def mask(digits):
    return int(digits.replace(" ", "")[::-1], 2)


def problem_of(nurses, demand, **more):
    """`nurses` holds a grade and a {pattern: cost} for each nurse."""
    return Problem(
        grades=np.array([grade for grade, _ in nurses]),
        starts=np.cumsum([0, *(len(patterns) for _, patterns in nurses)]),
        masks=np.array([mask(pattern) for _, patterns in nurses for pattern in patterns]),
        costs=np.array([cost for _, patterns in nurses for cost in patterns.values()]),
        demand=np.array(demand),
        **more,
    )


HARD_TO_PROVE = problem_of(
    [*[(0, {"110": 2, "011": 2, "101": 2, "000": 0})] * 40, (0, {"000": 0, "100": 99})], [[21, 21, 21]]
)
"""Forty nurses work two shifts or none. The LP covers the 63 needed with 31.5 of them, in countless equal ways."""


def random_problem(seed, nurses=5, patterns=5, slots=8, grades=3):
    """Draw a problem of at most these sizes, with no structure for a solver to lean on."""
    rng = np.random.default_rng(seed)
    nurses, slots, grades = (int(rng.integers(most // 2 + 1, most + 1)) for most in (nurses, slots, grades))
    starts = np.cumsum([0, *rng.integers(1, patterns + 1, nurses)])
    masks = (rng.random((starts[-1], slots)) < rng.uniform(0.2, 0.6)) @ (1 << np.arange(slots))
    share = rng.uniform(0.1, 0.5) * np.arange(1, grades + 1)[:, None] / grades
    return Problem(
        grades=rng.integers(grades, size=nurses),
        starts=starts,
        masks=masks,
        costs=rng.integers(rng.choice([2, 10, 101]), size=starts[-1]),
        demand=rng.binomial(nurses, share, (grades, slots)),
        night_mask=int(rng.integers(1 << slots, dtype=np.uint64)),
    )


def generated_problem(kind, seed, nurses=None):
    return build_problem(load_ward(generate_ward(kind, seed, nurses)))


def understaffed_re_roster(seed):
    """Sixty nurses with strong wishes, three of whom fall sick. A shortfall then outweighs some 10**8 cost units."""
    rng, shifts = random.Random(seed), [shift["id"] for shift in THREE_SHIFTS]

    def request():
        date, want = f"2027-01-{rng.randint(4, 10):02}", rng.choice(["on", "off"])
        return {"date": date, "shift": rng.choice(shifts), "want": want, "weight": rng.randint(1, 100)}

    contract = [{"days": 5}, {"nights": 4}]
    nurses = [
        {"id": f"n{number}", "grade": rng.randint(1, 3), "contract": contract, "requests": [request() for _ in "123"]}
        for number in range(60)
    ]
    demand = [
        {"shift": shift, "grade": grade, "min": [int(4.4 * grade + rng.random()) for _ in range(7)]}
        for shift, grade in itertools.product(shifts, (1, 2, 3))
    ]
    document = {"ward": "w", "week_start": "2027-01-04", "shifts": THREE_SHIFTS, "demand": demand, "nurses": nurses}
    baseline = {"assignments": solve_ward(load_ward(document)).schedule["assignments"], "frozen_before": "2027-01-05"}
    for nurse in nurses[::20]:
        nurse["leave"] = ["2027-01-06"]
    ward = load_ward(document)
    return build_problem(ward, load_baseline(baseline, ward))


def identical(problem):
    count, size = problem.nurse_count, problem.starts[1]
    masks, costs = np.tile(problem.masks[:size], count), np.tile(problem.costs[:size], count)
    return replace(problem, grades=problem.grades * 0, starts=np.arange(count + 1) * size, masks=masks, costs=costs)


def one_nurse(problem):
    size = problem.starts[1]
    masks, costs = problem.masks[:size], problem.costs[:size]
    return replace(problem, grades=problem.grades[:1], starts=problem.starts[:2], masks=masks, costs=costs)


def unmeetable_grade(problem):
    demand = np.vstack((np.ones(problem.slot_count, int), problem.demand))
    return replace(problem, grades=problem.grades + 1, demand=demand)


TWISTS = {
    "as drawn": lambda problem: problem,
    "understaffed": lambda problem: replace(problem, demand=problem.demand * 3 // 2 + 1),
    "identical nurses": identical,
    "all costs zero": lambda problem: replace(problem, costs=problem.costs * 0),
    "no demand": lambda problem: replace(problem, demand=problem.demand * 0),
    "one nurse": one_nurse,
    "one pattern each": lambda problem: problem.only(problem.starts[:-1]),
    "a grade that nobody has": unmeetable_grade,
    "large costs one apart": lambda problem: replace(problem, costs=problem.costs * 9_999 + problem.masks % 2),
    "costs with a common factor": lambda problem: replace(problem, costs=problem.costs * 7 + 3),
    "changes to an earlier roster": lambda problem: replace(problem, changes=problem.masks * 2654435761 % 64),
}


def best_by_brute_force(problem):
    rosters = np.array(list(itertools.product(*map(range, problem.starts[:-1], problem.starts[1:]))))
    works = problem.masks[rosters][:, :, None] >> np.arange(problem.slot_count) & 1
    undercover = sum(
        np.maximum(needs - works[:, problem.grades <= grade].sum(axis=1), 0).sum(axis=1)
        for grade, needs in enumerate(problem.demand)
    )
    changes = undercover * 0 if problem.changes is None else problem.changes[rosters].sum(axis=1)
    return min(zip(undercover.tolist(), changes.tolist(), problem.costs[rosters].sum(axis=1).tolist(), strict=True))


def score_of(result):
    return result.undercover, result.changes, result.cost
