"""The options, their money and the workbook's sheets, against plans worked out by hand."""

from math import inf, log

import pytest
from pytest import approx

from tests.clockwork import Clockwork
from tests.printed.figures import BLUE, GREEN, RED, amount, amounts, annuity, exactly, roughly, thousands
from tests.printed.reader import changed, contract_command, plan_command, report, spreadsheet, workbook
from tests.printed.studies import BUILDING_WINS, CLOCKWORK, NEEDS_A_ROOM, NO_MARGIN, SHIFTS_WIN, evenings_only

COURSES = ["A mix of both", "Shifts, never build", "Build only", "Do nothing"]
FOUR_YEARS = annuity(0.05, 4)

# SHIFTS_WIN in full. Of 2.8 more cases, one is done by day for £600. The rest take two rooms on three evenings, each
# room for four hours at £330, with £105 for its surgeon and £200 of overhead a shift.
EVENINGS_A_YEAR = 250 * (2.8 * 2000 - 600 - 3 / 5 * (2 * (4 * 330 + 105) + 200))
BUILDING_A_YEAR = 250 * 2.8 * (2000 - 600) - 50_000


def test_the_worked_plans_agree_with_the_sums_above():
    values = [option.value for option in Clockwork(SHIFTS_WIN).options()]
    assert values == approx([EVENINGS_A_YEAR * FOUR_YEARS - 30_000, BUILDING_A_YEAR * FOUR_YEARS - 4_000_000])


def test_the_options_of_level_demand(shifts_win):
    for page in report(SHIFTS_WIN), workbook(SHIFTS_WIN), plan_command(SHIFTS_WIN), shifts_win["Options"]:
        table = page.tables["The options"]
        assert table.headings == ["", "Extra shifts", "Paid at the start", "Cash a year", "Value today"]
        assert table.rows == [
            ["Evenings alone (best)", "2 rooms on three evenings", "£30,000", "£792,000", "£2.78 million"],
            ["Build 1 room", "none", "£4.00 million", "£930,000", "-£702,000"],
        ]
        assert table.caption == (
            "Each does the same extra cases. Value is the cash of 4 years in today's money, less what is paid at the "
            "start."
        )


def test_an_option_that_does_not_work_has_no_money():
    failing, mixed, building = Clockwork(NEEDS_A_ROOM).options()
    assert failing.value == -inf
    assert plan_command(NEEDS_A_ROOM).tables["The options"].rows == [
        ["Shifts alone", "does not work", "–", "–", "–"],
        [
            "Build 1 room, with evenings (best)",
            "2 rooms on one evening",
            "£4.03 million",
            roughly(mixed.years[0].cash),
            roughly(mixed.value),
        ],
        ["Build 2 rooms", "none", "£8.00 million", roughly(building.years[0].cash), roughly(building.value)],
    ]


def test_of_many_options_the_report_shows_both_ends_and_those_nearest_to_the_best():
    study = evenings_only(25)
    assert [option.value > -inf for option in Clockwork(study).options()] == [False] * 6 + [True] * 2
    page = report(study)
    options = page.tables["The options"]
    assert options.labels == [
        "Shifts alone",
        "Build 4 rooms, with shifts",
        "Build 5 rooms, with shifts",
        "Build 6 rooms, with evenings (best)",
        "Build 7 rooms",
    ]
    assert options.caption.endswith(" 3 other mixes not shown.")
    assert [text.partition(":")[0] for text in page.texts("bullet") if "To make it work" in text] == [
        "Build 5 rooms, with shifts"
    ]
    assert page.tables["From the cases to the value"].headings == ["", "Build 6 rooms, with evenings", "Build 7 rooms"]
    assert len(workbook(study).tables["The options"].rows) == 8


def test_the_four_courses():
    courses = Clockwork(CLOCKWORK).options()
    nothing = courses[-1]
    for page in report(CLOCKWORK), workbook(CLOCKWORK), plan_command(CLOCKWORK):
        table = page.tables["The options"]
        assert table.labels == ["A mix of both (best)", *COURSES[1:]]
        assert amounts(table.column("Rooms built")) == [course.years[-1].built for course in courses]
        assert amounts(table.column("Cases sent away")) == [
            round(250 * sum(year.sent_away for year in course.years), -1) for course in courses
        ]
        assert table.column("Value today") == [exactly(thousands(course.value)) for course in courses]
        ahead = [exactly(thousands(course.value) - thousands(nothing.value)) for course in courses[:3]]
        assert table.column("Against doing nothing") == [*ahead, "–"]
        assert table.caption.startswith("Over 4 years.")


