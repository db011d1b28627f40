"""The terms of a planned shift and their rivals, against sums from the staff's utilities.

A bonus is what an average member lacks, over what £1 gives them. On an evening, with 60% on time today:

    surgeons  (30 - 50 × (promise - 0.6)) ÷ 0.1
    nurses    (20 - 80 × (promise - 0.6)) ÷ 0.2
"""

from math import log

from pytest import approx

from tests.clockwork import Clockwork, most_cases
from tests.printed.figures import GREEN, RED, annuity, exactly, roughly
from tests.printed.reader import contract_command, on_screen, plan_command, report, workbook
from tests.printed.studies import BOTH_SHIFTS, BUILDING_WINS, CLOCKWORK, SHIFTS_WIN, growing, with_staff

LEAD = Clockwork(SHIFTS_WIN).advantage()
SHIFTS_TODAY = 150 * annuity(0.05, 4)
"""Today's value of £1 on each of three evenings a week."""
PROFIT = 3 * 2000 - 2 * 4 * 330 - 200
"""Three cases, less two rooms for four hours and the overhead."""


def test_the_terms_on_page_one():
    table = report(CLOCKWORK).tables["The terms"]
    assert table.headings == ["", "Hours", "Size", "On time", "Bonus a shift"]
    assert table.caption == "Today 60% start on time."
    assert table.rows == [
        [
            "Monday, Tuesday and Thursday evenings",
            "17:30 to 21:30",
            "2 rooms, up to 2 cases each",
            "99%",
            "Surgeons £105",
        ]
    ]
    assert "The terms" not in report(BUILDING_WINS).tables


def test_terms_that_are_not_needed_yet_say_their_year():
    # The Saturdays of this hospital open in year 2.
    assert "The terms, from year 2" in report(growing(0.05)).tables


def test_a_week_of_both_shifts_has_the_terms_of_each():
    assert report(BOTH_SHIFTS).tables["The terms"].rows[1] == [
        "Saturdays",
        "09:00 to 13:00",
        "2 rooms, up to 2 cases each",
        "99%",
        "Surgeons £205 and Nurses £24",
    ]
    tables = workbook(BOTH_SHIFTS).tables
    assert [tables[f"{kind} terms"].column("Bonus each") for kind in ("Evening", "Saturday")] == [
        ["£105", "£0"],
        ["£205", "£24"],
    ]
    assert tables["Saturday timetable"].column("Scheduled") == ["09:00", "11:00"]
    assert [words[:12] for label, words in tables["Summary"].rows if label == "Terms"] == [
        "On Monday, T",
        "On Saturdays",
    ]


def test_the_terms_by_category(shifts_win):
    # Nurses have 80 × 0.39 - 20 = 11.2 to spare, and need nothing from 0.6 + 20 ÷ 80. Surgeons would need 120%.
    for table in (
        shifts_win["Terms"].tables["Terms by category"],
        contract_command(SHIFTS_WIN).tables["Terms by category"],
        workbook(SHIFTS_WIN).tables["Evening terms"],
    ):
        assert table.headings[:5] == ["Category", "On a shift", "Bonus each", "Better off by", "No bonus from"]
        assert table.rows == [
            ["Surgeons", "2", "£105", "£0", "–", "from file"],
            ["Nurses", "6", "£0", "£56", "85.0%", "from file"],
        ]


def test_part_of_a_person_is_shown_with_a_decimal():
    page = contract_command(
        with_staff(with_staff(SHIFTS_WIN, "Surgeons", staff_per_room=1.2), "Nurses", staff_per_room=2.5)
    )
    assert page.tables["Terms by category"].column("On a shift") == ["2.4", "5"]
    assert page.tables["Money per shift"].column("Bonuses") == ["£252"]


def test_the_money_of_one_shift(shifts_win):
    table = shifts_win["Terms"].tables["Money per shift"]
    assert table.headings == ["Profit", "Bonuses", "Net", "Lost against the best terms", "Spare, to pay other staff"]
    assert table.rows == [[exactly(value) for value in (PROFIT, 210, PROFIT - 210, 0, LEAD / SHIFTS_TODAY)]]


def test_with_an_outlook_the_pool_is_spread_over_the_evenings_of_every_year():
    worked = Clockwork(CLOCKWORK)
    evenings = sum(50 * year.evening.days / 1.05**number for number, year in enumerate(worked.best().years, 1))
    page = contract_command(CLOCKWORK)
    table = page.tables["Money per shift"]
    assert page.data["bonus_pool_per_shift"] == approx(worked.advantage() / evenings, abs=0.5)
    assert table.headings == ["Profit", "Bonuses", "Net"]
    assert table.column("Profit") == [exactly(2000 * most_cases(4, wait=2) - 2 * 4 * 330 - 200)]


def test_a_saturday_has_its_own_terms():
    page, profit = contract_command(BOTH_SHIFTS, shift="saturday"), 2000 * most_cases(4, wait=2) - 2 * 4 * 375 - 200
    assert [row[:5] for row in page.tables["Terms by category"].rows] == [
        ["Surgeons", "2", "£205", "£0", "–"],
        ["Nurses", "6", "£24", "£0", "–"],
    ]
    assert page.tables["Money per shift"].rows[0][:3] == [exactly(profit), "£554", exactly(profit - 554)]


