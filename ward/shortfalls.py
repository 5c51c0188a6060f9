"""Why a shift is short of nurses, as far as counting can show."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from solver.problem import Ints
from ward.arrays import demand_matrix
from ward.contracts import counted, loads_due
from ward.model import Nurse, Ward
from ward.week import DAYS

REASONS = (
    "frozen",
    "too_few_qualified",
    "too_few_available",
    "too_few_that_date",
    "too_few_contracted_shifts",
    "competing_demand",
    "undetermined",
)
ABSENCES = ("leave", "unavailable", "pinned", "patterns", "contract", "rules")


class Supply:
    """What the nurses could work at most, given each one's possible masks."""

    def __init__(self, ward: Ward, options: Sequence[Ints], *, frozen_days: int = 0, proven: bool = False) -> None:
        self._ward, self._options, self._frozen_days, self._proven = ward, options, frozen_days, proven
        self._reach = [int(np.bitwise_or.reduce(masks)) for masks in options]
        # Nurses needed of each grade or higher, which a row for a higher grade also implies.
        self._needed = np.maximum.accumulate(demand_matrix(ward))
        self._week_gap, self._date_supply = cache(self._find_week_gap), cache(self._find_date_supply)
        self._absence = cache(self._find_absence)

    def explain(self, slot: int, grade: int, required: int) -> dict[str, Any]:
        ward, day = self._ward, slot % DAYS
        qualified = [index for index, nurse in enumerate(ward.nurses) if nurse.grade <= grade]
        away = [ward.nurses[index] for index in qualified if not self._reach[index] >> slot & 1]
        available = len(qualified) - len(away)
        level = f"of grade {ward.grades[grade]} or higher" if grade < len(ward.grades) - 1 else "of any grade"
        needs = f"This shift needs {counted(required, 'nurse')} {level}"
        if day < self._frozen_days:
            reason, detail, away = "frozen", f"{needs}, but its date is frozen and cannot change.", []
        elif len(qualified) < required:
            reason, detail = "too_few_qualified", f"{needs}, but the ward has {len(qualified)}."
        elif available < required:
            who = ", ".join(f"{nurse.id} ({self._absence(nurse, slot)})" for nurse in away[:10])
            more = f" and {len(away) - 10} more" if len(away) > 10 else ""
            reason = "too_few_available"
            detail = f"{needs}, but {available} of the ward's {len(qualified)} can work it. Not free: {who}{more}."
        elif gap := self._week_gap(grade):
            reason, detail = "too_few_contracted_shifts", f"From nurses {level}, {gap}"
        elif (needed := int(self._needed[grade, day::DAYS].sum())) > (most := self._date_supply(day)[grade]):
            reason = "too_few_that_date"
            detail = f"This date needs {counted(needed, 'shift')} from nurses {level}, but they can work {most}."
        elif self._proven:
            reason = "competing_demand"
            detail = f"{needs} and {available} could work it, but no roster leaves the week less short overall."
        else:
            reason = "undetermined"
            detail = f"{needs} and {available} could work it. Another roster may cover it."
        return {
            "reason": reason,
            "detail": detail,
            "qualified": len(qualified),
            "available": available,
            "away": [{"nurse": nurse.id, "why": self._absence(nurse, slot)} for nurse in away],
        }

    def _find_absence(self, nurse: Nurse, slot: int) -> str:
        week, bit = self._ward.week, 1 << slot
        if any(week.touching(day) & bit for day in nurse.leave):
            return "leave"
        if any(week.touching(*entry) & bit for entry in nurse.unavailable):
            return "unavailable"
        if any(entry.day == slot % DAYS for entry in nurse.pinned):
            return "pinned"
        if not nurse.contract:
            return "patterns"
        night = week.slots[slot].night
        return "rules" if any(load.nights if night else load.days for load in loads_due(nurse, week)) else "contract"

    def _find_date_supply(self, day: int) -> list[int]:
        supply = np.zeros(len(self._ward.grades), dtype=np.int64)
        for nurse, masks in zip(self._ward.nurses, self._options, strict=True):
            supply[nurse.grade :] += np.bitwise_count(masks & self._ward.week.starting(day)).max()
        return [int(count) for count in supply]

    def _find_week_gap(self, grade: int) -> str | None:
        """The paper's first stage, a knapsack: can any split of the nurses between days and nights supply both?"""
        week = self._ward.week
        is_night = np.array([duty.night for duty in week.slots])
        days, nights = (int(self._needed[grade, kind].sum()) for kind in (~is_night, is_night))
        most_days = np.zeros(1, dtype=np.int64)  # by the number of nights worked; negative where impossible
        for nurse, masks in zip(self._ward.nurses, self._options, strict=True):
            if nurse.grade <= grade:
                most_days = _add_nurse(most_days, masks & week.day_mask, masks & week.night_mask)
        total = int((most_days + np.arange(len(most_days))).max())
        for unit, needed, supplied in (
            ("shift", days + nights, total),
            ("night shift", nights, len(most_days) - 1),
            ("day shift", days, int(most_days.max())),
        ):
            if needed > supplied:
                return f"the week needs {counted(needed, unit)}, but their contracts supply at most {supplied}."
        if days > (left := int(most_days[nights:].max())):
            return (
                f"the week needs {counted(days, 'day shift')} and {counted(nights, 'night')}, but with the nights "
                f"covered their contracts supply at most {counted(left, 'day shift')}."
            )
        return None


def _add_nurse(most_days: Ints, day_masks: Ints, night_masks: Ints) -> Ints:
    days, nights = np.bitwise_count(day_masks), np.bitwise_count(night_masks)
    combined = np.full(len(most_days) + int(nights.max()), -(2**40))
    for count in np.flatnonzero(np.bincount(nights)).tolist():
        part = combined[count : count + len(most_days)]
        np.maximum(part, most_days + int(days[nights == count].max()), out=part)
    return combined