def test_year_by_year():
    years = Clockwork(CLOCKWORK).best().years
    assert [(year.evening[:2], year.saturday[:2]) for year in years] == [
        ((3, 2), (0, 0)),
        ((3, 2), (1, 2)),
        ((0, 0), (0, 0)),
        ((2, 2), (0, 0)),
    ]
    for page in report(CLOCKWORK), workbook(CLOCKWORK), plan_command(CLOCKWORK):
        table = page.tables["Year by year"]
        assert table.column("Year") == ["1", "2", "3", "4"]
        assert table.column("Extra cases a day") == [f"{year.extra:.1f}" for year in years]
        assert table.column("New rooms open") == ["0", "0", "1", "1"]
        assert table.column("Extra shifts") == [
            "2 rooms on three evenings",
            "2 rooms on three evenings, 2 on Saturdays",
            "none",
            "2 rooms on two evenings",
        ]
        assert table.column("Sent away a day") == [f"{year.sent_away:.1f}" for year in years]
        cash = page.tables["Cash, year by year"]
        assert amounts(cash.column("The year's cash")) == approx([year.cash for year in years], abs=1)
        assert cash.column("Capital") == ["-£4,000,000", "£0", "£0", "£0"]


def lines_of(course):
    return course.lines | {"Value today": course.value}


def column_of(table, heading):
    return {label: amount(cell) for label, cell in table.by_label(heading).items()}


def test_from_the_cases_to_the_value_of_each_course():
    table = report(CLOCKWORK).tables["From the cases to the value"]
    for name, course in zip(COURSES, Clockwork(CLOCKWORK).options(), strict=True):
        assert table.labels == list(lines_of(course))
        assert column_of(table, name) == approx(lines_of(course), abs=2)
    assert table.caption == (
        "Year 1 has 845 extra cases × £2,000 = £1,690,000 of margin. Each line is the sum over 4 years, "
        "discounted at 5%."
    )


def test_lines_that_are_zero_for_every_option_are_left_out(shifts_win):
    for page in report(SHIFTS_WIN), shifts_win["Money"]:
        table = page.tables["From the cases to the value"]
        for name, option in zip(["Evenings alone", "Build 1 room"], Clockwork(SHIFTS_WIN).options(), strict=True):
            lines = lines_of(option)
            assert lines.pop("Cases sent away") == lines.pop("What is left of the rooms") == 0
            assert column_of(table, name) == approx(lines, abs=1)
        assert table.caption.startswith("A year has 700 extra cases × £2,000 = £1,400,000 of margin.")


def test_with_no_margin_each_course_has_a_cost_and_a_saving():
    worked = Clockwork(NO_MARGIN)
    courses, table = worked.options(), contract_command(NO_MARGIN).tables["What each costs"]
    cases = 250 * sum(worked.extra_cases(year) / 1.05**year for year in (1, 2, 3, 4))

    def in_all_a_year_and_a_case(value, rival=0):
        total = value - rival
        return [exactly(thousands(value) - thousands(rival)), roughly(total / FOUR_YEARS), roughly(total / cases)]

    assert table.headings == [
        "",
        *(f"{verb}{over}" for verb in ("Costs", "Saves") for over in ("", " a year", " an extra case")),
    ]
    assert table.labels == ["A mix of both (best)", *COURSES[1:]]
    assert [row[1:4] for row in table.rows] == [in_all_a_year_and_a_case(-course.value) for course in courses]
    savings = [in_all_a_year_and_a_case(course.value, courses[-1].value) for course in courses[:3]]
    assert [row[4:] for row in table.rows] == [*savings, ["–"] * 3]
    assert table.caption == (
        "In today's money, over 4 years. A case that is sent away costs £2,500. Savings are against doing nothing."
    )


def test_with_no_margin_and_level_demand_there_are_only_costs():
    study = changed(NEEDS_A_ROOM, hospital={"margin_per_case": 0})
    costs = [-option.value for option in Clockwork(study).options()[1:]]
    table = plan_command(study).tables["What each costs"]
    assert table.rows[0] == ["Shifts alone", "–", "–", "–"]
    assert [row[1:] for row in table.rows[1:]] == [
        [exactly(thousands(cost)), roughly(cost / FOUR_YEARS), roughly(cost / FOUR_YEARS / (250 * 5.3))]
        for cost in costs
    ]
    assert table.caption == "In today's money, over 4 years."