def test_a_lower_promise_is_paid_for_in_bonuses():
    study, bonuses = SHIFTS_WIN.with_promise(0.8), 2 * 200 + 6 * 20
    page, cost = contract_command(study), (bonuses - 210) * SHIFTS_TODAY
    assert page.headline.endswith("promise 80% on-time starts and pay Surgeons £200 and Nurses £20 extra a shift.")
    assert page.tables["Money per shift"].rows == [
        [exactly(value) for value in (PROFIT, bonuses, PROFIT - bonuses, bonuses - 210, (LEAD - cost) / SHIFTS_TODAY)]
    ]
    assert page.notes[0].startswith(f"This plan was fixed by hand, at a cost of {roughly(cost)} in today's money.")


def test_a_bonus_above_the_least_is_a_surplus():
    page = contract_command(SHIFTS_WIN.with_fixed_bonus("Surgeons", 150).with_fixed_bonus("Nurses", 10))
    assert [row[2:4] for row in page.tables["Terms by category"].rows] == [["£150", "£45"], ["£10", "£66"]]
    assert page.tables["Money per shift"].column("Lost against the best terms") == [exactly(2 * 45 + 6 * 10)]


def test_fixing_the_best_terms_by_hand_costs_nothing():
    assert plan_command(SHIFTS_WIN.with_promise(0.99)).notes[0].startswith("This plan was fixed by hand. On the best")


def test_where_building_wins_there_is_no_pool():
    assert contract_command(BUILDING_WINS).tables["Money per shift"].column("Spare, to pay other staff") == ["£0"]


def test_what_each_promise_is_worth(shifts_win):
    chart = shifts_win["Terms"].charts["What each promise is worth, against no extra shift"]
    line, best, level = (chart.marks[name] for name in ("Value today", "Recommended", "No extra shift"))
    assert line.y == approx([Clockwork(SHIFTS_WIN, promise).advantage() for promise in line.x], abs=1)
    assert (line.colour, best.colour, best.x, best.y) == (GREEN, RED, [0.99], [approx(LEAD)])
    assert (chart.marks["Promise"].at, level.at, level.upright) == (0.99, 0, False)
    assert chart.pointing_at(0.99, LEAD) == f"Recommended: 99.0%, {exactly(LEAD)}"
    at_half = Clockwork(SHIFTS_WIN, 0.5).advantage()
    assert chart.pointing_at(0.5, at_half) == f"Value today: 50.0%, {exactly(at_half)}"


def test_the_best_terms_against_bonuses_alone(shifts_win):
    page, dearer = shifts_win["Terms"], 2 * 300 + 6 * 100 - 210
    evenings, building = Clockwork(SHIFTS_WIN, promise=0.6).options()
    years = -log(1 - 0.05 * 3_970_000 / (building.years[0].cash - evenings.years[0].cash)) / log(1.05)
    size, hours = "2 rooms, up to 2 cases each", "17:30 to 21:30"
    assert page.paragraph("The best terms") == (
        f"The best terms are worth {roughly(dearer * SHIFTS_TODAY)} more than bonuses alone, in today's money."
    )
    assert page.tables["Terms side by side"].headings == ["", "Best", "Bonus only", "No bonus"]
    assert page.tables["Terms side by side"].rows == [
        ["Rooms built", "0", "0", "not possible"],
        ["Shift", size, size, "–"],
        ["Hours", hours, hours, "–"],
        ["Promised on time", "99.0%", "60.0%", "–"],
        ["Bonus: Surgeons", "£105", "£300", "–"],
        ["Bonus: Nurses", "£0", "£100", "–"],
        ["Gain over building", roughly(LEAD), roughly(LEAD - dearer * SHIFTS_TODAY), "–"],
        ["Building wins after", "never", f"{years:.2f} years", "–"],
    ]


def test_what_is_said_of_staff_who_were_not_asked(shifts_win):
    assert shifts_win["Terms"].texts()[-3:] == [
        "The most demanding category is Surgeons, who need a bonus at any promise.",
        "Counting other staff who value on-time starts could raise the best promise above 99% but never lower it.",
        f"Every shift could cost {exactly(LEAD / SHIFTS_TODAY)} more, in pay for other staff say, before building "
        "wins.",
    ]


def test_a_shift_that_is_not_advised_is_priced_only_as_a_possibility(user_of):
    # Surgeons may have £250, which wins them from a promise of 70%.
    study = with_staff(BUILDING_WINS, "Surgeons", most_bonus=250)
    user = user_of(study)
    terms = on_screen(user, "Terms")
    assert terms.headline.endswith(
        " less. If there were shifts on Monday, Tuesday and Thursday evenings, 17:30 to 21:30: promise 99% on-time "
        "starts and pay Surgeons £105 extra a shift."
    )
    chart = terms.charts["What each promise is worth, against no extra shift"]
    assert (
        chart.marks["Recommended"].y == [approx(Clockwork(study).advantage())] and chart.marks["Recommended"].y[0] < 0
    )
    assert chart.data.rows[0][:2] == ["Value today", "0.7"]
    assert "With bonuses alone, at today's 60% on time, there would be no such shift." in terms.texts()
    assert list(terms.charts)[1:] == ["The best shift, if there were one"]
    cash = on_screen(user, "Money").charts["Cumulative discounted cash"]
    crossing = cash.marks["Building pulls ahead"]
    assert annuity(0.05, crossing.x[0]) * (930_000 - 792_500) == approx(200_000 - 30_000)
    assert crossing.y == [approx(930_000 * annuity(0.05, crossing.x[0]) - 200_000)]
