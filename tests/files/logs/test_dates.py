"""The made-up log with its dates under headings that orcap does not know."""

from datetime import date

import pytest

from tests.files.logs.made_up import CLEAN, HEAD, ROWS, figures


@pytest.mark.parametrize("heading", ["Cath_Dt", "When", "Päivä", "F3", ""])
@pytest.mark.parametrize("pattern", ["%Y-%m-%d", "%d/%m/%y", "%Y%m%d", "%d %b %Y 00:00"])
def test_the_only_dates_are_the_cases_with_a_word(calibrate, heading, pattern):
    answer = calibrate((heading, *HEAD[1:]), [(f"{date.fromisoformat(row[0]):{pattern}}", *row[1:]) for row in ROWS])
    assert figures(answer) == CLEAN and f"“{heading}” holds dates" in answer.warnings[0]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Booking date", lambda at: f"2025-02-{at % 9 + 10}"),
        ("F9", lambda at: f"{1951 + at}-05-06"),
        ("F9", lambda at: "2025-04-01"),
        ("F9", lambda at: 45733 + at % 3),
    ],
    ids=["booked", "born", "exported", "codes that look like serials"],
)
def test_other_dates_are_named_and_not_used(calibrate, heading, cell):
    answer = calibrate((heading, *HEAD[1:]), [(cell(at), *row[1:]) for at, row in enumerate(ROWS)])
    assert answer.data["days"] is None and f"Passed over: “{heading}”" in answer.warnings[0]
    answer = calibrate((heading, "When", *HEAD[1:]), [(cell(at), *row) for at, row in enumerate(ROWS)])
    assert figures(answer) == CLEAN and f"Other dates, not used: “{heading}”." in answer.data["reading"]


def test_of_two_unknown_columns_the_day_is_the_one_that_the_lists_keep(calibrate):
    head, rows = ("D1", "D2", *HEAD[1:]), [(f"2025-02-{at % 9 + 10}", *row) for at, row in enumerate(ROWS)]
    assert figures(calibrate(head, rows)) == CLEAN
    assert not calibrate(head, rows, columns={"date": ""}).warnings
    weeks = [("2025-03-17" if at < 20 else "2025-03-24", row[0], 90) for at, row in enumerate(ROWS)]
    assert calibrate(("D1", "D2", "Duration"), weeks).data["days"] == 5


def test_two_unknown_columns_that_fit_alike_are_left_to_the_user(calibrate):
    head, rows = ("D1", "D2", *HEAD[1:]), [(row[0].replace("-03-", "-02-"), *row) for row in ROWS]
    answer = calibrate(head, rows)
    assert answer.data["days"] is None and "“D1” and “D2”" in " ".join(answer.warnings)
    assert figures(calibrate(head, rows, columns={"date": "D2"})) == CLEAN


def test_numbers_of_cases_are_no_dates(calibrate):
    answer = calibrate(("Ref", *HEAD[1:]), [(45_000 + at, *row[1:]) for at, row in enumerate(ROWS)])
    assert (answer.data["days"], answer.warnings) == (None, ())


def test_dates_that_cannot_be_read_are_pointed_out(calibrate):
    assert "No dates can be read under “Date”" in calibrate(HEAD, [("17 Mar", *row[1:]) for row in ROWS]).warnings[0]


def test_serials_that_keep_the_cases_apart_are_the_days(calibrate):
    answer = calibrate(("F9", *HEAD[1:]), [(45733 + at // 6, *row[1:]) for at, row in enumerate(ROWS)])
    assert figures(answer) == CLEAN and "“F9” holds dates" in answer.warnings[0]
