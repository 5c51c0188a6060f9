"""Seeded synthetic wards with listed patterns, drawn to the description in Li and Aickelin's section 2.

    python -m benchmarks.generator FOLDER [--count N]

writes a folder of wards for each kind. Demand is read off a hidden roster, so a ward's spare shifts are known.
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
    "large": (20, 50),
    "preferences": (0, 0),
}
KINDS = tuple(SPARE_SHIFTS)
DAYS = range(7)
THREE_SHIFTS = [
    {"id": "early", "kind": "day", "start": "07:00", "end": "15:00"},
    {"id": "late", "kind": "day", "start": "13:30", "end": "21:30"},
    {"id": "night", "kind": "night", "start": "21:00", "end": "07:30"},
]
# Each alternative is (days, nights). Full time comes up most often.
CONTRACTS = [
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
    shift_count = 3 if kind in ("three", "preferences") else 2
    staff, hidden = [], []
    for number in range(1, count + 1):
        if kind == "preferences":
            grade, costs = 1, _wish_costs(rng)
        else:
            grade, costs = rng.choices([1, 2, 3], [2, 3, 5])[0], _contract_costs(rng, shift_count)
        patterns = {_text(week, shift_count): cost for week, cost in costs.items()}
        staff.append({"id": f"n{number:03}", "grade": grade, "patterns": patterns})
        on_nights = rng.random() < 0.22
        likely = [week for week in costs if (shift_count - 1 in week) == on_nights]
        hidden.append((grade, rng.choice(likely or list(costs))))
    ward = {
        "ward": f"{kind}-seed{seed}",
        "week_start": "2027-01-04",
        "demand": _demand(rng, kind, hidden, shift_count),
        "nurses": sorted(staff, key=lambda nurse: str(nurse["grade"])),
    }
    return ward | ({"shifts": THREE_SHIFTS} if shift_count == 3 else {})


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


def _contract_costs(rng: random.Random, shift_count: int) -> dict[Week, int]:
    days_off = {day: rng.choice([3, 8, 12, 18, 90]) for day in rng.sample(DAYS, rng.choice([0, 0, 1, 2, 3]))}
    dislikes_nights = rng.choice([0, 0, 2, 12])
    costs = {}
    for days, nights in rng.choice(CONTRACTS):
        for week in _weeks_of(shift_count, days, nights):
            breaks = sum((before == OFF) != (after == OFF) for before, after in itertools.pairwise(week))
            refused = sum(weight for day, weight in days_off.items() if week[day] != OFF)
            costs[week] = min(100, max(0, breaks - 2) + refused + (dislikes_nights if nights else 0))
    return costs


def _wish_costs(rng: random.Random) -> dict[Week, int]:
    wishes = [rng.sample(range(1, 5), 4) for _ in DAYS]
    weeks = [week for week in _rested_weeks(3) if week.count(OFF) == 2]
    return {week: sum(wishes[day][shift] for day, shift in enumerate(week)) for week in weeks}


def _demand(rng: random.Random, kind: str, hidden: list[tuple[int, Week]], shift_count: int) -> list[dict[str, Any]]:
    """Spread the hidden roster's shifts over the week, less the spare ones. Senior grades get more slack."""
    names = [str(shift["id"]) for shift in THREE_SHIFTS] if shift_count == 3 else ["day", "night"]
    spare = rng.randint(*SPARE_SHIFTS[kind])
    grades = [1] if kind == "preferences" else [1, 2, 3]
    rows = []
    for grade, (shift, name) in itertools.product(grades, enumerate(names)):
        weeks = [week for own_grade, week in hidden if own_grade <= grade]
        supply = sum(week.count(shift) for week in weeks)
        if kind == "preferences":
            need = [sum(week[day] == shift for week in weeks) * 9 // 10 for day in DAYS]
        elif grade < grades[-1]:
            need = [int(supply * rng.uniform(0.6, 0.95)) // len(DAYS)] * len(DAYS)
        else:
            total = max(0, supply - (spare if shift == 0 else 0))
            need = [total // len(DAYS) + (day < total % len(DAYS)) for day in DAYS]
        rows.append({"shift": name, "grade": grade, "min": need})
    return rows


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
