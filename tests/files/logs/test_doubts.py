"""Other logs of the kinds in tests/fixtures/misreads: its clean one, changed."""

import csv

import openpyxl
import pytest

from orcap_app import api
from tests.files.logs.made_up import CLEAN, HEAD, ROWS, figures
from tests.support import FIXTURES


def later(clock, minutes):
    return "{:02}:{:02}".format(*divmod(60 * int(clock[:2]) + int(clock[3:]) + minutes, 60))


@pytest.mark.parametrize(
    "head",
    [
        "SURGERY_DATE OR_ROOM_NAME CASE_SERVICE SCHED_START_TIME PAT_IN_ROOM_DTTM PAT_OUT_OF_ROOM_DTTM",
        "OperationDate TheatreCode Speciality PlannedStartTime TimeIntoTheatre TimeLeftTheatre",
        "Case.Date Operating.Room Dept Booked.Time Room.Entry Room.Exit",
        "dos suite specialty expected_start actual_start_time actual_end_time",
    ],
)
def test_other_systems_headings(calibrate, head):
    answer = calibrate(head.split(), ROWS)
    assert (figures(answer), answer.warnings) == (CLEAN, ())


def test_a_heading_that_its_values_belie_is_passed_over(calibrate):
    rows = [(f"Bed {at}", "Mon", *row) for at, row in enumerate(ROWS)]
    assert figures(calibrate(("Room", "Date", "Surgery Date", "Theatre", *HEAD[2:]), rows)) == CLEAN


def test_rival_columns_are_asked_about(calibrate):
    head, rows = (*HEAD, "In Room"), [(*row, later(row[4], 7)) for row in ROWS]
    with pytest.raises(api.InputError, match='--column in="Wheels In" or --column in="In Room"'):
        calibrate(head, rows)
    assert figures(calibrate(head, rows, columns={"in": "Wheels In"})) == CLEAN
    assert figures(calibrate(head, [(*row, row[4]) for row in ROWS])) == CLEAN


def test_swapped_times_are_named(calibrate):
    with pytest.raises(api.InputError, match="swapped"):
        calibrate((*HEAD[:4], HEAD[5], HEAD[4]), ROWS)


def test_incision_times_are_a_last_resort_with_a_warning(calibrate):
    head, rows = (
        (*HEAD[:4], "Incision Time", "Closure Time"),
        [(*row[:4], later(row[4], 20), later(row[5], -10)) for row in ROWS],
    )
    assert "time the operation, not the room" in calibrate(head, rows).warnings[0]
    answer = calibrate((*head, *HEAD[4:]), [(*own, *row[4:]) for own, row in zip(rows, ROWS, strict=True)])
    assert (figures(answer), answer.warnings) == (CLEAN, ())


@pytest.mark.parametrize(
    ("heading", "usual", "odd"),
    [
        ("Add-on?", "N", "Y"),
        ("Case Class", "Non-urgent", "Emergent"),
        ("Elective", "TRUE", "FALSE"),
        ("NCEPOD", "Elective", "Expedited"),
        ("Col7", "Routine", "Urgent"),
        ("Case Type", "SCHED", "UNSCHED"),
        ("Col7", "Elec", "Emer"),
        ("Booking Type", "Scheduled", "Non-scheduled"),
        ("Dringlichkeit", "elektiv", "Notfall"),
        ("Urgence", "non", "oui"),
        ("Type d'intervention", "Programmée", "Non programmée"),
        ("Prioridad", "Programada", "Urgente"),
        ("Spoed", "nee", "ja"),
        ("Urgentie", "Electief", "Spoed"),
    ],
)
def test_cases_that_are_not_elective(calibrate, heading, usual, odd):
    rows = [
        *((*row, usual) for row in ROWS),
        *((row[0], "OR 1", "Ortho", "00:00", "02:00", "03:00", odd) for row in ROWS[::6]),
    ]
    answer = calibrate((*HEAD, heading), rows)
    assert (answer.data["cases"], answer.data["not_elective"]) == (35, 5) and "5 cases are not elective" in " ".join(
        answer.warnings
    )
    answer = calibrate((*HEAD, heading), rows, elective=True)
    assert (figures(answer), answer.data["first_case_on_time"]) == (CLEAN, 1)


