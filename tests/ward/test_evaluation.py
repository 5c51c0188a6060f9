import pytest

from tests.ward.builders import MON, THU, TUE, WED, at, nurse, on, pointers, raised, roster, ward_of
from ward import evaluate, load_ward


def evaluated(assignments, *nurses, **fields):
    return evaluate(load_ward(ward_of(*nurses, **fields), require_patterns=False), assignments)


@pytest.mark.parametrize(
    ("pattern", "fields", "broken"),
    [
        ("1111100 0000000", {}, []),
        ("1111000 0000000", {}, [("contract", None)]),
        ("0000000 1001100", {"leave": [TUE]}, [("leave", MON)]),
        ("1111100 0000000", {"unavailable": [at(2, "day")]}, [("unavailable", WED)]),
        ("1111100 0000000", {"pinned": [at(3, "night")]}, [("pinned", THU)]),
        ("1111100 0000000", {"patterns": {"0011111 0000000": 0}}, [("patterns", None)]),
        (
            "1111100 0000000",
            {"history": [at(-1, "night")]},
            [("min_rest_hours", MON), ("rest_after_nights_hours", MON)],
        ),
        ("1111100 0000000", {"history": [at(-day, "day") for day in (3, 2, 1)]}, [("max_consecutive_shifts", on(4))]),
        ("0000000 1111000", {"history": [at(-1, "night")]}, [("max_consecutive_nights", THU)]),
        (
            "0100000 0100000",
            {"contract": [{"days": 1, "nights": 1}]},
            [("one_shift_a_date", TUE), ("min_rest_hours", TUE)],
        ),
    ],
)
def test_every_broken_rule_is_given_by_nurse_and_date(pattern, fields, broken):
    evaluation = evaluated(roster(a=pattern), nurse(**fields))
    assert [(row["nurse"], row["rule"], row["date"]) for row in evaluation["violations"]] == [
        ("a", *rule) for rule in broken
    ]
    assert evaluation["valid"] == (not broken)


def test_a_nurse_left_out_works_nothing():
    evaluation = evaluated(roster(a="1111100 0000000"), nurse("a"), nurse("b"))
    assert evaluation["assignments"][1]["shifts"] == []
    assert [(row["nurse"], row["rule"]) for row in evaluation["violations"]] == [("b", "contract")]


def test_a_nurse_with_no_workable_week_can_still_be_evaluated():
    stuck = nurse(leave=[MON], pinned=[at(0, "day")])
    evaluation = evaluated(roster(a="1111000 0000000"), stuck, demand=[{"shift": "day", "min": 1}])
    assert (evaluation["undercover"], [row["rule"] for row in evaluation["violations"]]) == (3, ["leave"])


@pytest.mark.parametrize(
    ("assignments", "pointer"),
    [
        ({}, ""),
        ([7], "/0"),
        (roster(stranger="1111100 0000000"), "/0/nurse"),
        (roster(a="1111100"), "/0/pattern"),
        (roster(a="1111100 0000000") * 2, "/1/nurse"),
        ([{"nurse": "a"}], "/0"),
        ([{"nurse": "a", "shifts": [at(7, "day")]}], "/0/shifts/0/date"),
        ([{"nurse": "a", "shifts": [at(0, "late")]}], "/0/shifts/0/shift"),
        ([{"nurse": "a", "shifts": [at(0, "day")], "pattern": "0100000 0000000"}], "/0/pattern"),
    ],
)
def test_a_faulty_roster_is_refused_with_its_pointer(assignments, pointer):
    assert pointers(raised(evaluated, assignments)) == [pointer]
