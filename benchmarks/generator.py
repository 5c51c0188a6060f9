"""Seeded synthetic wards with listed patterns, drawn to the description in Li and Aickelin's section 2.

    python -m benchmarks.generator FOLDER [--count N]

writes a folder of wards for each kind.
"""

import argparse
import functools
import itertools
import json
import random
from pathlib import Path
from typing import Any

SPARE_SHIFTS = {
    "week": (4, 7),
    "tight": (0, 3),
    "short": (-6, -2),
    "three": (4, 7),
    "large": (4, 40),
    "preferences": (0, 0),
}
KINDS = tuple(SPARE_SHIFTS)
DAYS = range(7)
THREE_SHIFTS = [
    {"id": "early", "kind": "day", "start": "07:00", "end": "15:00"},
    {"id": "late", "kind": "day", "start": "13:30", "end": "21:30"},
    {"id": "night", "kind": "night", "start": "21:00", "end": "07:30"},
]
GRADES = (1, 2, 3)
Contract = tuple[tuple[int, int], ...]
"""The alternatives for a week, each as (days, nights)."""
CONTRACTS: list[Contract] = [
    *[((5, 0), (0, 4))] * 6,
    *[((4, 0), (0, 3))] * 3,
    ((3, 0), (0, 3)),
    ((3, 0), (0, 2)),
    ((5, 0),),
    ((0, 4),),
    ((3, 1),),
]
OFF = -1
Week = tuple[int, ...]
"""The shift worked on each date, or OFF. The last shift is the night."""


def generate_ward(kind: str, seed: int, nurses: int | None = None) -> dict[str, Any]:
    """Draw a ward. `preferences` has one grade, three shifts and a wish for every shift, as NSPLib's wards do."""
    rng = random.Random(f"{kind} {seed}")
    count = nurses or {"large": 250, "preferences": rng.choice([25, 50, 75, 100])}.get(kind, rng.randint(20, 30))
    names = ["early", "late", "night"] if kind in ("three", "preferences") else ["day", "night"]
    if kind == "preferences":
        grades, costs = [1] * count, [_wish_costs(rng) for _ in range(count)]
        hidden = [rng.choice(list(weeks)) for weeks in costs]
        demand = {
            (1, name): [sum(week[day] == shift for week in hidden) * 9 // 10 for day in DAYS]
            for shift, name in enumerate(names)
        }
    else:
        grades = sorted(rng.choices(GRADES, [2, 3, 5], k=count))
        contracts = rng.choices(CONTRACTS, k=count)
        costs = [_contract_costs(rng, contract, len(names)) for contract in contracts]
        demand = _demand(rng, grades, contracts, names, spare=rng.randint(*SPARE_SHIFTS[kind]))
    ward = {
        "ward": f"{kind}-seed{seed}",
        "week_start": "2027-01-04",
        "demand": [{"shift": name, "grade": grade, "min": need} for (grade, name), need in demand.items()],
        "nurses": [
            {"id": f"n{number:03}", "grade": grade, "patterns": {_text(w, len(names)): c for w, c in weeks.items()}}
            for number, (grade, weeks) in enumerate(zip(grades, costs, strict=True), 1)
        ],
    }
    return ward | ({"shifts": THREE_SHIFTS} if len(names) == 3 else {})


@functools.cache
def _rested_weeks(shift_count: int) -> list[Week]:
    """List the weeks in which no shift is followed, on the next date, by one that starts earlier in the day."""
    weeks = itertools.product(range(OFF, shift_count), repeat=len(DAYS))
    return [week for week in weeks if not any(OFF < after < before for before, after in itertools.pairwise(week))]


@functools.cache
def _weeks_of(shift_count: int, days: int, nights: int) -> list[Week]:
    return [
        week
        for week in _rested_weeks(shift_count)
        if week.count(shift_count - 1) == nights and week.count(OFF) == len(DAYS) - days - nights
    ]


@functools.cache
def _text(week: Week, shift_count: int) -> str:
    return " ".join("".join("01"[worked == shift] for worked in week) for shift in range(shift_count))


def _contract_costs(rng: random.Random, contract: Contract, shift_count: int) -> dict[Week, int]:
    """Charge for broken-up weeks, refused days off (mostly at weekends), disliked nights and another weekend on."""
    asked = rng.choices(DAYS, [1, 1, 1, 1, 2, 3, 3], k=rng.choice([0, 0, 1, 2, 3]))
    days_off = {day: rng.choice([3, 3, 8, 12, 18, 90]) for day in asked}
    dislikes_nights, worked_last_weekend = rng.choice([0, 1, 3, 12]), rng.random() < 0.4
    costs = {}
    for days, nights in contract:
        for week in _weeks_of(shift_count, days, nights):
            breaks = sum((before == OFF) != (after == OFF) for before, after in itertools.pairwise(week))
            refused = sum(weight for day, weight in days_off.items() if week[day] != OFF)
            weekend = worked_last_weekend and max(week[5:]) != OFF
            costs[week] = min(100, max(0, breaks - 2) + refused + weekend + (dislikes_nights if nights else 0))
    return costs


def _wish_costs(rng: random.Random) -> dict[Week, int]:
    wishes = [rng.sample(range(1, 5), 4) for _ in DAYS]
    weeks = [week for week in _rested_weeks(3) if week.count(OFF) == 2]
    return {week: sum(wishes[day][shift] for day, shift in enumerate(week)) for week in weeks}


def _demand(
    rng: random.Random, grades: list[int], contracts: list[Contract], names: list[str], spare: int
) -> dict[tuple[int, str], list[int]]:
    """Fix the nights, then ask for all the day shifts that are left but `spare`. Senior grades get more slack."""
    demand = {}
    # The paper's first stage, a knapsack: for each number of nights, the most day shifts that can go with it.
    most_days = {0: 0}
    for grade in GRADES:
        for contract in itertools.compress(contracts, (own == grade for own in grades)):
            before, most_days = most_days, {}
            for (nights, days), (more_days, more_nights) in itertools.product(before.items(), contract):
                most_days[nights + more_nights] = max(days + more_days, most_days.get(nights + more_nights, 0))
        staff = sum(own <= grade for own in grades)
        each_night = min(round(staff * rng.uniform(0.09, 0.15)), max(most_days) // len(DAYS))
        most_days = {nights: days for nights, days in most_days.items() if nights >= each_night * len(DAYS)}
        supply = max(most_days.values())
        total = max(0, supply - spare) if grade == GRADES[-1] else int(supply * rng.uniform(0.6, 0.9))
        day_names = names[:-1]
        each, extra = divmod(total, len(DAYS) * len(day_names))
        for shift, name in enumerate(day_names):
            demand[grade, name] = [each + (grade == GRADES[-1] and shift * len(DAYS) + day < extra) for day in DAYS]
        demand[grade, names[-1]] = [each_night] * len(DAYS)
    return demand


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, default=10, help="wards of each kind")
    arguments = parser.parse_args()
    for kind, seed in itertools.product(KINDS, range(arguments.count)):
        ward = generate_ward(kind, seed)
        (arguments.folder / kind).mkdir(parents=True, exist_ok=True)
        (arguments.folder / kind / f"{ward['ward']}.json").write_text(json.dumps(ward))


if __name__ == "__main__":
    main()