def test_urgency_that_cannot_be_told_is_pointed_out(calibrate):
    assert (
        "“1” and “2” under “Urgency”"
        in calibrate((*HEAD, "Urgency"), [(*row, 1 + at % 2) for at, row in enumerate(ROWS)]).warnings[0]
    )
    assert "No column says" in calibrate(HEAD, ROWS, elective=True).warnings[0]


@pytest.mark.parametrize(
    ("heading", "usual", "odd"),
    [
        ("Cancelled", "No", "Yes"),
        ("Cancel Reason", "", "Patient unwell"),
        ("Outcome", "Performed", "DNA"),
        ("X", "Completed", "Canceled"),
        ("Status", "durchgeführt", "abgesagt"),
        ("Statut", "Réalisée", "Annulée"),
    ],
)
def test_cancelled_cases_are_no_demand(calibrate, heading, usual, odd):
    answer = calibrate(
        (*HEAD, heading), [*((*row, usual) for row in ROWS), *((*row[:3], "15:00", "", "", odd) for row in ROWS[:4])]
    )
    assert figures(answer) == CLEAN and {each["reason"] for each in answer.data["skipped"]} == {"cancelled"}


@pytest.mark.parametrize("heading", ["Add On Hours", "Emergency (min)", "Add-ons today", "Add On"])
def test_a_quantity_is_no_flag(calibrate, heading):
    rows = [(*row, at % 5, "Y" if at < 4 else "N") for at, row in enumerate(ROWS)]
    assert calibrate((*HEAD, heading, "Emergency"), rows).data["not_elective"] == 4


@pytest.mark.parametrize("heading", ["Add On Hours", "Priority"])
def test_urgency_in_numbers_alone_is_pointed_out(calibrate, heading):
    answer = calibrate((*HEAD, heading), [(*row, at % 5) for at, row in enumerate(ROWS)])
    assert answer.data["not_elective"] == 0 and f"“{heading}” do not say" in answer.warnings[0]


@pytest.mark.parametrize(
    ("statuses", "booked"),
    [
        (["Scheduled"], True),
        (["Confirmed", "Pending"], True),
        (["Booked", "Booked", "Cancelled"], True),
        (["geplant"], True),
        (["Completed"], False),
        (["Scheduled", "Scheduled", "Add-on"], False),
    ],
)
def test_a_status_shows_booked_slots(calibrate, statuses, booked):
    answer = calibrate((*HEAD, "Status"), [(*row, statuses[at % len(statuses)]) for at, row in enumerate(ROWS)])
    assert any("booked slots" in warning for warning in answer.warnings) == booked


def test_totals_are_left_out_but_a_total_knee_is_not(calibrate):
    rows = [
        ("Total knee replacement", "OR 1", 100),
        ("Subtotal gastrectomy", "OR 1", 200),
        ("", "OR 1 Total", 300),
        ("Hip, total", "OR 2", 90),
    ]
    rows += [("Hernia", "OR 2", 50), ("", "", 440)]
    assert figures(calibrate(("Procedure", "Room", "Duration"), rows))[::3] == [4, 110]


def test_a_cases_further_rows_are_left_out(calibrate):
    rows = [(at, *row) for at, row in enumerate(ROWS)]
    assert (
        figures(calibrate(("LOG_ID", *HEAD), [*rows, *((*row[:4], "", "", "") for row in rows[:5]), *rows[5:8]]))
        == CLEAN
    )
    assert (
        "repeat a “LOG_ID” with other times"
        in calibrate(("LOG_ID", *HEAD), [*rows, (*rows[0][:5], "15:00", "15:30")]).warnings[0]
    )


