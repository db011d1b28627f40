"""The years, the week and one shift as they are drawn and described, against plans worked out by hand."""

import numpy as np
import pytest
from pytest import approx

from tests.clockwork import Clockwork, most_cases
from tests.printed.figures import BLUE, GREEN, GREY, ORANGE, RED, spans_of
from tests.printed.reader import changed, offer, plan_command, report, workbook
from tests.printed.studies import BOTH_SHIFTS, BUILDING_WINS, CLOCKWORK, SHIFTS_WIN, evenings_only, level, short_cases

YEARS = "Who does the cases, year by year"
WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri"]


@pytest.fixture(scope="module")
def layers():
    """Cases a day in each year, from the bottom up. Today's five rooms take 3.8 each."""
    years = Clockwork(CLOCKWORK).best().years
    return {
        "Today's lists": [19] * 4,
        "Evenings": [year.evening.taken for year in years],
        "Saturdays": [year.saturday.taken for year in years],
        "New rooms": [year.by_day - 19 for year in years],
        "Sent away": [year.sent_away for year in years],
    }


def test_each_layer_lies_on_the_last_in_its_own_colour(layers):
    chart, below = report(CLOCKWORK).charts[YEARS], np.zeros(4)
    assert chart.key == [*layers, "Demand"]
    for (name, cases), colour in zip(layers.items(), (GREY, BLUE, ORANGE, GREEN, RED), strict=True):
        boxes = chart.marks[name]
        assert (boxes.colour, boxes.pale) == (colour, name == "Today's lists")
        assert boxes.bottom == approx(np.maximum(below, chart.y.low), abs=1e-4)
        assert boxes.top == approx(below := below + cases, abs=1e-4)
        assert [*boxes.left, *boxes.right] == approx([0.6, 1.6, 2.6, 3.6, 1.4, 2.4, 3.4, 4.4])


def test_the_line_of_demand_steps_from_year_to_year():
    demand = [18 + Clockwork(CLOCKWORK).extra_cases(year) for year in (1, 2, 3, 4)]
    chart = report(CLOCKWORK).charts[YEARS]
    assert chart.marks["Demand"].x == approx([0.5, 1.5, 1.5, 2.5, 2.5, 3.5, 3.5, 4.5])
    assert chart.marks["Demand"].y == approx(np.repeat(demand, 2))
    assert chart.data.column("All") == [f"{cases:.1f}" for cases in demand]


def test_the_scale_of_the_years_shows_the_growth_and_says_where_it_starts():
    chart, growth = report(CLOCKWORK).charts[YEARS], Clockwork(CLOCKWORK).extra_cases(4)
    assert (chart.y.low, chart.y.high) == (15, approx(18 + 1.08 * growth))
    assert chart.caption == "The scale of cases starts at 15."
    assert chart.ticks("y") == {16: "16", 18: "18", 20: "20", 22: "22", 24: "24"}
    assert (chart.x.low, chart.x.high, chart.ticks("x")) == (0.5, 4.5, {1: "1", 2: "2", 3: "3", 4: "4"})


def test_the_figures_behind_the_years(layers):
    chart = report(CLOCKWORK).charts[YEARS]
    assert chart.data.column("Year") == ["1", "2", "3", "4"]
    for name, cases in layers.items():
        assert chart.data.column(name) == [f"{each:.1f}" for each in cases]
    assert chart.pointing_at(1, 20) == f"Year 1: evenings, {layers['Evenings'][0]:.1f} a day"
    assert chart.pointing_at(3, 20) == "Year 3: new rooms, 3.8 a day"


def test_level_demand_is_drawn_for_every_year_with_only_the_layers_that_it_has():
    for study, name in (SHIFTS_WIN, "Evenings"), (BUILDING_WINS, "New rooms"):
        chart = report(study).charts[YEARS]
        assert chart.key == ["Today's lists", name, "Demand"]
        assert [*chart.marks[name].bottom, *chart.marks[name].top] == approx([19] * 4 + [20.8] * 4)


def test_the_week_has_each_shift_on_its_own_days():
    chart = offer(BOTH_SHIFTS).charts["The week"]
    assert chart.key == ["Day lists", "17:30–21:30, 2 rooms", "09:00–13:00, 2 rooms"]
    day_lists, evenings, saturdays = (spans_of(chart, name) for name in chart.key)
    assert day_lists == [(day, "08:00", "17:00") for day in WEEKDAYS]
    assert evenings == [(day, "17:30", "21:30") for day in ("Mon", "Tue", "Thu")]
    assert saturdays == [("Sat", "09:00", "13:00")]
    assert [chart.marks[name].colour for name in chart.key] == [GREY, BLUE, ORANGE]
    assert chart.data.rows == [[*span, "2"] for span in (*evenings, *saturdays)]
    assert chart.ticks("y") == dict(enumerate([*WEEKDAYS, "Sat"]))
    assert chart.ticks("x") == {60 * hour: f"{hour:02}:00" for hour in (9, 12, 15, 18, 21)}
    assert chart.pointing_at(19 * 60, 3) == "Thu: 17:30–21:30, 2 rooms 17:30 to 21:30"


def test_the_reports_week_is_the_first_years():
    chart = report(CLOCKWORK).charts["The first year's week"]
    assert chart.key == ["Day lists", "17:30–21:30, 2 rooms"]
    assert spans_of(chart, "Day lists") == [(day, "08:00", "17:00") for day in WEEKDAYS]
    assert spans_of(chart, chart.key[1]) == [(day, "17:30", "21:30") for day in ("Mon", "Tue", "Thu")]
    assert chart.x.low == 8 * 60 - 10
    both = report(BOTH_SHIFTS).charts["The week"]
    assert [(both.marks[name].colour, len(spans_of(both, name))) for name in both.key] == [
        (GREY, 5),
        (BLUE, 3),
        (ORANGE, 1),
    ]
    assert "The week" not in report(BUILDING_WINS).charts


