"""What the board report and the workbook hold, and the inputs that they say they rest on."""

import pytest

from orcap_app.report import board, first_page
from tests.printed.reader import changed, report, workbook
from tests.printed.studies import BUILDING_WINS, CLOCKWORK, PUBLISHED, SHIFTS_WIN

CLOCKWORK_INPUTS = {
    "Lists are paid": "The cheapest hours",
    "Rooms": "5",
    "Most cases a room": "4",
    "New cases a day": "18",
    "On time today": "60%",
    "First case at": "08:00",
    "Day lists end at": "17:00",
    "Emergencies take": "0 min",
    "Working days a year": "250",
    "Mean case length": "120 min",
    "Spread of case length": "0 min",
    "Shape of case length": "Normal",
    "First case late by": "0 min",
    "Spread of that delay": "0 min",
    "Margin per case": "£2,000",
    "Room cost an hour": "£300",
    "Overtime premium": "£0",
    "Extra cases a day": "1.5",
    "Growth a year": "6%",
    "Backlog": "300 cases",
    "Years to clear it": "1.5 years",
    "Building time": "18 months",
    "A room's life": "20 years",
    "Cost of a case sent away": "the margin",
    "Latest finish": "21:45",
    "Handover": "Its own room",
    "Most evening rooms": "2",
    "Shortest shift": "4 hours",
    "Evening pay premium": "10%",
    "Evenings": "Mon, Tue, Thu",
    "Round starts to": "0 min",
    "Round bonuses up to": "£0",
    "Overhead a shift": "£200",
    "Most cases a shift": "no limit",
    "Longest wait for a slot": "2 shifts",
    "Lists could fill to": "85%",
    "Saturday from": "09:00",
    "Saturday until": "13:15",
    "Saturday pay premium": "25%",
    "Most Saturday rooms": "2",
    "Evening from": "17:30",
    "Cost to build a room": "£4,000,000",
    "Upkeep a year": "£50,000",
    "Set-up cost": "£30,000",
    "Cost of capital": "5%",
    "Horizon": "4 years",
    "Cash arrives at": "Year end",
}


def test_every_input_is_printed_once():
    for page in report(CLOCKWORK), workbook(CLOCKWORK):
        rows = [row for table in page.tables.values() if table.headings[1:2] == ["Value"] for row in table.rows]
        assert sorted(rows) == sorted([name, value, "from file"] for name, value in CLOCKWORK_INPUTS.items())
        pools = page.tables["Cases that could move to an extra shift"]
        assert pools.rows == [["All cases", "100%", "120 min", "0 min", "from file"]]


def test_the_two_columns_of_assumptions_are_level():
    tables = report(CLOCKWORK).tables
    assert [len(tables[title].rows) for title in ("The hospital today, and the costs", "The need and its costs")] == [
        23,
        24,
    ]


def test_the_sections_of_the_report():
    rest = ["What could change the decision", "Limits", "Method", "Assumptions"]
    assert report(CLOCKWORK).texts("heading") == ["The money", "The shifts", *rest]
    assert report(BUILDING_WINS).texts("heading") == ["The money", *rest]
    assert report(PUBLISHED).texts("heading") == [
        "The money",
        "The evening and its terms",
        rest[0],
        "Today's rooms",
        *rest[1:],
        "Appendix: the mathematics",
    ]


def test_the_limits_and_the_method_are_those_of_the_kind_of_plan():
    for study, limit, method in (
        (CLOCKWORK, "Later years are a forecast.", "In each year the day lists"),
        (SHIFTS_WIN, "The extra cases all arrive", "For each number of rooms built"),
        (PUBLISHED, "The extra cases all arrive", "The evening is set against as many new rooms"),
    ):
        assert report(study).under("Limits")[-1].startswith(limit) and method in report(study).under("Method")[0]


def test_a_short_rest_is_pointed_out():
    # From 21:30 to 08:00
    (caution,) = report(SHIFTS_WIN).under("Take care")
    assert caution.startswith("An evening that ends at 21:30 leaves 10 h 30 min before the lists at 08:00")
    assert workbook(SHIFTS_WIN).tables["Summary"].row("Caution") == [caution]


@pytest.mark.parametrize(("many", "heading"), [(2, "Take care"), (3, "Take care (1 more at the end of this report)")])
def test_cautions_that_page_one_has_no_room_for_are_counted_and_printed_later(monkeypatch, many, heading):
    warnings = [f"Caution {number}." for number in range(many)]
    for module in first_page, board:
        monkeypatch.setattr(module, "cautions", lambda _: warnings)
    page = report(changed(SHIFTS_WIN, hospital={"name": f"A hospital with {many} cautions"}))
    assert page.under(heading) == warnings[:2]
    assert ("Caution 2." in page.texts()) == (many == 3)


def test_only_examples_are_marked_as_illustrative():
    assert report(CLOCKWORK).mark == ""
    assert report(PUBLISHED).mark.endswith("for illustration only")


def test_the_workbook_has_sheets_and_terms_only_for_shifts_that_are_advised():
    assert {"Evening terms", "Evening timetable"} <= set(workbook(SHIFTS_WIN).tables)
    assert not {"Evening terms", "Evening timetable", "Year by year"} & set(workbook(BUILDING_WINS).tables)
    summary = workbook(BUILDING_WINS).tables["Summary"]
    assert summary.labels == ["Hospital", "Recommendation", "Money", "Today's lists", "How sure", "Made with"]
    assert summary.row("Hospital") == ["Clockwork General"]
