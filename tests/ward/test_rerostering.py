import random
from itertools import product

import pytest

from tests.ward.builders import (
    EARLY,
    FRI,
    MON,
    THU,
    TUE,
    WED,
    WEEK,
    at,
    example,
    nurse,
    on,
    patterns_of,
    pointers,
    raised,
    rerostered,
    roster,
    solved,
    ward_of,
)
from tests.ward.random_wards import random_ward


def shifts_before(schedule, day):
    return [[shift for shift in row["shifts"] if shift["date"] < day] for row in schedule["assignments"]]


def one_shift_ward(*nurses, demand):
    return ward_of(*nurses, shifts=[EARLY], demand=[{"shift": "early", "min": demand}])


def days(name, count, **fields):
    return nurse(name, contract=[{"days": count}], **fields)


def test_sick_on_wednesday_keeps_the_past_and_moves_one_colleague():
    document = one_shift_ward(days("sick", 3, leave=WEEK[2:]), days("b", 4), days("c", 2), demand=1)
    document["nurses"][2]["pinned"] = [at(5, "early"), at(6, "early")]
    schedule = rerostered(document, roster(sick="1110000", b="0001111", c="0000011"), WED)
    assert (schedule["feasible"], schedule["proven_optimal"], schedule["frozen_before"]) == (True, True, WED)
    assert schedule["changes"][:2] == [
        {"nurse": "sick", "date": WED, "before": ["early"], "after": []},
        {"nurse": "b", "date": WED, "before": [], "after": ["early"]},
    ]
    assert len(schedule["changes"]) == 3
    assert schedule["assignments"][0]["pattern"] == "1100000"


def test_an_unchanged_ward_keeps_its_roster_even_if_a_cheaper_one_exists():
    schedule = rerostered(ward_of(), roster(a="1010111 0000000"))
    assert (schedule["changes"], schedule["cost"]) == ([], 6)


@pytest.mark.parametrize("field", ["leave", "unavailable"])
def test_anyone_in_the_demo_can_fall_sick(field):
    before = solved(example("demo"))
    for index in range(0, 25, 4):
        document = example("demo")
        sick = document["nurses"][index]
        sick.pop("pinned", None)
        sick[field] = sick.get(field, []) + [day if field == "leave" else {"date": day} for day in WEEK[2:]]
        after = rerostered(document, before["assignments"], WED)
        assert shifts_before(after, WED) == shifts_before(before, WED)
        assert all(shift["date"] < WED for shift in after["assignments"][index]["shifts"])
        assert {row["nurse"] for row in after["violations"]} <= {sick["id"]}


@pytest.mark.parametrize("seed", range(20))
def test_cover_is_restored_with_the_fewest_changes_to_other_peoples_weeks(seed):
    rng = random.Random(seed)
    document = one_shift_ward(*(days(name, rng.randint(2, 4)) for name in "abc"), demand=[1] * 7)
    before = solved(document)
    old = [row["pattern"] for row in before["assignments"]]
    sick = old[0].rindex("1")
    frozen = min(sick, 2)
    document["nurses"][0]["unavailable"] = [{"date": day} for day in WEEK[sick:]]

    def judged(weeks):
        undercover = sum("1" not in day for day in zip(*weeks, strict=True))
        return undercover, sum(a != b for a, b in zip("".join(weeks[1:]), "".join(old[1:]), strict=True))

    after = rerostered(document, before["assignments"], on(frozen))
    new = [row["pattern"] for row in after["assignments"]]
    whole_weeks = [week for week in map("".join, product("01", repeat=7)) if "1" not in week[sick:]]
    options = [
        [week for week in whole_weeks if week.count("1") == new[0].count("1")],
        *(patterns_of(document | {"nurses": [colleague]}) for colleague in document["nurses"][1:]),
    ]
    options = [
        [week for week in weeks if week[:frozen] == was[:frozen]] for weeks, was in zip(options, old, strict=True)
    ]
    assert judged(new) == min(map(judged, product(*options)))


@pytest.mark.parametrize("seed", range(15))
def test_a_sound_roster_is_its_own_best_successor(seed):
    rng = random.Random(seed)
    document = random_ward(rng, 5, 3)
    before = solved(document)
    after = rerostered(document, before["assignments"], on(rng.randint(0, 7), document["week_start"]))
    assert (after["changes"], after["violations"], after["cost"]) == ([], [], before["cost"])


def test_rest_holds_across_the_frozen_date():
    document = ward_of(
        nurse(contract=[{"days": 1, "nights": 1}]), demand=[{"shift": "day", "min": [0, 0, 1, 0, 0, 0, 0]}]
    )
    schedule = rerostered(document, roster(a="0000100 0100000"), WED)
    assert (schedule["changes"], schedule["undercover"]) == ([], 1)


def test_a_past_that_broke_the_rules_stands_and_is_reported():
    document = one_shift_ward(days("a", 3, unavailable=[{"date": MON}]), demand=[0, 1, 0, 0, 0, 0, 0])
    schedule = rerostered(document, roster(a="1001100"), WED)
    assert schedule["changes"] == []
    assert [(row["rule"], row["date"]) for row in schedule["violations"]] == [("unavailable", MON)]
    assert [(row["reason"], row["date"]) for row in schedule["shortfalls"]] == [("frozen", TUE)]


def test_a_nurse_with_listed_patterns_drops_the_shifts_that_cannot_be_worked():
    document = ward_of(nurse(patterns={"1111100 0000000": 0}, unavailable=[{"date": THU}]))
    assert rerostered(document, roster(a="1111100 0000000"), WED)["assignments"][0]["pattern"] == "1110100 0000000"


def test_nurses_may_join_and_leave():
    document = one_shift_ward(days("stays", 2), days("joins", 1), demand=[1, 1, 0, 0, 1, 0, 0])
    schedule = rerostered(document, roster(stays="1100000", leaves="0000100"), WED)
    assert [(row["nurse"], row["date"], row["after"]) for row in schedule["changes"]] == [
        ("joins", FRI, ["early"]),
        ("leaves", FRI, []),
    ]


@pytest.mark.parametrize(
    ("assignments", "frozen_before", "pointer"),
    [
        (roster(a="1111100 0000000"), on(8), "/frozen_before"),
        (roster(a="1111100 0000000", gone="1000000 0000000"), WED, "/assignments/1/nurse"),
        (roster(other="1111100 0000000"), None, "/assignments"),
        (roster(a="0000000 1100000"), WED, "/nurses/0"),
    ],
)
def test_a_baseline_that_cannot_be_used_is_refused(assignments, frozen_before, pointer):
    document = ward_of(nurse(pinned=[at(2, "day")]))
    assert pointers(raised(rerostered, document, assignments, frozen_before)) == [pointer]
