"""Generated logs whose headings say nothing, or say the wrong thing. The truth is the generator's own."""

import re
import shlex
from datetime import date

import numpy as np
import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from orcap_app import api
from tests.files.logs.generated import clock, generated, rows_of

HEADINGS = {
    "day": "Date",
    "room": "Room",
    "scheduled": "Scheduled Start",
    "in": "Wheels In",
    "cut": "Incision",
    "closed": "Closure",
    "out": "Wheels Out",
    "sent for": "Sent For",
    "recovered": "PACU Out",
    "admitted": "Admission Date",
    "born": "Date of Birth",
    "period": "Start Date",
    "surgeon": "Surgeon",
    "service": "Service",
    "number": "Case ID",
    "age": "Age",
    "grade": "ASA",
    "cutting": "Procedure Minutes",
}
STRAYS = [name for name in HEADINGS if name not in ("day", "in", "out")]


def is_right(answer, cases, names):
    """What it does not know it may leave out, but for the lengths and the days."""
    data = answer.data
    rooms = len({case["room"] for case in cases})
    return (
        data["in_room_mean_minutes"] == pytest.approx(np.mean([case["minutes"] for case in cases]))
        and data["days"] == len({case["day"] for case in cases})
        and data["rooms"] in ((rooms,) if "room" in names and rooms > 1 else (rooms, None))
    )


def proposed(text):
    flags = re.search(r"If that is right, add: (.*)", text)
    return flags and dict(flag.split("=", 1) for flag in shlex.split(flags[1])[1::2])


@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@example(0, 3, 8, set(STRAYS), False)
@given(st.integers(0, 9999), st.integers(1, 6), st.integers(2, 12), st.sets(st.sampled_from(STRAYS)), st.booleans())
def test_a_scrambled_log_is_read_right_or_gets_a_question(calibrate, seed, rooms, days, strays, swapped):
    random, cases = np.random.default_rng(seed), generated(seed, rooms, days)
    names = list(random.permutation(["day", "in", "out", *sorted(strays)]))
    unknown = [f"Sarake {chr(65 + at)}" for at in range(len(names))]
    head = list(random.permutation([HEADINGS[name] for name in names])) if swapped else unknown
    try:
        answer = calibrate(head, rows_of(cases, names))
    except api.InputError as error:
        assert "--column" in str(error) or "--unit" in str(error)
    else:
        asked = any("add: --column" in each or "--column date=HEADER" in each for each in answer.warnings)
        assert is_right(answer, cases, names) or asked, (head, names, answer.data["reading"])


@pytest.mark.parametrize("seed", range(5))
def test_a_clear_log_is_read_with_no_known_heading(calibrate, seed):
    cases, names = generated(seed), list(HEADINGS)
    answer = calibrate([f"Sarake {name[::-1]}" for name in names], rows_of(cases, names))
    assert is_right(answer, cases, names) and "“Sarake ni” as the time into the room" in answer.warnings[0]
    on_time = [case["late"] <= 10 for case in cases]
    assert answer.data["reliability"] == pytest.approx(np.mean(on_time))
    unused = next(line for line in answer.data["reading"] if line.startswith("Other times"))
    assert all(name[::-1] in unused for name in ("cut", "closed", "sent for", "recovered"))


def test_known_headings_need_no_word_however_many_columns_stand_beside_them(calibrate):
    cases, names = generated(0), list(HEADINGS)
    answer = calibrate(list(HEADINGS.values()), rows_of(cases, names))
    assert is_right(answer, cases, names) and answer.warnings == ()


@pytest.mark.parametrize("head", [("A", "B", "C", "D"), ("A", "", "T", "T"), ("A", "B", 'in "$HOME"', "100% `out`")])
def test_a_short_log_gets_flags_to_paste(calibrate, head):
    cases, names = generated(1, rooms=2, days=3), ("day", "room", "in", "out")
    with pytest.raises(api.InputError) as refusal:
        calibrate(head, rows_of(cases[:17], names))
    columns = proposed(str(refusal.value))
    assert not set("$`%") & set(str(refusal.value).partition("add:")[2])
    assert is_right(calibrate(head, rows_of(cases, names), columns=columns), cases, names)


