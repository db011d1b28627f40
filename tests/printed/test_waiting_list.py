"""What is printed of the waiting list, of dates, and of the cash that finance will see."""

import re
from itertools import accumulate

import pytest
from pytest import approx

from tests.printed.figures import amount, amounts, figures_in
from tests.printed.reader import changed, fixture_study, plan_command, report, spreadsheet
from tests.support import FIXTURES, refusal

WAITING = fixture_study("waiting")
SHORT = changed(WAITING, expansion={"horizon_years": 4, "evening_setup_cost": 40_000})
pytestmark = pytest.mark.usefixtures("few_resamples")


def best_of(study):
    data = plan_command(study).data
    return data["options"][data["best"]]


def test_the_headline_has_the_orders_month_and_price_and_when_the_standard_is_met():
    page = plan_command(WAITING)
    assert page.headline == (
        "Open three more day lists, Saturdays and eight longer lists a week from April 2027; order one room by "
        "August 2027, "
        "for £6 million. The standard of 92% within 18 weeks is met from March 2029."
    )
    courses, years = page.tables["The options"], page.tables["Year by year"]
    assert courses.column("Standard met from") == ["March 2029", "March 2029", "March 2030", "missed"]
    assert courses.column("Waiting at the end")[-1] == "14,721"
    assert (years.labels[:2], years.column("Waiting at the end")[:2]) == (["2027/28", "2028/29"], ["3,000", "1,564"])
    assert page.paragraph("4,500").startswith("4,500 are waiting today, an estimated 57% of them within 18 weeks.")
    assert not re.search(r"year \d", " ".join(page.texts()))


def test_the_keys_that_scripts_read():
    mix, *_, nothing = plan_command(WAITING).data["options"]
    assert (mix["meets_standard_from"], nothing["meets_standard_from"], nothing["orders"]) == (2, None, [])
    assert mix["orders"][0] == {"month": 4, "rooms": 1, "cost": 6e6}
    first = mix["years"][0]
    assert (first["capital"], first["waiting"], first["sent_away_per_day"]) == (6e6, approx(3000, abs=1), 0)
    assert first["cash"] == approx(445_000, abs=2000) and 0.92 <= mix["years"][1]["within_target"] < 0.925


def test_what_the_standard_costs_is_that_of_planning_without_it_and_a_year_either_way():
    wording = (
        "Meeting the standard costs {} in today's money, against the best plan with no standard, which would leave "
        "{} waiting in March 2037. A year sooner, by March 2028, would cost {} more. "
        "A year later, by March 2030, would save {}."
    )
    cost, _, sooner, later = figures_in(plan_command(WAITING).paragraph("Meeting the standard"), wording)
    assert cost == approx(6_205_285 - 5_271_641, abs=10_000)
    one, two, three = (best_of(changed(WAITING, waiting={"by_year": year}))["npv"] for year in (1, 2, 3))
    assert (sooner, later) == approx((two - one, three - two), abs=500)


def test_the_order_is_wrong_just_past_the_overrun_that_is_printed():
    words = plan_command(WAITING).paragraph("The order stays right")
    most = int(re.search(r"costs up to (\d+)% more", words)[1])
    assert "24% for a standard building, and 51% for any other" in words
    dearer = (changed(WAITING, expansion={"build_cost_per_room": 6e4 * (100 + more)}) for more in (most, most + 1))
    assert [best_of(study)["ordered_within_a_year"] for study in dearer] == [1, 0]


@pytest.mark.parametrize(
    ("change", "ending"),
    [
        ({"outlook": {"start": None}}, "is met from the end of year 2."),
        ({"outlook": {"start": "2028-01"}}, "is met from December 2029."),
        (
            {"waiting": {"patients": 7500, "by_year": 1}},
            "is met from March 2029, one year late; no option meets it sooner.",
        ),
        ({"waiting": {"target_share": None}}, "will be waiting in March 2031, against 4,500 today."),
        ({"waiting": {"target_weeks": 2}}, "will be waiting in March 2031."),
    ],
)
def test_other_headlines(change, ending):
    assert plan_command(changed(SHORT, **change)).headline.endswith(ending)


def test_fuller_lists_are_not_called_changing_nothing_and_a_short_list_meets_the_standard_today():
    roomy = changed(SHORT, hospital={"arrivals_per_day": 36}, waiting={"patients": 1000})
    page = plan_command(roomy)
    extra = best_of(roomy)["years"][0]["extra_cases_per_day"]
    assert page.headline.startswith(f"Do {extra:.1f} more cases a day on today's lists from April 2027; open no")
    assert page.headline.endswith("is met today, and at every year's end.")
    assert page.tables["The options"].column("Standard met from")[0] == "today"
    assert "sooner" not in page.paragraph("Meeting the standard costs nothing")


