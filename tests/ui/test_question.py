import math

import pytest
from PySide6.QtWidgets import QWidget

from orcap_app.errors import InputError
from orcap_app.exhibits.chart import Axis, Chart, Line
from orcap_app.exhibits.inputs.fields import EXPANSION, HOSPITAL, NEED, OUTLOOK, SHIFT_HOURS, WAITING
from orcap_app.study.cards.hours import planned_hours
from orcap_app.study.model import new_study
from orcap_app.ui.widgets.entry import read_field
from tests.printed.reader import changed
from tests.printed.studies import BOTH_SHIFTS
from tests.ui.user import CONTROL, Key


def test_the_question_and_the_picture_fit_the_first_screen(user_of, district):
    user = user_of(district)
    user.go("Plan", "Options")
    fields = (
        *(OUTLOOK.growth_per_year, OUTLOOK.backlog_cases, OUTLOOK.backlog_years, OUTLOOK.build_months),
        *(
            NEED.evenings,
            NEED.latest_finish,
            SHIFT_HOURS["saturday"]["start"],
            SHIFT_HOURS["saturday"]["latest_finish"],
        ),
        EXPANSION.build_cost_per_room,
    )
    years, week = map(user.page.results.chart, ("years", "week"))
    for widget in (*(user.find(field.path) for field in fields), user.find("More"), years, week):
        assert widget.visibleRegion().boundingRect() == widget.rect()
    assert years.y() == week.y()
    with pytest.raises(AssertionError):
        user.find(NEED.extra_cases_per_day.path)


def test_every_other_input_of_a_plan_is_one_step_away(user_of, district):
    user = user_of(district)
    user.go("Plan", "Options")
    user.click("More")
    shown = set()
    for place in (("Plan", "Options"), ("Plan", "Money"), ("Staff", "Team"), ("Hospital", "Today")):
        user.go(*place)
        shown |= {widget.objectName() for widget in user.page.form.findChildren(QWidget) if widget.isVisible()}
    wanted = {field.path for group in (NEED, SHIFT_HOURS["saturday"], OUTLOOK) for field in group}
    assert wanted - shown == {NEED.growth.path, NEED.most_of_logged_pool.path}


def test_evenings_and_saturdays_are_ticked(user_of, district):
    user = user_of(district)
    user.go("Plan", "Options")
    user.type(NEED.latest_finish.path, "")
    assert "needs a time while an evening is ticked" in user.answer()
    user.press(Key.Key_Escape)
    for day in ("Tue", "Wed", "Thu"):
        user.click(day)
    assert user.answer().startswith("Open Saturdays now")
    assert user.study.scenario.need.evenings == () and "Staff home by" not in user.words()
    assert user.go("Terms").startswith("On Saturdays")
    user.go("Plan")
    user.click("Mon")
    assert user.study.scenario.need.evenings == ("Mon",) and user.find(NEED.latest_finish.path).text() == "21:00"
    user.type(SHIFT_HOURS["saturday"]["start"].path, "soon")
    user.click("Saturdays")
    assert "Saturday" not in user.answer() and user.page.state == "current"
    user.press(Key.Key_Z, CONTROL)
    assert user.study.scenario.saturday == district.scenario.saturday


def test_the_standard_is_due_by_a_date(user_of, waiting):
    user = user_of(waiting)
    user.go("Plan", "Options")
    user.type(WAITING.by_year.path, "Mar 2030")
    assert user.study.scenario.waiting.by_year == 3
    user.type(WAITING.by_year.path, "June 2030")
    assert user.answer() == "Met within: must be the last month of a year of the plan, such as March 2029."


def test_a_first_evening_gets_an_example_finish(user_of, district):
    user = user_of(district.with_evenings(()).with_value(NEED.latest_finish.path, None))
    user.go("Plan", "Options")
    user.click("Mon")
    assert user.find(NEED.latest_finish.path).text() and user.study.origin(NEED.latest_finish.path) == "example"


def test_the_cards_give_the_permitted_hours_until_staff_have_prices(user_of):
    # Two cases of two hours end at 13:00, and a third would not end by 14:30.
    priced = changed(BOTH_SHIFTS, saturday={"latest_finish": "14:30"})
    assert planned_hours(priced)["saturday"] == "09:00–13:00"
    user = user_of(changed(priced, category=({"name": "Surgeons", "staff_per_room": 1},)))
    user.go("Staff", "Cards")
    assert user.study.deck_plan.saturday_hours == "09:00–14:30"


