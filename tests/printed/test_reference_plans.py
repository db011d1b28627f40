"""Two hospitals whose cases vary in length, against a brute-force search made apart from orcap, and simulation."""

import re

import numpy as np
import pytest
from pytest import approx

from tests.oracles import simulate_days
from tests.plan_oracle import minutes
from tests.printed.figures import BLUE, ORANGE, amounts, annuity, clock, figures_in, rows_of, spans_of
from tests.printed.reader import changed, offer, plan_command
from tests.printed.studies import DISTRICT, GROWTH

COURSES = {"mix": 10_966_702, "never build": 6_295_535, "build only": 9_191_268, "nothing": 791_889}
ROOMS = [0, 0, 1, 1, 1, 2, 2, 3, 3, 3]
EXTRA_CASES = [45 * (1.03**year - 1) + 1200 / 2 / 250 * (year <= 2) for year in range(1, 11)]


@pytest.fixture
def shown(screens):
    return screens(DISTRICT, "Options", "Money", "Terms", "Terms: Saturdays")


def near(values):
    """Millions are printed to three figures."""
    return approx(values, rel=0.006)


def test_the_districts_answer(shown):
    assert (
        shown["Options"].headline
        == "Open one evening and Saturdays now; order one room within 6 months, for £4.5 million."
    )
    (lead,) = figures_in(
        shown["Money"].headline,
        "Over 10 years, the mix of shifts and new rooms is worth {} more than building 4 rooms with no shifts, in "
        "today's money.",
    )
    assert lead == near(COURSES["mix"] - COURSES["build only"])


def test_the_districts_four_courses(shown):
    courses, lines = shown["Options"].tables["The options"], shown["Money"].tables["From the cases to the value"]
    values = list(COURSES.values())
    assert amounts(courses.column("Value today")) == near(values)
    assert amounts(courses.column("Against doing nothing")[:3]) == near([value - values[3] for value in values[:3]])
    assert amounts(lines.row("Value today")) == approx(values, rel=0.002)
    # By day the twelve rooms can fill 85% of 510 minutes with cases of 115.
    space = 12 * 0.85 * 510 / 115 - 45
    assert amounts(courses.row("Do nothing")[:2]) == [0, round(250 * (sum(EXTRA_CASES) - 10 * space), -1)]


def test_the_districts_yearly_cash_adds_up_to_its_value(shown):
    table = shown["Money"].tables["Year by year"]
    assert amounts(table.column("Extra cases a day")) == approx(EXTRA_CASES, abs=0.0501)
    assert amounts(table.column("New rooms open")) == ROOMS
    running = shown["Money"].tables["Cash, year by year"].column("The year's cash")
    cash = sum(each / 1.035**year for year, each in enumerate(amounts(running), 1))
    open_after = 2, 5, 7
    building = sum(4_500_000 / 1.035 ** (years - 1.5) for years in open_after)
    left = sum(4_500_000 * (1 - (10 - years) / 25) / 1.035**10 for years in open_after)
    assert cash - building + left == near(COURSES["mix"])


def test_the_districts_first_week(shown):
    # Surgeons lack 45 - 83.5 × 0.33 on a Saturday, and £1 gives them 0.04.
    assert [words for words in shown["Options"].texts() if words.startswith("On ")] == [
        "On Tuesday evenings, 17:00 to 20:45: promise 95% on-time starts, with no bonus.",
        "On Saturdays, 08:30 to 16:45: promise 83% on-time starts and pay Surgeons £436 extra a shift.",
    ]
    promises = offer(DISTRICT).tables["What we promise"]
    assert promises.row("Cases are scheduled at") == ["17:00 and 19:05", "08:30, 10:15, 11:50, 13:25 and 15:00"]
    assert promises.row("Cases that start on time (50% by day)") == ["95%", "83%"]


def test_the_districts_week_as_it_is_drawn(shown):
    for chart in shown["Options"].charts["The first year's week"], offer(DISTRICT).charts["The week"]:
        _, evenings, saturdays = chart.key
        assert spans_of(chart, evenings) == [("Tue", "17:00", "20:45")]
        assert spans_of(chart, saturdays) == [("Sat", "08:30", "16:45")]
        assert (chart.marks[evenings].colour, chart.marks[saturdays].colour) == (BLUE, ORANGE)


def test_the_districts_saturday_against_simulated_ones(shown):
    day_cases = DISTRICT.scenario.hospital.changed(case_mean_minutes=70, case_sd_minutes=22)
    starts = np.array([0, 105, 200, 295, 390])
    ends = minutes("08:30") + simulate_days(day_cases, starts, 40_000)
    early, middle, late = np.quantile(ends, [0.1, 0.5, 0.9], axis=0)
    chart = shown["Terms: Saturdays"].charts["A full Saturday in one room"]
    assert chart.key == ["Average case", "Buffer", "Ends here 8 days in 10", "Latest finish, 17:00"]
    assert spans_of(chart, "Average case") == [
        ("Case 1", "08:30", "09:40"),
        ("Case 2", "10:15", "11:25"),
        ("Case 3", "11:50", "13:00"),
        ("Case 4", "13:25", "14:35"),
        ("Case 5", "15:00", "16:10"),
    ]
    assert spans_of(chart, "Buffer")[:2] == [("Case 1", "09:40", "10:15"), ("Case 2", "11:25", "11:50")]
    usual = chart.marks["Ends here 8 days in 10"]
    assert [*usual.left, *usual.right, *chart.marks[""].x] == approx([*early, *late, *middle], abs=1.5)
    timetable = chart.data
    assert timetable.column("Then a buffer of") == ["35 min", "25 min", "25 min", "25 min", "–"]
    assert list(map(minutes, timetable.column("Ends by, 9 days in 10"))) == approx(late, abs=1.5)