def test_cash_adds_up_from_what_is_paid_at_the_start(shifts_win):
    chart = shifts_win["Money"].charts["Cumulative discounted cash"]
    assert chart.key == ["Evenings alone", "Build 1 room", "Horizon"]
    assert (chart.x.low, chart.x.high, chart.marks["Horizon"].at) == (0, 5, 4)
    for name, colour, outlay, yearly in (
        ("Evenings alone", GREEN, 30_000, EVENINGS_A_YEAR),
        ("Build 1 room", BLUE, 4_000_000, BUILDING_A_YEAR),
    ):
        line = chart.marks[name]
        assert (line.colour, line.x[0], line.x[-1]) == (colour, 0, 5)
        assert line.y == approx(yearly * annuity(0.05, line.x) - outlay, abs=1)


def test_the_lead_of_the_shifts_at_each_promise(shifts_win):
    chart, lead = shifts_win["Money"].charts["Gain over building, by promise"], Clockwork(SHIFTS_WIN).advantage()
    line, here = chart.marks[""], chart.marks["These terms"]
    assert line.x == approx([points / 100 for points in range(1, 100)])
    assert line.y == approx([Clockwork(SHIFTS_WIN, promise).advantage() for promise in line.x], abs=1)
    assert (here.x, here.y, here.colour) == ([0.99], [approx(lead)], RED)
    assert (chart.marks["Equal value"].at, chart.marks["Equal value"].upright) == (0, False)
    assert (chart.y.low, chart.y.high) == approx((-2 * lead, 1.2 * lead))
    assert chart.ticks("y") == {-6e6: "-£6M", -4e6: "-£4M", -2e6: "-£2M", 0: "£0", 2e6: "£2M", 4e6: "£4M"}
    assert chart.ticks("x") == {0: "0%", 0.2: "20%", 0.4: "40%", 0.6: "60%", 0.8: "80%", 1: "100%"}


def test_building_never_catches_up_if_its_extra_cash_is_less_than_the_interest(shifts_win):
    assert BUILDING_A_YEAR - EVENINGS_A_YEAR < 0.05 * (4_000_000 - 30_000)
    assert Clockwork(SHIFTS_WIN, promise=0.01).advantage() > 0
    assert shifts_win["Money"].paragraph("Building") == (
        "Building never catches up. Extending wins from a promise of 1%."
    )


@pytest.mark.parametrize("room", [200_000, 900_000])
def test_when_building_pulls_ahead_and_from_which_promise_it_loses(room):
    study = changed(SHIFTS_WIN, expansion={"build_cost_per_room": room})
    years = -log(1 - 0.05 * (room - 30_000) / (BUILDING_A_YEAR - EVENINGS_A_YEAR)) / log(1.05)
    winning = [points for points in range(1, 100) if Clockwork(study, points / 100).advantage() > 0]
    least = (
        f"Extending wins from a promise of {winning[0]}%."
        if winning
        else "No promise of on-time starts makes extending win."
    )
    words = contract_command(study).paragraph("Over 4 years")
    assert words.endswith(f" Building pulls ahead after {years:.1f} years. {least}")


def test_a_room_that_costs_less_than_setting_up_is_ahead_from_the_start():
    words = contract_command(changed(SHIFTS_WIN, expansion={"build_cost_per_room": 20_000})).paragraph("Over 4 years")
    assert "Building is ahead from the start." in words


def test_with_an_outlook_building_is_ahead_from_the_start_or_never():
    dear_set_up = changed(CLOCKWORK, expansion={"evening_setup_cost": 5e6})
    for study, years in (CLOCKWORK, None), (dear_set_up, 0):
        data = contract_command(study).data
        assert (data["break_even_years"], data["npv_advantage"]) == (years, approx(Clockwork(study).advantage()))


