"""The answer in a sentence, and the need that it answers, against plans worked out by hand."""

import pytest

from tests.clockwork import Clockwork, best_of
from tests.printed.figures import roughly
from tests.printed.reader import changed, contract_command, plan_command, report, workbook
from tests.printed.studies import (
    BOTH_SHIFTS,
    BUILDING_WINS,
    CLOCKWORK,
    NEEDS_A_ROOM,
    NO_MARGIN,
    SHIFTS_WIN,
    evenings_only,
    growing,
    level,
    with_staff,
)

# At 99% on time, against 60% today, surgeons lack 30 - 50 × 0.39 = 10.5 of an evening, and £1 gives them 0.1.
TERMS = "promise 99% on-time starts and pay Surgeons £105 extra a shift"
THREE_EVENINGS = "Monday, Tuesday and Thursday evenings, 17:30 to 21:30"
FIRST_STEPS = {
    "Open three evenings now; order one room within 6 months, for £4 million.": (
        CLOCKWORK,
        (1, True, False),
        [0, 0, 1, 1],
    ),
    "Open three evenings now; order no room yet.": (
        changed(CLOCKWORK, expansion={"build_cost_per_room": 3e6}, outlook={"build_months": 6}),
        (0, True, False),
        [0, 0, 1, 1],
    ),
    "Open one evening now; build none.": (
        changed(CLOCKWORK, outlook={"growth_per_year": -0.04}),
        (0, True, False),
        [0, 0, 0, 0],
    ),
    "Order one room within 6 months, for £4 million, and open no extra shift.": (
        changed(CLOCKWORK, expansion={"evening_setup_cost": 5e6}),
        (1, False, False),
        [0, 0, 1, 1],
    ),
    "Order one room within 6 months, for £500,000, and open no extra shift yet.": (
        growing(0.054, expansion={"build_cost_per_room": 500_000}),
        (1, False, False),
        [0, 0, 1, 1],
    ),
    "Do 0.9 more cases a day on today's lists now; plan for one evening from year 2.": (
        growing(0.05),
        (0, False, False),
        [0, 0, 0, 0],
    ),
    "Do 0.6 more cases a day on today's lists now; plan for a new room from year 3.": (
        growing(0.035, expansion={"build_cost_per_room": 1e6, "evening_setup_cost": 5e6}, outlook={"build_months": 0}),
        (0, False, False),
        [0, 0, 1, 1],
    ),
    "Use today's rooms: they can take the extra cases.": (growing(0.01), (0, False, False), [0, 0, 0, 0]),
    "Open no extra shift and build no room, and send away what today's rooms cannot take.": (
        changed(CLOCKWORK, outlook={"lost_per_case": 700}),
        (0, False, False),
        [0, 0, 0, 0],
    ),
}


@pytest.mark.parametrize("words", FIRST_STEPS)
def test_the_first_step_is_that_of_the_best_course(words):
    study, first_step, rooms = FIRST_STEPS[words]
    best = Clockwork(study).best()
    assert (best.first_step, [year.built for year in best.years]) == (first_step, rooms)
    assert contract_command(study).headline == words


@pytest.mark.parametrize(
    ("study", "first_step", "words"),
    [
        (SHIFTS_WIN, (0, True, False), f"Open 2 rooms on {THREE_EVENINGS}, and build none: {TERMS}."),
        (BOTH_SHIFTS, (0, True, True), "Open three evenings and Saturdays, and build none."),
        (level(7.5), (1, True, True), "Open three evenings and Saturdays, and build 1 room."),
        (
            NEEDS_A_ROOM,
            (1, True, False),
            f"Build 1 room and open 2 on Monday evenings, 17:30 to 21:30: {TERMS}.",
        ),
        (level(0.8), (0, False, False), "Use today's rooms: they can take 0.8 more cases a day."),
        (evenings_only(3.6), (1, False, False), "Build 1 room. No plan with an evening works within the limits."),
        (level(4.5), (1, False, False), "Build 1 room. No plan with extra shifts works within the limits."),
    ],
)
def test_with_level_demand_the_best_option_is_advised(study, first_step, words):
    assert best_of(Clockwork(study).options()).first_step == first_step
    assert plan_command(study).headline == words