def test_the_evening_follows_the_end_of_the_day_lists(user_of, district):
    user = user_of(district)
    user.go("Hospital", "Today")
    assert "patients wait" not in user.answer() and "1,200 patients are waiting" in user.words()
    user.type(HOSPITAL.day_end.path, "4:30 pm")
    assert user.study.scenario.expansion.evening_start == "16:30"
    user.type(HOSPITAL.day_end.path, "")
    assert (user.study.scenario.hospital.day_end, user.study.scenario.expansion.evening_start) == (None, "16:30")


def test_a_course_is_picked_by_hand(user_of, district):
    user = user_of(district)
    best = user.go("Plan", "Options")
    assert "promise 95%" in user.words()
    user.click("More")
    user.choose("Option", "Build only")
    assert user.answer().startswith("Order") and user.study.questions.course == "build_only"
    assert "Saturdays, 08:30" not in user.words() and "not yet asked" not in user.words()
    user.click("Back to the best")
    assert user.answer() == best


def test_an_older_study_is_offered_an_outlook(user_of, growth):
    user = user_of(growth.with_value(EXPANSION.horizon_years.path, math.inf))
    user.go("Plan", "Options")
    user.click("Plan year by year")
    assert "The horizon is 30 years" in user.window.statusBar().currentMessage()
    assert user.answer() and "The options" in user.words()
    assert user.study.scenario.extra_cases == growth.scenario.extra_cases
    user.go("Plan", "Money")
    user.type(EXPANSION.horizon_years.path, "7.5")
    assert user.answer() == "Horizon: must be 1 to 30 whole years."


def test_an_empty_chart_is_not_shown(user_of, paper):
    results = user_of(paper).page.results
    for height, shown in ((1.0, True), (math.nan, False)):
        results.show_rows(
            [{"line": Chart("A line", Axis("x"), Axis("y"), [Line("", [0, 1], [0 * height, height], "#000")])}]
        )
        assert results.chart("line").isVisible() == shown


@pytest.mark.parametrize(
    ("text", "amount"),
    [("4.5M", 4.5e6), ("300k", 3e5), ("4,5 million", 4.5e6), ("£1.1m", 1.1e6), ("2 Mio. €", 2e6), ("300 kr", 300)],
)
def test_money_is_typed_in_thousands_or_millions(text, amount):
    assert read_field(EXPANSION.build_cost_per_room, text, new_study()) == amount


@pytest.mark.parametrize(
    ("field", "text", "value"),
    [
        (OUTLOOK.build_months, "2 years", 24),
        (OUTLOOK.build_months, "1,5 Years", 18),
        (OUTLOOK.build_months, "18 months", 18),
        (OUTLOOK.backlog_years, "18 months", 1.5),
        (WAITING.target_weeks, "1 year", 52),
        (WAITING.by_year, "2 years", 2),
    ],
)
def test_a_period_is_typed_with_any_unit(field, text, value):
    assert read_field(field, text, new_study()) == value


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [
        (EXPANSION.build_cost_per_room, "1,500k", "two ways"),
        (EXPANSION.build_cost_per_room, "4.5 miles", "not a number"),
        (HOSPITAL.rooms, "2k", "not a number"),
        (HOSPITAL.rooms, "2 years", "not a number"),
    ],
)
def test_a_doubtful_amount_is_refused(field, text, cause):
    with pytest.raises(InputError, match=cause):
        read_field(field, text, new_study())


def test_saturdays_come_back_with_their_own_hours_pay_and_rooms(user_of, district):
    user = user_of(district.with_value("scenario.saturday.pay_premium", 0.25))
    before = user.go("Plan", "Options")
    user.click("Saturdays")
    assert "Saturdays" not in user.answer()
    user.click("Saturdays")
    assert user.answer() == before
    assert user.study.scenario.saturday == district.scenario.saturday.changed(pay_premium=0.25)
    assert [user.study.origin(f"scenario.saturday.{key}") for key in ("start", "pay_premium")] == ["file", "typed"]


def test_pay_rules_are_typed_with_the_team_and_reach_the_terms(user_of, district):
    user = user_of(district.with_value("scenario.expansion.horizon_years", 2))
    user.go("Staff", "Team")
    user.type_in_cell("Pay rule table", 1, 2, "35")
    user.fill("need", bonus_step="25")
    user.go("Plan", "Options")
    saturday = user.page.result.first_week[1].contract
    asked = (45 - 83.5 * (saturday.reliability - 0.5)) / 0.04
    assert saturday.bonuses == {"Surgeons": 25 * -(-asked // 25), "Nurses": 50}
