from datetime import date, datetime, timedelta

import pytest

from orcap_app.errors import InputError
from orcap_app.files.tables.reading import Undecided
from tests.support import load_log, write_csv, write_workbook

CASES = [
    (datetime(2025, 3, 4, 7, 30), 95),
    (datetime(2025, 3, 4, 12, 5), 60),
    (datetime(2025, 3, 13, 23, 10), 130),
    (datetime(2025, 3, 14, 0, 45), 45),
    (datetime(2025, 3, 14, 23, 0), 60),
]
TIMES = [(began, began + timedelta(minutes=minutes)) for began, minutes in CASES]


def serial(moment):
    return (moment - datetime(1899, 12, 30)) / timedelta(1)


def assert_is_the_log(read):
    assert read.skipped == []
    assert read.log.minutes.tolist() == [minutes for _, minutes in CASES]
    assert [date.fromordinal(day) for day in read.log.day] == [began.date() for began, _ in CASES]
    assert (read.log.entered % 1440).tolist() == [60 * began.hour + began.minute for began, _ in CASES]


@pytest.mark.parametrize(
    "pattern",
    [
        "%Y-%m-%d %H:%M",
        "%Y-%m-%dT%H:%M:%S.000Z",
        "%d/%m/%Y %H:%M",
        "%m/%d/%y %I:%M %p",
        "%d.%m.%Y %H.%M",
        "%d-%b-%Y %H%M",
        "%B %d, %Y %I:%M:%S %p",
        "%Y%m%d%H%M",
    ],
)
def test_date_and_time_in_one_cell(tmp_path, pattern):
    rows = [("OR", "IN_OR_DTTM", "OUT_OR_DTTM"), *((1, f"{a:{pattern}}", f"{b:{pattern}}") for a, b in TIMES)]
    assert_is_the_log(load_log(write_csv(tmp_path / "log.csv", rows)))


@pytest.mark.parametrize("clock", ["%H:%M", "%H%M", "%I:%M %p", "%Hh%M"])
def test_separate_date_and_times_run_past_midnight(tmp_path, clock):
    rows = [("Surgery Date", "Patient in room", "Patient out of room")]
    rows += [(f"{a:%d/%m/%Y}", f"{a:{clock}}", f"{b:{clock}}") for a, b in TIMES]
    assert_is_the_log(load_log(write_csv(tmp_path / "log.csv", rows)))


def test_excel_dates_and_serials_with_either_decimal_mark(tmp_path):
    head = ("Wheels In", "Wheels Out")
    assert_is_the_log(load_log(write_workbook(tmp_path / "log.xlsx", [("Theatre log",), (), head, *TIMES])))
    for mark in ".,":
        rows = [[f"{serial(moment):.6f}".replace(".", mark) for moment in pair] for pair in TIMES]
        assert_is_the_log(load_log(write_csv(tmp_path / "log.csv", [head, *rows], delimiter=";")))


def test_ambiguous_dates_are_asked_about(tmp_path):
    path = write_csv(tmp_path / "log.csv", [("Date", "In", "Out"), ("03/04/2025", "8:00", "9:00")])
    with pytest.raises(Undecided, match="row 2, column “Date”"):
        load_log(path)
    assert load_log(path, order="day-first").log.day[0] == date(2025, 4, 3).toordinal()
    assert load_log(path, order="month-first").log.day[0] == date(2025, 3, 4).toordinal()


def test_every_row_is_used_or_listed_and_overlaps_are_kept(tmp_path):
    times = [
        ("2025-03-04 08:00", "2025-03-04 09:00"),
        ("NULL", "2025-03-04 10:00"),
        ("2025-03-04 11:00", "2025-03-04 10:30"),
        ("2025-03-04 12:00", "2025-03-06 12:00"),
        ("2025-03-04 08:00", "2025-03-04 09:00"),
        ("2025-03-04 08:50", "2025-03-04 09:40"),
    ]
    read = load_log(write_csv(tmp_path / "log.csv", [("Room", "In", "Out"), *(("A", *pair) for pair in times)]))
    reasons = {3: "no time", 4: "not positive", 5: "over 24 hours", 6: "duplicate"}
    assert {each.row: each.reason for each in read.skipped} == reasons
    assert (read.rows, len(read.log), read.log.overlapping_rows) == (6, 2, [7])


@pytest.mark.parametrize(
    ("heading", "cells", "unit"),
    [
        ("Duration", ("90", "45,5", "90"), None),
        ("Duration (hours)", ("1.5", "0.758333333", "1.5"), None),
        ("Duration", ("5400", "2730", "5400"), "seconds"),
        ("Case length", ("1:30", "0:45:30", "01:30"), None),
    ],
)
def test_durations_alone(tmp_path, heading, cells, unit):
    path = tmp_path / "log.csv"
    path.write_text("\n".join([heading, *cells]), encoding="utf-8")
    assert load_log(path, unit=unit).log.minutes == pytest.approx([90, 45.5, 90])


def test_durations_in_another_unit_are_not_taken_for_minutes(tmp_path):
    with pytest.raises(InputError, match="state their unit"):
        load_log(write_csv(tmp_path / "log.csv", [("Duration",), (5400,), (2730,)]))


def test_spellings_of_a_room_are_one_and_a_stray_name_is_pointed_out(tmp_path):
    rooms = ["OR 1", "or 1 ", "OR １"] * 10 + ["OR l", "#REF!"]
    read = load_log(write_csv(tmp_path / "log.csv", [("Room", "Duration"), *((room, 60) for room in rooms)]))
    assert read.log.room_names == ("OR 1", "OR l")
    assert "“OR l”" in read.reading.warnings[-1]