def test_the_districts_handover_against_simulated_day_lists(shown):
    hospital, starts = DISTRICT.scenario.hospital, [0]
    for _ in range(3):  # Each later case finds its room free on half of the days.
        starts.append(np.median(simulate_days(hospital, starts, 60_000)[:, -1]))
    twelve_rooms = minutes("08:30") + simulate_days(hospital, starts, 60_000)[:, -1].reshape(-1, 12)
    fourth_free = np.sort(twelve_rooms)[:, 3]
    chart = shown["Terms"].charts["A full evening in one room"]
    free = chart.marks["Room comes free, 8 days in 10"]
    assert [*free.left, *free.right] == approx(np.quantile(fourth_free, [0.1, 0.9]), abs=3)
    assert chart.marks[""].y == approx(rows_of(chart.marks["Ends here 8 days in 10"])) == [1.27, 2.27]


def test_the_districts_years_as_they_are_drawn(shown):
    chart = shown["Options"].charts["Who does the cases, year by year"]
    evenings, saturdays, rooms = (chart.marks[name] for name in ("Evenings", "Saturdays", "New rooms"))
    # In year 1 one evening does 7.7 cases of 70 minutes, which is all that 8 places can take.
    assert evenings.top[0] - evenings.bottom[0] == approx(1 / 5 * 7.703 * 70 / 115, abs=0.01)
    # The Saturday does 19.7, which is all that 20 places can take.
    assert saturdays.top[0] - saturdays.bottom[0] == approx(1 / 5 * 19.69 * 70 / 115, abs=0.01)
    assert rooms.top[-1] - rooms.bottom[-1] == approx(3 * 0.85 * 510 / 115)
    assert chart.ticks("x") == {year: str(year) for year in (2, 4, 6, 8, 10)}


@pytest.mark.parametrize(
    ("need", "values", "best"),
    [
        ({}, [14_138_478, 12_767_328], "Evenings alone"),
        ({"handover": "own"}, [12_202_823, 11_878_053], "Evenings alone"),
        ({"evening_pay_premium": 0.3}, [10_619_906, 10_985_815], "Build 2 rooms"),
    ],
)
def test_the_options_of_the_growing_hospital(need, values, best):
    table, values = plan_command(changed(GROWTH, need=need)).tables["The options"], [*values, 11_635_644]
    names = ["Evenings alone", "Build 1 room, with evenings", "Build 2 rooms"]
    assert table.labels == [name + " (best)" * (name == best) for name in names]
    assert amounts(table.column("Value today")) == near(values)
    assert amounts(table.column("Paid at the start")) == [0, 3e6, 6e6]
    yearly = [(value + 3e6 * rooms) / annuity(0.077, 10) for rooms, value in enumerate(values)]
    assert amounts(table.column("Cash a year")) == near(yearly)


def test_the_evening_of_the_growing_hospital():
    # Surgeons lack 37.1 - 83.5 × 0.41, and $1 gives them 0.023. Each short case frees 85 of 150 minutes by day.
    page = plan_command(GROWTH)
    assert page.headline.startswith("Open 4 rooms in the evening, 15:30 to 2")
    assert page.headline.endswith("build none: promise 91% on-time starts and pay Surgeons $125 extra a shift.")
    assert page.tables["Timetable"].column("Scheduled") == ["15:30", "17:46", "19:54"]
    assert minutes(page.tables["Timetable"].rows[-1][-1]) == approx(minutes("22:00"), abs=1)
    assert f"A shift does {5.5 * 150 / 85:.1f} cases; being shorter than most, they free the day time of 5.5" in (
        page.paragraph("4 rooms open")
    )


def test_a_pay_premium_leaves_the_evening_worth_less_than_building():
    headline = plan_command(changed(GROWTH, need={"evening_pay_premium": 0.3})).headline
    (gap,) = figures_in(headline, "Build 2 rooms. The best plan with an evening is worth {} less.")
    assert gap == approx(11_635_644 - 10_985_815, abs=15_000)


def test_three_rooms_that_wait_for_their_own_lists_are_too_few():
    page = plan_command(changed(GROWTH, need={"handover": "own", "most_evening_rooms": 3}))
    assert page.tables["The options"].column("Value today") == ["–", "$11.9 million", "$11.6 million"]
    words = page.paragraph(
        "Shifts alone: No evening in 3 rooms can take 5.5 cases a day by the latest finish of 22:00."
    )
    assert words.endswith("open 3 more rooms in the evening or build one more room.")


def test_four_rooms_would_do_if_they_were_the_first_to_come_free():
    words = plan_command(changed(GROWTH, need={"handover": "own", "most_evening_rooms": 4})).paragraph("Shifts alone")
    assert words.endswith("open 2 more rooms in the evening, take the first rooms to come free or build one more room.")


def test_the_later_finishes_that_are_suggested_are_the_earliest_that_work():
    study = changed(GROWTH, need={"handover": "own", "most_evening_rooms": 3})
    words = plan_command(study).paragraph("Shifts alone")
    finishes = re.search(r"finish at (\S+) \((\S+) to be as punctual as today\)", words).groups()
    for finish, on_terms in zip(map(minutes, finishes), (study, study.with_promise(0.5)), strict=True):
        plans = (plan_command(changed(on_terms, need={"latest_finish": clock(at)})) for at in (finish - 5, finish))
        assert [plan.data["options"][0]["npv"] is not None for plan in plans] == [False, True]