def test_a_heading_stands_against_the_values_with_a_warning_until_a_column_is_stated(calibrate):
    cases, names = generated(2), ("day", "room", "in", "cut", "closed", "out")
    head, rows = ("Date", "Room", "T1", "Wheels In", "Wheels Out", "T2"), rows_of(cases, names)
    answer = calibrate(head, rows)
    assert answer.data["in_room_mean_minutes"] == pytest.approx(np.mean([case["cutting"] for case in cases]))
    assert proposed(answer.warnings[0]) == {"in": "T1", "out": "T2"}
    stated = calibrate(head, rows, columns={"in": "Wheels In", "out": "Wheels Out"})
    assert (stated.data["in_room_mean_minutes"], stated.warnings) == (answer.data["in_room_mean_minutes"], ())


@pytest.mark.parametrize(
    ("head", "doubted"),
    [
        (("Sent For", "Wheels In", "Incision", "Wheels Out", "PACU Out"), None),
        (("Sent For", "Incision", "Wheels In", "Wheels Out", "PACU Out"), "Incision"),
        (("Sent For", "Wheels In", "Incision", "PACU Out", "Wheels Out"), "PACU Out"),
        (("Wheels In", "T1", "Incision", "Wheels Out", "PACU Out"), "T1"),
    ],
)
def test_with_no_rooms_the_other_times_must_agree_with_the_headed_ones(calibrate, head, doubted):
    rows = rows_of(generated(2), ("day", "sent for", "in", "cut", "out", "recovered"))
    warnings = calibrate(("Date", *head), rows).warnings
    assert [f"also has times under “{doubted}”." in each for each in warnings] == ([True] if doubted else [])
    assert calibrate(("Date", *head), rows, columns={"in": head[1], "out": head[3]}).data["in_room_mean_minutes"] == (
        pytest.approx(np.mean([case["minutes"] for case in generated(2)]))
    )


def test_a_room_that_the_values_show_confirms_the_headed_times(calibrate):
    rows = rows_of(generated(2), ("day", "room", "in", "cut", "out"))
    (warning,) = calibrate(("Date", "Sali", "Wheels In", "T1", "Wheels Out"), rows).warnings
    assert warning.startswith("The values show “Sali” as the room")


def test_the_room_is_wider_than_the_operation(calibrate):
    cases, names = generated(3), ("day", "room", "in", "cut", "closed", "out")
    assert is_right(calibrate(("Date", "Room", "T1", "Incision", "Closure", "T2"), rows_of(cases, names)), cases, names)


def test_setting_up_and_cleaning_are_not_the_time_in_the_room(calibrate):
    cases, names = generated(3), ("day", "room", "in", "cut", "closed", "out")
    head = "Date", "Room", "Setup Start", "Wheels In", "Wheels Out", "Cleanup End"
    assert calibrate(head, rows_of(cases, names)).warnings == ()


def test_a_length_that_equals_the_span_stands_in_for_a_missing_time(calibrate):
    cases, names = generated(4), ("day", "room", "in", "out", "minutes", "cutting")
    cases[5]["out"] = ""
    assert is_right(calibrate("ABCDEF", rows_of(cases, names)), cases, names)


def test_a_start_and_a_length_are_proposed(calibrate):
    cases, names = generated(4), ("day", "room", "in", "minutes", "age")
    with pytest.raises(api.InputError) as refusal:
        calibrate("ABCDE", rows_of(cases, names))
    assert proposed(str(refusal.value)) == {"in": "C", "duration": "D", "room": "B", "date": "A"}


def test_a_length_beyond_the_only_pair_of_times_is_a_doubt(calibrate):
    with pytest.raises(api.InputError, match="--column"):
        calibrate("ABCDE", rows_of(generated(4), ("day", "room", "cut", "closed", "minutes")))


def test_surgeons_are_not_rooms(calibrate):
    rows = rows_of(generated(5), ("day", "surgeon", "in", "out"))
    assert calibrate(("Date", "Kuka", "Wheels In", "Wheels Out"), rows).data["rooms"] is None


