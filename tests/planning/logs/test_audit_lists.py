"""Made-up logs, small enough to work out on paper."""

from datetime import date

import pytest

from orcap_app.errors import InputError
from orcap_app.exhibits.logs.audit import agreement_sentence, audit_sentence, audit_table
from orcap_app.exhibits.logs.audit_basis import cautions, how_told, left_out_sentence
from orcap_app.planning.inputs import Pool
from orcap_app.planning.logs.agreement import AgreedPlan, Agreement
from orcap_app.planning.logs.audit import audit
from orcap_app.planning.logs.finding_lists import LeftOut, Scope
from tests.support import load_log, write_csv

PLAN = AgreedPlan(
    rooms=1, handover="any", pool=Pool(name="All cases", share=1, case_mean_minutes=90, case_sd_minutes=20)
)
AGREED = Agreement(
    agreed_on=date(2027, 1, 1),
    reliability=0.9,
    bonuses=(),
    evening_start="15:30",
    day_start="07:30",
    start_minutes=(0, 120, 240),
    case_minutes=90,
    home_by_minutes=360,
    grace_minutes=10,
    plan=PLAN,
    turnover_minutes=20,
)
DAY_LIST = "A 07:30 07:30 14:00"
SHIFT = ("A 15:30 15:30 16:40", "A 17:30 17:30 18:40", "A 19:30 19:30 20:40")
EMERGENCY_ELSEWHERE = "Z - 09:00 10:00 Emergency"


@pytest.fixture
def run(tmp_path):
    """Each case is its room, scheduled start, time in and time out, and its priority unless it is elective."""

    def run(*cases, agreed=AGREED, days=("2027-01-04",), **scope):
        rows = [("Date", "Room", "Scheduled", "Wheels In", "Wheels Out", "Priority")]
        rows += [(day, *[*case.replace("-", "").split(" "), "Elective"][:5]) for day in days for case in cases]
        return audit(load_log(write_csv(tmp_path / "log.csv", rows)).cases, agreed, Scope(**scope))

    return run


def test_a_late_day_list_with_a_case_at_the_agreed_start_is_left_out(run):
    found = run(DAY_LIST, *SHIFT, "B 12:00 12:00 16:00", "B 15:30 16:20 17:00", "B 16:30 17:20 23:00")
    assert [(own.room, own.cases, own.room_free) for own in found.lists] == [("A", 3, True)]
    assert found.found.left_out == {LeftOut.EARLIER: [2, 6], LeftOut.SURPLUS: [7, 8]}


def test_two_lists_that_cannot_be_told_apart_are_neither_guessed_at(run):
    with pytest.raises(InputError, match="cannot be told from late day lists"):
        run(DAY_LIST, SHIFT[0], "B 07:30 07:30 15:00", "B 15:30 15:40 17:00")


def test_more_whole_lists_than_agreed_are_all_audited(run):
    found = run(DAY_LIST, *SHIFT, *(case.replace("A", "B") for case in SHIFT))
    assert found.cases == 6 and cautions(found) == [
        "On 1 day there were more lists than the 1 agreed. All are audited."
    ]


@pytest.mark.parametrize("scheduled", ["-", "14:30", "15:30"])
def test_an_add_on_that_holds_the_room_fails_the_handover(run, scheduled):
    found = run(DAY_LIST, f"A {scheduled} 14:40 15:50 Urgent", "A 15:30 16:10 17:00", *SHIFT[1:])
    assert (found.lists[0].room_free, found.cases, found.found.left_out[LeftOut.UNPLANNED]) == (False, 3, [3])


def test_an_emergency_that_goes_in_just_after_the_start_fails_it_too(run):
    assert run(DAY_LIST, "A - 15:45 16:15 Emergency", "A 15:30 16:35 17:10", *SHIFT[1:]).lists[0].room_free is False


def test_a_late_first_case_in_a_free_room_does_not(run):
    (own,) = run(DAY_LIST, "A 15:30 16:00 17:00", *SHIFT[1:]).lists
    assert (own.room_free, own.first_on_time) == (True, False)