def test_the_sheet_of_years():
    table, courses = workbook(CLOCKWORK).tables["Years"], Clockwork(CLOCKWORK).options()
    years = [year for course in courses for year in course.years]
    expected = {
        "Extra cases": [year.extra for year in years],
        "Cases sent away": [year.sent_away for year in years],
        "More staffing by day": [year.day_cost for year in years],
        "Staffing the extra shifts": [year.evening.staffing + year.saturday.staffing for year in years],
        "Their overhead": [year.evening.overhead + year.saturday.overhead for year in years],
        "Bonuses": [year.evening.bonuses + year.saturday.bonuses for year in years],
    }
    for heading, a_day in expected.items():
        assert amounts(table.column(heading)) == approx([250 * each for each in a_day], abs=0.6), heading
    assert table.labels == [name for name in COURSES for _ in range(4)]
    assert amounts(table.column("Year")) == [1, 2, 3, 4] * 4
    assert amounts(table.column("New rooms open")) == [0, 0, 1, 1, 0, 0, 0, 0] * 2
    assert amounts(table.column("Rooms that open")) == [0, 0, 1, 0, 0, 0, 0, 0] * 2
    # A room is paid for 18 months before it opens, and loses a twentieth of its value a year.
    factors = {
        "Today's value of 1 in the year": [1.05**-year for year in (1, 2, 3, 4)],
        "Today's value of 1 paid for a room": [1.05 ** (1.5 - opens) for opens in (0, 1, 2, 3)],
        "Today's value of what is left of it": [(20 - age) / 20 / 1.05**4 for age in (4, 3, 2, 1)],
    }
    for heading, each_year in factors.items():
        assert amounts(table.column(heading)) == approx(each_year * 4, abs=5e-5), heading


def test_with_level_demand_one_row_stands_for_every_year():
    table = workbook(BUILDING_WINS).tables["Years"]
    evenings = ["£150,000", exactly(150 * 2 * 1320), exactly(150 * 200), exactly(150 * 2 * 105), "0", "0"]
    upkeep = BUILDING_WINS.scenario.expansion.running_cost_per_room_year
    building = [exactly(700 * 600), "£0", "£0", "£0", "1", "1"]
    factors = [f"{FOUR_YEARS:.4f}", "1.0000", "0.0000"]
    assert table.rows == [
        [
            "Evenings alone",
            "Every year",
            "700",
            "0",
            *evenings,
            *factors,
            "0",
            exactly(1_400_000 - 150_000 - 150 * (2640 + 200 + 210)),
        ],
        ["Build 1 room", "Every year", "700", "0", *building, *factors, "1", exactly(700 * (2000 - 600) - upkeep)],
    ]


@pytest.mark.parametrize("study", [CLOCKWORK, SHIFTS_WIN], ids=["outlook", "level"])
def test_the_workbooks_formulas_give_every_line(study):
    sheet, shown = spreadsheet(study), workbook(study).tables["Money"]
    options = [lines_of(option) for option in Clockwork(study).options()]
    for label in options[0]:
        expected = approx([option[label] for option in options], abs=2)
        assert [sheet.value(cell) for cell in sheet.row(label)] == expected, label
        assert amounts(shown.row(label)) == expected, label


def test_the_workbooks_rates_are_the_scenarios():
    rates = workbook(CLOCKWORK).tables["Money"].rows[13:]
    assert {label: value for label, value, *_ in rates} == {
        "Cost of capital": "5.00%",
        "Cost of a new room": "£4,000,000",
        "Its upkeep a year": "£50,000",
        "Cost of setting up the shifts": "£30,000",
        "Margin per case": "£2,000",
        "Staffing costs, against the plan's": "100%",
        "Bonuses, against the plan's": "100%",
        "Lost on a case sent away": "£2,000",
    }


def test_the_workbook_of_a_hospital_with_no_margin_that_counts_cash_early():
    study = changed(NO_MARGIN, expansion={"cash_flow_timing": "start", "horizon_years": 3})
    study = changed(study, saturday=None, category=study.scenario.category[:1])
    study = changed(study, need={"most_evening_rooms": 1}, outlook={"room_life_years": 2, "backlog_cases": 0})
    sheet = spreadsheet(study)
    mix, never_build, build_only, nothing = (each.value for each in Clockwork(study).options())
    assert len({mix, never_build, build_only, nothing}) == 2
    assert list(sheet.values_today().values()) == approx([mix, nothing], abs=2)
    assert sheet.row("Lost on a case sent away")[0].value == 2500
    assert [cell.value for cell in sheet.saved["Years"]["M"][1:4]] == approx([0, 0, 0.5 / 1.05**3])
