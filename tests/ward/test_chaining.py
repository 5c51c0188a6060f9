"""One week's roster as the next one's history, and the next week's fixtures as limits on this one."""

from collections import Counter

import pytest

from tests.ward.builders import NIGHT, THREE_SHIFTS, at, nurse, on, solved, ward_of, workable
from ward import load_ward, with_history, with_next_week


def week(number, *nurses, **fields):
    return ward_of(*nurses, week_start=on(7 * number), **fields)


def test_nights_rotate_over_a_month():
    earlier, nights = [], Counter()
    for number in range(4):
        document = week(number, *map(nurse, "abcd"), demand=[{"shift": "day", "min": 1}, {"shift": "night", "min": 1}])
        schedule = solved(with_history(document, earlier))
        earlier.append((document, schedule))
        nights.update({row["nurse"]: row["nights"] for row in schedule["assignments"]})
    assert nights == dict.fromkeys("abcd", 8)


def test_a_roster_replaces_the_history_sent_for_its_dates_and_leaves_the_rest():
    first = week(0, nurse(patterns={"0000000 0000001": 0}, history=[at(-1, "day")]))
    second = week(1, nurse(history=[at(-3, "day"), at(2, "day")]), nurse("new"))
    merged = with_history(second, [(first, solved(first))])
    assert [row["history"] for row in merged["nurses"]] == [[at(-3, "day"), at(-1, "day"), at(6, "night")], []]
    assert (0, "day") not in workable(merged)
    assert "history" not in second["nurses"][1]


def test_a_shift_that_the_ward_no_longer_has_keeps_its_times():
    first = week(0, nurse(patterns={"0000001": 0}), shifts=[NIGHT | {"id": "old", "end": "09:00"}])
    [duty] = load_ward(with_history(week(1), [(first, solved(first))])).nurses[0].history
    assert (duty.day, duty.night, duty.end - duty.start) == (-1, True, 12 * 3600)


@pytest.mark.parametrize(
    ("fixture", "kept_clear"),
    [
        ({"leave": [on(7)]}, {"night"}),
        ({"unavailable": [{"date": on(7)}]}, {"night"}),
        ({"pinned": [at(7, "early")]}, {"late", "night"}),
        ({"pinned": [at(7, "night")]}, set()),
        ({"leave": [on(8)]}, set()),
    ],
)
def test_sunday_is_kept_clear_of_what_would_spoil_the_next_monday(fixture, kept_clear):
    this_week = week(0, shifts=THREE_SHIFTS)
    narrowed = with_next_week(this_week, week(1, nurse(**fixture), shifts=THREE_SHIFTS))
    assert workable(this_week) - workable(narrowed) == {(6, shift) for shift in kept_clear}


def test_looking_ahead_never_leaves_a_nurse_without_a_week():
    this_week = week(0, nurse(pinned=[at(6, "night")]))
    assert with_next_week(this_week, week(1, nurse(leave=[on(7)]))) == this_week


def test_only_the_very_next_week_counts():
    assert with_next_week(week(0), week(2, nurse(leave=[on(14)]))) == week(0)