def test_an_emergency_between_cases_is_no_excuse_and_night_work_is_no_finish(run):
    between, night = "A 17:00 17:00 18:00 Emergency", "A - 21:00 23:30 Emergency"
    (own,) = run(DAY_LIST, SHIFT[0], between, "A 17:30 18:20 19:10", SHIFT[2], night).lists
    assert (own.later_on_time, own.interruptions, own.overrun, own.finish) == ((False, True), 1, False, 310 + 20)


def test_a_rebooked_list_is_held_to_the_agreed_times(run):
    (own,) = run("A 07:30 07:30 15:55", "A 16:15 16:15 17:25", "A 18:15 18:15 19:25", "A 20:15 20:15 21:25").lists
    assert (own.room_free, own.rebooked_minutes, own.later_on_time) == (False, 45, (False, False))


def test_a_first_case_rebooked_alone_cuts_its_buffer(run):
    (own,) = run("A 07:30 07:30 15:55", "A 16:15 16:15 17:10", *SHIFT[1:]).lists
    assert (own.room_free, own.rebooked_minutes, own.squeezed_minutes) == (False, 45, 45)


def test_a_cancelled_first_case_breaks_nothing(run):
    (own,) = run(DAY_LIST, *SHIFT[1:]).lists
    assert (own.room_free, own.overrun, own.later_on_time) == (True, False, (True,))


@pytest.mark.parametrize(
    "extra", ["A 16:50 16:50 17:15", "A - 16:50 17:15", "A 21:00 21:00 22:00", "A 21:35 21:35 22:00"]
)
def test_an_extra_elective_case_is_over_the_cap(run, extra):
    (own,) = run(DAY_LIST, *SHIFT, extra, EMERGENCY_ELSEWHERE).lists
    assert (own.cases, own.over_cap, own.later_on_time) == (4, True, (True, True))


def test_a_log_with_no_urgency_takes_unscheduled_and_night_cases_for_add_ons(run):
    found = run(DAY_LIST, *SHIFT, "A - 16:50 17:15", "A 22:30 22:30 23:30")
    assert found.cases == 3 and "no scheduled start (1); scheduled before the shift (1)" in left_out_sentence(found)


def test_a_case_with_no_time_out_has_a_start_but_no_finish(run):
    found = run(DAY_LIST, *SHIFT[:2], "A 19:30 19:50 -")
    assert (found.lists[0].later_on_time, found.finish) == ((True, False), None)


def test_named_rooms_overrule_the_timetable(run):
    found = run(DAY_LIST, *SHIFT, "B 16:00 16:00 17:00", rooms=("b",))
    assert [(own.room, own.rebooked_minutes) for own in found.lists] == [("B", 30)]
    with pytest.raises(InputError, match=r"no room “C”\. It has “A”\."):
        run(DAY_LIST, *SHIFT, "B 16:00 16:00 17:00", rooms=("C",))


def test_the_agreed_turnover_stands_in_where_there_are_no_day_lists(run):
    found = run(*SHIFT)
    assert (found.lists[0].finish, found.handover) == (310 + 20, None) and "the agreed 20 minutes" in how_told(found)


@pytest.mark.parametrize("day_start", ["07:30", "08:00"])
def test_a_saturday_morning_has_no_handover_and_no_evening(run, day_start):
    saturday = AGREED.changed(
        evening_start="07:30", day_start=day_start, days=("Sat",), plan=PLAN.changed(handover=None)
    )
    cases = "A 07:30 07:30 08:40", "A 09:30 09:45 10:40", "A 11:30 11:30 12:40"
    found = run(*cases, agreed=saturday, days=("2027-01-08", "2027-01-09", "2027-01-10"))
    assert [(own.day, own.later_on_time, own.finish) for own in found.lists] == [(date(2027, 1, 9), (False, True), 330)]
    assert found.found.left_out == {LeftOut.OTHER_WEEKDAY: [2, 3, 4, 8, 9, 10]}
    words = f"{audit_sentence(found)} {audit_table(found)} {how_told(found)} {left_out_sentence(found)}".lower()
    assert not cautions(found) and not any(word in words for word in ("evening", "handover", "room free"))
    assert agreement_sentence(saturday).endswith("from 07:30 on Sat.")


def test_an_unknown_weekday_is_refused():
    with pytest.raises(ValueError, match="“Saturday” is not one of Mon"):
        AGREED.changed(days=("Saturday",))
