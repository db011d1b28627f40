"""Why an option does not work, and each change that would be enough.

Within a wait of two shifts, 2 places take 1.73 cases, 3 take 2.72, 4 take 3.71 and 6 take 5.71. So three evenings of
two rooms and two cases take 3 × 3.71 ÷ 5 = 2.23 cases a day.
"""

from itertools import count

import pytest
from pytest import approx

from tests.clockwork import most_cases
from tests.printed.reader import changed, plan_command
from tests.printed.studies import NEEDS_A_ROOM, SHIFTS_WIN, evenings_only, level, short_cases, with_staff

BY_THE_FINISH = "cases a day by the latest finish of"
OBSTACLES = {
    "too many cases": (
        evenings_only(3.6),
        f"No evening in 2 rooms can take 2.6 {BY_THE_FINISH} 21:45.",
        "finish at 23:30, open one more room in the evening, permit every evening or build one more room",
    ),
    "a third case would end at midnight": (
        evenings_only(3.6, expansion={"evening_start": "18:00"}, need={"latest_finish": "22:15"}),
        f"No evening in 2 rooms can take 2.6 {BY_THE_FINISH} 22:15.",
        "finish at midnight, open one more room in the evening, permit every evening or build one more room",
    ),
    "no case ends in time": (
        evenings_only(1.8, need={"latest_finish": "19:00", "most_evening_rooms": 5}),
        f"No evening can take 0.8 {BY_THE_FINISH} 19:00.",
        "finish at 19:30 or build one more room",
    ),
    "a case would end two minutes late": (
        evenings_only(1.8, need={"latest_finish": "19:28", "most_evening_rooms": 5}),
        f"No evening can take 0.8 {BY_THE_FINISH} 19:28.",
        "finish at 19:30 or build one more room",
    ),
    "both shifts are too small": (
        NEEDS_A_ROOM,
        "The evenings and Saturdays that are permitted cannot take 4.3 cases a day.",
        "open 2 more rooms in the evening, permit every evening or build one more room",
    ),
    "the Saturday is too small": (
        level(2.1, need={"evenings": ()}),
        f"No Saturday in 2 rooms can take 1.1 {BY_THE_FINISH} 13:15.",
        "open one more room on Saturdays or build one more room",
    ),
    "no room in the evening": (
        evenings_only(2.8, need={"most_evening_rooms": 0}),
        "No room may open in the evening.",
        "open 2 more rooms in the evening or build one more room",
    ),
    "no room at all": (
        level(2, need={"most_evening_rooms": 0}, saturday={"most_rooms": 0}),
        "No room may open for an extra shift.",
        "open one more room in the evening, open 3 more rooms on Saturdays or build one more room",
    ),
    "recovery is too small": (
        changed(SHIFTS_WIN, need={"most_cases_per_shift": 2}),
        f"No evening in 2 rooms can take 1.8 {BY_THE_FINISH} 21:45.",
        "allow more cases a shift or build one more room",
    ),
    "one case a room is fixed": (
        changed(SHIFTS_WIN, questions={"evening_cases_per_room": 1}),
        f"No evening in 2 rooms can take 1.8 {BY_THE_FINISH} 21:45 on the terms that are fixed.",
        "open 2 more rooms in the evening, leave the terms open or build one more room",
    ),
    "surgeons need more than pay rules allow": (
        with_staff(SHIFTS_WIN, "Surgeons", most_bonus=100),
        "Surgeons would refuse every evening that ends by 21:45.",
        "raise the most bonus that pay rules allow or build one more room",
    ),
    "surgeons refuse both shifts": (
        with_staff(level(2.8), "Surgeons", most_bonus=100),
        "Surgeons would refuse every week of shifts that end in time.",
        "raise the most bonus that pay rules allow or build one more room",
    ),
    # 2 rooms × 3 nurses × 3 evenings. With a third case, two evenings would do; with five rooms, one would.
    "too few nurses": (
        with_staff(SHIFTS_WIN, "Nurses", headcount=17),
        "The smallest evening that ends by 21:45 cannot be staffed: its rota needs 18 nurses (17 on staff).",
        "finish at 23:30, open 3 more rooms in the evening, ask more shifts a week of each volunteer or build one "
        "more room",
    ),
}


def test_the_capacities_above():
    assert [most_cases(places, wait=2) for places in (2, 3, 4, 6)] == approx([1.73, 2.72, 3.71, 5.71], abs=0.005)


@pytest.mark.parametrize("case", OBSTACLES)
def test_the_cause_and_the_remedies(case):
    study, cause, remedies = OBSTACLES[case]
    assert plan_command(study).paragraph("Shifts alone:") == f"Shifts alone: {cause} To make it work, {remedies}."


@pytest.mark.parametrize(("name", "enough"), [("Surgeons", {"most_bonus": 105}), ("Nurses", {"headcount": 18})])
def test_just_enough_is_enough(name, enough):
    assert plan_command(with_staff(SHIFTS_WIN, name, **enough)).headline.startswith("Open 2 rooms")


def test_the_shortest_wait_that_would_do():
    tenths = next(tenths for tenths in count(21) if 3 / 5 * most_cases(4, tenths / 10) >= 2.27)
    assert f"allow a wait of {tenths / 10:g} shifts or" in plan_command(evenings_only(3.27)).paragraph("Shifts alone:")


def test_half_of_a_logged_pool_may_be_too_little():
    # The 0.6 cases a day are 1.2 short ones. The pool holds 10% of 19.6, and only half of that may move.
    study = evenings_only(1.6, need={"latest_finish": "19:00"}, evening_pool=short_cases(0.1, logged_cases=100_000))
    study = changed(study, need={"most_evening_rooms": 3})
    assert "move more of the logged cases that could move" in plan_command(study).paragraph("Shifts alone:")


def test_the_two_options_that_come_nearest_to_working_are_explained():
    # Three new rooms leave 12 - 1 - 3 × 3.8 < 0 cases a day, two leave 3.4 and one 7.2.
    assert [text for text in plan_command(evenings_only(12)).texts() if "To make it work" in text] == [
        f"Build 1 room, with shifts: No evening in 2 rooms can take 7.2 {BY_THE_FINISH} 21:45. To make it work, build "
        "2 more rooms.",
        f"Build 2 rooms, with shifts: No evening in 2 rooms can take 3.4 {BY_THE_FINISH} 21:45. To make it work, "
        "finish at 23:30, open one more room in the evening, permit every evening or build one more room.",
    ]


def test_an_option_that_is_picked_and_does_not_work_says_why():
    study, cause, remedies = OBSTACLES["too many cases"]
    assert plan_command(changed(study, questions={"built_rooms": 0})).headline == (
        f"“Shifts alone” does not work. {cause} To make it work, {remedies}."
    )
