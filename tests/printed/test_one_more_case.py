"""What one more case costs from each source, what shorter cases are worth, and why a source loses."""

import re

import pytest
from pytest import approx

from tests.clockwork import Clockwork, most_cases
from tests.plans import plan_of
from tests.printed.figures import amounts, figures_in
from tests.printed.reader import changed, fixture_study, plan_command, report
from tests.printed.studies import CLOCKWORK, DISTRICT, with_staff

EVERY_SOURCE = changed(fixture_study("every-source"), expansion={"horizon_years": 3})
FULL_LIST = 0.85 * 510 / 115
BY_HOURS = changed(DISTRICT, hospital={"day_lists": "hours"}, expansion={"horizon_years": 5})


def test_each_source_has_its_reference_cost_and_its_most():
    sources = plan_command(EVERY_SOURCE).data["sources"]
    reference = {"spare_time": 418, "dark_lists": 1361, "new_rooms": 1907, "longer_lists": 2188}
    reference |= {"saturday": 2241, "rented_rooms": 2316, "evening": 2367, "outsourcing": 2600}
    assert list(sources) == list(reference)
    assert [own["cost_per_case"] for own in sources.values()] == approx(list(reference.values()), abs=3)
    a_day = {
        "spare_time": 57 / 5 * FULL_LIST - 42,
        "dark_lists": 3 / 5 * FULL_LIST,
        "new_rooms": 4 * FULL_LIST,
        "longer_lists": 16 / 5 * 0.85 * 120 / 115,
        "rented_rooms": FULL_LIST,
        "evening": 3 / 5 * most_cases(8, wait=2) * 70 / 115,
        "outsourcing": 2,
    }
    assert {name: sources[name]["most_per_year"] / 250 for name in a_day} == approx(a_day, rel=1e-3)


def test_a_source_that_is_not_stated_is_left_out_and_no_limit_is_null():
    sources = plan_command(CLOCKWORK).data["sources"]
    assert sources.keys() == {"spare_time", "evening", "saturday", "new_rooms"}
    assert sources["new_rooms"]["most_per_year"] is None


def test_the_chart_is_on_the_plan_and_in_the_report(screens):
    for page in screens(CLOCKWORK, "Options")["Options"], report(CLOCKWORK):
        chart = page.charts["What one more case costs"]
        # A case by day takes two hours of a room at £300.
        assert chart.data.rows[0] == ["Spare time by day", "£600", "250"]
        costs = amounts(chart.data.column("A case"))
        assert costs == sorted(costs) and chart.key == ["Margin on a case, £2,000"]


@pytest.mark.parametrize(
    ("change", "source", "words"),
    [
        ({"hospital": {"day_use": 0.9}}, "spare_time", "Cases already fill 90% of the lists' hours, and may fill 85%."),
        ({"hospital": {"lists_a_week": 60}}, "dark_lists", "Every room has a list on every weekday"),
        ({"expansion": {"most_new_rooms": 0}}, "new_rooms", "No room may be built."),
        ({"outlook": {"build_months": 30}}, "new_rooms", "No room would be open in time."),
        ({"rented": {"most_rooms": 0}}, "rented_rooms", "No room may be rented."),
        ({"outsourcing": {"most_per_year": 0}}, "outsourcing", "No case may be outsourced."),
        (
            {"longer_lists": {"most_a_week": 0}},
            "longer_lists",
            "No list may be longer. To make it work, allow 1 longer",
        ),
        (
            {"need": {"latest_finish": "18:00"}},
            "evening",
            "by the latest finish of 18:00. To make it work, finish at 18:",
        ),
        ({"category.0": {"most_bonus": 100}}, "longer_lists", "To make it work, raise the most bonus"),
    ],
)
def test_a_source_that_cannot_run_says_why_and_what_would_let_it(change, source, words):
    page = plan_command(changed(EVERY_SOURCE, **change))
    assert page.data["sources"][source].keys() == {"reason"} and words in page.data["sources"][source]["reason"]
    assert any(text.startswith("Not possible: ") and words in text for text in page.texts())


@pytest.mark.parametrize(
    ("study", "words"),
    [
        (changed(CLOCKWORK, outlook={"lost_per_case": 700}), "A case would cost more than the £700 that is lost"),
        (
            with_staff(changed(CLOCKWORK, outlook={"growth_per_year": -0.04}), "Nurses", saturday=-70),
            "instead, where a case costs less.",
        ),
    ],
)
def test_when_a_shift_loses_the_plan_says_why(study, words):
    assert any(
        text.startswith("Not used:") and "Saturdays" in text and words in text for text in plan_command(study).texts()
    )


def test_a_source_that_loses_to_a_dearer_one_is_not_said_to_cost_more():
    said = plan_command(changed(EVERY_SOURCE, expansion={"horizon_years": 5})).paragraph("Not used: new rooms")
    assert said.endswith("needs full and lasting use, and the plan has too few cases for that.")


def test_more_of_the_same_shift_is_not_called_the_same_first_step():
    assert "seven longer lists" in plan_command(changed(EVERY_SOURCE, expansion={"horizon_years": 5})).paragraph(
        "The plan counts"
    )


def test_five_minutes_and_the_minutes_that_put_off_the_order_are_those_of_planning_again():
    def best(minutes):
        return plan_of(BY_HOURS, hospital={"case_mean_minutes": 115 - minutes}).best

    words = plan_command(BY_HOURS).paragraph("Five minutes less")
    (gain,) = figures_in(words.partition("value.")[0], "Five minutes less a case would add {} to the plan's ")
    assert gain == approx(best(5).npv - best(0).npv, rel=0.006)
    spelled = re.search(r"value\. (\w+) minutes? less would put off the order", words)[1]
    minutes = ["One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine"].index(spelled) + 1
    assert [best(cut).first_step.built_rooms > 0 for cut in (0, minutes - 1, minutes)] == [True, True, False]


def test_shorter_cases_also_make_space_where_a_log_gave_the_use_of_the_hours():
    logged = changed(BY_HOURS, hospital={"day_use": 45 / 12 * 115 / 510})
    assert plan_command(logged).paragraph("Five minutes") == plan_command(BY_HOURS).paragraph("Five minutes")


def test_page_one_says_so_where_the_papers_cap_wastes_the_minutes():
    assert "the cap of 4 cases a room, which wastes some of the time" in report(CLOCKWORK).paragraph(
        "Five minutes less"
    )


def test_page_one_gives_the_first_step_without_fuller_lists():
    """Today's 18 cases of 120 minutes fill 80% of five days of 540, and the cap allows 19."""
    loss, without = (
        Clockwork(each).best() for each in (CLOCKWORK, changed(CLOCKWORK, need={"fullest_day_rooms": 0.5}))
    )
    (less,) = figures_in(
        report(CLOCKWORK).paragraph("The plan counts on"),
        "The plan counts on filling 84% of the lists' hours, against 80% today. Doing nothing counts on that too. "
        "Without fuller lists the plan is worth {} less, and the first step is to open three evenings and "
        "Saturdays, and order one room.",
    )
    assert less == approx(loss.value - without.value, rel=0.006) and without.first_step == (1, True, True)


def test_the_user_types_minutes_and_sees_what_they_do_to_the_plan(user_of):
    user = user_of(BY_HOURS)
    user.go("Analysis", "Frontier")
    user.type("questions.improvement.minutes_off", "10")
    assert (
        user.answer() and "The change is worth" in user.words() and "10 minutes less a case would add £" in user.words()
    )
    user.bot.waitUntil(lambda: not user.page.results.chart("gain").visibleRegion().isEmpty())