def test_a_report_with_group_headings(calibrate):
    rows = [("" if at % 6 else row[0], "" if at % 3 else row[1], *row[2:]) for at, row in enumerate(ROWS)]
    assert figures(calibrate(HEAD, rows)) == CLEAN


def test_minutes_after_midnight_are_not_read_as_clock_times(calibrate):
    rows = [(*row[:3], *(60 * int(cell[:2]) + int(cell[3:]) for cell in row[4:])) for row in ROWS]
    with pytest.raises(api.InputError, match="--unit minutes"):
        calibrate((*HEAD[:3], *HEAD[4:]), rows)
    assert figures(calibrate((*HEAD[:3], *HEAD[4:]), rows, unit="minutes"))[:4] == [30, 2, 6, 90]


def test_a_schedule_is_not_taken_for_a_log(calibrate):
    schedule = FIXTURES / "misreads/schedule-not-log.csv"
    with pytest.raises(api.InputError, match="a schedule, not a log"):
        api.calibrate(schedule)
    assert (
        "booked slots"
        in api.calibrate(
            schedule, columns={"in": "Scheduled Setup Start", "out": "Scheduled Cleanup Complete"}
        ).warnings[0]
    )
    assert (
        "booked slots"
        in calibrate(("Room", "Start", "End"), list(csv.reader(schedule.read_text().splitlines()))[1:]).warnings[0]
    )


def test_a_ward_is_no_site_and_a_site_can_be_chosen(calibrate):
    answer = calibrate((*HEAD, "Location"), [(*row, "AB"[at % 2]) for at, row in enumerate(ROWS)])
    assert (figures(answer), answer.warnings) == (CLEAN, ())
    assert api.calibrate(FIXTURES / "misreads/two-sites.csv", rooms=["north"]).data["cases"] == 15


def test_a_filter_that_matches_nothing_is_named(calibrate):
    with pytest.raises(api.InputError, match=r"no service or room “OR 9”\. It has “Ortho”"):
        calibrate(HEAD, ROWS, rooms=["OR 9"])


def test_sheets_are_joined_passed_over_or_asked_about(tmp_path):
    def calibrate(sheets, **options):
        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "log.xlsx")
        return api.calibrate(tmp_path / "log.xlsx", **options)

    by_room = {
        room: [HEAD[:1] + HEAD[2:], *(row[:1] + row[2:] for row in ROWS if row[1] == room)] for room in ("OR 1", "OR 2")
    }
    assert figures(calibrate({"Notes": [("Made by", "Finance")], **by_room})) == CLEAN
    assert figures(calibrate({"Early": [HEAD, *ROWS[:12]], "Late": [row[::-1] for row in (HEAD, *ROWS[12:])]})) == CLEAN
    copy = calibrate({"Raw": [HEAD, *ROWS], "Copy": [HEAD, *ROWS[:-1]]})
    assert figures(copy) == CLEAN and "“Copy” mostly repeats" in copy.warnings[0]
    rivals = {"2024": [(*HEAD[:-1], "Out"), *ROWS[:6]], "2025": [HEAD, *ROWS]}
    annotated = {"May": [HEAD, *ROWS[:12]], "June": [[*HEAD, "Remarks"], *([*row, "-"] for row in ROWS[12:])]}
    assert figures(calibrate(annotated)) == CLEAN
    with pytest.raises(api.InputError, match="--sheet 2025 or --sheet 2024"):
        calibrate(rivals)
    assert figures(calibrate(rivals, sheet="2025")) == CLEAN


def test_a_long_case_may_end_at_midnight_where_others_end_around_it(calibrate):
    late = [[f"2025-02-{day:02}", "OR 1", ROWS[0][2], "19:30", "19:30", later("23:40", day)] for day in range(10, 20)]
    late[-1][3:5] = "16:00", "16:00"
    assert late[-1][-1] == "23:59" and calibrate(HEAD, [*ROWS, *late]).data["cases"] == 40
    assert calibrate(HEAD, [*ROWS, late[-1]]).data["cases"] == 30