def test_where_building_wins_the_evening_is_worth_less():
    evenings, building = (option.value for option in Clockwork(BUILDING_WINS).options())
    gap = roughly(building - evenings)
    assert building > evenings
    assert report(BUILDING_WINS).headline == f"Build 1 room. The best plan with an evening is worth {gap} less."
    assert workbook(BUILDING_WINS).tables["Summary"].row("Money") == [
        f"Over 4 years, building 1 room with no shifts is worth {gap} more than opening extra shifts, in today's money."
    ]


def test_where_building_is_picked_by_hand_the_evening_is_worth_more():
    evenings, building = (option.value for option in Clockwork(SHIFTS_WIN).options())
    gap, page = roughly(evenings - building), plan_command(changed(SHIFTS_WIN, questions={"built_rooms": 1}))
    assert page.headline == f"Build 1 room. The best plan with an evening is worth {gap} more."
    assert page.tables["The options"].labels == ["Evenings alone (best)", "Build 1 room (chosen)"]
    assert page.notes == [
        f"This plan was fixed by hand, at a cost of {gap} in today's money. On the best terms the answer is: "
        f"Open 2 rooms on {THREE_EVENINGS}, and build none: {TERMS}."
    ]


def test_a_course_that_is_picked_by_hand_costs_what_it_falls_short():
    mix, never_build, *_ = Clockwork(CLOCKWORK).options()
    page = contract_command(changed(CLOCKWORK, questions={"course": "never_build"}))
    assert page.headline == "Open three evenings now; build none."
    assert page.tables["The options"].labels[:2] == ["A mix of both (best)", "Shifts, never build (chosen)"]
    assert page.tables["Year by year"].column("New rooms open") == ["0"] * 4
    assert page.notes[0].startswith(
        f"This plan was fixed by hand, at a cost of {roughly(mix.value - never_build.value)}"
    )


def test_where_nothing_pays_the_smallest_loss_is_advised():
    study = changed(SHIFTS_WIN, hospital={"margin_per_case": 700})
    evenings, building = (option.value for option in Clockwork(study).options())
    page = contract_command(study)
    assert building < evenings < 0
    assert page.headline == (
        f"No option pays. This one loses least. Open 2 rooms on {THREE_EVENINGS}, and build none: {TERMS}."
    )
    assert page.paragraph("Neither").startswith(
        f"Neither option pays over 4 years; opening extra shifts loses {roughly(evenings - building)} less than "
        "building 1 room with no shifts."
    )
    picked = plan_command(changed(study, questions={"built_rooms": 1}))
    assert picked.headline.startswith("No option pays. Build 1 room.")


def test_the_winner_is_named_first_with_its_lead():
    for study, winner in (CLOCKWORK, "the mix of shifts and new rooms"), (SHIFTS_WIN, "opening extra shifts"):
        lead = Clockwork(study).advantage()
        assert lead > 0
        assert workbook(study).tables["Summary"].row("Money") == [
            f"Over 4 years, {winner} is worth {roughly(lead)} more than building 1 room with no shifts, "
            "in today's money."
        ]


def test_where_no_room_would_pay_the_rival_is_doing_nothing():
    study = changed(CLOCKWORK, outlook={"growth_per_year": -0.04})
    words, lead = contract_command(study).paragraph("Over 4 years"), roughly(Clockwork(study).advantage())
    assert words.startswith(f"Over 4 years, opening extra shifts is worth {lead} more than doing nothing,")


def test_with_no_margin_the_winner_costs_less():
    assert contract_command(NO_MARGIN).paragraph("Over 4 years") == (
        f"Over 4 years, the mix of shifts and new rooms costs {roughly(Clockwork(NO_MARGIN).advantage())} less than "
        "building 1 room with no shifts, in today's money. The evening pays from a promise of 1%."
    )
    assert plan_command(changed(SHIFTS_WIN, hospital={"margin_per_case": 0})).headline.startswith("Open 2 rooms")