def test_a_reports_period_is_not_the_day(calibrate):
    cases = generated(6)
    rows = [(case["period"], case["room"], *(f"{case['day']} {case[end]}" for end in ("in", "out"))) for case in cases]
    assert is_right(calibrate(("Start Date", "Room", "Wheels In", "Wheels Out"), rows), cases, ["room"])


def with_a_stay(cases):
    """Patients come to the ward in the early morning, and leave in the evening."""
    return [case | {"came": clock(391 + at % 70), "left": clock(1052 + at % 90)} for at, case in enumerate(cases)]


def test_with_no_rooms_the_proposal_is_called_a_guess_and_is_not_the_stay_on_the_ward(calibrate):
    names = "day", "came", "scheduled", "in", "out", "left"
    with pytest.raises(api.InputError, match="only a guess") as refusal:
        calibrate("ABCDEF", rows_of(with_a_stay(generated(7)), names))
    assert proposed(str(refusal.value)) == {"in": "D", "out": "E"}


def test_stated_times_that_last_all_day_get_a_warning(calibrate):
    rows = rows_of(with_a_stay(generated(7)), ("day", "came", "left"))
    assert "over 5 hours" in " ".join(calibrate("ABC", rows, columns={"in": "B", "out": "C"}).warnings)


def test_with_no_rooms_the_month_of_each_case_is_not_its_day(calibrate):
    cases = [case | {"month": f"{case['day']:01/%m/%Y}"} for case in generated(8, days=30)]
    answer = calibrate("ABCD", rows_of(cases, ("month", "day", "in", "out")), columns={"in": "C", "out": "D"})
    assert is_right(answer, cases, [])


def test_a_location_that_holds_one_case_at_a_time_is_proposed_as_the_room(calibrate):
    cases, names = generated(9), ("day", "room", "in", "out")
    head, rows = ("Date", "LOC_CD", "Wheels In", "Wheels Out"), rows_of(cases, names)
    assert proposed("\n".join(calibrate(head, rows).warnings)) == {"room": "LOC_CD"}
    assert is_right(calibrate(head, rows, columns={"room": "LOC_CD"}), cases, names)


def test_times_that_only_the_values_show_may_be_the_operations(calibrate):
    answer = calibrate("ABCD", rows_of(generated(9), ("day", "room", "cut", "closed")))
    assert "not those of the operation" in answer.warnings[0] and '--column "' in answer.warnings[0]


def test_times_that_only_the_values_show_are_told_with_their_rivals(calibrate):
    rows = [
        (f"2027-03-{day:02}", f"S{room}", *(clock(487 + 121 * case + 3 * day + room + later) for later in (0, 19, 93)))
        for day in range(1, 13)
        for room in range(3)
        for case in range(4)
    ]
    assert "The log also has times under “q4”." in " ".join(calibrate(["q1", "q2", "q3", "q4", "q5"], rows).warnings)


def test_a_priority_of_u_is_urgent(calibrate):
    cases = [case | {"priority": "E" if at % 10 else "U"} for at, case in enumerate(generated(9))]
    head = "Date", "Room", "Wheels In", "Wheels Out", "Priority"
    answer = calibrate(head, rows_of(cases, ("day", "room", "in", "out", "priority")))
    assert "Not elective: “U” under “Priority”." in answer.data["reading"]


def test_round_lengths_that_may_be_the_bookings_are_named(calibrate):
    cases = [case | {"slot": 15 * round(case["minutes"] / 15)} for case in generated(9)]
    answer = calibrate("ABCDEF", rows_of(cases, ("day", "room", "in", "out", "slot", "age")))
    assert "Round lengths, not used: “E” (they may be the booked times)." in answer.data["reading"]


def test_a_spreadsheets_numbers_are_days_where_the_rooms_show_it(calibrate):
    cases = [case | {"serial": (case["day"] - date(1899, 12, 30)).days} for case in generated(9)]
    cases = [case | {"code": 27130 + 80 * (at % 7)} for at, case in enumerate(cases)]
    names = "code", "serial", "room", "in", "out"
    assert is_right(calibrate("ABCDE", rows_of(cases, names)), cases, names)