def test_an_evening_is_drawn_under_the_day_list_that_it_follows(shifts_win):
    for page in report(SHIFTS_WIN), shifts_win["Terms"]:
        chart = page.charts["A full evening in one room"]
        assert chart.y.names == ["Day list", "Case 1", "Case 2"]
        assert spans_of(chart, "Room comes free, 8 days in 10") == [("Day list", "16:00", "16:02")]
        assert spans_of(chart, "Average case") == [("Case 1", "17:30", "19:30"), ("Case 2", "19:30", "21:30")]
        assert chart.marks["Latest finish, 21:45"].at == 21 * 60 + 45
        assert chart.x.low == approx(16 * 60 - 10, abs=0.5)


def test_a_timetable_with_starts_rounded_up():
    study = evenings_only(2.4, need={"slot_minutes": 20, "latest_finish": "21:00"}, evening_pool=short_cases(0.5, 85))
    assert plan_command(study).tables["Timetable"].rows == [
        ["Case 1", "17:40", "19:05", "15 min", "19:05"],
        ["Case 2", "19:20", "20:45", "–", "20:45"],
    ]


def test_the_workbook_has_the_timetable():
    assert workbook(SHIFTS_WIN).tables["Evening timetable"].rows == [
        ["Case 1", "17:30", "19:30", "0 min", "19:30"],
        ["Case 2", "19:30", "21:30", "–", "21:30"],
    ]


def test_what_each_shift_does():
    # The Saturday takes all that four places can. Three evenings take the rest of the week's 5 × 2.7 cases.
    saturday, page = most_cases(places=4, wait=2), plan_command(BOTH_SHIFTS)
    assert page.paragraph("2 rooms open on Saturdays") == (
        "2 rooms open on Saturdays, 09:00 to 13:00, with at most 2 cases in each, for planned cases of any kind. "
        f"A shift does {saturday:.1f} cases. Staff are paid until 13:00, and overtime if they work later."
    )
    assert page.paragraph("2 rooms open on Monday") == (
        "2 rooms open on Monday, Tuesday and Thursday evenings, 17:30 to 21:30, with at most 2 cases in each, for "
        f"planned cases of any kind. A shift does {(5 * 2.7 - saturday) / 3:.1f} cases. Staff are paid until 21:30, "
        "and overtime if they work later. Each evening team takes over its own room when that room's day list has "
        "ended."
    )


def test_shorter_cases_free_less_of_the_day():
    # 0.216 cases a day are 1.08 a week, or 1.62 of 80 minutes. No case of two hours would end in time.
    need = {"handover": "any", "latest_finish": "20:15", "most_evening_rooms": 1, "evenings": ("Wed",)}
    study = evenings_only(1.216, need=need, evening_pool=short_cases(0.5, 80))
    assert plan_command(study).paragraph("1 room opens") == (
        "1 room opens on Wednesday evenings, 17:30 to 20:10, with at most 2 cases in it, for “Short cases”, which take "
        "80 minutes on average with turnover. A shift does 1.6 cases; being shorter than most, they free the day time "
        "of 1.1 average ones. Staff are paid until 21:30, and overtime if they work later. The evening takes the "
        "first room to come free. A day list that is still running stays with its day team."
    )


def test_longer_cases_free_more_of_the_day():
    # One place takes 0.75 cases a shift, so 3 cases a week need two evenings of four-hour cases.
    pool = ({"name": "Long cases", "share": 0.5, "case_mean_minutes": 240, "case_sd_minutes": 0},)
    study = evenings_only(1.6, need={"most_cases_per_shift": 1}, evening_pool=pool)
    words = plan_command(study).paragraph("1 room opens")
    assert "A shift does 0.8 cases; being longer than most, they free the day time of 1.5 average ones." in words


@pytest.mark.parametrize(
    ("days", "extra_cases", "words"),
    [
        (("Wed", "Thu", "Fri"), 2.8, "Wednesday to Friday evenings"),
        (("Mon", "Wed", "Thu"), 2.8, "Monday, Wednesday and Thursday evenings"),
        (("Thu", "Fri"), 2.2, "Thursday and Friday evenings"),
        (tuple(WEEKDAYS), 2.6, "every weekday evening"),
    ],
)
def test_the_evenings_are_named(days, extra_cases, words):
    study = evenings_only(extra_cases, need={"evenings": days})
    assert Clockwork(study).options()[0].years[0].evening.days == len(days)
    assert plan_command(study).paragraph("On ").startswith(f"On {words}, 17:30 to 21:30: ")


def test_saturdays_alone():
    page = plan_command(level(1.6, need={"evenings": ()}))
    assert page.headline.startswith("Open 2 rooms on Saturdays, 09:00 to 13:00, and build none")
    assert page.tables["The options"].rows[0][:2] == ["Saturdays alone (best)", "2 rooms on Saturdays"]


def test_the_lists_that_each_service_could_fill():
    # Six lists a week do 5 × 1.8 × 120 ÷ 100 = 10.8 cases, or 1.8 each. The pool holds 5 × 20% × 20.8 = 20.8 a week.
    services = ("General", 0.6), ("Urology", 0.35), ("Eyes", 0.05)
    pool = short_cases(0.2, 100, services=services)
    study = changed(SHIFTS_WIN, need={"latest_finish": "21:00"}, evening_pool=pool)
    assert plan_command(study).paragraph("It takes") == (
        "It takes 6 lists a week, each from one service. From their own cases they could fill: General 6 and Urology 4."
    )