def test_with_no_margin_the_courses_have_costs_and_the_cheapest_is_not_the_best():
    table = plan_command(changed(SHORT, hospital={"margin_per_case": 0})).tables["The options"]
    assert table.row("Do nothing")[-2:] == ["missed", "£0"] and table.headings[-1] == "Costs"
    assert "of those that meet the standard soonest" in table.caption


def test_every_printed_sum_survives_a_calculator():
    page = report(SHORT)
    cash, steps = page.tables["Cash, year by year"], page.tables["From the cases to the value"]
    assert list(accumulate(sum(amounts(row[1:-1])) for row in cash.rows)) == amounts(cash.column("Running total"))
    assert cash.column("Set-up")[0] == "-£40,000"
    for course in steps.headings[1:]:
        *lines, value = amounts(steps.column(course))
        assert sum(lines) == value
    cases, margin, product = re.search(r"([\d,.]+) extra cases × (\S+) = (\S+) of", steps.caption).groups()
    assert round(amount(cases) * amount(margin)) == amount(product)
    courses = page.tables["The options"]
    *values, nothing = amounts(courses.column("Value today"))
    assert [value - nothing for value in values] == amounts(courses.column("Against doing nothing")[:-1])


def test_the_lowest_point_counts_the_building():
    page = plan_command(WAITING)
    totals = amounts(page.tables["Cash, year by year"].column("Running total"))
    assert totals[0] == approx(445_000 - 6e6, abs=2000) and totals.index(min(totals)) == 4
    wording = "The plan orders one room by August 2027, for £6 million; then one room by August 2031, for £6 million."
    wording += " The running total is lowest in March 2032, at {}, and is back above zero in March 2037."
    wording += " Between year ends it dips to about {}, just after a room is paid for."
    at_the_end, within = figures_in(page.paragraph("The plan orders"), wording)
    assert at_the_end == approx(min(totals), abs=5000) and within < at_the_end


def test_the_picture_has_each_courses_list_against_the_standard():
    chart = report(SHORT).charts["The waiting list"]
    standard, nothing = chart.marks["Standard: 92% within 18 weeks"], chart.marks["Do nothing"]
    assert (standard.x[0], standard.y[0]) == (2, approx(1574, abs=1)) and nothing.y[0] == 4500
    assert chart.ticks("x") == {0: "Today", 1: "2028", 2: "2029", 3: "2030", 4: "2031"}
    assert chart.data.column("Do nothing")[0] == "4,519" and chart.x.label == "Each March"


def test_a_rate_that_is_changed_in_the_workbook_moves_every_sheet():
    study = changed(WAITING, expansion={"horizon_years": 6, "build_cost_per_room": 2e6})
    sheet, best = spreadsheet(study), best_of(study)
    computed, saved = sheet.formulas()
    assert computed == approx(saved, abs=1e-3)
    sheet.row("Cost of capital")[0].value, sheet.row("Cost of a new room")[0].value = 0, 3e6
    rooms = [year["built_rooms"] for year in best["years"]]
    undiscounted = sum(year["cash"] for year in best["years"]) - 3e6 * rooms[-1]
    left = 3e6 * (rooms[-1] - sum(rooms) / 25)
    (row,) = (row for row in sheet.book["The options"] if "(best)" in str(row[0].value))
    assert rooms[-1] and sheet.value(row[-2]) == approx(undiscounted + left)
    assert sheet.value(sheet.row("2032/33", "Cash, year by year")[-1]) == approx(undiscounted)
    a_room = 250 * 0.85 * 510 / 115
    assert sheet.value(sheet.row("New rooms", "What one more case costs")[0]) == approx(1361 + 270_000 / a_room, abs=1)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("target_share = 0.92", "target_share = 1", "line 76: [waiting] target_share must be above 0 and below 100%"),
        ("target_share = 0.92", "target_share = 92", "In a file, 92% is written 0.92 (it is 92)"),
        ("by_year = 2", "by_year = 11", "due in year 11 (by_year), as the plan ends with year 10"),
        ("patients = 4500", "patients = -1", "[waiting] patients must be at least 0"),
        ("patients = 4500", "patients = 0\nshare_today = 0.5", "with nobody waiting"),
        ("patients = 4500", "patients = 9_000_000", "Lower growth_per_year, [waiting] patients or horizon_years"),
        ('"2027-04"', '"2027-13"', "[outlook] start must be a year and a month, such as 2027-04"),
        ("build_months = 20", "backlog_cases = 10", "[waiting] takes the place of [outlook] backlog_cases"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_cause(tmp_path, capsys, old, new, words):
    text = (FIXTURES / "waiting.toml").read_text("utf-8")
    (path := tmp_path / "bad.toml").write_text(text.replace(old, new), "utf-8")
    assert words in refusal(capsys, "plan", path)