def test_a_shift_that_is_needed_later_says_from_which_year():
    # Year 2 has 18 × 1.05² - 19 = 0.845 cases a day too many. Surgeons lack 40 - 19.5, and nurses 36 - 31.2.
    assert contract_command(growing(0.05, need={"evenings": ()})).paragraph("From year") == (
        "From year 2, on Saturdays, 09:00 to 13:00: promise 99% on-time starts and pay Surgeons £205 and Nurses £24 "
        "extra a shift."
    )


def test_fixed_terms_that_cannot_be_had_are_said_to_be_the_cause():
    too_little = SHIFTS_WIN.with_fixed_bonus("Surgeons", 104)
    assert plan_command(too_little).headline == (
        "Surgeons would refuse the negotiated terms. Change them under Terms, or go back to the best terms."
    )
    enough = SHIFTS_WIN.with_fixed_bonus("Surgeons", 106)
    assert plan_command(enough).headline.endswith("pay Surgeons £106 extra a shift.")
    three_cases = changed(SHIFTS_WIN, questions={"evening_cases_per_room": 3})
    assert plan_command(three_cases).headline == (
        "On the terms that are fixed, no evening ends in time. Change them, or go back to the best."
    )


def test_staff_who_need_no_bonus_get_none():
    study = with_staff(SHIFTS_WIN, "Surgeons", evening=-19)
    assert plan_command(study).headline.endswith("promise 99% on-time starts, with no bonus.")


SPACE = "By day there is space for 1 more in its 5 rooms."  # 5 × 3.8 - 18
NEEDS = [
    # 1.5 + 18 × 0.06 + 300 ÷ 1.5 ÷ 250 = 3.38, and 1.5 + 18 × (1.06⁴ - 1) = 6.22
    (
        CLOCKWORK,
        "With growth of 6% a year, 1.5 extra cases a day at once and a backlog of 300 to clear in 1.5 years, the "
        "hospital "
        f"needs 3.4 more cases a day in year 1 and 6.2 more in year 4, on top of today's 18. {SPACE} "
        "An evening must end by 21:45.",
    ),
    # 1.5 - 0.72 + 0.8 = 1.58, and by year 4 the fall is larger than the step.
    (
        changed(CLOCKWORK, outlook={"growth_per_year": -0.04}),
        "With a fall of 4% a year, 1.5 extra cases a day at once and a backlog of 300 to clear in 1.5 years, the "
        "hospital "
        f"needs 1.6 more cases a day in year 1 and 0 more in year 4, on top of today's 18. {SPACE} "
        "An evening must end by 21:45.",
    ),
    (
        growing(0.0125, expansion={"horizon_years": 2}),
        "With growth of 1.25% a year, the hospital needs 0.2 more cases a day in year 1 and 0.5 more in year 2, on top "
        f"of today's 18. {SPACE}",
    ),
    (
        growing(0, expansion={"horizon_years": 1}),
        "With no growth and no backlog, the hospital needs 0 more cases a day in year 1, on top of today's 18. "
        f"{SPACE}",
    ),
    (
        level(0.6, need={"fullest_day_rooms": 0.7, "evenings": ()}),
        "The hospital has to do 0.6 more cases a day, 3% on top of today's 18. By day there is no space for more in "
        "its 5 rooms.",
    ),
    # (85% of 540 minutes - 15) ÷ 120 = 3.7 cases a room
    (
        changed(SHIFTS_WIN, hospital={"unplanned_minutes_per_room": 15}),
        "The hospital has to do 2.8 more cases a day, 16% on top of today's 18. By day there is space for 0.5 more in "
        "its 5 rooms. An evening must end by 21:45.",
    ),
]


@pytest.mark.parametrize(("study", "words"), NEEDS)
def test_the_need(study, words):
    assert contract_command(study).texts()[1] == words


def test_one_case_is_not_a_plural():
    assert plan_command(evenings_only(1)).headline == "Use today's rooms: they can take 1 more case a day."


def test_a_plan_that_pays_does_so_whichever_shift_is_asked_about():
    only_saturdays = changed(growing(0), need={"extra_cases_per_day": 1.7, "latest_finish": "19:15"})
    evening, saturday = (contract_command(only_saturdays, shift=kind).data for kind in ("evening", "saturday"))
    assert (evening["reliability"], evening["decision"], saturday["decision"]) == (None, "extend", "extend")
    assert evening["pays"] and saturday["pays"]
